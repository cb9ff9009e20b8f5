"""Compiled: the properties of a state whose phases are known. They combine as in our states with default settings."""

from math import exp, log, nan, sqrt

from ..correlations.arrays import Matrix, Vector, dot, vector
from ..correlations.constants import R
from ..correlations.transport.anchored import MIXED_SIZE
from ..limits.scene import LEAST_SHARES, OF_DENSITY, OF_STIFFNESS
from ..solvers import scalars
from ..solvers.interface import Conditions
from ..solvers.phases import Phases
from ..solvers.properties import MEANS_SIZE, Medium, Mixed, fill_phase, mix_composition
from ..solvers.slopes import equilibrium_slopes


def fill_bulk(
    medium: Medium, conditions: Conditions, phases: Phases, has_gas: bool, values: Vector, shares: Matrix
) -> bool:
    """Write the properties of several phases, lightest first, and `Scene.shares`; return whether any is too dense."""
    n, own, too_dense = len(phases.zs[0]), vector(scalars.VALUES_SIZE), False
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
        mass = beta * own[scalars.MW]
        for which in range(len(LEAST_SHARES)):
            shares[k][which] = mass
        shares[k][OF_DENSITY], shares[k][OF_STIFFNESS] = beta * own[scalars.V], beta * own[scalars.DV_DP]
        conduction += mass * own[scalars.K]
        if medium.wanted.caloric:
            compliance += beta * (own[scalars.V] / own[scalars.SPEED]) * (own[scalars.V] / own[scalars.SPEED])
        if medium.wanted.viscosity and has_gas and k == 0:
            gas_fluidity = mass / own[scalars.MU]
        elif medium.wanted.viscosity:
            liquid_mass, ln_liquid_mu = liquid_mass + mass, ln_liquid_mu + mass * log(own[scalars.MU])
    for k in range(phases.size()):
        for which in range(len(LEAST_SHARES)):
            total = values[scalars.V if which == OF_DENSITY else scalars.DV_DP if which == OF_STIFFNESS else scalars.MW]
            shares[k][which] = shares[k][which] / total if total != 0.0 else 0.0
    values[scalars.K] = conduction / values[scalars.MW]
    if medium.wanted.caloric:
        T, Cp, dV_dT = conditions.T, values[scalars.CP], values[scalars.DV_DT]
        values[scalars.CV] = Cp + T * dV_dT * dV_dT / values[scalars.DV_DP]
        values[scalars.JOULE_THOMSON] = (T * dV_dT - values[scalars.V]) / Cp
        values[scalars.SPEED] = values[scalars.V] / sqrt(compliance)  # Wood's rule
    if medium.wanted.viscosity:  # McAdams's rule for the gas and the liquids, whose logarithms mix by mass
        liquid_fluidity = liquid_mass / exp(ln_liquid_mu / liquid_mass) if liquid_mass > 0.0 else 0.0
        values[scalars.MU] = values[scalars.MW] / (gas_fluidity + liquid_fluidity)
    return too_dense


def derive(values: Vector, to_mass_speed: float, T: float, P: float) -> None:
    V, MW = values[scalars.V], values[scalars.MW]
    values[scalars.T_ROW], values[scalars.P_ROW] = T, P
    values[scalars.Z], values[scalars.U] = P * V / (R * T), values[scalars.H] - P * V
    values[scalars.RHO] = rho = 1.0 / V
    values[scalars.RHO_MASS], values[scalars.SPEED_MASS] = (
        1e-3 * MW * rho,
        values[scalars.SPEED] * to_mass_speed,
    )


def fill_equilibrium(conditions: Conditions, phases: Phases, to_mass_speed: float, values: Vector) -> None:
    Cp, Joule_Thomson, speed = values[scalars.CP], values[scalars.JOULE_THOMSON], values[scalars.SPEED]
    if phases.size() > 1:
        V, dV_dT, dV_dP = values[scalars.V], values[scalars.DV_DT], values[scalars.DV_DP]
        Cp, Joule_Thomson, speed = equilibrium_slopes(conditions, phases, V, Cp, dV_dT, dV_dP)
    values[scalars.FREE_CP], values[scalars.FREE_JOULE_THOMSON] = Cp, Joule_Thomson
    values[scalars.FREE_SPEED] = speed * to_mass_speed


def fill_extras(conditions: Conditions, MWs: Vector, phases: Phases, has_gas: bool, values: Vector) -> None:
    """The mass forms, and the densities of the gas and of the densest liquid."""
    moles = 1e3 / values[scalars.MW]
    values[scalars.H_MASS], values[scalars.S_MASS] = moles * values[scalars.H], moles * values[scalars.S]
    values[scalars.U_MASS], values[scalars.V_MASS] = moles * values[scalars.U], moles * values[scalars.V]
    values[scalars.CP_MASS], values[scalars.CV_MASS] = moles * values[scalars.CP], moles * values[scalars.CV]
    for row, k in ((scalars.RHO_G, 0), (scalars.RHO_L, phases.size() - 1)):
        is_there = has_gas if row == scalars.RHO_G else k > 0 or not has_gas
        zs, eta = phases.zs[k], phases.etas[k]
        values[row] = 1.0 / conditions.departures(zs, eta).V if is_there else nan
        values[row + 1] = 1e-3 * (dot(zs, MWs) + conditions.salt_MW(zs, eta)) * values[row]
