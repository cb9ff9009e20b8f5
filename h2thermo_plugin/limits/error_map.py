"""How far off a cubic model is, by corresponding states: from each component's traits to its `Regions`.

At each node of the grid, the logarithm of a property's error is linear in some terms of the traits. So is its spread.
The coefficients are fitted to reference equations by `fitting.shipped.error_map`.
"""

import json
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..parameters.files import shipped_text
from ..parameters.schema import HYDROGEN
from ..thermo_types import Floats
from .records import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, PROPERTIES, STIFFNESS, VISCOSITY
from .regions import BANDS, BELOW_CRITICAL, COLDNESS, DOUBTFUL, MEAN, PACKINGS, SIDE, SPREAD, UNSQUEEZED, Regions

FILE_NAME = "error-map.json"
LIQUID_TRS, GAS_TRS = (0.35, 0.5, 0.65, 0.8, 0.93), (0.5, 1.0, 2.0)  # T / Tc of the traits that are curves
SPREADS = 2.0  # mean absolute residuals that are added to the expected error
QUANTUM_TC = 35.0  # K: hydrogen and helium are below it
# CH4, N2, CO and CO2 have a term each, so that the bounds are close where most users are.
MAIN_GASES = ("74-82-8", "7727-37-9", "630-08-0", "124-38-9")
CROSS_TERMS = 3 + len(MAIN_GASES)
UNCHECKED = {DENSITY: 0.1, HEAT_CAPACITY: 0.05}  # more spread, for a liquid of which thermo has no such data


class Traits(NamedTuple):
    """Of one component in one model. Stored flashers hold these fields, so a new one goes last and has a default."""

    Tc: float
    b: float
    omega: float
    c: float  # the translation, its slope, and the critical volume, each over b
    c_slope: float
    Vc: float
    swelling: float  # of the untranslated liquid at 0.8 Tc, over b: large for a polar fluid
    lightness: list[float]  # 6 / (3 + Cp / R) of the ideal gas, at GAS_TRS
    # By property, at LIQUID_TRS: the logarithm of the saturated liquid's error, or of the anchor that takes it away.
    # Density and heat capacity are missing where thermo has no data, and transport where the form has its own fit.
    liquid: dict[str, list[float]]
    cas: str


class Fluid(NamedTuple):
    """All that the map needs of a flasher."""

    forms: dict[str, str]  # of viscosity and conductivity
    traits: list[Traits]

    def key(self, quantity: str) -> str:
        return f"{quantity}, {self.forms[quantity]}" if quantity in self.forms else quantity


def terms_of(quantity: str, traits: Traits) -> tuple[Floats, Floats, Floats]:
    """Those of the mean, of the cross term with hydrogen, and of the spread: each as [coldness][term]."""
    x, one = np.array(COLDNESS), np.ones(SIDE)
    Tr, known = 1.0 / np.maximum(x, 1e-3), traits.liquid.get(quantity)
    omega, polar = min(max(traits.omega, 0.0), 1.0) * one, min(max(traits.swelling, -0.3), 0.5) * one
    c, light = traits.c + traits.c_slope * (1.0 - x) / (1.0 + x), np.interp(Tr, GAS_TRS, traits.lightness)
    liquid, quantum = np.interp(Tr, LIQUID_TRS, known) if known else 0.0 * one, (traits.Tc < QUANTUM_TC) * one
    spread = [one, np.abs(polar), quantum]
    if quantity == DENSITY:
        mean = [one, omega, polar, c, liquid, quantum]
    elif quantity == HEAT_CAPACITY:
        mean = [one, light, light * omega, light * polar, 5.0 * light * np.maximum(polar, 0.0) ** 2, liquid, quantum]
    elif quantity == STIFFNESS:
        mean = [one, omega, polar, c, light, traits.c_slope * one, quantum]
    else:
        assert quantity in (VISCOSITY, CONDUCTIVITY)
        is_fitted = (known is None) * one
        general = (one, omega, polar, c, liquid, light, traits.Vc - 3.5, quantum)
        mean = [(1.0 - is_fitted) * term for term in general] + [is_fitted * (1.0 - quantum), is_fitted * quantum]
        spread = [term * (1.0 - is_fitted) for term in spread[:2]] + [is_fitted]
    own = [(traits.cas == cas) * one for cas in MAIN_GASES]
    cross = 4.0 * (traits.cas != HYDROGEN) * np.array([one, omega, polar, *own])
    return np.array(mean + own).T, cross.T, np.array([term * (1.0 - sum(own)) for term in spread] + own).T


