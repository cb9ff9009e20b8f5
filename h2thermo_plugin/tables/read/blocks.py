"""Rows that hold no state. A repeat of the header is passed over; statistics and rows under another are not read."""

from collections.abc import Sequence

from ...notation import vocabulary as words
from ...notation.bases import bases_mentioned, mentions_gauge
from ...notation.headings import names_a_state, read_label, text_of
from ...notation.units import GAUGE, MASS, plain
from ...parameters.components import gas_cas
from ..files.numbers import has_numbers, is_blank
from ..files.sources import Row
from ..plan import COMPONENT, Plan
from .cells import Column
from .layouts import Table

_DIGITS = frozenset("0123456789")


def _texts(cells: Sequence[object]) -> tuple[str, ...]:
    texts = [text_of(cell).lower() for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return tuple(texts)


def _is_statistic(cell: object) -> bool:
    if not isinstance(cell, str) or cell[:1] in _DIGITS:
        return False
    return bool(words.STATISTICS.fullmatch(plain(text_of(cell)).strip(":.")))


class Blocks:
    """Follows a file down, and remembers under which header it is."""

    def __init__(self, table: Table, plan: Plan, columns: list[Column]) -> None:
        self._has_row_titles = plan.field[0].role == "none"
        self._known, self._titles = {_texts(cells) for _, cells in table.preamble}, _texts(table.header[0])
        self._positions = [column.position for column in columns if column.kind != "text"]
        self._bases = {each.basis or plan.basis for each in plan.field if each.role == COMPONENT}
        self._is_gauge = any(column.unit and column.unit.sense == GAUGE for column in columns)
        self._foreign_line = 0  # of the header that the present rows are under, unless that is the first
        self._rows_since = 0

    def sort_out(self, block: list[Row], filled: list[int]) -> tuple[list[int], dict[int, str]]:
        """Of the `filled` rows, those that are no headers; and the problems of those under a foreign one."""
        if not self._positions:
            return filled, {}
        kept: list[int] = []
        problems, first = {}, self._positions[0]
        for i in filled:
            line, cells = block[i]
            cell = cells[first] if first < len(cells) else ""
            may_be_header = not (isinstance(cell, str) and cell[:1] in _DIGITS)
            if may_be_header and self._is_header(line, cells, i > 0 and all(map(is_blank, block[i - 1][1]))):
                continue
            if self._foreign_line:
                self._rows_since += 1
                problems[len(kept)] = (
                    f"it is under another header, on line {self._foreign_line}; save each table as a file of its own"
                )
            elif self._has_row_titles and _is_statistic(cells[0]):
                problems[len(kept)] = f'{cells[0]!r} is no state of the gas; if it is, give --ignore "#1"'
            kept.append(i)
        return kept, problems

    def _is_header(self, line: int, cells: list[object], follows_gap: bool) -> bool:
        own = [cells[i] for i in self._positions if i < len(cells)]
        if has_numbers(own):
            return False
        texts = _texts(cells)
        if texts in self._known:
            # The first header again ends a foreign block, but not one that a label just above it has begun.
            if texts == self._titles and self._rows_since:
                self._foreign_line = self._rows_since = 0
            return True
        # Bad values repeat themselves, as titles do not.
        are_titles = follows_gap and len(set(map(text_of, own)) - {""}) == len(self._positions) > 2
        if are_titles or self._changes_reading(cells, own):
            self._foreign_line, self._rows_since = line, 0
            return True
        return False

    def _changes_reading(self, cells: list[object], own: list[object]) -> bool:
        for label in (read_label(text_of(cell)) for cell in own):
            if label.unit or gas_cas(label.name) or (names_a_state(label.words) and len(label.words) == 1):
                return True
        texts = [text for text in map(text_of, cells) if text]
        bases = frozenset().union(*map(bases_mentioned, texts))
        is_other_basis = bool(bases and self._bases) and (MASS in bases) != (MASS in self._bases)
        return is_other_basis or (not self._is_gauge and any(map(mentions_gauge, texts)))
