"""Hydrogen in other liquids: the estimate for any solvent, and `refined`'s fits to those that have data."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, log
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...correlations.arrays import vector
from ...correlations.constants import LIQUID, VAPOUR
from ...models.cubic.liquid_fit import fitted_alpha
from ...models.cubic.numbers import conditions_of
from ...models.data import default_substance
from ...optional import require
from ...parameters import schema
from ...parameters.components import cas_number, short_name
from ...parameters.pairs import estimated_kij
from ...parameters.schema import HYDROGEN, Model
from ...thermo_types import Floats
from ..measurements import BinaryData, Rows
from ..optimise import Progress, rounded
from ..predictions import cubic_for
from .folder import TERNARY, read_columns
from .robust import Fit, Problem, held_out_row, least_absolute
from .solvent_data import dilute_solutions, dissolved, more_solvents
from .water.pure import fit_sloping_translation

METHANOL, CO2 = cas_number("methanol"), cas_number("CO2")
AMMONIA = cas_number("NH3")
H2S = cas_number("H2S")  # its rows rise with T far more steeply than the estimate does, so it is held less
RESTRAINTS = np.array([0.1, 0.1, 0.0])  # on changes in k0, k1 and q from the estimate, for every twenty rows
COLD = 0.4  # T / Tc
ROWS_PER_SOLVENT = 12  # for the estimate; more would only make it slow


def solvent_name(cas: str) -> str:
    return default_substance(cas).name if short_name(cas) == cas else short_name(cas)


def fit_estimate(
    model: Model, folder: Path, progress: Progress | None
) -> tuple[schema.SolventEstimate, dict[str, Any]]:
    """The rule, with every solvent weighing the same, and its mean error over solvents left out in turn."""
    solutions = {
        cas: rows.where(np.arange(len(rows)) % ceil(len(rows) / ROWS_PER_SOLVENT) == 0)
        for cas, rows in dilute_solutions(folder).items()
    }
    binaries = {cas: cubic_for(model, [HYDROGEN, cas]) for cas in solutions}
    source = f"estimated from Tc, Pc and omega, by a rule that h2thermo fitted to {len(solutions)} solvents"

    def rule(values: Floats) -> schema.SolventEstimate:
        return schema.SolventEstimate(source=source, k=float(values[0]), q_factor=float(values[1]))

    def errors(values: Floats) -> Floats:
        trials = {cas: model.with_tables(cas, cas, kij=estimated_kij(rule(values), binaries[cas])) for cas in solutions}
        return np.concatenate([np.log(dissolved(trials[cas], rows)[0] / rows.x) for cas, rows in solutions.items()])

    solvents = np.concatenate([rows.other for rows in solutions.values()])
    weights = np.concatenate([np.full(len(rows), 1.0 / len(rows)) for rows in solutions.values()])
    fit = least_absolute(
        Problem(errors, weights, np.array([-0.2, 0.15]), np.zeros(2)), "the estimate for any solvent", progress
    )
    each = {cas: held_out_row("", "", fit.without(solvents == cas))["aad"] for cas in solutions}
    worst = ", ".join(f"{solvent_name(cas)} {each[cas]:.0f} %" for cas in sorted(each, key=each.__getitem__)[:-4:-1])
    record: dict[str, Any] = {
        "subject": "x_H2 in a solvent with no fit",
        "left_out": f"each of {len(each)} solvents; worst: {worst}",
    }
    record |= {"points": len(solvents), "aad": round(float(np.mean(list(each.values()))), 2)}
    return rule(np.array([rounded(value, 4) for value in fit.values])), record


@dataclass(frozen=True)
class Ternary(Rows):
    """Tie lines of hydrogen, CO2 and methanol."""

    xs: Floats
    ys: Floats


def read_ternary(folder: Path) -> Ternary:
    T, P, x_H2, x_CO2, y_H2, y_CO2, source = read_columns(folder, TERNARY).values()
    xs, ys = (np.column_stack([a, b, np.maximum(1.0 - a - b, 0.0)]) for a, b in ((x_H2, x_CO2), (y_H2, y_CO2)))
    return Ternary(T, P, source, xs, ys / ys.sum(axis=1)[:, None])


def _ternary_errors(model: Model, rows: Ternary) -> Floats:
    """ln(x_H2) under the measured gas less the measured one, in a liquid of the measured CO2 and methanol."""
    cubic, in_gas, in_liquid, errors = cubic_for(model, [HYDROGEN, CO2, METHANOL]), vector(3), vector(3), []
    for T, P, xs, ys in zip(rows.T.tolist(), rows.P.tolist(), rows.xs.tolist(), rows.ys.tolist()):
        conditions = conditions_of(cubic, T, P)
        conditions.fill_ln_phis(ys, VAPOUR, in_gas)
        conditions.fill_ln_phis(xs, LIQUID, in_liquid)
        errors.append(log(ys[0] / xs[0]) + in_gas[0] - in_liquid[0])
    return np.array(errors)


class _Solutions(NamedTuple):
    """One solvent's measurements, and the error of a model in each."""

    Ts: Floats
    sources: list[str]
    weights: Floats
    errors: Callable[[Model], Floats]


