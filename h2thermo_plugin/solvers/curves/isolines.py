"""An isotherm or an isobar of one feed, and the two-phase states on it. A position on it is ln P or ln T."""

from math import exp, inf, log, nan
from typing import NamedTuple

from ...correlations.arrays import Vector, copy_into, dot, matrix, table, vector
from ...correlations.constants import CRITICAL_PACKING, LIQUID, VAPOUR
from ..flashes.isothermal import flash_phases
from ..interface import Conditions
from ..labels import sort_and_label
from ..phases import NOT_CONVERGED, PHASE_MISSING, STATE_SIZE, Phases
from ..pure import boiling_temperature, saturation_at
from ..roots import SEARCH_SIZE, TRIAL, advance, begin
from ..stability import MAX_EXPONENT, wilson_ln_k
from ..system import are_roots
from .coexistence import LN_ETA_X, LN_ETA_Y, LN_K, SHARE, Coexistence, fill_point
from .continuation import LN_P, LN_T, correct, fill_tangent, set_axis

HIGHEST_PRESSURE = 200e6
LOWEST_TEMPERATURE = 50.0

# As the SHARE of a place on the line that has no vapour beside a liquid; each is negative.
ONLY_GAS, ONLY_LIQUID, TWO_LIQUIDS, FAILED = -1.0, -2.0, -3.0, -4.0
# Of `Line.notes`. FAILED_AT is the mildest T or P that did. COLDEST is given, if the model reaches further than usual.
MET_THIRD_PHASE, FAILED_AT, TRIALS, COLDEST, NOTES_SIZE = range(5)


class Line(NamedTuple):
    """No fraction of the feed is zero."""

    equations: Coexistence
    MWs: Vector
    free: int  # LN_T or LN_P
    level: float  # the other one's P or T
    notes: Vector

    def fixed(self) -> int:
        return LN_P if self.free == LN_T else LN_T

    def conditions(self, position: float) -> Conditions:
        T, P = (exp(position), self.level) if self.free == LN_T else (self.level, exp(position))
        return self.equations.eos.conditions(T, P, self.equations.work)

    def temperatures(self) -> tuple[float, float]:
        hottest = 0.0
        for i in range(len(self.MWs)):
            hottest = max(hottest, self.equations.eos.Tc[i])
        coldest = self.notes[COLDEST] if self.notes[COLDEST] > 0.0 else LOWEST_TEMPERATURE
        return min(coldest, LOWEST_TEMPERATURE, 0.3 * hottest), 1.3 * hottest

    def span(self) -> tuple[float, float]:
        """The positions between which answers are looked for."""
        if self.free == LN_T:
            coldest, hottest = self.temperatures()
            return log(coldest), log(hottest)
        dew = inf
        for i in range(len(self.MWs)):
            ln_Psat = wilson_ln_k(self.equations.eos, i, self.level, 1.0)
            ln_Psat += 0.8 * min(ln_Psat - 7.0, 0.0)  # Wilson's are far too high well below the boiling point
            dew = min(dew, ln_Psat - log(self.equations.zs[i]))
        return max(min(dew - 5.0, 9.0), -250.0), log(HIGHEST_PRESSURE)

    def boiling_point(self, zs: Vector) -> float:
        """Where a composition would boil if it could not change; NaN if nowhere. A mixture has two phases there."""
        if self.free == LN_T:
            coldest, hottest = self.temperatures()
            coldest = min(coldest, 0.117 * dot(zs, self.equations.eos.Tc))
            return log(boiling_temperature(self.equations.eos, zs, self.level, coldest, hottest))
        conditions = self.conditions(0.0)
        return log(max(saturation_at(conditions, zs)[0], 1e-300)) if conditions.loop_ratio(zs) >= 1.0 - 1e-12 else nan

    def note_failure(self, position: float) -> None:
        failed, value = self.notes[FAILED_AT], exp(position)
        self.notes[FAILED_AT] = value if failed == 0.0 or (value > failed) == (self.free == LN_T) else failed

    def flash(self, position: float, point: Vector) -> None:
        """Write the split at a position, with y the vapour, or as its SHARE what is there instead."""
        eos, zs, conditions = self.equations.eos, self.equations.zs, self.conditions(position)
        phases = Phases(table(2, len(zs)), vector(2), vector(2), vector(STATE_SIZE))
        outcome = flash_phases(eos, conditions, zs, 2, phases)
        self.notes[TRIALS] += 1.0
        point[SHARE] = FAILED
        if outcome == NOT_CONVERGED or not are_roots(conditions, phases):
            self.note_failure(position)
        elif not sort_and_label(eos, conditions, self.MWs, phases):
            point[SHARE] = ONLY_LIQUID if phases.size() == 1 else TWO_LIQUIDS
        elif phases.size() == 1:
            point[SHARE] = ONLY_GAS
        else:
            fill_point(conditions, phases.zs[1], phases.zs[0], phases.etas[1], phases.etas[0], point)
            point[SHARE] = phases.amounts[0]
        if outcome == PHASE_MISSING or point[SHARE] == TWO_LIQUIDS:
            self.notes[MET_THIRD_PHASE] = 1.0
        point[self.free] = position

    def slope(self, point: Vector) -> float:
        """The derivative of the vapour fraction along the line."""
        size = len(point)
        jacobian, tangent, heading = matrix(size), vector(size), vector(size)
        set_axis(heading, self.free, 1.0)
        if self.equations.fill(point, tangent, jacobian) and fill_tangent(jacobian, self.fixed(), heading, tangent):
            return tangent[SHARE]
        return 0.0

    def converge(self, VF: float, point: Vector) -> bool:
        along = vector(len(point))
        set_axis(along, SHARE, 1.0)
        point[SHARE] = VF
        return correct(self.equations, point, self.fixed(), along, 25, matrix(len(point))) >= 0

    def solve_between(
        self, start: Vector, VF: float, one_end: float, other_end: float, margin: float, point: Vector
    ) -> bool:
        """Newton's method from a nearby split, accepted only between two positions and with the phases kept apart."""
        copy_into(point, start)
        if not self.converge(VF, point):
            return False
        form, margin = vector(len(start)), margin + 1e-10
        self.equations.fill_gap_form(start, form)
        is_between = min(one_end, other_end) - margin <= point[self.free] <= max(one_end, other_end) + margin
        return is_between and dot(form, point) > 0.3 * dot(form, start)


