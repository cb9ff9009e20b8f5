"""Which columns are the composition, and what each holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...models.data import critical_constants
from ...notation.amounts import DRY_AIR, TRACE_SCALE
from ...notation.composition import identity, parse_makeup
from ...notation.units import FRACTION, MASS, MOLE, plain
from ...parameters.components import cas_number, full_name, gas_cas, is_air, is_mixture
from ...parameters.pseudo import Component
from ..files.numbers import NumberFormat
from . import vocabulary as words
from .constituents import Kind, Named, is_chemical, named_by, named_in
from .headers import Heading, stated_bases, words_of
from .options import ReadOptions, find_column, reference
from .sample import Sample
from .surrounding_text import bases_of
from .unknown_words import unknown_basis

_CARBONS: dict[Component | None, int] = {
    gas_cas(f"{form}C{n}"): n for n in range(1, 11) for form in ("", "i", "neo") if gas_cas(f"{form}C{n}")
}


class Part(NamedTuple):
    """A column of the composition."""

    heading: Heading
    makeup: dict[Component, float]  # mole fractions
    meaning: str  # for the user
    named: Named | None = None  # None if the user said what it holds

    @property
    def bases(self) -> set[str]:
        """What its own heading says, or else the label that spans it."""
        title, *others = self.heading.labels
        own = stated_bases(title).union(*(stated_bases(x) if named_by(x).is_substance else bases_of(x) for x in others))
        return own or set(bases_of(self.heading.group))

    @property
    def is_lump(self) -> bool:
        return self.named is not None and self.named.kind is Kind.LUMP


def unexplained(heading: Heading, headings: Sequence[Heading], why: str) -> ValueError:
    """The error for a column that may be part of the gas, with the options that settle it."""
    name = reference(heading, headings)
    example = found.name if (found := named_in(heading)).kind is Kind.COMPOUND else "CH4"
    return ValueError(
        f'the column {heading.title or name!r} {why}; say what it holds, as with --map "{name}={example}", '
        f'or leave it out with --ignore "{name}"'
    )


def choose_parts(
    headings: Sequence[Heading], free: Sequence[Heading], options: ReadOptions, sample: Sample, wanted_basis: str
) -> list[Part]:
    """Those that the user has mapped, and those of the `free` ones whose headings are beyond doubt."""
    mapped = {
        (heading := find_column(headings, title)).position: _mapped(heading, target)
        for title, target in options.components.items()
    }
    named = [(each, named_in(each)) for each in free if each.position not in mapped]
    substances = [(each, found) for each, found in named if found.is_substance]
    sure = [(each, found) for each, found in substances if not found.extra]
    if any(each.unit and found.is_plain for each, found in sure):
        sure = [(each, found) for each, found in sure if each.unit or (found.is_plain and found.kind is not Kind.AIR)]
    if not sure and _share_a_qualifier(substances, options):
        sure = substances
    parts = [_part(each, found, headings) for each, found in sure]

    by_mass = wanted_basis == MASS or any(MASS in part.bases for part in parts)
    has_units, taken = any(each.unit for each, _ in sure), {each.position for each, _ in sure}
    for heading, found in named:
        if heading.position in taken or found.kind in (Kind.TOTAL, Kind.SUBTOTAL, Kind.OTHER):
            continue
        unit = heading.unit
        if unit and (unit.sense == MOLE or (unit.sense and by_mass) or (not unit.sense and unit.scale < TRACE_SCALE)):
            if not sample.is_text(heading.position):
                parts.append(_looked_up(heading, found, headings))
        elif sure and found.kind is Kind.UNKNOWN and bool(unit) == has_units and not (unit and unit.sense):
            is_compound = sample.is_numeric(heading.position) and is_chemical(found.name)
            parts += [_looked_up(heading, found, headings)] if is_compound else []
    if not parts and not mapped and substances and sample.is_numeric(substances[0][0].position):
        raise unexplained(substances[0][0], headings, "names a gas, but may not be its share of the whole")
    return sorted(
        [*_without_repeats(parts, wanted_basis, headings), *mapped.values()], key=lambda p: p.heading.position
    )


def _share_a_qualifier(substances: list[tuple[Heading, Named]], options: ReadOptions) -> bool:
    """Such as "Inlet H2" and "Inlet CH4"; unknown words do only if they cannot be a basis that we do not know."""
    extras = {found.extra for _, found in substances}
    if len(substances) < 2 or len(extras) > 1:
        return False
    (extra,) = extras
    is_known = all(any(word in each for each in (words.PLACES, words.PROCESS, words.OWNERS)) for word in extra)
    has_basis = all(each.unit and each.unit.sense for each, _ in substances) or options.basis
    is_path = all(re.search(rf"[.:\\]\s*{re.escape(found.name)}", each.title) for each, found in substances[:1])
    is_amount = not any(word not in words.OWNERS for word in words.NOT_AMOUNTS.among(extra))
    if is_amount and not (is_known or has_basis or is_path or options.components) and all(map(str.isalpha, extra)):
        raise unknown_basis(" ".join(label.text for label in substances[0][0].labels))
    return bool(is_amount and (is_known or has_basis or is_path))


def _mapped(heading: Heading, target: str) -> Part:
    try:
        makeup = parse_makeup(heading.labels[0].name or heading.title, target)
    except ValueError as error:
        raise ValueError(f"cannot map the column {heading.title!r} to {target!r}: {error}") from None
    makeup = {identity(each): z for each, z in makeup.items()}
    first, *others = makeup
    meaning = target if others else full_name(first) if isinstance(first, str) else f"a lump of {first.MW:g} g/mol"
    return Part(heading, makeup, meaning)


def _part(heading: Heading, named: Named, headings: Sequence[Heading]) -> Part:
    if is_air(named.name):
        return Part(heading, {cas_number(name): z for name, z in DRY_AIR.items()}, "dry air", named)
    try:
        cas = cas_number(f"n{named.name}" if named.kind is Kind.LUMP and not gas_cas(named.name) else named.name)
        critical_constants(cas)
    except ValueError as error:
        cause = str(error).partition(";")[0]
        raise unexplained(heading, headings, f"seems to be part of the gas, but: {cause}") from None
    return Part(heading, {cas: 1.0}, full_name(cas), named)


def _looked_up(heading: Heading, named: Named, headings: Sequence[Heading]) -> Part:
    """A column whose unit makes it part of the gas, but whose name is not a common one."""
    name = re.sub(r"^[xyz][_ ]|^[xyz](?=[A-Z])|^[xyz]\((?=.*\)$)|(?<=\w)\)$", "", heading.labels[0].name)
    if named.kind is Kind.GROUP:
        raise unexplained(heading, headings, "is part of the gas, but names no one compound")
    if named.kind is Kind.MIXTURE or is_mixture(name):
        raise unexplained(heading, headings, "is part of the gas, but names a mixture, not a compound")
    is_nameless = not any(map(str.isalpha, name)) or all(word in words.LIQUID_WORDS for word in words_of(name))
    if is_nameless and not re.fullmatch(r"\d+-\d\d-\d", name):
        raise unexplained(heading, headings, "seems to be part of the gas, but names no component")
    return _part(heading, Named(Kind.COMPOUND, name), headings)


def _without_repeats(parts: list[Part], wanted_basis: str, headings: Sequence[Heading]) -> list[Part]:
    """A report may give each component twice, by mole and by mass: keep the fuller set, or else that by mole."""
    by_mass = sum(MASS in part.bases for part in parts)
    prefer_mass = wanted_basis == MASS if wanted_basis else by_mass > len(parts) - by_mass

    def merit(part: Part) -> tuple[bool, ...]:
        is_volume = "vol" in plain(" ".join(label.name + label.unit_text for label in part.heading.labels))
        is_plain = part.named is not None and part.named.is_plain
        return (MASS in part.bases) == prefer_mass, bool(part.bases), not is_volume, is_plain

    rivals: dict[tuple[object, ...], list[Part]] = {}
    for part in parts:
        rivals.setdefault((part.is_lump, *part.makeup), []).append(part)
    kept = []
    for same in rivals.values():
        first, *others = sorted(same, key=merit, reverse=True)
        if others and merit(others[0]) == merit(first):
            raise ValueError(
                f"the columns {first.heading.title!r} and {others[0].heading.title!r} are the same component; "
                f'leave one out, as with --ignore "{reference(others[0].heading, headings)}" (a * stands for any text)'
            )
        kept.append(first)
    return kept


def without_subtotals(parts: list[Part], sample: Sample, form: NumberFormat, headings: Sequence[Heading]) -> list[Part]:
    """Beside its own members, a lump such as C6+ may be their sum."""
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
        elif own.any() and np.all(own >= members):
            raise unexplained(lump.heading, headings, f"may or may not include {covered[0].heading.title!r}")
    return parts


def is_amount(heading: Heading) -> bool:
    return named_in(heading).is_substance and (heading.unit is None or heading.unit.kind == FRACTION)
