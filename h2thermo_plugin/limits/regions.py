"""Compiled: the regions of reduced temperature and density in which a cubic model's property may be far off.

`error_map` gives each component its expected error and spread at the nodes of a grid. A phase takes them at its own
reduced state, as the mean of its components by covolume.
"""

from math import exp, sqrt
from typing import NamedTuple

from ..correlations.arrays import Matrix, Vector, dot
from ..correlations.constants import CRITICAL_PACKING, R
from ..solvers import phases as entry
from .scene import NUMBERS, PROPERTY, Scene

COLDNESS = (0.0, 0.2, 0.45, 0.7, 0.87, 1.0, 1.12, 1.4, 1.9, 3.2)  # Tc / T
PACKINGS = (0.0, 0.05, 0.13, 0.25, 0.4, 0.55, 0.68, 0.8, 0.88, 1.0)
SIDE, BELOW_CRITICAL, UNSQUEEZED = 10, 6, 4  # the last two are nodes: of a true liquid, and of one at no pressure
DOUBTFUL = 0.1  # the size of the expected error with its spread, from which a value is in doubt
LIQUID_FROM = 1.0 / 0.85  # of Tc / T: a colder liquid is a cause of its own
DEW_SLOPE = 6.0  # about how fast ln(packing) of a saturated vapour falls with Tc / T
PURE_HYDROGEN = 0.99  # by covolume; the paper's own figures stand for it
MEAN, CROSS, SPREAD = range(3)  # CROSS is added to the mean in proportion to the phase's hydrogen


class Regions(NamedTuple):
    roots: Vector  # sqrt(b Tc) of each component; empty for a model that has no such regions
    b: Vector
    hydrogen: int  # its index, or -1
    errors: list[Matrix]  # [property and node][MEAN, CROSS or SPREAD][component], each times b
    worst: Matrix  # [first node of a cell][component]: a bound on any of them there, times b

    def place(self, zs: Vector, T: float, P: float, eta: float) -> tuple[float, float]:
        """On the grid. Below Tc packings hardly differ, so a vapour's is stretched and a liquid's follows P."""
        root, b = dot(zs, self.roots), dot(zs, self.b)
        coldness = root * root / (b * T)
        if coldness <= 1.0:
            return coldness, eta
        if eta <= CRITICAL_PACKING:
            return coldness, min(CRITICAL_PACKING, eta * exp(DEW_SLOPE * (min(coldness, COLDNESS[-1]) - 1.0)))
        squeezed = PACKINGS[UNSQUEEZED] + (1.0 - PACKINGS[UNSQUEEZED]) * sqrt(
            min(1.0, P * b * (1.0 - eta) / (eta * R * T))
        )
        return coldness, eta + (squeezed - eta) * min(1.0, (coldness - 1.0) / (COLDNESS[BELOW_CRITICAL] - 1.0))

    def is_calm(self, zs: Vector, T: float, P: float, eta: float) -> bool:
        """A quick test, which most gases pass, that no property is in doubt."""
        if len(self.roots) == 0:
            return True
        coldness, packing = self.place(zs, T, P, eta)
        return dot(zs, self.worst[cell_of(coldness, packing)]) < DOUBTFUL * dot(zs, self.b)

    def doubt(self, which: int, zs: Vector, coldness: float, eta: float) -> float:
        b, cell = dot(zs, self.b), cell_of(coldness, eta)
        hydrogen = zs[self.hydrogen] * self.b[self.hydrogen] / b if self.hydrogen >= 0 else 0.0
        if hydrogen > PURE_HYDROGEN:
            return 0.0
        mean = spread = 0.0
        for corner in range(4):
            node, weight = corner_of(cell, corner, coldness, eta)
            errors = self.errors[which * SIDE * SIDE + node]
            mean += weight * (dot(zs, errors[MEAN]) + hydrogen * dot(zs, errors[CROSS]))
            spread += weight * dot(zs, errors[SPREAD])
        return (abs(mean) + spread) / b


NO_REGIONS = Regions([], [], -1, [], [])


def cell_of(coldness: float, eta: float) -> int:
    """Its first node."""
    cell = 0
    for k in range(1, SIDE - 1):
        cell += (SIDE if coldness > COLDNESS[k] else 0) + (1 if eta > PACKINGS[k] else 0)
    return cell


def corner_of(cell: int, corner: int, coldness: float, eta: float) -> tuple[int, float]:
    """One of a cell's four nodes, and its weight."""
    i, j = cell // SIDE, cell % SIDE
    u = min(1.0, (coldness - COLDNESS[i]) / (COLDNESS[i + 1] - COLDNESS[i]))
    v = (eta - PACKINGS[j]) / (PACKINGS[j + 1] - PACKINGS[j])
    return cell + SIDE * (corner // 2) + corner % 2, (u if corner // 2 else 1.0 - u) * (v if corner % 2 else 1.0 - v)


def is_in_region(scene: Scene, regions: Regions, row: Vector) -> bool:
    """The numbers are 1 for a cold liquid or 0 for the rest, and a component whose liquid has a limit of its own."""
    phases, excused = scene.phases, int(row[NUMBERS + 1])
    for k in range(phases.size()):
        zs, eta = phases.zs[k], phases.etas[k]
        coldness, packing = regions.place(zs, scene.T(), phases.state[entry.P], eta)
        is_liquid = coldness > LIQUID_FROM and eta > CRITICAL_PACKING
        is_excused = excused >= 0 and zs[excused] > 0.8 and eta > CRITICAL_PACKING
        is_concerned = is_liquid == (row[NUMBERS] > 0.0) and not is_excused and scene.counts(k, row)
        if is_concerned and regions.doubt(int(row[PROPERTY]), zs, coldness, packing) > DOUBTFUL:
            return True
    return False
