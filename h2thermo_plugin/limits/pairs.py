"""When a result rests on a pair whose parameters are missing, estimated or poor."""

from collections.abc import Sequence
from math import sqrt
from typing import NamedTuple

from ..parameters.pairs import Basis, Pair
from ..parameters.schema import HYDROGEN
from ..solvers.equilibrium import Equilibrium
from ..solvers.interface import Eos
from ..thermo_types import Constants
from .records import SOLVENT, TRACE, Limit, rule

METHANE = "74-82-8"
# N2, O2, Ar, CO and methane mix almost ideally with each other, as hydrocarbons do: k_ij = 0 is a fair value.
_ALIKE_GASES = {"7727-37-9", "7782-44-7", "7440-37-1", "630-08-0", METHANE}
_TRACE_GASES = {"7440-59-7", "7782-44-7", "7440-37-1", "630-08-0", "7783-06-4"}  # He, O2, Ar, CO and H2S
_CO2 = "124-38-9"

SOLVENT_FRACTION = 0.1  # of a liquid
# z_i z_j times the packing and sqrt(Tc_i Tc_j) / T, at which an error of 0.1 in k_ij moves Z by about 0.01.
BULK_WEIGHT = 0.01
# Of the feed: a natural gas has less than this of each minor component, whose k_ij then hardly matter.
MINOR_FRACTION = 0.02


class _Partner(NamedTuple):
    """A limit's numbers: the component it does not watch, and how much of that one the feed must hold."""

    component: float
    least: float
    mean_Tc: float = 300.0  # of the pair, K


def pair_limits(constants: Constants, names: Sequence[str], pairs: dict[tuple[int, int], Pair]) -> list[Limit]:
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
        partner = _Partner(common, _least(constants, common), sqrt(constants.Tcs[i] * constants.Tcs[j]))
        limits.append(Limit(message, rare, _least(constants, rare), "pair", partner))
    return limits


@rule("pair")
def _depends_on_pair(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    """One dissolves in the other where phases split, or a dense phase holds much of both."""
    partner, least, mean_Tc = _Partner(*limit.numbers)
    i, j = limit.component, int(partner)
    if _in_feed(state, i) < limit.least or _in_feed(state, j) < least:
        return False
    if len(state.parts) > 1 and any(max(part.zs[i], part.zs[j]) >= SOLVENT_FRACTION for part in state.liquids):
        return True
    return any(part.zs[i] * part.zs[j] * part.eta * mean_Tc / state.T >= BULK_WEIGHT for part in state.parts)


@rule("beside")
def _is_beside(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    """The feed holds enough both of the watched component and of the one that the number gives."""
    return min(_in_feed(state, int(i)) for i in (limit.component, *limit.numbers)) >= limit.least


@rule("dissolved in", needs_liquid=True)
def _is_dissolved(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    """A liquid is mostly of the components that the numbers give."""
    return any(sum([part.zs[int(i)] for i in limit.numbers]) >= SOLVENT for part in state.liquids)


@rule("solvent", needs_liquid=True)
def _is_solvent(eos: Eos, state: Equilibrium, limit: Limit) -> bool:
    """A liquid is mostly of the watched component, and there is another to dissolve in it."""
    i = limit.component
    is_mixed = any(z > 0.0 for part in state.parts for j, z in enumerate(part.zs) if j != i)
    return is_mixed and any(part.zs[i] >= SOLVENT for part in state.liquids)


def _in_feed(state: Equilibrium, i: int) -> float:
    """A little less than it is, so that rounding does not decide for a feed typed at a threshold, such as 2 %."""
    return (1.0 - 1e-8) * sum([part.amount * part.zs[i] for part in state.parts])


def _rarity(constants: Constants, i: int) -> tuple[float, bool, float]:
    return _least(constants, i), constants.CASs[i] in _TRACE_GASES, constants.MWs[i]


def _least(constants: Constants, i: int) -> float:
    cas = constants.CASs[i]
    is_minor = cas in (_CO2, *_TRACE_GASES, *_ALIKE_GASES) or is_hydrocarbon(constants, i)
    return MINOR_FRACTION if is_minor and cas != METHANE and METHANE in constants.CASs else TRACE


def is_hydrocarbon(constants: Constants, i: int) -> bool:
    return set(constants.atomss[i] or ()) == {"C", "H"}


def _are_alike(constants: Constants, i: int, j: int) -> bool:
    if is_hydrocarbon(constants, i) and is_hydrocarbon(constants, j):
        return True
    return {constants.CASs[i], constants.CASs[j]} <= _ALIKE_GASES
