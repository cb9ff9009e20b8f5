"""The apparent molar volume and heat capacity of NaCl in water."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from chemicals.iapws import iapws95_properties
from thermo import electrochem

from ....correlations.brine import SALT_KG_PER_MOL, heat_capacity_terms, volume_terms
from ....parameters.schema import Aqueous
from ....thermo_types import Floats
from ...optimise import rounded
from ..folder import BRINE_DENSITY, BRINE_HEAT, read_columns
from ..robust import held_out_row

NACL = ["7647-14-5"]
MOLALITIES = (0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0)
# K: Laliberte's (2009) correlations at 1 bar stand for the colder measurements, which the folder lacks.
COLD_DENSITIES, COLD_HEAT_CAPACITIES = (274.0, 280.0, 288.0), (275.0, 283.0, 293.0, 303.0, 318.0, 333.0, 348.0)


class Rows(NamedTuple):
    """For a kilogram of water: the brine's volume or heat capacity is `of_water + terms @ coefficients`."""

    terms: Floats
    of_water: Floats
    measured: Floats
    isotherm: Floats  # 0 for a row from a correlation

    def fitted(self, keep: Any = True) -> Floats:
        weights = keep / self.measured
        return np.linalg.lstsq(self.terms * weights[:, None], (self.measured - self.of_water) * weights, rcond=None)[0]

    def held_out(self, subject: str) -> dict[str, Any]:
        errors = np.zeros(len(self.measured))
        for T in np.unique(self.isotherm[self.isotherm > 0.0]):
            out = self.isotherm == T
            errors[out] = np.log((self.of_water + self.terms @ self.fitted(~out)) / self.measured)[out]
        return held_out_row(subject, "each isotherm in turn", errors[self.isotherm > 0.0])


def fit_salt(folder: Path) -> tuple[Aqueous, list[dict[str, Any]]]:
    volumes = _volumes(folder)
    of_volume = volumes.fitted()
    heats = _heat_capacities(folder, of_volume)
    table = Aqueous(
        source="IAPWS-95 and IAPWS's viscosity, with the salt fitted by h2thermo to the densities of Al Ghafri et al. "
        "(2012), the heat capacities of Gates et al. (1987), and when cold to Laliberte (2009)",
        salt_volume_cm3_per_mol=[rounded(value, 6) for value in of_volume],
        salt_heat_capacity_J_per_mol_K=[rounded(value, 6) for value in heats.fitted()],
    )
    return table, [volumes.held_out("density of brine"), heats.held_out("Cp of brine")]


def _shares(m: float) -> list[float]:
    return [m * SALT_KG_PER_MOL / (1.0 + m * SALT_KG_PER_MOL)]


def _volumes(folder: Path) -> Rows:
    """In cm3."""
    Ts, Ps, ms, xs, rhos, _ = read_columns(folder, BRINE_DENSITY).values()
    states = [(T, P, m, rho, round(T)) for T, P, m, x, rho in zip(Ts, Ps, ms, xs, rhos) if m and not x]
    states += [
        (T, 1e5, m, electrochem.Laliberte_density(T, _shares(m), NACL), 0) for T in COLD_DENSITIES for m in MOLALITIES
    ]
    rows = [
        (
            m * np.array(volume_terms(T, P, m)),
            1e6 / iapws95_properties(T, P)[0],
            1e6 * (1.0 + m * SALT_KG_PER_MOL) / rho,
            at,
        )
        for T, P, m, rho, at in states
    ]
    return Rows(*map(np.array, zip(*rows)))


def _heat_capacities(folder: Path, of_volume: Floats) -> Rows:
    """In J/K. What pressure does to the salt's follows from its volume."""
    rows = []
    for T, P, m, apparent, _ in zip(*read_columns(folder, BRINE_HEAT).values()):
        below, at, above = (np.dot(volume_terms(T + step, 0.5 * P, m), of_volume) for step in (-1.0, 0.0, 1.0))
        water, squeezed = iapws95_properties(T, P)[5], -1e-6 * T * P * (below - 2.0 * at + above)
        rows.append(
            (m * np.array(heat_capacity_terms(T, m)), water + m * squeezed, water + m * apparent, round(T / 25))
        )
    for T in COLD_HEAT_CAPACITIES:
        for m in MOLALITIES:
            whole = electrochem.Laliberte_heat_capacity(T, _shares(m), NACL) * (1.0 + m * SALT_KG_PER_MOL)
            rows.append((m * np.array(heat_capacity_terms(T, m)), iapws95_properties(T, 1e5)[5], whole, 0))
    return Rows(*map(np.array, zip(*rows)))
