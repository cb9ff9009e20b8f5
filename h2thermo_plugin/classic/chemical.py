"""thermo's Chemical, with a real gas."""

from copy import copy
from typing import Any

import thermo
from thermo.utils import identify_phase

from ..checks import finite, positive
from ..correlations.constants import LIQUID, VAPOUR
from ..errors import NoSolutionError
from ..flash.search import SCALES, free_variable
from ..lazy import cached_property
from ..limits.ledger import withheld
from ..limits.listing import limits_of
from ..limits.records import Limit
from ..models.tension import SOUND_BELOW, steadied
from ..parameters.files import STOCK, ModelChoice
from ..thermo_types import PropertyObject
from .attributes import ModelAttributes, of_state, state_value
from .fluid import ModelPhase, ideal_gas_value
from .members import Loaded, Members, loaded, members_of, refuse_equilibrium_hydrogen
from .pure_energy import as_thermos, energy

NEARLY_SATURATED = 1.05  # of the vapour pressure: up to here, a liquid's gas attributes are those of a real vapour


def ideal_gas_limit(name: str, cause: str) -> Limit:
    return Limit(f"this is thermo's ideal gas, as the model cannot describe {name}: {cause}")


class Chemical(ModelAttributes, thermo.Chemical):
    """thermo's Chemical, with its arguments, attributes, units and zeros. The gas is that of `model`.

    Every attribute follows an assignment to `T` or `P`. A liquid or a solid is thermo's, but that "multifluid" gives a
    liquid its own density and energies.

    >>> round(Chemical("hydrogen", T=300, P=7e7).rho, 2)
    39.13
    """

    Tc: Any
    _has_users_eos = False

    def __init__(
        self, ID: Any, T: float = 298.15, P: float = 101325, autocalc: bool = True, *, model: ModelChoice = "paper"
    ) -> None:
        model = loaded(model)
        refuse_equilibrium_hydrogen(ID)
        thermo.Chemical.__init__(as_thermos(self, shares_attributes=True), ID, T, P, autocalc=False)
        self._adopt(model)
        self.autocalc = autocalc

    def _adopt(self, model: Loaded) -> None:
        """Finish one that thermo has built without its energies."""
        self.model = model
        if self.Tc is None and self._members.known:  # thermo has no data for hydrogen's spin isomers
            known, self.phase_STP = self._members.fluid.flasher.constants, "g"
            self.Tc, self.Pc, self.omega, self.Tm = known.Tcs[0], known.Pcs[0], known.omegas[0], known.Tts[0]
        self._note_methods()
        self.set_ref()

    @cached_property
    def _members(self) -> Members:
        return members_of((self.CAS or "",), self.model)

    def _objects(self, kind: str) -> list[PropertyObject]:
        return [getattr(self, kind)]

    @property
    def _MWs_by_phase(self) -> tuple[float, float]:
        return self.MW, self.MW

    def calculate(self, T: float | None = None, P: float | None = None) -> None:
        """Move to this T in K and P in Pa. What is left out stays."""
        for name, value in (("T", T), ("P", P)):
            if value:
                positive(name, value)
        self.T, self.P = T or self.T, P or self.P
        self._forget()

    def _phase_at(self, T: float, P: float) -> str | None:
        Psat = self.VaporPressure(T)
        phase = identify_phase(T=T, P=P, Tm=self.Tm, Tb=self.Tb, Tc=self.Tc, Psat=Psat)
        if phase in ("g", "l") or not self._members.known:
            return phase
        if phase is None:
            return "g" if self._members.fluid.flash([1.0], {"T": T, "P": P}).has_gas else "l"
        # thermo calls all below the melting point a solid, even CO2 at 200 K and 1 atm.
        return "g" if (Psat or 0.0) >= P and (self.SublimationPressure(T) or 0.0) >= P else phase

    phase = state_value(lambda self: self._phase_at(positive("T", self.T), positive("P", self.P)))

    @property
    def sigma(self) -> float | None:
        """thermo's surface tension, N/m, without the swings that its fits have just below a critical point."""
        is_near = SOUND_BELOW * (self.Tc or 0.0) < self.T
        return steadied(self.SurfaceTension)(self.T) if is_near else super().sigma

    def _on_root(self, T: float, P: float, root: int) -> ModelPhase:
        return self._members.fluid.on_root(T, P, [1.0], root)

    def _vapour_at(self, T: float, P: float, phase: str | None) -> ModelPhase | None:
        """None where the gas would condense. thermo's ideal gas then serves those who ask for it."""
        if not self._members.known:
            if phase == "g":
                self._members.ledger.give(self._outside_limits())
            return None
        is_subcritical = self.Tc > T
        Psat = self.VaporPressure(T) if is_subcritical else None
        is_below_Psat = bool(Psat and NEARLY_SATURATED * Psat >= P)
        if phase != "g" and not (phase == "l" and is_below_Psat):
            return None
        gas = self._on_root(T, P, VAPOUR)
        if gas.is_dense and Psat and not is_below_Psat:  # the user has set the phase, but there is no such gas
            return None
        gas.fluid.ledger.check_flash(gas.alone, frozenset())
        return gas

    def _outside_limits(self) -> list[Limit]:
        return [] if self.model == STOCK else [ideal_gas_limit(self.name, self._members.outside[0])]

    def _gas_at(self, T: float, P: float) -> ModelPhase | None:
        return self._vapour_at(T, P, self._phase_at(T, P))

    _gases = state_value(lambda self: {})  # by the phase, which users set to see another's properties

    @property
    def _gas(self) -> ModelPhase | None:
        if (phase := self.phase) not in self._gases:
            self._gases[phase] = self._vapour_at(self.T, self.P, phase)
        return self._gases[phase]

    @of_state
    def _liquid(self) -> ModelPhase | None:
        if not (self._members.is_reference and self._members.known and self._phase_at(self.T, self.P) == "l"):
            return None
        liquid = self._on_root(self.T, self.P, LIQUID)
        liquid.fluid.ledger.check_flash(liquid.alone, frozenset())
        return liquid

    def _liquid_value(self, name: str) -> float | None:
        is_thermos = name in ("mu", "k") and self.ViscosityLiquid.method is not None
        return None if is_thermos or self._liquid is None else getattr(self._liquid, name)

    def _users_ideal_gas(self, name: str, T: float | None = None) -> float:
        """What the user's choice of heat capacity adds to the model's "Cp", "H" or "S"."""
        if not self._is_users("HeatCapacityGas"):
            return 0.0
        T, own = T or self.T, self._members.fluid.flasher.gas.HeatCapacityGases[0]
        return ideal_gas_value(self.HeatCapacityGas, name, T) - ideal_gas_value(own, name, T)  # type: ignore[operator]

    def _limits(self) -> list[Limit]:
        """For `warnings_for`."""
        if not self._members.known:
            return self._outside_limits() if self.phase == "g" else []
        phase = self._gas if self.phase == "g" else self._liquid
        return [*self._members.stand_in, *limits_of(phase.fluid.flasher.gas, phase.alone)] if phase else []

    # Energies

    Hm = state_value(lambda self: energy(self, "H", self.T, self.P))
    Sm = state_value(lambda self: energy(self, "S", self.T, self.P))
    Gm = state_value(lambda self: None if None in (self.Hm, self.Sm) else self.Hm - self.T * self.Sm)
    H = state_value(lambda self: self.Hm and 1e3 * self.Hm / self.MW)
    S = state_value(lambda self: self.Sm and 1e3 * self.Sm / self.MW)
    G = state_value(lambda self: self.Gm and 1e3 * self.Gm / self.MW)

    def set_ref(self, *args: Any, **kwargs: Any) -> None:
        """Choose the zeros of H and S, with thermo's arguments."""
        thermo.Chemical.set_ref(as_thermos(self, shares_attributes=True), *args, **kwargs)
        self._offsets: dict[Any, float | None] = {}
        self.set_thermo()

    def set_thermo(self) -> None:
        """Work out H, S and G afresh."""
        for name in ("Hm", "Sm", "Gm", "H", "S", "G"):
            self.__dict__.pop(name, None)

    def calc_H_excess(self, T: float, P: float) -> float | None:
        """What `Hm` adds to `calc_H`, J/mol."""
        return _less(energy(self, "H", T, P), self.calc_H(T, P))

    def calc_S_excess(self, T: float, P: float) -> float | None:
        """What `Sm` adds to `calc_S`, J/(mol K)."""
        return _less(energy(self, "S", T, P), self.calc_S(T, P))

    def calculate_PH(self, P: float, H: float) -> float:
        """Move to this P and H in J/kg, and return T."""
        return self._meet("T", positive("P", P), "H", H)

    def calculate_PS(self, P: float, S: float) -> float:
        """Move to this P and S in J/(kg K), and return T."""
        return self._meet("T", positive("P", P), "S", S)

    def calculate_TH(self, T: float, H: float) -> float:
        """Move to this T and H in J/kg, and return P."""
        return self._meet("P", positive("T", T), "H", H)

    def calculate_TS(self, T: float, S: float) -> float:
        """Move to this T and S in J/(kg K), and return P."""
        return self._meet("P", positive("T", T), "S", S)

    def _meet(self, free: str, fixed: float, name: str, wanted: float) -> float:
        trial, molar, start = copy(self), 1e-3 * self.MW * finite(name, wanted), getattr(self, free)

        def error_at(value: float) -> float:
            trial.calculate(*((value, fixed) if free == "T" else (fixed, value)))
            if (found := getattr(trial, f"{name}m")) is None:
                raise NoSolutionError(f"thermo lacks the data for the {name} of {self.name} at {trial.T:.6g} K")
            return (found - molar) / SCALES[name]

        with withheld():
            sign = 1.0 if free == "T" or (name == "H" and error_at(1.001 * start) > error_at(start)) else -1.0
        value, is_met, is_crossed = free_variable(free, lambda value: sign * error_at(value), start)
        if not is_met:
            cause = "it lies between two phases, which a Mixture can hold" if is_crossed else "check its value and unit"
            raise NoSolutionError(f"no {free} gives {self.name} {name} = {wanted:.8g}; {cause}")
        self.calculate(trial.T, trial.P)
        return value

    # The cubic equation

    def set_eos(self, T: float, P: float, eos: Any = None) -> None:
        """Put `eos` at this state. It is the model's equation unless you give one of thermo's classes."""
        thermo.Chemical.set_eos(as_thermos(self, shares_attributes=True), T, P, eos or thermo.PR)
        self._has_users_eos = eos is not None
        self._eos = self._eos_at(T, P)

    def _eos_at(self, T: float, P: float) -> Any:
        if self._has_users_eos or self._members.is_reference or not self._members.known:
            return self.eos_in_a_box[0].to_TP(T, P)
        return self._members.fluid.flasher.gas.eos_mix.pures()[0].to_TP(T, P)

    _eos = state_value(lambda self: self._eos_at(self.T, self.P))

    @property
    def eos(self) -> Any:
        """The model's Peng-Robinson at this state; thermo's on "multifluid". No other attribute rests on it."""
        return self._eos

    @eos.setter
    def eos(self, eos: Any) -> None:
        self.eos_in_a_box[:], self._has_users_eos, self._eos = [eos], True, eos


def _less(whole: float | None, part: float | None) -> float | None:
    return None if whole is None or part is None else whole - part
