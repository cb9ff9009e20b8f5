"""The columns that `table` adds: their titles, and their values for a block of states."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..batch import codes
from ..batch.evaluate import DEFAULT_PROPERTIES, evaluate
from ..build.flashers import flasher as build_flasher
from ..errors import ConvergenceError, NoSolutionError, warn_user
from ..parameters.components import cas_number, names_of
from ..parameters.files import MULTIFLUIDS, ModelChoice
from ..parameters.pseudo import Component
from ..parameters.schema import WATER
from ..solvers.scalars import SCALARS
from ..thermo_types import Floats

UNITS = {
    "rho": "mol/m3", "rho_mass": "kg/m3", "H": "J/mol", "U": "J/mol", "S": "J/mol/K", "Cp": "J/mol/K", "Cv": "J/mol/K",
    "speed_of_sound": "m kg^0.5/(s mol^0.5)", "speed_of_sound_mass": "m/s", "Joule_Thomson": "K/Pa", "mu": "Pa s",
    "k": "W/m/K", "V": "m3/mol", "MW": "g/mol", "hhv": "J/m3", "lhv": "J/m3", "wobbe": "J/m3", "wobbe_lower": "J/m3",
    "hhv_mass": "J/kg", "lhv_mass": "J/kg", "hhv_molar": "J/mol", "lhv_molar": "J/mol", "water_dew_point": "K",
    "water_content": "mol/mol", "equilibrium_Cp": "J/mol/K", "equilibrium_Joule_Thomson": "K/Pa",
    "equilibrium_speed_of_sound_mass": "m/s", "freezing_point": "K", "hydrate_point": "K", "H_mass": "J/kg",
    "U_mass": "J/kg", "S_mass": "J/kg/K", "Cp_mass": "J/kg/K", "Cv_mass": "J/kg/K", "V_mass": "m3/kg",
    "rho_g": "mol/m3", "rho_l": "mol/m3", "rho_mass_g": "kg/m3", "rho_mass_l": "kg/m3", "sigma": "N/m",
    "diffusivities": "m2/s", "diffusivities_g": "m2/s", "diffusivities_l": "m2/s",
}  # fmt: skip
TABLE_PROPERTIES = tuple(name for name in DEFAULT_PROPERTIES if name != "speed_of_sound")
USUAL_QUALITY = ("hhv", "lhv", "wobbe", "relative_density", "hhv_mass", "lhv_mass")
QUALITY = (*USUAL_QUALITY, "wobbe_lower", "hhv_molar", "lhv_molar")
WETNESS = ("water_dew_point", "water_content")
ONSETS = {"freezing_point": "first_solid", "hydrate_point": "hydrate_structure"}  # and the column beside each
KNOWN = (*SCALARS[2:], *codes.VECTORS, *codes.OF_A_LONE_PHASE, *QUALITY, *WETNESS, *ONSETS)
_WHY_NONE = {"water_dew_point": "the gas holds no water, or drops none", "water_content": "water boils there"}

Columns = dict[str, NDArray[np.generic]]


@dataclass
class Job:
    """What to compute for each state."""

    model: ModelChoice = "paper"
    properties: Sequence[str] = TABLE_PROPERTIES
    liquids: int = 1
    salinity: float = 0.0
    combustion_T: float = 288.15
    metering_T: float = 288.15


@dataclass
class Tally:
    rows: int = 0
    bad: int = 0
    statuses: Counter[str] = field(default_factory=Counter)  # rows with values, by their status
    remarks: Counter[str] = field(default_factory=Counter)  # rows whose values need a word of explanation


def water_model(job: Job) -> ModelChoice:
    """That of a dry gas's water content."""
    if job.model in MULTIFLUIDS and job.salinity:
        warn_user(f"the water content is by refined, as {job.model} has no brine", UserWarning)
        return "refined"
    return job.model


