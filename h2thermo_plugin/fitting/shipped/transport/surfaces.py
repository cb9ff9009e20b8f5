"""The fit of one fluid's transport, in the form of `correlations.transport.reference`, to values at given states."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from ....correlations.arrays import Matrix, Vector
from ....correlations.transport.kinetic import Array
from ....correlations.transport.reference import BACKGROUND_TERMS, COLDEST, DENSEST, DENSITY_TERMS, TEMPERATURE_TERMS
from ....limits.ranges import P_MAX, T_MAX
from ....optional import require

ISOTHERMS, DENSITIES = 44, 14
NEAR_CRITICAL = (0.93, 0.96, 0.98, 1.02, 1.04, 1.07, 1.11, 1.16, 1.22)  # more isotherms, as T / Tc
# The weights of the surface's distance from its guide, and of that distance's curvature. They decide the surface where
# the pure fluid has no state, but a mixture may.
PULL, STIFFNESS = 2e-3, 3e-5
OUTLIER = 0.01  # a larger relative error counts for less, as some correlations diverge near the melting line
HEAVY_TC = 350.0  # K; such fluids' residuals run wild above their correlations' range
DECIMALS = 7

ResidualFit = Callable[[Array], tuple[Matrix, Array]]


class States(NamedTuple):
    """Stable states of a pure fluid, in SI units, with the weight of each in a fit."""

    T: Array
    V: Array
    Cp: Array
    Cv: Array
    dP_dV: Array
    weight: Array


def at_density(fluid: Any, T: float, rho: float) -> Any:
    """CoolProp's AbstractState, moved to this state."""
    fluid.update(require("CoolProp").DmolarT_INPUTS, rho, T)
    return fluid


def saturated_density(fluid: Any, T: float, quality: float) -> float:
    fluid.update(require("CoolProp").QT_INPUTS, quality, T)
    return fluid.rhomolar()


def stable_states(fluid: Any, T_low: float) -> States:
    """Gas and liquid from T_low to 1000 K, up to 100 MPa or the melting line."""
    coolprop, Tc, rows = require("CoolProp"), fluid.T_critical(), []
    for T in (*np.geomspace(T_low, T_MAX, ISOTHERMS), *(Tc * np.array(NEAR_CRITICAL))):
        densest = _densest(fluid, T)
        branches = [(0.0, densest)]
        if Tc > T:
            branches = [
                (0.0, 0.999 * saturated_density(fluid, T, 1.0)),
                (1.0001 * saturated_density(fluid, T, 0.0), densest),
            ]
        for low, high in branches:
            shares = np.linspace(0.0, 1.0, DENSITIES) ** 1.3
            for rho in low + (high - low) * shares[low == 0.0 :] if high > low else ():
                at_density(fluid, T, rho)
                dP_dV = -(rho**2) * fluid.first_partial_deriv(coolprop.iP, coolprop.iDmolar, coolprop.iT)
                # Most liquids that users meet are nearly saturated, and at the critical point no fit holds.
                weight = (
                    (1.0 if fluid.p() < 0.3 * P_MAX else 0.5)
                    * (4.0 if rho == low else 1.0)
                    * (1.0 if fluid.Tmax() >= T else 0.3 * (Tc < HEAVY_TC))
                )
                weight *= min(1.0, 0.05 + 10.0 * abs(T / Tc - 1.0) + abs(rho / fluid.rhomolar_critical() - 1.0))
                rows.append((T, 1.0 / rho, fluid.cpmolar(), fluid.cvmolar(), dP_dV, weight))
    return States(*np.array(rows).T)


def _densest(fluid: Any, T: float) -> float:
    coolprop, P = require("CoolProp"), P_MAX
    while P > 1e3:
        try:
            fluid.update(coolprop.PT_INPUTS, P, T)
        except ValueError:  # it is solid there
            P *= 0.8
        else:
            return fluid.rhomolar()
    return 0.0


def fit_background(fluid: Any, T_ref: float) -> Vector:
    """(dP / drho) / RT along the isotherm T_ref."""
    coolprop, deltas = require("CoolProp"), np.linspace(1e-6, DENSEST, 80)
    slopes = [
        at_density(fluid, T_ref, delta * fluid.rhomolar_critical()).first_partial_deriv(
            coolprop.iP, coolprop.iDmolar, coolprop.iT
        )
        for delta in deltas
    ]
    values = np.array(slopes) / (fluid.gas_constant() * T_ref)
    weights = np.where(deltas < 2.2, 1.0, 0.03) / values
    return digits(np.polyfit(2.0 * deltas / DENSEST - 1.0, values, BACKGROUND_TERMS - 1, w=weights))


def residual_fitter(
    delta: Array, Tr: Array, totals: Array, weights: Array, scale: float, guide: Matrix | None
) -> ResidualFit:
    """A function from residuals at these states to their coefficients, and the weighted errors relative to `totals`."""
    terms = _terms(2.0 * delta / DENSEST - 1.0, 2.0 / (COLDEST * np.sqrt(Tr)) - 1.0)
    start = np.zeros(terms.shape[1]) if guide is None else np.array(guide)[::-1, ::-1].ravel()
    heights, curvatures = _over_the_square()
    penalty = np.vstack([STIFFNESS * curvatures, (0.0 if guide is None else PULL) * heights])

    def fit(residuals: Array) -> tuple[Matrix, Array]:
        shifted = np.maximum(scale + residuals, 0.05 * scale)
        slopes, wanted = weights * shifted / totals, np.log(shifted / scale) - terms @ start
        errors = np.zeros(len(terms))
        for _ in range(4):
            trusted = slopes / np.hypot(1.0, errors / OUTLIER)
            system = np.vstack([terms * trusted[:, None], penalty])
            found = np.linalg.lstsq(system, np.r_[trusted * wanted, np.zeros(len(penalty))], rcond=None)[0]
            errors = slopes * (terms @ found - wanted)
        rows = (start + found).reshape(DENSITY_TERMS, TEMPERATURE_TERMS)[::-1, ::-1]
        return [digits(row) for row in rows], errors / np.hypot(1.0, errors / OUTLIER) ** 0.5

    return fit


def _terms(x: Array, y: Array) -> Array:
    delta = 0.5 * DENSEST * (x + 1.0)
    return delta[:, None] * polynomial.polyvander2d(x, y, [DENSITY_TERMS - 1, TEMPERATURE_TERMS - 1])


@cache
def _over_the_square() -> tuple[Array, Array]:
    """Each term's values and its second derivatives."""
    x, y = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-1.0, 1.0, 15)] * 2))
    h = 1e-3
    along_x, along_y = (_terms(x + a, y + b) + _terms(x - a, y - b) - 2.0 * _terms(x, y) for a, b in ((h, 0), (0, h)))
    across = (_terms(x + h, y + h) - _terms(x + h, y - h) - _terms(x - h, y + h) + _terms(x - h, y - h)) / 4.0
    return _terms(x, y), np.vstack([along_x, along_y, across]) / h**2


def digits(values: Any) -> Vector:
    """With no negative zeros, whose sign is round-off."""
    return [round(float(value), DECIMALS) + 0.0 for value in values]
