"""What the error map asks about each component of a cubic model."""

from collections.abc import Sequence
from math import log
from typing import NamedTuple

import numpy as np

from ...correlations.constants import R
from ...correlations.cubic.attraction import SALT0, TWU_L, Cubic
from ...correlations.curves import held_polynomial
from ...correlations.transport.anchored import COMPONENT, CURVE, Transport
from ...limits.error_map import GAS_TRS, LIQUID_TRS, Traits
from ...limits.ranges import T_MAX, T_MIN
from ...limits.records import DENSITY, HEAT_CAPACITY
from ...thermo_types import Floats, PropertyObject
from ..data import Substance
from ..transport.pure_data import heat_capacity
from .liquid_data import liquid_data
from .liquid_fit import own_alpha, saturated

FAR_OFF = 0.1


class LiquidErrors(NamedTuple):
    """Logarithms of the model's saturated liquid over thermo's correlations, with NaN where those have no data."""

    T: Floats
    Psat: Floats
    density: Floats
    Cp: Floats
    swelling: Floats


def liquid_errors(cubic: Cubic, s: Substance) -> LiquidErrors | None:
    """`cubic` holds this one component."""
    (Tc,), (Pc,), (b,) = cubic.Tc, cubic.Pc, cubic.b
    if (data := liquid_data(s.cas, s.Tc, s.Pc, s.omega)) is None:
        return None
    slope, twu = cubic.root_a_1[0] * Tc**0.5 / cubic.root_a[0], cubic.twu[0][TWU_L:SALT0] if cubic.twu else ()
    liquid = saturated(Tc, Pc, data.T, own_alpha(data.T / Tc, slope, twu))
    V = liquid.V - cubic.c[0] - sum(cubic.c_slope) * (data.T - Tc) / (data.T + Tc)
    ratios = liquid.Psat / data.Psat, data.V / V, (liquid.Cp_residual + data.Cp_ideal) / data.Cp
    Psat, density, Cp = np.log(np.maximum(ratios, 1e-3))
    return LiquidErrors(data.T, Psat, density, Cp, (liquid.V - data.V) / b)


def poor_vapour_pressures(errors: LiquidErrors | None) -> tuple[float, float] | None:
    """The span of temperatures in which it is far off, if there is one."""
    if errors is None or not (known := np.isfinite(errors.Psat)).any():
        return None
    Ts = np.linspace(errors.T[0], errors.T[-1], 200)
    poor = Ts[np.abs(np.expm1(np.interp(Ts, errors.T[known], errors.Psat[known]))) > FAR_OFF]
    return (0.0 if poor[0] == Ts[0] else float(poor[0]), float(poor[-1])) if len(poor) else None


def traits_of(
    cubic: Cubic, s: Substance, Cp: PropertyObject, errors: LiquidErrors | None, anchors: dict[str, Sequence[float]]
) -> Traits:
    """`anchors` holds the liquid's row, or an empty one, for each transport property that has no fit of its own."""
    (Tc,), (b,), liquid, swelling = cubic.Tc, cubic.b, {}, 0.0
    Ts = [Tr * Tc for Tr in LIQUID_TRS]
    if errors is not None:
        for name, values in ((DENSITY, errors.density), (HEAT_CAPACITY, errors.Cp)):
            if (known := np.isfinite(values)).any():
                liquid[name] = np.interp(Ts, errors.T[known], values[known]).tolist()
        swelling = float(np.nan_to_num(np.interp(0.8 * Tc, errors.T, errors.swelling)))
    if DENSITY not in liquid and cubic.c[0]:  # the user has seen to it, as with a lump's specific gravity
        liquid[DENSITY], swelling = [0.0] * len(Ts), cubic.c[0] / b
    for name, row in anchors.items():
        values_at = [held_polynomial(list(row), CURVE, len(row), log(T)) if row else 0.0 for T in Ts]
        liquid[name] = np.clip(values_at, -3.0, 3.0).tolist()
    Cps = [heat_capacity(Cp, s.MW, min(max(Tr * Tc, T_MIN), T_MAX)) for Tr in GAS_TRS]
    lightness = [6.0 / (3.0 + max(each or 0.0, 2.5 * R) / R) for each in Cps]
    c, c_slope = cubic.c[0] / b, sum(cubic.c_slope) / b
    return Traits(Tc, b, cubic.omega[0], c, c_slope, s.Vc / b, swelling, lightness, liquid, s.cas)


def anchor_row(form: Transport, i: int) -> Sequence[float]:
    return next((row for row in form.liquid_anchors if row[COMPONENT] == i), ())
