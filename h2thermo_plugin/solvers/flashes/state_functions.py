"""Flashes that specify V, H, S, U or a vapour fraction: searches over TP states, the second inside the first.

A search runs up to three times, each from where the last one ended: on the feed as one phase; with splits carried from
one trial to the next; and with a whole flash at every trial. The first two are kept only if their answer is stable.
"""

from math import exp, inf, log
from typing import NamedTuple

from ...correlations.arrays import Matrix, Vector, dot, table, vector
from ...correlations.constants import LOWEST_GIBBS, R
from ..interface import Conditions, pressure, volume
from ..labels import sort_and_label
from ..phases import (
    COUNT,
    ERROR,
    FLASHES,
    NO_SOLUTION,
    NOT_CONVERGED,
    OUTCOME,
    STABLE,
    STATE_SIZE,
    P,
    Phases,
    T,
    count_present,
)
from ..roots import HIGH, LOW, SEARCH_SIZE, SLOPE, STEPS, TRIAL, advance, begin, is_bracketed, retreat
from ..stability import FEED_TOLERANCE, SPLIT_TOLERANCE, find_new_phase
from ..system import CaloricSystem, are_roots
from .discontinuities import lever
from .isothermal import flash_phases, set_one_phase, split_towards
from .multiphase import equilibrate

NOTHING, VOLUME, ENTHALPY, ENTROPY, ENERGY, VAPOUR_FRACTION = range(6)
UNSPLIT, CARRIED, CAREFUL = range(3)

T_LOWEST, T_HIGHEST, P_LOWEST, P_HIGHEST = 2.0, 5000.0, 1e-60, 1e10
TOLERANCE = 1e-10  # on an error in ln V, S / R, H / (300 K R) or the vapour fraction
NEAR_ZERO = 10.0  # K: a search that fails below it has run out of states, not of precision
JUMPED = 1e-300  # as the error of a state that the lever rule made


class Goal(NamedTuple):
    """A state function, its value, and the variable searched for it, from `least` to `most` in its logarithm."""

    quantity: int
    value: float
    variable: int  # T or P
    least: float
    most: float
    heading: int  # 1 or -1 to take the first answer met that way; 0 where there is only one

    def wanted(self, phases: Phases) -> float:
        """The value; a subclass that is never compiled may let it depend on the state."""
        return self.value


class Totals(NamedTuple):
    """Of all phases. The derivatives are those if no phase changed its amount or composition."""

    V: float
    H: float
    S: float
    Cp: float
    dV_dT: float
    dV_dP: float


def totals_of(fluid: CaloricSystem, conditions: Conditions, zs: Vector, phases: Phases) -> Totals:
    Cp, H, S, _ = fluid.ideal_gas.at(zs, conditions.T)
    V = dV_dT = dV_dP = 0.0
    for k in range(phases.size()):
        amount, xs = phases.amounts[k], phases.zs[k]
        own = conditions.departures(xs, phases.etas[k])
        V, H, Cp = V + amount * own.V, H + amount * own.H, Cp + amount * own.Cp
        dV_dT, dV_dP = dV_dT - amount * own.dP_dT / own.dP_dV, dV_dP + amount / own.dP_dV
        S += amount * (own.S + conditions.R * mixing_entropy(xs))
    return Totals(V, H, S, Cp, dV_dT, dV_dP)


def mixing_entropy(zs: Vector) -> float:
    """Over the gas constant."""
    total = 0.0
    for i in range(len(zs)):
        if zs[i] > 0.0:
            total -= zs[i] * log(zs[i])
    return total


def miss(fluid: CaloricSystem, conditions: Conditions, zs: Vector, goal: Goal, phases: Phases) -> tuple[float, float]:
    """The scaled error, and a first estimate of its slope in ln T or ln P."""
    by_T, wanted = goal.variable == T, goal.wanted(phases)
    if goal.quantity == VAPOUR_FRACTION:
        has_gas = sort_and_label(fluid.system.eos, conditions, fluid.system.MWs, phases)
        return (phases.amounts[0] if has_gas else 0.0) - wanted, 0.0
    V, H, S, Cp, dV_dT, dV_dP = totals_of(fluid, conditions, zs, phases)
    if goal.quantity == VOLUME:
        return log(max(V / wanted, 1e-300)), (conditions.T * dV_dT if by_T else conditions.P * dV_dP) / V
    if goal.quantity == ENTROPY:
        return (S - wanted) / R, (Cp if by_T else -conditions.P * dV_dT) / R
    if goal.quantity == ENERGY:
        H, Cp = H - conditions.P * V, Cp + conditions.T * dV_dT * dV_dT / dV_dP
    return (H - wanted) / (300.0 * R), (conditions.T * Cp if by_T else conditions.P * V) / (300.0 * R)


