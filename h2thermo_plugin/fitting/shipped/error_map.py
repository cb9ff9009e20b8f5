"""The map of the cubics' errors, fitted to CoolProp's fluids and to `multifluid`'s mixtures of hydrogen."""

import json
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple
from warnings import catch_warnings

import numpy as np

from ...batch.evaluate import evaluate
from ...build.flashers import flasher
from ...build.multifluid import multifluid_flasher
from ...build.stock import Options, resolved
from ...limits.error_map import CROSS_TERMS, Fluid, terms_of
from ...limits.ledger import withheld
from ...limits.ranges import P_MAX, T_MAX, T_MIN
from ...limits.records import PROPERTIES
from ...limits.regions import COLDNESS, CORNERS, NO_REGIONS, PACKINGS, SIDE
from ...optional import require
from ...parameters.files import MULTIFLUID
from ...parameters.multifluid import Coefficients
from ...parameters.schema import HYDROGEN, Model
from ...thermo_types import Flasher, Floats
from ..optimise import Progress
from ..references import coolprop_fluid, coolprop_pure

NAMES = ("rho", "Cp", "speed_of_sound_mass", "mu", "k")  # of PROPERTIES
# So that the benchmark has fluids that the map has never seen.
LEFT_OUT = (
    "n-Heptane", "Toluene", "R134a", "Xenon", "Acetone", "SulfurDioxide", "IsoButane", "CycloHexane", "Krypton",
    "Propylene", "R125", "NitrousOxide",
)  # fmt: skip
PARTNERS = (
    *([name] for name in ("CH4", "N2", "CO", "CO2", "C2", "C3", "nC4", "nC6", "nC8", "nC10", "Ar", "He", "O2", "H2O")),
    ["CH4", "C2", "C3", "N2", "CO2"], ["CO", "CO2", "CH4", "N2"],
)  # fmt: skip
STATES, NEAR_CRITICAL, RAREFIED = 2500, 300, 400
LARGEST = 0.3  # error: how far beyond that a value is does not matter
SMOOTHING = 0.05, 1.0  # of the mean and of the spread
DISAGREEING = 0.05  # a dilute gas this far from thermo's shows that one of the two references is an estimate


class Sample(NamedTuple):
    """States of one flasher. `errors` is [state][property], as logarithms, with NaN where one is not known."""

    fluid: Fluid
    weights: Floats  # of the components, by covolume
    coldness: Floats
    packing: Floats
    errors: Floats


def random_states(random: np.random.Generator, count: int, T_max: float = T_MAX, P_max: float = P_MAX) -> Floats:
    """T and P, each partly even and partly even in its logarithm."""
    spans, shares = np.array([[T_MIN, T_max], [1e5, P_max]])[:, :, None], random.random((2, count))
    even, logarithmic = (
        spans[:, 0] + shares * (spans[:, 1] - spans[:, 0]),
        spans[:, 0] * (spans[:, 1] / spans[:, 0]) ** shares,
    )
    return np.where(random.random((2, count)) < [[0.5], [0.3]], even, logarithmic)


def pure_values(cas: str, T: Floats, P: Floats) -> Floats:
    """CoolProp's, as [state][property]; NaN where it has none, or is far beyond its equation's range."""
    fluid = coolprop_fluid(cas)
    values = np.column_stack(list(coolprop_pure(cas, T, P, NAMES).values()))
    is_covered = (fluid.Tmin() < T) & (1.4 * fluid.Tmax() > T) & (1.3 * fluid.pmax() > P)
    return np.where(is_covered[:, None] & (values > 0.0), values, np.nan)


def _values(built: Flasher, T: Floats, P: Floats, zs: Floats) -> Floats:
    """Of states with one phase; NaN for the others."""
    table = evaluate(built, T, P, zs, properties=NAMES)
    return np.where(np.isin(table["phase"], ["V", "L"])[:, None], np.column_stack([table[n] for n in NAMES]), np.nan)


