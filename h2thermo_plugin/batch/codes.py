"""The numbers that the kernel and its caller share."""

from ..limits.ranges import Range
from ..limits.rules import MARKS

# Rows of the result. The first is only solved for when H or S is given.
SCALARS = (
    "T", "VF", "Z", "rho", "rho_mass", "H", "S", "Cp", "Cv", "speed_of_sound", "speed_of_sound_mass", "Joule_Thomson",
    "mu", "k", "V", "U", "MW", "equilibrium_Cp", "equilibrium_Joule_Thomson", "equilibrium_speed_of_sound_mass",
)  # fmt: skip
T_ROW, VF, Z, RHO, RHO_MASS, H, S, CP, CV, SPEED, SPEED_MASS, JOULE_THOMSON, MU, K, V, U, MW = range(17)
FREE_CP, FREE_JOULE_THOMSON, FREE_SPEED = range(17, len(SCALARS))
DV_DT, DV_DP, VALUES_SIZE = range(len(SCALARS), len(SCALARS) + 3)  # a phase's values hold these too
VECTORS = ("xs", "ys", "phis_l", "phis_g")
XS, YS, PHIS_L, PHIS_G = range(len(VECTORS))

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
    "H or S is not a finite number",
    "zs has a negative or non-finite fraction, or does not sum to 1",
    "no state from 10 to 3000 K with at most the flasher's phases has this H or S",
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
