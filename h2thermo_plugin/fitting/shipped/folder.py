"""The files of the data folder that have fixed headings, in SI units."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...parameters.components import cas_number
from ..measurements import Rows, read_binaries, read_properties

SOLUBILITY, CONTENT, HENRY, BRINE = (
    "water_solubility.csv",
    "water_content.csv",
    "henry_iapws.csv",
    "brine_vapour_pressure.csv",
)
MORE_VLE, TERNARY, SOLVATION = "vle_more.csv", "vle_co2_methanol.csv", "solvation.csv"
CO2_RICH, CRYOGENIC_VLE = "density_co2_rich.csv", "vle_cryogenic.csv"
DRY_ICE, THREE_PHASES = "solid_co2_solubility.csv", "solid_co2_three_phase.csv"
HYDRATE_POINTS, SALTED_HYDRATES = "hydrate_equilibrium.csv", "hydrate_co2_nacl.csv"
BRINE_DENSITY, BRINE_HEAT, BRINE_VISCOSITY = "brine_density.csv", "brine_heat_capacity.csv", "brine_viscosity.csv"
WATER_TENSION, OIL_TENSION, DIFFUSION = "ift_gas_water.csv", "ift_hydrocarbon.csv", "diffusion_h2_gas.csv"
BESIDE_DRY_ICE = ("CO2", "CH4", "N2", "C2H6")
GUESTS = ("CH4", "C2H6", "C3H8", "iC4H10", "CO2", "H2S", "N2")

HEADINGS = {
    SOLUBILITY: ("gas", "T_K", "P_Pa", "NaCl_mol_per_kg", "x_gas", "source_key"),
    CONTENT: ("gas", "T_K", "P_Pa", "NaCl_mol_per_kg", "y_H2O", "source_key"),
    HENRY: ("gas", "T_K", "kH_Pa"),
    BRINE: ("T_K", "NaCl_mol_per_kg", "P_over_P_water"),
    BRINE_DENSITY: ("T_K", "P_Pa", "NaCl_mol_per_kg", "x_CO2", "rho_kg_per_m3", "source_key"),
    BRINE_VISCOSITY: ("T_K", "P_Pa", "NaCl_mol_per_kg", "x_CO2", "mu_Pa_s", "source_key"),
    BRINE_HEAT: ("T_K", "P_Pa", "NaCl_mol_per_kg", "Cp_apparent_J_per_mol_K", "source_key"),
    WATER_TENSION: ("T_K", "P_Pa", "dry_H2", "dry_CO2", "dry_CH4", "salt_mol_per_kg", "sigma_N_per_m", "source_key"),
    OIL_TENSION: ("light", "heavy", "T_K", "P_Pa", "sigma_N_per_m"),
    DIFFUSION: ("partner", "T_K", "P_likely_Pa", "D_m2_per_s", "source_key"),
    TERNARY: ("T_K", "P_Pa", "x_H2", "x_CO2", "y_H2", "y_CO2", "source_key"),
    SOLVATION: ("system", "T_K", "dG_solv_J_mol", "source_key"),
    DRY_ICE: ("T_K", "P_Pa", "source_key", "kind", *(f"z_{name}" for name in BESIDE_DRY_ICE)),
    THREE_PHASES: ("T_K", "P_Pa", "source_key", "partner"),
    HYDRATE_POINTS: ("T_K", "P_Pa", "source_key", "structure", *(f"y_{name}" for name in GUESTS)),
    SALTED_HYDRATES: ("T_K", "P_Pa", "source_key", "NaCl_mol_per_kg"),
}
_TEXT = ("gas", "system", "source_key", "kind", "partner", "structure", "light", "heavy")
_MAY_BE_ZERO = ("NaCl", "salt_", "dry_", "x_CO2", "z_", *(f"y_{name}" for name in GUESTS))


@dataclass(frozen=True)
class WetData(Rows):
    """A gas beside water or brine. Each value is the gas's fraction in the liquid, or else water's in the gas."""

    gas: NDArray[Any]  # CAS numbers
    salinity: NDArray[np.float64]
    values: NDArray[np.float64]
    is_dissolved: NDArray[np.bool_]

    def in_range(self) -> NDArray[np.bool_]:
        """Where the model is meant to be at its best."""
        return (self.T >= 272.9) & (self.T <= 479.0) & (self.P <= 50e6)


def read_columns(folder: Path, name: str) -> dict[str, NDArray[Any]]:
    path = folder / name
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        reader = csv.DictReader(file)
        if missing := [heading for heading in HEADINGS[name] if heading not in (reader.fieldnames or ())]:
            raise ValueError(f"{path} has no column {', '.join(missing)}; it needs {', '.join(HEADINGS[name])}")
        rows = [[_cell(path, reader.line_num, heading, row[heading]) for heading in HEADINGS[name]] for row in reader]
    if not rows:
        raise ValueError(f"{path} has no rows below its header")
    return {heading: np.array(cells) for heading, cells in zip(HEADINGS[name], zip(*rows))}


def _cell(path: Path, line: int, heading: str, text: str | None) -> str | float:
    if heading in _TEXT:
        return text or ""
    if not text and (path.name, heading) == (DRY_ICE, "P_Pa"):  # on the three-phase line
        return np.nan
    try:
        number = float(text or "")
    except ValueError:
        number = np.nan
    may_be_zero, is_fraction = heading.startswith(_MAY_BE_ZERO), heading.startswith(("x_", "y_", "z_"))
    is_possible = heading.startswith(("dG", "Cp_apparent")) or number > 0.0 or (may_be_zero and number == 0.0)
    if not (isfinite(number) and is_possible) or (is_fraction and number > 1.0):
        wanted = "a mole fraction" if is_fraction else "a positive number in SI units"
        raise ValueError(f"{path}, line {line}: {heading} is {text or ''!r}; give {wanted}")
    return number


def check_files(folder: Path, names: Sequence[str]) -> None:
    """Read each, so that a long job does not fail halfway."""
    if missing := [name for name in dict.fromkeys(names) if not (folder / name).is_file()]:
        raise ValueError(f"{folder} has no {' or '.join(missing)}")
    for name in dict.fromkeys(names):
        if name in (SOLUBILITY, CONTENT):
            read_wet(folder, [name])
        elif name in HEADINGS:
            read_columns(folder, name)
        elif name in ("density.csv", CO2_RICH, "viscosity.csv", "conductivity.csv"):
            read_properties(folder / name)
        else:
            read_binaries(folder / name)


def read_wet(folder: Path, names: Sequence[str] = (SOLUBILITY, CONTENT)) -> WetData:
    parts = []
    for name in names:
        gas, T, P, salinity, values, source = read_columns(folder, name).values()
        CASs = {each: cas_number(str(each)) for each in set(gas)}
        parts.append(
            (T, P, source, [CASs[each] for each in gas], salinity, values, np.full(len(T), name == SOLUBILITY))
        )
    return WetData(*map(np.concatenate, zip(*parts)))
