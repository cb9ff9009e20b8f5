"""Viscosity and conductivity at a reference equation's density: a dilute gas, a residual, and a critical part.

    value = sum_i z_i f_i(T) / sum_j z_j phi_ij  +  S (exp(delta p(delta, sqrt(Tc / T))) - 1)

The dilute gas and the shares are those of `dilute_residual`. The shares weigh S, Tc and the coefficients of p. Every
component is taken at the mixture's reduced state, so that none is asked for inside its own two-phase region.
The exponential makes the rule linear for a gas and logarithmic for a liquid.
"""

from math import atan, exp, log, pi, sqrt
from typing import NamedTuple

from ..arrays import Matrix, Vector
from ..constants import R
from ..curves import smooth_step
from .dilute_residual import SIZE, dilute_gas, mean_size, mix_pairs

BOLTZMANN = 1.380649e-23
DENSITY_TERMS, TEMPERATURE_TERMS, BACKGROUND_TERMS = 8, 7, 7
# The polynomials' variables run from -1 to 1 as delta and sqrt(Tc / T) run from zero to these, and are then held.
DENSEST, COLDEST = 4.0, 2.1

# A component's row in `means`, and the mixture's in `mixed`. From AMPLITUDE on they serve the critical part: Olchowy
# and Sengers's R_D, xi_0 q_D, xi_0 (m), Zc / Gamma, nu / gamma and T_ref / Tc; then (dP / drho) / RT at T_ref.
VC, TC, SCALE, RESIDUAL = range(4)
AMPLITUDE = RESIDUAL + DENSITY_TERMS * TEMPERATURE_TERMS
CUTOFF, LENGTH, SUSCEPTIBILITY, EXPONENT, REFERENCE_TR, BACKGROUND = range(AMPLITUDE + 1, AMPLITUDE + 7)
FADE_FROM = 0.98  # of T_ref: a mixture's critical part would not quite vanish there by itself


class ReferenceTransport(NamedTuple):
    """One property, with the methods of `Transport`."""

    means: Matrix  # a viscosity's rows end before AMPLITUDE
    dilute: Matrix  # a `held_polynomial` for each component
    pairs: list[Matrix]  # as in `dilute_residual`

    def mix(self, zs: Vector, mixed: Vector, weights: Vector) -> None:
        size = mean_size(self.pairs, zs)
        for k in range(len(self.means[0])):
            mixed[k] = 0.0
        for i in range(len(zs)):
            row, share = self.means[i], zs[i] * self.pairs[i][i][SIZE] / size
            for k in range(len(row)):
                mixed[k] += share * row[k]
        mixed[VC] = mix_pairs(self.pairs, zs, weights)

    def value(self, mixed: Vector, weights: Vector, zs: Vector, T: float, V: float, Cp_in_psi: float) -> float:
        return dilute_gas(self.dilute, 0, weights, log(T)) + residual(mixed, T, V)

    def is_too_dense(self, mixed: Vector, V: float) -> bool:
        return False

    def needs_viscosity(self) -> bool:
        return len(self.means[0]) > AMPLITUDE

    def is_near_critical(self, mixed: Vector, T: float) -> bool:
        return len(self.means[0]) > AMPLITUDE and mixed[REFERENCE_TR] * mixed[TC] > T

    def critical_part(self, mixed: Vector, T: float, V: float, Cp: float, Cv: float, dP_dV: float, mu: float) -> float:
        """What to add to the conductivity's `value`, from the phase's own Cp, Cv, dP/dV and viscosity, in SI units."""
        return enhancement(mixed, T, V, Cp, Cv, dP_dV, mu) if len(self.means[0]) > AMPLITUDE else 0.0


def residual(mixed: Vector, T: float, V: float) -> float:
    delta = min(DENSEST, mixed[VC] / V)
    x, y = delta * (2.0 / DENSEST) - 1.0, min(1.0, sqrt(mixed[TC] / T) * (2.0 / COLDEST) - 1.0)
    total = 0.0
    for i in range(DENSITY_TERMS):  # each from the highest power down
        inner = 0.0
        for j in range(TEMPERATURE_TERMS):
            inner = inner * y + mixed[RESIDUAL + i * TEMPERATURE_TERMS + j]
        total = total * x + inner
    return mixed[SCALE] * (exp(delta * total) - 1.0)


def enhancement(mixed: Vector, T: float, V: float, Cp: float, Cv: float, dP_dV: float, mu: float) -> float:
    """The critical part of the conductivity, in the simplified form of Olchowy and Sengers (1989).

    A mixture is taken as one fluid; its compressibility stays finite, and so does this.
    """
    nearness = smooth_step((1.0 - T / (mixed[REFERENCE_TR] * mixed[TC])) / (1.0 - FADE_FROM))
    if not (nearness > 0.0 and dP_dV < 0.0 and Cp > Cv > 0.0):
        return 0.0
    delta, background = mixed[VC] / V, 0.0
    x = min(1.0, delta * (2.0 / DENSEST) - 1.0)
    for k in range(BACKGROUND_TERMS):
        background = background * x + mixed[BACKGROUND + k]
    excess = mixed[SUSCEPTIBILITY] * delta * mixed[TC] * (-R / (V * V * dP_dV) - 1.0 / (T * background))
    if excess < 1e-9:  # below this the difference of the two terms is round-off
        return 0.0
    growth = exp(mixed[EXPONENT] * log(excess))  # of the correlation length
    q, ratio = mixed[CUTOFF] * growth, Cv / Cp
    crossover = (1.0 - ratio) * atan(q) + ratio * q - 1.0 + exp(-1.0 / (1.0 / q + q * q / (3.0 * delta * delta)))
    stokes = BOLTZMANN * T / (3.0 * pi * pi * mu * mixed[LENGTH] * growth)
    return nearness * mixed[AMPLITUDE] * Cp / V * stokes * max(0.0, crossover)
