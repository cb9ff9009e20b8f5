"""The composition's fields of a plan: which they are, and their units and bases."""

from collections.abc import Iterator

import numpy as np

from ...notation import vocabulary as words
from ...notation.amounts import ANALYSIS_TOLERANCE, TRACE_SCALE
from ...notation.composition import parse_balance
from ...notation.headings import LIQUID_VOLUME, Heading, text_of, words_of
from ...notation.units import FLOW, FRACTION, MASS, Unit, plain, unit_of
from ...parameters.components import SHORT_NAME_LENGTH, full_name, gas_cas, is_air
from ...parameters.schema import WATER
from ...thermo_types import Floats
from ..files.numbers import is_blank
from ..options import listed, parse_basis, reference
from ..plan import COMPONENT, Question
from .basis import settle_basis
from .constituents import named_by, named_in
from .draft import Draft
from .gas_columns import Part, choose_parts, is_amount, listed_parts, without_subtotals
from .leftovers import check_leftovers, check_not_flows, check_unlisted


def choose_composition(draft: Draft, is_needed: bool) -> list[Part]:
    """Beside a composition for every row, the file's components count only if that leaves a balance for them."""
    plan = draft.plan
    given = parse_balance(plan.composition, plan.meanings) if plan.composition else []
    named = {cas for makeup, _ in given for cas in makeup}
    others = [h for h in filter(is_amount, draft.free) if gas_cas(named_in(h).name) not in named]
    has_more = any(not each.unit or each.unit.scale > TRACE_SCALE for each in others) or draft.options.components
    if plan.composition and len(given) != 1 and not (given and has_more):
        return []
    fixed = {cas for makeup, _ in given[:-1] for cas in makeup}
    parts = [part for part in listed_parts(draft) or choose_parts(draft) if not fixed >= part.makeup.keys()]
    for part in parts:
        draft.set(part.heading, role=COMPONENT, holds=part.holds)
    if not parts and not plan.composition and not draft.having("?") and is_needed:
        hint = "head them like 'H2 (mol%)', give --map \"COLUMN=H2\" for each, or give --composition"
        draft.ask(Question(f"no column holds a component; {hint}"))
    return parts


def settle_composition(draft: Draft, parts: list[Part]) -> None:
    if draft.plan.composition and (found := list(filter(is_amount, draft.free))):
        titles = listed([each.title for each in found])
        if _hold_a_blend(draft, found):
            raise ValueError(
                f"the composition is both an option and in the columns {titles}; drop one, or --ignore them"
            )
        draft.remarks.notices.append(f"--composition was used, and not {titles}")
    if not parts:
        draft.plan.basis = "?" if draft.questions and MASS in draft.plan.notes_say else ""
        return
    parts, is_listed = without_subtotals(parts, draft), bool(parts[0].measure)
    units = [part.measure.unit if part.measure else None for part in parts] if is_listed else _units(draft, parts)
    for part, unit in zip(parts, units) if not is_listed else ():  # a list has given its own
        draft.set(part.heading, unit=unit.name if unit else "")
    with draft.asking():
        settle_basis(draft, parts, units)
    if LIQUID_VOLUME in (draft.plan.basis, *(field.basis for field in draft.plan.field)):
        raise ValueError("the composition is by liquid volume; give it by mole or by mass, or give --basis")
    amounts = np.array([_amounts(draft, part.heading, unit) for part, unit in zip(parts, units)])
    sums, is_bare = amounts.sum(axis=0), not any(units)
    if draft.plan.composition and is_bare:
        _settle_scale(draft, parts, sums)
    _settle_dryness(draft, parts, units, amounts / np.where(is_bare & (sums > 10.0), 100.0, 1.0))
    scales = [x for x, rows in (("%", sums > 10.0), ("fractions of 1", (sums > 0.0) & (sums <= 10.0))) if rows.any()]
    draft.remarks.hints["scale"] = " or ".join(scales) or "%"
    draft.remarks.notices.extend(_notices(draft, parts, is_bare and bool(np.any(sums <= 10.0))))
    if not is_listed and not (units[0] and units[0].kind == FLOW):
        check_leftovers(draft, parts, units, amounts)
    if is_listed:
        check_unlisted(draft)
    elif is_bare and not draft.options.basis:
        check_not_flows(draft, sums)


def _amounts(draft: Draft, heading: Heading, unit: Unit | None) -> Floats:
    factor = np.nan_to_num(heading.factor, nan=1.0)
    return float(factor * (unit.scale if unit else 1.0)) * draft.sample.numbers(heading.position, draft.format)


def _hold_a_blend(draft: Draft, headings: list[Heading]) -> bool:
    """Whether these columns are a whole analysis of several main components, and not just a purity or some traces."""
    amounts = np.array([_amounts(draft, each, each.unit) for each in headings])
    sums = amounts.sum(axis=0)
    is_whole = np.abs(sums / np.where(sums > 10.0, 100.0, 1.0) - 1.0) <= ANALYSIS_TOLERANCE
    return bool(np.any(is_whole & (amounts.max(axis=0, initial=0.0) < (1.0 - ANALYSIS_TOLERANCE) * sums)))


