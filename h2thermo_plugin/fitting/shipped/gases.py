"""Hydrogen with the six gases of vle.csv, and all transport, fitted from the start."""

from math import log
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import lsq_linear

from ...correlations.cubic.attraction import quadratic_kij
from ...correlations.transport.dilute_residual import DILUTE_EXPONENT, EXPONENTS, LN_300, TERMS
from ...limits.ranges import T_MAX, T_MIN
from ...models.cubic.eos import H2PR
from ...models.cubic.liquid_fit import fitted_alpha
from ...models.data import default_substance
from ...models.transport.tables import FILE_UNITS, fit_curve
from ...optional import require
from ...parameters import schema
from ...parameters.components import cas_number, short_name
from ...parameters.schema import HYDROGEN, Model
from ..fitters import fit_transport_pair, free_kij, mean_deviation, tie_line_errors
from ..measurements import QUANTITIES, BinaryData, PropertyData, read_properties
from ..optimise import Free, Progress, adjust, rounded
from ..predictions import deviation, property_values, tie_lines
from .datasets import (
    GRID_P,
    GRID_T,
    PAPER_PARTNERS,
    PARTNERS,
    gerg_reference,
    kinetic_reference,
    liquid_reference,
    measured_tie_lines,
    pipeline_gas_reference,
    pure_reference,
)

METHANE, NITROGEN, CARBON_MONOXIDE = PARTNERS[:3]
TRANSLATED = ("O2", "Ar")
HELIUM = cas_number("He")
FITTED_TABLES = ("eos", "twu", "translation", "kij", "viscosity", "conductivity", "viscosity_pair", "conductivity_pair")
HERE = "fitted by h2thermo to "
KINETIC_THEORY = HERE + "Cantera's multicomponent kinetic theory, 300-900 K; theory, not measurement"

# What one unit of each deviation costs, against 1 % of AAD in x_H2.
PER_Y, PER_DENSITY_PERCENT, PER_MISSED_SPLIT = 100.0, 2.0, 20.0
LARGEST_Y_ERROR = 0.0155  # its mean over a system
LARGEST_KIJ = 2.5  # anywhere from 90 to 1000 K
# Methane's own constants cannot give pipeline densities within 0.7 %, so they may move, but only until its vapour
# pressure (AAD, %) and its Tc (K) are this far off.
METHANE_VAPOUR_PRESSURE, METHANE_TC = 1.8, 0.6
LIQUID_DENSITY = 2.8  # %: the largest error up to 0.8 Tc
PROPANE_HIGHEST_T = 650.0  # K, in CoolProp


def fit_gases(
    paper: Model, refined: Model, folder: Path, progress: Progress | None
) -> tuple[Model, Model, list[dict[str, Any]]]:
    """Both models, and the errors on data that were left out of repeated fits."""
    lines, (viscosities,) = measured_tie_lines(folder), read_properties(folder / "viscosity.csv")
    if missing := [short_name(cas) for cas in PARTNERS if cas not in lines]:
        raise ValueError(f"{folder / 'vle.csv'} has no tie lines of hydrogen with {', '.join(missing)}")
    held_out: list[dict[str, Any]] = []

    # The equation of state comes first, under the paper's transport; the new transport rests on its densities.
    model = refined.model_copy(update={key: getattr(paper, key) for key in ("viscosity_form", "conductivity_form")})
    for cas in (HYDROGEN, *PARTNERS):
        model = model.with_tables(cas, short_name(cas), **dict.fromkeys(FITTED_TABLES))
    model = model.with_tables(HYDROGEN, "", eos=paper.component(HYDROGEN).eos)
    for cas in reversed(PARTNERS):  # methane last, as its fit includes natural gas
        held_out[:0] = _tie_lines_held_out(model, lines[cas], progress)
        model = fit_binary(model, lines[cas], progress)
    for name in TRANSLATED:
        model = fit_translation(model, cas_number(name), progress)
    model = fit_helium(model, progress)

    for cas in (HYDROGEN, *(cas for cas in PARTNERS if cas != CARBON_MONOXIDE)):  # CoolProp has no transport for CO
        tables = {QUANTITIES[quantity]: fit_pure_transport(model, cas, quantity) for quantity in ("mu", "k")}
        model = model.with_tables(cas, "", **tables)
    model = model.model_copy(update={"viscosity_form": "dilute-residual", "conductivity_form": "dilute-residual"})
    for cas in PARTNERS:
        model = fit_transport_pair(model, _kinetic(cas), KINETIC_THEORY, progress)
    for cas in (METHANE, NITROGEN):
        rows = viscosities.of(HYDROGEN, cas).mixtures()
        held_out += _viscosity_held_out(model, rows, progress)
        model = _fit_viscosity_pair(model, rows, progress)
    like_nitrogen = model.component(NITROGEN).viscosity_pair
    assert like_nitrogen is not None
    borrowed = like_nitrogen.model_copy(
        update={"source": "nitrogen's, which has the same mass and nearly the same size"}
    )
    return paper, model.with_tables(CARBON_MONOXIDE, "", viscosity_pair=borrowed), held_out


