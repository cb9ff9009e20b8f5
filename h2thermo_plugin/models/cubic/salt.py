"""The mass of a brine's salt, for specifications that are given per kilogram."""

from ...correlations.arrays import Vector
from ...correlations.cubic.water import INDEX, POLYNOMIAL, SALT_MASS
from ...thermo_types import Flasher

MOST_WEIGHINGS, WEIGHING_TOLERANCE = 100, 1e-10  # of the molar mass, from one flash to the next


def salt_per_mole(flasher: Flasher) -> Vector:
    """The g that go with each component, if all the water is brine."""
    rows = getattr(flasher.phases[0].eos, "water", ())[SALT_MASS:]
    return [rows[0][POLYNOMIAL] if rows and rows[0][INDEX] == i else 0.0 for i in range(flasher.N)]
