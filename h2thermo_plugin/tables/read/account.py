"""How a file was read, in a few lines for the user to check."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...notation.headings import STATE_KINDS
from ...notation.units import GAUGE, MASS, MOLE
from ...parameters.components import full_name
from ..files.sources import CsvSource
from ..options import listed
from ..plan import COLUMNS, COMPONENT, ROWS
from .analysis import Analysis
from .cells import Column
from .reader import TableReader

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}


class Remarks(NamedTuple):
    """What a guess has to say beyond its plan."""

    notices: list[str]
    warnings: list[str]
    hints: dict[str, str]  # for parts of the account


def account(reader: TableReader, given: Mapping[str, str], hints: Mapping[str, str]) -> list[str]:
    """`given` says, by role, what stands in place of a column."""
    source, plan = reader.source, reader.plan
    form = (
        f"separated by {_DELIMITERS[source.delimiter]}" if isinstance(source, CsvSource) else f"sheet {source.sheet!r}"
    )
    layout = "components in rows, a sample in each column" if plan.layout == COLUMNS else "a row for each reading"
    layout = next((f"header on line {n}" for n in plan.header_lines), "no header") if plan.layout == ROWS else layout
    lines = [f"Read {source.path} ({form}, decimal {plan.decimal or 'point'}, {layout}):"]
    for role in dict.fromkeys([*STATE_KINDS, *reader.columns, COMPONENT]):
        if role in reader.columns:
            lines.append(f"  {role}: {_column(reader, reader.columns[role])}{hints.get(role, '')}")
        elif role in given:
            lines.append(f"  {role if role in STATE_KINDS else 'Composition'}: {given[role]}, for every row")
    if reader.analysis:
        lines.append(f"  Composition, {_basis(reader.analysis, hints)}: {_parts(reader, reader.analysis)}")
    if reader.flags:
        lines.append(f"  Quality flags: {listed([column.title for column in reader.flags])}")
    unused = listed([*(each.title for each in plan.field if each.role == "none"), *reader.table.skipped.values()])
    lines.append(f"  Left alone: {hints.get('left', unused) or 'nothing'}")
    ignored = listed([each.title for each in plan.field if each.role == "ignored"])
    return lines + [f"  Ignored: {ignored}"] * bool(ignored)


def _column(reader: TableReader, column: Column) -> str:
    if not column.unit:
        return repr(column.title)
    text = f"{column.title!r}, in {f'{column.factor:g} ' * (column.factor != 1.0)}{column.unit.name}"
    if column.kind != "pressure" or column.unit.sense != GAUGE:
        return text + ", absolute" * (column.kind == "pressure")
    air = reader.atmosphere
    side = "gauge, above" if column.unit.scale > 0.0 else "vacuum, below"
    return f"{text}, {side} {repr(air.title) if isinstance(air, Column) else f'{air:,.0f} Pa'}"


def _basis(analysis: Analysis, hints: Mapping[str, str]) -> str:
    basis = " and ".join(f"by {each}" for each in (MOLE, MASS) if each in analysis.bases)
    basis += ", converted to mole fractions" * (MASS in analysis.bases)
    if analysis.basis_columns:
        basis = f"as each sample says under {analysis.basis_columns[0].title!r}, or else by {analysis.bases[0]}"
    units = [f"{f'{x.factor:g} ' * (x.factor != 1.0)}{x.unit.name}" for x in analysis.columns if x.unit]
    scale = " and ".join(dict.fromkeys(units)) or f"{hints.get('scale', '% or fractions of 1')} to judge by the sum"
    return f"{hints.get('basis', basis)}, {'from the flows, ' * analysis.is_of_flows}in {scale}"


def _parts(reader: TableReader, analysis: Analysis) -> str:
    texts = []
    for column, makeup, basis in zip(analysis.columns, analysis.makeups, analysis.bases):
        (first, *others), field = makeup, reader.plan.field[column.position]
        meaning = full_name(first) if isinstance(first, str) else f"a lump of {first.MW:g} g/mol"
        meaning = {"air": "dry air"}.get(field.holds, field.holds) if others else meaning
        by_mass = " by mass" * (basis == MASS and MOLE in analysis.bases)
        texts.append(f"{column.title!r} = {meaning}{by_mass}{' of the dry gas' * field.dry}")
    return ", ".join(texts) + f"; and {reader.plan.composition}" * bool(reader.plan.composition)


def file_notices(reader: TableReader) -> Iterator[str]:
    """For when its rows have all been read."""
    if isinstance(reader.source, CsvSource) and reader.source.encoding_notice:
        yield f"{reader.source.encoding_notice}; --encoding names another"
    if counts := reader.below_detection:
        cells = "1 cell" if counts.total() == 1 else f"{counts.total():,} cells"
        yield f"below detection was read as zero in {cells} of {listed(list(counts))}"
