"""Any number of phases at fixed T and P: Michelsen's (1994) substitution, which lets phases vanish, then Newton."""

from math import exp, inf, log, sqrt

from ...correlations.arrays import Matrix, Vector, copy_into, dot, matrix, rows_of, table, vector
from ...correlations.constants import LOWEST_GIBBS
from ..interface import Conditions, fill_ln_phi_jacobian
from ..linear import solve_linear
from ..newton import fill_newton_step
from ..phases import COUNT, SAME_PHASE, STATE_SIZE, Phases, normalise, separation
from ..stability import MAX_EXPONENT
from .split import ROUNDING, TOLERANCE

SUBSTITUTIONS = 4  # before Newton's method, and before a phase of no amount is given up
MOST_CUT_STEPS = 10
NEGLIGIBLE = 1e-100  # of a component's feed; less than that in a phase may have met MAX_EXPONENT


def fill_capacities(zs: Vector, affinities: Matrix, amounts: Vector, capacities: Vector) -> float:
    """Write sum_k amount_k affinity_ki, and return Michelsen's convex Q."""
    objective = 0.0
    for k in range(len(amounts)):
        objective += amounts[k]
    for i in range(len(zs)):
        total = 1e-150
        for k in range(len(amounts)):
            total += amounts[k] * affinities[k][i]
        capacities[i] = total
        objective -= zs[i] * log(total)
    return objective


def settle_amounts(zs: Vector, affinities: Matrix, amounts: Vector, capacities: Vector) -> None:
    """Minimise Q over amounts of at least zero."""
    count, n = len(amounts), len(zs)
    hessian, step, start, scales, sums = matrix(count), vector(count), vector(count), vector(count), vector(count)
    for iteration in range(100):
        objective, error = fill_capacities(zs, affinities, amounts, capacities), 0.0
        for k in range(count):
            sums[k] = curvature = 0.0
            for i in range(n):
                ratio = affinities[k][i] / capacities[i]
                sums[k] += zs[i] * ratio
                curvature += zs[i] * ratio * ratio
            is_free = amounts[k] > 0.0 or sums[k] > 1.0
            scales[k] = 1.0 / sqrt(curvature + 1e-300) if is_free else 0.0
            error = max(error, abs(1.0 - sums[k]) if is_free else 0.0)
        if error < 1e-14:
            return
        if iteration % 2 == 0 and error > 0.1:  # this finds a trace's amount at once, which Newton's method would not
            for k in range(count):
                amounts[k] *= sums[k]
            continue
        for _ in range(count):  # an empty phase that the step would take from is held, and the step found again
            for k in range(count):
                step[k] = scales[k] * (sums[k] - 1.0)
                for m in range(k + 1):
                    total = 0.0
                    for i in range(n):
                        total += zs[i] * (affinities[k][i] / capacities[i]) * (affinities[m][i] / capacities[i])
                    hessian[k][m] = hessian[m][k] = total * scales[k] * scales[m]
                hessian[k][k] = 1.0 + 1e-12
            solve_linear(hessian, step)
            length, emptied, is_blocked = 1.0, -1, False
            for k in range(count):
                step[k] *= scales[k]
                if amounts[k] == 0.0 and step[k] < 0.0:
                    scales[k], is_blocked = 0.0, True
                elif amounts[k] + length * step[k] < 0.0:
                    length, emptied = -amounts[k] / step[k], k
            if not is_blocked:
                break
        copy_into(start, amounts)
        for _ in range(40):
            for k in range(count):
                amounts[k] = 0.0 if k == emptied else max(start[k] + length * step[k], 0.0)
            if fill_capacities(zs, affinities, amounts, capacities) <= objective + 1e-14 * (1.0 + abs(objective)):
                break
            length, emptied = 0.5 * length, -1
        if error < 1e-10 and emptied < 0:
            return


