"""Pure water: ice, and the liquid at its vapour pressure."""

from math import log, sqrt

from .constants import R

TRIPLE_T, TRIPLE_P = 273.16, 611.657  # K, Pa
ICE_VOLUME = 0.018015268 / 917.0  # m3/mol


def ln_ice_fugacity(T: float, P: float) -> float:
    """In Pa, from 50 K to the triple point: IAPWS's sublimation pressure (R14-08), and a Poynting factor.

    >>> round(ln_ice_fugacity(230.0, 0.0) - log(8.94735), 5)
    0.0
    """
    t = T / TRIPLE_T
    exponent = (-21.2144006 * t**0.00333333333 + 27.3203819 * t**1.20666667 - 6.10598130 * t**1.70333333) / t
    return log(TRIPLE_P) + exponent + ICE_VOLUME * P / (R * T)


def ln_vapour_pressure(T: float) -> float:
    """Of the liquid in Pa, by Wagner and Pruss (1993).

    >>> round(ln_vapour_pressure(373.1243) - log(101325.0), 5) + 0.0
    0.0
    """
    t = 1.0 - T / 647.096
    root, cube = sqrt(t), t * t * t
    higher = -11.7866497 + 22.6807411 * root - 15.9618719 * t + 1.80122502 * cube * t * root
    return log(22.064e6) + 647.096 / T * (t * (-7.85951783 + 1.84408259 * root) + cube * higher)


def freezing_point(P: float, ln_activity: float) -> float:
    """Of water whose solutes lower its activity: within 1 K to 100 MPa, and down to 250 K.

    >>> round(freezing_point(50e6, 0.0), 1)
    269.1
    """
    return TRIPLE_T - P * (7.4e-8 + 1.6e-16 * P) + 103.2 * ln_activity
