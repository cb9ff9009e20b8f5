"""Which properties of a flasher's phases are estimates, or are known to be poor."""

import re
from collections.abc import Sequence

from ..correlations.arrays import Vector
from ..correlations.constants import CRITICAL_PACKING
from ..parameters.components import names_of
from ..parameters.sources import ESTIMATES, ParameterSource
from ..thermo_types import Constants, PropertyObject
from .records import CONDUCTIVITY, HEAT_CAPACITY, SOLVENT, STATE, VISCOSITY, Limit
from .scene import COMPONENT, NUMBERS, Scene

LEAST_SHARE = 0.01
_OBJECTS = {VISCOSITY: "Viscosity", CONDUCTIVITY: "ThermalConductivity"}
PAIRING = re.compile(r"C\(=O\)O($|\))|^F$")  # SMILES of carboxylic acids and HF, whose vapours form clusters


def property_limits(
    constants: Constants, Cps: Sequence[PropertyObject], sources: Sequence[ParameterSource]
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
        if PAIRING.search(constants.smiless[i] or ""):
            message = (
                f"molecules of {name} join in pairs, which Peng-Robinson does not know: its vapour's density and heat "
                "capacity and its heat of vaporisation can be off by half or more; no model of h2thermo has that"
            )
            limits.append(share_limit(MWs, STATE, i, message, 0.1)._replace(T_high=1.2 * constants.Tcs[i]))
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
    return limits


def vapour_pressure_limit(i: int, name: str, span: tuple[float, float], is_fitted: bool) -> Limit:
    """For temperatures at which a component's is far from thermo's correlation. `is_fitted`: as far as a fit allows."""
    remedy = f"flasher.correlations.VaporPressures[{i}] has it" if is_fitted else 'use model="refined"'
    message = f"the vapour pressure of {name} is more than 10 % off here, and with it its share of the gas; {remedy}"
    return Limit(message, i, SOLVENT, "boils", T_low=span[0], T_high=span[1])


def share_limit(
    MWs: Sequence[float], quantity: str, i: int, message: str, share: float = LEAST_SHARE, liquids_only: bool = False
) -> Limit:
    """One that applies to a phase with this share of component i, by mass."""
    name, least = "share of a liquid" if liquids_only else "share", share * min(MWs) / MWs[i]
    return Limit(message, i, least, name, [share, *MWs], quantity=quantity)


def has_share(scene: Scene, row: Vector, liquids_only: bool) -> bool:
    """A liquid is known by its density, whatever its label."""
    i, phases = int(row[COMPONENT]), scene.phases
    for k in range(phases.size()):
        if scene.counts(k, row) and (phases.etas[k] > CRITICAL_PACKING or not liquids_only):
            mass = 0.0
            for j in range(len(phases.zs[k])):
                mass += phases.zs[k][j] * row[NUMBERS + 1 + j]
            if phases.zs[k][i] * row[NUMBERS + 1 + i] >= row[NUMBERS] * mass:
                return True
    return False


def boils(scene: Scene, row: Vector) -> bool:
    """A gas stands over a liquid that is mostly of the watched component."""
    return scene.first_liquid == 1 and scene.largest(int(row[COMPONENT]), 1) >= SOLVENT
