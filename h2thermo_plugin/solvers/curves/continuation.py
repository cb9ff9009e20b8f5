"""Following a curve defined by equations that leave one of their variables free."""

from math import inf, sqrt
from typing import NamedTuple, Protocol

from ...correlations.arrays import Matrix, Vector, copy_into, dot, matrix, vector
from ..linear import decompose, solve_linear, substitute

LN_T, LN_P = range(2)  # the first two variables of any point
NO_VARIABLE = -1

# Why a curve ends, where it is not the index of the limit that it reached.
AT_CRITICAL_POINT, AT_THIRD_PHASE, STALLED = -1, -2, -3
VARIABLE, VALUE, SIDE, LIMIT_SIZE = range(4)  # a row of limits; SIDE is 1 for an upper limit and -1 for a lower one
POINTS, CROSSINGS = range(2)  # of `Curve.counts`

LEAP = 0.02  # the gap between the phases, for each of its terms, from which one step crosses the critical point


class Equations(Protocol):
    """Their Jacobian has room for more rows: one that keeps a variable fixed, if any, and last a direction to hold."""

    def tolerance(self) -> float: ...

    def fill(self, point: Vector, residuals: Vector, jacobian: Matrix) -> bool:
        """False where the point lies outside the equations' domain."""

    def fill_step_sizes(self, point: Vector, sizes: Vector) -> None:
        """The largest change of each variable from one point of a curve to the next."""

    def fill_gap_form(self, point: Vector, form: Vector) -> None:
        """Write the vector whose product with `point` is the squared gap between two phases; zeros without phases."""

    def is_stable(self, point: Vector) -> bool: ...


class Curve(NamedTuple):
    """Room for points, to which each call of `trace` adds."""

    points: Matrix
    tangents: Matrix
    crossings: Matrix  # an estimate of each critical point that was crossed...
    crossed_after: Vector  # ...and the index of the point before it
    unstable: Vector  # just past the end, if that is AT_THIRD_PHASE
    counts: Vector


def set_axis(direction: Vector, variable: int, sign: float) -> None:
    for i in range(len(direction)):
        direction[i] = sign if i == variable else 0.0


def set_limit(row: Vector, variable: int, value: float, side: float) -> None:
    row[VARIABLE], row[VALUE], row[SIDE] = variable, value, side


def fill_constrained(jacobian: Matrix, fixed: int, along: Vector, square: Matrix) -> None:
    size = len(along)
    for i in range(size - 1):
        copy_into(square[i], jacobian[i])
    if fixed != NO_VARIABLE:
        set_axis(square[size - 2], fixed, 1.0)
    copy_into(square[size - 1], along)


def largest_ratio(values: Vector, sizes: Vector) -> float:
    largest = 0.0
    for i in range(len(values)):
        largest = max(largest, abs(values[i]) / sizes[i])
    return largest


def correct(equations: Equations, point: Vector, fixed: int, along: Vector, most: int, jacobian: Matrix) -> int:
    """Newton's method, in place, keeping one variable and the product with `along`; the iterations, or -1."""
    size = len(point)
    square, step, sizes = matrix(size), vector(size), vector(size)
    for iteration in range(most):
        set_axis(step, NO_VARIABLE, 0.0)
        if not equations.fill(point, step, jacobian):
            return -1
        error = 0.0
        for i in range(size):
            error = max(error, abs(step[i]) if abs(step[i]) < inf else inf)
        fill_constrained(jacobian, fixed, along, square)
        if error == inf or not solve_linear(square, step):
            return -1
        for i in range(size):
            if i == fixed or along[i] * along[i] == 1.0 == dot(along, along):
                step[i] = 0.0  # these must not drift by rounding
        equations.fill_step_sizes(point, sizes)
        length, tolerance = largest_ratio(step, sizes), equations.tolerance()
        # Near a critical point small residuals leave room for a large step, unless they are down to rounding.
        is_solved = error < tolerance and (length < 1e-4 or error < 0.005 * tolerance)
        share = (1.0 if length < 1e-7 else 0.0) if is_solved else 4.0 / max(length, 4.0)
        for i in range(size):
            point[i] -= share * step[i]
        if is_solved:
            return iteration
    return -1


