"""What the text around a table says of its basis and of its pressures."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ...notation.units import FRACTION, GAUGE, MASS, MOLE, any_unit, plain
from ..files.numbers import has_numbers, split_unit, starts_numeric
from ..files.sources import Row
from . import vocabulary as words
from .constituents import Kind, named_by
from .headers import LIQUID_VOLUME, Heading, Label, read_label, text_of, words_of
from .sample import Sample
from .unknown_words import is_unclear_title, unknown_basis, unknown_in_unit, unknown_words

_BASIS_WORDS = ((MOLE, words.MOLE_WORDS), (MASS, words.MASS_WORDS))


@lru_cache(maxsize=4096)
def bases_mentioned(text: str) -> frozenset[str]:
    """The bases that a text names as such: "in wt%" or "by mass", but not "molar mass" or "mass flow"."""
    tokens = re.findall(r"%|[^\W_]+", plain(text))
    runs = ("".join(tokens[i : i + n]) for i in range(len(tokens)) for n in (1, 2, 3))
    found = {unit.sense for unit in map(any_unit, runs) if unit and unit.kind == FRACTION and unit.sense}
    found |= {MASS} if re.search(r"\b(w/w|m/m)\b", plain(text)) else set()
    for basis, said in _BASIS_WORDS:
        for before, word, after in zip(["", *tokens], tokens, [*tokens[1:], ""]):
            if word in said and (before in words.BASIS_MARKS or after in words.BASIS_MARKS or word in words.BY_ITSELF):
                found.add(basis)
    is_liquid = re.search(r"\b(liq\w*\W*vol|lv\W*%|%\W*lv)", plain(text))
    return frozenset(found - {MOLE} | {LIQUID_VOLUME} if is_liquid else found)


@lru_cache(maxsize=4096)
def bases_stated(text: str) -> frozenset[str]:
    """The bases of a label that says nothing else, such as "wt%", "Mass" or "Composition, by weight"."""
    label, harmless = read_label(text), (words.AMOUNT_WORDS, words.LINKS, words.ABOUT_COMPOSITION, words.LIQUID_WORDS)
    if not all(any(word in each for each in (*harmless, words.MOLE_WORDS, words.MASS_WORDS)) for word in label.words):
        return frozenset()
    return bases_mentioned(text) or frozenset(basis for basis, said in _BASIS_WORDS if said.among(label.words))


def bases_in_caption(text: str) -> frozenset[str]:
    """Of the title of a sample's column, where a word such as "mass" can mean nothing else."""
    return bases_mentioned(text) or frozenset(b for b, said in _BASIS_WORDS if set(said.among(words_of(text))) - {"w"})


def bases_of(label: Label) -> frozenset[str]:
    """Of a label over or under a component's name, which may be about anything: "Mass spectrometer" is no basis."""
    text = f"{label.name} {label.unit_text}" if label.unit else label.name
    return (
        frozenset()
        if words.NOT_AMOUNTS.among(label.words) and not label.unit
        else bases_stated(text.strip()) or bases_mentioned(text)
    )


def _texts(rows: list[Row]) -> Iterator[tuple[int, str, list[object]]]:
    for line, cells in rows:
        if any(isinstance(cell, str) and not cell[:1].isdigit() for cell in cells):
            yield from ((line, cell.strip(), cells) for cell in cells if isinstance(cell, str) and cell.strip())


def basis_in_notes(sample: Sample) -> str:
    """The basis that the lines above the table give it, or "". A mention that may be of something else is an error."""
    sure: set[str] = set()
    unsure = []
    for is_above, rows in ((True, sample.notes_above), (False, sample.notes_below)):
        numeric = {line: has_numbers(cells) for line, cells in rows}
        keyed = {line for line, cells in rows if cells and words.ABOUT_COMPOSITION.among(words_of(text_of(cells[0])))}
        for line, text, _ in _texts(rows):
            found = bases_mentioned(text) or (bases_stated(text_of(text)) if line in keyed else frozenset())
            said = words_of(text) if found else ()
            is_general = bases_stated(text_of(text)) or (
                words.ABOUT_COMPOSITION.among(said)
                and not words.GROUPS.among(said)
                and named_by(read_label(text_of(text))).kind not in (Kind.COMPOUND, Kind.LUMP)
            )
            if found and is_above and is_general and not numeric[line] and len(found) == 1:
                sure |= found
            if found - {MOLE}:
                unsure.append((line, text))
    if len(sure) == 1:
        return sure.pop()
    if unsure:
        line, text = unsure[0]
        raise ValueError(
            f"line {line} says {text[:80]!r}, and the headings do not say whether the composition is by mole or by "
            "mass; give --basis mole or --basis mass"
        )
    return ""


