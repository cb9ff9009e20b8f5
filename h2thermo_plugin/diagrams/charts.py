"""h2.chart: a fluid's T-s or p-h chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log10
from typing import Any

from numpy.typing import ArrayLike

from ..checks import finite, mole_fractions, positive
from ..correlations.arrays import dot
from ..flash.flashers import H2Flash
from ..thermo_types import Flasher, State
from . import chart_plots
from .isolines import Isoline, Tracer, Window

KINDS = {"ts": "Ts", "ph": "Ph"}
QUALITIES = (0.2, 0.4, 0.6, 0.8)
States = Sequence[State] | dict[Any, State]


@dataclass(frozen=True)
class Chart:
    kind: str  # "Ts" or "Ph"
    names: list[str]
    window: Window
    lines: list[Isoline]

    def to_frame(self) -> Any:
        """A row for each point, in SI units by mass. `line` is what a line holds fixed, at its `value`."""
        import pandas as pd

        return pd.concat([pd.DataFrame(line._asdict()) for line in self.lines], ignore_index=True)

    def plot(self, ax: Any = None, states: States = (), **style: Any) -> Any:
        """Draw on `ax` or on new axes, and return them. `states` and `style` are those of `draw`."""
        ax = chart_plots.chart(self.kind, self.lines, ax)
        return self.draw(states, ax, **style) if states else ax

    def draw(self, states: States, ax: Any, **style: Any) -> Any:
        """Mark these flashed states on a plotted chart, with their keys as labels if they are a mapping.

        Each is joined to the next: along the isobar or the isenthalp if they share one, and else by a straight line.
        `style` goes to matplotlib, so linestyle="" leaves them apart.
        """
        labelled = list(states.items()) if isinstance(states, dict) else [(None, state) for state in states]
        for _, state in labelled:
            if not hasattr(state, "flasher"):
                raise ValueError(f"states holds a {type(state).__name__}; give results of flasher.flash(...)")
        return chart_plots.states(self.kind, labelled, ax, style)


def chart(
    flasher: Flasher,
    zs: ArrayLike | None = None,
    kind: str = "Ts",
    *,
    T_min: float | None = None,
    T_max: float | None = None,
    P_min: float = 1e4,
    P_max: float | None = None,
    isobars: Sequence[float] | None = None,
    isotherms: Sequence[float] | None = None,
    isenthalps: Sequence[float] | None = None,
    isentropes: Sequence[float] | None = None,
    qualities: Sequence[float] = QUALITIES,
) -> Chart:
    """The "Ts" or "Ph" chart of a fluid or a mixture, with its two-phase boundary and lines of equal vapour fraction.

    A T-s chart has isobars and isenthalps, and a p-h chart isotherms and isentropes, at round values unless you list
    others: in Pa, K, J/kg and J/(kg K). The limits are in K and Pa, and by default span the two-phase region and room
    temperature. The lines stop where a pure or nearly pure fluid freezes.

    The result has `.lines`, `.to_frame()`, `.plot(ax, states)` and `.draw(states, ax)`.

        chart(flasher(["parahydrogen"], "multifluid"), kind="Ph", T_max=80.0).plot()
    """
    if not isinstance(flasher, H2Flash):
        raise ValueError('chart needs a flasher from h2.flasher() or h2.amend(), with a model other than "stock"')
    if (known := KINDS.get(str(kind).lower().replace("-", ""))) is None:
        raise ValueError(f'kind is {kind!r}; give "Ts" or "Ph"')
    feed = mole_fractions(zs, flasher.N)
    tracer = Tracer(flasher, feed, window := _window(flasher, feed, T_min, T_max, P_min, P_max))
    if not all(0.0 <= finite("qualities", each) <= 1.0 for each in qualities):
        raise ValueError(f"qualities is {list(qualities)}; give vapour fractions from 0 to 1")
    if isobars is None:
        isobars = _round_pressures(window.P_min, window.P_max) if known == "Ts" else ()
    if isotherms is None:
        isotherms = _round_values(window.T_min, window.T_max, 14) if known == "Ph" else ()
    lines = [*tracer.boundary(), *map(tracer.quality, qualities)]
    lines += [tracer.isobar(positive("P", P)) for P in isobars] + [tracer.isotherm(positive("T", T)) for T in isotherms]
    for name, values, is_usual in (("H_mass", isenthalps, known == "Ts"), ("S_mass", isentropes, known == "Ph")):
        if values is None:
            values = _round_values(*tracer.span(name), 12) if is_usual else ()
        lines += [tracer.along_pressure(name, finite(name, value)) for value in values]
    tracer.give_warnings()
    return Chart(known, flasher.constants.names, window, [line for line in lines if len(line.T) > 1])


def _window(
    flasher: Flasher, zs: list[float], T_min: float | None, T_max: float | None, P_min: float, P_max: float | None
) -> Window:
    constants, lowest = flasher.constants, flasher.phases[0].ledger.range.T_min
    Tc, Pc = dot(zs, constants.Tcs), dot(zs, constants.Pcs)
    triple_T = constants.Tts[zs.index(max(zs))] or 0.0
    window = Window(
        max(lowest, triple_T, (0.4 if 1.0 in zs else 0.6) * Tc) if T_min is None else positive("T_min", T_min),
        max(300.0, 1.4 * Tc) if T_max is None else positive("T_max", T_max),
        positive("P_min", P_min),
        max(1e7, 3.0 * Pc) if P_max is None else positive("P_max", P_max),
    )
    for name, low, high, unit in (("T", *window[:2], "K"), ("P", *window[2:], "Pa")):
        if high <= low:
            raise ValueError(f"{name}_max is {high:g} {unit}; give more than {name}_min, {low:g} {unit}")
    return window


def _decades(low: float, high: float, steps: Sequence[float]) -> list[float]:
    values = [step * 10.0**power for power in range(floor(log10(low)), ceil(log10(high)) + 1) for step in steps]
    return [value for value in values if low <= value <= high]


def _round_pressures(low: float, high: float) -> list[float]:
    return (
        _decades(low, high, (1.0, 2.0, 5.0) if high < 500.0 * low else (1.0, 3.0))
        if high > 20.0 * low
        else _round_values(low, high, 8)
    )


def _round_values(low: float, high: float, count: int) -> list[float]:
    """Over a wide span of positive values, they crowd towards the low end."""
    from matplotlib.ticker import MaxNLocator  # slow to import

    if high > chart_plots.WIDE * low > 0.0:
        return _decades(low, high, (1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0))
    ticks = MaxNLocator(count, steps=[1, 2, 5]).tick_values(low, high)
    return [float(value) for value in ticks if low <= value <= high]