def fill_tangent(jacobian: Matrix, fixed: int, heading: Vector, tangent: Vector) -> bool:
    """The direction of the curve, scaled so that its product with `heading` is 1."""
    square = matrix(len(heading))
    fill_constrained(jacobian, fixed, heading, square)
    set_axis(tangent, len(heading) - 1, 1.0)
    return solve_linear(square, tangent)


def first_limit(point: Vector, move: Vector, scale: float, limits: Matrix) -> tuple[int, float]:
    """The first limit that a scaled move passes, or -1, and the share of the move that reaches it."""
    first, least = -1, 1.0
    for k in range(len(limits)):
        i = int(limits[k][VARIABLE])
        if limits[k][SIDE] * move[i] > 0.0:
            share = (limits[k][VALUE] - point[i]) / (scale * move[i])
            if share <= least:
                first, least = k, max(share, 1e-9)
    return first, least


def plan_move(
    equations: Equations, point: Vector, tangent: Vector, length: float, limits: Matrix, move: Vector, along: Vector
) -> tuple[bool, int]:
    """Write the next move and the direction to hold; return whether it crosses a critical point, and any limit."""
    size = len(point)
    sizes, form, gap_move = vector(size), vector(size), vector(size)
    equations.fill_step_sizes(point, sizes)
    pace = largest_ratio(tangent, sizes)
    for i in range(size):
        move[i] = tangent[i] * length / pace
        if abs(tangent[i]) / sizes[i] >= pace * (1.0 - 1e-15):
            set_axis(along, i, 1.0)
    equations.fill_gap_form(point, form)
    width, scale, is_crossing = sqrt(dot(form, point)), 1.0, False
    if width > 0.0:
        near, closing = LEAP * min(size - 4, 12), -dot(form, move) / width
        equations.fill_gap_form(move, gap_move)
        if width < 5.0 * near and closing * closing > 0.01 * dot(gap_move, move):
            for i in range(size):
                along[i] = form[i] / width  # holding the gap keeps Newton's method off the trivial solution
        # The equations are singular at the critical point, so leap it as soon as a few steps would span it.
        is_crossing = width < near and closing > 0.2 * width
        if is_crossing and width > 0.2 * near and first_limit(point, move, 2.0 * width / closing, limits)[0] >= 0:
            is_crossing = False  # get nearer first, as the leap would pass a limit
        if is_crossing or closing > 0.6 * width:
            scale = (2.0 if is_crossing else 0.6) * width / closing
    limit, share = first_limit(point, move, scale, limits)
    if limit >= 0 and not (is_crossing and share > 0.3):
        scale, is_crossing = scale * share, False
        set_axis(along, int(limits[limit][VARIABLE]), 1.0)
    else:
        limit = -1
    for i in range(size):
        move[i] *= scale
    return is_crossing, limit


def settle(equations: Equations, guess: Vector, fixed: int, along: Vector) -> None:
    """Remove the large residuals of a leap without moving in the direction in which the equations are singular.

    Newton's method would go far astray in that direction, which inverse iteration finds.
    """
    size = len(guess)
    jacobian, square, normal = matrix(size), matrix(size), matrix(size)
    step, sizes, weakest, pivots = vector(size), vector(size), vector(size), vector(size)
    equations.fill_step_sizes(guess, sizes)
    for _ in range(3):
        set_axis(step, NO_VARIABLE, 0.0)
        if not equations.fill(guess, step, jacobian):
            return
        fill_constrained(jacobian, fixed, along, square)
        for i in range(size):
            for j in range(size):
                total = 0.0
                for k in range(size):
                    total += square[k][i] * square[k][j]
                normal[i][j] = total * sizes[i] * sizes[j]
        if not (decompose(normal, pivots) and solve_linear(square, step)):
            return
        for i in range(size):
            step[i] /= sizes[i]
            weakest[i] = step[i] + 1e-9
        for _ in range(12):
            substitute(normal, pivots, weakest)
            norm = sqrt(dot(weakest, weakest))
            for i in range(size):
                weakest[i] /= norm
        astray = dot(weakest, step)
        for i in range(size):
            if i != fixed:
                guess[i] -= sizes[i] * (step[i] - astray * weakest[i])


