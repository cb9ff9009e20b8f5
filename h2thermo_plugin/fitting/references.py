"""Independent values: CoolProp's reference equations, GERG-2008 (pyaga8) and kinetic theory (Cantera)."""

from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from math import isfinite
from typing import Any

import numpy as np

from ..optional import require
from ..parameters.components import cas_number, short_name
from ..parameters.names import ORTHOHYDROGEN, PARAHYDROGEN

PACKAGES = {"CoolProp": "reference equations", "pyaga8": "GERG-2008", "cantera": "kinetic theory"}

GERG_NAMES = {
    "H2": "hydrogen", "CH4": "methane", "N2": "nitrogen", "CO2": "carbon_dioxide", "CO": "carbon_monoxide",
    "C2": "ethane", "C3": "propane", "nC4": "n_butane", "iC4": "isobutane", "nC5": "n_pentane", "iC5": "isopentane",
    "nC6": "hexane", "nC7": "heptane", "nC8": "octane", "nC9": "nonane", "nC10": "decane", "H2S": "hydrogen_sulfide",
    "He": "helium", "H2O": "water", "O2": "oxygen", "Ar": "argon",
}  # fmt: skip
_COOLPROP_NAMES = {PARAHYDROGEN: "ParaHydrogen", ORTHOHYDROGEN: "OrthoHydrogen"}  # it knows the rest by CAS number
_CANTERA_NAMES = {"C2": "C2H6", "C3": "C3H8", "Ar": "AR"}

_COOLPROP_METHODS = {
    "rho": "rhomolar", "rho_mass": "rhomass", "Z": "compressibility_factor", "H": "hmolar", "S": "smolar",
    "U": "umolar", "Cp": "cpmolar", "Cv": "cvmolar", "Cp_ideal_gas": "cp0molar", "speed_of_sound_mass": "speed_sound",
    "mu": "viscosity", "k": "conductivity", "kappa": "isothermal_compressibility",
    "isobaric_expansion": "isobaric_expansion_coefficient",
}  # fmt: skip


def is_installed(package: str) -> bool:
    return find_spec(package) is not None


def coolprop_fluid(*names: str) -> Any:
    fluids = "&".join(_COOLPROP_NAMES.get(cas, cas) for cas in map(cas_number, names))
    return require("CoolProp").AbstractState("HEOS", fluids)


def _read(fluid: Any, name: str) -> float:
    coolprop = require("CoolProp")
    if name == "phi":
        return fluid.fugacity_coefficient(0)
    if name == "Joule_Thomson":
        return fluid.first_partial_deriv(coolprop.iT, coolprop.iP, coolprop.iHmolar)
    try:
        return getattr(fluid, _COOLPROP_METHODS[name])()
    except ValueError:
        if name not in ("mu", "k"):
            raise
        return np.nan  # many of its fluids have no transport


def coolprop_pure(name: str, Ts: Any, Ps: Any, properties: Sequence[str]) -> dict[str, Any]:
    """Arrays under thermo's names, with H, S and U on the NIST reference state; NaN where the fluid is solid."""
    coolprop, fluid = require("CoolProp"), coolprop_fluid(name)
    Ts, Ps = np.broadcast_arrays(Ts, Ps)
    values = np.full((len(properties), *Ts.shape), np.nan)
    for index in np.ndindex(Ts.shape):
        try:
            fluid.update(coolprop.PT_INPUTS, Ps[index], Ts[index])
        except ValueError:  # below the melting line, or on the saturation line
            continue
        values[:, *index] = [_read(fluid, each) for each in properties]
    return dict(zip(properties, values))


def coolprop_state(
    CASs: list[str], zs: list[float], T: float, P: float, phase: str
) -> tuple[dict[str, float] | None, str]:
    """What CoolProp has for one state, and a note on it. H and S are left out, as their zero differs."""
    if not is_installed("CoolProp"):
        return None, "Install CoolProp for reference values."
    if len(phase) > 1:
        return None, "No reference is given for more than one phase."
    coolprop, present = require("CoolProp"), {cas: z for cas, z in zip(CASs, zs) if z > 0.0}
    names = ["Z", "rho", "rho_mass", "Cp", "Cv", "speed_of_sound_mass", "Joule_Thomson"]
    try:
        fluid = coolprop_fluid(*present)
        if len(present) > 1:
            fluid.set_mole_fractions(list(present.values()))
            fluid.specify_phase(coolprop.iphase_liquid if phase == "L" else coolprop.iphase_gas)
        fluid.update(coolprop.PT_INPUTS, P, T)
        values = {name: _read(fluid, name) for name in names}
    except ValueError as error:
        return None, f"CoolProp has no value here: {str(error)[:100]}"
    if not all(map(isfinite, values.values())):
        return None, "CoolProp has no stable state here."
    if len(present) > 1:
        return values, "CoolProp has no reference transport for mixtures."
    try:
        return values | {name: _read(fluid, name) for name in ("mu", "k")}, ""
    except ValueError:
        return values, "CoolProp has no transport model for this fluid."


def gerg_density(names: Sequence[str], Ts: Any, Ps: Any, zs: Any) -> Any:
    """Molar densities of GERG-2008's gas root, for one-dimensional Ts and Ps and a row of zs for each."""
    pyaga8 = require("pyaga8")
    fields, gerg, densities = [GERG_NAMES[short_name(cas_number(name))] for name in names], pyaga8.Gerg2008(), []
    for T, P, fractions in zip(Ts, Ps, zs):
        composition = pyaga8.Composition()
        for field, z in zip(fields, fractions):
            setattr(composition, field, z)
        gerg.set_composition(composition)
        gerg.temperature, gerg.pressure = T, P / 1e3
        gerg.calc_density(0)
        densities.append(1e3 * gerg.d)
    return np.array(densities)


@cache
def _cantera_gas(names: tuple[str, ...]) -> Any:
    cantera = require("cantera")
    known = {species.name: species for species in cantera.Species.list_from_file("gri30.yaml")}
    species = [known[_CANTERA_NAMES.get(short := short_name(cas_number(name)), short)] for name in names]
    return cantera.Solution(thermo="ideal-gas", species=species, transport_model="multicomponent")


def kinetic_conductivity(names: Sequence[str], Ts: Any, zs: Any) -> Any:
    """Dilute-gas conductivities by Cantera's multicomponent kinetic theory, with GRI-Mech 3.0's molecules."""
    gas, values = _cantera_gas(tuple(names)), []
    for T, fractions in zip(Ts, zs):
        gas.TPX = T, 1e5, fractions
        values.append(gas.thermal_conductivity)
    return np.array(values)
