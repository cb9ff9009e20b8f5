"""The first rows of a table, as evidence of how to read it."""

from collections.abc import Iterator

import numpy as np

from ...lazy import cached_property
from ...thermo_types import Floats
from ..files.numbers import NumberFormat, has_numbers, is_blank, looks_numeric
from ..files.sources import Row

MOST_CELLS = 200_000  # that are searched for what the unused columns hold
_MARKS = ((".", NumberFormat(",", grouped=True)), (",", NumberFormat(".", grouped=True)))


def texts_in(rows: list[Row]) -> Iterator[tuple[int, str, list[object]]]:
    for line, cells in rows:
        if any(isinstance(cell, str) and not cell[:1].isdigit() for cell in cells):
            yield from ((line, cell.strip(), cells) for cell in cells if isinstance(cell, str) and cell.strip())


class Sample:
    def __init__(self, notes_above: list[Row], rows: list[Row]) -> None:
        filled = [row for row in rows if not all(map(is_blank, row[1]))]
        is_data = [has_numbers(cells) for _, cells in filled]
        self.rows = [row for row, keep in zip(filled, is_data) if keep]
        self.notes_above = notes_above
        self.notes_below = [row for row, keep in zip(filled, is_data) if not keep]

    @cached_property
    def few(self) -> list[Row]:
        """Rows from all over the sample."""
        width = max((len(cells) for _, cells in self.rows), default=1)
        return self.rows[:: 1 + len(self.rows) * width // MOST_CELLS]

    def cells(self, position: int) -> list[object]:
        return [cells[position] if position < len(cells) else "" for _, cells in self.few]

    def is_numeric(self, position: int) -> bool:
        return has_numbers(self.cells(position))

    def is_text(self, position: int) -> bool:
        cells = self.cells(position)
        return not has_numbers(cells) and not all(map(is_blank, cells))

    def numbers(self, position: int, number_format: NumberFormat) -> Floats:
        """As written, with 0 for what is no number."""
        return np.nan_to_num(number_format.parse_column(self.cells(position))[0], posinf=0.0, neginf=0.0)

    def labels(self, position: int) -> set[str]:
        """The texts of a column that holds only a few, as one of units would."""
        texts = {cell for cell in self.cells(position) if isinstance(cell, str) and cell.strip()}
        return texts if len(texts) <= 8 else set()

    def decimal_marks(self, positions: list[int]) -> set[str]:
        """Those that a cell of these columns proves."""
        texts = {x for i in positions for x in self.cells(i) if isinstance(x, str) and ("," in x or "." in x)}
        numbers = list(filter(looks_numeric, texts))
        return {mark for mark, other in _MARKS if any(np.isnan(other.parse(text)) for text in numbers)}

    def numbered_cells(self, is_small: dict[int, bool]) -> Iterator[tuple[int, object, bool]]:
        """Of the columns at these positions, as `detect_format` takes them."""
        return ((line, row[i], small) for line, row in self.rows for i, small in is_small.items() if i < len(row))
