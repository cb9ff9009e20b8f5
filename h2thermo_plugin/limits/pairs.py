"""When a result rests on a pair whose parameters are missing, estimated or poor."""

from collections.abc import Sequence
from math import sqrt

from ..correlations.arrays import Vector
from ..parameters.names import CO2, METHANE
from ..parameters.pairs import Basis, Pair
from ..parameters.schema import HYDROGEN, Model, VdwVolumeKij
from ..thermo_types import Constants
from .records import SOLVENT, TRACE, Limit
from .scene import COMPONENT, COUNT, LEAST, NUMBERS, Scene

# N2, O2, Ar, CO and methane mix almost ideally with each other, as hydrocarbons do: k_ij = 0 is a fair value.
_ALIKE_GASES = {"7727-37-9", "7782-44-7", "7440-37-1", "630-08-0", METHANE}
_TRACE_GASES = {"7440-59-7", "7782-44-7", "7440-37-1", "630-08-0", "7783-06-4"}  # He, O2, Ar, CO and H2S

SOLVENT_FRACTION = 0.1  # of a liquid
# z_i z_j times the packing and sqrt(Tc_i Tc_j) / T, at which an error of 0.1 in k_ij moves Z by about 0.04.
BULK_WEIGHT = 0.04
# Of the feed: a natural gas has less than this of each minor component, whose k_ij then hardly matter.
MINOR_FRACTION = 0.02
LEAST_SOLUTE = 1e-4  # of some phase: a lesser trace does not move the split
USUAL_TC = 300.0  # K, for a limit whose numbers are only the partner and its least fraction of the feed

Pairs = dict[tuple[int, int], Pair]


def pair_limits(constants: Constants, names: Sequence[str], pairs: Pairs) -> list[Limit]:
    """One for each pair that is estimated, or is missing where zero is no fair guess."""
    limits = []
    for (i, j), pair in pairs.items():
        if pair.doubt:
            cause = pair.doubt
        elif pair.source.startswith("estimated"):
            cause = f"their k_ij is {pair.source}"
        elif pair.basis == Basis.MISSING and not _are_alike(constants, i, j):
            cause = "their k_ij is not known, so 0 is used"
        else:
            continue
        fit = ", or fit it with h2.fit" if HYDROGEN in (constants.CASs[i], constants.CASs[j]) else ""
        message = (
            f"this result depends on the pair of {names[i]} and {names[j]}: {cause}; "
            f"give your own k_ij as kijs={{({names[i]!r}, {names[j]!r}): value}}{fit}"
        )
        # The rarer of the two is watched, so that the rule is seldom asked.
        rare, common = sorted((i, j), key=lambda k: _rarity(constants, k), reverse=True)
        partner = common, _least(constants, common), sqrt(constants.Tcs[i] * constants.Tcs[j])
        limits.append(Limit(message, rare, _least(constants, rare), "pair", partner))
    return limits


def overshoot_limits(model: Model, CASs: Sequence[str], names: Sequence[str], pairs: Pairs) -> list[Limit]:
    """For the solvents whose k_ij with hydrogen is the end of the paper's Figure 4."""
    if HYDROGEN not in CASs:
        return []
    hydrogen = CASs.index(HYDROGEN)
    solvents = [
        i
        for i, cas in enumerate(CASs)
        if isinstance(model.component(cas).kij, VdwVolumeKij)
        and (pair := pairs[min(i, hydrogen), max(i, hydrogen)]).basis == Basis.ESTIMATED
        and pair.constant == -1.0
    ]
    message = (
        f"a liquid of {' or '.join(names[i] for i in solvents)} has formed, in which the paper's k_ij of -1 dissolves "
        'up to several times too much hydrogen, most of all when cold; use model="refined", which is within 5 %'
    )
    return [Limit(message, hydrogen, LEAST_SOLUTE, "dissolved in", solvents)] if solvents else []


def depends_on_pair(scene: Scene, row: Vector) -> bool:
    """One dissolves in the other where phases split, or a dense phase holds much of both."""
    i, j, phases = int(row[COMPONENT]), int(row[NUMBERS]), scene.phases
    if scene.in_feed(i) < row[LEAST] or scene.in_feed(j) < row[NUMBERS + 1]:
        return False
    may_matter = phases.size() > 1 and min(scene.largest(i, 0), scene.largest(j, 0)) >= LEAST_SOLUTE
    start = scene.first_liquid
    if may_matter and max(scene.largest(i, start), scene.largest(j, start)) >= SOLVENT_FRACTION:
        return True
    weight, mean_Tc = 0.0, row[NUMBERS + 2] if row[COUNT] > 2.0 else USUAL_TC
    for k in range(phases.size()):
        weight = max(weight, phases.zs[k][i] * phases.zs[k][j] * phases.etas[k])
    return weight * mean_Tc / scene.T() >= BULK_WEIGHT


def is_beside(scene: Scene, row: Vector) -> bool:
    """The feed holds enough both of the watched component and of the one that the number gives."""
    return min(scene.in_feed(int(row[COMPONENT])), scene.in_feed(int(row[NUMBERS]))) >= row[LEAST]


def is_dissolved(scene: Scene, row: Vector) -> bool:
    """A liquid is mostly of the components that the numbers give."""
    for k in range(scene.first_liquid, scene.phases.size()):
        total = 0.0
        for m in range(NUMBERS, NUMBERS + int(row[COUNT])):
            total += scene.phases.zs[k][int(row[m])]
        if total >= SOLVENT:
            return True
    return False


def is_in_mixed_liquid(scene: Scene, row: Vector) -> bool:
    """The numbers are the bounds of an error, a count of solvents and those, then i, j, a and b for their pairs."""
    start = NUMBERS + 3 + int(row[NUMBERS + 2])
    for k in range(scene.first_liquid, scene.phases.size()):
        zs, total, error = scene.phases.zs[k], 0.0, 0.0
        for m in range(NUMBERS + 3, start):
            total += zs[int(row[m])]
        for m in range(start, NUMBERS + int(row[COUNT]), 4):
            error += zs[int(row[m])] * zs[int(row[m + 1])] * (row[m + 2] + row[m + 3] * zs[int(row[COMPONENT])])
        if total >= SOLVENT and row[NUMBERS] <= abs(error) / (total * total) < row[NUMBERS + 1]:
            return True
    return False


def is_solvent(scene: Scene, row: Vector) -> bool:
    """A liquid is mostly of the watched component, and there is another to dissolve in it."""
    i, other = int(row[COMPONENT]), 0.0
    for j in range(len(scene.phases.zs[0])):
        other = max(other, scene.largest(j, 0) if j != i else 0.0)
    return other > 0.0 and scene.largest(i, scene.first_liquid) >= SOLVENT


def _rarity(constants: Constants, i: int) -> tuple[float, bool, float]:
    return _least(constants, i), constants.CASs[i] in _TRACE_GASES, constants.MWs[i]


def _least(constants: Constants, i: int) -> float:
    cas = constants.CASs[i]
    is_minor = cas in (CO2, *_TRACE_GASES, *_ALIKE_GASES) or is_hydrocarbon(constants, i)
    return MINOR_FRACTION if is_minor and cas != METHANE and METHANE in constants.CASs else TRACE


def is_hydrocarbon(constants: Constants, i: int) -> bool:
    return set(constants.atomss[i] or ()) == {"C", "H"}


def _are_alike(constants: Constants, i: int, j: int) -> bool:
    if is_hydrocarbon(constants, i) and is_hydrocarbon(constants, j):
        return True
    return {constants.CASs[i], constants.CASs[j]} <= _ALIKE_GASES
