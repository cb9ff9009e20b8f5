"""The warnings of a batch: one that sums up its statuses, and the flasher's own for a sample of its states."""

import numpy as np
from numpy.typing import NDArray

from ..errors import warn_user
from ..flash.solver import solver_of
from ..limits.ledger import Ledger
from ..limits.ranges import LIQUID_MISSING, TOO_DENSE
from ..limits.records import CONDUCTIVITY, HEAT_CAPACITY, RANGE, STATE, STIFFNESS, VISCOSITY, Limit
from ..thermo_types import Flasher, Floats
from . import codes
from .runner import CHUNK

SPREAD = 6  # states of each kind that are sampled, besides the most extreme
QUANTITY_OF = {"mu": VISCOSITY, "k": CONDUCTIVITY, "speed_of_sound": STIFFNESS, "speed_of_sound_mass": STIFFNESS}
QUANTITY_OF |= dict.fromkeys(("H", "S", "U", "Cp", "Cv", "Joule_Thomson"), HEAT_CAPACITY)
CAUSE_OF = {codes.TOO_DENSE: TOO_DENSE, codes.LIQUID_MISSING: LIQUID_MISSING}


def tally(values: NDArray[np.int8], usual: int, size: int) -> NDArray[np.int_]:
    """How often each code occurs, without a copy of them all."""
    counts = np.zeros(size, dtype=int)
    for start in range(0, len(values), 8 * CHUNK):
        if ((chunk := values[start : start + 8 * CHUNK]) != usual).any():
            counts += np.bincount(chunk, minlength=size)
    counts[usual] += len(values) - counts.sum()
    return counts


def warn_of_statuses(ledger: Ledger, statuses: NDArray[np.int8], Ts: Floats, Ps: Floats) -> None:
    """States without values are reported at every call; the others' statuses are limits, and said once."""
    texts = codes.statuses(ledger.range)
    counts = tally(statuses, codes.OK, len(texts))
    parts = [f"{count:,} with the status {texts[code]!r}" for code, count in enumerate(counts) if code and count]
    if missing := counts[codes.FIRST_WITHOUT_VALUES :].sum():
        warn_user(f"of {counts.sum():,} states, {missing:,} have no values: {'; '.join(parts)}", RuntimeWarning)
    elif parts:
        causes = [cause for code, cause in CAUSE_OF.items() if counts[code]]
        causes += [limit.cause for T in (Ts.min(), Ts.max()) for limit in ledger.range.exceeded(T, Ps.max())]
        message = f"of {counts.sum():,} states, {'; '.join(parts)}"
        ledger.give(Limit(message, category=RANGE, cause=cause) for cause in causes)


def check_sample(
    flasher: Flasher, names: list[str], Ts: Floats, Ps: Floats, zs: Floats, phases: NDArray[np.int8]
) -> None:
    """`names` are the properties given or asked for, and the arrays have the shapes of a `Run`'s."""
    solver, largest = solver_of(flasher), largest_fractions(zs)
    ledger = solver.phase.ledger
    quantities = dict.fromkeys(QUANTITY_OF.get(name, STATE) for name in ("T", *names))
    for code in np.flatnonzero(tally(phases, codes.GAS, len(codes.PHASES))).tolist():
        if code == codes.NO_PHASE or not any(
            ledger.is_watching(largest, each, code == codes.GAS) for each in quantities
        ):
            continue
        for at in _sample(np.flatnonzero(phases == code), Ts, Ps, zs):
            index = np.unravel_index(at, Ts.shape)
            feed = np.maximum(zs if zs.ndim == 1 else zs[index], 0.0)
            state = solver.flash(float(Ts[index]), float(Ps[index]), (feed / feed.sum()).tolist())
            for quantity in quantities:
                ledger.check(state, quantity)


def largest_fractions(zs: Floats) -> list[float]:
    return np.fmax.reduce(zs, axis=tuple(range(zs.ndim - 1)), initial=0.0).tolist()


def _sample(places: NDArray[np.intp], Ts: Floats, Ps: Floats, zs: Floats) -> list[int]:
    """The coldest, the most compressed, the nearest to both, the richest in each component, and a few spread evenly."""
    places = places[:: 1 + len(places) // (8 * CHUNK)]
    index = np.unravel_index(places, Ts.shape) if Ts.ndim else ()
    T, P = np.atleast_1d(Ts[index]), np.atleast_1d(Ps[index])
    chosen = {T.argmin(), P.argmax(), (8.0 * np.log(P) - T).argmax(), *np.linspace(0, len(T) - 1, SPREAD).astype(int)}
    if zs.ndim > 1:
        chosen.update(zs[index].argmax(axis=0))
    return sorted(places[list(chosen)].tolist())
