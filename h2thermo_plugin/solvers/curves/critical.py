"""Critical points by the criteria of Heidemann and Khalil (1980), the paper's Eq. 15-17."""

from math import exp, log, sqrt
from typing import NamedTuple

from ...correlations.arrays import Matrix, Vector, copy_into, dot, matrix, quadratic_form, rows_of, table, vector
from ...correlations.constants import CRITICAL_PACKING, LOWEST_GIBBS
from ..interface import Conditions, Eos, conditions_at, pressure, volume
from ..linear import decompose, substitute
from ..stability import find_phase_beside
from ..system import System
from .continuation import LIMIT_SIZE, LN_P, LN_T, NO_VARIABLE, POINTS, Curve, correct, set_axis, set_limit, trace

PACKING, FRACTION, POINT_SIZE = range(2, 5)  # a point's variables after LN_T and LN_P
FIXED_FEED = -1
TRACE = 1e-6  # a locus starts and ends this near a pure component, where the criteria are still defined
DIFFERENCE = 1e-3  # for the third derivative, by a formula whose error is of its fourth power


class CriticalPoint(NamedTuple):
    """In K, Pa and m3/mol."""

    T: float
    P: float
    V: float
    zs: list[float]


def least_eigenvalue(conditions: Conditions, zs: Vector, eta: float, direction: Vector) -> float:
    """Of Q, which Eq. 15 makes zero. `direction` goes from an estimate to the eigenvector, keeping its sense."""
    n = len(zs)
    square, factors, pivots, new = matrix(n), matrix(n), vector(n), vector(n)
    conditions.fill_hessian(zs, eta, square)
    for i in range(n):
        for j in range(n):
            square[i][j] = factors[i][j] = sqrt(zs[i] * zs[j]) * square[i][j] + (1.0 if i == j else 0.0)
        factors[i][i] += 1e-6  # so that it is not singular at the answer
    for _ in range(200 if decompose(factors, pivots) else 0):
        copy_into(new, direction)
        substitute(factors, pivots, new)
        norm, change = sqrt(dot(new, new)) * (1.0 if dot(new, direction) >= 0.0 else -1.0), 0.0
        for i in range(n):
            change = max(change, abs(new[i] / norm - direction[i]))
            direction[i] = new[i] / norm
        if change < 1e-14:
            break
    return quadratic_form(square, direction)


def cubic_form(conditions: Conditions, zs: Vector, eta: float, direction: Vector) -> float:
    """C of Eq. 16, whose sign turns with `direction`: the change of the Hessian's quadratic form along it."""
    n = len(zs)
    moves, moved, hessian, total = vector(n), vector(n), matrix(n), 0.0
    for i in range(n):
        moves[i] = sqrt(zs[i]) * direction[i]
        total -= direction[i] * direction[i] * direction[i] / sqrt(zs[i])
    growth = dot(moves, conditions.b) / dot(zs, conditions.b)
    h = DIFFERENCE * min(1.0, 2.0 * (1.0 - eta) if eta < 0.99 else 1.0)
    for steps, weight in ((1.0, 8.0), (-1.0, -8.0), (2.0, -1.0), (-2.0, 1.0)):
        moles = 0.0
        for i in range(n):
            moles += zs[i] + steps * h * moves[i]
        for i in range(n):
            moved[i] = (zs[i] + steps * h * moves[i]) / moles
        conditions.fill_hessian(moved, eta * (1.0 + steps * h * growth), hessian)
        total += weight * quadratic_form(hessian, moves) / (12.0 * h * moles)
    return total


class Criteria(NamedTuple):
    """Both criteria and the pressure, as `continuation.Equations`. FRACTION is that of a binary's component `light`."""

    eos: Eos
    zs: Vector  # follows FRACTION, unless `light` is FIXED_FEED
    light: int
    direction: Vector  # the last eigenvector
    work: Matrix

    def tolerance(self) -> float:
        return 1e-10

    def conditions(self, point: Vector) -> Conditions:
        """It also sets `zs`."""
        if self.light != FIXED_FEED:
            self.zs[self.light], self.zs[1 - self.light] = point[FRACTION], 1.0 - point[FRACTION]
        return self.eos.conditions(exp(point[LN_T]), exp(point[LN_P]), self.work)

    def fill(self, point: Vector, residuals: Vector, jacobian: Matrix) -> bool:
        in_range = abs(point[LN_T]) < 10.0 and abs(point[LN_P]) < 30.0 and 0.0 < point[FRACTION] < 1.0
        if not (in_range and 1e-3 < point[PACKING] < 0.98 * self.eos.packing_limit()):
            return False
        moved, values = vector(POINT_SIZE), vector(3)
        for variable in (LN_P, LN_T, PACKING, FRACTION):  # the first pass moves nothing
            step = 0.0 if variable == LN_P else -1e-7 if variable == FRACTION and point[FRACTION] > 0.5 else 1e-7
            copy_into(moved, point)
            moved[variable] += step
            conditions, eta = self.conditions(moved), moved[PACKING]
            values[0] = least_eigenvalue(conditions, self.zs, eta, self.direction)
            values[1] = cubic_form(conditions, self.zs, eta, self.direction)
            values[2] = pressure(conditions, self.zs, eta) / conditions.P - 1.0
            if variable == LN_P:
                copy_into(residuals, values)
            for i in range(3):
                jacobian[i][variable] = (values[i] - residuals[i]) / step if step != 0.0 else 0.0
        jacobian[2][LN_P] = -max(1.0 + residuals[2], 0.1)
        return True

    def fill_step_sizes(self, point: Vector, sizes: Vector) -> None:
        sizes[LN_T], sizes[LN_P], sizes[PACKING], sizes[FRACTION] = 0.04, 0.1, 0.02, 0.025

    def fill_gap_form(self, point: Vector, form: Vector) -> None:
        set_axis(form, NO_VARIABLE, 0.0)

    def is_stable(self, point: Vector) -> bool:
        conditions = self.conditions(point)
        return is_stable_critical(self.eos, conditions, self.zs, point[PACKING])