def _kinetic(cas: str) -> PropertyData:
    return kinetic_reference(cas, (300.0, 450.0, 600.0, 750.0, 900.0), (0.1, 0.3, 0.5, 0.7, 0.9))


def fit_binary(model: Model, lines: BinaryData, progress: Progress | None) -> Model:
    """k_ij(T) and the other's translation, to tie lines, GERG-2008's gas densities and its own liquid together."""
    cas, s = lines.other[0], default_substance(lines.other[0])
    Ts = [T for T in (240, 270, 300, 350, 400, 500, 700, 1000) if 1.05 * s.Tc < T]
    gas = gerg_reference(cas, Ts, np.array([2, 5, 8, 12, 16, 20, 35]) * 1e6, (0.05, 0.2, 0.5, 0.75))
    weights = np.where(gas.P > 20e6, 0.2, 1.0) * np.where(gas.T > 360.0, 0.3, 1.0)  # pipelines and stores first
    source = HERE + f"{len(lines)} tie lines ({', '.join(sorted(set(lines.source)))}) and GERG-2008's densities"
    free = [free_kij(model, lines, "quadratic", source)]
    steps = {"c_cm3_per_mol": 1.0} | ({} if cas in (NITROGEN, CARBON_MONOXIDE) else {"slope_cm3_per_mol": 1.0})
    free.append(Free(cas, "translation", schema.Translation(source=source, **dict.fromkeys(steps, -1.0)), steps))
    if cas not in PAPER_PARTNERS:  # as any other liquid gets it
        model = model.with_tables(cas, "", twu=fitted_alpha(cas, s.Tc, s.Pc, s.omega))
    liquid = liquid_reference(cas)
    boiling = np.linspace(0.5 * s.Tc, 0.95 * s.Tc, 10)
    if cas == METHANE:
        constants = schema.EosConstants(source=source, Tc_K=s.Tc, Pc_Pa=s.Pc, omega=s.omega)
        free.append(Free(cas, "eos", constants, {"Tc_K": 0.3, "Pc_Pa": 0.01 * s.Pc, "omega": 0.004}))
        vapour_pressures = require("CoolProp.CoolProp").PropsSI("P", "T", boiling, "Q", 0.0, cas)
        pipeline_gas = pipeline_gas_reference()

    def cost(trial: Model) -> float:
        dx, dy, shortfall = tie_line_errors(trial, lines)
        total = np.mean(100.0 * np.abs(dx / lines.x) + PER_Y * np.abs(dy)) + PER_MISSED_SPLIT * shortfall.sum()
        total += 5e3 * max(0.0, np.abs(dy).mean() - LARGEST_Y_ERROR)
        total += PER_DENSITY_PERCENT * mean_deviation(trial, gas, weights) * (10.0 if cas == METHANE else 1.0)
        total += 5.0 * max(0.0, deviation(property_values(trial, liquid), liquid.values).maximum - LIQUID_DENSITY)
        k: Any = trial.component(cas).kij
        largest = max(abs(quadratic_kij(T, k.T0_K, k.k0, k.k1, k.k2)[0]) for T in np.geomspace(T_MIN, T_MAX, 12))
        total += 0.05 * k.k2**2 + 20.0 * max(0.0, largest - LARGEST_KIJ)
        if cas == METHANE:
            total += 5.0 * PER_DENSITY_PERCENT * mean_deviation(trial, pipeline_gas)
            eos = H2PR(T=300.0, P=1e5, ID=cas, model=trial)
            error = deviation([eos.Psat(T) for T in boiling], vapour_pressures).aad
            total += 20.0 * (max(0.0, error - METHANE_VAPOUR_PRESSURE) + max(0.0, abs(eos.Tc - s.Tc) - METHANE_TC))
        return float(total)

    return adjust(model, free, cost, progress)


