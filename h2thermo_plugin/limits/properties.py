"""Which properties of a flasher's phases are estimates, or are known to be poor."""

from collections.abc import Sequence

from ..correlations.arrays import dot
from ..correlations.constants import CRITICAL_PACKING
from ..parameters.components import names_of
from ..parameters.schema import WATER
from ..parameters.sources import ESTIMATES, ParameterSource
from ..solvers.equilibrium import Equilibrium, Part
from ..solvers.interface import Eos
from ..thermo_types import Constants, PropertyObject
from .records import CONDUCTIVITY, HEAT_CAPACITY, STIFFNESS, VISCOSITY, Limit, rule

LEAST_SHARE = 0.01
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


def property_limits(
    constants: Constants, Cps: Sequence[PropertyObject], sources: Sequence[ParameterSource], salinity: float
) -> list[Limit]:
    """Of a cubic model. `sources` are those of the transport."""
    limits, MWs = [], constants.MWs
    for i, name in enumerate(names_of(constants)):
        if method := ESTIMATES.get(Cps[i].method):
            message = (
                f"the ideal-gas heat capacity of {name} is estimated by {method}, and with it H and S; to use your "
                f"own, call add_method on flasher.gas.HeatCapacityGases[{i}] and amend the flasher again"
            )
            limits.append(share_limit(MWs, HEAT_CAPACITY, i, message))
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
                limits.append(share_limit(MWs, quantity, i, message, liquids_only=not in_gas))
    if WATER in constants.CASs:
        limits.append(share_limit(MWs, STIFFNESS, constants.CASs.index(WATER), STIFF_WATER, 0.5, liquids_only=True))
    if salinity >= LEAST_BRINE:
        limits.append(share_limit(MWs, VISCOSITY, constants.CASs.index(WATER), FRESH_BRINE, 0.5, liquids_only=True))
    return limits


def share_limit(
    MWs: Sequence[float], quantity: str, i: int, message: str, share: float = LEAST_SHARE, liquids_only: bool = False
) -> Limit:
    """One that applies to a phase with this share of component i, by mass."""
    name, least = "share of a liquid" if liquids_only else "share", share * min(MWs) / MWs[i]
    return Limit(message, i, least, name, [share, *MWs], quantity=quantity)


@rule("share")
def _has_share(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    return any(_is_rich(part, limit) for part in state.parts)


@rule("share of a liquid")
def _has_share_of_a_liquid(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    """By its density, whatever its label."""
    return any(_is_rich(part, limit) for part in state.parts if dot(part.zs, eos.b) > CRITICAL_PACKING * part.V)


def _is_rich(part: Part, limit: Limit) -> bool:
    (share, *MWs), i = limit.numbers, limit.component
    return part.zs[i] * MWs[i] >= share * dot(MWs, part.zs)
