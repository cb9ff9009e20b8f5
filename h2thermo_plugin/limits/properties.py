"""Which properties of a flasher's phases are estimates, or are known to be poor."""

from collections.abc import Sequence

from ..build.assembly import names_of
from ..models.caveats import CONDUCTIVITY, HEAT_CAPACITY, STIFFNESS, VISCOSITY, Caveat, Caveats
from ..models.heat_capacity import ESTIMATES
from ..parameters.schema import WATER
from ..parameters.sources import ParameterSource
from ..thermo_types import Constants, PropertyObject

_OBJECTS = {VISCOSITY: "Viscosity", CONDUCTIVITY: "ThermalConductivity"}
STIFF_WATER = (
    "liquid water's compressibility is a cubic equation's, a fifth to a half of the true one, so its speed of sound "
    "is up to twice too high; for water hammer or acoustics, take both from IAPWS-95 (thermo.IAPWS95Liquid)"
)
LEAST_BRINE = 0.3  # mol/kg, which raise the viscosity by about 3 %
FRESH_BRINE = (
    "the brine's viscosity is fresh water's, as are its density and Cp: salinity changes only the phase equilibrium; "
    "take them from thermo.electrochem.Laliberte_viscosity and its kin"
)


def cubic_caveats(
    constants: Constants, Cps: Sequence[PropertyObject], sources: Sequence[ParameterSource], salinity: float
) -> Caveats:
    """`sources` are those of the transport."""
    caveats = []
    for i, name in enumerate(names_of(constants)):
        if method := ESTIMATES.get(Cps[i].method):
            message = (
                f"the ideal-gas heat capacity of {name} is estimated by {method}, and with it H and S; to use your "
                f"own, call add_method on flasher.gas.HeatCapacityGases[{i}] and amend the flasher again"
            )
            caveats.append(Caveat(HEAT_CAPACITY, i, message))
        estimated = {
            each.name for each in sources if each.components == (name,) and each.source.startswith("estimated")
        }
        for quantity, objects in _OBJECTS.items():
            in_gas = not constants.CASs[i] or bool(estimated & {quantity, f"{quantity}.gas_anchor"})
            if in_gas or f"{quantity}.liquid_anchor" in estimated:
                message = (
                    f"the {quantity} of {name} is estimated from its critical constants; to use your own, call "
                    f"add_method on flasher.correlations.{objects}Liquids[{i}]" + f" or {objects}Gases[{i}]" * in_gas
                )
                caveats.append(Caveat(quantity, i, message, liquids_only=not in_gas))
    if WATER in constants.CASs:
        caveats.append(Caveat(STIFFNESS, constants.CASs.index(WATER), STIFF_WATER, least=0.5, liquids_only=True))
    if salinity >= LEAST_BRINE:
        caveats.append(Caveat(VISCOSITY, constants.CASs.index(WATER), FRESH_BRINE, least=0.5, liquids_only=True))
    return Caveats(constants.MWs, caveats)
