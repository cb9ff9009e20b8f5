"""A flasher's ideal-gas functions for the solvers: its own objects in plain Python, and tables of them when compiled.

Compiled code cannot call thermo's HeatCapacityGas objects, and users may select any of their methods. Sampling the
objects themselves serves every method, exact to rounding, with no second copy of its equation.
"""

from itertools import pairwise
from math import nan, sqrt

import numpy as np

from ..correlations.arrays import Vector
from ..correlations.ideal_gas import CELLS_PER_ROOT_KELVIN, DEGREE, FUNCTIONS, UPPER_T, IdealGasTable
from ..solvers.flashes.state_functions import T_HIGHEST, T_LOWEST
from ..thermo_types import Floats, Phase, PropertyObject

_LOW, _HIGH = 0.999 * T_LOWEST, 1.001 * T_HIGHEST
_CELLS = int(sqrt(_HIGH) * CELLS_PER_ROOT_KELVIN) + 1
_NODES = np.cos(np.pi * (np.arange(DEGREE, -1, -1) + 0.5) / (DEGREE + 1))  # Chebyshev's
_CHECKS = np.array([-0.999, 0.0, 0.999])
_SCALES = np.array([30.0, 1e3, 30.0, 30.0])  # below which an error counts as absolute
TABULATING_SECONDS = 0.01  # for each component

# For work that needs no heat capacity, which a flasher may lack.
NO_IDEAL_GAS = IdealGasTable([0.0] * _CELLS, [[_HIGH, 0.0, 0.0]], [[[[0.0] * FUNCTIONS] * (DEGREE + 1)]])


class OwnIdealGas:
    """`IdealGasTable.at`, straight from a phase."""

    def __init__(self, phase: Phase) -> None:
        self.phase = phase
        self.lacking = [i for i, Cp in enumerate(phase.HeatCapacityGases) if Cp.method is None]

    def of_component(self, i: int, T: float) -> list[float]:
        """NaN for what the phase cannot give."""
        values = [None] * 3 if i in self.lacking else self.phase.ideal_gas_at(i, T)
        return [nan if value is None else value for value in (*values, self.phase.transport.Cp_in_psi(i, T))]

    def at(self, zs: Vector, T: float) -> tuple[float, float, float, float]:
        Cp = H = S = Cp_in_psi = 0.0
        for i, z in enumerate(zs):
            if z > 0.0:
                first, second, third, fourth = self.of_component(i, T)
                Cp, H, S, Cp_in_psi = Cp + z * first, H + z * second, S + z * third, Cp_in_psi + z * fourth
        return Cp, H, S, Cp_in_psi

    def require(self, zs: Vector) -> None:
        """Raise the phase's error if a component that is there has no heat capacity."""
        for i in self.lacking:
            if zs[i] > 0.0:
                self.phase.ideal_gas_at(i, 300.0)


def methods_of(phase: Phase) -> list[tuple[str, str]]:
    return [(Cp._method, Cp._extrapolation) for Cp in phase.HeatCapacityGases]  # the properties take five times as long


def tabulate(own: OwnIdealGas) -> IdealGasTable:
    objects, to_coefficients = own.phase.HeatCapacityGases, np.linalg.inv(np.vander(_NODES))
    to_checks, shares = np.vander(_CHECKS, DEGREE + 1), np.concatenate([_NODES, _CHECKS])

    def fit(low: float, high: float, depth: int) -> list[tuple[tuple[float, float, float], Floats]]:
        middle, half = 0.5 * (low + high), 0.5 * (high - low)
        Ts = (middle + half * shares).tolist()
        sampled = np.array([[own.of_component(i, T) for T in Ts] for i in range(len(objects))])
        values, expected = sampled[:, : DEGREE + 1], sampled[:, DEGREE + 1 :]
        coefficients = to_coefficients @ (values - values[:, :1])  # less an offset, which would cost digits
        coefficients[:, -1] += values[:, 0]
        error = np.abs(to_checks @ coefficients - expected) / (np.abs(expected) + _SCALES)
        if depth and (error > 2e-12).any():
            return fit(low, middle, depth - 1) + fit(middle, high, depth - 1)
        return [((high, middle, 1.0 / half), coefficients)]

    breaks = {T for Cp in objects for T in _breaks(Cp) if _LOW < T < _HIGH}
    knots = sorted(breaks.union(np.geomspace(_LOW, _HIGH, 70).tolist()))
    rows, coefficients = zip(*(piece for low, high in pairwise(knots) for piece in fit(low, high, 3)))
    pieces = np.array(rows)
    first_pieces = np.searchsorted(pieces[:, UPPER_T], (np.arange(_CELLS) / CELLS_PER_ROOT_KELVIN) ** 2)
    return IdealGasTable._make((first_pieces.astype(float), pieces, np.array(coefficients)))


def _breaks(Cp: PropertyObject) -> list[float]:
    """Where a method's formula changes."""
    joints = getattr(Cp, "piecewise_methods", {}).get(Cp.method, [[], []])[1]
    return [*Cp.T_limits.get(Cp.method, ()), *joints, *Cp.tabular_data.get(Cp.method, [[]])[0]]


def premixed(table: IdealGasTable, zs: Floats) -> IdealGasTable:
    """The table of one composition, as if it were one component."""
    present = np.asarray(table.coefficients)[:, zs > 0.0]
    return IdealGasTable._make((*table[:-1], np.einsum("pcdf,c->pdf", present, zs[zs > 0.0])[:, None].copy()))
