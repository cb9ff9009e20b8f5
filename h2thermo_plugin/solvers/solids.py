"""Compiled: how near a fluid is to forming a pure solid or a hydrate."""

from math import exp, inf, log

from ..correlations import hydrates
from ..correlations.arrays import Vector, dot, vector
from ..correlations.constants import R
from ..correlations.solids import ln_solid_fugacity, melts_below
from .interface import Conditions

NO_SOLID = -1
HYDRATE_MARGIN = 2.0  # K: a warning comes this much above the hydrate line


def fill_ln_fugacities(conditions: Conditions, zs: Vector, eta: float, ln_fs: Vector) -> None:
    """In Pa, of the phase with this packing. A solid is outside the equation, so the translation does not cancel."""
    RT = conditions.R * conditions.T
    conditions.fill_potentials(zs, eta, ln_fs, vector(len(zs)))
    ln_ideal = log(eta * RT / dot(zs, conditions.b))
    for i in range(len(zs)):
        ln_fs[i] += log(zs[i]) + ln_ideal + conditions.ln_phi_shift(i) if zs[i] > 0.0 else -inf


def ln_fugacities(conditions: Conditions, zs: Vector, eta: float) -> Vector:
    """For plain Python only."""
    fill_ln_fugacities(conditions, zs, eta, ln_fs := vector(len(zs)))
    return ln_fs


def most_supersaturated(conditions: Conditions, ln_fs: Vector, row: Vector, starts: int) -> int:
    """The component, or NO_SOLID. From `starts` on, the row says where in it each one's solid is; 0 for none."""
    frozen, most = NO_SOLID, 0.0
    for i in range(len(ln_fs)):
        solid = int(row[starts + i])
        if solid > 0 and melts_below(row, solid, conditions.P) > conditions.T:
            excess = ln_fs[i] - ln_solid_fugacity(row, solid, conditions.T, conditions.P)
            if excess > most:
                frozen, most = i, excess
    return frozen


def fill_guests(row: Vector, start: int, T: float, P: float, ln_fs: Vector, fs: Vector) -> None:
    """Write the fugacities that a hydrate's cages see."""
    for i in range(len(fs)):
        at, fs[i] = hydrates.component_at(start, i), 0.0
        if row[at + hydrates.IS_GUEST] > 0.0 and ln_fs[i] > -600.0:
            fs[i] = exp(min(ln_fs[i] - row[at + hydrates.SHIFT] * P / (R * T), 100.0))


def drive_beside(row: Vector, start: int, T: float, P: float, ln_fs: Vector, liquid: Vector, water: int) -> float:
    """A hydrate's, from a fluid with these fugacities beside this aqueous liquid, or beside ice if that is stable."""
    fs = vector(len(liquid))
    fill_guests(row, start, T, P, ln_fs, fs)
    ln_activity = hydrates.ln_inhibited_activity(row, start, liquid, water)
    return hydrates.beside_free_water(row, start, T, P, fs, ln_activity)[0]


def drive_without_liquid(
    row: Vector, start: int, ice: int, T: float, P: float, ln_fs: Vector, water: int, n: int
) -> float:
    """A hydrate's, from a fluid of n components that holds all its water. Ice starts at `ice` in the row."""
    fs, is_cold, most = vector(n), T < hydrates.T0, -inf
    fill_guests(row, start, T, P, ln_fs, fs)
    if is_cold:
        ln_pure = ln_solid_fugacity(row, ice, T, P)
    else:
        ln_pure = hydrates.ln_vapour_pressure(T) + hydrates.LIQUID_VOLUME * P / (R * T)
    for structure in range(2):
        over_liquid, over_ice = hydrates.drives(row, start, structure, T, P, fs)
        most = max(most, over_ice if is_cold else over_liquid)
    return most + min(ln_fs[water] - ln_pure, 0.0)
