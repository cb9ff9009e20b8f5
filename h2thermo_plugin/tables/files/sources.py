"""A CSV file or a worksheet as numbered rows of cells."""

import csv
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple, cast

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
    encoding_is_guessed: bool = False

    def rows(self, strict: bool = True) -> Iterator[Row]:
        with self.path.open(encoding=self.encoding, newline="") as file:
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


@dataclass(frozen=True)
class SheetSource:
    path: Path
    sheet: str
    part: str  # the name of its XML in the archive
    width: int  # up to the last column that holds something
    cells: list[list[object]]
    unsaved: int = 0  # how many of its formulas have no saved value
    format_labels: Sequence[Row] = ()  # texts that number formats show after the numbers, such as "barg"

    def rows(self) -> Iterator[Row]:
        return enumerate(self.cells, start=1)

    def row_count(self) -> int:
        return len(self.cells)


Source = CsvSource | SheetSource
