"""The properties of several phases together.

Their derivatives rest on Wood's one assumption: the phases share a pressure, and exchange no mass, nor any heat while
they are compressed. So volumes and heat capacities add. thermo's default, the mean of each derivative, can be twenty
times off.
"""

import sys
from collections.abc import Callable
from functools import wraps
from math import sqrt
from typing import Any

from thermo.bulk import MOLE_WEIGHTED, Bulk
from thermo.equilibrium import EquilibriumState

from ..correlations.arrays import dot
from ..limits.ledger import withheld
from ..limits.records import CONDUCTIVITY, DENSITY, ESTIMATE, HEAT_CAPACITY, PROPERTIES, STIFFNESS, VISCOSITY
from ..limits.scene import LEAST_SHARES
from ..stored import register
from ..thermo_types import Phase
from .tension import side_of, tension_between

Method = Callable[[Any], float]
_OF_A_LONE_PHASE = ("V", "H", "S", "Cp", "mu", "k")  # a bulk of one phase has nothing to add to these


def _about(quantity: str) -> Callable[[Method], Method]:
    """The method gives the warnings about this quantity of only those phases that matter to it."""

    def decorate(method: Method) -> Method:
        name = method.__name__
        is_the_phases = name in _OF_A_LONE_PHASE

        @wraps(method)
        def checked(self: "H2Bulk") -> float:
            if len(self.phases) == 1:
                if is_the_phases and self.phase_fractions[0] == 1.0:
                    return getattr(self.phases[0], name)()
                self.phases[0].warn_about(quantity)
                return method(self)
            for phase in self.phases:
                if not (hasattr(phase, "is_calm") and phase.is_calm(quantity)):
                    break
            else:
                return method(self)
            with withheld(ESTIMATE):
                value, shares = method(self), self._shares(quantity)
            least = LEAST_SHARES[PROPERTIES.index(quantity)] * sum(shares)
            for phase, share in zip(self.phases, shares):
                if share >= least and hasattr(phase, "warn_about"):  # a user may set one of thermo's beside ours
                    phase.warn_about(quantity)
            return value

        return checked

    return decorate


def _salts(phases: list[Phase]) -> list[float]:
    """The g of salt in a mole of each; empty if there is none."""
    for phase in phases:
        if getattr(phase, "_salted", 0.0):
            return [each.salt_MW() if hasattr(each, "salt_MW") else 0.0 for each in phases]
    return []


