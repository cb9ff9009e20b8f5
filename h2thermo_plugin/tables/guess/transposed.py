"""A report with a row for each component and a column for each sample, turned into a row for each sample."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from ...notation.amounts import ANALYSIS_TOLERANCE
from ...notation.units import FRACTION, plain, unit_of
from ...parameters.components import gas_cas
from ..files.numbers import NumberFormat, has_numbers, is_blank, starts_numeric
from ..files.sources import Row, Source
from . import vocabulary as words
from .constituents import Kind, Named, named_by, named_in
from .headers import LIQUID_VOLUME, Label, read_label, text_of, words_of
from .layout import Header, Score, headings_of
from .quantities import Claim, claim, names_a_state
from .stacked import spread_samples
from .surrounding_text import bases_mentioned, bases_stated
from .unknown_words import unknown_words

MOST_ROWS = 2_000  # each becomes a column
_LABEL_COLUMNS = 6  # the names are looked for in this many, from the left
_SIDE_BY_SIDE_COLUMNS = 24  # and further lists of them in this many


class Names(NamedTuple):
    """A column of components' names."""

    distinct: int = 0
    leftness: int = 0
    lines: frozenset[int] = frozenset()


def find_names(rows: list[Row]) -> Names:
    """The column that names the most components with numbers to their right, or `distinct` 0 if there is none."""
    best = Names()
    for position in range(_LABEL_COLUMNS):
        found = _gases(rows, position)
        if len(set(found.values())) > best.distinct:
            best = Names(len(set(found.values())), -position, frozenset(found))
    return best


def _gases(rows: list[Row], position: int) -> dict[int, str]:
    """By line, those that this column names, with numbers to their right."""
    found = {}
    for line, cells in rows:
        cell = cells[position] if position < len(cells) else None
        is_one_cell = isinstance(cell, str) and not set(cell) & set(";\t|")  # or the delimiter is another
        named = named_by(read_label(text_of(cell))) if is_one_cell else None
        if named and _is_gas(named) and any(map(_is_amount, cells[position + 1 :])):
            found[line] = gas_cas(named.name) or named.name
    return found


def _is_gas(named: Named) -> bool:
    return (named.is_substance and not named.extra) or named.kind is Kind.MIXTURE


def _is_amount(cell: object) -> bool:
    return starts_numeric(cell) or plain(text_of(cell)) in words.BALANCE


def is_turned(names: Names, header: Header) -> bool:
    """Unless a true header stands over them, as over a column "Gas" beside T and P."""
    if not names.distinct or not header.score.has_numbers or header.line in names.lines:
        return names.distinct > 1 or (names.distinct == 1 and header.score.recognised < 2)
    headings = [] if has_numbers(header.titles) else headings_of(header, [])
    known = sum(named_in(h).is_substance or any(claim(h, role) >= Claim.UNITLESS for role in "TP") for h in headings)
    if names.distinct == 1:
        return not known and header.score.recognised < 2
    return known < 2


def turned_score(names: Names) -> Score:
    return Score(True, names.distinct)


@dataclass(frozen=True)
class Turned:
    """The turned table. Its first rows are the header, and `places` says where each row is in the file."""

    notes: list[Row]
    corner: dict[int, Row]  # by their new position: the titles over the names, which may say the basis
    table: list[Row]
    header: Header
    places: dict[int, str]
    skipped: dict[int, str]  # the rows that are no samples, with their titles


