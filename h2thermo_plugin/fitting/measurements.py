"""Measurements, read from users' files by the table reader."""

import re
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..models.data import default_substance
from ..parameters.components import cas_number
from ..parameters.schema import HYDROGEN
from ..tables.options import ReadOptions
from ..tables.plan import COMPONENT
from ..tables.planned import open_table, save_plan
from ..tables.read.account import account, file_notices
from ..tables.read.reader import TableReader
from ..thermo_types import Floats

Texts = NDArray[Any]  # of str

QUANTITIES = {"rho": "density", "mu": "viscosity", "k": "conductivity"}


@dataclass(frozen=True)
class Rows:
    T: Floats
    P: Floats
    source: Texts

    def __len__(self) -> int:
        return len(self.T)

    def where(self, keep: NDArray[np.bool_]) -> Self:
        arrays = {f.name: value[keep] for f in fields(self) if isinstance(value := getattr(self, f.name), np.ndarray)}
        return replace(self, **arrays)


@dataclass(frozen=True)
class PropertyData(Rows):
    """Values of "rho" (mol/m3), "mu" or "k" in single phases."""

    quantity: str
    CASs: list[str]
    zs: Floats
    values: Floats

    def of(self, *CASs: str) -> Self:
        """The rows that hold no other component, with their fractions in this order."""
        zs = np.column_stack([self.zs[:, self.CASs.index(cas)] if cas in self.CASs else 0.0 * self.T for cas in CASs])
        return replace(self, CASs=list(CASs), zs=zs).where(zs.sum(axis=1) > 1.0 - 1e-12)

    def mixtures(self) -> Self:
        return self.where(self.zs.max(axis=1) < 1.0)


@dataclass(frozen=True)
class BinaryData(Rows):
    """Tie lines or critical points of hydrogen with another component; x and y are NaN where not measured."""

    other: Texts  # CAS numbers
    x: Floats
    y: Floats


@dataclass
class Reading:
    """How a file was read, and what was assumed in that."""

    lines: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def _open(path: Path, roles: tuple[str, ...], options: ReadOptions | None, told: Reading | None) -> TableReader:
    reader, remarks = open_table(path, roles, options := options or ReadOptions())
    save_plan(reader, options)
    if told:
        told.lines += account(reader, {}, remarks.hints)
        told.notices += remarks.notices + remarks.warnings
    return reader


def _read(
    path: Path, reader: TableReader, required: list[str], optional: list[str], told: Reading | None
) -> dict[str, NDArray[Any]]:
    """Whole columns. One bad row refuses the file, as a fit to the rest would hide it."""
    if missing := [role for role in required if role not in reader.columns]:
        raise ValueError(f"{path} has no column for {' or '.join(missing)}; docs/guide/fitting.md lists the headings")
    parts: dict[str, list[NDArray[Any]]] = {}
    for chunk in reader.chunks():
        found: dict[str, NDArray[Any]] = {}
        for role in (*required, *optional):
            if role in reader.columns:
                values = found[role] = reader.numbers(chunk, role, np.nan if role in optional else None)
                is_fraction = reader.columns[role].kind == "fraction"
                for k in np.flatnonzero((values < 0.0) | (values > 1.0) if is_fraction else values <= 0.0).tolist():
                    rule = "a mole fraction from 0 to 1" if is_fraction else "above zero"
                    chunk.problems.setdefault(k, f"{reader.columns[role].title} must be {rule}")
            else:
                found[role] = np.full(len(chunk.filled), np.nan)
        for role in ("source", "system"):
            cells = chunk.cells(reader.columns[role]) if role in reader.columns else [""] * len(chunk.filled)
            found[role] = np.array([str(cell or "").strip() for cell in cells], dtype=object)
        if reader.analysis:
            found["zs"] = reader.analysis.read(chunk, reader.format)[0]
        if chunk.problems:
            listed = "; ".join(f"{reader.place(chunk.line(k))}: {why}" for k, why in sorted(chunk.problems.items())[:5])
            raise ValueError(f"{path}, {listed}")
        for role, values in found.items():
            parts.setdefault(role, []).append(values)
    if not sum(map(len, parts.get("T", []))):
        raise ValueError(f"{path} has no rows below its header")
    if told:
        told.notices += file_notices(reader)
    return {role: np.concatenate(values) for role, values in parts.items()}


def read_properties(
    path: Path, component: str | None = None, options: ReadOptions | None = None, told: Reading | None = None
) -> list[PropertyData]:
    """One set for each measured quantity. Without composition columns, the fluid is `component`, or hydrogen."""
    reader = _open(path, ("T", "P", *QUANTITIES, "source", COMPONENT), options, told)
    quantities = [quantity for quantity in QUANTITIES if quantity in reader.columns]
    if not quantities:
        raise ValueError(f"{path} has no column like 'rho (kg/m3)', 'mu (uPa s)' or 'k (W/m/K)'")
    columns = _read(path, reader, ["T", "P"], quantities, told)
    components = reader.analysis.components if reader.analysis else [cas_number(component or "H2")]
    CASs = [each for each in components if isinstance(each, str)]
    if len(CASs) < len(components):
        raise ValueError("a fit is of compounds; map each lump to one, such as nC7")
    zs, sets = columns.get("zs", np.ones((len(columns["T"]), 1))), []
    for quantity in quantities:
        values = columns[quantity]
        if reader.columns[quantity].kind == "mass density":
            values = 1e3 * values / (zs @ [default_substance(cas).MW for cas in CASs])
        data = PropertyData(columns["T"], columns["P"], columns["source"], quantity, CASs, zs, values)
        sets.append(data.where(np.isfinite(values)))
    return sets


def read_binaries(
    path: Path, component: str | None = None, options: ReadOptions | None = None, told: Reading | None = None
) -> BinaryData:
    """The other component is named by a `system` column (H2-CO2), or by `component`, which then also selects rows."""
    reader = _open(path, ("T", "P", "x", "y", "system", "source"), options, told)
    columns, chosen = _read(path, reader, ["T", "P"], ["x", "y"], told), cas_number(component) if component else None
    if chosen == HYDROGEN or not (chosen or "system" in reader.columns):
        raise ValueError(
            f"name the component beside hydrogen, with --component or in a column 'system' (H2-CO2) of {path}"
        )
    others = {name: _other(name) if name or not chosen else chosen for name in set(columns["system"])}
    other = np.array([others[name] for name in columns["system"]], dtype=object)
    data = BinaryData(columns["T"], columns["P"], columns["source"], other, columns["x"], columns["y"])
    if chosen and chosen not in other:
        raise ValueError(f"{path} has no rows for hydrogen with {component}")
    return data.where(other == chosen) if chosen else data


def _other(system: str) -> str:
    match = re.fullmatch(r"(?:h2|hydrogen)\s*[-+/–]\s*(.+)|(.+?)\s*[-+/–]\s*(?:h2|hydrogen)", system, re.IGNORECASE)
    if not match or (cas := cas_number(match[1] or match[2])) == HYDROGEN:
        raise ValueError(f"the system {system!r} must be hydrogen and one other component, like H2-CO2")
    return cas