def _units(draft: Draft, parts: list[Part]) -> list[Unit | None]:
    """Bare numbers can be told apart by their sum only if all are bare."""
    headings = [part.heading for part in parts]
    own = [each.unit if each.unit and each.unit.kind == FRACTION else None for each in headings]
    spans = [unit if (unit := each.group.unit) and unit.kind == FRACTION else None for each in headings]
    # A unit in another row of the header, over or under one component alone, is a merged cell that spans them all.
    is_merged = [unit.scale > TRACE_SCALE and not _has_own_unit(part) for part, unit in zip(parts, own) if unit]
    texts = [{plain(text_of(x)) for x in draft.sample.cells(each.position) if not is_blank(x)} for each in headings]
    balances = [bool(each) and all(text in words.BALANCE for text in each) for each in texts]
    if balances.count(False) > 1 and is_merged == [True]:
        own = [None] * len(parts)
    if any(own) or len({unit.scale for unit in spans if unit}) > 1 or any(u and u.scale <= TRACE_SCALE for u in spans):
        own = [unit or span for unit, span in zip(own, spans)]
    units = [unit or parse_basis(draft.options.basis)[1] for unit in own]
    if any(units):
        units = [unit or (unit_of("%", FRACTION) if is_balance else None) for unit, is_balance in zip(units, balances)]
    if any(units) and (bare := [each for each, unit in zip(headings, units) if not unit]):
        why = f"the column {bare[0].title!r} has no unit but other components do; give it one with --basis, such as "
        remedy = f'--basis mol%, or leave it out with --ignore "{reference(bare[0], draft.headings)}"'
        draft.ask(Question(why + remedy, "unit", *bare))
    return units


def _has_own_unit(part: Part) -> bool:
    return any(label.unit and named_by(label).is_substance for label in part.heading.labels) or part.named is None


def _settle_scale(draft: Draft, parts: list[Part], sums: Floats) -> None:
    """Beside a balance, no sum tells fractions from percentages."""
    headings = [part.heading for part in parts]
    cells = [cell for each in headings for cell in draft.sample.cells(each.position) if not is_blank(cell)]
    is_fraction = all(
        {"x", "y", "z", "frac", "fraction"} & set(words_of(each.title.replace("H2", " "))) for each in headings
    )
    if draft.format.parse_column(cells)[1].all():  # each has its percent sign
        return
    for heading in headings:
        draft.set(heading, unit="%" if np.any(sums > 1.0 + ANALYSIS_TOLERANCE) else FRACTION)
    if not is_fraction and np.all(sums <= 1.0 + ANALYSIS_TOLERANCE):
        why = f"{headings[0].title!r} may be a fraction or a percentage; give --basis fraction or --basis mol%"
        draft.ask(Question(why, "unit", *headings))


def _settle_dryness(draft: Draft, parts: list[Part], units: list[Unit | None], shares: Floats) -> None:
    """Beside its water, an analysis is of the dry gas if it says so, or if a hint and its sum agree."""
    is_water = np.array([part.makeup.keys() == {WATER} for part in parts])
    notes = words_of(" ".join(text_of(cell) for _, cells in draft.sample.notes_above for cell in cells))
    is_said = any(part.says(words.DRY_WORDS) for part in parts) and not np.allclose(shares.sum(axis=0), 1.0, atol=5e-4)
    for water, unit in ((part, unit) for part, unit, flag in zip(parts, units, is_water) if flag):
        if water.says(words.DRY_WORDS) and not water.says(words.WET_WORDS):
            continue
        is_whole = np.abs(shares[~is_water].sum(axis=0) - 1.0) < np.abs(shares.sum(axis=0) - 1.0)
        is_hinted = (water.says(words.WET_WORDS) or words.DRY_WORDS.among(notes)) and is_whole.any()
        if (is_said or is_hinted) and (not unit or (unit.scale > TRACE_SCALE and unit.kind == FRACTION)):
            for part in (part for part in parts if part is not water and not part.says(words.WET_WORDS)):
                draft.set(part.heading, dry=True)


def _notices(draft: Draft, parts: list[Part], are_fractions: bool) -> Iterator[str]:
    for part in (part for part in parts if part.named and not is_air(part.holds)):
        option, title, meaning = reference(part.heading, draft.headings), part.heading.title, full_name(part.cas)
        name = part.named.name if part.named else ""
        # cas_number reports the short synonyms.
        is_synonym = len(name) > SHORT_NAME_LENGTH and not gas_cas(name) and name.lower() != meaning.lower()
        if part.is_lump:
            options = f'--map "{option}=nC7" or --map "{option}=MW=96,SG=0.72"'
            yield f"the lump {title!r} was taken for {meaning}; say what it is as with {options}"
        elif is_synonym or (name in words.OTHER_MEANINGS and not part.heading.unit):
            yield f'{title!r} was taken for {meaning}; if it is something else, give --ignore "{option}"'
    if len(parts) == 1 and are_fractions and not draft.plan.composition:
        yield (
            f"{parts[0].heading.title!r} is the only component and has no unit, so 1 was read as pure "
            f"{full_name(parts[0].cas) if parts[0].named else parts[0].holds}, not as 1 %; --basis mol% says otherwise"
        )
