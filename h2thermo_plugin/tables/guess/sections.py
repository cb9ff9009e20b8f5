"""The sections of a table whose samples are in columns."""

import re
from itertools import takewhile

import numpy as np

from ...notation import vocabulary as words
from ...notation.amounts import ANALYSIS_TOLERANCE
from ...notation.headings import names_a_state, read_label, text_of, words_of
from ...notation.units import FLOW, FRACTION, unit_of
from ..files.numbers import NumberFormat, has_numbers, starts_numeric
from ..files.sources import Row
from ..read.layouts import at, is_lone, row_title, sectioned
from .constituents import Kind, named_by
from .streams import measure_of, without_flow


def find_sections(rows: list[Row], position: int, gases: dict[int, str]) -> tuple[list[str], list[str]]:
    """Those of components, or such as "Reference conditions"; and the titles of their rows, which they go before."""
    found: list[tuple[str, list[object], list[Row]]] = []
    notes = {row_title(cells, position) for _, cells in rows if is_lone(cells, position)} - {""}
    for title, row in sectioned(rows, position, lambda text: text in notes or measure_of(text)):
        is_own = row_title(row[1], position) == title  # or it stands to the left of the first name
        if title and (is_own or not found or found[-1][0] != title):
            found.append((title, row[1] * is_own, []))
        if title and not is_own and text_of(at(row[1], position)):
            found[-1][2].append(row)
    lists, others = [], []
    for title, own, members in found:
        names, said = [text_of(at(cells, position)) for _, cells in members], words_of(title)
        if words.NOT_PROCESS.among(said) and words.CONDITIONS.among(said):
            others += [f"{title}: {name}" for name in names if names_a_state(read_label(name).words)]
        kinds = enumerate((named_by(read_label(name)) for name in names), start=1)
        known = max((k for k, x in kinds if members[k - 1][0] in gases or (x.is_substance and not x.extra)), default=0)
        members[known:] = takewhile(lambda row: _may_be_component(row[1], position), members[known:])
        if (measure := measure_of(title)) and known:
            units = [
                text for _, cells in members for text in map(text_of, cells) if text != "1" and read_label(text).unit
            ]
            is_flow, is_total = measure.kind == FLOW and not units, has_numbers(own[position + 1 :])
            if (is_flow or measure.kind != FLOW) and (
                not is_total or (is_flow and _heads(members[:known], own, position))
            ):
                lists.append((is_flow, title, names[: len(members)]))
    every = [name for _, _, names in lists for name in names]
    is_needed = any(is_flow for is_flow, _, _ in lists) or (len(lists) > 1 and len(set(every)) < len(every))
    titles = [f"{title}: {name}" for _, title, names in lists for name in names] * is_needed
    return list(dict.fromkeys(title for title, _, _ in found)) if titles + others else [], titles + others


def _may_be_component(cells: list[object], position: int) -> bool:
    texts = [text for text in map(text_of, cells[position + 1 :]) if len(text) > 4 or "/" in text]
    has_other_unit = any(not (starts_numeric(x) or without_flow(x)[1] or unit_of(x, FRACTION)) for x in texts)
    label = read_label(without_flow(text_of(at(cells, position)))[0])
    is_other = named_by(label).kind in (Kind.OTHER, Kind.TOTAL) or (label.unit and label.unit.kind != FRACTION)
    return not (has_other_unit or is_other or re.search(r"(?i)/|molecular|molar|enthalpy|entropy", label.name))


def _heads(members: list[Row], total: list[object], position: int) -> bool:
    """Whether a row of flows is the title of these, and does not just stand above them."""
    if any(without_flow(text_of(cell))[1] for cell in members[0][1]):
        return True
    is_of_each = bool(re.search(r"(?i)flows|rates|comp", row_title(total, position)))
    for parse in (NumberFormat(mark, grouped=True).parse for mark in ".,"):
        wholes = {i: x for i in range(position + 1, len(total)) if (x := parse(total[i])) > 0.0}
        sums = np.array([np.nansum([parse(at(cells, i)) for _, cells in members]) for i in wholes])
        adds_up, *as_shares = (np.allclose(sums, x, rtol=ANALYSIS_TOLERANCE) for x in ([*wholes.values()], 1.0, 100.0))
        if sums.any() and (adds_up or any(as_shares)):
            return adds_up and (is_of_each or not any(as_shares))  # under one flow of 100, percentages add up too
    return is_of_each
