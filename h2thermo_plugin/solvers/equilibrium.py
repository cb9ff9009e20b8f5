"""A flash's answer, as plain Python reads it."""

from collections.abc import Sequence
from typing import NamedTuple

from ..correlations.arrays import Matrix, Vector, dot
from ..correlations.constants import LOWEST_GIBBS
from ..thermo_types import Phase, State
from . import phases as entry
from .interface import Eos, conditions_at
from .phases import Phases
from .system import AMOUNT, HAS_GAS, PACKING, ROOT, VOLUME


class Part(NamedTuple):
    """One phase of a state."""

    amount: float  # its share of the moles
    zs: Vector
    eta: float
    V: float  # as `interface.volume`
    root: int  # VAPOUR or LIQUID, or LOWEST_GIBBS where there is no other


class SolidPart(NamedTuple):
    amount: float
    component: int
    T: float  # the state's, but on its own side of a change of crystal


class Equilibrium(NamedTuple):
    """Phases in equilibrium, lightest first. `stable` is False where one more phase would form if it could."""

    T: float
    P: float
    parts: list[Part]
    has_gas: bool
    stable: bool
    flashes: int = 1
    error: float = 0.0
    solids: Sequence[SolidPart] = ()  # beside the fluid `parts`, of which there may then be none

    @property
    def VF(self) -> float:
        return self.parts[0].amount if self.has_gas else 0.0

    @property
    def liquids(self) -> list[Part]:
        return self.parts[self.has_gas :]

    def as_phases(self) -> Phases:
        """For code that can be compiled."""
        amounts, zs, etas, *_ = map(list, zip(*self.parts))
        return Phases(zs, amounts, etas, [len(self.parts), self.T, self.P])


def equilibrium_of(eos: Eos, state: State | Phase) -> Equilibrium:
    """Of one of thermo's states, streams or phases."""
    phases, betas = (state.phases, state.betas) if hasattr(state, "phases") else ([state], [1.0])
    conditions, parts = conditions_at(eos, state.T, state.P), []
    solids = [SolidPart(beta, phase.component, phase.T) for phase, beta in zip(phases, betas) if phase.is_solid]
    for phase, beta in zip(phases[: len(phases) - len(solids)], betas):
        zs, V = [float(z) for z in phase.zs], getattr(phase, "equation_V", phase.V)()
        parts.append(Part(beta, zs, dot(zs, eos.b) / (V + conditions.shift(zs)), V, LOWEST_GIBBS))
    is_stable = (getattr(state, "flash_convergence", None) or {}).get("stable", True)
    return Equilibrium(state.T, state.P, parts, phases[0].phase == "g", is_stable, solids=solids)


def read_answer(rows: Matrix, n: int) -> Equilibrium:
    """From the table of `system.write_answer`, for n components."""
    state = rows[0]
    parts = [
        Part(row[n + AMOUNT], row[:n], row[n + PACKING], row[n + VOLUME], int(row[n + ROOT]))
        for row in rows[1 : 1 + int(state[entry.COUNT])]
    ]
    stable, flashes = state[entry.OUTCOME] == entry.STABLE, int(state[entry.FLASHES])
    return Equilibrium(state[entry.T], state[entry.P], parts, state[HAS_GAS] > 0.0, stable, flashes, state[entry.ERROR])
