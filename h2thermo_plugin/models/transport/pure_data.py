"""A pure component's viscosity and conductivity to tie a form to: thermo's correlation, or else an estimate."""

from collections.abc import Callable
from math import isfinite, log
from typing import NamedTuple

from chemicals.heat_capacity import Lastovka_Shaw
from chemicals.thermal_conductivity import Chung, Gharagheizi_liquid, Nicola
from chemicals.viscosity import Letsou_Stiel, Stiel_Thodos, Twu_1985
from chemicals.volume import Rackett

from ...correlations.constants import P_REFERENCE, R
from ...correlations.curves import smooth_step
from ...thermo_types import PropertyObject
from ..data import COOLPROP, Substance

H2THERMO = "H2THERMO"
# For each property, the names of thermo's pure gas and liquid objects in a PropertyCorrelationsPackage.
PURE_OBJECTS = {
    "viscosity": ("ViscosityGases", "ViscosityLiquids"),
    "conductivity": ("ThermalConductivityGases", "ThermalConductivityLiquids"),
}
GAS_RANGE = (60.0, 1000.0)  # K
LIQUID_RANGE, COLDEST_ESTIMATE = (0.24, 0.95), 0.3  # as T / Tc
ATOMS_PER_GRAM = 0.21  # mol, as in an oil

# thermo's methods that rest on no measurement of the compound. The first are several times off for a cold liquid, or
# know only the molar mass, and give way to our estimates.
_ROUGH = {"LETSOU_STIEL", "LAKSHMI_PRASAD", "BAHADORI_L", "BAHADORI_G"}
_PREDICTIVE = _ROUGH | {
    "GHARAGHEIZI", "YOON_THODOS", "STIEL_THODOS", "LUCAS_GAS", "JOBACK", "PRZEDZIECKI_SRIDHAR", "GHARAGHEIZI_G",
    "DIPPR_9B", "CHUNG", "ELI_HANLEY", "EUCKEN_MOD", "EUCKEN", "GHARAGHEIZI_L", "SHEFFY_JOHNSON", "SATO_RIEDEL",
    "NICOLA", "NICOLA_ORIGINAL",
}  # fmt: skip

Curve = Callable[[float], float]


class Reference(NamedTuple):
    """A property of a dilute gas or a saturated liquid, with its range."""

    value: Curve
    T_low: float
    T_high: float
    source: str  # starts with "estimated" if it is


def heat_capacity(obj: PropertyObject, MW: float, T: float) -> float:
    """The ideal gas's in J/(mol K): the object's, or where it has no method a hydrocarbon's of this molar mass."""
    if getattr(obj, "method", None) is not None:
        return obj.T_dependent_property(T)
    return max(2.5 * R, 1e-3 * MW * Lastovka_Shaw(T, ATOMS_PER_GRAM))


def gas_reference(name: str, obj: PropertyObject, s: Substance, Cp: Curve, coldest: float = GAS_RANGE[0]) -> Reference:
    """Of the "viscosity" or the "conductivity"; `obj` is thermo's object for that."""
    return _from_thermo(obj, s, coldest, GAS_RANGE[1]) or _gas_estimate(name, s, Cp)


def continued(reference: Reference, name: str, s: Substance, Cp: Curve) -> Reference:
    """A gas's up to 1000 K: above its data it follows the estimate, which knows that the heat capacity rises."""
    estimate, T_end = _gas_estimate(name, s, Cp).value, reference.T_high
    if T_end >= GAS_RANGE[1]:
        return reference
    scale = reference.value(T_end) / estimate(T_end)
    return reference._replace(
        value=lambda T: reference.value(T) if T_end >= T else scale * estimate(T), T_high=GAS_RANGE[1]
    )


