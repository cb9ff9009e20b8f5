"""A gas saturated with water: the first drop of an aqueous liquid, or the first ice. It may be compiled."""

from math import exp, inf, log, nan

from ...correlations.arrays import Matrix, Vector, table, vector
from ...correlations.constants import CRITICAL_PACKING, LIQUID, LOWEST_GIBBS, VAPOUR
from ...correlations.solids import ln_solid_fugacity
from ..interface import Conditions, Eos
from ..roots import SEARCH_SIZE, TRIAL, advance, begin, is_bracketed
from ..solids import HYDRATE_MARGIN, drive_beside, fill_ln_fugacities
from ..system import System
from .isothermal import ONE_PHASE, flash_isothermal

# Of `numbers`: ice starts at ICE, and the second and third say where the hydrates (0 for none) and the states do. Each
# state is T, P and the mole fractions, with NaN for T or water.
WATER_INDEX, HYDRATES, STATES, ICE = range(4)
# Of a row of results; the drop's mole fractions come last.
FOUND_T, FOUND_WATER, IS_ICE, WOULD_SPLIT, HAS_HYDRATE, DROP = range(6)
TRIPLE_T, TRIPLE_P = 273.16, 611.657  # K, Pa

COLDEST, HOTTEST = 90.0, 647.0  # K
CLAUSIUS = 5000.0  # K: d ln(P) / d(-1/T) of water, roughly, for first guesses
LEAST_WATER = 0.02  # a drop with less is not aqueous
NO_DROP = -2.0  # stands for ln(supersaturation) where there is none


def numbers_before_states(water: int, ice: Vector, hydrates: Vector) -> Vector:
    """It is never compiled."""
    start = ICE + len(ice)
    return [float(water), float(start if hydrates else 0), float(start + len(hydrates)), *ice, *hydrates]


def saturate(eos: Eos, numbers: Vector, out: Matrix) -> int:
    """For each state find what is NaN, T or the water's mole fraction. A result stays NaN where there is none."""
    n, water = len(eos.b), int(numbers[WATER_INDEX])
    rows, columns = eos.workspace()
    work, dry = table(rows, columns), vector(n)
    for k in range(len(out)):
        start = int(numbers[STATES]) + k * (n + 2)
        total = 0.0
        for i in range(n):
            dry[i] = 0.0 if i == water else numbers[start + 2 + i]
            total += dry[i]
        for i in range(n):
            dry[i] /= max(total, 1e-300)
        _solve(eos, work, numbers[start], numbers[start + 1], dry, numbers[start + 2 + water], numbers, out[k])
    return 0


def saturate_system(system: System, numbers: Vector, out: Matrix) -> int:
    return saturate(system.eos, numbers, out)


def _solve(eos: Eos, work: Matrix, T: float, P: float, dry: Vector, w: float, numbers: Vector, found: Vector) -> None:
    n, search, seeks_T = len(dry), vector(SEARCH_SIZE), not T > 0.0
    gas, drop = vector(n), vector(n)
    if seeks_T:  # from the warm side, so that the first dew on cooling is found
        guess = (log(w) + log(P / TRIPLE_P)) / CLAUSIUS - 1.0 / TRIPLE_T
        begin(search, -CLAUSIUS * guess - 0.5, CLAUSIUS / HOTTEST, CLAUSIUS / COLDEST, 1.0, 1e-10)
        T = CLAUSIUS / search[TRIAL]
    else:  # from the dry side, where the gas is sure to be one
        guess = log(TRIPLE_P / P) + CLAUSIUS * (1.0 / TRIPLE_T - 1.0 / T)
        begin(search, min(guess, -0.5) - 0.3, -200.0, -1e-12, 2.0 if guess < -5.0 else 0.4, 1e-10)
    conditions = eos.conditions(T, P, work)
    over_liquid = over_ice = 0.0
    going = True
    while going:
        if seeks_T:
            T = CLAUSIUS / search[TRIAL]
            conditions = eos.conditions(T, P, work)
        else:
            w = exp(search[TRIAL])
        over_liquid, over_ice = _supersaturations(conditions, dry, w, numbers, gas, drop)
        going = advance(search, max(over_liquid, over_ice), 1.0)
    error = max(over_liquid, over_ice)
    # The error jumps where the fluid itself condenses, and a dew point can lie on that jump.
    if not (abs(error) < 1e-8 or (seeks_T and is_bracketed(search) and abs(error) < -0.99 * NO_DROP)):
        found[FOUND_T] = found[FOUND_WATER] = nan
        return
    found[FOUND_T], found[FOUND_WATER], found[IS_ICE] = T, w, 1.0 if over_ice > over_liquid else 0.0
    for i in range(n):
        found[DROP + i] = drop[i]
    found[WOULD_SPLIT] = 1.0 if _would_split(eos, conditions, dry) else 0.0
    found[HAS_HYDRATE] = 1.0 if numbers[HYDRATES] > 0.0 and _has_hydrate(conditions, numbers, gas, drop) else 0.0


