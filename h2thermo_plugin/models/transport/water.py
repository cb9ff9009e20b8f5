"""Liquid water's viscosity, fitted to IAPWS (2008) so that compiled code needs no density of it."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from chemicals import mu_IAPWS
from chemicals.iapws import iapws95_Psat, iapws95_rho

from ...correlations.arrays import Matrix
from ...correlations.transport.aqueous import NOT_AQUEOUS, P_MOST, T_LEAST, T_MOST, Aqueous
from ...parameters.names import CO2
from ...parameters.schema import WATER
from ...solvers.interface import Eos

HEAVIEST_GAS_TC = 380.0  # K: H2S and propane are gases, and ammonia is not
DEGREE_IN_T, DEGREE_IN_P = 8, 2


def is_solute(eos: Eos, CASs: Sequence[str | None]) -> list[float]:
    """1 for each component that is neither water nor a gas."""
    return [float(cas != WATER and Tc > HEAVIEST_GAS_TC) for cas, Tc in zip(CASs, eos.Tc)]


def aqueous_viscosity(eos: Eos, CASs: Sequence[str], salinity: float = 0.0) -> Aqueous:
    if WATER not in CASs:
        return NOT_AQUEOUS
    return Aqueous(CASs.index(WATER), CASs.index(CO2) if CO2 in CASs else -1, salinity, is_solute(eos, CASs), _curves())


@cache
def _curves() -> Matrix:
    low, high = np.log([T_LEAST, T_MOST]).tolist()
    rows, wanted = [], []
    for x in np.cos(np.linspace(0.0, np.pi, 16)).tolist():
        T = float(np.exp(0.5 * (low + high + x * (high - low))))
        for P in (1.001 * iapws95_Psat(T), 2e7, 5e7, 8e7, 1.1e8):
            powers = (P / P_MOST) ** np.arange(DEGREE_IN_P, -1, -1), x ** np.arange(DEGREE_IN_T, -1, -1)
            rows.append(np.outer(*powers).ravel())
            wanted.append(np.log(mu_IAPWS(T, iapws95_rho(T, P))))
    found = np.linalg.lstsq(np.array(rows), np.array(wanted), rcond=None)[0]
    return [[low, high, *row] for row in found.reshape(DEGREE_IN_P + 1, -1).tolist()]
