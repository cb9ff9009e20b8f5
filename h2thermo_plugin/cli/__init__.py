"""The `h2thermo` command: argument parsing and printing."""

import gc
import sys
from importlib import import_module
from io import TextIOWrapper

import click

from .. import __version__
from .common import FriendlyGroup

_MODULE_OF = {
    "props": "props",
    "compare": "compare",
    "quality": "quality",
    "nozzle": "process",
    "compress": "process",
    "expand": "process",
    "react": "react",
    "envelope": "envelope",
    "chart": "chart",
    "table": "table",
    "fit": "fit",
    "validate": "validate",
    "refit": "fit",
    "compile": "compile",
}


class LazyGroup(FriendlyGroup):
    """Imports only the chosen command, so that a small job does not wait for the others' libraries."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULE_OF)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        return getattr(import_module(f".{_MODULE_OF[name]}", __name__), name) if name in _MODULE_OF else None


@click.group(
    cls=LazyGroup,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="A second command, h2thermo-export, writes a model's constants for Cantera, Eclipse, OPM or a spreadsheet.",
)
@click.version_option(__version__)
def main() -> None:
    """Properties and phase behaviour of hydrogen and its mixtures."""


def run() -> None:
    """`main`, in a process of its own."""
    # thermo's data hold no garbage, and searching them for it as they load and at exit takes a tenth of a small job.
    gc.set_threshold(200_000)
    if isinstance(sys.stdout, TextIOWrapper):  # a pipe on Windows has a code page, which may lack a letter of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        main(prog_name="h2thermo")
    finally:
        gc.freeze()
