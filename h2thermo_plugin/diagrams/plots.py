"""Pictures of the results in `results`, in K and MPa."""

from typing import Any

import numpy as np

MODEL_COLOURS = {
    "stock": "tab:gray",
    "paper": "tab:blue",
    "refined": "tab:orange",
    "multifluid": "tab:green",
}
OTHER_COLOURS = ["tab:purple", "tab:red", "tab:brown", "tab:pink", "tab:olive", "tab:cyan"]
TEMPERATURE, PRESSURE = "Temperature / K", "Pressure / MPa"


def axes(ax: Any, xlabel: str, ylabel: str) -> Any:
    if ax is None:
        import matplotlib.pyplot as plt  # slow to import

        ax = plt.subplots(layout="constrained")[1]
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.grid(True, alpha=0.3)
    return ax


def _coloured(style: dict[str, Any]) -> dict[str, Any]:
    """A curve that is labelled with a model's name has that model's colour, unless it is given another."""
    colour = MODEL_COLOURS.get(str(style.get("label")))
    return ({"color": colour} if colour and "c" not in style else {}) | style


def explain(ax: Any, label: str, **style: Any) -> None:
    """Add a legend entry, grey by default, once however many curves share the axes."""
    if label not in ax.get_legend_handles_labels()[1]:
        ax.plot([], [], label=label, **{"color": "0.4"} | style)


def finish(ax: Any) -> Any:
    handles, labels = ax.get_legend_handles_labels()
    entries = sorted(zip(handles, labels), key=lambda entry: entry[0].get_color() == "0.4")
    if entries:
        ax.legend(*zip(*entries), fontsize="small")
    return ax


def _mark_critical(ax: Any, abscissas: Any, ordinates: Any, color: Any) -> None:
    if len(abscissas):
        ax.plot(abscissas, ordinates, "o", color=color)
        explain(ax, "critical point", marker="o", linestyle="")


def critical_points(points: Any, ax: Any, style: dict[str, Any]) -> Any:
    ax, style = axes(ax, TEMPERATURE, PRESSURE), _coloured(style)
    ax.plot([point.T for point in points], [point.P / 1e6 for point in points], "o", **style)
    return finish(ax)


def locus(result: Any, ax: Any, style: dict[str, Any]) -> Any:
    ax, style = axes(ax, TEMPERATURE, PRESSURE), _coloured(style)
    ax.plot(result.T, result.P / 1e6, **{"label": " + ".join(result.names), "marker": "o", "markevery": [0]} | style)
    return finish(ax)


def envelope(result: Any, ax: Any, style: dict[str, Any]) -> Any:
    ax, style = axes(ax, TEMPERATURE, PRESSURE), _coloured(style)
    T, P = result.T, result.P / 1e6
    cuts = np.flatnonzero((result.kind[1:] != result.kind[:-1]) | (np.diff(result.branch) != 0)) + 1
    for part in np.split(np.arange(len(T)), cuts):
        kind, first = result.kind[part[0]], part[0]
        joined = np.r_[first - 1, part] if first and result.branch[first - 1] == result.branch[first] else part
        linestyle = "-" if kind == "dew" else "--"
        (line,) = ax.plot(T[joined], P[joined], **{"linestyle": linestyle} | style)
        style |= {"color": line.get_color(), "label": None}
        explain(ax, f"{kind} line", linestyle=linestyle)
    if (frozen := result.frozen != "").any():
        band = {"linewidth": 7, "alpha": 0.25, "solid_capstyle": "butt"}
        for branch in np.unique(result.branch):
            ax.plot(T, np.where(frozen & (result.branch == branch), P, np.nan), color=style["color"], **band)
        explain(ax, "a solid would form", **band)
    for line, label, linestyle in ((result.frost_line, "frost line", ":"), (result.hydrate_line, "hydrate line", "-.")):
        if len(line.T):
            ax.plot(line.T, line.P / 1e6, color=style["color"], linestyle=linestyle)
            explain(ax, label, linestyle=linestyle)
    points = result.critical_points
    _mark_critical(ax, [point.T for point in points], [point.P / 1e6 for point in points], style["color"])
    return finish(ax)


def tie_lines(result: Any, ax: Any, style: dict[str, Any]) -> Any:
    isothermal, style = result.fixed == "T", _coloured(style)
    ax = axes(ax, f"Mole fraction of {result.names[0]}", PRESSURE if isothermal else TEMPERATURE)
    ordinates = result.P / 1e6 if isothermal else result.T
    label = f"{result.T[0]:.5g} K" if isothermal else f"{result.P[0] / 1e6:.5g} MPa"
    (line,) = ax.plot(result.y, ordinates, **{"label": label} | style)
    ax.plot(result.x, ordinates, **style | {"linestyle": "--", "color": line.get_color(), "label": None})
    explain(ax, "vapour")
    explain(ax, "liquid", linestyle="--")
    points = result.critical_points
    heights = [point.P / 1e6 if isothermal else point.T for point in points]
    _mark_critical(ax, [point.zs[0] for point in points], heights, line.get_color())
    return finish(ax)