def is_stable_critical(eos: Eos, conditions: Conditions, zs: Vector, eta: float) -> bool:
    if abs(conditions.packing(zs, LOWEST_GIBBS) / eta - 1.0) > 1e-2:
        return False
    return not find_phase_beside(eos, conditions, zs, zs, vector(len(zs)))


def settle_critical(criteria: Criteria, held: int, point: Vector) -> bool:
    """Solve for the critical point near a guess, keeping one variable; a FIXED_FEED keeps FRACTION."""
    along, zs = vector(POINT_SIZE), criteria.zs
    set_axis(along, held, 1.0)
    for i in range(len(zs)):  # leaning to the large molecules, as the eigenvector does
        criteria.direction[i] = sqrt(zs[i]) * (0.1 + criteria.eos.Tc[i] / exp(point[LN_T])) ** 2
    return correct(criteria, point, NO_VARIABLE, along, 60, matrix(POINT_SIZE)) >= 0


def solve_critical(eos: Eos, T: float, eta: float, zs: Vector, keeps_T: bool = False) -> CriticalPoint | None:
    """In plain Python: a feed's critical point near a guess or, with `keeps_T`, a binary's at T; None without one."""
    criteria = Criteria(eos, list(zs), 0 if keeps_T else FIXED_FEED, vector(len(zs)), table(*eos.workspace()))
    point = [log(T), log(max(pressure(conditions_at(eos, T, 0.0), zs, eta), 1e5)), eta, zs[0] if keeps_T else 0.5]
    if not settle_critical(criteria, LN_T if keeps_T else FRACTION, point):
        return None
    conditions = criteria.conditions(point)
    return CriticalPoint(conditions.T, conditions.P, volume(conditions, criteria.zs, point[PACKING]), criteria.zs)


# The task `trace_locus`: its numbers, and its results, which are the size and then the points with V for PACKING.
LIGHT, T_LEAST, P_MOST, FIRST_FRACTION = range(4)
AT_P_MOST, AT_T_LEAST, AT_LIGHT_COMPONENT = range(3)
NOT_STARTED = -4


def trace_locus(system: System, numbers: Vector, out: Matrix) -> int:
    """A binary's critical points from the heavy component's, and why they end."""
    eos, light, room = system.eos, int(numbers[LIGHT]), (len(out) - 1) // 2
    rows, columns = eos.workspace()
    criteria = Criteria(eos, vector(2), light, vector(2), table(rows, columns))
    start, heading, limits = vector(POINT_SIZE), vector(POINT_SIZE), table(3, LIMIT_SIZE)
    start[LN_T], start[LN_P] = log(eos.Tc[1 - light]), log(eos.Pc[1 - light])
    start[PACKING], start[FRACTION] = CRITICAL_PACKING, numbers[FIRST_FRACTION]
    criteria.conditions(start)
    if not settle_critical(criteria, FRACTION, start):
        return NOT_STARTED
    set_limit(limits[AT_P_MOST], LN_P, log(numbers[P_MOST]), 1.0)
    set_limit(limits[AT_T_LEAST], LN_T, log(numbers[T_LEAST]), -1.0)
    set_limit(limits[AT_LIGHT_COMPONENT], FRACTION, 1.0 - TRACE, 1.0)
    set_axis(heading, FRACTION, 1.0)
    points, tangents = rows_of(out, 1, room), rows_of(out, 1 + room, room)
    curve = Curve(points, tangents, table(0, POINT_SIZE), vector(0), vector(POINT_SIZE), out[0])
    end = trace(criteria, start, NO_VARIABLE, heading, limits, False, curve)
    for k in range(int(out[0][POINTS])):
        conditions = criteria.conditions(points[k])
        points[k][PACKING] = volume(conditions, criteria.zs, points[k][PACKING])
    return end
