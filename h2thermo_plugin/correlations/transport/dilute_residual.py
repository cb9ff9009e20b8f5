"""The refined model's form for both viscosity and conductivity: a dilute gas plus a residual in density.

    value = sum_i z_i f_i(T) / sum_j z_j phi_ij  +  sum_i s_i sum_n (c_in + d_in Tc_i / T) delta^e_n

f_i = (T / 300 K)^0.75 exp(polynomial in ln T) is the pure dilute gas, mixed by the rule of Sutherland and
Wassiljewa. delta = sum_ij z_i z_j Vc_ij / V, and the shares s_i go as z_i times the molecule's size.
The result is in the unit of f_i and of the coefficients.
"""

from math import log, sqrt

from ..arrays import LANES, Matrix, Vector, dot, exponentiate, vector
from ..curves import held_polynomial

EXPONENTS = (1, 2, 3, 6, 12)
TERMS = len(EXPONENTS)
DILUTE_EXPONENT = 0.75
LN_300 = log(300.0)
SMALL_MOLECULE = 1e-4  # m3/mol: just above the critical volumes of CH4, N2, CO and CO2
# Where the parts of a component's row start: Tc, the c_n, the d_n, the dilute gas's `held_polynomial`.
TC, C_START, D_START, DILUTE_START = 0, 1, 1 + TERMS, 1 + 2 * TERMS
PHI, PAIR_VC, SIZE = range(3)  # a pair's row; the size is read from a component's pair with itself
MIXED_VC = 0  # `mixed` has the mean c_n and d_n Tc where a component's row has its own


def wilke_phi(viscosity_ratio: float, mass_ratio: float) -> float:
    """Wilke's (1950) phi_ij from mu_i / mu_j and M_i / M_j; Mason and Saxena (1958) use it for conductivity.

    >>> wilke_phi(1.0, 1.0)
    1.0
    """
    return (1.0 + sqrt(viscosity_ratio / sqrt(mass_ratio))) ** 2 / sqrt(8.0 * (1.0 + mass_ratio))


def size_of(Vc: float) -> float:
    """A molecule's weight in the residual: by moles alone, a little hydrogen would outweigh the oil that holds it."""
    return max(1.0, Vc / SMALL_MOLECULE)


def mean_size(pairs: list[Matrix], zs: Vector) -> float:
    size = 0.0
    for i in range(len(zs)):
        size += zs[i] * pairs[i][i][SIZE]
    return size


def mix_pairs(pairs: list[Matrix], zs: Vector, weights: Vector) -> float:
    """Write the weights of the dilute gases, and return the critical volume."""
    Vc = 0.0
    for i in range(len(zs)):
        hindrance = 0.0
        for j in range(len(zs)):
            hindrance += zs[j] * pairs[i][j][PHI]
            Vc += zs[i] * zs[j] * pairs[i][j][PAIR_VC]
        weights[i] = zs[i] / hindrance
    return Vc


def dilute_gas(pure: Matrix, start: int, weights: Vector, ln_T: float) -> float:
    """The weighted sum of the f_i, whose polynomials fill the rows from `start` on."""
    trend, gases = DILUTE_EXPONENT * (ln_T - LN_300), vector(len(weights) + LANES)
    for i in range(len(weights)):
        gases[i] = trend + held_polynomial(pure[i], start, len(pure[i]), ln_T)
    exponentiate(gases, len(weights))
    return dot(weights, gases)


def dilute_residual_mix(pure: Matrix, pairs: list[Matrix], zs: Vector, mixed: Vector, weights: Vector) -> None:
    """Write the critical volume and the mean residual coefficients to `mixed`, and the dilute weights."""
    mixed[MIXED_VC] = mix_pairs(pairs, zs, weights)
    size = mean_size(pairs, zs)
    for k in range(C_START, DILUTE_START):
        mixed[k] = 0.0
    for i in range(len(zs)):
        row, share = pure[i], zs[i] * pairs[i][i][SIZE] / size
        for k in range(TERMS):
            mixed[C_START + k] += share * row[C_START + k]
            mixed[D_START + k] += share * row[D_START + k] * row[TC]


def dilute_residual_value(pure: Matrix, mixed: Vector, weights: Vector, T: float, V: float) -> float:
    """The property at T (K) and V (m3/mol), after `dilute_residual_mix`."""
    total = dilute_gas(pure, DILUTE_START, weights, log(T))
    delta, inverse_T = mixed[MIXED_VC] * (1.0 / V), 1.0 / T
    cube = delta * delta * delta
    powers = (delta, delta * delta, cube, cube * cube, cube * cube * cube * cube)  # EXPONENTS
    for k in range(TERMS):
        total += (mixed[C_START + k] + mixed[D_START + k] * inverse_T) * powers[k]
    return total
