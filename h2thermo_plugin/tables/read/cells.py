"""Blocks of rows, and their cells as SI numbers."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...notation import vocabulary as words
from ...notation.amounts import ANALYSIS_TOLERANCE
from ...notation.units import FRACTION, GAUGE, MASS, Unit, plain, unit_of
from ...thermo_types import Floats
from ..files.numbers import NumberFormat, UnsavedFormula, is_blank, looks_numeric, split_unit
from ..files.sources import Row


class Column(NamedTuple):
    position: int
    title: str
    unit: Unit | None = None  # None for text, or for a bare fraction
    kind: str = "text"
    factor: float = 1.0  # of the numbers that have no unit of their own


class Chunk(NamedTuple):
    rows: list[Row]  # every row, empty ones too
    filled: list[int]  # those that hold a state; the rest of the fields follow this list
    problems: dict[int, str]
    below_detection: Counter[str]  # how many cells of each column were
    may_be_cut: bool  # a text file's row can lose its end

    def cells(self, column: Column) -> list[object]:
        rows, position = (self.rows[i][1] for i in self.filled), column.position
        return [cells[position] if position < len(cells) else "" for cells in rows]

    def cell(self, k: int, column: Column) -> object:
        return next(iter(self.rows[self.filled[k]][1][column.position :]), "")

    def line(self, k: int) -> int:
        return self.rows[self.filled[k]][0]

    def is_cut_short(self, k: int, column: Column) -> bool:
        return self.may_be_cut and len(self.rows[self.filled[k]][1]) <= column.position


def _scaled(cells: list[object], column: Column, form: NumberFormat) -> tuple[Floats, NDArray[np.bool_]]:
    """The plain numbers in SI units, and where a cell has a percent sign."""
    values, percent = form.parse_column(cells)
    unit = column.unit or Unit(1.0)
    with np.errstate(over="ignore"):
        scaled = unit.scale * column.factor * values + unit.offset
    return np.where(percent, 0.01 * values if column.kind == FRACTION else np.nan, scaled), percent


def _why_no_number(cell: object, column: Column, form: NumberFormat) -> str:
    if is_blank(cell):
        return f"{column.title} is empty"
    if isinstance(cell, UnsavedFormula):
        return f"{column.title} is a formula with no saved value; open the workbook in a spreadsheet and save it"
    if isinstance(cell, str) and split_unit(cell)[1]:
        return f"{column.title} is {cell[:40]!r}, which is not in the column's unit"
    mark = f" with the file's decimal mark, {form.mark!r}" if looks_numeric(cell) else ""
    return f"{column.title} is {str(cell)[:40]!r}, which is not a number{mark}"


def read_numbers(chunk: Chunk, column: Column, form: NumberFormat, blank: float | None = None) -> Floats:
    """A column in SI units. A cell that is no number is NaN and a problem of its row, unless `blank` fills it."""
    cells = chunk.cells(column)
    values, own = _scaled(cells, column, form)[0], column.unit
    for k in np.flatnonzero(~np.isfinite(values)).tolist():
        number, unit = split_unit(cell) if isinstance(cell := cells[k], str) else ("", None)
        if is_blank(cell) and blank is not None:
            values[k] = blank
        elif own and unit and _is_same(unit, own) and np.isfinite(value := form.parse(number)):
            values[k] = own.scale * value + own.offset
        else:
            chunk.problems.setdefault(k, _why_no_number(cell, column, form))
    return values


def check_units(chunk: Chunk, column: Column, written: str) -> None:
    """A row gets a problem if the next cell is neither the column's unit, nor how that is `written`."""
    for k, cell in enumerate(chunk.cells(Column(column.position + 1, ""))):
        unit = unit_of(str(cell), column.kind)
        if (
            not is_blank(cell)
            and unit != (unit_of(written, column.kind) or False)
            and not (unit and column.unit and _is_same(unit, column.unit))
        ):
            chunk.problems.setdefault(k, f"{column.title} is in {str(cell)[:40]!r}, which is not the column's unit")


def _is_same(written: Unit, own: Unit) -> bool:
    """Whether a unit written in a cell agrees with its column's."""
    is_default = not own.sense and written.sense not in (GAUGE, MASS)
    return written.name == own.name and (written.sense in ("", own.sense) or is_default)


class Amounts(NamedTuple):
    """A row for each state, and a column for each part of the composition."""

    values: Floats
    is_bare: NDArray[np.bool_]  # its unit is neither in the heading nor in the cell
    is_balance: NDArray[np.bool_]


def read_amounts(chunk: Chunk, columns: Sequence[Column], form: NumberFormat, by_mass: NDArray[np.bool_]) -> Amounts:
    """An empty cell, or one below detection, is zero."""
    amounts = np.empty((len(chunk.filled), len(columns)))
    is_bare, is_balance = np.zeros(amounts.shape, dtype=bool), np.zeros(amounts.shape, dtype=bool)
    for i, column in enumerate(columns):
        cells = chunk.cells(column)
        amounts[:, i], has_sign = _scaled(cells, column, form)
        is_bare[:, i] = (column.unit is None) & ~has_sign & (np.abs(amounts[:, i]) > 0.0)
        for k in np.flatnonzero(~np.isfinite(amounts[:, i])).tolist():
            text = plain(cell).strip() if isinstance(cell := cells[k], str) else ""
            number, unit = split_unit(text)
            amounts[k, i] = 0.0
            if is_blank(cell):
                continue
            if _is_below_detection(text, column, form):
                chunk.below_detection[column.title] += 1
            elif text in words.BALANCE and column.kind == FRACTION:
                is_balance[k, i] = True
            elif (
                column.kind == FRACTION
                and _is_amount(unit, bool(by_mass[k, i]))
                and unit
                and np.isfinite(value := form.parse(number))
            ):
                amounts[k, i] = unit.scale * value
            else:
                amounts[k, i] = np.nan
                chunk.problems.setdefault(k, _why_no_number(cell, column, form))
    return Amounts(amounts, is_bare, is_balance)


def _is_amount(unit: Unit | None, by_mass: bool) -> bool:
    return unit is not None and unit.kind == FRACTION and (not unit.sense or (unit.sense == MASS) == by_mass)


def _is_below_detection(text: str, column: Column, form: NumberFormat) -> bool:
    """Such as "n.d." or "<0.01"; but a limit as high as "<5 %" says too little."""
    if text[:1] not in ("<", "≤") or not any(map(str.isdigit, text)):
        return bool(words.BELOW_DETECTION.fullmatch(text))
    number, unit = split_unit(text.lstrip("<≤= "))
    scale = (unit or column.unit or Unit(0.01)).scale
    limit = form.parse(number) if form.mark in number else NumberFormat(".", False).parse(number.replace(",", "."))
    return bool(0.0 <= scale * limit <= ANALYSIS_TOLERANCE)
