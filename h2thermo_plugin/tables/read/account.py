"""How a file was read, in a few lines for the user to check."""

from collections.abc import Iterator

import numpy as np

from ...notation.units import ATMOSPHERE, GAUGE, MASS, MOLE
from ...parameters.components import SHORT_NAME_LENGTH, gas_cas, is_air
from ..files.sources import CsvSource
from ..guess import vocabulary as words
from ..guess.constituents import Kind, named_in
from ..guess.gas_columns import Part
from ..guess.headers import STATE_KINDS
from ..guess.options import listed, reference
from ..guess.quantities import Claim, Column, claim
from .analysis import Analysis
from .reader import TableReader
from .unused_columns import leftover_notice

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}


def account(reader: TableReader, given: dict[str, str]) -> list[str]:
    """`given` says, by role, what the caller has in place of a column."""
    source = reader.source
    form = (
        f"separated by {_DELIMITERS[source.delimiter]}" if isinstance(source, CsvSource) else f"sheet {source.sheet!r}"
    )
    layout = "components in rows, a sample in each column" if reader.turned else f"header on line {reader.header.line}"
    mark = "point" if reader.format.mark == "." else "comma"
    lines = [f"Read {source.path} ({form}, decimal {mark}, {layout}):"]
    for role in reader.roles:
        if role in reader.columns:
            lines.append(f"  {role}: {_column(reader, reader.columns[role])}")
        elif role in given:
            lines.append(f"  {role if role in STATE_KINDS else 'Composition'}: {given[role]}, for every row")
    if reader.analysis:
        lines.append(f"  Composition, {_basis(reader, reader.analysis)}: {_parts(reader.analysis)}")
    if reader.flags.columns:
        lines.append(f"  Quality flags: {listed([column.title for column in reader.flags.columns])}")
    # Those that could have had a role come first, as the list may be cut.
    free = sorted(reader.free, key=lambda h: not (h in reader.doubtful or any(claim(h, r) for r in STATE_KINDS)))
    titles = [each.title or (f"#{each.position + 1}" * reader.sample.is_numeric(each.position)) for each in free]
    titles += reader.turned.skipped.values() if reader.turned else []
    lines.append(f"  Left alone: {listed(titles) or 'nothing'}")
    if reader.ignored:
        lines.append(f"  Ignored: {listed([each.title for each in reader.ignored])}")
    return lines


def _column(reader: TableReader, column: Column) -> str:
    if not column.unit:
        return repr(column.title)
    text = f"{column.title!r}, in {column.unit.name}"
    if column.kind != "pressure":
        return text
    if column.unit.sense != GAUGE:
        return f"{text}, absolute" + ("" if column.unit.sense else " (it does not say; --gauge if it is not)")
    if isinstance(reader.atmosphere, Column):
        return f"{text}, gauge, above {reader.atmosphere.title!r}"
    return f"{text}, gauge, above {reader.atmosphere:,.0f} Pa"


def _basis(reader: TableReader, analysis: Analysis) -> str:
    bases = set(analysis.bases)
    if analysis.basis_columns:
        said, default = analysis.row_bases(reader.sample), analysis.default or MOLE
        basis = " or ".join(f"by {each}" for each in sorted(said - {""}, reverse=True))
        if "" in said and said != {"", default}:
            basis += f" where a sample says so under {analysis.basis_columns[0].title!r}, else by {default}"
        elif len(said - {""}) > 1:
            basis += ", as each sample says"
    elif bases == {""}:
        basis = "by mole (it does not say; --basis mass if it is not)"
    else:
        basis = " and ".join(f"by {each}" for each in (MOLE, MASS) if each in {basis or MOLE for basis in bases})
        basis += ", converted to mole fractions" if MASS in bases else ""
    if analysis.columns[0].unit:
        return f"{basis}, in {' and '.join(dict.fromkeys(c.unit.name for c in analysis.columns if c.unit))}"
    sums = np.sum([reader.sample.numbers(column.position, reader.format) for column in analysis.columns], axis=0)
    scales = [
        name for name, rows in (("%", sums > 10.0), ("fractions of 1", (sums > 0.0) & (sums <= 10.0))) if rows.any()
    ]
    return f"{basis}, in {' or '.join(scales) or '%'} to judge by the sum"


