"""What NaCl and dissolved CO2 do to liquid water. T is in K, P in Pa, and the molality m in mol per kg of water."""

from math import exp, log, sqrt

SALT_KG_PER_MOL = 0.058443


def volume_terms(T: float, P: float, m: float) -> list[float]:
    """The salt's apparent molar volume is linear in these."""
    t, s, p, cold = T / 100.0 - 3.5, sqrt(m), P / 1e8, 100.0 / (T - 200.0)
    return [1.0, t, t * t, cold, s, s * t, s * t * t, s * cold, m, p, p * t, p * t * t, p * s]


def heat_capacity_terms(T: float, m: float) -> list[float]:
    """Those of its apparent molar heat capacity without pressure. The poles are where water itself is singular."""
    s, cold, hot = sqrt(m), 100.0 / (T - 227.0), 100.0 / (647.0 - T)
    return [of_m * of_T for of_m in (1.0, s, m) for of_T in (1.0, cold, hot)]


def ln_salt_viscosity(T: float, P: float, m: float) -> float:
    """ln of the brine's viscosity over water's.

    It is Mao and Duan's (2009), with the excess pressure coefficient of Kestin, Khalifa and Correia (1981), which is
    held beyond their 20-150 C.

    >>> round(exp(ln_salt_viscosity(323.15, 1e7, 3.0)), 2)
    1.39
    """
    A = -0.21319213 + T * (1.3651589e-3 - 1.2191756e-6 * T)
    B = 0.069161945 + T * (-2.7292263e-4 + 2.0852448e-7 * T)
    C = -2.5988855e-3 + 7.7989227e-6 * T
    t = min(T - 273.15, 150.0)
    of_water = -1.297 + t * (5.74e-2 + t * (-6.97e-4 + t * (4.47e-6 - 1.05e-8 * t)))  # per GPa
    share = m / (6.044 + t * (2.8e-3 + 3.6e-5 * t))  # of saturation
    excess = (0.545 + 2.8e-3 * t - of_water) * share * (2.5 + share * (0.5 * share - 2.0))
    return m * (A + m * (B + m * C)) + log(1.0 + excess * P / (1e9 + of_water * P))


def ln_co2_viscosity(T: float, x: float) -> float:
    """What a mole fraction x of CO2 adds to that logarithm (Calabrese et al., 2019).

    >>> round(ln_co2_viscosity(298.15, 0.02), 3)
    0.087
    """
    return 65.56 * x * exp(-2.468 * (T / 142.0 - 1.0))