def substitute_phases(zs: Vector, phases: Phases, ln_phis: Matrix) -> None:
    """The amounts and compositions of least Gibbs energy if the fugacity coefficients stayed as they are."""
    count, n = phases.size(), len(zs)
    affinities, amounts, capacities = table(count, n), vector(count), vector(n)
    for i in range(n):
        least = inf
        for k in range(count):
            least = min(least, ln_phis[k][i])
        for k in range(count):
            affinities[k][i] = exp(max(least - ln_phis[k][i], -MAX_EXPONENT))
    for k in range(count):
        amounts[k] = phases.amounts[k] if phases.amounts[k] > 0.0 else 1e-10
    settle_amounts(zs, affinities, amounts, capacities)
    for k in range(count):
        for i in range(n):
            phases.zs[k][i] = zs[i] * (affinities[k][i] / capacities[i])
        normalise(phases.zs[k])
        phases.amounts[k] = amounts[k]


def holder_of(phases: Phases, i: int) -> int:
    """The phase with the most moles of a component. It takes up whatever the others gain or lose of it."""
    best = 0
    for k in range(1, phases.size()):
        if phases.amounts[k] * phases.zs[k][i] > phases.amounts[best] * phases.zs[best][i]:
            best = k
    return best


def fill_gains(conditions: Conditions, zs: Vector, phases: Phases, ln_phis: Matrix, gains: Matrix) -> float:
    """Write Newton's step, as the relative gain of each component in each phase, and return the least gain."""
    count, n = phases.size(), len(zs)
    size = (count - 1) * n  # the moles of each component in each phase but its holder
    coupling, scales, gradient, step = matrix(size), vector(size), vector(size), vector(size)
    jacobian, places, holders, signs = matrix(n), vector(size), vector(n), vector(size)
    for row in range(size):
        m, i = row // n, row % n
        holders[i] = holder = holder_of(phases, i)
        places[row] = k = m if m < holder else m + 1
        if phases.zs[k][i] > NEGLIGIBLE * zs[i] > 0.0:
            scales[row] = sqrt(phases.amounts[k] * phases.zs[k][i])
            gradient[row] = log(phases.zs[k][i] / phases.zs[holder][i]) + ln_phis[k][i] - ln_phis[holder][i]
            for other in range(i, size, n):
                coupling[row][other] = 1.0 / (phases.amounts[holder] * phases.zs[holder][i] + 1e-300)
    for k in range(count):
        fill_ln_phi_jacobian(conditions, phases.zs[k], phases.etas[k], jacobian)
        for row in range(size):
            signs[row] = 1.0 if places[row] == k else -1.0 if holders[row % n] == k else 0.0
        for row in range(size):
            if signs[row] != 0.0:
                weight, slopes = signs[row] / phases.amounts[k], jacobian[row % n]
                for column in range(size):
                    coupling[row][column] += weight * signs[column] * (slopes[column % n] - 1.0)
    fill_newton_step(coupling, scales, gradient, step)

    for i in range(n):
        holder, taken = int(holders[i]), 0.0
        for row in range(i, size, n):
            gains[int(places[row])][i] = step[row] if scales[row] > 0.0 else 0.0
            taken += step[row] * scales[row] * scales[row]
        gains[holder][i] = -taken / (phases.amounts[holder] * phases.zs[holder][i] + 1e-300)
    least = 0.0
    for k in range(count):
        for i in range(n):
            least = min(least, gains[k][i])
    return least


def gibbs_and_error(conditions: Conditions, zs: Vector, phases: Phases, ln_phis: Matrix) -> tuple[float, float]:
    """Update the packings and ln(phi); return G / RT and the largest difference in ln(fugacity)."""
    gibbs = error = 0.0
    for k in range(phases.size()):
        phases.etas[k] = conditions.fill_ln_phis(phases.zs[k], LOWEST_GIBBS, ln_phis[k])
    for i in range(len(zs)):
        low, high = inf, -inf
        for k in range(phases.size()):
            if phases.zs[k][i] > NEGLIGIBLE * zs[i] > 0.0:
                potential = log(phases.zs[k][i]) + ln_phis[k][i]
                gibbs += phases.amounts[k] * phases.zs[k][i] * potential
                low, high = min(low, potential), max(high, potential)
        error = max(error, high - low)
    return gibbs, error


