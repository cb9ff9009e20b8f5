"""Heating values, Wobbe index and relative density by the method of ISO 6976:2016."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..checks import finite, mole_fractions, rows_of_fractions
from ..limits.ledger import ledger_of
from ..limits.quality import beyond_the_table, too_heavy
from ..parameters.components import names_of
from ..thermo_types import Flasher
from .iso6976 import AIR_MW, GAS_CONSTANT, METERING_P, Reference, air_compressibility, fuel_of

COLDEST, WARMEST = 273.15, 303.15  # reference temperatures
LEAST_Z = 0.9  # where the standard's summation of Z ends

Value = TypeVar("Value", float, NDArray[np.float64])


@dataclass(frozen=True)
class GasQuality(Generic[Value]):
    """Volumes are of the real gas at `metering_T` and 101,325 Pa."""

    combustion_T: float
    metering_T: float
    hhv: Value  # J/m3
    lhv: Value
    wobbe: Value  # J/m3, from hhv
    wobbe_lower: Value  # from lhv
    relative_density: Value  # to dry air at the same conditions
    hhv_mass: Value  # J/kg
    lhv_mass: Value
    hhv_molar: Value  # J/mol
    lhv_molar: Value
    density: Value  # kg/m3
    Z: Value
    MW: Value  # g/mol


def gas_quality(
    flasher: Flasher, zs: ArrayLike | None = None, combustion_T: float = 288.15, metering_T: float = 288.15
) -> GasQuality[Any]:
    """Heating values, Wobbe index and relative density by ISO 6976:2016, with that standard's own data.

    The flasher only names the components, so every model gives the same result. `zs` are mole fractions, all
    counted as gas; an array with one composition in each row gives arrays, with NaN for a row that holds NaN.
    `combustion_T` and `metering_T` are the reference temperatures, from 273.15 to 303.15 K.

    The result has `hhv`, `lhv`, `wobbe` and `wobbe_lower` in J per m3 of real gas at `metering_T` and 101,325 Pa;
    `hhv_mass` and `lhv_mass` in J/kg; `hhv_molar` and `lhv_molar` in J/mol; `relative_density`; and that gas's
    `density` in kg/m3, `Z` and `MW`.

    A component or lump outside the standard's 60 is estimated, with an EstimateWarning, or is a ValueError where
    it cannot be. A mixture too heavy for the standard (Z below 0.9) gets NaN for whatever needs its volume, with an
    OutOfRangeWarning.

    >>> import h2thermo_plugin as h2
    >>> quality = h2.gas_quality(h2.flasher(["H2", "CH4"]), [0.2, 0.8])
    >>> round(quality.wobbe / 1e6, 2), round(quality.hhv_mass / 3.6e6, 2)  # MJ/m3, kWh/kg
    (48.24, 16.17)
    """
    if not hasattr(flasher, "constants"):
        raise ValueError(f"flasher is {flasher!r}; give one such as h2.flasher(['H2', 'CH4'])")
    reference = Reference(_reference_T("combustion_T", combustion_T), _reference_T("metering_T", metering_T))
    count = flasher.constants.N
    if np.ndim(zs) == 2:  # type: ignore[arg-type]
        columns = _quality(flasher, rows_of_fractions(zs, count), reference)
        return GasQuality(combustion_T, metering_T, **columns)
    values = _quality(flasher, np.array([mole_fractions(zs, count)]), reference)
    return GasQuality(*reference, **{name: float(value[0]) for name, value in values.items()})


def _reference_T(name: str, value: float) -> float:
    T = finite(name, value)
    if not COLDEST - 1e-6 <= T <= WARMEST + 1e-6:
        raise ValueError(f"{name} is {T:g} K; give a reference temperature from {COLDEST} to {WARMEST} K (0-30 degC)")
    return T


def _quality(flasher: Flasher, rows: NDArray[np.float64], reference: Reference) -> dict[str, NDArray[np.float64]]:
    constants, ledger = flasher.constants, ledger_of(flasher)
    present = np.flatnonzero((rows > 0.0).any(axis=0)).tolist()
    fuels = [fuel_of(constants, i, reference) for i in present]
    for i, fuel in zip(present, fuels):
        if fuel.estimate:
            ledger.give([beyond_the_table(names_of(constants)[i], fuel.estimate)])
    blank = np.where(np.isnan(rows).any(axis=1), np.nan, 0.0)

    def mean(name: str) -> NDArray[np.float64]:
        return rows[:, present] @ np.array([getattr(fuel, name) for fuel in fuels]) + blank

    MW, higher, lower, Z = mean("MW"), mean("higher"), mean("lower"), 1.0 - mean("summation") ** 2
    if (is_heavy := Z <= LEAST_Z).any():
        ledger.give([too_heavy(int(is_heavy.sum()), len(rows), LEAST_Z)])
        Z[is_heavy] = np.nan
    moles_per_m3 = METERING_P / (Z * GAS_CONSTANT * reference.metering_T)
    relative_density = MW / AIR_MW * air_compressibility(reference.metering_T) / Z
    return {
        "hhv": higher * moles_per_m3,
        "lhv": lower * moles_per_m3,
        "wobbe": higher * moles_per_m3 / np.sqrt(relative_density),
        "wobbe_lower": lower * moles_per_m3 / np.sqrt(relative_density),
        "relative_density": relative_density,
        "hhv_mass": 1e3 * higher / MW,
        "lhv_mass": 1e3 * lower / MW,
        "hhv_molar": higher,
        "lhv_molar": lower,
        "density": 1e-3 * MW * moles_per_m3,
        "Z": Z,
        "MW": MW,
    }
