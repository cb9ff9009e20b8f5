"""What the commands share: options, error reporting and progress."""

import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..errors import ConvergenceError, OutOfRangeWarning, warn_user
from ..notation.units import parse_quantity

if TYPE_CHECKING:
    from ..tables.options import ReadOptions

Command = TypeVar("Command", bound=Callable[..., object])
PATH = click.Path(path_type=Path)


class Quantity(click.ParamType):
    def __init__(self, kind: str) -> None:
        self.name = kind

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            return parse_quantity(value, self.name)
        except ValueError as error:
            self.fail(str(error), param, ctx)


TEMPERATURE, PRESSURE = Quantity("temperature"), Quantity("pressure")

model_option = click.option(
    "-m",
    "--model",
    default="paper",
    show_default=True,
    help="paper, refined, multifluid, multifluid-published, stock or a TOML file.",
)
liquids_option = click.option(
    "--liquids", type=click.IntRange(1, 4), default=1, help="Liquid phases to allow; 2 for free water."
)
salinity_option = click.option(
    "--salinity", type=click.FloatRange(min=0.0), default=0.0, help="Of the water, in mol of NaCl per kg of water."
)


def _meanings(context: click.Context, parameter: click.Parameter, mappings: tuple[str, ...]) -> dict[str, str]:
    meanings = {}
    for mapping in mappings:
        name, _, gas = (part.strip() for part in mapping.partition("="))
        if not name or not gas:
            raise click.ClickException(
                f'cannot read --map {mapping!r}; write the name and what it holds, like "C6+=nC7"'
            )
        meanings[name] = gas
    return meanings


map_option = click.option(
    "--map",
    "meanings",
    multiple=True,
    metavar="NAME=GAS",
    callback=_meanings,
    help='What a column, or a name in the composition, holds: a compound ("C6+=nC7"), a mixture '
    '("NG=CH4=95%,C2=5%") or a lump ("C7+=MW=110,SG=0.75"). May be repeated.',
)


def reading_options(command: Command) -> Command:
    """What a file may leave open."""
    marks = {"point": ".", "comma": ",", ".": ".", ",": ","}
    options = (
        click.option("--T-column", "T_column", help="The heading of the temperature column, if it is in doubt."),
        click.option("--P-column", "P_column", help="The heading of the pressure column, if it is in doubt."),
        click.option("--T-unit", "T_unit", help="The unit of the temperature column, if its heading has none."),
        click.option("--P-unit", "P_unit", help="The unit of the pressure column, if its heading has none."),
        click.option(
            "--gauge/--absolute", default=None, help="What the pressure column is, whatever its heading says."
        ),
        click.option("--vacuum", is_flag=True, help="The pressure column is how far the gas is below the atmosphere."),
        click.option(
            "--atmosphere",
            "--atmospheric-pressure",
            help="What gauge pressures are above, such as 950hPa, or the column that holds it.  [default: 1atm]",
        ),
        map_option,
        click.option(
            "--ignore", multiple=True, metavar="COLUMN", help="A column to leave alone; * is any text. May be repeated."
        ),
        click.option("--basis", help="mole or mass, or a unit such as wt%, for components whose headings do not say."),
        click.option(
            "--decimal",
            type=click.Choice(list(marks)),
            metavar="point|comma",
            callback=lambda *given: marks.get(given[2]),
            help="The decimal mark, if it is in doubt.",
        ),
        click.option("--encoding", help="The text encoding, such as cp1251."),
        click.option("--sheet", help="The worksheet, if several hold tables."),
        click.option("--layout", type=click.Choice(["rows", "columns", "tags"]), help="What holds one state."),
        click.option("--plan", type=PATH, help="A TOML file that says how to read the file; nothing is then guessed."),
        click.option("--save-plan", type=PATH, help="Write how the file was read, for --plan."),
    )
    for option in reversed(options):
        command = option(command)
    return command


def read_options(given: dict[str, Any]) -> "ReadOptions":
    """From what click made of `reading_options`."""
    from ..tables.options import ReadOptions  # most commands read no file

    units, columns = ({role: given[f"{role}_{what}"] for role in "TP"} for what in ("unit", "column"))
    others = {name: given[name] for name in ReadOptions._fields if name in given}
    if given["vacuum"] and given["gauge"] is not None:
        raise click.UsageError("give only one of --gauge, --absolute and --vacuum")
    return ReadOptions(units=units, columns=columns, components=given["meanings"], **others)


@contextmanager
def friendly() -> Iterator[None]:
    """Show warnings and errors as one line each. With H2THERMO_DEBUG set, an unforeseen error keeps its traceback."""
    shown: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *unused: object, **unused_too: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            is_notice = issubclass(category, UserWarning) and not issubclass(category, OutOfRangeWarning)
            click.echo(f"{'Notice' if is_notice else 'Warning'}: {message}", err=True)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        try:
            yield
        except (BrokenPipeError, click.ClickException, click.Abort, click.exceptions.Exit):
            raise
        except Exception as error:
            is_ours = isinstance(error, ValueError | ConvergenceError | OSError | ModuleNotFoundError)
            if is_ours and str(error) not in ("", "math domain error"):
                raise click.ClickException(str(error)) from error
            if os.environ.get("H2THERMO_DEBUG"):
                raise
            raise click.ClickException(
                f"h2thermo could not handle this input ({type(error).__name__}: {error}); check the components, and "
                "the size and units of T and P, or set H2THERMO_DEBUG=1 to see where it failed"
            ) from error


@contextmanager
def said_of(place: str) -> Iterator[None]:
    """For warnings that are not about the state that the user gave."""
    with warnings.catch_warnings(record=True) as doubts:
        yield
    for doubt in doubts:
        warn_user(f"{place}, {doubt.message}", doubt.category)


class FriendlyGroup(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        with friendly():
            return super().invoke(ctx)


@contextmanager
def progress(label: str) -> Iterator[Callable[..., None]]:
    """A reporter, called with the work done and the total: a bar on a terminal, a line for each tenth elsewhere."""
    tenths = 0
    if sys.stderr.isatty():
        from rich.console import Console  # slow to import, and only a terminal needs it
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(label, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)
        return

    def report(done: int, total: int) -> None:
        nonlocal tenths
        if total and tenths < 10 * done // total < 10:
            tenths = 10 * done // total
            click.echo(f"{label}: {100 * done // total} %", err=True)

    yield report
