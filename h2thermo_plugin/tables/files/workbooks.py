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

from .numbers import UnsavedFormula, as_shown
from .sources import (
    HEADER_SEARCH_ROWS,
    MAX_WORKBOOK_ROWS,
    PackedRows,
    Row,
    Scorer,
    SheetSource,
    choose_sheet,
    fill_down,
    format_labels,
)

MAX_WORKBOOK_XML = 120e6  # bytes
MAX_CELLS = 10_000_000  # with the empty ones, to the left of the last in their row

# openpyxl's objects have no annotations.
Workbook: TypeAlias = Any
Sheet: TypeAlias = Any
Cell: TypeAlias = Any

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)["']""")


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
        f"{path} is too large: workbooks are limited to {MAX_WORKBOOK_ROWS:,} rows, {MAX_CELLS:,} cells and "
        f"{MAX_WORKBOOK_XML / 1e6:g} MB unzipped; save it as CSV"
    )


def open_sheet(path: Path, score: Scorer | None, name: str | None) -> SheetSource:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_WORKBOOK_XML:
                raise _too_large(path)
        with _opened(path, saved_values=True) as book:
            sheets = {each.title: each for each in book.worksheets}
            name, rivals = choose_sheet(path, {title: _rows(each) for title, each in sheets.items()}, score, name)
            (cells, labels), (ranges, has_formulas) = _filled_rows(path, sheets[name]), _layout(sheets[name])
        unsaved = _mark_unsaved(path, name, cells) if has_formulas else 0
    except (zipfile.BadZipFile, KeyError, SyntaxError, OSError) as error:
        raise ValueError(f"{path} is not a readable .xlsx workbook ({error}); save it again as .xlsx or CSV") from None
    width = max((i for row in cells.values() for i, cell in enumerate(row, start=1) if cell is not None), default=0)
    for merged in ranges:
        left, top, right, bottom = range_boundaries(merged.decode())
        fill_down(cells, left, top, bottom)
        width = max(width, right)
    return SheetSource(path, name, sheets[name]._worksheet_path, width, cells, unsaved, labels, rivals, len(sheets))


def _layout(sheet: Sheet) -> tuple[set[bytes], bool]:
    """The merged cells, and whether there are formulas: openpyxl's fast reader says neither."""
    merged, has_formulas, xml = set(), False, b""
    with sheet._get_source() as file:
        while block := file.read(1 << 22):
            xml = xml[-100:] + block
            merged.update(_MERGED.findall(xml))
            has_formulas = has_formulas or bool(_FORMULA.search(xml))
    return merged, has_formulas


def _rows(sheet: Sheet) -> Iterator[list[object]]:
    return ([_value(cell) for cell in row] for row in sheet.iter_rows())


def _value(cell: Cell) -> object:
    if cell.value is None:
        return "" if cell.data_type == "str" else None  # a formula's saved value may be empty text
    return as_shown(cell.value, cell.number_format) if cell.has_style else cell.value


def _filled_rows(path: Path, sheet: Sheet) -> tuple[PackedRows, list[Row]]:
    """Down to the last value, as empty cells below it may have formats; and the texts in the numbers' formats."""
    formats: dict[str, int] = {}
    rows, count, size, most = PackedRows(), 0, 0, MAX_WORKBOOK_ROWS + HEADER_SEARCH_ROWS
    for line, row in enumerate(sheet.iter_rows(), start=1):
        cells = list(map(_value, row))
        for cell in (cell for cell in row if line <= HEADER_SEARCH_ROWS and type(cell.value) in (int, float)):
            formats.setdefault(cell.number_format, line)
        count = line if any(cell is not None for cell in cells) else count
        size += len(cells) * (count == line)
        if count > most or size > MAX_CELLS:
            raise _too_large(path)
        if line <= most:
            rows[line] = cells
    for line in range(count + 1, len(rows) + 1):
        del rows[line]
    return rows, format_labels(formats)


def _mark_unsaved(path: Path, name: str, rows: PackedRows) -> int:
    """Put each formula that has no saved value in its cell, which would otherwise pass for an empty one."""
    with zipfile.ZipFile(path) as archive:
        is_stale = "xl/workbook.xml" in archive.namelist() and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    zeros = PackedRows()
    with _opened(path, saved_values=False) as book:
        for line, row in enumerate(islice(book[name].iter_rows(), MAX_WORKBOOK_ROWS + HEADER_SEARCH_ROWS), start=1):
            texts = {i: getattr(x.value, "text", x.value) for i, x in enumerate(row) if x.data_type == "f"}
            own = rows[line]
            own += [None] * (max(texts, default=-1) + 1 - len(own))
            # Libraries that cannot calculate save 0 for every formula, and ask for a calculation on opening.
            is_stale = is_stale and all(own[i] in (0, None) for i in texts)
            if texts and is_stale:
                zeros[line] = [UnsavedFormula(texts[i]) if i in texts else x for i, x in enumerate(own)]
            if any(own[i] is None for i in texts):
                rows[line] = [UnsavedFormula(texts[i]) if i in texts and x is None else x for i, x in enumerate(own)]
    rows.update(zeros if is_stale else {})
    return sum(isinstance(cell, UnsavedFormula) for cells in rows.values() for cell in cells)
