"""Flashes that specify a vapour fraction: finding every answer, and choosing one."""

from collections.abc import Callable
from itertools import pairwise
from math import exp, isnan, log, nan, sqrt

from ..compiled.tasks import Task
from ..correlations.arrays import Vector, vector
from ..errors import ConvergenceError, NoSolutionError
from ..solvers import phases, roots
from ..solvers.curves.continuation import LN_P, LN_T
from ..solvers.curves.isolines import FAILED_AT, MET_THIRD_PHASE
from ..solvers.curves.vapour_fraction import ANSWER_ROWS, HIGH, LOW, saturated_flash
from ..solvers.equilibrium import Equilibrium, read_answer
from ..solvers.flashes.state_functions import VAPOUR_FRACTION, Goal
from .solver import Solver
from .state_functions import Start, meet_goals

SATURATED = Task(saturated_flash, "flashes that specify VF")
MOST_ANSWERS = 16
MULTIPHASE_GRID = 60
FIRST_BUBBLE = 3e-9  # the vapour fraction that is searched for in place of 0


class SaturatedFlash:
    """The states of a feed with a vapour fraction at a given T or P."""

    def __init__(self, solver: Solver, zs: Vector, VF: float, T: float | None, P: float | None) -> None:
        self.VF, self.T, self.P, self.size = VF, T, P, len(zs)
        self.present = [i for i, z in enumerate(zs) if z > 0.0]
        self.solver, self.zs = solver.of(self.present), [z for z in zs if z > 0.0]
        self.notes: Vector = []

    def choose(self, solution: str | None) -> Equilibrium:
        """By default the answer first met from the gas side: the lowest pressure or the highest temperature."""
        if solution not in (None, "low", "high"):
            raise ValueError(f'solution is {solution!r}; with VF, give "low" or "high" to choose the free variable')
        is_rising, holds = solution == "low" if solution else self.T is not None, self.solver.range.holds
        states = self._two_phase(is_rising, 1)
        may_have_more = self.notes[MET_THIRD_PHASE] and self.solver.system.most > 2
        if states and states[0].stable and holds(states[0].T, states[0].P) and not may_have_more:
            self._check_failures()
            return self._expand(states[0])
        states = self.every()
        if not states and self.notes[FAILED_AT] and self.T and self.solver.lacks_liquid(self.T, self.zs):
            raise ConvergenceError(
                f"no flash at T = {self.T} K reached VF = {self.VF}{self.solver.hint(self.T, self.zs)}"
            )
        if not states:
            raise NoSolutionError(self._why_none())
        states = [state for state in states if holds(state.T, state.P)] or states
        return states[0 if is_rising else -1]

    def every(self) -> list[Equilibrium]:
        pairs = self._two_phase(self.T is not None, MOST_ANSWERS)
        states = [checked for state in pairs if (checked := self._recheck(state))]
        if len(self.zs) > 1 and len(states) < max(len(pairs), 1):  # a third phase can hide between the survey's places
            self.notes[MET_THIRD_PHASE] = 1.0
        self._check_failures()
        if self.notes[MET_THIRD_PHASE] and self.solver.system.most > 2:
            states += self._multiphase(self.solver)
        states.sort(key=lambda state: (state.T, state.P))
        return [self._expand(state) for k, state in enumerate(states) if k == 0 or not _is_same(state, states[k - 1])]

    def _two_phase(self, is_rising: bool, room: int) -> list[Equilibrium]:
        numbers = [*self.zs, LN_T if self.T is None else LN_P, self.T or self.P or 0.0, self.VF, is_rising]
        numbers.append(self.solver.range.T_min)
        count, rows = SATURATED(self.solver.model, numbers, 1 + room * ANSWER_ROWS, self.solver.shape[1])
        self.notes = rows[0]
        answers = [rows[1 + k * ANSWER_ROWS : 1 + (k + 1) * ANSWER_ROWS] for k in range(count)]
        return [read_answer(each, len(self.zs)) for each in answers if each[0][phases.OUTCOME] < phases.NOT_CONVERGED]

    def _check_failures(self) -> None:
        T, P = self.T or self.notes[FAILED_AT], self.P or self.notes[FAILED_AT]
        if self.notes[FAILED_AT] and self.solver.must_converge(T, P, self.zs):
            if not self.solver.has_three_phases(T, P, self.zs):
                raise ConvergenceError(f"the flash at T = {T} K and P = {P} Pa, on the way to VF = {self.VF}, failed")
            self.notes[MET_THIRD_PHASE] = 1.0

    def _expand(self, state: Equilibrium) -> Equilibrium:
        if len(self.present) == self.size:
            return state
        parts = [part._replace(zs=vector(self.size)) for part in state.parts]
        for full, part in zip(parts, state.parts):
            for i, fraction in zip(self.present, part.zs):
                full.zs[i] = fraction
        return state._replace(parts=parts)

    def _recheck(self, state: Equilibrium) -> Equilibrium | None:
        """Keep an unstable pair only if it is the best that the flasher can hold."""
        if state.stable:
            return state
        check = self._flash(self.solver, state.T, state.P)
        if check is None or len(check.parts) != 2 or abs(check.VF - self.VF) > 1e-6:
            return None
        return state._replace(stable=check.stable)

    def _flash(self, solver: Solver, T: float, P: float) -> Equilibrium | None:
        """None if it fails where that cannot hide an answer."""
        try:
            return solver.flash(T, P, self.zs)
        except ConvergenceError:
            if solver.must_converge(T, P, self.zs):
                raise
            return None

    def _multiphase(self, solver: Solver) -> list[Equilibrium]:
        """Answers with two or more liquids, between places of a grid that have too much and too little gas."""
        low, high, VF = self.notes[LOW], self.notes[HIGH], self.VF or FIRST_BUBBLE
        middle = low if self.T is None else min(max(low, log(1e3)), high - 1.0)  # few places below 1 kPa
        grid = {low + (middle - low) * k / 8 for k in range(8)}
        grid |= {middle + (high - middle) * k / MULTIPHASE_GRID for k in range(MULTIPHASE_GRID + 1)}

        def excess_at(place: float) -> float:
            state = self._flash(solver, self.T or exp(place), self.P or exp(place))
            return nan if state is None else state.VF - VF

        excesses = {}
        for place in sorted(grid, reverse=True):
            if not isnan(excess := excess_at(place)):
                excesses[place] = excess
            elif self.T is None:
                break  # nor will a colder one
        excesses |= _turning_points(excess_at, excesses)
        found = []
        for first, second in pairwise(sorted(excesses)):
            if (excesses[first] > 0.0) != (excesses[second] > 0.0):
                goal = Goal(VAPOUR_FRACTION, VF, phases.T if self.T is None else phases.P, first, second, 1)
                outcome, state = meet_goals(solver, self.zs, [goal], Start(self.T or exp(first), self.P or exp(first)))
                if outcome < phases.NOT_CONVERGED and len(state.parts) > 2 and state.has_gas:
                    found.append(state if self.VF else _without_gas(state))
        return found

    def _why_none(self) -> str:
        where = f"P = {self.P:.6g} Pa" if self.T is None else f"T = {self.T:.6g} K"
        eos, _, most, _ = self.solver.system
        if len(self.zs) == 1:
            critical = f"Tc = {eos.Tc[0]:.6g} K, Pc = {eos.Pc[0]:.6g} Pa"
            return f"no state has VF = {self.VF} at {where}: the pure fluid does not boil there ({critical})"
        span = f"from {exp(self.notes[LOW]):.3g} to {exp(self.notes[HIGH]):.3g} {'K' if self.T is None else 'Pa'}"
        advice = "h2.phase_envelope shows where this mixture has two phases"
        if self.notes[MET_THIRD_PHASE] and most == 2:
            roomier = self.solver.of(list(range(len(self.zs))), 3)
            if any(roomier.range.holds(state.T, state.P) for state in self._multiphase(roomier)):
                advice = "there is one with a third phase, which needs h2.flasher(..., liquids=2)"
        return f"no state has VF = {self.VF} at {where}, {span}; {advice}"


