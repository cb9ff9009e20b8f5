"""Doubts about the pressure that was chosen: whether it is the gas's, and what it is measured from."""

from itertools import chain

import numpy as np

from ...notation import vocabulary as words
from ...notation.bases import mentions_gauge
from ...notation.units import ABSOLUTE, GAUGE
from ..files.numbers import has_numbers
from ..options import reference
from ..plan import OPEN, Question
from .draft import Draft
from .sample import texts_in
from .states import Claim, claim
from .unknown_words import (
    unknown_beside_state,
    unknown_notes,
)

LOW_PRESSURE = 0.6e5  # Pa; few pipes or vessels hold less, and many gauges show less
WEATHER = (0.8e5, 1.1e5)  # Pa; what a barometer reads


def check_not_weather(draft: Draft) -> None:
    """A plain "Pressure" that reads like a barometer's must not win over another pressure in silence."""
    rival = next((each for each in draft.free if claim(each, "P") >= Claim.UNIT_ONLY), None)
    for heading in draft.having("P") if rival and not draft.options.columns.get("P") else ():
        values = draft.pressures(heading)
        is_weather = values.size and np.all((WEATHER[0] < values) & (values < WEATHER[1]))
        if rival and is_weather and draft.plan.field[heading.position].reference != GAUGE:
            why = f"the column {heading.title!r} may be the atmosphere's pressure, and {rival.title!r} the gas's"
            option = f'--P-column "{reference(rival, draft.headings)}"'
            raise Question(f"{why}; choose one, as with {option}", "P?", heading, rival)


def check_reference(draft: Draft) -> None:
    """A pressure that says neither is taken as absolute, unless something speaks against that."""
    sample, remedy = draft.sample, "give --gauge or --absolute"
    for heading in draft.having("P") if not draft.options.reference else ():
        field, title, values = draft.plan.field[heading.position], repr(heading.title), draft.pressures(heading)
        notes = [row for row in sample.notes_above + sample.notes_below if not has_numbers(row[1])]
        texts = chain((text for _, text, _ in texts_in(notes)), *(sample.labels(h.position) for h in draft.headings))
        is_low, why = bool(values.size and values.max() < LOW_PRESSURE), ""
        if field.reference == OPEN:
            why = f"the column {title} is said to be both gauge and absolute; {remedy}"
        elif words.VACUUM_WORDS.among(heading.words) and field.reference != ABSOLUTE and not np.any(values < 0.0):
            why = f"the column {title} may be how far the gas is below the atmosphere; give --vacuum or --absolute"
        elif field.reference:
            return
        elif said := next(filter(mentions_gauge, texts), None):
            why = f"the file says {said[:80]!r}, but the heading {title} does not say whether it is gauge; {remedy}"
        elif is_low and field.unit.endswith("H2O"):
            why = f"the column {title} is a head of water, which is hardly ever absolute; {remedy}"
        if why:
            raise Question(why, "reference", heading)
        draft.remarks.hints["P"] = " (it does not say; --gauge if it is not)"
        unknown = [
            f"{text!r} was not understood"
            for text in (*unknown_beside_state(heading), *unknown_notes(draft.table.notes))
        ]
        for doubt in [*["it is far below the atmosphere"] * is_low, *unknown][:1]:
            draft.remarks.warnings.append(f"{title} was taken as absolute, but {doubt}; {remedy}")
