"""Single flashes as tasks: each takes a system and a row of numbers, and writes an answer as `system` lays it out."""

from ...correlations.arrays import Matrix, Vector, table, vector
from ..phases import FLASHES, STATE_SIZE, P, Phases, T
from ..system import CaloricSystem, System, write_answer
from .isothermal import flash_phases, set_one_phase
from .state_functions import Goal, flash_to_goals

# The numbers are the feed's fractions, and after them T and P. Where those are only a start, whether it is a split
# and two goals follow.
GIVEN_T, GIVEN_P, IS_SPLIT, GOALS = range(4)
GOAL_SIZE = len(Goal._fields)


def read_feed(numbers: Vector, zs: Vector) -> None:
    for i in range(len(zs)):
        zs[i] = numbers[i]


def read_goal(numbers: Vector, at: int) -> Goal:
    quantity, value, variable = int(numbers[at]), numbers[at + 1], int(numbers[at + 2])
    return Goal(quantity, value, variable, numbers[at + 3], numbers[at + 4], int(numbers[at + 5]))


def isothermal_flash(system: System, numbers: Vector, out: Matrix) -> int:
    n, most = len(system.MWs), system.most
    rows, columns = system.eos.workspace()
    zs, phases = vector(n), Phases(table(most, n), vector(most), vector(most), vector(STATE_SIZE))
    read_feed(numbers, zs)
    conditions = system.eos.conditions(numbers[n + GIVEN_T], numbers[n + GIVEN_P], table(rows, columns))
    if most == 1:
        set_one_phase(conditions, zs, system.root, phases)
    else:
        flash_phases(system.eos, conditions, zs, most, phases)
    phases.state[FLASHES] = 1.0
    return write_answer(system, conditions, phases, out)


def state_function_flash(fluid: CaloricSystem, numbers: Vector, out: Matrix) -> int:
    at = len(fluid.system.MWs) + GOALS
    return flash_for(fluid, numbers, read_goal(numbers, at), read_goal(numbers, at + GOAL_SIZE), out)


def flash_for(fluid: CaloricSystem, numbers: Vector, inner: Goal, outer: Goal, out: Matrix) -> int:
    system = fluid.system
    n, room = len(system.MWs), 2 * system.most
    rows, columns = system.eos.workspace()
    zs, work = vector(n), table(rows, columns)
    phases = Phases(table(room, n), vector(room), vector(room), vector(STATE_SIZE))
    read_feed(numbers, zs)
    phases.state[T], phases.state[P] = numbers[n + GIVEN_T], numbers[n + GIVEN_P]
    flash_to_goals(fluid, zs, inner, outer, numbers[n + IS_SPLIT] > 0.0, work, phases)
    return write_answer(system, system.eos.conditions(phases.state[T], phases.state[P], work), phases, out)
