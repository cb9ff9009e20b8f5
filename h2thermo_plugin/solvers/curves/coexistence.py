"""The equations of two coexisting phases, with an analytic Jacobian.

Densities are variables, so no root is chosen and the equations stay smooth through a critical point.
A point is the five variables named below, then ln K of each component.
"""

from math import exp, log
from typing import NamedTuple, Protocol

from ...correlations.arrays import Matrix, Vector, dot, matrix, vector
from ...correlations.constants import LOWEST_GIBBS
from ..interface import Conditions, Eos
from ..phases import normalise
from ..stability import find_phase_beside
from .continuation import LN_P, LN_T, NO_VARIABLE, Equations, set_axis

LN_ETA_X, LN_ETA_Y, SHARE, LN_K = range(2, 6)
LARGEST_LOGARITHM = 650.0


class Boundary(Equations, Protocol):
    """What is needed to describe a traced boundary. `zs` is the feed at the point last given to `fill_compositions`."""

    @property
    def eos(self) -> Eos: ...
    @property
    def zs(self) -> Vector: ...
    @property
    def work(self) -> Matrix: ...
    def conditions(self, point: Vector) -> Conditions: ...
    def fill_compositions(self, point: Vector, xs: Vector, ys: Vector) -> None: ...


class Coexistence(NamedTuple):
    """A feed split into x and y = K x, where SHARE is the fraction of y. `continuation.Equations` has the methods.

    With `is_any_feed`, it is any tie line of a binary instead, and SHARE is the first component's fraction in x.
    """

    eos: Eos
    zs: Vector
    work: Matrix
    is_any_feed: bool
    tests_stability: bool

    def tolerance(self) -> float:
        return 1e-11

    def conditions(self, point: Vector) -> Conditions:
        return self.eos.conditions(exp(point[LN_T]), exp(point[LN_P]), self.work)

    def amount_in_x(self, point: Vector, i: int, k: float) -> tuple[float, float, float]:
        """A component's fraction in x before normalising, and its derivatives by its ln K and by SHARE."""
        share = point[SHARE]
        if self.is_any_feed:
            return (share, 0.0, 1.0) if i == 0 else (1.0 - share, 0.0, -1.0)
        inverse = 1.0 / max(1.0 - share + share * k, 1e-290)
        x = self.zs[i] * inverse
        return x, -x * (share * k * inverse), -x * ((k - 1.0) * inverse)

    def fill_compositions(self, point: Vector, xs: Vector, ys: Vector) -> None:
        for i in range(len(xs)):
            k = exp(point[LN_K + i])
            xs[i] = max(self.amount_in_x(point, i, k)[0], 0.0)
            ys[i] = k * xs[i]
        normalise(xs)
        normalise(ys)

    def fill(self, point: Vector, residuals: Vector, jacobian: Matrix) -> bool:
        """The rows are each component's ln(f_y / f_x), the error in Z of x and of y, and sum(y - x)."""
        n = len(self.zs)
        for i in range(len(point)):
            if not abs(point[i]) < (10.0 if i == LN_T else LARGEST_LOGARITHM):
                return False
        if exp(max(point[LN_ETA_X], point[LN_ETA_Y])) >= self.eos.packing_limit():
            return False
        conditions, amounts, by_k, by_share = self.conditions(point), vector(n), vector(n), vector(n)
        for i in range(n + 3):
            set_axis(jacobian[i], LN_K + i if i < n else NO_VARIABLE, 1.0)
            residuals[i] = point[LN_K + i] if i < n else 0.0
        for side in range(2):
            sign, balance = 2.0 * side - 1.0, jacobian[n + 2]
            for i in range(n):
                k = exp(point[LN_K + i])
                x, slope, by_share[i] = self.amount_in_x(point, i, k)
                amounts[i], by_k[i] = x, slope
                if side == 1:
                    amounts[i], by_k[i], by_share[i] = k * x, k * (slope + x), k * by_share[i]
                if not -1e-3 < amounts[i] < 1e100:
                    return False
                residuals[n + 2] += sign * amounts[i]
                balance[LN_K + i] += sign * by_k[i]
                balance[SHARE] += sign * by_share[i]
            if not dot(amounts, conditions.b) > 1e-100:
                return False
            add_phase(conditions, amounts, by_k, by_share, side, exp(point[LN_ETA_X + side]), residuals, jacobian)
        return True

    def fill_step_sizes(self, point: Vector, sizes: Vector) -> None:
        sizes[LN_T], sizes[LN_P], sizes[LN_ETA_X], sizes[LN_ETA_Y] = 0.015, 0.15, 0.1, 0.15
        sizes[SHARE] = 0.02 if self.is_any_feed else 0.1
        for i in range(LN_K, len(point)):
            sizes[i] = 0.12 + 0.12 * abs(point[i])

    def fill_gap_form(self, point: Vector, form: Vector) -> None:
        for i in range(len(point)):
            form[i] = point[i] if i >= LN_K else 0.0
        form[LN_ETA_Y] = point[LN_ETA_Y] - point[LN_ETA_X]
        form[LN_ETA_X] = -form[LN_ETA_Y]

    def is_stable(self, point: Vector) -> bool:
        """Whether both phases are on their stable roots, and no other phase would lower the Gibbs energy."""
        if not self.tests_stability:
            return True
        n, conditions = len(self.zs), self.conditions(point)
        xs, ys, scratch = vector(n), vector(n), vector(n)
        self.fill_compositions(point, xs, ys)
        for side in range(2):
            zs = ys if side == 1 else xs
            if abs(log(conditions.packing(zs, LOWEST_GIBBS)) - point[LN_ETA_X + side]) > 1e-4:
                # A nearly pure fluid's two roots are equally stable.
                return dot(xs, xs) > 1.0 - 2e-6 and dot(ys, ys) > 1.0 - 2e-2
        return not find_phase_beside(self.eos, conditions, xs, ys, scratch)


