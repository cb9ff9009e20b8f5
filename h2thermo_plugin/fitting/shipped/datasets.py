"""The states at which the shipped models are fitted and judged, with their reference values."""

from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from chemicals import Tt

from ...limits.ranges import P_MAX, T_MIN
from ...models.data import default_substance
from ...parameters.components import cas_number
from ...parameters.schema import HYDROGEN
from ..measurements import BinaryData, PropertyData, read_binaries
from ..references import coolprop_pure, gerg_density, kinetic_conductivity

PAPER_PARTNERS = tuple(map(cas_number, ("CH4", "N2", "CO", "CO2")))
PARTNERS = (*PAPER_PARTNERS, cas_number("C2"), cas_number("C3"))

GRID_T = np.arange(90.0, 1001.0, 10.0)
GRID_P = np.r_[0.1, 1:101] * 1e6


def pure_reference(cas: str, quantity: str, Ts: Any, Ps: Any) -> PropertyData:
    """CoolProp at every pair of T and P at which it has a fluid."""
    T, P = (axis.ravel() for axis in np.meshgrid(Ts, Ps, indexing="ij"))
    values = coolprop_pure(cas, T, P, [quantity])[quantity]
    return PropertyData(T, P, np.full(len(T), "CoolProp"), quantity, [cas], np.ones((len(T), 1)), values).where(
        np.isfinite(values)
    )


def liquid_reference(cas: str) -> PropertyData:
    """CoolProp's densities of a cold liquid, from its triple point or 90 K to 0.8 Tc."""
    s = default_substance(cas)
    return pure_reference(cas, "rho", np.linspace(max(T_MIN, Tt(cas) + 1.0), 0.8 * s.Tc, 5), [0.3 * s.Pc])


def _binary_states(Ts: Any, Ps: Any, fractions: Any) -> tuple[Any, Any, Any]:
    T, P, z = np.array(list(product(Ts, Ps, fractions)), dtype=float).T
    return T, P, np.column_stack([z, 1.0 - z])


def gerg_reference(cas: str, Ts: Any, Ps: Any, fractions: Any) -> PropertyData:
    T, P, zs = _binary_states(Ts, Ps, fractions)
    return PropertyData(
        T, P, np.full(len(T), "GERG-2008"), "rho", [HYDROGEN, cas], zs, gerg_density([HYDROGEN, cas], T, P, zs)
    )


def pipeline_gas_reference() -> PropertyData:
    """GERG-2008's densities of a lean and a nitrogen-rich natural gas, both made up, with up to 20 % hydrogen."""
    CASs = [HYDROGEN, *map(cas_number, ("CH4", "N2", "CO2", "C2", "C3"))]
    gases = np.array([[0.93, 0.015, 0.01, 0.035, 0.01], [0.82, 0.13, 0.015, 0.03, 0.005]])
    T, P, binary = _binary_states((250, 275, 300, 325, 350), np.array([2, 5, 8, 12, 16, 20]) * 1e6, (0.0, 0.05, 0.2))
    zs = np.vstack([np.column_stack([binary[:, 0], np.outer(binary[:, 1], gas)]) for gas in gases])
    T, P = np.tile(T, len(gases)), np.tile(P, len(gases))
    return PropertyData(T, P, np.full(len(T), "GERG-2008"), "rho", CASs, zs, gerg_density(CASs, T, P, zs))


def kinetic_reference(cas: str, Ts: Any, fractions: Any) -> PropertyData:
    T, P, zs = _binary_states(Ts, [1e5], fractions)
    return PropertyData(
        T, P, np.full(len(T), "Cantera"), "k", [HYDROGEN, cas], zs, kinetic_conductivity([HYDROGEN, cas], T, zs)
    )


def measured_tie_lines(folder: Path) -> dict[str, BinaryData]:
    """By the other component: the rows of vle.csv with both x and y, from 90 K and up to 100 MPa."""
    rows = read_binaries(folder / "vle.csv")
    rows = rows.where(np.isfinite(rows.x + rows.y) & (rows.T >= T_MIN) & (rows.P <= P_MAX))
    return {cas: rows.where(rows.other == cas) for cas in dict.fromkeys((*PARTNERS, *rows.other)) if cas in rows.other}
