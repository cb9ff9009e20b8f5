"""Which columns are the composition, and what each holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...models.data import critical_constants
from ...notation import vocabulary as words
from ...notation.amounts import TRACE_SCALE
from ...notation.bases import bases_mentioned, bases_stated
from ...notation.composition import Makeup
from ...notation.headings import LIQUID_VOLUME, Heading, Label, read_label, stated_bases, words_of
from ...notation.units import FLOW, FRACTION, MASS, MOLE, plain
from ...parameters.components import cas_number, gas_cas, is_air, is_mixture
from ...parameters.pseudo import Component
from ...parameters.schema import WATER
from ..options import find_column, parse_basis, reference
from ..plan import OPEN, Question
from ..read.analysis import makeup_of
from .constituents import Kind, Named, is_chemical, named_by, named_in
from .draft import Draft
from .streams import Measure, Member, is_whole_flow, lists_in, measure_of, split
from .unknown_words import unknown_basis

_CARBONS: dict[Component | None, int] = {
    gas_cas(f"{form}C{n}"): n for n in range(1, 11) for form in ("", "i", "neo") if gas_cas(f"{form}C{n}")
}


class Part(NamedTuple):
    """A column of the composition."""

    heading: Heading
    holds: str  # as for --map
    makeup: Makeup
    named: Named | None = None  # None if the user said what it holds
    measure: Measure | None = None  # of the list that it is in

    @property
    def bases(self) -> set[str]:
        """What its own heading says, or else the label that spans it."""
        if self.measure:
            return {self.measure.basis} - {""}
        title, *others = self.heading.labels
        own = stated_bases(title).union(*(stated_bases(x) if named_by(x).is_substance else _bases(x) for x in others))
        return own or set(_bases(self.heading.group))

    @property
    def is_lump(self) -> bool:
        return self.named is not None and self.named.kind is Kind.LUMP

    @property
    def cas(self) -> str:
        return str(next(iter(self.makeup)))

    def says(self, known: words.Words) -> bool:
        return any(known.among(words_of(label.text)) for label in (*self.heading.labels, self.heading.group))


def _bases(label: Label) -> frozenset[str]:
    """Of a label over or under a component's name, which may be about anything: "Mass spectrometer" is no basis."""
    text = f"{label.name} {label.unit_text}" if label.unit else label.name
    is_other = words.NOT_AMOUNTS.among(label.words) and not label.unit
    return frozenset() if is_other else bases_stated(text.strip()) or bases_mentioned(text)


def unexplained(heading: Heading, headings: Sequence[Heading], why: str) -> Question:
    """For a column that may be part of the gas."""
    name, found = reference(heading, headings), named_in(heading)
    mapping = f'--map "{name}={found.name if found.kind is Kind.COMPOUND else "..."}"'
    remedy = f'say what it holds, as with {mapping}, or leave it out with --ignore "{name}"'
    return Question(f"the column {heading.title or name!r} {why}; {remedy}", OPEN, heading)


def _mapped(draft: Draft) -> dict[int, Part]:
    found = {find_column(draft.headings, title): holds for title, holds in draft.options.components.items()}
    return {each.position: Part(each, holds, makeup_of(each.title, holds)) for each, holds in found.items()}


