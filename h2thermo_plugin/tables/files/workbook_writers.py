"""Writing a table with columns added as a new workbook, or into a copy of the user's."""

import zipfile
from pathlib import Path

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from .numbers import NumberFormat
from .sources import Row, SheetSource
from .workbooks import restore_saved_values
from .writers import Added, joined


class NewWorkbookWriter:
    """Cells in the `numeric` columns become numbers; the user's other text stays text, whatever it looks like."""

    def __init__(
        self, path: Path, width: int, number_format: NumberFormat, numeric: set[int], source: SheetSource | None = None
    ) -> None:
        """With a `source`, the table becomes a new sheet in a copy of that workbook."""
        self._path, self._width, self._format, self._numeric = path, width, number_format, numeric
        self._source = source
        self._book = _loaded(source) if source else openpyxl.Workbook(write_only=True)
        self._sheet = self._book.create_sheet("h2thermo")
        if source:
            for other in self._book.worksheets:
                other.sheet_view.tabSelected = other is self._sheet
            self._book.active = self._sheet

    def write(self, row: Row, added: Added) -> None:
        cells = [self._typed(i, cell) for i, cell in enumerate(row[1])]
        self._sheet.append([self._cell(row[0], value) for value in joined(cells, added, self._width)])

    def _typed(self, position: int, cell: object) -> object:
        if not isinstance(cell, str) or "%" in cell:
            return cell
        number = self._format.parse(cell)
        # Elsewhere, only what a number would show unchanged: "007" and long identifiers stay text.
        is_plain = f"{number:.15g}".replace(".", self._format.mark) == cell
        return number if number == number and (position in self._numeric or is_plain) else cell or None

    def _cell(self, line: int, value: object) -> object:
        if not isinstance(value, str):
            return value
        if ILLEGAL_CHARACTERS_RE.search(value) or len(value) > 32_767:
            raise ValueError(
                f"line {line} has a control character or a text too long for a workbook; write CSV instead"
            )
        cell = WriteOnlyCell(self._sheet, value)
        cell.data_type = "s"  # or "=A1" would become a formula
        return cell

    def close(self) -> None:
        self._book.save(self._path)
        if self._source:
            restore_saved_values(self._source.path, self._path)


class WorkbookCopyWriter:
    """The user's workbook, with its other sheets, its formats, and its formulas with their saved values."""

    def __init__(self, path: Path, source: SheetSource) -> None:
        self._path, self._source, self._book = path, source, _loaded(source)
        self._sheet = self._book[source.sheet]
        used = [i for cells in source.cells for i, cell in enumerate(cells, start=1) if cell is not None]
        self._width = max(used + [merged.max_col for merged in self._sheet.merged_cells.ranges])

    def write(self, row: Row, added: Added) -> None:
        for i, value in enumerate(added, start=self._width + 1):
            self._sheet.cell(row[0], i, value)

    def close(self) -> None:
        self._book.save(self._path)
        restore_saved_values(self._source.path, self._path)


def _loaded(source: SheetSource) -> openpyxl.Workbook:
    with source.path.open("rb") as file:
        return openpyxl.load_workbook(file, rich_text=True)


def parts_not_copied(path: Path) -> list[str]:
    """What openpyxl may drop or alter when it saves this workbook again."""
    kinds = {"xl/charts/": "charts", "xl/media/": "pictures", "xl/drawings/drawing": "drawings", "xl/vba": "macros"}
    with zipfile.ZipFile(path) as archive:
        return [kind for prefix, kind in kinds.items() if any(name.startswith(prefix) for name in archive.namelist())]
