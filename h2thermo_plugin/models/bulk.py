"""The speed of sound of several phases together."""

import sys
from math import sqrt

from thermo.bulk import MOLE_WEIGHTED, Bulk
from thermo.equilibrium import EquilibriumState

from ..stored import register
from ..thermo_types import Phase

NEGLIGIBLE_SHARE = 0.01  # of the whole's compliance


class H2Bulk(Bulk):
    """thermo's bulk, with Wood's rule in place of its default, a mean that can be twenty times too fast."""

    __slots__ = ()

    def speed_of_sound(self) -> float:
        """On a molar basis, as in thermo. Phases move together but exchange no heat or mass: their compliances add."""
        if self.settings.speed_of_sound != MOLE_WEIGHTED or len(self.phases) == 1:
            return super().speed_of_sound()
        total = sum(self.phase_fractions)
        shares = (
            [beta / total for beta in self.phase_fractions] if total else [1.0 / len(self.phases)] * len(self.phases)
        )
        compliances = [-beta * phase.Cv() / (phase.Cp() * phase.dP_dV()) for beta, phase in zip(shares, self.phases)]
        for phase, compliance in zip(self.phases, compliances):
            if compliance > NEGLIGIBLE_SHARE * sum(compliances):
                phase.speed_of_sound()  # for any warning that it gives
        return sum(beta * phase.V() for beta, phase in zip(shares, self.phases)) / sqrt(sum(compliances))


register(H2Bulk)


class ShareOfState:
    """A phase's `_beta`. Setting it gives the state that is being built an H2Bulk.

    thermo has no hook for the class of a bulk, and streams rebuild their state without asking the flasher. But every
    EquilibriumState ends its __init__ by telling each phase its share.
    """

    def __set__(self, phase: Phase, beta: float) -> None:
        phase.__dict__["_beta"] = beta
        if beta != 1.0 and isinstance(state := sys._getframe(1).f_locals.get("self"), EquilibriumState):
            for bulk in (state.bulk, state.liquid_bulk):
                if type(bulk) is Bulk:
                    bulk.__class__ = H2Bulk

    def __get__(self, phase: Phase, owner: type | None = None) -> float:
        try:
            return phase.__dict__["_beta"]
        except KeyError:
            raise AttributeError("_beta") from None
