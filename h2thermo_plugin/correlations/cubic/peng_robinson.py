"""Peng-Robinson's roots, fugacities and departure functions (Eq. 1).

Everything is written in the packing eta = b / (V + c), with alpha = a / (b R T) and B = b P / (R T). These stay well
scaled from a vacuum to a compressed liquid, and nothing divides by a, which is zero for hydrogen at 601.6 K. The
translation c moves no phase boundary, so fugacities leave it out.
"""

from math import log, sqrt
from typing import NamedTuple

from ..arrays import Matrix, Vector, dot, vector
from ..constants import LIQUID, P_REFERENCE, VAPOUR, Departures, R
from .mixing import Attraction, fill_pair_pulls, fill_pulls, mixed
from .water import INDEX, POLYNOMIAL, SALT_MASS, added_gibbs, salted_water, with_water

OMEGA_A = 0.4572355289213822
OMEGA_B = 0.07779607390388846
ROOT_TWO = sqrt(2.0)
CRITICAL_ALPHA = OMEGA_A / OMEGA_B


def attraction_integral(eta: float) -> float:
    """The integral of 1 / (1 + 2 eta - eta^2) from 0 to eta."""
    return log((1.0 + (1.0 + ROOT_TWO) * eta) / (1.0 + (1.0 - ROOT_TWO) * eta)) / (2.0 * ROOT_TWO)


def compressibility(alpha: float, eta: float) -> float:
    """Z at a given packing: Eq. 1.

    >>> round(compressibility(CRITICAL_ALPHA, 0.25307659), 4)
    0.3074
    """
    return 1.0 / (1.0 - eta) - alpha * eta / (1.0 + eta * (2.0 - eta))


def reduced_gibbs(alpha: float, B: float, eta: float) -> float:
    """The departure of G / (R T), which is ln(phi) of the phase as a whole."""
    Z = B / eta
    return Z - 1.0 - log(Z * (1.0 - eta)) - alpha * attraction_integral(eta)


def packing_roots(alpha: float, B: float) -> tuple[float, float]:
    """The packings of the vapour and liquid roots; both are the same where there is only one."""
    c3, c2, c1 = B + 1.0 - alpha, alpha - 2.0 - 3.0 * B, B - 1.0
    low, high, eta = 0.0, 1.0, B / (1.0 + B)
    damping = 1.0 + 3.0 * B * (1.0 + B)
    Z_damped = (1.0 + B) * damping - max(alpha, 0.0) * B  # by the second virial coefficient, a nearer start in gas
    if Z_damped > (0.4 + B) * damping:
        eta = B * damping / Z_damped
    for _ in range(100):
        value = B + eta * (c1 + eta * (c2 + eta * c3))
        slope = c1 + eta * (2.0 * c2 + 3.0 * c3 * eta)
        if value > 0.0:
            low = eta
        else:
            high = eta
        denominator = slope * slope - value * (c2 + 3.0 * c3 * eta)
        step = -value * slope / denominator if slope < 0.0 and denominator > 0.5 * slope * slope else 2.0
        if abs(step) < 2e-6 * eta and (abs(slope) > 0.1 or abs(step) < 1e-8):
            eta += step  # Halley's step triples the correct digits
            break
        eta = eta + step if low < eta + step < high else 0.5 * (low + high)
    if alpha <= CRITICAL_ALPHA:
        return eta, eta

    # The product and the sum of the other two roots, each from the relation that does not cancel.
    product = -B / (c3 * eta)
    total = -c2 / c3 - eta if eta < 0.1 else (c1 / c3 - product) / eta
    discriminant = total * total - 4.0 * product
    if total <= 0.0 or product <= 0.0 or discriminant <= 0.0:
        return eta, eta
    larger = 0.5 * (total + sqrt(discriminant))
    if larger >= 1.0:
        return eta, eta
    return min(eta, product / larger), max(eta, larger)


def packing(alpha: float, B: float, root: int) -> float:
    """The packing of the root asked for: LOWEST_GIBBS, VAPOUR or LIQUID."""
    vapour, liquid = packing_roots(alpha, B)
    if root == VAPOUR or vapour == liquid:
        return vapour
    if root == LIQUID or reduced_gibbs(alpha, B, liquid) < reduced_gibbs(alpha, B, vapour):
        return liquid
    return vapour


