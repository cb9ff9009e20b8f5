"""A mixture's viscosity and conductivity, shared by its phases and its property objects."""

from collections.abc import Sequence
from importlib import import_module
from math import isfinite
from typing import Any, Protocol

from chemicals.utils import hash_any_primitive
from thermo.serialize import JsonOptEncodable

from ...correlations.arrays import Vector, dot, vector
from ...correlations.cubic.attraction import Cubic
from ...correlations.transport import chung
from ...correlations.transport.anchored import CHUNG, LBC, MIXED_SIZE, Transport
from ...correlations.transport.lbc import MAX_REDUCED_DENSITY, VC
from ...errors import CUBIC_LIMITS, Limits
from ...solvers.interface import Eos, conditions_at, pressure
from ...stored import register
from ...thermo_types import PropertyObject
from .anchors import broken_components
from .pure_data import PURE_OBJECTS, heat_capacity
from .tables import finished

_TUPLES = ("eos", *PURE_OBJECTS)


class Form(Protocol):
    """One property's numbers, as a NamedTuple whose methods can be compiled. `Transport` describes them."""

    def mix(self, zs: Vector, mixed: Vector, weights: Vector) -> None: ...
    def value(self, mixed: Vector, weights: Vector, zs: Vector, T: float, V: float, Cp_in_psi: float) -> float: ...
    def is_too_dense(self, mixed: Vector, V: float) -> bool: ...
    def needs_viscosity(self) -> bool: ...
    def is_near_critical(self, mixed: Vector, T: float) -> bool: ...
    def critical_part(
        self, mixed: Vector, T: float, V: float, Cp: float, Cv: float, dP_dV: float, mu: float
    ) -> float: ...


class TransportModel(JsonOptEncodable):
    """Both properties as functions of T, V and composition. It holds only lists, so it survives JSON."""

    __full_path__ = f"{__module__}.TransportModel"
    obj_references = ("HeatCapacityGases",)
    vectorized = False
    limits: Limits = CUBIC_LIMITS  # version 1 stored none

    def __init__(
        self,
        eos: Eos,
        viscosity: Form,
        conductivity: Form,
        HeatCapacityGases: list[PropertyObject],
        limits: Limits = CUBIC_LIMITS,
    ) -> None:
        self.eos, self.viscosity, self.conductivity = eos, viscosity, conductivity
        self.HeatCapacityGases, self.limits = HeatCapacityGases, limits

    @property
    def cubic(self) -> Any:
        """Version 1's name for `eos`."""
        return self.eos

    @cubic.setter
    def cubic(self, eos: Eos) -> None:
        self.eos = eos

    def _custom_as_json(self, d: dict[str, Any], cache: Any) -> None:
        d["types"] = [
            [type(d[key]).__module__.partition(".correlations.")[2], type(d[key]).__name__] for key in _TUPLES
        ]
        d.update({key: d[key]._asdict() for key in _TUPLES}, limits=list(self.limits))

    def _custom_from_json(self, *args: Any) -> None:
        stored: Any = vars(self)
        types = stored.pop("types", None)
        classes = [_tuple_class(*path) for path in types] if types else [Cubic, Transport, Transport]
        stored.update({key: cls(**stored[key]) for key, cls in zip(_TUPLES, classes)})
        self.limits = Limits(*self.limits)
        if not types:
            self._upgrade()

    def __setstate__(self, state: dict[str, Any]) -> None:
        for key, value in state.items():
            setattr(self, key, value)
        if "cubic" in state:
            self._upgrade()

    def _upgrade(self) -> None:
        for name in PURE_OBJECTS:
            setattr(self, name, finished(getattr(self, name)))

    def __hash__(self) -> int:
        return hash_any_primitive([list(getattr(self, key)) for key in _TUPLES])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TransportModel) and hash(self) == hash(other)

    def __repr__(self) -> str:
        return f"<TransportModel of {len(self.eos.b)} components>"

    def value(self, name: str, T: float, V: float, zs: Vector) -> float:
        """The "viscosity" in Pa s or the "conductivity" in W/(m K)."""
        model: Form = getattr(self, name)
        mixed, weights = vector(MIXED_SIZE), vector(len(zs))
        model.mix(zs, mixed, weights)
        Cp = sum([z * self.Cp_in_psi(i, T) for i, z in enumerate(zs) if z]) if _is(model, CHUNG) else 0.0
        value = model.value(mixed, weights, zs, T, V, Cp)
        if model.is_near_critical(mixed, T):
            value += self._critical_part(mixed, T, V, zs)
        if not (isfinite(value) and value > 0.0):
            broken = [i for i in broken_components(model) if zs[i] > 0.0] if isinstance(model, Transport) else []
            cause = (
                f", as it cannot describe component {broken[0]} (counted from 0); choose another model"
                if broken
                else ""
            )
            raise ValueError(f"the {name} correlation breaks down at T = {T:.6g} K and V = {V:.6g} m3/mol{cause}")
        return value

    def _critical_part(self, mixed: Vector, T: float, V: float, zs: Vector) -> float:
        conditions = conditions_at(self.eos, T, 0.0)
        eta = dot(zs, conditions.b) / (V + conditions.shift(zs))
        phase = conditions.at_pressure(pressure(conditions, zs, eta)).departures(zs, eta)
        Cp = phase.Cp + sum([z * Cp.T_dependent_property(T) for z, Cp in zip(zs, self.HeatCapacityGases) if z])
        Cv = Cp + T * phase.dP_dT**2 / phase.dP_dV
        return self.conductivity.critical_part(mixed, T, V, Cp, Cv, phase.dP_dV, self.value("viscosity", T, V, zs))

    def Cp_in_psi(self, i: int, T: float) -> float:
        """The ideal-gas heat capacity that Chung's conductivity sees, which is a constant for the paper's hydrogen.

        It is zero for the other forms.
        """
        if not (isinstance(self.conductivity, Transport) and self.conductivity.form == CHUNG):
            return 0.0
        row = self.conductivity.pure[i]
        return row[chung.FIXED_CP] or heat_capacity(self.HeatCapacityGases[i], row[chung.MW], T)

    def density_problems(self, name: str, V: float, zs: Sequence[float]) -> list[str]:
        model = getattr(self, name)
        reduced = dot([row[VC] for row in model.pure], list(zs)) / V if _is(model, LBC) else 0.0
        if reduced <= MAX_REDUCED_DENSITY:
            return []
        return [f"rho/rho_c = {reduced:.3g} is above the LBC viscosity's limit of {MAX_REDUCED_DENSITY:g}"]


def _is(model: Form, form: int) -> bool:
    return isinstance(model, Transport) and model.form == form


def _tuple_class(module: str, name: str) -> Any:
    """A stored file may name only a NamedTuple of `correlations`."""
    found = getattr(import_module(f"...correlations.{module}", __package__), name, None)
    if not hasattr(found, "_fields"):
        raise ValueError(f"the stored transport model names {module}.{name}, which this h2thermo lacks; upgrade it")
    return found


register(TransportModel)