def turn(source: Source, names: Names) -> Turned:
    rows = [row for row in islice(source.rows(), MOST_ROWS + 1) if not all(map(is_blank, row[1]))]
    if rows[-1][0] > MOST_ROWS or source.row_count() > 2 * MOST_ROWS:
        raise ValueError(
            f"{source.path} lists its components in rows, and such a file may have {MOST_ROWS:,} lines; "
            "give each component a column"
        )
    rows, names = _in_one_list(rows, names)
    rows, names, places = _in_columns(rows, names)
    position = -names.leftness
    notes = [row for row in rows if _is_note(row[1], position)]
    body = list(_body(rows, position))
    _check_one_analysis(source, body, notes, position)
    width = max(len(cells) for _, cells in body)
    columns = [[cells[i] if i < len(cells) else "" for _, cells in body] for i in range(width)]
    labels = [read_label(text_of(cell)) for cell in columns[position]]
    amounts = [k for k, (line, _) in enumerate(body) if line in names.lines]
    above = [k for k in range(amounts[0]) if not _is_gas(named_by(labels[k]))]
    captions = [k for k in above if not has_numbers(body[k][1])][-2:]  # the rows of the samples' titles

    numeric = [i for i in range(width) if any(starts_numeric(columns[i][k]) for k in amounts)]
    texts = [i for i in range(width) if i != position and i not in numeric and not all(map(is_blank, columns[i]))]
    _spread_merged([columns[i] for i in numeric], captions)
    origins = dict(enumerate([position, *texts, *numeric], start=len(notes) + 1))
    table = [(line, columns[i]) for line, i in origins.items()]
    (line, titles), *below = table[: 1 + len(texts)]
    header = Header(Score(), line, line + len(below), titles, [cells for _, cells in below])

    skipped, samples = {}, {}
    for line, cells in table[1 + len(texts) :]:
        title = next(filter(None, (text_of(cells[k]) for k in reversed(captions))), "")
        if origins[line] < position or _is_other_quantity(title, [cells[k] for k in amounts]):
            skipped[line] = title or f"column {origins[line] + 1}"
        else:
            samples[line] = title
    skipped |= _companions(samples)
    corners = [k for k in above if _is_corner(labels[k], k in captions)]
    places = {line: places.get(i, f"column {i + 1}") for line, i in origins.items()}
    return Turned(notes, {k: (body[k][0], [titles[k]]) for k in corners}, table, header, places, skipped)


def _in_columns(rows: list[Row], names: Names) -> tuple[list[Row], Names, dict[int, str]]:
    """Samples that stand one below the other are set side by side, if columns to the left tell them apart."""
    position = -names.leftness
    notes = [row for row in rows if _is_note(row[1], 0)]
    if not position or any(min(names.lines) < line < rows[-1][0] for line, _ in notes):  # it may be of some samples
        return rows, names, {}
    if not (spread := spread_samples([row for row in rows if not _is_note(row[1], 0)], position)):
        return rows, names, {}
    lines = frozenset(_gases(spread.rows, 0))
    return notes + spread.rows, Names(names.distinct, 0, lines), spread.places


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


def _in_one_list(rows: list[Row], names: Names) -> tuple[list[Row], Names]:
    """A long list may go on beside itself; each such part is moved below the first."""
    top, own = min(names.lines), -names.leftness
    listed = [row for row in rows if row[0] >= top]
    lists = {i: found for i in range(_SIDE_BY_SIDE_COLUMNS) if (found := _gases(listed, i))}

    def is_other_list(i: int, j: int) -> bool:
        are_apart = any(any(map(_is_amount, cells[i + 1 : j])) for line, cells in listed if line in lists[i])
        same = sum(lists[i].get(line) == gas for line, gas in lists[j].items())  # as with names and their formulas
        return are_apart and 2 * same < len(lists[j])

    starts = [next((i for i in lists if i < own and is_other_list(i, own)), own)]
    for j in lists:
        starts += [j] if j > starts[-1] and is_other_list(starts[-1], j) else []
    if len(starts) == 1:
        return rows, names
    first, spans = starts[0], list(pairwise([*starts, None]))
    above = [row for row in rows if row[0] < top]
    for line, cells in above[-1:]:
        titles = {tuple(filter(None, map(text_of, cells[start:end][1:]))) for start, end in spans}
        if len(titles - {()}) > 1:
            raise ValueError(f"line {line} heads lists of components side by side differently; make them one list")
        above[-1] = line, cells[: starts[1]]
    parts = [
        (line, (cells[:first] if start == first else [""] * first) + cells[start:end])
        for start, end in spans
        for line, cells in listed
    ]
    lines = frozenset(line for start in starts for line in lists[start])
    return above + [row for row in parts if not all(map(is_blank, row[1]))], Names(names.distinct, -first, lines)


