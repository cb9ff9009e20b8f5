"""What a model gives at the conditions of measurements, and how far off that is."""

from collections.abc import Sequence
from functools import cache
from math import inf, log
from typing import Any, NamedTuple

import numpy as np

from ..build.flashers import flasher
from ..correlations.arrays import matrix, vector
from ..correlations.constants import LOWEST_GIBBS
from ..correlations.cubic.attraction import Cubic
from ..errors import ConvergenceError
from ..models.cubic.numbers import build_cubic, cubic_of, eos_of, inject
from ..models.data import critical_constants, stock_kijs
from ..parameters.files import MULTIFLUIDS, STOCK, ModelChoice, load_model
from ..parameters.schema import HYDROGEN
from ..solvers.flashes.isothermal import NOT_CONVERGED, ONE_PHASE, flash_isothermal
from ..solvers.flashes.split import split
from ..solvers.interface import Eos, conditions_at, fill_ln_phi_jacobian, molar_volume
from .measurements import QUANTITIES, BinaryData, PropertyData

_FEEDS = np.linspace(0.05, 0.95, 19).tolist()


class Deviation(NamedTuple):
    """Over the points that have both values; `missing` counts those for which the model has none."""

    points: int
    aad: float  # %
    maximum: float  # %
    r2: float
    missing: int


def deviation(calculated: Any, expected: Any) -> Deviation:
    known = np.isfinite(expected)
    calculated, expected = np.asarray(calculated, dtype=float)[known], np.asarray(expected)[known]
    found = np.isfinite(calculated)
    calculated, expected = calculated[found], expected[found]
    if not found.any():
        return Deviation(0, np.nan, np.nan, np.nan, len(found))
    errors, spread = 100.0 * np.abs(calculated / expected - 1.0), np.sum((expected - expected.mean()) ** 2)
    r2 = 1.0 - np.sum((calculated - expected) ** 2) / spread if spread else np.nan
    return Deviation(len(errors), float(errors.mean()), float(errors.max()), float(r2), int((~found).sum()))


def property_values(model: ModelChoice, data: PropertyData) -> Any:
    """The quantity in the single phase of least Gibbs energy. Stock thermo flashes, as its transport needs a label."""
    states = list(zip(data.T.tolist(), data.P.tolist(), data.zs.tolist()))
    if model == STOCK:
        built = flasher(data.CASs, model)
        return np.array([built.flash(T=T, P=P, zs=zs).value(data.quantity) for T, P, zs in states], dtype=float)
    eos = eos_for(model, data.CASs)
    volumes = [molar_volume(eos, *state) for state in states]
    if data.quantity == "rho":
        return 1.0 / np.array(volumes)
    transport, name = flasher(data.CASs, model).gas.transport, QUANTITIES[data.quantity]
    return np.array([transport.value(name, T, V, zs) for (T, _, zs), V in zip(states, volumes)])


def eos_for(model: ModelChoice, CASs: list[str]) -> Eos:
    return eos_of(flasher(CASs, model)) if model in MULTIFLUIDS else cubic_for(model, CASs)


def cubic_for(model: ModelChoice, CASs: list[str], salinity: float = 0.0) -> Cubic:
    """Without the cost of a whole flasher, as a fit asks at every trial."""
    if model == STOCK:
        return cubic_of(flasher(CASs, model))
    Tcs, Pcs, omegas = zip(*map(_constants, CASs))
    return build_cubic(**inject(load_model(model), CASs, Tcs, Pcs, omegas, stock_kijs(CASs), salinity=salinity).kwargs)


_constants = cache(critical_constants)


def tie_lines(model: ModelChoice, data: BinaryData, search: bool = True) -> tuple[Any, Any]:
    """x and y of one binary at the measured T and P; NaN without a split.

    The feed lies midway between the measured phases. With `search`, others are tried if that one does not split.
    """
    eos, found = eos_for(model, [HYDROGEN, data.other[0]]), np.full((len(data), 2), np.nan)
    xs, ys = vector(2), vector(2)
    for k, (T, P, middle) in enumerate(zip(data.T.tolist(), data.P.tolist(), (0.5 * (data.x + data.y)).tolist())):
        conditions = conditions_at(eos, T, P)
        if not search:  # a fit saves the stability tests by starting from the measured phases
            ln_ks = [log(data.y[k] / data.x[k]), log(max(1.0 - data.y[k], 1e-9) / (1.0 - data.x[k]))]
            if split(conditions, [middle, 1.0 - middle], ln_ks, xs, ys)[0] < inf:
                found[k] = sorted((xs[0], ys[0]))
                continue
        others: Sequence[float] = [*_FEEDS, 0.2 * middle, 0.5 * middle, data.x[k], data.y[k]] if search else []
        for z in (middle, *others):
            outcome = flash_isothermal(eos, conditions, [z, 1.0 - z], xs, ys)[0]
            if outcome == NOT_CONVERGED:
                raise ConvergenceError(f"the phase split at T = {T} K and P = {P} Pa did not converge")
            if outcome != ONE_PHASE:
                found[k] = sorted((xs[0], ys[0]))
                break
    return found[:, 0], found[:, 1]


def midpoint_stiffness(model: ModelChoice, data: BinaryData) -> Any:
    """d ln(f) / d ln(x) of hydrogen midway along each tie line: negative where that feed is sure to split."""
    cubic, jacobian, values = cubic_for(model, [HYDROGEN, data.other[0]]), matrix(2), []
    for T, P, z in zip(data.T.tolist(), data.P.tolist(), (0.5 * (data.x + data.y)).tolist()):
        conditions, zs = conditions_at(cubic, T, P), [z, 1.0 - z]
        fill_ln_phi_jacobian(conditions, zs, conditions.fill_ln_phis(zs, LOWEST_GIBBS, vector(2)), jacobian)
        values.append(1.0 - jacobian[0][1])
    return np.array(values)
