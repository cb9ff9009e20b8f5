"""Where gas hydrates could form. This decides a warning, and is no model of them."""

from collections.abc import Sequence
from math import exp, sqrt
from typing import NamedTuple

from ..correlations.ice import TRIPLE_T

WARMEST = 315.0  # K: no hydrate of these gases is stable above it, up to 100 MPa
THRESHOLD = 0.7  # of the drive: a margin of about 3 K
WATER_PER_GUEST = 6.0


class Former(NamedTuple):
    """A pure gas's hydrate line, straight in ln P against 1/T on each side of its lower quadruple point."""

    P: float  # Pa, at 273.16 K
    over_water: float  # K: the slope of the line
    over_ice: float
    condenses: float = 1e9  # Pa: the upper quadruple point, beyond which pressure does little
    promotes: bool = False  # a little of it fills the large cages, and lets small molecules form a hydrate far sooner


# Round figures for each gas's quadruple points and slopes. docs/models/water.md has their errors.
FORMERS = {
    "74-82-8": Former(2.4e6, 8500.0, 1900.0),
    "74-84-0": Former(0.47e6, 10400.0, 3100.0, 3.4e6, promotes=True),
    "74-98-6": Former(0.17e6, 16900.0, 3300.0, 0.56e6, promotes=True),
    "75-28-5": Former(0.11e6, 15600.0, 3900.0, 0.17e6, promotes=True),
    "124-38-9": Former(1.2e6, 10200.0, 3200.0, 4.5e6),
    "7783-06-4": Former(0.097e6, 8300.0, 3300.0, 2.24e6),
    "7727-37-9": Former(16e6, 7700.0, 1500.0),
}

HYDRATE_MESSAGE = (
    "gas hydrates could form here, and h2thermo does not model them; they take water from a gas before dew or frost "
    "does, so check this state with a hydrate model"
)


def could_form_hydrates(
    formers: Sequence[Former | None], T: float, P: float, zs: Sequence[float], activity: float
) -> bool:
    """Whether a fluid could, beside water of this activity (1 for ice). `formers` has an entry for each component."""
    if T > WARMEST:
        return False
    small = large = 0.0
    for former, z in zip(formers, zs):
        if former is not None:
            slope = former.over_water if T > TRIPLE_T else former.over_ice
            partial = min(z * P, former.condenses * (1.0 + P / 70e6))
            share = partial / former.P * exp(slope * (1.0 / T - 1.0 / TRIPLE_T))
            small, large = (small, large + share) if former.promotes else (small + share, large)
    return (sqrt(small) + sqrt(large)) ** 2 * activity**WATER_PER_GUEST >= THRESHOLD
