"""The water that a gas can hold, and the temperature at which it drops out, as dew or as frost."""

from math import nan
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..checks import mole_fractions, number_array, positive, rows_of_fractions
from ..compiled.tasks import Task
from ..correlations.constants import LIQUID, VAPOUR
from ..errors import NoSolutionError
from ..flash.solver import solver_of
from ..limits import hydrates
from ..limits.ledger import ledger_of
from ..limits.records import ESTIMATE, RANGE, STATE, Limit
from ..limits.rules import DISSOLVED, NAMES
from ..parameters.schema import WATER
from ..parameters.solids import ice_row
from ..solvers.equilibrium import Equilibrium, Part
from ..solvers.flashes.wet_gas import (
    DROP,
    FOUND_T,
    FOUND_WATER,
    HAS_HYDRATE,
    IS_ICE,
    WOULD_SPLIT,
    numbers_before_states,
    saturate_system,
)
from ..thermo_types import Flasher, Floats

SATURATION = Task(saturate_system, "water contents and dew points")
SPLIT_MESSAGE = "the gas is below its own dew point here, and is taken as one phase all the same"
CHUNK = 500  # states; between chunks, a long job can change to compiled code


class WaterDewPoint(NamedTuple):
    """Arrays where the arguments were."""

    T: Any  # K
    kind: Any  # "dew" or "frost"


def water_content(flasher: Flasher, T: ArrayLike, P: ArrayLike, zs: ArrayLike) -> Any:
    """The mole fraction of water in a gas that is saturated at T in K and P in Pa absolute.

    The gas is saturated over liquid water, or over the flasher's brine, or over ice where that is the stable one.
    The flasher's components include water. `zs` has a mole fraction for each; any water in it is ignored, and may be
    left out, as the others keep their ratios. The fluid may also be dense or liquid, such as CO2 in a pipeline.

    Where water boils there is no saturation, which is a NoSolutionError. An OutOfRangeWarning says where hydrates
    could form first, or the gas itself would condense. Arrays of T, P or zs (a row for each state) give an array,
    with NaN where a row holds NaN or has no solution.

    >>> import h2thermo_plugin as h2
    >>> wet = h2.flasher(["H2", "H2O"])
    >>> round(1e6 * h2.water_content(wet, 298.15, 3e6, [1.0, 0.0]), -1)  # ppm
    1110.0
    """
    water = _water_index(flasher)
    Ts, Ps, rows, shape = _states(T, P, _with_water(zs, flasher.constants.N, water), flasher.constants.N)
    if (rows[:, water] == 1.0).any():
        raise ValueError("zs is pure water; give the composition of the gas that is to be saturated")
    found = _saturated(flasher, water, Ts, Ps, rows, np.isfinite(Ts))[:, FOUND_WATER]
    if shape:
        return found.reshape(shape)
    if np.isnan(found[0]):
        raise NoSolutionError(
            f"no amount of water saturates this gas at T = {Ts[0]:.6g} K and P = {Ps[0]:.6g} Pa, as water boils there "
            "or mixes with it fully; lower T or raise P"
        )
    return float(found[0])


def water_dew_point(flasher: Flasher, P: ArrayLike, zs: ArrayLike) -> WaterDewPoint:
    """Where a wet gas first drops water when it is cooled at P, in Pa absolute: `.T` in K, and `.kind`.

    The kind is "frost" where ice forms first, and otherwise "dew". `zs` has a mole fraction for each component of
    the flasher, water included. It is the highest T at which `water_content` is that much, so with a salinity
    the gas is then saturated over that brine; dew on a clean wall is fresh, and needs a flasher without salt.

    A gas without water is a NoSolutionError. An OutOfRangeWarning says where hydrates could form first, or the gas
    itself would condense. Arrays of P or zs (a row for each state) give arrays, with NaN and "" where a row holds
    NaN or has no solution.

    >>> import h2thermo_plugin as h2
    >>> point = h2.water_dew_point(h2.flasher(["H2", "H2O"]), 10e6, [1.0 - 5e-6, 5e-6])
    >>> round(point.T), point.kind
    (243, 'frost')
    """
    water = _water_index(flasher)
    _, Ps, rows, shape = _states(1.0, P, zs, flasher.constants.N)
    found = _saturated(flasher, water, np.full(len(Ps), nan), Ps, rows, rows[:, water] > 0.0)
    Ts = found[:, FOUND_T]
    kinds = np.where(np.isnan(Ts), "", np.where(found[:, IS_ICE] > 0.0, "frost", "dew"))
    if shape:
        return WaterDewPoint(Ts.reshape(shape), kinds.reshape(shape))
    if rows[0, water] == 0.0:
        raise NoSolutionError("zs holds no water, so it has no water dew point; give its mole fraction (5 ppm is 5e-6)")
    if np.isnan(Ts[0]):
        raise NoSolutionError(
            f"at P = {Ps[0]:.6g} Pa, a gas with {rows[0, water]:.6g} of water has no water dew point from 90 to 647 K"
        )
    return WaterDewPoint(float(Ts[0]), str(kinds[0]))


