"""Which phase is gas and which is liquid.

thermo's default test, the phase identification parameter, calls any gas dominated by repulsion a liquid, and
that includes hydrogen at room conditions.
"""

from ..correlations.arrays import Vector, dot
from ..correlations.constants import CRITICAL_PACKING
from .interface import Conditions, Eos, volume
from .phases import Phases

COLD_LIQUID_PACKING = 0.45


def is_liquid(eos: Eos, zs: Vector, T: float, eta: float) -> bool:
    """A phase on its own is liquid if it is denser than its critical density and colder than its critical point.

    The critical temperature is estimated with weights z sqrt(a_c), which follows the loci of hydrogen mixtures.
    """
    margin = 0.0
    for i in range(len(zs)):
        margin += zs[i] * eos.label_weight(i) * (eos.Tc[i] - T)
    return margin > 0.0 and eta > CRITICAL_PACKING


def is_second_liquid(eos: Eos, conditions: Conditions, zs: Vector, eta: float) -> bool:
    """The lightest of several phases is the gas, unless it is a liquid of mostly subcritical components.

    Near a mixture's critical point the gas is dense too. So it must be denser still, or be able to boil on its own.
    """
    subcritical, T = 0.0, conditions.T
    for i in range(len(zs)):
        if eos.Tc[i] > T:
            subcritical += zs[i]
    if not (subcritical > 0.5 and is_liquid(eos, zs, T, eta)):
        return False
    return eta > COLD_LIQUID_PACKING or conditions.loop_ratio(zs) > 1.0


def mass_density(conditions: Conditions, MWs: Vector, zs: Vector, eta: float) -> float:
    """In g/m3. It orders phases: compressed hydrogen can have more moles in a volume than the liquid beside it."""
    return dot(zs, MWs) / volume(conditions, zs, eta)


def sort_and_label(eos: Eos, conditions: Conditions, MWs: Vector, phases: Phases) -> bool:
    """Put the lightest phase first, and return whether it is a gas."""
    if phases.size() == 1:
        return not is_liquid(eos, phases.zs[0], conditions.T, phases.etas[0])
    for k in range(1, phases.size()):
        for m in range(k):
            density = mass_density(conditions, MWs, phases.zs[k], phases.etas[k])
            if density < mass_density(conditions, MWs, phases.zs[m], phases.etas[m]):
                phases.swap(k, m)
    return not is_second_liquid(eos, conditions, phases.zs[0], phases.etas[0])
