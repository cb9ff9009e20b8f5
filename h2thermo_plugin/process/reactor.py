"""h2.react: chemical equilibrium, at a temperature or without heat."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import exp, log
from numbers import Integral

import numpy as np
from scipy.optimize import brentq

from ..checks import positive
from ..errors import NoSolutionError
from ..limits.ledger import ledger_of, withheld
from ..limits.records import RANGE, Limit
from ..parameters.components import cas_number, names_of
from ..thermo_types import Constants, Floats, State
from .formation import P0, formation_of, graphite_potential
from .gibbs import NEGLIGIBLE, equilibrium, first_amounts, ideal_equilibrium, reactions_of
from .paths import flasher_of

LEAST_FLASHED = 1e-40  # a smaller mole fraction has the fugacity coefficient of this one
COLDEST, HOTTEST, STRIDE = 50.0, 5000.0, 1.25  # K, K, and the ratio by which an adiabatic search moves
CARBON = -1  # as a component
SOOT = (
    "carbon could deposit: the activity of graphite is {:.3g} at {:.6g} K, and the result leaves it out; whether it "
    "does depends on the catalyst and the walls, and more steam lowers it"
)


@dataclass(frozen=True)
class Reaction:
    outlet: State
    moles: float  # of the outlet, for each mole of feed
    duty: float  # J per mole of feed, put in
    carbon_activity: float  # that of graphite, which can deposit from 1 up


def react(feed: State, T: float | None = None, P: float | None = None, inert: Iterable[str | int] = ()) -> Reaction:
    """Bring `feed` to chemical equilibrium at `T` in K, or without it adiabatically; and at `P` in Pa, or its own.

    The outlet has the least Gibbs energy that the flasher's components can have with the feed's atoms, in as many
    phases as form. So list every product when you build the flasher, with no share of the feed. Components that are
    named in `inert` take no part.

    The result has the `outlet` state, and for each mole of feed its `moles` and the `duty` in J, which is positive if
    heat is put in. Where the `carbon_activity` is above 1 there is an OutOfRangeWarning. A component that takes part
    and has no data of formation is a ValueError.

    >>> import h2thermo_plugin as h2
    >>> feed = h2.flasher(["H2", "N2", "NH3"]).flash(T=723.0, P=100 * 101325.0, zs=[0.75, 0.25, 0.0])
    >>> round(h2.react(feed, T=723.0).outlet.zs[2], 2)
    0.16
    """
    flasher = flasher_of(feed)
    T, P = T if T is None else positive("T", T), feed.P if P is None else positive("P", P)
    names = [inert] if isinstance(inert, str) or not isinstance(inert, Iterable) else inert
    reactor = _Reactor(feed, P, {_index_of(name, flasher.constants) for name in names})
    with withheld():  # only the outlet is the user's concern
        ns = reactor.amounts_at(at := T or reactor.adiabatic_T())
        activity, outlet = reactor.carbon_activity(ns, at), reactor.flashed(ns, at)
        is_boiling = T is None and abs(reactor.duty(ns, outlet)) > 1e-3
    zs, moles = (ns / ns.sum()).tolist(), float(ns.sum())
    # While a pure product boils, T alone does not say how much of it has.
    given = {"H": outlet.H() - reactor.duty(ns, outlet) / moles} if is_boiling else {"T": at}
    outlet = flasher.flash(P=P, zs=zs, **given)
    if activity > 1.0:
        ledger_of(flasher).give([Limit(SOOT.format(activity, at), category=RANGE, cause="carbon")])
    duty = reactor.duty(ns, outlet)
    return Reaction(outlet, moles, 0.0 if T is None else duty, activity)


def _index_of(inert: object, constants: Constants) -> int:
    names, name = names_of(constants), getattr(inert, "name", inert)  # a lump is known by its name
    if isinstance(name, Integral) and 0 <= int(name) < len(names):
        return int(name)
    if name in names:
        return names.index(name)
    if isinstance(name, str) and (cas := cas_number(name)) in constants.CASs:
        return constants.CASs.index(cas)
    raise ValueError(f"inert names {name!r}, which is not one of the components: {', '.join(names)}")


class _Reactor:
    """Amounts are for one mole of feed."""

    def __init__(self, feed: State, P: float, inert: set[int]) -> None:
        self.feed, self.P, self.formation = feed, P, formation_of(feed.flasher, inert)
        self.amounts = first_amounts(self.formation.atoms, feed.zs)

    def flashed(self, ns: Floats, T: float) -> State:
        zs = np.where(ns > 0.0, np.maximum(ns / ns.sum(), LEAST_FLASHED), 0.0)
        return self.feed.flasher.flash(T=T, P=self.P, zs=zs.tolist())

    def _pure(self, T: float) -> Floats:
        return self.formation.potentials(T) + log(self.P / P0)

    def _mixing(self, ns: Floats, T: float) -> Floats:
        """ln(f / P) of each component, from the fluid that is richest in it; 0 for one that is absent."""
        state, found = self.flashed(ns, T), np.zeros(len(ns))
        fluids = state.phases[: state.phase_count - state.solid_count]
        if not fluids:
            raise NoSolutionError(f"all is solid at T = {T:.6g} K and P = {self.P:.6g} Pa, so nothing can react")
        ln_phis = [phase.lnphis() for phase in fluids]
        for i in np.flatnonzero(ns).tolist():
            x, ln_phi = max((phase.zs[i], each[i]) for phase, each in zip(fluids, ln_phis))
            found[i] = log(x / state.zs[i] * ns[i] / ns.sum()) + ln_phi
        return found

    def amounts_at(self, T: float) -> Floats:
        pure, atoms = self._pure(T), self.formation.atoms
        start = ideal_equilibrium(atoms, self.amounts, pure)
        self.amounts = equilibrium(atoms, start, lambda ns: pure + self._mixing(ns, T))
        return np.array(self.amounts, dtype=float)

    def duty(self, ns: Floats, outlet: State) -> float:
        return float(ns.sum() * outlet.H() - self.feed.H() + (ns - self.feed.zs) @ self.formation.H)

    def adiabatic_T(self) -> float:
        def duty_at(T: float) -> float:
            return self.duty(ns := self.amounts_at(T), self.flashed(ns, T))

        T, is_too_hot = self.feed.T, duty_at(self.feed.T) > 0.0
        while COLDEST < T < HOTTEST or T == self.feed.T:
            T, before = T / STRIDE if is_too_hot else T * STRIDE, T
            if (duty_at(T) > 0.0) != is_too_hot:
                return float(brentq(duty_at, before, T, xtol=1e-9))
        raise NoSolutionError(f"no temperature from {COLDEST:g} to {HOTTEST:g} K balances the heat of reaction; give T")

    def carbon_activity(self, ns: Floats, T: float) -> float:
        """By a reaction that makes graphite of those that take part, the most abundant first; 0 if there is none."""
        elements, atoms = self.formation.elements, self.formation.atoms
        fed = [any(ns[i] and atoms[i][k] for i in atoms) for k in range(len(elements))]
        order = sorted((i for i in atoms if all(has or not n for has, n in zip(fed, atoms[i]))), key=lambda i: -ns[i])
        carbon = [Fraction(element == "C") for element in elements]
        reaction = reactions_of(atoms | {CARBON: carbon}, [*order, CARBON]).get(CARBON, {}) if any(carbon) else {}
        mus = self._pure(T) + np.where(ns > 0.0, self._mixing(ns, T), log(NEGLIGIBLE))
        given_off = -sum(float(count) * mus[i] for i, count in reaction.items() if i != CARBON)
        return exp(min(given_off - graphite_potential(T), 700.0)) if reaction else 0.0