def try_state(fluid: CaloricSystem, conditions: Conditions, zs: Vector, stage: int, phases: Phases) -> bool:
    """Move the phases to these conditions; False if that failed."""
    system, count, state = fluid.system, phases.size(), phases.state
    state[FLASHES] += 1.0
    if stage == UNSPLIT:
        set_one_phase(conditions, zs, system.root, phases)
        return are_roots(conditions, phases)
    state[T], state[P], state[OUTCOME], is_carried = conditions.T, conditions.P, STABLE, False
    if stage == CARRIED and count == 2:
        is_carried = split_towards(conditions, zs, phases.zs[0], phases.zs[1], phases) < inf
    elif stage == CARRIED and 2 < count <= system.most:
        is_carried = equilibrate(conditions, zs, phases) and phases.size() == count
    if is_carried and are_roots(conditions, phases):
        return True
    outcome = flash_phases(system.eos, conditions, zs, system.most, phases)
    return outcome != NOT_CONVERGED and are_roots(conditions, phases)


def search_line(
    fluid: CaloricSystem, zs: Vector, goal: Goal, stage: int, slope: float, work: Matrix, now: Phases
) -> float:
    """Meet a goal by moving one of now.state's T and P. Takes a guess of the slope, or 0, and returns a better one."""
    eos, state, n, room = fluid.system.eos, now.state, len(zs), len(now.amounts)
    below = Phases(table(room, n), vector(room), vector(room), vector(STATE_SIZE))
    above = Phases(table(room, n), vector(room), vector(room), vector(STATE_SIZE))
    by_T, is_guess = goal.variable == T, stage == UNSPLIT and fluid.system.most > 1 and count_present(zs) > 1
    stride = 0.25 if by_T else 3.0 if goal.heading == 0 or goal.most <= 0.0 else 0.3
    search = vector(SEARCH_SIZE)
    begin(
        search,
        log(state[goal.variable]),
        goal.least,
        goal.most,
        stride,
        TOLERANCE * (0.01 if stage == UNSPLIT else 0.1),
    )
    conditions = eos.conditions(state[T], state[P], work)
    sign, error, going = 1.0 if by_T else -1.0, 0.0, True
    while going:
        if by_T:
            conditions = eos.conditions(exp(search[TRIAL]), state[P], work)
        else:
            conditions = conditions.at_pressure(exp(search[TRIAL]))
        if not try_state(fluid, conditions, zs, stage, now):
            if is_guess or not retreat(search):
                state[OUTCOME] = NOT_CONVERGED
                return 0.0
            continue
        error, frozen_slope = miss(fluid, conditions, zs, goal, now)
        if search[STEPS] == 0.0 and goal.heading != 0:
            # With the sign set so, the search walks that way, and slows down where the error falls towards zero.
            sign, slope = -goal.heading if error > 0.0 else goal.heading, 1e3 * abs(error)
        state[ERROR] = error
        (below if sign * error < 0.0 else above).take(now)
        going = advance(search, sign * error, slope if slope > 0.0 else sign * frozen_slope)
        if is_guess and search[HIGH] - search[LOW] < 1e-2 * stride and abs(error) > 0.05:
            break  # a mixture does not boil in a jump: it splits

    if abs(error) < TOLERANCE:
        return search[SLOPE]
    if not is_bracketed(search) or is_guess:
        state[OUTCOME] = NO_SOLUTION
    elif search[HIGH] - search[LOW] < 1e-12:
        low, high, flashes = below.state[ERROR], above.state[ERROR], state[FLASHES]
        if goal.quantity == VOLUME:
            low, high = exp(low) - 1.0, exp(high) - 1.0
        lever(conditions, zs, below, above, low / (low - high), now)
        state[ERROR], state[FLASHES] = JUMPED if now.size() > below.size() else 0.0, flashes
        if not abs(miss(fluid, conditions, zs, goal, now)[0]) < 1e3 * TOLERANCE:
            state[OUTCOME] = NOT_CONVERGED
    else:
        state[OUTCOME] = NOT_CONVERGED
    return 0.0


def guess_pressure(fluid: CaloricSystem, zs: Vector, V: float, work: Matrix, now: Phases) -> None:
    """Where one phase at this T has the volume V, which is the answer unless it splits."""
    conditions = fluid.system.eos.conditions(now.state[T], now.state[P], work)
    eta = min(dot(zs, conditions.b) / max(V + conditions.shift(zs), 1e-300), 0.999 * fluid.system.eos.packing_limit())
    P_alone = pressure(conditions, zs, eta)
    # Between gas and liquid, a reference equation's isotherm swings to pressures far above an ideal gas's.
    may_be_spurious = P_alone * V > R * conditions.T and conditions.loop_ratio(zs) > 1.0
    if P_alone > 0.0 and (now.size() > 1 or may_be_spurious):
        conditions = conditions.at_pressure(min(P_alone, P_HIGHEST))
        is_root = abs(volume(conditions, zs, conditions.packing(zs, LOWEST_GIBBS)) / V - 1.0) <= 1e-6
        if not is_root or (now.size() > 1 and P_alone < now.state[P]):
            P_alone = 0.0
    now.state[P] = P_alone if P_alone > 0.0 else now.state[P] if now.size() > 1 else 0.02 * R * conditions.T / V


