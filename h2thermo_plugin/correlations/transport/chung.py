"""Thermal conductivity by Chung, Ajlan, Lee and Starling (1988): the paper's Eq. 9-11, misprints corrected."""

from math import exp, expm1, log, sqrt

from ..arrays import Matrix, Vector
from ..constants import R

# The columns of a component's row: K, m3/mol, g/mol, -, debye, -, and the Cp0 inside Psi (0 for the real one).
TC, VC, MW, OMEGA, DIPOLE, KAPPA, FIXED_CP = range(7)
# A pair's row: the terms that Eq. 10 sums with weights z_i z_j, then the dilute gas's correction.
PAIR_VOLUME, PAIR_ENERGY, PAIR_MASS, PAIR_OMEGA, PAIR_DIPOLE, PAIR_KAPPA, CORRECTION = range(7)
CORRECTION_TERMS = 5  # in composition, for each of: cold, hot, and the bend between them
PAIR_SIZE = CORRECTION + 3 * CORRECTION_TERMS
# The correction is quadratic in sqrt(T / K) between these values, and held beyond them.
ROOT_COLD, ROOT_HOT = 15.0, 30.0
# `mixed`: m3/mol, 1 / Tc, beta, the factors of the dilute and the dense term, the correction's curve, and Table 1's B.
MIXED_VC, INVERSE_TC, BETA, DILUTE_FACTOR, DENSE_FACTOR, ADDED, ADDED_SLOPE, ADDED_BEND = range(8)
B1, B2, B3, B4, B5, B6, B7 = range(8, 15)

# Table 1: B_i = a + b omega + c mu_r^4 + d kappa
TABLE_1 = (
    (2.4166, 0.74824, -0.91858, 121.72),
    (-0.50924, -1.5094, -49.991, 69.983),
    (6.6107, 5.6207, 64.76, 27.039),
    (14.543, -8.9139, -5.6379, 74.344),
    (0.79274, 0.82019, -0.69369, 6.3173),
    (-5.8634, 12.801, 9.5893, 65.529),
    (91.089, 128.11, -54.217, 523.81),
)


def dipole_from_reduced(reduced: float, Vc: float, Tc: float) -> float:
    """The dipole moment in debye that has this reduced value, with Vc in m3/mol."""
    return abs(reduced) * sqrt(Vc * 1e6 * Tc) / 131.3


def pair_terms(first: Vector, second: Vector, xi: float, zeta: float) -> Vector:
    """Eq. 11 for two components' rows, as a pair's row with no correction."""
    sigma = xi * 0.809 * (first[VC] * second[VC] * 1e12) ** (1.0 / 6.0)
    epsilon = zeta * sqrt(first[TC] * second[TC]) / 1.2593
    mass = 2.0 * first[MW] * second[MW] / (first[MW] + second[MW])
    # Hydrogen's kappa is negative: it keeps its sign with itself, and has no root with a positive one.
    product = first[KAPPA] * second[KAPPA]
    kappa = 0.0 if product <= 0.0 else sqrt(product) * (1.0 if first[KAPPA] > 0.0 else -1.0)
    volume = sigma**3
    omega = 0.5 * (first[OMEGA] + second[OMEGA])
    dipoles = (first[DIPOLE] * second[DIPOLE]) ** 2
    terms = [volume, epsilon * volume, epsilon * sigma**2 * sqrt(mass), omega * volume, dipoles / volume, kappa]
    return terms + [0.0] * (PAIR_SIZE - CORRECTION)


