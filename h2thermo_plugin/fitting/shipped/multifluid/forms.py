"""From the numbers that a fit varies to a pair's tables, and the fit of one such form to its targets."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ....correlations.arrays import dot, vector
from ....correlations.helmholtz.mixing import OF_T, OF_V, reducing
from ....models.multifluid.numbers import build_multifluid
from ....parameters.components import full_name
from ....parameters.multifluid import MIXTURE_LOOP_TAU, Bells, Coefficients, Departure, Pair, PairTables, Powers
from ....solvers.interface import conditions_at, pressure
from ....thermo_types import Floats
from ...optimise import Progress, rounded
from ..robust import Fit, Problem, least_absolute
from .probe import Probed, probe
from .targets import Target, TieLines

Term = tuple[int, float, int]  # d, t and l of delta^d tau^t exp(-delta^l)
SMOOTH: tuple[Term, ...] = ((1, 0.0, 0), (1, 1.25, 0), (2, 0.25, 0), (2, 1.25, 0), (1, 0.5, 0), (2, 0.0, 0))
REDUCING = ("beta_T", "gamma_T", "beta_V", "gamma_V")
RESTRAINT = 0.02
HIGHEST_P = 1e9  # Pa: beyond it, even published functions have isotherms that turn down


class OwnPair(NamedTuple):
    """`values` are the logarithms of REDUCING, for the solvent first, then an n for each power and each bell."""

    CASs: tuple[str, str]  # the solute and the solvent
    values: Floats
    powers: Sequence[Term] = SMOOTH
    bells: Bells = Bells()


class Recipe(NamedTuple):
    """One fit. It may give several pairs."""

    name: str
    pairs_of: Callable[[Floats], list[OwnPair]]
    start: Floats
    restraints: Floats
    tie_lines: list[TieLines]
    others: list[Target]
    basis: str  # what else than the measured tie lines it is fitted to, in words
    is_family: bool = False  # then its pairs predict each other
    estimated: tuple[str, ...] = ()  # the solutes for which the reference is itself an estimate


def starting(CASs: tuple[str, str], numbers: Sequence[float], powers: Sequence[Term] = SMOOTH) -> OwnPair:
    """From the reducing parameters and the first n; the others are zero."""
    return OwnPair(CASs, np.r_[np.log(numbers[:4]), numbers[4:], np.zeros(4 + len(powers) - len(numbers))], powers)


def recipe_for(
    name: str,
    starts: list[OwnPair],
    tie_lines: list[TieLines],
    others: list[Target],
    basis: str,
    restraint: float = RESTRAINT,
) -> Recipe:
    """Each number of each pair is free. The reducing parameters are held harder, as they act in every mixture."""
    ends = np.cumsum([len(pair.values) for pair in starts])

    def pairs_of(values: Floats) -> list[OwnPair]:
        return [pair._replace(values=part) for pair, part in zip(starts, np.split(values, ends))]

    start = np.concatenate([pair.values for pair in starts])
    restraints = np.concatenate([np.where(np.arange(len(pair.values)) < 4, 25.0, 1.0) for pair in starts]) * restraint
    return Recipe(name, pairs_of, start, restraints, tie_lines, others, basis)


def tables_of(pairs: Sequence[OwnPair], source: str = "a trial", digits: int = 17) -> PairTables:
    departures, rows = {}, defaultdict[str, dict[str, Pair]](dict)
    for (solute, solvent), values, powers, bells in pairs:
        name = f"{full_name(solute)} in {full_name(solvent)}"
        numbers = [rounded(value, digits) for value in (*np.exp(values[:4]), *values[4:])]
        rows[solvent][solute] = Pair.model_validate({"source": source, **dict(zip(REDUCING, numbers))})
        if not powers:
            continue
        d, t, order = map(list, zip(*powers))
        departures[name] = Departure(
            source=source,
            powers=Powers(n=numbers[4 : 4 + len(d)], t=[rounded(each, digits) for each in t], d=d, l=order),
            bells=bells.model_copy(
                update={"n": numbers[4 + len(d) :], "t": [rounded(each, digits) for each in bells.t]}
            ),
        )
        rows[solvent][solute] = rows[solvent][solute].model_copy(update={"F": 1.0, "departure": name})
    return PairTables(departures=departures, pairs=rows)


def fit_recipe(recipe: Recipe, known: Coefficients, progress: Progress | None) -> tuple[Fit, list[Target]]:
    """The fit, and the targets in the order of its errors."""
    by_mixture = defaultdict(list)
    for target in (*(rows.target() for rows in recipe.tie_lines), *recipe.others):
        by_mixture[target.CASs].append(target)
    targets = [target for group in by_mixture.values() for target in group]

    found: dict[object, Floats] = {}  # a step in one number leaves most mixtures as they were

    def errors_in(CASs: tuple[str, ...], pairs: list[OwnPair]) -> Floats:
        key = CASs, *((pair.values.tobytes(), *pair.powers, *pair.bells.t) for pair in pairs)
        if key not in found:
            group, eos = by_mixture[CASs], build_multifluid(CASs, known.with_pairs(tables_of(pairs)))
            columns = np.array(probe(eos, np.vstack([target.states for target in group])))
            parts = np.hsplit(columns, np.cumsum([len(target.states) for target in group[:-1]], dtype=int))
            found[key] = np.concatenate([target.errors_of(Probed(*part)) for target, part in zip(group, parts)])
        return found[key]

    def errors_of(values: Floats) -> Floats:
        pairs = recipe.pairs_of(values)
        return np.concatenate([errors_in(CASs, [p for p in pairs if {*p.CASs} <= {*CASs}]) for CASs in by_mixture])

    weights = np.concatenate([target.weights for target in targets])
    fit = least_absolute(Problem(errors_of, weights, recipe.start, recipe.restraints), recipe.name, progress)
    return fit, targets


def first_loop(CASs: tuple[str, str], known: Coefficients) -> float:
    """A tau below which no isotherm of this pair, at any fixed composition, has a loop."""
    eos = build_multifluid(CASs, known)
    for tau in np.arange(0.05, MIXTURE_LOOP_TAU + 0.03, 0.02).tolist():
        for zs in ([z, 1.0 - z] for z in np.arange(0.1, 1.0, 0.1).tolist()):
            T, V = (reducing(eos.fluids, eos.pairs, zs, which, vector(2)) for which in (OF_T, OF_V))
            conditions, deltas = conditions_at(eos, T / tau, 1.0), np.arange(0.1, 3.6, 0.1)
            Ps = np.array([pressure(conditions, zs, delta * dot(zs, eos.b) / V) for delta in deltas.tolist()])
            if (np.diff(Ps)[np.maximum.accumulate(Ps)[:-1] < HIGHEST_P] <= 0.0).any():
                return round(tau - 0.04, 2)
    return MIXTURE_LOOP_TAU
