"""The warnings of a batch: one that sums up its statuses, and the flasher's own."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..checks import SUM_TOLERANCE
from ..errors import warn_user
from ..limits.ledger import Ledger
from ..limits.ranges import LIQUID_MISSING, TOO_DENSE, Range
from ..limits.records import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, PROPERTIES, RANGE, STATE, STIFFNESS, VISCOSITY, Limit
from ..limits.regions import NO_REGIONS
from ..limits.rules import NAMES, NEED_A_LIQUID, REGION, Watch
from ..thermo_types import Floats
from . import codes
from .runner import CHUNK

_NAMES_OF = {
    DENSITY: ("Z", "rho", "rho_mass", "V", "V_mass", "rho_g", "rho_mass_g", "rho_l", "rho_mass_l"),
    HEAT_CAPACITY: ("H", "S", "U", "Cp", "Cv", "Joule_Thomson", "equilibrium_Cp", "equilibrium_Joule_Thomson"),
    STIFFNESS: ("speed_of_sound", "speed_of_sound_mass", "equilibrium_speed_of_sound_mass"),
    VISCOSITY: ("mu",),
    CONDUCTIVITY: ("k",),
}
QUANTITY_OF = {name: quantity for quantity, names in _NAMES_OF.items() for name in names}
QUANTITY_OF |= {f"{name}_mass": HEAT_CAPACITY for name in ("H", "S", "U", "Cp", "Cv")}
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


def hot_transport(range: Range, names: Sequence[str], Ts: Floats, marks: NDArray[np.uint8]) -> list[Limit]:
    asked = [QUANTITY_OF[name] for name in ("mu", "k") if name in names]
    hot = np.ravel(Ts)[marks > 0] if asked and marks.any() else np.empty(0)
    return range.hot_transport(float(hot[hot <= range.T_gas].max(initial=0.0)), 0.0, *asked)


def watched(ledger: Ledger, names: Sequence[str], zs: Floats, T_least: float) -> tuple[list[Limit], Watch]:
    """The limits that these properties, given or asked for, could meet in these feeds from T_least up."""
    quantities, largest = {STATE, *map(QUANTITY_OF.get, names)}, largest_fractions(zs)

    def rank(limit: Limit) -> int:
        is_reached = largest[limit.component] >= limit.least * (1.0 - SUM_TOLERANCE)
        return 0 if limit.rule == NAMES[REGION] else 1 if is_reached and limit.rule not in NEED_A_LIQUID else 2

    limits = [each for each in ledger.limits if each.quantity in quantities and each.T_high > T_least]
    limits = sorted((each for each in limits if largest[each.component] > 0.0 or not each.least), key=rank)
    ranks, rows = list(map(rank, limits)), [ledger.rows[each] for each in limits]
    asked = sum({1 << PROPERTIES.index(each.quantity) for each in limits[: ranks.count(0)]})
    counts, regions = (ranks.count(0), len(ranks) - ranks.count(2)), ledger.regions if asked else NO_REGIONS
    return limits, Watch._make((rows, *counts, asked, regions, np.zeros(len(rows))))


def largest_fractions(zs: Floats) -> list[float]:
    return np.fmax.reduce(zs, axis=tuple(range(zs.ndim - 1)), initial=0.0).tolist()
