"""Adiabatic compression and expansion, with an isentropic or a polytropic efficiency."""

from dataclasses import dataclass
from math import exp, log

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

from ..checks import finite, positive
from ..errors import ConvergenceError
from ..limits.ledger import withheld
from ..thermo_types import State
from .paths import at_pressure, flasher_of, isentropic_rise


@dataclass(frozen=True)
class Compression:
    outlet: State
    work: float  # J/mol, put into the fluid
    work_mass: float  # J/kg


@dataclass(frozen=True)
class Expansion:
    outlet: State
    work: float  # J/mol, that the fluid delivers
    work_mass: float  # J/kg


def compress(state: State, P: float, efficiency: float, polytropic: bool = False) -> Compression:
    """Compress `state` to the pressure `P`, in Pa absolute, in one stage that loses no heat.

    `efficiency` is a fraction, above 0 and at most 1. It is the isentropic work over the real work or, with
    `polytropic=True`, that ratio for each small step: dH = V dP / efficiency is then integrated along the real path.

    The result has the `outlet` state, and the `work` in J/mol and `work_mass` in J/kg. A pressure below the state's
    is a ValueError, and an outlet beyond the model's range gives an OutOfRangeWarning.

    >>> import h2thermo_plugin as h2
    >>> stage = h2.compress(h2.flasher(["H2"]).flash(T=300.0, P=3e6), P=9e6, efficiency=0.8)
    >>> round(stage.outlet.T), round(stage.work, -1)
    (438, 4140.0)
    """
    P, efficiency = _checked(state, P, efficiency)
    if state.P * (1.0 - 1e-12) > P:
        raise ValueError(f"P is {P:.8g} Pa; give an outlet pressure of at least the inlet's {state.P:.8g} Pa")
    outlet, rise = _stage(state, P, 1.0 / efficiency, polytropic) if state.P < P else (state, 0.0)
    return Compression(outlet, rise, 1e3 * rise / state.MW())


def expand(state: State, P: float, efficiency: float, polytropic: bool = False) -> Expansion:
    """Expand `state` to the pressure `P`, in Pa absolute, in one turbine or engine that gains no heat.

    `efficiency` is a fraction, above 0 and at most 1. It is the real work over the isentropic work or, with
    `polytropic=True`, that ratio for each small step. The outlet may be wet, and its phases are then in equilibrium.

    The result has the `outlet` state, and the `work` that is delivered, which is positive, in J/mol and as `work_mass`
    in J/kg. A pressure above the state's is a ValueError.

    >>> import h2thermo_plugin as h2
    >>> stage = h2.expand(h2.flasher(["H2"]).flash(T=300.0, P=9e6), P=3e6, efficiency=0.8)
    >>> round(stage.outlet.T), round(stage.work, -1)
    (235, 1960.0)
    """
    P, efficiency = _checked(state, P, efficiency)
    if state.P * (1.0 + 1e-12) < P:
        raise ValueError(f"P is {P:.8g} Pa; give an outlet pressure of at most the inlet's {state.P:.8g} Pa")
    outlet, rise = _stage(state, P, efficiency, polytropic) if state.P > P else (state, 0.0)
    return Expansion(outlet, abs(rise), 1e3 * abs(rise) / state.MW())


def _checked(state: State, P: float, efficiency: float) -> tuple[float, float]:
    flasher_of(state)
    P, efficiency = positive("P", P), finite("efficiency", efficiency)
    if not 0.0 < efficiency <= 1.0:
        hint = " (divide a percentage by 100)" if 1.0 < efficiency <= 100.0 else ""
        raise ValueError(f"efficiency is {efficiency:g}; give a fraction above 0 and at most 1{hint}")
    return P, efficiency


def _stage(inlet: State, P: float, ratio: float, polytropic: bool) -> tuple[State, float]:
    """The outlet, and its rise in H. `ratio` is that of the real rise to the isentropic one."""
    with withheld():  # only the outlet is the user's concern
        rise = (_polytropic_rise if polytropic else _adiabatic_rise)(inlet, P, ratio)
    return at_pressure(inlet, P, "H", inlet.H() + rise), rise


def _adiabatic_rise(inlet: State, P: float, ratio: float) -> float:
    return ratio * isentropic_rise(inlet, at_pressure(inlet, P, "S", inlet.S()))


def _polytropic_rise(inlet: State, P: float, ratio: float) -> float:
    """By the entropy made, T dS = (ratio - 1) V dP, whose slope in ln P is constant for an ideal gas."""
    span = log(P / inlet.P)
    if abs(span) < 1e-5:  # the two efficiencies are the same for a small step
        return _adiabatic_rise(inlet, P, ratio)

    def slope(ln_ratio: float, made: NDArray[np.float64]) -> list[float]:
        state = at_pressure(inlet, inlet.P * exp(ln_ratio), "S", inlet.S() + float(made[0]))
        return [(ratio - 1.0) * state.P * state.V() / state.T]

    path = solve_ivp(slope, (0.0, span), [0.0], first_step=min(abs(span), 1.0), max_step=1.0, rtol=1e-6, atol=1e-10)
    if not path.success:
        raise ConvergenceError(f"the polytropic path to {P:.6g} Pa could not be followed: {path.message}")
    return at_pressure(inlet, P, "S", inlet.S() + float(path.y[0, -1])).H() - inlet.H()
