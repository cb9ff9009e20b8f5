"""A flasher's phases and flashes without thermo's states, which take longer to build than a Mixture takes to flash."""

from collections.abc import Callable
from functools import lru_cache
from math import sqrt

from ..checks import positive
from ..correlations.arrays import Vector, dot
from ..correlations.constants import CRITICAL_PACKING, VAPOUR, Departures
from ..correlations.cubic.attraction import Cubic
from ..errors import ConvergenceError
from ..flash.search import SCALES, zero_of
from ..flash.state_functions import Start
from ..lazy import cached_property
from ..limits.ledger import withheld
from ..limits.listing import limits_of
from ..limits.records import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, PROPERTIES, STATE, STIFFNESS, VISCOSITY, Limit
from ..limits.regions import CALM, Spot
from ..models.multifluid import state as multifluid
from ..models.transport.objects import check_range
from ..solvers.equilibrium import Equilibrium, Part
from ..solvers.flashes.state_functions import mixing_entropy
from ..solvers.interface import Conditions, conditions_at, volume
from ..thermo_types import Flasher, PropertyObject

T_REFERENCE = 298.15  # K
NEVER_SPLITS = 1.3  # of the highest Tc: within the models' range, even helium's mixtures are one gas above it


def ideal_gas_value(Cp: PropertyObject, name: str, T: float) -> float | None:
    """Its "Cp", or its "H" or "S" at the reference pressure."""
    if name == "Cp":
        return Cp.T_dependent_property(T)
    integral = Cp.T_dependent_property_integral if name == "H" else Cp.T_dependent_property_integral_over_T
    return integral(T_REFERENCE, T)


class Fluid:
    """Its fractions are in the order of the flasher's components."""

    def __init__(self, flasher: Flasher) -> None:
        self.flasher, self.ledger = flasher, flasher.gas.ledger
        self.transport, self.eos = flasher.gas.transport, flasher.gas.eos
        self.is_cubic = isinstance(self.eos, Cubic)
        self.has_water = self.is_cubic and bool(self.eos.water)
        self._latest = conditions_at(self.eos, 300.0, 1e5)
        self._of_component = lru_cache(maxsize=64)(self._pure_ideal_gas)
        self.mixed = lru_cache(maxsize=8)(lambda name, zs: self.transport.mixed(name, list(zs)))
        self.doubts_in_cell = lru_cache(maxsize=64)(lambda zs, cell: self.ledger.regions.doubts_in_cell(list(zs), cell))

    def _conditions(self, T: float, P: float) -> Conditions:
        if (known := self._latest).T != T:
            known = self._latest = conditions_at(self.eos, T, P)
        return known if known.P == P else known.at_pressure(P)

    def departures(self, phase: "ModelPhase") -> Departures:
        if self.is_cubic:
            return self._conditions(phase.T, phase.P).departures(phase.zs, phase.eta)
        return multifluid.departures(self.transport, phase.zs, phase.T, phase.equation_V)

    def on_root(self, T: float, P: float, zs: Vector, root: int) -> "ModelPhase":
        """One phase, stable or not."""
        T, P = positive("T", T), positive("P", P)
        if self.is_cubic:
            eta = (conditions := self._conditions(T, P)).packing(zs, root)
            return ModelPhase(self, T, P, Part(1.0, zs, eta, volume(conditions, zs, eta), root), root == VAPOUR)
        found = multifluid.on_root(self.transport, zs, T, P, root)  # which is compiled once that pays
        phase = ModelPhase(self, T, P, Part(1.0, zs, dot(zs, self.eos.b) / found.V, found.V, root), root == VAPOUR)
        phase.departures = found
        return phase

    def phases(self, state: Equilibrium) -> list["ModelPhase"]:
        return [ModelPhase(self, state.T, state.P, part, state.has_gas and not k) for k, part in enumerate(state.parts)]

    def ideal_gas(self, name: str, T: float, zs: Vector) -> float:
        """Its "Cp", "H" or "S", at the reference pressure and without the entropy of mixing."""
        return sum([z * self._of_component(name, i, T) for i, z in enumerate(zs) if z])

    def _pure_ideal_gas(self, name: str, i: int, T: float) -> float:
        gas = self.flasher.gas
        value = ideal_gas_value(gas.HeatCapacityGases[i], name, T) if self.is_cubic else None
        # A reference equation has zeros of its own, and the phase has the error for a missing heat capacity.
        return gas.ideal_gas_at(i, T)[("Cp", "H", "S").index(name)] if value is None else value

    def flash(self, zs: Vector, given: dict[str, float], near: Equilibrium | None = None) -> Equilibrium:
        """`given` holds two of T, P, VF, H and S. It gives no warning; `ledger.check_flash` does."""
        T, P = given.get("T"), given.get("P")
        if T and P and NEVER_SPLITS * max(self.eos.Tc) < T and self.ledger.range.holds(T, P):
            return self.on_root(T, P, zs, VAPOUR).alone
        return self.flasher._solve(zs, given, near and Start(near.T, near.P, len(near.parts) > 1))

    def guess_from(self, state: Equilibrium, name: str, excess: Callable[[Equilibrium], float]) -> float:
        """For `flash_for`, where the other library's zeros are not the model's."""
        with withheld():
            own = sum(part.amount * getattr(phase, name) for part, phase in zip(state.parts, self.phases(state)))
            return own - excess(state)

    def flash_for(
        self,
        zs: Vector,
        fixed: dict[str, float],
        name: str,
        excess: Callable[[Equilibrium], float],
        guess: float,
        near: Equilibrium | None = None,
    ) -> Equilibrium:
        """The state whose `excess` is zero: another library's "H" or "S" less the one wanted, for a mole of `zs`.

        It searches the model's own H or S from `guess`, as T and P stand still while a pure fluid boils.
        """
        states = [near]

        def error_at(value: float) -> float:
            states.append(state := self.flash(zs, fixed | {name: value * SCALES[name]}, states[-1]))
            return excess(state) / SCALES[name]

        _, is_met, _ = zero_of(error_at, guess / SCALES[name], 10.0, 1.0)
        if not is_met or (found := states[-1]) is None:
            raise ConvergenceError(f"the flash did not reach the {name} that was asked for, at {fixed}")
        return found


