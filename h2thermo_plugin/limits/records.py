"""The one kind of record for a warning about a result."""

from collections.abc import Sequence
from typing import NamedTuple

from ..errors import EstimateWarning, OutOfRangeWarning

TRACE = 1e-12  # the least mole fraction that counts as present
SOLVENT = 0.5  # the least mole fraction of a liquid that makes it a liquid of that kind

ESTIMATE, RANGE = "estimate", "range"
CATEGORIES = {ESTIMATE: EstimateWarning, RANGE: OutOfRangeWarning}

# What a limit casts doubt on. One of the STATE is given by the flash, and any other when that quantity is asked for.
STATE, DENSITY, VISCOSITY, CONDUCTIVITY, FLOW = "state", "density", "viscosity", "conductivity", "flow"
HEAT_CAPACITY = "heat_capacity"  # and with it H and S
STIFFNESS = "stiffness"  # compressibility and the speed of sound
TENSION, DIFFUSION = "tension", "diffusion"
PROPERTIES = (DENSITY, HEAT_CAPACITY, STIFFNESS, VISCOSITY, CONDUCTIVITY)


class Limit(NamedTuple):
    """Stored flashers hold these fields, so a new one goes last and has a default."""

    message: str  # what the result rests on or lacks, and the remedy
    component: int = 0  # the rule is not asked until some phase holds the `least` mole fraction of this one
    least: float = TRACE
    rule: str = "always"  # one of `rules.NAMES`
    numbers: Sequence[float] = ()  # for the rule
    category: str = ESTIMATE
    quantity: str = STATE
    cause: str = ""  # for a message that quotes a state's numbers; any other is its own cause
    T_low: float = 0.0  # K: it applies from here...
    T_high: float = 1e300  # ...to just below here

    @property
    def key(self) -> str:
        """Limits with the same key count as one."""
        return self.cause or self.message
