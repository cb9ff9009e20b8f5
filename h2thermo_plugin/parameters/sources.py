"""Records of where each parameter came from."""

from typing import Any, NamedTuple

from thermo.heat_capacity import JOBACK, LASTOVKA_SHAW

from .schema import Sourced

ESTIMATES = {LASTOVKA_SHAW: "Lastovka and Shaw's rule", JOBACK: "Joback's groups"}  # of heat capacities, by method


class ParameterSource(NamedTuple):
    """One parameter of a flasher. Its name ends in its unit, as in the parameter file."""

    name: str
    components: tuple[str, ...]
    value: Any
    source: str


def table_sources(prefix: str, components: tuple[str, ...], table: Sourced) -> list[ParameterSource]:
    values = table.model_dump(exclude={"source"}, exclude_none=True)
    return [ParameterSource(f"{prefix}.{key}", components, value, table.source) for key, value in values.items()]
