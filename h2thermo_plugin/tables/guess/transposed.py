"""A report with a row for each component and a column for each sample, turned into a row for each sample."""

from typing import NamedTuple

import numpy as np

from ...notation import vocabulary as words
from ...notation.amounts import ANALYSIS_TOLERANCE
from ...notation.bases import bases_mentioned, bases_stated
from ...notation.headings import LIQUID_VOLUME, Label, names_a_state, read_label, text_of, words_of
from ...notation.units import FRACTION, plain, unit_of
from ...parameters.components import gas_cas
from ..files.numbers import NumberFormat, has_numbers, is_blank, starts_numeric
from ..files.sources import Row, Source
from ..plan import COLUMNS, Plan
from ..read.layouts import (
    Table,
    arranged,
    at,
    caption_of,
    field_rows,
    listed_rows,
    side_by_side,
)
from .constituents import Kind, Named, named_by, named_in
from .layout import Header, single_row
from .sections import find_sections
from .states import Claim, claim
from .streams import name_in, split
from .unknown_words import unknown_words

_LABEL_COLUMNS = 6  # the names are looked for in this many, from the left
_SIDE_BY_SIDE_COLUMNS = 24  # and further lists of them in this many


class Names(NamedTuple):
    """A column of components' names."""

    distinct: int = 0
    position: int = 0
    lines: frozenset[int] = frozenset()
    given: frozenset[str] = frozenset()  # its titles that the user has named


def find_names(rows: list[Row], named: set[str]) -> Names:
    """The column that names the most components with numbers to their right, or `distinct` 0 if there is none."""
    best = Names()
    for position in range(_LABEL_COLUMNS):
        found = _gases(rows, position, named)
        if len(distinct := set(found.values())) > best.distinct:
            best = Names(len(distinct), position, frozenset(found), frozenset(named & distinct))
    return best


def _gases(rows: list[Row], position: int, titles: set[str]) -> dict[int, str]:
    """By line, the gases and `titles` that this column names, with numbers to their right."""
    found = {}
    for line, cells in rows:
        text = text_of(cell := at(cells, position))
        if text and not set(str(cell)) & set(";\t|"):  # or the delimiter is another
            label = read_label(name_in(split(text)[1]))
            title, named = next(iter(titles & {text.lower(), label.name.lower()}), ""), named_by(label)
            if (title or _is_gas(named)) and any(map(_is_amount, cells[position + 1 :])):
                found[line] = title or gas_cas(named.name) or named.name
    return found


def _is_gas(named: Named) -> bool:
    return (named.is_substance and not named.extra) or named.kind is Kind.MIXTURE


def _is_amount(cell: object) -> bool:
    return starts_numeric(cell) or plain(text_of(cell)) in words.BALANCE


def is_turned(names: Names, header: Header) -> bool:
    """Unless a true header stands over them, as over a column "Gas" beside T and P."""
    if not names.distinct or not header.score.has_numbers or header.lines[0] in names.lines:
        return names.distinct > 1 or (names.distinct == 1 and header.score.recognised < 2)
    headings = [] if has_numbers(header.titles) else single_row(header.titles)
    known = sum(named_in(h).is_substance or any(claim(h, role) >= Claim.UNITLESS for role in "TP") for h in headings)
    if names.given and names.given.isdisjoint(x.lower() for h in headings for x in (h.title, h.labels[0].name)):
        return True
    if names.distinct == 1:
        return not known and header.score.recognised < 2
    return known < 2


def turn(source: Source, plan: Plan, names: Names, named: set[str]) -> tuple[Table, dict[int, int]]:
    """It sets the plan's keys. With the table come the lines of the titles over the names, by their field."""
    plan.layout, plan.names_column = COLUMNS, names.position + 1
    if len(starts := _lists(listed_rows(source, plan)[0], names, named)) > 1:
        plan.list_columns, plan.header_lines = [start + 1 for start in starts], [min(names.lines)]
        plan.names_column = starts[0] + 1
    rows, position, _ = listed_rows(source, plan)
    spread = side_by_side(rows, position) if position else None
    plan.stacked = bool(spread and len(spread[1]) > 1)
    rows, position, _ = listed_rows(source, plan)
    gases = _gases(rows, position, named) or {line: "" for line, cells in rows if has_numbers(cells)}
    plan.sections, titles = find_sections(rows, position, gases)
    titles += [name for _, x in rows if named_by(read_label(name := text_of(at(x, position)))).is_substance]
    body = list(field_rows(rows, position, plan.sections, titles))
    _check_one_analysis(source, body, [row for row in rows if row[0] not in dict(body)], position)
    labels = [read_label(text_of(at(cells, position))) for _, cells in body]
    states = [k for k, label in enumerate(labels) if names_a_state(label.words)]
    if not (amounts := [k for k, (line, _) in enumerate(body) if line in gases]):
        raise ValueError(f"{source.path} has no numbers to the right of its first column")
    amounts = [k for k in amounts if k not in states] or amounts
    above = [k for k in range(amounts[0]) if not named_by(labels[k]).is_substance]
    captions = [k for k in above if not has_numbers(body[k][1]) and labels[k].text not in plan.sections][-2:]
    columns = [[at(cells, i) for _, cells in body] for i in range(max(len(cells) for _, cells in body))]
    numeric = [i for i, cells in enumerate(columns) if any(starts_numeric(cells[k]) for k in amounts)]
    texts = [i for i, cells in enumerate(columns) if i not in (position, *numeric) and not all(map(is_blank, cells))]
    plan.label_columns, plan.caption_fields, samples = [i + 1 for i in texts], [k + 1 for k in captions], {}
    named_as = {}
    for i, (_, cells) in zip((i for i in numeric if i != position), arranged(source, plan, titles).body()):
        title, has_states = caption_of(cells, captions), sum(starts_numeric(cells[k]) for k in states) > 1
        named_as[i] = title
        if i > position and not _is_other_quantity(title, [cells[k] for k in amounts], has_states):
            samples[i] = title
    kept = samples.keys() - _companions(samples).keys()
    taken = {"", *(named_as[i] for i in kept)}
    plan.skipped = [f"#{i + 1}" if x in taken else x for i, x in named_as.items() if i > position and i not in kept]
    return arranged(source, plan, titles), {k: body[k][0] for k in above if _is_corner(labels[k], k in captions)}


