"""The fits themselves: each takes a model and data, and returns the model with new tables."""

from math import log
from typing import Any

import numpy as np

from ..build.flashers import flasher
from ..correlations.arrays import dot
from ..diagrams.critical import critical_locus
from ..models.cubic.numbers import conditions_of, cubic_of, kijs_at
from ..models.data import default_substance
from ..models.transport.tables import default_phi
from ..parameters import schema
from ..parameters.components import short_name
from ..parameters.schema import HYDROGEN, WATER, Model
from ..solvers.curves.critical import solve_critical
from .measurements import QUANTITIES, BinaryData, PropertyData
from .optimise import Free, Progress, adjust, rounded, simplex
from .predictions import midpoint_stiffness, property_values, tie_lines


def mean_deviation(model: Model, data: PropertyData, weights: Any = None) -> float:
    """AAD in %."""
    return 100.0 * float(np.average(np.abs(property_values(model, data) / data.values - 1.0), weights=weights))


def fit_pure(model: Model, data: PropertyData, source: str, progress: Progress | None) -> Model:
    """A component's constants for the equation of state, LBC or Chung, as the paper fitted hydrogen's."""
    (cas,), name = data.CASs, QUANTITIES[data.quantity]
    s, entry = default_substance(cas), model.component(cas)
    form = "eos" if data.quantity == "rho" else getattr(model, f"{name}_form")
    if form == "dilute-residual":
        return _rescale(model, data, source, progress)
    table: schema.Sourced
    if form == "eos":
        table, steps = (
            entry.eos or schema.EosConstants(source="", Tc_K=s.Tc, Pc_Pa=s.Pc, omega=s.omega),
            {"omega": 0.02},
        )
    elif form == "lbc":
        constants = dict(Tc_K=s.Tc, Pc_Pa=s.Pc, MW_g_per_mol=s.MW, rhoc_mol_per_m3=1.0 / s.Vc)
        table, steps = entry.lbc or schema.LbcConstants(source="", **constants), {}
    else:
        constants = dict(Tc_K=s.Tc, MW_g_per_mol=s.MW, omega=s.omega, Vc_cm3_per_mol=1e6 * s.Vc)
        table = entry.chung or schema.ChungConstants(source="", reduced_dipole=0.1, kappa=0.0, **constants)
        steps = {"omega": 0.02, "reduced_dipole": 0.05, "kappa": 0.001}
    scaled = ("Tc_K", "Pc_Pa", "MW_g_per_mol", "rhoc_mol_per_m3", "Vc_cm3_per_mol")
    steps |= {key: 0.03 * getattr(table, key) for key in scaled if hasattr(table, key)}
    _check_enough(data, len(steps))
    free = Free(cas, form, table.model_copy(update={"source": source}), steps)
    return adjust(model, [free], lambda trial: mean_deviation(trial, data), progress)


def _rescale(model: Model, data: PropertyData, source: str, progress: Progress | None) -> Model:
    """One factor on the dilute gas and one on the residual: a user's data seldom fix every coefficient."""
    (cas,), name = data.CASs, QUANTITIES[data.quantity]
    if (table := getattr(model.component(cas), name)) is None:
        raise ValueError(
            f"the model {model.name!r} has no {name} table for {short_name(cas)} to adjust; use --base paper"
        )

    def scaled(factors: list[float]) -> Model:
        changes: dict[str, Any] = {
            "source": source,
            "dilute": [*table.dilute[:-1], rounded(table.dilute[-1] + log(factors[0]))],
        }
        changes |= {
            key: [rounded(factors[1] * c) for c in getattr(table, key)] for key in ("residual", "residual_over_Tr")
        }
        return model.with_tables(cas, short_name(cas), **{name: table.model_copy(update=changes)})

    _check_enough(data, 2)
    best = simplex(
        lambda factors: mean_deviation(scaled(factors), data) + 1e-3 * abs(factors[1] - 1.0),
        [1.0, 1.0],
        [0.02, 0.05],
        name,
        progress,
    )
    return scaled(best)


def fit_transport_pair(
    model: Model, data: PropertyData, source: str, progress: Progress | None, weights: Any = None
) -> Model:
    """The mixing parameters of hydrogen with data.CASs[1]."""
    cas, name = data.CASs[1], QUANTITIES[data.quantity]
    form = getattr(model, f"{name}_form")
    if form == "lbc":
        raise ValueError("LBC has no mixing parameters; fit viscosities of mixtures with --base refined")
    if form == "chung":
        free = Free(cas, "chung_pair", schema.ChungPair(source=source, xi=1.0, zeta=1.0), {"xi": 0.05, "zeta": 0.1})
    else:
        hydrogen, other = default_substance(HYDROGEN), default_substance(cas)
        phis = {"phi_hydrogen": default_phi(hydrogen, other), "phi_other": default_phi(other, hydrogen)}
        steps = {key: 0.1 * phi for key, phi in phis.items()}
        if data.P.max() > 5e6:  # only dense gas can fix it
            steps["volume_factor"] = 0.05
        free = Free(cas, f"{name}_pair", schema.SutherlandPair(source=source, **phis), steps)

    def cost(trial: Model) -> float:
        # Dilute data hardly fix xi, and far from 1 it spoils the dense gas.
        pair = trial.component(cas).chung_pair
        return mean_deviation(trial, data, weights) + (10.0 * log(pair.xi) ** 2 if pair and form == "chung" else 0.0)

    _check_enough(data, len(free.steps))
    return adjust(model, [free], cost, progress)