def _tie_lines_held_out(model: Model, lines: BinaryData, progress: Progress | None) -> list[dict[str, Any]]:
    """Fit to every other isotherm, predict the rest, and swap."""
    rank = np.unique(np.round(lines.T), return_inverse=True)[1]
    x, y = np.empty(len(lines)), np.empty(len(lines))
    for left_out in (rank % 2 == 0, rank % 2 == 1):
        x[left_out], y[left_out] = tie_lines(fit_binary(model, lines.where(~left_out), progress), lines.where(left_out))
    found = deviation(x, lines.x)
    return [
        {
            "subject": f"x_H2 in liquid {short_name(lines.other[0])}", "left_out": "every other isotherm",
            "points": len(lines), "aad": round(found.aad, 2), "no_split": found.missing,
            "y_error": round(float(np.nanmean(np.abs(y - lines.y))), 4),
        }
    ]  # fmt: skip


def fit_translation(model: Model, cas: str, progress: Progress | None) -> Model:
    """Of a light gas, whose density matters most as a gas."""
    rows = pure_reference(cas, "rho", np.linspace(250.0, 400.0, 6), np.linspace(2e6, 30e6, 8))
    table = schema.Translation(source=HERE + "CoolProp's gas densities", c_cm3_per_mol=0.0)
    free = Free(cas, "translation", table, {"c_cm3_per_mol": 1.0})
    return adjust(model, [free], lambda trial: mean_deviation(trial, rows), progress)


def fit_helium(model: Model, progress: Progress | None) -> Model:
    """As the paper did for hydrogen: a quantum fluid's true constants do not suit the equation."""
    s, rows = default_substance(HELIUM), pure_reference(HELIUM, "rho", np.geomspace(T_MIN, T_MAX, 12), GRID_P[5::10])
    source = HERE + "CoolProp's densities, 90-1000 K and up to 100 MPa; Tc is helium's own"
    table = schema.EosConstants(source=source, Tc_K=s.Tc, Pc_Pa=s.Pc, omega=s.omega)
    free = Free(HELIUM, "eos", table, {"Pc_Pa": 0.1 * s.Pc, "omega": 0.1})
    return adjust(model, [free], lambda trial: mean_deviation(trial, rows), progress)


