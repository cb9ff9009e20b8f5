"""Flashes that specify V, H, S or U: which search serves each pair of specifications, and why one fails."""

from collections.abc import Callable
from math import log
from typing import NamedTuple

from ..compiled.tasks import Task
from ..correlations.arrays import Vector, dot, table
from ..errors import ConvergenceError, NoSolutionError
from ..solvers.equilibrium import Equilibrium, read_answer
from ..solvers.flashes import state_functions as search
from ..solvers.flashes.state_functions import P_HIGHEST, P_LOWEST, T_HIGHEST, T_LOWEST, Goal
from ..solvers.flashes.tasks import flash_for, state_function_flash
from ..solvers.interface import conditions_at
from ..solvers.phases import NO_SOLUTION, NOT_CONVERGED, P, Phases, T
from ..solvers.system import write_answer
from .solver import Solver

STATE_FUNCTIONS = Task(state_function_flash, "flashes that specify V, H, S or U")

QUANTITIES = {"V": search.VOLUME, "H": search.ENTHALPY, "S": search.ENTROPY, "U": search.ENERGY}
UNITS = {"T": "K", "P": "Pa", "V": "m3/mol", "H": "J/mol", "U": "J/mol", "S": "J/(mol K)"}
SPANS = {T: (log(T_LOWEST), log(T_HIGHEST)), P: (log(P_LOWEST), log(P_HIGHEST))}
NO_GOAL = Goal(search.NOTHING, 0.0, T, *SPANS[T], 0)
SCANNED_FROM, SCANNED_TO = 1.0, 1e9  # Pa; below that range, H and U are scanned in long strides

# For each pair of specifications: the inner search, and any outer one, as the quantity and the variable that moves.
SEARCHES: dict[frozenset[str], list[tuple[str, int]]] = {
    **{frozenset(("P", name)): [(name, T)] for name in "VHSU"},
    **{frozenset(("T", name)): [(name, P)] for name in "VHSU"},
    **{frozenset(("V", name)): [("V", P), (name, T)] for name in "HSU"},
    frozenset("HS"): [("S", T), ("H", P)],
}

LiveValue = Callable[[Equilibrium], float]


class Start(NamedTuple):
    """Where a search begins."""

    T: float = 300.0
    P: float = 1e5
    is_split: bool = False


def flash_state_functions(
    solver: Solver,
    zs: Vector,
    given: dict[str, float],
    near: Start | None = None,
    highest: bool = False,
    live: LiveValue | None = None,
) -> Equilibrium:
    """`near` is a state near the answer. `live` replaces the value of H, S or U by one that depends on the state."""
    plan = SEARCHES[frozenset(given)]
    goals = [Goal(QUANTITIES[name], given[name], variable, *SPANS[variable], 0) for name, variable in plan]
    start = near or Start()
    start = Start(given.get("T", start.T), given.get("P", start.P), start.is_split)
    if "T" in given and goals[0].quantity in (search.ENTHALPY, search.ENERGY):
        outcome, state = _scan(solver, zs, goals[0], start.T, near.P if near else None, highest, live)
    else:
        outcome, state = meet_goals(solver, zs, goals, start, live)
    if outcome < NOT_CONVERGED:
        return state
    wanted = " and ".join(f"{name} = {value:.8g} {UNITS[name]}" for name, value in given.items())
    if outcome == NOT_CONVERGED:
        where = f"T = {state.T} K and P = {state.P} Pa{solver.hint(state.T, zs)}"
        raise ConvergenceError(f"the flash did not reach {wanted}; it stopped at {where}")
    eos = solver.system.eos
    least = dot(zs, eos.b) / eos.packing_limit() - conditions_at(eos, start.T, 0.0).shift(zs)
    if given.get("V", 1e300) <= least:
        raise NoSolutionError(f"V is {given['V']:.6g} m3/mol; no state is denser than the covolume, {least:.6g} m3/mol")
    spans = {T: f"T from {T_LOWEST:g} to {T_HIGHEST:g} K", P: f"P from {P_LOWEST:g} to {P_HIGHEST:g} Pa"}
    span = " and ".join(spans[variable] for _, variable in plan)
    raise NoSolutionError(f"no state with {span} has {wanted}; check the values and their units")


def meet_goals(
    solver: Solver, zs: Vector, goals: list[Goal], start: Start, live: LiveValue | None = None
) -> tuple[int, Equilibrium]:
    """The outcome, and the state at which the search ended."""
    model = solver.without_heat
    if goals[-1].quantity in (search.ENTHALPY, search.ENTROPY, search.ENERGY):
        (model := solver.with_heat()).own.require(zs)
    numbers = [*zs, *start]
    if live is None:
        inner, outer, *_ = *goals, NO_GOAL
        outcome, rows = STATE_FUNCTIONS(model, [*numbers, *inner, *outer], *solver.shape)
    else:
        inner, outer, *_ = *goals[:-1], _live_goal(solver, goals[-1], live), NO_GOAL
        outcome = flash_for(model.plain, numbers, inner, outer, rows := table(*solver.shape))
    return outcome, read_answer(rows, len(zs))


def _live_goal(solver: Solver, goal: Goal, live: LiveValue) -> Goal:
    class LiveGoal(Goal):
        def wanted(self, phases: Phases) -> float:
            rows, conditions = table(*solver.shape), conditions_at(solver.system.eos, phases.state[T], phases.state[P])
            write_answer(solver.system, conditions, phases, rows)
            return live(read_answer(rows, len(solver.system.MWs)))

    return LiveGoal(*goal)


def _scan(
    solver: Solver, zs: Vector, goal: Goal, T_given: float, near: float | None, highest: bool, live: LiveValue | None
) -> tuple[int, Equilibrium]:
    """H and U need not be monotonic in P: the answer nearest to a pressure, or else the first met from one end."""

    def walk(start: float, stop: float) -> tuple[int, Equilibrium]:
        least, most = sorted((log(start), log(stop)))
        leg = goal._replace(least=least, most=most, heading=1 if stop > start else -1)
        return meet_goals(solver, zs, [leg], Start(T_given, start), live)

    if near is None:
        found = [walk(SCANNED_TO, SCANNED_FROM) if highest else walk(SCANNED_FROM, SCANNED_TO)]
    else:
        found = [walk(near, max(SCANNED_TO, 1.01 * near)), *([walk(near, SCANNED_FROM)] if near > SCANNED_FROM else [])]
    near = near or SCANNED_FROM
    is_beyond = [outcome == NO_SOLUTION or solver.range.P_max < state.P for outcome, state in found]
    if near < SCANNED_FROM or (all(is_beyond) and not highest) or found[0][0] == NO_SOLUTION:
        found.append(walk(min(near, SCANNED_FROM), P_LOWEST))
    return min(found, key=lambda each: (max(each[0], NOT_CONVERGED - 1), abs(log(each[1].P / near))))
