"""thermo's viscosity and conductivity objects, with the amended model as one more method, selected.

They get T, P and a composition but no phase, so each solves for its own root: the vapour's or the liquid's.
"""

from math import exp, log
from typing import Any

import thermo

from ...checks import mole_fractions, positive
from ...correlations.arrays import Vector
from ...correlations.constants import LIQUID, VAPOUR
from ...limits.ranges import too_dense
from ...solvers.interface import molar_volume
from ...stored import register
from ...thermo_types import Correlations, Phase, PropertyObject
from ..data import clone
from .anchors import saturated_liquid_volume
from .model import TransportModel
from .pairs import DILUTE_VOLUME
from .pure_data import H2THERMO, PURE_OBJECTS

_MIXTURE_OBJECTS = {
    "viscosity": ("ViscosityGasMixture", "ViscosityLiquidMixture"),
    "conductivity": ("ThermalConductivityGasMixture", "ThermalConductivityLiquidMixture"),
}


def phase_value(phase: Phase, name: str, known: float) -> float:
    """A phase's "viscosity" or "conductivity" at its own density, with any methods that the user has selected.

    `known` is the model's own value if that is within its range, or else NaN.
    """
    is_liquid = getattr(phase, "assigned_phase", "g" if phase.is_gas else "l") == "l"
    correlations = getattr(phase, "correlations", None)
    mixture: Any = getattr(correlations, _MIXTURE_OBJECTS[name][is_liquid], None)
    is_ours = isinstance(mixture, _Mixture)
    if is_ours and mixture._method != H2THERMO:
        return mixture.mixture_property(phase.T, phase.P, phase.zs, phase.ws())
    objects = getattr(correlations, PURE_OBJECTS[name][is_liquid]) if is_ours else ()
    if known > 0.0:
        for obj in objects:
            if obj._method != H2THERMO or obj._method_P != H2THERMO:
                break
        else:
            return known
    T, P, V, zs, transport = phase.T, phase.P, phase.equation_V(), phase.zs, phase.transport
    check_range(transport, name, T, P, V, zs)
    return mixture.with_methods(objects, T, P, V, zs) if is_ours else transport.value(name, T, V, zs)


def check_range(transport: TransportModel, name: str, T: float, P: float, V: float, zs: Vector) -> None:
    ledger, limits = transport.ledger, too_dense(getattr(transport, name), V, zs)
    if limits or not ledger.range.holds(T, P):
        ledger.give(ledger.range.exceeded(T, P) + limits)
    elif ledger.range.is_hot(T):
        ledger.give(ledger.range.hot_transport(T, P, name))


def changed_methods(correlations: Correlations) -> tuple[str, ...]:
    """The transport objects' settings that are not the model's own, such as "ViscosityGases[0].method"."""
    changed = [f"{name}.method" for name in _MIXTURE if getattr(correlations, name).method != H2THERMO]
    for name in _PURE:
        for i, obj in enumerate(getattr(correlations, name)):
            if obj._method != H2THERMO:  # the attribute, as thermo's property takes five times as long
                changed.append(f"{name}[{i}].method")
            if obj._method_P != H2THERMO:
                changed.append(f"{name}[{i}].method_P")
    return tuple(changed)


