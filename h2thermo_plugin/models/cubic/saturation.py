"""Saturation on H2PR and H2PRMIX, from the flash's own equation rather than thermo's fits to it."""

from math import exp, log
from typing import Any, NamedTuple

from fluids.numerics import brenth

from ...checks import positive
from ...correlations.constants import CRITICAL_PACKING, R
from ...correlations.cubic.peng_robinson import (
    CRITICAL_ALPHA,
    OMEGA_B,
    attraction_integral,
    packing_roots,
    reduced_gibbs,
)
from ...errors import NoSolutionError
from ...solvers.interface import conditions_at
from ...solvers.pure import saturation_at
from .roots import Roots

_ROUNDING = 1e-9  # by which T or P may pass the critical point


class _Saturated(NamedTuple):
    P: float
    dP_dT: float
    V_l: float
    V_g: float
    phi: float


class Saturation(Roots):
    """A mixture counts as one fluid of fixed composition, as in thermo: its bubble and dew points need a flash.

    `polish` and `guess` are taken and not needed. Beyond the critical point, each method raises NoSolutionError.
    """

    def _saturated(self, T: float) -> _Saturated:
        terms, b = self.terms_at(positive("T", T)), self.covolume
        alpha = terms.a / (b * R * T)
        if alpha < CRITICAL_ALPHA * (1.0 - _ROUNDING):
            critical = self.mechanical_critical_point()[0]
            raise NoSolutionError(f"T is {T} K, above the critical {critical:.6g} K; there is no saturation there")
        P, vapour, liquid = saturation_at(conditions_at(self.cubic, T, 0.0), self.fractions)
        B = b * P / (R * T)
        if liquid - vapour > 1e-5:  # Clapeyron's equation
            entropy = R * log((1.0 / vapour - 1.0) / (1.0 / liquid - 1.0))
            entropy += terms.da * (attraction_integral(vapour) - attraction_integral(liquid)) / b
            slope = entropy / (b / vapour - b / liquid)
        else:
            eta = 0.5 * (vapour + liquid)
            slope = eta / b * (R / (1.0 - eta) - terms.da * eta / (b * (1.0 + eta * (2.0 - eta))))
        phi = exp(reduced_gibbs(alpha, B, vapour) - B * terms.c / b)
        return _Saturated(P, slope, b / liquid - terms.c, b / vapour - terms.c, phi)

    def Psat(self, T: float, polish: bool = False, guess: float | None = None) -> float:
        """Vapour pressure, Pa."""
        return self._saturated(T).P

    def dPsat_dT(self, T: float, polish: bool = False, also_Psat: bool = False) -> Any:
        found = self._saturated(T)
        return (found.dP_dT, found.P) if also_Psat else found.dP_dT

    def Tsat(self, P: float, polish: bool = False) -> float:
        """Boiling point, K."""
        T, critical = self.mechanical_critical_point()
        if positive("P", P) > critical * (1.0 + _ROUNDING):
            raise NoSolutionError(f"P is {P} Pa, above the critical {critical:.6g} Pa; there is no saturation there")
        if self.Psat(T) <= P:
            return T
        for _ in range(20):
            T, above = 0.8 * T, T
            if self.Psat(T) < P:
                return float(brenth(lambda T: log(self.Psat(T) / P), T, above, xtol=1e-13))
        raise NoSolutionError(f"P is {P} Pa, below the vapour pressure at {T:.3g} K")

    def V_l_sat(self, T: float) -> float:
        return self._saturated(T).V_l

    def V_g_sat(self, T: float) -> float:
        return self._saturated(T).V_g

    def phi_sat(self, T: float, polish: bool = True) -> float:
        return self._saturated(T).phi

    def dphi_sat_dT(self, T: float, polish: bool = True) -> float:
        found = self._saturated(T)
        state = self.to(T=T, P=found.P)
        label = "l" if state.phase == "l" else "g"
        return getattr(state, f"dphi_dT_{label}") + getattr(state, f"dphi_dP_{label}") * found.dP_dT

    def Hvap(self, T: float) -> float:
        """Heat of vaporisation, J/mol."""
        found = self._saturated(T)
        return T * found.dP_dT * (found.V_g - found.V_l)

    def a_alpha_for_Psat(self, T: float, Psat: float, a_alpha_guess: float | None = None) -> float:
        b = self.covolume
        B = b * positive("Psat", Psat) / (R * positive("T", T))
        if B >= OMEGA_B:
            raise NoSolutionError(f"no attraction gives a vapour pressure as high as {Psat} Pa at {T} K")

        def gain_on_boiling(alpha: float) -> float:
            vapour, liquid = packing_roots(alpha, B)
            if vapour == liquid:  # only the sign is known
                return 1.0 if liquid > CRITICAL_PACKING else -1.0
            return reduced_gibbs(alpha, B, vapour) - reduced_gibbs(alpha, B, liquid)

        return float(brenth(gain_on_boiling, CRITICAL_ALPHA, 20.0 - 2.0 * log(B), xtol=1e-13)) * b * R * T

    def mechanical_critical_point(self) -> tuple[float, float]:
        """T and P at which the isotherm of this composition loses its loop: a pure fluid's critical point."""
        b = self.covolume

        def excess(T: float) -> float:
            return self.terms_at(T).a / (b * R * T) - CRITICAL_ALPHA

        T = 0.5 * min(self.cubic.Tc)
        while excess(1.2 * T) > 0.0 and T < 1e5:
            T *= 1.2
        T = float(brenth(excess, T, 1.2 * T, xtol=1e-13))
        return T, OMEGA_B * R * T / b

    @property
    def Vc(self) -> float:
        return self.V_l_sat(self.mechanical_critical_point()[0])
