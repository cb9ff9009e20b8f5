"""Compiled: the ways in which an array's states can be specified, and how each finds its phases."""

from math import inf, log, nan
from typing import NamedTuple

from ..checks import P_LEAST, P_MOST
from ..correlations.arrays import Matrix, Vector
from ..correlations.constants import LOWEST_GIBBS
from ..solvers import phases as entry
from ..solvers.equilibrium import Equilibrium
from ..solvers.flashes.isothermal import flash_phases, set_one_phase
from ..solvers.flashes.state_functions import NOTHING, P_HIGHEST, P_LOWEST, VOLUME, Goal, flash_to_goals
from ..solvers.interface import Conditions
from ..solvers.phases import Phases
from ..solvers.system import CaloricSystem, are_roots
from . import codes

# Of a row of `Chunk.found`. Each phase then has its amount, its packing and its fractions.
STATUS, FOUND_T, FOUND_P, COUNT, OUTCOME, PARTS = range(6)


def status_of(variable: int, value: float) -> int:
    if variable == entry.T:
        return codes.OK if codes.T_LOWEST <= value <= codes.T_HIGHEST else codes.BAD_T
    return codes.OK if P_LEAST <= value <= P_MOST else codes.BAD_P


class AtTemperature(NamedTuple):
    """States given by T and P. From T_from to T_to and up to P_below, none needs a stability test."""

    T_from: float
    T_to: float
    P_below: float

    def solve(
        self, fluid: CaloricSystem, zs: Vector, T: float, P: float, work: Matrix, phases: Phases
    ) -> tuple[int, float, float]:
        """Return a status, T and P. The phases are found with `settle`."""
        return status_of(entry.T, T) if P_LEAST <= P <= P_MOST else codes.BAD_P, T, P

    def settle(self, fluid: CaloricSystem, conditions: Conditions, zs: Vector, phases: Phases) -> int:
        system = fluid.system
        if self.T_from <= conditions.T <= self.T_to and self.P_below >= conditions.P:
            set_one_phase(conditions, zs, LOWEST_GIBBS, phases)
            return codes.OK
        outcome = flash_phases(system.eos, conditions, zs, system.most, phases)
        return codes.OK if outcome < entry.NOT_CONVERGED and are_roots(conditions, phases) else codes.FAILED


class AtGoals(NamedTuple):
    """States that a search meets, by moving T or P, or two searches. It has the methods of AtTemperature."""

    quantity: int
    variable: int  # that moves for it
    inner: int  # NOTHING where the other of T and P is given

    def solve(
        self, fluid: CaloricSystem, zs: Vector, value: float, fixed: float, work: Matrix, phases: Phases
    ) -> tuple[int, float, float]:
        other = entry.P if self.variable == entry.T else entry.T
        first, second = goal_of(self.quantity, value, self.variable), goal_of(self.inner, fixed, other)
        status = status_of(other, fixed) if self.inner == NOTHING else codes.OK
        if status != codes.OK or not (is_possible(first) and is_possible(second)):
            return codes.BAD_TARGET if status == codes.OK else status, nan, nan
        phases.state[entry.T], phases.state[entry.P] = 300.0, 1e5
        if self.inner == NOTHING:
            phases.state[other] = fixed
        else:
            first, second = second, first
        outcome = flash_to_goals(fluid, zs, first, second, False, work, phases)
        if outcome == entry.NO_SOLUTION or phases.size() > fluid.system.most:
            return codes.NO_SOLUTION, nan, nan
        return (
            codes.FAILED if outcome == entry.NOT_CONVERGED else codes.OK,
            phases.state[entry.T],
            phases.state[entry.P],
        )

    def settle(self, fluid: CaloricSystem, conditions: Conditions, zs: Vector, phases: Phases) -> int:
        return codes.OK if are_roots(conditions, phases) else codes.FAILED


def goal_of(quantity: int, value: float, variable: int) -> Goal:
    low, high = (codes.T_LOWEST, codes.T_HIGHEST) if variable == entry.T else (P_LOWEST, P_HIGHEST)
    return Goal(quantity, value, variable, log(low), log(high), 0)


def is_possible(goal: Goal) -> bool:
    return abs(goal.value) < inf and (goal.quantity != VOLUME or goal.value > 0.0)


def found_row(state: Equilibrium) -> Vector:
    """It is never compiled."""
    parts = [number for part in state.parts for number in (part.amount, part.eta, *part.zs)]
    return [codes.OK, state.T, state.P, len(state.parts), entry.STABLE if state.stable else entry.PHASE_MISSING, *parts]


def read_found(row: Vector, phases: Phases) -> tuple[int, float, float]:
    n, state = len(phases.zs[0]), phases.state
    state[entry.T], state[entry.P], state[entry.COUNT], state[entry.OUTCOME] = (
        row[FOUND_T],
        row[FOUND_P],
        row[COUNT],
        row[OUTCOME],
    )
    for k in range(phases.size()):
        at = PARTS + k * (n + 2)
        phases.amounts[k], phases.etas[k] = row[at], row[at + 1]
        for i in range(n):
            phases.zs[k][i] = row[at + 2 + i]
    return int(row[STATUS]), row[FOUND_T], row[FOUND_P]
