"""The temperatures at which a batch can do without stability tests: those above its cricondentherm.

A survey of true flashes finds the hottest split. It spans every pressure from 0.1 bar to beyond the batch's highest,
as an envelope may be narrow at one pressure but is wide just under its cricondentherm. The exception, a nearly pure
fluid's sliver, ends near the temperature at which the feed's isotherm loses its loop, so that is kept clear of too.
"""

from math import ceil, inf, log

import numpy as np

from ..flash.solver import Solver
from ..solvers.interface import conditions_at
from ..thermo_types import Floats
from . import codes
from .given import AtTemperature
from .runner import Run

NOWHERE = AtTemperature(inf, 0.0, 0.0)
T_RATIO, P_RATIO, LOWEST_PRESSURE = 1.02, 1.3, 1e4
MARGIN_ROWS = 2  # all-stable isotherms below the first that is trusted
LOOP_CLEARANCE = 1.15


def one_phase_region(solver: Solver, Ts: Floats, Ps: Floats, zs: Floats, count: int) -> AtTemperature:
    """NOWHERE if a survey would cost more than it saves."""
    eos = solver.system.eos
    if len(eos.b) == 1:
        return AtTemperature(1.05 * eos.Tc[0], inf, solver.range.P_max)
    if count < 2000 or (zs.ndim > 1 and len(eos.b) > 2):
        return NOWHERE
    T_low, T_high = span(Ts, solver.range.T_min, solver.range.T_max)
    P_high = span(Ps, LOWEST_PRESSURE, 1e8)[1]
    if zs.ndim > 1:
        first = np.linspace(*span(zs[..., 0], 0.0, 1.0), 11)
        zs = np.stack([first, 1.0 - first], axis=-1)
    feeds = zs.reshape(-1, len(eos.b))
    last_feeds, last_T_low, region = solver.last_survey or (feeds, inf, NOWHERE)
    if last_T_low <= T_low and T_high <= region.T_to and P_high <= region.P_below and np.array_equal(feeds, last_feeds):
        return region
    grid_T = T_low * T_RATIO ** np.arange(-MARGIN_ROWS, ceil(log(T_high / T_low, T_RATIO)) + 2)
    grid_P = P_high * P_RATIO ** -np.arange(-1.0, ceil(log(P_high / LOWEST_PRESSURE, P_RATIO)) + 1)
    shape = (len(grid_T), len(feeds), len(grid_P))
    if 2 * np.prod(shape) > count:
        return NOWHERE

    states = np.broadcast_to(grid_T[:, None, None], shape), np.broadcast_to(grid_P, shape)
    every_feed = np.broadcast_to(feeds[:, None], (*shape, len(eos.b)))
    phases = Run(solver, NOWHERE, *states, every_feed).finish(1, count).phases.reshape(shape)
    unsafe = np.array([not np.isin(row, (codes.GAS, codes.LIQUID)).all() for row in phases])
    for k, T in enumerate(grid_T.tolist()):
        unsafe[k] |= max(map(conditions_at(eos, T, 0.0).loop_ratio, feeds.tolist())) * LOOP_CLEARANCE > 1.0
    first_trusted = np.max(np.flatnonzero(unsafe), initial=-1) + 1 + MARGIN_ROWS
    if first_trusted >= len(grid_T):
        return NOWHERE
    region = AtTemperature(float(grid_T[first_trusted]), T_high, P_high)
    solver.last_survey = feeds.copy(), T_low, region
    return region


def span(values: Floats, floor: float, ceiling: float) -> tuple[float, float]:
    """The least and the greatest value, without NaN, and held within the limits."""
    ends = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    low, high = np.clip(np.nan_to_num(np.array(ends, dtype=float), nan=floor), floor, ceiling).tolist()
    return low, high
