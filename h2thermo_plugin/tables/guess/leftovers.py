"""The columns left out of the composition: is any of them part of the gas after all?"""

import re
from collections.abc import Sequence

import numpy as np

from ...notation import vocabulary as words
from ...notation.amounts import ANALYSIS_TOLERANCE
from ...notation.headings import Heading
from ...notation.units import FRACTION, MASS, Unit
from ...parameters.components import gas_cas
from ...parameters.schema import WATER
from ...thermo_types import Floats
from ..options import listed, reference
from ..plan import OPEN, Question
from .constituents import Kind, looks_chemical, named_in
from .draft import Draft
from .gas_columns import Part, unexplained
from .streams import measure_of, split
from .unknown_words import gases_in

_ROUNDING = 5e-5  # of a printed analysis
_MINOR = 0.1  # more than this could not go unnoticed in the sum
_CLOSES = 0.05  # a set point or a limit in mol% is a component after all only if it all but closes the gap
_NEARER = 0.9  # a column that cuts the gap to 100 % by more than a tenth may be what is missing


def check_leftovers(draft: Draft, parts: list[Part], units: list[Unit | None], amounts: Floats) -> None:
    """One that the sum may need is a question; one that only looks like a part of the gas gets a notice."""
    sample, form, headings, doubtful = draft.sample, draft.format, draft.headings, []
    if not sample.few:
        return
    is_bare, positions = units[0] is None, [part.heading.position for part in parts]
    first, last, sums = min(positions), max(positions), amounts.sum(axis=0)
    wholes = np.where(is_bare & (sums > 10.0), 100.0, 1.0)
    main_scale = 1.0 if is_bare else max(unit.scale for unit in units if unit)
    is_inert = [set(part.makeup) <= set(map(gas_cas, words.INERTS)) for part in parts]
    components, is_dry = {cas for part in parts for cas in part.makeup}, any(x.says(words.DRY_WORDS) for x in parts)
    inerts = amounts[is_inert].sum(axis=0)
    for heading in draft.free:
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
        scales = (wholes, 100.0) if is_bare and not heading.unit and (by_name or len(parts) == 1) else (wholes,)
        if not draft.plan.composition and any(_fills_gap(sums / whole, values / whole) for whole in scales):
            why = "names a mixture, not a compound, and" if named.kind is Kind.MIXTURE else "is no known component, but"
            draft.ask(unexplained(heading, headings, f"{why} brings the composition nearer to 100 %"))
            continue
        is_alike = is_bare == (heading.unit is None) and not (heading.labels[0].unit_text and not heading.unit)
        is_new_gas = named.kind is Kind.COMPOUND and gas_cas(named.name) not in components
        is_group = named.kind is Kind.GROUP and not ("/" in named.name and not heading.unit)  # H2/CO is a ratio
        is_unnamed_part = is_group or (named.kind is Kind.UNKNOWN and by_name) or is_new_gas
        if (
            is_alike
            and is_unnamed_part
            and 0.0 < np.max(values / wholes) < (np.inf if draft.plan.composition else _MINOR)
            and not np.allclose(values, inerts, rtol=0.02)
        ):
            draft.ask(unexplained(heading, headings, "is no known component, but seems to be part of the gas"))
        elif is_dry and WATER not in components and ("moisture" in heading.words or gas_cas(named.name) == WATER):
            draft.remarks.warnings.append(f"the gas was taken as dry: {_left_out(heading, headings)}")
        elif by_name or by_place:
            doubtful.append(heading)
    # The same components on another basis are in the list of those left alone, and need no more.
    used = {named_in(part.heading).name for part in parts}
    left = [h for h in doubtful if (named := named_in(h)).kind is Kind.UNKNOWN or named.extra or named.name not in used]
    draft.remarks.notices.extend(_left_out(heading, headings) for heading in left[:5])
    draft.remarks.notices.extend([f"likewise {listed([each.title for each in left[5:]], 40)}"] * (len(left) > 5))


def check_unlisted(draft: Draft) -> None:
    """Beside a list of components, no sum would show that a gas is missing from it."""
    for heading in filter(gases_in, draft.free):
        if split(heading.title)[0] or not draft.sample.is_numeric(heading.position):
            continue
        if re.search(r"/ ?(h|hr|s|min|d|day|wk|a|y|yr)\b", " ".join(label.text for label in heading.labels)):
            why = f'the unit of the flow {heading.title!r} is not known; give --ignore "#{heading.position + 1}"'
            draft.ask(Question(f"{why}, or in the plan a unit such as kmol/h, kg/h or Nm3/h", OPEN, heading))
        else:
            draft.remarks.warnings.append(f"{heading.title!r} is not in the list of components, and was left out")


def check_not_flows(draft: Draft, sums: Floats) -> None:
    """For bare amounts with these sums."""
    for heading in draft.free:
        flow = measure_of(" ".join(label.text for label in heading.labels))
        if flow and flow.basis == MASS and np.allclose(draft.sample.numbers(heading.position, draft.format), sums):
            why = f"the components sum to {heading.title!r}; if they are flows by mass, give --basis mass"
            draft.remarks.warnings.append(why)


def _fills_gap(shares: Floats, values: Floats, nearer: float = _NEARER) -> bool:
    gaps, after = np.abs(1.0 - shares), np.abs(1.0 - shares - values)
    helped = (gaps > _ROUNDING) & (after < nearer * gaps) & (after <= ANALYSIS_TOLERANCE + 0.5 * gaps)
    return bool(np.count_nonzero(helped) > 0.5 * np.count_nonzero(values))


def _left_out(heading: Heading, headings: Sequence[Heading]) -> str:
    return (
        f"the column {heading.title!r} was left out of the composition; "
        f'if it is part of the gas, say what it holds with --map "{reference(heading, headings)}=..."'
    )
