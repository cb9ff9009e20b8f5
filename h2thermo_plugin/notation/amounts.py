"""From amounts of gases, by mole or by mass, to mole fractions: for typed compositions and tables alike."""

from collections.abc import Sequence
from math import fsum

import numpy as np
from chemicals.identifiers import search_chemical
from numpy.typing import NDArray

from ..parameters.names import AIR
from ..parameters.pseudo import Component
from ..thermo_types import Floats
from .units import MASS, MOLE, Unit

ANALYSIS_TOLERANCE = 0.02  # a gas analysis this near 100 % is normalised
TRACE_SCALE = 1e-3  # a unit this small is for traces, and says nothing of the other components' basis
DRY_AIR = {name: fraction / fsum(AIR.values()) for name, fraction in AIR.items()}


def molar_mass(component: Component) -> float:
    return float(search_chemical(component).MW) if isinstance(component, str) else component.MW


def shared_bases(units: Sequence[Unit | None]) -> set[str]:
    """The bases that the main components state, which a plain "%" or "ppm" beside them shares."""
    return {unit.sense for unit in units if unit and unit.sense in (MOLE, MASS) and unit.scale > TRACE_SCALE}


def mole_fractions(amounts: Floats, by_mass: NDArray[np.bool_], MWs: Floats) -> tuple[Floats, Floats]:
    """Each row's mole fractions, normalised, and its sum on the basis that most of it is given in.

    `amounts` has a row for each sample: fractions of the whole, by mass where `by_mass` and else by mole.
    """
    masses, moles = np.where(by_mass, amounts, 0.0), np.where(by_mass, 0.0, amounts)
    mass_sum, mole_sum = masses.sum(axis=1), moles.sum(axis=1)
    with np.errstate(invalid="ignore", divide="ignore"):
        # The mixture's molar mass, from the better known side.
        is_mainly_mass = mass_sum > mole_sum
        MW = np.where(is_mainly_mass, (1.0 - mole_sum) / (masses @ (1.0 / MWs)), (moles @ MWs) / (1.0 - mass_sum))
        converted = moles + masses * MW[:, None] / MWs
        totals = np.where(is_mainly_mass, mass_sum + (moles @ MWs) / MW, converted.sum(axis=1))
        return converted / converted.sum(axis=1)[:, None], totals
