"""The table in which the tracers of envelopes and tie lines report, and the critical points that both meet."""

from math import exp, log
from typing import NamedTuple

from ...correlations.arrays import Matrix, Vector, copy_into, rows_of, vector
from ..interface import volume
from .coexistence import LN_ETA_X, Boundary
from .continuation import CROSSINGS, LN_P, LN_T, Curve, set_limit
from .critical import FIXED_FEED, FRACTION, PACKING, POINT_SIZE, Criteria, settle_critical

AT_P_MOST, AT_P_LEAST, AT_T_LEAST, AT_FIRST_PURE, AT_SECOND_PURE = range(5)  # the limits
FOUND, NO_START, CRITICAL_POINT_FAILED, TURNING_POINT_FAILED, START_FAILED = range(5)  # a task's outcome

CURVES = 2  # of the counts, after the continuation's own
LAST_POINT, END, IS_CORNER = range(3)  # of a curve's row; IS_CORNER where the next curve goes on from its end
# Of a row for a point, a critical point or a peak. KIND is 1 at a dew point; a critical point has V there instead.
T, P, KIND, FROZEN, AFTER, FRACTIONS = range(6)
MOST_CURVES = MOST_CROSSINGS = 16


class Diagram(NamedTuple):
    """Parts of one table. The tracer's tangents give way to the rows that describe its points."""

    counts: Vector
    peaks: Matrix  # the hottest and the highest; T is 0 where there is none
    curves: Matrix
    critical: Matrix
    crossings: Matrix
    points: Matrix
    rows: Matrix


HEAD_ROWS = 3 + MOST_CURVES + 2 * MOST_CROSSINGS


def diagram_in(out: Matrix) -> Diagram:
    room, at = (len(out) - HEAD_ROWS) // 2, 3 + MOST_CURVES
    critical, crossings = rows_of(out, at, MOST_CROSSINGS), rows_of(out, at + MOST_CROSSINGS, MOST_CROSSINGS)
    points, rows = rows_of(out, HEAD_ROWS, room), rows_of(out, HEAD_ROWS + room, room)
    return Diagram(out[0], rows_of(out, 1, 2), rows_of(out, 3, MOST_CURVES), critical, crossings, points, rows)


def fill_box(limits: Matrix, T_least: float, P_least: float, P_most: float) -> None:
    set_limit(limits[AT_P_MOST], LN_P, log(P_most), 1.0)
    set_limit(limits[AT_P_LEAST], LN_P, log(P_least), -1.0)
    set_limit(limits[AT_T_LEAST], LN_T, log(T_least), -1.0)


def fill_critical_points(equations: Boundary, curve: Curve, held: int, diagram: Diagram) -> bool:
    """Solve for each critical point crossed, keeping the feed (FRACTION) or a binary's LN_T or LN_P."""
    n = len(equations.zs)
    criteria = Criteria(equations.eos, vector(n), FIXED_FEED if held == FRACTION else 0, vector(n), equations.work)
    point, scratch = vector(POINT_SIZE), vector(n)
    for k in range(int(curve.counts[CROSSINGS])):
        estimate, row = curve.crossings[k], diagram.critical[k]
        equations.fill_compositions(estimate, criteria.zs, scratch)
        if held == FRACTION:
            copy_into(criteria.zs, equations.zs)
        point[LN_T], point[LN_P], point[PACKING] = estimate[LN_T], estimate[LN_P], exp(estimate[LN_ETA_X])
        point[FRACTION] = 0.5 if held == FRACTION else criteria.zs[0]
        if not settle_critical(criteria, held, point):
            return False
        conditions = criteria.conditions(point)
        row[T], row[P], row[KIND] = conditions.T, conditions.P, volume(conditions, criteria.zs, point[PACKING])
        row[AFTER] = curve.crossed_after[k]
        for i in range(n):
            row[FRACTIONS + i] = criteria.zs[i]
    return True
