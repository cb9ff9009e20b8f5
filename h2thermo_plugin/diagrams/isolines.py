"""The lines of a chart, by flashes."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise
from math import nan, sqrt
from typing import NamedTuple

import numpy as np

from ..errors import ConvergenceError, NoSolutionError, warn_user
from ..limits import solids
from ..limits.ledger import withheld
from ..limits.records import HEAT_CAPACITY
from ..solvers.equilibrium import equilibrium_of
from ..thermo_types import Flasher, Floats, State
from .envelope import phase_envelope

POINTS, REFINEMENTS, STEPS_OF_ENTROPY = 30, 3, 40


class Window(NamedTuple):
    T_min: float
    T_max: float
    P_min: float
    P_max: float

    def holds(self, state: State) -> bool:
        low, high = 1.0 - 1e-9, 1.0 + 1e-9
        return low * self.T_min <= state.T <= high * self.T_max and low * self.P_min <= state.P <= high * self.P_max


class Isoline(NamedTuple):
    """In SI units by mass. A row of NaN is a gap."""

    line: str  # "P", "T", "H_mass", "S_mass" or "VF", which it holds at the `value`; or "boundary"
    value: float
    T: Floats
    P: Floats
    H_mass: Floats
    S_mass: Floats
    VF: Floats


class Tracer:
    """It holds back the warnings of its flashes, so that only those about the points that it keeps are given."""

    def __init__(self, flasher: Flasher, zs: list[float], window: Window) -> None:
        self.flasher, self.zs, self.window, self.ledger = flasher, zs, window, flasher.phases[0].ledger
        self.Tc = flasher.constants.Tcs[zs.index(1.0)] if 1.0 in zs else None  # of a pure fluid
        self._melting = [
            limit for limit in self.ledger.limits if limit.rule == solids.RULE and zs[limit.component] > 0.9
        ]
        self._kept: list[State] = []
        self._coldest: dict[float, State | None] = {}  # by pressure
        self._failures: list[str] = []
        self._edge: list[State | None] = []
        self._highest_dew_P = 0.0

    def boundary(self) -> list[Isoline]:
        if self.Tc:
            Ts = self._boiling_Ts()
            self._edge = [*(self._flash(T=T, VF=0.0) for T in Ts), *(self._flash(T=T, VF=1.0) for T in Ts[::-1])]
            return [self._line("boundary", nan, self._edge)]
        T_min, _, P_min, P_max = self.window
        try:
            with withheld():
                envelope = phase_envelope(self.flasher, self.zs, P_max, T_min, P_min)
        except NoSolutionError:  # it is one phase throughout
            return []
        self._highest_dew_P = float(envelope.P[envelope.kind == "dew"].max())
        points = zip(envelope.T.tolist(), envelope.P.tolist())
        self._edge = [self._flash(T=T, P=P) for T, P in points]
        branches = np.split(np.arange(len(self._edge)), np.flatnonzero(np.diff(envelope.branch)) + 1)
        return [self._line("boundary", nan, [self._edge[k] for k in branch]) for branch in branches]

    def quality(self, VF: float) -> Isoline:
        if self.Tc:
            return self._line("VF", VF, [self._flash(T=T, VF=VF) for T in self._boiling_Ts()])
        top = max((state.P for state in self._edge if state), default=0.0)
        Ps = top - (top - self.window.P_min) * (1.0 - np.linspace(0.0, 1.0, 2 * POINTS) ** 3) ** 2 if top else []
        return self._line("VF", VF, [self._at_pressure(P, "VF", VF) for P in Ps])

    def isobar(self, P: float) -> Isoline:
        return self._line("P", P, self._across("T", self.window.T_min, self.window.T_max, {"P": P}, lambda s: s.S()))

    def isotherm(self, T: float) -> Isoline:
        return self._line("T", T, self._across("P", self.window.P_min, self.window.P_max, {"T": T}, lambda s: s.V()))

    def along_pressure(self, name: str, value: float) -> Isoline:
        Ps = np.geomspace(self.window.P_min, self.window.P_max, 2 * POINTS).tolist()
        return self._line(name, value, [self._at_pressure(P, name, value) for P in Ps])

    def span(self, name: str) -> tuple[float, float]:
        """Of "H_mass" or "S_mass", in the corners and on the lines so far."""
        corners = [self._flash(T=T, P=P) for T in self.window[:2] for P in self.window[2:]]
        with withheld():
            values = [state.value(name) for state in (*self._kept, *corners) if state]
        if not values:
            raise NoSolutionError("the fluid is solid or has no state within these limits; widen them")
        return min(values), max(values)

    def give_warnings(self) -> None:
        for state in self._kept:
            self.ledger.check_flash(found := equilibrium_of(self.ledger.eos, state), frozenset())
            self.ledger.check(found, HEAT_CAPACITY)
        if self._failures:
            warn_user(f"the chart lacks {len(self._failures)} points, as {self._failures[0]}", RuntimeWarning)

    def _boiling_Ts(self) -> list[float]:
        assert self.Tc is not None
        gap = self.Tc - self.window.T_min
        return (self.Tc - gap * np.linspace(1.0, 0.01, 2 * POINTS) ** 2.5).tolist() if gap > 0.0 else []

    def _across(
        self, free: str, low: float, high: float, fixed: dict[str, float], order: Callable[[State], float]
    ) -> list[State]:
        """With the corners at the phase boundaries, and more points wherever the entropy leaps."""
        states = [self._flash(True, **fixed, **{free: value}) for value in np.geomspace(low, high, POINTS).tolist()]
        with withheld():
            for VF in (0.0, 1.0):
                try:
                    states += [each for each in self.flasher.flash_all_VF(VF, self.zs, **fixed) if self._shows(each)]
                except ConvergenceError as error:
                    self._failures.append(str(error))
            found = sorted(filter(None, states), key=order)
            for _ in range(REFINEMENTS if found else 0):
                step = abs(found[-1].S() - found[0].S()) / STEPS_OF_ENTROPY
                wide = [(a.value(free), b.value(free)) for a, b in pairwise(found) if abs(b.S() - a.S()) > step]
                middles = [
                    self._flash(True, **fixed, **{free: sqrt(a * b)}) for a, b in wide if abs(a / b - 1.0) > 1e-6
                ]
                found = sorted([*found, *filter(None, middles)], key=order)
        return found

    def _at_pressure(self, P: float, name: str, value: float) -> State | None:
        """No search goes far below the coldest state that is shown, where a model may have no fluid."""
        if P not in self._coldest:
            self._coldest[P] = self._flash(T=self.window.T_min, P=P, only_shown=False)
        with withheld():
            is_colder = (coldest := self._coldest[P]) is not None and coldest.value(name) > value
        if name == "VF" and self._highest_dew_P < P:  # there it falls as the fluid warms
            is_colder = coldest is None or value > coldest.VF
        return None if is_colder else self._flash(True, P=P, **{name: value})

    def _flash(self, only_shown: bool = True, **specifications: float) -> State | None:
        """None for a state that the chart does not show."""
        try:
            with withheld(), suppress(NoSolutionError):
                state = self.flasher.flash(zs=self.zs, **specifications)
                return state if not only_shown or self._shows(state) else None
        except ConvergenceError as error:
            self._failures.append(str(error))
        return None

    def _shows(self, state: State) -> bool:
        may_freeze = [limit for limit in self._melting if limit.T_high > state.T and not self.flasher.has_solids]
        is_frozen = may_freeze and self.ledger.applying(equilibrium_of(self.ledger.eos, state), may_freeze)
        return self.window.holds(state) and not is_frozen

    def _line(self, name: str, value: float, states: Iterable[State | None]) -> Isoline:
        rows: list[list[float]] = []
        with withheld():
            for state in states:
                if state:
                    self._kept.append(state)
                    rows.append([state.T, state.P, state.H_mass(), state.S_mass(), state.VF])
                elif rows and not np.isnan(rows[-1][0]):
                    rows.append([nan] * 5)
        if rows and np.isnan(rows[-1][0]):
            rows.pop()
        return Isoline(name, value, *np.reshape(rows, (-1, 5)).T)
