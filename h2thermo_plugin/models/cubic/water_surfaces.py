"""The surfaces of `correlations.cubic.water`, fitted when a flasher is built: its own water against the true liquid.

The true liquid is IAPWS-95, with the apparent volume and heat capacity of the salt that the model's table gives.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from chemicals.iapws import iapws95_d2A0_dtau2, iapws95_properties, iapws95_Psat, iapws95_R, iapws95_Tc

from ...correlations.arrays import Matrix
from ...correlations.brine import SALT_KG_PER_MOL, heat_capacity_terms, volume_terms
from ...correlations.constants import LIQUID, P_REFERENCE
from ...correlations.cubic.attraction import SALT0, Cubic
from ...correlations.cubic.water import ROWS, pressure_factor, reduced_T
from ...parameters.schema import Aqueous
from ...parameters.water import WATER_KG_PER_MOL
from ...solvers.interface import conditions_at
from ...thermo_types import Floats

TERMS = 10  # of each polynomial
# Where each is fitted, in K, and its weight. Far from there the surfaces are held near zero.
TS = np.array([*range(255, 300, 5), *range(300, 461, 16), 480, 500, 525, 550, 575], dtype=float)
WEIGHTS = np.interp(TS, [255.0, 275.0, 460.0, 500.0, 575.0], [0.03, 1.0, 1.0, 0.1, 0.003])
FAR_TS, FAR_WEIGHT = (30.0, 100.0, 150.0, 190.0, 220.0, 620.0, 680.0, 760.0, 900.0, 1200.0, 3000.0), 1e-3
PRESSURES = (0.0, 2.5e7, 5e7, 7.5e7, 1e8)  # the first stands for just above the vapour pressure
SALT_TS = 265.0, 470.0  # K: the salt's apparent properties are held beyond these
T_ZERO = 298.15  # K: there the salt adds nothing to H or S
# The cubic's own error in Cp, of up to 2 %, cannot be taken out in every phase. The salt's surface takes it out of
# brine, by half at this molality.
HALF_SALTY = 0.1


class Liquid(NamedTuple):
    """For a mole of water, at each T and P of `_grid`. Cp is without the ideal gas's."""

    V: Floats
    Cp: Floats


def water_surfaces(cubic: Cubic, i: int, table: Aqueous, salinity: float) -> Matrix:
    """`Cubic.water`, for a mixture whose component i is water."""
    (Ts, Ps), true, salted = _grid(), _iapws(), cubic.subset([i])
    fresh = _of_cubic(salted._replace(twu=[[*row[:SALT0], 0.0, 0.0, 0.0] for row in salted.twu]))
    rows = [[0.0] * TERMS, *(of_fresh := _volume_rows(true.V - fresh.V))]
    if salinity:
        own, moles, held = _of_cubic(salted), salinity * WATER_KG_PER_MOL, np.clip(Ts, *SALT_TS).tolist()
        volumes = np.array([volume_terms(T, P, salinity) for T, P in zip(held, Ps)]) @ table.salt_volume_cm3_per_mol
        of_salt = _volume_rows(1e-6 * moles * volumes + fresh.V - own.V)
        Cps = np.array([heat_capacity_terms(T, salinity) for T in held]) @ table.salt_heat_capacity_J_per_mol_K
        missing = true.Cp - fresh.Cp
        missing += Ts * (_basis(Ts, Ps, by_T=2, by_P=0)[:, TERMS:] @ np.ravel(of_fresh))
        heat = moles * Cps + fresh.Cp - own.Cp + missing * salinity / (salinity + HALF_SALTY)
        rows += [_heat_row(heat[:: len(PRESSURES)]), *of_salt, [1e3 * moles * SALT_KG_PER_MOL, *[0.0] * (TERMS - 1)]]
    return [[float(i), *row] for row in rows]


@cache
def _grid() -> tuple[Floats, Floats]:
    Ts = np.repeat(TS, len(PRESSURES))
    return Ts, np.maximum(np.tile(PRESSURES, len(TS)), [1.01 * iapws95_Psat(T) for T in Ts.tolist()])


@cache
def _iapws() -> Liquid:
    found = np.array([iapws95_properties(T, P) for T, P in np.transpose(_grid()).tolist()])
    ideal = [iapws95_R * (1.0 - tau * tau * iapws95_d2A0_dtau2(tau, 1.0)) for tau in (iapws95_Tc / _grid()[0]).tolist()]
    return Liquid(WATER_KG_PER_MOL / found[:, 0], WATER_KG_PER_MOL * (found[:, 5] - ideal))


def _of_cubic(water: Cubic) -> Liquid:
    at_T = {T: conditions_at(water, T, 0.0) for T in TS.tolist()}
    states = [at_T[T].at_pressure(P) for T, P in np.transpose(_grid()).tolist()]
    found = [each.departures([1.0], each.packing([1.0], LIQUID)) for each in states]
    return Liquid(np.array([each.V for each in found]), np.array([each.Cp for each in found]))


def _basis(Ts: Floats, Ps: Floats, by_T: int, by_P: int) -> Floats:
    """A derivative of the term of each coefficient, as [state][row of the surface and power]."""
    t, dt, d2t = np.array([reduced_T(T) for T in Ts.tolist()]).T[..., None]
    n = np.arange(TERMS - 1, -1, -1)
    first, second = n * t ** np.maximum(n - 1, 0), n * (n - 1) * t ** np.maximum(n - 2, 0)
    of_T = (t**n, first * dt, second * dt * dt + first * d2t)[by_T]
    of_P = np.array([[pressure_factor(k, P)[by_P] for k in range(ROWS)] for P in Ps.tolist()])
    return (of_P[:, :, None] * of_T[:, None, :]).reshape(len(Ts), -1)


@cache
def _volume_solver() -> Floats:
    far = np.repeat(FAR_TS, len(PRESSURES)), np.tile(PRESSURES, len(FAR_TS))
    weights = np.repeat(WEIGHTS, len(PRESSURES))
    design = np.vstack([weights[:, None] * _basis(*_grid(), 0, 1), FAR_WEIGHT * _basis(*far, 0, 1)])
    return np.linalg.pinv(design[:, TERMS:])[:, : len(weights)] * weights


def _volume_rows(missing: Floats) -> Matrix:
    return (_volume_solver() @ missing).reshape(-1, TERMS).tolist()


def _heat_row(missing: Floats) -> list[float]:
    """c_0, which adds this to Cp at each of TS."""
    Ts, zero = np.array([*TS, *FAR_TS]), (np.array([T_ZERO]), np.array([P_REFERENCE]))
    weights = np.array([*WEIGHTS, *[FAR_WEIGHT] * len(FAR_TS)])
    Cps = -(weights * Ts)[:, None] * _basis(Ts, 0.0 * Ts, 2, 0)
    design = np.vstack([Cps, _basis(*zero, 0, 0), T_ZERO * _basis(*zero, 1, 0)])[:, :TERMS]
    return np.linalg.lstsq(design, np.pad(WEIGHTS * missing, (0, len(FAR_TS) + 2)), rcond=None)[0].tolist()
