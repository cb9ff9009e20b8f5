"""Where gas hydrates could form. This decides a warning, and is no model of them."""

from collections.abc import Sequence
from math import exp, sqrt

from ..correlations.arrays import Vector
from ..correlations.ice import TRIPLE_T

WARMEST = 315.0  # K: no hydrate of these gases is stable above it, up to 100 MPa
THRESHOLD = 0.7  # of the drive: a margin of about 3 K
WATER_PER_GUEST = 6.0

# A pure gas's hydrate line is straight in ln P against 1/T on each side of its lower quadruple point. A row has its
# pressure in Pa at 273.16 K; its slopes in K over water and over ice; its upper quadruple point in Pa, beyond which
# pressure does little; and 1 if a little of it fills the large cages, so small molecules form a hydrate far sooner.
# They are round figures, whose errors are in docs/models/water.md. Stored limits count in this order.
FORMERS = ("74-82-8", "74-84-0", "74-98-6", "75-28-5", "124-38-9", "7783-06-4", "7727-37-9")
LINES = (
    (2.4e6, 8500.0, 1900.0, 1e9, 0.0),
    (0.47e6, 10400.0, 3100.0, 3.4e6, 1.0),
    (0.17e6, 16900.0, 3300.0, 0.56e6, 1.0),
    (0.11e6, 15600.0, 3900.0, 0.17e6, 1.0),
    (1.2e6, 10200.0, 3200.0, 4.5e6, 0.0),
    (0.097e6, 8300.0, 3300.0, 2.24e6, 0.0),
    (16e6, 7700.0, 1500.0, 1e9, 0.0),
)
NOT_A_FORMER = -1

HYDRATE_MESSAGE = (
    "gas hydrates could form here, and h2thermo does not model them; they take water from a gas before dew or frost "
    "does, so check this state with a hydrate model"
)


def formers_of(CASs: Sequence[str]) -> Vector:
    return [FORMERS.index(cas) if cas in FORMERS else NOT_A_FORMER for cas in CASs]


def hydrate_drive(formers: Vector, start: int, T: float, P: float, zs: Vector) -> float:
    """Beside pure water or ice. From `start` on, `formers` is the result of `formers_of`."""
    small = large = 0.0
    for i in range(len(zs)):
        if formers[start + i] != NOT_A_FORMER:
            at_triple, over_water, over_ice, condenses, promotes = LINES[int(formers[start + i])]
            partial, slope = min(zs[i] * P, condenses * (1.0 + P / 70e6)), over_water if T > TRIPLE_T else over_ice
            share = partial / at_triple * exp(slope * (1.0 / T - 1.0 / TRIPLE_T))
            small, large = small + (1.0 - promotes) * share, large + promotes * share
    return (sqrt(small) + sqrt(large)) ** 2


def is_driven(drive: float, activity: float) -> bool:
    """Whether hydrates could form beside water of this activity, which is 1 for ice."""
    return drive * min(activity, 1.0) ** WATER_PER_GUEST >= THRESHOLD
