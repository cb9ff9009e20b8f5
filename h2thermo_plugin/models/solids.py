"""Each component's solid, joined to a model's liquid at its triple point."""

from math import exp, isfinite, log
from typing import NamedTuple

import chemicals

from ..correlations.arrays import Vector, vector
from ..correlations.constants import LIQUID, Departures, R
from ..correlations.cubic.attraction import Cubic
from ..correlations.solids import MODULUS, P_MOST, PIECES, T_MOST, VOLUME, compressed, line_at
from ..parameters.names import HELIUM, without_spin
from ..parameters.solids import Crystal, Solid, known_melting, known_solid, on_cubics, solid_row
from ..solvers.interface import Eos, conditions_at
from ..solvers.pure import saturation_at
from ..solvers.roots import SEARCH_SIZE, TRIAL, advance, begin
from ..solvers.solids import ln_fugacities
from ..thermo_types import Constants

WALDEN = 56.5  # J/(mol K): the usual entropy of fusion of a rigid molecule
VOLUME_OVER_LIQUID = 0.9
STIFFEST = 0.99  # a solid's mean volume up to 100 MPa, over that at no pressure


class OwnSolid(NamedTuple):
    row: Vector  # as `correlations.solids` reads it
    source: str  # starts with "estimated" if it is


def solids_for(eos: Eos, constants: Constants) -> dict[int, OwnSolid]:
    """By component. One that has no melting point, such as a lump, has no solid."""
    CASs = [without_spin(cas) for cas in constants.CASs]
    found = {i: own_solid(eos.subset([i]), constants, i, cas, known_solid(cas)) for i, cas in enumerate(CASs)}
    return {i: solid for i, solid in found.items() if solid}


def own_solid(pure: Eos, constants: Constants, i: int, cas: str, solid: Solid | None) -> OwnSolid | None:
    """`pure` is the equation of component i alone, and `solid` is None for an estimate."""
    if solid and solid.triple_P_Pa:
        return OwnSolid(solid_row(solid), solid.source)
    T = solid.triple_T_K if solid else constants.Tts[i] or constants.Tms[i] or (cas and chemicals.Tt(cas))
    if cas == HELIUM or not T or not 0.0 < T < 0.95 * pure.Tc[0]:  # helium has no triple point
        return None
    P, _, eta = saturation_at(conditions := conditions_at(pure, T, 0.0), [1.0])
    liquid = (conditions := conditions.at_pressure(P)).departures([1.0], eta)
    solid = solid or _estimate(T, liquid, constants.Hfus_Tms[i] or (chemicals.Hfus(cas) if cas else None))
    solid = on_cubics(solid) if isinstance(pure, Cubic) else solid
    row = solid_row(solid, ln_fugacities(conditions, [1.0], eta)[0], liquid.V, P)
    if melting := known_melting(cas):
        _melt_at(melting, pure, row)
    else:  # by Clapeyron's equation, with room to spare
        fusion = liquid.H + R * T * line_at(row, PIECES, T)[1]
        row[T_MOST] = T * (1.0 + min(1.3 * (liquid.V - row[VOLUME]) * P_MOST / max(fusion, 1.0), 1.6))
    return OwnSolid(row, solid.source) if all(map(isfinite, row)) else None


def _estimate(T: float, liquid: Departures, fusion: float | None) -> Solid:
    """With the liquid's heat capacity at the triple point."""
    basis = "its heat of fusion" if fusion else "Walden's rule for the heat of fusion"
    crystal = Crystal(0.3 * T, heat_J_per_mol=(fusion or WALDEN * T) - liquid.H, excess_Cp=(liquid.Cp, 0.0))
    return Solid(f"estimated from its triple point and {basis}", T, [crystal], volume_over_liquid=VOLUME_OVER_LIQUID)


def _melt_at(T: float, pure: Eos, row: Vector) -> None:
    """At P_MOST: by the solid's bulk modulus, or where even a rigid one would be too small, by its volume."""
    conditions = conditions_at(pure, T, P_MOST)
    work = R * T * (ln_fugacities(conditions, [1.0], conditions.packing([1.0], LIQUID))[0] - line_at(row, PIECES, T)[0])
    row[T_MOST], row[VOLUME], search = T + 1.0, max(row[VOLUME], work / P_MOST / STIFFEST), vector(SEARCH_SIZE)
    begin(search, log(row[MODULUS]), log(1e6), log(1e13), 1.0, 1e-12)
    going = True
    while going:
        row[MODULUS] = exp(search[TRIAL])
        going = advance(search, compressed(row, 0, P_MOST)[1] / work - 1.0, 0.05)
