"""Adding properties to a table of states, or making a table from a grid."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..notation.amounts import ANALYSIS_TOLERANCE
from ..notation.composition import name_of
from ..parameters.pseudo import Component
from ..thermo_types import Floats
from .added_columns import Calculator, Job, Tally
from .destination import writer_for
from .guess.gas_columns import is_amount
from .guess.options import ReadOptions, listed
from .guess.quantities import COMPONENT, Claim, claim
from .read.account import account, cell_notices, reading_notices
from .read.analysis import ROUNDING
from .read.reader import CHUNK_ROWS, TableReader

MAX_GRID_STATES = 10_000_000


@dataclass
class Request(Job):
    """A composition, T or P given here serves every row."""

    composition: tuple[list[Component], list[float]] | None = None
    constants: dict[str, float] = field(default_factory=dict)
    on_reading: Callable[[str], None] = lambda line: None
    on_problem: Callable[[str], None] = print
    on_progress: Callable[[int, int], None] = lambda done, total: None


@dataclass
class Summary(Tally):
    notices: list[str] = field(default_factory=list)


def annotate_file(path: Path, output: Path, request: Request, options: ReadOptions) -> Summary:
    """Copy every row and column of a file to `output`, with the properties added."""
    given = _given(request, options)
    reader, summary = TableReader(path, ("T", "P", COMPONENT), options, given), Summary()
    summary.notices += [*_check_inputs(reader, request), *reading_notices(reader)]
    for line in account(reader, given):
        request.on_reading(line)
    names, zs = (reader.analysis.components, []) if reader.analysis else request.composition or ([], [])
    calculator, total, normalised = Calculator(names, request, summary), reader.row_count(), 0
    titles = calculator.titles(taken=reader.titles)
    with writer_for(output, total - len(reader.preamble), reader, summary.notices) as writer:
        for row in (reader.turned.notes if reader.turned else []) + reader.preamble:
            writer.write(row, titles if row[1] is reader.titles else [])
        for chunk in reader.chunks():
            T, P = (
                reader.numbers(chunk, role)
                if role in reader.columns
                else np.full(len(chunk.filled), request.constants[role])
                for role in ("T", "P")
            )
            feeds, shares = (
                reader.analysis.read(chunk, reader.format) if reader.analysis else (np.array(zs), np.ones(0))
            )
            added = dict(zip(chunk.filled, calculator.rows(T, P, feeds, chunk.problems)))
            normalised += sum(k not in chunk.problems for k in np.flatnonzero(np.abs(shares - 1.0) > ROUNDING).tolist())
            for k, reason in sorted(chunk.problems.items()):
                request.on_problem(f"{reader.place(chunk.line(k))}: {reason}")
            for i, row in enumerate(chunk.rows):
                writer.write(row, added.get(i, []))
            request.on_progress(chunk.rows[-1][0], total)
        if not summary.rows:
            raise ValueError(f"{path} has no rows below its header")
    summary.notices += cell_notices(reader)
    if normalised:
        summary.notices.append(f"the composition was normalised to 100 % in {normalised:,} of {summary.rows:,} rows")
    return summary


def write_grid(output: Path, Ts: Floats, Ps: Floats, request: Request) -> Summary:
    """Every pressure at every temperature."""
    if request.composition is None:
        raise ValueError("a grid needs --composition")
    (names, zs), total, summary = request.composition, len(Ts) * len(Ps), Summary()
    if total > MAX_GRID_STATES:
        raise ValueError(
            f"the grid has {total:,} states, and the limit is {MAX_GRID_STATES:,}; use fewer points or h2.evaluate"
        )
    calculator = Calculator(names, request, summary)
    with writer_for(output, total, None, summary.notices) as writer:
        writer.write((1, []), ["T (K)", "P (Pa)", *calculator.titles(taken=[])])
        for start in range(0, total, CHUNK_ROWS):
            numbers = np.arange(start, min(start + CHUNK_ROWS, total))
            T, P, lines = Ts[numbers // len(Ps)], Ps[numbers % len(Ps)], (numbers + 2).tolist()
            problems: dict[int, str] = {}
            for line, *state, added in zip(lines, T.tolist(), P.tolist(), calculator.rows(T, P, zs, problems)):
                writer.write((line, []), [*state, *added])
            for k, reason in problems.items():
                request.on_problem(f"line {lines[k]}: {reason}")
            request.on_progress(start + len(numbers), total)
    return summary


def _given(request: Request, options: ReadOptions) -> dict[str, str]:
    """What the options give in place of columns, by role, as the user is told it."""
    given = {role: f"{value:,.7g} {'K' if role == 'T' else 'Pa'}" for role, value in request.constants.items()}
    for role in given:
        if options.columns.get(role):
            raise ValueError(f"{role} is both an option and the column {options.columns[role]!r}; drop one")
    if request.composition:
        given[COMPONENT] = ", ".join(f"{100.0 * z:.6g} mol% {name_of(each)}" for each, z in zip(*request.composition))
    return given


def _check_inputs(reader: TableReader, request: Request) -> Iterator[str]:
    """Each of T, P and the composition must come from the file or from an option. Notices of columns overruled."""
    for role, example in (("T", "T (degC)"), ("P", "P (barg)")):
        if role not in reader.columns and role not in request.constants:
            raise ValueError(f"no column holds {role}; head one like {example!r}, or give --{role}-column or --{role}")
        if role in request.constants and (found := [h for h in reader.free if claim(h, role) >= Claim.SYMBOL]):
            best = max(found, key=lambda each: claim(each, role))
            if claim(best, role) >= Claim.NAMED and not reader.turned:
                raise ValueError(f"{role} is both an option and the column {best.title!r}; drop one, or --ignore it")
            yield f"--{role} was used, and not {listed([each.title for each in found], 3)}"
    if not request.composition and not reader.analysis:
        hint = '--map "COLUMN=H2" for each'
        raise ValueError(f"no column holds a component; head them like 'H2 (mol%)', give {hint}, or give --composition")
    if request.composition and (found := list(filter(is_amount, reader.free))):
        titles = listed([each.title for each in found])
        if _hold_a_blend(reader, [each.position for each in found]):
            raise ValueError(
                f"the composition is both an option and in the columns {titles}; drop one, or --ignore them"
            )
        yield f"--composition was used, and not {titles}"


def _hold_a_blend(reader: TableReader, positions: list[int]) -> bool:
    """Whether these columns are a whole analysis of several main components, and not just a purity or some traces."""
    units = [reader.headings[i].unit for i in positions]
    amounts = np.array(
        [(u.scale if u else 1.0) * reader.sample.numbers(i, reader.format) for i, u in zip(positions, units)]
    )
    sums = amounts.sum(axis=0)
    is_whole = np.abs(sums / np.where(sums > 10.0, 100.0, 1.0) - 1.0) <= ANALYSIS_TOLERANCE
    return bool(np.any(is_whole & (amounts.max(axis=0, initial=0.0) < (1.0 - ANALYSIS_TOLERANCE) * sums)))
