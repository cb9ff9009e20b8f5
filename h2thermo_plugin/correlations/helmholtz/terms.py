"""The terms of residual Helmholtz energies a(tau, delta) = A_res / (n R T), and their weighted sums.

A function is one fluid's equation or one departure function. Derivatives are by s = ln(delta) and u = ln(tau), so
Z = 1 + a_s. `collapse` does all that depends on tau alone, which leaves `isotherm` one product for each shape in delta.
"""

from math import exp, log
from typing import NamedTuple

from ..arrays import Matrix, Vector, exponentiate, vector

# Every row of `powers`, `bells` and `cusps` starts with its function's index and its coefficient.
FUNCTION, N = range(2)
# `powers`: n tau^t times a shape. EXPONENT is the place of t in `exponents`.
T_POWER, EXPONENT, SHAPE = range(2, 5)
# `shapes`, in order of l: delta^d exp(-delta^l), or delta^d alone where l is 0.
SHAPE_D, SHAPE_L = range(2)
# `bells`: n tau^t delta^d exp(-eta (delta - epsilon)^2 - tilt (delta - epsilon) - beta (tau - gamma)^2).
# Where GAO is not 0, the last part is + 1 / (beta (tau - gamma)^2 + GAO).
D_POWER, ETA, EPSILON, TILT, BETA, GAMMA, GAO = range(3, 10)
# `cusps`: the non-analytic terms of CO2 and water, in the letters of Span and Wagner (1996).
CUSP_A, CUSP_B, CUSP_C, CUSP_D, CUSP_LOWER_A, CUSP_LOWER_B, CUSP_BETA = range(2, 9)

# Rows of the workspace. S_BY_N and U_BY_N are n ds/dn_i and n du/dn_i at constant T and volume.
STATE, FRACTIONS, S_BY_N, U_BY_N, WEIGHTS, TAU_POWERS, DECAYS, OWN, OWN_S, OWN_U = range(10)
# These have a place for each shape, then each bell, then each cusp.
VALUE, VALUE_S, VALUE_SS, FACTOR, FACTOR_U, FACTOR_UU, OFFSET, OFFSET_U, WORK_ROWS = range(10, 19)
# Places in the row STATE. The derivatives, and the rows OWN, are those at the density OWN_DELTA.
COLLAPSED_T, REDUCING_T, REDUCING_V, TAU, CUSP_SU, OWN_DELTA, A_S, A_SS, A_U, A_SU, A_UU = range(11)
# What `add_shapes` last found, and at which density.
LAST_DELTA, LAST_A, LAST_A_S, LAST_A_SS, LAST_A_SSS, STATE_SIZE = range(11, 17)

HIGHEST_POWER, HIGHEST_ORDER = 15, 6  # of d and l
NEGLIGIBLE = -45.0  # an exponent below which a term is lost in rounding, even in second derivatives
NEAR = 3e-6  # a relative step in density that a series covers: first derivatives to rounding, and second to 1e-10
HIGHEST_TAU = 400.0  # keeps water's tau^50 finite


class Terms(NamedTuple):
    """The terms of all the functions of a mixture. Those that share a power of tau or a shape in delta point to it."""

    exponents: Vector
    shapes: Matrix
    powers: Matrix
    bells: Matrix
    cusps: Matrix


def collapse(terms: Terms, work: Matrix, tau: float) -> None:
    """Write the factor of each shape, and its derivatives by u, for the functions' WEIGHTS."""
    weights, tau_powers = work[WEIGHTS], work[TAU_POWERS]
    factor, factor_u, factor_uu = work[FACTOR], work[FACTOR_U], work[FACTOR_UU]
    tau = work[STATE][TAU] = min(tau, HIGHEST_TAU)
    u, first, work[STATE][LAST_DELTA] = log(tau), len(terms.shapes), -1.0
    for k in range(len(terms.exponents)):
        tau_powers[k] = terms.exponents[k] * u
    exponentiate(tau_powers, len(terms.exponents))
    for k in range(first):
        factor[k] = factor_u[k] = factor_uu[k] = 0.0
    for k in range(len(terms.powers)):
        row = terms.powers[k]
        shape, t = int(row[SHAPE]), row[T_POWER]
        term = weights[int(row[FUNCTION])] * row[N] * tau_powers[int(row[EXPONENT])]
        factor[shape] += term
        factor_u[shape] += term * t
        factor_uu[shape] += term * t * t
    for k in range(len(terms.bells)):
        row = terms.bells[k]
        away, stretch = tau - row[GAMMA], 2.0 * row[BETA] * tau
        offset, slope, curvature = -row[BETA] * away * away, -stretch * away, -stretch * (away + tau)
        if row[GAO] != 0.0:
            offset = 1.0 / (row[GAO] - offset)
            slope, curvature = slope * offset * offset, (curvature + 2.0 * slope * slope * offset) * offset * offset
        slope += row[T_POWER]
        term = weights[int(row[FUNCTION])] * row[N]
        work[OFFSET][first + k], work[OFFSET_U][first + k] = offset + row[T_POWER] * u, slope
        factor[first + k], factor_u[first + k] = term, term * slope
        factor_uu[first + k] = term * (slope * slope + curvature)


