"""What H2PR and H2PRMIX share: the roots, their labels, and their derivatives by T, P and V.

thermo's formulas hold for a constant translation c. With c(T), G gains -P (c(T) - c), and the rest follows from that.
"""

from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple

import numpy as np
from fluids.numerics import brenth
from thermo.eos import GCEOS, main_derivatives_and_departures

from ...correlations.constants import R
from ...correlations.cubic.attraction import Cubic
from ...correlations.cubic.peng_robinson import attraction_integral, packing_roots
from ...solvers.labels import is_liquid

_STORED = "V Z PIP dP_dT dP_dV dV_dT dV_dP dT_dV dT_dP d2P_dT2 d2P_dV2 d2P_dTdV H_dep S_dep G_dep Cp_dep Cv_dep"
_STORED_AS = {label: [f"{name}_{label}" for name in _STORED.split()] for label in "lg"}
THERMOS_LIQUID_PIP = 1.00000000000001


class Terms(NamedTuple):
    """The attraction and the translation of one composition at one temperature, with their T derivatives."""

    a: float
    da: float
    d2a: float
    c: float
    dc: float
    d2c: float


class Roots(GCEOS):
    """A subclass gives `cubic`, `fractions` and `terms_at`, and calls `translate` once its own T is known."""

    cubic: Cubic
    dc_dT = d2c_dT2 = 0.0

    @property
    def fractions(self) -> list[float]:
        raise NotImplementedError

    def terms_at(self, T: float) -> Terms:
        raise NotImplementedError

    @property
    def covolume(self) -> float:
        """b before the translation."""
        return 0.5 * (0.5 * self.delta + self.b)

    def translate(self, terms: Terms) -> None:
        covolume, c = self.covolume, terms.c
        self.c, self.dc_dT, self.d2c_dT2 = c, terms.dc, terms.d2c
        self.b, self.delta, self.epsilon = covolume - c, 2.0 * (covolume + c), c * (c + 2.0 * covolume) - covolume**2

    def solve(self, pure_a_alphas: bool = True, only_l: bool = False, only_g: bool = False, **unused: bool) -> None:
        super().solve(pure_a_alphas, only_l, only_g)  # without full_alphas, thermo makes up the T derivatives

    @staticmethod
    def volume_solutions(T: float, P: float, b: float, delta: float, epsilon: float, a: float) -> tuple[float, ...]:
        """The solvers' roots: the vapour's, the liquid's and the unstable one; or the only one, three times."""
        covolume = 0.5 * (0.5 * delta + b)
        alpha, B, c = a / (covolume * R * T), covolume * P / (R * T), covolume - b
        vapour, liquid = packing_roots(alpha, B)
        middle = vapour if vapour == liquid else B / ((alpha - 1.0 - B) * vapour * liquid)
        return covolume / vapour - c, covolume / liquid - c, covolume / middle - c

    @property
    def sorted_volumes(self) -> tuple[complex, ...]:
        """All three roots at this T and P, with those that are complex or below the covolume."""
        T, P, b, delta, epsilon, a = self.T, self.P, self.b, self.delta, self.epsilon, self.a_alpha
        roots: Any = self.volume_solutions(T, P, b, delta, epsilon, a)
        if roots[0] == roots[1]:
            product = (epsilon * (b + R * T / P) + a * b / P) / roots[0]
            total = (epsilon - delta * (b + R * T / P) + a / P - product) / roots[0]
            roots = [roots[0], *np.roots([1.0, -total, product]).tolist()]
        return tuple(sorted(roots, key=lambda V: (V.real, V.imag)))

    def set_properties_from_solution(
        self, T: float, P: float, V: float, *numbers: float, force_l: bool = False, force_g: bool = False
    ) -> str:
        """A lone root gets a flash's label, and also answers to the suffix that thermo would give it."""
        dP_dT, dP_dV, d2P_dT2, d2P_dV2, d2P_dTdV, H, S, Cv = main_derivatives_and_departures(T, P, V, *numbers)
        dV_dP = 1.0 / dP_dV if dP_dV else -inf
        Cp = Cv - R - T * dP_dT * dP_dT * dV_dP
        if dc := self.dc_dT:
            d2P_dT2 += dc * (2.0 * d2P_dTdV + dc * d2P_dV2) + self.d2c_dT2 * dP_dV
            Cv += T * (P * self.d2c_dT2 + dc * (2.0 * dP_dT + dc * dP_dV))
            dP_dT, d2P_dTdV = dP_dT + dc * dP_dV, d2P_dTdV + dc * d2P_dV2
            H, S, Cp = H + T * P * dc, S + P * dc, Cp + T * P * self.d2c_dT2
        dV_dT, dT_dP = -dP_dT * dV_dP, 1.0 / dP_dT
        PIP = V * (d2P_dTdV * dT_dP - d2P_dV2 * dV_dP)
        values = (V, P * V / (R * T), PIP, dP_dT, dP_dV, dV_dT, dV_dP, 1.0 / dV_dT, dT_dP, d2P_dT2, d2P_dV2, d2P_dTdV,
                  H, S, H - T * S, Cp, Cv)  # fmt: skip
        if force_l or force_g:
            label = alias = "l" if force_l else "g"
        else:
            label = "l" if is_liquid(self.cubic, self.fractions, T, self.covolume / (V + self.c)) else "g"
            alias = "l" if PIP > THERMOS_LIQUID_PIP else "g"
        for suffix in {label, alias}:
            for name, value in zip(_STORED_AS[suffix], values):
                setattr(self, name, value)
        return label

    @property
    def more_stable_phase(self) -> str:
        return super().more_stable_phase if self.phase == "l/g" else self.phase

    def volume_error(self) -> float:
        """The largest relative error of the roots, against mpmath's."""
        found = [getattr(self, name) for name in ("V_l", "V_g") if hasattr(self, name)]
        exact = [V for V in self.Vs_mpmath() if self.b < V]
        if len(exact) > 1 and len(set(found)) < 2:
            return 1.0
        return float(max(abs(V / root - 1.0) for V, root in ((min(found), exact[0]), (max(found), exact[-1]))))

    def solve_T(self, P: float, V: float, solution: str | None = None) -> float:
        covolume = self.covolume

        def excess_pressure(T: float) -> float:
            terms = self.terms_at(T)
            v = V + terms.c
            if v <= covolume:
                raise ValueError(f"V is {V} m3/mol; it must exceed the covolume, {covolume - terms.c:.6g} m3/mol")
            return R * T / (v - covolume) - terms.a / (v * (v + 2.0 * covolume) - covolume**2) - P

        # Far below its freezing point, a liquid whose c follows T expands on cooling: come from above, in short steps.
        start, ratio = (700.0, 1.05) if self.cubic.c_slope else (100.0, 1.5)
        T = max(P * (V - self.b) / R, start)
        too_hot = excess_pressure(T) > 0.0
        for _ in range(100):
            T, previous = T / ratio if too_hot else T * ratio, T
            if (excess_pressure(T) > 0.0) != too_hot:
                if self.T is None:
                    self.no_T_spec = True
                return float(brenth(excess_pressure, T, previous, xtol=1e-13))
        raise ValueError(f"no temperature gives P = {P} Pa at V = {V} m3/mol")

    def a_alpha_for_V(self, T: float, P: float, V: float) -> float:
        return super().a_alpha_for_V(T, P, V + self.terms_at(T).c - self.c)

    def discriminant(self, T: float | None = None, P: float | None = None) -> float:
        """Positive where the cubic has three real roots. thermo's mixes the T asked for with its own."""
        other = self if T is None else self.to(T=T, P=self.P)
        return GCEOS.discriminant(other, P=P)

    @staticmethod
    def P_discriminant_zeros_analytical(
        T: float, b: float, delta: float, epsilon: float, a_alpha: float, valid: bool = False
    ) -> list[Any]:
        """thermo's would count the real parts of complex pressures as valid."""
        roots = GCEOS.P_discriminant_zeros_analytical(T, b, delta, epsilon, a_alpha)
        return sorted(P.real for P in roots if abs(P.imag) <= 1e-7 * P.real) if valid else roots

    def P_discriminant_zeros(self) -> list[float]:
        return self.P_discriminant_zeros_analytical(self.T, self.b, self.delta, self.epsilon, self.a_alpha, valid=True)

    def third_derivatives(self, T: float) -> tuple[float, float]:
        """Of a and c by T: five-point differences of the exact second derivatives, good to about 1e-11."""
        step, weights = 2e-4 * T, {-2: 1.0, -1: -8.0, 1: 8.0, 2: -1.0}
        around = [(weight / (12.0 * step), self.terms_at(T + k * step)) for k, weight in weights.items()]
        return sum(weight * terms.d2a for weight, terms in around), sum(weight * terms.d2c for weight, terms in around)

    def d3a_alpha_dT3_pure(self, T: float) -> float:
        return self.third_derivatives(T)[0]

    @property
    def d3a_alpha_dT3(self) -> float:
        return self.third_derivatives(self.T)[0]


