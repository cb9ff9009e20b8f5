"""`h2thermo validate`."""

from pathlib import Path

import click

from ..output import check_output, write_text
from .common import PATH


@click.command()
@click.option("--data", type=PATH, help="A folder of measurements; docs/reference/accuracy.md lists its files.")
@click.option(
    "-o",
    "--output",
    type=PATH,
    default="h2thermo-accuracy.html",
    show_default=True,
    help="The page; its JSON goes beside it.",
)
def validate(data: Path | None, output: Path) -> None:
    """Write a report that sets each model against references and measurements."""
    if output.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"cannot write {output}; end its name in .html")
    for path in (output, output.with_suffix(".json")):
        check_output(path)
    if data and not data.is_dir():
        raise ValueError(f"{data} is not a folder; give the one that holds vle.csv and the other measurements")
    click.echo("Checking the data" if data else "Loading the references", err=True)
    from ..validation.page import html_page
    from ..validation.report import build_report

    report = build_report(data, lambda step, steps, title: click.echo(f"[{step}/{steps}] {title}", err=True))
    write_text(output, html_page(report))
    write_text(output.with_suffix(".json"), report.to_json())
    for line in report.missing:
        click.echo(f"Left out: {line}", err=True)
    click.echo(f"Wrote {output} and {output.with_suffix('.json')}")
