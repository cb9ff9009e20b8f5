"""Whether a composition is by mole or by mass, from its headings and the text around it."""

import re
from collections.abc import Sequence

from ...notation import vocabulary as words
from ...notation.amounts import TRACE_SCALE
from ...notation.bases import bases_in_caption, bases_mentioned, bases_stated
from ...notation.headings import Heading, read_label, text_of, words_of
from ...notation.units import FLOW, FRACTION, MASS, MOLE, Unit, unit_of
from ..files.numbers import has_numbers, split_unit, starts_numeric
from ..options import parse_basis
from ..plan import COLUMNS, Question
from .constituents import Kind, named_by
from .draft import Draft
from .gas_columns import Part
from .sample import Sample, texts_in
from .streams import without_flow
from .unknown_words import (
    has_unknown_unit,
    is_unclear_title,
    names_a_scale,
    unknown_basis,
    unknown_in_unit,
    unknown_notes,
    unknown_words,
)

_NOT_STATED = "the headings do not say whether the composition is by mole or by mass; give --basis mole or --basis mass"


def settle_basis(draft: Draft, parts: list[Part], units: list[Unit | None]) -> None:
    given, sample, plan = parse_basis(draft.options.basis)[0], draft.sample, draft.plan
    stated = [_own_basis(part, given) for part in parts]
    for part, basis in zip(parts, stated):
        draft.set(part.heading, basis=basis)
    if all(stated):
        plan.basis = "mass" if set(stated) == {MASS} else ""  # for any that is added
        return
    silent = [part for part, basis in zip(parts, stated) if not basis]
    shared = {basis for basis, unit in zip(stated, units) if basis and (not unit or unit.scale > TRACE_SCALE)}
    said = _basis_columns(draft, parts, units)
    if len(shared) > 1:
        why = f"the column {silent[0].heading.title!r} could be by mole or by mass, as others are; give --basis"
        raise Question(why, "basis")
    basis = "".join(shared) or _basis_in_cells(sample, [x.heading.position for x in parts]) or _basis_in_notes(sample)
    plan.basis = basis  # type: ignore[assignment]  # by liquid volume is refused next
    if not basis:
        headings = [each for each, field in zip(draft.headings, plan.field) if field.role != "ignored"]
        above = [each for each in headings if plan.layout == COLUMNS and each.position < parts[0].heading.position]
        _check_percent_is_clear(headings, sample)
        _check_remarks_are_known(headings, sample, [h for h in above if h in above[-1:] or not unknown_words(h.title)])
        for part in silent:  # Y is a mass fraction in combustion, and a vapour's mole fraction elsewhere
            if re.match(r"Y[_(\[]", part.heading.title) or (part.measure and part.measure.kind == FLOW):
                raise unknown_basis(part.heading.title)
    if basis != MASS:
        _check_labels_are_known(silent)
    if said:
        text, default = " or ".join(f"by {each}" for each in sorted(said - {""}, reverse=True)), basis or MOLE
        if "" in said and said != {"", default}:
            text += f" where a sample says so under {draft.having('basis')[0].title!r}, else by {default}"
        draft.remarks.hints["basis"] = text + ", as each sample says" * (len(said) > 1 and "" not in said)
    elif not basis and not any(stated):
        draft.remarks.hints["basis"] = "by mole (it does not say; --basis mass if it is not)"
        for note in unknown_notes(sample.notes_above):
            draft.remarks.warnings.append(f"{note!r} was not understood; if it says by mass, give --basis mass")


def _own_basis(part: Part, given: str) -> str:
    bases, title, unit = part.bases, part.heading.title, part.measure.unit if part.measure else part.heading.unit
    if len(bases) > 1 and not given:
        raise Question(f"the column {title!r} is said to be both by mole and by mass; give --basis", "basis")
    if given and (len(bases) > 1 or not (unit and unit.sense)):
        return given
    if given and bases != {given} and unit and (unit.scale > TRACE_SCALE or unit.kind == FLOW):
        raise ValueError(f"the column {title!r} is by {''.join(bases)}, but --basis says {given}; drop the option")
    return "".join(bases)


