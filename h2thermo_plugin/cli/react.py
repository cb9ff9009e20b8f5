"""`h2thermo react`."""

import click

from ..display import Row, fractions, phase_headings
from ..notation.composition import identity, parse_components, split_names
from ..process import reactor
from .common import PRESSURE, TEMPERATURE
from .printing import print_json, print_table
from .process import STATE_ROWS, summary
from .states import Feed, state_command

_TOTALS = (
    Row("moles", "amount", "mol/mol of feed"),
    Row("duty", "heat put in", "kJ/mol of feed", 1e-3),
    Row("carbon_activity", "activity of graphite"),
)


@state_command
@click.option("--products", default="", help="What else may form, such as CO,CO2,H2.")
@click.option("--inert", default="", help="What takes no part, such as CH4 in a shift reactor.")
@click.option("--T-out", "T_out", type=TEMPERATURE, help="The outlet's temperature.  [default: adiabatic]")
@click.option("--P-out", "P_out", type=PRESSURE, help="The outlet's pressure.  [default: the feed's]")
def react(feed: Feed, as_json: bool, products: str, inert: str, T_out: float | None, P_out: float | None) -> None:
    """The chemical equilibrium of a feed, and its heat.

    COMPOSITION is the feed's, like CH4=0.25,H2O=0.75. Only those components and the --products can form.
    """
    fed = list(map(identity, feed.components))
    added = [each for each in (parse_components(products) if products else []) if identity(each) not in fed]
    feed = feed._replace(components=[*feed.components, *added], zs=[*feed.zs, *[0.0] * len(added)])
    unchanged = split_names(inert) if inert else []
    inlet = feed.flash()
    result = reactor.react(inlet, T_out, P_out, unchanged)
    outlet = result.outlet
    totals: dict[str, float | None] = {
        "moles": result.moles,
        "duty": result.duty,
        "carbon_activity": result.carbon_activity,
    }
    parts = [{"beta": beta, "zs": phase.zs} for phase, beta in zip(outlet.phases, outlet.betas)]
    if as_json:
        print_json(feed.record(inlet) | totals | {"outlet": summary(outlet) | {"zs": outlet.zs, "phases": parts}})
        return
    totals["carbon_activity"] = result.carbon_activity or None
    columns = {"feed": summary(inlet) | fractions(inlet.zs), "outlet": summary(outlet) | fractions(outlet.zs) | totals}
    for heading, part in zip(phase_headings(outlet), parts):
        columns[heading] = fractions(part["zs"]) | {"moles": part["beta"] * result.moles}
    rows = [Row(f"z{i}", name, "mol/mol") for i, name in enumerate(feed.names)]
    notes = [f"Equilibrium {'without heat' if T_out is None else f'at {T_out:.6g} K'}, among these components only."]
    if all(abs(result.moles * new - old) < 1e-12 * old for new, old in zip(outlet.zs, inlet.zs) if old):
        notes.append("Nothing has reacted: name what may form with --products.")
    print_table(feed.title(inlet), columns, STATE_ROWS, rows, _TOTALS, notes=notes)
