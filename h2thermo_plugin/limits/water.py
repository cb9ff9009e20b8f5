"""When a wet result lacks a solid that could form, or the model has no water."""

from collections.abc import Iterator, Sequence
from math import exp, log

from chemicals.iapws import iapws92_Psat

from ..correlations.arrays import table
from ..correlations.constants import LOWEST_GIBBS, R
from ..correlations.ice import TRIPLE_T, freezing_point, ln_ice_fugacity
from ..models.cubic.numbers import eos_of
from ..parameters.schema import WATER, Model
from ..parameters.water import NO_WATER_TABLES, has_water, ln_water_activity
from ..solvers.interface import conditions_at
from .cautions import TRACE, Caution, Part, Result, rule
from .hydrates import FORMERS, HYDRATE_MESSAGE, WARMEST, could_form_hydrates

AQUEOUS = 0.5  # the least mole fraction of water in an aqueous liquid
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
SOLID_RULES = ("ice", "hydrates")  # their first number is the logarithm of water's activity in the brine


def water_cautions(model: Model | None, CASs: Sequence[str], salinity: float = 0.0) -> list[Caution]:
    """`model` is None for an equation of state without a parameter file."""
    if WATER not in CASs:
        return []
    water = CASs.index(WATER)
    if model and not has_water(model):
        return [Caution(NO_WATER_TABLES, water)]
    brine = model.component(WATER).brine if model else None
    salt = ln_water_activity(brine, salinity) if brine else 0.0
    cautions = [
        Caution(ICE_MESSAGE, water, AQUEOUS, "ice", [salt], "range"),
        Caution(FROST_MESSAGE, water, TRACE, "frost", [], "range"),
    ]
    if FORMERS.keys() & set(CASs):
        formers = [_FORMER_CASS.index(cas) if cas in FORMERS else NOT_A_FORMER for cas in CASs]
        cautions.append(Caution(HYDRATE_MESSAGE, water, TRACE, "hydrates", [salt, *formers], "range"))
    return cautions


def _aqueous(result: Result, caution: Caution) -> Part | None:
    return next((part for part in result.liquids if part.zs[caution.component] >= AQUEOUS), None)


def _ln_pure_fugacity(T: float, P: float) -> float:
    """Of ice, or above its triple point of liquid water, in Pa."""
    return ln_ice_fugacity(T, P) if T <= TRIPLE_T else log(iapws92_Psat(T)) + LIQUID_VOLUME * P / (R * T)


def _activities(result: Result, water: int) -> Iterator[float]:
    """Water's activity against pure ice or liquid: for a gas first a bound, which spares most states the equation."""
    T, P, part = result.T, result.P, result.parts[0]
    if not part.zs[water] > 0.0:
        yield 0.0
        return
    ln_ideal = log(part.zs[water] * P) - _ln_pure_fugacity(T, P)
    if result.has_gas:
        yield exp(min(ln_ideal + LIQUID_VOLUME * P / (R * T), 10.0))
    conditions, ln_phis, pure = conditions_at(eos_of(result.flasher), T, P), *table(2, len(part.zs))
    conditions.fill_ln_phis(list(part.zs), LOWEST_GIBBS, ln_phis)
    pure[water] = 1.0
    yield exp(min(ln_ideal + ln_phis[water] - conditions.shift(pure) * P / (R * T), 10.0))


@rule("ice", needs_liquid=True)
def _would_freeze(result: Result, caution: Caution) -> bool:
    if result.T > TRIPLE_T or (liquid := _aqueous(result, caution)) is None:
        return False
    (salt,) = caution.numbers
    return freezing_point(result.P, salt + log(liquid.zs[caution.component])) - SUPERCOOLING > result.T


@rule("frost")
def _would_frost(result: Result, caution: Caution) -> bool:
    if result.T > TRIPLE_T or _aqueous(result, caution) is not None:
        return False
    return all(activity > SUPERSATURATED for activity in _activities(result, caution.component))


@rule("hydrates")
def _could_form_hydrates(result: Result, caution: Caution) -> bool:
    if result.T > WARMEST:
        return False
    (salt, *numbers), liquid = caution.numbers, _aqueous(result, caution)
    formers = [None if k == NOT_A_FORMER else FORMERS[_FORMER_CASS[int(k)]] for k in numbers]
    others = [part.zs for part in result.parts if part is not liquid]
    activities = [exp(salt) * liquid.zs[caution.component]] if liquid else _activities(result, caution.component)
    return all(
        any(could_form_hydrates(formers, result.T, result.P, zs, min(activity, 1.0)) for zs in others)
        for activity in activities
    )
