"""What the user can say about a file, and how a column is named in that."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..notation.headings import Heading, bases_among, text_of
from ..notation.units import ABSOLUTE, FRACTION, GAUGE, Unit, flow_unit, plain, unit_of

LISTED_TITLES = 12
VACUUM = "vacuum"


class ReadOptions(NamedTuple):
    """What a file may leave open. `units` and `columns` are by role: {"T": "degC"}, {"P": "outlet pressure"}."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None  # "." or ","
    units: Mapping[str, str | None] = {}
    columns: Mapping[str, str | None] = {}
    components: Mapping[str, str] = {}  # what a column holds: {"C6+": "nC7"}
    ignore: Sequence[str] = ()
    basis: str | None = None  # "mole" or "mass", or a unit such as "wt%"
    gauge: bool | None = None  # whether the pressure column is gauge, whatever its heading says
    atmosphere: str | None = None  # a pressure such as "950 hPa", or the column that holds it
    vacuum: bool = False  # the pressure column is how far the gas is below the atmosphere
    layout: str | None = None  # as in a plan
    plan: str | Path | None = None
    save_plan: str | Path | None = None

    @property
    def reference(self) -> str:
        return VACUUM if self.vacuum else {None: "", True: GAUGE, False: ABSOLUTE}[self.gauge]

    def named_columns(self) -> set[str]:
        return {text_of(title).lower() for title in (*self.columns.values(), *self.components) if title}


def parse_basis(text: str | None) -> tuple[str, Unit | None]:
    """The basis, and any unit, of the columns that do not say."""
    if not text:
        return "", None
    if unit := unit_of(text, FRACTION) or flow_unit(text):
        return unit.sense, unit
    if bases := bases_among((plain(text),)):
        return bases.pop(), None
    raise ValueError(f"the basis is {text!r}; give mole or mass, or a unit such as mol%, wt%, fraction or kg/h")


def is_number(text: str) -> bool:
    """Of an option that is a quantity or else a column's title."""
    return text.lstrip()[:1] in tuple("0123456789.+-")


def find_columns(headings: Sequence[Heading], wanted: str) -> list[Heading]:
    """The columns with this title, with or without its unit. "#3" is the third, and a star stands for any text."""
    if re.fullmatch(r"#\d+", wanted) and 0 < int(wanted[1:]) <= len(headings):
        return [headings[int(wanted[1:]) - 1]]
    text = text_of(wanted)
    for fold in (str, str.lower):  # the exact letter case wins
        if found := [each for each in headings if text and fold(each.title) == fold(text)]:
            return found
    for fold in (str, str.lower):
        if found := [each for each in headings if text and fold(text) in (fold(label.name) for label in each.labels)]:
            return found
    if found := [
        each for each in headings if text and each.title.lower().endswith(f": {text.lower()}")
    ]:  # in a section
        return found
    pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", text))), re.IGNORECASE)
    if found := [each for each in headings if "*" in text and each.title and pattern.fullmatch(each.title)]:
        return found
    raise ValueError(f"there is no column {wanted!r}; the header has {listed([each.title for each in headings], 40)}")


def find_column(headings: Sequence[Heading], wanted: str) -> Heading:
    first, *others = found = find_columns(headings, wanted)
    if others:
        places = " or ".join(f'"#{each.position + 1}"' for each in found[:LISTED_TITLES])
        raise ValueError(f"several columns are headed {wanted!r}; name one by its place, as {places}")
    return first


def reference(heading: Heading, headings: Sequence[Heading]) -> str:
    """How to name this column in an option, between double quotes."""
    is_unique = heading.title and sum(each.title == heading.title for each in headings) == 1
    return heading.title if is_unique and not re.search(r'["$`\\!]', heading.title) else f"#{heading.position + 1}"


def listed(titles: Sequence[str], most: int = LISTED_TITLES) -> str:
    shown = [title for title in titles if title]
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(map(repr, shown[:most])) + more
