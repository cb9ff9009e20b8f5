"""Words that the vocabulary does not know, where they could change what a number means."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...notation import vocabulary as words
from ...notation.headings import Heading, Label, words_of
from ...notation.units import any_unit, plain
from ...parameters.components import gas_cas
from ..files.sources import Row
from ..plan import Question
from .constituents import named_by, named_in
from .sample import texts_in
from .streams import measure_of

_OF_THE_GAS = (words.PROCESS, words.PLACES, words.HOLDERS)
_BESIDE_A_STATE = (*words.STATE_NAMES.values(), *words.INSTRUMENT_TAGS.values(), words.NEUTRAL, words.READINGS,
                   words.GAUGE_WORDS, words.ABSOLUTE_WORDS, words.GAUGE_LETTERS, words.PHASE_BOUNDARIES)  # fmt: skip
# Not the words for mass: one that has not been read as the basis must not pass.
_BESIDE_A_UNIT = (*_OF_THE_GAS, words.AMOUNT_WORDS, words.LINKS, words.ABOUT_COMPOSITION, words.MOLE_WORDS,
                  words.READINGS, words.RESULTS, words.WISHES, words.SAMPLE_TITLES)  # fmt: skip
_IDENTIFIER = re.compile(r"(?<![^\W\d_])[^\W\d_]{1,4}[-_]?\d+[a-z]?(?![^\W\d_])")  # GC01, V-101
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_SCALE_AS_ENDING = re.compile(rf"(?<=[^\W\d_]{{3}})(?=(?:{words.SCALES.pattern})\b)")  # massaprocent
_LONGEST_UNIT = 3  # words after the scale; more are prose


def _tokens(text: str) -> list[str]:
    return re.findall(r"%|[^\W_]+", text)


def _is_known(word: str, known: Sequence[words.Words]) -> bool:
    return any(word in each for each in known)


def gases_in(heading: Heading) -> set[str]:
    return {cas for label in heading.labels for token in _tokens(label.name) if (cas := gas_cas(token))}


def unknown_qualifier(heading: Heading, partners: Sequence[Heading], headings: Sequence[Heading]) -> str:
    """A word of a temperature's or pressure's name that may make it another thing's, if nothing vouches for it.

    These vouch: a word for the gas or its place; the name of a component; and the same word in a component's heading
    or in one of `partners`, the columns of the other of T and P.
    """
    if any(_is_known(word, _OF_THE_GAS) for word in heading.words):
        return ""
    own = next((x for x in heading.labels if any(names.among(x.words) for names in words.STATE_NAMES.values())), None)
    if own is None:
        return ""
    components = [each for each in headings if named_in(each).is_substance]
    if (gases := gases_in(heading)) and (not components or any(gases & gases_in(each) for each in components)):
        return ""
    shared = {word for each in (*partners, *components) for word in each.words}
    found = [word for word in words_of(_IDENTIFIER.sub(" ", own.name)) if word.isalpha() and len(word) > 1]
    unknown = [word for word in found if not _is_known(word, _BESIDE_A_STATE) and not any_unit(word)]
    owners = {word for word, following in pairwise(found) if following in words.STATE_NAMES["T"]}
    unknown = [word for word in unknown if word not in words.INSTRUMENTS or word in owners]
    return "" if shared.intersection(unknown) else next(iter(unknown), "")


def unknown_words(text: str) -> list[str]:
    """Those that are not known to leave the basis of an amount as it is."""
    tokens = [token for token in _tokens(text) if token.isalpha() and not gas_cas(token)]
    found = (word for token in tokens if not any_unit(token) or len(token) < 3 for word in words_of(token))
    return [word for word in found if not _is_known(word, _BESIDE_A_UNIT)]


def unknown_in_unit(text: str) -> list[str]:
    """The unknown words of a unit of amount in this text: "grav" in "Result (% grav.)", but none in "North (%)"."""
    if (ratio := words.MASS_RATIO.search(plain(text))) and not any_unit(ratio[0]):
        return [ratio[0]]
    text = _SCALE_AS_ENDING.sub(" ", text)
    for inside in _BRACKETED.findall(text):
        is_unit = any(map(words.SCALES.fullmatch, _tokens(plain(inside))))
        if is_unit and not any_unit(inside) and (found := unknown_words(inside)):
            return found
    tokens = _tokens(text)
    for i, token in enumerate(tokens):
        if not words.SCALES.fullmatch(plain(token)) or len(tokens) - i - 1 > _LONGEST_UNIT:
            continue
        before = "" if not i or re.search(rf"[(\[{{,]\s*{re.escape(token)}", text) else tokens[i - 1]
        is_name = len(before) == 1 and i > 1 and f"{before} " in text  # Sample A %
        if not before.isdigit() and (found := unknown_words(" ".join(["" if is_name else before, *tokens[i + 1 :]]))):
            return found
    return []


def is_unclear_title(text: str) -> bool:
    """Of amounts: "Result (xyz)" has an unknown word where a unit would stand, but "Sample 1 (xyz)" is a name."""
    outside = words_of(_BRACKETED.sub(" ", text))
    is_general = all(_is_known(word, (words.ABOUT_COMPOSITION, words.AMOUNT_WORDS, words.RESULTS)) for word in outside)
    in_brackets = [x for x in _BRACKETED.findall(text) if not any_unit(x) and not any(map(str.isdigit, x))]
    return bool(unknown_in_unit(text) or (is_general and any(map(unknown_words, in_brackets))))


def has_unknown_unit(label: Label) -> bool:
    """For a label of a component's column, which may name the component too."""
    if (named := named_by(label)).is_substance:
        return bool(set(unknown_in_unit(label.text)) & set(named.extra))
    return is_unclear_title(label.text)


def names_a_scale(text: str) -> bool:
    """Such as "gewichtsprocent", in a note of which nothing else is understood."""
    return any(_SCALE_AS_ENDING.search(plain(token)) and unknown_in_unit(token) for token in _tokens(text))


def unknown_beside_state(heading: Heading) -> list[str]:
    found = (word for label in heading.labels for word in words_of(_IDENTIFIER.sub(" ", label.name)))
    known = (*_OF_THE_GAS, *_BESIDE_A_STATE, words.INSTRUMENTS)
    return [word for word in found if word.isalpha() and not _is_known(word, known) and not gas_cas(word.upper())]


def unknown_notes(notes: list[Row]) -> list[str]:
    """The nearest to the header, if there is one."""
    texts = [text for _, text, _ in texts_in(notes) if not measure_of(text)]
    return [text[:80] for text in texts if any(x not in words.PLAIN_TITLES for x in unknown_words(text))][-1:]


def unknown_basis(text: str) -> Question:
    return Question(f"{text[:80]!r} may be by mass or by mole; give --basis mass or --basis mole", "basis")
