"""Numbers in cells, with either decimal mark."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...notation.units import Unit, any_unit

_SPACES = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_WITH_UNIT = re.compile(r"\s*([-+−]?[\d.,' ]*\d(?:[eE][-+]?\d+)?)\s*([^\d\s.,:/-].*)")
_PLAIN = re.compile(r" *[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)? *", re.ASCII)
_UNCERTAINTY = re.compile(r"(?<=\d) ?(?:±|\+/-) ?[\d.,]+ *$")
_OTHER = {".": ",", ",": "."}


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole, mark = rf"\d+|[1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+", re.escape(mark)
    return re.compile(rf"[-+]?(?:(?:{whole})(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_GROUPED = {mark: _pattern(mark, other + " '") for mark, other in _OTHER.items()}
_UNGROUPED = {mark: _pattern(mark, " '") for mark in _OTHER}


class Percent(float):
    """A fraction that a sheet shows as a percentage."""


def as_shown(value: object, number_format: str) -> object:
    """A quoted or escaped percent sign is only a label, and does not scale the number."""
    is_percent = "%" in number_format and "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
    return Percent(value) if is_percent and isinstance(value, int | float) and not isinstance(value, bool) else value


class UnsavedFormula(str):
    """A sheet's formula whose value was never saved, so that it has none to read."""


def _bare(cell: str) -> str:
    cell = _UNCERTAINTY.sub("", cell) if "±" in cell or "+/-" in cell else cell
    return cell.translate(_SPACES).strip().removeprefix("'").removesuffix("%").strip()


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def looks_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        return any(pattern.fullmatch(_bare(cell)) for pattern in _GROUPED.values())
    return isinstance(cell, int | float)


def starts_numeric(cell: object) -> bool:
    """A number, perhaps with a unit after it."""
    return looks_numeric(cell) or (isinstance(cell, str) and split_unit(cell)[1] is not None)


def has_numbers(cells: Iterable[object]) -> bool:
    return any(map(starts_numeric, cells))


def split_unit(cell: str) -> tuple[str, Unit | None]:
    """A cell such as "70 barg" as its number and its unit."""
    parts = _WITH_UNIT.fullmatch(cell) if len(cell) < 60 else None
    unit = any_unit(parts[2]) if parts and looks_numeric(parts[1]) else None
    return (parts[1], unit) if parts and unit else (cell, None)


class NumberFormat(NamedTuple):
    mark: str  # the decimal mark
    grouped: bool  # whether the other mark may separate thousands
    unproven: str = ""  # a cell such as 7.000, if no other shows that its point is a decimal mark

    def parse(self, cell: object) -> float:
        """NaN for what is no number. A percent sign is left to the caller."""
        if not isinstance(cell, str):
            return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else np.nan
        if not (_GROUPED if self.grouped else _UNGROUPED)[self.mark].fullmatch(text := _bare(cell)):
            return np.nan
        return float(re.sub(f"[ '{_OTHER[self.mark]}]", "", text).replace(",", "."))

    def parse_column(self, cells: Sequence[object]) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """The numbers, and where a cell has a percent sign."""
        numbers, percent = np.full(len(cells), np.nan), np.zeros(len(cells), dtype=bool)
        texts = [cell for cell in cells if type(cell) is str]
        if len(texts) == len(cells):  # plain numbers in bulk
            numbers = _plain_numbers(
                texts if self.mark == "." else [t.replace(".", "?").replace(",", ".") for t in texts]
            )
        for i in np.flatnonzero(~np.isfinite(numbers)).tolist():
            cell = cells[i]
            numbers[i], percent[i] = self.parse(cell), isinstance(cell, str) and cell.rstrip().endswith("%")
            if isinstance(cell, Percent):
                numbers[i], percent[i] = 100.0 * numbers[i], True
        return numbers, percent


def _plain_numbers(texts: list[str]) -> NDArray[np.float64]:
    """NaN for the rest."""
    joined = "".join(texts)
    if joined.isascii() and "_" not in joined:  # float() takes 1_000, and other scripts' digits
        with suppress(ValueError):
            return np.fromiter(map(float, texts), float, len(texts))
    return np.array([float(text) if _PLAIN.fullmatch(text) else np.nan for text in texts])


def detect_format(cells: Iterable[tuple[int, object, bool]], point_is_usual: bool) -> NumberFormat:
    """The decimal mark that the cells prove; an error if they leave it open.

    Each comes with its line number, and with whether it must be under 1000, as a percentage must.
    """
    votes: Counter[str] = Counter()
    doubtful, unproven = None, ""
    for line, cell, is_small in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            cell = cell if looks_numeric(cell) else split_unit(cell)[0]
            fits = [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(_bare(cell))]
            fits = [mark for mark in fits if mark in cell] if is_small and len(fits) > 1 else fits
            if len(fits) == 1:
                votes[fits[0]] += 1
            elif fits and ("," in cell or not point_is_usual):
                doubtful = doubtful or (line, cell)
            elif fits:
                unproven = unproven or cell.strip()
    if doubtful and not votes:
        raise ValueError(
            f"line {doubtful[0]}: {doubtful[1].strip()!r} could have a decimal mark or a thousands separator; "
            "give --decimal point or --decimal comma"
        )
    if not votes:
        return NumberFormat("." if point_is_usual else ",", grouped=False, unproven=unproven)
    return NumberFormat(votes.most_common(1)[0][0], grouped=len(votes) == 1)