def _sample(built: Flasher, T: Floats, P: Floats, zs: Floats, expected: Floats) -> Sample:
    fluid, values = built.gas.ledger.fluid, _values(built, T, P, zs)
    Tc, b, c, slope = np.array([(each.Tc, each.b, each.c, each.c_slope) for each in fluid.traits]).T
    shift = (zs * b * (c + slope * (T[:, None] - Tc) / (T[:, None] + Tc))).sum(axis=1)
    packing, errors = zs @ b / (1.0 / values[:, 0] + shift), np.log(values / expected)
    for which in (3, 4):
        dilute = np.abs(errors[packing < 0.02, which])
        if np.isfinite(dilute).any() and np.nanmedian(dilute) > DISAGREEING:
            errors[:, which] = np.nan
    regions = NO_REGIONS._replace(roots=np.sqrt(b * Tc).tolist(), b=b.tolist())
    places = np.reshape(list(map(regions.place, zs.tolist(), T.tolist(), P.tolist(), packing.tolist())), (-1, 2))
    return Sample(fluid, zs * b / (zs @ b)[:, None], places[:, 0], places[:, 1], errors)


def _samples(models: Sequence[Model], multifluid: Coefficients, progress: Progress | None) -> Iterator[Sample]:
    coolprop, random = require("CoolProp.CoolProp"), np.random.default_rng(0)
    for count, name in enumerate(sorted(set(coolprop.get_global_param_string("FluidsList").split(",")) - {*LEFT_OUT})):
        try:
            flashers = [flasher([cas := coolprop.get_fluid_param_string(name, "CAS")], model) for model in models]
            coolprop_fluid(cas)
        except ValueError:  # a blend or a spin isomer, or thermo lacks it or takes it for another
            continue
        Tc, Pc = (coolprop.PropsSI(key, name) for key in ("Tcrit", "pcrit"))
        near = Tc * random.uniform(0.8, 1.3, NEAR_CRITICAL), Pc * np.exp(random.uniform(-1.5, 1.2, NEAR_CRITICAL))
        rarefied = random_states(random, RAREFIED, Tc + T_MIN)[0], 10.0 ** random.uniform(2.0, 5.0, RAREFIED)
        T, P = np.hstack([random_states(random, STATES), near, rarefied])
        expected = pure_values(cas, T, P)
        known = np.isfinite(expected[:, 0]) & (T >= T_MIN) & (T <= T_MAX)
        if abs(flashers[0].constants.Tcs[0] / Tc - 1.0) < 0.01 or Tc < T_MIN:  # else they are not the same fluid
            yield from (_sample(f, T[known], P[known], np.ones((known.sum(), 1)), expected[known]) for f in flashers)
        if progress:
            progress("the error map", count, 0.0)
    for others in PARTNERS:
        reference = multifluid_flasher(resolved([HYDROGEN, *others]), MULTIFLUID, 1, Options(), multifluid)
        T, P = random_states(random, 2 * STATES)
        T, P = (each[max(reference.constants.Tts) < T] for each in (T, P))
        hydrogen = random.random(len(T)) * random.choice([0.25, 1.0, 1.0], len(T))
        zs = np.c_[hydrogen, random.dirichlet([4.0] + [1.0] * (len(others) - 1), len(T)) * (1.0 - hydrogen[:, None])]
        expected = _values(reference, T, P, zs)
        yield from (_sample(flasher([HYDROGEN, *others], model), T, P, zs, expected) for model in models)


class _Rows(NamedTuple):
    cells: Floats
    mean_terms: Floats  # [state][corner][term], with the corners' weights; those of the cross term come last
    spread_terms: Floats
    errors: Floats


