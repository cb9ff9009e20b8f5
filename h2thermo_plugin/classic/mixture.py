"""thermo's Mixture, with a real gas and the model's flash."""

from copy import copy
from math import inf, sqrt
from typing import Any

import thermo
from chemicals.utils import Z, normalize, vapor_mass_quality, zs_to_ws
from thermo.property_package import Ideal

from ..checks import mole_fractions
from ..correlations.arrays import Vector, dot
from ..correlations.constants import P_REFERENCE, VAPOUR
from ..errors import warn_user
from ..limits.ledger import withheld
from ..limits.records import Limit
from ..models.tension import SOUND_BELOW, steadied_mixture
from ..parameters.files import ModelChoice
from ..thermo_types import PropertyObject
from .attributes import T_60F, ModelAttributes, of_state, state_value
from .chemical import Chemical
from .fluid import T_REFERENCE, ModelPhase
from .liquids import combined
from .members import loaded, members_of, refuse_equilibrium_hydrogen
from .package import Package, phase_of, specification
from .splits import NoData, Phases, Split, members_in, split_of

NEARLY_ALL_GAS = 0.9  # a mist of heavy ends does not make it thermo's ideal gas
_PURE_OBJECTS = {
    "VolumeGas": "VolumeGases",
    "HeatCapacityGas": "HeatCapacityGases",
    "ViscosityGas": "ViscosityGases",
    "ThermalConductivityGas": "ThermalConductivityGases",
}


def _of_split(read: Any) -> Any:
    """None after a flash that thermo could not do either."""
    return state_value(lambda self: (split := self._outcome[0]) and read(self, split))


def _for_a_kilogram(molar: str) -> Any:
    return state_value(lambda self: (value := getattr(self, molar)) and 1e3 * value / self.MW)


def _plus_formation(molar: str, of_formation: str) -> Any:
    def read(self: "Mixture") -> float | None:
        terms = [z and value for z, value in zip(self.zs, getattr(self, of_formation))]
        return None if None in (*terms, value := getattr(self, molar)) else value + dot(self.zs, terms)

    return state_value(read)


def _gibbs(H: float | None, T: float, S: float | None) -> float | None:
    return None if H is None or S is None else H - T * S