class _Amended:
    RAISE_PROPERTY_CALCULATION_ERROR = True  # thermo would turn an error into None
    property_max = float("inf")
    transport: TransportModel
    quantity: str
    root: int

    def _volume(self, T: float, P: float, zs: Vector) -> float:
        """On this object's root, with a warning if the state is out of range."""
        V = molar_volume(self.transport.eos, positive("T", T), positive("P", P), zs, self.root)
        check_range(self.transport, self.quantity, T, P, V, zs)
        return V

    def _alone(self, i: int) -> Vector:
        return [float(j == i) for j in range(len(self.transport.eos.b))]

    def _low_pressure_volume(self, i: int, T: float) -> float:
        """Of the dilute gas, or of the saturated liquid."""
        return DILUTE_VOLUME if self.root == VAPOUR else saturated_liquid_volume(self.transport.eos, i, T)

    def _low_pressure_shift(self, obj: PropertyObject, i: int, T: float) -> float:
        """ln(selected / model's) for component i without a pressure."""
        own = self.transport.value(self.quantity, T, self._low_pressure_volume(i, T), self._alone(i))
        return log(_checked(obj.T_dependent_property(T), obj, T) / own)

    def _shifted(self, shift: float, T: float, V: float, zs: Vector) -> float:
        """The model's effect of density stays: as a term for a gas, and as a factor for a liquid."""
        value = self.transport.value(self.quantity, T, V, zs)
        if shift == 0.0:
            return value
        scaled = self.transport.value(self.quantity, T, DILUTE_VOLUME, zs) if self.root == VAPOUR else value
        return value + scaled * (exp(shift) - 1.0)


def _checked(value: float | None, obj: PropertyObject, T: float) -> float:
    if value is None or not value > 0.0:
        raise ValueError(
            f"the {obj.name.lower()} method {obj.method!r} of {obj.CASRN or 'a component'} gives {value} at "
            f"T = {T:.6g} K; select another, such as {H2THERMO!r}"
        )
    return value


class _Mixture(_Amended, thermo.utils.MixtureProperty):
    def calculate(self, T: float, P: float, zs: Vector, ws: Vector, method: str) -> float:
        if method != H2THERMO:
            return super().calculate(T, P, zs, ws, method)
        zs, objects = mole_fractions(zs, self.N), getattr(self, PURE_OBJECTS[self.quantity][self.root == LIQUID])
        return self.with_methods(objects, T, P, self._volume(T, P, zs), zs)

    def with_methods(self, objects: list[PropertyObject], T: float, P: float, V: float, zs: Vector) -> float:
        """The model's value, moved by the mole-weighted geometric mean of selected / model's for the pure objects."""
        low_pressure = at_pressure = 0.0
        for i, obj in enumerate(objects):
            if obj._method_P != H2THERMO and zs[i] > 0.0:
                alone = self._alone(i)
                V_alone = V if zs[i] == 1.0 else molar_volume(self.transport.eos, T, P, alone, self.root)
                selected = obj.T_dependent_property(T) if obj.method_P is None else obj.TP_dependent_property(T, P)
                own = self.transport.value(self.quantity, T, V_alone, alone)
                at_pressure += zs[i] * log(_checked(selected, obj, T) / own)
            elif obj._method != H2THERMO and zs[i] > 0.0:
                low_pressure += zs[i] * self._low_pressure_shift(obj, i, T)
        return self._shifted(low_pressure, T, V, zs) * exp(at_pressure)

    def test_method_validity(self, T: float, P: float, zs: Vector, ws: Vector, method: str) -> bool:
        return method == H2THERMO or super().test_method_validity(T, P, zs, ws, method)

    def __call__(self, T: float, P: float, zs: Any = None, ws: Any = None) -> float:
        # thermo's cache compares compositions with ==, which fails on arrays.
        return self.mixture_property(T, P, zs if zs is None else mole_fractions(zs, self.N), ws)


