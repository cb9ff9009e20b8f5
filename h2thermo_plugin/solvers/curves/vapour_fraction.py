"""Every two-phase state with a given vapour fraction along an isotherm or an isobar, by a survey of flashes."""

from math import exp, log
from typing import NamedTuple

from ...correlations.arrays import Matrix, Vector, copy_into, rows_of, table, vector
from ...correlations.constants import LIQUID, VAPOUR
from ..phases import COUNT, FLASHES, OUTCOME, PHASE_MISSING, STABLE, STATE_SIZE, P, Phases, T
from ..pure import saturation_at
from ..stability import MAX_EXPONENT
from ..system import System, write_answer
from .coexistence import LN_ETA_X, LN_ETA_Y, LN_K, SHARE, Coexistence
from .continuation import LIMIT_SIZE, LN_P, LN_T, POINTS, Curve, set_axis, set_limit, trace
from .isolines import (
    COLDEST,
    FAILED,
    HIGHEST_PRESSURE,
    MET_THIRD_PHASE,
    NOTES_SIZE,
    TRIALS,
    Line,
    fill_ordinary_solution,
)

ANY_EDGE = -1.0  # as a vapour fraction: dew and bubble points alike
UNTRIED, TRIED, EDGE = range(3)
GRID_SIZE, MOST_WINDOWS, MOST_HALVINGS, MOST_TRIALS = 41, 400, 150, 3000
NARROWEST = 1e-5  # window of two phases that is looked for between a gas and a liquid
NARROW = 0.01  # and the widest that the survey can miss, in ln T or ln P


class Knots(NamedTuple):
    """The places on a line that are still to be looked at, as a stack whose top is the nearest."""

    points: Matrix
    kinds: Vector
    slopes: Vector  # of the vapour fraction; 0 until it is needed

    def insert_under(self, top: int, point: Vector, kind: int) -> None:
        copy_into(self.points[top + 1], self.points[top])
        self.kinds[top + 1], self.slopes[top + 1] = self.kinds[top], self.slopes[top]
        copy_into(self.points[top], point)
        self.kinds[top], self.slopes[top] = kind, 0.0


def insert_sorted(places: Vector, count: int, place: float) -> int:
    """Keep the first `count` places in rising order, and return their new number."""
    if count == len(places):
        return count
    k = count
    while k > 0 and places[k - 1] > place:
        places[k] = places[k - 1]
        k -= 1
    places[k] = place
    return count + 1


def fill_grid(line: Line, low: float, high: float, places: Vector) -> int:
    middle = min(max(low + 1.0, log(1e5)), high - 1e-3)
    for k in range(GRID_SIZE - 1):
        if line.free == LN_T:
            places[k] = low + (high - low) * k / (GRID_SIZE - 2)
        else:
            places[k] = low + (middle - low) * k / 8 if k < 8 else middle + (high - middle) * (k - 8) / (GRID_SIZE - 10)
    boiling = line.boiling_point(line.equations.zs)
    return insert_sorted(places, GRID_SIZE - 1, boiling) if low < boiling < high else GRID_SIZE - 1


def fill_windows(line: Line, low: float, high: float, places: Vector, count: int) -> int:
    """Add the places where the line may just cut the envelope: beside its crossings and its turning points."""
    size, fixed, level = LN_K + len(line.MWs), line.fixed(), log(line.level)
    start, heading, limits = vector(size), vector(size), table(3, LIMIT_SIZE)
    if not fill_ordinary_solution(Line(line.equations, line.MWs, LN_T, 1e4, vector(NOTES_SIZE)), 1.0, start):
        return count
    set_limit(limits[0], LN_P, log(HIGHEST_PRESSURE), 1.0)
    set_limit(limits[1], LN_P, log(9e3), -1.0)
    set_limit(limits[2], LN_T, log(line.temperatures()[0]), -1.0)
    set_axis(heading, LN_P, 1.0)
    curve = Curve(table(600, size), table(600, size), table(8, size), vector(8), vector(size), vector(2))
    untested = Coexistence(line.equations.eos, line.equations.zs, line.equations.work, False, False)
    trace(untested, start, SHARE, heading, limits, False, curve)
    for k in range(int(curve.counts[POINTS]) - 1):
        first, second = curve.points[k], curve.points[k + 1]
        crosses = (first[fixed] - level) * (second[fixed] - level) <= 0.0
        turns = curve.tangents[k][fixed] * curve.tangents[k + 1][fixed] < 0.0 and abs(first[fixed] - level) < 0.05
        parts = 48 if turns else 12
        for m in range(parts + 1 if crosses or turns else 0):
            place = first[line.free] + (second[line.free] - first[line.free]) * m / parts
            if low < place < high:
                count = insert_sorted(places, count, place)
    return count


