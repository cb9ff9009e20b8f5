"""A mixture's viscosity and conductivity, shared by its phases and its property objects."""

from importlib import import_module
from math import isfinite
from typing import Any

from chemicals.utils import hash_any_primitive
from thermo.serialize import JsonOptEncodable

from ...correlations.arrays import Vector, dot, vector
from ...correlations.transport import chung
from ...correlations.transport.anchored import CHUNG, MIXED_SIZE, Transport
from ...correlations.transport.aqueous import NOT_AQUEOUS, Aqueous
from ...limits.ledger import Ledger
from ...limits.ranges import CUBIC_RANGE, Range
from ...solvers.interface import Conditions, Eos, conditions_at, pressure
from ...solvers.properties import Form
from ...stored import register, upgrade_transport
from ...thermo_types import PropertyObject
from .anchors import broken_components
from .pure_data import PURE_OBJECTS, heat_capacity

_TUPLES = ("eos", *PURE_OBJECTS, "aqueous")


class TransportModel(JsonOptEncodable):
    """Both properties as functions of T, V and composition. All of a flasher's objects hold it, and so its ledger."""

    __full_path__ = f"{__module__}.TransportModel"
    obj_references = ("HeatCapacityGases",)
    non_json_attributes = ["quick", "tension", "diffusion"]
    vectorized = False
    # What the modules of these names keep for the phases, once it is asked for.
    quick: Any = None
    tension: Any = None
    diffusion: Any = None

    def __init__(
        self,
        eos: Eos,
        viscosity: Form,
        conductivity: Form,
        HeatCapacityGases: list[PropertyObject],
        range: Range = CUBIC_RANGE,
        aqueous: Aqueous = NOT_AQUEOUS,
    ) -> None:
        self.eos, self.viscosity, self.conductivity, self.aqueous = eos, viscosity, conductivity, aqueous
        self.HeatCapacityGases, self.ledger = HeatCapacityGases, Ledger(eos, range)

    def _custom_as_json(self, d: dict[str, Any], cache: Any) -> None:
        d["types"] = [
            [type(d[key]).__module__.partition(".correlations.")[2], type(d[key]).__name__] for key in _TUPLES
        ]
        d.update({key: d[key]._asdict() for key in _TUPLES}, ledger=self.ledger.as_stored())

    def _custom_from_json(self, *args: Any) -> None:
        stored = dict(self.__dict__)
        if types := stored.pop("types", None):
            stored.update({key: _tuple_class(*path)(**stored[key]) for key, path in zip(_TUPLES, types)})
        self.__setstate__(stored)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in self.non_json_attributes} | {
            "ledger": self.ledger.as_stored()
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__ = state = upgrade_transport(state)
        self.ledger = Ledger.from_stored(self.eos, state["ledger"])

    def __hash__(self) -> int:
        return hash_any_primitive([list(getattr(self, key)) for key in _TUPLES])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TransportModel) and hash(self) == hash(other)

    def __repr__(self) -> str:
        return f"<TransportModel of {len(self.eos.b)} components>"

    def mixed(self, name: str, zs: Vector) -> tuple[Vector, Vector]:
        """The part of `value` that depends on the composition alone."""
        mixed, weights = vector(MIXED_SIZE), vector(len(zs))
        getattr(self, name).mix(zs, mixed, weights)
        return mixed, weights

    def value(self, name: str, T: float, V: float, zs: Vector, known: tuple[Vector, Vector] | None = None) -> float:
        """The "viscosity" in Pa s or the "conductivity" in W/(m K). `known` is `mixed` of these fractions."""
        model: Form = getattr(self, name)
        mixed, weights = known or self.mixed(name, zs)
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
        if name == "viscosity" and self.aqueous.acts(zs, dot(zs, self.eos.b) / V):
            conditions, eta = self._state_at(T, V, zs)
            return self.aqueous.viscosity(value, zs, T, conditions.P) if self.aqueous.acts(zs, eta) else value
        return value

    def _state_at(self, T: float, V: float, zs: Vector) -> tuple[Conditions, float]:
        conditions = conditions_at(self.eos, T, 0.0)
        eta = dot(zs, conditions.b) / (V + conditions.shift(zs))
        return conditions.at_pressure(pressure(conditions, zs, eta)), eta

    def _critical_part(self, mixed: Vector, T: float, V: float, zs: Vector) -> float:
        conditions, eta = self._state_at(T, V, zs)
        phase = conditions.departures(zs, eta)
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


def _is(model: Form, form: int) -> bool:
    return isinstance(model, Transport) and model.form == form


def _tuple_class(module: str, name: str) -> Any:
    """A stored file may name only a NamedTuple of `correlations`."""
    found = getattr(import_module(f"...correlations.{module}", __package__), name, None)
    if not hasattr(found, "_fields"):
        raise ValueError(f"the stored transport model names {module}.{name}, which this h2thermo lacks; upgrade it")
    return found


register(TransportModel)
