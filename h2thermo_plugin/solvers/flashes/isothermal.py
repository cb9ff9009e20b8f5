"""The flash at fixed T and P: test the feed, split it, and go on until no further phase would form."""

from math import exp, inf, log

from ...correlations.arrays import Vector, copy_into, dot, table, vector
from ...correlations.constants import LOWEST_GIBBS
from .. import phases as named
from ..interface import Conditions, Eos
from ..phases import COUNT, OUTCOME, PHASE_MISSING, STABLE, STATE_SIZE, Phases, count_present, normalise
from ..stability import FEED_TOLERANCE, MAX_EXPONENT, SPLIT_TOLERANCE, find_new_phase, wilson_ln_k
from .multiphase import equilibrate, seed_phase
from .split import split

ONE_PHASE, TWO_PHASES, THIRD_PHASE, NOT_CONVERGED = range(4)  # the outcomes of `flash_isothermal`
UNRESOLVED_TRACES = 1e-10  # a fluid with fewer boils within the rounding of T and P, where no split can converge


def set_one_phase(conditions: Conditions, zs: Vector, root: int, phases: Phases) -> None:
    """The feed as it is, untested."""
    phases.put(0, zs, 1.0, conditions.packing(zs, root))
    state = phases.state
    state[COUNT], state[named.T], state[named.P], state[OUTCOME] = 1.0, conditions.T, conditions.P, STABLE


def split_towards(conditions: Conditions, zs: Vector, xs: Vector, ys: Vector, phases: Phases) -> float:
    """Two phases from the ratios ys / xs. Returns their G / RT, which is infinite if there is no such split."""
    ln_ks = vector(len(zs))
    for i in range(len(zs)):
        ln_ks[i] = log((ys[i] + 1e-300) / (xs[i] + 1e-300))
    gibbs, beta, phases.etas[0], phases.etas[1] = split(conditions, zs, ln_ks, phases.zs[0], phases.zs[1])
    phases.state[COUNT], phases.amounts[0], phases.amounts[1] = 2.0, 1.0 - beta, beta
    return gibbs


def split_as_wilson(eos: Eos, conditions: Conditions, zs: Vector, phases: Phases) -> bool:
    """A second start, for where the first ran into compositions that have no density."""
    ones, ks = vector(len(zs)), vector(len(zs))
    for i in range(len(zs)):
        ones[i], ks[i] = 1.0, exp(max(-MAX_EXPONENT, wilson_ln_k(eos, i, conditions.T, conditions.P)))
    return split_towards(conditions, zs, ones, ks, phases) < inf


def flash_phases(eos: Eos, conditions: Conditions, zs: Vector, most: int, phases: Phases) -> int:
    """Write the stable phases, and return the outcome. If they are more than `most`, write the best `most` found."""
    set_one_phase(conditions, zs, LOWEST_GIBBS, phases)
    new = vector(len(zs))
    if count_present(zs) > 1 and find_new_phase(eos, conditions, phases, FEED_TOLERANCE, new):
        phases.state[OUTCOME] = add_phases(eos, conditions, zs, most, new, phases)
    if phases.state[OUTCOME] == named.NOT_CONVERGED and dot(zs, zs) > 1.0 - UNRESOLVED_TRACES:
        set_one_phase(conditions, zs, LOWEST_GIBBS, phases)
    return int(phases.state[OUTCOME])


def add_phases(eos: Eos, conditions: Conditions, zs: Vector, most: int, new: Vector, phases: Phases) -> int:
    """From an unstable feed and the amounts of the phase that would form in it."""
    grown = Phases(table(most + 1, len(zs)), vector(most + 1), vector(most + 1), vector(STATE_SIZE))
    grown.take(phases)
    if split_towards(conditions, zs, zs, new, grown) < inf or split_as_wilson(eos, conditions, zs, grown):
        phases.take(grown)
    has_too_many, is_settled = False, True
    for _ in range(2 * most + 6):
        count = phases.size()
        if count > 1 and not find_new_phase(eos, conditions, phases, SPLIT_TOLERANCE, new):
            return STABLE if is_settled else named.NOT_CONVERGED
        normalise(new)
        grown.take(phases)
        seed_phase(zs, new, grown)
        converged = equilibrate(conditions, zs, grown)
        # A first pair can stall where one of them runs out of densities. A further phase then shows the way on.
        if (converged or count == 1) and 1 < grown.size() <= most:
            phases.take(grown)
            is_settled = converged
            continue
        has_too_many = has_too_many or (converged and grown.size() > most)
        if count != 2 or not replace_one_of_two(conditions, zs, new, phases, grown):
            break
        is_settled = True
    return PHASE_MISSING if has_too_many and is_settled else named.NOT_CONVERGED


def replace_one_of_two(conditions: Conditions, zs: Vector, new: Vector, phases: Phases, spare: Phases) -> bool:
    """Whether a pair with the new phase has less Gibbs energy; if so, it becomes `phases`."""
    partners = table(2, len(zs))
    copy_into(partners[0], phases.zs[0])
    copy_into(partners[1], phases.zs[1])
    start = best = split_towards(conditions, zs, partners[0], partners[1], spare)
    for k in range(2):
        gibbs = split_towards(conditions, zs, partners[k], new, spare)
        if gibbs < best - 1e-12:
            best = gibbs
            phases.take(spare)
    return best < start


def flash_isothermal(
    eos: Eos, conditions: Conditions, zs: Vector, xs: Vector, ys: Vector
) -> tuple[int, float, float, float]:
    """For at most two phases: return the outcome, the fraction of y and both packings, and write both compositions.

    One phase is both x and y. THIRD_PHASE means that the best pair of phases found is itself unstable.
    """
    phases = Phases(table(2, len(zs)), vector(2), vector(2), vector(STATE_SIZE))
    outcome = flash_phases(eos, conditions, zs, 2, phases)
    last = phases.size() - 1
    copy_into(xs, phases.zs[0])
    copy_into(ys, phases.zs[last])
    outcome = last if outcome == STABLE else THIRD_PHASE if outcome == PHASE_MISSING else NOT_CONVERGED
    return outcome, last * phases.amounts[1], phases.etas[0], phases.etas[last]
