"""Where a cubic model's liquid water and brine are in doubt."""

from ..parameters.schema import WATER
from ..thermo_types import Constants
from .properties import share_limit
from .records import DENSITY, HEAT_CAPACITY, STIFFNESS, VISCOSITY, Limit

FITTED_TS, BRINE_TS = (255.0, 550.0), (268.0, 455.0)  # K
LEAST_BRINE = 0.3  # mol/kg, which raise the viscosity by about 3 %
STIFF_WATER = (
    "liquid water's compressibility is a cubic equation's here, so that its speed of sound can be far off; for water "
    'hammer or acoustics, take both from IAPWS-95: model="multifluid", or thermo.IAPWS95Liquid'
)
FRESH_BRINE = (
    "the brine's {} is fresh water's, as the parameter file has no aqueous table for water; use \"paper\" or "
    '"refined", or fit again with one of them as the base'
)
FAR_BRINE = "the salt's effect on the brine's {} is fitted at 275-450 K, and is an estimate here"


def water_limits(constants: Constants, salinity: float, follows_iapws: bool) -> list[Limit]:
    def of_liquid(quantity: str, message: str, span: tuple[float, float]) -> list[Limit]:
        """Outside the span, in K, if the model has the true liquid."""
        limit = share_limit(constants.MWs, quantity, constants.CASs.index(WATER), message, 0.5, liquids_only=True)
        return [limit._replace(T_high=span[0]), limit._replace(T_low=span[1])] if follows_iapws else [limit]

    limits = of_liquid(STIFFNESS, STIFF_WATER, FITTED_TS)
    for quantity in (DENSITY, HEAT_CAPACITY, VISCOSITY) if salinity >= LEAST_BRINE else ():
        message = (FAR_BRINE if follows_iapws else FRESH_BRINE).format(quantity.replace("_", " "))
        limits += of_liquid(quantity, message, BRINE_TS)
    return limits
