"""A flash's answer, as plain Python reads it."""

from typing import NamedTuple

from ..correlations.arrays import Matrix, Vector
from . import phases as entry
from .system import AMOUNT, HAS_GAS, PACKING, ROOT, VOLUME


class Part(NamedTuple):
    """One phase of a state."""

    amount: float  # its share of the moles
    zs: Vector
    eta: float
    V: float
    root: int  # VAPOUR or LIQUID, or LOWEST_GIBBS where there is no other


class Equilibrium(NamedTuple):
    """Phases in equilibrium, lightest first. `stable` is False where one more phase would form if it could."""

    T: float
    P: float
    parts: list[Part]
    has_gas: bool
    stable: bool
    flashes: int = 1
    error: float = 0.0

    @property
    def VF(self) -> float:
        return self.parts[0].amount if self.has_gas else 0.0

    @property
    def liquids(self) -> list[Part]:
        return self.parts[self.has_gas :]


def read_answer(rows: Matrix, n: int) -> Equilibrium:
    """From the table of `system.write_answer`, for n components."""
    state = rows[0]
    parts = [
        Part(row[n + AMOUNT], row[:n], row[n + PACKING], row[n + VOLUME], int(row[n + ROOT]))
        for row in rows[1 : 1 + int(state[entry.COUNT])]
    ]
    stable, flashes = state[entry.OUTCOME] == entry.STABLE, int(state[entry.FLASHES])
    return Equilibrium(state[entry.T], state[entry.P], parts, state[HAS_GAS] > 0.0, stable, flashes, state[entry.ERROR])