def basis_in_cells(sample: Sample, positions: list[int]) -> str:
    """MASS if every amount has a unit written after it, as in "3 wt%", and none is by mole; else ""."""
    senses = set()
    for cell in (cell for position in positions for cell in sample.cells(position) if starts_numeric(cell)):
        unit = split_unit(cell)[1] if isinstance(cell, str) else None
        if unit is None:
            return ""
        senses.add(unit.sense)
    return MASS if senses - {""} == {MASS} else ""


def check_percent_is_clear(headings: Sequence[Heading], sample: Sample) -> None:
    texts = [f"{label.name} {label.unit_text}" for each in headings for label in (*each.labels, each.group)]
    texts += [text for _, text, _ in _texts(sample.notes_above + sample.notes_below)]
    texts += [text for each in headings for text in sample.labels(each.position)]
    if found := next(filter(None, map(words.UNCLEAR_PERCENT.search, texts)), None):
        raise unknown_basis(found.string)


def check_remarks_are_known(headings: Sequence[Heading], sample: Sample, captions: Sequence[Heading]) -> None:
    """Refuse an unknown word in a unit or a basis that a note, a column of units or a sample's caption gives."""
    titles = [text for each in captions for text in (each.title, *map(text_of, sample.cells(each.position)))]
    units, bases = [], []
    for heading in headings:
        if words.UNIT_TITLES.among(heading.words):
            units += sorted(sample.labels(heading.position))
        elif _is_basis_title(heading.title):
            bases += sorted(sample.labels(heading.position))
    for _, cells in sample.notes_above + sample.notes_below:
        note = " ".join(filter(None, map(text_of, cells)))
        units += [note] if words.ABOUT_COMPOSITION.among(words_of(note)) else []
        key, _, value = note.replace(":", " ").partition(" ")
        bases += [value.strip()] if _is_basis_title(key) and not any(map(str.isdigit, value)) else []
    unclear = [
        *filter(is_unclear_title, titles),
        *(text for text in titles if words.UNCLEAR_BASES.among(words_of(text))),
        *filter(unknown_in_unit, units),
        *(text for text in bases if unknown_words(text) or unknown_in_unit(text)),
    ]
    for text in unclear:
        if not (bases_in_caption(text) if text in titles else bases_stated(text) or bases_mentioned(text)):
            raise unknown_basis(text)


def _is_basis_title(text: str) -> bool:
    said = words_of(text)
    return bool(words.BASIS_TITLES.among(said)) and not unknown_words(text)


def mentions_gauge(text: str) -> bool:
    """Whether a text with no number in it speaks of gauge pressures."""
    if any(map(str.isdigit, re.sub(r"(?i)cm2|h2o", "", text))):
        return False
    label = read_label(text_of(text))
    harmless = (words.GAUGE_WORDS, words.STATE_NAMES["P"], words.LINKS, words.ABOUT_COMPOSITION, words.ABOUT_PRESSURES)
    is_pure = all(any(word in each for each in harmless) for word in label.words)
    # "Pressure gauge" is an instrument, but "gauge pressure" and "pressures are gauge" say how it reads.
    in_words = words.GAUGE_WORDS.among(label.words) and (
        is_pure or re.search(r"(?i)ga[u]?ge pressure|\b(are|is) ga", text)
    )
    return bool(in_words or (label.unit and label.unit.sense == GAUGE))


def check_not_gauge(title: str, sample: Sample, width: int) -> None:
    """For a pressure column that does not say: refuse it if a note, or a column of units, speaks of gauge."""
    notes = [row for row in sample.notes_above + sample.notes_below if not has_numbers(row[1])]
    texts = [*(text for _, text, _ in _texts(notes)), *(text for i in range(width) for text in sample.labels(i))]
    if said := next(filter(mentions_gauge, texts), None):
        raise ValueError(
            f"the file says {said[:80]!r}, but the heading {title!r} does not say whether it is gauge; "
            "give --gauge or --absolute"
        )
