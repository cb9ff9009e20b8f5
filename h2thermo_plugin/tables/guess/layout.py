"""Where a table's header is, and what each column's part of it says."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...notation import vocabulary as words
from ...notation.bases import bases_stated, mentions_gauge
from ...notation.headings import Heading, Label, names_a_state, read_label, text_of, words_of
from ...notation.units import FRACTION, any_unit, unit_of
from ..files.numbers import has_numbers, is_blank, starts_numeric
from ..files.sources import Row, Score
from ..plan import COMPONENT
from ..read.layouts import Table
from .constituents import Kind, named_in
from .states import Claim, claim, measured_unit
from .unknown_words import unknown_in_unit

EXTRA_ROWS = 4  # of units, tags or descriptions, below the titles or above them
_NO_LABEL = Label("")


class Header(NamedTuple):
    score: Score
    lines: list[int]  # as in a plan
    titles: list[object]


def find_header(rows: list[Row], roles: tuple[str, ...], named: set[str]) -> Header:
    """The row with the most known headings, above numbers. `named` are titles that the user has given."""
    filled = [row for row in rows if not all(map(is_blank, row[1]))]
    counts = [sum(map(starts_numeric, cells)) for _, cells in filled]
    best, best_k = Header(Score(), [], []), 0
    for k, (line, cells) in enumerate(filled):
        if counts[k] > len(cells) / 2:
            continue
        below = list(islice(filled, k + 1, k + 1 + EXTRA_ROWS))
        below = below[: next((i for i in range(len(below)) if counts[k + 1 + i]), len(below))]
        while below and not _describes_columns(below[-1][1], roles):
            below.pop()
        units = [_units_only(more) for _, more in below]
        found = sum(
            1.0 if each.title.lower() in named else recognition(each, roles) for each in _stacked(cells, units, [])
        )
        score = Score(bool(found) and any(counts[k + 1 :]), found, sum(not is_blank(cell) for cell in cells), -line)
        # Of two tables, the first is read; the rows of the second then get an error, and are not passed over.
        is_second = (
            best.score.recognised >= max(3, 0.6 * found)
            and not has_numbers(best.titles)
            and any(counts[best_k + 1 : k])
        )
        if score > best.score and not is_second:
            best_k = k
            best = Header(score, [line, *(n for n, _ in below), *_above(rows, line, len(cells))], cells)
    return best


def recognition(heading: Heading, roles: tuple[str, ...]) -> float:
    """1 for a heading that surely has one of the roles, a little for one that may have, and else 0."""
    if not heading.labels[0].name:
        return 0.0
    claims = [claim(heading, role) for role in roles if role in ("T", "P")]
    named, unit = named_in(heading), heading.unit
    is_part = (named.is_substance and not named.extra) or (
        unit is not None and unit.kind == FRACTION and unit.sense and named.kind not in (Kind.TOTAL, Kind.OTHER)
    )
    if any(each >= Claim.TAGGED or each == Claim.SYMBOL for each in claims) or (COMPONENT in roles and is_part):
        return 1.0 if any(map(str.isalpha, heading.labels[0].name)) else 0.0
    if any(measured_unit(heading, role) is not None for role in roles):
        return 1.0
    return 1 / 1024 if any(claims) or (COMPONENT in roles and named.is_substance) else 0.0


def _units_only(cells: list[object]) -> list[object]:
    return [cell if any_unit(text_of(cell)) or not read_label(text_of(cell)).name else None for cell in cells]


def _describes_columns(cells: list[object], roles: tuple[str, ...]) -> bool:
    """Whether a row without numbers gives units or names, and is not a row of bad values."""
    texts = [text for text in map(text_of, cells) if text]
    is_unit = (read_label(text).unit and not read_label(text).name for text in texts)
    if any(is_unit) or any("%" in text and len(text) < 12 and not any(map(str.isdigit, text)) for text in texts):
        return True
    # In the first column alone, it would be a note.
    if any(bases_stated(text) or mentions_gauge(text) or unknown_in_unit(text) for text in map(text_of, cells[1:])):
        return True
    if any(map(text_of, cells[1:])) and all(_only_qualifies(read_label(text)) for text in texts):
        return True
    return sum(recognition(each, roles) for each in single_row(cells)) >= 1.0


def _above(rows: list[Row], line: int, width: int) -> Iterator[int]:
    for number, cells in reversed([row for row in rows if row[0] < line][-EXTRA_ROWS:]):
        used = [i for i, cell in enumerate(cells) if not is_blank(cell)]
        # A title, or a key with its value, says nothing of the columns that it happens to stand over.
        if not used or has_numbers(cells) or (used in ([0], [0, 1]) and width > 2):
            break
        yield number


def plain_header(rows: list[Row]) -> list[int]:
    """Where no word is known: the full lines of text straight above the numbers."""
    first = next((k for k, (_, cells) in enumerate(rows) if sum(map(starts_numeric, cells)) > 1), 1)
    return [line for line, cells in rows[:first][-EXTRA_ROWS:] if sum(map(bool, map(text_of, cells))) > 1]


def find_readings(rows: list[Row]) -> tuple[list[int], dict[str, int]] | None:
    """The header's line and the columns of a historian's export, where each row is one reading."""
    for line, cells in rows:
        found: dict[str, int] = {}
        for place, said in enumerate(map(words_of, map(text_of, cells)), start=1):
            keys = [key for key, known in words.READING_COLUMNS.items() if known.among(said)]
            key = "date" if said in (("date",), ("datum",)) else next(iter(keys), "")
            found |= {key: place} if key and key not in found else {}
        if found.keys() >= {"tag", "value"} and found.keys() & {"time", "date"}:
            return [line], found
    return None


def headings_of(table: Table) -> list[Heading]:
    """Each column's title, with the cells below and above it."""
    titles, *others = table.header
    above = [cells for cells in others if any(cells is note for _, note in table.notes)]
    return list(_stacked(titles, others[: len(others) - len(above)], above))


def _stacked(titles: list[object], below: list[list[object]], above: list[list[object]]) -> Iterator[Heading]:
    group, previous = _NO_LABEL, ""
    for i in range(max(map(len, [titles, *below]))):
        title, *lower = (text_of(row[i]) if i < len(row) else "" for row in (titles, *below))
        upper = [text_of(row[i]) for row in above if i < len(row) and text_of(row[i])]
        if upper:
            group = read_label(upper[0])
        # A title merged over several units, such as mol% and wt%, is stored in the first cell alone.
        name = title or (previous if any(unit_of(text, FRACTION) for text in lower) and not upper else "")
        previous = name
        labels = (read_label(name), *(read_label(text) for text in (*lower, *upper) if text))
        if not upper and names_a_state(group.words) and _only_qualifies(labels[0]):
            labels += (group,)
        shown = title or " ".join(text for text in (name, *upper[:1], *lower) if text)
        if not title and i < len(titles) and not is_blank(titles[i]) and not shown:
            shown = str(titles[i])[:40]
        yield Heading(i, shown, labels, group)


def _only_qualifies(label: Label) -> bool:
    """Such as "Outlet" or "Ambient", which need the "Temperature" that is merged over them."""
    known = (words.PROCESS, words.PLACES, words.NOT_PROCESS)
    is_known = all(any(word in each for each in known) and word not in words.NOT_AMOUNTS for word in label.words)
    return bool(label.words) and is_known


def single_row(cells: list[object]) -> list[Heading]:
    return list(_stacked(cells, [], []))
