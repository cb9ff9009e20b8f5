"""The look-up of water's pairs, and what salt does to them."""

from collections.abc import Sequence

from ..checks import finite
from ..correlations.cubic.attraction import CROSS, WATER_T0, Cubic
from .pairs import Basis, Pair, hydrogen_pair
from .schema import HYDROGEN, WATER, Brine, Model, WaterPair
from .water_estimate import estimated_pair, estimated_salting_out

WATER_KG_PER_MOL = 0.018015268
MOST_SALT = 6.15  # mol/kg: saturated at 25 C

NO_WATER_TABLES = (
    "the parameter file has no tables for water, as none of format version 1 has, so the water in a compressed gas "
    'and the gas in water can be many times off; use "paper" or "refined", or fit again with one of them as the base'
)


def has_water(model: Model) -> bool:
    return model.water_estimate is not None


def checked_salinity(model: Model, CASs: Sequence[str], salinity: float) -> float:
    """The salinity as a float, in mol of NaCl per kg of water, if this mixture and model can take it."""
    m = finite("salinity", salinity)
    if not 0.0 <= m <= MOST_SALT:
        raise ValueError(
            f"salinity is {m:g}; give 0 to {MOST_SALT} mol of NaCl per kg of water, at which brine is saturated "
            "(divide g/kg by 58.44)"
        )
    if m and WATER not in CASs:
        raise ValueError(f'salinity is {m:g}, but there is no water to hold the salt; add "H2O" to the components')
    if m and not (has_water(model) and model.component(WATER).brine):
        raise ValueError(
            f'salinity is {m:g}, but the model {model.name!r} has no brine table; use "paper" or "refined"'
        )
    return m


def ln_water_activity(brine: Brine, salinity: float) -> float:
    return -2.0 * salinity * WATER_KG_PER_MOL * (brine.osmotic[0] + brine.osmotic[1] * salinity)


def salt_in_alpha(brine: Brine | None, salinity: float) -> list[float]:
    """The end of a row of Cubic.twu, which lowers water's vapour pressure."""
    return [-ln_water_activity(brine, salinity) * w for w in brine.w] if brine and salinity else [0.0, 0.0, 0.0]


def water_pair(model: Model, cas: str, binary: Cubic, salinity: float, chosen: Pair | None) -> Pair:
    """Water with another component. `binary` holds that one and water, and `chosen` is a user's k_ij."""
    rule, entry = model.water_estimate, model.component(cas)
    assert rule is not None
    if chosen is None and cas == HYDROGEN and model.component(WATER).kij:
        chosen = hydrogen_pair(model, WATER)
    if chosen:
        pair = chosen._replace(source=chosen.source + "; it stands in place of the model's two terms for water")
    elif entry.water_pair:
        pair = _from_table(entry.water_pair, Basis.FITTED)
    else:
        doubt = "their mutual solubilities are estimated, and may be off by a factor of two or more"
        pair = _from_table(estimated_pair(rule, cas, binary), Basis.ESTIMATED)._replace(doubt=doubt)
    if not salinity:
        return pair
    if salt := entry.salting_out:
        pair = pair._replace(source=f"{pair.source}; salting out {salt.source}")
        added = [salinity * (salt.s0 + salt.s2 * salinity), salinity * salt.s1, 0.0]
    else:
        note = "the salt's effect on their solubility is estimated from the molecule's size"
        pair = pair._replace(source=f"{pair.source}; {note}", doubt="; ".join(filter(None, (pair.doubt, note))))
        added = estimated_salting_out(cas, binary, pair, salinity)
    return pair._replace(aqueous=[L + change for L, change in zip(pair.aqueous or (0.0, 0.0, 0.0), added)])


def _from_table(table: WaterPair, basis: Basis) -> Pair:
    form = [CROSS, WATER_T0, table.A0, table.A1, table.A2]
    return Pair(0.0, form, table.source, basis, [table.L0, table.L1, table.L2])