def fit_pure_transport(model: Model, cas: str, quantity: str) -> schema.DiluteResidual:
    """The residual is linear in its coefficients, so reweighted least squares finds the least AAD."""
    s, scale = default_substance(cas), FILE_UNITS[QUANTITIES[quantity]]
    T_low = 220.0 if short_name(cas) == "CO2" else max(T_MIN + 2.0, 0.4 * s.Tc)
    Ts, Ps = (
        np.geomspace(T_low, T_MAX, 40),
        np.array([0.1, 0.5, 1, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 30, 40, 55, 75, 100]) * 1e6,
    )
    if cas == HYDROGEN:  # one point of the grid in eight
        T_low, Ts, Ps = 70.0, GRID_T[::2], GRID_P[::4]
    rows, densities = pure_reference(cas, quantity, Ts, Ps), pure_reference(cas, "rho", Ts, Ps)
    rho = property_values(model, densities)
    same_phase = np.abs(rho / densities.values - 1.0) < 0.3
    rows, delta = rows.where(same_phase), rho[same_phase] * s.Vc

    continued = (short_name(cas), quantity) == ("C3", "k")

    def dilute(T: float) -> float:
        return pure_reference(cas, quantity, [T], [1.0]).values[0] / scale

    def dilute_to_fit(T: float) -> float:
        """Above its range, CoolProp's quadratic for propane's conductivity outruns kinetic theory, so follow that."""
        if not continued or T <= PROPANE_HIGHEST_T:
            return dilute(T)
        at_limit, beyond = kinetic_reference(cas, [PROPANE_HIGHEST_T, T], [1e-6]).values
        return dilute(PROPANE_HIGHEST_T) * beyond / at_limit

    T_range = (float(int(T_low)), T_MAX)
    curve = fit_curve(
        lambda T: log(dilute_to_fit(T)) - DILUTE_EXPONENT * (log(T) - LN_300),
        *T_range,
        degree=4 if quantity == "mu" else 5,
    )
    values = rows.values / scale
    wanted = 1.0 - np.array([dilute(T) for T in rows.T]) / values
    powers = delta[:, None] ** np.array(EXPONENTS)
    terms = np.hstack([powers, powers * (s.Tc / rows.T)[:, None]]) / values[:, None]
    is_gas = (s.Tc < rows.T) | (delta < 1.0)
    importance = np.where(is_gas, np.where((rows.P <= 30e6) | (cas == HYDROGEN), 1.0, 0.5), 0.3)
    lowest = np.tile(np.where(np.array(EXPONENTS) > 3, 0.0, -np.inf), 2)  # so that it keeps rising in denser liquid
    errors = np.ones(len(rows))
    for _ in range(25):
        roots = np.sqrt(importance / np.maximum(errors, 0.005))
        coefficients = lsq_linear(terms * roots[:, None], wanted * roots, (lowest, np.inf), method="bvls").x
        errors = np.abs(terms @ coefficients - wanted)
    found = [rounded(c) if abs(c) > 1e-12 else 0.0 for c in coefficients]
    return schema.DiluteResidual(
        source=HERE + "CoolProp's reference correlation" + (", and kinetic theory above 650 K" if continued else ""),
        unit="uPa s" if quantity == "mu" else "mW/(m K)",
        T_range_K=list(T_range), dilute=[round(c, 7) for c in curve[2:]],
        residual=found[:TERMS], residual_over_Tr=found[TERMS:],
    )  # fmt: skip


def _fit_viscosity_pair(model: Model, rows: PropertyData, progress: Progress | None) -> Model:
    weights = np.where(rows.source == "owuna2024", 0.3, 1.0)  # it lies up to 4 % from the more precise chuang1976
    source = HERE + f"{len(rows)} measured viscosities ({', '.join(sorted(set(rows.source)))})"
    return fit_transport_pair(model, rows, source, progress, weights)


def _viscosity_held_out(model: Model, rows: PropertyData, progress: Progress | None) -> list[dict[str, Any]]:
    found = []
    for source in sorted(set(rows.source)):
        left_out = rows.where(rows.source == source)
        error = mean_deviation(_fit_viscosity_pair(model, rows.where(rows.source != source), progress), left_out)
        subject = f"viscosity of H2-{short_name(rows.CASs[1])}"
        found.append({"subject": subject, "left_out": source, "points": len(left_out), "aad": round(error, 2)})
    return found
