"""Proposing a plan: each step settles what it can, and leaves a question where it cannot."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from ...notation import vocabulary as words
from ...notation.amounts import TRACE_SCALE
from ...notation.headings import STATE_KINDS, Heading, text_of
from ...notation.units import ATMOSPHERE, FLOW, GAUGE, unit_of
from ..files.numbers import NumberFormat, detect_format, split_unit
from ..files.opening import open_source
from ..files.sources import HEADER_SEARCH_ROWS, CsvSource, Row, Score, SheetSource
from ..options import VACUUM, ReadOptions, find_column, is_number, listed, parse_basis, reference
from ..plan import COLUMNS, COMPONENT, OPEN, ROWS, TAGS, Plan, Question
from ..read.layouts import arranged
from .composition import choose_composition, settle_composition
from .draft import Draft
from .gas_columns import Part
from .layout import find_header, find_readings, plain_header
from .pressure import check_not_weather, check_reference
from .states import Claim, choose_state, claim, measured_column, state_unit
from .transposed import find_names, is_turned, turn


def propose(path: Path, roles: tuple[str, ...], options: ReadOptions, plan: Plan) -> Draft:
    """`roles` are those to look for: "T", "P", COMPONENT and vocabulary.MEASURED. `plan` has what serves every row."""
    plan = (draft := _laid_out(path, roles, options, plan)).plan
    draft.spent |= {find_column(draft.headings, title).position for title in options.components}
    if options.atmosphere and is_number(options.atmosphere):
        plan.atmosphere = options.atmosphere
    elif options.atmosphere:
        air = find_column(draft.headings, options.atmosphere)
        draft.set(air, role="atmosphere", unit=state_unit("P", air, ReadOptions(gauge=False)).name, reference="")
    for role in (role for role in roles if role != COMPONENT):
        with draft.asking():
            if role in STATE_KINDS and not getattr(plan, role):
                _settle_state(draft, role, of_equilibria="x" in roles)
            elif role not in STATE_KINDS and (found := measured_column(role, draft.headings, draft.free, options)):
                draft.set(found[0], role=role, unit=found[1])
    parts = choose_composition(draft, is_needed="rho" not in roles) if COMPONENT in roles else []
    _settle_decimal_mark(draft, parts)
    if COMPONENT in roles:
        settle_composition(draft, parts)
    for step in (check_not_weather, check_reference):
        with draft.asking():
            step(draft)
    _check_factors(draft)
    for flag in _flags(draft) if plan.layout == ROWS else ():
        draft.set(flag, role="flag")
    draft.remarks.notices.extend(_state_notices(draft))
    # Those that could have had a role come first, as the list may be cut.
    said = " ".join(draft.remarks.notices)
    free = sorted(draft.free, key=lambda h: not any(claim(h, r) or repr(h.title) in said for r in STATE_KINDS))
    titles = [each.title or (f"#{each.position + 1}" * draft.sample.is_numeric(each.position)) for each in free]
    draft.remarks.hints["left"] = listed([*titles, *draft.table.skipped.values()])
    return draft


def _laid_out(path: Path, roles: tuple[str, ...], options: ReadOptions, plan: Plan) -> Draft:
    named, layout, questions = options.named_columns(), options.layout, []
    if layout not in (None, ROWS, COLUMNS, TAGS):
        raise ValueError(f"the layout is {layout!r}; choose from rows, columns and tags")

    def score(rows: list[Row]) -> Score:
        header, names = find_header(rows, roles, named), find_names(rows if COMPONENT in roles else [], named)
        widest = Score(cell_count=max((len(cells) for _, cells in rows), default=0))
        if is_turned(names, header):
            return Score(True, names.distinct)
        if header.score.recognised < 2 and find_readings(rows):
            return Score(True, 2)
        return header.score if header.score.recognised and layout != COLUMNS else widest

    source = open_source(path, score, options.sheet, options.encoding)
    if isinstance(source, SheetSource):
        plan.sheet = source.sheet if source.sheet_count > 1 else ""
        if source.rivals:
            why = f"{path} has tables on the sheets {listed(source.rivals)}; choose one with --sheet"
            questions.append(Question(why, "sheet"))
    else:
        plan.encoding, plan.separator = options.encoding or "", source.delimiter
    top, table = list(islice(source.rows(), HEADER_SEARCH_ROWS)), None
    header, names = find_header(top, roles, named), find_names(top if COMPONENT in roles or layout else [], named)
    readings = find_readings(top) if layout == TAGS or (not layout and header.score.recognised < 2) else None
    corner: dict[int, int] = {}
    if layout == COLUMNS or (not layout and is_turned(names, header)):
        try:
            table, corner = turn(source, turned := plan.model_copy(), names, named)
            plan, readings = turned, None
        except ValueError:
            if layout or not (readings := find_readings(top)):
                raise
    if table is None:
        plan.header_lines = header.lines if header.score.recognised else plain_header(top)
        if readings:
            plan.layout, (plan.header_lines, plan.tag_columns) = TAGS, readings
        elif layout == TAGS:
            plan.layout, plan.tag_columns = TAGS, {"tag": 1, "time": 2, "value": 3}
        elif not header.score.recognised:
            why = (
                f"{path} has no header that is understood in its first {HEADER_SEARCH_ROWS} lines; name columns like "
                "T (degC) and P (barg), or say which they are with --T-column and --P-column. In a text file, "
                "separate them with commas, semicolons or tabs"
            )
            if not any(len(cells) > 1 for _, cells in top):
                raise ValueError(why)
            questions += [] if named else [Question(why)]
        table = arranged(source, plan, ())
    draft = Draft(source, table, plan, options, corner)
    for question in questions:
        draft.ask(question)
    return draft


def _settle_state(draft: Draft, role: str, of_equilibria: bool) -> None:
    """In a file `of_equilibria`, a dew point or a critical point is the state itself."""
    cells, free = draft.sample.cells, {}
    for each in reversed(draft.free):  # a simulator repeats T and P under each phase
        if not draft.is_text_of(each, words.UNIT_TITLES, words.TIME_TITLES):
            free[(each.title, *cells(each.position)) if draft.plan.layout == COLUMNS else (each.position,)] = each
    heading = choose_state(role, draft.headings, sorted(free.values()), draft.options, of_equilibria)
    if heading is None:
        hint = "; if it is a row, give --layout columns" * (draft.plan.layout == ROWS)
        example = {"T": "T (degC)", "P": "P (barg)"}[role]
        raise Question(f"no column holds {role}; head one like {example!r}, or give --{role}-column or --{role}{hint}")
    draft.set(heading, role=role, reference=draft.plan.field[heading.position].reference.strip(OPEN))
    in_cells = next(filter(None, (split_unit(x)[1] for x in cells(heading.position) if isinstance(x, str))), None)
    for beside in (each for each in draft.free if each.position == heading.position + 1):
        written = next((text for text in map(text_of, cells(beside.position)) if unit_of(text, STATE_KINDS[role])), "")
        if written and (not beside.title or draft.is_text_of(beside, words.UNIT_TITLES)):
            draft.set(beside, role="unit", unit=written)
            in_cells = unit_of(written, STATE_KINDS[role])
    unit = state_unit(role, heading, draft.options, in_cells)
    draft.set(heading, unit=unit.name, reference=unit.sense)


def _settle_decimal_mark(draft: Draft, parts: list[Part]) -> None:
    is_small = {each.position: False for each in draft.having(*STATE_KINDS, "T?", "P?", "rho", "mu", "k", "x", "y")}
    for part in parts:
        unit = part.heading.unit or part.heading.group.unit or parse_basis(draft.options.basis)[1]
        is_flow = FLOW in (unit and unit.kind, part.measure and part.measure.kind)
        is_small[part.heading.position] = not is_flow and (not unit or unit.scale > TRACE_SCALE)
    delimiter = draft.source.delimiter if isinstance(draft.source, CsvSource) else ""
    cells = list(draft.sample.numbered_cells(is_small))
    untimed = [each.position for each in draft.headings if not words.TIME_TITLES.among(each.words)]
    marks = draft.sample.decimal_marks(untimed) if delimiter != "," else set()
    try:
        found = NumberFormat(mark, True) if (mark := draft.options.decimal) else None
        is_plain = not any(isinstance(cell, str) and set(cell) & set(".,") for _, cell, _ in cells)
        found = found or detect_format(cells, point_is_usual=delimiter != ";" or (is_plain and marks == {"."}))
        if found.unproven and "," in marks:
            found = detect_format(cells, point_is_usual=False)
    except ValueError as error:
        return draft.ask(Question(str(error), "decimal"))
    draft.format, draft.plan.thousands = found, found.grouped
    draft.plan.decimal = "point" if found.mark == "." else "comma"
    if (cell := found.unproven) and delimiter != ",":
        why = f"{cell!r} was read as {found.parse(cell):g}; if its point marks thousands, give --decimal comma"
        draft.remarks.notices.append(why)


def _check_factors(draft: Draft) -> None:
    """Over numbers with decimals, "0.1 degC" may as well be their resolution."""
    for heading in draft.having(*STATE_KINDS, "atmosphere", COMPONENT, *words.MEASURED):
        is_resolution = any(label.factor < 1.0 and re.search("0[.,]0*1", label.text) for label in heading.labels)
        has_decimals = is_resolution and np.any(draft.sample.numbers(heading.position, draft.format) % 1.0)
        if has_decimals or draft.plan.field[heading.position].factor == OPEN:
            why = (
                f"the factor in {heading.title!r} can be read in two ways; in the plan, say what multiplies its numbers"
            )
            draft.ask(Question(why, "factor", heading))


def _flags(draft: Draft) -> Iterator[Heading]:
    """Those that are of a whole row, or of a column that is used."""
    owners = {each.position: set(each.words) for each in draft.having(*STATE_KINDS, COMPONENT, *words.MEASURED)}
    subjects = {
        each.position: {word for word in each.words if word not in words.FLAG_TITLES and word not in words.FLAG_SOURCES}
        for each in draft.headings
        if words.FLAG_TITLES.among(each.words)
    }
    for flag in (each for each in draft.free if draft.is_text_of(each, words.FLAG_TITLES)):
        if subject := subjects[flag.position]:
            yield from [flag] * any(subject <= own for own in owners.values())
        elif list(subjects.values()).count(set()) == 1 or flag.position - 1 in owners:  # several each follow a value
            yield flag


def _state_notices(draft: Draft) -> Iterator[str]:
    for role in STATE_KINDS:
        found = [each for each in draft.free if claim(each, role) >= Claim.SYMBOL]
        best = max(found, key=lambda each: claim(each, role), default=None)
        if best and getattr(draft.plan, role):
            if claim(best, role) >= Claim.NAMED and draft.plan.layout != COLUMNS:
                raise ValueError(f"{role} is both an option and the column {best.title!r}; drop one, or --ignore it")
            yield f"--{role} was used, and not {listed([each.title for each in found], 3)}"
        rivals = [each.title for each in found if claim(each, role) >= Claim.UNIT_ONLY]
        for used in draft.having(role) if rivals and not draft.options.columns.get(role) else ():
            yield f"{role} is from {used.title!r}, not {listed(rivals, 3)}; --{role}-column chooses another"
    is_gauge = any(field.role == "P" and field.reference in (GAUGE, VACUUM) for field in draft.plan.field)
    if draft.options.atmosphere and not is_gauge and draft.having("P"):
        yield "--atmosphere changes nothing, as the pressure is absolute; --gauge says that it is not"
    barometers = [h for h in draft.free if h.unit and h.unit.kind == "pressure" and words.ATMOSPHERIC.among(h.words)]
    if barometers and is_gauge and not draft.options.atmosphere:
        option = f'--atmosphere "{reference(barometers[0], draft.headings)}"'
        yield f"gauge pressures are taken above {ATMOSPHERE:,.0f} Pa; {option} uses that column instead"