class Calculator:
    def __init__(self, components: Sequence[Component], job: Job, tally: Tally) -> None:
        if unknown := [name for name in job.properties if name not in (*KNOWN, "T", "P", "phase", "status")]:
            raise ValueError(f"unknown properties: {', '.join(map(repr, unknown))}; choose from {', '.join(KNOWN)}")
        self._job, self._tally = job, tally
        self._quality = [name for name in QUALITY if name in job.properties]
        self._of_state = [name for name in job.properties if name not in (*QUALITY, *WETNESS, *ONSETS)]
        is_dry = not any(isinstance(each, str) and cas_number(each) == WATER for each in components)
        wants_content = "water_content" in job.properties
        if is_dry and "water_dew_point" in job.properties:
            raise ValueError("a water dew point needs the gas's water; add a column such as 'H2O (ppm)', or H2O=50ppm")
        self._is_dry = is_dry
        # A dry gas is saturated by a flasher of its own, so that its other properties stay as they are.
        wants_brine = is_dry and job.salinity > 0.0 and "hydrate_point" in job.properties
        salinity = 0.0 if is_dry and (wants_content or wants_brine) else job.salinity
        self.flasher = self._wet = build_flasher(components, job.model, liquids=job.liquids, salinity=salinity)
        if is_dry and wants_content:
            self._wet = build_flasher([*components, WATER], water_model(job), salinity=job.salinity)
        self._salted = build_flasher([*components, WATER], job.model, salinity=job.salinity) if wants_brine else None

    def titles(self, taken: Sequence[object]) -> list[str]:
        """They get a prefix if the file has any of them already."""
        names = self._columns(np.empty(0), np.empty(0), np.empty((0, self.flasher.N)))
        titles = [f"{name} ({unit})" if (unit := UNITS.get(name.partition(" ")[0])) else name for name in names]
        used = {str(title).strip().lower() for title in taken}
        while any(title.lower() in used for title in titles):
            titles = [f"h2thermo {title}" for title in titles]
        return titles

    def rows(self, T: Floats, P: Floats, zs: ArrayLike, problems: dict[int, str]) -> list[list[object]]:
        """The cells to add to each row, from its phase to its status. A row without values joins the `problems`."""
        T = T.copy()
        T[list(problems)] = np.nan
        columns = self._columns(T, P, np.asarray(zs))
        phases, statuses = columns["phase"], columns["status"].astype(object)
        for k in np.flatnonzero(statuses != "ok").tolist():
            if phases[k]:
                self._tally.statuses[statuses[k]] += 1
            else:
                statuses[k] = f"error: {problems.setdefault(k, statuses[k])}"
        self._tally.rows, self._tally.bad = self._tally.rows + len(T), self._tally.bad + len(problems)
        self._remark_on_sound(phases)
        cells = np.empty((len(T), len(columns)), dtype=object)
        for i, values in enumerate((columns | {"status": statuses}).values()):
            cells[:, i] = values
            if values.dtype.kind == "f":
                cells[np.isnan(values), i] = None
        return list(cells.tolist())

    def _columns(self, T: Floats, P: Floats, zs: Floats) -> Columns:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", message=r"of [\d,]+ states")  # each row's status is reported instead
            table = evaluate(self.flasher, T, P, zs, properties=self._of_state)
        columns: Columns = {"phase": table["phase"]}
        for name in (name for name in table if name not in ("T", "P", "phase", "status")):
            if np.ndim(values := table[name]) > 1:
                columns |= {f"{name} {part}": values[:, i] for i, part in enumerate(self.flasher.constants.names)}
            else:
                columns[name] = values
        if "sigma" in table and (count := int(np.count_nonzero(np.isnan(table["sigma"]) & table.ok))):
            self._tally.remarks["sigma is empty, as there is one phase"] += count
        feeds = np.where(table.ok[:, None], zs, np.nan) if len(self._of_state) < len(self._job.properties) else zs
        if self._quality:
            from ..process.quality import gas_quality

            quality = gas_quality(self.flasher, feeds, self._job.combustion_T, self._job.metering_T)
            columns |= {name: getattr(quality, name) for name in self._quality}
        if any(name in WETNESS for name in self._job.properties):
            columns |= self._wetness(np.where(table.ok, T, np.nan), np.where(table.ok, P, np.nan), feeds)
        for name in (name for name in ONSETS if name in self._job.properties):
            columns[name], columns[ONSETS[name]] = self._onsets(name, np.where(table.ok, P, np.nan), feeds)
        return columns | {"status": table["status"]}

    def _onsets(self, name: str, P: Floats, zs: Floats) -> tuple[Floats, NDArray[np.str_]]:
        from ..process.solids import freezing_point, hydrate_point

        @cache  # a grid or a log repeats its pressures
        def at(P: float, *zs: float) -> tuple[float, str]:
            try:
                if name == "hydrate_point":
                    return hydrate_point(self._salted or self.flasher, zs, P)[::2]
                T, component = freezing_point(self.flasher, P, zs)
                return T, names_of(self.flasher.constants)[component]
            except (NoSolutionError, ConvergenceError) as error:
                return np.nan, "none forms" if isinstance(error, NoSolutionError) else "its search failed"

        Ts, kinds = np.full(len(P), np.nan), [""] * len(P)
        for k in np.flatnonzero(np.isfinite(P)).tolist():
            Ts[k], kinds[k] = at(float(P[k]), *zs[k].tolist())
            if np.isnan(Ts[k]):
                self._tally.remarks[f"{name} is empty, as {kinds[k]}"] += 1
                kinds[k] = ""
        return Ts, np.array(kinds, dtype=str)

    def _wetness(self, T: Floats, P: Floats, zs: Floats) -> Columns:
        from ..process.water import water_content, water_dew_point

        columns: Columns = {}
        if "water_dew_point" in self._job.properties:
            columns["water_dew_point"], columns["water_dew_point_kind"] = water_dew_point(self._wet, P, zs)
        if "water_content" in self._job.properties:
            gases = zs.copy()
            if not self._is_dry:  # pure water is no gas to saturate
                gases[gases[:, self.flasher.constants.CASs.index(WATER)] == 1.0] = np.nan
            columns["water_content"] = water_content(self._wet, T, P, gases)
        for name in (name for name in WETNESS if name in columns):
            if count := int(np.count_nonzero(np.isnan(columns[name]) & np.isfinite(T))):
                self._tally.remarks[f"{name} is empty, as {_WHY_NONE[name]}"] += count
        return columns

    def _remark_on_sound(self, phases: NDArray[np.generic]) -> None:
        if not any(name.startswith("speed_of_sound") for name in self._job.properties):
            return
        if count := int(np.count_nonzero(~np.isin(phases, ("", "V", "L")))):
            self._tally.remarks["the speed of sound is Wood's rule, for finely mixed phases"] += count