def _basis_columns(draft: Draft, parts: list[Part], units: list[Unit | None]) -> set[str]:
    """Texts such as "wt%" give each row its own basis. Those that the first rows state, and "" if one states none."""
    bare = {part.heading.position: part.heading for part, unit in zip(parts, units) if not unit}
    is_turned, cells = draft.plan.layout == COLUMNS, draft.sample.cells
    basis_in = bases_in_caption if is_turned else bases_stated
    for heading in draft.having("none"):
        place = heading.position
        texts = {cell for cell in cells(place) if isinstance(cell, str)} if is_turned else draft.sample.labels(place)
        if place - 1 in bare and any((unit_of(text, FRACTION) or Unit(1.0)).scale <= TRACE_SCALE for text in texts):
            why = f"the unit of {bare[place - 1].title!r} stands in the next column; write each unit in its heading"
            raise Question(why, "unit", *bare.values())
        said = {text: bases for text in sorted(texts) if (bases := basis_in(text_of(text)))}
        is_about_gas = all(word in words.ABOUT_COMPOSITION or word in words.AMOUNT_WORDS for word in heading.words)
        if said and (is_about_gas or (is_turned and place < parts[0].heading.position)):  # the samples' captions
            draft.set(heading, role="basis")
        elif text := next((text for text, bases in said.items() if bases != {MOLE}), None):
            raise Question(f"the column {heading.title!r} says {text!r}, and {_NOT_STATED}", "basis")
    rows = zip(*(cells(each.position) for each in draft.having("basis")))
    found = {basis for row in rows for basis in frozenset().union(*(basis_in(text_of(x)) for x in row)) or [""]}
    for heading in (each for each in draft.having("none") if each.position + 1 in draft.plan.caption_fields):
        draft.set(heading, role="basis")  # the next file's may say
    return found


def _check_labels_are_known(parts: list[Part]) -> None:
    """For columns that state no basis: an unknown word in a unit, or under every one of them, may be one."""
    for part in parts:
        title, *others = part.heading.labels
        if part.named is None and unknown_in_unit(f"({title.unit_text})"):
            raise unknown_basis(title.text)
        for label in filter(has_unknown_unit, (*others, part.heading.group)):
            raise unknown_basis(label.text)
    below = [{label.text for label in part.heading.labels[1:] if not label.unit} for part in parts]
    for text in sorted(set.intersection(*below)) if len(parts) > 1 else []:
        if unknown_words(text) and not any(map(str.isdigit, text)):
            raise unknown_basis(text)


def _basis_in_notes(sample: Sample) -> str:
    """The basis that the lines above the table give it, or "". A mention that may be of something else is an error."""
    sure: set[str] = set()
    unsure = []
    for is_above, rows in ((True, sample.notes_above), (False, sample.notes_below)):
        numeric = {line: has_numbers(cells) for line, cells in rows}
        keyed = {line for line, cells in rows if cells and words.ABOUT_COMPOSITION.among(words_of(text_of(cells[0])))}
        for line, text, _ in texts_in(rows):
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
        raise Question(f"line {line} says {text[:80]!r}, and {_NOT_STATED}", "basis")
    return ""


def _basis_in_cells(sample: Sample, positions: list[int]) -> str:
    """MASS if every amount has a unit written after it, as in "3 wt%", and none is by mole; else ""."""
    senses = set()
    for cell in (cell for position in positions for cell in sample.cells(position) if starts_numeric(cell)):
        unit = split_unit(cell)[1] if isinstance(cell, str) else None
        if unit is None:
            return ""
        senses.add(unit.sense)
    return MASS if senses - {""} == {MASS} else ""


def _check_percent_is_clear(headings: Sequence[Heading], sample: Sample) -> None:
    texts = [f"{label.name} {label.unit_text}" for each in headings for label in (*each.labels, each.group)]
    texts += [text for _, text, _ in texts_in(sample.notes_above + sample.notes_below)]
    texts += [text for each in headings for text in sample.labels(each.position)]
    if found := next(filter(None, map(words.UNCLEAR_PERCENT.search, texts)), None):
        raise unknown_basis(found.string)


def _check_remarks_are_known(headings: Sequence[Heading], sample: Sample, captions: Sequence[Heading]) -> None:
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
        units += [note] if words.ABOUT_COMPOSITION.among(words_of(note)) or names_a_scale(note) else []
        if (flow := without_flow(note)[1]) and flow.sense == MASS and not any(map(str.isdigit, note)):
            raise unknown_basis(note)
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
