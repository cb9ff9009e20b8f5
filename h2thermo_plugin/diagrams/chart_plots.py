"""Pictures of T-s and p-h charts, in K, MPa, kJ/kg and kJ/(kg K)."""

from collections.abc import Sequence
from itertools import pairwise
from math import isclose
from typing import Any

import numpy as np

from ..limits.ledger import withheld
from ..thermo_types import State
from .isolines import Isoline
from .plots import PRESSURE, TEMPERATURE, axes, explain, finish

# By kind: the label, the name and the scale of each axis.
_AXES = {
    "Ts": (("Entropy / kJ/(kg K)", "S_mass", 1e-3), (TEMPERATURE, "T", 1.0)),
    "Ph": (("Enthalpy / kJ/kg", "H_mass", 1e-3), (PRESSURE, "P", 1e-6)),
}
# By line: its entry in the legend, the scale of its value, and its look.
_LINES: dict[str, tuple[str, float, dict[str, Any]]] = {
    "boundary": ("two-phase boundary", 1.0, {"color": "black", "linewidth": 1.3}),
    "VF": ("vapour fraction", 1.0, {"color": "0.55", "linewidth": 0.6, "linestyle": ":"}),
    "P": ("pressure / MPa", 1e-6, {"color": "tab:blue", "linewidth": 0.6}),
    "T": ("temperature / K", 1.0, {"color": "tab:blue", "linewidth": 0.6}),
    "H_mass": ("enthalpy / kJ/kg", 1e-3, {"color": "tab:green", "linewidth": 0.6, "linestyle": "--"}),
    "S_mass": ("entropy / kJ/(kg K)", 1e-3, {"color": "tab:green", "linewidth": 0.6, "linestyle": "--"}),
}
WIDE = 6.0  # a ratio of temperatures from which their axis is logarithmic


def chart(kind: str, lines: Sequence[Isoline], ax: Any) -> Any:
    from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

    (x_label, x_name, x_scale), (y_label, y_name, y_scale) = _AXES[kind]
    ax = axes(ax, x_label, y_label)
    for line in lines:
        legend, scale, look = _LINES[line.line]
        xs, ys = x_scale * getattr(line, x_name), y_scale * getattr(line, y_name)
        ax.plot(xs, ys, **look)
        explain(ax, legend, **look)
        if line.line != "boundary":
            k, offset = _place_of_label(kind, line, xs, ys)
            text = {"color": look["color"], "fontsize": "x-small", "ha": "center", "va": "center"}
            ax.annotate(f"{scale * line.value:.4g}", (xs[k], ys[k]), offset, textcoords="offset points", **text)
    Ts = np.concatenate([line.T for line in lines])
    if kind == "Ph":
        ax.set_yscale("log")
    elif np.nanmax(Ts) > WIDE * np.nanmin(Ts):
        ax.set_yscale("log")
        ax.yaxis.set(major_locator=LogLocator(subs=(1, 2, 3, 5)), major_formatter=ScalarFormatter())
        ax.yaxis.set_minor_formatter(NullFormatter())
    return finish(ax)


def _place_of_label(kind: str, line: Isoline, xs: Any, ys: Any) -> tuple[int, tuple[float, float]]:
    """A point at one end of the line, and an offset from it in points. Each family has its own edge of the chart."""
    if line.line == "VF" or (kind, line.line) == ("Ph", "T"):
        return int(np.nanargmin(ys)), (0.0, -6.0)
    if (kind, line.line) == ("Ts", "H_mass"):
        return int(np.nanargmax(xs)), (13.0, 0.0)
    return int(np.nanargmax(ys)), (0.0, 6.0)


def states(kind: str, labelled: Sequence[tuple[Any, State]], ax: Any, style: dict[str, Any]) -> Any:
    def places(states: Sequence[State]) -> list[list[float]]:
        return [[scale * state.value(name) for state in states] for _, name, scale in _AXES[kind]]

    marked = [state for _, state in labelled]
    path, corners = marked[:1], [0]
    with withheld():  # the user has had the warnings of these states
        for start, end in pairwise(marked):
            path += [*_between(start, end), end]
            corners.append(len(path) - 1)
        usual = {"marker": "o", "markersize": 4, "markevery": corners} | ({} if "c" in style else {"color": "tab:red"})
        (line,) = ax.plot(*places(path), **usual | style)
        for (label, _), place in zip(labelled, zip(*places(marked))):
            if label is not None:
                ax.annotate(
                    str(label),
                    place,
                    (-4, 3),
                    textcoords="offset points",
                    ha="right",
                    color=line.get_color(),
                    parse_math=False,
                )
    return finish(ax)


def _between(start: State, end: State) -> list[State]:
    """Along the isobar or the isenthalp that they share."""
    is_shared = isclose(start.P, end.P, rel_tol=1e-6) or isclose(start.H(), end.H(), rel_tol=1e-7, abs_tol=1e-4)
    if not (is_shared and start.flasher is end.flasher and np.allclose(start.zs, end.zs)):
        return []
    shares = 0.5 - 0.5 * np.cos(np.linspace(0.0, np.pi, 60)[1:-1])
    Ps, Hs = start.P * (end.P / start.P) ** shares, start.H() + shares * (end.H() - start.H())
    return [start.flasher.flash(P=P, H=H, zs=start.zs) for P, H in zip(Ps.tolist(), Hs.tolist())]
