"""A fixed composition on a model, described in plain values so that other tools can save and reload it."""

import os
from collections.abc import Mapping
from dataclasses import fields
from functools import lru_cache
from math import fsum
from pathlib import Path
from typing import Any, TypeAlias, TypedDict

import h2thermo_plugin as h2
from h2thermo_plugin.checks import mole_fractions
from h2thermo_plugin.parameters.components import cas_number
from h2thermo_plugin.parameters.files import MULTIFLUIDS, SHIPPED, STOCK
from h2thermo_plugin.parameters.pseudo import Component, PseudoComponent
from h2thermo_plugin.thermo_types import Flasher

ModelName: TypeAlias = str | os.PathLike[str]
Composition: TypeAlias = Mapping[Any, float]  # mole fractions, by Component
Stored: TypeAlias = str | dict[str, Any]  # a name, or a lump's arguments


class Blend(TypedDict):
    components: list[Stored]
    zs: list[float]
    model: str


def describe(composition: Composition, model: ModelName) -> Blend:
    """Checked now, so that a mistake is not reported from the depths of another tool's solver."""
    if not isinstance(composition, Mapping):
        raise ValueError(f'composition is {composition!r}; give mole fractions such as {{"H2": 0.2, "CH4": 0.8}}')
    if not isinstance(model, str | os.PathLike):
        raise ValueError('give the model by its name, such as "refined", or its path; save a fitted one first')
    is_file = model not in (*SHIPPED, STOCK, *MULTIFLUIDS) and Path(model).is_file()
    zs = mole_fractions(list(composition.values()), len(composition))
    blend = Blend(
        components=[*map(_stored, composition)], zs=zs, model=str(Path(model).resolve() if is_file else model)
    )
    flasher_of(blend)
    return blend


def flasher_of(blend: Blend) -> Flasher:
    path = Path(blend["model"])
    return _cached(
        tuple(map(_restored, blend["components"])), blend["model"], path.stat().st_mtime_ns if path.is_file() else 0
    )


def mixed_flasher(parts: list[tuple[Blend, float]]) -> tuple[Flasher, list[float]]:
    """The flasher and the mole fractions for these moles of blends, which share one model."""
    moles: dict[Component, float] = {}
    for blend, amount in parts:
        for component, z in zip(blend["components"], blend["zs"]):
            key = cas_number(component) if isinstance(component, str) else _restored(component)
            moles[key] = moles.get(key, 0.0) + amount * z
    components, total = sorted(moles, key=str), fsum(moles.values())
    zs = [moles[component] / total for component in components]
    return flasher_of(Blend(components=[*map(_stored, components)], zs=zs, model=parts[0][0]["model"])), zs


def _stored(component: Component) -> Stored:
    if not isinstance(component, PseudoComponent):
        return component
    return {field.name: getattr(component, field.name) for field in fields(component) if field.init}


def _restored(component: Stored) -> Component:
    return PseudoComponent(**component) if isinstance(component, dict) else component


@lru_cache(maxsize=32)
def _cached(components: tuple[Component, ...], model: str, changed: int) -> Flasher:
    return h2.flasher(components, model)
