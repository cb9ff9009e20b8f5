"""A Peng-Robinson mixture, and its attraction and translation at a temperature, with exact derivatives."""

from math import exp, log, sqrt
from typing import NamedTuple

from ..arrays import Matrix, Vector, rows_of
from ..constants import R
from .mixing import NO_WATER, Attraction
from .peng_robinson import CubicConditions

WATER_T0 = 373.15  # K: water's terms are quadratics in (T - WATER_T0) / (T + WATER_T0)
LEVEL_T, LEVEL_WIDTH = 245.0, 8.0  # K: colder than this, where no liquid water is measured, L_j levels off

# A row of `varying` or `aqueous` starts with two components' indices; one of `varying` goes on with its form.
FIRST, SECOND, FORM, NUMBERS = range(4)
QUADRATIC = 1  # T0, k0, k1, k2
GROUP_CONTRIBUTION = 2  # A, p, A, p...
CROSS = 3  # T0, A0, A1, A2: the quadratic is a_ij / sqrt(a_i a_j), with a_i and a_j at their critical points
SOLVENT = 4  # as QUADRATIC, and then q: the cross term gains q (a_i + a_j)
SHARE = NUMBERS + 4
# A row of `aqueous`: the solute, water, and the quadratic L_j in Pa m6/mol2.
L0, L1, L2 = range(2, 5)
# A row of `twu`: the component, Twu's constants, and a quadratic that salt adds to a factor of one on alpha.
COMPONENT, TWU_L, TWU_M, TWU_N, SALT0, SALT1, SALT2 = range(7)


class Cubic(NamedTuple):
    """A Peng-Robinson mixture, in SI units. `solvers.interface.Eos` describes the methods.

    Stored flashers hold these fields in this order, so a new one goes last and has a default.
    """

    Tc: Vector
    Pc: Vector
    omega: Vector
    root_a: Vector  # sqrt(a) at Tc
    root_a_0: Vector  # Soave's sqrt(a(T)) = root_a_0 - root_a_1 sqrt(T)
    root_a_1: Vector
    b: Vector  # before translation
    c: Vector  # V = V_PR - sum(z (c + c_slope (T - Tc) / (T + Tc)))
    kijs: Matrix
    varying: Matrix  # a row for each pair whose k_ij follows T
    twu: Matrix = []  # a row for each component that has Twu's alpha instead of Soave's
    aqueous: Matrix = []  # a row for each partner of water
    c_slope: Vector = []  # empty where no translation follows T
    water: Matrix = []  # the surfaces that `water.py` describes, or none

    def workspace(self) -> tuple[int, int]:
        return 3 * len(self.b) + 9, len(self.b)

    def packing_limit(self) -> float:
        return 1.0

    def label_weight(self, i: int) -> float:
        return self.root_a[i]

    def conditions(self, T: float, P: float, work: Matrix) -> CubicConditions:
        n = len(self.b)
        water = int(self.aqueous[0][SECOND]) if len(self.aqueous) else NO_WATER
        a = Attraction(rows_of(work, 0, n), work[3 * n], water)
        da = Attraction(rows_of(work, n, n), work[3 * n + 1], water)
        d2a = Attraction(rows_of(work, 2 * n, n), work[3 * n + 2], water)
        c, dc, d2c = work[3 * n + 3], work[3 * n + 4], work[3 * n + 5]
        fill_attraction(self, T, a.pairs, da.pairs, d2a.pairs, rows_of(work, 3 * n + 6, 3))
        for k in range(len(self.aqueous)):
            row = self.aqueous[k]
            j = int(row[FIRST])
            a.aqueous[j], da.aqueous[j], d2a.aqueous[j] = aqueous_term(T, row[L0], row[L1], row[L2])
        for i in range(n):
            c[i] = self.c[i]
        for i in range(len(self.c_slope)):
            c[i], dc[i], d2c[i] = quadratic_kij(T, self.Tc[i], self.c[i], self.c_slope[i], 0.0)
        return CubicConditions(T, P, R, self.b, a, da, d2a, c, dc, d2c, self.water)

    def subset(self, indices: list[int]) -> "Cubic":
        def renumbered(rows: Matrix, count: int) -> Matrix:
            kept = [row for row in rows if all(i in indices for i in row[:count])]
            return [[*(indices.index(int(i)) for i in row[:count]), *row[count:]] for row in kept]

        names = ("Tc", "Pc", "omega", "root_a", "root_a_0", "root_a_1", "b", "c", "c_slope")
        vectors = {name: getattr(self, name) and [getattr(self, name)[i] for i in indices] for name in names}
        kijs = [[self.kijs[i][j] for j in indices] for i in indices]
        varying, twu, aqueous = renumbered(self.varying, 2), renumbered(self.twu, 1), renumbered(self.aqueous, 2)
        return Cubic(**vectors, kijs=kijs, varying=varying, twu=twu, aqueous=aqueous, water=renumbered(self.water, 1))