def _water_index(flasher: Flasher) -> int:
    if not hasattr(flasher, "constants"):
        raise ValueError(f"flasher is {flasher!r}; give one such as h2.flasher(['H2', 'H2O'])")
    if WATER not in flasher.constants.CASs:
        raise ValueError('the flasher has no water; add "H2O" to its components')
    if not hasattr(flasher, "sources"):
        raise ValueError('this flasher\'s model is not fitted to water with gases; use the model "refined" or "paper"')
    return int(flasher.constants.CASs.index(WATER))


def _with_water(zs: Any, count: int, water: int) -> Any:
    """A dry composition gets its zero."""
    try:
        values = np.asarray(zs, dtype=float)
    except (TypeError, ValueError):  # _states says what is wrong
        return zs
    return np.insert(values, water, 0.0, axis=-1) if values.ndim and values.shape[-1] == count - 1 else zs


def _states(T: Any, P: Any, zs: Any, count: int) -> tuple[Floats, Floats, Floats, tuple[int, ...]]:
    """Checked, with one entry or row for each state; and the shape of the result."""
    is_table = hasattr(zs, "__len__") and len(np.shape(np.asarray(zs, dtype=object))) > 1
    rows = rows_of_fractions(zs, count) if is_table else np.array(mole_fractions(zs, count))
    Ts, Ps = _positive("T", T), _positive("P", P)
    try:
        shape = np.broadcast_shapes(Ts.shape, Ps.shape, rows.shape[:-1])
    except ValueError:
        shapes = f"{Ts.shape}, {Ps.shape} and {rows.shape}"
        raise ValueError(f"T, P and zs have the shapes {shapes}; give one value, or one for each state") from None
    Ts, Ps = (np.broadcast_to(values, shape).ravel() for values in (Ts, Ps))
    return Ts, Ps, np.broadcast_to(rows, (*shape, count)).reshape(-1, count), shape


def _positive(name: str, values: Any) -> Floats:
    if not np.ndim(np.asarray(values, dtype=object)):
        return np.array(positive(name, values))
    numbers = np.asarray(number_array(name, values), dtype=float)
    for bad in numbers[(numbers <= 0.0) | np.isinf(numbers)]:
        positive(name, bad)
    return numbers


def _saturated(flasher: Flasher, water: int, Ts: Floats, Ps: Floats, rows: Floats, wanted: NDArray[np.bool_]) -> Floats:
    """The solver's row for each state, and the warnings that any of them deserves."""
    wanted = wanted & np.isfinite(Ps + rows.sum(axis=1))
    found = np.full((len(Ps), DROP + rows.shape[1]), nan)
    model, states, indices = solver_of(flasher).model, np.column_stack([Ts, Ps, rows]), np.flatnonzero(wanted)
    head = numbers_before_states(water, ice_row(), hydrates.hydrates_among(ledger_of(flasher).limits))
    for start in range(0, len(indices), CHUNK):
        chunk = indices[start : start + CHUNK]
        numbers = [*head, *states[chunk].ravel().tolist()]
        found[chunk] = SATURATION.large(model, numbers, len(chunk), found.shape[1])[1]
    solved = np.isfinite(found[:, FOUND_T])
    if solved.any():
        _warn(flasher, water, Ps[solved], rows[solved], found[solved])
    return found


def _warn(flasher: Flasher, water: int, Ps: Floats, rows: Floats, found: Floats) -> None:
    Ts, w = found[:, FOUND_T], found[:, FOUND_WATER]
    gases = rows * ((1.0 - w) / np.maximum(1.0 - rows[:, water], 1e-300))[:, None]
    gases[:, water] = w
    ledger, CASs = ledger_of(flasher), flasher.constants.CASs
    beyond = [limit for T in (Ts.min(), Ts.max()) for limit in ledger.range.exceeded(T, Ps.max())]
    causes = ((WOULD_SPLIT, SPLIT_MESSAGE), (HAS_HYDRATE, hydrates.MESSAGE))
    ledger.give(beyond + [Limit(message, category=RANGE) for column, message in causes if found[:, column].any()])
    estimates = [limit for limit in ledger.limits if (limit.category, limit.quantity) == (ESTIMATE, STATE)]
    estimates = [limit for limit in estimates if limit.rule != NAMES[DISSOLVED]]  # the drop is no part of the result
    drop = Part(0.0, np.eye(len(CASs))[water].tolist(), 0.0, nan, LIQUID)
    for k in set(gases.argmax(axis=0).tolist()) if estimates else ():  # the state richest in each component
        state = Equilibrium(Ts[k], Ps[k], [Part(1.0, gases[k].tolist(), 0.0, nan, VAPOUR), drop], True, True)
        for limit in ledger.applying(state, estimates):
            ledger.give([limit])