class CubicConditions(NamedTuple):
    """What is the same for every phase at one T and P. `solvers.interface.Conditions` describes the methods."""

    T: float
    P: float
    R: float
    b: Vector
    a: Attraction
    da: Attraction  # by T
    d2a: Attraction
    c: Vector
    dc: Vector
    d2c: Vector
    water: Matrix = []  # as `Cubic.water`

    def at_pressure(self, P: float) -> "CubicConditions":
        return CubicConditions(
            self.T, P, self.R, self.b, self.a, self.da, self.d2a, self.c, self.dc, self.d2c, self.water
        )

    def shift(self, zs: Vector) -> float:
        return dot(zs, self.c)

    def ln_phi_shift(self, i: int) -> float:
        is_water = len(self.water) > 0 and self.water[0][INDEX] == i
        added = added_gibbs(self.water, self.T, self.P, 1.0, 0.0).G if is_water else 0.0
        return (added - self.c[i] * self.P) / (R * self.T)

    def salt_MW(self, zs: Vector, eta: float) -> float:
        salted = salted_water(self.water, zs, eta)
        return salted * self.water[SALT_MASS][POLYNOMIAL] if salted > 0.0 else 0.0

    def salt_partials(self, i: int, zs: Vector, eta: float) -> tuple[float, float]:
        salted = salted_water(self.water, zs, eta)
        if salted == 0.0 or self.water[0][INDEX] != i:
            return 0.0, 0.0
        added = added_gibbs(self.water, self.T, self.P, 0.0, salted / zs[i])
        return (added.G / self.T - added.by_T) / R, added.by_P * self.P / (R * self.T)

    def loop_ratio(self, zs: Vector) -> float:
        return mixed(self.a, zs) / (dot(zs, self.b) * R * self.T * CRITICAL_ALPHA)

    def compressibility(self, zs: Vector, eta: float) -> float:
        return compressibility(mixed(self.a, zs) / (dot(zs, self.b) * R * self.T), eta)

    def packing(self, zs: Vector, root: int) -> float:
        b = dot(zs, self.b)
        scale = 1.0 / (b * R * self.T)
        return packing(mixed(self.a, zs) * scale, b * b * self.P * scale, root)

    def fill_ln_phis(self, zs: Vector, root: int, ln_phis: Vector) -> float:
        bs = self.b
        b = dot(zs, bs)
        scale = 1.0 / (b * R * self.T)
        alpha, B = fill_pulls(self.a, zs, ln_phis) * scale, b * b * self.P * scale
        eta = packing(alpha, B, root)
        Z, integral = B / eta, attraction_integral(eta)
        size, pull, free = (Z - 1.0 + alpha * integral) / b, 2.0 * scale * integral, log(Z * (1.0 - eta))
        for i in range(len(zs)):
            ln_phis[i] = size * bs[i] - pull * ln_phis[i] - free
        return eta

    def fill_hessian(self, zs: Vector, eta: float, hessian: Matrix) -> None:
        n, bs = len(zs), self.b
        b, pulls = dot(zs, bs), vector(n)
        scale = 2.0 / (b * R * self.T)
        fill_pair_pulls(self.a, zs, hessian)
        for i in range(n):
            pulls[i] = scale * dot(zs, hessian[i])
        alpha = 0.5 * dot(zs, pulls)
        integral, r = attraction_integral(eta), eta / (1.0 - eta)
        q = eta / (1.0 + eta * (2.0 - eta))
        both_sizes = (r * r + 2.0 * alpha * (1.0 - eta) * q * q) / (b * b)
        for i in range(n):
            pulls[i] = (r + (integral - q) * (pulls[i] - alpha * bs[i] / b)) / b
        for i in range(n):
            row = hessian[i]
            for j in range(i + 1):
                sizes = pulls[i] * bs[j] + pulls[j] * bs[i] + both_sizes * bs[i] * bs[j]
                row[j] = hessian[j][i] = sizes - scale * integral * row[j]

    def fill_potentials(self, zs: Vector, eta: float, potentials: Vector, slopes: Vector) -> tuple[float, float]:
        T, b = self.T, dot(zs, self.b)
        scale = 1.0 / (b * R * T)
        alpha = fill_pulls(self.a, zs, potentials) * scale
        alpha_slope = fill_pulls(self.da, zs, slopes) * scale * T - alpha
        integral, q = attraction_integral(eta), eta / (1.0 + eta * (2.0 - eta))
        pull, free = 2.0 * scale * integral, log(1.0 - eta)
        size, size_slope = (eta / (1.0 - eta) + alpha * (integral - q)) / b, alpha_slope * (integral - q) / b
        for i in range(len(zs)):
            slopes[i] = size_slope * self.b[i] - pull * (T * slopes[i] - potentials[i])
            potentials[i] = size * self.b[i] - pull * potentials[i] - free
        return compressibility(alpha, eta), -alpha_slope * q

    def departures(self, zs: Vector, eta: float) -> Departures:
        T, P, b = self.T, self.P, dot(zs, self.b)
        a, da, c, dc = mixed(self.a, zs), mixed(self.da, zs), dot(zs, self.c), dot(zs, self.dc)
        integral, V = attraction_integral(eta) / b, b / eta
        rho, crowding, reach = eta / b, 1.0 / (1.0 - eta), 1.0 / (1.0 + eta * (2.0 - eta))
        dP_dT = rho * (R * crowding - da * rho * reach)
        dP_dV = rho * rho * (2.0 * a * rho * (1.0 + eta) * reach * reach - R * T * crowding * crowding)
        dP_dV = min(dP_dV, -1e-15 * P * rho)  # it vanishes at a critical point
        H = P * (V - c + T * dc) - R * T + (T * da - a) * integral
        S = da * integral + R * log((V - b) * P_REFERENCE / (R * T)) + P * dc
        Cp = T * (mixed(self.d2a, zs) * integral - dP_dT * dP_dT / dP_dV + P * dot(zs, self.d2c)) - R
        own = Departures(V - c, H, S, Cp, dP_dT + dP_dV * dc, dP_dV)
        return with_water(own, self.water, T, P, zs, eta) if len(self.water) else own
