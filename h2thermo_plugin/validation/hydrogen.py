"""Pure hydrogen on the grid, through real flashes, beside CoolProp: the paper's Table 4."""

from functools import cache
from typing import Any

import numpy as np

from ..build.flashers import flasher
from ..fitting.references import coolprop_pure
from ..fitting.shipped.datasets import GRID_P, GRID_T
from ..models.heat_capacity import aly_lee_enthalpy, aly_lee_entropy

# By thermo's name: a label, and Table 4's AAD, maximum and R2 with the original and with the optimal constants.
TABLE_4 = {
    "rho": ("density", (2.487, 8.343, 0.99440), (0.274, 3.930, 0.99925)),
    "mu": ("viscosity", (14.18, 175.3, 0.62749), (2.088, 11.96, 0.99774)),
    "k": ("conductivity", (38.96, 45.66, 0.94011), (1.407, 11.28, 0.99639)),
    "phi": ("fugacity coefficient", (5.622, 33.59, 0.96900), (0.175, 5.95, 0.99920)),
    "U": ("internal energy", (7.563, 28.84, 0.99963), (0.407, 13.13, 0.99991)),
    "H": ("enthalpy", (3.561, 14.94, 0.99969), (0.288, 5.906, 0.99996)),
    "S": ("entropy", (107.6, 438.3, 0.76736), (2.190, 53.58, 0.99399)),
    "Cv": ("Cv", (3.134, 42.84, 0.68073), (1.797, 10.44, 0.91356)),
    "Cp": ("Cp", (1.231, 26.62, 0.10598), (0.901, 9.445, 0.85016)),
    "speed_of_sound_mass": ("speed of sound", (1.268, 14.49, 0.99525), (0.884, 15.18, 0.99633)),
    "Joule_Thomson": ("Joule-Thomson coefficient", (58.89, 554714, 0.80543), (13.99, 35413, 0.97316)),
    "kappa": ("isothermal compressibility", (2.517, 24.95, 0.99999), (1.585, 15.00, 0.99999)),
    "isobaric_expansion": ("thermal expansion", (3.288, 12.29, 0.99919), (3.058, 5.781, 0.99634)),
}
NAMES = (*TABLE_4, "Cp_ideal_gas")


@cache
def reference_grid() -> dict[str, Any]:
    """Arrays indexed [T, P]."""
    return coolprop_pure("H2", GRID_T[:, None], GRID_P, NAMES)


@cache
def model_grid(model: str) -> dict[str, Any]:
    """Likewise, with H, U and S moved from thermo's zero (the ideal gas at 298.15 K and 1 atm) to NIST's.

    The paper's enthalpy has its own zero, Eq. 13; "S_eq14" is its entropy with Eq. 14 as published.
    """
    built, rows = flasher(["H2"], model), []
    for T in GRID_T.tolist():
        states = [built.flash(T=T, P=P) for P in GRID_P.tolist()]
        rows.append(
            [[s.phases[0].phis()[0] if name == "phi" else s.value(name) for name in (*NAMES, "S_dep")] for s in states]
        )
    values = dict(zip((*NAMES, "S_dep"), np.moveaxis(np.array(rows, dtype=float), 2, 0)))
    ideal, thin = coolprop_pure("H2", 298.15, 1.0, ["H", "S"]), built.flash(T=298.15, P=1.0)
    for name in ("H", "U"):
        values[name] += aly_lee_enthalpy(298.15) if model == "paper" else ideal["H"]
    values["S"] += ideal["S"] - thin.S()
    if model == "paper":
        values["S_eq14"] = values["S_dep"] + np.vectorize(aly_lee_entropy)(GRID_T[:, None], GRID_P)
    return values