class _Root:
    """The attributes of one root without their suffix. A root that does not exist raises AttributeError."""

    def __init__(self, eos: Roots, label: str) -> None:
        self.eos, self.label, self.T, self.P = eos, label, eos.T, eos.P

    def __getattr__(self, name: str) -> float:
        return getattr(self.eos, f"{name}_{self.label}")


def _d2H_dep_dT2(r: _Root) -> float:
    """Of H_dep = P v - R T + (T da/dT - a) I(v) + P (T dc/dT - c), where v = V + c, at constant P."""
    eos, T, b = r.eos, r.T, r.eos.covolume
    v, dv, d2v = r.V + eos.c, r.dV_dT + eos.dc_dT, r.d2V_dT2 + eos.d2c_dT2
    d3a, d3c = eos.third_derivatives(T)
    reach = 1.0 / (v * (v + 2.0 * b) - b * b)  # -dI/dv
    return (
        r.P * (d2v + eos.d2c_dT2 + T * d3c)
        + (eos.d2a_alpha_dT2 + T * d3a) * attraction_integral(b / v) / b
        - 2.0 * T * eos.d2a_alpha_dT2 * reach * dv
        + (T * eos.da_alpha_dT - eos.a_alpha) * reach * (2.0 * (v + b) * reach * dv * dv - d2v)
    )


