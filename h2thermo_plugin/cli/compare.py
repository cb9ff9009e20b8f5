"""`h2thermo compare`."""

import warnings
from typing import NamedTuple

from ..display import PHASE, PROPERTIES, Column, properties
from ..errors import ConvergenceError
from ..parameters.files import MULTIFLUID, STOCK
from ..thermo_types import State
from .printing import print_json, print_table
from .props import sound_notes
from .states import Feed, state_command

_ARBITRARY_ZERO = ("H", "S")  # a percentage of these says nothing of a model's error


class Reference(NamedTuple):
    name: str
    values: Column | None
    note: str


@state_command
def compare(feed: Feed, as_json: bool) -> None:
    """A model beside stock thermo and the reference equations.

    The reference is the model multifluid. For a component that it lacks, and for multifluid itself, it is CoolProp,
    if that is installed.
    """
    if feed.model == STOCK:
        raise ValueError("compare sets a model beside stock thermo; choose paper, refined, multifluid or a TOML file")
    state = feed.flash()
    amended, (stock, stock_notes), reference = _column(state), _stock(feed), _reference(feed, state)
    difference = _percentages(amended, stock)
    error = _percentages(amended, reference.values or {}) | dict.fromkeys(_ARBITRARY_ZERO)
    notes = [*sound_notes(feed.model, state), *stock_notes]
    if as_json:
        parts = {"amended": amended, "stock": stock, "difference_percent": difference, "reference": reference.values}
        about = {"reference_model": reference.name, "reference_note": reference.note, "error_percent": error}
        print_json(feed.record(state) | parts | about | {"notes": notes})
        return
    columns = {feed.model: amended, STOCK: stock, "diff. %": _signed(difference)}
    if reference.values:
        columns |= {reference.name: reference.values, "error %": _signed(error)}
        notes.insert(0, f"diff. % is {feed.model} against stock, and error % is {feed.model} against {reference.name}.")
    print_table(feed.title(state), columns, [PHASE, *PROPERTIES], notes=[*notes, reference.note])


def _column(state: State) -> Column:
    return {"phase": state.phase, **properties(state)}


def _stock(feed: Feed) -> tuple[Column, list[str]]:
    try:
        state = feed._replace(model=STOCK, salinity=0.0).flash()
    except ValueError as error:
        return {}, [f"Stock thermo has no value here: {error}."]
    fresh = ["Stock thermo's water is fresh, as it has no salinity."] if feed.salinity else []
    return _column(state), sound_notes(STOCK, state) + fresh


def _reference(feed: Feed, state: State) -> Reference:
    refusal = ""
    if feed.model != MULTIFLUID:
        try:
            with warnings.catch_warnings(record=True) as doubts:
                values = _column(feed._replace(model=MULTIFLUID).flash())
            notes = dict.fromkeys(f"{MULTIFLUID} is a doubtful reference here: {each.message}." for each in doubts)
            return Reference(MULTIFLUID, values, "\n".join(notes))
        except (ValueError, ConvergenceError) as error:
            refusal = f"{MULTIFLUID} is no reference here: {error}. "
    from ..fitting.references import coolprop_state

    found, note = coolprop_state(state.constants.CASs, feed.zs, state.T, state.P, state.phase)
    return Reference("CoolProp" if found else "", found, (refusal + note).strip())


def _percentages(values: Column, base: Column) -> dict[str, float | None]:
    return {
        name: 100.0 * (values[name] - base[name]) / abs(base[name])
        if base.get(name) and values[name] is not None
        else None
        for name in (row.name for row in PROPERTIES)
    }


def _signed(percentages: dict[str, float | None]) -> Column:
    return {
        name: f"{value:+z.2f}" if abs(value) < 1e3 else f"{value:+.3g}"
        for name, value in percentages.items()
        if value is not None
    }
