"""The numbers that the kernel and its caller share."""

from ..limits.ranges import Range
from ..limits.rules import MARKS

VECTORS = ("xs", "ys", "phis_l", "phis_g", "diffusivities_l", "diffusivities_g")
OF_A_LONE_PHASE = ("phis", "diffusivities")  # each is made of its _l and its _g
XS, YS, PHIS_L, PHIS_G, DIFFUSIVITIES_L, DIFFUSIVITIES_G = range(len(VECTORS))

# A state's code is twice its number of phases, less one if it has a gas.
PHASES = ("", *(first + "L" * liquids for liquids in range(32) for first in ("V", "L")))
NO_PHASE, GAS, LIQUID = range(3)

_STATUSES = (
    "ok",
    "outside the models' range of {T_min:g}-{T_max:g} K and {MPa:g} MPa",
    "rho/rho_c is above the LBC viscosity's limit of 3",
    "one more liquid phase would form than the flasher holds",
    "T is not a number from 10 to 3000 K",
    "P is not a positive number from 1e-100 to 1e13 Pa",
    "a specification is not a finite number, a positive V, or a VF from 0 to 1",
    "zs has a negative or non-finite fraction, or does not sum to 1",
    "no state from 10 to 3000 K with at most the flasher's phases meets this specification",
    "the flash did not converge",
    "a property's correlation breaks down here",
)
OK, OUT_OF_RANGE, TOO_DENSE, LIQUID_MISSING, BAD_T, BAD_P, BAD_TARGET, BAD_ZS, NO_SOLUTION, FAILED, BROKEN = range(
    len(_STATUSES)
)
FIRST_WITHOUT_VALUES = BAD_T
PHASE_ROW, STATUS_ROW, MARK_ROW, OUT_ROWS = range(4)  # of the kernel's own table

T_LOWEST, T_HIGHEST = 10.0, 3000.0


def statuses(range: Range) -> list[str]:
    return [text.format(**range._asdict(), MPa=range.P_max / 1e6) for text in _STATUSES]


def status_text(texts: list[str], status: int, marks: int) -> str:
    """A status that is about the whole state stands alone."""
    if not marks or status not in (OK, TOO_DENSE):
        return texts[status]
    return "; ".join([texts[status]] * (status != OK) + [text for bit, text in enumerate(MARKS) if marks >> bit & 1])
