"""What lets the JSON and pickles of earlier releases open: they name each class by the module that it was in."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from typing import Any, Self

from thermo.serialize import object_lookups

_TRANSPORT_OBJECTS = [
    f"H2{quantity}{phase}{mixture}"
    for quantity in ("Viscosity", "ThermalConductivity")
    for phase in ("Gas", "Liquid")
    for mixture in ("", "Mixture")
]

# A class's path in stored files, and its path today. When a class moves, correct the right side and add a row.
MOVED = {
    "batch.ideal_gas.IdealGas": "stored.Discarded",
    "batch.properties.Fluid": "stored.Discarded",
    "correlations.attraction.Cubic": "correlations.cubic.attraction.Cubic",
    "correlations.mixing.Attraction": "correlations.cubic.mixing.Attraction",
    "correlations.peng_robinson.CubicConditions": "correlations.cubic.peng_robinson.CubicConditions",
    "correlations.helmholtz.Multifluid": "correlations.helmholtz.mixture.Multifluid",
    "correlations.helmholtz.MultifluidConditions": "correlations.helmholtz.mixture.MultifluidConditions",
    "correlations.transport.Transport": "correlations.transport.anchored.Transport",
    "correlations.reference_transport.ReferenceTransport": "correlations.transport.reference.ReferenceTransport",
    "solvers.critical.CriticalPoint": "solvers.curves.critical.CriticalPoint",
    "models.eos.H2PR": "models.cubic.eos.H2PR",
    "models.eos.H2PRMIX": "models.cubic.eos.H2PRMIX",
    "models.phases.H2Gas": "models.cubic.phases.H2Gas",
    "models.phases.H2Liquid": "models.cubic.phases.H2Liquid",
    "models.multifluid_phases.MultifluidGas": "models.multifluid.phases.MultifluidGas",
    "models.multifluid_phases.MultifluidLiquid": "models.multifluid.phases.MultifluidLiquid",
    "models.multifluid_heat_capacity.ReferenceHeatCapacity": "models.multifluid.heat_capacity.ReferenceHeatCapacity",
    "models.transport_model.TransportModel": "models.transport.model.TransportModel",
    **{f"models.transport_objects.{name}": f"models.transport.objects.{name}" for name in _TRANSPORT_OBJECTS},
}


class Discarded:
    """Takes what was stored and keeps none of it: the tables of `evaluate` in version 1, which are made afresh."""

    def __new__(cls, *stored: object) -> Self:
        return super().__new__(cls)


def paths_of(cls: type) -> list[str]:
    """Each name that a class has in thermo's JSON: today's, and those that it had."""
    today = f"{cls.__module__}.{cls.__qualname__}"
    return [today, *(f"{__package__}.{old}" for old, new in MOVED.items() if f"{__package__}.{new}" == today)]


def register(*classes: type) -> None:
    """Let thermo's JSON reader find these."""
    object_lookups.update({path: cls for cls in classes for path in paths_of(cls)})


def resolve_old_paths() -> None:
    """Make each path in the table lead to its class, which is imported only when a file names it."""
    for module in {path.rpartition(".")[0] for path in MOVED}:
        _module(f"{__package__}.{module}").__getattr__ = partial(_moved_from, module)
    for old, new in MOVED.items():
        # thermo's JSON reader only calls `__new__` on a class that it looks up.
        stand_in = type("StandIn", (), {"__new__": lambda cls, path=new: object.__new__(_at(path))})
        for path in (old, new):
            object_lookups.setdefault(f"{__package__}.{path}", stand_in)


def _module(name: str) -> Any:
    if name in sys.modules or find_spec(name):
        return import_module(name)
    return sys.modules.setdefault(name, module_from_spec(ModuleSpec(name, None)))


def _moved_from(module: str, name: str) -> Any:
    if f"{module}.{name}" not in MOVED:
        raise AttributeError(f"module '{__package__}.{module}' has no attribute {name!r}")
    return _at(MOVED[f"{module}.{name}"])


def _at(path: str) -> Any:
    module, _, name = path.rpartition(".")
    return getattr(import_module(f"{__package__}.{module}"), name)
