"""The errors of our pairs on measurements that a repeated fit was not given."""

from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....models.multifluid.numbers import build_multifluid
from ....parameters.components import full_name, short_name
from ....parameters.multifluid import Coefficients
from ....parameters.schema import WATER
from ....thermo_types import Floats
from ..robust import Fit, held_out_row
from .forms import Recipe, tables_of
from .probe import probe
from .targets import PER_LN_DENSITY, Target

MOST_FOLDS, FOLDS_OF_MANY = 16, 5
Group = tuple[tuple[str, ...], str]  # a mixture, and a source


def held_out(recipe: Recipe, fit: Fit, targets: list[Target], known: Coefficients) -> list[dict[str, Any]]:
    """Whole sources are left out, with the tie lines of `refined` for their pair, as that has seen them."""
    labels = [_labels(target, is_alone=not recipe.is_family) for target in targets]
    groups = sorted({(target.CASs, label) for target, each in zip(targets, labels) for label in each if label})
    folds = len(groups) if len(groups) <= MOST_FOLDS else FOLDS_OF_MANY
    found = defaultdict[str, dict[str, Floats]](dict)
    for fold in (groups[start::folds] for start in range(folds)):
        masks = [_is_left_out(target, each, fold) for target, each in zip(targets, labels)]
        trial = known.with_pairs(tables_of(recipe.pairs_of(fit.refitted(np.concatenate(masks)).values)))
        for target, each, mask in zip(targets, labels, masks):
            for subject, errors, counts in _errors(target, trial) if each[mask].any() else ():
                for label in sorted(set(each[mask & counts])):
                    found[subject][label] = np.r_[found[subject].get(label, []), errors[counts & (each == label)]]
    return [_record(subject, by_source) for subject, by_source in sorted(found.items())]


def _labels(target: Target, is_alone: bool) -> NDArray[Any]:
    """A pair that has one source only, and no family, is tested on every other isotherm."""
    lines = target.lines
    if lines is None:
        return np.array([source.partition("_")[0] for source in target.sources], dtype=object)
    if len(set(lines.source)) == 1 and lines.source[0] and is_alone:
        isotherms = np.unique(np.round(np.log(lines.T) / 0.02), return_inverse=True)[1]
        return np.tile(np.where(isotherms % 2, "odd isotherms", "even isotherms").astype(object), 2)
    return target.sources


def _is_left_out(target: Target, labels: NDArray[Any], fold: list[Group]) -> NDArray[np.bool_]:
    sources = [source for CASs, source in fold if CASs == target.CASs]
    return np.isin(labels, [*sources, ""] if sources and target.lines else sources)


def _errors(target: Target, trial: Coefficients) -> list[tuple[str, Floats, NDArray[np.bool_]]]:
    """A subject, the logarithms of the ratios for all the target's rows, and the rows that belong to it."""
    eos, lines, (solute, solvent, *_) = build_multifluid(target.CASs, trial), target.lines, map(full_name, target.CASs)
    counts = target.weights > 0.0
    if lines is None:
        errors = target.errors_of(probe(eos, target.states)) / PER_LN_DENSITY
        return [(f"density of {'-'.join(map(short_name, target.CASs))}, multifluid", errors, counts)]
    errors, is_liquid = np.concatenate(lines.ln_ratios(eos)), np.repeat([True, False], len(lines))
    if lines.CASs[1] != WATER:
        return [(f"{solute} dissolved in {solvent}, multifluid", errors, counts & is_liquid)]
    counts &= np.tile((lines.T <= 479.0) & (lines.P <= 50e6), 2)
    return [
        (f"{solute} dissolved in water, multifluid", errors, counts & is_liquid),
        (f"water in {solute}, multifluid", errors, counts & ~is_liquid),
    ]


def _record(subject: str, by_source: dict[str, Floats]) -> dict[str, Any]:
    aads = {source: held_out_row("", "", errors)["aad"] for source, errors in by_source.items()}
    worst = max(aads, key=aads.__getitem__)
    if "isotherms" in worst:
        left_out = "every other isotherm"
    else:
        left_out = f"each of {len(aads)} sources; worst: {worst} {aads[worst]:.1f} %" if len(aads) > 1 else worst
    return held_out_row(subject, left_out, np.concatenate(list(by_source.values())))
