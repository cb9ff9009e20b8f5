"""The state that a command is about: its options, and its flash."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, NamedTuple

import click

from ..build.flashers import flasher
from ..display import state_title
from ..notation.composition import name_of, parse_composition
from ..parameters.files import STOCK
from ..parameters.pseudo import Component
from ..thermo_types import State
from .common import PRESSURE, TEMPERATURE, liquids_option, map_option, model_option, salinity_option

Command = Callable[..., None]

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI units.")


class Feed(NamedTuple):
    components: list[Component]
    zs: list[float]
    given: dict[str, float]  # two of T, P and VF
    model: str
    liquids: int
    salinity: float

    @property
    def names(self) -> list[str]:
        return list(map(name_of, self.components))

    def flash(self) -> State:
        with _no_garbage_collection():
            built = flasher(self.components, self.model, liquids=self.liquids, salinity=self.salinity)
        try:
            return built.flash(zs=self.zs, **self.given)
        except Exception as error:  # thermo's own flash can raise anything
            if self.model != STOCK:
                raise
            raise ValueError(f"stock thermo's flash failed at this state: {error!r}") from error

    def record(self, state: State) -> dict[str, Any]:
        brine = {"salinity": self.salinity} if self.salinity else {}
        return {"model": self.model, "components": self.names, "zs": self.zs, "T": state.T, "P": state.P, **brine}

    def title(self, state: State) -> str:
        return state_title(self.names, state, self.salinity)


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """thermo's first flasher loads its tables, and collecting among those takes a seventh of a command's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def state_command(command: Command) -> click.Command:
    """A command whose function takes a Feed and `as_json`, besides its own options."""

    @wraps(command)
    def with_feed(
        composition: str, meanings: dict[str, str], model: str, liquids: int, salinity: float, **options: Any
    ) -> None:
        given = {name: value for name in ("T", "P", "VF") if (value := options.pop(name)) is not None}
        if len(given) != 2:
            raise click.UsageError("give the state as -T and -P, or as --VF with one of them")
        components, zs, _ = parse_composition(composition, meanings=meanings)
        command(Feed(components, zs, given, model, liquids, salinity), **options)

    for decorator in (
        json_option,
        map_option,
        salinity_option,
        liquids_option,
        model_option,
        click.option("--VF", "VF", type=click.FloatRange(0, 1), help="The vapour fraction, in place of -T or -P."),
        click.option("-P", "--P", "--pressure", "P", type=PRESSURE, help="Such as 70bar, '70 barg' or '1000 psia'."),
        click.option("-T", "--T", "--temperature", "T", type=TEMPERATURE, help="Such as 15degC or 288.15K."),
        click.argument("composition"),
    ):
        decorator(with_feed)
    return click.command(with_feed)
