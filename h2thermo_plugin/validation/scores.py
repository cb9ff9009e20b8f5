"""Every figure of the report: each model against a reference or against measurements."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..build.flashers import flasher
from ..fitting.measurements import QUANTITIES, PropertyData, read_properties
from ..fitting.predictions import Deviation, deviation, property_values, tie_lines
from ..fitting.shipped.datasets import (
    PARTNERS,
    gerg_reference,
    kinetic_reference,
    measured_tie_lines,
    pure_reference,
)
from ..limits.ranges import P_MAX
from ..models.data import default_substance
from ..optional import require
from ..parameters.components import cas_number, short_name
from ..parameters.multifluid import coefficients, own_pairs
from ..parameters.schema import HYDROGEN
from ..thermo_types import Floats
from .hydrogen import TABLE_4, model_grid, reference_grid

CUBICS = ("stock", "paper", "refined")
MODELS = (*CUBICS, "multifluid")
REFINED, BOTH = ("refined",), ("paper", "refined")
OWN_PAIRS = ("multifluid",)
FITTED_TRANSPORT = ("refined", "multifluid")
_FITTED_TO = {
    ("mu", "CH4"): FITTED_TRANSPORT,
    ("mu", "N2"): FITTED_TRANSPORT,
    ("rho", "CH4"): OWN_PAIRS,
    ("rho", "CO2"): OWN_PAIRS,
}
UNFITTED_PARTNERS = tuple(map(cas_number, ("O2", "Ar", "C2H4")))


@dataclass
class Score:
    subject: str
    deviations: dict[str, Deviation]
    in_sample: tuple[str, ...] = ()  # the models that were fitted here to these data, or to this reference
    printed: dict[str, tuple[float, float, float]] = field(default_factory=dict)
    y_errors: dict[str, float] = field(default_factory=dict)
    biases: dict[str, float] = field(default_factory=dict)  # where the deviations are absolute, as in K


def absolute_score(subject: str, found: dict[str, Floats], measured: Floats, in_sample: tuple[str, ...] = ()) -> Score:
    """In the unit of the values, not in %."""
    errors = {model: values - measured for model, values in found.items()}
    deviations = {
        model: deviation(found[model], measured)._replace(
            aad=float(np.nanmean(np.abs(each))), maximum=float(np.nanmax(np.abs(each)))
        )
        for model, each in errors.items()
    }
    return Score(subject, deviations, in_sample, biases={m: float(np.nanmean(each)) for m, each in errors.items()})


def models_for(CASs: Iterable[str]) -> tuple[str, ...]:
    return MODELS if coefficients().fluids.keys() >= set(CASs) else CUBICS


def _score(subject: str, data: PropertyData, in_sample: tuple[str, ...] = ()) -> Score:
    models = models_for(data.CASs)
    return Score(subject, {model: deviation(property_values(model, data), data.values) for model in models}, in_sample)


def hydrogen_grid() -> Iterator[Score]:
    def compare(name: str) -> dict[str, Deviation]:
        return {model: deviation(model_grid(model)[name], reference_grid()[name]) for model in MODELS}

    for name, (label, original, optimal) in TABLE_4.items():
        yield Score(
            label,
            compare(name),
            FITTED_TRANSPORT if name in ("mu", "k") else (),
            {"original": original, "optimal": optimal},
        )
    yield Score("entropy by Eq. 14", {"paper": deviation(model_grid("paper")["S_eq14"], reference_grid()["S"])})
    yield Score("ideal-gas Cp", compare("Cp_ideal_gas"))


def other_gases() -> Iterator[Score]:
    coolprop = require("CoolProp.CoolProp")
    for name in ("CH4", "N2", "CO2"):
        s = default_substance(cas_number(name))
        for quantity, label in QUANTITIES.items():
            rows = pure_reference(s.cas, quantity, np.arange(225.0, 1001.0, 25.0), np.r_[0.1, 1:31:2, 30] * 1e6)
            boiling = [np.inf if s.Tc <= T else coolprop.PropsSI("P", "T", T, "Q", 1.0, s.cas) for T in rows.T]
            yield _score(
                f"{name} gas {label}",
                rows.where(0.98 * np.array(boiling) > rows.P),
                FITTED_TRANSPORT if quantity != "rho" else (),
            )
        Ts = np.linspace(220.0 if name == "CO2" else 0.55 * s.Tc, 0.92 * s.Tc, 8)
        for quantity, label in QUANTITIES.items():
            yield _score(
                f"{name} liquid {label}",
                pure_reference(s.cas, quantity, Ts, [1.1 * s.Pc, 10e6]),
                FITTED_TRANSPORT if quantity != "rho" else (),
            )
        expected, flashers = (
            coolprop.PropsSI("P", "T", Ts, "Q", 0.0, s.cas),
            {model: flasher([name], model) for model in MODELS},
        )
        found = {
            model: deviation([each.flash(T=T, VF=0.0).P for T in Ts], expected) for model, each in flashers.items()
        }
        yield Score(f"{name} vapour pressure", found, REFINED if name == "CH4" else ())


def gerg_densities() -> Iterator[Score]:
    for cas in PARTNERS:
        Ts = [T for T in (255, 285, 325, 375, 450, 600, 900) if 1.05 * default_substance(cas).Tc < T]
        rows = gerg_reference(cas, Ts, np.array([1, 4, 7, 10, 15, 22, 30]) * 1e6, (0.1, 0.3, 0.6, 0.9))
        yield _score(f"H2-{short_name(cas)} density", rows, REFINED)


def dilute_conductivities() -> Iterator[Score]:
    for cas in (*PARTNERS, *UNFITTED_PARTNERS):
        fitted = FITTED_TRANSPORT * (cas in PARTNERS)
        rows = kinetic_reference(cas, np.arange(300.0, 901.0, 100.0), np.arange(1, 10) / 10.0)
        yield _score(f"H2-{short_name(cas)} dilute conductivity", rows, fitted)


def tie_line_scores(folder: Path) -> Iterator[Score]:
    for cas, rows in measured_tie_lines(folder).items():
        own = OWN_PAIRS * (HYDROGEN in own_pairs().pairs.get(cas, {}))
        score = Score(f"x_H2 in liquid {short_name(cas)}", {}, REFINED * (cas in PARTNERS) + own)
        for model in models_for([cas]):
            x, y = tie_lines(model, rows)
            score.deviations[model] = deviation(x, rows.x)
            score.y_errors[model] = (
                float(np.mean(np.abs(y - rows.y)[np.isfinite(y)])) if np.isfinite(y).any() else np.nan
            )
        yield score


def measured_properties(path: Path) -> Iterator[Score]:
    for data in read_properties(path):
        data, label = data.where(data.P <= P_MAX), QUANTITIES[data.quantity]
        groups = [("H2", data.of(HYDROGEN), tuple[str, ...]())]
        for cas in (cas for cas in data.CASs if cas != HYDROGEN):
            rows, fitted = data.of(HYDROGEN, cas).mixtures(), _FITTED_TO.get((data.quantity, short_name(cas)), ())
            groups.append((f"H2-{short_name(cas)}", rows, fitted))
            if len(sources := sorted(set(rows.source))) > 1:
                groups += [
                    (f"H2-{short_name(cas)} ({source})", rows.where(rows.source == source), fitted)
                    for source in sources
                ]
        groups.append(("natural gas with H2", data.where((data.zs > 0.0).sum(axis=1) > 2), ()))
        for name, rows, fitted in groups:
            if len(rows):
                yield _score(f"{label}, {name}", rows, fitted)


def co2_rich_densities(path: Path) -> Iterator[Score]:
    for data in read_properties(path):
        for source in sorted(set(data.source)):
            yield _score(
                f"{QUANTITIES[data.quantity]}, CO2-rich ({source})", data.where(data.source == source), OWN_PAIRS
            )


def setbacks(scores: list[Score]) -> list[dict[str, Any]]:
    """Where a model's AAD is more than a tenth above that of the model it is meant to improve on."""
    return [
        {"subject": score.subject, "model": model, "aad": aads[model], "rival": rival, "rival_aad": aads[rival]}
        for score in scores
        if (aads := {model: found.aad for model, found in score.deviations.items()})
        for model, rival in (("paper", "stock"), ("refined", "stock"), ("refined", "paper"), ("multifluid", "refined"))
        if model in aads and rival in aads and aads[model] > 1.1 * aads[rival] + 0.01
    ]
