"""The one reader of users' tables: it settles what each column is, and then streams SI numbers."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from ...notation.amounts import TRACE_SCALE
from ...notation.units import ATMOSPHERE, GAUGE, Unit, parse_quantity, unit_of
from ...thermo_types import Floats
from ..files.numbers import NumberFormat, detect_format, is_blank, split_unit
from ..files.opening import open_source
from ..files.sources import HEADER_SEARCH_ROWS, CsvSource, Row, SheetSource
from ..guess import vocabulary as words
from ..guess.gas_columns import choose_parts, without_subtotals
from ..guess.headers import STATE_KINDS, Heading, text_of
from ..guess.layout import Score, find_header, headings_of
from ..guess.options import ReadOptions, find_column, find_columns, reference
from ..guess.quantities import COMPONENT, Claim, Column, choose_state, claim, measured_column, state_column
from ..guess.sample import Sample
from ..guess.surrounding_text import check_not_gauge
from ..guess.transposed import Turned, find_names, is_turned, turn, turned_score
from .analysis import Analysis, parse_basis
from .blocks import Blocks
from .cells import Chunk, check_units, read_numbers
from .flags import Flags
from .unused_columns import check_leftovers

CHUNK_ROWS = 5_000
WEATHER = (0.8e5, 1.1e5)  # Pa; what a barometer reads


class TableReader:
    """`columns` has the roles that were found, and `analysis` the composition, if the file has one.

    `roles` are those to look for: "T", "P", COMPONENT, and the keys of vocabulary.MEASURED. The caller has values
    of its own for those `given`, so their columns are left alone. Whatever stays in doubt is a ValueError.
    """

    def __init__(
        self, path: Path, roles: tuple[str, ...], options: ReadOptions | None = None, given: Collection[str] = ()
    ) -> None:
        self.options, self.roles = options or ReadOptions(), roles
        self.columns: dict[str, Column] = {}
        self.analysis: Analysis | None = None
        self.doubtful: list[Heading] = []  # left alone, though they look like parts of the gas
        self.below_detection: Counter[str] = Counter()
        self._unit_columns: dict[str, Column] = {}  # by the role whose unit they hold
        self._open(path)
        self._ignored = {each.position for title in self.options.ignore for each in find_columns(self.headings, title)}
        self.ignored = [each for each in self.headings if each.position in self._ignored]
        self._taken = self._ignored | {find_column(self.headings, title).position for title in self.options.components}
        self._taken |= set(self.turned.corner if self.turned else ())
        self.atmosphere = self._atmosphere()
        for role in (role for role in roles if role != COMPONENT and role not in given):
            if column := self._state(role) if role in STATE_KINDS else self._measured(role):
                self.columns[role] = column
                self._taken.add(column.position)
        self._settle_composition(is_wanted=COMPONENT in roles and COMPONENT not in given)
        self._check_not_weather()
        texts = [each for each in self.free if self._is_text_of(each, words.FLAG_TITLES)]
        self.flags = Flags([] if self.turned else texts, self.used_columns, self.headings)
        self._taken |= {column.position for column in self.flags.columns}

    def _open(self, path: Path) -> None:
        named, roles = self.options.named_columns(), self.roles

        def score(rows: list[Row]) -> Score:
            header, names = find_header(rows, roles, named), find_names(rows if COMPONENT in roles else [])
            return turned_score(names) if is_turned(names, header) else header.score

        self.source = open_source(path, score, self.options.sheet, self.options.encoding)
        top = list(islice(self.source.rows(), HEADER_SEARCH_ROWS))
        header, names = find_header(top, roles, named), find_names(top if COMPONENT in roles else [])
        self.turned: Turned | None = turn(self.source, names) if is_turned(names, header) else None
        if self.turned:
            header, top = self.turned.header, self.turned.table
        elif not header.score.recognised:
            raise ValueError(
                f"{path} has no header in its first {HEADER_SEARCH_ROWS} lines; name columns like T (degC) and "
                "P (barg), or say which they are with --T-column and --P-column. In a text file, separate them with "
                "commas, semicolons or tabs"
            )
        self.header, self.titles = header, header.titles
        self.preamble = [row for row in top if row[0] <= header.last_line]
        self.headings = headings_of(header, self.preamble)
        if self.turned:
            samples = [row for row in self._body() if row[0] not in self.turned.skipped]
            self.sample = Sample([*self.turned.notes, *self.turned.corner.values()], samples)
        else:
            notes = [row for row in self.preamble if row[0] < header.line]
            self.sample = Sample(notes, list(islice(self._body(), CHUNK_ROWS)))
        self.sample.notes_below += self.source.format_labels if isinstance(self.source, SheetSource) else []

    def _body(self) -> Iterator[Row]:
        return islice(self.turned.table if self.turned else self.source.rows(), len(self.preamble), None)

    @property
    def free(self) -> list[Heading]:
        """The columns that have no role so far."""
        return [each for each in self.headings if each.position not in self._taken]

    def _atmosphere(self) -> float | Column:
        text = self.options.atmosphere
        if not text or text.lstrip()[:1] in tuple("0123456789.+-"):
            return atmospheric_pressure(text)
        heading = find_column(self.headings, text)
        self._taken.add(heading.position)
        return state_column("P", heading, ReadOptions(gauge=False))

    def _state(self, role: str) -> Column | None:
        # Beside x and y, a dew point or a critical point is the state itself.
        free = [each for each in self.free if not self._is_text_of(each, words.UNIT_TITLES, words.TIME_TITLES)]
        heading = choose_state(role, self.headings, free, self.options, boundaries_allowed="x" in self.roles)
        if heading is None:
            return None
        units = (split_unit(cell)[1] for cell in self.sample.cells(heading.position) if isinstance(cell, str))
        in_cells = self._unit_beside(role, heading) or next(filter(None, units), None)
        column = state_column(role, heading, self.options, in_cells)
        if role == "P" and column.unit and not column.unit.sense:
            check_not_gauge(column.title, self.sample, len(self.headings))
        if column.unit and column.unit.sense == GAUGE:
            offset = self.atmosphere if isinstance(self.atmosphere, float) else 0.0
            return column._replace(unit=column.unit._replace(offset=offset))
        return column

    def _is_text_of(self, heading: Heading, *titles: words.Words) -> bool:
        return any(each.among(heading.words) for each in titles) and self.sample.is_text(heading.position)

    def _unit_beside(self, role: str, heading: Heading) -> Unit | None:
        """The first in the next column, if that is one of units."""
        beside = next((each for each in self.free if each.position == heading.position + 1), None)
        if beside is None or (beside.title and not self._is_text_of(beside, words.UNIT_TITLES)):
            return None
        units = (unit_of(text_of(cell), STATE_KINDS[role]) for cell in self.sample.cells(beside.position))
        if unit := next(filter(None, units), None):
            self._unit_columns[role] = Column(beside.position, beside.title, None, "text")
            self._taken.add(beside.position)
        return unit

    def _measured(self, role: str) -> Column | None:
        return measured_column(role, self.headings, self.free, self.options)

    def _settle_composition(self, is_wanted: bool) -> None:
        """The decimal mark is settled on the way: it rests on the columns used, and the checks of the rest on it."""
        given = parse_basis(self.options.basis)
        parts = choose_parts(self.headings, self.free, self.options, self.sample, given.basis) if is_wanted else []
        is_small = {column.position: False for column in self.columns.values() if column.kind != "text"}
        for part in parts:
            unit = part.heading.unit or part.heading.group.unit or given.unit
            is_small[part.heading.position] = not unit or unit.scale > TRACE_SCALE
        self.format = self._number_format(is_small)
        if parts:
            kept = without_subtotals(parts, self.sample, self.format, self.headings)
            self._taken |= {part.heading.position for part in kept}
            unignored = [each for each in self.headings if each.position not in self._ignored]
            self.analysis = Analysis(kept, given, unignored, self.sample, is_turned=self.turned is not None)
            self._taken |= {column.position for column in self.analysis.basis_columns}
            self.doubtful = check_leftovers(self.analysis, self.free, self.headings, self.sample, self.format)

    def _number_format(self, is_small: dict[int, bool]) -> NumberFormat:
        if self.options.decimal:
            return NumberFormat(self.options.decimal, grouped=True)
        delimiter = self.source.delimiter if isinstance(self.source, CsvSource) else ""
        found = detect_format(self.sample.numbered_cells(is_small), point_is_usual=delimiter != ";")
        if found.unproven and delimiter != "," and self.sample.has_decimal_commas():
            return detect_format(self.sample.numbered_cells(is_small), point_is_usual=False)
        return found._replace(unproven="") if delimiter == "," else found

    def _check_not_weather(self) -> None:
        """A plain "Pressure" that reads like a barometer's must not win over another pressure in silence."""
        column = self.columns.get("P")
        if not column or not column.unit or column.unit.sense == GAUGE or self.options.columns.get("P"):
            return
        values = column.unit.scale * self.sample.numbers(column.position, self.format)
        rival = next((each for each in self.free if claim(each, "P") >= Claim.UNIT_ONLY), None)
        if rival and values.any() and np.all((values == 0.0) | ((WEATHER[0] < values) & (values < WEATHER[1]))):
            raise ValueError(
                f"the column {column.title!r} may be the atmosphere's pressure, and {rival.title!r} the gas's; "
                f'choose one, as with --P-column "{reference(rival, self.headings)}"'
            )

    @property
    def used_columns(self) -> list[Column]:
        return [*self.columns.values(), *(self.analysis.columns if self.analysis else [])]

    def place(self, line: int) -> str:
        """Where a row is in the user's file."""
        return self.turned.places[line] if self.turned else f"line {line}"

    def row_count(self) -> int:
        return len(self.turned.table) if self.turned else self.source.row_count()

    def chunks(self) -> Iterator[Chunk]:
        rows, width = self._body(), len(self.titles)
        is_text = isinstance(self.source, CsvSource) and not self.turned
        bases = set(self.analysis.bases) if self.analysis and not self.options.basis else set()
        columns = [] if self.turned else self.used_columns
        blocks = Blocks(self.preamble, self.titles, columns, self.roles, bases, has_row_titles=0 not in self._taken)
        skipped = self.turned.skipped if self.turned else {}
        while block := list(islice(rows, CHUNK_ROWS)):
            filled = [
                i for i, (line, cells) in enumerate(block) if not all(map(is_blank, cells)) and line not in skipped
            ]
            filled, problems = blocks.sort_out(block, filled)
            for k, i in enumerate(filled if is_text else []):
                if len(cells := block[i][1]) > width and not all(map(is_blank, cells[width:])):
                    why = f"it has {len(cells)} cells but the header has {width}, so its columns may be shifted"
                    problems.setdefault(k, why)
            chunk = Chunk(block, filled, problems, self.below_detection, is_text)
            self.flags.check(chunk)
            yield chunk

    def numbers(self, chunk: Chunk, role: str, blank: float | None = None) -> Floats:
        """A column in SI units. A cell that is no number is NaN and a problem of its row, unless `blank` fills it."""
        column = self.columns[role]
        values = read_numbers(chunk, column, self.format, blank)
        if role in self._unit_columns:
            check_units(chunk, column, self._unit_columns[role], any_reference=self.options.gauge is not None)
        if isinstance(self.atmosphere, Column) and (column.unit or Unit(1.0)).sense == GAUGE:
            return values + read_numbers(chunk, self.atmosphere, self.format)
        return values


def atmospheric_pressure(text: str | None) -> float:
    """In Pa, from such as "950 hPa"; the standard atmosphere if there is no text."""
    if not text:
        return ATMOSPHERE
    if (value := parse_quantity(text, "pressure")) != parse_quantity(text, "pressure", atmosphere=1.0):
        raise ValueError(f"the atmosphere {text!r} is a gauge pressure; give an absolute one, such as 950hPa")
    return value
