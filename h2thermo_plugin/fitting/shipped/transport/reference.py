"""Every number of transport_reference.toml, the viscosity and conductivity of the model "multifluid"."""

import json
from collections.abc import Callable
from functools import partial
from math import log
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares
from thermo import ChemicalConstantsPackage

from ....correlations.arrays import vector
from ....correlations.curves import COEFFICIENTS, smooth_step
from ....correlations.transport.anchored import FADE, GAS_LIKE, LIQUID_LIKE
from ....correlations.transport.kinetic import Array
from ....correlations.transport.reference import AMPLITUDE, TC, VC, enhancement, residual
from ....limits.ranges import T_MAX
from ....models.data import default_substance
from ....models.multifluid.spin_isomers import equilibrium_para_fraction
from ....models.transport.pure_data import GAS_RANGE, PURE_OBJECTS, Curve, continued, gas_reference, liquid_reference
from ....models.transport.reference import critical_row, mean_row
from ....models.transport.tables import dilute_curve
from ....optional import require
from ....parameters.components import cas_number
from ....parameters.multifluid import Coefficients, coefficients
from ....parameters.names import EQUILIBRIUM_HYDROGEN, HELIUM, HYDROGENS, METHANE, NITROGEN, ORTHOHYDROGEN, PARAHYDROGEN
from ....parameters.schema import HYDROGEN, Model
from ....parameters.transport_reference import CriticalPart, FluidTransport, Surface, TransportTables
from ...measurements import PropertyData
from ...optimise import rounded
from .mixtures import fit_viscosity_pair, with_viscosity_pair
from .surfaces import (
    ResidualFit,
    States,
    at_density,
    digits,
    fit_background,
    residual_fitter,
    saturated_density,
    stable_states,
)

CARBON_MONOXIDE = cas_number("CO")
# Where CoolProp has no correlation, the fluid whose residual stands in. Its viscosities of the two pentanes are from
# general methods, and far from thermo's reference fits for the liquids, so they count as none.
_LIKE = {"CO": "N2", "H2S": "CO2", "neoC5": "iC4", "iC5": "iC4", "nC5": "nC4", "Ne": "Ar"}
LIKE = {cas_number(name): cas_number(like) for name, like in _LIKE.items()}
_OWN_FORMS = {EQUILIBRIUM_HYDROGEN: PARAHYDROGEN}  # CoolProp lacks it
_GENERAL_METHODS = ("Chung-IECR-1988", "QuinonesCisneros-JPCB-2006")
LOWEST_TR, HELIUM_LOWEST_T, THIN, THICKEST = 0.27, 3.5, 1e-8, 0.01  # -, K, mol/m3, Pa s
SCALE_DELTA, SCALE_TR = 1.5, 1.2  # the delta and T / Tc at which a fluid's residual is its scale
DEFAULT_CRITICAL = "CoolProp's default constants"
FITTED_CRITICAL = DEFAULT_CRITICAL + ", with R_D and q_D fitted by h2thermo"
USUAL_CRITICAL = {"R0": 1.03, "qD": 2e9, "zeta0": 1.94e-10, "GAMMA": 0.0496, "gamma": 1.239}


class Target(NamedTuple):
    """What one property of one fluid is fitted to."""

    dilute: Curve
    total: Callable[[float, float], float]  # of T and the molar density
    source: str


def fit_reference_transport(refined: Model, known: Coefficients, viscosities: PropertyData) -> TransportTables:
    """From CoolProp, the measured `viscosities` of mixtures, and the conductivity pairs of the refitted `refined`."""
    fluids: dict[str, FluidTransport] = {}
    for cas in sorted(known.fluids, key=lambda cas: (cas != HYDROGEN, cas != NITROGEN, cas in LIKE)):
        fluids[cas] = fit_fluid(cas, fluids).model_copy(
            update={"conductivity_pair": refined.component(cas).conductivity_pair}
        )
    tables = TransportTables(fluids=fluids)
    for cas in (METHANE, NITROGEN):
        pair = fit_viscosity_pair(tables, known, viscosities.of(HYDROGEN, cas).mixtures())
        tables = with_viscosity_pair(tables, cas, pair)
    source = "nitrogen's, which has the same mass and nearly the same size"
    return with_viscosity_pair(tables, CARBON_MONOXIDE, pair.model_copy(update={"source": source}))


