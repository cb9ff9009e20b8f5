"""The rest of a wet feed's envelope: where another liquid forms beside the water."""

from math import exp, log, nan
from typing import NamedTuple

from ...correlations.arrays import Matrix, Vector, copy_into, dot, matrix, table, vector
from ...correlations.constants import LIQUID
from ..flashes.split import rachford_rice
from ..interface import Conditions, Eos
from ..phases import normalise
from ..stability import MAX_EXPONENT
from ..system import System
from . import diagram as named
from .coexistence import LN_ETA_Y, LN_K, SHARE, Coexistence
from .continuation import LIMIT_SIZE, LN_P, LN_T, POINTS, Curve, correct
from .diagram import diagram_in, fill_box
from .envelope import FEED, P_LEAST, P_MOST, T_LEAST, add_curve, fill_start, finish_diagram

NEARLY_DRY = 1e-60  # of water, in the feed from which the first point is guessed


class BesideWater(NamedTuple):
    """`Coexistence` at a SHARE of 1, whose feed is what the whole feed leaves after any water has dropped."""

    eos: Eos
    zs: Vector  # that rest, at the point last asked about
    work: Matrix
    feed: Vector
    water: int

    def inner(self) -> Coexistence:
        return Coexistence(self.eos, self.zs, self.work, False, True)

    def tolerance(self) -> float:
        return 1e-10

    def conditions(self, point: Vector) -> Conditions:
        return self.inner().conditions(point)

    def drop_water(self, point: Vector) -> float:
        """Write the rest, at the packing of y, and return the water's share of the whole feed."""
        n, conditions, eta = len(self.zs), self.conditions(point), exp(point[LN_ETA_Y])
        aqueous, ln_ks, slopes, in_water, share = vector(n), vector(n), vector(n), vector(n), 0.0
        copy_into(self.zs, self.feed)
        self.zs[self.water], aqueous[self.water] = NEARLY_DRY, 1.0
        fresh, change, weight, last_move = vector(n), 1.0, 1.0, 0.0
        for _ in range(200):
            normalise(self.zs)
            conditions.fill_potentials(self.zs, eta, ln_ks, slopes)
            conditions.fill_ln_phis(aqueous, LIQUID, in_water)
            ln_Z = log(conditions.P * dot(self.zs, conditions.b) / (eta * conditions.R * conditions.T))
            for i in range(n):
                ln_ks[i] = max(-MAX_EXPONENT, min(MAX_EXPONENT, ln_ks[i] - ln_Z - in_water[i]))
            share, change = rachford_rice(self.feed, ln_ks), 0.0
            for i in range(n):
                k = exp(ln_ks[i])
                rest = self.feed[i] / (1.0 - share + share * k)
                change = max(change, abs(rest / self.zs[i] - 1.0))
                self.zs[i], fresh[i] = rest, rest * k
            normalise(fresh)
            move = fresh[self.water] - aqueous[self.water]
            if abs(move) > 1e-9 and move * last_move < -0.5 * last_move * last_move:
                weight *= 0.5  # full steps swing for ever where a solute repels its like, as CO2 in cold water
            last_move = move
            for i in range(n):
                aqueous[i] = (1.0 - weight) * aqueous[i] + weight * fresh[i]
            if not change > 1e-13 or aqueous[self.water] < 0.05:
                break
        if change > 1e-11 and aqueous[self.water] >= 0.05:
            self.zs[0] = nan  # so the curve ends here, and says that it stalled
        normalise(self.zs)
        return share

    def fill_compositions(self, point: Vector, xs: Vector, ys: Vector) -> None:
        self.drop_water(point)
        self.inner().fill_compositions(point, xs, ys)

    def fill(self, point: Vector, residuals: Vector, jacobian: Matrix) -> bool:
        """The rest changes with T, P and the packing, so those columns are differences."""
        size, plain = len(point), self.inner()
        if not plain.fill(point, residuals, jacobian):
            return False
        moved, shifted, columns = vector(size), vector(size), table(3, size)
        for k, variable in enumerate((LN_T, LN_P, LN_ETA_Y)):
            for sign in (1.0, -1.0):
                copy_into(moved, point)
                moved[variable] += sign * 1e-6
                self.drop_water(moved)
                if not plain.fill(point, shifted, jacobian):
                    return False
                for i in range(size - 2):
                    columns[k][i] += sign * shifted[i] / 2e-6
        self.drop_water(point)
        if not plain.fill(point, residuals, jacobian):
            return False
        for k, variable in enumerate((LN_T, LN_P, LN_ETA_Y)):
            for i in range(size - 2):
                jacobian[i][variable] += columns[k][i]
        return True

    def fill_step_sizes(self, point: Vector, sizes: Vector) -> None:
        self.inner().fill_step_sizes(point, sizes)

    def fill_gap_form(self, point: Vector, form: Vector) -> None:
        self.inner().fill_gap_form(point, form)

    def is_stable(self, point: Vector) -> bool:
        self.drop_water(point)
        return self.inner().is_stable(point)


def trace_beside_water(system: System, numbers: Vector, out: Matrix) -> int:
    """As `trace_envelope`, with water's index as the last number. Each row's AFTER is the share of liquid water."""
    n, diagram, water = len(system.MWs), diagram_in(out), int(numbers[len(numbers) - 1])
    rows, columns = system.eos.workspace()
    equations = BesideWater(system.eos, vector(n), table(rows, columns), vector(n), water)
    starts, heading, limits = table(1, LN_K + n), vector(LN_K + n), table(3, LIMIT_SIZE)
    for i in range(n):
        equations.feed[i] = equations.zs[i] = numbers[FEED + i]
    equations.zs[water] = NEARLY_DRY
    normalise(equations.zs)
    untested = Coexistence(system.eos, equations.zs, equations.work, False, False)
    if not fill_start(untested, system.MWs, numbers, starts, heading):
        return named.NO_START
    if correct(equations, starts[0], SHARE, heading, 40, matrix(LN_K + n)) < 0:
        return named.START_FAILED
    if not equations.is_stable(starts[0]):
        return named.NO_START
    crossed_after = vector(len(diagram.crossings))
    curve = Curve(diagram.points, diagram.rows, diagram.crossings, crossed_after, vector(LN_K + n), diagram.counts)
    fill_box(limits, numbers[T_LEAST], numbers[P_LEAST], numbers[P_MOST])
    add_curve(equations, starts[0], heading, limits, curve, diagram)
    outcome = finish_diagram(equations, system.MWs, numbers, curve, diagram)
    for k in range(int(diagram.counts[POINTS])):
        diagram.rows[k][named.AFTER] = equations.drop_water(diagram.points[k])
    return outcome