def listed_parts(draft: Draft) -> list[Part]:
    """Of the best list that has a title, or else of the components' flows if there are no fractions."""
    mapped, wanted = _mapped(draft), parse_basis(draft.options.basis)[0]
    free = [each for each in draft.having("none") if each.position in mapped or each.position not in draft.spent]

    def gases(members: list[Member]) -> int:
        kinds = (named_by(read_label(each.name)).kind for each in members if each.heading.position not in mapped)
        return len(members) - sum(kind not in (Kind.COMPOUND, Kind.LUMP, Kind.AIR, Kind.MIXTURE) for kind in kinds)

    def merit(members: list[Member]) -> tuple[int, ...]:
        measure = members[0].measure
        return not measure.phase, measure.basis not in ("", LIQUID_VOLUME), measure.basis == wanted, gases(members)

    lists = lists_in(free)
    in_lists = {each.heading.position for members in lists for each in members}
    has_fractions = mapped.keys() - in_lists or any(
        is_amount(h) and h.position not in in_lists and (not h.unit or h.unit.scale > TRACE_SCALE) for h in free
    )
    fewest = 1 if draft.plan.composition else 2  # one flow may be of anything
    rivals = [x for x in lists if gases(x) >= fewest or split(x[0].heading.title)[0] in draft.plan.sections]
    if has_fractions or not rivals:
        return []
    best, parts = max(rivals, key=merit), []
    is_plain = not any(named_in(x.heading).extra or "comp" in x.heading.words for x in best)
    if len(rivals) == 1 and best[0].measure.kind != FLOW and is_plain:
        return []  # plain headings, such as "Mole fraction (H2)"
    if best[0].measure.phase and len({members[0].measure.phase for members in rivals}) > 1:
        why = 'the lists of components are of different phases; leave out all but one, as with --ignore "*Liquid*"'
        draft.ask(Question(why, OPEN, *(each.heading for members in rivals for each in members)))
        return []
    for heading, name, measure in best:
        named = named_by(read_label(name))
        draft.set(heading, unit=measure.unit.name if measure.unit else FLOW * (measure.kind == FLOW))
        with draft.asking():
            if part := mapped.get(heading.position):
                parts.append(part._replace(measure=measure))
            elif named.is_substance and not named.extra:
                parts.append(_part(heading, named, draft.headings)._replace(measure=measure))
            elif named.kind is not Kind.TOTAL and not measure_of(f"flow {name}"):
                parts.append(_looked_up(heading, named, draft.headings, name)._replace(measure=measure))
    # The flow of the whole stream checks theirs.
    wholes = [
        x for members in lists for x in members if x.measure.unit and x.measure.kind == FLOW and is_whole_flow(x.name)
    ]
    for heading, _, measure in (
        wholes[:1] if (own := best[0].measure).kind == FLOW and own.unit and not own.phase else ()
    ):
        draft.set(heading, role="total", unit=measure.unit and measure.unit.name, basis="")
    return _without_repeats(parts, wanted, draft)


def choose_parts(draft: Draft) -> list[Part]:
    """Those that the user has mapped, and those of the free ones whose headings are beyond doubt."""
    headings, sample, mapped, wanted = draft.headings, draft.sample, _mapped(draft), parse_basis(draft.options.basis)[0]
    named = [(each, named_in(each)) for each in draft.free]
    substances = [(each, found) for each, found in named if found.is_substance]
    sure = [(each, found) for each, found in substances if not found.extra]
    if any(each.unit and found.is_plain for each, found in sure):
        sure = [(each, found) for each, found in sure if each.unit or (found.is_plain and found.kind is not Kind.AIR)]
    if not sure and _share_a_qualifier(substances, draft):
        sure = substances
    parts = []
    for each, found in sure:
        with draft.asking():
            parts.append(_part(each, found, headings))
    by_mass = wanted == MASS or any(MASS in part.bases for part in parts)
    has_units, taken = any(each.unit for each, _ in sure), {each.position for each, _ in sure}
    for heading, found in named:
        if heading.position in taken or found.kind in (Kind.TOTAL, Kind.SUBTOTAL, Kind.OTHER):
            continue
        unit, is_part = heading.unit, False
        if unit and (unit.sense == MOLE or (unit.sense and by_mass) or (not unit.sense and unit.scale < TRACE_SCALE)):
            is_part = not sample.is_text(heading.position)
        elif sure and found.kind is Kind.UNKNOWN and bool(unit) == has_units and not (unit and unit.sense):
            is_part = sample.is_numeric(heading.position) and is_chemical(found.name)
        with draft.asking():
            parts += [_looked_up(heading, found, headings, heading.labels[0].name)] if is_part else []
    for heading, _ in substances if not parts and not mapped else ():
        if sample.is_numeric(heading.position) and heading in draft.free:
            draft.ask(unexplained(heading, headings, "names a gas, but may not be its share of the whole"))
    return sorted([*_without_repeats(parts, wanted, draft), *mapped.values()], key=lambda part: part.heading.position)


def _share_a_qualifier(substances: list[tuple[Heading, Named]], draft: Draft) -> bool:
    """Such as "Inlet H2" and "Inlet CH4"; unknown words do only if they cannot be a basis that we do not know."""
    extras = {found.extra for _, found in substances}
    if len(substances) < 2 or len(extras) > 1:
        return False
    (extra,), options = extras, draft.options
    is_known = all(any(word in each for each in (words.PLACES, words.PROCESS, words.OWNERS)) for word in extra)
    has_basis = all(each.unit and each.unit.sense for each, _ in substances) or options.basis
    is_path = all(re.search(rf"[.:\\]\s*{re.escape(found.name)}", each.title) for each, found in substances[:1])
    is_amount = not any(word not in words.OWNERS for word in words.NOT_AMOUNTS.among(extra))
    if is_amount and not (is_known or has_basis or is_path or options.components) and all(map(str.isalpha, extra)):
        draft.ask(unknown_basis(" ".join(label.text for label in substances[0][0].labels)))
        return True
    return bool(is_amount and (is_known or has_basis or is_path))


