"""A multi-fluid mixture, as the solvers see it. `solvers.interface` describes the methods."""

from math import log, sqrt
from typing import NamedTuple

from ..arrays import LANES, Matrix, Vector, dot, vector
from ..constants import P_REFERENCE, Departures
from .density import solve_density
from .mixing import (
    EXCESS_R,
    LINK_F,
    LINK_FUNCTION,
    LINK_I,
    LINK_J,
    OF_T,
    OF_V,
    OWN_FUNCTION,
    PAIR_I,
    PAIR_J,
    add_reducing_curvatures,
    fill_partials,
    fill_weights,
    reducing,
)
from .terms import (
    A_S,
    A_SS,
    A_SU,
    A_U,
    A_UU,
    COLLAPSED_T,
    FRACTIONS,
    FUNCTION,
    HIGHEST_ORDER,
    OWN,
    OWN_DELTA,
    OWN_S,
    OWN_U,
    REDUCING_T,
    REDUCING_V,
    S_BY_N,
    STATE,
    STATE_SIZE,
    TAU,
    U_BY_N,
    WEIGHTS,
    WORK_ROWS,
    Terms,
    collapse,
    fill_own,
    isotherm,
    thermal,
)

PACKING_LIMIT = 2.5
V_REFERENCE = 0.024465  # m3/mol: an ideal gas at thermo's zero of entropy


class Multifluid(NamedTuple):
    """A mixture of reference equations, in SI units. The rows are described in `mixing` and `terms`.

    Stored flashers hold these fields in this order, so a new one goes last and has a default.
    """

    Tc: Vector  # each equation's own critical point, which is not quite its reducing point
    Pc: Vector
    omega: Vector
    b: Vector
    R: float
    loop_tau: float  # no isotherm of any composition has a loop at a lower tau
    functions: int
    fluids: Matrix
    pairs: Matrix
    links: Matrix
    exponents: Vector
    shapes: Matrix
    powers: Matrix
    bells: Matrix
    cusps: Matrix

    def workspace(self) -> tuple[int, int]:
        places = len(self.shapes) + len(self.bells) + len(self.cusps)
        return WORK_ROWS, max(max(places + HIGHEST_ORDER, len(self.exponents)) + LANES, max(self.functions, STATE_SIZE))

    def packing_limit(self) -> float:
        return PACKING_LIMIT

    def label_weight(self, i: int) -> float:
        return self.Tc[i] / sqrt(self.Pc[i])

    def conditions(self, T: float, P: float, work: Matrix) -> "MultifluidConditions":
        return MultifluidConditions(T, P, self.R, self.b, self, work)

    def own_entropy(self, zs: Vector, V: float) -> float:
        """What S gains, as in CoolProp, from each fluid's ideal gas keeping its own gas constant, 1e-5 from R."""
        total = 0.0
        for i in range(len(zs)):
            if zs[i] > 1e-100 and self.fluids[i][EXCESS_R] != 0.0:
                total += zs[i] * self.fluids[i][EXCESS_R] * log(V / (zs[i] * V_REFERENCE))
        return total

    def subset(self, indices: list[int]) -> "Multifluid":
        def renumbered(rows: Matrix, i: int, j: int) -> Matrix:
            kept = [list(row) for row in rows if row[i] in indices and row[j] in indices]
            for row in kept:
                row[i], row[j] = indices.index(int(row[i])), indices.index(int(row[j]))
            return kept

        changed = {name: [getattr(self, name)[i] for i in indices] for name in ("Tc", "Pc", "omega", "b", "fluids")}
        changed |= {"pairs": renumbered(self.pairs, PAIR_I, PAIR_J), "links": renumbered(self.links, LINK_I, LINK_J)}
        used = {row[OWN_FUNCTION] for row in changed["fluids"]} | {row[LINK_FUNCTION] for row in changed["links"]}
        for name in ("powers", "bells", "cusps"):
            changed[name] = [row for row in getattr(self, name) if row[FUNCTION] in used]
        return self._replace(**changed)  # type: ignore[arg-type]


