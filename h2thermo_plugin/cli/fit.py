"""`h2thermo fit` and `h2thermo refit`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from ..output import check_output, write_text
from .common import PATH, read_options, reading_options


@contextmanager
def _fit_progress() -> Iterator[Callable[[str, int, float], None]]:
    """A live line on a terminal; elsewhere, a line for every hundred trials."""
    from rich.console import Console  # slow to import, and --help does without it

    console = Console(stderr=True)
    with console.status("Reading") as status:

        def report(subject: str, trials: int, cost: float) -> None:
            line = f"Fitting {subject}: trial {trials}, least cost {cost:.5g}"
            if console.is_terminal:
                status.update(line)
            elif trials % 100 == 1:
                click.echo(line, err=True)

        yield report


@click.command()
@click.argument("kind", type=click.Choice(["pure", "kij", "critical", "transport"]))
@click.argument("file", type=PATH)
@click.option("-o", "--output", type=PATH, required=True, help="The parameter file to write, for --model.")
@click.option(
    "--base", default="paper", show_default=True, help="The model to start from: paper, refined or a TOML file."
)
@click.option(
    "--component", help="The pure fluid, or the one beside hydrogen, if the file does not say or has several."
)
@click.option(
    "--form",
    type=click.Choice(["constant", "quadratic"]),
    default="constant",
    show_default=True,
    help="How k_ij follows T.",
)
@click.option(
    "--objective",
    type=click.Choice(["paper", "relative"]),
    default="paper",
    show_default=True,
    help="For tie lines: squared errors, or relative ones in x.",
)
@click.option("--all-rows", is_flag=True, help="Keep rows outside 90-1000 K or above 100 MPa.")
@reading_options
def fit(
    kind: str,
    file: Path,
    output: Path,
    base: str,
    component: str | None,
    form: str,
    objective: str,
    all_rows: bool,
    **reading: Any,
) -> None:
    """Fit a parameter file to the measurements in a CSV or Excel FILE.

    \b
    pure       a pure fluid's constants, to its density, viscosity or conductivity
    kij        k_ij with hydrogen, to tie lines
    critical   k_ij with hydrogen, to critical points
    transport  mixing parameters, to a binary's viscosity or conductivity
    """
    from rich import box
    from rich.console import Console
    from rich.table import Table

    from ..fitting import fit as fitting

    check_output(output, [file])
    with _fit_progress() as progress:
        result = fitting.fit(
            kind, file, base, component=component, form=form, objective=objective, all_rows=all_rows, progress=progress,
            on_reading=lambda line: click.echo(line, err=True), **read_options(reading)._asdict(),
        )  # fmt: skip
    result.save(output)
    table = Table(
        "", "rows", "AAD before", "AAD after", "max. before", "max. after", box=box.SIMPLE_HEAD, title="Deviations, %"
    )
    for subject, before, after in result.changes:
        figures = (f"{value:.3g}" for value in (before.aad, after.aad, before.maximum, after.maximum))
        table.add_row(subject, str(after.points + after.missing), *figures)
        if before.missing or after.missing:
            result.notices.append(
                f"{subject}: the model had no value for {before.missing} rows, and now has none for {after.missing}"
            )
    Console(markup=False).print(table)
    for notice in result.notices:
        click.echo(f"Notice: {notice}", err=True)
    click.echo(f"Wrote {output}")


@click.command()
@click.option("--data", type=PATH, required=True, help="A folder; docs/reference/accuracy.md lists its files.")
@click.option(
    "--stage",
    "stages",
    multiple=True,
    help="Only this part, such as gases or hydrates; may be repeated.",
)
@click.option("-o", "--output", type=PATH, required=True, help="The folder for the parameter files and held-out.json.")
def refit(data: Path, stages: tuple[str, ...], output: Path) -> None:
    """Reproduce every shipped number that the paper does not print. It takes about 25 minutes."""
    from ..fitting.shipped import refit as recipe

    output.mkdir(exist_ok=True)
    with _fit_progress() as progress:
        texts = recipe.refit_files(data, progress, stages)
    for name, text in texts.items():
        write_text(output / name, text)
        click.echo(f"Wrote {output / name}")