def _body(rows: list[Row], position: int) -> Iterator[Row]:
    """The rows that are no notes. A T or P under a note such as "Reference conditions" takes that into its name."""
    section, previous = "", 0
    for line, cells in rows:
        if _is_note(cells, position):
            text = "".join(map(text_of, cells)).rstrip(":")
            said = words_of(text)
            section = text if words.NOT_PROCESS.among(said) and words.CONDITIONS.among(said) else ""
        else:
            name = text_of(cells[position]) if position < len(cells) else ""
            section = section if line == previous + 1 else ""
            if section and names_a_state(read_label(name).words):
                cells = [*cells[:position], f"{section}: {name}", *cells[position + 1 :]]
            yield line, cells
        previous = line


def _spread_merged(samples: list[list[object]], captions: list[int]) -> None:
    """A title or a basis that is merged over several samples is stored in the first alone."""
    for left, right in pairwise(samples):
        for k, cell in enumerate(left):
            if is_blank(right[k]) and (k in captions or (not starts_numeric(cell) and bases_stated(text_of(cell)))):
                right[k] = cell


def _check_one_analysis(source: Source, body: list[Row], notes: list[Row], position: int) -> None:
    lines: dict[tuple[str, ...], int] = {}
    for line, cells in body:
        name = text_of(cells[position]) if position < len(cells) else ""
        key = (name, *(text for text in map(text_of, cells) if unit_of(text, FRACTION) and text != "1"))
        if _is_gas(named_by(read_label(name))) and lines.setdefault(key, line) != line:
            raise ValueError(
                f"{source.path} has {name} on the lines {lines[key]} and {line}, so it holds several analyses one "
                "below the other, which is not read in this form. Give each sample one row, with a column for T, for "
                "P and for each component (a spreadsheet's pivot table does that), or save each analysis as a file "
                "of its own"
            )
    first, last = min(lines.values(), default=0), max(lines.values(), default=0)
    for line, cells in (row for row in notes if first < row[0] < last):
        if unit := read_label(text := " ".join(map(text_of, cells)).strip()).unit:
            raise ValueError(
                f"line {line}, {text!r}, changes the unit to {unit.name} midway; move it into each component's row"
            )


def _is_corner(label: Label, is_caption: bool) -> bool:
    """Over a row of numbered samples, only its words tell such a title from a quantity's."""
    if is_caption:
        return not label.unit or label.unit.kind == FRACTION
    return bool(bases_stated(f"{label.name} {label.unit_text}".strip()))


def _is_note(cells: list[object], position: int) -> bool:
    """A lone cell is a title or a remark, unless it stands over a sample or names a component."""
    used = [i for i, cell in enumerate(cells) if not is_blank(cell)]
    return len(used) == 1 and used[0] <= position and not named_by(read_label(text_of(cells[used[0]]))).is_substance


def _is_other_quantity(title: str, amounts: list[object]) -> bool:
    """Such as a retention time or an area %, beside the amounts."""
    label = read_label(title)
    if label.unit and label.unit.kind != FRACTION and not label.is_letter:
        return True
    marks = [word for word in words.NOT_AMOUNTS.among(label.words) if word not in words.SAMPLE_TITLES]
    is_property = {"molar", "mass"} <= set(label.words) or {"molecular", "weight"} <= set(label.words)
    is_numbered = not label.unit and any(map(str.isdigit, label.words))  # "Area 2" is a place
    if (
        is_property
        or (words.NO_SAMPLES.among(label.words) and not is_numbered)
        or LIQUID_VOLUME in bases_mentioned(title)
    ):
        return True
    # "Flow line" may name a sample after all.
    sums = [np.nansum(NumberFormat(mark, grouped=False).parse_column(amounts)[0]) for mark in ".,"]
    return bool(marks) and not any(
        abs(total / whole - 1.0) <= ANALYSIS_TOLERANCE for total in sums for whole in (1, 100)
    )