def fit_fluid(cas: str, done: dict[str, FluidTransport]) -> FluidTransport:
    """`done` must hold hydrogen, then nitrogen, and the fluid that this one is LIKE.

    Where a fluid has no states, as decane has none at five times its Tc, its surface leans on nitrogen's; and
    nitrogen's on hydrogen's, whose states reach furthest.
    """
    guide = None if cas == HYDROGEN else done[HYDROGEN if cas in (NITROGEN, HELIUM, *HYDROGENS) else NITROGEN]
    fluid = _coolprop(cas)
    Tc, Pc, Vc = (rounded(value) for value in (fluid.T_critical(), fluid.p_critical(), 1.0 / fluid.rhomolar_critical()))
    T_low = HELIUM_LOWEST_T if cas == HELIUM else round(max(fluid.Ttriple() + 0.006, LOWEST_TR * Tc), 2)
    states, targets = stable_states(fluid, T_low), {name: _target(cas, name, done) for name in PURE_OBJECTS}
    values = np.array([[target.total(T, 1.0 / V) for T, V in zip(states.T, states.V)] for target in targets.values()])
    usable = (values > 0.0).all(axis=0) & (values[0] < THICKEST)  # a correlation may break down beyond its range
    states, values = States(*(column[usable] for column in states)), values[:, usable]
    critical = _critical_constants(cas, fluid)
    surfaces: dict[str, Any] = {}
    enhancements = partial(_enhancements, (Tc, Pc, Vc), states, values[0])
    for (name, target), totals in zip(targets.items(), values):
        dense = totals - [target.dilute(T) for T in states.T]
        scale = rounded(target.total(SCALE_TR * Tc, SCALE_DELTA / Vc) - target.dilute(SCALE_TR * Tc))
        fit = residual_fitter(
            Vc / states.V, states.T / Tc, totals, states.weight, scale, getattr(guide, name).residual if guide else None
        )
        if name == "conductivity" and critical.source != DEFAULT_CRITICAL:  # else the target has no critical part
            if critical.source == FITTED_CRITICAL:
                critical = _fit_critical(critical, fit, dense, enhancements)
            dense -= enhancements(critical)
        dilute = digits(
            dilute_curve(target.dilute, T_low, T_MAX, 16 if cas in (HELIUM, *HYDROGENS) else 8)[COEFFICIENTS:]
        )
        surfaces[name] = Surface(
            source=target.source, T_range_K=[T_low, T_MAX], dilute=dilute, scale=scale, residual=fit(dense)[0]
        )
    MW, dipole = rounded(1e3 * fluid.molar_mass()), 0.0 if cas in HYDROGENS else default_substance(cas).dipole
    return FluidTransport(
        name=coefficients().fluids[cas].name,
        MW_g_per_mol=MW,
        Tc_K=Tc,
        Pc_Pa=Pc,
        Vc_m3_per_mol=Vc,
        dipole_debye=dipole,
        critical=critical,
        **surfaces,
    )


def _coolprop(cas: str) -> Any:
    return require("CoolProp").AbstractState("HEOS", coefficients().fluids[_OWN_FORMS.get(cas, cas)].name)


def _correlation(cas: str, name: str) -> dict[str, Any]:
    """CoolProp's description of it; empty if there is none."""
    (described,) = json.loads(_coolprop(cas).fluid_param_string("JSON"))
    found = described.get("TRANSPORT", {}).get(name, {})
    found = found[0] if isinstance(found, list) else found
    return {} if found.get("BibTeX") in _GENERAL_METHODS else found


def _target(cas: str, name: str, done: dict[str, FluidTransport]) -> Target:
    if cas == ORTHOHYDROGEN:
        normal, para = _target(HYDROGEN, name, done), _target(PARAHYDROGEN, name, done)

        def dilute(T: float) -> float:
            return (normal.dilute(T) - 0.25 * para.dilute(T)) / 0.75

        source = f"normal hydrogen's, {normal.source}; for the dilute gas, less its quarter of para-hydrogen"
        return Target(dilute, lambda T, rho: normal.total(T, rho) - normal.dilute(T) + dilute(T), source)
    if cas == EQUILIBRIUM_HYDROGEN:  # nothing converts while heat is conducted
        normal, para = _target(HYDROGEN, name, done), _target(PARAHYDROGEN, name, done)

        def mean(T: float, of_normal: float, of_para: float) -> float:
            return of_normal + (equilibrium_para_fraction(T) - 0.25) / 0.75 * (of_para - of_normal)

        return Target(
            lambda T: mean(T, normal.dilute(T), para.dilute(T)),
            lambda T, rho: mean(T, normal.total(T, rho), para.total(T, rho)),
            f"the mean of normal and para-hydrogen that is in equilibrium, each {normal.source}",
        )
    if not (correlation := _correlation(cas, name)):
        return _anchored_target(cas, name, done[LIKE[cas]])
    fluid = _coolprop(cas)
    fluid.specify_phase(require("CoolProp").iphase_gas)  # so that any T and density is one phase

    def total(T: float, rho: float) -> float:
        return getattr(at_density(fluid, T, rho), name)()

    return Target(lambda T: total(T, THIN), total, f"fitted by h2thermo to CoolProp's {correlation['BibTeX']}")


