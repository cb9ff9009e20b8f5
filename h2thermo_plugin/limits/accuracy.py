"""The limits of the regions in which a cubic model's property may be far off, and the model to use instead."""

from collections.abc import Collection

from ..parameters.names import AMMONIA, ARGON, METHANE, MULTIFLUID_CASS, NITROGEN
from ..parameters.schema import HYDROGEN, WATER
from ..thermo_types import Constants
from .records import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, STIFFNESS, VISCOSITY, Limit
from .water import FITTED_TS

_FITTED_WITH_AMMONIA = {AMMONIA, HYDROGEN, NITROGEN, METHANE, ARGON}
_NEAR_CRITICAL = (
    "Peng-Robinson is poor near a critical point, in a dense fluid, and in a polar vapour near its dew point"
)
# What is in doubt, and why: in a cold liquid, and elsewhere.
_CAUSES = {
    DENSITY: ("density", "Peng-Robinson needs a translation that is fitted to the liquid", _NEAR_CRITICAL),
    HEAT_CAPACITY: ("heat capacity", "the equation's alpha function does not suit it this cold", _NEAR_CRITICAL),
    STIFFNESS: ("speed of sound or compressibility", "no cubic equation has a liquid's stiffness", _NEAR_CRITICAL),
    VISCOSITY: (
        "viscosity",
        "the correlation is tied to the saturated liquid, and misjudges pressure and dissolved gas",
        "the correlation is not fitted to this fluid at this density",
    ),
    CONDUCTIVITY: (
        "conductivity",
        "the correlation is tied to the saturated liquid, and misjudges pressure and dissolved gas",
        "the correlation has no critical part, and is not fitted to this fluid at this density",
    ),
}


def accuracy_limits(constants: Constants, mended: Collection[str], has_true_water: bool) -> list[Limit]:
    """`mended` are the properties of these liquids that `refined` would fit, and this model has not."""
    CASs, limits = constants.CASs, []
    for quantity, (name, *causes) in _CAUSES.items():
        for is_liquid, cause in zip((True, False), causes):
            remedy = _remedy(constants, is_liquid and quantity in mended)
            if quantity == DENSITY and is_liquid and not all(CASs):
                remedy = "give each lump its specific gravity" + ', and use model="refined"' * (DENSITY in mended)
            message = (
                f"the {name} of this {'liquid' if is_liquid else 'fluid'} may be more than 10 % off: {cause}; {remedy}"
            )
            excused = CASs.index(WATER) if quantity == STIFFNESS and WATER in CASs else -1
            limit = Limit(message, 0, 0.0, "region", [int(is_liquid), excused], quantity=quantity)
            if has_true_water and quantity == VISCOSITY:
                low, high = FITTED_TS
                within = limit._replace(numbers=[int(is_liquid), CASs.index(WATER)], T_low=low, T_high=high)
                limits += [limit._replace(T_high=low), within, limit._replace(T_low=high)]
            else:
                limits.append(limit)
    return limits


def _remedy(constants: Constants, is_refined_right: bool) -> str:
    CASs = set(constants.CASs)
    is_poor = AMMONIA in CASs and not CASs <= _FITTED_WITH_AMMONIA
    if is_refined_right:
        return 'use model="refined"' + (' or "multifluid"' if CASs <= MULTIFLUID_CASS and not is_poor else "")
    if not CASs <= MULTIFLUID_CASS:
        others = '"multifluid" lacks some of these components, so take it from measurements or a reference equation'
        return others + (", such as CoolProp's" if all(CASs) else "")
    if is_poor:
        return 'model="multifluid" has it for the main component alone, but no model has it for this mixture'
    return 'use model="multifluid"'