def _rows(sample: Sample, which: int) -> _Rows:
    known = np.isfinite(sample.errors[:, which] + sample.packing)
    weights, places = sample.weights[known], []
    for nodes, values in ((COLDNESS, sample.coldness), (PACKINGS, sample.packing)):
        place = np.minimum(np.interp(values[known], nodes, np.arange(SIDE)), SIDE - 1.0 - 1e-12)
        places.append((place.astype(int), np.c_[1.0 - place % 1.0, place % 1.0]))
    (i, u), (j, v) = places
    corners, hydrogen = (
        (u[:, :, None] * v[:, None]).reshape(-1, 4, 1),
        weights @ [t.cas == HYDROGEN for t in sample.fluid.traits],
    )
    mean, cross, spread = (
        corners * np.einsum("sc,csnt->snt", weights, np.array(terms)[:, i[:, None] + [0, 0, 1, 1]])
        for terms in zip(*(terms_of(PROPERTIES[which], traits) for traits in sample.fluid.traits))
    )
    errors = np.clip(sample.errors[known, which], -LARGEST, LARGEST)
    return _Rows(i * SIDE + j, np.dstack([mean, cross * hydrogen[:, None, None]]), spread, errors)


def _solve(cells: Floats, terms: Floats, values: Floats, weights: Floats, smoothing: float) -> tuple[Floats, Floats]:
    """The coefficients as [node][term], and the residuals. Neighbouring nodes are held together."""
    count, steps = terms.shape[-1], np.diff(np.eye(SIDE), axis=0)
    bending = np.kron(steps.T @ steps, np.eye(SIDE)) + np.kron(np.eye(SIDE), steps.T @ steps) + 0.1 * np.eye(SIDE**2)
    square, side = smoothing * np.kron(bending, np.eye(count)), np.zeros(SIDE**2 * count)
    nodes = np.array(CORNERS)
    for cell in np.unique(cells):
        inside, at = cells == cell, ((cell + nodes)[:, None] * count + np.arange(count)).ravel()
        design = terms[inside].reshape(-1, len(at))
        square[np.ix_(at, at)] += design.T @ (design * weights[inside, None])
        side[at] += design.T @ (weights * values)[inside]
    found = np.linalg.solve(square, side).reshape(-1, count)
    return found, np.abs((terms * found[cells[:, None] + nodes]).sum(axis=(1, 2)) - values)


def fit_error_map(models: Sequence[Model], multifluid: Coefficients, progress: Progress | None) -> str:
    """The text of the file. Its coefficients are in thousandths."""
    with withheld(), catch_warnings(action="ignore", category=RuntimeWarning):  # states without values are left out
        samples = list(_samples(models, multifluid, progress))
    lines = {}
    for which, model in product(range(len(PROPERTIES)), range(len(models))):
        if (key := samples[model].fluid.key(PROPERTIES[which])) in lines:
            continue
        chosen = [_rows(each, which) for each in samples if each.fluid.key(PROPERTIES[which]) == key]
        rows = _Rows(*map(np.concatenate, zip(*chosen)))
        residuals = np.zeros(len(rows.errors))
        for _ in range(3):  # reweighted, so that a fluid with a doubtful reference does not lead
            mean, residuals = _solve(
                rows.cells, rows.mean_terms, rows.errors, 1.0 / np.hypot(1.0, residuals / 0.05), SMOOTHING[0]
            )
        spread, _ = _solve(rows.cells, rows.spread_terms, residuals, np.ones(len(residuals)), SMOOTHING[1])
        parts = [
            np.rint(1e3 * part).astype(int).ravel().tolist() for part in (*np.hsplit(mean, [-CROSS_TERMS]), spread)
        ]
        lines[key] = f"{json.dumps(key)}: {json.dumps(parts, separators=(',', ':'))}"
    source = "fitted by h2thermo to CoolProp's fluids, and to its own multi-fluid mixtures of hydrogen"
    return f'{{"source": "{source}", "maps": {{\n' + ",\n".join(lines.values()) + "\n}}\n"
