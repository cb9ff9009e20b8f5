"""Two phases at fixed T and P, by lowering the Gibbs energy at every step, so never to the trivial solution."""

from math import exp, inf, log, log1p, sqrt

from ...correlations.arrays import Vector, copy_into, dot, matrix, vector
from ...correlations.constants import LOWEST_GIBBS
from ..interface import Conditions, fill_ln_phi_jacobian
from ..newton import fill_newton_step
from ..phases import SAME_PHASE, separation
from ..stability import MAX_EXPONENT

TOLERANCE = 1e-11  # on ln(fugacity)
ROUNDING = 1e-13  # of G / RT
SUBSTITUTIONS = 3
STARTED, SUBSTITUTED, NEWTON = 0, 1, 2


def rachford_rice(zs: Vector, ln_ks: Vector) -> float:
    """The fraction of the phase y = K x, held within 0 and 1."""
    n = len(zs)
    excess, at_zero, at_one = vector(n), 0.0, 0.0
    for i in range(n):
        k = exp(max(-MAX_EXPONENT, min(MAX_EXPONENT, ln_ks[i])))
        excess[i] = k - 1.0
        at_zero += zs[i] * excess[i]
        at_one += zs[i] * excess[i] / k
    if at_zero <= 0.0 or at_one >= 0.0:
        return 0.0 if at_zero <= 0.0 else 1.0
    low, high, beta = 0.0, 1.0, 0.5
    for _ in range(150):  # halving may have to reach a condensing trace
        value = slope = 0.0
        for i in range(n):
            term = excess[i] / (1.0 + beta * excess[i])
            value += zs[i] * term
            slope += zs[i] * term * term
        step = value / slope
        if abs(step) < 1e-9 * min(beta, 1.0 - beta):
            return beta + step
        if value > 0.0:
            low = beta
        else:
            high = beta
        beta = beta + step if low < beta + step < high else 0.5 * (low + high)
    return beta


def divide_feed(
    conditions: Conditions, zs: Vector, logits: Vector, xs: Vector, ys: Vector, gradient: Vector
) -> tuple[float, float, float, float, float]:
    """Send each component to y and x in the ratio exp(logit), and write ln(f_y / f_x) to `gradient`.

    Returns G / RT (less the feed's ideal part), the amounts of x and y, and their packings.
    """
    n = len(zs)
    amount_x = amount_y = gibbs = 0.0
    for i in range(n):
        size = min(abs(logits[i]), MAX_EXPONENT)
        ratio = exp(-size)
        major = zs[i] / (1.0 + ratio)
        minor = major * ratio
        xs[i], ys[i] = (minor, major) if logits[i] > 0.0 else (major, minor)
        amount_x += xs[i]
        amount_y += ys[i]
        gibbs -= zs[i] * log1p(ratio) + minor * size
    for i in range(n):
        xs[i] /= amount_x
        ys[i] /= amount_y
    ln_x, ln_y, ln_phi_x = log(amount_x), log(amount_y), vector(n)
    eta_x = conditions.fill_ln_phis(xs, LOWEST_GIBBS, ln_phi_x)
    eta_y = conditions.fill_ln_phis(ys, LOWEST_GIBBS, gradient)
    gibbs += amount_x * (dot(xs, ln_phi_x) - ln_x) + amount_y * (dot(ys, gradient) - ln_y)
    for i in range(n):
        gradient[i] += logits[i] - ln_y + ln_x - ln_phi_x[i]
    return gibbs, amount_x, amount_y, eta_x, eta_y