@cache
def _coefficients() -> dict[str, list[Floats]]:
    """By key: for each kind of terms, [coldness][packing][term]."""
    maps = json.loads(shipped_text(FILE_NAME))["maps"]
    return {key: [1e-3 * np.reshape(part, (SIDE, SIDE, -1)) for part in parts] for key, parts in maps.items()}


def regions_of(fluid: Fluid) -> Regions:
    """Its tables are arrays, which compiled code shares."""
    errors = np.array([[_errors(fluid.key(name), name, each) for each in fluid.traits] for name in PROPERTIES])
    errors[:, :, SPREAD] = np.maximum(errors[:, :, SPREAD], 0.0) * SPREADS
    Tc, b = np.array([(each.Tc, each.b) for each in fluid.traits]).T
    hydrogen = next((i for i, each in enumerate(fluid.traits) if each.cas == HYDROGEN), -1)
    excess = _bounds(errors, hydrogen).reshape(-1, len(b), SIDE * SIDE).transpose(0, 2, 1) - DOUBTFUL
    if hydrogen >= 0:
        excess[..., hydrogen] = 0.0  # the others' bounds include it
    by_node = errors.transpose(0, 3, 4, 2, 1).reshape(-1, 3, len(b))
    return Regions._make((np.sqrt(b * Tc), b, hydrogen, by_node * b, excess.reshape(-1, len(b)) * b))


def _bounds(errors: Floats, hydrogen: int) -> Floats:
    """The largest doubt in each band and cell, as [band][component][coldness][packing]."""
    mean, cross, spread = errors.transpose(2, 0, 1, 3, 4)
    h = (np.linspace(0.0, 1.0, BANDS + 1) if hydrogen >= 0 else np.zeros(2))[:, None, None, None, None]
    mixed = np.abs((1.0 - h) * (mean + h * cross) + h * mean[:, [hydrogen]])
    bulge = np.abs(cross) / (2.0 * BANDS) ** 2  # of the cross term, between the edges of a band
    sizes = (mixed + bulge + (1.0 - h) * spread + h * spread[:, [hydrogen]]).max(axis=1)
    sizes = np.pad(np.maximum(sizes[:-1], sizes[1:]), [(0, 0), (0, 0), (0, 1), (0, 1)])
    return np.max([sizes[..., i : i + SIDE, j : j + SIDE] for i in (0, 1) for j in (0, 1)], axis=0)


def _errors(key: str, quantity: str, traits: Traits) -> Floats:
    """As [MEAN, CROSS or SPREAD][coldness][packing]."""
    found = np.array([part @ terms[..., None] for part, terms in zip(_coefficients()[key], terms_of(quantity, traits))])
    if quantity not in traits.liquid and traits.Tc > 2.0 * QUANTUM_TC:
        is_liquid = np.outer(np.array(COLDNESS) > 1.0, np.array(PACKINGS) >= PACKINGS[UNSQUEEZED])
        found[SPREAD, ..., 0] += UNCHECKED.get(quantity, 0.0) / SPREADS * is_liquid
    if quantity in traits.liquid and quantity in (VISCOSITY, CONDUCTIVITY):  # the anchor makes it exact
        found[[MEAN, SPREAD], BELOW_CRITICAL + 1 :, UNSQUEEZED] = 0.0
    return found[..., 0]


def fluid_from(stored: Sequence[Any]) -> Fluid:
    return Fluid(stored[0], [Traits(*row) for row in stored[1]])