class _Pure(_Amended, thermo.utils.TPDependentProperty):
    """As in thermo, `method` gives the value without a pressure, and `method_P` the effect of pressure on it."""

    index: int

    def calculate(self, T: float, method: str) -> float:
        if method != H2THERMO:
            return super().calculate(T, method)
        zs, V = self._alone(self.index), self._low_pressure_volume(self.index, positive("T", T))
        check_range(self.transport, self.quantity, T, 1.0, V, zs)
        return self.transport.value(self.quantity, T, V, zs)

    def calculate_P(self, T: float, P: float, method: str) -> float:
        if method != H2THERMO:
            return super().calculate_P(T, P, method)
        zs = self._alone(self.index)
        V = self._volume(T, P, zs)
        return self._shifted(
            0.0 if self.method == H2THERMO else self._low_pressure_shift(self, self.index, T), T, V, zs
        )

    def TP_dependent_property(self, T: float, P: float) -> float:
        # thermo's version hides the cause of an error behind its own.
        return self.calculate_P(T, P, H2THERMO) if self.method_P == H2THERMO else super().TP_dependent_property(T, P)

    def __call__(self, T: float, P: float | None) -> float:
        # thermo's cache outlives a change of `method`.
        return self.T_dependent_property(T) if P is None else self.TP_dependent_property(T, P)

    def test_method_validity(self, T: float, method: str) -> bool:
        if method != H2THERMO:
            return super().test_method_validity(T, method)
        return self.root == VAPOUR or self.transport.eos.Tc[self.index] >= T

    def test_method_validity_P(self, T: float, P: float, method: str) -> bool:
        return method == H2THERMO or super().test_method_validity_P(T, P, method)


class H2ViscosityGas(_Pure, thermo.ViscosityGas):
    quantity, root = "viscosity", VAPOUR


class H2ViscosityLiquid(_Pure, thermo.ViscosityLiquid):
    quantity, root = "viscosity", LIQUID


class H2ThermalConductivityGas(_Pure, thermo.ThermalConductivityGas):
    quantity, root = "conductivity", VAPOUR


class H2ThermalConductivityLiquid(_Pure, thermo.ThermalConductivityLiquid):
    quantity, root = "conductivity", LIQUID


class H2ViscosityGasMixture(_Mixture, thermo.ViscosityGasMixture):
    quantity, root = "viscosity", VAPOUR


class H2ViscosityLiquidMixture(_Mixture, thermo.ViscosityLiquidMixture):
    quantity, root = "viscosity", LIQUID


class H2ThermalConductivityGasMixture(_Mixture, thermo.ThermalConductivityGasMixture):
    quantity, root = "conductivity", VAPOUR


class H2ThermalConductivityLiquidMixture(_Mixture, thermo.ThermalConductivityLiquidMixture):
    quantity, root = "conductivity", LIQUID


# By their attribute names in a PropertyCorrelationsPackage.
_PURE = {
    "ViscosityGases": H2ViscosityGas,
    "ViscosityLiquids": H2ViscosityLiquid,
    "ThermalConductivityGases": H2ThermalConductivityGas,
    "ThermalConductivityLiquids": H2ThermalConductivityLiquid,
}
_MIXTURE = {cls.__name__.removeprefix("H2"): cls for cls in _Mixture.__subclasses__()}

for _cls in (*_PURE.values(), *_MIXTURE.values()):
    _cls.obj_references = (*_cls.obj_references, "transport")
    register(_cls)


def install_transport(correlations: Correlations, transport: TransportModel) -> None:
    """Replace a package's transport objects by amended copies, which keep their other methods."""
    for attribute, cls in _PURE.items():
        objects = [clone(original, cls) for original in getattr(correlations, attribute)]
        for i, new in enumerate(objects):
            new.transport, new.index = transport, i
            vars(new).pop("RAISE_PROPERTY_CALCULATION_ERROR", None)
            new.reference_method = new.reference_method if new.method == H2THERMO else new.method
            new.T_limits[H2THERMO] = (2.0, 5000.0 if new.root == VAPOUR else transport.eos.Tc[i])
            new.all_methods.add(H2THERMO)
            new.all_methods_P.add(H2THERMO)
            new.method = new.method_P = H2THERMO
        setattr(correlations, attribute, objects)
    for attribute, cls in _MIXTURE.items():
        new = clone(getattr(correlations, attribute), cls)
        new.transport = transport
        for name in new.pure_references:
            setattr(new, name, getattr(correlations, name))
        new.all_methods.add(H2THERMO)
        new.method = H2THERMO
        setattr(correlations, attribute, new)