def merge_twins(phases: Phases) -> bool:
    """Merge one pair of phases that have become the same; whether there was any."""
    for k in range(phases.size()):
        for m in range(k):
            if separation(phases.zs[k], phases.etas[k], phases.zs[m], phases.etas[m]) < SAME_PHASE:
                phases.pour(k, m)
                return True
    return False


def drop_empty(phases: Phases) -> bool:
    for k in range(phases.size()):
        if phases.amounts[k] == 0.0:
            phases.remove(k)
            return True
    return False


def drop_shrinking(phases: Phases, gains: Matrix) -> bool:
    """Give up a phase that has all but vanished, and that Newton's last step would have emptied."""
    for k in range(phases.size()):
        if phases.amounts[k] < 1e-9 and dot(phases.zs[k], gains[k]) < -0.9:
            phases.pour(k, 1 if k == 0 else 0)
            return True
    return False


def seed_phase(zs: Vector, new: Vector, phases: Phases) -> None:
    """Add a phase of this composition, taking from the others so little of it that the Gibbs energy is sure to fall."""
    count, amount = phases.size(), 1e-6
    for i in range(len(zs)):
        if new[i] > 0.0:
            amount = min(amount, 1e-3 * zs[i] / new[i])
    for k in range(count):
        for i in range(len(zs)):
            phases.zs[k][i] *= 1.0 - amount * new[i] / zs[i] if zs[i] > 0.0 else 1.0
        phases.amounts[k] *= normalise(phases.zs[k])
    phases.put(count, new, amount, 0.0)
    phases.state[COUNT] = count + 1


def equilibrate(conditions: Conditions, zs: Vector, phases: Phases) -> bool:
    """Bring phases that add up to the feed to equilibrium, losing those that vanish; whether that converged.

    No step is kept that raises the Gibbs energy. Substitution can, where components attract each other strongly.
    """
    count, n = phases.size(), len(zs)
    work = table(3 * count, n)
    ln_phis, gains = rows_of(work, 0, count), rows_of(work, count, count)
    start = Phases(rows_of(work, 2 * count, count), vector(count), vector(count), vector(STATE_SIZE))
    best, length = inf, 0.0  # the length of Newton's last step; 0 after a substitution
    substitutions, newton_steps = SUBSTITUTIONS, 0  # that are due
    cut_steps = 0  # Newton's steps in a row that would have emptied a phase of something
    for iteration in range(600):
        gibbs, error = gibbs_and_error(conditions, zs, phases, ln_phis)
        will_substitute = newton_steps <= 0 and (substitutions > 0 or error > 1.0)
        is_converged = error < TOLERANCE or (iteration > 200 and error < 1e2 * TOLERANCE)
        if not gibbs <= best + ROUNDING * (1.0 + abs(best)):
            if length < 1e-4:
                phases.take(start)
                substitutions, newton_steps = (0, 4) if length == 0.0 else (SUBSTITUTIONS, 0)
                best, length = inf, 0.0
                continue
            length *= 0.5
        elif merge_twins(phases) or (cut_steps > MOST_CUT_STEPS and drop_shrinking(phases, gains)):
            best, length, cut_steps = inf, 0.0, 0
            continue
        elif (is_converged or not will_substitute) and drop_empty(phases):
            continue
        elif is_converged:
            return True
        else:
            best = gibbs
            start.take(phases)
            if will_substitute:
                substitute_phases(zs, phases, ln_phis)
                length, substitutions = 0.0, substitutions - 1
                continue
            least = fill_gains(conditions, zs, phases, ln_phis, gains)
            length, newton_steps = 1.0 if least > -0.9 else -0.9 / least, newton_steps - 1
            substitutions, cut_steps = (0, 0) if least > -0.9 else (1, cut_steps + 1)  # a phase may be on its way out
        for k in range(phases.size()):
            for i in range(n):
                phases.zs[k][i] = start.zs[k][i] * (1.0 + length * gains[k][i])
            phases.amounts[k] = start.amounts[k] * normalise(phases.zs[k])
    return False
