"""Compiled: how a state of several phases answers a change of P or S when its phases stay in equilibrium."""

from math import inf, nan, sqrt

from ..correlations.arrays import Matrix, Vector, dot, matrix, table, vector
from .interface import Conditions, fill_ln_phi_jacobian
from .linear import decompose, substitute
from .phases import Phases, count_present


def fill_partials(conditions: Conditions, zs: Vector, eta: float, enthalpies: Vector, volumes: Vector) -> None:
    """Write the partial molar H and P V over R T, without the parts that are the same in every phase."""
    n = len(zs)
    hessian = matrix(n)
    conditions.fill_hessian(zs, eta, hessian)
    Z, Z_slope = conditions.fill_potentials(zs, eta, volumes, enthalpies)
    for i in range(n):
        volumes[i] = 1.0 + dot(zs, hessian[i])
    softness = 1.0 / max(dot(zs, volumes), 1e-14)
    Z_exact = conditions.P * dot(zs, conditions.b) / (eta * conditions.R * conditions.T)  # a liquid's Z cancels
    for i in range(n):
        enthalpies[i] = volumes[i] * softness * (Z + Z_slope) - enthalpies[i]
        volumes[i] *= softness * Z_exact


def fill_equations(conditions: Conditions, phases: Phases, feed: Vector, square: Matrix, volumes: Matrix) -> None:
    """Write the linear equations of a small change, but for the heat capacity's term, and each phase's `fill_partials`.

    The unknowns are each phase's changes of ln(x_i) and of its amount, and last that of ln T. A phase's rows make its
    potentials follow the first phase's, whose own rows conserve each component. Then its fractions keep their sum. The
    last row is the entropy over R. So neither a trace nor a phase that has only just formed makes them singular.
    """
    n, count, last = len(feed), phases.size(), len(square) - 1
    jacobian, enthalpies = matrix(n), table(count, n)
    for k in range(count):
        xs, amount, start = phases.zs[k], phases.amounts[k], k * (n + 1)
        fill_partials(conditions, xs, phases.etas[k], enthalpies[k], volumes[k])
        fill_ln_phi_jacobian(conditions, xs, phases.etas[k], jacobian)
        for i in range(n):
            if not feed[i] > 0.0:
                square[start + i][start + i] = 1.0
                continue
            heat = enthalpies[k][i] - enthalpies[0][i]
            square[i][start + i], square[i][start + n] = amount * xs[i] / feed[i], xs[i] / feed[i]
            square[start + n][start + i] = xs[i]
            with_salt = heat + conditions.salt_partials(i, xs, phases.etas[k])[0]
            square[last][start + i] = with_salt * amount * xs[i]
            square[last][start + n] += with_salt * xs[i]
            for m in range(max(k, 1), k + 1 if k else count):  # the first phase stands in each other one's rows
                row, sign = square[m * (n + 1) + i], 1.0 if k else -1.0
                for j in range(n):
                    row[start + j] = sign * (jacobian[i][j] * xs[j] + (1.0 if i == j else 0.0))
                row[last] = -heat


def equilibrium_slopes(
    conditions: Conditions, phases: Phases, V: float, Cp: float, dV_dT: float, dV_dP: float
) -> tuple[float, float, float]:
    """Cp, the Joule-Thomson coefficient and the molar speed of sound, from the sums over phases that exchange nothing.

    Cp is infinite where T cannot rise until a phase has gone, as when a pure fluid boils.
    """
    n, count, T, P, R = len(phases.zs[0]), phases.size(), conditions.T, conditions.P, conditions.R
    last = count * (n + 1)
    feed, square, volumes = vector(n), matrix(last + 1), table(count, n)
    pivots, compressed, heated = vector(last + 1), vector(last + 1), vector(last + 1)
    for k in range(count):
        for i in range(n):
            feed[i] += phases.amounts[k] * phases.zs[k][i]
    fill_equations(conditions, phases, feed, square, volumes)
    square[last][last], compressed[last], heated[last] = Cp / R, P * dV_dT / R, 1.0
    for k in range(1, count):
        for i in range(n):
            compressed[k * (n + 1) + i] = volumes[0][i] - volumes[k][i] if feed[i] > 0.0 else 0.0
    if not decompose(square, pivots):
        return nan, nan, nan
    substitute(square, pivots, compressed)  # by ln P at constant S
    substitute(square, pivots, heated)  # by S / R at constant P
    moved = 0.0
    for k in range(count):
        for i in range(n):
            salt = conditions.salt_partials(i, phases.zs[k], phases.etas[k])[1]
            change = compressed[k * (n + 1) + n] + phases.amounts[k] * compressed[k * (n + 1) + i]
            moved += (volumes[k][i] + salt - volumes[0][i]) * phases.zs[k][i] * change
    dT_dP = compressed[last] * T / P
    compliance = -(dV_dP + dV_dT * dT_dP + moved * R * T / (P * P))
    free_Cp = R / heated[last] if count <= count_present(feed) and heated[last] > 0.0 else inf
    return free_Cp, dT_dP - V / free_Cp, V / sqrt(compliance) if compliance > 0.0 else nan
