"""What our phases add to thermo's, whatever their equation of state."""

import json
from collections.abc import Callable
from functools import wraps
from math import isfinite, nan
from typing import Any, Self

from thermo.phases.phase import IdealGasDeparturePhase
from thermo.serialize import JsonOptEncodable

from ..correlations.arrays import dot
from ..correlations.constants import CRITICAL_PACKING, LOWEST_GIBBS
from ..lazy import cached_property
from ..limits.ledger import Ledger
from ..limits.records import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, PROPERTIES, STIFFNESS, VISCOSITY
from ..limits.regions import Spot
from ..solvers.equilibrium import Equilibrium, Part
from ..solvers.interface import Eos
from ..stored import upgrade_phase
from . import quick_phase
from .bulk import ShareOfState
from .tension import side_at, tension_between
from .transport.model import TransportModel
from .transport.objects import phase_value

_BITS = {quantity: 1 << k for k, quantity in enumerate(PROPERTIES)}
_PACKAGES = ("constants", "correlations")


def _asked(quantity: str, name: str, place: int = 0) -> Callable[[Any], float]:
    """thermo's method of this name, or the value at a place of `quick_phase`, after any warnings about the quantity."""
    bit = _BITS[quantity]

    @wraps(getattr(IdealGasDeparturePhase, name))
    def method(self: "PluginPhase") -> float:
        if not (quick := self._quick) or int(quick[quick_phase.DOUBTS]) & bit:
            self.warn_about(quantity)
        if place and quick and isfinite(quick[place]):
            return quick[place]
        return getattr(super(PluginPhase, self), name)()

    return method


