"""Redraws the pictures in this folder. It needs the `references` extra, and no measurements."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import h2thermo_plugin as h2
from h2thermo_plugin.fitting.shipped.datasets import GRID_P, GRID_T
from h2thermo_plugin.limits.ledger import withheld
from h2thermo_plugin.validation import figures
from h2thermo_plugin.validation.hydrogen import model_grid, reference_grid

STYLES = {"stock": "-", "paper": "-", "refined": "--"}


def hydrogen_at_300_K():
    figure, row = Figure(figsize=(10, 2.7), layout="constrained"), int(np.flatnonzero(GRID_T == 300)[0])
    panels = {"rho": ("Density / mol/L", 1e-3), "mu": ("Viscosity / µPa s", 1e6), "k": ("Conductivity / W/(m K)", 1)}
    for ax, (name, (label, scale)) in zip(figure.subplots(1, 3), panels.items()):
        for model, style in STYLES.items():
            ax.plot(
                GRID_P / 1e6, scale * model_grid(model)[name][row], style, color=h2.MODEL_COLOURS[model], label=model
            )
        ax.plot(GRID_P[::10] / 1e6, scale * reference_grid()[name][row, ::10], "k.", label="reference (CoolProp)")
        ax.set(xlabel="Pressure / MPa", ylabel=label)
    figure.axes[0].legend(title="Hydrogen at 300 K", frameon=False, fontsize="small", alignment="left")
    return figure


def envelopes():
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    left, right = figure.subplots(1, 2)
    gas = {"C1": 0.88, "C2": 0.06, "C3": 0.025, "nC4": 0.01, "nC5": 0.005, "N2": 0.02}
    blends = h2.flasher(["H2", *gas], "refined")
    for hydrogen, shade in ((0.0, "#fdbe85"), (0.2, h2.MODEL_COLOURS["refined"]), (0.5, "#8c3b04")):
        zs = [hydrogen, *((1 - hydrogen) * z for z in gas.values())]
        h2.phase_envelope(blends, zs, P_max=40e6).plot(left, label=f"{100 * hydrogen:.0f} % H2", color=shade)
    for model in STYLES:
        envelope = h2.phase_envelope(h2.flasher(["H2", "CO2"], model), [0.05, 0.95], P_max=25e6, T_min=200)
        envelope.plot(right, label=model)
    left.set_title("Natural gas, refined model")
    right.set_title("CO2 with 5 % H2")
    return figure


if __name__ == "__main__":
    with withheld():
        pictures = {
            "hydrogen": hydrogen_at_300_K(),
            "envelopes": envelopes(),
            "error-maps": figures.error_maps(),
            "critical-loci": figures.critical_loci(("N2", "CO", "CH4", "CO2", "C2", "C3"), None),
        }
    for name, picture in pictures.items():
        picture.savefig(Path(__file__).with_name(f"{name}.png"), dpi=90)