def isotherm(terms: Terms, work: Matrix, delta: float) -> tuple[float, float, float, float]:
    """a, a_s, a_ss and a_sss, the last without the cusps. It leaves each shape's VALUE for `thermal` and `fill_own`."""
    state = work[STATE]
    step = delta / state[LAST_DELTA] - 1.0
    if abs(step) < NEAR:  # as after the last step to a root
        step -= 0.5 * step * step
        value, value_s, value_ss = work[VALUE], work[VALUE_S], work[VALUE_SS]
        for k in range(len(terms.shapes) + len(terms.bells)):
            value[k] += step * (value_s[k] + 0.5 * step * value_ss[k])
            value_s[k] += step * value_ss[k]
        state[LAST_DELTA] = -1.0  # so that such steps do not add up
    else:
        step = 0.0
        add_shapes(terms, work, delta)
    a_s, a_ss, a_sss = state[LAST_A_S], state[LAST_A_SS], state[LAST_A_SSS]
    a = state[LAST_A] + step * (a_s + 0.5 * step * a_ss)
    a_s, a_ss, state[CUSP_SU] = a_s + step * (a_ss + 0.5 * step * a_sss), a_ss + step * a_sss, 0.0
    for k in range(len(terms.cusps)):
        term, slope, bend = cusp(terms.cusps[k], work, len(terms.shapes) + len(terms.bells) + k, delta)
        a += term
        a_s += term * slope
        a_ss += term * bend
    return a, a_s, a_ss, a_sss


def add_shapes(terms: Terms, work: Matrix, delta: float) -> None:
    """Write the values of the shapes and the bells, and their sums."""
    value, value_s, value_ss, factor, offset = work[VALUE], work[VALUE_S], work[VALUE_SS], work[FACTOR], work[OFFSET]
    powers = vector(HIGHEST_POWER + 1)
    powers[0], powers[1], square = 1.0, delta, delta * delta
    for d in range(2, HIGHEST_POWER + 1):
        powers[d] = powers[d - 2] * square
    decays, first = work[DECAYS], len(terms.shapes)
    for k in range(HIGHEST_ORDER):
        decays[k] = -powers[k + 1]
    for k in range(len(terms.bells)):
        row = terms.bells[k]
        away = delta - row[EPSILON]
        decays[HIGHEST_ORDER + k] = offset[first + k] - (row[ETA] * away + row[TILT]) * away
    exponentiate(decays, HIGHEST_ORDER + len(terms.bells))

    a = a_s = a_ss = a_sss = order = fall = fall_s = fall_ss = 0.0
    decay = 1.0
    for k in range(first):
        row = terms.shapes[k]
        if row[SHAPE_L] != order:
            order = row[SHAPE_L]
            decay, fall = decays[int(order) - 1], order * powers[int(order)]
            fall_s, fall_ss = order * fall, order * order * fall
        shape, slope = decay * powers[int(row[SHAPE_D])], row[SHAPE_D] - fall
        term, bend = factor[k] * shape, slope * slope - fall_s
        value[k], value_s[k], value_ss[k] = shape, shape * slope, shape * bend
        a += term
        a_s += term * slope
        a_ss += term * bend
        a_sss += term * (slope * (bend - 2.0 * fall_s) - fall_ss)
    for k in range(len(terms.bells)):
        row, place = terms.bells[k], first + k
        shape, width = decays[HIGHEST_ORDER + k] * powers[int(row[D_POWER])], 2.0 * row[ETA] * square
        drop = width + (row[TILT] - 2.0 * row[ETA] * row[EPSILON]) * delta
        slope = row[D_POWER] - drop
        term, bend = factor[place] * shape, slope * slope - drop - width
        value[place], value_s[place], value_ss[place] = shape, shape * slope, shape * bend
        a += term
        a_s += term * slope
        a_ss += term * bend
        a_sss += term * (slope * (bend - 2.0 * (drop + width)) - drop - 3.0 * width)
    state = work[STATE]
    state[LAST_DELTA], state[LAST_A], state[LAST_A_S], state[LAST_A_SS], state[LAST_A_SSS] = delta, a, a_s, a_ss, a_sss


