"""Flashes with solids to any other specification. At a triple point the state jumps, and its two sides are mixed."""

from collections.abc import Callable
from contextlib import suppress
from math import exp, log

from ..correlations.arrays import Vector
from ..correlations.solids import TRIPLE_T, compressed, piece_at
from ..errors import ConvergenceError, NoSolutionError
from ..limits.solids import Solids
from ..solvers import phases as entry
from ..solvers.equilibrium import Equilibrium, Part, SolidPart
from ..solvers.interface import conditions_at
from ..solvers.phases import separation
from .search import SCALES, zero_of
from .solids import flash_with_solids
from .solver import Solver
from .state_functions import SEARCHES, SPANS, Start

AIM, FINEST = 1e-9, 1e-11  # of the scaled error; and in ln T or ln P, of a jump
ALMOST = 1e-8  # a share of 0 or 1 is sought this far inside, where it moves with the state
PLANS = SEARCHES | {
    frozenset((fixed, name)): [(name, free)]
    for fixed, free in (("P", entry.T), ("T", entry.P))
    for name in ("VF", "SF")
}

Energy = Callable[[Equilibrium, str], float]  # a state's "H", "S" or "U"


class SolidSearch:
    def __init__(self, solver: Solver, solids: Solids, zs: Vector, given: dict[str, float], energy: Energy) -> None:
        self.solver, self.solids, self.zs, self.given, self.energy = solver, solids, zs, given, energy
        self.plan = PLANS[frozenset(given)]

    def solved(self, near: Start | None) -> Equilibrium:
        warmest = max(row[TRIPLE_T] for i, row in self.solids.items() if self.zs[i])
        with suppress(NoSolutionError, ConvergenceError):  # a fluid that cannot freeze may be far too cold a start
            if near is not None:
                return self._solved_from(near)
        return self._solved_from(Start(warmest))

    def _solved_from(self, start: Start) -> Equilibrium:
        self.at = {entry.T: self.given.get("T", start.T), entry.P: self.given.get("P", start.P)}
        return self._meet(len(self.plan) - 1)

    def _error(self, state: Equilibrium, name: str) -> float:
        wanted = self.given[name]
        if name == "V":
            solids = sum(
                [each.amount * compressed(self.solids[each.component], 0, state.P)[0] for each in state.solids]
            )
            at = conditions_at(self.solver.system.eos, state.T, state.P)
            fluids = sum([part.amount * at.departures(part.zs, part.eta).V for part in state.parts])
            return (fluids + solids) / wanted - 1.0
        if name in ("VF", "SF"):
            share = state.VF if name == "VF" else sum([each.amount for each in state.solids])
            return share - min(max(wanted, ALMOST), 1.0 - ALMOST)
        return (self.energy(state, name) - wanted) / SCALES[name]

    def _meet(self, level: int) -> Equilibrium:
        """The goal of this level of the plan, and those inside it."""
        if level < 0:
            return flash_with_solids(self.solver, self.solids, self.at[entry.T], self.at[entry.P], self.zs)
        (name, free), sides = self.plan[level], {}
        rises = (free == entry.T or level > 0) != (name == "SF")

        def error_at(value: float) -> float:
            self.at[free] = exp(value)
            error = self._error(state := self._meet(level - 1), name)
            sides[error > 0.0] = error, state
            return (log(1.0 + error) if name == "V" else error) * (1.0 if rises else -1.0)

        stride = 0.1 if free == entry.T else 1.5
        _, _, is_crossed = zero_of(error_at, log(self.at[free]), stride, 1.0, SPANS[free], AIM, FINEST)
        error, state = min(sides.values(), key=lambda side: abs(side[0]))
        if abs(error) <= 2.0 * AIM:
            return state
        if not is_crossed:
            wanted = " and ".join(f"{key} = {value:.8g}" for key, value in self.given.items())
            raise NoSolutionError(f"no state, with solids or without, has {wanted}; check the values and their units")
        (low, below), (high, above) = sides[False], sides[True]
        return self._mixed(below, above, low / (low - high))

    def _mixed(self, first: Equilibrium, second: Equilibrium, share: float) -> Equilibrium:
        """Two states at one T and P, with this share of the second."""
        sides = sorted(((first, 1.0 - share), (second, share)), key=lambda side: not side[0].has_gas)
        parts: list[Part] = []
        solids: dict[tuple[int, int], SolidPart] = {}  # each crystal is a phase of its own
        for state, weight in sides:
            for part in state.parts:
                _pour(part._replace(amount=weight * part.amount), parts)
            for amount, i, T in state.solids:
                before = solids.get(
                    key := (i, piece_at(self.solids[i], 0, min(T, self.solids[i][TRIPLE_T] * (1 - 1e-9))))
                )
                solids[key] = SolidPart(weight * amount + (before.amount if before else 0.0), i, T)
        stable = first.stable and second.stable
        return sides[0][0]._replace(parts=parts, solids=list(solids.values()), stable=stable)


def _pour(part: Part, parts: list[Part]) -> None:
    for k, other in enumerate(parts):
        if separation(part.zs, part.eta, other.zs, other.eta) < 1e-8 and abs(part.V / other.V - 1.0) < 1e-3:
            total = part.amount + other.amount
            zs = [(part.amount * x + other.amount * y) / total for x, y in zip(part.zs, other.zs)]
            parts[k] = other._replace(amount=total, zs=zs)
            return
    parts.append(part)
