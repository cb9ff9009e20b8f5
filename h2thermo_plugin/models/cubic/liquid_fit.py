"""An alpha function and a translation that make Peng-Robinson follow thermo's correlations for a compound's liquid."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import chemicals
import numpy as np

from ...correlations.arrays import Vector
from ...correlations.constants import R
from ...correlations.cubic.attraction import slope_1976, soave_slope
from ...correlations.cubic.peng_robinson import CRITICAL_ALPHA, OMEGA_B, ROOT_TWO
from ...parameters.schema import Component, Translation, Twu
from ...thermo_types import Floats
from .liquid_data import ORDINARY, LiquidData, liquid_data

# The relative errors that count as one in the fit. Soave's alpha stays where it is within both.
PSAT_ERROR, CP_ERROR = 0.04, 0.075
DOUBTFUL_CP = 2.0  # of those units: a heat capacity that the vapour pressures contradict by more ceases to pull
POWERS = np.geomspace(0.4, 3.0, 14)[:, None]  # of Tr in Twu's exponential; each is tried
LARGEST_LEAD = 0.77  # of Tr in front: an alcohol needs one above 0, and from 1 a cold liquid would evaporate
# For a liquid hotter than ORDINARY, where the cubic's critical point rules, or too cold for its vapour to be measured.
LESSER_WEIGHT, COLD_T, LOW_P = 0.3, 250.0, 10.0
# The pull towards Soave's alpha settles what the data leave open, and the gas above its critical temperature.
SOAVE_WEIGHT, SUPERCRITICAL = 1.0, np.array([1.2, 1.5])
SLOPE_WEIGHT = 0.01  # likewise, of a translation's slope over the liquid's volume


class Alpha(NamedTuple):
    """At each T: alpha, and its first and second derivatives times T and T^2, over alpha."""

    value: Floats
    first: Floats
    second: Floats


class Boiling(NamedTuple):
    """Peng-Robinson's saturated liquid, for each a / (b R T)."""

    ln_B: Floats  # of b P / (R T)
    eta: Floats


@cache
def _boiling_curve() -> tuple[Floats, Boiling]:
    """It is the same for every fluid."""
    attractions = CRITICAL_ALPHA * np.geomspace(1.04, 40.0, 3000)
    ln_B = np.log(OMEGA_B) - 0.62 * (attractions - CRITICAL_ALPHA)
    liquid, vapour = np.full(len(ln_B), 0.999), np.zeros(len(ln_B))
    for _ in range(12):
        B = np.exp(ln_B)
        c3, c2, c1 = B + 1.0 - attractions, attractions - 2.0 - 3.0 * B, B - 1.0
        for eta in (liquid, vapour):
            for _ in range(8):
                eta -= (B + eta * (c1 + eta * (c2 + eta * c3))) / (c1 + eta * (2.0 * c2 + 3.0 * c3 * eta))
        gibbs = [B / eta - np.log(B / eta * (1.0 - eta)) - attractions * _integral(eta) for eta in (liquid, vapour)]
        ln_B += (gibbs[0] - gibbs[1]) / (B / vapour - B / liquid)
    return attractions, Boiling(ln_B, liquid)


def _integral(eta: Floats) -> Floats:
    return np.log((1.0 + (1.0 + ROOT_TWO) * eta) / (1.0 + (1.0 - ROOT_TWO) * eta)) / (2.0 * ROOT_TWO)


class Liquid(NamedTuple):
    """A saturated liquid without translation, in SI molar units."""

    Psat: Floats
    V: Floats
    Cp_residual: Floats


def saturated(Tc: float, Pc: float, T: Floats, alpha: Alpha) -> Liquid:
    (known, curve), A, b = _boiling_curve(), CRITICAL_ALPHA * alpha.value * Tc / T, OMEGA_B * R * Tc / Pc
    ln_B, eta = (np.interp(A, known, each) for each in curve)
    crowding, reach = 1.0 / (1.0 - eta), 1.0 / (1.0 + eta * (2.0 - eta))
    by_T, by_density = crowding - A * alpha.first * eta * reach, crowding**2 - 2.0 * A * eta * (1.0 + eta) * reach**2
    return Liquid(np.exp(ln_B) * R * T / b, b / eta, R * (A * alpha.second * _integral(eta) + by_T**2 / by_density - 1))