def chung_mix(pairs: list[Matrix], zs: Vector, mixed: Vector) -> None:
    """Eq. 10: write every part of Eq. 9 that depends on composition alone to `mixed`.

    The dilute gas is multiplied by exp(sum z_i z_j p_ij(z_i - z_j)), where p_ij is a polynomial. The paper has none.
    """
    volume = energy = mass = omega = dipole = kappa = cold = hot = bend = 0.0
    for i in range(len(zs)):
        for j in range(i + 1):
            weight, terms = zs[i] * zs[j] * (1.0 if i == j else 2.0), pairs[i][j]
            volume += weight * terms[PAIR_VOLUME]
            energy += weight * terms[PAIR_ENERGY]
            mass += weight * terms[PAIR_MASS]
            omega += weight * terms[PAIR_OMEGA]
            dipole += weight * terms[PAIR_DIPOLE]
            kappa += weight * terms[PAIR_KAPPA]
            for k in range(CORRECTION_TERMS if terms[CORRECTION] != 0.0 else 0):
                cold += weight * terms[CORRECTION + k]
                hot += weight * terms[CORRECTION + CORRECTION_TERMS + k]
                bend += weight * terms[CORRECTION + 2 * CORRECTION_TERMS + k]
                weight *= zs[i] - zs[j]
    epsilon, omega = energy / volume, omega / volume
    Tc, Vc = 1.2593 * epsilon, volume / 0.809**3  # Vc in cm3/mol
    scale = 0.809**2 * epsilon / mass  # 1 / (Vc^(2/3) sqrt(M)); the printed M_mix is the square root of M
    polarity = 131.3**4 * volume * dipole / (Vc * Tc) ** 2  # mu_r^4
    Fc = 1.0 - 0.2756 * omega + 0.059036 * polarity + kappa
    mixed[MIXED_VC], mixed[INVERSE_TC] = Vc * 1e-6, 1.0 / Tc
    mixed[BETA] = 0.7862 + omega * (-0.7109 + 1.3168 * omega)
    mixed[DILUTE_FACTOR] = 31.2e3 * 40.785e-7 * Fc * scale  # mu0 is in micropoise, M' in kg/mol
    mixed[ADDED] = mixed[ADDED_SLOPE] = mixed[ADDED_BEND] = 0.0
    if cold != 0.0:
        mixed[ADDED], mixed[ADDED_SLOPE], mixed[ADDED_BEND] = exp(cold) - 1.0, exp(hot) - exp(cold), bend
    mixed[DENSE_FACTOR] = 3.586e-3 * sqrt(1e3) * scale  # q / sqrt(Tc)
    for k in range(len(TABLE_1)):
        a, b, c, d = TABLE_1[k]
        mixed[B1 + k] = a + b * omega + c * polarity + d * kappa


def chung_conductivity(mixed: Vector, T: float, V: float, Cp: float) -> float:
    """Eq. 9 in W/(m K) at T (K) and V (m3/mol), after `chung_mix`; Cp is the mixture's Cp0 inside Psi."""
    Tr, beta = T * mixed[INVERSE_TC], mixed[BETA]
    T_star = 1.2593 * Tr
    collision = (
        1.16145 * exp(-0.14874 * log(T_star)) + 0.52487 * exp(-0.7732 * T_star) + 2.16178 * exp(-2.43787 * T_star)
    )
    # Psi and G2 are kept as fractions, so that one division serves for all of them.
    alpha, theta = Cp * (1.0 / R) - 2.5, 2.0 + 10.5 * Tr * Tr
    psi_below = 0.6366 + beta * theta + 1.061 * alpha * beta
    psi_above = psi_below + alpha * (0.215 + 0.28288 * alpha - 1.061 * beta + 0.26665 * theta)
    y = mixed[MIXED_VC] * (1.0 / 6.0) * (1.0 / V)
    free = (1.0 - y) * (1.0 - y) * (1.0 - y)
    decay = exp(-mixed[B4] * y) - 1.0 if y > 1e-3 else expm1(-mixed[B4] * y)  # expm1 is slow, and needed only here
    G2_above = y * (1.0 - 0.5 * y) * (mixed[B2] * exp(mixed[B5] * y) + mixed[B3]) - mixed[B1] * decay * free
    G2_below = y * free * (mixed[B1] * mixed[B4] + mixed[B2] + mixed[B3])
    root_T = sqrt(T)
    heat = min(1.0, max(0.0, (root_T - ROOT_COLD) * (1.0 / (ROOT_HOT - ROOT_COLD))))
    added = mixed[ADDED] + heat * (mixed[ADDED_SLOPE] + (1.0 - heat) * mixed[ADDED_BEND])
    kinetic = mixed[DILUTE_FACTOR] * psi_above * (G2_below + G2_above * (mixed[B6] * y + added))
    kinetic_below = psi_below * collision * G2_above
    dense = mixed[DENSE_FACTOR] * mixed[B7] * y * y * G2_above
    return root_T * (kinetic * G2_below + dense * kinetic_below) / (kinetic_below * G2_below)
