"""`h2thermo quality`, and the part of it that `props` shows."""

from dataclasses import asdict

import click

from ..build.flashers import flasher
from ..display import Row, mixture_text
from ..notation.composition import name_of, parse_composition
from ..process.quality import gas_quality
from .common import TEMPERATURE, map_option, model_option
from .printing import print_json, print_table
from .states import Command, json_option

PER_MEGA, PER_KILOWATT_HOUR = 1e-6, 1.0 / 3.6e6

SUMMARY = (
    Row("hhv", "higher heating value", "MJ/m3", PER_MEGA),
    Row("hhv_mass", "", "kWh/kg", PER_KILOWATT_HOUR),
    Row("lhv", "lower heating value", "MJ/m3", PER_MEGA),
    Row("lhv_mass", "", "kWh/kg", PER_KILOWATT_HOUR),
    Row("wobbe", "Wobbe index", "MJ/m3", PER_MEGA),
    Row("relative_density", "relative density"),
)
_HEATS = [
    row
    for name, label in (("hhv", "higher heating value"), ("lhv", "lower heating value"))
    for row in (
        Row(name, label, "MJ/m3", PER_MEGA),
        Row(name, "", "kWh/m3", PER_KILOWATT_HOUR),
        Row(f"{name}_mass", "", "MJ/kg", PER_MEGA),
        Row(f"{name}_mass", "", "kWh/kg", PER_KILOWATT_HOUR),
        Row(f"{name}_molar", "", "kJ/mol", 1e-3),
    )
]
_OTHERS = (
    Row("wobbe", "Wobbe index", "MJ/m3", PER_MEGA),
    Row("wobbe", "", "kWh/m3", PER_KILOWATT_HOUR),
    Row("wobbe_lower", "lower Wobbe index", "MJ/m3", PER_MEGA),
    Row("relative_density", "relative density"),
    Row("density", "density", "kg/m3"),
    Row("Z", "compressibility Z"),
    Row("MW", "molar mass", "g/mol"),
)


def reference_options(command: Command) -> Command:
    for name in ("metering", "combustion"):
        text = f"The {name} temperature of the gas quality."
        option = click.option(
            f"--{name}-T", f"{name}_T", type=TEMPERATURE, default="15degC", show_default=True, help=text
        )
        command = option(command)
    return command


def reference_note(combustion_T: float, metering_T: float) -> str:
    return (
        f"Gas quality is by ISO 6976: burnt at {combustion_T - 273.15:.4g} degC, "
        f"per m3 of real gas at {metering_T - 273.15:.4g} degC and 101.325 kPa."
    )


@click.command()
@click.argument("composition")
@reference_options
@model_option
@map_option
@json_option
def quality(
    composition: str, meanings: dict[str, str], combustion_T: float, metering_T: float, model: str, as_json: bool
) -> None:
    """Heating values, Wobbe index and relative density, by ISO 6976. They are the same for every model."""
    names, zs, _ = parse_composition(composition, meanings=meanings)
    values = asdict(gas_quality(flasher(names, model), zs, combustion_T, metering_T))
    if as_json:
        print_json({"components": list(map(name_of, names)), "zs": zs, **values})
    else:
        note = reference_note(combustion_T, metering_T)
        print_table(mixture_text([*map(name_of, names)], zs), {"ISO 6976": values}, _HEATS, _OTHERS, notes=[note])
