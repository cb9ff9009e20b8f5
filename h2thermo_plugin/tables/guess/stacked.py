"""A list with a row for each sample and component, as a laboratory's database exports it."""

from typing import NamedTuple

from ..files.numbers import has_numbers, is_blank, starts_numeric
from ..files.sources import Row
from .headers import text_of


class Spread(NamedTuple):
    rows: list[Row]  # with a column for each sample
    places: dict[int, str]  # by column: where that sample is in the file


def spread_samples(rows: list[Row], position: int) -> Spread | None:
    """`rows` begin with their titles, and the columns left of the names at `position` tell the samples apart.

    None unless nothing is lost by it: there is one column of amounts, and all else is the same in every sample.
    """
    width = max(len(cells) for _, cells in rows)
    (top, titles), *body = ((line, [*cells, *[""] * (width - len(cells))]) for line, cells in rows)
    right = range(position + 1, width)
    numeric = [i for i in right if any(starts_numeric(cells[i]) for _, cells in body)]
    if has_numbers(titles) or len(numeric) != 1:
        return None
    (amount,), others = numeric, [i for i in right if i not in numeric]
    samples: dict[tuple[object, ...], list[Row]] = {}
    key: tuple[object, ...] = ()
    for line, cells in body:
        key = key if all(map(is_blank, cells[:position])) else tuple(cells[:position])  # blank under a merged cell
        samples.setdefault(key, []).append((line, cells))
    lists = [{text_of(cells[position]): cells for _, cells in own} for own in samples.values()]
    shapes = [{name: [cells[i] for i in others] for name, cells in each.items()} for each in lists]
    has_repeats = sum(map(len, lists)) < len(body)
    if len(samples) < 2 or () in samples or has_repeats or len(lists[0]) < 2 or any(s != shapes[0] for s in shapes):
        return None

    first, *_ = samples.values()
    spread: list[Row] = [(top, [titles[i], *[""] * len(others), *(key[i] for key in samples)]) for i in range(position)]
    spread.append((top, [titles[position], *(titles[i] for i in others), *[titles[amount]] * len(samples)]))
    for (line, cells), (name, shape) in zip(first, shapes[0].items()):
        spread.append((line, [cells[position], *shape, *(each[name][amount] for each in lists)]))
    places = {i: f"the sample from line {own[0][0]}" for i, own in enumerate(samples.values(), start=1 + len(others))}
    return Spread(spread, places)