def fill_near_critical(line: Line, places: Vector, count: int) -> int:
    """Add places about a nearly critical isotherm's flattest part, whose split a trace of water hides from the rest."""
    conditions, zs = line.conditions(0.0), line.equations.zs
    if 0.9 < conditions.loop_ratio(zs) < 1.0:
        flattest = log(saturation_at(conditions, zs)[0])
        for k in range(-20, 21):
            count = insert_sorted(places, count, flattest + 0.01 * k)
    return count


def fill_edge(line: Line, split: Vector, outside: float, edge: Vector) -> None:
    """The dew or bubble point between a split and a place without one, or else the last split before that place."""
    inside, limit, is_new = vector(len(split)), outside, True
    copy_into(inside, split)
    for _ in range(45):
        for k in range(2 if is_new else 0):
            VF = 1.0 if (inside[SHARE] > 0.5) == (k == 0) else 0.0
            if line.solve_between(inside, VF, inside[line.free], limit, 0.0, edge) and line.equations.is_stable(edge):
                return
        line.flash(0.5 * (inside[line.free] + outside), edge)
        if edge[SHARE] == FAILED:
            break
        is_new = edge[SHARE] >= 0.0
        if is_new:
            copy_into(inside, edge)
        else:
            outside = edge[line.free]
    copy_into(edge, inside)  # the split ends at a critical point or at a second liquid
    line.notes[MET_THIRD_PHASE] = 1.0


def look_between(line: Line, knots: Knots, top: int, VF: float, answer: Vector) -> tuple[bool, bool]:
    """Between the two splits on top: whether it wrote an answer, and whether the curve may hide one or a pair."""
    first, second = knots.points[top], knots.points[top - 1]
    for k in (top, top - 1):
        if knots.slopes[k] == 0.0:
            knots.slopes[k] = line.slope(knots.points[k])
    span, start, end = second[line.free] - first[line.free], first[SHARE] - VF, second[SHARE] - VF
    chord, rise, next_rise = end - start, knots.slopes[top] * span, knots.slopes[top - 1] * span
    is_monotonic = min(rise * chord, next_rise * chord) > 0.0 and abs(rise + next_rise) < 4.0 * abs(chord)
    # A trace of liquid is lost in the rounding of a fraction near 1, which blurs where the curve crosses.
    rounding = 4.5e-16 * VF
    if (start > 0.0) == (end > 0.0):
        reach = 0.5 * max(abs(rise - chord), abs(next_rise - chord))
        return False, not (is_monotonic or reach < max(min(abs(start), abs(end)), rounding) or abs(span) < 1e-7)
    if is_monotonic or abs(span) < 1e-7:
        margin = rounding / max(abs(knots.slopes[top]), abs(knots.slopes[top - 1]), rounding)
        for k in range(2):
            near = first if (abs(start) <= abs(end)) == (k == 0) else second
            if line.solve_between(near, VF, first[line.free], second[line.free], margin, answer):
                return True, False
    if abs(span) < 1e-7:  # the vapour fraction jumps, as it does where a binary has three phases
        line.notes[MET_THIRD_PHASE] = 1.0
    return False, abs(span) > 1e-14


