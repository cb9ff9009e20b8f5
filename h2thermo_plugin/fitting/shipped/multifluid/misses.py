"""How far each model is from the evidence, which is what its warnings quote."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from ....models.multifluid.numbers import build_multifluid
from ....parameters.components import cas_number
from ....parameters.multifluid import Coefficients, Misses
from ....parameters.names import METHANE, NITROGEN
from ....parameters.schema import HYDROGEN, WATER
from ....thermo_types import Floats
from .alkanes import ALKANES, mixed_liquid
from .evidence import Evidence
from .probe import FRACTIONS, probe
from .targets import TieLines

ENOUGH = 10  # measurements, to judge by them alone


def unfitted_lines(data: Evidence) -> list[TieLines]:
    """Of pairs that both models take as published."""
    return [data.with_hydrogen(cas) for cas in (NITROGEN, cas_number("CO"))]


def misses_of(known: Coefficients, all_lines: list[TieLines]) -> Misses:
    found = defaultdict[tuple[str, str], dict[bool, list[Floats]]](lambda: {True: [], False: []})
    for lines in all_lines:
        found[lines.CASs][bool(lines.source[0])].append(_sizes(lines, known))
    dissolved, water_in = defaultdict[str, dict[str, float]](dict), {}
    for (solute, solvent), parts in found.items():
        measured, computed = (np.hstack([np.empty((2, 0)), *parts[kind]]) for kind in (True, False))
        is_measured = np.isfinite(measured[0]).sum() >= ENOUGH
        dissolved[solvent][solute] = _mean(measured[0] if is_measured else np.r_[measured[0], computed[0]])
        if solvent == WATER:  # only `refined` has the water in a liquefied gas
            water_in[solute] = max(_mean(measured[1]), _mean(computed[1]))
    return Misses(dissolved=dissolved, water_in=water_in)


def _sizes(lines: TieLines, known: Coefficients) -> Floats:
    """Of the errors in x and in 1 - y, with NaN for a side without weight. Water is judged in its usual range."""
    eos, target = build_multifluid(lines.CASs, known), lines.target()
    errors = np.array(lines.ln_ratios(eos))
    if not np.isfinite(errors).any():  # it never splits
        errors = target.errors_of(probe(eos, target.states)).reshape(2, -1)
    counts = (target.weights.reshape(2, -1) > 0.0) & (
        (lines.CASs[1] != WATER) | ((lines.T <= 479.0) & (lines.P <= 50e6))
    )
    return np.where(counts & np.isfinite(errors), np.abs(errors), np.nan)


def _mean(sizes: Floats) -> float:
    return max(round(float(np.nanmean(sizes)), 2), 0.01) if np.isfinite(sizes).any() else 0.0


def mixed_alkanes(known: Coefficients, data: Evidence) -> dict[str, dict[str, list[float]]]:
    found, xs = defaultdict[str, dict[str, list[float]]](dict), (0.02, 0.08)
    for first, second in combinations((METHANE, *ALKANES), 2):
        eos, sizes = build_multifluid((HYDROGEN, first, second), known), []
        for x in xs:
            target = mixed_liquid(data, first, second, x=x)
            both = target.states[:, FRACTIONS + 1 :].prod(axis=1) / (1.0 - x) ** 2
            sizes.append(target.errors_of(probe(eos, target.states)).sum() / both.sum())
        found[first][second] = np.polyfit(xs, sizes, 1)[::-1].round(2).tolist()
    return found