class PluginPhase(IdealGasDeparturePhase):
    """Viscosity and conductivity at the phase's own density, a true label, and warnings about single properties.

    A subclass lists "transport" in its `obj_references`, and passes each new phase through `_carry`.
    """

    transport: TransportModel
    _beta = ShareOfState()
    _beside: list[Any] | None = None  # the zs and V of the lightest other phase of its state

    @property
    def eos(self) -> Eos:
        """What the solvers work on."""
        return self.transport.eos

    @property
    def ledger(self) -> Ledger:
        return self.transport.ledger

    def __setstate__(self, state: tuple[dict[str, Any], dict[str, Any]] | dict[str, Any]) -> None:
        own, slots = state if isinstance(state, tuple) else (state, {})
        self.__dict__.update(own)
        for name, value in slots.items():
            setattr(self, name, value)
        upgrade_phase(self, {})

    def __getstate__(self) -> tuple[dict[str, Any], dict[str, Any]] | dict[str, Any]:
        """Without its place on the error map and its doubts, which a later release may draw anew."""
        state: Any = super().__getstate__()
        own, slots = state if isinstance(state, tuple) else (state, {})
        return {name: value for name, value in own.items() if name not in ("_spot", "_quick")}, slots

    def _custom_from_json(self, objects: dict[str, Any]) -> None:
        if hasattr(super(), "_custom_from_json"):
            super()._custom_from_json(objects)
        upgrade_phase(self, objects)

    def _carry(self, new: Self) -> Self:
        new.transport = self.transport
        try:
            new.constants, new.correlations = self.constants, self.correlations
        except AttributeError:  # it belongs to no flasher yet
            return new
        return new

    def __repr__(self) -> str:
        """An expression for this phase. The model is in thermo's JSON, as no constructor takes all of it."""
        bare = self.to(T=self.T, P=self.P, zs=self.zs)
        for name in _PACKAGES:
            if hasattr(bare, name):
                delattr(bare, name)
        cls, model = type(self), json.dumps(bare.as_json(), separators=(",", ":"))
        state = f"T={self.T!r}, P={self.P!r}, zs={self.zs!r}"
        return f"__import__({cls.__module__!r}, fromlist=['']).{cls.__name__}.from_repr({state}, model={model!r})"

    @classmethod
    def from_repr(cls, T: float, P: float, zs: list[float], model: str) -> Self:
        return JsonOptEncodable.from_json(json.loads(model)).to(T=T, P=P, zs=zs)

    def mu(self) -> float:
        """Viscosity, Pa s."""
        self.warn_about(VISCOSITY)
        return phase_value(self, VISCOSITY, self._quick[quick_phase.MU] if self._quick else nan)

    def k(self) -> float:
        """Thermal conductivity, W/(m K)."""
        self.warn_about(CONDUCTIVITY)
        return phase_value(self, CONDUCTIVITY, self._quick[quick_phase.K] if self._quick else nan)

    def sigma(self) -> float | None:
        """The tension in N/m beside the state's gas, or else its other liquid; alone, that at its bubble point.

        A gas has None, as in thermo.
        """
        if self.phase == "g":
            return None
        return tension_between(self, side_at(self, *self._beside) if self._beside else None)

    def ideal_gas_at(self, i: int, T: float) -> tuple[float, float, float]:
        """Component i's Cp, H and S as an ideal gas at the reference pressure, on this phase's zeros."""
        Cp = self.HeatCapacityGases[i]
        if Cp.method is None:
            raise self._no_heat_capacity(i)
        return (
            Cp.T_dependent_property(T),
            Cp.T_dependent_property_integral(self.T_REF_IG, T),
            Cp.T_dependent_property_integral_over_T(self.T_REF_IG, T),
        )

    def _no_heat_capacity(self, i: int) -> ValueError:
        constants = getattr(self, "constants", None)
        name = constants and (constants.names[i] or constants.CASs[i]) or f"component {i}"
        return ValueError(
            f"{name} has no ideal-gas heat capacity, which this property or flash needs; "
            "give the phases HeatCapacityGases with data for each component, and amend that flasher"
        )

    def _need_heat_capacities(self) -> None:
        for i, Cp in enumerate(self.HeatCapacityGases):
            if Cp.method is None:
                raise self._no_heat_capacity(i)
        self.warn_about(HEAT_CAPACITY)

    # Every caloric property of thermo's passes through one of these four.
    def Cpigs_pure(self) -> list[float]:
        self._need_heat_capacities()
        return super().Cpigs_pure()

    def dCpigs_dT_pure(self) -> list[float]:
        self._need_heat_capacities()
        return super().dCpigs_dT_pure()

    def Cpig_integrals_pure(self) -> list[float]:
        self._need_heat_capacities()
        return super().Cpig_integrals_pure()

    def Cpig_integrals_over_T_pure(self) -> list[float]:
        self._need_heat_capacities()
        return super().Cpig_integrals_over_T_pure()

    def warn_about(self, quantity: str) -> None:
        """Give the warnings about one quantity that apply to this phase."""
        if (quick := self._quick) and not int(quick[quick_phase.DOUBTS]) & _BITS[quantity]:
            return
        ledger = self.transport.ledger
        if ledger.is_in_doubt(self.zs, self._spot, quantity) or ledger.is_watching(self.zs, quantity):
            part = Part(1.0, self.zs, self._packing, nan, LOWEST_GIBBS)
            ledger.check(Equilibrium(self.T, self.P, [part], part.eta <= CRITICAL_PACKING, True), quantity)

    def is_calm(self, quantity: str) -> bool:
        """Whether it is known that no warning applies to this quantity, nor to the density."""
        return bool(self._quick) and not int(self._quick[quick_phase.DOUBTS]) & (_BITS[quantity] | _BITS[DENSITY])

    def unchecked_V(self) -> float:
        """The molar volume, for use on the way to another property: it gives no warning."""
        return self.V()

    def equation_V(self) -> float:
        """The one that the solvers and the transport forms know, without what a cubic model adds for water."""
        return self.V()

    _quick = cached_property(quick_phase.quick_values)

    @cached_property
    def _packing(self) -> float:
        return dot(self.zs, self.eos.b) / self.V()

    @cached_property
    def _spot(self) -> Spot:
        if self._quick:
            cell, coldness, packing, hydrogen = self._quick[quick_phase.SPOT :]
            return Spot(int(cell), coldness, packing, hydrogen)
        return self.transport.ledger.regions.spot(self.zs, self.T, self.P, self._packing)

    # thermo keeps most of these once it has them, perhaps from a time when warnings were withheld.
    Z, rho_mass = (_asked(DENSITY, name) for name in ("Z", "rho_mass"))
    Cp_mass, H_mass, S_mass = (_asked(HEAT_CAPACITY, name) for name in ("Cp_mass", "H_mass", "S_mass"))
    Cp, Cv = _asked(HEAT_CAPACITY, "Cp", quick_phase.CP), _asked(HEAT_CAPACITY, "Cv", quick_phase.CV)
    H, S = _asked(HEAT_CAPACITY, "H", quick_phase.H), _asked(HEAT_CAPACITY, "S", quick_phase.S)
    speed_of_sound = _asked(STIFFNESS, "speed_of_sound")
    kappa = isothermal_compressibility = _asked(STIFFNESS, "kappa")
    isentropic_exponent = isentropic_exponent_PV = _asked(STIFFNESS, "isentropic_exponent_PV")

    def value(self, name: str) -> Any:
        """A property by its name. thermo's version answers an error by returning the method itself."""
        found = getattr(self, name)
        return found() if callable(found) else found
