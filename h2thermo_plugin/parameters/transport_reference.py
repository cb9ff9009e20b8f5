"""transport_reference.toml: the viscosity and conductivity of the model "multifluid". It is read on first use."""

import tomllib
from functools import cache
from typing import Annotated, Literal

from pydantic import Field, PositiveFloat

from ..correlations.transport.reference import BACKGROUND_TERMS, DENSITY_TERMS, TEMPERATURE_TERMS
from .files import compact_text, shipped_text
from .schema import Sourced, SutherlandPair, Table

FILE_NAME = "transport_reference.toml"
_HEADING = """\
# Written by `h2thermo refit`; correlations/transport/reference.py has the equations. Values are in Pa s and W/(m K).
# They are fitted to the reference correlations of the authors named, as CoolProp (MIT licence) evaluates them.
"""

_Powers = Annotated[list[float], Field(min_length=TEMPERATURE_TERMS, max_length=TEMPERATURE_TERMS)]


class Surface(Sourced):
    """One property of one fluid. Coefficients run from the highest power down."""

    T_range_K: Annotated[list[PositiveFloat], Field(min_length=2, max_length=2)]
    dilute: list[float]
    scale: PositiveFloat
    residual: Annotated[list[_Powers], Field(min_length=DENSITY_TERMS, max_length=DENSITY_TERMS)]


class CriticalPart(Sourced):
    """Olchowy and Sengers's constants."""

    R_D: PositiveFloat
    q_D_per_m: PositiveFloat
    xi_0_m: PositiveFloat
    Gamma: PositiveFloat
    gamma: PositiveFloat
    T_ref_K: PositiveFloat
    background: Annotated[list[float], Field(min_length=BACKGROUND_TERMS, max_length=BACKGROUND_TERMS)]


class FluidTransport(Table):
    """The `_pair` tables are for this fluid with hydrogen of any spin."""

    name: str
    MW_g_per_mol: PositiveFloat
    Tc_K: PositiveFloat
    Pc_Pa: PositiveFloat
    Vc_m3_per_mol: PositiveFloat
    dipole_debye: float
    viscosity: Surface
    conductivity: Surface
    critical: CriticalPart
    viscosity_pair: SutherlandPair | None = None
    conductivity_pair: SutherlandPair | None = None


class TransportTables(Table):
    format_version: Literal[1] = 1
    fluids: dict[str, FluidTransport]  # by CAS number


@cache
def transport_tables() -> TransportTables:
    return TransportTables.model_validate(tomllib.loads(shipped_text(FILE_NAME)))


def tables_text(tables: TransportTables) -> str:
    return _HEADING + compact_text(tables.model_dump(exclude_none=True))
