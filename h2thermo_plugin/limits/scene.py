"""Compiled: a state and a limit as the rules see them."""

from typing import NamedTuple

from ..correlations.arrays import Matrix, Vector
from ..solvers.interface import Eos
from ..solvers.phases import Phases, T

# A limit's row: its own numbers come last, and COUNT is how many. PROPERTY counts in `records.PROPERTIES`, or is WHOLE.
RULE, MARK, PROPERTY, COMPONENT, LEAST, T_LOW, T_HIGH, COUNT, NUMBERS = range(9)
WHOLE = -1
OF_DENSITY, OF_HEAT, OF_STIFFNESS, OF_VISCOSITY, OF_CONDUCTIVITY = range(5)
# By property, the share from which a phase's error counts in the whole: of volume, of compliance, or else of mass.
LEAST_SHARES = (0.2, 0.1, 0.02, 0.1, 0.1)


class Scene(NamedTuple):
    eos: Eos
    phases: Phases  # lightest first
    first_liquid: int  # 1 if there is a gas
    shares: Matrix  # [phase][property]; with no rows, every phase counts

    def T(self) -> float:
        return self.phases.state[T]

    def counts(self, k: int, row: Vector) -> bool:
        """Whether phase k matters to the property that a limit is about."""
        which = int(row[PROPERTY])
        return which == WHOLE or len(self.shares) == 0 or self.shares[k][which] >= LEAST_SHARES[which]

    def largest(self, i: int, start: int) -> float:
        """A component's largest fraction in the phases from `start` on."""
        found = 0.0
        for k in range(start, self.phases.size()):
            found = max(found, self.phases.zs[k][i])
        return found

    def in_feed(self, i: int) -> float:
        """A little less than it is, so that rounding does not decide for a feed typed at a threshold, such as 2 %."""
        total = 0.0
        for k in range(self.phases.size()):
            total += self.phases.amounts[k] * self.phases.zs[k][i]
        return (1.0 - 1e-8) * total
