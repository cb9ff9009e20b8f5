"""Writing a table with columns added as a new workbook, or into a copy of the user's."""

import re
from pathlib import Path

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from .numbers import NumberFormat
from .sources import PackedRows, Row, SheetSource
from .workbook_copy import WorkbookCopy
from .writers import Added, joined

SHEET_NAME = "h2thermo"
_ILLEGAL = re.compile(f"{ILLEGAL_CHARACTERS_RE.pattern}|[\udc80-\udcff]")


class NewSheetWriter:
    """Cells in the `numeric` columns become numbers; the user's other text stays text, whatever it looks like."""

    def __init__(
        self, path: Path, width: int, number_format: NumberFormat, numeric: set[int], source: SheetSource | None = None
    ) -> None:
        """With a `source`, the sheet joins a copy of that workbook."""
        self._path, self._width, self._format, self._numeric = path, width, number_format, numeric
        self._source = source
        self._rows: list[list[object]] = []
        self._sheet = None if source else openpyxl.Workbook(write_only=True).create_sheet(SHEET_NAME)

    def write(self, row: Row, added: Added) -> None:
        cells = joined([self._typed(i, cell) for i, cell in enumerate(row[1])], added, self._width)
        _check_texts(row[0], cells)
        if self._sheet is None:
            self._rows.append(cells)
        else:
            self._sheet.append([self._text(cell) if isinstance(cell, str) else cell for cell in cells])

    def _typed(self, position: int, cell: object) -> object:
        if not isinstance(cell, str) or "%" in cell:
            return cell
        number = self._format.parse(cell)
        # Elsewhere, only what a number would show unchanged: "007" and long identifiers stay text.
        is_plain = f"{number:.15g}".replace(".", self._format.mark) == cell
        return number if number == number and (position in self._numeric or is_plain) else cell or None

    def _text(self, text: str) -> object:
        cell = WriteOnlyCell(self._sheet, text)
        cell.data_type = "s"  # or "=A1" would become a formula
        return cell

    def close(self) -> None:
        if self._source:
            copy = WorkbookCopy(self._source.path)
            copy.add_sheet(SHEET_NAME, self._rows)
            copy.save(self._path)
        elif self._sheet is not None:
            self._sheet.parent.save(self._path)


class SameSheetWriter:
    """The new cells go to the right of all else on the sheet, in a copy of the user's workbook."""

    def __init__(self, path: Path, source: SheetSource) -> None:
        self._path, self._source = path, source
        self._added = PackedRows()

    def write(self, row: Row, added: Added) -> None:
        if added:
            _check_texts(row[0], added)
            self._added[row[0]] = added

    def close(self) -> None:
        copy = WorkbookCopy(self._source.path)
        copy.add_cells(self._source.part, self._source.width + 1, self._added)
        copy.save(self._path)


def _check_texts(line: int, cells: Added) -> None:
    if any(isinstance(cell, str) and (_ILLEGAL.search(cell) or len(cell) > 32_767) for cell in cells):
        raise ValueError(f"line {line} has a control character, a damaged byte or too long a text; write CSV instead")
