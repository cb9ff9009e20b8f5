"""The warnings of a batch: one that sums up its statuses, and the flasher's own for a sample of its states."""

import numpy as np
from numpy.typing import NDArray

from ..errors import OutOfRangeWarning, warn_user
from ..flash.solver import solver_of
from ..limits.cautions import is_watching, warn_cautions
from ..models.caveats import CONDUCTIVITY, HEAT_CAPACITY, STIFFNESS, VISCOSITY
from ..thermo_types import Flasher
from . import codes
from .runner import CHUNK, Array

SPREAD = 6  # states of each kind that are sampled, besides the most extreme
CAVEAT_OF = {"mu": VISCOSITY, "k": CONDUCTIVITY, "speed_of_sound": STIFFNESS, "speed_of_sound_mass": STIFFNESS}
CAVEAT_OF |= dict.fromkeys(("H", "S", "U", "Cp", "Cv", "Joule_Thomson"), HEAT_CAPACITY)


def tally(values: NDArray[np.int8], usual: int, size: int) -> NDArray[np.int_]:
    """How often each code occurs, without a copy of them all."""
    counts = np.zeros(size, dtype=int)
    for start in range(0, len(values), 8 * CHUNK):
        if ((chunk := values[start : start + 8 * CHUNK]) != usual).any():
            counts += np.bincount(chunk, minlength=size)
    counts[usual] += len(values) - counts.sum()
    return counts


def warn_of_statuses(statuses: NDArray[np.int8], texts: list[str]) -> None:
    counts = tally(statuses, codes.OK, len(texts))
    if parts := [f"{count:,} with the status {texts[code]!r}" for code, count in enumerate(counts) if code and count]:
        missing = counts[codes.FIRST_WITHOUT_VALUES :].sum()
        lead = f"of {counts.sum():,} states, " + (f"{missing:,} have no values: " if missing else "")
        warn_user(lead + "; ".join(parts), RuntimeWarning if missing else OutOfRangeWarning)


def warn_of_estimates(
    flasher: Flasher, names: list[str], Ts: Array, Ps: Array, zs: Array, phases: NDArray[np.int8]
) -> None:
    """`names` are the properties given or asked for, and the arrays have the shapes of a `Run`'s."""
    solver, largest = solver_of(flasher), largest_fractions(zs)
    caveats, quantities = solver.phase.caveats, {CAVEAT_OF[name] for name in names if name in CAVEAT_OF}
    for code in np.flatnonzero(tally(phases, codes.GAS, len(codes.PHASES))).tolist():
        pending = [caveat for quantity in quantities for caveat in caveats.pending.get(quantity, ())]
        has_caveats = any(largest[each.component] and not (each.liquids_only and code == codes.GAS) for each in pending)
        if code == codes.NO_PHASE or not (has_caveats or is_watching(flasher, largest, code == codes.GAS)):
            continue
        for at in _sample(np.flatnonzero(phases == code), Ts, Ps, zs):
            index = np.unravel_index(at, Ts.shape)
            feed = np.maximum(zs if zs.ndim == 1 else zs[index], 0.0)
            state = solver.flash(float(Ts[index]), float(Ps[index]), (feed / feed.sum()).tolist())
            warn_cautions(flasher, state.T, state.P, state.parts, state.has_gas)
            for k, part in enumerate(state.parts):
                for quantity in quantities:
                    caveats.warn(quantity, part.zs, k > 0 or not state.has_gas)


def largest_fractions(zs: Array) -> list[float]:
    return np.fmax.reduce(zs, axis=tuple(range(zs.ndim - 1)), initial=0.0).tolist()


def _sample(places: NDArray[np.intp], Ts: Array, Ps: Array, zs: Array) -> list[int]:
    """The coldest, the most compressed, the nearest to both, the richest in each component, and a few spread evenly."""
    places = places[:: 1 + len(places) // (8 * CHUNK)]
    index = np.unravel_index(places, Ts.shape) if Ts.ndim else ()
    T, P = np.atleast_1d(Ts[index]), np.atleast_1d(Ps[index])
    chosen = {T.argmin(), P.argmax(), (8.0 * np.log(P) - T).argmax(), *np.linspace(0, len(T) - 1, SPREAD).astype(int)}
    if zs.ndim > 1:
        chosen.update(zs[index].argmax(axis=0))
    return sorted(places[list(chosen)].tolist())
