"""Where a liquid stands in for a solid. `water` has ice and hydrates."""

from math import exp, log
from typing import NamedTuple

from ..correlations.arrays import Vector
from ..correlations.constants import R
from ..solvers.phases import P
from ..thermo_types import State
from .records import FLOW, RANGE, SOLVENT, Limit
from .scene import COMPONENT, NUMBERS, Scene

LEAST_FROZEN = 1e-4  # of a liquid
TRACE_OF_SOLID = 0.05  # by mass; less hardly changes a nozzle's flux


class Melting(NamedTuple):
    """Simon's melting line, T = triple_T (1 + P / pressure)^exponent, and the heat of fusion in J/mol."""

    triple_T: float
    pressure: float
    exponent: float
    heat: float


def freezing_limit(i: int, name: str, line: Melting) -> Limit:
    message = (
        f"solid {name} could form from the liquid in this result (its triple point is {line.triple_T:g} K); "
        "no model of h2thermo has solids, so the liquid stands in for it"
    )
    return Limit(message, i, LEAST_FROZEN if line.heat else SOLVENT, "freezes", line, RANGE)


def freezes(scene: Scene, row: Vector) -> bool:
    """A liquid holds more of the watched component than an ideal solution could beside its solid."""
    line, T = Melting(row[NUMBERS], row[NUMBERS + 1], row[NUMBERS + 2], row[NUMBERS + 3]), scene.T()
    melting_T = line.triple_T * exp(line.exponent * log(1.0 + scene.phases.state[P] / line.pressure))
    if melting_T * (1.0 - 1e-3) <= T:  # the margin covers the pressure of the triple point itself
        return False
    solubility = exp(line.heat / R * (1.0 / melting_T - 1.0 / T))
    return scene.largest(int(row[COMPONENT]), scene.first_liquid) > solubility


def supercooled_flow(state: State) -> list[Limit]:
    """For a nozzle's throat, on any flasher: its liquids that stand in for a solid, such as dry ice."""
    constants, limits = state.constants, []
    for liquid, share in zip(state.liquids, state.betas_mass[state.gas is not None :]):
        i = liquid.zs.index(max(liquid.zs))
        triple = constants.Tts[i] or constants.Tms[i] or 0.0
        if share > TRACE_OF_SOLID and liquid.zs[i] > 0.9 and triple > state.T:
            message = (
                f"the liquid, at {state.T:.4g} K, is below the triple point of {constants.names[i]} ({triple:.4g} K); "
                "a nozzle's flux with this throat is that of a supercooled liquid, as solids are not modelled"
            )
            limits.append(Limit(message, category=RANGE, quantity=FLOW, cause=f"supercooled component {i}"))
    return limits