class H2Bulk(Bulk):
    """thermo's bulk. A rule that the user's BulkSettings choose takes the place of ours."""

    __slots__ = ()

    V, rho_mass = map(_about(DENSITY), (Bulk.V, Bulk.rho_mass))
    Cp, Cp_mass, Cv = map(_about(HEAT_CAPACITY), (Bulk.Cp, Bulk.Cp_mass, Bulk.Cv))
    H, H_mass, S, S_mass = map(_about(HEAT_CAPACITY), (Bulk.H, Bulk.H_mass, Bulk.S, Bulk.S_mass))
    dH_dT = Cp
    mu, k = _about(VISCOSITY)(Bulk.mu), _about(CONDUCTIVITY)(Bulk.k)

    def MW(self) -> float:
        """In g/mol, with the salt of a brine."""
        if not (salts := _salts(self.phases)):
            return super().MW()
        return super().MW() + dot(self._amounts(), salts) / sum(self._amounts())

    def sigma(self) -> float | None:
        """N/m between the gas and the first liquid, or else between the first two liquids. See a phase's."""
        fluids = [phase for phase in self.phases if not phase.is_solid]
        if not all(hasattr(phase, "equation_V") for phase in fluids):
            return super().sigma()
        if len(fluids) < 2:
            return fluids[0].sigma() if fluids else None
        return tension_between(fluids[1], side_of(fluids[0]))

    def _amounts(self) -> list[float]:
        """The liquids at a dew point have none, and then count alike."""
        return self.phase_fractions if any(self.phase_fractions) else [1.0 / len(self.phases)] * len(self.phases)

    def _shares(self, quantity: str) -> list[float]:
        name = {DENSITY: "V", STIFFNESS: "dV_dP"}.get(quantity, "MW")
        return [abs(beta * getattr(phase, name)()) for beta, phase in zip(self._amounts(), self.phases)]

    def _sum(self, name: str) -> float:
        with withheld(ESTIMATE):
            return sum([beta * getattr(phase, name)() for beta, phase in zip(self._amounts(), self.phases)])

    def _is_ours(self, *settings: str) -> bool:
        return len(self.phases) > 1 and all(getattr(self.settings, name) == MOLE_WEIGHTED for name in settings)

    def dP_dV_frozen(self) -> float:
        return 1.0 / self._sum("dV_dP") if self._is_ours() else super().dP_dV_frozen()

    def dP_dT_frozen(self) -> float:
        return -self._sum("dV_dT") / self._sum("dV_dP") if self._is_ours() else super().dP_dT_frozen()

    def d2P_dV2_frozen(self) -> float:
        return -self._sum("d2V_dP2") * self.dP_dV_frozen() ** 3 if self._is_ours() else super().d2P_dV2_frozen()

    def d2P_dTdV_frozen(self) -> float:
        if not self._is_ours():
            return super().d2P_dTdV_frozen()
        return -(self._sum("d2V_dPdT") + self._sum("d2V_dP2") * self.dP_dT_frozen()) * self.dP_dV_frozen() ** 2

    def d2P_dT2_frozen(self) -> float:
        if not self._is_ours():
            return super().d2P_dT2_frozen()
        slope = self.dP_dT_frozen()
        curvature = self._sum("d2V_dT2") + slope * (2.0 * self._sum("d2V_dPdT") + slope * self._sum("d2V_dP2"))
        return -curvature * self.dP_dV_frozen()

    @_about(STIFFNESS)
    def kappa(self) -> float:
        """Isothermal compressibility, 1/Pa."""
        return -self._sum("dV_dP") / self._sum("V") if self._is_ours("kappa") else super().kappa()

    def isobaric_expansion(self) -> float:
        """In 1/K."""
        is_ours = self._is_ours("isobaric_expansion")
        return self._sum("dV_dT") / self._sum("V") if is_ours else super().isobaric_expansion()

    def Joule_Thomson(self) -> float:
        """In K/Pa, with each phase's amount held. `h2.equilibrium_derivatives` has that of a valve."""
        return -self._sum("dH_dP") / self.Cp() if self._is_ours("Joule_Thomson") else super().Joule_Thomson()

    @_about(STIFFNESS)
    def speed_of_sound(self) -> float:
        """Wood's, on a molar basis as in thermo."""
        if not self._is_ours("speed_of_sound"):
            return super().speed_of_sound()
        return self._sum("V") / sqrt(-self._along_isentrope("V"))

    @_about(STIFFNESS)
    def isentropic_exponent_PV(self) -> float:
        if not self._is_ours("dP_dV", "dP_dT"):
            return super().isentropic_exponent_PV()
        return -self._sum("V") / (self.P * self._along_isentrope("V"))

    isentropic_exponent = isentropic_exponent_PV

    def isentropic_exponent_TV(self) -> float:
        if not self._is_ours("dP_dV", "dP_dT"):
            return super().isentropic_exponent_TV()
        return 1.0 - self._sum("V") / self.T * self._along_isentrope("T") / self._along_isentrope("V")

    def _along_isentrope(self, name: str) -> float:
        """The derivative by P of one of T, P, V and rho. The phases' temperatures part, and T is their mean."""
        if name == "rho":
            return -self._along_isentrope("V") / self._sum("V") ** 2
        if name != "V":
            return self.T * self._sum("dV_dT") / self._sum("Cp") if name == "T" else 1.0
        with withheld(ESTIMATE):
            return sum(
                [beta * each.Cv() / (each.Cp() * each.dP_dV()) for beta, each in zip(self._amounts(), self.phases)]
            )

    def _derivs_jacobian(self, a: str, b: str, c: str, **axes: str) -> float:
        if c == "S" and self._is_ours("dP_dV", "dP_dT"):
            return self._along_isentrope(a) / self._along_isentrope(b)
        return super()._derivs_jacobian(a, b, c, **axes)

    # thermo's states have these methods, and its bulk lacks them.
    def dS_dT_P(self) -> float:
        return self.dS_dT()

    def dH_dT_V(self) -> float:
        return self.Cp() + self.dH_dP() * self.dP_dT()

    def dS_dT_V(self) -> float:
        return self.dS_dT() + self.dS_dP() * self.dP_dT()

    def dH_dP_V(self) -> float:
        return self.dH_dT_V() * self.dT_dP()

    def dS_dP_V(self) -> float:
        return self.dS_dT_V() * self.dT_dP()

    def dH_dV_T(self) -> float:
        return self.dH_dP() * self.dP_dV()

    def dH_dV_P(self) -> float:
        return self.Cp() * self.dT_dV()


register(H2Bulk)


def _place_liquid(liquid: Phase, state: EquilibriumState) -> None:
    liquid._beside = None
    for other in (state.gas, *state.liquids[::-1]):
        if other is not liquid and hasattr(other, "equation_V"):
            liquid._beside = [other.zs, other.equation_V()]
            break
    if getattr(liquid, "_salted", 0.0):  # a stream shares its mass out by these, and that is the components' alone
        masses = [beta * dot(each.zs, state.constants.MWs) for beta, each in zip(state.betas, state.phases)]
        state.betas_mass[:] = [mass / sum(masses) for mass in masses]
        for phase, share in zip(state.phases, state.betas_mass):
            phase._beta_mass = share


class ShareOfState:
    """A phase's `_beta`. Setting it gives the state that is being built an H2Bulk, and a liquid its neighbour.

    thermo has no hook for the class of a bulk, and streams rebuild their state without asking the flasher. But every
    EquilibriumState ends its __init__ by telling each phase its share.
    """

    def __set__(self, phase: Phase, beta: float) -> None:
        phase.__dict__["_beta"] = beta
        if isinstance(state := sys._getframe(1).f_locals.get("self"), EquilibriumState):
            for bulk in (state.bulk, state.liquid_bulk):
                if type(bulk) is Bulk:
                    bulk.__class__ = H2Bulk
            if phase is not state.gas:
                _place_liquid(phase, state)

    def __get__(self, phase: Phase, owner: type | None = None) -> float:
        try:
            return phase.__dict__["_beta"]
        except KeyError:
            raise AttributeError("_beta") from None
