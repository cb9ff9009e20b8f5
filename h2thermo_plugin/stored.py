"""What lets the JSON and pickles of earlier releases open: where their classes are now, and what they lack."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from typing import Any, NamedTuple, Self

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
    "errors.Limits": "limits.ranges.Range",
    "models.caveats.Caveats": "stored.Caveats",
    "solvers.critical.CriticalPoint": "solvers.curves.critical.CriticalPoint",
    "models.eos.H2PR": "models.cubic.eos.H2PR",
    "models.eos.H2PRMIX": "models.cubic.eos.H2PRMIX",
    "models.phases.H2Gas": "models.cubic.phases.H2Gas",
    "models.phases.H2Liquid": "models.cubic.phases.H2Liquid",
    "models.multifluid_phases.MultifluidGas": "models.multifluid.phases.MultifluidGas",
    "models.multifluid_phases.MultifluidLiquid": "models.multifluid.phases.MultifluidLiquid",
    "models.multifluid_derivatives._Potentials": "models.multifluid.derivatives._Potentials",
    "models.multifluid_derivatives._Response": "models.multifluid.derivatives._Response",
    "models.multifluid_heat_capacity.ReferenceHeatCapacity": "models.multifluid.heat_capacity.ReferenceHeatCapacity",
    "models.transport_model.TransportModel": "models.transport.model.TransportModel",
    **{f"models.transport_objects.{name}": f"models.transport.objects.{name}" for name in _TRANSPORT_OBJECTS},
}

_SCREENS = ("ice", "frost", "freezes", "hydrates")  # the rules that stood in for solids and hydrates
_BEFORE_WATER = (
    "this flasher was stored before h2thermo had a model of water, and can put many times too much water in a gas and "
    "too little gas in water; build it again with h2.flasher or h2.amend"
)


class Discarded:
    """Takes what was stored and keeps none of it: the tables of `evaluate` in version 1, which are made afresh."""

    def __new__(cls, *stored: object) -> Self:
        return super().__new__(cls)


class Caveats(NamedTuple):
    """The limits of single properties, as version 2 pickled them with each phase."""

    MWs: list[float]
    caveats: list[list[Any]]


def upgrade_transport(stored: dict[str, Any]) -> dict[str, Any]:
    """The attributes of a TransportModel."""
    if "cubic" in stored:  # version 1, whose JSON did not name its tuples
        cubic, form = _at(MOVED["correlations.attraction.Cubic"]), _at(MOVED["correlations.transport.Transport"])
        for key, cls in (("cubic", cubic), ("viscosity", form), ("conductivity", form)):
            stored[key] = cls(**stored[key]) if isinstance(stored[key], dict) else stored[key]
        stored["eos"] = stored.pop("cubic")
    for key in ("viscosity", "conductivity"):
        if isinstance(stored[key], _at(MOVED["correlations.transport.Transport"])):
            stored[key] = _at("models.transport.tables.finished")(stored[key])
    stored.setdefault("aqueous", _at("correlations.transport.aqueous.NOT_AQUEOUS"))
    ledger = stored.get("ledger") or {"range": stored.pop("limits", ()), "limits": []}
    return stored | {"ledger": ledger | {"limits": [row for row in ledger["limits"] if row["rule"] not in _SCREENS]}}


def upgrade_phase(phase: Any, objects: dict[str, Any]) -> None:
    """`objects` are those of its JSON, if it comes from that."""
    vars(phase).pop("warned", None)
    if stored := vars(phase).pop("caveats", None):
        MWs, rows = (objects[stored][key] for key in Caveats._fields) if objects else stored
        phase.ledger.add(_at("limits.properties.share_limit")(MWs, *row) for row in rows)


def upgrade_flasher(flasher: Any) -> None:
    stored = vars(flasher)
    if "model_name" not in stored:
        stored["model_name"] = None
        stored.pop("_compiled", None)
        rows, water = stored.pop("cautions", None), _at("parameters.schema.WATER")
        if rows is None:  # version 1
            rows = [[_BEFORE_WATER, flasher.constants.CASs.index(water)]] if water in flasher.constants.CASs else []
        limits = (_at("limits.records.Limit")(*row) for row in rows)
        flasher.phases[0].ledger.add(limit for limit in limits if limit.rule not in _SCREENS)
    if "has_solids" not in stored:
        _at("build.solids.add_solids")(flasher, False)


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
