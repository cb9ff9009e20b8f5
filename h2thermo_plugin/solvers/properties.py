"""The properties of one phase whose density is known."""

from math import nan, sqrt
from typing import NamedTuple, Protocol

from ..correlations.arrays import Vector, dot
from ..correlations.transport.aqueous import Aqueous
from . import scalars
from .flashes.state_functions import mixing_entropy
from .interface import Conditions, volume
from .system import CaloricSystem, IdealGas


class Form(Protocol):
    """One property's numbers, as a NamedTuple whose methods can be compiled. `Transport` describes them."""

    def mix(self, zs: Vector, mixed: Vector, weights: Vector) -> None: ...
    def value(self, mixed: Vector, weights: Vector, zs: Vector, T: float, V: float, Cp_in_psi: float) -> float: ...
    def is_too_dense(self, mixed: Vector, V: float) -> bool: ...
    def needs_viscosity(self) -> bool: ...
    def is_near_critical(self, mixed: Vector, T: float) -> bool: ...
    def critical_part(
        self, mixed: Vector, T: float, V: float, Cp: float, Cv: float, dP_dV: float, mu: float
    ) -> float: ...


class Wanted(NamedTuple):
    caloric: bool
    entropy: bool
    viscosity: bool
    conductivity: bool
    equilibrium: bool = False
    extras: bool = False  # the mass forms, and each phase's density


class Medium(NamedTuple):
    fluid: CaloricSystem
    feed_ideal_gas: IdealGas  # the fluid's, or premixed if every state has one composition
    viscosity: Form
    conductivity: Form
    aqueous: Aqueous
    wanted: Wanted


MOLAR_MASS, TO_MASS_SPEED, MIXING_ENTROPY, MEANS_SIZE = range(4)  # of `Mixed.means`


class Mixed(NamedTuple):
    """What depends on a phase's fractions alone, so that a constant feed is mixed only once."""

    means: Vector
    for_viscosity: Vector
    viscosity_weights: Vector
    for_conductivity: Vector
    conductivity_weights: Vector


def mix_composition(medium: Medium, zs: Vector, mixed: Mixed) -> None:
    mixed.means[MOLAR_MASS] = MW = dot(zs, medium.fluid.system.MWs)
    mixed.means[TO_MASS_SPEED] = sqrt(1e3 / MW)
    if medium.wanted.entropy:
        mixed.means[MIXING_ENTROPY] = mixing_entropy(zs)
    if medium.wanted.viscosity:
        medium.viscosity.mix(zs, mixed.for_viscosity, mixed.viscosity_weights)
    if medium.wanted.conductivity:
        medium.conductivity.mix(zs, mixed.for_conductivity, mixed.conductivity_weights)


def viscosity_of(
    medium: Medium, conditions: Conditions, zs: Vector, eta: float, V: float, mixed: Vector, weights: Vector
) -> float:
    """NaN where the form breaks down."""
    mu = medium.viscosity.value(mixed, weights, zs, conditions.T, V, 0.0)
    if not mu > 0.0:
        return nan
    return medium.aqueous.viscosity(mu, zs, conditions.T, conditions.P) if medium.aqueous.acts(zs, eta) else mu


def fill_phase(
    medium: Medium, ideal_gas: IdealGas, conditions: Conditions, zs: Vector, eta: float, mixed: Mixed, values: Vector
) -> bool:
    """Write one phase's properties, and return whether it is too dense for its viscosity's form."""
    T, wanted = conditions.T, medium.wanted
    V, H, S, Cp, dP_dT, dP_dV = conditions.departures(zs, eta)
    values[scalars.V], values[scalars.MW] = V, mixed.means[MOLAR_MASS] + conditions.salt_MW(zs, eta)
    Cv = Cp_in_psi = mu = 0.0
    if wanted.caloric or wanted.conductivity:
        Cp_ideal, H_ideal, S_ideal, Cp_in_psi = ideal_gas.at(zs, T)
        Cp, dV_dT = Cp + Cp_ideal, -dP_dT / dP_dV
        Cv = Cp - T * dP_dT * dV_dT
        values[scalars.H], values[scalars.S] = H + H_ideal, S + S_ideal + conditions.R * mixed.means[MIXING_ENTROPY]
        values[scalars.CP], values[scalars.CV], values[scalars.DV_DT], values[scalars.DV_DP] = (
            Cp,
            Cv,
            dV_dT,
            1.0 / dP_dV,
        )
        if wanted.caloric:
            is_sound = -dP_dV * Cp * Cv > 0.0
            values[scalars.SPEED] = V * sqrt(-dP_dV * Cp / Cv) if is_sound else nan  # on a molar basis, as in thermo
            values[scalars.JOULE_THOMSON] = (T * dV_dT - V) / Cp
    if medium.aqueous.water >= 0:
        V = volume(conditions, zs, eta)  # the forms are tied to the equation's own
    if wanted.viscosity:
        mu = viscosity_of(medium, conditions, zs, eta, V, mixed.for_viscosity, mixed.viscosity_weights)
        values[scalars.MU] = mu
    if wanted.conductivity:
        k = medium.conductivity.value(mixed.for_conductivity, mixed.conductivity_weights, zs, T, V, Cp_in_psi)
        if medium.conductivity.is_near_critical(mixed.for_conductivity, T):
            k += medium.conductivity.critical_part(mixed.for_conductivity, T, V, Cp, Cv, dP_dV, mu)
        values[scalars.K] = k if k > 0.0 else nan
    return wanted.viscosity and medium.viscosity.is_too_dense(mixed.for_viscosity, V)
