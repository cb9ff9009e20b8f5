"""`h2thermo table`."""

import re
from pathlib import Path
from typing import Any

import click
import numpy as np

from ..notation.units import ATMOSPHERE, parse_quantity
from ..output import check_output
from ..thermo_types import Floats
from .common import (
    PATH,
    TEMPERATURE,
    liquids_option,
    model_option,
    progress,
    read_options,
    reading_options,
    salinity_option,
)

SOME_ROWS_BAD = 3  # click exits with 1 after an error and with 2 after wrong usage
LISTED_PROBLEMS = 20


@click.command()
@click.argument("file", type=PATH, required=False)
@click.option("-o", "--output", type=PATH, help="A .csv or .xlsx file.  [default: FILE with -h2thermo added]")
@click.option("--in-place", is_flag=True, help="Write over FILE.")
@click.option("-z", "--composition", help="For every row, such as H2=20%,CH4=80%; CH4=balance completes the columns.")
@click.option("-T", "--T", "--temperature", "T", help="For every row, such as 15degC; for a grid, FROM:TO:COUNT.")
@click.option("-P", "--P", "--pressure", "P", help="For every row, such as 70barg; for a grid, FROM:TO:COUNT.")
@click.option("--properties", help="Such as rho_mass,mu,k.  [default: all the usual ones]")
@click.option("--water-dew-point", is_flag=True, help="Add the water dew or frost point, from the gas's H2O.")
@click.option("--water-content", is_flag=True, help="Add the mole fraction of water that would saturate the gas.")
@click.option("--freezing-point", is_flag=True, help="Add the highest T at which a pure solid forms, and which.")
@click.option("--hydrate-point", is_flag=True, help="Add the highest T at which hydrates form beside free water.")
@click.option("--quality", is_flag=True, help="Add heating values, Wobbe index and relative density (ISO 6976).")
@click.option("--combustion-T", "combustion_T", type=TEMPERATURE, default="15degC", show_default=True, help="Of those.")
@click.option("--metering-T", "metering_T", type=TEMPERATURE, default="15degC", show_default=True, help="Of their m3.")
@model_option
@liquids_option
@salinity_option
@reading_options
def table(
    file: Path | None,
    output: Path | None,
    in_place: bool,
    composition: str | None,
    T: str | None,
    P: str | None,
    properties: str | None,
    water_dew_point: bool,
    water_content: bool,
    freezing_point: bool,
    hydrate_point: bool,
    quality: bool,
    combustion_T: float,
    metering_T: float,
    model: str,
    liquids: int,
    salinity: float,
    **reading: Any,
) -> None:
    """Add properties to each row of a CSV or Excel FILE; without one, make a T by P grid.

    The exit status is 0 if every row has values, 3 if some do not, and 1 or 2 if nothing was written.
    """
    from ..tables.added_columns import QUALITY, TABLE_PROPERTIES, USUAL_QUALITY
    from ..tables.annotate import MAX_GRID_STATES, Request, annotate_file, write_grid
    from ..tables.plan import COMPONENT
    from ..tables.planned import open_table, save_plan
    from ..tables.read.reader import atmospheric_pressure

    if model == "stock":
        raise ValueError("table has no compiled form of stock thermo; choose paper, refined, multifluid or a TOML file")
    problems = 0

    def report(problem: str) -> None:
        nonlocal problems
        problems += 1
        if problems <= LISTED_PROBLEMS:
            click.echo(problem, err=True)

    asked = [name.strip() for name in properties.split(",")] if properties else list(TABLE_PROPERTIES)
    asked += USUAL_QUALITY if quality else ()
    asked += ["water_dew_point"] * water_dew_point + ["water_content"] * water_content
    asked += ["freezing_point"] * freezing_point + ["hydrate_point"] * hydrate_point
    request = Request(model, asked, liquids, salinity, combustion_T, metering_T, on_problem=report)
    request.on_reading = lambda line: click.echo(line, err=True)
    options, output = read_options(reading), _destination(file, output, in_place)
    check_output(output)
    with progress("Evaluating") as request.on_progress:
        if file is not None:
            given = {"T": T or "", "P": P or "", "composition": composition or ""}
            draft = output.with_name(f"{file.stem}-plan.toml")
            reader, remarks = open_table(file, ("T", "P", COMPONENT), options, given, draft)
            summary, doubts = annotate_file(reader, remarks, output, request), remarks.warnings
            save_plan(reader, options)
        elif T and P and not (options.plan or options.save_plan):
            Ps = _axis(P, "pressure", MAX_GRID_STATES, atmospheric_pressure(options.atmosphere))
            Ts = _axis(T, "temperature", MAX_GRID_STATES)
            summary, doubts = write_grid(output, Ts, Ps, composition or "", options.components, request), []
        else:
            raise click.UsageError("give a FILE, or a grid such as -T 250K:400K:16 -P 1bar:700bar:50 -z H2 -o grid.csv")

    if problems > LISTED_PROBLEMS:
        click.echo(f"...and {problems - LISTED_PROBLEMS:,} more; each has its reason in the status column", err=True)
    if any(name in QUALITY for name in asked):
        summary.notices.append(
            f"the gas quality is by ISO 6976, burnt at {combustion_T - 273.15:g} degC, and per m3 of real gas at "
            f"{metering_T - 273.15:g} degC and 101,325 Pa"
        )
    summary.notices += [f"in {count:,} of {summary.rows:,} rows, {remark}" for remark, count in summary.remarks.items()]
    for notice in summary.notices:
        click.echo(f"Notice: {notice}", err=True)
    for doubt in doubts:
        click.echo(f"Warning: {doubt}", err=True)
    for status, count in summary.statuses.items():
        click.echo(f"Warning: in {count:,} of {summary.rows:,} rows: {status}", err=True)
    click.echo(f"Wrote {output}: {summary.rows - summary.bad:,} of {summary.rows:,} rows have values")
    if summary.bad:
        raise SystemExit(SOME_ROWS_BAD)


def _destination(file: Path | None, output: Path | None, in_place: bool) -> Path:
    if in_place:
        if file is None or output is not None:
            raise click.UsageError("--in-place needs a FILE and no --output")
        return file
    if file is None:
        return output or Path("h2thermo-grid.csv")
    suffix = file.suffix if file.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx") else ".csv"
    suffix = ".xlsx" if file.suffix.lower() == ".xls" else suffix
    output = output or file.with_name(f"{file.stem}-h2thermo{suffix}")
    if output.exists() and file.exists() and output.samefile(file):
        raise ValueError(f"{output} is the input; give --in-place to write over it")
    return output


def _axis(text: str, kind: str, most: int, atmosphere: float = ATMOSPHERE) -> Floats:
    parts = text.split(":")
    if len(parts) == 1:
        return np.array([parse_quantity(text, kind, atmosphere)])
    if len(parts) != 3 or not re.fullmatch(r"\s*\d+\s*", parts[2]) or not 2 <= int(parts[2]) <= most:
        raise ValueError(f"the {kind} range {text!r} must be FROM:TO:COUNT, with units, and a count from 2 to {most:,}")
    first, last = (parse_quantity(part, kind, atmosphere) for part in parts[:2])
    return np.linspace(first, last, int(parts[2]))
