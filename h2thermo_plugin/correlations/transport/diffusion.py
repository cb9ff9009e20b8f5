"""Fick's diffusion coefficients, in m2/s."""

from math import exp, log
from typing import NamedTuple

from ..arrays import Matrix, Vector, dot
from ..constants import CRITICAL_PACKING
from .aqueous import LEAST_WATER, MOST_SOLUTES

# A pair's row: P D = A T^s exp(-S / T - S2 / T^2) / ln(phi / T)^2 in atm cm2/s, without the logarithm if phi is 0.
A, POWER, PHI, S, S2 = range(5)
ATM_CM2 = 10.1325  # Pa m2
COLD_GAS, HOT_WATER = 150.0, 480.0  # K
NEAR_SPLIT = 0.75  # a thermodynamic factor
DENSE_GAS, FAR_GAS, OTHER_LIQUID, UNMEASURED_SOLUTE = 1, 2, 4, 8  # doubts
ABSENT = 1e-30  # stands for a mole fraction of zero, so that a pure phase has its limit


def dilute_gas(row: Vector, T: float) -> float:
    """P D in Pa m2/s, in the form of Marrero and Mason (1972).

    >>> round(1e5 * dilute_gas([15.39e-3, 1.548, 0.316e8, -2.8, 1067.0], 300.0) / 101325.0, 3)
    7.842
    """
    value = ATM_CM2 * row[A] * T ** row[POWER] * exp(-(row[S] + row[S2] / T) / T)
    return value / log(row[PHI] / T) ** 2 if row[PHI] > 0.0 else value


class Diffusion(NamedTuple):
    gas: list[Matrix]  # [i][j]: a pair's row
    # In a liquid j, a trace of i has D = mobilities[i] solvents[j] T / mu: the form of Wilke and Chang (1955).
    mobilities: Vector
    solvents: Vector
    is_solute: Vector  # as `Aqueous` has it
    water: int  # its index, or -1
    unmeasured_in_water: int  # how many components

    def is_aqueous(self, zs: Vector) -> bool:
        return self.water >= 0 and zs[self.water] > LEAST_WATER

    def fill(self, zs: Vector, T: float, of_phase: float, is_liquid: bool, jacobian: Matrix, out: Vector) -> float:
        """Write each component's, by Wilke's (1950) mean of its pairs and its thermodynamic factor against the rest.

        `of_phase` is T / mu of a liquid, or Z / P of a gas; `jacobian` is n d ln(phi_i) / dn_j. The values in water are
        measured ones of Fick's, and take no factor. Return the least factor.
        """
        n, least, has_factor = len(zs), 1.0, not (is_liquid and self.is_aqueous(zs))
        for i in range(n):
            others = resistance = repulsion = 0.0
            for j in range(n):
                if j != i or n == 1:
                    x, y = max(zs[i], ABSENT), max(zs[j], ABSENT)
                    pair = self._in_liquid(i, j, y / (x + y)) if is_liquid else dilute_gas(self.gas[i][j], T)
                    others, resistance, repulsion = others + y, resistance + y / pair, repulsion + y * jacobian[i][j]
            factor = 1.0 - repulsion / others if has_factor else 1.0
            out[i], least = of_phase * factor * others / resistance, min(least, factor)
        return least

    def _in_liquid(self, i: int, j: int, share_of_j: float) -> float:
        """By Vignes's (1966) rule."""
        i_in_j, j_in_i = self.mobilities[i] * self.solvents[j], self.mobilities[j] * self.solvents[i]
        return j_in_i * (i_in_j / j_in_i) ** share_of_j

    def doubts(self, zs: Vector, T: float, eta: float, is_liquid: bool, factor: float) -> int:
        if not is_liquid:
            return (DENSE_GAS if eta > CRITICAL_PACKING or factor < NEAR_SPLIT else 0) | (
                FAR_GAS if T < COLD_GAS else 0
            )
        if self.is_aqueous(zs) and dot(zs, self.is_solute) < MOST_SOLUTES and T < HOT_WATER:
            return UNMEASURED_SOLUTE if self.unmeasured_in_water else 0
        return OTHER_LIQUID


NO_DIFFUSION = Diffusion([], [], [], [], -1, 0)