def _has_hydrate(conditions: Conditions, numbers: Vector, gas: Vector, drop: Vector) -> bool:
    water, ln_fs, T = int(numbers[WATER_INDEX]), vector(len(gas)), conditions.T - HYDRATE_MARGIN
    if drop[water] < LEAST_WATER:  # there is only ice
        for i in range(len(gas)):
            drop[i] = 1.0 if i == water else 0.0
    fill_ln_fugacities(conditions, gas, conditions.packing(gas, LOWEST_GIBBS), ln_fs)
    return drive_beside(numbers, int(numbers[HYDRATES]), T, conditions.P, ln_fs, drop, water) > 0.0


def _supersaturations(
    conditions: Conditions, dry: Vector, w: float, numbers: Vector, gas: Vector, drop: Vector
) -> tuple[float, float]:
    """Their logarithms over the aqueous liquid and over ice. `drop` is a start for the liquid, or zeros."""
    n, water = len(dry), int(numbers[WATER_INDEX])
    fugacities, ln_phis = vector(n), vector(n)
    for i in range(n):
        gas[i] = (1.0 - w) * dry[i]
    gas[water] = w
    is_dense = w < 1.0 and conditions.packing(dry, LOWEST_GIBBS) > CRITICAL_PACKING
    eta_gas = conditions.fill_ln_phis(gas, LIQUID if is_dense else VAPOUR, fugacities)
    over_ice = -inf
    if conditions.T <= TRIPLE_T:
        # Ice is outside the equation of state, so the translation does not cancel.
        T, P = conditions.T, conditions.P
        ln_phi = fugacities[water] + conditions.ln_phi_shift(water)
        over_ice = log(w * P) + ln_phi - ln_solid_fugacity(numbers, ICE, T, P)
    if drop[water] < LEAST_WATER:
        for i in range(n):
            drop[i] = 1.0 if i == water else 0.0
    total = eta = 0.0
    for _ in range(500):
        eta = conditions.fill_ln_phis(drop, LIQUID, ln_phis)
        total = change = 0.0
        for i in range(n):
            ln_phis[i] = gas[i] * exp(min(fugacities[i] - ln_phis[i], 200.0))
            total += ln_phis[i]
        # Substitution can leap out of the aqueous liquid, so at most a fifth of the water goes in one step.
        lost = drop[water] - ln_phis[water] / total
        share = 1.0 if lost <= 0.2 * drop[water] else 0.2 * drop[water] / lost
        for i in range(n):
            step = ln_phis[i] / total - drop[i]
            drop[i] += share * step
            change += abs(step)
        if change < 1e-7 or drop[water] < LEAST_WATER:  # the sum is stationary, so its error is the square of this
            break
    if drop[water] < LEAST_WATER or (abs(eta - eta_gas) < 1e-3 * eta and abs(drop[water] - w) < 1e-3):
        # Either it is too dry for a drop, or so wet that the "gas" is the aqueous liquid itself.
        drop[water] = 0.0
        if w > 0.5 and eta_gas > 2.0 * CRITICAL_PACKING:
            return -NO_DROP, over_ice
        return -inf if over_ice > -inf else NO_DROP, over_ice
    return log(max(total, 1e-300)), over_ice


def _would_split(eos: Eos, conditions: Conditions, dry: Vector) -> bool:
    """Whether the gas without its water is beyond its own dew point."""
    present, may_condense = 0, False
    for i in range(len(dry)):
        present += 1 if dry[i] > 0.0 else 0
        may_condense = may_condense or (dry[i] > 0.0 and eos.Tc[i] > conditions.T)
    xs, ys = vector(len(dry)), vector(len(dry))
    return present > 1 and may_condense and flash_isothermal(eos, conditions, dry, xs, ys)[0] != ONE_PHASE
