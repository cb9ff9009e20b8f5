"""Reading a worksheet, with the values that a spreadsheet saved for its formulas."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

import openpyxl
from openpyxl.utils.cell import range_boundaries

from .numbers import Percent, UnsavedFormula
from .sources import HEADER_SEARCH_ROWS, MAX_WORKBOOK_ROWS, Row, Scorer, SheetSource

MAX_WORKBOOK_XML = 100e6  # bytes; a loaded workbook takes about ten times its XML in memory

# openpyxl's objects have no annotations.
Workbook: TypeAlias = Any
Sheet: TypeAlias = Any
Cell: TypeAlias = Any

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


@contextmanager
def _opened(path: Path, saved_values: bool) -> Iterator[Workbook]:
    # Through a file object, as openpyxl would go by the suffix.
    with path.open("rb") as file, closing(openpyxl.load_workbook(file, read_only=True, data_only=saved_values)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs write wrong ones, and formatting alone stretches them
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*will be (removed|lost)")  # by openpyxl's saving, which is not used
            yield book


def _too_large(path: Path) -> ValueError:
    return ValueError(
        f"{path} is too large: workbooks are limited to {MAX_WORKBOOK_ROWS:,} rows and 100 MB unzipped; save it as CSV"
    )


def open_sheet(path: Path, score: Scorer, name: str | None) -> SheetSource:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_WORKBOOK_XML:
                raise _too_large(path)
        with _opened(path, saved_values=True) as book:
            sheets = {each.title: each for each in book.worksheets}
            if name is not None and name not in sheets:
                raise ValueError(f"{path} has no sheet {name!r}; its sheets are {', '.join(sheets)}")
            name = name or _only_table(path, sheets, score)
            (cells, labels), xml = _filled_rows(path, sheets[name]), _xml(sheets[name])
        unsaved = _mark_unsaved(path, name, cells) if _FORMULA.search(xml) else 0
    except (zipfile.BadZipFile, KeyError, SyntaxError, OSError) as error:
        raise ValueError(f"{path} is not a readable .xlsx workbook ({error}); save it again as .xlsx or CSV") from None
    width = max((i for row in cells for i, cell in enumerate(row, start=1) if cell is not None), default=0)
    for merged in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(merged.decode())
        _fill_down(cells, left, top, bottom)
        width = max(width, right)
    return SheetSource(path, name, sheets[name]._worksheet_path, width, cells, unsaved, labels)


def _xml(sheet: Sheet) -> bytes:
    """openpyxl's fast reader does not say where the merged cells are, nor whether there are formulas."""
    with sheet._get_source() as file:
        return bytes(file.read())


def _only_table(path: Path, sheets: dict[str, Sheet], score: Scorer) -> str:
    found = {
        name: score(list(enumerate(islice(_rows(each), HEADER_SEARCH_ROWS), start=1))) for name, each in sheets.items()
    }
    tables = [name for name, each in found.items() if each.has_numbers and each.recognised >= 1]
    if len(tables) > 1:
        raise ValueError(f"{path} has tables on the sheets {', '.join(map(repr, tables))}; choose one with --sheet")
    return tables[0] if tables else max(found, key=lambda name: found[name].recognised)


def _rows(sheet: Sheet) -> Iterator[list[object]]:
    return ([_value(cell) for cell in row] for row in sheet.iter_rows())


def _value(cell: Cell) -> object:
    if cell.value is None:
        return "" if cell.data_type == "str" else None  # a formula's saved value may be empty text
    # A quoted or escaped sign is only a label, and does not scale the number.
    is_percent = type(cell.value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
    return Percent(cell.value) if is_percent else cell.value


def _filled_rows(path: Path, sheet: Sheet) -> tuple[list[list[object]], list[Row]]:
    """Down to the last value, as empty cells below it may have formats; and the texts in the numbers' formats."""
    formats: dict[str, int] = {}
    rows, count, most = [], 0, MAX_WORKBOOK_ROWS + HEADER_SEARCH_ROWS
    for line, row in enumerate(sheet.iter_rows(), start=1):
        cells = list(map(_value, row))
        for cell in (cell for cell in row if line <= HEADER_SEARCH_ROWS and type(cell.value) in (int, float)):
            formats.setdefault(cell.number_format, line)
        count = line if any(cell is not None for cell in cells) else count
        if count > most:
            raise _too_large(path)
        if line <= most:
            rows.append(cells)
    return rows[:count], [(line, re.findall(r'"([^"]*)"', text)) for text, line in formats.items()]


def _formulas(sheet: Sheet) -> list[Cell]:
    return [cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def _are_placeholders(path: Path, values: list[object]) -> bool:
    """Libraries that cannot calculate save 0 for every formula, and ask the spreadsheet to calculate on opening."""
    with zipfile.ZipFile(path) as archive:
        is_stale = "xl/workbook.xml" in archive.namelist() and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    return is_stale and all(value in (0, None) for value in values)


def _mark_unsaved(path: Path, name: str, rows: list[list[object]]) -> int:
    """Put each formula that has no saved value in its cell, which would otherwise pass for an empty one."""
    with _opened(path, saved_values=False) as book:
        formulas = [cell for cell in _formulas(book[name]) if cell.row <= MAX_WORKBOOK_ROWS + HEADER_SEARCH_ROWS]
    for cell in formulas:
        rows += [[] for _ in range(cell.row - len(rows))]
        rows[cell.row - 1] += [None] * (cell.column - len(rows[cell.row - 1]))
    values = [rows[cell.row - 1][cell.column - 1] for cell in formulas]
    is_stale = _are_placeholders(path, values)
    unsaved = [cell for cell, value in zip(formulas, values) if value is None or is_stale]
    for cell in unsaved:
        rows[cell.row - 1][cell.column - 1] = UnsavedFormula(getattr(cell.value, "text", cell.value))
    return len(unsaved)


def _fill_down(rows: list[list[object]], left: int, top: int, bottom: int) -> None:
    """A number merged over several rows holds for each, but is stored in the first alone."""
    value = rows[top - 1][left - 1] if top <= len(rows) and left <= len(rows[top - 1]) else None
    for cells in rows[top:bottom] if isinstance(value, int | float) else []:
        cells += [None] * (left - len(cells))
        cells[left - 1] = value
