"""Compiled: whether a limit applies to a state. Single flashes and arrays ask the same rules."""

from typing import NamedTuple

from ..correlations.arrays import Matrix, Vector
from ..correlations.solids import ln_solid_fugacity
from ..solvers.interface import Eos
from . import hydrates, pairs, properties, solids
from .records import PROPERTIES, Limit
from .regions import NO_REGIONS, Regions, is_in_region
from .scene import COMPONENT, LEAST, MARK, NUMBERS, RULE, T_HIGH, T_LOW, WHOLE, Scene, ln_gas_fugacity_bound

# Stored flashers hold these names.
NAMES = (
    "always", "pair", "beside", "share", "share of a liquid", solids.RULE, hydrates.RULE, "region",
    "dissolved in", "solvent", "boils", "mixed liquid",
)  # fmt: skip
ALWAYS, PAIR, BESIDE, SHARE, LIQUID_SHARE, SOLID, HYDRATE, REGION, DISSOLVED, SOLVENT, BOILS, MIXED = range(12)
NEED_A_LIQUID, OF_SOLIDS = NAMES[DISSOLVED:], NAMES[SOLID:REGION]

# What a row of an array's result says, by bit.
MARKS = (
    "density is in doubt", "heat capacity is in doubt", "speed of sound is in doubt", "viscosity is in doubt",
    "conductivity is in doubt", "it rests on an estimated or poor parameter", "a solid could form",
    "hydrates could form",
)  # fmt: skip
ESTIMATE_MARK, _SOLID, _HYDRATE = range(len(PROPERTIES), len(MARKS))
_MARK_OF_RULE = {solids.RULE: _SOLID, hydrates.RULE: _HYDRATE}


def row_of(limit: Limit) -> Vector:
    which = PROPERTIES.index(limit.quantity) if limit.quantity in PROPERTIES else WHOLE
    mark = _MARK_OF_RULE.get(limit.rule, ESTIMATE_MARK) if which == WHOLE else which
    head = NAMES.index(limit.rule), mark, which, limit.component, limit.least, limit.T_low, limit.T_high
    return [*head, len(limit.numbers), *limit.numbers]


def applies(scene: Scene, regions: Regions, row: Vector) -> bool:
    rule = int(row[RULE])
    if not row[T_LOW] <= scene.T() < row[T_HIGH] or scene.largest(int(row[COMPONENT]), 0) < row[LEAST]:
        return False
    if rule == REGION:
        return is_in_region(scene, regions, row)
    if rule == PAIR:
        return pairs.depends_on_pair(scene, row)
    if rule == BESIDE:
        return pairs.is_beside(scene, row)
    if SHARE <= rule <= LIQUID_SHARE:
        return properties.has_share(scene, row, rule == LIQUID_SHARE)
    if rule == SOLID:
        return solids.forms_solid(scene, row)
    if rule == HYDRATE:
        return hydrates.forms_hydrate(scene, row)
    if rule == DISSOLVED:
        return pairs.is_dissolved(scene, row)
    if rule == SOLVENT:
        return pairs.is_solvent(scene, row)
    if rule == MIXED:
        return pairs.is_in_mixed_liquid(scene, row)
    return properties.boils(scene, row) if rule == BOILS else True


def is_too_dilute(row: Vector, eos: Eos, ys: Vector, T: float, P: float) -> bool:
    """For a rule of solids and a gas alone, which plain Python can tell without a scene."""
    i = int(row[COMPONENT])
    least = ln_solid_fugacity(row, NUMBERS, T, P) if row[RULE] == SOLID else hydrates.ln_least_water(row, len(ys), T, P)
    return ln_gas_fugacity_bound(ys[i], eos.b[i], T, P) < least


class Watch(NamedTuple):
    """The limits of an array of states. Those of regions come first, and last those that no lone gas can meet."""

    rows: Matrix
    region_count: int
    gas_count: int
    asked: int  # the properties that have such limits, as bits
    regions: Regions
    applied: Vector  # becomes 1 for each that applied to any state

    def marks(self, scene: Scene, doubts: int, stop: int) -> int:
        """Of the rows before `stop`. Those of regions are asked only if their property is among the `doubts`."""
        found = 0
        for m in range(0 if doubts else self.region_count, stop):
            bit = 1 << int(self.rows[m][MARK])
            is_needless = (m < self.region_count and doubts & bit == 0) or (found & bit != 0 and self.applied[m] > 0.0)
            if not is_needless and applies(scene, self.regions, self.rows[m]):
                found |= bit
                if self.applied[m] == 0.0:  # threads that only read do not slow each other
                    self.applied[m] = 1.0
        return found


NO_WATCH = Watch([], 0, 0, 0, NO_REGIONS, [])
