"""The numbers of interfacial tension beside water, and of diffusion. Those that we fitted are in FILE_NAME."""

import tomllib
from collections.abc import Mapping
from functools import cache
from math import exp
from typing import Any

from ..correlations.arrays import Vector
from .components import cas_number
from .files import shipped_text
from .names import CO2, METHANE
from .schema import HYDROGEN, WATER

FILE_NAME = "interfaces.toml"
H2S = "7783-06-4"
Tables = dict[str, Any]

# How a molecule that was not fitted gathers on water. The affinities follow the slopes by pressure of Massoudi and
# King (1974) at 25 C, and the limits the tensions of liquid alkanes and aromatics; both are recalled, not looked up.
ENERGY_K, MOST, MOST_OF_METHANE, MOST_OF_AROMATICS = 340.0, 0.31, 0.36, 0.53

# Marrero and Mason (1972), as rows of `correlations.transport.diffusion`.
_WITH_HYDROGEN = {
    "N2": [15.39e-3, 1.548, 0.316e8, -2.8, 1067.0],
    "CO": [15.39e-3, 1.548, 0.316e8, -2.8, 1067.0],
    "Ar": [23.5e-3, 1.519, 0.488e8, 39.8, 0.0],
    "He": [27e-3, 1.51, 0.0534e8, 0.0, 0.0],
    "CH4": [3.13e-5, 1.765, 0.0, 0.0, 0.0],
    "O2": [4.17e-5, 1.732, 0.0, 0.0, 0.0],
    "CO2": [3.14e-5, 1.75, 0.0, 11.7, 0.0],
}
# The diffusion volumes of Fuller, Ensley and Giddings (1969): of small molecules, and of atoms.
_VOLUMES = {"H2": 6.12, "He": 2.67, "Ne": 5.98, "Ar": 16.2, "N2": 18.5, "O2": 16.3, "CO": 18.0, "CO2": 26.9,
            "NH3": 20.7, "H2O": 13.1}  # fmt: skip
_ATOM_VOLUMES = {"C": 15.9, "H": 2.31, "O": 6.11, "N": 4.54, "F": 14.7, "Cl": 21.0, "Br": 21.9, "I": 29.8, "S": 22.9}
AROMATIC_RING, VOLUME_OVER_VC = -18.3, 0.32
# In water at 298.15 K, 1e-9 m2/s: H2, CH4 and CO2 of Jahne et al. (1987), N2 of Ferrell and Himmelblau (1967), and
# water's own of Mills (1973).
_IN_WATER = {"H2": 5.13, "CH4": 1.85, "CO2": 1.92, "N2": 1.96, "H2O": 2.30}
ASSOCIATION = {WATER: 2.6, "67-56-1": 1.9, "64-17-5": 1.5}  # Wilke and Chang's, with methanol and ethanol


@cache
def shipped_tables() -> Tables:
    return tomllib.loads(shipped_text(FILE_NAME))


def is_aromatic(atoms: Mapping[str, float]) -> bool:
    return atoms.get("C", 0) >= 6 and atoms.get("H", 0) <= 1.4 * atoms["C"]


def estimated_on_water(cas: str, Tc: float, atoms: dict[str, float]) -> Vector:
    """The start of a row of `correlations.tension`."""
    most = MOST_OF_METHANE if cas == METHANE else MOST_OF_AROMATICS if is_aromatic(atoms) else MOST
    return [most, 0.0, exp(min(Tc, 500.0) / 93.5 - 5.0) / most, ENERGY_K]


def on_water(cas: str, Tc: float, atoms: dict[str, float], tables: Tables) -> Vector:
    """Likewise, and whether it is unmeasured. H2S borrows CO2's."""
    if cas == WATER:
        return [0.0] * 5
    fitted = tables["tension"]["gases"].get(CO2 if cas == H2S else cas)
    return [*(fitted or estimated_on_water(cas, Tc, atoms)), float(not fitted or cas == H2S)]


def _by_cas(table: dict[str, Any]) -> dict[str, Any]:
    return {cas_number(name): value for name, value in table.items()}


def measured_pair(first: str, second: str, tables: Tables) -> Vector | None:
    known = _by_cas(_WITH_HYDROGEN) | tables["diffusion"]["with_hydrogen"]
    return known.get(second if first == HYDROGEN else first) if HYDROGEN in (first, second) else None


def diffusion_volume(cas: str, atoms: dict[str, float], Vc: float) -> float:
    if known := _by_cas(_VOLUMES).get(cas):
        return known
    if not atoms or not atoms.keys() <= _ATOM_VOLUMES.keys():
        return VOLUME_OVER_VC * 1e6 * Vc
    return sum(count * _ATOM_VOLUMES[atom] for atom, count in atoms.items()) + AROMATIC_RING * is_aromatic(atoms)


def in_water(cas: str) -> float | None:
    """In m2/s at 298.15 K."""
    return (known := _by_cas(_IN_WATER).get(cas)) and 1e-9 * known