def add_phase(
    conditions: Conditions,
    amounts: Vector,
    by_k: Vector,
    by_share: Vector,
    side: int,
    eta: float,
    residuals: Vector,
    jacobian: Matrix,
) -> None:
    """Add the terms of x (side 0) or y (side 1), given its amounts and their derivatives."""
    n, sign, total = len(amounts), 2.0 * side - 1.0, normalise(amounts)
    zs, b = amounts, dot(amounts, conditions.b)
    hessian, potentials, by_T, by_density, pressure_slopes = matrix(n), vector(n), vector(n), vector(n), vector(n)
    Z, Z_by_T = conditions.fill_potentials(zs, eta, potentials, by_T)
    conditions.fill_hessian(zs, eta, hessian)
    ideal, ln_density = conditions.P * b / (eta * conditions.R * conditions.T), log(eta / b)
    for i in range(n):
        pressure_slopes[i] = 1.0 + dot(zs, hessian[i]) - (Z - ideal)
    for i in range(n + 1):
        # The row's derivative by each component's density, from which those by the amounts at one packing follow.
        for j in range(n):
            by_density[j] = sign * (1.0 + hessian[i][j]) if i < n else pressure_slopes[j]
        row, by_packing = jacobian[i if i < n else n + side], dot(zs, by_density)
        row[LN_ETA_X + side] = by_packing
        for j in range(n):
            by_amount = (by_density[j] - by_packing * conditions.b[j] / b) / total
            row[LN_K + j] += by_amount * by_k[j]
            row[SHARE] += by_amount * by_share[j]
        if i < n:
            residuals[i] += sign * (ln_density + potentials[i])
            row[LN_T] += sign * by_T[i]
        else:
            residuals[n + side], row[LN_T], row[LN_P] = Z - ideal, ideal + Z_by_T, -ideal


def fill_point(conditions: Conditions, xs: Vector, ys: Vector, eta_x: float, eta_y: float, point: Vector) -> None:
    """All but SHARE."""
    point[LN_T], point[LN_P] = log(conditions.T), log(conditions.P)
    point[LN_ETA_X], point[LN_ETA_Y] = log(eta_x), log(eta_y)
    for i in range(len(xs)):
        point[LN_K + i] = log(max(ys[i], 1e-270) / max(xs[i], 1e-270))
