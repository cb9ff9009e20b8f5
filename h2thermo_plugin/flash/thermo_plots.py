"""thermo's plot_Pxy, plot_Txy and plot_TP, drawn from traced curves.

thermo flashes a grid, which leaves a hydrogen mixture's curves open and its retrograde branch out. With
values=True, or with `branches`, the numbers are still those of its grid, and None where there is no answer.
"""

from typing import Any

from thermo.flash import Flash

from ..checks import mole_fractions, positive
from ..limits.ranges import P_MAX
from ..solvers.curves import diagram as named
from ..thermo_types import Floats
from .boundaries import traced_envelope, traced_tie_lines
from .solver import solver_of

Series = dict[str, tuple[list[float], list[float]]]


class TracedPlots(Flash):
    def plot_Pxy(
        self, T: float, pts: int = 30, ignore_errors: bool = True, values: bool = False, show: bool = True
    ) -> Any:
        if values or self.N != 2:
            return super().plot_Pxy(T, pts, ignore_errors, values, show)
        _, Ps, x, y = traced_tie_lines(solver_of(self), positive("T", T), None, 1.0, P_MAX)[0].T
        return self._draw_tie_lines(x, y, Ps, "pressure", "Pa", f"Pxy diagram at T={T} K", show)

    def plot_Txy(
        self, P: float, pts: int = 30, ignore_errors: bool = True, values: bool = False, show: bool = True
    ) -> Any:
        if values or self.N != 2:
            return super().plot_Txy(P, pts, ignore_errors, values, show)
        Ts, _, x, y = traced_tie_lines(solver_of(self), None, positive("P", P), 50.0, P_MAX)[0].T
        return self._draw_tie_lines(x, y, Ts, "temperature", "K", f"Txy diagram at P={P} Pa", show)

    def plot_TP(
        self,
        zs: Any,
        Tmin: float | None = None,
        Tmax: float | None = None,
        pts: int = 50,
        branches: Any = None,
        ignore_errors: bool = True,
        values: bool = False,
        show: bool = True,
        hot: bool = False,
    ) -> Any:
        zs = mole_fractions(zs, self.N)
        present = [i for i, z in enumerate(zs) if z > 0.0]
        if len(present) == 1:
            Tmin, Tmax = Tmin or self.constants.Tms[present[0]], Tmax or self.constants.Tcs[present[0]]
            return super().plot_TP(zs, Tmin, Tmax, pts, branches, ignore_errors, values, show, hot)
        solver = solver_of(self).of(present)
        T_least = solver.range.T_min
        traced = traced_envelope(solver, [zs[i] for i in present], Tmin or T_least, 1e4, P_MAX)
        if values or branches is not None:
            Ts = traced.rows[:, named.T].tolist()
            return super().plot_TP(
                zs, Tmin or max(min(Ts), T_least), Tmax or max(Ts), pts, branches, ignore_errors, values, show, hot
            )

        series: Series = {"TP dew point curve": ([], []), "TP bubble point curve": ([], [])}
        for k, row in enumerate(traced.rows.tolist()):
            _append(series, [row[named.KIND] > 0.0], row[named.T], row[named.P])
            if critical := traced.critical.get(k):
                _append(series, [True, False], critical.T, critical.P)
        figure = _figure(series, "System temperature, K", "System pressure, Pa", f"PT system curve, zs={zs}")
        figure.axes[0].set(yscale="log", xlim=(Tmin, Tmax))
        return _shown(figure, show)

    def _draw_tie_lines(
        self, x: Floats, y: Floats, ordinates: Floats, name: str, unit: str, title: str, show: bool
    ) -> Any:
        series = {f"Dew {name}": (y.tolist(), ordinates.tolist()), f"Bubble {name}": (x.tolist(), ordinates.tolist())}
        return _shown(
            _figure(series, f"Mole fraction {self.constants.names[0]}", f"System {name}, {unit}", title), show
        )


def _append(series: Series, sides: list[bool], T: float, P: float) -> None:
    for is_dew in sides:
        Ts, Ps = series[f"TP {'dew' if is_dew else 'bubble'} point curve"]
        Ts.append(T)
        Ps.append(P)


def _figure(series: Series, xlabel: str, ylabel: str, title: str) -> Any:
    import matplotlib.pyplot as plt  # slow to import

    figure, ax = plt.subplots()
    for label, (abscissas, ordinates) in series.items():
        ax.plot(abscissas, ordinates, label=label)
    ax.set(xlabel=xlabel, ylabel=ylabel, title=title)
    ax.legend(loc="best")
    return figure


def _shown(figure: Any, show: bool) -> Any:
    if show:
        import matplotlib.pyplot as plt

        plt.show()
    return figure
