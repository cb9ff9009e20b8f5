"""A CSV file or a worksheet as numbered rows of cells."""

import csv
import pickle
import re
from collections import UserDict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, cast

MAX_WORKBOOK_ROWS = 100_000
HEADER_SEARCH_ROWS = 60

Row = tuple[int, list[object]]  # its line number and its cells


class Score(NamedTuple):
    """How much a row looks like a header; the greater wins."""

    has_numbers: bool = False
    recognised: float = 0
    cell_count: int = 0
    earliness: int = 0


Scorer = Callable[[list[Row]], Score]  # how much the first rows of a file look like a table


@dataclass(frozen=True)
class CsvSource:
    path: Path
    encoding: str
    delimiter: str
    encoding_notice: str = ""
    errors: str = "strict"  # or damaged bytes are kept as they are

    def rows(self, strict: bool = True) -> Iterator[Row]:
        with self.path.open(encoding=self.encoding, errors=self.errors, newline="") as file:
            reader, line = csv.reader(file, delimiter=self.delimiter, strict=strict), 1
            try:
                for cells in reader:
                    yield line, cast("list[object]", cells)
                    line = reader.line_num + 1
            except csv.Error as error:
                raise ValueError(
                    f"{self.path}, line {line}: {error}; check the quotation marks from there on"
                ) from None
            except UnicodeError:
                raise ValueError(
                    f"{self.path} is not {self.encoding} text; name its encoding with --encoding"
                ) from None

    def first_rows(self) -> list[Row]:
        """As many as can be read: with the wrong delimiter, a wide row is one overlong cell."""
        rows: list[Row] = []
        with suppress(ValueError):  # `rows` says why, if this delimiter is chosen all the same
            rows.extend(islice(self.rows(strict=False), HEADER_SEARCH_ROWS))
        return rows

    def row_count(self) -> int:
        with self.path.open(encoding=self.encoding, errors="replace") as file:
            return sum(1 for _ in file)


class PackedRows(UserDict[int, Any]):
    """Cells by their line, in a quarter of the memory of lists. A row that is changed must be stored again."""

    def __setitem__(self, line: int, cells: Sequence[object]) -> None:
        self.data[line] = pickle.dumps(cells)

    def __getitem__(self, line: int) -> list[object]:
        return pickle.loads(self.data[line]) if line in self.data else []


@dataclass(frozen=True)
class SheetSource:
    path: Path
    sheet: str
    part: str  # the name of its XML in the archive; an .xls has none
    width: int  # up to the last column that holds something
    cells: PackedRows
    unsaved: int = 0  # how many of its formulas have no saved value
    format_labels: Sequence[Row] = ()  # texts that number formats show after the numbers, such as "barg"
    rivals: Sequence[str] = ()  # all the sheets that hold tables, if several do and none was named
    sheet_count: int = 1

    def rows(self) -> Iterator[Row]:
        return ((line, self.cells[line]) for line in range(1, self.row_count() + 1))

    def row_count(self) -> int:
        return max(self.cells, default=0)


Source = CsvSource | SheetSource


def choose_sheet(
    path: Path, sheets: Mapping[str, Iterable[Sequence[object]]], score: Scorer | None, name: str | None
) -> tuple[str, list[str]]:
    """With its rivals. Without a `score` to find a table by, the name is needed unless only one sheet is used."""
    if name is not None:
        if name not in sheets:
            raise ValueError(f"{path} has no sheet {name!r}; its sheets are {', '.join(sheets)}")
        return name, []
    tops = {key: list(enumerate(map(list, islice(rows, HEADER_SEARCH_ROWS)), start=1)) for key, rows in sheets.items()}
    if score is None:
        if len(used := [key for key, rows in tops.items() if any(any(cells) for _, cells in rows)]) != 1:
            raise ValueError(f"{path} has the sheets {', '.join(sheets)}; name one in the plan, or with --sheet")
        return used[0], []
    found = {key: score(rows) for key, rows in tops.items()}
    tables = [key for key, each in found.items() if each.has_numbers and each.recognised >= 1]
    return tables[0] if tables else max(found, key=lambda key: found[key].recognised), tables * (len(tables) > 1)


def format_labels(lines: Mapping[str, int]) -> list[Row]:
    """From number formats, each with a line that has it."""
    return [(line, re.findall(r'"([^"]*)"', text)) for text, line in lines.items()]


def fill_down(rows: PackedRows, left: int, top: int, bottom: int) -> None:
    """A number merged over several rows holds for each, but is stored in the first alone."""
    value = next(iter(rows[top][left - 1 :]), None)
    for line in range(top + 1, min(bottom, MAX_WORKBOOK_ROWS + HEADER_SEARCH_ROWS) + 1):
        if isinstance(value, int | float) and line in rows:
            cells = rows[line]
            rows[line] = [*cells[: left - 1], *[None] * (left - 1 - len(cells)), value, *cells[left:]]
