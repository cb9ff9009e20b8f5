"""The report's pictures: the paper's Figures 1-5, as far as our data allow, and maps of the error."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from ..build.flashers import flasher
from ..correlations.cubic.attraction import kij_from_vdw_volume
from ..diagrams.binary import pxy
from ..diagrams.critical import critical_locus
from ..diagrams.plots import MODEL_COLOURS
from ..errors import NoSolutionError
from ..fitting.measurements import QUANTITIES, read_binaries, read_properties
from ..fitting.predictions import property_values
from ..fitting.shipped.datasets import GRID_P, GRID_T, measured_tie_lines
from ..models.cubic.numbers import cubic_of
from ..parameters.components import cas_number, short_name
from ..parameters.schema import HYDROGEN
from .hydrogen import model_grid, reference_grid
from .scores import CUBICS, MODELS

NEAR_CRITICAL = "near_critical.csv"  # the highest tie line of each isotherm that nearly closes
VDW_VOLUMES = {"N2": 15.8, "CO": 16.2, "CH4": 17.05, "CO2": 19.7, "C2": 27.34}  # cm3/mol, from Bondi's groups


def _panels(rows: int, columns: int, height: float = 3.4, **options: Any) -> tuple[Any, Any]:
    figure = Figure(figsize=(max(3.7 * columns, 6.0), height * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def error_maps() -> Any:
    figure, axes = _panels(3, 3, height=2.7, sharex=True, sharey=True)
    levels = [-20, -10, -5, -2, -1, -0.5, 0.5, 1, 2, 5, 10, 20]
    colours = colormaps["RdBu_r"](np.linspace(0.0, 1.0, len(levels) + 1))
    for row, (name, label) in zip(axes, QUANTITIES.items()):
        for ax, model in zip(row, CUBICS):
            errors = 100.0 * (model_grid(model)[name] / reference_grid()[name] - 1.0)
            filled = ax.contourf(GRID_T, GRID_P / 1e6, errors.T, levels, colors=colours, extend="both")
            ax.set_title(f"{label}, {model}", fontsize="medium")
            ax.set(xlabel="Temperature / K", ylabel="Pressure / MPa")
            ax.label_outer()
    figure.colorbar(filled, ax=axes, ticks=levels, label="Error of pure hydrogen against CoolProp / %")
    return figure


def cross_plots(folder: Path | None) -> Any:
    """Figure 1, with measurements where there are any and CoolProp otherwise."""
    figure, axes = _panels(1, 3)
    files = [folder / f"{label}.csv" for label in QUANTITIES.values()] if folder else []
    measured = {data.quantity: data.of(HYDROGEN) for path in files if path.is_file() for data in read_properties(path)}
    for ax, (name, label) in zip(axes[0], QUANTITIES.items()):
        rows = measured.get(name)
        expected = rows.values if rows else reference_grid()[name].ravel()[::23]
        for model in CUBICS:
            found = property_values(model, rows) if rows else model_grid(model)[name].ravel()[::23]
            ax.plot(
                expected / expected.max(),
                found / expected.max(),
                ".",
                markersize=4,
                color=MODEL_COLOURS[model],
                label=model,
            )
        ax.axline((0.0, 0.0), slope=1.0, color="black", linewidth=0.6)
        ax.set(
            xlabel=f"{'Measured' if rows else 'CoolProp'}, scaled",
            ylabel="Calculated, scaled",
            title=label,
            ylim=(0.0, 1.15),
        )
    axes[0, 0].legend()
    return figure


def heat_capacities() -> Any:
    """Figure 2, with CoolProp in place of Knapp's measurements."""
    figure, axes = _panels(1, 3, sharey=True)
    cold = GRID_T <= 400.0
    for ax, megapascals in zip(axes[0], (3, 10, 50)):
        for model in CUBICS:
            ax.plot(GRID_T[cold], model_grid(model)["Cp"][cold, megapascals], color=MODEL_COLOURS[model], label=model)
        ax.plot(GRID_T[cold], reference_grid()["Cp"][cold, megapascals], "k.", markersize=4, label="CoolProp")
        ax.set(xlabel="Temperature / K", title=f"{megapascals} MPa")
    axes[0, 0].set_ylabel("Cp / J/(mol K)")
    axes[0, 0].legend()
    return figure


def critical_loci(names: tuple[str, ...], folder: Path | None) -> Any:
    """Figures 3 and 5."""
    figure, axes = _panels(len(names) // 2, 2)
    measured = read_binaries(folder / NEAR_CRITICAL) if folder and (folder / NEAR_CRITICAL).is_file() else None
    for ax, name in zip(axes.ravel(), names):
        rows = measured.where(measured.other == cas_number(name)) if measured else None
        P_max = max(200e6, 1.2 * rows.P.max()) if rows else 200e6
        for model in MODELS:
            critical_locus(flasher(["H2", name], model), P_max, T_min=65.0).plot(ax, label=model)
        if rows:
            ax.plot(rows.T, rows.P / 1e6, "k^", markerfacecolor="none", label="measured, near-critical")
        ax.set(title=f"H2-{name}", yscale="log")
        ax.legend(fontsize="x-small")
    return figure


def kij_against_volume() -> Any:
    """Figure 4."""
    figure, ((ax,),) = _panels(1, 1)
    volumes = np.linspace(15.116, 28.0, 200)
    ax.plot(
        volumes,
        [kij_from_vdw_volume(volume) for volume in volumes],
        color=MODEL_COLOURS["paper"],
        label="correlation, held beyond its range",
    )
    for name, volume in VDW_VOLUMES.items():
        k = cubic_of(flasher(["H2", name])).kijs[0][1]
        ax.plot(volume, k, "ko", markerfacecolor="none" if name == "C2" else "k")
        ax.annotate(name, (volume, k), xytext=(6, 3), textcoords="offset points")
    ax.set(xlabel="Van der Waals volume / cm3/mol", ylabel="k_ij with hydrogen")
    ax.legend()
    return figure


def isotherms(folder: Path) -> Any:
    """For each system, the isotherm with the most measured tie lines."""
    systems = measured_tie_lines(folder)
    figure, axes = _panels(max(1, -(-len(systems) // 3)), 3)
    for ax, (cas, rows) in zip(axes.ravel(), systems.items()):
        Ts, counts = np.unique(rows.T, return_counts=True)
        rows = rows.where(Ts[counts.argmax()] == rows.T)
        for model in CUBICS:
            try:
                pxy(flasher([HYDROGEN, cas], model), rows.T[0], P_max=1.5 * rows.P.max()).plot(ax, label=model)
            except NoSolutionError:
                ax.plot([], [], " ", label=f"{model}: no split")
        ax.plot(np.r_[rows.x, rows.y], np.r_[rows.P, rows.P] / 1e6, "k.", label="measured")
        ax.set_title(f"H2-{short_name(cas)}, {rows.T[0]:g} K")
        ax.legend().set_visible(False)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=7)
    return figure
