"""What is added to Peng-Robinson's Gibbs energy for each mole of water, as surfaces over T and P.

    g = c_0(t) + P (c_1(t) + c_2(t) p + c_3(t) p^2)

The c_k are polynomials, and t and p are T and P made bounded. The surface of fresh water acts in every phase: it is a
translation that follows P, and moves no phase boundary. That of the salt acts in the aqueous liquid alone, and is no
part of any fugacity.
"""

from math import sqrt
from typing import NamedTuple

from ..arrays import Matrix, Vector
from ..constants import CRITICAL_PACKING, Departures
from ..curves import smooth_step

T_MIDDLE, T_WIDTH, P_WIDTH = 380.0, 180.0, 4e8  # K, K, Pa
ROWS = 4  # of a surface; each holds water's index, and then a polynomial from its highest power down
INDEX, POLYNOMIAL = range(2)
FRESH, SALT, SALT_MASS = 0, ROWS, 2 * ROWS  # rows of the table; the last holds the salt's g per mole of water
NO_SALT, ALL_SALT = 0.1, 0.3  # the mole fractions of water between which a liquid comes to hold its salt


class Gibbs(NamedTuple):
    """In J/mol, with its derivatives by T and P."""

    G: float
    by_T: float
    by_P: float
    by_TT: float
    by_TP: float
    by_PP: float


def reduced_T(T: float) -> tuple[float, float, float]:
    """t, from -1 to 1, and its first two derivatives."""
    x = (T - T_MIDDLE) / T_WIDTH
    r = 1.0 / sqrt(1.0 + x * x)
    slope = r * r * r / T_WIDTH
    return x * r, slope, -3.0 * x * r * r * slope / T_WIDTH


def pressure_factor(k: int, P: float) -> tuple[float, float, float]:
    """What multiplies c_k, and its first two derivatives."""
    if k < 2:
        return (1.0, 0.0, 0.0) if k == 0 else (P, 1.0, 0.0)
    p, q = P / (P + P_WIDTH), P_WIDTH / (P + P_WIDTH)
    if k == 2:
        return P * p, p * (1.0 + q), 2.0 * q * q * q / P_WIDTH
    return P * p * p, p * p * (1.0 + 2.0 * q), 6.0 * p * q * q * q / P_WIDTH


def added_gibbs(water: Matrix, T: float, P: float, fresh: float, salted: float) -> Gibbs:
    """For so many moles of water, of which `salted` hold their salt."""
    t, dt, d2t = reduced_T(T)
    G = by_T = by_P = by_TT = by_TP = by_PP = 0.0
    for k in range(ROWS):
        row, of_salt = water[FRESH + k], water[(SALT if salted != 0.0 else FRESH) + k]
        c = slope = half_bend = 0.0
        for j in range(POLYNOMIAL, len(row)):
            half_bend, slope, c = half_bend * t + slope, slope * t + c, c * t + fresh * row[j] + salted * of_salt[j]
        f, df, d2f = pressure_factor(k, P)
        G, by_P, by_PP = G + c * f, by_P + c * df, by_PP + c * d2f
        by_T, by_TP = by_T + slope * dt * f, by_TP + slope * dt * df
        by_TT += (2.0 * half_bend * dt * dt + slope * d2t) * f
    return Gibbs(G, by_T, by_P, by_TT, by_TP, by_PP)


def salted_water(water: Matrix, zs: Vector, eta: float) -> float:
    """The mole fraction of water that holds salt: none of that in a gas, or dissolved in an oil."""
    if len(water) <= SALT_MASS or eta <= CRITICAL_PACKING:
        return 0.0
    x = zs[int(water[0][INDEX])]
    return x * smooth_step((x - NO_SALT) / (ALL_SALT - NO_SALT))


def with_water(own: Departures, water: Matrix, T: float, P: float, zs: Vector, eta: float) -> Departures:
    """A phase's, from those of the equation alone."""
    added = added_gibbs(water, T, P, zs[int(water[0][INDEX])], salted_water(water, zs, eta))
    H, S, Cp = own.H + added.G - T * added.by_T, own.S - added.by_T, own.Cp - T * added.by_TT
    softer = 1.0 / (1.0 + own.dP_dV * added.by_PP)
    dP_dT = softer * (own.dP_dT - own.dP_dV * added.by_TP)
    return Departures(own.V + added.by_P, H, S, Cp, dP_dT, softer * own.dP_dV)