def _solutions(rows: BinaryData, folder: Path) -> _Solutions:
    # Towards the critical line x depends less on hydrogen's pair than on the cubic's critical point.
    weights = np.where(rows.x > 0.3, 0.3, 1.0)

    def errors(model: Model) -> Floats:
        return np.log(dissolved(model, rows)[0] / rows.x)

    if rows.other[0] != METHANOL:
        return _Solutions(rows.T, list(rows.source), weights, errors)
    mixed = read_ternary(folder)
    # The mixing rule cannot join methanol alone to its mixtures with CO2, and methanol alone comes first.
    weights = np.r_[weights, 0.5 * mixed.xs[:, -1] / mixed.xs[:, -1].sum()]
    return _Solutions(
        np.r_[rows.T, mixed.T],
        [*rows.source, *mixed.source],
        weights,
        lambda m: np.r_[errors(m), _ternary_errors(m, mixed)],
    )


def fit_ammonia(model: Model) -> Model:
    """It is stored cold and condensed warm, so its translation is fitted further than any other liquid's."""
    s, coolprop, Ts = default_substance(AMMONIA), require("CoolProp.CoolProp"), np.linspace(200.0, 360.0, 17)
    Ps = np.r_[coolprop.PropsSI("P", "T", Ts, "Q", 0.0, AMMONIA) + 1e5, np.full(len(Ts), 20e6)]
    model = model.with_tables(AMMONIA, "NH3", twu=fitted_alpha(AMMONIA, s.Tc, s.Pc, s.omega), translation=None)
    Ts, source = np.tile(Ts, 2), "fitted by h2thermo to CoolProp's liquid densities, 200-360 K"
    volumes = 1e6 / coolprop.PropsSI("Dmolar", "T", Ts, "P", Ps, AMMONIA)
    table = fit_sloping_translation(cubic_for(model, [AMMONIA]), Ts, Ps, volumes, source, 16)
    return model.with_tables(AMMONIA, "NH3", translation=table)


def fit_solvents(model: Model, folder: Path, progress: Progress | None) -> tuple[Model, list[dict[str, Any]]]:
    """Each solvent with data gets its own pair, which keeps to the estimate wherever the data are silent."""
    held_out = []
    for cas, rows in more_solvents(folder).items():
        data = _solutions(rows, folder)
        model, fit = _fit_solvent(model, cas, data, progress)
        isotherms = np.unique(np.round(data.Ts / 3.0), return_inverse=True)[1]
        if isotherms.max() >= 2:
            errors = np.empty(len(isotherms))
            for left_out in (isotherms % 2 == 0, isotherms % 2 == 1):
                errors[left_out] = fit.without(left_out)
            held_out.append(held_out_row(f"x_H2 in liquid {solvent_name(cas)}", "every other isotherm", errors))
    return model, held_out


def _fit_solvent(model: Model, cas: str, data: _Solutions, progress: Progress | None) -> tuple[Model, Fit]:
    assert model.solvent_estimate is not None
    binary = cubic_for(model, [HYDROGEN, cas])
    start, scale = estimated_kij(model.solvent_estimate, binary), binary.root_a[0] / binary.root_a[1]
    count = f"{len(data.Ts)} measurement{'s' * (len(data.Ts) > 1)}"
    span = "-".join(dict.fromkeys(f"{T:.0f}" for T in (data.Ts.min(), data.Ts.max())))
    source = f"fitted by h2thermo to {count} at {span} K ({', '.join(sorted(set(data.sources)))})"

    def with_changes(changes: Floats, digits: int = 15) -> Model:
        values = [start.k0, start.k1, start.q] + changes * [1.0, 1.0, scale]
        numbers = {key: rounded(value, digits) for key, value in zip(("k0", "k1", "q"), values)}
        table = start.model_copy(update={"source": source, "T0_K": float(round(start.T0_K)), **numbers})
        return model.with_tables(cas, solvent_name(cas).replace(" ", "-"), kij=table)

    restraints = RESTRAINTS * max(1.0, data.weights.sum() / 20.0) * (0.015 if cas == H2S else 1.0)
    # A condensate is far colder than most measurements, and the estimate is good for what makes one.
    cold = BinaryData(*map(np.array, ([COLD * start.T0_K], [5e6], [""], [cas], [0.02], [np.nan])))
    is_anchored = data.Ts.min() > 1.25 * cold.T[0] and binary.Pc[1] < 4e6
    estimated = dissolved(with_changes(np.zeros(3)), cold)[0]

    def errors(values: Floats) -> Floats:
        trial = with_changes(values)
        return np.r_[data.errors(trial), np.log(dissolved(trial, cold)[0] / estimated)]

    changes = Problem(errors, np.r_[data.weights, is_anchored * 0.08 * data.weights.sum()], np.zeros(3), restraints)
    fit = least_absolute(changes, f"H2 in {solvent_name(cas)}", progress)
    return with_changes(np.round(fit.values, 6), 5), fit