def may_boil_between(line: Line, first: Vector, second: Vector) -> bool:
    """Whether two places without a split are of different kinds, such as a gas and two liquids."""
    are_unlike = FAILED < min(first[SHARE], second[SHARE]) < max(first[SHARE], second[SHARE]) < 0.0
    return are_unlike and abs(first[line.free] - second[line.free]) > NARROWEST


def walk(line: Line, VF: float, places: Vector, count: int, is_rising: bool, answers: Matrix) -> int:
    """Write the answers among these places in the order met, until there is no room; -1 if none has a split."""
    size, room = LN_K + len(line.MWs), count + MOST_HALVINGS
    knots, new = Knots(table(room + 1, size), vector(room + 1), vector(room + 1)), vector(size)
    for k in range(count):
        knots.points[k][line.free] = places[count - 1 - k if is_rising else k]
    top, found, has_split = count - 1, 0, False
    while top > 0 and found < len(answers):
        first, second = knots.points[top], knots.points[top - 1]
        if line.notes[TRIALS] > MOST_TRIALS:
            line.note_failure(first[line.free])
            line.note_failure(knots.points[0][line.free] if is_rising == (line.free == LN_T) else first[line.free])
            break
        for k in (top, top - 1):
            if knots.kinds[k] == UNTRIED:
                line.flash(knots.points[k][line.free], knots.points[k])
                knots.kinds[k] = TRIED
        if line.free == LN_T and not is_rising and first[SHARE] == second[SHARE] == FAILED:
            break  # it has gone below the temperatures at which the model has a liquid
        inside = top if first[SHARE] >= 0.0 else top - 1
        has_split = has_split or knots.points[inside][SHARE] >= 0.0
        if (first[SHARE] < 0.0) != (second[SHARE] < 0.0):
            if knots.kinds[inside] != EDGE and top < room:
                fill_edge(line, knots.points[inside], (second if inside == top else first)[line.free], new)
                if (new[SHARE] == 0.0 or new[SHARE] == 1.0) and (VF == ANY_EDGE or new[SHARE] == VF):
                    copy_into(answers[found], new)
                    found += 1
                knots.insert_under(top, new, EDGE)
                top += 2
        elif first[SHARE] >= 0.0 and 0.0 < VF < 1.0:
            is_found, may_hide = look_between(line, knots, top, VF, answers[found])
            found += 1 if is_found else 0
            if may_hide and top < room:
                line.flash(0.5 * (first[line.free] + second[line.free]), new)
                if new[SHARE] < 0.0:  # a single phase lies between, with edges of its own
                    knots.kinds[top] = knots.kinds[top - 1] = TRIED
                knots.insert_under(top, new, TRIED)
                top += 2
        elif may_boil_between(line, first, second) and top < room:
            line.flash(0.5 * (first[line.free] + second[line.free]), new)
            knots.insert_under(top, new, TRIED)
            top += 2
        top -= 1
    return found if has_split else -1


def survey(line: Line, VF: float, low: float, high: float, is_rising: bool, answers: Matrix) -> int:
    """Write as many answers as there are or as there is room for, from one end, and return how many."""
    places = vector(GRID_SIZE + MOST_WINDOWS)
    count = fill_grid(line, low, high, places)
    found = walk(line, VF, places, count, is_rising, answers)
    if found < 0 or (found == 0 and line.free == LN_P):
        more = fill_windows(line, low, high, places, count) if found < 0 else count
        more = fill_near_critical(line, places, more) if line.free == LN_P else more
        found = walk(line, VF, places, more, is_rising, answers) if more > count else 0
    return max(found, 0)


def fill_first_solution(line: Line, VF: float, answers: Matrix) -> bool:
    """The answer first met from the gas side: at the highest temperature or the lowest pressure."""
    low, high = line.span()
    first = rows_of(answers, 0, 1)
    return fill_ordinary_solution(line, VF, answers[0]) or survey(line, VF, low, high, line.free == LN_P, first) == 1


# The task `saturated_flash`. Its numbers are the feed's fractions and then these. Its results are a row of
# `Line.notes` and the span, and then ANSWER_ROWS for each answer, as `system` lays them out.
FREE, LEVEL, FRACTION, IS_RISING, T_MIN = range(5)
LOW, HIGH = range(NOTES_SIZE, NOTES_SIZE + 2)
ANSWER_ROWS = 3