def _d2H_dep_dT2_V(r: _Root) -> float:
    d2H_dP2 = r.dV_dP - r.T * r.d2V_dPdT
    return r.d2H_dep_dT2 + r.dP_dT * (2.0 * r.d2H_dep_dTdP + r.dP_dT * d2H_dP2) + r.dH_dep_dP * r.d2P_dT2


def _d2S_dep_dT2_V(r: _Root) -> float:
    d2S_dP2 = -r.d2V_dPdT - R / r.P**2
    return r.d2S_dep_dT2 + r.dP_dT * (2.0 * r.d2S_dep_dTdP + r.dP_dT * d2S_dP2) + r.dS_dep_dP * r.d2P_dT2


def _d2S_dep_dT2(r: _Root) -> float:
    return (r.d2H_dep_dT2 - r.Cp_dep / r.T) / r.T


# In place of thermo's formulas for a constant c: identities, which hold for any equation. {} is the root's suffix.
_DERIVED: dict[str, Callable[[_Root], float]] = {
    "dH_dep_dT_{}": lambda r: r.Cp_dep,
    "dS_dep_dT_{}": lambda r: r.Cp_dep / r.T,
    "dH_dep_dP_{}": lambda r: r.V - r.T * r.dV_dT,
    "dS_dep_dP_{}": lambda r: R / r.P - r.dV_dT,
    "dH_dep_dT_{}_V": lambda r: r.Cp_dep + r.dH_dep_dP * r.dP_dT,
    "dS_dep_dT_{}_V": lambda r: r.dS_dep_dT + r.dS_dep_dP * r.dP_dT,
    "dH_dep_dP_{}_V": lambda r: r.dH_dep_dP + r.Cp_dep * r.dT_dP,
    "dS_dep_dP_{}_V": lambda r: r.dS_dep_dP + r.dS_dep_dT * r.dT_dP,
    "d2H_dep_dTdP_{}": lambda r: -r.T * r.d2V_dT2,
    "d2S_dep_dTdP_{}": lambda r: -r.d2V_dT2,
    "d2H_dep_dT2_{}": _d2H_dep_dT2,
    "d2H_dep_dT2_{}_P": _d2H_dep_dT2,
    "d2H_dep_dT2_{}_V": _d2H_dep_dT2_V,
    "d2S_dep_dT2_{}": _d2S_dep_dT2,
    "d2S_dep_dT2_{}_V": _d2S_dep_dT2_V,
    "d2P_dVdT_TP_{}": lambda r: r.d2P_dTdV + r.d2P_dV2 * r.dV_dT,
    "d2P_dT2_PV_{}": lambda r: r.d2P_dT2 + r.d2P_dTdV * r.dV_dT,
    "d2P_dTdP_{}": lambda r: r.d2P_dTdV * r.dV_dP,
}


def _on_root(formula: Callable[[_Root], float], name: str, label: str) -> property:
    return property(lambda eos: formula(_Root(eos, label)), doc=getattr(GCEOS, name).__doc__)


for _pattern, _formula in _DERIVED.items():
    for _label in "lg":
        setattr(Roots, _pattern.format(_label), _on_root(_formula, _pattern.format(_label), _label))
