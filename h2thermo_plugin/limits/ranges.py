"""The T, P and density that a model holds for, and the phases that a flasher has room for."""

from collections.abc import Sequence
from typing import NamedTuple

from ..correlations.arrays import dot
from ..correlations.transport.anchored import LBC, Transport
from ..correlations.transport.lbc import MAX_REDUCED_DENSITY, VC
from ..solvers.equilibrium import Equilibrium
from ..thermo_types import Phase, PropertyObject
from .records import RANGE, VISCOSITY, Limit

T_MIN, T_MAX, P_MAX = 90.0, 1000.0, 100e6
COLDEST_GAS = 10.0  # K
# Beyond T_MAX, a gas up to this T and P is near enough to ideal, if it is that much hotter than any component's Tc.
HOTTEST_GAS, HOT_GAS_P, OVER_TC = 1500.0, 10e6, 1.3
HOT_TRANSPORT = (
    "the {} of a gas above 1000 K is extrapolated: by 1500 K, a viscosity can be 10 % off and a conductivity 30 %"
)
TOO_DENSE, LIQUID_MISSING = "too dense for LBC", "a liquid is missing"  # causes


class Range(NamedTuple):
    """A model's range, in K and Pa; by default that of the cubics."""

    T_min: float = T_MIN
    T_max: float = T_MAX
    P_max: float = P_MAX
    T_gas: float = 0.0  # the hottest gas up to HOT_GAS_P, where that is above T_max

    def holds(self, T: float, P: float) -> bool:
        """The margins let a solved T or P sit on an end."""
        T_most = max(self.T_max, self.T_gas) if P <= HOT_GAS_P * (1.0 + 1e-8) else self.T_max
        return self.T_min * (1.0 - 1e-8) <= T <= T_most * (1.0 + 1e-8) and self.P_max * (1.0 + 1e-8) >= P

    def is_hot(self, T: float) -> bool:
        """Then a state may be in range, but its transport is not."""
        return self.T_max * (1.0 + 1e-8) < T

    def with_hot_gas(self, Tcs: Sequence[float], heat_capacities: Sequence[PropertyObject]) -> "Range":
        ends = [Cp.T_limits.get(Cp.method, (0.0, 0.0))[1] for Cp in heat_capacities]
        return self._replace(T_gas=min(HOTTEST_GAS, *ends)) if OVER_TC * max(Tcs) < self.T_max else self

    def hot_transport(self, T: float, P: float, *quantities: str) -> list[Limit]:
        applies = self.is_hot(T) and self.holds(T, P)
        return [Limit(HOT_TRANSPORT.format(each), quantity=each) for each in quantities if applies]

    def with_solids(self) -> "Range":
        """A reference equation's ends at a triple point for want of the solid alone: its gas holds further down."""
        return self if self.T_min == T_MIN else self._replace(T_min=min(self.T_min, COLDEST_GAS))

    def exceeded(self, T: float, P: float) -> list[Limit]:
        found = {}
        if not self.holds(T, min(P, self.P_max)):
            remedy = ' (model="multifluid" has liquid hydrogen)' if self.T_min == T_MIN and T < T_MIN else ""
            if self.T_max < min(T, self.T_gas):
                remedy = f" (or {self.T_gas:g} K, up to {HOT_GAS_P / 1e6:g} MPa)"
            message = f"T = {T:.6g} K is outside the models' range of {self.T_min:g}-{self.T_max:g} K{remedy}"
            found["too cold" if self.T_min > T else "too hot"] = message
        if not self.holds(self.T_min, P):
            found["too high a pressure"] = (
                f"P = {P / 1e6:.6g} MPa is above the models' limit of {self.P_max / 1e6:g} MPa"
            )
        return [Limit(message, category=RANGE, cause=cause) for cause, message in found.items()]


CUBIC_RANGE = Range()


def range_of(phase: Phase) -> Range:
    """Stock thermo is held to the cubics' range."""
    return phase.ledger.range if hasattr(phase, "ledger") else CUBIC_RANGE


def missing_liquid(state: Equilibrium) -> list[Limit]:
    if state.stable:
        return []
    message = (
        "one more liquid phase would form than this flasher holds; "
        f"h2.flasher(..., liquids={len(state.parts)}) or more allows it"
    )
    return [Limit(message, category=RANGE, cause=LIQUID_MISSING)]


def too_dense(form: object, V: float, zs: Sequence[float]) -> list[Limit]:
    """For a phase, and the form of one of its transport properties."""
    if not (isinstance(form, Transport) and form.form == LBC):
        return []
    if (reduced := dot([row[VC] for row in form.pure], list(zs)) / V) <= MAX_REDUCED_DENSITY:
        return []
    message = f"rho/rho_c = {reduced:.3g} is above the LBC viscosity's limit of {MAX_REDUCED_DENSITY:g}"
    return [Limit(message, category=RANGE, quantity=VISCOSITY, cause=TOO_DENSE)]