def _parts(analysis: Analysis) -> str:
    is_mixed = len({basis == MASS for basis in analysis.bases}) > 1
    return ", ".join(
        f"{part.heading.title!r} = {part.meaning}" + (" by mass" if is_mixed and basis == MASS else "")
        for part, basis in zip(analysis.parts, analysis.bases)
    )


def reading_notices(reader: TableReader) -> Iterator[str]:
    """What was assumed, each with the option that changes it."""
    if isinstance(reader.source, CsvSource) and reader.source.encoding_is_guessed:
        yield f"the file is not UTF-8 and was read as {reader.source.encoding}; --encoding names another"
    if cell := reader.format.unproven:
        yield f"{cell!r} was read as {reader.format.parse(cell):g}; if its point marks thousands, give --decimal comma"
    yield from _state_notices(reader)
    if reader.analysis:
        yield from _composition_notices(reader, reader.analysis)


def _state_notices(reader: TableReader) -> Iterator[str]:
    for role in (role for role in STATE_KINDS if role in reader.columns and not reader.options.columns.get(role)):
        if rivals := [each.title for each in reader.free if claim(each, role) >= Claim.UNIT_ONLY]:
            title = reader.columns[role].title
            yield f"{role} is from {title!r}, not {listed(rivals, 3)}; --{role}-column chooses another"
    is_gauge = any(column.unit and column.unit.sense == GAUGE for column in reader.columns.values())
    if reader.options.atmosphere and not is_gauge and "P" in reader.columns:
        yield "--atmosphere changes nothing, as the pressure is absolute; --gauge says that it is not"
    for heading in reader.free if is_gauge and not reader.options.atmosphere else []:
        if heading.unit and heading.unit.kind == "pressure" and words.ATMOSPHERIC.among(heading.words):
            option = f'--atmosphere "{reference(heading, reader.headings)}"'
            yield f"gauge pressures are taken above {ATMOSPHERE:,.0f} Pa; {option} uses that column instead"
            break


def _may_mean_something_else(part: Part) -> bool:
    """A bare word such as "Co", or a long synonym from thermo's database; cas_number reports the short ones."""
    name = part.named.name if part.named else ""
    is_synonym = (
        len(name) > SHORT_NAME_LENGTH and not (gas_cas(name) or is_air(name)) and name.lower() != part.meaning.lower()
    )
    return is_synonym or (name in words.OTHER_MEANINGS and not part.heading.unit)


def _composition_notices(reader: TableReader, analysis: Analysis) -> Iterator[str]:
    for part in analysis.parts:
        name, title = reference(part.heading, reader.headings), part.heading.title
        if part.is_lump:
            options = f'--map "{name}=nC7" or --map "{name}=MW=96,SG=0.72"'
            yield f"the lump {title!r} was taken for {part.meaning}; say what it is as with {options}"
        elif _may_mean_something_else(part):
            yield f'{title!r} was taken for {part.meaning}; if it is something else, give --ignore "{name}"'
    if (
        len(analysis.parts) == 1
        and not analysis.columns[0].unit
        and np.any(reader.sample.numbers(analysis.columns[0].position, reader.format) <= 10.0)
    ):
        (part,) = analysis.parts
        yield (
            f"{part.heading.title!r} is the only component and has no unit, so 1 was read as pure {part.meaning}, "
            "not as 1 %; --basis mol% says otherwise"
        )
    used = {named_in(part.heading).name for part in analysis.parts}
    # The same components on another basis are in the list of those left alone, and need no more.
    left = [
        h
        for h in reader.doubtful
        if (named := named_in(h)).kind is Kind.UNKNOWN or named.extra or named.name not in used
    ]
    yield from (leftover_notice(heading, reader.headings) for heading in left[:5])
    if len(left) > 5:
        yield f"likewise {listed([each.title for each in left[5:]], 40)}"


def cell_notices(reader: TableReader) -> Iterator[str]:
    """What only the rows showed; for when they have all been read."""
    if counts := reader.below_detection:
        cells = "1 cell" if counts.total() == 1 else f"{counts.total():,} cells"
        yield f"below detection was read as zero in {cells} of {listed(list(counts))}"
