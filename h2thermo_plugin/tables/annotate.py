"""Adding properties to a table of states, or making a table from a grid."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..notation.amounts import ANALYSIS_TOLERANCE
from ..notation.composition import name_of, parse_composition
from ..notation.units import ATMOSPHERE, parse_quantity
from ..parameters.pseudo import Component
from ..thermo_types import Floats
from .added_columns import Calculator, Job, Tally
from .destination import writer_for
from .plan import COMPONENT
from .read.account import Remarks, account, file_notices
from .read.analysis import ROUNDING
from .read.reader import CHUNK_ROWS, TableReader

MAX_GRID_STATES = 10_000_000


@dataclass
class Request(Job):
    on_reading: Callable[[str], None] = lambda line: None
    on_problem: Callable[[str], None] = print
    on_progress: Callable[[int, int], None] = lambda done, total: None


@dataclass
class Summary(Tally):
    notices: list[str] = field(default_factory=list)


def annotate_file(reader: TableReader, remarks: Remarks, output: Path, request: Request) -> Summary:
    """Copy every row and column of a file to `output`, with the properties added."""
    plan, table, summary = reader.plan, reader.table, Summary(notices=list(remarks.notices))
    constants, analysis = _constants(reader), reader.analysis
    given = {role: f"{value:,.7g} {'K' if role == 'T' else 'Pa'}" for role, value in constants.items()}
    names, zs = (analysis.components, []) if analysis else _fixed(plan.composition, plan.meanings, summary)
    if zs:
        given[COMPONENT] = ", ".join(f"{100.0 * z:.6g} mol% {name_of(each)}" for each, z in zip(names, zs))
    for line in account(reader, given, remarks.hints):
        request.on_reading(line)
    calculator, total, normalised = Calculator(names, request, summary), table.row_count(), 0
    titles = calculator.titles(taken=table.header[0])
    with writer_for(output, total - len(table.preamble), reader, summary.notices) as writer:
        for row in table.preamble:
            writer.write(row, titles if row[1] is table.header[0] else [])
        for chunk in reader.chunks():
            T, P = (
                reader.numbers(chunk, role) if role in reader.columns else np.full(len(chunk.filled), constants[role])
                for role in ("T", "P")
            )
            feeds, shares = analysis.read(chunk, reader.format) if analysis else (np.array(zs), np.ones(0))
            added = dict(zip(chunk.filled, calculator.rows(T, P, feeds, chunk.problems)))
            normalised += sum(k not in chunk.problems for k in np.flatnonzero(np.abs(shares - 1.0) > ROUNDING).tolist())
            for k, reason in sorted(chunk.problems.items()):
                request.on_problem(f"{reader.place(chunk.line(k))}: {reason}")
            for i, row in enumerate(chunk.rows):
                writer.write(row, added.get(i, []))
            request.on_progress(chunk.rows[-1][0], total)
        if not summary.rows:
            raise ValueError(f"{reader.source.path} has no rows below its header")
    summary.notices += file_notices(reader)
    if normalised:
        summary.notices.append(f"the composition was normalised to 100 % in {normalised:,} of {summary.rows:,} rows")
    return summary


def write_grid(
    output: Path, Ts: Floats, Ps: Floats, gas: str, meanings: Mapping[str, str], request: Request
) -> Summary:
    """Every pressure at every temperature."""
    total, summary = len(Ts) * len(Ps), Summary()
    names, zs = _fixed(gas, meanings, summary)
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


def _constants(reader: TableReader) -> dict[str, float]:
    """T and P, as far as no column has them."""
    plan, air, found = reader.plan, reader.atmosphere, {}
    for role, text, kind in (("T", plan.T, "temperature"), ("P", plan.P, "pressure")):
        if bool(text) == (role in reader.columns):
            raise ValueError(f"the plan needs either a field with the role {role}, or one {role} for every row")
        if text and role == "P" and not isinstance(air, float):
            raise ValueError("beside --P, the atmosphere must be a pressure such as 950hPa, and not a column")
        if text:
            found[role] = parse_quantity(text, kind, air if isinstance(air, float) else ATMOSPHERE)
    return found


def _fixed(text: str, meanings: Mapping[str, str], summary: Summary) -> tuple[list[Component], list[float]]:
    if not text:
        raise ValueError("a grid needs --composition, and so does a plan without components")
    names, zs, total = parse_composition(text, ANALYSIS_TOLERANCE, meanings)
    if abs(total - 1.0) > ROUNDING:
        summary.notices.append(f"the composition sums to {100.0 * total:.6g} % and was normalised")
    return names, zs
