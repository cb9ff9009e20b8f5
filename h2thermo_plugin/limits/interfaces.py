"""What the doubts about a tension and about diffusion coefficients mean. They are given when those are asked for."""

from collections.abc import Sequence

from ..correlations import tension
from ..correlations.transport import diffusion
from .records import DIFFUSION, TENSION, Limit

_OF_TENSION = {
    tension.UNMEASURED_PARTNER: "the tension beside water is fitted to H2, CO2 and CH4 only; for this phase it is an "
    "estimate, to a few mN/m for N2 and alkanes and to about 15 for H2S or a polar liquid",
    tension.HOT_WATER: "the tension of water beside a gas, or of brine, is an estimate above 480 K",
    tension.MIXED_LIQUID: "the tension of a polar mixture, or between two such liquids, is a rough estimate by "
    "parachors, which miss what gathers at a surface; take it from measurements",
    tension.ESTIMATED_LIQUID: "the surface tension of a component of this liquid is estimated from its critical "
    "constants; to use your own, call add_method on its object in flasher.correlations.SurfaceTensions",
}
_OF_DIFFUSION = {
    diffusion.DENSE_GAS: "diffusion in a gas that is above its critical density, or near to splitting, is an "
    "estimate, and can be off by half or more",
    diffusion.FAR_GAS: "diffusion in a gas below 150 K is an estimate: most pairs' rules hold from about there",
    diffusion.OTHER_LIQUID: "diffusion in this liquid is estimated by Wilke and Chang's rule, to a factor of about "
    "two; only water below 480 K has measured values",
    diffusion.UNMEASURED_SOLUTE: "the diffusion of {} in water is estimated by Wilke and Chang's rule, to about 30 %",
}


def tension_limits(doubts: int) -> list[Limit]:
    return [Limit(text, quantity=TENSION) for bit, text in _OF_TENSION.items() if doubts & bit]


def diffusion_limits(doubts: int, unmeasured: Sequence[str]) -> list[Limit]:
    """`unmeasured` are the names of the components that have no value in water."""
    return [
        Limit(text.format(", ".join(unmeasured)), quantity=DIFFUSION)
        for bit, text in _OF_DIFFUSION.items()
        if doubts & bit
    ]
