"""A warm flash followed by rho, H, Cp, mu and k: beside the flash alone and, for pure hydrogen, beside CoolProp."""

import warnings

import numpy as np
from CoolProp.CoolProp import PropsSI
from timing import best_of, row

# isort: split
import h2thermo_plugin as h2

BLEND = {"H2": 0.2, "CH4": 0.72, "C2": 0.04, "C3": 0.01, "nC4": 0.005, "N2": 0.015, "CO2": 0.01}
CASES = {
    "hydrogen": ({"H2": 1.0}, (250, 400), (1e6, 7e7)),
    "7 components, gas": (BLEND, (280, 350), (1e6, 1e7)),
    "7 components, two phases": (BLEND, (180, 195), (3e6, 5e6)),
}
COUNT = 300


def measure(model, gas, *window):
    flasher, zs, rng = h2.flasher(list(gas), model), list(gas.values()), np.random.default_rng(0)
    states = np.column_stack([rng.uniform(*span, COUNT) for span in window]).tolist()

    def alone():
        for T, P in states:
            flasher.flash(T=T, P=P, zs=zs)

    def with_properties():
        for T, P in states:
            state = flasher.flash(T=T, P=P, zs=zs)
            state.rho(), state.H(), state.Cp(), state.mu(), state.k()

    def coolprop():
        for T, P in states:
            PropsSI(["Dmolar", "Hmolar", "Cpmolar", "V", "L"], "T", T, "P", P, "Hydrogen")

    flash, whole, *peer = best_of(15, alone, with_properties, *[coolprop] * (len(gas) == 1))
    return 1e6 * flash / COUNT, 1e6 * whole / COUNT, whole / flash, whole / peer[0] if peer else ""


if __name__ == "__main__":
    h2.set_compilation("always")
    warnings.simplefilter("ignore", UserWarning)
    row("fluid", "model", "flash / us", "with the five / us", "over the flash", "over one PropsSI")
    for label, case in CASES.items():
        for model in ("paper", "refined", "multifluid"):
            row(label, model, *measure(model, *case))
