"""Where a solid would form, and how well that is known. A limit's numbers are the solid, so the flasher's too."""

from collections.abc import Iterator, Sequence

from ..correlations.arrays import Vector
from ..correlations.cubic.attraction import Cubic
from ..correlations.solids import IS_ESTIMATE, T_MOST, TRIPLE_T, ln_solid_fugacity
from ..parameters.components import names_of
from ..parameters.names import CO2, HYDROGENS
from ..parameters.schema import WATER
from ..solvers.equilibrium import Equilibrium
from ..thermo_types import Constants, Phase, State
from .records import FLOW, HEAT_CAPACITY, RANGE, SOLVENT, TRACE, Limit
from .scene import COMPONENT, NUMBERS, Scene

RULE = "solid"
REMEDY = "h2.freezing_point says where, and a single flash holds solids with h2.flasher(..., solids=True)"
SUPERSATURATED = 0.002  # in ln f: 0.2 K of a liquid, so that water at 273.15 K is no ice
TRACE_OF_SOLID = 0.05  # by mass; less hardly changes a nozzle's flux
NEARLY_PURE = 0.9
NEVER_LIQUID = 0.7  # of the triple point's T; far below it, an equation's liquid can seem more stable than the solid

Solids = dict[int, Vector]  # by component, as `correlations.solids` reads them


def solid_limit(constants: Constants, i: int, row: Vector) -> Limit:
    name = names_of(constants)[i]
    if constants.CASs[i] == WATER:
        message = (
            "ice would form, where this result has water that would freeze or a gas below its frost point; "
            "h2.water_content and h2.water_dew_point include it"
        )
    else:
        message = (
            f"solid {name} would form{', by an estimate' * bool(row[IS_ESTIMATE])}, where this result has a fluid that "
            f"would freeze or frost (the triple point of {name} is {row[TRIPLE_T]:.4g} K)"
        )
    return Limit(f"{message}; {REMEDY}", i, TRACE, RULE, row, RANGE, T_high=row[T_MOST])


def solids_among(limits: Sequence[Limit]) -> Solids:
    return {limit.component: list(limit.numbers) for limit in limits if limit.rule == RULE}


def forms_solid(scene: Scene, row: Vector) -> bool:
    i, threshold = int(row[COMPONENT]), ln_solid_fugacity(row, NUMBERS, scene.T(), scene.P()) + SUPERSATURATED
    if scene.T() < NEVER_LIQUID * row[NUMBERS + TRIPLE_T] and scene.largest(i, scene.first_liquid) > SOLVENT:
        return True
    return scene.ln_fugacity_bound(i) > threshold and scene.ln_fugacities()[i] > threshold


def solid_doubts(constants: Constants, solids: Solids, state: Equilibrium, salinity: float = 0.0) -> Iterator[Limit]:
    """For a state that holds solids, if only the first crystal."""
    names = names_of(constants)
    for _, i, _ in state.solids:
        if salinity and constants.CASs[i] == WATER:
            yield Limit("this result has too much ice: the brine keeps its salinity, where freezing would raise it")
        if solids[i][IS_ESTIMATE]:
            yield Limit(
                f"solid {names[i]} is estimated from its triple point and heat of fusion, as one pure crystal, and may "
                "form 10 K or more from where this result has it"
            )
        for liquid in state.liquids:
            if sum(x for x, cas in zip(liquid.zs, constants.CASs) if cas in HYDROGENS) > SOLVENT > liquid.zs[i]:
                yield Limit(
                    f"no measurement stands behind solid {names[i]} in liquid hydrogen, and the models' solubilities "
                    "differ there by up to four orders of magnitude"
                )
            elif liquid.zs[i] < NEARLY_PURE and liquid is max(state.liquids, key=lambda each: each.zs[i]):
                yield Limit(
                    f"{names[i]} freezes here out of a liquid mixture, and may do so some kelvin higher; keep a margin "
                    "of 5 K for CO2 in LNG, and more for any other, which has not been checked"
                )


def heat_capacity_doubts(fluid: Phase, i: int) -> list[Limit]:
    """For the solid of component i. `fluid` is any phase of its flasher."""
    cas = fluid.constants.CASs[i]
    if cas == WATER or (cas == CO2 and not isinstance(fluid.ledger.eos, Cubic)):
        return []
    message = (
        f"the heat capacity of solid {names_of(fluid.constants)[i]} follows from the curvature of its sublimation "
        "line, and may be 50 % off"
    )
    return [Limit(message, i, quantity=HEAT_CAPACITY)]


def supercooled_flow(state: State) -> list[Limit]:
    """For a nozzle's throat on any flasher without solids: its liquids that stand in for a solid."""
    if getattr(state.flasher, "has_solids", False):
        return []
    constants, limits = state.constants, []
    for liquid, share in zip(state.liquids, state.betas_mass[state.gas is not None :]):
        i = liquid.zs.index(max(liquid.zs))
        triple = constants.Tts[i] or constants.Tms[i] or 0.0
        if share > TRACE_OF_SOLID and liquid.zs[i] > NEARLY_PURE and triple > state.T:
            message = (
                f"the liquid, at {state.T:.4g} K, is below the triple point of {constants.names[i]} ({triple:.4g} K); "
                "a nozzle's flux with this throat is that of a supercooled liquid"
            )
            limits.append(Limit(message, category=RANGE, quantity=FLOW, cause=f"supercooled component {i}"))
    return limits