def soave_alpha(Tr: Floats, slope: float) -> Alpha:
    root = 1.0 + slope * (1.0 - np.sqrt(Tr))
    fall = slope * np.sqrt(Tr) / root
    return Alpha(root**2, -fall, 0.5 * fall * (1.0 + fall))


def twu_alpha(Tr: Floats, lead: Floats | float, L: Floats | float, power: Floats | float) -> Alpha:
    """Tr^lead exp(L (1 - Tr^power))."""
    rise = Tr**power
    first = lead - L * power * rise
    return Alpha(Tr**lead * np.exp(L * (1.0 - rise)), first, first * (first - 1.0) - L * power**2 * rise)


def _errors(data: LiquidData, Tc: float, Pc: float, alpha: Alpha) -> Floats:
    """Scaled, along the last axis: those of the vapour pressures, then of the heat capacities; 0 without data."""
    liquid, is_cold = saturated(Tc, Pc, data.T, alpha), (data.T < COLD_T) & (data.Psat < LOW_P)
    of_Psat = np.log(liquid.Psat / data.Psat) * np.where(is_cold, LESSER_WEIGHT, 1.0) / PSAT_ERROR
    of_Cp = ((liquid.Cp_residual + data.Cp_ideal) / data.Cp - 1.0) * _weights(data.T, Tc) / (CP_ERROR * DOUBTFUL_CP)
    errors = np.concatenate([of_Psat, DOUBTFUL_CP * np.tanh(of_Cp * np.where(is_cold, 0.7, 1.0))], axis=-1)
    return np.where(np.isnan(errors), 0.0, errors)


def _weights(T: Floats, Tc: float) -> Floats:
    return np.where(1.001 * ORDINARY * Tc < T, LESSER_WEIGHT, 1.0)


@cache
def fitted_alpha(cas: str, Tc: float, Pc: float, omega: float) -> Twu | None:
    """None where Soave's will do, or thermo has no vapour pressures."""
    if (data := liquid_data(cas, Tc, Pc, omega)) is None or np.isnan(data.Psat).all():
        return None
    if np.abs(_errors(data, Tc, Pc, soave_alpha(data.T / Tc, soave_slope(omega)))).max() <= 1.0:
        return None
    lead, L, power = _best_twu(data, Tc, Pc, omega)
    is_cold = data.T < COLD_T
    if np.abs(_errors(data, Tc, Pc, twu_alpha(data.T / Tc, lead, L, power))).max() > 1.0 and 0 < is_cold.sum() < 5:
        # Three constants cannot follow an alcohol all the way down to its melting point.
        data = data._replace(**{name: getattr(data, name)[~is_cold] for name in data._fields[:-1]})
        lead, L, power = _best_twu(data, Tc, Pc, omega)
    used, N = [data.methods[name] for name in ("Psat", "Cp") if np.isfinite(getattr(data, name)).any()], power - lead
    numbers = {key: float(f"{value:.6g}") for key, value in dict(L=L, M=power / N, N=N).items()}
    return Twu(source=_source(data, used), **numbers)


