"""What thermo's own correlations say of a compound's saturated liquid."""

from functools import cache
from typing import NamedTuple

import chemicals
import numpy as np
from chemicals.elements import similarity_variable, simple_formula_parser
from chemicals.volume import Yamada_Gunn
from thermo import HeatCapacityGas, HeatCapacityLiquid, VaporPressure, VolumeLiquid

from ...limits.ranges import T_MIN
from ...thermo_types import Floats, PropertyObject
from ..without_coolprop import property_object

COLDEST, ORDINARY, HOTTEST = 0.3, 0.8, 0.93  # T / Tc; up to ORDINARY, a liquid is far from its critical point
POINTS = 12
# thermo's methods that rest on no measurement of the compound, and those that are one measurement at 25 C.
_PREDICTIVE = {
    "AMBROSE_WALTON", "LEE_KESLER_PSAT", "EDALAT", "SANJARI", "BOILING_CRITICAL", "EOS", "MMSNM0", "HTCOSTALD",
    "YEN_WOODS_SAT", "RACKETT", "YAMADA_GUNN", "BHIRUD_NORMAL", "TOWNSEND_HALES", "CAMPBELL_THODOS", "DADGOSTAR_SHAW",
    "ROWLINSON_POLING", "ROWLINSON_BONDI",
}  # fmt: skip
_AT_ROOM_TEMPERATURE = {"CRCSTD", "POLING_CONST", "CRC_INORG_L_CONST"}
HANDBOOK_DENSITY = "density at 20 C from the CRC Handbook"


class LiquidData(NamedTuple):
    """In SI molar units, and NaN where thermo has no measurement behind a value."""

    T: Floats
    Psat: Floats
    V: Floats
    Cp: Floats
    Cp_ideal: Floats
    methods: dict[str, str]  # by the names above


@cache
def liquid_data(cas: str, Tc: float, Pc: float, omega: float) -> LiquidData | None:
    """From the melting point up; None for a lump, or a fluid that is no ordinary liquid within the cubics' range."""
    if not cas or ORDINARY * Tc < T_MIN:
        return None
    try:
        known = chemicals.search_chemical(cas)
    except ValueError:  # the user's own compound
        return None
    MW, melting = known.MW, chemicals.Tm(cas) or 0.0
    coldest = min(max(melting, COLDEST * Tc, T_MIN), 0.99 * ORDINARY * Tc)
    Ts = np.r_[np.linspace(coldest, ORDINARY * Tc, POINTS - 2), np.linspace(ORDINARY, HOTTEST, 3)[1:] * Tc]
    critical = dict(CASRN=cas, Tc=Tc, Pc=Pc, omega=omega)
    objects = {
        "Psat": property_object(VaporPressure, **critical),
        "V": property_object(VolumeLiquid, MW=MW, **critical),
        "Cp": property_object(HeatCapacityLiquid, CASRN=cas, MW=MW),
    }
    values = {name: _measured(each, Ts) for name, each in objects.items()}
    methods = {name: each.method for name, each in objects.items()}
    known_Ts, volumes = (each[np.isfinite(values["V"])] for each in (Ts, values["V"]))
    if not len(volumes) and 0.0 < melting < 293.15 < 0.6 * Tc and (density := _handbook_density(cas)):
        known_Ts, volumes, methods["V"] = np.array([293.15]), np.array([1e-3 * MW / density]), HANDBOOK_DENSITY
    if len(volumes):  # beyond its data, the volume follows the trend of corresponding states
        trend = np.vectorize(lambda T: Yamada_Gunn(T, Tc, Pc, min(omega, 1.0)))
        values["V"] = trend(Ts) * np.interp(Ts, known_Ts, volumes / trend(known_Ts))
    similarity = similarity_variable(simple_formula_parser(known.formula), MW)
    gas = property_object(HeatCapacityGas, CASRN=cas, MW=MW, similarity_variable=similarity)
    ideal = np.array([gas.T_dependent_property(T) for T in Ts.tolist()], dtype=float)
    return LiquidData(Ts, **values, Cp_ideal=ideal, methods=methods)


def _measured(correlation: PropertyObject, Ts: Floats) -> Floats:
    if (method := correlation.method) is None or method in _PREDICTIVE:
        return np.full(len(Ts), np.nan)
    low, high = (298.15, 298.15) if method in _AT_ROOM_TEMPERATURE else correlation.T_limits[method]
    margin = 0.5 * (Ts[1] - Ts[0])  # so that data of a narrow range still serve the nearest point
    values = [correlation.T_dependent_property(T) if low - margin <= T <= high + margin else None for T in Ts.tolist()]
    return np.array([value if value and value > 0.0 else np.nan for value in values])


def _handbook_density(cas: str) -> float | None:
    """In kg/m3."""
    table = chemicals.miscdata.CRC_organic_data
    return density if cas in table.index and (density := float(table.at[cas, "rho"])) > 0.0 else None
