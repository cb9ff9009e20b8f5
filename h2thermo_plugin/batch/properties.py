"""Compiled: the properties of a state whose phases are known. They combine as in our states with default settings."""

from math import exp, log, nan, sqrt
from typing import NamedTuple

from ..correlations.arrays import Matrix, Vector, dot, vector
from ..correlations.constants import R
from ..correlations.transport.anchored import MIXED_SIZE
from ..limits.scene import LEAST_SHARES, OF_DENSITY, OF_STIFFNESS
from ..models.transport.model import Form
from ..solvers.flashes.state_functions import mixing_entropy
from ..solvers.interface import Conditions
from ..solvers.phases import Phases
from ..solvers.slopes import equilibrium_slopes
from ..solvers.system import CaloricSystem, IdealGas
from . import codes


class Wanted(NamedTuple):
    caloric: bool
    entropy: bool
    viscosity: bool
    conductivity: bool
    equilibrium: bool


class Medium(NamedTuple):
    fluid: CaloricSystem
    feed_ideal_gas: IdealGas  # the fluid's, or premixed if every state has one composition
    viscosity: Form
    conductivity: Form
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


def fill_phase(
    medium: Medium, ideal_gas: IdealGas, conditions: Conditions, zs: Vector, eta: float, mixed: Mixed, values: Vector
) -> bool:
    """Write one phase's properties, and return whether it is too dense for its viscosity's form."""
    T, wanted = conditions.T, medium.wanted
    V, H, S, Cp, dP_dT, dP_dV = conditions.departures(zs, eta)
    values[codes.V], values[codes.MW] = V, mixed.means[MOLAR_MASS]
    Cv = Cp_in_psi = mu = 0.0
    if wanted.caloric or wanted.conductivity:
        Cp_ideal, H_ideal, S_ideal, Cp_in_psi = ideal_gas.at(zs, T)
        Cp, dV_dT = Cp + Cp_ideal, -dP_dT / dP_dV
        Cv = Cp - T * dP_dT * dV_dT
        values[codes.H], values[codes.S] = H + H_ideal, S + S_ideal + conditions.R * mixed.means[MIXING_ENTROPY]
        values[codes.CP], values[codes.CV], values[codes.DV_DT], values[codes.DV_DP] = Cp, Cv, dV_dT, 1.0 / dP_dV
        if wanted.caloric:
            is_sound = -dP_dV * Cp * Cv > 0.0
            values[codes.SPEED] = V * sqrt(-dP_dV * Cp / Cv) if is_sound else nan  # on a molar basis, as in thermo
            values[codes.JOULE_THOMSON] = (T * dV_dT - V) / Cp
    if wanted.viscosity:
        mu = medium.viscosity.value(mixed.for_viscosity, mixed.viscosity_weights, zs, T, V, 0.0)
        values[codes.MU] = mu if mu > 0.0 else nan
    if wanted.conductivity:
        k = medium.conductivity.value(mixed.for_conductivity, mixed.conductivity_weights, zs, T, V, Cp_in_psi)
        if medium.conductivity.is_near_critical(mixed.for_conductivity, T):
            k += medium.conductivity.critical_part(mixed.for_conductivity, T, V, Cp, Cv, dP_dV, mu)
        values[codes.K] = k if k > 0.0 else nan
    return wanted.viscosity and medium.viscosity.is_too_dense(mixed.for_viscosity, V)


def fill_bulk(
    medium: Medium, conditions: Conditions, phases: Phases, has_gas: bool, values: Vector, shares: Matrix
) -> bool:
    """Write the properties of several phases, lightest first, and `Scene.shares`; return whether any is too dense."""
    n, own, too_dense = len(phases.zs[0]), vector(codes.VALUES_SIZE), False
    mixed = Mixed(vector(MEANS_SIZE), vector(MIXED_SIZE), vector(n), vector(MIXED_SIZE), vector(n))
    compliance = conduction = gas_fluidity = liquid_mass = ln_liquid_mu = 0.0
    for row in range(len(values)):
        values[row] = 0.0
    for k in range(phases.size()):
        zs, beta = phases.zs[k], phases.amounts[k]
        mix_composition(medium, zs, mixed)
        too_dense = fill_phase(medium, medium.fluid.ideal_gas, conditions, zs, phases.etas[k], mixed, own) or too_dense
        for row in range(len(values)):
            values[row] += beta * own[row]
        mass = beta * own[codes.MW]
        for which in range(len(LEAST_SHARES)):
            shares[k][which] = mass
        shares[k][OF_DENSITY], shares[k][OF_STIFFNESS] = beta * own[codes.V], beta * own[codes.DV_DP]
        conduction += mass * own[codes.K]
        if medium.wanted.caloric:
            compliance += beta * (own[codes.V] / own[codes.SPEED]) * (own[codes.V] / own[codes.SPEED])
        if medium.wanted.viscosity and has_gas and k == 0:
            gas_fluidity = mass / own[codes.MU]
        elif medium.wanted.viscosity:
            liquid_mass, ln_liquid_mu = liquid_mass + mass, ln_liquid_mu + mass * log(own[codes.MU])
    for k in range(phases.size()):
        for which in range(len(LEAST_SHARES)):
            total = values[codes.V if which == OF_DENSITY else codes.DV_DP if which == OF_STIFFNESS else codes.MW]
            shares[k][which] = shares[k][which] / total if total != 0.0 else 0.0
    values[codes.K] = conduction / values[codes.MW]
    if medium.wanted.caloric:
        T, Cp, dV_dT = conditions.T, values[codes.CP], values[codes.DV_DT]
        values[codes.CV] = Cp + T * dV_dT * dV_dT / values[codes.DV_DP]
        values[codes.JOULE_THOMSON] = (T * dV_dT - values[codes.V]) / Cp
        values[codes.SPEED] = values[codes.V] / sqrt(compliance)  # Wood's rule
    if medium.wanted.viscosity:  # McAdams's rule for the gas and the liquids, whose logarithms mix by mass
        liquid_fluidity = liquid_mass / exp(ln_liquid_mu / liquid_mass) if liquid_mass > 0.0 else 0.0
        values[codes.MU] = values[codes.MW] / (gas_fluidity + liquid_fluidity)
    return too_dense


def derive(values: Vector, feed: Mixed, T: float, P: float) -> None:
    V, MW = values[codes.V], values[codes.MW]
    values[codes.T_ROW], values[codes.Z], values[codes.U] = T, P * V / (R * T), values[codes.H] - P * V
    values[codes.RHO] = rho = 1.0 / V
    values[codes.RHO_MASS], values[codes.SPEED_MASS] = 1e-3 * MW * rho, values[codes.SPEED] * feed.means[TO_MASS_SPEED]


def fill_equilibrium(conditions: Conditions, phases: Phases, feed: Mixed, values: Vector) -> None:
    Cp, Joule_Thomson, speed = values[codes.CP], values[codes.JOULE_THOMSON], values[codes.SPEED]
    if phases.size() > 1:
        V, dV_dT, dV_dP = values[codes.V], values[codes.DV_DT], values[codes.DV_DP]
        Cp, Joule_Thomson, speed = equilibrium_slopes(conditions, phases, V, Cp, dV_dT, dV_dP)
    values[codes.FREE_CP], values[codes.FREE_JOULE_THOMSON] = Cp, Joule_Thomson
    values[codes.FREE_SPEED] = speed * feed.means[TO_MASS_SPEED]
