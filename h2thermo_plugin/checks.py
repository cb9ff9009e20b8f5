"""Checks of users' numbers, with errors that name the input, the cause and the remedy."""

from math import fsum, isfinite
from typing import Any

import numpy as np

from .thermo_types import Floats

P_LEAST, P_MOST = 1e-100, 1e13  # Pa: beyond these, no equation can be evaluated
SUM_TOLERANCE = 1e-6
ROUND_OFF = 1e-12  # a fraction no further below zero than this is zero


def finite(name: str, value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise ValueError(f"{name} is {value!r}; give one number, in SI units") from None
    if not isfinite(number):
        raise ValueError(f"{name} is {number}; give a finite number")
    return number


def positive(name: str, value: Any) -> float:
    number = finite(name, value)
    if number <= 0.0:
        unit = {"T": ", in K", "P": ", in Pa absolute"}.get(name.partition("_")[0], "")
        raise ValueError(f"{name} is {number}; give a positive number{unit}")
    return number


def mole_fractions(zs: Any, count: int) -> list[float]:
    """A list that sums to 1; only what is off by rounding is put right."""
    if type(zs) is list and len(zs) == count:
        try:
            total = fsum(zs)
        except (TypeError, ValueError, OverflowError):  # the checks below name the entry
            total = 0.0
        if abs(total - 1.0) <= SUM_TOLERANCE and min(zs) >= 0.0:
            return list(map(float, zs)) if abs(total - 1.0) < 1e-15 else [float(z) / total for z in zs]
    if zs is None:
        if count == 1:
            return [1.0]
        raise ValueError(f"zs is missing; give {count} mole fractions")
    if isinstance(zs, str | dict | set) or not hasattr(zs, "__len__") or getattr(zs, "ndim", 1) != 1:
        raise ValueError(f"zs is {zs!r}; give a list of {count} mole fractions, in the order of the components")
    if len(zs) != count:
        raise ValueError(f"zs has {len(zs)} fractions for {count} components; give one for each")
    fractions = [finite(f"zs[{i}]", z) for i, z in enumerate(zs)]
    for i, z in enumerate(fractions):
        if z < -ROUND_OFF:
            raise ValueError(f"zs[{i}] is {z}; a mole fraction cannot be negative")
    fractions = [z if z > 0.0 else 0.0 for z in fractions]
    total = fsum(fractions) if max(fractions) < 1e300 else max(fractions)
    if abs(total - 1.0) > SUM_TOLERANCE:
        hint = " (divide percentages by 100)" if abs(total - 100.0) < 5.0 else ""
        raise ValueError(f"zs sums to {round(total, 10)}; give mole fractions that sum to 1{hint}")
    return fractions if abs(total - 1.0) < 1e-15 else [z / total for z in fractions]


def number_array(name: str, values: Any) -> Floats:
    if hasattr(values, "magnitude"):
        raise ValueError(f"{name} has a unit; give plain numbers in SI units")
    try:
        array = np.ma.filled(values.astype(float), np.nan) if np.ma.isMaskedArray(values) else np.asarray(values)
        if array.dtype.kind in "cmM":
            raise TypeError(f"its type is {array.dtype}")
        return array if array.dtype.kind in "fiu" else array.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from None


def rows_of_fractions(zs: Any, count: int) -> Floats:
    """`mole_fractions` along the last axis. A row that holds NaN passes."""
    rows = np.asarray(number_array("zs", zs), dtype=float)
    if rows.shape[-1] != count:
        raise ValueError(f"zs has {rows.shape[-1]} fractions in each row for {count} components; give one for each")
    totals = rows.sum(axis=-1)
    for k in np.flatnonzero((np.abs(totals - 1.0) > SUM_TOLERANCE) | (rows < 0.0).any(axis=-1)):
        try:
            mole_fractions(rows.reshape(-1, count)[k], count)
        except ValueError as error:
            raise ValueError(f"in row {k}, {error}") from None
    return rows / totals[..., None]
