"""Ideal-gas heat capacities: hydrogen's, with the paper's Eq. 13 and 14, and estimates for lumps."""

from collections.abc import Sequence

from chemicals.elements import similarity_variable
from thermo.heat_capacity import HeatCapacityGas

from ..checks import positive
from ..correlations import aly_lee
from ..limits.ledger import Ledger
from ..limits.ranges import CUBIC_RANGE
from ..parameters.files import load_model
from ..parameters.pseudo import alkane_atoms
from ..parameters.schema import HYDROGEN, AlyLee
from ..thermo_types import Constants, PropertyObject
from .data import clone
from .without_coolprop import property_object

ALY_LEE = "H2THERMO_ALY_LEE"
LIGHTEST_LUMP = 30.0  # g/mol: ethane


def own_heat_capacities(given: Sequence[PropertyObject | None] | None, constants: Constants) -> list[PropertyObject]:
    """A phase's objects, with an estimate for a lump that has no data, and an empty one for a compound."""
    objects = []
    for i, Cp in enumerate(given or [None] * constants.N):
        MW = constants.MWs[i]
        if (Cp is None or Cp.method is None) and not constants.CASs[i] and MW >= LIGHTEST_LUMP:
            atoms = constants.atomss[i] or alkane_atoms(MW)
            Cp = property_object(HeatCapacityGas, MW=MW, similarity_variable=similarity_variable(atoms, MW))
        objects.append(property_object(HeatCapacityGas) if Cp is None else Cp)
    return objects


def with_aly_lee(original: PropertyObject, table: AlyLee | None) -> PropertyObject:
    """A copy of a HeatCapacityGas that uses this table, or without one the method that it had before any.

    It is no subclass, as thermo looks a property object's data up by the name of its class.
    """
    if table is None and original.method != ALY_LEE:
        return original
    new = clone(original)
    if ALY_LEE in new.all_methods:
        new.all_methods.discard(ALY_LEE)
        del new.correlations[ALY_LEE], new.DIPPR107_parameters[ALY_LEE], new.T_limits[ALY_LEE]
        new.extrapolation_coeffs.clear()
        new.method = next((method for method in new.ranked_methods if method in new.all_methods), None)
    if table is not None:
        new.add_correlation(ALY_LEE, "DIPPR107", Tmin=5.0, Tmax=6000.0, coefficients=_coefficients(table)[:5])
    return new


def aly_lee_enthalpy(T: float) -> float:
    """The paper's Eq. 13: hydrogen's ideal-gas enthalpy in J/mol, on the NIST reference state (phases use thermo's)."""
    Ledger().give(CUBIC_RANGE.exceeded(positive("T", T), 0.0))
    return aly_lee.enthalpy(T, _paper_coefficients())


def aly_lee_entropy(T: float, P: float) -> float:
    """The paper's Eq. 14 as published, in J/(mol K). It breaks Maxwell's relations, so phases do not use it."""
    if positive("P", P) < 1.0:
        raise ValueError(f"P is {P} Pa; Eq. 14 raises ln(P) to a power, so it needs at least 1 Pa")
    Ledger().give(CUBIC_RANGE.exceeded(positive("T", T), P))
    return aly_lee.entropy(T, P, _paper_coefficients())


def _coefficients(table: AlyLee) -> list[float]:
    return list(table.model_dump(exclude={"source"}).values())


def _paper_coefficients() -> list[float]:
    table = load_model("paper").component(HYDROGEN).heat_capacity
    assert table is not None
    return _coefficients(table)
