"""When a wet result lacks a solid that could form, or the model has no water."""

from collections.abc import Iterable, Sequence
from math import exp, isnan, log

from ..correlations.arrays import Vector, table, vector
from ..correlations.constants import LOWEST_GIBBS, R
from ..correlations.ice import TRIPLE_T, freezing_point, ln_ice_fugacity, ln_vapour_pressure
from ..parameters.schema import WATER, Model
from ..parameters.water import NO_WATER_TABLES, has_water, ln_water_activity
from ..solvers import phases as entry
from .hydrates import FORMERS, HYDRATE_MESSAGE, WARMEST, formers_of, hydrate_drive, is_driven
from .records import RANGE, SOLVENT, TRACE, Limit
from .scene import COMPONENT, NUMBERS, Scene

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
    if set(FORMERS) & set(CASs):
        limits.append(Limit(HYDRATE_MESSAGE, water, TRACE, "hydrates", [salt, *formers_of(CASs)], RANGE))
    return limits


def saturation_limits(
    own: Sequence[Limit], CASs: Sequence[str], would_split: bool, states: Iterable[tuple[float, float, Vector, float]]
) -> list[Limit]:
    """For saturated gases, each as T, P, its fractions, and water's fraction in the drop, which is NaN for ice.

    `own` are the flasher's limits.
    """
    messages, formers = [SPLIT_MESSAGE] if would_split else [], formers_of(CASs)
    salt = next((limit.numbers[0] for limit in own if limit.rule in _SOLID_RULES), 0.0)
    if set(FORMERS) & set(CASs) and any(
        is_driven(hydrate_drive(formers, 0, T, P, zs), 1.0 if isnan(drop) else exp(salt) * drop)
        for T, P, zs, drop in states
    ):
        messages.append(HYDRATE_MESSAGE)
    return [Limit(message, category=RANGE) for message in messages]


def _aqueous(scene: Scene, water: int) -> int:
    """The liquid that is mostly water, or -1."""
    for k in range(scene.first_liquid, scene.phases.size()):
        if scene.phases.zs[k][water] >= SOLVENT:
            return k
    return -1


def _activity(scene: Scene, water: int, is_bound: bool) -> float:
    """Water's, against pure ice or liquid. A gas has an upper bound, which spares most states the equation."""
    T, P, zs = scene.T(), scene.phases.state[entry.P], scene.phases.zs[0]
    if not zs[water] > 0.0:
        return 0.0
    squeeze = LIQUID_VOLUME * P / (R * T)
    ln_ideal = log(zs[water] * P) - (ln_ice_fugacity(T, P) if T <= TRIPLE_T else ln_vapour_pressure(T) + squeeze)
    if is_bound:
        return exp(min(ln_ideal + squeeze, 10.0) if scene.first_liquid == 1 else 10.0)
    rows, columns = scene.eos.workspace()
    conditions, ln_phis, pure = scene.eos.conditions(T, P, table(rows, columns)), vector(len(zs)), vector(len(zs))
    conditions.fill_ln_phis(zs, LOWEST_GIBBS, ln_phis)
    pure[water] = 1.0
    return exp(min(ln_ideal + ln_phis[water] - conditions.shift(pure) * P / (R * T), 10.0))


def would_freeze(scene: Scene, row: Vector) -> bool:
    water = int(row[COMPONENT])
    if scene.T() > TRIPLE_T or _aqueous(scene, water) < 0:
        return False
    ln_activity = row[NUMBERS] + log(scene.phases.zs[_aqueous(scene, water)][water])
    return freezing_point(scene.phases.state[entry.P], ln_activity) - SUPERCOOLING > scene.T()


def would_frost(scene: Scene, row: Vector) -> bool:
    water = int(row[COMPONENT])
    if scene.T() > TRIPLE_T or _aqueous(scene, water) >= 0:
        return False
    return _activity(scene, water, True) > SUPERSATURATED and _activity(scene, water, False) > SUPERSATURATED


def could_form_hydrates(scene: Scene, row: Vector) -> bool:
    if scene.T() > WARMEST:
        return False
    water, phases, drive = int(row[COMPONENT]), scene.phases, 0.0
    liquid = _aqueous(scene, water)
    for k in range(phases.size()):
        if k != liquid:
            drive = max(drive, hydrate_drive(row, NUMBERS + 1, scene.T(), phases.state[entry.P], phases.zs[k]))
    if liquid >= 0:
        return is_driven(drive, exp(row[NUMBERS]) * phases.zs[liquid][water])
    return is_driven(drive, _activity(scene, water, True)) and is_driven(drive, _activity(scene, water, False))
