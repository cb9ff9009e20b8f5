"""Ideal-gas heat capacities: hydrogen's, with the paper's Eq. 13 and 14; others' beyond their data; and lumps'."""

from collections.abc import Sequence

import numpy as np
from chemicals.elements import similarity_variable
from numpy.polynomial import Polynomial
from thermo.heat_capacity import HeatCapacityGas

from ..checks import positive
from ..correlations import aly_lee
from ..limits.ledger import Ledger
from ..limits.ranges import CUBIC_RANGE, T_MAX
from ..parameters.files import load_model
from ..parameters.pseudo import alkane_atoms
from ..parameters.schema import HYDROGEN, AlyLee
from ..parameters.sources import ESTIMATES
from ..thermo_types import Constants, PropertyObject
from .data import COOLPROP, clone
from .without_coolprop import property_object

ALY_LEE = "H2THERMO_ALY_LEE"
LIGHTEST_LUMP = 30.0  # g/mol: ethane
CONTINUED, ALY_LEE_CONTINUED = "H2THERMO_CONTINUED", "H2THERMO_ALY_LEE_CONTINUED"
HOT_ENOUGH, HOTTEST = 2000.0, 3000.0  # K
# thermo's methods that reach far up, best first; the last two are estimates.
DONORS = ("TRCIG", "JANAF", "WEBBOOK_SHOMATE", "POLING_POLY", "JOBACK", "LASTOVKA_SHAW")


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
    if table is None and original.method not in (ALY_LEE, ALY_LEE_CONTINUED):
        return original
    new = clone(original)
    if ALY_LEE in new.all_methods:
        for name in [name for name in new.all_methods if name.startswith(ALY_LEE)]:
            new.all_methods.discard(name)
            for table_of_methods in (each for each in vars(new).values() if isinstance(each, dict)):
                table_of_methods.pop(name, None)
        new.extrapolation_coeffs.clear()
        new.method = next((method for method in new.ranked_methods if method in new.all_methods), None)
    if table is not None:
        new.add_correlation(ALY_LEE, "DIPPR107", Tmin=5.0, Tmax=6000.0, coefficients=_coefficients(table)[:5])
    return new


def continued(original: PropertyObject) -> PropertyObject:
    """A copy that follows another method's trend above the range of thermo's default, which would go on straight.

    A method that the user chose is left alone.
    """
    if original.method == ALY_LEE and DONORS[0] in original.all_methods:  # Eq. 13 is 6 % low by 1500 K
        _continue(
            new := clone(original),
            ALY_LEE,
            (original.T_limits[ALY_LEE][0], T_MAX, HOTTEST),
            DONORS[0],
            ALY_LEE_CONTINUED,
        )
        new.method = ALY_LEE_CONTINUED
        return new
    usable = [method for method in original.ranked_methods if method in original.all_methods and method != COOLPROP]
    if not usable or (own := original.method) != usable[0] or own in ESTIMATES:
        return original
    low, joint = original.T_limits[own]
    ends = {name: min(original.T_limits[name][1], HOTTEST) for name in DONORS if name in original.all_methods}
    donor = next((name for name, end in ends.items() if original.T_limits[name][0] <= joint < end / 1.2), None)
    if donor is None or joint >= HOT_ENOUGH:
        return original
    new = clone(original)
    if CONTINUED not in new.all_methods:
        _continue(new, own, (low, joint, ends[donor]), donor, CONTINUED)
    new.method = CONTINUED
    return new


def _continue(Cp: PropertyObject, own: str, limits: tuple[float, float, float], donor: str, name: str) -> None:
    """Add the method `name`: `own` up to the middle one of the limits, and from there the donor's trend."""
    _, joint, end = limits
    Ts, hot = np.geomspace(joint, end, 30), f"{name}_HOT_PART"
    wanted = np.array([Cp.calculate(T, donor) for T in Ts.tolist()]) - Cp.calculate(joint, donor)
    value, slope, beyond = Cp.calculate(joint, own), Cp.calculate_derivative(joint, own), (Ts - joint) / 1e3
    higher = np.linalg.lstsq(beyond[:, None] ** np.arange(2, 7), wanted - 1e3 * slope * beyond, rcond=None)[0]
    curve = Polynomial([value, 1e3 * slope, *higher])(Polynomial([-joint / 1e3, 1e-3]))  # it joins without a kink
    Cp.add_correlation(hot, "DIPPR100", Tmin=joint, Tmax=end, **dict(zip("ABCDEFG", curve.coef.tolist())))
    Cp.add_piecewise_method(name, [own, hot], list(limits))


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