def soave_slope(omega: float) -> float:
    """m in sqrt(alpha) = 1 + m (1 - sqrt(T/Tc)): Eq. 3, with the digits of Robinson and Peng (1978).

    >>> round(soave_slope(-0.0479), 5)
    0.30015
    """
    if omega > 0.491:
        return 0.379642 + omega * (1.48503 + omega * (-0.164423 + 0.016666 * omega))
    return slope_1976(omega)


def slope_1976(omega: float) -> float:
    """m of Peng and Robinson (1976), which has no second branch for heavy components."""
    return 0.37464 + omega * (1.54226 - 0.26992 * omega)


def kij_from_vdw_volume(volume: float) -> float:
    """k_ij of hydrogen with a molecule of this van der Waals volume (cm3/mol): the paper's Figure 4.

    k_ij = -(V_W - 15.116) / 5.552, held at the ends of its range, 15.116 to 20.668 cm3/mol.

    >>> round(kij_from_vdw_volume(17.05), 3), kij_from_vdw_volume(27.34)
    (-0.348, -1.0)
    """
    return min(0.0, max(-1.0, (15.116 - volume) / 5.552))


def quadratic_kij(T: float, T0: float, k0: float, k1: float, k2: float) -> tuple[float, float, float]:
    """k_ij = k0 + k1 u + k2 u^2 and its first two T derivatives, where u = (T - T0) / (T + T0) and T is in K.

    u stays within -1 and 1, so k_ij is bounded at any temperature.

    >>> round(quadratic_kij(300.0, 100.0, 0.1, 0.2, 0.4)[0], 12)
    0.3
    """
    inverse = 1.0 / (T + T0)
    u = (T - T0) * inverse
    du = 2.0 * T0 * inverse * inverse
    slope = k1 + 2.0 * k2 * u
    return k0 + u * (k1 + k2 * u), slope * du, 2.0 * du * (k2 * du - slope * inverse)


def aqueous_term(T: float, k0: float, k1: float, k2: float) -> tuple[float, float, float]:
    """L_j and its first two T derivatives: the quadratic, at a temperature that falls smoothly to LEVEL_T and stays.

    >>> round(aqueous_term(373.15, 2.0, -10.0, 6.0)[0], 6), round(aqueous_term(90.0, 0.0, 1.0, 0.0)[0], 4)
    (2.0, -0.2073)
    """
    excess = (T - LEVEL_T) / LEVEL_WIDTH
    tail = exp(-abs(excess))
    held = max(T, LEVEL_T) + LEVEL_WIDTH * log(1.0 + tail)
    rate = (1.0 if excess > 0.0 else tail) / (1.0 + tail)
    value, first, second = quadratic_kij(held, WATER_T0, k0, k1, k2)
    return value, first * rate, rate * (second * rate + first * (1.0 - rate) / LEVEL_WIDTH)


def group_energy(T: float, row: Vector) -> tuple[float, float, float]:
    """E-PPR78's E_ij = sum A (298.15 K / T)^p in Pa, and its first two T derivatives, from a row of `varying`."""
    log_ratio = log(298.15 / T)
    energy = first = second = 0.0
    for k in range(NUMBERS, len(row) - 1, 2):
        if row[k] != 0.0:
            power = row[k + 1]
            term = row[k] * exp(power * log_ratio)
            energy += term
            first -= power * term
            second += power * (power + 1.0) * term
    return energy, first / T, second / (T * T)


def twu_root_alpha(T: float, Tc: float, row: Vector) -> tuple[float, float, float]:
    """sqrt(alpha) and its first two T derivatives, for alpha = Tr^(N (M - 1)) exp(L (1 - Tr^(N M))) (Twu et al., 1991).

    >>> twu_root_alpha(647.0, 647.0, [0, 0.44, 0.87, 1.76, 0.0, 0.0, 0.0])[0]
    1.0
    """
    ln_Tr, L, power = log(T / Tc), row[TWU_L], row[TWU_N] * row[TWU_M]
    rise, lead = exp(power * ln_Tr), power - row[TWU_N]
    root, inverse = exp(0.5 * (lead * ln_Tr + L * (1.0 - rise))), 1.0 / T
    first = 0.5 * (lead - L * power * rise) * inverse  # of ln(root)
    second = 0.5 * (L * power * (1.0 - power) * rise - lead) * inverse * inverse
    if row[SALT0] != 0.0 or row[SALT1] != 0.0 or row[SALT2] != 0.0:
        salt, dsalt, d2salt = quadratic_kij(T, WATER_T0, 1.0 + row[SALT0], row[SALT1], row[SALT2])
        root, first = root * sqrt(salt), first + 0.5 * dsalt / salt
        second += 0.5 * (d2salt - dsalt * dsalt / salt) / salt
    return root, root * first, root * (second + first * first)


