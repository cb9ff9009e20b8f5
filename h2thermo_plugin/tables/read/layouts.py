"""A file in each of a plan's layouts, as a table with a row for each state."""

from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import islice, pairwise
from math import inf
from typing import NamedTuple

from ...notation import vocabulary as words
from ...notation.bases import bases_stated
from ...notation.headings import text_of, words_of
from ...notation.units import any_unit, flow_unit
from ..files.numbers import has_numbers, is_blank, starts_numeric
from ..files.sources import Row, Source
from ..plan import COLUMNS, ROWS, Plan

MOST_ROWS = 2_000  # where each becomes a column


class Table(NamedTuple):
    preamble: list[Row]  # down to the header's last row
    header: list[list[object]]  # those of its rows that head the columns, the titles first
    notes: list[Row]  # those above the titles
    body: Callable[[], Iterator[Row]]
    row_count: Callable[[], int]
    places: Mapping[int, str] = {}  # where each row is in the file, if it is rearranged
    skipped: Mapping[int, str] = {}  # the rows that are no states, with their titles

    def headings(self) -> list[list[str]]:
        """Each column's cells in the header."""
        width = max((i for row in self.header for i, cell in enumerate(row, start=1) if not is_blank(cell)), default=0)
        return [[text_of(at(row, i)) for row in self.header] for i in range(max(width, len(self.header[0])))]


def at(cells: list[object], position: int) -> object:
    return cells[position] if position < len(cells) else ""


def is_bad_flag(cell: object) -> bool:
    return bool(words.BAD_FLAGS.among(words_of(text_of(cell))[:1]))


def misfit(source: Source, why: str) -> ValueError:
    return ValueError(f"{source.path} does not fit the plan: {why}; leave out --plan, and let a new one be proposed")


def arranged(source: Source, plan: Plan, titles: Collection[str]) -> Table:
    """`titles` are those of the fields."""
    if plan.layout == COLUMNS:
        return _turned(source, plan, titles)
    if not plan.header_lines and plan.layout == ROWS:
        rows = list(source.rows())
        blank: list[object] = [""] * max((len(cells) for _, cells in rows), default=0)
        return _in_memory([], [blank], [cells for _, cells in rows], [f"line {line}" for line, _ in rows])
    keys = plan.tag_columns.keys()
    if plan.layout != ROWS and not (keys >= {"tag", "value"} and keys & {"time", "date"}):
        raise ValueError("the plan's tag_columns must have a tag, a time and a value")
    top = [row for row in islice(source.rows(), max(plan.header_lines, default=0)) if row[0] <= max(plan.header_lines)]
    if not top or not (lines := dict(top)).keys() >= set(plan.header_lines):
        raise misfit(source, f"it has no header on the lines {plan.header_lines}")
    header, notes = [lines[line] for line in plan.header_lines], [row for row in top if row[0] < plan.header_lines[0]]
    table = Table(top, header, notes, lambda: islice(source.rows(), len(top), None), source.row_count)
    return table if plan.layout == ROWS else _by_time(table, plan, titles)


def _in_memory(notes: list[Row], header: list[list[object]], body: list[list[object]], places: list[str]) -> Table:
    start = max((line for line, _ in notes), default=0) + 1
    rows = list(enumerate(header + body, start=start))
    head, rest = rows[: len(header)], rows[len(header) :]
    where = {line: place for (line, _), place in zip(rest, places)}
    return Table(notes + head, header, notes, lambda: iter(rest), lambda: rows[-1][0], where)


