"""A plan in the making, with the evidence for it and what is to be said of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from ...notation import vocabulary as words
from ...notation.headings import Heading, stated_bases
from ...notation.units import FRACTION, MASS, MOLE, unit_of
from ...thermo_types import Floats
from ..files.numbers import NumberFormat
from ..files.sources import SheetSource, Source
from ..options import ReadOptions, find_columns
from ..plan import OPEN, Field, Plan, Question
from ..read.account import Remarks
from ..read.layouts import Table
from ..read.reader import CHUNK_ROWS, notes_say
from .layout import headings_of
from .sample import Sample
from .states import claim, references


class Draft:
    def __init__(self, source: Source, table: Table, plan: Plan, options: ReadOptions, corner: dict[int, int]) -> None:
        """`corner` has the lines of the fields that only stand over the components' names, and may say the basis."""
        self.source, self.table, self.plan, self.options = source, table, plan, options
        self.questions: list[Question] = []
        self.remarks, self.format = Remarks([], [], {}), NumberFormat(".", grouped=False)
        self.headings = headings_of(table)
        notes = table.notes + [(line, [table.header[0][i]]) for i, line in corner.items()]
        self.sample = Sample(notes, [row for row in islice(table.body(), CHUNK_ROWS) if row[0] not in table.skipped])
        self.sample.notes_below += source.format_labels if isinstance(source, SheetSource) else []
        cells = table.headings()
        plan.field = [_field(heading, own) for heading, own in zip(self.headings, cells)]
        self.headings, plan.notes_say, self.spent = self.headings[: len(cells)], notes_say(table.notes), set(corner)
        for heading in (each for title in options.ignore for each in find_columns(self.headings, title)):
            self.set(heading, role="ignored")

    def set(self, heading: Heading, **keys: object) -> None:
        self.plan.field[heading.position] = self.plan.field[heading.position].model_copy(update=keys)

    def having(self, *roles: str) -> list[Heading]:
        return [each for each, field in zip(self.headings, self.plan.field) if field.role in roles]

    @property
    def free(self) -> list[Heading]:
        return [each for each in self.having("none") if each.position not in self.spent]

    def is_text_of(self, heading: Heading, *titles: words.Words) -> bool:
        return any(each.among(heading.words) for each in titles) and self.sample.is_text(heading.position)

    def pressures(self, heading: Heading) -> Floats:
        """In Pa, as they are written, without the zeros."""
        unit = unit_of(self.plan.field[heading.position].unit, "pressure")
        values = (unit.scale * heading.factor if unit else 0.0) * self.sample.numbers(heading.position, self.format)
        return values[values != 0.0]

    @contextmanager
    def asking(self) -> Iterator[None]:
        """A question ends the block, and not the guess."""
        try:
            yield
        except Question as question:
            self.ask(question)

    def ask(self, question: Question) -> None:
        self.questions.append(question)
        key, value = ("role", question.key) if question.key.endswith(OPEN) else (question.key, OPEN)
        for position in question.positions:
            self.set(self.headings[position], **{key: value})
        if key and not question.positions:
            setattr(self.plan, key, OPEN)


def _field(heading: Heading, cells: list[str]) -> Field:
    """With what its heading says, so that a role is all that the user need give it."""
    unit, factor = heading.unit, heading.factor
    keys = {"heading": cells[: 1 + max((i for i, cell in enumerate(cells) if cell), default=0)]}
    name = {"name": heading.title} if heading.title != cells[0] else {}
    bases = set().union(*map(stated_bases, heading.labels)) & {MOLE, MASS}
    sense = {"basis": OPEN if len(bases) > 1 else "".join(bases)} if not unit or unit.kind == FRACTION else {}
    if claim(heading, "P"):
        said = references(heading, [("", unit)] if unit and unit.kind == "pressure" else [])
        sense = {"reference": "".join(said) if len(said) == 1 and not words.VACUUM_WORDS.among(heading.words) else OPEN}
    scale = {"unit": unit.name if unit else "", "factor": factor if factor == factor else OPEN}
    return Field.model_validate(keys | name | sense | scale)