def _part(heading: Heading, named: Named, headings: Sequence[Heading]) -> Part:
    if is_air(named.name):
        return Part(heading, "air", makeup_of("air", "air"), named)
    try:
        cas = cas_number(f"n{named.name}" if named.kind is Kind.LUMP and not gas_cas(named.name) else named.name)
        critical_constants(cas)
    except ValueError as error:
        cause = str(error).partition(";")[0]
        raise unexplained(heading, headings, f"seems to be part of the gas, but: {cause}") from None
    return Part(heading, named.name if gas_cas(named.name) == cas else cas, {cas: 1.0}, named)


def _looked_up(heading: Heading, named: Named, headings: Sequence[Heading], name: str) -> Part:
    """A column whose unit makes it part of the gas, but whose name is not a common one."""
    name = re.sub(r"^[xyz][_ ]|^[xyz](?=[A-Z])|^[xyz]\((?=.*\)$)|(?<=\w)\)$", "", name)
    if named.kind is Kind.GROUP:
        raise unexplained(heading, headings, "is part of the gas, but names no one compound")
    if named.kind is Kind.MIXTURE or is_mixture(name):
        raise unexplained(heading, headings, "is part of the gas, but names a mixture, not a compound")
    is_nameless = not any(map(str.isalpha, name)) or all(word in words.LIQUID_WORDS for word in words_of(name))
    if is_nameless and not re.fullmatch(r"\d+-\d\d-\d", name):
        raise unexplained(heading, headings, "seems to be part of the gas, but names no component")
    return _part(heading, Named(Kind.COMPOUND, name), headings)


def _without_repeats(parts: list[Part], wanted_basis: str, draft: Draft) -> list[Part]:
    """A report may give each component twice, by mole and by mass: keep the fuller set, or else that by mole."""
    by_mass, is_wet = sum(MASS in part.bases for part in parts), any(WATER in part.makeup for part in parts)
    prefer_mass = wanted_basis == MASS if wanted_basis else by_mass > len(parts) - by_mass

    def merit(part: Part) -> tuple[bool, ...]:
        is_volume = "vol" in plain(" ".join(label.name + label.unit_text for label in part.heading.labels))
        is_plain = part.named is not None and part.named.is_plain
        suits = part.says(words.WET_WORDS) == is_wet
        return suits, (MASS in part.bases) == prefer_mass, bool(part.bases), not is_volume, is_plain

    rivals: dict[tuple[object, ...], list[Part]] = {}
    for part in parts:
        rivals.setdefault((part.is_lump, *part.makeup), []).append(part)
    kept = []
    for same in rivals.values():
        first, *others = sorted(same, key=merit, reverse=True)
        if twins := [each.heading for each in others if merit(each) == merit(first)]:
            why = f"the columns {first.heading.title!r} and {twins[0].title!r} are the same component; leave one out"
            remedy = f'as with --ignore "{reference(twins[0], draft.headings)}" (a * stands for any text)'
            draft.ask(Question(f"{why}, {remedy}", OPEN, *twins))
        kept.append(first)
    return kept


def without_subtotals(parts: list[Part], draft: Draft) -> list[Part]:
    """Beside its own members, a lump such as C6+ may be their sum."""
    sample, form = draft.sample, draft.format
    for lump in [part for part in parts if part.is_lump]:
        lightest = _CARBONS.get(next(iter(lump.makeup)), 11)
        others = [part for part in parts if part is not lump and len(part.makeup) == 1]
        covered = [part for part in others if _CARBONS.get(next(iter(part.makeup)), 0) >= lightest]
        if not covered:
            continue
        own = sample.numbers(lump.heading.position, form)
        members = sum(sample.numbers(part.heading.position, form) for part in covered)
        if own.any() and np.allclose(own, members, rtol=0.01, atol=0.0):
            parts = [part for part in parts if part is not lump]
            draft.set(lump.heading, role="none")
        elif own.any() and np.all(own >= members):
            draft.ask(unexplained(lump.heading, draft.headings, f"may or may not include {covered[0].heading.title!r}"))
    return parts


def is_amount(heading: Heading) -> bool:
    return named_in(heading).is_substance and (heading.unit is None or heading.unit.kind == FRACTION)