def _turning_points(excess_at: Callable[[float], float], known: dict[float, float]) -> dict[float, float]:
    """Where a curve that nears zero and turns back between known places has crossed it, twice."""
    places, crossed = sorted(known), {}
    for before, place, after in zip(places, places[1:], places[2:]):
        sign = 1.0 if known[place] > 0.0 else -1.0
        nearest, others = sign * known[place], (sign * known[before], sign * known[after])
        if nearest < min(others) and nearest < 0.5 * max(others):
            from scipy.optimize import minimize_scalar  # slow to import, and rarely needed

            turn = minimize_scalar(
                lambda at, sign=sign: sign * excess_at(at), bounds=(before, after), options={"xatol": 1e-7}
            )
            if turn.fun < 0.0:
                crossed[float(turn.x)] = sign * turn.fun
    return crossed


def _is_same(first: Equilibrium, second: Equilibrium) -> bool:
    pairs = [(first.T, second.T), (first.P, second.P), (first.parts[-1].eta, second.parts[-1].eta)]
    return all(abs(one / other - 1.0) < 1e-6 for one, other in pairs)


def _without_gas(state: Equilibrium) -> Equilibrium:
    gas, *liquids = state.parts
    liquids = [part._replace(amount=part.amount / (1.0 - gas.amount)) for part in liquids]
    return state._replace(parts=[gas._replace(amount=0.0), *liquids])


def boiling_with(
    solver: Solver, VF: float, error_of: Callable[[Equilibrium], float], coldest: bool
) -> Equilibrium | None:
    """The pure fluid's hottest or coldest saturated state at which a scaled error vanishes; None if there is none."""
    Tc, search = solver.system.eos.Tc[0], vector(roots.SEARCH_SIZE)
    # The phases' properties are smooth in sqrt(1 - T / Tc), right up to the critical point.
    depth = sqrt(1.0 - min(0.45, max(0.15, solver.range.T_min / Tc * 0.5)))
    roots.begin(search, depth if coldest else 0.0, 0.0, depth, 0.03, 1e-11)
    sign, going = 0.0, True
    while going:
        state = SaturatedFlash(solver, [1.0], VF, Tc * (1.0 - search[roots.TRIAL] ** 2), None).choose(None)
        error = error_of(state)
        sign = sign or (1.0 if (error > 0.0) == coldest else -1.0)
        going = roots.advance(search, sign * error, 1e3 * abs(error))
    return state if abs(error) < (1e-4 if roots.is_bracketed(search) else 1e-7) else None
