"""`h2thermo nozzle`, `compress` and `expand`."""

from collections.abc import Callable
from math import pi
from typing import Any

import click

from ..display import DENSITY, PHASE, VAPOUR_FRACTION, Row
from ..process import compressor
from ..process.nozzle import nozzle_flow
from ..thermo_types import State
from .common import PRESSURE, Quantity
from .printing import print_json, print_table
from .states import Command, Feed, state_command

STATE_ROWS = (
    PHASE,
    VAPOUR_FRACTION,
    Row("P", "pressure", "MPa", 1e-6),
    Row("T", "temperature", "K"),
    Row("T", "", "degC", zero=273.15),
    DENSITY,
)
_NOZZLE = (
    Row("regime", "flow"),
    Row("velocity", "velocity", "m/s"),
    Row("mass_flux", "mass flux", "kg/(m2 s)"),
    Row("mass_flow", "mass flow", "kg/s"),
    Row("mass_flow", "", "kg/h", 3600.0),
)
_COMPRESSOR = (
    Row("work", "work", "J/mol"),
    Row("work_mass", "", "kJ/kg", 1e-3),
    Row("work_mass", "", "kWh/kg", 1.0 / 3.6e6),
    Row("power", "power", "kW", 1e-3),
)


@state_command
@click.option("--P-back", "P_back", type=PRESSURE, default="1atm", show_default=True, help="The pressure downstream.")
@click.option("--diameter", type=Quantity("length"), help="Of the opening, such as 2mm, to get the mass flow.")
@click.option(
    "--Cd", "Cd", type=click.FloatRange(0, 1, min_open=True), help="The discharge coefficient.  [default: 1, ideal]"
)
def nozzle(feed: Feed, as_json: bool, P_back: float, diameter: float | None, Cd: float | None) -> None:
    """What leaves a vessel through a nozzle or an orifice. It may choke, boil or condense."""
    if Cd is not None and diameter is None:
        raise click.UsageError("--Cd scales the mass flow, which needs --diameter")
    vessel = feed.flash()
    flow = nozzle_flow(vessel, P_back)
    result = {"P_back": P_back, "choked": flow.choked, "mass_flux": flow.mass_flux, "velocity": flow.velocity}
    notes = [f"Isentropic flow to {P_back / 1e6:.6g} MPa, with any phases in equilibrium and at one velocity."]
    if diameter is not None:
        Cd = Cd or 1.0
        result |= {"diameter": diameter, "Cd": Cd, "mass_flow": Cd * flow.mass_flux * pi * diameter**2 / 4.0}
        notes.append(f"The mass flow is for a diameter of {1e3 * diameter:g} mm and a discharge coefficient of {Cd:g}.")
    if as_json:
        print_json(feed.record(vessel) | result | {"throat": summary(flow.throat)})
        return
    throat = summary(flow.throat) | result | {"regime": "choked" if flow.choked else "not choked"}
    print_table(feed.title(vessel), {"vessel": summary(vessel), "throat": throat}, STATE_ROWS, _NOZZLE, notes=notes)


def _stage_command(command: Command) -> click.Command:
    for option in (
        click.option("--flow", type=Quantity("mass flow"), help="Such as 100kg/h, to get the power."),
        click.option("--polytropic", is_flag=True, help="The efficiency is polytropic."),
        click.option(
            "--efficiency", type=float, required=True, help="A fraction, such as 0.75; isentropic by default."
        ),
        click.option("--P-out", "P_out", type=PRESSURE, required=True, help="The outlet pressure."),
    ):
        option(command)
    return state_command(command)


@_stage_command
def compress(feed: Feed, **options: Any) -> None:
    """The work and the outlet state of one adiabatic compressor stage."""
    _print_stage(compressor.compress, feed, **options)


@_stage_command
def expand(feed: Feed, **options: Any) -> None:
    """The work that one adiabatic expander delivers, and its outlet state."""
    _print_stage(compressor.expand, feed, **options)


def _print_stage(
    machine: Callable[..., Any],
    feed: Feed,
    as_json: bool,
    P_out: float,
    efficiency: float,
    polytropic: bool,
    flow: float | None,
) -> None:
    inlet = feed.flash()
    stage = machine(inlet, P_out, efficiency, polytropic)
    result = {"efficiency": efficiency, "polytropic": polytropic, "work": stage.work, "work_mass": stage.work_mass}
    if flow is not None:
        result |= {"mass_flow": flow, "power": flow * stage.work_mass}
    if as_json:
        print_json(feed.record(inlet) | result | {"outlet": summary(stage.outlet)})
        return
    columns = {"inlet": summary(inlet), "outlet": summary(stage.outlet) | result}
    note = (
        f"One adiabatic stage, with {'a polytropic' if polytropic else 'an isentropic'} efficiency of {efficiency:g}."
    )
    print_table(feed.title(inlet), columns, STATE_ROWS, _COMPRESSOR, notes=[note])


def summary(state: State) -> dict[str, Any]:
    return {"phase": state.phase, "VF": state.VF, "T": state.T, "P": state.P, "rho_mass": state.rho_mass()}
