"""The phases of a Peng-Robinson flasher with water: the equation's, and what `correlations.cubic.water` adds."""

from collections.abc import Callable
from typing import Any, Self, cast

from fluids.numerics import SamePointError, UnconvergedError, secant
from thermo.phases.phase import Phase

from ...checks import positive
from ...correlations.arrays import Matrix, Vector, dot
from ...correlations.constants import LIQUID, R
from ...correlations.cubic.attraction import Cubic
from ...correlations.cubic.water import (
    FRESH,
    INDEX,
    NO_SALT,
    POLYNOMIAL,
    ROWS,
    SALT,
    SALT_MASS,
    Gibbs,
    added_gibbs,
    pressure_factor,
    reduced_T,
    salted_water,
)
from ...errors import NoSolutionError
from ...lazy import cached_property
from ...solvers.interface import Eos, conditions_at, molar_volume, pressure
from ...stored import register
from ..identities import Identities
from .phases import H2Gas, H2Liquid, H2Phase

DENSE = 0.7  # covolume over volume
_STEP = 1e-5  # relative, for third derivatives


def _zero(error: Callable[[float], float], start: float) -> float:
    return float(secant(error, start, x1=start * (1.0 - 1e-6), ytol=1e-14, xtol=None, maxiter=50))


def _own_volume_at_T(eos: Eos, zs: Vector, T: float, V: float) -> float:
    """The equation's, where the whole is V. A liquid's pressure may be negative on the way."""
    at_T, b = conditions_at(eos, positive("T", T), 0.0), dot(zs, eos.b)

    def excess(own: float) -> float:
        eta = b / (own + at_T.shift(zs))
        added = added_gibbs(water, T, pressure(at_T, zs, eta), zs[int(water[0][INDEX])], salted_water(water, zs, eta))
        return (own + added.by_P) / V - 1.0

    water = cast(Cubic, eos).water
    return _zero(excess, V if b < DENSE * V else molar_volume(eos, T, 5e7, zs, LIQUID))


