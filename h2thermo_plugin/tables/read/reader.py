"""The one reader of users' tables: it follows a plan, and streams SI numbers."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path

from ...notation import vocabulary as words
from ...notation.bases import bases_mentioned, mentions_gauge
from ...notation.headings import STATE_KINDS, text_of
from ...notation.units import ATMOSPHERE, FRACTION, GAUGE, Unit, parse_quantity, required_unit, unit_of
from ...thermo_types import Floats
from ..files.numbers import NumberFormat, has_numbers, is_blank
from ..files.opening import open_source
from ..files.sources import CsvSource, Row, Source
from ..options import VACUUM, listed, reference
from ..plan import COMPONENT, ROWS, Field, Plan
from .analysis import Analysis
from .blocks import Blocks
from .cells import Chunk, Column, check_units, read_numbers
from .layouts import Table, arranged, is_bad_flag, misfit

CHUNK_ROWS = 5_000


class TableReader:
    """`columns` has those of T, P and measured quantities by role, and `analysis` the composition, if there is one."""

    def __init__(self, source: Source, table: Table, plan: Plan) -> None:
        if points := list(plan.open_points()):
            hint = " (a reference is --absolute, --gauge or --vacuum)" * any("the reference" in x for x in points)
            remedy = f'replace each "?" in it, or give its option{hint}'
            raise ValueError(f"the plan leaves open {', '.join(points)}; {remedy}")
        self.source, self.table, self.plan = source, table, plan
        self.format = NumberFormat("," if plan.decimal == "comma" else ".", plan.thousands)
        self.below_detection: Counter[str] = Counter()
        self.columns: dict[str, Column] = {}
        for i, field in enumerate(plan.field):
            if field.role in self.columns:
                raise ValueError(f"the plan gives the role {field.role} to two fields; set one to none")
            if field.role in (*STATE_KINDS, "atmosphere", *words.MEASURED):
                self.columns[field.role] = self._column(i, field)
        barometer = self.columns.pop("atmosphere", None)
        self.atmosphere = barometer or atmospheric_pressure(plan.atmosphere)
        self.analysis = Analysis(plan) if any(each.role == COMPONENT for each in plan.field) else None
        self.flags = [Column(i, each.title) for i, each in enumerate(plan.field) if each.role == "flag"]

    def _column(self, position: int, field: Field) -> Column:
        role = "P" if field.role == "atmosphere" else field.role
        kinds = (STATE_KINDS[role],) if role in STATE_KINDS else words.MEASURED[role][0]
        if not kinds or (kinds == (FRACTION,) and not field.unit and field.factor == 1.0):
            return Column(position, field.title, None, FRACTION if kinds else "text")
        kind = next((each for each in kinds if unit_of(field.unit, each)), kinds[0])
        try:
            unit = required_unit(field.unit or FRACTION * (kind == FRACTION), kind)
        except ValueError as error:
            raise ValueError(f"in the plan's field {field.title!r}, {error}") from None
        if role == "P":
            if unit.sense and field.reference not in ("", unit.sense):
                raise ValueError(f"in the plan, {field.title!r} is in {field.unit} but {field.reference}; keep one")
            sense = GAUGE if field.reference == VACUUM else field.reference or unit.sense
            unit = unit._replace(
                scale=-unit.scale if field.reference == VACUUM else unit.scale, sense=sense, offset=0.0
            )
        return Column(position, field.title, unit, kind, float(field.factor))

    @property
    def is_rearranged(self) -> bool:
        return self.plan.layout != ROWS or not self.plan.header_lines

    @property
    def used_columns(self) -> list[Column]:
        return [*self.columns.values(), *(self.analysis.columns if self.analysis else [])]

    def place(self, line: int) -> str:
        """Where a row is in the user's file."""
        return self.table.places.get(line, f"line {line}")

    def chunks(self) -> Iterator[Chunk]:
        rows, width, skipped = self.table.body(), len(self.table.header[0]), self.table.skipped
        is_text = isinstance(self.source, CsvSource) and not self.is_rearranged
        blocks = Blocks(self.table, self.plan, [] if self.is_rearranged else self.used_columns)
        while block := list(islice(rows, CHUNK_ROWS)):
            filled = [i for i, (line, x) in enumerate(block) if not all(map(is_blank, x)) and line not in skipped]
            filled, problems = blocks.sort_out(block, filled)
            for k, i in enumerate(filled if is_text else []):
                if len(cells := block[i][1]) > width and not all(map(is_blank, cells[width:])):
                    why = f"it has {len(cells)} cells but the header has {width}, so its columns may be shifted"
                    problems.setdefault(k, why)
            chunk = Chunk(block, filled, problems, self.below_detection, is_text)
            for column in self.flags:
                self._check_flags(chunk, column)
            yield chunk

    def _check_flags(self, chunk: Chunk, column: Column) -> None:
        """A historian's: a row that is marked as bad is not used."""
        cells = chunk.cells(column)
        if not (bad := {cell for cell in set(cells) if is_bad_flag(cell)}):
            return
        headings = self.plan.headings()
        remedy = f'to use the row all the same, give --ignore "{reference(headings[column.position], headings)}"'
        for k in (k for k, cell in enumerate(cells) if cell in bad):
            chunk.problems.setdefault(k, f"{column.title} is {cells[k]!r}; {remedy}")

    def numbers(self, chunk: Chunk, role: str, blank: float | None = None) -> Floats:
        """A column in SI units. A cell that is no number is NaN and a problem of its row, unless `blank` fills it."""
        column = self.columns[role]
        values = read_numbers(chunk, column, self.format, blank)
        for beside in (each for each in self.plan.field[column.position + 1 :][:1] if each.role == "unit"):
            check_units(chunk, column, beside.unit)
        if (column.unit or Unit(1.0)).sense != GAUGE:
            return values
        air = self.atmosphere
        return values + (read_numbers(chunk, air, self.format) if isinstance(air, Column) else air)


def follow(path: Path, plan: Plan) -> TableReader:
    """A file that differs from the plan in its headings, or in what its notes say, is a ValueError."""
    source = open_source(path, None, plan.sheet or None, plan.encoding or None, plan.separator)
    table = arranged(source, plan, [each.title for each in plan.field])
    for place, (cells, field) in enumerate(zip_longest(table.headings(), plan.field), start=1):
        wanted = field.heading if field else []
        found, wanted = (
            [*filter(None, each[: 1 if field and field.role in ("none", "ignored") else None])]
            for each in (cells or [], wanted)
        )
        if found != wanted:
            raise misfit(source, f"its field {place} is {listed(found) or 'missing'}, for {listed(wanted) or 'none'}")
    if plan.field and (said := notes_say(table.notes)) != plan.notes_say:
        raise misfit(source, f"its notes speak of {listed(said) or 'no basis'}, and notes_say is {plan.notes_say}")
    return TableReader(source, table, plan)


def notes_say(notes: list[Row]) -> list[str]:
    texts = [text for _, cells in notes for text in map(text_of, cells) if text and not has_numbers([text])]
    return sorted(frozenset().union(*map(bases_mentioned, texts)) | {GAUGE for text in texts if mentions_gauge(text)})


def atmospheric_pressure(text: str | None) -> float:
    """In Pa, from such as "950 hPa"; the standard atmosphere if there is no text."""
    if not text:
        return ATMOSPHERE
    if (value := parse_quantity(text, "pressure")) != parse_quantity(text, "pressure", atmosphere=1.0):
        raise ValueError(f"the atmosphere {text!r} is a gauge pressure; give an absolute one, such as 950hPa")
    return value