class MultifluidConditions(NamedTuple):
    """One T and P. As tau follows the composition, `work` remembers the last composition and its collapsed terms."""

    T: float
    P: float
    R: float
    b: Vector
    eos: Multifluid
    work: Matrix

    def at_pressure(self, P: float) -> "MultifluidConditions":
        return MultifluidConditions(self.T, P, self.R, self.b, self.eos, self.work)

    def shift(self, zs: Vector) -> float:
        return 0.0

    def ln_phi_shift(self, i: int) -> float:
        return 0.0

    def salt_MW(self, zs: Vector, eta: float) -> float:
        return 0.0

    def salt_partials(self, i: int, zs: Vector, eta: float) -> tuple[float, float]:
        return 0.0, 0.0

    def loop_ratio(self, zs: Vector) -> float:
        """Exact for a pure fluid. For a mixture it goes by the reducing temperature, so it is an estimate."""
        eos, ratio = self.eos, 0.0
        for i in range(len(zs)):
            ratio += zs[i] * eos.Tc[i] / eos.fluids[i][OF_T]
        prepare(self, zs)
        ratio *= self.work[STATE][REDUCING_T] / self.T
        return ratio * sqrt(ratio)  # about as steep as a cubic's, which the first guesses of vapour pressure suit

    def compressibility(self, zs: Vector, eta: float) -> float:
        return 1.0 + isotherm(terms_of(self.eos), self.work, eta * prepare(self, zs))[1]

    def packing(self, zs: Vector, root: int) -> float:
        delta_per_eta, state = prepare(self, zs), self.work[STATE]
        p = max(self.P * state[REDUCING_V] / (self.R * self.T), 1e-300)
        return solve_density(terms_of(self.eos), self.work, p, root, state[TAU] > self.eos.loop_tau) / delta_per_eta

    def fill_ln_phis(self, zs: Vector, root: int, ln_phis: Vector) -> float:
        eta = self.packing(zs, root)
        n, Z = len(zs), max(self.P * dot(zs, self.b) / (eta * self.R * self.T), 1e-300)
        a_u, s, u = differentiate(self, zs, eta)[A_U], self.work[S_BY_N], self.work[U_BY_N]
        fill_partials(self.eos.fluids, self.eos.links, zs, self.work[OWN], ln_phis)
        # Z comes from P. That is the more exact in a liquid, and at the end of a branch it makes the sum A + PV.
        ln_Z = log(Z)
        for i in range(n):
            ln_phis[i] += (Z - 1.0) * s[i] + a_u * u[i] - ln_Z
        return eta

    def fill_hessian(self, zs: Vector, eta: float, hessian: Matrix) -> None:
        n, eos, work = len(zs), self.eos, self.work
        state, s, u = differentiate(self, zs, eta), work[S_BY_N], work[U_BY_N]
        a_s, a_ss, a_u, a_su, a_uu = state[A_S], state[A_SS], state[A_U], state[A_SU], state[A_UU]
        by_s, by_u, linked = vector(n), vector(n), vector(n)
        fill_partials(eos.fluids, eos.links, zs, work[OWN], linked)
        fill_partials(eos.fluids, eos.links, zs, work[OWN_S], by_s)
        fill_partials(eos.fluids, eos.links, zs, work[OWN_U], by_u)
        for i in range(n):  # what multiplies the other component's 1, s and u
            linked[i] += a_u - work[OWN][int(eos.fluids[i][OWN_FUNCTION])]
            by_s[i] += 0.5 * (a_ss - a_s) * s[i] + a_su * u[i] - a_s
            by_u[i] += 0.5 * (a_uu - a_u) * u[i] - 2.0 * a_u
        for i in range(n):
            for j in range(i + 1):
                through_i, through_j = by_s[j] * s[i] + by_u[j] * u[i], by_s[i] * s[j] + by_u[i] * u[j]
                hessian[i][j] = hessian[j][i] = through_i + through_j - linked[i] - linked[j]
        for k in range(len(eos.links)):
            row = eos.links[k]
            i, j, value = int(row[LINK_I]), int(row[LINK_J]), row[LINK_F] * work[OWN][int(row[LINK_FUNCTION])]
            hessian[i][j] += value
            hessian[j][i] += value
        add_reducing_curvatures(eos.fluids, eos.pairs, zs, OF_V, a_s / state[REDUCING_V], hessian)
        add_reducing_curvatures(eos.fluids, eos.pairs, zs, OF_T, a_u / state[REDUCING_T], hessian)

    def fill_potentials(self, zs: Vector, eta: float, potentials: Vector, slopes: Vector) -> tuple[float, float]:
        eos, state, s, u = self.eos, differentiate(self, zs, eta), self.work[S_BY_N], self.work[U_BY_N]
        fill_partials(eos.fluids, eos.links, zs, self.work[OWN], potentials)
        fill_partials(eos.fluids, eos.links, zs, self.work[OWN_U], slopes)
        for i in range(len(zs)):
            potentials[i] += state[A_S] * s[i] + state[A_U] * u[i]
            slopes[i] = -(slopes[i] + state[A_SU] * s[i] + state[A_UU] * u[i])
        return 1.0 + state[A_S], -state[A_SU]

    def departures(self, zs: Vector, eta: float) -> Departures:
        terms, R, T, V = terms_of(self.eos), self.R, self.T, dot(zs, self.b) / eta
        a, a_s, a_ss, _ = isotherm(terms, self.work, eta * prepare(self, zs))
        a_u, a_su, a_uu = thermal(terms, self.work)
        heating, stiffness = 1.0 + a_s - a_su, 1.0 + a_s + a_ss
        if abs(stiffness) < 1e-15:  # it vanishes at a critical point
            stiffness = 1e-15
        S = R * (a_u - a + log(V * P_REFERENCE / (R * T))) + self.eos.own_entropy(zs, V)
        Cp = R * (a_u - a_uu + heating * heating / stiffness - 1.0)
        return Departures(V, R * T * (a_u + a_s), S, Cp, R * heating / V, -R * T * stiffness / (V * V))