def search_plane(
    fluid: CaloricSystem, zs: Vector, inner: Goal, outer: Goal, stage: int, work: Matrix, now: Phases
) -> None:
    """Meet two goals, or only the inner one if the outer's quantity is NOTHING."""
    state, search = now.state, vector(SEARCH_SIZE)
    stride, tolerance = 0.25 if outer.variable == T else 1.5, TOLERANCE * (0.02 if stage == UNSPLIT else 0.5)
    begin(search, log(state[outer.variable]), outer.least, outer.most, stride, tolerance)
    slope = drift = last = error = 0.0  # drift is d ln(inner variable) / d ln(outer variable)
    last_inner, going = log(state[inner.variable]), True
    while going:
        if outer.quantity != NOTHING:
            state[outer.variable] = exp(search[TRIAL])
            if search[STEPS] > 0.0:
                state[inner.variable] *= exp(max(-3.0, min(3.0, drift * (search[TRIAL] - last))))
        if inner.quantity == VOLUME and inner.variable == P and (stage == UNSPLIT or search[STEPS] > 0.0):
            guess_pressure(fluid, zs, inner.value, work, now)
        slope = search_line(fluid, zs, inner, stage, slope if now.size() > 1 else 0.0, work, now)
        if outer.quantity == NOTHING:
            return
        if state[OUTCOME] >= NOT_CONVERGED:
            if (stage == UNSPLIT and fluid.system.most > 1 and count_present(zs) > 1) or not retreat(search):
                if state[T] < NEAR_ZERO and not is_bracketed(search):
                    state[OUTCOME] = NO_SOLUTION
                return
            state[inner.variable] = exp(last_inner)
            continue
        if search[STEPS] > 0.0:
            drift = (log(state[inner.variable]) - last_inner) / (search[TRIAL] - last)
        last, last_inner = search[TRIAL], log(state[inner.variable])
        error, frozen_slope = miss(fluid, fluid.system.eos.conditions(state[T], state[P], work), zs, outer, now)
        going = advance(search, error, frozen_slope)
    if not abs(error) < 1e3 * TOLERANCE:
        state[OUTCOME] = NOT_CONVERGED if is_bracketed(search) else NO_SOLUTION


def flash_to_goals(
    fluid: CaloricSystem, zs: Vector, inner: Goal, outer: Goal, is_split: bool, work: Matrix, now: Phases
) -> int:
    """Start at the T and P in now.state, write the answer, and return the outcome. `now` has room for twice `most`.

    `is_split` says that the start is near an answer with several phases, which the unsplit feed would lead away from.
    """
    system, state, new = fluid.system, now.state, vector(len(zs))
    may_split = system.most > 1 and count_present(zs) > 1
    T_start, P_start = state[T], state[P]
    coldest = 0.0
    for i in range(len(zs)):
        coldest = max(coldest, 0.43 * system.eos.Tc[i] if zs[i] > 0.0 else 0.0)
    # Where there may be several answers, only stable states can tell which comes first.
    first = CAREFUL if inner.heading != 0 else CARRIED if is_split else UNSPLIT
    state[COUNT] = 0.0
    for stage in range(first if may_split else UNSPLIT, CAREFUL + 1):
        search_plane(fluid, zs, inner, outer, stage, work, now)
        if stage == CAREFUL or not may_split:
            break
        # Far below its freezing point a model may have no liquid, and then finds a supersaturated gas stable.
        is_doubtful = stage == UNSPLIT and state[T] < min(0.84 * coldest, T_start)
        if state[OUTCOME] == STABLE and state[ERROR] != JUMPED and not is_doubtful:
            conditions = system.eos.conditions(state[T], state[P], work)
            if not find_new_phase(
                system.eos, conditions, now, SPLIT_TOLERANCE if now.size() > 1 else FEED_TOLERANCE, new
            ):
                break
        # An unsplit feed must be far colder than the answer to hold as little heat, and flashes are hardest there.
        if inner.variable == T or outer.quantity != NOTHING:
            state[T] = max(state[T], min(coldest, T_start)) if state[T] < 0.99 * T_HIGHEST else T_start
        if not 2.0 * P_LOWEST < state[P] < 0.5 * P_HIGHEST:
            state[P] = P_start
    return int(state[OUTCOME])
