"""What a stored multi-fluid flasher needs before the model is loaded: its classes' names and its cautions' rules."""

from math import exp
from typing import NamedTuple

from ..correlations.constants import R
from ..limits.cautions import Caution, Result, rule

SOLVENT = 0.5  # the least mole fraction of a liquid that makes it a liquid of that kind


class Melting(NamedTuple):
    """Simon's melting line, T = triple_T (1 + P / pressure)^exponent, and the heat of fusion in J/mol."""

    triple_T: float
    pressure: float
    exponent: float
    heat: float


@rule("beside")
def _is_beside(result: Result, caution: Caution) -> bool:
    """The feed holds enough both of the watched component and of the one that the number gives."""
    return min(result.feed_fraction(int(i)) for i in (caution.component, *caution.numbers)) >= caution.least


@rule("dissolved in", needs_liquid=True)
def _is_dissolved(result: Result, caution: Caution) -> bool:
    """A liquid is mostly of the components that the numbers give."""
    return any(sum([part.zs[int(i)] for i in caution.numbers]) >= SOLVENT for part in result.liquids)


@rule("solvent", needs_liquid=True)
def _is_solvent(result: Result, caution: Caution) -> bool:
    """A liquid is mostly of the watched component, and there is another to dissolve in it."""
    i = caution.component
    is_mixed = any(z > 0.0 for part in result.parts for j, z in enumerate(part.zs) if j != i)
    return is_mixed and any(part.zs[i] >= SOLVENT for part in result.liquids)


@rule("freezes", needs_liquid=True)
def _freezes(result: Result, caution: Caution) -> bool:
    """A liquid holds more of the watched component than an ideal solution could beside its solid."""
    line = Melting(*caution.numbers)
    melting_T = line.triple_T * (1.0 + result.P / line.pressure) ** line.exponent
    if melting_T * (1.0 - 1e-3) <= result.T:  # the margin covers the pressure of the triple point itself
        return False
    solubility = exp(line.heat / R * (1.0 / melting_T - 1.0 / result.T))
    return any(part.zs[caution.component] > solubility for part in result.liquids)