class ModelPhase:
    """Molar properties in SI units, on the flasher's zeros. Each gives its own warnings, unless it `is_quiet`."""

    is_quiet = False

    def __init__(self, fluid: Fluid, T: float, P: float, part: Part, is_gas: bool) -> None:
        self.fluid, self.T, self.P, self.part, self.is_gas = fluid, T, P, part, is_gas
        _, self.zs, self.eta, self.equation_V, _ = part

    @property
    def is_dense(self) -> bool:
        return self.eta > CRITICAL_PACKING

    @property
    def alone(self) -> Equilibrium:
        return Equilibrium(self.T, self.P, [Part(1.0, *self.part[1:])], self.is_gas, True)

    def limits(self) -> list[Limit]:
        """Those of its properties."""
        return [limit for limit in limits_of(self.fluid.flasher.gas, self.alone) if limit.quantity != STATE]

    @cached_property
    def departures(self) -> Departures:
        return self.fluid.departures(self)

    @cached_property
    def _spot(self) -> Spot:
        return self.fluid.ledger.regions.spot(self.zs, self.T, self.P, self.eta)

    @cached_property
    def _doubts(self) -> int:
        """The bits of the properties that may be in doubt. A lone gas keeps its composition, so that is remembered."""
        if self._spot.cell == CALM or not (self.is_gas and self.part.amount == 1.0):
            return 0 if self._spot.cell == CALM else -1
        return self.fluid.doubts_in_cell(tuple(self.zs), self._spot.cell)

    def _warn_about(self, quantity: str) -> None:
        if self.is_quiet:
            return
        ledger, may_be_off = self.fluid.ledger, self._doubts >> PROPERTIES.index(quantity) & 1
        if (may_be_off and ledger.is_in_doubt(self.zs, self._spot, quantity)) or ledger.is_watching(self.zs, quantity):
            ledger.check(self.alone, quantity)

    @property
    def V(self) -> float:
        self._warn_about(DENSITY)
        return self.departures.V if self.fluid.has_water else self.equation_V

    @property
    def H(self) -> float:
        self._warn_about(HEAT_CAPACITY)
        return self.departures.H + self.fluid.ideal_gas("H", self.T, self.zs)

    @property
    def S(self) -> float:
        self._warn_about(HEAT_CAPACITY)
        mixing = self.fluid.flasher.gas.R * mixing_entropy(self.zs)
        return self.departures.S + self.fluid.ideal_gas("S", self.T, self.zs) + mixing

    @cached_property
    def _Cp(self) -> float:
        return self.departures.Cp + self.fluid.ideal_gas("Cp", self.T, self.zs)

    @property
    def Cp(self) -> float:
        self._warn_about(HEAT_CAPACITY)
        return self._Cp

    @property
    def Cv(self) -> float:
        return self.Cp - self.T * self.departures.dP_dT * self.dV_dT

    @property
    def dV_dT(self) -> float:
        return -self.departures.dP_dT / self.departures.dP_dV

    @property
    def speed(self) -> float:
        """Of sound, in m/s."""
        self._warn_about(STIFFNESS)
        stiffness = self.T * self.departures.dP_dT**2 / (self._Cp - self.T * self.departures.dP_dT * self.dV_dT)
        kilograms = 1e-3 * dot(self.zs, self.fluid.flasher.constants.MWs)
        return self.departures.V * sqrt((stiffness - self.departures.dP_dV) / kilograms)

    def _transport(self, quantity: str) -> float:
        self._warn_about(quantity)
        transport, V = self.fluid.transport, self.equation_V
        if not self.is_quiet:
            check_range(transport, quantity, self.T, self.P, V, self.zs)
        return transport.value(quantity, self.T, V, self.zs, self.fluid.mixed(quantity, tuple(self.zs)))

    @property
    def mu(self) -> float:
        return self._transport(VISCOSITY)

    @property
    def k(self) -> float:
        return self._transport(CONDUCTIVITY)
