"""A plan: all that is needed to read a table. `guess` proposes one, the user may change it, and `read` follows it."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import tomli_w
from pydantic import BaseModel, ConfigDict, PositiveInt, StringConstraints

from ..notation.headings import Heading, read_label
from ..notation.units import Unit, any_unit
from ..parameters.files import compact_text, parse_toml, read_text
from .options import ReadOptions, find_column, find_columns, is_number, parse_basis

FORMAT_VERSION = 1
OPEN, COMPONENT = "?", "component"
Layout = Literal["rows", "columns", "tags"]
ROWS: Layout = "rows"
COLUMNS: Layout = "columns"
TAGS: Layout = "tags"
_Reading = Annotated[str, StringConstraints(pattern="^(tag|time|date|value|unit|flag|description)$")]
_HEAD = """\
# How h2thermo reads a table: give this file as --plan. Replace each "?", or answer it with its option.
# Each [[field]] is a column, or a row if the samples are in columns, in the file's order. Its role is one of
# T, P, component, total, atmosphere, unit, basis, flag and none. docs/reference/table-files.md has every key.
"""


class _Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)


class Field(_Keys):
    heading: list[str]  # its cells in the header, the title's first: a file must have the same
    name: str = ""  # where that title is blank
    role: Literal[
        "none", "ignored", "?", "T?", "P?", "T", "P", "component", "total", "atmosphere", "unit", "basis", "flag",
        "rho", "mu", "k", "x", "y", "system", "source",
    ] = "none"  # fmt: skip
    holds: str = ""  # as for --map
    unit: str = ""
    factor: float | Literal["?"] = 1.0
    reference: Literal["", "?", "absolute", "gauge", "vacuum"] = ""
    basis: Literal["", "?", "mole", "mass"] = ""
    dry: bool = False

    @property
    def title(self) -> str:
        return self.name or "".join(self.heading[:1])


class Plan(_Keys):
    format_version: Literal[1]
    sheet: str = ""
    encoding: str = ""  # empty: as each file shows
    separator: Annotated[str, StringConstraints(pattern=r"^[,;\t|]?$")] = ""
    decimal: Literal["", "?", "point", "comma"] = ""
    thousands: bool = False  # whether the other mark may separate them
    layout: Layout = ROWS
    header_lines: list[PositiveInt] = []  # that of the titles first
    notes_say: list[str] = []  # of the basis and of gauge pressures: a file must say the same
    # Where the samples are in columns:
    names_column: PositiveInt = 1
    label_columns: list[PositiveInt] = []  # of units and the like
    caption_fields: list[PositiveInt] = []  # the samples' titles, which may be merged over several
    skipped: list[str] = []  # the titles, or places such as "#4", of columns that are no samples
    sections: list[str] = []  # rows whose title goes before those of the rows below them
    list_columns: list[PositiveInt] = []  # where the list goes on beside itself, from the first of `header_lines`
    stacked: bool = False  # the samples stand one below the other
    # Where each row is one reading:
    tag_columns: dict[_Reading, PositiveInt] = {}
    # For every row, as on the command line:
    T: str = ""
    P: str = ""
    composition: str = ""
    meanings: dict[str, str] = {}  # of names in that
    atmosphere: str = ""
    basis: Literal["", "?", "mole", "mass"] = ""  # of the components that have none of their own
    field: list[Field] = []

    def headings(self) -> list[Heading]:
        return [Heading(i, each.title, (read_label(each.title),)) for i, each in enumerate(self.field)]

    def open_points(self) -> Iterator[str]:
        for i, each in enumerate(self.field, start=1):
            keys = [key for key, value in each if value == OPEN and (key != "reference" or each.role == "P")]
            keys *= each.role not in ("none", "ignored", "flag", "unit", "basis")
            yield from (
                f"the {key} of {each.title or f'#{i}'!r}" for key in keys + ["role"] * (each.role in ("T?", "P?"))
            )
        yield from (f"the {key}" for key, value in self if value == OPEN)


class Question(ValueError):
    """Its text has the options that answer it. `key` is of the plan or of these fields, or their role, such as "T?"."""

    def __init__(self, text: str, key: str = "", *headings: Heading) -> None:
        super().__init__(text)
        self.key, self.positions = key, [each.position for each in headings]


def plan_text(plan: Plan, questions: Sequence[Question] = ()) -> str:
    """Each question is a comment, above the first field that it is about."""

    def comments(position: int | None) -> str:
        texts = [str(each) for each in questions if next(iter(each.positions), None) == position]
        return "".join(f"# OPEN: {''.join(x if x.isprintable() else ' ' for x in text)}\n" for text in texts)

    keys: dict[str, Any] = plan.model_dump(exclude_defaults=True, exclude={"field"}) | {"layout": plan.layout}
    fields = [each.model_dump(exclude_defaults=True) | {"role": each.role} for each in plan.field]
    tables = [f"\n{comments(i)}[[field]]\n{_one_line_lists(each)}" for i, each in enumerate(fields)]
    return _HEAD + comments(None) + compact_text(keys) + "".join(tables)


def _one_line_lists(keys: dict[str, Any]) -> str:
    cells = ", ".join(tomli_w.dumps({"x": cell})[4:-1] for cell in keys.pop("heading"))
    return f"heading = [{cells}]\n{tomli_w.dumps(keys)}"


def load_plan(path: Path) -> Plan:
    if not path.is_file():
        raise ValueError(f"the plan {path} does not exist or is not a file; --save-plan writes one")
    return parse_toml(read_text(path), str(path), Plan, FORMAT_VERSION)


def with_options(saved: Plan, options: ReadOptions, given: dict[str, object]) -> Plan:
    """A copy in which they, and the `given` keys, are set."""
    plan, headings = saved.model_copy(deep=True, update=given), saved.headings()
    if options.layout not in (None, plan.layout):
        raise ValueError(f"the plan's layout is {plan.layout}; for another, leave out --plan and let one be proposed")
    plan.sheet, plan.encoding = options.sheet or plan.sheet, options.encoding or plan.encoding
    if options.decimal:
        plan.decimal, plan.thousands = "point" if options.decimal == "." else "comma", True
    roles = {role: title for role, title in options.columns.items() if title}
    plan = plan.model_copy(update={role: "" for role in "TP" if role in roles})
    roles |= {role: "" for role in "TP" if role in given}
    if options.atmosphere:
        plan.atmosphere = options.atmosphere * is_number(options.atmosphere)
        roles["atmosphere"] = options.atmosphere * (not plan.atmosphere)
    for role, title in roles.items():
        for i, field in enumerate(plan.field):
            if title and i == find_column(headings, title).position:
                plan.field[i] = Field.model_validate(dict(field) | {"role": role})
            elif field.role in (role, f"{role}{OPEN}"):
                field.role = "none"
    for title, holds in options.components.items():
        field = plan.field[find_column(headings, title).position]
        field.role, field.holds = "component", holds
    for heading in (each for title in options.ignore for each in find_columns(headings, title)):
        plan.field[heading.position] = saved.field[heading.position].model_copy(update={"role": "ignored"})
    basis, unit = parse_basis(options.basis)
    if basis and {each.basis for each in plan.field if each.role == COMPONENT} == {"mole", "mass"} - {basis}:
        raise ValueError(f"the plan gives each component its basis, and none is by {basis}; drop --basis")
    for i, field in enumerate(plan.field):
        changes: dict[str, Any] = {
            "unit": options.units.get(field.role),
            "reference": (options.reference or (any_unit(options.units.get("P") or "") or Unit(1.0)).sense)
            * (field.role == "P"),
        }
        if field.role == COMPONENT:
            changes = {"unit": unit and field.unit in ("", OPEN) and unit.name, "basis": basis * (field.basis == OPEN)}
        if changes["unit"] and field.unit not in ("", OPEN, (any_unit(changes["unit"]) or Unit(1.0)).name):
            raise ValueError(f"the plan has {field.title!r} in {field.unit}; change it there, or drop the option")
        changes["role"] = "none" * bool(field.role == "basis" and basis)
        plan.field[i] = Field.model_validate(dict(field) | {key: value for key, value in changes.items() if value})
    return Plan.model_validate(dict(plan) | {"basis": basis or plan.basis})