def free_kij(model: Model, data: BinaryData, form: str, source: str) -> Free:
    """A k_ij that starts from the model's, at the data's mean temperature."""
    cas = data.other[0]
    k = kijs_at(cubic_of(flasher([HYDROGEN, cas], model)), float(data.T.mean()))[0][1]
    if form == "constant":
        return Free(cas, "kij", schema.ConstantKij(source=source, form="constant", k=k), {"k": 0.1})
    table = schema.QuadraticKij(
        source=source, form="quadratic", T0_K=round(default_substance(cas).Tc), k0=k, k1=0.0, k2=0.0
    )
    return Free(cas, "kij", table, {"k0": 0.1, "k1": 0.3, "k2": 0.5})


def _checked_kij(model: Model, data: BinaryData, form: str, source: str) -> Free:
    if form == "quadratic" and len(set(np.round(data.T))) < 3:
        raise ValueError(
            f"a quadratic k_ij needs three temperatures for {short_name(data.other[0])}; use --form constant"
        )
    if data.other[0] == WATER and (pair := model.component(HYDROGEN).water_pair) and not model.component(WATER).kij:
        # One k_ij cannot suit both phases, so water's own two terms are adjusted.
        steps = {"A0": 0.05, "L0": 0.2} | ({"A1": 0.2, "L1": 1.0} if form == "quadratic" else {})
        return Free(HYDROGEN, "water_pair", pair.model_copy(update={"source": source}), steps)
    return free_kij(model, data, form, source)


def tie_line_errors(model: Model, data: BinaryData) -> tuple[Any, Any, Any]:
    """The errors in x and y, and how far each feed is from splitting, which leads a fit out of one phase.

    Where there is no split, both phases count as the feed.
    """
    x, y = tie_lines(model, data, search=False)
    unsplit, middle = np.isnan(x), 0.5 * (data.x + data.y)
    shortfall = np.zeros(len(data))
    if unsplit.any():
        shortfall[unsplit] = 0.05 + np.maximum(midpoint_stiffness(model, data.where(unsplit)), 0.0)
    return np.where(unsplit, middle, x) - data.x, np.where(unsplit, middle, y) - data.y, shortfall


def fit_kij_to_tie_lines(
    model: Model, data: BinaryData, form: str, relative: bool, source: str, progress: Progress | None
) -> Model:
    """By the paper's objective function, the mean of dx^2 + dy^2; or with `relative`, the AAD of x plus dy."""

    def cost(trial: Model) -> float:
        dx, dy, shortfall = tie_line_errors(trial, data)
        errors = np.abs(dx / data.x) + 3.0 * np.abs(dy) + shortfall if relative else dx**2 + dy**2 + 0.01 * shortfall
        return float(errors.mean())

    return adjust(model, [_checked_kij(model, data, form, source)], cost, progress)


def critical_pressures(model: Model | str, data: BinaryData) -> tuple[Any, Any]:
    """The critical pressure at each measured temperature, NaN where there is none; and the nearest on the locus."""
    built = flasher([HYDROGEN, data.other[0]], model)
    locus, cubic = (
        critical_locus(built, P_max=max(5.0 * data.P.max(), 100e6), T_min=0.9 * data.T.min()),
        cubic_of(built),
    )
    exact, nearest = np.full(len(data), np.nan), np.empty(len(data))
    for k, T in enumerate(data.T.tolist()):
        crossings = np.flatnonzero((locus.T[:-1] - T) * (locus.T[1:] - T) <= 0.0)
        i = crossings[0] + 1 if len(crossings) else np.argmin(np.abs(locus.T - T))
        zs, nearest[k] = locus.zs[i].tolist(), locus.P[i]
        eta = dot(zs, cubic.b) / (locus.V[i] + conditions_of(cubic, float(locus.T[i])).shift(zs))
        if len(crossings) and (point := solve_critical(cubic, T, eta, zs, keeps_T=True)):
            exact[k] = point.P
    return exact, nearest


def fit_kij_to_critical_points(
    model: Model, data: BinaryData, form: str, source: str, progress: Progress | None
) -> Model:
    """The paper's method for its Table 5; the deviation is in the critical pressure at each temperature."""

    def cost(trial: Model) -> float:
        exact, nearest = critical_pressures(trial, data)
        return float(np.mean(np.log(np.where(np.isnan(exact), nearest, exact) / data.P) ** 2))

    return adjust(model, [_checked_kij(model, data, form, source)], cost, progress)


def _check_enough(data: PropertyData | BinaryData, parameters: int) -> None:
    if len(data) < parameters:
        raise ValueError(f"{len(data)} measurements cannot fix {parameters} parameters; give more")