class WetPhase(Identities, H2Phase):
    """A mole is one of the components. In a brine it carries their salt too, which MW() and each value per kg count.

    The flows `m` and `ms`, `ws` and `beta_mass` are those of the components, which a flash conserves.
    """

    non_json_attributes = [*H2Phase.non_json_attributes, "_added", "_salted", "_whole_V"]

    @property
    def _water(self) -> Matrix:
        return self.transport.eos.water  # type: ignore[attr-defined]

    @property
    def _index(self) -> int:
        return int(self._water[0][INDEX])

    @cached_property
    def _salted(self) -> float:
        may_hold = len(water := self._water) > SALT_MASS and self.zs[self._index] > NO_SALT
        return salted_water(water, self.zs, self._packing) if may_hold else 0.0

    @cached_property
    def _added(self) -> Gibbs:
        return self._added_at(self.T, self.P)

    def _added_at(self, T: float, P: float) -> Gibbs:
        return added_gibbs(self._water, T, P, self.zs[self._index], self._salted)

    def to(self, zs: Any, T: float | None = None, P: float | None = None, V: float | None = None) -> Self:
        if V is None or (T is None) == (P is None):
            return super().to(zs, T, P, V)
        zs, V = [float(z) for z in zs], positive("V", V)
        try:
            own = _own_volume_at_T(self.eos, zs, T, V) if T is not None else self._own_volume_at_P(zs, P, V)
        except (UnconvergedError, SamePointError, ArithmeticError) as error:
            raise NoSolutionError(f"this phase has no state with V = {V:.6g} m3/mol at that T or P") from error
        return super().to(zs, T, P, own)

    def _own_volume_at_P(self, zs: Vector, P: Any, V: float) -> float:
        """The equation's, where the whole is V. A liquid's may be beyond the equation's reach, so that goes by T."""
        plain = super().to
        if dot(zs, self.eos.b) < DENSE * V:
            return _zero(lambda own: plain(zs, None, P, own).unchecked_V() / V - 1.0, V)

        def excess(T: float) -> float:
            at_T = conditions_at(self.eos, positive("T", T), P)
            return at_T.departures(zs, at_T.packing(zs, LIQUID)).V / V - 1.0

        return molar_volume(self.eos, _zero(excess, 450.0), P, zs, LIQUID)

    # Mass

    def salt_MW(self) -> float:
        """The NaCl that goes with a mole of this phase, in g."""
        return self._salted and self._salted * self._water[SALT_MASS][POLYNOMIAL]

    def MW(self) -> float:
        """In g/mol, with the salt."""
        return super().MW() + self.salt_MW()

    # Volume

    def unchecked_V(self) -> float:
        return self._whole_V

    @cached_property
    def _whole_V(self) -> float:
        """Every state asks for it, so this takes a fifth of the time of `_added`."""
        water, t, V = self._water, reduced_T(self.T)[0], self.equation_V()
        for start, moles in ((FRESH, self.zs[self._index]), (SALT, self._salted)):
            for k in range(1, ROWS) if moles else ():
                c = 0.0
                for coefficient in water[start + k][POLYNOMIAL:]:
                    c = c * t + coefficient
                V += moles * c * pressure_factor(k, self.P)[1]
        return V

    def dP_dV(self) -> float:
        own = super().dP_dV()
        return own / (1.0 + own * self._added.by_PP)

    def dP_dT(self) -> float:
        own = super().dP_dV()
        return (super().dP_dT() - own * self._added.by_TP) / (1.0 + own * self._added.by_PP)

    def _volume_bends(self) -> tuple[float, float, float]:
        """The second derivatives of V: by T, by both, and by P."""
        P_V, P_TT, P_TV, P_VV = super().dP_dV(), super().d2P_dT2(), super().d2P_dTdV(), super().d2P_dV2()
        V_T, dT, dP = -super().dP_dT() / P_V, _STEP * self.T, _STEP * (self.P + 1e7)
        hot, cold = self._added_at(self.T + dT, self.P), self._added_at(self.T - dT, self.P)
        high, low = self._added_at(self.T, self.P + dP), self._added_at(self.T, self.P - dP)
        return (
            (hot.by_TP - cold.by_TP) / (2.0 * dT) - (P_TT + V_T * (2.0 * P_TV + V_T * P_VV)) / P_V,
            (high.by_TP - low.by_TP) / (2.0 * dP) - (P_TV + V_T * P_VV) / P_V**2,
            (high.by_PP - low.by_PP) / (2.0 * dP) - P_VV / P_V**3,
        )

    def d2P_dV2(self) -> float:
        return -self._volume_bends()[2] * self.dP_dV() ** 3

    def d2P_dTdV(self) -> float:
        _, V_TP, V_PP = self._volume_bends()
        return -(V_TP + V_PP * self.dP_dT()) * self.dP_dV() ** 2

    def d2P_dT2(self) -> float:
        (V_TT, V_TP, V_PP), slope = self._volume_bends(), self.dP_dT()
        return -(V_TT + slope * (2.0 * V_TP + slope * V_PP)) * self.dP_dV()

    dP_dT_V, dP_dV_T, d2P_dT2_V, d2P_dV2_T = dP_dT, dP_dV, d2P_dT2, d2P_dV2
    PIP = Phase.PIP
    d2T_dV2 = d2T_dV2_P = Phase.d2T_dV2
    d2V_dT2 = d2V_dT2_P = Phase.d2V_dT2

    # Energy

    def G_dep(self) -> float:
        return super().G_dep() + self._added.G

    def H_dep(self) -> float:
        return super().H_dep() + self._added.G - self.T * self._added.by_T

    def S_dep(self) -> float:
        return super().S_dep() - self._added.by_T

    def Cp_dep(self) -> float:
        return super().Cp_dep() - self.T * self._added.by_TT

    def d2H_dep_dT2(self) -> float:
        hot, cold = (T * self._added_at(T, self.P).by_TT for T in (self.T * (1.0 + _STEP), self.T * (1.0 - _STEP)))
        return super().d2H_dep_dT2() - (hot - cold) / (2.0 * _STEP * self.T)

    def d2H_dep_dT2_V(self) -> float:
        (V_TT, V_TP, _), slope = self._volume_bends(), self.dP_dT()
        by_P = slope * (slope * (self.dV_dP() - self.T * V_TP) - 2.0 * self.T * V_TT)
        return self.d2H_dep_dT2() + by_P + self.dH_dep_dP_T() * self.d2P_dT2()

    # Composition

    def _of_water(self, values: Vector, change: float) -> Vector:
        return [value + change if i == self._index else value for i, value in enumerate(values)]

    def _fresh(self) -> Gibbs:
        """Of a mole of water without salt, which is all that a fugacity knows of."""
        return added_gibbs(self._water, self.T, self.P, 1.0, 0.0)

    def _by_water(self) -> Gibbs:
        """How what is added changes with the mole fraction of water."""
        more, less = (salted_water(self._water, self._of_water(self.zs, step), self._packing) for step in (1e-6, -1e-6))
        return added_gibbs(self._water, self.T, self.P, 1.0, (more - less) / 2e-6)

    def _shifted(self, lnphis: Vector) -> Vector:
        return self._of_water(lnphis, self._fresh().G / (R * self.T))

    def lnphis(self) -> Vector:
        return self._shifted(super().lnphis())

    def lnphis_lowest_Gibbs(self) -> Vector:
        return self._shifted(super().lnphis_lowest_Gibbs())

    def lnphis_G_min(self) -> Vector:
        return self._shifted(super().lnphis_G_min())

    def phi_pures(self) -> Vector:
        alone = [float(i == self._index) for i in range(self.N)]
        water = self.to(alone, self.T, self.P).phis()[self._index]
        return [water if is_water else phi for is_water, phi in zip(alone, super().phi_pures())]

    def dlnphis_dT(self) -> Vector:
        fresh = self._fresh()
        return self._of_water(super().dlnphis_dT(), (fresh.by_T - fresh.G / self.T) / (R * self.T))

    def dlnphis_dP(self) -> Vector:
        return self._of_water(super().dlnphis_dP(), self._fresh().by_P / (R * self.T))

    def dV_dzs(self) -> Vector:
        return self._of_water(super().dV_dzs(), self._by_water().by_P)

    def dV_dns(self) -> Vector:
        slope = self._by_water().by_P
        return self._of_water([each - slope * self.zs[self._index] for each in super().dV_dns()], slope)

    def dnV_dns(self) -> Vector:
        return [each + self.unchecked_V() for each in self.dV_dns()]

    def dH_dep_dzs(self) -> Vector:
        added = self._by_water()
        return self._of_water(super().dH_dep_dzs(), added.G - self.T * added.by_T)

    def dS_dep_dzs(self) -> Vector:
        return self._of_water(super().dS_dep_dzs(), -self._by_water().by_T)


class WetGas(WetPhase, H2Gas):
    """The phase on the largest volume root."""


class WetLiquid(WetPhase, H2Liquid):
    """The phase on the smallest volume root."""


register(WetGas, WetLiquid)