def terms_of(eos: Multifluid) -> Terms:
    return Terms(eos.exponents, eos.shapes, eos.powers, eos.bells, eos.cusps)


def prepare(conditions: MultifluidConditions, zs: Vector) -> float:
    """Collapse the terms for this composition and T, unless they are so already. Return delta over the packing."""
    eos, work = conditions.eos, conditions.work
    state, known = work[STATE], work[FRACTIONS]
    is_new = False
    for i in range(len(zs)):
        is_new |= zs[i] != known[i]
    if is_new:
        fill_weights(eos.fluids, eos.links, zs, work[WEIGHTS])
        state[REDUCING_T] = reducing(eos.fluids, eos.pairs, zs, OF_T, work[U_BY_N])
        state[REDUCING_V] = reducing(eos.fluids, eos.pairs, zs, OF_V, work[S_BY_N])
        for i in range(len(zs)):
            known[i] = zs[i]
            work[S_BY_N][i] += 1.0
    if is_new or state[COLLAPSED_T] != conditions.T:
        state[COLLAPSED_T], state[OWN_DELTA] = conditions.T, -1.0
        collapse(terms_of(eos), work, state[REDUCING_T] / conditions.T)
    return state[REDUCING_V] / dot(zs, eos.b)


def differentiate(conditions: MultifluidConditions, zs: Vector, eta: float) -> Vector:
    """Write the mixture's derivatives and each function's own, unless they are there already. Return STATE."""
    work, terms, delta = conditions.work, terms_of(conditions.eos), eta * prepare(conditions, zs)
    state = work[STATE]
    if state[OWN_DELTA] != delta:
        state[OWN_DELTA] = delta
        _, state[A_S], state[A_SS], _ = isotherm(terms, work, delta)
        state[A_U], state[A_SU], state[A_UU] = thermal(terms, work)
        fill_own(terms, work, conditions.eos.functions)
    return state
