"""The `h2thermo-export` command."""

from pathlib import Path

import click

import h2thermo_plugin as h2
from h2thermo_plugin.cli.common import PATH, TEMPERATURE, friendly, map_option, model_option, salinity_option
from h2thermo_plugin.notation.composition import parse_components
from h2thermo_plugin.output import check_output

from .exports.formats import FORMATS, export


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("format", type=click.Choice(FORMATS))
@click.argument("components")
@click.option(
    "-o", "--output", type=PATH, help="The file to write; a sheet may be .csv or .xlsx.  [default: standard output]"
)
@model_option
@salinity_option
@map_option
@click.option(
    "-T", "--T", "--temperature", "T", type=TEMPERATURE, help="Where to freeze what follows T, such as 50degC."
)
@click.option(
    "--units",
    type=click.Choice(["METRIC", "FIELD"], case_sensitive=False),
    default="METRIC",
    show_default=True,
    help="For eclipse.",
)
@click.option("--volume-shift", is_flag=True, help="For eclipse: write SSHIFT, which OPM 2026.04 does not read.")
@click.option(
    "--regions", type=click.IntRange(1), default=1, help="For eclipse: the deck's EOS regions (item 9 of TABDIMS)."
)
def main(
    format: str,
    components: str,
    output: Path | None,
    model: str,
    salinity: float,
    meanings: dict[str, str],
    T: float | None,
    units: str,
    volume_shift: bool,
    regions: int,
) -> None:
    """Write a model's constants for COMPONENTS, such as H2,CH4,CO2, and say what the format cannot hold."""
    with friendly():
        if output:
            check_output(output, [Path(model)])
        result = export(
            format,
            h2.flasher(parse_components(components, meanings), model, salinity=salinity),
            T,
            units=units,
            volume_shift=volume_shift,
            regions=regions,
        )
        if output:
            result.save(output)
        click.echo(f"Wrote {output}\n" if output else result.text, nl=False)
        for loss in result.losses:
            click.echo(f"Note: {loss}", err=True)
