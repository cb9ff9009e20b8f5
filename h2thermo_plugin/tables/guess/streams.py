"""Components' flows, and the several lists of components in a simulator's stream table."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...notation import vocabulary as words
from ...notation.headings import LIQUID_VOLUME, Heading, read_label, words_of
from ...notation.units import FLOW, FRACTION, MASS, MOLE, Unit, flow_unit, plain

_KNOWN = (words.SECTION_WORDS, words.AMOUNT_WORDS, words.MOLE_WORDS, words.MASS_WORDS, words.FLOW_WORDS, words.LINKS,
          words.PHASE_WORDS, words.LIQUID_WORDS, words.Words("phase std standard ideal"))  # fmt: skip
_RATE = re.compile(
    r"(?:(?:kg|lb|g)[ -])?[^\W\d_][\w³-]*(?:\(n\))? ?/ ?[a-z]+\b|\b(?:sl|sc|m+sc)[a-z]{1,2}\b", re.IGNORECASE
)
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
    bases = [basis for basis, known in ((MOLE, words.MOLE_WORDS), (MASS, words.MASS_WORDS)) if known.among(said)]
    is_share = label.unit or any(words.SCALES.match(word) or word == "composition" for word in said)
    if (
        not (said or (unit and unit.sense))
        or not all(any(word in each for each in _KNOWN) for word in said)
        or not (is_flow or is_share)
    ):
        return None
    # Without a unit of normal volume, a simulator's volumes are those of liquids.
    basis = (unit and unit.sense) or (LIQUID_VOLUME if "vol" in plain(rest) else "".join(bases) * (len(bases) == 1))
    return Measure(FLOW if is_flow else FRACTION, basis, unit, "".join(words.PHASE_WORDS.among(said)))


def split(title: str) -> tuple[str, str]:
    """The title of its list, if it has one, and its own."""
    for form in (re.fullmatch(each, title) for each in _FORMS):
        if form and measure_of(form[1]) and not measure_of(f"flow {form[2]}") and not _RATE.fullmatch(form[2]):
            return form[1], form[2]
    return "", title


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
        name = re.sub(
            r"(?i)[ _]*\b(?:(?:mass|mol\w*)[ _])?(?:flow ?(?:rate)?|rate)\b", "", without_flow(own)[0]
        ).strip()
        if measure := measure_of(section) if section else flow and Measure(FLOW, "", None):
            unit = (flow or above.get(section) if measure.kind == FLOW else heading.unit) or measure.unit
            measure = measure._replace(unit=unit, basis=(unit and unit.sense) or measure.basis)
            lists.setdefault((section, seen[heading.title] * bool(section)), []).append(Member(heading, name, measure))
    return list(lists.values())