def saturated_flash(system: System, numbers: Vector, out: Matrix) -> int:
    """Return the number of answers. With room for only one from the gas side, it tries the short way first."""
    n, room = len(system.MWs), (len(out) - 1) // ANSWER_ROWS
    rows, columns = system.eos.workspace()
    zs, answers, largest = vector(n), table(room, LN_K + n), 0.0
    for i in range(n):
        zs[i], largest = numbers[i], max(largest, numbers[i])
    equations = Coexistence(system.eos, zs, table(rows, columns), False, True)
    line = Line(equations, system.MWs, int(numbers[n + FREE]), numbers[n + LEVEL], out[0])
    VF, is_rising, found = numbers[n + FRACTION], numbers[n + IS_RISING] > 0.0, 0
    out[0][COLDEST] = numbers[n + T_MIN]
    out[0][LOW], out[0][HIGH] = low, high = line.span()
    # Traces that are lost in the rounding of 1 do not move a boiling point, but can still condense from a gas.
    is_pure = largest == 1.0 and fill_boiling(line, VF, answers[0])
    if is_pure:
        found = 1
    elif n > 1 and room == 1 and is_rising == (line.free == LN_P):
        found = 1 if fill_first_solution(line, VF, answers) else 0
    elif n > 1:
        found = survey(line, VF, low, high, is_rising, answers)
    if n > 1 and not is_pure and found < room and fill_narrow_boiling(line, VF, answers[found]):
        found += 1

    phases = Phases(table(2, n), vector(2), vector(2), vector(STATE_SIZE))
    for k in range(found):
        point, state = answers[k], phases.state
        is_stable = is_pure or VF == 0.0 or VF == 1.0 or equations.is_stable(point)  # edges have been tested
        equations.fill_compositions(point, phases.zs[1], phases.zs[0])
        phases.amounts[0], phases.amounts[1] = VF, 1.0 - VF
        phases.etas[0], phases.etas[1] = exp(point[LN_ETA_Y]), exp(point[LN_ETA_X])
        conditions = line.conditions(point[line.free])
        state[COUNT], state[T], state[P], state[FLASHES] = 2.0, conditions.T, conditions.P, 1.0 + line.notes[TRIALS]
        state[OUTCOME] = STABLE if is_stable else PHASE_MISSING
        write_answer(system, conditions, phases, rows_of(out, 1 + ANSWER_ROWS * k, ANSWER_ROWS))
    return found


def fill_boiling(line: Line, VF: float, point: Vector) -> bool:
    position = line.boiling_point(line.equations.zs)
    if not abs(position) < 1e3:
        return False
    _, vapour, liquid = saturation_at(line.conditions(position), line.equations.zs)
    point[line.free], point[LN_ETA_X], point[LN_ETA_Y], point[SHARE] = position, log(liquid), log(vapour), VF
    return True


def fill_narrow_boiling(line: Line, VF: float, point: Vector) -> bool:
    """The answer of a feed that boils almost as a pure fluid does, in a range too narrow for a flash to find."""
    zs, start = line.equations.zs, vector(len(point))
    if not fill_boiling(line, VF, start) or start[LN_ETA_X] == start[LN_ETA_Y]:
        return False
    conditions, in_x, in_y = line.conditions(start[line.free]), vector(len(zs)), vector(len(zs))
    conditions.fill_ln_phis(zs, LIQUID, in_x)
    conditions.fill_ln_phis(zs, VAPOUR, in_y)
    start[line.fixed()] = log(line.level)
    for i in range(len(zs)):
        start[LN_K + i] = max(-MAX_EXPONENT, min(MAX_EXPONENT, in_x[i] - in_y[i]))
    if not line.solve_between(start, VF, start[line.free], start[line.free], NARROW, point):
        return False
    if line.equations.is_stable(point):
        return True
    line.notes[MET_THIRD_PHASE] = 1.0
    return False