def fill_split_step(
    conditions: Conditions,
    xs: Vector,
    ys: Vector,
    phases: tuple[float, float, float, float],
    gradient: Vector,
    step: Vector,
) -> None:
    """Newton's step in the logits; `phases` is the amounts and packings that `divide_feed` returns."""
    amount_x, amount_y, eta_x, eta_y = phases
    n = len(xs)
    coupling, other, scales = matrix(n), matrix(n), vector(n)
    fill_ln_phi_jacobian(conditions, xs, eta_x, coupling)
    fill_ln_phi_jacobian(conditions, ys, eta_y, other)
    for i in range(n):
        for j in range(n):
            coupling[i][j] = (coupling[i][j] - 1.0) / amount_x + (other[i][j] - 1.0) / amount_y
        in_x, in_y = amount_x * xs[i], amount_y * ys[i]
        scales[i] = sqrt(in_x * in_y / (in_x + in_y + 1e-300))
    fill_newton_step(coupling, scales, gradient, step)


def move_amounts(start: Vector, step: Vector, logits: Vector) -> None:
    """Take Newton's step along a straight line in the amounts, in which G is nearly quadratic."""
    for i in range(len(start)):
        share_y = 1.0 / (1.0 + exp(min(-start[i], MAX_EXPONENT)))
        gain_y, gain_x = step[i] * (1.0 - share_y), -step[i] * share_y
        logits[i] = start[i] + log1p(max(gain_y, -0.9)) - log1p(max(gain_x, -0.9))


def split(
    conditions: Conditions, zs: Vector, ln_ks: Vector, xs: Vector, ys: Vector
) -> tuple[float, float, float, float]:
    """Split the feed, starting from the ratios y / x = exp(ln_ks), and write both compositions.

    Returns G / RT (infinite if no split was reached), the fraction of y, and the packings of x and y.
    """
    n = len(zs)
    logits, accepted, gradient, step = vector(n), vector(n), vector(n), vector(n)
    conditions.fill_ln_phis(zs, LOWEST_GIBBS, gradient)
    best, beta = dot(zs, gradient), rachford_rice(zs, ln_ks)
    if not 0.0 < beta < 1.0:
        beta = 1e-12 if beta <= 0.0 else 0.9
    for i in range(n):
        logits[i] = ln_ks[i] + log(beta / (1.0 - beta))

    last_move, retreats = STARTED, 0
    for iteration in range(200):
        gibbs, amount_x, amount_y, eta_x, eta_y = divide_feed(conditions, zs, logits, xs, ys, gradient)
        if not gibbs <= best + ROUNDING * (1.0 + abs(best)):
            retreats += 1
            if retreats > 30:
                break
            if last_move == STARTED:
                for i in range(n):
                    logits[i] -= 1.0  # little enough of a phase that failed the stability test always lowers G
            elif last_move == SUBSTITUTED:
                copy_into(logits, accepted)
            else:
                for i in range(n):
                    step[i] *= 0.5
                move_amounts(accepted, step, logits)
            continue
        may_substitute = retreats == 0 or last_move != SUBSTITUTED
        best, retreats, error = gibbs, 0, 0.0
        for i in range(n):
            if zs[i] > 0.0 and abs(logits[i]) < MAX_EXPONENT:
                error = max(error, abs(gradient[i]))
        if separation(xs, eta_x, ys, eta_y) < SAME_PHASE or min(amount_x, amount_y) < 1e-40:
            break
        if error < TOLERANCE or (iteration > 100 and error < 1e2 * TOLERANCE):
            return gibbs, amount_y, eta_x, eta_y

        copy_into(accepted, logits)
        beta = 0.0
        if may_substitute and (iteration < SUBSTITUTIONS or error > 1.0 or min(amount_x, amount_y) < 1e-7):
            for i in range(n):
                step[i] = logits[i] - log(amount_y / amount_x) - gradient[i]
            beta = rachford_rice(zs, step)
        if 0.0 < beta < 1.0:
            last_move = SUBSTITUTED
            for i in range(n):
                logits[i] = step[i] + log(beta / (1.0 - beta))
        else:
            last_move = NEWTON
            fill_split_step(conditions, xs, ys, (amount_x, amount_y, eta_x, eta_y), gradient, step)
            move_amounts(accepted, step, logits)
    return inf, 0.0, 0.0, 0.0
