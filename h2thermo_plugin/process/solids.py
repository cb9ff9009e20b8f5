"""h2.freezing_point and h2.hydrate_point."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..checks import finite, mole_fractions, positive
from ..correlations.brine import SALT_KG_PER_MOL
from ..correlations.hydrates import ln_inhibited_activity
from ..errors import NoSolutionError
from ..flash.onsets import COLDEST_HYDRATE, MOST_P, first_solid, hydrate_of, solids_of
from ..flash.solver import solver_of
from ..limits.ledger import ledger_of
from ..limits.ranges import P_MAX
from ..limits.records import RANGE, Limit
from ..limits.solids import solid_doubts
from ..models.data import default_MW
from ..parameters.components import cas_number, names_of
from ..parameters.hydrates import COLDEST_FITTED, guest_of, hydrate_row, hydrate_tables
from ..parameters.names import HELIUM, HYDROGENS
from ..parameters.schema import WATER
from ..solvers.equilibrium import SolidPart
from ..solvers.flashes.state_functions import T_LOWEST
from ..thermo_types import Flasher

MOST_INHIBITOR = 0.65  # by mass
MUCH_UNFITTED = 0.1  # of the gas


class FreezingPoint(NamedTuple):
    T: float  # K
    component: int  # its index in the flasher


class HydratePoint(NamedTuple):
    T: float  # K
    P: float  # Pa
    structure: str  # "I" or "II"


def freezing_point(flasher: Flasher, P: float, zs: ArrayLike | None = None) -> FreezingPoint:
    """The highest temperature at which a pure solid forms from this feed at P, in Pa absolute: `.T` and `.component`.

    The feed may be a gas, a liquid or both, and the flasher need not have solids=True. A liquid that is colder can be
    free of solids again, as LNG is, whose vapour would frost. An EstimateWarning says where the solid is estimated, or
    comes out of a liquid mixture. Raises NoSolutionError if nothing freezes. Hydrates have `hydrate_point`.

    >>> import h2thermo_plugin as h2
    >>> point = h2.freezing_point(h2.flasher(["H2", "CO2"]), 1e6, [0.99, 0.01])
    >>> round(point.T), point.component
    (170, 1)
    """
    solver, solids, ledger = solver_of(flasher), solids_of(flasher), ledger_of(flasher)
    P, zs, constants = positive("P", P), mole_fractions(zs, flasher.N), flasher.constants
    unknown = [
        name for i, name in enumerate(names_of(constants)) if zs[i] and i not in solids and constants.CASs[i] != HELIUM
    ]
    if (found := first_solid(solver, solids, P, zs, T_LOWEST)) is None:
        cause = f"; the melting point of {unknown[0]} is not known" if unknown else ""
        raise NoSolutionError(f"no solid forms from this feed at P = {P:.6g} Pa, down to {T_LOWEST:g} K{cause}")
    component, state, near_misses = found
    for i, T in near_misses.items():
        message = (
            f"{names_of(constants)[i]} all but frosts at {T:.0f} K, before a liquid condenses and dissolves it; that "
            "is within the model's error, so it may freeze there"
        )
        ledger.give([Limit(message, cause=f"near miss of {i}")])
    ledger.give(ledger.range.with_solids().exceeded(state.T, P))
    ledger.check(state)
    for limit in solid_doubts(constants, solids, state._replace(solids=[SolidPart(0.0, component, state.T)])):
        ledger.give([limit])
    ledger.give(
        Limit(f"{name} has no melting point here, so its solid, such as a wax, is left out") for name in unknown
    )
    return FreezingPoint(state.T, component)


def hydrate_point(
    flasher: Flasher,
    zs: ArrayLike | None = None,
    P: float | None = None,
    T: float | None = None,
    inhibitor: Mapping[str, float] | None = None,
) -> HydratePoint:
    """Where a gas beside free water or ice forms a hydrate: the highest T in K at P, or the lowest P in Pa at T.

    `zs` is the dry gas, which may be dense or liquid; any water in it is ignored, and may be left out. The water has
    the flasher's salinity, and the `inhibitor`, such as {"methanol": 0.3}: mass fractions of the aqueous liquid, of
    methanol or ethylene glycol. The result has `.T`, `.P` and `.structure`, "I" or "II".

    An EstimateWarning says what has no measurement behind it. Raises NoSolutionError if no hydrate forms.

    >>> import h2thermo_plugin as h2
    >>> point = h2.hydrate_point(h2.flasher(["CH4"]), P=1e7)
    >>> round(point.T), point.structure
    (286, 'I')
    """
    if (T is None) == (P is None):
        raise ValueError("give one of P and T, as in hydrate_point(flasher, zs, P=1e7)")
    solver_of(flasher)
    feed, masses = _fractions(zs, flasher.constants.CASs), _inhibitors(inhibitor)
    if (hydrate := hydrate_of(flasher, feed, _ln_activity(masses, getattr(flasher, "salinity", 0.0)))) is None:
        raise NoSolutionError("no component of this gas forms a hydrate of structure I or II")
    if T is None:
        P = positive("P", P)
        T, where = hydrate.temperature(P), f"at P = {P:.6g} Pa, down to {COLDEST_HYDRATE:g} K"
    else:
        T = positive("T", T)
        P, where = hydrate.pressure(T), f"at T = {T:.6g} K, up to {MOST_P / 1e6:g} MPa"
    if T is None or P is None:
        has_hydrogen = any(z and cas in HYDROGENS for z, cas in zip(feed, flasher.constants.CASs))
        but = "; hydrogen's own, which is left out, needs about 100 MPa near the ice point" * has_hydrogen
        raise NoSolutionError(f"this gas forms no hydrate {where}{but}")
    for limit in _doubts(flasher.constants.CASs, hydrate.zs, masses, T, P):
        ledger_of(flasher).give([limit])
    return HydratePoint(T, P, hydrate.drive(T, P)[1])


def _fractions(zs: Any, CASs: list[str | None]) -> list[float]:
    if WATER not in CASs:
        return mole_fractions(zs, len(CASs))
    water, given = CASs.index(WATER), [1.0] if zs is None and len(CASs) == 2 else zs
    if np.ndim(given) == 1 and len(given) == len(CASs) - 1:
        given = [*given[:water], 0.0, *given[water:]]
    return mole_fractions(given, len(CASs))


def _inhibitors(given: Mapping[str, float] | None) -> dict[str, float]:
    """Their mass fractions, by CAS number."""
    if not isinstance(given, Mapping | None):
        raise ValueError(f'inhibitor is {given!r}; give mass fractions of the liquid, such as {{"methanol": 0.3}}')
    known, masses = hydrate_tables()["inhibitors"], dict[str, float]()
    for name, share in (given or {}).items():
        if (cas := cas_number(name)) not in known:
            names = " and ".join(each["name"] for each in known.values())
            raise ValueError(f"there is no model of {name!r} as an inhibitor, only of {names}; NaCl is salinity=")
        masses[cas] = masses.get(cas, 0.0) + finite(f"the share of {name}", share)
    if masses and not (min(masses.values()) >= 0.0 and sum(masses.values()) < 1.0):
        raise ValueError(f"inhibitor is {dict(given or {})}; give mass fractions from 0 to below 1 (30 % is 0.3)")
    return {cas: share for cas, share in masses.items() if share}


def _ln_activity(masses: dict[str, float], salinity: float) -> float:
    water = (1.0 - sum(masses.values())) / (1.0 + SALT_KG_PER_MOL * salinity)
    moles = {cas: mass / default_MW(cas) for cas, mass in ({WATER: water} | masses).items()}
    xs = [amount / sum(moles.values()) for amount in moles.values()]
    return ln_inhibited_activity(hydrate_row(list(moles), [0.0] * len(xs)), 0, xs, 0)


def _doubts(CASs: list[str | None], zs: list[float], masses: dict[str, float], T: float, P: float) -> list[Limit]:
    limits = []
    if T < COLDEST_FITTED or P > P_MAX * (1.0 + 1e-8):
        message = (
            f"hydrates are fitted from {COLDEST_FITTED:g} K and up to {P_MAX / 1e6:g} MPa, and this one lies beyond"
        )
        limits.append(Limit(message, category=RANGE))
    if sum(masses.values()) > MOST_INHIBITOR:
        limits.append(Limit(f"the rule for inhibitors holds up to {100 * MOST_INHIBITOR:g} % by mass", category=RANGE))
    if masses:
        limits.append(
            Limit("the inhibitor follows Hu, Lee and Sum's rule, which we have checked against no measurement")
        )
    for cas, z in zip(CASs, zs):
        if z >= MUCH_UNFITTED and (guest := guest_of(cas)) and not guest.get("fitted"):
            limits.append(Limit(f"no measured hydrate with {guest['name']} stands behind this result"))
    return limits
