"""What a text says of a composition's basis, and of gauge pressures."""

import re
from functools import lru_cache

from . import vocabulary as words
from .headings import BASIS_WORDS, LIQUID_VOLUME, bases_among, read_label, text_of, words_of
from .units import FRACTION, GAUGE, MASS, MOLE, any_unit, plain


@lru_cache(maxsize=4096)
def bases_mentioned(text: str) -> frozenset[str]:
    """The bases that a text names as such: "in wt%" or "by mass", but not "molar mass" or "mass flow"."""
    tokens = re.findall(r"%|[^\W_]+", plain(text))
    runs = ("".join(tokens[i : i + n]) for i in range(len(tokens)) for n in (1, 2, 3))
    found = {unit.sense for unit in map(any_unit, runs) if unit and unit.kind == FRACTION and unit.sense}
    found |= {MASS} if re.search(r"\b(w/w|m/m)\b", plain(text)) else set()
    for basis, said in BASIS_WORDS:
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
    return bases_mentioned(text) or frozenset(bases_among(label.words))


def bases_in_caption(text: str) -> frozenset[str]:
    """Of the title of a sample's column, where a word such as "mass" can mean nothing else."""
    return bases_mentioned(text) or frozenset(bases_among(tuple(word for word in words_of(text) if word != "w")))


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
