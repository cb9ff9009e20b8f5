"""`h2thermo props`."""

import warnings
from dataclasses import asdict
from math import isfinite
from typing import Any

import click

from ..display import (
    FREE_PHASES,
    IN_EQUILIBRIUM,
    PHASE,
    PROPERTIES,
    WOODS_RULE,
    Row,
    fraction_rows,
    fractions,
    phase_headings,
    properties,
)
from ..errors import NoSolutionError, warn_user
from ..flash.equilibrium_derivatives import equilibrium_derivatives
from ..limits.ledger import withheld
from ..limits.records import RANGE
from ..models.transport.diffusion import diffusivities
from ..parameters.files import STOCK
from ..parameters.schema import WATER
from ..process.quality import gas_quality
from ..thermo_types import State
from . import solids
from .printing import print_json, print_table
from .quality import SUMMARY, reference_note, reference_options
from .states import Feed, state_command

_EXTRAS = ("sigma", "diffusivities")
_TENSION = Row("sigma", "interfacial tension", "mN/m", 1e3)
_DEW_POINTS = [
    row
    for kind in ("dew", "frost")
    for row in (Row(kind, f"water {kind} point", "K"), Row(kind, "", "degC", zero=273.15))
]


@state_command
@reference_options
@click.option(
    "--properties", "extras", default="", help=f"More to show, of {' and '.join(_EXTRAS)}, with a comma between."
)
def props(feed: Feed, as_json: bool, combustion_T: float, metering_T: float, extras: str) -> None:
    """One state's properties, gas quality, and water dew, freezing and hydrate points.

    COMPOSITION is like H2=0.2,CH4=0.8 or H2=20%,C1=75%,C2=5%.
    """
    asked = [name.strip() for name in extras.split(",") if name.strip()]
    if unknown := [name for name in asked if name not in _EXTRAS]:
        raise click.UsageError(
            f"--properties has {unknown[0]!r}; choose from {', '.join(_EXTRAS)}: the rest is always shown"
        )
    if asked and feed.model == STOCK:
        raise click.UsageError("stock thermo has no tension between phases, and no diffusivities; choose another model")
    state = feed.flash()
    notes = sound_notes(feed.model, state)
    result = feed.record(state) | {"phase": state.phase, **properties(state)}
    if state.phase_count > 1:
        result |= {f"equilibrium_{name}": value for name, value in asdict(equilibrium_derivatives(state)).items()}
        notes.append(FREE_PHASES)
    phases = [
        {"phase": "gas" if phase is state.gas else "liquid", "beta": beta, "zs": list(phase.zs), **properties(phase)}
        for phase, beta in zip(state.phases, state.betas)
    ]
    _add_extras(state, asked, result, phases, notes)
    parts = phases if len(phases) > 1 else []
    has_condensate = sum(not _is_mostly_water(state, phase.zs) for phase in state.phases) > 1
    for column in (result, *(part for part in parts if part["phase"] == "gas")):
        if not _is_mostly_water(state, column["zs"]):
            column |= _gas_quality(state, column["zs"], combustion_T, metering_T, notes)
            if column is not result or not has_condensate:
                column |= _water_dew_point(state, column["zs"], notes)
    if feed.model != STOCK:
        result |= solids.onsets(state, notes)
    notes = list(dict.fromkeys(notes))
    if as_json:
        print_json(result | {"phases": phases, "notes": notes})
        return
    columns = {feed.model: _flat(result)} | dict(zip(phase_headings(state), map(_flat, parts)))
    diffusion = [Row(f"D{i}", f"diffusivity of {name}", "m2/s") for i, name in enumerate(feed.names)]
    sections = (
        [PHASE, *PROPERTIES, _TENSION, *diffusion],
        IN_EQUILIBRIUM,
        fraction_rows(feed.names, state),
        SUMMARY,
        _DEW_POINTS,
        solids.ROWS,
    )
    print_table(feed.title(state), columns, *sections, notes=notes)


def _add_extras(
    state: State, asked: list[str], whole: dict[str, Any], phases: list[dict[str, Any]], notes: list[str]
) -> None:
    for phase, column in zip(state.phases, phases):
        column |= {"sigma": phase.sigma()} if "sigma" in asked else {}
        column |= {"diffusivities": diffusivities(phase)} if "diffusivities" in asked else {}
    whole |= {name: phases[0][name] for name in asked if len(phases) == 1}
    if "sigma" in asked:
        whole["sigma"] = state.sigma()
        if state.phase_count == 1:
            notes.append("A gas alone has no tension." if state.gas else "The tension is that at the bubble point.")


def sound_notes(model: str, state: State) -> list[str]:
    if state.phase_count == 1:
        return []
    if model == STOCK:
        return ["Stock thermo's speed of sound of several phases is their mole-weighted mean, which is far too high."]
    return [WOODS_RULE]


def _is_mostly_water(state: State, zs: list[float]) -> bool:
    return _water_fraction(state, zs) > 0.5


def _water_fraction(state: State, zs: list[float]) -> float:
    return dict(zip(state.constants.CASs, zs)).get(WATER, 0.0)


def _gas_quality(
    state: State, zs: list[float], combustion_T: float, metering_T: float, notes: list[str]
) -> dict[str, Any]:
    """Nothing for a mixture that does not burn, or that is no gas at the metering conditions."""
    try:
        with withheld(RANGE):
            quality = gas_quality(state.flasher, zs, combustion_T, metering_T)
    except NoSolutionError as error:
        notes.append(f"No gas quality is given: {error}.")
        return {}
    if not (isfinite(quality.hhv) and quality.lhv > 0.0):
        return {}
    notes.append(reference_note(combustion_T, metering_T))
    return {"gas_quality": asdict(quality)}


def _water_dew_point(state: State, zs: list[float], notes: list[str]) -> dict[str, Any]:
    if not _water_fraction(state, zs):
        return {}
    from ..process.water import water_dew_point  # only a wet gas waits for it

    try:
        with warnings.catch_warnings(record=True) as doubts:
            point = water_dew_point(state.flasher, state.P, zs)
    except ValueError as error:
        notes.append(f"No water dew point is given: {error}.")
        return {}
    for doubt in doubts:  # they are not about the state that the user gave
        warn_user(f"at the water {point.kind} point of {point.T:.1f} K, {doubt.message}", doubt.category)
    return {"water_dew_point": point._asdict()}


def _flat(column: dict[str, Any]) -> dict[str, Any]:
    dew_point = {point["kind"]: point["T"]} if (point := column.get("water_dew_point")) else {}
    diffusion = {f"D{i}": D for i, D in enumerate(column.get("diffusivities", ()))}
    return (
        column.get("gas_quality", {}) | column | diffusion | dew_point | solids.cells(column) | fractions(column["zs"])
    )
