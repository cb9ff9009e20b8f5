"""What ISO 6976 needs of each component: from its table, or else estimated."""

import tomllib
from bisect import bisect
from collections.abc import Sequence
from functools import cache
from math import sqrt
from typing import NamedTuple

from chemicals.combustion import HHV_stoichiometry, combustion_stoichiometry
from chemicals.elements import molecular_weight, simple_formula_parser
from chemicals.identifiers import search_chemical
from chemicals.reaction import Hfg
from chemicals.virial import BVirial_Tsonopoulos_fast

from ..errors import NoSolutionError
from ..parameters.components import names_of
from ..parameters.files import shipped_text
from ..parameters.names import SPIN_FORMS
from ..parameters.schema import HYDROGEN, WATER
from ..thermo_types import Constants

METERING_P, ZERO_CELSIUS = 101325.0, 273.15

_TABLE = tomllib.loads(shipped_text("iso6976.toml"))
GAS_CONSTANT: float = _TABLE["gas_constant"]
AIR_MW: float = _TABLE["air_MW"]

_HEXANE, _DECANE, _BENZENE = "110-54-3", "124-18-5", "71-43-2"
_BURNT_BY_THE_STANDARD, _NOBLE = {"C", "H", "N", "O", "S"}, {"Kr", "Xe", "Rn"}


class Reference(NamedTuple):
    combustion_T: float
    metering_T: float


class Fuel(NamedTuple):
    """One component at the reference conditions."""

    MW: float
    higher: float  # J/mol of ideal gas
    lower: float
    summation: float  # the pure gas has Z = 1 - summation**2
    estimate: str = ""  # how these were estimated; empty if they are the standard's


def air_compressibility(metering_T: float) -> float:
    return _interpolate(_TABLE["metering_celsius"], _TABLE["air_Z"], metering_T)


def fuel_of(constants: Constants, i: int, reference: Reference) -> Fuel:
    """Component i of a flasher's constants."""
    # At room temperature the spin isomers' heating values differ by 0.01 %.
    cas = HYDROGEN if constants.CASs[i] in SPIN_FORMS else constants.CASs[i]
    if cas in _TABLE["components"]:
        return _tabulated(cas, reference)
    name, MW = names_of(constants)[i], constants.MWs[i]
    summation = _summation_factor(reference.metering_T, constants.Tcs[i], constants.Pcs[i], constants.omegas[i])
    atoms, formation = constants.atomss[i], constants.Hfgs[i]
    if known := _formula(cas):
        atoms, formation = atoms or known, Hfg(cas) if formation is None else formation
    if atoms and atoms.keys() <= _NOBLE:
        return Fuel(MW, 0.0, 0.0, summation, "as an inert gas")
    if atoms and not atoms.keys() <= _BURNT_BY_THE_STANDARD:
        others = ", ".join(sorted(atoms.keys() - _BURNT_BY_THE_STANDARD))
        raise NoSolutionError(
            f"{name} has no heating value, as ISO 6976 does not say what {others} burns to; leave it out"
        )
    if atoms and formation is not None:
        return _from_formation(MW, atoms, formation, summation, reference)
    if atoms and atoms.keys() != {"C", "H"}:
        raise NoSolutionError(
            f"{name} is not in ISO 6976 and has no heat of formation; give it one (Hfgs), or leave it out"
        )
    return _as_hydrocarbon(MW, atoms, summation, reference)


def _interpolate(celsius: Sequence[float], values: Sequence[float], T: float) -> float:
    """Linear between the standard's temperatures, and along the last step beyond them."""
    t = T - ZERO_CELSIUS
    k = min(max(bisect(celsius, t), 1), len(celsius) - 1)
    return values[k - 1] + (values[k] - values[k - 1]) * (t - celsius[k - 1]) / (celsius[k] - celsius[k - 1])


def _gross(cas: str, combustion_T: float) -> float:
    return 1e3 * _interpolate(_TABLE["combustion_celsius"], _TABLE["components"][cas]["gross"], combustion_T)


def _condensation(atoms: dict[str, float], combustion_T: float) -> float:
    """The heat of condensing the water that one mole burns to."""
    return 0.5 * atoms.get("H", 0) * _gross(WATER, combustion_T)


def _tabulated(cas: str, reference: Reference) -> Fuel:
    entry = _TABLE["components"][cas]
    atoms, higher = simple_formula_parser(entry["formula"]), _gross(cas, reference.combustion_T)
    summation = _interpolate(_TABLE["metering_celsius"], entry["s"], reference.metering_T)
    return Fuel(molecular_weight(atoms), higher, higher - _condensation(atoms, reference.combustion_T), summation)


@cache
def _formula(cas: str | None) -> dict[str, float] | None:
    """For a hand-made constants package, which may have only a CAS number."""
    try:
        return simple_formula_parser(search_chemical(cas).formula) if cas and cas[0].isdigit() else None
    except ValueError:  # not a substance that chemicals knows
        return None


def _summation_factor(T: float, Tc: float, Pc: float, omega: float) -> float:
    second_virial = BVirial_Tsonopoulos_fast(T, Tc, Pc, omega)[0]
    return sqrt(max(-second_virial, 0.0) * METERING_P / (GAS_CONSTANT * T))


def _from_formation(
    MW: float, atoms: dict[str, float], formation: float, summation: float, reference: Reference
) -> Fuel:
    # The lower value changes by 0.1 % at most from 0 to 25 degC, so it is carried over from 25 degC.
    lower = -HHV_stoichiometry(combustion_stoichiometry(atoms), formation) - _condensation(atoms, 298.15)
    higher = lower + _condensation(atoms, reference.combustion_T)
    return Fuel(MW, higher, lower, summation, "from its heat of formation and critical constants")


def _as_hydrocarbon(MW: float, atoms: dict[str, float] | None, summation: float, reference: Reference) -> Fuel:
    """The paraffin with as much carbon, less the heat of the hydrogen that it lacks, as from hexane to benzene."""
    how = "from its carbon and hydrogen" if atoms else "as a paraffin of its molar mass"
    if not atoms:
        carbon = (MW - molecular_weight({"H": 2})) / molecular_weight({"C": 1, "H": 2})
        atoms = {"C": carbon, "H": 2.0 * carbon + 2.0}
    hexane, decane, benzene = (_gross(cas, reference.combustion_T) for cas in (_HEXANE, _DECANE, _BENZENE))
    paraffin = hexane + (atoms["C"] - 6.0) * (decane - hexane) / 4.0
    higher = paraffin - (2.0 * atoms["C"] + 2.0 - atoms["H"]) * (hexane - benzene) / 8.0
    return Fuel(MW, higher, higher - _condensation(atoms, reference.combustion_T), summation, how)