def fill_roots(cubic: Cubic, T: float, roots: Vector, slopes: Vector, curvatures: Vector) -> None:
    """Write each sqrt(a_i) and its T derivatives.

    It keeps its sign. Hydrogen's passes through zero at 601.6 K, where an absolute value would make the enthalpy of a
    mixture jump.
    """
    root_T = sqrt(T)
    first = -0.5 / root_T
    second = -0.5 * first / T
    for i in range(len(roots)):
        s = cubic.root_a_1[i]
        roots[i], slopes[i], curvatures[i] = cubic.root_a_0[i] - s * root_T, s * first, s * second
    for k in range(len(cubic.twu)):
        i = int(cubic.twu[k][COMPONENT])
        root, slope, curvature = twu_root_alpha(T, cubic.Tc[i], cubic.twu[k])
        roots[i], slopes[i], curvatures[i] = (
            cubic.root_a[i] * root,
            cubic.root_a[i] * slope,
            cubic.root_a[i] * curvature,
        )


def fill_attraction(cubic: Cubic, T: float, a: Matrix, da: Matrix, d2a: Matrix, roots: Matrix) -> None:
    """Write a_ij = sqrt(a_i) sqrt(a_j) (1 - k_ij) (Eq. 2 and 4; Pa m6/mol2) and its T derivatives.

    `roots` is three rows of scratch space: a function that asked for its own could not be inlined.
    """
    b = cubic.b
    n = len(b)
    r, dr, d2r = roots[0], roots[1], roots[2]
    fill_roots(cubic, T, r, dr, d2r)
    for i in range(n):
        kijs = cubic.kijs[i]
        for j in range(i + 1):
            keep = 1.0 - kijs[j]
            a[i][j] = a[j][i] = keep * r[i] * r[j]
            da[i][j] = da[j][i] = keep * (dr[i] * r[j] + r[i] * dr[j])
            d2a[i][j] = d2a[j][i] = keep * (d2r[i] * r[j] + 2.0 * dr[i] * dr[j] + r[i] * d2r[j])

    for pair in range(len(cubic.varying)):
        row = cubic.varying[pair]
        i, j = int(row[FIRST]), int(row[SECOND])
        if row[FORM] == QUADRATIC or row[FORM] == SOLVENT:
            k, dk, d2k = quadratic_kij(T, row[NUMBERS], row[NUMBERS + 1], row[NUMBERS + 2], row[NUMBERS + 3])
            product, slope = r[i] * r[j], dr[i] * r[j] + r[i] * dr[j]
            curvature = d2r[i] * r[j] + 2.0 * dr[i] * dr[j] + r[i] * d2r[j]
            cross, first = product * (1.0 - k), slope * (1.0 - k) - product * dk
            second = curvature * (1.0 - k) - 2.0 * slope * dk - product * d2k
            if row[FORM] == SOLVENT:
                cross += row[SHARE] * (a[i][i] + a[j][j])
                first += row[SHARE] * (da[i][i] + da[j][j])
                second += row[SHARE] * (d2a[i][i] + d2a[j][j])
        elif row[FORM] == CROSS:
            k, dk, d2k = quadratic_kij(T, row[NUMBERS], row[NUMBERS + 1], row[NUMBERS + 2], row[NUMBERS + 3])
            product = cubic.root_a[i] * cubic.root_a[j]
            cross, first, second = product * k, product * dk, product * d2k
        else:
            # E-PPR78's k_ij divides by hydrogen's sqrt(a); the cross term itself has no pole.
            energy, denergy, d2energy = group_energy(T, row)
            weight_i, weight_j, weight = 0.5 * b[j] / b[i], 0.5 * b[i] / b[j], 0.5 * b[i] * b[j]
            cross = weight_i * a[i][i] + weight_j * a[j][j] - weight * energy
            first = weight_i * da[i][i] + weight_j * da[j][j] - weight * denergy
            second = weight_i * d2a[i][i] + weight_j * d2a[j][j] - weight * d2energy
        a[i][j] = a[j][i] = cross
        da[i][j] = da[j][i] = first
        d2a[i][j] = d2a[j][i] = second
