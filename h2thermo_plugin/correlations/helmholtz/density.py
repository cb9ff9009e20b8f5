"""The density of a multi-fluid mixture at a pressure, from the two outer branches of its isotherm only.

Inside the loop these equations swing wildly, and have roots of far lower Gibbs energy that mean nothing. So the vapour
is sought upward from zero and the liquid downward from above, in steps that cannot leap the end of the branch.
The pressure is reduced: p = P V_r / (R T) = delta Z.
"""

from math import log

from ..arrays import Matrix
from ..constants import LIQUID, LOWEST_GIBBS
from .terms import STATE, TAU, Terms, isotherm

HIGHEST_DELTA = 8.0
DENSE_LIQUID = 3.6  # above the loop of every fluid
LONGEST_STEP = 0.25
# The vapour branches of N2 and CO2 run into the first swing without ever falling. So from this tau up, where every
# composition has a loop, that branch also ends where it starts to steepen.
SURE_LOOP_TAU = 1.06

ONLY_BRANCH, VAPOUR_BRANCH, LIQUID_BRANCH = range(3)


def follow(terms: Terms, work: Matrix, p: float, delta: float, branch: int, hasty: bool) -> tuple[bool, float, float]:
    """Walk along a branch from `delta`: whether it reaches p, where it does or else ends, and a there.

    A hasty walk gives up, short of the end, once the branch is seen to level off far from p.
    """
    tau, low, high, last, last_a = work[STATE][TAU], 0.0, HIGHEST_DELTA, delta, 0.0
    must_bend_down = branch == VAPOUR_BRANCH and tau > SURE_LOOP_TAU
    close = 1e-7 if len(terms.cusps) > 0 and abs(tau - 1.0) < 0.2 else 1e-5  # the cusps give no third derivative
    for _ in range(120):
        a, a_s, a_ss, a_sss = isotherm(terms, work, delta)
        excess, slope, curvature = delta * (1.0 + a_s) - p, 1.0 + a_s + a_ss, (a_ss + a_sss) / delta
        if slope > 0.0 and not (must_bend_down and curvature > 0.0 and delta > 1e-4):
            last, last_a = delta, a
            if excess < 0.0:
                low = delta
            else:
                high = delta
            step = -excess / slope
            bend = -step * curvature / slope  # the share of the slope that this step would lose
            step /= max(min(1.0 - 0.5 * bend, 2.0), 0.5)  # Halley's step, which triples the correct digits
            if (abs(step) < close * delta and abs(bend) < close) or abs(excess) < 2e-15 * delta:
                step = step if abs(bend) < 0.1 else 0.0
                return True, delta + step, a + a_s * step / delta
            if branch != ONLY_BRANCH:
                if bend > 1.0:  # go no further than to where the slope would vanish
                    step = -slope / curvature
                    if abs(step) < 1e-9 * delta or (hasty and bend > 4.0):
                        break
                step = max(min(step, LONGEST_STEP), -LONGEST_STEP)
        else:  # beyond the end of the branch
            if branch == LIQUID_BRANCH and delta <= DENSE_LIQUID:
                low = delta
            else:
                high = delta
            if high - low < (1e-3 if hasty else 1e-9) * high:
                break
            step = -1.01 * slope / curvature if slope < 0.0 and curvature != 0.0 else 0.0
        if high - low < 1e-14 * high:
            break
        delta = delta + step if low < delta + step < high else 0.5 * (low + high)
    return False, last, last_a


def gas_guess(tau: float, p: float) -> float:
    """delta where there is no loop, to about 1 %, from a virial equation fitted to hydrogen and natural gas."""
    second = 0.2154 + tau * (0.3184 + tau * (1.8536 * tau - 3.3476))
    third, sixth = 0.0382 + tau * (0.7587 - 0.5507 * tau), 0.0189 * tau
    delta = min(p / max(1.0 + second * p, 0.6), min(1.2 + 0.1 * p, DENSE_LIQUID))
    for _ in range(3):
        steep = sixth * delta * delta * delta
        excess = delta * (1.0 + delta * (second + delta * (third + steep))) - p
        slope = 1.0 + delta * (2.0 * second + delta * (3.0 * third + 6.0 * steep))
        delta = min(max(delta - excess / max(slope, 0.3), 0.5 * delta), DENSE_LIQUID)
    return delta


def solve_density(terms: Terms, work: Matrix, p: float, root: int, may_loop: bool) -> float:
    """delta of the root LOWEST_GIBBS, VAPOUR or LIQUID; with no root, the end of a branch that has the least A + PV."""
    tau = work[STATE][TAU]
    if not may_loop:
        return follow(terms, work, p, gas_guess(tau, p), ONLY_BRANCH, False)[1]

    # Both starts are well short of the loop, whose ends draw apart as tau rises.
    dilute, dense = min(p, 0.2 / max(tau, 1.0) ** 8.0), min(2.0 + 2.6 * max(1.0 - 1.0 / tau, 0.0), DENSE_LIQUID)
    best, best_a, found = 0.0, 0.0, False
    for attempt in range(4):  # each branch hastily, then if neither has a root each to its end
        hasty = attempt < 2
        branch = VAPOUR_BRANCH if (attempt % 2 == 0) != (root == LIQUID) else LIQUID_BRANCH
        start = dilute if branch == VAPOUR_BRANCH else dense if hasty else DENSE_LIQUID
        is_root, delta, a = follow(terms, work, p, start, branch, hasty)
        if is_root and root != LOWEST_GIBBS:
            return delta
        if is_root or not (hasty or found):
            is_first = best == 0.0 or is_root != found
            if is_first or a - best_a + log(delta / best) + p / delta - p / best < 0.0:
                best, best_a, found = delta, a, is_root
        if found and attempt % 2 == 1:
            break
    return best
