"""Components' flows, and the several lists of components in a simulator's stream table."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...notation import vocabulary as words
from ...notation.headings import LIQUID_VOLUME, Heading, bases_among, read_label, words_of
from ...notation.units import FLOW, FRACTION, Unit, flow_unit, plain

_KNOWN = (words.SECTION_WORDS, words.AMOUNT_WORDS, words.MOLE_WORDS, words.MASS_WORDS, words.FLOW_WORDS, words.LINKS,
          words.PHASE_WORDS, words.LIQUID_WORDS, words.Words("phase std standard ideal"))  # fmt: skip
_RATE = re.compile(
    r"(?:(?:kg|lb|g)[ -])?[^\W\d_][\w³-]*(?:\(n\))? ?/ ?[a-z]+\b|\b(?:sl|sc|m+sc)[a-z]{1,2}\b", re.IGNORECASE
)
_FLOW_WORDS = re.compile(r"(?i)(?<![a-z])(?:(?:mass|mol\w*)[ _])?flow ?(?:rate)?(?![a-z])")
_FORMS = (r"(.+?): (.+)", r"(.+?) / (.+)", r"(.+?) ?\((.+?)\)(?: ?[(\[][^()]*[)\]])?", r"(.+?) - (.+)")


class Measure(NamedTuple):
    """What a list of components holds."""

    kind: str
    basis: str
    unit: Unit | None
    phase: str = ""  # unless it is of the whole stream


def without_flow(text: str) -> tuple[str, Unit | None]:
    """A text less its unit of flow, and that unit."""
    text = re.sub(r"_(\w{1,5}?)_(h|hr|s|d|min)$", r" \1/\2", text) if text.count("_") > 1 else text
    for found in _RATE.finditer(text):
        if unit := flow_unit(found[0]):
            return re.sub(r"\(\s*\)|\[\s*\]", "", text.replace(found[0], " ")).strip(" _,-:/"), unit
    return text, None


@lru_cache(maxsize=4096)
def measure_of(title: str) -> Measure | None:
    """Of such as "Mole Flows", "Component flows (kg/h)" or "Master Comp Mass Frac"."""
    rest, flow = without_flow(title)
    label = read_label(rest)
    said, unit = words_of(_RATE.sub(" ", label.name)), flow or label.unit
    is_flow = bool(flow or words.FLOW_WORDS.among(said))
    bases = bases_among(said)
    is_share = label.unit or any(words.SCALES.match(word) or word == "composition" for word in said)
    if (
        not (said or (unit and unit.sense))
        or not all(any(word in each for each in _KNOWN) for word in said)
        or not (is_flow or is_share)
    ):
        return None
    # Without a unit of normal volume, a simulator's volumes are those of liquids.
    basis = (unit and unit.sense) or (LIQUID_VOLUME if "vol" in plain(rest) else "".join(bases) * (len(bases) == 1))
    if re.search(r"(?i)\bcomp vol\w* frac", title):
        basis = LIQUID_VOLUME
    return Measure(FLOW if is_flow else FRACTION, basis, unit, "".join(words.PHASE_WORDS.among(said)))


def split(title: str) -> tuple[str, str]:
    """The title of its list, if it has one, and its own."""
    for form in (re.fullmatch(each, title) for each in _FORMS):
        if form and measure_of(form[1]) and not measure_of(f"flow {form[2]}") and not _RATE.fullmatch(form[2]):
            return form[1], form[2]
    return "", title


def is_whole_flow(name: str) -> bool:
    """Such as "Total" or "Mole Flows", which name no component."""
    measure = measure_of(f"flow {name}")
    return measure is not None and not measure.phase


def name_in(title: str) -> str:
    """Without what says that it is a flow."""
    return _FLOW_WORDS.sub(" ", without_flow(title)[0]).strip(" _")


class Member(NamedTuple):
    heading: Heading
    name: str
    measure: Measure


def lists_in(headings: Sequence[Heading]) -> list[list[Member]]:
    """Those that stand under one title make a list, as do all that have a unit of flow and no such title."""
    lists: dict[tuple[str, int], list[Member]] = {}
    above: dict[str, Unit | None] = {}
    seen: Counter[str] = Counter()
    for heading in headings:
        (section, own), texts = split(heading.title), [x.text for x in (*heading.labels[1:], heading.group)]
        flow = next(filter(None, (without_flow(text)[1] for text in (heading.title, *texts))), None)
        above[heading.title] = flow
        seen[heading.title] += 1  # each phase repeats the titles
        name, said = name_in(own), _FLOW_WORDS.search(own)
        if measure := measure_of(section or (said[0] if said else "flow" * bool(flow))):
            unit = (flow or above.get(section) if measure.kind == FLOW else heading.unit) or measure.unit
            is_liquid = measure.kind == FRACTION and measure.basis == LIQUID_VOLUME
            measure = measure._replace(
                unit=unit, basis=measure.basis if is_liquid else (unit and unit.sense) or measure.basis
            )
            lists.setdefault((section, seen[heading.title] * bool(section)), []).append(Member(heading, name, measure))
    return list(lists.values())
