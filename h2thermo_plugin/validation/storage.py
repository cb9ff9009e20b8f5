"""The report's figures for brine, interfacial tension and diffusion."""

from collections.abc import Iterator
from functools import cache
from math import nan
from pathlib import Path

import numpy as np
from chemicals.iapws import iapws95_properties

from ..build.flashers import flasher
from ..correlations.brine import SALT_KG_PER_MOL
from ..fitting.predictions import deviation
from ..fitting.shipped.folder import (
    BRINE_DENSITY,
    BRINE_HEAT,
    BRINE_VISCOSITY,
    DIFFUSION,
    OIL_TENSION,
    WATER_TENSION,
    read_columns,
)
from ..fitting.shipped.interfaces import DILUTE_P, UNPUBLISHED, beside_water_feed
from ..models.transport.diffusion import diffusivities
from ..thermo_types import Flasher, Floats
from .scores import BOTH, MODELS, Score, absolute_score

OURS = MODELS[1:]
FEEDS = (0.5, 0.8, 0.2, 0.95, 0.05, 0.65, 0.35, 0.9, 0.99, 0.01, 0.72, 0.85, 0.001)  # tried until a binary splits


@cache
def _built(model: str, salinity: float, *names: str) -> Flasher:
    return flasher(names, model, salinity=salinity)


def _models(salinities: Floats) -> tuple[str, ...]:
    return BOTH if salinities.any() else OURS


def brine_scores(folder: Path) -> Iterator[Score]:
    for file, label, name in ((BRINE_DENSITY, "density", "rho_mass"), (BRINE_VISCOSITY, "viscosity", "mu")):
        if not (folder / file).is_file():
            continue
        *columns, measured, sources = read_columns(folder, file).values()
        for source in dict.fromkeys(sources):
            rows, found = np.transpose(columns)[sources == source], {}
            for model in _models(rows[:, 2]):
                liquids = [_built(model, m, "CO2", "H2O").liquid.to([x, 1.0 - x], T, P) for T, P, m, x in rows.tolist()]
                found[model] = deviation(np.array([each.value(name) for each in liquids]), measured[sources == source])
            subject = f"{label} of {'brine' if rows[:, 2].any() else 'water'}{' with CO2' * bool(rows[:, 3].any())}"
            yield Score(f"{subject} ({source})", found, BOTH if subject == "density of brine" else ())
    if (folder / BRINE_HEAT).is_file():
        states = np.transpose(list(read_columns(folder, BRINE_HEAT).values())[:-1]).tolist()
        whole = np.array(
            [(iapws95_properties(T, P)[5] + m * Cp) / (1.0 + m * SALT_KG_PER_MOL) for T, P, m, Cp in states]
        )
        Cps = {model: [_built(model, m, "H2O").flash(T=T, P=P).Cp_mass() for T, P, m, _ in states] for model in BOTH}
        yield Score("Cp of brine", {model: deviation(np.array(each), whole) for model, each in Cps.items()}, BOTH)


def water_tension_scores(folder: Path) -> Iterator[Score]:
    *columns, measured, sources = read_columns(folder, WATER_TENSION).values()
    for source in ("all rows", *dict.fromkeys(sources)):
        keep = (sources == source) | (source == "all rows")
        rows, found = np.transpose(columns)[keep], {}
        for model in _models(rows[:, -1]):
            states = [
                _built(model, m, "H2", "CO2", "CH4", "H2O").flash(T=T, P=P, zs=beside_water_feed(dry))
                for T, P, *dry, m in rows.tolist()
            ]
            found[model] = np.array([1e3 * state.sigma() for state in states])
        yield absolute_score(f"gas and water or brine, {source}", found, 1e3 * measured[keep], OURS)


def _binary_tension(built: Flasher, T: float, P: float) -> float:
    states = (built.flash(T=T, P=P, zs=[z, 1.0 - z]) for z in FEEDS)
    return next((1e3 * state.sigma() for state in states if state.phase_count > 1), nan)


def oil_tension_scores(folder: Path) -> Iterator[Score]:
    *columns, measured = (each.tolist() for each in read_columns(folder, OIL_TENSION).values())
    found = {
        model: np.array([_binary_tension(_built(model, 0.0, *pair), T, P) for *pair, T, P in zip(*columns)])
        for model in OURS
    }
    pairs = np.array([f"{light} and {heavy}" for light, heavy in zip(*columns[:2])])
    for subject in ("all hydrocarbons", *dict.fromkeys(pairs.tolist())):
        keep = (pairs == subject) | (subject == "all hydrocarbons")
        yield absolute_score(subject, {m: each[keep] for m, each in found.items()}, 1e3 * np.array(measured)[keep])


def diffusion_scores(folder: Path) -> Iterator[Score]:
    partners, Ts, Ps, measured, _ = read_columns(folder, DIFFUSION).values()
    rows = list(zip(partners.tolist(), Ts.tolist(), Ps.tolist()))
    found = {
        model: np.array(
            [diffusivities(_built(model, 0.0, "H2", name).gas.to([0.5, 0.5], T, P))[0] for name, T, P in rows]
        )
        for model in OURS
    }
    for name in ("all four", *dict.fromkeys(partners.tolist())):
        for label, is_dilute in (("dilute", True), ("under pressure", False)):
            keep = ((partners == name) | (name == "all four")) & ((Ps < DILUTE_P) == is_dilute)
            if keep.any():
                errors = {model: deviation(each[keep], measured[keep]) for model, each in found.items()}
                yield Score(f"H2 with {name}, {label}", errors, OURS if is_dilute and name in UNPUBLISHED else ())
