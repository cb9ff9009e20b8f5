"""Whether an array is worth `patches`, and their polynomials."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from numpy.polynomial import chebyshev

from ..compiled.tasks import mode
from ..flash.solver import Solver
from ..limits.rules import Watch
from ..solvers.scalars import FREE_CP, SCALARS
from ..thermo_types import Floats
from . import codes
from .given import AtTemperature
from .one_phase import span
from .patches import FUNCTIONS, NO_PATCHES, NODES, Patches, S
from .runner import Run

T_WIDTH, P_WIDTH = 0.035, 1.7e6  # as a share of the lowest T, and in Pa
LEAST_STATES, STATES_PER_NODE, MOST_PATCHES = 50_000, 4, 2000
TOLERANCE = 2e-10  # of the last terms of a series
FLOORS = np.array([0.0, 1.0, 0.01, 0.0, 0.0, 1e-8, 0.0, 0.0])  # of the functions that pass through zero

_PLACES = -np.cos(np.pi * np.arange(NODES) / (NODES - 1))  # Lobatto's, which include the edges
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_PLACES, NODES - 1))
_TO_POWERS = np.array([np.pad(chebyshev.cheb2poly(np.eye(NODES)[k]), (0, NODES - 1 - k)) for k in range(NODES)]).T[::-1]


def patches_for(run: Run, Ts: Floats, Ps: Floats, names: Sequence[str]) -> Patches:
    """`Ts` and `Ps` are the run's, before they are broadcast. NO_PATCHES unless they would save time."""
    given, solver = run.given, run.solver
    is_simple = run.zs.ndim == 1 and not run.vector_rows and all(SCALARS.index(name) < FREE_CP for name in names)
    if not (isinstance(given, AtTemperature) and is_simple and run.count >= LEAST_STATES and mode() != "never"):
        return NO_PATCHES
    T_low, T_high = span(Ts, max(given.T_from, solver.range.T_min), min(given.T_to, solver.range.T_max))
    P_low, P_high = span(Ps, 1.0, given.P_below)
    if not (T_low < T_high and P_low < P_high) or solver.with_heat().own.lacking:
        return NO_PATCHES
    shape = ceil((T_high / T_low - 1.0) / T_WIDTH), ceil((P_high - P_low) / P_WIDTH)
    if np.prod(shape) > min(MOST_PATCHES, run.count / (STATES_PER_NODE * NODES**2)):
        return NO_PATCHES
    return _fitted(solver, given, run.zs, run.watch, (T_low, P_low), (T_high, P_high), shape, run.count)


def _fitted(
    solver: Solver,
    given: AtTemperature,
    zs: Floats,
    watch: Watch,
    lows: tuple[float, float],
    highs: tuple[float, float],
    shape: tuple[int, int],
    still_to_come: int,
) -> Patches:
    T, P = (
        np.minimum(low + (high - low) / count * (np.arange(count)[:, None] + 0.5 * (1.0 + _PLACES)), high)
        for low, high, count in zip(lows, highs, shape)
    )
    T, P = np.broadcast_arrays(T[:, None, :, None], P[None, :, None, :])
    own_watch = Watch._make((*watch[:-1], np.zeros(len(watch.rows))))  # the nodes are not the user's states
    nodes = Run(solver, given, T, P, zs, FUNCTIONS, watch=own_watch).finish(1, still_to_come)
    rarefied = Run(solver, given, np.full(2, highs[0]), np.exp([-30.0, -40.0]), zs, ["S"]).finish(1).scalars[0]
    gas_constant = float(rarefied[1] - rarefied[0]) / 10.0

    values = nodes.scalars.reshape(len(FUNCTIONS), *T.shape)
    scales = np.abs(values).min(axis=(-2, -1)) + FLOORS[:, None, None]
    values[S] += gas_constant * np.log(P)
    series = _TO_SERIES @ values @ _TO_SERIES.T
    last_terms = np.maximum(np.abs(series[..., -1, :]).max(axis=-1), np.abs(series[..., -1]).max(axis=-1))
    is_plain = (nodes.phases == codes.GAS) & (nodes.statuses == codes.OK) & (nodes.marks == 0)
    serves = (last_terms < TOLERANCE * scales).all(axis=0) & is_plain.reshape(T.shape).all(axis=(-2, -1))
    coefficients = np.moveaxis(_TO_POWERS @ series @ _TO_POWERS.T, 0, -1).reshape(serves.size, -1)
    per_T, per_P = (count / (high - low) for low, high, count in zip(lows, highs, shape))
    MW = float(zs @ solver.system.MWs)
    return Patches._make((lows[0], per_T, lows[1], per_P, MW, gas_constant, serves.astype(float), coefficients))