class Mixture(ModelAttributes, thermo.Mixture):
    """thermo's Mixture, with its arguments, attributes, units and zeros. The gas and the split are those of `model`.

    Every attribute follows an assignment to `T` or `P`. A liquid is thermo's, with the model's effect of dissolved gas.
    Raises NoSolutionError if no state meets the specification.

    >>> round(Mixture(["hydrogen", "methane"], zs=[0.2, 0.8], T=288.15, P=7e6).rho, 1)
    42.1
    """

    autoflash = True  # thermo's Stream can leave its own class's flag off
    _users_package: Any = None

    def __init__(self, *args: Any, model: ModelChoice = "paper", **kwargs: Any) -> None:
        self.model, self.eos_in_a_box = loaded(model), list[Any]()
        self._solvents: dict[tuple[int, ...], Any] = {}
        for given in (*args[:5], *kwargs.values()):  # a composition may be a mapping from the names
            refuse_equilibrium_hydrogen(given)
        thermo.Mixture.__init__(self, *args, **kwargs)

    def set_chemical_constants(self) -> None:
        for chemical in self.Chemicals:
            if not isinstance(chemical, Chemical):
                chemical.__class__ = Chemical
                chemical._adopt(self.model)
        super().set_chemical_constants()

    def set_TP_sources(self) -> None:
        super().set_TP_sources()
        self._note_methods()

    def set_property_package(self, pkg: Any = None) -> None:
        """One of thermo's packages takes over the split between the phases. Their properties stay the model's."""
        self._users_package = None
        if pkg is not None and not isinstance(pkg, Package) and pkg is not Package:
            super().set_property_package(pkg)
            self._users_package = copy(own) if isinstance(own := self.__dict__.pop("property_package"), Ideal) else own
        self._forget()

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__() | {"Chemicals": list(map(copy, self.Chemicals))}
        state.pop("property_package", None)
        return state | ({"_outcome": self._outcome} if "_outcome" in vars(self) else {})  # T and P may not fix it

    def _objects(self, kind: str) -> list[PropertyObject]:
        return [getattr(self, f"{kind}Mixture"), *getattr(self, _PURE_OBJECTS[kind])]

    # The state

    def _moved(self) -> None:
        self._forget()
        if (T := self.__dict__.get("T")) and (P := self.__dict__.get("P")):
            for chemical in self.Chemicals:
                chemical.__dict__.update(T=T, P=P)
                chemical._forget()

    def flash_caloric(
        self,
        T: float | None = None,
        P: float | None = None,
        VF: float | None = None,
        Hm: float | None = None,
        Sm: float | None = None,
        H: float | None = None,
        S: float | None = None,
    ) -> None:
        """Move to the state with P and one of T, VF, H and S, or with T and VF or S. H and S are for a kilogram."""
        Hm, Sm = (molar if value is None else 1e-3 * self.MW * value for molar, value in ((Hm, H), (Sm, S)))
        split, _ = outcome = self._flashed(T=T, P=P, VF=VF, H=Hm, S=Sm)
        self.__dict__.update(T=split.T if split else T, P=split.P if split else P)
        self._moved()
        self._outcome = outcome

    def _flashed(self, **values: float | None) -> tuple[Split | None, Any]:
        try:
            return split_of(self, self._fractions(), specification(**values)), True
        except NoData as error:
            # Scripts build such mixtures for their constants, so it is no error here, as it is none in thermo.
            warn_user(f"this mixture has no state, and its phase, H and properties are None: {error}", RuntimeWarning)
            return None, error

    def _fractions(self) -> Vector:
        return mole_fractions(self.zs, self.N)

    @of_state
    def _outcome(self) -> tuple[Split | None, Any]:
        return self._flashed(T=vars(self).get("T"), P=vars(self).get("P"))

    _split = property(lambda self: self._outcome[0])
    status = property(lambda self: self._outcome[1], doc="True, or the error of a flash that thermo cannot do either.")
    _phases = _of_split(Phases)
    phase = _of_split(lambda self, split: phase_of(split))
    V_over_F = _of_split(lambda self, split: split.VF)
    VF = state_value(lambda self: self.V_over_F)
    xs = _of_split(lambda self, split: split.xs)
    ys = _of_split(lambda self, split: split.ys)
    MWl = state_value(lambda self: dot(self.xs or self.zs, self.MWs))
    MWg = state_value(lambda self: dot(self.ys or self.zs, self.MWs))
    wsl = state_value(lambda self: zs_to_ws(self.xs or self.zs, self.MWs))
    wsg = state_value(lambda self: zs_to_ws(self.ys or self.zs, self.MWs))
    quality = _of_split(lambda self, split: vapor_mass_quality(split.VF, self.MWl, self.MWg))
    x = state_value(lambda self: self.quality)
    Hm = _of_split(lambda self, split: self._phases.energy("H"))
    Sm = _of_split(lambda self, split: self._phases.energy("S"))
    Gm = state_value(lambda self: _gibbs(self.Hm, self.T, self.Sm))
    Hm_reactive = _plus_formation("Hm", "Hfgms")
    Sm_reactive = _plus_formation("Sm", "Sfgms")
    Gm_reactive = state_value(lambda self: _gibbs(self.Hm_reactive, self.T, self.Sm_reactive))
    H, S, G = map(_for_a_kilogram, ("Hm", "Sm", "Gm"))
    H_reactive, S_reactive, G_reactive = map(_for_a_kilogram, ("Hm_reactive", "Sm_reactive", "Gm_reactive"))

    @of_state
    def property_package(self) -> Package:
        return Package(self).take(self.zs, self._split) if self._split else Package(self)

    def _limits(self) -> list[Limit]:
        """For `warnings_for`."""
        return self._phases.limits() if self._phases else []

    # The phases

    @property
    def _gas(self) -> ModelPhase | None:
        return (phases := self._phases) and phases.gas

    @property
    def _MWs_by_phase(self) -> tuple[float, float]:
        return self.MWg, self.MWl

    def _gas_at(self, T: float, P: float) -> ModelPhase | None:
        if (members := members_in(self, zs := self._fractions())).outside:
            return None
        with withheld():
            is_gas = split_of(self, zs, specification(T=T, P=P)).VF > NEARLY_ALL_GAS
        return members.fluid.on_root(T, P, members.narrowed(zs)[1], VAPOUR) if is_gas else None

    def _liquid_value(self, name: str) -> float | None:
        return self._phases and combined(self._phases.liquids, name)

    def _users_ideal_gas(self, name: str) -> float:
        return self._phases.users_ideal_gas(name, self.ys)

    def _of_both_phases(self, name: str, gas: str, liquid: str) -> float | None:
        if name not in ("Vm", "Cpm", "Cp"):
            raise ValueError(f"this mixture has two phases, and no one {name}; read {gas} or {liquid}")
        share, values = self.quality if name == "Cp" else self.V_over_F, [getattr(self, gas), getattr(self, liquid)]
        return None if None in values else dot([share, 1.0 - share], values)

    @property
    def rhom(self) -> float | None:
        """mol/m3."""
        return (V := self.Vm) and 1.0 / V

    @property
    def sigma(self) -> float | None:
        """thermo's surface tension, N/m, of the liquid without its dissolved gas, which its rules cannot take."""
        xs = self.xs and [x if (Tc or inf) > self.T else 0.0 for x, Tc in zip(self.xs, self.Tcs)]
        if not (xs and any(xs)):
            return super().sigma
        is_near = any(x and SOUND_BELOW * (Tc or inf) < self.T for x, Tc in zip(xs, self.Tcs))
        mixture = steadied_mixture(self.SurfaceTensionMixture) if is_near else self.SurfaceTensionMixture
        return mixture(self.T, self.P, xs := normalize(xs), zs_to_ws(xs, self.MWs))

    @property
    def nugs(self) -> list[float | None]:
        """Of each pure gas, m2/s. thermo's are those of the liquids."""
        return [chemical.nug for chemical in self.Chemicals]

    @property
    def speed_of_sound_g(self) -> float:
        """m/s."""
        if (gas := self._gas) is None:
            return super().speed_of_sound_g
        return gas.speed * sqrt(self.Cpgm * gas.Cv / (self.Cvgm * gas.Cp))  # type: ignore[operator]

    @property
    def speed_of_sound_l(self) -> float:
        """m/s."""
        return self._liquid_value("speed") or super().speed_of_sound_l

    @property
    def speed_of_sound(self) -> float | None:
        """m/s; Wood's for two phases, where thermo's mean can be ten times too high."""
        if self.phase != "l/g":
            return super().speed_of_sound
        gas, liquid = 1.0 / (self.rhog * self.speed_of_sound_g), 1.0 / (self.rhol * self.speed_of_sound_l)
        return 1.0 / (self.rho * sqrt(self.quality * gas**2 + (1.0 - self.quality) * liquid**2))

    # At other states

    def _whole_as_gas(self, T: float, P: float) -> float:
        return self._gas_volume_at(T, P) or self.VolumeGasMixture(T=T, P=P, zs=self.zs, ws=self.ws)

    @property
    def Vmg_STP(self) -> float:
        """As a gas at 298.15 K and 1 atm, m3/mol."""
        return self._whole_as_gas(T_REFERENCE, P_REFERENCE)

    @property
    def Zg_STP(self) -> float:
        """As a gas at 298.15 K and 1 atm. thermo's is at the mixture's own T and P."""
        return Z(T_REFERENCE, P_REFERENCE, self.Vmg_STP)

    @property
    def Zl_STP(self) -> float | None:
        """As a liquid at 298.15 K and 1 atm. thermo's is at the mixture's own T and P."""
        return (V := self.Vml_STP) and Z(T_REFERENCE, P_REFERENCE, V)

    def Hc_volumetric_g(self, T: float = T_60F, P: float = P_REFERENCE) -> float:
        """The higher heat of combustion of the real gas at T and P, J/m3."""
        return self.Hcm / self._whole_as_gas(T, P)

    def Hc_volumetric_g_lower(self, T: float = T_60F, P: float = P_REFERENCE) -> float:
        """The lower heat of combustion of the real gas at T and P, J/m3."""
        return self.Hcm_lower / self._whole_as_gas(T, P)

    # The cubic equation

    def set_eos(self, T: float, P: float, eos: Any = None) -> None:
        """Put `eos` at this state. It is the model's equation unless you give one of thermo's classes."""
        self.eos_in_a_box.clear()
        if eos is None:
            self._eos = self._eos_at(T, P)
        else:
            super().set_eos(T, P, eos)

    def _eos_at(self, T: float, P: float) -> Any:
        members = members_of(tuple(self.CASs), self.model)
        if self.eos_in_a_box:
            return self.eos_in_a_box[0].to(T=T, P=P, zs=self.zs)
        if members.is_reference or len(members.known) < self.N:
            return thermo.PRMIX(T=T, P=P, Tcs=self.Tcs, Pcs=self.Pcs, omegas=self.omegas, zs=self.zs)
        return members.fluid.flasher.gas.eos_mix.to(T=T, P=P, zs=self.zs)

    _eos = state_value(lambda self: self._eos_at(self.T, self.P))

    @property
    def eos(self) -> Any:
        """The model's Peng-Robinson at this state; thermo's on "multifluid". No other attribute rests on it."""
        return self._eos

    @eos.setter
    def eos(self, eos: Any) -> None:
        self.eos_in_a_box[:], self._eos = [eos], eos

    def eos_pures(self, eos: Any = None, T: float | None = None, P: float | None = None) -> list[Any]:
        """Each component's equation: the model's unless you give one of thermo's classes."""
        if eos is not None:
            return super().eos_pures(eos, T, P)
        return [chemical._eos_at(T or self.T, P or self.P) for chemical in self.Chemicals]
