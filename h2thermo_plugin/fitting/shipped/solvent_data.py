"""Hydrogen dissolved in liquids, from every file that has some, as tie lines."""

from dataclasses import replace
from math import exp
from pathlib import Path

import numpy as np
from thermo import VolumeLiquid

from ...correlations.constants import R
from ...limits.ranges import P_MAX, T_MIN
from ...models.data import default_substance
from ...models.without_coolprop import property_object
from ...parameters.components import cas_number
from ...parameters.files import ModelChoice
from ...thermo_types import Floats
from ..measurements import BinaryData, read_binaries
from ..predictions import tie_lines
from .folder import MORE_VLE, SOLVATION, read_columns

SOLVATION_P = 5e5  # Pa of hydrogen: within Henry's law, and far above any of these solvents' vapour pressure


def more_solvents(folder: Path) -> dict[str, BinaryData]:
    """By solvent: the rows of vle_more.csv within the models' range, and those of solvation.csv."""
    return _by_solvent(
        [read_binaries(folder / MORE_VLE), *([_solvation(folder)] if (folder / SOLVATION).is_file() else [])]
    )


def dilute_solutions(folder: Path) -> dict[str, BinaryData]:
    """Those and vle.csv's, up to 0.88 Tc and 21 MPa, where a solvent is an ordinary liquid."""
    found = _by_solvent([read_binaries(folder / "vle.csv"), *more_solvents(folder).values()])
    return {
        cas: rows.where((0.88 * default_substance(cas).Tc >= rows.T) & (rows.P <= 21e6)) for cas, rows in found.items()
    }


def dissolved(model: ModelChoice, rows: BinaryData, search: bool = False) -> tuple[Floats, Floats]:
    """The model's x and y. Where y was not measured, Wilson's vapour pressure gives the flash its feed."""
    s = default_substance(rows.other[0])
    boiling = s.Pc * np.exp(5.373 * (1.0 + s.omega) * (1.0 - s.Tc / rows.T))
    guess = np.maximum(1.0 - 1.5 * boiling / rows.P, 0.5 * (1.0 - boiling / rows.P))
    return tie_lines(model, replace(rows, y=np.where(np.isnan(rows.y), guess, rows.y)), search)


def _by_solvent(parts: list[BinaryData]) -> dict[str, BinaryData]:
    rows = BinaryData(*(np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0])))
    rows = rows.where(np.isfinite(rows.x) & (rows.T >= T_MIN) & (rows.P <= P_MAX))
    return {cas: rows.where(rows.other == cas) for cas in dict.fromkeys(rows.other)}


def _solvation(folder: Path) -> BinaryData:
    """A Gibbs energy of solvation, for 1 mol/L in both phases, as the liquid under SOLVATION_P."""
    systems, Ts, energies, sources = read_columns(folder, SOLVATION).values()
    CASs, xs, Ps = [cas_number(str(system).removeprefix("H2-")) for system in systems], [], []
    for cas, T, energy in zip(CASs, Ts.tolist(), energies.tolist()):
        s = default_substance(cas)
        volume = property_object(VolumeLiquid, CASRN=cas, MW=s.MW, Tc=s.Tc, Pc=s.Pc, Vc=s.Vc, omega=s.omega)
        xs.append(exp(-energy / (R * T)) * SOLVATION_P * volume.T_dependent_property(T) / (R * T))
        Ps.append(SOLVATION_P + s.Pc * exp(5.373 * (1.0 + s.omega) * (1.0 - s.Tc / T)))
    others = np.array(CASs, dtype=object)
    return BinaryData(Ts, np.array(Ps), sources.astype(object), others, np.array(xs), np.full(len(Ts), np.nan))
