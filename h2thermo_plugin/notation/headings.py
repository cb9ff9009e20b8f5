"""What one cell of a header says: its name, its unit and its words."""

import re
from functools import lru_cache
from itertools import pairwise
from math import nan
from typing import NamedTuple

from . import vocabulary as words
from .units import ABSOLUTE, FRACTION, GAUGE, MASS, MOLE, Unit, any_unit, plain

LONGEST_HEADING = 200  # characters; anything longer is a note
LIQUID_VOLUME = "liquid volume"
STATE_KINDS = {"T": "temperature", "P": "pressure"}
BASIS_WORDS = ((MOLE, words.MOLE_WORDS), (MASS, words.MASS_WORDS))

_KINDS = (*STATE_KINDS.values(), FRACTION)
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_CUTS = re.compile(r"[\s_,/.:(\[%°℃℉-]|(?<=[a-z]{3})(?=[A-Z])|(?<=\d)(?=(?i:mol|vol|wt|ppm|pct))")
_LONGEST_UNIT = 30
_POWER = re.compile(r"(?:(?:[×*·]|\bx) ?|(?<![\w.-]))(?:10 ?(?:\^|\*\*) ?|1[eE])(?P<power>[-+]?\d{1,2})(?!\d) ?[×*·]?")
_ROUND = re.compile(
    r"(?:(?:[×*]|\bx) ?|(?<=[(\[/])(?=[\d.,]+ ?[^\W\d_]|[\d.,]+ ?°))(?P<number>10{1,6}|0[.,]0{0,5}1)(?![\d.,])"
)
_STATE_SUFFIXES = (words.PROCESS, words.PLACES, words.NOT_PROCESS, words.PHASE_BOUNDARIES, words.NOT_PROCESS_LETTERS,
                   words.GAUGE_WORDS, words.GAUGE_LETTERS, words.ABSOLUTE_WORDS, words.ABSOLUTE_LETTERS,
                   words.AVERAGES)  # fmt: skip
_WHOLE_WORDS = (*_STATE_SUFFIXES, *words.STATE_NAMES.values(), *words.INSTRUMENT_TAGS.values())


class Label(NamedTuple):
    name: str  # as written, without the unit
    unit: Unit | None = None
    unit_text: str = ""  # as written; without a `unit`, what stands in brackets where a unit would
    words: tuple[str, ...] = ()  # of the name
    is_letter: bool = False  # the unit is a letter without brackets, which could as well tell sensors apart
    text: str = ""  # the whole cell
    factor: float = 1.0  # the quantity is the number times this, in the unit; NaN if it could be either way round


def text_of(cell: object) -> str:
    """A cell as a heading; empty if it cannot be one."""
    if not isinstance(cell, str) or len(cell) > LONGEST_HEADING:
        return ""
    whole = cell if cell.isascii() else cell.encode(errors="replace").decode()  # a damaged byte is kept as a surrogate
    return " ".join(whole.strip("\ufeff\u200b#\"' \t").split())