def _by_time(table: Table, plan: Plan, titles: Collection[str]) -> Table:
    """A historian's readings. A value that is missing, bad or given twice becomes text, and so an error in its row."""
    about: dict[str, list[object]] = {}
    states: dict[tuple[object, ...], dict[str, object]] = {}
    for _, cells in table.body():
        own: dict[str, object] = {name: at(cells, place - 1) for name, place in plan.tag_columns.items()}
        if not (tag := text_of(str(own.get("tag") or ""))) or cells in table.header:
            continue
        value, unit = own.get("value"), text_of(own.get("unit"))
        if unit not in ("", about.setdefault(tag, [unit, own.get("description") or ""])[0]):
            value = f"{value} {unit}"
        if is_bad_flag(own.get("flag")):
            value = f"{own['flag']}: {value}"
        readings = states.setdefault(tuple(own[key] for key in ("date", "time") if key in own), {})
        readings[tag] = value if readings.get(tag, value) == value else f"both {readings[tag]} and {value}"
    times = [at(table.header[0], plan.tag_columns[key] - 1) for key in ("date", "time") if key in plan.tag_columns]
    tags = list(dict.fromkeys([*(title for title in titles if title in about), *about]))
    labels = [[*[""] * len(times), *(about[tag][k] for tag in tags)] for k in (0, 1)]
    body = [
        [*time, *("missing" if is_blank(x := each.get(tag)) else x for tag in tags)] for time, each in states.items()
    ]
    places = [f"at {' '.join(map(str, time))}" for time in states]
    return _in_memory(table.notes, [[*times, *tags], *filter(any, labels)], body, places)


def listed_rows(source: Source, plan: Plan) -> tuple[list[Row], int, dict[int, str]]:
    """Where the samples are in columns: the rows as one list, the names' position, and the places of moved samples."""
    rows = [row for row in islice(source.rows(), MOST_ROWS + 1) if not all(map(is_blank, row[1]))]
    if not rows or rows[-1][0] > MOST_ROWS or source.row_count() > 2 * MOST_ROWS:
        raise ValueError(
            f"{source.path} lists its components in rows, and such a file may have {MOST_ROWS:,} lines; "
            "give each component a column"
        )
    if plan.list_columns and plan.header_lines:
        rows = _in_one_list(rows, [place - 1 for place in plan.list_columns], plan.header_lines[0])
    if not plan.stacked:
        return rows, plan.names_column - 1, {}
    if not (spread := side_by_side(rows, plan.names_column - 1)):
        raise misfit(source, "its samples do not all list the same components in the same units")
    return spread[0], 0, spread[1]


def _in_one_list(rows: list[Row], starts: list[int], top: int) -> list[Row]:
    first, spans = starts[0], list(pairwise([*starts, None]))
    above = [row for row in rows if row[0] < top]
    for line, cells in above[-1:]:
        if len({tuple(filter(None, map(text_of, cells[start:end][1:]))) for start, end in spans} - {()}) > 1:
            raise ValueError(f"line {line} heads lists of components side by side differently; make them one list")
        above[-1] = line, cells[: starts[1]]
    parts = [
        (line, (cells[:first] if start == first else [""] * first) + cells[start:end])
        for start, end in spans
        for line, cells in rows[len(above) :]
    ]
    return above + [row for row in parts if not all(map(is_blank, row[1]))]


def is_lone(cells: list[object], position: int) -> bool:
    """A cell by itself is a title or a remark, unless it stands over a sample."""
    used = [i for i, cell in enumerate(cells) if not is_blank(cell)]
    return len(used) == 1 and used[0] <= position


