"""A component's ideal gas as NASA's nine-term polynomials, from 90 K to flame temperatures."""

from collections.abc import Callable
from math import log
from typing import NamedTuple

import numpy as np
from chemicals import heat_capacity
from numpy.typing import NDArray

from h2thermo_plugin.correlations.constants import R

RANGES = (90.0, 200.0, 450.0, 1000.0, 2500.0, 6000.0)
MODEL_END = 1000.0  # thermo's default heat capacities diverge not far above this
_ROOM_RANGE = 1  # the one that holds 298.15 K
_POWERS = np.arange(-2.0, 5.0)

HeatCapacity = Callable[[float], float]


class Polynomial(NamedTuple):
    """Everything is over R."""

    terms: NDArray[np.float64]  # of Cp
    H_offset: float = 0.0
    S_offset: float = 0.0

    def enthalpy(self, T: float) -> float:
        return self.H_offset + sum(c * (log(T) if p == -1 else T ** (p + 1) / (p + 1)) for c, p in self._by_power())

    def entropy(self, T: float) -> float:
        return self.S_offset + sum(c * (log(T) if p == 0 else T**p / p) for c, p in self._by_power())

    def through(self, T: float, H: float, S: float) -> "Polynomial":
        return Polynomial(self.terms, self.H_offset + H - self.enthalpy(T), self.S_offset + S - self.entropy(T))

    def coefficients(self) -> list[float]:
        return [*self.terms, self.H_offset, self.S_offset]

    def _by_power(self) -> list[tuple[float, float]]:
        return list(zip(self.terms.tolist(), _POWERS.tolist()))


def has_flame_data(cas: str | None) -> bool:
    return cas in heat_capacity.TRC_gas_data.index


def up_to_flames(Cp: HeatCapacity, cas: str | None, atom_count: float) -> HeatCapacity:
    """The model's Cp, continued without a step by the TRC equation or else towards the classical limit."""
    if has_flame_data(cas):
        constants = heat_capacity.TRC_gas_data.loc[cas, [f"a{k}" for k in range(8)]].tolist()
        hot, fading = lambda T: heat_capacity.TRCCp(T, *constants), 6.0
    else:
        limit = R * {1.0: 2.5, 2.0: 4.5}.get(atom_count, 3.0 * atom_count - 2.0)
        hot, fading = lambda T: limit, 1.3  # the power at which ethane and propane near theirs
    step = Cp(MODEL_END) - hot(MODEL_END)
    return lambda T: Cp(T) if T <= MODEL_END else hot(T) + step * (MODEL_END / T) ** fading


def fit_polynomials(Cp: HeatCapacity, H_298: float, S_298: float) -> tuple[list[Polynomial], float]:
    """One for each range, with continuous H and S; and their largest relative error in Cp."""
    fits, worst = [], 0.0
    for low, high in zip(RANGES, RANGES[1:]):
        Ts = np.geomspace(low, high, 60)
        terms = (Ts[:, None] / high) ** _POWERS / np.array([[Cp(T) / R] for T in Ts.tolist()])
        emphasis = np.r_[100.0, np.ones(len(Ts) - 2), 100.0]  # so that neighbouring ranges meet
        scaled = np.linalg.lstsq(terms * emphasis[:, None], emphasis, rcond=None)[0]
        worst = max(worst, float(np.abs(terms @ scaled - 1.0).max()))
        fits.append(Polynomial(scaled / high**_POWERS))
    fits[_ROOM_RANGE] = fits[_ROOM_RANGE].through(298.15, H_298 / R, S_298 / R)
    for k in (*range(_ROOM_RANGE - 1, -1, -1), *range(_ROOM_RANGE + 1, len(fits))):
        T, joined = (RANGES[k + 1], fits[k + 1]) if k < _ROOM_RANGE else (RANGES[k], fits[k - 1])
        fits[k] = fits[k].through(T, joined.enthalpy(T), joined.entropy(T))
    return fits, worst
