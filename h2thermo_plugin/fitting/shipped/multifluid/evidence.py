"""Tie lines to fit: measured ones, and those of another equation where nothing was measured."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ....correlations.constants import LIQUID
from ....limits.ranges import P_MAX
from ....models.multifluid.numbers import build_multifluid
from ....parameters.files import PUBLISHED
from ....parameters.multifluid import coefficients
from ....parameters.schema import HYDROGEN, WATER, Model
from ....solvers.interface import Eos
from ....thermo_types import Floats
from ...measurements import BinaryData, PropertyData, Texts, read_binaries, read_properties
from ...predictions import cubic_for
from ..folder import CRYOGENIC_VLE, MORE_VLE, read_wet
from ..solvent_data import more_solvents
from ..water.pairs import fitted_rows, row_weights
from .targets import Target, TieLines, binary_states, excess_volume, grid, held, solute_volume

VAPOUR_WEIGHT = 0.3  # of the solvent's fraction in the gas
LEAST_TRACE = 2e-4  # a lesser fraction of the solvent in the gas has too few digits


class Evidence:
    """The data folder, and the refitted `refined`, which fills its gaps."""

    def __init__(self, folder: Path, refined: Model) -> None:
        self.folder, self.refined, self._wet = folder, refined, read_wet(folder)
        files = [read_binaries(folder / name) for name in ("vle.csv", MORE_VLE, CRYOGENIC_VLE)]
        files += [rows for cas, rows in more_solvents(folder).items() if cas not in files[1].other]
        self._binaries = BinaryData(*(np.concatenate([vars(rows)[name] for rows in files]) for name in vars(files[0])))

    def cubic(self, *CASs: str) -> Eos:
        return cubic_for(self.refined, list(CASs))

    def has(self, partner: str) -> bool:
        return partner in self._binaries.other

    def with_hydrogen(self, partner: str, is_solute: bool = False) -> TieLines:
        """The measurements to 100 MPa. Hydrogen is the solute, unless the partner is."""
        rows = self._binaries.where((self._binaries.other == partner) & (self._binaries.P <= P_MAX))
        CASs = (partner, HYDROGEN) if is_solute else (HYDROGEN, partner)
        x, y = (1.0 - rows.x, 1.0 - rows.y) if is_solute else (rows.x, rows.y)
        weights = _source_weights(rows.source)
        x_weight, y_weight = weights * (x > 0.0), weights * VAPOUR_WEIGHT * (1.0 - y > LEAST_TRACE)
        x = np.nan_to_num(x, nan=0.01)
        y = np.where(np.isnan(y), np.minimum(x + 0.6, 1.0), y)
        lines = TieLines(rows.T, rows.P, rows.source, CASs, x, y, x_weight, y_weight).where(x_weight + y_weight > 0.0)
        return lines.completed(self.cubic(*CASs) if rows.T.min() > 50.0 else published(*CASs))

    def with_water(self, gas: str) -> TieLines:
        rows = fitted_rows(self._wet.where(self._wet.salinity == 0.0), gas)
        x = np.where(rows.is_dissolved, rows.values, 0.0)
        y = np.where(rows.is_dissolved, 1.0, 1.0 - rows.values)
        weights = row_weights(rows)
        lines = TieLines(rows.T, rows.P, rows.source, (gas, WATER), x, y, *(weights * [x > 0.0, x == 0.0]))
        return lines.where(weights > 0.0).completed(self.cubic(gas, WATER))

    def densities(self, name: str = "density.csv") -> PropertyData:
        return read_properties(self.folder / name)[0]

    def dissolved_volume(self, CASs: tuple[str, str], reduced_Ts: ArrayLike, weight: float = 0.7) -> Target:
        """Tie lines leave it open, so it is held to `refined`'s."""
        states = binary_states(Tc_of(CASs[1]) * np.array(reduced_Ts), (10e6, 40e6), 0.005, LIQUID)
        return held(CASs, states, solute_volume, self.cubic(*CASs), weight)


def Tc_of(cas: str) -> float:
    return coefficients(PUBLISHED).fluids[cas].Tc_K


def hot_gas(CASs: tuple[str, str], reference: Eos, weight: float = 0.1) -> Target:
    """Above every tie line, where nothing else would keep the function from straying."""
    Ts = max(Tc_of(CASs[1]), 70.0) * np.array([1.2, 1.6, 2.4])
    return excess_volume(CASs, binary_states(Ts, (10e6, 30e6, 70e6), (0.25, 0.5, 0.8)), reference, weight)


def published(*CASs: str) -> Eos:
    return build_multifluid(CASs, coefficients(PUBLISHED))


def computed_lines(CASs: tuple[str, str], eos: Eos, Ts: ArrayLike, Ps: ArrayLike, weight: float) -> TieLines:
    """Those of this equation at each T and P, short of its critical line."""
    T, P = grid([T for T in np.ravel(Ts) if coefficients(PUBLISHED).fluids[CASs[1]].triple_T_K < T], Ps)
    none = np.zeros(len(T))
    lines = TieLines(T, P, np.full(len(T), "", dtype=object), CASs, none, none + 1.0, none, none).completed(eos)
    lines = lines.where(lines.y > 1.6 * lines.x)
    return replace(lines, x_weight=lines.x_weight + weight, y_weight=lines.y_weight + VAPOUR_WEIGHT * weight)


def _source_weights(sources: Texts) -> Floats:
    """A source of many rows shares one error, so beyond sixty each counts for less. A pair's only row counts more."""
    return np.array(
        [min(1.0 if len(sources) > 1 else 5.0, (60.0 / np.sum(sources == source)) ** 0.5) for source in sources]
    )