def _gas_estimate(name: str, s: Substance, Cp: Curve) -> Reference:
    def viscosity(T: float) -> float:
        return Stiel_Thodos(T, s.Tc, s.Pc, s.MW)

    def conductivity(T: float) -> float:
        return Chung(T, s.MW, s.Tc, s.omega, max(Cp(T), 2.5 * R) - R, viscosity(T))

    if name == "viscosity":
        return Reference(viscosity, *GAS_RANGE, "estimated by Stiel and Thodos (1961)")
    T_low = max(GAS_RANGE[0], min(200.0, s.Tc))  # estimates of Cp end there
    return Reference(conductivity, T_low, GAS_RANGE[1], "estimated by Chung, Lee and Starling (1984)")


def liquid_reference(name: str, obj: PropertyObject, s: Substance, coldest: float = GAS_RANGE[0]) -> Reference | None:
    """None for a fluid that is no liquid from the `coldest` up."""
    low, high = max(LIQUID_RANGE[0] * s.Tc, coldest), LIQUID_RANGE[1] * s.Tc
    if found := _from_thermo(obj, s, low, high):
        return found
    low = max(low, COLDEST_ESTIMATE * s.Tc)
    if high < 1.01 * low:
        return None
    estimates = _viscosity_estimates(s) if name == "viscosity" else _conductivity_estimates(s)
    usable = (Reference(f, low, high, f"estimated by {source}") for source, f in estimates if _holds(f, low, high))
    return next(usable, None)


def _from_thermo(obj: PropertyObject, s: Substance, T_low: float, T_high: float) -> Reference | None:
    """thermo's correlation within these temperatures and its own range; None if it gives nothing usable there."""
    method = obj.reference_method if obj.method == H2THERMO else obj.method
    if method == COOLPROP:
        method = next((m for m in obj.ranked_methods if m in obj.all_methods and m != COOLPROP), None)
    if method is None or method in (_ROUGH if s.cas else _PREDICTIVE):
        return None
    low, high = obj.T_limits.get(method, (T_low, T_high))
    low, high = max(low, T_low), min(high, T_high)
    if high < 1.01 * low or not _holds(lambda T: obj.calculate(T, method), low, high):
        return None
    source = f"estimated by thermo's {method}" if method in _PREDICTIVE else f"thermo's {method}"
    return Reference(lambda T: obj.calculate(T, method), low, high, source)


def _holds(function: Curve, low: float, high: float) -> bool:
    try:
        values = [function(low + (high - low) * k / 20) for k in range(21)]
    except (TypeError, ValueError, ArithmeticError):  # it lacks an input or has left its range; the next one is tried
        return False
    return all(isinstance(value, int | float) and isfinite(value) and value > 0.0 for value in values)


def _boiling_point(s: Substance) -> float:
    """By Edmister's relation."""
    return s.Tc / (1.0 + log(s.Pc / P_REFERENCE) / (5.373 * (1.0 + s.omega)))


def _viscosity_estimates(s: Substance) -> list[tuple[str, Curve]]:
    Tb = _boiling_point(s)

    def density(T: float) -> float:
        return 1e-3 * s.MW / Rackett(T, s.Tc, s.Pc, 0.29056 - 0.08775 * min(s.omega, 1.0))

    def hot(T: float) -> float:
        return Letsou_Stiel(T, s.MW, s.Tc, s.Pc, s.omega)

    def oil(T: float) -> float:
        standard, share = density(288.7), smooth_step((T / s.Tc - 0.55) / 0.3)
        return (Twu_1985(T, Tb, standard) * density(T) / standard) ** (1.0 - share) * hot(T) ** share

    oils = [("Twu (1985), and towards Tc by Letsou and Stiel (1973)", oil)] if s.Tc > 360.0 else []
    return [*oils, ("Letsou and Stiel (1973)", hot)]


def _conductivity_estimates(s: Substance) -> list[tuple[str, Curve]]:
    Tb = _boiling_point(s)
    middling = [("Gharagheizi et al. (2013)", lambda T: Gharagheizi_liquid(T, s.MW, Tb, s.Pc, s.omega))]
    general = ("Di Nicola et al. (2014)", lambda T: Nicola(T, s.MW, s.Tc, s.Pc, s.omega))
    return [*(middling if 60.0 < s.MW < 300.0 else []), general]
