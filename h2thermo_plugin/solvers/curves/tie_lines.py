"""A binary's tie lines at a fixed T or P."""

from math import exp, log

from ...correlations.arrays import Matrix, Vector, matrix, table, vector
from ..flashes.isothermal import flash_phases
from ..labels import sort_and_label
from ..phases import STABLE, STATE_SIZE, Phases
from ..pure import saturation_at
from ..system import System
from . import diagram as named
from .coexistence import LN_ETA_X, LN_ETA_Y, LN_K, SHARE, Coexistence, fill_point
from .continuation import LIMIT_SIZE, LN_P, LN_T, POINTS, Curve, set_axis, set_limit, trace
from .diagram import CURVES, END, FRACTIONS, LAST_POINT, diagram_in, fill_box, fill_critical_points
from .isolines import NOTES_SIZE, Line

FREE, LEVEL, T_LEAST, P_MOST = range(4)  # the numbers
X, Y = range(FRACTIONS, FRACTIONS + 2)  # of a point's row: the first component's fractions


def trace_tie_lines(system: System, numbers: Vector, out: Matrix) -> int:
    """One curve from the heavy component's boiling point or, on an isobar without one, two from any tie line."""
    eos, diagram, size = system.eos, diagram_in(out), LN_K + 2
    rows, columns = eos.workspace()
    equations = Coexistence(eos, vector(2), table(rows, columns), True, True)
    line = Line(equations, system.MWs, int(numbers[FREE]), numbers[LEVEL], vector(NOTES_SIZE))
    start, heading, limits = vector(size), vector(size), table(5, LIMIT_SIZE)
    crossed_after, heavy = vector(len(diagram.crossings)), 1 if eos.Tc[1] > eos.Tc[0] else 0
    curve = Curve(diagram.points, diagram.rows, diagram.crossings, crossed_after, vector(size), diagram.counts)
    T_least, P_most = (numbers[T_LEAST], 1e300) if line.free == LN_T else (1e-300, numbers[P_MOST])
    fill_box(limits, T_least, 1e-300, P_most)
    set_limit(limits[named.AT_FIRST_PURE], SHARE, 1.0, 1.0)
    set_limit(limits[named.AT_SECOND_PURE], SHARE, 0.0, -1.0)

    boils = fill_pure_end(line, heavy, start)
    if not (boils or (line.free == LN_T and fill_any_tie_line(line, T_least, start))):
        return named.NO_START
    if start[LN_T] <= log(T_least) or start[LN_P] >= log(P_most):
        return named.NO_START
    for k in range(1 if boils else 2):
        set_axis(heading, SHARE if boils else line.free, 1.0 if (heavy == 1 if boils else k == 0) else -1.0)
        diagram.curves[k][END] = trace(equations, start, line.fixed(), heading, limits, True, curve)
        diagram.curves[k][LAST_POINT], diagram.counts[CURVES] = diagram.counts[POINTS] - 1.0, k + 1
    if not fill_critical_points(equations, curve, line.fixed(), diagram):
        return named.CRITICAL_POINT_FAILED
    xs, ys = vector(2), vector(2)
    for k in range(int(diagram.counts[POINTS])):
        point, row = diagram.points[k], diagram.rows[k]
        equations.fill_compositions(point, xs, ys)
        row[named.T], row[named.P], row[X], row[Y] = exp(point[LN_T]), exp(point[LN_P]), xs[0], ys[0]
    return named.FOUND


def fill_pure_end(line: Line, i: int, point: Vector) -> bool:
    """The tie line of component i alone, with the other's K at infinite dilution."""
    pure, residuals = vector(2), vector(len(point))
    pure[i] = 1.0
    position = line.boiling_point(pure)
    if not abs(position) < 1e3:
        return False
    _, vapour, liquid = saturation_at(line.conditions(position), pure)
    point[line.free], point[line.fixed()], point[SHARE] = position, log(line.level), pure[0]
    point[LN_ETA_X], point[LN_ETA_Y] = log(liquid), log(vapour)
    if vapour == liquid or not line.equations.fill(point, residuals, matrix(len(point))):
        return False
    point[LN_K + 1 - i] = -residuals[1 - i]
    return True


def fill_any_tie_line(line: Line, T_least: float, point: Vector) -> bool:
    eos, zs = line.equations.eos, vector(2)
    phases = Phases(table(2, 2), vector(2), vector(2), vector(STATE_SIZE))
    high, low = log(1.05 * max(eos.Tc[0], eos.Tc[1])), log(1.001 * T_least)
    for k in range(40):
        conditions = line.conditions(high + (low - high) * k / 39)
        for z in (0.1, 0.3, 0.5, 0.6, 0.7, 0.9):
            zs[0], zs[1] = z, 1.0 - z
            is_split = flash_phases(eos, conditions, zs, 2, phases) == STABLE and phases.size() == 2
            if is_split and abs(phases.zs[0][0] - phases.zs[1][0]) > 0.03:
                sort_and_label(eos, conditions, line.MWs, phases)
                fill_point(conditions, phases.zs[1], phases.zs[0], phases.etas[1], phases.etas[0], point)
                point[SHARE] = phases.zs[1][0]
                return True
    return False
