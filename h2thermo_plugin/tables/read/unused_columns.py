"""The columns left out of the composition: is any of them part of the gas after all?"""

from collections.abc import Sequence

import numpy as np

from ...notation.amounts import ANALYSIS_TOLERANCE
from ...notation.units import FRACTION, Unit
from ...parameters.components import gas_cas
from ...thermo_types import Floats
from ..files.numbers import NumberFormat
from ..guess import vocabulary as words
from ..guess.constituents import Kind, looks_chemical, named_in
from ..guess.gas_columns import unexplained
from ..guess.headers import Heading
from ..guess.options import reference
from ..guess.sample import Sample
from .analysis import Analysis

_ROUNDING = 5e-5  # of a printed analysis
_MINOR = 0.1  # more than this could not go unnoticed in the sum
_CLOSES = 0.05  # a set point or a limit in mol% is a component after all only if it all but closes the gap
_NEARER = 0.9  # a column that cuts the gap to 100 % by more than a tenth may be what is missing


def check_leftovers(
    analysis: Analysis, free: Sequence[Heading], headings: Sequence[Heading], sample: Sample, form: NumberFormat
) -> list[Heading]:
    """Those that look like parts of the gas, but that its sum does not need. One that it may need is a ValueError."""
    columns, doubtful = analysis.columns, []
    if not sample.few:
        return []
    amounts = np.array([(each.unit or Unit(1.0)).scale * sample.numbers(each.position, form) for each in columns])
    is_bare, positions = columns[0].unit is None, [column.position for column in columns]
    first, last, sums = min(positions), max(positions), amounts.sum(axis=0)
    wholes = np.where(is_bare & (sums > 10.0), 100.0, 1.0)
    main_scale = 1.0 if is_bare else max(column.unit.scale for column in columns if column.unit)
    is_inert = [set(part.makeup) <= set(map(gas_cas, words.INERTS)) for part in analysis.parts]
    inerts = amounts[is_inert].sum(axis=0)
    for heading in free:
        named = named_in(heading)
        has_basis = bool(heading.unit and heading.unit.kind == FRACTION and heading.unit.sense)
        if (
            named.kind is Kind.TOTAL
            or (named.kind is Kind.OTHER and not has_basis)
            or not sample.is_numeric(heading.position)
        ):
            continue
        by_name = named.kind is not Kind.UNKNOWN or looks_chemical(named.name)
        by_place = first < heading.position < last and is_bare == (heading.unit is None)
        if heading.labels[0].unit_text and not heading.unit and not by_name:
            continue  # such as "Foo (kg/h)"
        values = sample.numbers(heading.position, form)
        values = values * (heading.unit.scale * wholes if heading.unit else main_scale)
        if named.kind is Kind.OTHER and not _fills_gap(sums / wholes, values / wholes, _CLOSES):
            continue
        # Bare percentages that sum to little would pass for fractions.
        scales = (wholes, 100.0) if is_bare and not heading.unit and (by_name or len(columns) == 1) else (wholes,)
        if any(_fills_gap(sums / whole, values / whole) for whole in scales):
            why = "names a mixture, not a compound, and" if named.kind is Kind.MIXTURE else "is no known component, but"
            raise unexplained(heading, headings, f"{why} brings the composition nearer to 100 %")
        is_alike = is_bare == (heading.unit is None) and not (heading.labels[0].unit_text and not heading.unit)
        is_new_gas = named.kind is Kind.COMPOUND and gas_cas(named.name) not in analysis.components
        is_unnamed_part = named.kind is Kind.GROUP or (named.kind is Kind.UNKNOWN and by_name) or is_new_gas
        if (
            is_alike
            and is_unnamed_part
            and 0.0 < np.max(values / wholes) < _MINOR
            and not np.allclose(values, inerts, rtol=0.02)
        ):
            raise unexplained(heading, headings, "is no known component, but seems to be part of the gas")
        if by_name or by_place:
            doubtful.append(heading)
    return doubtful


def _fills_gap(shares: Floats, values: Floats, nearer: float = _NEARER) -> bool:
    gaps, after = np.abs(1.0 - shares), np.abs(1.0 - shares - values)
    helped = (gaps > _ROUNDING) & (after < nearer * gaps) & (after <= ANALYSIS_TOLERANCE + 0.5 * gaps)
    return bool(np.count_nonzero(helped) > 0.5 * np.count_nonzero(values))


def leftover_notice(heading: Heading, headings: Sequence[Heading]) -> str:
    return (
        f"the column {heading.title!r} was left out of the composition; "
        f'if it is part of the gas, say what it holds with --map "{reference(heading, headings)}=..."'
    )