def _companions(titles: dict[int, str]) -> dict[int, str]:
    """Of the columns of amounts, those that only accompany another: what was ordered, or the same scaled to 100 %."""
    said = {line: read_label(title).words for line, title in titles.items()}
    unnamed = {line for line in titles if not words.OWNERS.among(said[line]) and not any(map(str.isdigit, said[line]))}
    results = {line for line in titles if words.RESULTS.among(said[line])}
    with_basis = {line for line, title in titles.items() if bases_mentioned(title)}
    found = {line for line in unnamed - results if words.WISHES.among(said[line])}
    if with_basis - found:
        found |= {line for line in unnamed - with_basis if said[line] and all(x in words.SCALED for x in said[line])}
    if results:  # a title that is only a unit is the same result in that unit
        found |= {line for line in unnamed - results if unknown_words(titles[line])}
    return {line: titles[line] for line in sorted(found)} if len(found) < len(titles) else {}


def _lists(rows: list[Row], names: Names, named: set[str]) -> list[int]:
    """A long list may go on beside itself: the columns of its names."""
    listed, own = [row for row in rows if row[0] >= min(names.lines, default=0)], names.position
    lists = {i: found for i in range(_SIDE_BY_SIDE_COLUMNS) if (found := _gases(listed, i, named))}

    def is_other_list(i: int, j: int) -> bool:
        are_apart = any(any(map(_is_amount, cells[i + 1 : j])) for line, cells in listed if line in lists[i])
        same = sum(lists[i].get(line) == gas for line, gas in lists[j].items())  # as with names and their formulas
        return are_apart and 2 * same < len(lists[j])

    starts = [next((i for i in lists if i < own and is_other_list(i, own)), own)]
    for j in lists:
        starts += [j] if j > starts[-1] and is_other_list(starts[-1], j) else []
    return starts


def _check_one_analysis(source: Source, body: list[Row], notes: list[Row], position: int) -> None:
    lines: dict[tuple[str, ...], int] = {}
    for line, cells in sorted(body + notes, key=lambda row: row[0]):
        name = text_of(at(cells, position))
        if words.PHASE_WORDS.among(words_of(name)) and not has_numbers(cells):  # it repeats a simulator's lists
            lines = {key: line for key, line in lines.items() if not split(key[0])[0]}
        key = (name, *(text for text in map(text_of, cells) if unit_of(text, FRACTION) and text != "1"))
        if _is_gas(named_by(read_label(split(name)[1]))) and lines.setdefault(key, line) != line:
            raise ValueError(
                f"{source.path} has {name} on the lines {lines[key]} and {line}, so it holds several analyses one "
                "below the other, which is not read in this form. Give each sample one row, with a column for T, for "
                "P and for each component (a spreadsheet's pivot table does that), or save each analysis as a file "
                "of its own"
            )
    first, last = min(lines.values(), default=0), max(lines.values(), default=0)
    for line, cells in (row for row in notes if first < row[0] < last):
        text = " ".join(map(text_of, cells)).strip()
        if (unit := read_label(text).unit) and not any(split(key[0])[0] for key in lines):
            raise ValueError(
                f"line {line}, {text!r}, changes the unit to {unit.name} midway; move it into each component's row"
            )


def _is_corner(label: Label, is_caption: bool) -> bool:
    """Over a row of numbered samples, only its words tell such a title from a quantity's."""
    if is_caption:
        return not label.unit or label.unit.kind == FRACTION
    return bool(bases_stated(f"{label.name} {label.unit_text}".strip()))


def _is_other_quantity(title: str, amounts: list[object], has_states: bool) -> bool:
    """Such as a retention time or an area %, beside the amounts. With its own T and P, "Max" is a case."""
    label = read_label(title)
    if names_a_state(label.words) and words.PHASE_BOUNDARIES.among(label.words):
        return True
    is_case = has_states and set(words.NO_SAMPLES.among(label.words)) <= {"min", "max"}
    if label.unit and label.unit.kind != FRACTION and not label.is_letter:
        return True
    marks = [word for word in words.NOT_AMOUNTS.among(label.words) if word not in words.SAMPLE_TITLES]
    is_property = {"molar", "mass"} <= set(label.words) or {"molecular", "weight"} <= set(label.words)
    is_numbered = not label.unit and any(map(str.isdigit, label.words))  # "Area 2" is a place
    if (
        is_property
        or (words.NO_SAMPLES.among(label.words) and not is_numbered and not is_case)
        or LIQUID_VOLUME in bases_mentioned(title)
    ):
        return True
    # "Flow line" may name a sample after all.
    sums = [np.nansum(NumberFormat(mark, grouped=False).parse_column(amounts)[0]) for mark in ".,"]
    return bool(marks) and not any(
        abs(total / whole - 1.0) <= ANALYSIS_TOLERANCE for total in sums for whole in (1, 100)
    )
