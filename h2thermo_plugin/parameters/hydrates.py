"""The file of hydrates, and the numbers that `correlations.hydrates` reads."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from math import log
from typing import Any

import tomli_w

from ..correlations import hydrates as form
from ..correlations.arrays import Vector
from .files import shipped_text
from .names import without_spin

FILE_NAME = "hydrates.toml"
REFERENCE_T, REFERENCE_P = 285.0, 50e6  # K and Pa, at which a model's fugacity of each guest is put right
COLDEST_FITTED = 240.0  # K
CAGES_FOR_A_WATER = {"I": (1 / 23, 3 / 23), "II": (2 / 17, 1 / 17)}  # small and large
Tables = dict[str, Any]

_HEADING = """\
# Gas hydrates. `h2thermo refit` fits the lattices, and the cages of the guests that are `fitted`, to measurements,
# starting from Munck, Skjold-Jorgensen and Rasmussen (1988). n-Butane's are theirs; hydrogen's follow from Kihara's
# potential. A guest that is `like` another has its cages times `scale`, the rough ratio of their hydrates' pressures.
#
# lattices: the empty lattice less liquid water, at 273.15 K.
# cages: ln(C Pa) at 273.15 K and its slope by 1/T in K, for the small and large cages of I, and then of II.
# henry: in water at 298.15 K, Pa, and its slope in K; round figures. fugacity_Pa: the reference equation's at 285 K and
# 50 MPa. terms: of x and x^2 in -ln(a_w), by Hu, Lee and Sum (2017).
"""


@cache
def hydrate_tables() -> Tables:
    return tomllib.loads(shipped_text(FILE_NAME))


def hydrates_text(tables: Tables) -> str:
    """The file, with each row of numbers on one line."""
    text = tomli_w.dumps(tables)
    return _HEADING + re.sub(r"\[\n([-+.,e\d\s]+)\]", lambda row: f"[{' '.join(row[1].split()).rstrip(',')}]", text)


def guest_of(cas: str | None, tables: Tables | None = None) -> Tables | None:
    return (tables or hydrate_tables())["guests"].get(without_spin(cas))


def hydrate_row(
    CASs: Sequence[str | None], shifts: Sequence[float], ln_salt_activity: float = 0.0, tables: Tables | None = None
) -> Vector:
    tables, row = tables or hydrate_tables(), [ln_salt_activity]
    for name in form.STRUCTURES:
        potential, heat, volume, Cp = tables["lattices"][name].values()
        row += [potential, heat, 1e-6 * volume, Cp, *CAGES_FOR_A_WATER[name]]
    for cas, shift in zip(CASs, shifts):
        own = [0.0] * form.COMPONENT_SIZE
        if guest := guest_of(cas, tables):
            own[form.IS_GUEST], own[form.SHIFT] = 1.0, shift
            cages, scale = (
                tables["guests"][guest["like"]]["cages"] if "like" in guest else guest["cages"],
                guest.get("scale", 1.0),
            )
            own[form.CAGES :] = [number for A, B in cages for number in (B and A + log(scale), B)]
            if henry := guest.get("henry"):
                own[form.LN_HENRY], own[form.HENRY_SLOPE] = log(henry[0]), henry[1]
        elif inhibitor := tables["inhibitors"].get(cas):
            own[form.FIRST], own[form.SECOND] = inhibitor["terms"]
        row += own
    return row
