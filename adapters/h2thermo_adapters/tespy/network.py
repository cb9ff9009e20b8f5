"""Blends in a TESPy network. Importing this module makes TESPy ready for them.

TESPy 0.11 spreads an engine's arguments over the connections once and for all, and leaves them out of an export. It
has no hook for either, so two of its methods are wrapped here. Fluids of other engines pass through unchanged.
"""

from functools import wraps
from typing import Any

from tespy.networks import Network
from tespy.tools.data_containers import FluidComposition

from h2thermo_plugin.limits.ledger import ledger_of
from h2thermo_plugin.limits.records import Limit

from ..blend import Blend, Composition, ModelName, describe, flasher_of
from . import mixing as tespy_mixing
from .engine import H2ThermoWrapper

Connection = Any

_propagate, _serialize = Network._propagate_fluid_wrappers, FluidComposition._serialize


def connection_arguments(composition: Composition, model: ModelName, name: str) -> dict[str, Any]:
    blend = describe(composition, model)
    return {"fluid": {name: 1.0}, "fluid_engines": {name: H2ThermoWrapper}, "fluid_wrapper_kwargs": {name: blend}}


def _blends_on(fluid: Any) -> dict[str, Blend]:
    return {name: blend for name, blend in fluid.wrapper_kwargs.items() if fluid.engine.get(name) is H2ThermoWrapper}


def _specified_blends(connections: list[Connection]) -> dict[str, Blend]:
    """Those that the user has set, as against the copies that an earlier solve has spread."""
    blends: dict[str, Blend] = {}
    labels: dict[str, str] = {}
    for connection in sorted(connections, key=lambda each: each.label):
        for name, blend in _blends_on(connection.fluid).items():
            if name not in connection.fluid.is_set:
                continue
            if blends.setdefault(name, blend) != blend:
                raise ValueError(
                    f"the connections {labels[name]!r} and {connection.label!r} carry different blends that meet, and "
                    f"both are named {name!r}; to mix them, give each a name of its own: tespy_fluid(..., name=...)"
                )
            labels[name] = connection.label
    if len(models := {blend["model"] for blend in blends.values()}) > 1:
        raise ValueError(f"blends of the models {' and '.join(sorted(models))} meet; give them all one model")
    return blends


def _prepare(connections: list[Connection]) -> None:
    """For one set of connections between which fluid can pass."""
    blends = _specified_blends(connections)
    fluids = {name for connection in connections for name in connection.fluid.is_set}
    for connection in connections:
        fluid = connection.fluid
        # New dictionaries, as the user's may also be on a connection of another network.
        fluid.engine = fluid.engine | dict.fromkeys(blends, H2ThermoWrapper)
        fluid.wrapper_kwargs = fluid.wrapper_kwargs | blends
        for name, blend in blends.items():
            if name in fluid.wrapper and getattr(fluid.wrapper[name], "blend", None) != blend:
                del fluid.wrapper[name]
    rules = {connection.mixing_rule for connection in connections}
    if len(blends) > 1 and rules <= {None, tespy_mixing.TESPY_RULE, tespy_mixing.RULE}:
        for connection in connections:
            connection.mixing_rule = tespy_mixing.RULE
    if blends and (others := fluids - blends.keys()):
        message = (
            f"TESPy mixes {', '.join(sorted(others))} with {', '.join(blends)} as an ideal mixture, which can be "
            "several % off under pressure; make each of them with tespy_fluid to get the real mixture"
        )
        ledger_of(flasher_of(next(iter(blends.values())))).give([Limit(message)])


@wraps(_propagate)
def _propagate_blends(network: Any) -> None:
    for branch in network.fluid_wrapper_branches.values():
        if any(_blends_on(connection.fluid) for connection in branch["connections"]):
            _prepare(branch["connections"])
    _propagate(network)


@wraps(_serialize)
def _serialize_blends(fluid: Any, *arguments: Any, **options: Any) -> dict[str, Any]:
    blends = _blends_on(fluid)
    return _serialize(fluid, *arguments, **options) | ({"wrapper_kwargs": blends} if blends else {})


Network._propagate_fluid_wrappers, FluidComposition._serialize = _propagate_blends, _serialize_blends
tespy_mixing.register()
