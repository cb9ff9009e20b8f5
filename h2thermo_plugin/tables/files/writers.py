"""Writing a table with columns added as CSV."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from .numbers import Percent, looks_numeric
from .sources import Row

Added = Sequence[object]  # the new cells of a row: numbers, text or None


class Writer(Protocol):
    def write(self, row: Row, added: Added) -> None: ...

    def close(self) -> None: ...


class CsvWriter:
    """The new cells follow the first `width` columns; cells beyond those move to the end."""

    def __init__(self, path: Path, width: int, encoding: str, delimiter: str, mark: str, from_sheet: bool) -> None:
        self._file = path.open("w", encoding=encoding, errors="surrogateescape", newline="")
        self._writer = csv.writer(self._file, delimiter=delimiter)
        self._width, self._mark, self._from_sheet = width, mark, from_sheet

    def write(self, row: Row, added: Added) -> None:
        cells = [_sheet_text(cell) for cell in row[1]] if self._from_sheet else row[1]
        if self._mark == ".":
            texts = [f"{cell:.12g}" if type(cell) is float else cell for cell in added]
        else:
            texts = [f"{cell:.12g}".replace(".", self._mark) if type(cell) is float else cell for cell in added]
        self._writer.writerow(joined(cells, texts, self._width))

    def close(self) -> None:
        self._file.close()


def joined(cells: list[object], added: Added, width: int) -> list[object]:
    return [*cells[:width], *[None] * (width - len(cells)), *added, *cells[width:]] if added else cells


def _sheet_text(cell: object) -> object:
    if isinstance(cell, Percent):
        return f"{100.0 * cell:.15g}%"
    # CSV cannot mark a cell as text, so a spreadsheet would run this one as a formula.
    return (
        f"'{cell}"
        if isinstance(cell, str) and cell[:1] in tuple("=+-@") and len(cell) > 1 and not looks_numeric(cell)
        else cell
    )
