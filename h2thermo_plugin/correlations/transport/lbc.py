"""Viscosity by Lohrenz, Bray and Clark (1964): the paper's Eq. 5-8, valid up to rho / rho_c = 3."""

from math import exp, log, sqrt

from ..arrays import Matrix, Vector

# A component's row: K, Pa, g/mol, m3/mol, then the factors of Eq. 7's two branches, from `lbc_row`.
TC, PC, MW, VC, COLD_FACTOR, WARM_FACTOR = range(6)
PHI = 0  # a pair's row: Sutherland's phi_ij
MIXED_VC, MIXED_INVERSE_XI = range(2)
MAX_REDUCED_DENSITY = 3.0
WARM_FROM, WARM_OFFSET = 1.5, 1.67 / 4.58  # as T / Tc


def reducing_parameter(Tc: float, Pc: float, MW: float) -> float:
    """xi = Tc^(1/6) M^(-1/2) pc^(-2/3) (Eq. 6) in 1/cP, from K, Pa and g/mol.

    >>> round(reducing_parameter(190.564, 4599200.0, 16.04246), 5)
    0.04666
    """
    bar = Pc * 1e-5  # bar, not atm: hydrogen's constants were fitted that way
    return exp(log(Tc / (MW * MW * MW * bar * bar * bar * bar)) / 6.0)


def dilute_viscosity(T: float, Tc: float, xi: float) -> float:
    """Eq. 7 (Stiel and Thodos, 1961) in Pa s."""
    cold, warm = _dilute_factors(Tc, xi)
    return cold * _cold_trend(T) if WARM_FROM * Tc >= T else warm * _warm_trend(T, Tc)


def _dilute_factors(Tc: float, xi: float) -> tuple[float, float]:
    return 34e-8 * Tc**-0.94 / xi, 17.78e-8 * (4.58 / Tc) ** 0.625 / xi


def _cold_trend(T: float) -> float:
    return exp(0.94 * log(T))


def _warm_trend(T: float, Tc: float) -> float:
    root = sqrt(T - WARM_OFFSET * Tc)
    return root * sqrt(sqrt(root))  # the power 5/8


def residual_viscosity(reduced_density: float, xi: float) -> float:
    """mu - mu* (Eq. 5) in Pa s.

    >>> round(1e6 * residual_viscosity(1.0, 0.04665), 2)
    9.53
    """
    return _reduced_residual(reduced_density) / xi


def _reduced_residual(r: float) -> float:
    root = 0.1023 + r * (0.023364 + r * (0.058533 + r * (-0.040758 + r * 0.0093324)))
    return 1e-3 * ((root * root) * (root * root) - 1e-4)


def lbc_row(Tc: float, Pc: float, MW: float, Vc: float) -> Vector:
    return [Tc, Pc, MW, Vc, *_dilute_factors(Tc, reducing_parameter(Tc, Pc, MW))]


def herning_zipperer_pairs(pure: Matrix) -> list[Matrix]:
    """The phi_ij with which Sutherland's rule is Herning and Zipperer's (Eq. 8)."""
    return [[[sqrt(second[MW] / first[MW])] for second in pure] for first in pure]


def lbc_mix(pure: Matrix, pairs: list[Matrix], zs: Vector, mixed: Vector, weights: Vector) -> None:
    """Eq. 8: write the critical volume and 1 / xi to `mixed`, and the weights of the dilute gases."""
    Tc = Pc = mass = Vc = 0.0
    for i in range(len(zs)):
        row, hindrance = pure[i], 0.0
        Tc += zs[i] * row[TC]
        Pc += zs[i] * row[PC]
        mass += zs[i] * row[MW]
        Vc += zs[i] * row[VC]
        for j in range(len(zs)):
            hindrance += zs[j] * pairs[i][j][PHI]
        weights[i] = zs[i] / hindrance
    mixed[MIXED_VC], mixed[MIXED_INVERSE_XI] = Vc, 1.0 / reducing_parameter(Tc, Pc, mass)


def lbc_viscosity(pure: Matrix, mixed: Vector, weights: Vector, T: float, V: float) -> float:
    """The viscosity in Pa s at T (K) and V (m3/mol), after `lbc_mix`. Each dilute value is at its own Tc."""
    total = cold = 0.0
    for i in range(len(weights)):
        row = pure[i]
        if WARM_FROM * row[TC] >= T:
            cold += weights[i] * row[COLD_FACTOR]
        else:
            total += weights[i] * row[WARM_FACTOR] * _warm_trend(T, row[TC])
    if cold > 0.0:
        total += cold * _cold_trend(T)
    return total + _reduced_residual(mixed[MIXED_VC] * (1.0 / V)) * mixed[MIXED_INVERSE_XI]
