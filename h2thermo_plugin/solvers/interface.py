"""What the solvers ask of an equation of state. Each implementation is a pair of NamedTuples with these methods.

A density is given as the packing eta = b / (V + c), where b = sum(z b_i), and c is a translation that moves no phase
boundary. The b_i are scaled so that a pure fluid's critical packing is CRITICAL_PACKING. But for `departures`, every
method works with V + c, as if there were no translation. Fractions sum to 1, and may be zero.
"""

from typing import Protocol, Self

from ..correlations.arrays import Matrix, Vector, dot, table, vector
from ..correlations.constants import LOWEST_GIBBS, Departures


class Conditions(Protocol):
    """What is the same for every phase at one T and P."""

    @property
    def T(self) -> float: ...
    @property
    def P(self) -> float: ...
    @property
    def R(self) -> float:
        """The gas constant of this equation."""

    @property
    def b(self) -> Vector: ...

    def at_pressure(self, P: float) -> Self:
        """At another pressure, sharing the work done for this temperature."""

    def shift(self, zs: Vector) -> float:
        """The translation c in m3/mol."""

    def ln_phi_shift(self, i: int) -> float:
        """What the translation adds to a component's ln(phi), in every phase alike."""

    def salt_MW(self, zs: Vector, eta: float) -> float:
        """The g of salt that go with a mole of a phase."""

    def salt_partials(self, i: int, zs: Vector, eta: float) -> tuple[float, float]:
        """H and P V, over R T, of the salt that goes with a mole of component i in a phase."""

    def loop_ratio(self, zs: Vector) -> float:
        """Above 1 where the isotherm of this fixed composition has a loop, and 1 at a pure fluid's critical point."""

    def compressibility(self, zs: Vector, eta: float) -> float:
        """Z at a packing, whatever P is."""

    def packing(self, zs: Vector, root: int) -> float:
        """Of the root LOWEST_GIBBS, VAPOUR or LIQUID. Where there is only one, it is each of them.

        Where there is none, it is the end of a stable branch, which the solvers know by its wrong `compressibility`.
        """

    def fill_ln_phis(self, zs: Vector, root: int, ln_phis: Vector) -> float:
        """Write the logarithms of the fugacity coefficients on that root, and return its packing."""

    def fill_hessian(self, zs: Vector, eta: float, hessian: Matrix) -> None:
        """Write n d2(A_res / RT) / dn_i dn_j at constant T and volume, whatever P is."""

    def fill_potentials(self, zs: Vector, eta: float, potentials: Vector, slopes: Vector) -> tuple[float, float]:
        """Write d(A_res / RT) / dn_i and its derivative by ln T at constant volume; return Z and dZ / dln T."""

    def departures(self, zs: Vector, eta: float) -> Departures:
        """Of the phase at this T and P whose packing is eta, with the translation and what is added for water."""


class Eos(Protocol):
    """A mixture's numbers: floats, and lists or tables of them."""

    @property
    def Tc(self) -> Vector: ...
    @property
    def Pc(self) -> Vector: ...
    @property
    def omega(self) -> Vector: ...
    @property
    def b(self) -> Vector: ...

    def workspace(self) -> tuple[int, int]:
        """The rows and columns of the table that `conditions` needs."""

    def conditions(self, T: float, P: float, work: Matrix) -> Conditions:
        """`work` starts as zeros and may be used again for the next conditions, which ends these."""

    def packing_limit(self) -> float:
        """Every packing is below it."""

    def label_weight(self, i: int) -> float:
        """Proportional to Tc / sqrt(Pc): a component's weight in a mixture's critical temperature."""

    def subset(self, indices: list[int]) -> Self:
        """The mixture of some of the components. It is never compiled."""


def conditions_at(eos: Eos, T: float, P: float) -> Conditions:
    """For plain Python only, as the result holds scratch space."""
    return eos.conditions(T, P, table(*eos.workspace()))


def volume(conditions: Conditions, zs: Vector, eta: float) -> float:
    """In m3/mol, with the translation. Only `departures` has what a cubic model adds for water."""
    return dot(zs, conditions.b) / eta - conditions.shift(zs)


def molar_volume(eos: Eos, T: float, P: float, zs: Vector, root: int = LOWEST_GIBBS) -> float:
    conditions = conditions_at(eos, T, P)
    return volume(conditions, zs, conditions.packing(zs, root))


def pressure(conditions: Conditions, zs: Vector, eta: float) -> float:
    return conditions.compressibility(zs, eta) * eta * conditions.R * conditions.T / dot(zs, conditions.b)


def fill_ln_phi_jacobian(conditions: Conditions, zs: Vector, eta: float, jacobian: Matrix) -> None:
    """Write n d ln(phi_i) / dn_j at constant T and P."""
    n = len(zs)
    conditions.fill_hessian(zs, eta, jacobian)
    pressure_slopes = vector(n)
    for i in range(n):
        pressure_slopes[i] = 1.0 + dot(zs, jacobian[i])
    softness = 1.0 / max(dot(zs, pressure_slopes), 1e-14)
    for i in range(n):
        row, slope = jacobian[i], pressure_slopes[i] * softness
        for j in range(n):
            row[j] += 1.0 - slope * pressure_slopes[j]
