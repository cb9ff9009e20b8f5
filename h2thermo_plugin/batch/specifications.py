"""The two specifications of `evaluate`: their checks, their molar forms, and the search that meets them."""

import numpy as np
from numpy.typing import ArrayLike

from ..checks import number_array
from ..flash.state_functions import QUANTITIES, SEARCHES
from ..solvers.flashes.state_functions import NOTHING, VAPOUR_FRACTION
from ..solvers.phases import T
from ..thermo_types import Floats
from .given import AtGoals

# The one that is searched for last comes first. T with H or U is left out, as it has several answers.
_PAIRS = (
    *((name, "P") for name in ("T", "H", "S", "V", "U", "VF")), *((name, "T") for name in ("V", "S", "VF")),
    *((name, "V") for name in "UHS"), ("H", "S"),
)  # fmt: skip
_MOLAR = {name: name for name in ("T", "P", "H", "S", "V", "U", "VF")}
_MOLAR |= {"rho": "V", "rho_mass": "V"} | {f"{name}_mass": name for name in "HSU"}


def specified(
    arguments: dict[str, ArrayLike | None], feeds: Floats, MWs: list[float], salt: Floats | float = 0.0
) -> tuple[dict[str, Floats], tuple[int, ...]]:
    """The two in their molar forms, in the order of _PAIRS; and the shape of the result. `salt` is in g/mol."""
    if unknown := sorted(arguments.keys() - _MOLAR.keys()):
        raise TypeError(f"evaluate() has no argument {', '.join(unknown)}")
    given = {name: number_array(name, values) for name, values in arguments.items() if values is not None}
    form_of = {_MOLAR[name]: name for name in given}
    pair = next((pair for pair in _PAIRS if set(pair) == form_of.keys() and len(given) == 2), None)
    if pair is None:
        raise ValueError(
            "evaluate needs P and exactly one of T, H, S, V, U and VF; or T with V, S or VF; or V with U, H or S; or "
            f"H with S; but it got {', '.join(given) or 'none'}"
        )
    try:
        shape = np.broadcast_shapes(*(values.shape for values in given.values()), feeds.shape[:-1])
    except ValueError:
        shapes = ", ".join(f"{name} {values.shape}" for name, values in given.items())
        raise ValueError(f"the shapes of {shapes} and zs {feeds.shape} do not broadcast together") from None
    return {name: _molar(form_of[name], given[form_of[name]], feeds, MWs, salt) for name in pair}, shape


def _molar(name: str, values: Floats, feeds: Floats, MWs: list[float], salt: Floats | float) -> Floats:
    if name == _MOLAR[name]:
        return values
    kilograms = 1e-3 * (feeds @ MWs + salt) if name.endswith("_mass") else 1.0
    with np.errstate(divide="ignore", invalid="ignore"):  # such a state gets its status
        return kilograms / values.astype(float) if name.startswith("rho") else kilograms * values.astype(float)


def goals(name: str, fixed_name: str) -> AtGoals:
    if name == "VF":
        return AtGoals(VAPOUR_FRACTION, T, NOTHING)
    return AtGoals(
        QUANTITIES[name], SEARCHES[frozenset((name, fixed_name))][-1][1], QUANTITIES.get(fixed_name, NOTHING)
    )