def words_of(text: str) -> tuple[str, ...]:
    """The words, with compounds taken apart: GasTemp, Betriebsdruck, Patm, ΔT."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=^w)(?=[A-Z])|(?<=[Δ∆δσ])", " ", text.replace("∆", "Δ"))
    found = []
    for word in re.findall(r"[^\W\d_]+|\d+", words.STATE_STEMS.sub(r" \1 ", plain(spaced))):
        is_whole = any(word in known for known in _WHOLE_WORDS)
        is_symbol = word[0] in "tp" and not is_whole and any(word[1:] in known for known in _STATE_SUFFIXES)
        found += [word[0], word[1:]] if is_symbol else [word]
    return tuple(found)


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """Cut a heading into its name and its unit of temperature, pressure or fraction."""
    rest, factor = _without_factor(text)
    return _cut(rest)._replace(text=text, factor=factor)


def _without_factor(text: str) -> tuple[str, float]:
    """A power of ten that stands before the unit multiplies it; before "name / unit", it multiplies the quantity."""
    spelt = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda raised: "^" + plain(raised[0]), text) if "10" in text else text
    spelt = re.sub(r"^1(0{2,6}) ?[·×*]? ?(?=[xyzwp][ _(/\d])", lambda x: f"10^{len(x[1])} ", spelt.replace("−", "-"))
    if not (found := _POWER.search(spelt) or (_ROUND.search(spelt) if names_a_state(words_of(text)) else None)):
        return text, 1.0
    value = 10.0 ** int(found["power"]) if found.re is _POWER else float(found["number"].replace(",", "."))
    before, after = spelt[: found.start()].rstrip(), spelt[found.end() :].strip()
    if re.search(r"[(\[/,]$", before) and re.match(r"[^)\]/]", after):
        return before + after, value
    is_of_quantity = not before or after.startswith("/")
    return f"{before} {after}".strip(), 1.0 / value if is_of_quantity else nan


def names_a_state(found: tuple[str, ...]) -> bool:
    return any(names.among(found) for names in words.STATE_NAMES.values())


def _cut(text: str) -> Label:
    if unit := _unit(text):
        # "T" and "P" are no units, but "C", "K" and "Pa" may be either.
        return Label("", unit, text.strip("[]"), (), len(text) == 1 and text.isalpha())
    groups = list(_BRACKETS.finditer(text))
    cuts = [cut.start() for cut in _CUTS.finditer(text) if not any(g.start() < cut.start() < g.end() for g in groups)]
    for cut in (cut for cut in cuts if cut and len(text) - cut <= _LONGEST_UNIT):
        written = text[cut:].lstrip(" _,/.:-")
        if written != "1" and (unit := _unit(written)):
            inside = _BRACKETS.fullmatch(written)
            is_letter = len(written) == 1 and written.isalpha()
            return _label(text[:cut], unit, inside[1] if inside else written, is_letter)
    for group in reversed(groups):
        for part in (group[1], *re.split("[,;]", group[1]), *_qualified(group[1])):
            if unit := _unit(part):
                rest = group[1].replace(part, " ", 1)
                return _label(f"{text[: group.start()]} {rest} {text[group.end() :]}", unit, part.strip())
    ends = [0, *cuts, len(text)]
    for i, start in enumerate(ends):
        for end in reversed(ends[i + 1 : i + 5]):
            written = text[start:end].strip(" _,.:-")
            is_rate = "/" in text[start : start + 1] + text[end : end + 1]
            is_distinct = (len(written) > 2 or written in ("%", "°C", "°F")) and not set(written) & set("([")
            if is_distinct and not is_rate and (unit := _unit(written)) and unit.name != "atm":
                return _label(f"{text[:start]} {text[end:]}", unit, written)
    return _label(text, None, groups[-1][1] if groups and groups[-1].end() == len(text) else "")


def _qualified(text: str) -> list[str]:
    """The unit in such as "mol% dry" or "gauge bar"."""
    first, _, rest = text.partition(" ")
    most, _, last = text.rpartition(" ")
    harmless = (words.AMOUNT_WORDS, words.GAUGE_WORDS, words.ABSOLUTE_WORDS, words.LIQUID_WORDS, words.NOT_PROCESS)
    return [unit for unit, word in ((rest, first), (most, last)) if any(plain(word) in each for each in harmless)]


def _unit(text: str) -> Unit | None:
    text = "%" if words.UNCLEAR_PERCENT.fullmatch(text.strip("()[] ")) else text  # its basis is asked for later
    unit = any_unit(re.sub(r"^[\s(\[{]*(?:in|en) (?!H2O|Hg|w\.?c|[(\[])", "", text, flags=re.I).strip("{}"))
    return unit if unit and unit.kind in _KINDS else None


def _label(name: str, unit: Unit | None, unit_text: str, is_letter: bool = False) -> Label:
    name = " ".join(name.split()).strip(" _,/.:-")
    return Label(name, unit, unit_text, words_of(name), is_letter)


def stated_references(found: tuple[str, ...]) -> set[str]:
    """GAUGE or ABSOLUTE, as far as these words of a pressure's heading say."""
    letter = found[1] if len(found) > 1 and found[0] == "p" else ""
    is_above = any(a in ("above", "over") and b in words.ATMOSPHERIC for a, b in pairwise(found))
    gauge = words.GAUGE_WORDS.among(found) or letter in words.GAUGE_LETTERS or "g" in found or is_above
    gauge = gauge or found[-2:] in words.GAUGE_ENDINGS
    absolute = words.ABSOLUTE_WORDS.among(found) or letter in words.ABSOLUTE_LETTERS
    return {sense for sense, is_said in ((GAUGE, gauge), (ABSOLUTE, absolute)) if is_said}


def bases_among(found: tuple[str, ...]) -> set[str]:
    return {basis for basis, said in BASIS_WORDS if said.among(found)}


def stated_bases(label: Label) -> set[str]:
    """MOLE, MASS or LIQUID_VOLUME, as far as a heading's unit and words say."""
    bases = {label.unit.sense} if label.unit and label.unit.kind == FRACTION and label.unit.sense else set()
    if words.LIQUID_WORDS.among(label.words) and re.search("vol|lv", plain(label.name + label.unit_text)):
        return {LIQUID_VOLUME}
    return bases | bases_among(label.words)


class Heading(NamedTuple):
    """All that a header says of one column."""

    position: int
    title: str
    labels: tuple[Label, ...]  # the title's first, then those of the cells below and above it
    group: Label = Label("")  # the label above that spans it

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(word for label in self.labels for word in label.words)

    @property
    def factor(self) -> float:
        return next((label.factor for label in self.labels if label.factor != 1.0), 1.0)

    @property
    def units(self) -> list[Label]:
        """The labels that hold a unit."""
        found = [label for label in self.labels if label.unit]
        return [label for label in found if not label.is_letter or not label.name] or found

    @property
    def unit(self) -> Unit | None:
        return next((label.unit for label in self.units), None)
