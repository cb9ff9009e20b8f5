"""A dilute binary gas by the first approximation of Chapman and Enskog, from the properties of its pure gases.

The equations are those of Hirschfelder, Curtiss and Bird, "Molecular Theory of Gases and Liquids" (1954), with the
internal energy's share of the conductivity by Hirschfelder and Eucken. Arguments are floats, or arrays that broadcast.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..constants import R

Array = NDArray[np.float64]

# Ratios of collision integrals, which for the Lennard-Jones potential stay within a few per cent of these.
A_STAR, B_STAR = 1.11, 1.10


class Gas(NamedTuple):
    MW: Array  # g/mol
    Tc: Array
    polarity: Array  # from `polarity`
    mu: Array  # Pa s
    k: Array  # W/(m K)


def collision_integral(first: Gas, second: Gas, T: Array) -> Array:
    """Omega(2,2) of Neufeld, Janzen and Aziz (1972), with Chung's well depth and Brokaw's (1969) term for dipoles."""
    reduced = 1.2593 * T / np.sqrt(first.Tc * second.Tc)
    plain = 1.16145 * reduced**-0.14874 + 0.52487 * np.exp(-0.7732 * reduced) + 2.16178 * np.exp(-2.43787 * reduced)
    return plain + 0.2 * first.polarity * second.polarity / reduced


def polarity(dipole: float, Tc: float, Vc: float) -> float:
    """Stockmayer's delta from debye, K and m3/mol, with Chung's well depth and diameter.

    >>> round(polarity(1.85, 647.1, 55.9e-6), 1)
    0.8
    """
    return 3622.0 * dipole**2 / (Tc / 1.2593 * 0.809**3 * Vc * 1e6)


def interaction_viscosity(first: Gas, second: Gas, T: Array) -> Array:
    """mu_12. Each diameter is the one that gives its gas's viscosity; they combine by Lorentz and Berthelot's rules."""
    diameters = [np.sqrt(np.sqrt(gas.MW) / (gas.mu * collision_integral(gas, gas, T))) for gas in (first, second)]
    area = (0.5 * sum(diameters)) ** 2 * collision_integral(first, second, T)
    return np.sqrt(_pair_mass(first, second)) / area


def binary_viscosity(first: Gas, second: Gas, T: Array, x: Array) -> Array:
    """In Pa s; x is the mole fraction of the first gas."""
    cross, ratio, a = interaction_viscosity(first, second, T), first.MW / second.MW, 0.6 * A_STAR
    spread = (1.0 + ratio) ** 2 / (4.0 * ratio)
    U_Y = a * spread * cross**2 / (first.mu * second.mu)
    U_Z = a * (spread * (cross / first.mu + cross / second.mu) - 1.0)
    return _mixed(x, first.mu, cross, second.mu, a * ratio, a / ratio, U_Y, U_Z)


def binary_conductivity(first: Gas, second: Gas, T: Array, x: Array) -> Array:
    """In W/(m K); x is the mole fraction of the first gas."""
    k1, k2 = (_translational(gas.mu, gas.MW) for gas in (first, second))
    cross, ratio = (
        _translational(interaction_viscosity(first, second, T), _pair_mass(first, second)),
        first.MW / second.MW,
    )
    a, b, unlike = 4.0 / 15.0 * A_STAR, (2.4 * B_STAR + 1.0) / 12.0, (ratio - 1.0) ** 2 / ratio
    spread = 1.0 + 0.25 * unlike
    U_Y = a * spread * cross**2 / (k1 * k2) - b - 5.0 / (32.0 * A_STAR) * (2.4 * B_STAR - 5.0) * unlike
    U_Z = a * (spread * (cross / k1 + cross / k2) - 1.0) - b
    moving = _mixed(x, k1, cross, k2, a - b * ratio + 0.5 * unlike, a - b / ratio + 0.5 * unlike, U_Y, U_Z)
    # Internal energy travels by diffusion, and D_11 / D_12 is the ratio of the translational conductivities.
    y = 1.0 - x
    return moving + x * (first.k - k1) / (x + y * k1 / cross) + y * (second.k - k2) / (y + x * k2 / cross)


def _pair_mass(first: Gas, second: Gas) -> Array:
    return 2.0 * first.MW * second.MW / (first.MW + second.MW)


def _translational(mu: Array, MW: Array) -> Array:
    return 3.75e3 * R * mu / MW


def _mixed(
    x: Array, first: Array, cross: Array, second: Array, U_1: Array, U_2: Array, U_Y: Array, U_Z: Array
) -> Array:
    """(1 + Z) / (X + Y), the shape that both properties have."""
    w1, w12, w2 = x * x, 2.0 * x * (1.0 - x), (1.0 - x) ** 2
    above = 1.0 + w1 * U_1 + w12 * U_Z + w2 * U_2
    return above / (w1 * (1.0 + U_1) / first + w12 * (1.0 + U_Y) / cross + w2 * (1.0 + U_2) / second)