def fill_wilson_guess(line: Line, VF: float, point: Vector) -> bool:
    eos, zs, search = line.equations.eos, line.equations.zs, vector(SEARCH_SIZE)
    low, high = line.span()
    begin(search, high - 1.0 if line.free == LN_T else 13.0, low, high, 0.5 if line.free == LN_T else 20.0, 1e-3)
    error, going = 0.0, True
    while going:
        point[line.free], point[line.fixed()] = search[TRIAL], log(line.level)
        T, P, in_x, in_y = exp(point[LN_T]), exp(point[LN_P]), 0.0, 0.0
        for i in range(len(zs)):
            point[LN_K + i] = max(-MAX_EXPONENT, min(MAX_EXPONENT, wilson_ln_k(eos, i, T, P)))
            k = exp(point[LN_K + i])
            in_x += zs[i] / (1.0 - VF + VF * k)
            in_y += zs[i] * k / (1.0 - VF + VF * k)
        error = log(in_y / in_x) * (1.0 if line.free == LN_T else -1.0)
        going = advance(search, error, 10.0 if line.free == LN_T else 1.0)
    if abs(error) > 1e-3:
        return False
    xs, ys, conditions = vector(len(zs)), vector(len(zs)), line.conditions(point[line.free])
    point[SHARE] = VF
    line.equations.fill_compositions(point, xs, ys)
    point[LN_ETA_X], point[LN_ETA_Y] = log(conditions.packing(xs, LIQUID)), log(conditions.packing(ys, VAPOUR))
    return True


def fill_ordinary_solution(line: Line, VF: float, point: Vector) -> bool:
    """The answer that Wilson's K-values lead to, if it is stable, far from critical and not retrograde."""
    if not (fill_wilson_guess(line, VF, point) and line.converge(VF, point)):
        return False
    if not (exp(point[LN_ETA_Y]) < 0.6 * CRITICAL_PACKING and exp(point[LN_ETA_X]) > 1.2 * CRITICAL_PACKING):
        return False
    boils = line.slope(point) * (1.0 if line.free == LN_T else -1.0) > 0.0
    return boils and line.equations.is_stable(point)
