"""Every number of multifluid_pairs.toml."""

from pathlib import Path
from typing import Any

import numpy as np

from ....parameters.files import MULTIFLUID, PUBLISHED, compact_text
from ....parameters.multifluid import ESTIMATED, OwnPairs, PairTables, coefficients
from ....parameters.schema import Model
from ...optimise import Progress
from . import alkanes, hydrogen, polar
from .evidence import Evidence
from .forms import OwnPair, Recipe, first_loop, fit_recipe, tables_of
from .held_out import held_out
from .misses import misses_of, mixed_alkanes, unfitted_lines

# A later fit holds blends that an earlier one's pairs are part of.
RECIPES = (
    hydrogen.methane, hydrogen.co2, hydrogen.argon, hydrogen.hydrogen_sulfide, hydrogen.helium, hydrogen.neon,
    alkanes.alkanes, polar.ammonia,
)  # fmt: skip
DIGITS = 5
HEADER = """\
# The pairs of the model "multifluid" that h2thermo fitted, in the form of multifluid.toml, and how far each multi-fluid
# model is from the evidence. `h2thermo refit` writes this file.

"""


def fit_own_pairs(folder: Path, refined: Model, progress: Progress | None) -> tuple[OwnPairs, list[dict[str, Any]]]:
    data, published = Evidence(folder, refined), coefficients(PUBLISHED)
    known, lines, records = published, unfitted_lines(data), []
    own = published.model_copy(update={"departures": {}, "pairs": {}})
    for recipe in (*(make(data) for make in RECIPES), *polar.water(data), *polar.water_estimates(data)):
        fit, targets = fit_recipe(recipe, known, progress)
        records += held_out(recipe, fit, targets, known)
        lines += recipe.tie_lines
        for pair in recipe.pairs_of(fit.values):
            tables = _finished(pair, recipe)
            known, own = known.with_pairs(tables), own.with_pairs(tables)
    lines = [each for each in lines if len(each)]
    misses = {MULTIFLUID: misses_of(known, lines), PUBLISHED: misses_of(published, lines)}
    return OwnPairs(
        departures=own.departures, pairs=own.pairs, misses=misses, mixed_alkanes=mixed_alkanes(known, data)
    ), records


def pairs_text(pairs: OwnPairs) -> str:
    return HEADER + compact_text(pairs.model_dump(exclude_defaults=True))


def _finished(pair: OwnPair, recipe: Recipe) -> PairTables:
    """Rounded, with its source, and scanned for loops."""
    sources = np.concatenate([[], *(lines.source for lines in recipe.tie_lines if lines.CASs == pair.CASs)])
    names = sorted(set(sources) - {""})
    named = ", ".join(names) if len(names) < 7 else f"{len(names)} sources"
    measured = f"{np.sum(sources != '')} measured tie lines ({named}), and to " if names else ""
    kind = ESTIMATED if pair.CASs[0] in recipe.estimated else ""
    tables = tables_of([pair], f"{kind}fitted by h2thermo to {measured}{recipe.basis}", DIGITS)
    if not tables.departures:
        return tables
    ((name, departure),) = tables.departures.items()
    loop_tau = first_loop(pair.CASs, coefficients(PUBLISHED).with_pairs(tables))
    return PairTables(
        departures={name: departure.model_copy(update={"loop_tau": loop_tau, "source": "fitted with its pair"})},
        pairs=tables.pairs,
    )
