"""`h2thermo chart`."""

from pathlib import Path
from typing import Any

import click

from ..build.flashers import flasher
from ..checks import finite
from ..diagrams import charts
from ..display import mixture_text
from ..notation.composition import name_of, parse_composition
from ..notation.units import parse_quantity
from .common import PRESSURE, TEMPERATURE, map_option, model_option
from .pictures import check_picture, picture_option, write_picture


def _specifications(text: str) -> dict[str, float]:
    parts = {
        name.strip().upper(): value.strip() for name, _, value in (part.partition("=") for part in text.split(","))
    }
    if len(parts) != 2 or not (parts.keys() <= {"T", "P", "VF"} and all(parts.values())):
        raise ValueError(f"cannot read --state {text!r}; give two of T, P and VF, like T=80K,P=40bar or P=1bar,VF=0")
    kinds = {"T": "temperature", "P": "pressure"}
    return {
        name: parse_quantity(value, kinds[name]) if name in kinds else finite(name, value)
        for name, value in parts.items()
    }


@click.command()
@click.argument("composition")
@click.option(
    "--kind", type=click.Choice(["Ts", "Ph"], case_sensitive=False), metavar="Ts|Ph", default="Ts", show_default=True
)
@picture_option("chart.png")
@model_option
@click.option(
    "--state",
    "states",
    multiple=True,
    help="One to mark, like T=80K,P=40bar or P=1bar,VF=0. Several are numbered and joined.",
)
@click.option("--T-min", "T_min", type=TEMPERATURE, help="The coldest point.")
@click.option("--T-max", "T_max", type=TEMPERATURE, help="The hottest point.")
@click.option("--P-min", "P_min", type=PRESSURE, default="10kPa", show_default=True, help="The lowest pressure.")
@click.option("--P-max", "P_max", type=PRESSURE, help="The highest pressure.")
@map_option
def chart(
    composition: str,
    meanings: dict[str, str],
    kind: str,
    output: Path,
    model: str,
    states: tuple[str, ...],
    **limits: Any,
) -> None:
    """A T-s or p-h chart with its isolines, as a picture or CSV."""
    names, zs, _ = parse_composition(composition, meanings=meanings)
    check_picture(output)
    if states and output.suffix.lower() == ".csv":
        raise click.UsageError("--state marks a picture, and a CSV file holds only the lines")
    built = flasher(names, model)
    marked = {k: built.flash(zs=zs, **_specifications(text)) for k, text in enumerate(states, 1)}
    result, title = charts.chart(built, zs, kind, **limits), f"{mixture_text([*map(name_of, names)], zs)}, {model}"
    write_picture(
        output, title, lambda ax: result.plot(ax, marked), lambda: result.to_frame().set_index("line"), figsize=(9, 6.5)
    )
    click.echo(f"Wrote {output}")