def _best_twu(data: LiquidData, Tc: float, Pc: float, omega: float) -> tuple[float, float, float]:
    """The arguments of `twu_alpha`."""
    Tr, every_Tr = data.T / Tc, np.r_[data.T / Tc, SUPERCRITICAL]
    terms = np.stack(np.broadcast_arrays(np.log(every_Tr), 1.0 - every_Tr**POWERS), axis=-1)  # of ln(alpha)
    soave = np.log(soave_alpha(every_Tr, soave_slope(omega)).value)

    def errors(values: Floats) -> Floats:
        """Nearly squared, so that least squares comes near to the least largest error."""
        found = _errors(data, Tc, Pc, twu_alpha(Tr, values[..., :1], values[..., 1:], POWERS))
        pull = SOAVE_WEIGHT * ((terms @ values[..., None])[..., 0] - soave)
        return np.concatenate([found * np.hypot(found, 0.3), pull], axis=-1)

    values, nudges = np.linalg.pinv(terms) @ soave, 1e-6 * np.eye(3, 2, -1)[:, None]
    for _ in range(14):  # Gauss-Newton, for all the powers at once
        found, *nudged = errors(values + nudges)
        slopes = np.stack([(each - found) / 1e-6 for each in nudged], axis=-1)
        is_held = (values == [LARGEST_LEAD, 0.0]) & ((found[:, None] @ slopes)[:, 0] * [1.0, -1.0] < 0.0)
        slopes = (slopes * ~is_held[:, None]).transpose(0, 2, 1)
        steps = np.linalg.solve(slopes @ slopes.transpose(0, 2, 1) + 1e-9 * np.eye(2), slopes @ found[..., None])
        values = np.clip(values - 1.2 * steps[..., 0], [-3.0, 0.0], [LARGEST_LEAD, 20.0])
    best = int(np.argmin((errors(values) ** 2).sum(axis=1)))
    return float(values[best, 0]), float(values[best, 1]), float(POWERS[best, 0])


def own_alpha(Tr: Floats, slope: float, twu: Sequence[float]) -> Alpha:
    """Twu's, if its L, M and N are given, or else Soave's with this slope."""
    return twu_alpha(Tr, twu[2] * (twu[1] - 1.0), twu[0], twu[1] * twu[2]) if twu else soave_alpha(Tr, slope)


@cache
def fitted_translation(
    cas: str, Tc: float, Pc: float, omega: float, slope: float, twu: tuple[float, ...]
) -> Translation | None:
    """For the alpha that `own_alpha` takes. None where thermo has no densities."""
    if (data := liquid_data(cas, Tc, Pc, omega)) is None or np.isnan(data.V).any():
        return None
    T, V = data.T, data.V
    excess, weights = saturated(Tc, Pc, T, own_alpha(T / Tc, slope, twu)).V - V, _weights(T, Tc) / V
    terms = np.vstack([np.c_[weights, weights * (T - Tc) / (T + Tc)], [0.0, SLOPE_WEIGHT / V.mean()]])
    c, rise = np.round(1e6 * np.linalg.lstsq(terms, np.r_[weights * excess, 0.0], rcond=None)[0], 4).tolist()
    return Translation(source=_source(data, [data.methods["V"]]), c_cm3_per_mol=c, slope_cm3_per_mol=rise)


def fitted_component(entry: Component, Tc: float, Pc: float, omega: float, slope: float, twu: Vector) -> Component:
    """A model's entry with the tables that it lacks. An alpha function or constants of the user's own are kept."""
    if entry.eos or entry.twu or entry.translation or liquid_data(entry.cas, Tc, Pc, omega) is None:
        return entry
    is_plain = not twu and min(abs(slope - each(omega)) for each in (soave_slope, slope_1976)) < 1e-9
    are_thermos = (Tc, Pc, omega) == tuple(each(entry.cas) for each in (chemicals.Tc, chemicals.Pc, chemicals.omega))
    alpha = fitted_alpha(entry.cas, Tc, Pc, omega) if is_plain and are_thermos else None
    numbers = (alpha.L, alpha.M, alpha.N) if alpha else tuple(twu[:3])
    translation = fitted_translation(entry.cas, Tc, Pc, omega, slope, numbers)
    return entry.model_copy(update={"twu": alpha, "translation": translation})


def _source(data: LiquidData, methods: list[str]) -> str:
    names = " and ".join(dict.fromkeys(methods))
    return f"fitted to thermo's {names} for the liquid at {data.T[0]:.0f}-{data.T[-1]:.0f} K"
