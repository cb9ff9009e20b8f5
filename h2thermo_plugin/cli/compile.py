"""`h2thermo compile`."""

import click

from .. import precompile


@click.command()
@click.option("-m", "--model", "models", multiple=True, default=["paper"], help="paper (for all cubics) or multifluid.")
@click.option("--portable", is_flag=True, help="For any processor of this architecture, as a container image needs.")
def compile(models: tuple[str, ...], portable: bool) -> None:
    """Compile the solvers now, so that no later job waits for that. It takes about half a minute."""
    click.echo(f"The compiled code is in {precompile(models, portable=portable)}")
