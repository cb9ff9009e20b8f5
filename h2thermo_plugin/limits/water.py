"""When a wet result lacks a solid that could form, or the model has no water."""

from collections.abc import Iterable, Iterator, Sequence
from math import exp, isnan, log

from chemicals.iapws import iapws92_Psat

from ..correlations.arrays import Vector, table
from ..correlations.constants import LOWEST_GIBBS, R
from ..correlations.ice import TRIPLE_T, freezing_point, ln_ice_fugacity
from ..parameters.schema import WATER, Model
from ..parameters.water import NO_WATER_TABLES, has_water, ln_water_activity
from ..solvers.equilibrium import Equilibrium, Part
from ..solvers.interface import Eos, conditions_at
from .hydrates import FORMERS, HYDRATE_MESSAGE, WARMEST, could_form_hydrates
from .records import RANGE, SOLVENT, TRACE, Limit, rule

SUPERCOOLING = 1.5  # K: the error of the freezing point, and a little more
ICE_MESSAGE = (
    "the liquid water in this result would freeze, and a flash has no ice; "
    "h2.water_content and h2.water_dew_point do include it"
)
FROST_MESSAGE = (
    "ice would form from the water in this result, which is below its frost point, and a flash has no ice; "
    'h2.water_content and h2.water_dew_point do include it, on "refined" or "paper"'
)
SUPERSATURATED = 1.01  # water's activity over ice, a tenth of a kelvin below the frost point
LIQUID_VOLUME = 18.02e-6  # m3/mol of water
_FORMER_CASS = list(FORMERS)
NOT_A_FORMER = -1
SPLIT_MESSAGE = "the gas is below its own dew point here, and is taken as one phase all the same"
_SOLID_RULES = ("ice", "hydrates")  # their first number is the logarithm of water's activity in the brine


def water_limits(model: Model | None, CASs: Sequence[str], salinity: float = 0.0) -> list[Limit]:
    """`model` is None for an equation of state without a parameter file."""
    if WATER not in CASs:
        return []
    water = CASs.index(WATER)
    if model and not has_water(model):
        return [Limit(NO_WATER_TABLES, water)]
    brine = model.component(WATER).brine if model else None
    salt = ln_water_activity(brine, salinity) if brine else 0.0
    limits = [
        Limit(ICE_MESSAGE, water, SOLVENT, "ice", [salt], RANGE),
        Limit(FROST_MESSAGE, water, TRACE, "frost", [], RANGE),
    ]
    if FORMERS.keys() & set(CASs):
        formers = [_FORMER_CASS.index(cas) if cas in FORMERS else NOT_A_FORMER for cas in CASs]
        limits.append(Limit(HYDRATE_MESSAGE, water, TRACE, "hydrates", [salt, *formers], RANGE))
    return limits


def saturation_limits(
    own: Sequence[Limit], CASs: Sequence[str], would_split: bool, states: Iterable[tuple[float, float, Vector, float]]
) -> list[Limit]:
    """For saturated gases, each as T, P, its fractions, and water's fraction in the drop, which is NaN for ice.

    `own` are the flasher's limits.
    """
    messages, formers = [SPLIT_MESSAGE] if would_split else [], [FORMERS.get(cas) for cas in CASs]
    salt = next((limit.numbers[0] for limit in own if limit.rule in _SOLID_RULES), 0.0)
    if any(formers) and any(
        could_form_hydrates(formers, T, P, zs, 1.0 if isnan(drop) else exp(salt) * drop) for T, P, zs, drop in states
    ):
        messages.append(HYDRATE_MESSAGE)
    return [Limit(message, category=RANGE) for message in messages]


def _aqueous(state: Equilibrium, limit: Limit) -> Part | None:
    return next((part for part in state.liquids if part.zs[limit.component] >= SOLVENT), None)


def _ln_pure_fugacity(T: float, P: float) -> float:
    """Of ice, or above its triple point of liquid water, in Pa."""
    return ln_ice_fugacity(T, P) if T <= TRIPLE_T else log(iapws92_Psat(T)) + LIQUID_VOLUME * P / (R * T)


def _activities(eos: Eos, state: Equilibrium, water: int) -> Iterator[float]:
    """Water's activity against pure ice or liquid: for a gas first a bound, which spares most states the equation."""
    T, P, part = state.T, state.P, state.parts[0]
    if not part.zs[water] > 0.0:
        yield 0.0
        return
    ln_ideal = log(part.zs[water] * P) - _ln_pure_fugacity(T, P)
    if state.has_gas:
        yield exp(min(ln_ideal + LIQUID_VOLUME * P / (R * T), 10.0))
    conditions, ln_phis, pure = conditions_at(eos, T, P), *table(2, len(part.zs))
    conditions.fill_ln_phis(list(part.zs), LOWEST_GIBBS, ln_phis)
    pure[water] = 1.0
    yield exp(min(ln_ideal + ln_phis[water] - conditions.shift(pure) * P / (R * T), 10.0))


@rule("ice", needs_liquid=True)
def _would_freeze(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    if state.T > TRIPLE_T or (liquid := _aqueous(state, limit)) is None:
        return False
    (salt,) = limit.numbers
    return freezing_point(state.P, salt + log(liquid.zs[limit.component])) - SUPERCOOLING > state.T


@rule("frost")
def _would_frost(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    if state.T > TRIPLE_T or _aqueous(state, limit) is not None:
        return False
    return all(activity > SUPERSATURATED for activity in _activities(eos, state, limit.component))


@rule("hydrates")
def _could_form_hydrates(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    if state.T > WARMEST:
        return False
    (salt, *numbers), liquid = limit.numbers, _aqueous(state, limit)
    formers = [None if k == NOT_A_FORMER else FORMERS[_FORMER_CASS[int(k)]] for k in numbers]
    others = [part.zs for part in state.parts if part is not liquid]
    activities = [exp(salt) * liquid.zs[limit.component]] if liquid else _activities(eos, state, limit.component)
    return all(
        any(could_form_hydrates(formers, state.T, state.P, zs, min(activity, 1.0)) for zs in others)
        for activity in activities
    )