def cusp(row: Vector, work: Matrix, place: int, delta: float) -> tuple[float, float, float]:
    """n Delta^b delta psi, weighted, and its first two derivatives by s relative to it. Tau and delta do not part."""
    tau, away = work[STATE][TAU], delta - 1.0
    exponent = -row[CUSP_C] * away * away - row[CUSP_D] * (tau - 1.0) * (tau - 1.0)
    if exponent < NEGLIGIBLE:
        work[VALUE][place] = work[VALUE_S][place] = 0.0
        return 0.0, 0.0, 0.0
    if abs(away) < 1e-12:  # the derivatives are singular at the critical point itself
        away = 1e-12
    p, q, b = 1.0 / row[CUSP_BETA], 2.0 * row[CUSP_LOWER_A], row[CUSP_LOWER_B]
    ln_away, ratio = log(abs(away)), delta / away
    bow, wall = row[CUSP_A] * exp(p * ln_away), row[CUSP_B] * exp(q * ln_away)
    theta, theta_s = 1.0 - tau + bow, p * bow * ratio
    distance = theta * theta + wall

    # Derivatives of ln(Delta), then of the logarithm of the whole term.
    by_s, by_u = (2.0 * theta * theta_s + q * wall * ratio) / distance, -2.0 * theta * tau / distance
    by_ss = 2.0 * theta_s * (theta_s + theta * (p - 1.0) * ratio) + q * (q - 1.0) * wall * ratio * ratio
    by_ss = by_ss / distance + by_s * (1.0 - by_s)
    by_uu = 2.0 * tau * tau / distance + by_u * (1.0 - by_u)
    by_su = -2.0 * theta_s * tau / distance - by_s * by_u
    slope = b * by_s + 1.0 - 2.0 * row[CUSP_C] * away * delta
    slope_u = b * by_u - 2.0 * row[CUSP_D] * (tau - 1.0) * tau

    shape, factor = delta * exp(exponent + b * log(distance)), work[WEIGHTS][int(row[FUNCTION])] * row[N]
    work[VALUE][place], work[VALUE_S][place], work[OFFSET_U][place] = shape, shape * slope, slope_u
    work[FACTOR_U][place] = factor * slope_u
    work[FACTOR_UU][place] = factor * (slope_u * slope_u + b * by_uu - 2.0 * row[CUSP_D] * (2.0 * tau - 1.0) * tau)
    work[STATE][CUSP_SU] += factor * shape * b * by_su
    return factor * shape, slope, slope * slope + b * by_ss - 2.0 * row[CUSP_C] * (away + delta) * delta


def thermal(terms: Terms, work: Matrix) -> tuple[float, float, float]:
    """a_u, a_su and a_uu at the density of the last `isotherm`."""
    value, value_s, factor_u, factor_uu = work[VALUE], work[VALUE_S], work[FACTOR_U], work[FACTOR_UU]
    a_u, a_su, a_uu = 0.0, work[STATE][CUSP_SU], 0.0
    for k in range(len(terms.shapes) + len(terms.bells) + len(terms.cusps)):
        a_u += factor_u[k] * value[k]
        a_su += factor_u[k] * value_s[k]
        a_uu += factor_uu[k] * value[k]
    return a_u, a_su, a_uu


def fill_own(terms: Terms, work: Matrix, functions: int) -> None:
    """Write each function's own a, a_s and a_u, unweighted, at the density of the last `isotherm`."""
    own, own_s, own_u = work[OWN], work[OWN_S], work[OWN_U]
    value, value_s, tau_powers = work[VALUE], work[VALUE_S], work[TAU_POWERS]
    for f in range(functions):
        own[f] = own_s[f] = own_u[f] = 0.0
    powers, bells = len(terms.powers), len(terms.bells)
    for k in range(powers + bells + len(terms.cusps)):
        if k < powers:
            row = terms.powers[k]
            place, n, slope_u = int(row[SHAPE]), row[N] * tau_powers[int(row[EXPONENT])], row[T_POWER]
        else:
            row = terms.bells[k - powers] if k < powers + bells else terms.cusps[k - powers - bells]
            place = len(terms.shapes) + k - powers
            n, slope_u = row[N], work[OFFSET_U][place]
        f, term = int(row[FUNCTION]), n * value[place]
        own[f] += term
        own_s[f] += n * value_s[place]
        own_u[f] += term * slope_u
