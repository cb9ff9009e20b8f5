"""One transport property of a mixture: the choice of form, and the anchoring of components that it does not fit."""

from math import exp, log
from typing import NamedTuple

from ..arrays import Matrix, Vector
from ..curves import LN_T_HIGH, held_polynomial, smooth_step
from .chung import chung_conductivity, chung_mix
from .dilute_residual import dilute_residual_mix, dilute_residual_value
from .lbc import MAX_REDUCED_DENSITY, lbc_mix, lbc_viscosity

LBC, CHUNG, DILUTE_RESIDUAL = 0, 1, 2
# `mixed` has room for any form, and each keeps the mixture's critical volume in its first entry.
MIXED_SIZE, CRITICAL_VOLUME = 80, 0
# An anchor's row: the component's index, then ln(reference / form) as a `held_polynomial`.
COMPONENT, CURVE = range(2)
# A liquid's anchor comes in between these reduced densities, and fades over this much of ln T above its range.
GAS_LIKE, LIQUID_LIKE, FADE = 0.7, 1.3, 0.15


class Transport(NamedTuple):
    """The numbers of one property. Each form's module gives the meaning of the rows in `pure` and `pairs`."""

    form: int
    pure: Matrix
    pairs: list[Matrix]
    gas_anchors: Matrix
    liquid_anchors: Matrix  # these apply on top of the gas's
    anchored_below: float = 0.0  # K; above it no anchor acts

    def mix(self, zs: Vector, mixed: Vector, weights: Vector) -> None:
        """Do the work that depends on composition alone."""
        if self.form == LBC:
            lbc_mix(self.pure, self.pairs, zs, mixed, weights)
        elif self.form == CHUNG:
            chung_mix(self.pairs, zs, mixed)
        else:
            dilute_residual_mix(self.pure, self.pairs, zs, mixed, weights)

    def value(self, mixed: Vector, weights: Vector, zs: Vector, T: float, V: float, Cp_in_psi: float) -> float:
        """The property in SI units at T (K) and V (m3/mol), after `mix`. Only Chung's form reads the heat capacity."""
        if self.form == LBC:
            value = lbc_viscosity(self.pure, mixed, weights, T, V)
        elif self.form == CHUNG:
            value = chung_conductivity(mixed, T, V, Cp_in_psi)
        else:
            value = dilute_residual_value(self.pure, mixed, weights, T, V)
        if self.anchored_below < T:
            return value
        return value * anchor_factor(self.gas_anchors, self.liquid_anchors, zs, T, mixed[CRITICAL_VOLUME] / V)

    def is_too_dense(self, mixed: Vector, V: float) -> bool:
        return self.form == LBC and mixed[CRITICAL_VOLUME] > MAX_REDUCED_DENSITY * V

    def needs_viscosity(self) -> bool:
        """Whether there is a `critical_part` anywhere."""
        return False

    def is_near_critical(self, mixed: Vector, T: float) -> bool:
        """Whether there can be one at this temperature."""
        return False

    def critical_part(self, mixed: Vector, T: float, V: float, Cp: float, Cv: float, dP_dV: float, mu: float) -> float:
        """None here: a cubic's heat capacity and compressibility are too rough near the critical point."""
        return 0.0


def anchor_factor(gas: Matrix, liquid: Matrix, zs: Vector, T: float, reduced_density: float) -> float:
    dense = smooth_step((reduced_density - GAS_LIKE) / (LIQUID_LIKE - GAS_LIKE))
    if dense == 0.0 and len(gas) == 0:
        return 1.0
    ln_T, total = log(T), 0.0
    for k in range(len(gas)):
        total += zs[int(gas[k][COMPONENT])] * held_polynomial(gas[k], CURVE, len(gas[k]), ln_T)
    for k in range(len(liquid) if dense > 0.0 else 0):
        row = liquid[k]
        cold = 1.0 - smooth_step((ln_T - row[CURVE + LN_T_HIGH]) / FADE)
        if cold > 0.0:
            total += dense * cold * zs[int(row[COMPONENT])] * held_polynomial(row, CURVE, len(row), ln_T)
    return exp(total)
