"""h2.equilibrium_derivatives."""

from dataclasses import dataclass
from math import isnan, sqrt

from thermo import EquilibriumState

from ..errors import ConvergenceError
from ..limits.ledger import ledger_of, withheld
from ..limits.records import HEAT_CAPACITY, STIFFNESS
from ..models.cubic.numbers import eos_of
from ..solvers.equilibrium import equilibrium_of
from ..solvers.interface import conditions_at
from ..solvers.slopes import equilibrium_slopes
from ..thermo_types import State


@dataclass(frozen=True)
class EquilibriumDerivatives:
    Cp: float  # J/(mol K), with the latent heat; infinite while T stands still, as when a pure fluid boils
    Joule_Thomson: float  # K/Pa: what a valve does
    speed_of_sound_mass: float  # m/s, of a wave so slow that the phases keep up


def equilibrium_derivatives(state: State) -> EquilibriumDerivatives:
    """Cp, the Joule-Thomson coefficient and the speed of sound of a state or stream whose phases are free to change.

    The state's own methods keep each phase's amount and composition; for one phase, the two agree. At a dew or bubble
    point these are the values on the side of two phases. Raises ValueError for anything but the result of a flash.

    >>> import h2thermo_plugin as h2
    >>> state = h2.flasher(["H2", "CO2"], "refined").flash(T=270.0, P=5e6, zs=[0.05, 0.95])
    >>> round(1e6 * equilibrium_derivatives(state).Joule_Thomson)
    4
    """
    if not isinstance(state, EquilibriumState) or state.flasher is None:
        raise ValueError(f"state is a {type(state).__name__}; give the result of flash(...), or a stream")
    if state.solids:
        raise ValueError(
            "this state holds a solid, for which there are no such derivatives; take differences of flashes"
        )
    eos, MW = eos_of(state.flasher), state.MW()
    with withheld():
        found = equilibrium_of(eos, state)
        V, Cp, dV_dT, dV_dP = (
            sum(beta * getattr(phase, name)() for beta, phase in zip(state.betas, state.phases))
            for name in ("V", "Cp", "dV_dT", "dV_dP")
        )
    for quantity in (HEAT_CAPACITY, STIFFNESS):
        ledger_of(state.flasher).check(found, quantity)
    conditions = conditions_at(eos, state.T, state.P)
    Cp, Joule_Thomson, speed = equilibrium_slopes(conditions, found.as_phases(), V, Cp, dV_dT, dV_dP)
    if isnan(speed):
        raise ConvergenceError(f"the state at T = {state.T} K and P = {state.P} Pa is critical, and has no derivatives")
    return EquilibriumDerivatives(Cp, Joule_Thomson, speed * sqrt(1e3 / MW))