def is_near(equations: Equations, point: Vector, move: Vector, new: Vector) -> bool:
    """Whether the correction is small beside the move, so that the curve is smooth and has not changed branch."""
    size = len(point)
    sizes, predicted, change = vector(size), vector(size), vector(size)
    equations.fill_step_sizes(point, sizes)
    for i in range(size):
        predicted[i] = point[i] + move[i]
        change[i] = new[i] - predicted[i]
    if largest_ratio(change, sizes) > 0.3 * largest_ratio(move, sizes) + 1e-6:
        return False
    equations.fill_gap_form(predicted, change)
    return dot(change, new) >= 0.5 * dot(change, predicted)


def fill_between(curve: Curve, k: int, along: Vector, t: float, point: Vector) -> None:
    """Write the cubic through points k and k + 1 and their tangents, a share t of the way."""
    first, second = curve.points[k], curve.points[k + 1]
    span = dot(along, second) - dot(along, first)
    start_scale, end_scale = span / dot(along, curve.tangents[k]), span / dot(along, curve.tangents[k + 1])
    for i in range(len(point)):
        start, end, rise = (
            curve.tangents[k][i] * start_scale,
            curve.tangents[k + 1][i] * end_scale,
            second[i] - first[i],
        )
        point[i] = first[i] + t * (start + t * (3.0 * rise - 2.0 * start - end + t * (start + end - 2.0 * rise)))


def trace(
    equations: Equations,
    start: Vector,
    fixed: int,
    heading: Vector,
    limits: Matrix,
    stop_at_critical: bool,
    curve: Curve,
) -> int:
    """Add the points from a solved one, first moving along `heading`, and return why they end."""
    size, counts = len(start), curve.counts
    jacobian, move, along, taken = matrix(size), vector(size), vector(size), vector(size)
    k, length, end = int(counts[POINTS]), 0.3, STALLED
    if k + 1 >= len(curve.points) or not equations.fill(start, move, jacobian):
        return STALLED
    copy_into(curve.points[k], start)
    counts[POINTS] = k + 1
    if not fill_tangent(jacobian, fixed, heading, curve.tangents[k]):
        return STALLED
    while length > 1e-5 and k + 1 < len(curve.points):
        point, new = curve.points[k], curve.points[k + 1]
        is_crossing, limit = plan_move(equations, point, curve.tangents[k], length, limits, move, along)
        for i in range(size):
            new[i] = start[i] if i == fixed else point[i] + move[i]
        if is_crossing:
            settle(equations, new, fixed, along)
        iterations = correct(equations, new, fixed, along, 12, jacobian)
        if iterations < 0 or not is_near(equations, point, move, new):
            length *= 0.4
            continue
        sign = 1.0 if dot(along, move) > 0.0 else -1.0
        for i in range(size):
            taken[i], along[i] = new[i] - point[i], sign * along[i]
        passed, share = first_limit(point, taken, 1.0, limits)
        if limit < 0 and passed >= 0 and not is_crossing:
            length *= max(0.5, share) * 0.9
            continue
        if not equations.is_stable(new):
            copy_into(curve.unstable, new)
            end, length = AT_THIRD_PHASE, 0.4 * length if length > 0.02 else 0.0
            continue
        if not fill_tangent(jacobian, fixed, along, curve.tangents[k + 1]):
            length *= 0.4
            continue
        if is_crossing:
            crossings = int(counts[CROSSINGS])
            if passed >= 0 and not stop_at_critical:
                return passed
            if crossings == len(curve.crossings):
                return STALLED
            fill_between(curve, k, along, 0.5, curve.crossings[crossings])
            curve.crossed_after[crossings], counts[CROSSINGS] = k, crossings + 1
            if stop_at_critical:
                return AT_CRITICAL_POINT
        k, end = k + 1, STALLED
        counts[POINTS] = k + 1
        if limit >= 0:
            return limit
        length = min(1.0, length * (1.6 if iterations <= 5 else 1.1))
    return end