def side_by_side(rows: list[Row], position: int) -> tuple[list[Row], dict[int, str]] | None:
    """Of samples one below the other, which the columns left of the names tell apart; and where each was.

    None unless nothing is lost by it: there is one column of amounts, and all else is the same in every sample.
    """
    notes, width = [row for row in rows if is_lone(row[1], 0)], max(len(cells) for _, cells in rows)
    (top, titles), *body = ((n, [*cells, *[""] * (width - len(cells))]) for n, cells in rows if not is_lone(cells, 0))
    right = range(position + 1, width)
    numeric = [i for i in right if any(starts_numeric(cells[i]) for _, cells in body)]
    if has_numbers(titles) or len(numeric) != 1 or any(body[0][0] < line < body[-1][0] for line, _ in notes):
        return None
    (amount,), others = numeric, [i for i in right if i not in numeric]
    samples: dict[tuple[object, ...], list[Row]] = {}
    key: tuple[object, ...] = ()
    for line, cells in body:
        key = key if all(map(is_blank, cells[:position])) else tuple(cells[:position])  # blank under a merged cell
        samples.setdefault(key, []).append((line, cells))
    lists = [{text_of(cells[position]): cells for _, cells in own} for own in samples.values()]
    shapes = [{name: [cells[i] for i in others] for name, cells in each.items()} for each in lists]
    if () in samples or sum(map(len, lists)) < len(body) or len(lists[0]) < 2 or any(s != shapes[0] for s in shapes):
        return None
    spread: list[Row] = [(top, [titles[i], *[""] * len(others), *(key[i] for key in samples)]) for i in range(position)]
    spread.append((top, [titles[position], *(titles[i] for i in others), *[titles[amount]] * len(samples)]))
    for (line, cells), (name, shape) in zip(next(iter(samples.values())), shapes[0].items()):
        spread.append((line, [cells[position], *shape, *(each[name][amount] for each in lists)]))
    places = {i: f"the sample from line {own[0][0]}" for i, own in enumerate(samples.values(), start=1 + len(others))}
    return notes + spread, places


def row_title(cells: list[object], position: int) -> str:
    return (text_of(at(cells, position)) or "".join(map(text_of, cells[:position]))).rstrip(":")


def sectioned(rows: list[Row], position: int, is_title: Callable[[str], object]) -> Iterator[tuple[str, Row]]:
    """Each with the title of its section, which ends at the next; one of conditions ends at an empty line too."""
    section, end = "", inf
    for line, cells in rows:
        has_ended = line > end and words.CONDITIONS.among(words_of(section))
        left = [text for text in map(text_of, cells[:position]) if not any_unit(text) and not flow_unit(text)]
        title = next(filter(is_title, (row_title(cells, position), *left)), "")
        section, end = (title, inf) if title else (section * (not has_ended), line + 1)
        yield section, (line, cells)


def field_rows(rows: list[Row], position: int, sections: Collection[str], titles: Collection[str]) -> Iterator[Row]:
    """Those that are no notes. One takes its section's title before its own, if the fields have it so."""
    for section, (line, cells) in sectioned(rows, position, sections.__contains__):
        name = text_of(at(cells, position))
        if f"{section}: {name}" in titles:
            yield line, [*cells[:position], f"{section}: {name}", *cells[position + 1 :]]
        elif not is_lone(cells, position) or (name and name in titles):
            yield line, cells


def _turned(source: Source, plan: Plan, titles: Collection[str]) -> Table:
    rows, position, places = listed_rows(source, plan)
    body = list(field_rows(rows, position, plan.sections, titles))
    notes = [row for row in rows if is_lone(row[1], position) and row[0] not in dict(body)]
    heads, width = [position, *(place - 1 for place in plan.label_columns)], max((len(x) for _, x in body), default=0)
    columns = [[at(cells, i) for _, cells in body] for i in range(max(width, max(heads) + 1))]
    samples = [i for i, cells in enumerate(columns) if i not in heads and not all(map(is_blank, cells))]
    captions = [place - 1 for place in plan.caption_fields if place <= len(body)]
    for left, right in pairwise(columns[i] for i in samples):  # what is merged over several is stored in the first
        for k, cell in enumerate(left):
            if is_blank(right[k]) and (k in captions or (not starts_numeric(cell) and bases_stated(text_of(cell)))):
                right[k] = cell
    where = [places.get(i, f"column {i + 1}") for i in samples]
    table = _in_memory(notes, [columns[i] for i in heads], [columns[i] for i in samples], where)
    named = {line: (i, caption_of(columns[i], captions)) for line, i in zip(table.places, samples)}
    skipped = {
        line: title or f"column {i + 1}"
        for line, (i, title) in named.items()
        if i < position or not {title, f"#{i + 1}"}.isdisjoint(plan.skipped)
    }
    return table._replace(skipped=skipped)


def caption_of(cells: list[object], captions: list[int]) -> str:
    return next(filter(None, (text_of(cells[k]) for k in reversed(captions))), "")
