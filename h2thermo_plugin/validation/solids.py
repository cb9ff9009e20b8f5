"""The report's figures for dry ice and hydrates. They are in K."""

from collections.abc import Callable, Iterator
from math import nan
from pathlib import Path
from typing import Any

import numpy as np

from ..build.flashers import flasher
from ..errors import NoSolutionError
from ..fitting.shipped import dry_ice, hydrates
from ..fitting.shipped.folder import GUESTS, SALTED_HYDRATES, THREE_PHASES, read_columns
from ..parameters.hydrates import COLDEST_FITTED
from ..parameters.solids import known_solid
from ..process.solids import freezing_point, hydrate_point
from ..thermo_types import Floats
from .scores import BOTH, MODELS, Score, absolute_score

OURS = MODELS[1:]
CO2_RICH_FROM = 208.0  # K: methane's three-phase line turns back in P near 205 K


def _score(subject: str, found: dict[str, Floats], T: Floats, keep: Any, in_sample: tuple[str, ...] = ()) -> Score:
    return absolute_score(subject, {model: values[keep] for model, values in found.items()}, T[keep], in_sample)


def _temperatures(find: Callable[..., Any], *columns: Any) -> Floats:
    found = []
    for arguments in zip(*columns):
        try:
            found.append(find(*arguments).T)
        except NoSolutionError:
            found.append(nan)
    return np.array(found)


def dry_ice_scores(folder: Path) -> Iterator[Score]:
    rows, found = dry_ice.read_dry_ice(folder), {}
    gases = rows.where(~rows.is_saturated & ~rows.is_liquid)
    for model in OURS:
        built = flasher(dry_ice.CASS, model)
        (found[model],) = dry_ice.freezing_temperatures(built, rows, [known_solid(dry_ice.CASS[0])])
        frosts = _temperatures(freezing_point, [built] * len(gases), gases.P.tolist(), gases.zs)
        found[model][~rows.is_saturated & ~rows.is_liquid] = frosts
    yield _score("dry ice, all rows", found, rows.T, slice(None), BOTH)
    for source, is_liquid in sorted(set(zip(rows.source.tolist(), rows.is_liquid.tolist()))):
        keep = (rows.source == source) & (rows.is_liquid == is_liquid)
        yield _score(f"dry ice from a {'liquid' if is_liquid else 'gas'} ({source})", found, rows.T, keep, BOTH)
    if (folder / THREE_PHASES).is_file():
        yield from _three_phase_scores(folder)


def _three_phase_scores(folder: Path) -> Iterator[Score]:
    Ts, Ps, _, partners = read_columns(folder, THREE_PHASES).values()
    for partner in dict.fromkeys(partners[Ts >= CO2_RICH_FROM].tolist()):
        T, P = (values[(partners == partner) & (Ts >= CO2_RICH_FROM)] for values in (Ts, Ps))
        feeds = [[0.7, 0.3]] * len(T)  # both fluid phases are then there
        found = {m: _temperatures(freezing_point, [flasher(["CO2", partner], m)] * len(T), P, feeds) for m in OURS}
        yield _score(f"dry ice beside liquid CO2 and {partner}", found, T, slice(None))


def hydrate_scores(folder: Path) -> Iterator[Score]:
    rows = hydrates.read_hydrates(folder)
    found = {m: _temperatures(hydrate_point, [flasher(hydrates.CASS, m)] * len(rows), rows.ys, rows.P) for m in OURS}
    warm, counts = rows.in_range(), (rows.ys > 0.0).sum(axis=1)
    groups = {f"from {COLDEST_FITTED:g} K, all rows": warm}
    groups |= {name: warm & (rows.ys[:, i] == 1.0) for i, name in enumerate(GUESTS)}
    groups |= {"two guests": warm & (counts == 2), "more guests": warm & (counts > 2)}
    groups |= {"below 273 K": warm & (rows.T < 273.0), f"below {COLDEST_FITTED:g} K": ~warm}
    for name, keep in groups.items():
        if keep.any():
            yield _score(f"hydrates, {name}", found, rows.T, keep, OURS)
    if (folder / SALTED_HYDRATES).is_file():
        T, P, _, salinities = read_columns(folder, SALTED_HYDRATES).values()
        found = {}
        for model in BOTH:
            flashers = {each: flasher(["CO2", "H2O"], model, salinity=each) for each in set(salinities.tolist())}
            found[model] = _temperatures(hydrate_point, map(flashers.get, salinities), [[1.0]] * len(T), P)
        yield _score("hydrates, CO2 with NaCl", found, T, slice(None))