def _anchored_target(cas: str, name: str, like: FluidTransport) -> Target:
    """thermo's dilute gas, and the like fluid's residual by corresponding states, tied to thermo's saturated liquid."""
    s, fluid, objects = default_substance(cas), _coolprop(cas), ChemicalConstantsPackage.correlations_from_IDs([cas])
    (gas_object,), (liquid_object,) = (getattr(objects, key) for key in PURE_OBJECTS[name])
    Cp, Tc, Vc = objects.HeatCapacityGases[0].T_dependent_property, fluid.T_critical(), 1.0 / fluid.rhomolar_critical()
    coldest = GAS_RANGE[0] if Tc > GAS_RANGE[0] else fluid.Ttriple()
    gas, liquid = (
        continued(gas_reference(name, gas_object, s, Cp, coldest), name, s, Cp),
        liquid_reference(name, liquid_object, s, coldest),
    )
    assert liquid is not None
    mass = (s.MW / like.MW_g_per_mol) ** (0.5 if name == "viscosity" else -0.5)
    scale = getattr(like, name).scale * mass * (Tc / like.Tc_K) ** 0.5 * (like.Vc_m3_per_mol / Vc) ** (2.0 / 3.0)
    row = mean_row(Vc, Tc, scale, getattr(like, name).residual)

    def dilute(T: float) -> float:
        return gas.value(max(T, gas.T_low)) * min(1.0, T / gas.T_low)

    def total(T: float, rho: float) -> float:
        held = min(max(T, liquid.T_low, fluid.Ttriple()), liquid.T_high, 0.9 * Tc)
        ratio = liquid.value(held) / (dilute(held) + residual(row, held, 1.0 / saturated_density(fluid, held, 0.0)))
        share = smooth_step((rho * Vc - GAS_LIKE) / (LIQUID_LIKE - GAS_LIKE)) * (
            1.0 - smooth_step(log(T / held) / (3.0 * FADE))
        )
        return (dilute(T) + residual(row, T, 1.0 / rho)) * ratio**share

    source = f"fitted by h2thermo to {gas.source} for the dilute gas and {liquid.source} for the saturated liquid"
    return Target(dilute, total, f"{source}, with the residual of {like.name} between them")


def _critical_constants(cas: str, fluid: Any) -> CriticalPart:
    correlation = _correlation(HYDROGEN if cas == ORTHOHYDROGEN else cas, "conductivity")
    given = USUAL_CRITICAL | correlation.get("critical", {})
    T_ref = rounded(given.get("T_ref", 1.5 * fluid.T_critical()))
    if "critical" in correlation:
        source = f"{correlation['BibTeX']}, as in CoolProp"
    else:
        source = FITTED_CRITICAL if correlation else DEFAULT_CRITICAL
    return CriticalPart(
        source=source, R_D=given["R0"], q_D_per_m=rounded(given["qD"]), xi_0_m=given["zeta0"], Gamma=given["GAMMA"],
        gamma=given["gamma"], T_ref_K=T_ref, background=fit_background(fluid, T_ref),
    )  # fmt: skip


def _fit_critical(
    start: CriticalPart, fit: ResidualFit, dense: Array, enhancements: Callable[[CriticalPart], Array]
) -> CriticalPart:
    """For a correlation whose critical part has another form."""

    def changed(x: Array) -> CriticalPart:
        return start.model_copy(update={"R_D": float(x[0]), "q_D_per_m": 1e9 * float(x[1])})

    def errors(x: Array) -> Array:
        return np.r_[fit(dense - enhancements(changed(x)))[1], 0.01 * np.log(x)]

    return changed(least_squares(errors, [1.0, 2.0], bounds=(0.01, 100.0), diff_step=1e-4, xtol=1e-5).x.round(2))


def _enhancements(point: tuple[float, float, float], states: States, viscosities: Array, table: CriticalPart) -> Array:
    """`point` is Tc, Pc and Vc."""
    row = vector(AMPLITUDE) + critical_row(table, *point)
    row[TC], _, row[VC] = point
    columns = np.array([states.T, states.V, states.Cp, states.Cv, states.dP_dV, viscosities])
    return np.array([enhancement(row, *state) for state in columns.T.tolist()])
