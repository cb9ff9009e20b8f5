"""The mixing rule of Peng-Robinson's attraction: a = sum_ij x_i x_j a_ij + x_w^2 sum_j x_j L_j.

The second term acts only where there is much water, so a_wj can describe the gas and L_j the aqueous liquid. The rule
is linear in a_ij and L_j: given their temperature derivatives, each function returns the derivative of its result.
"""

from typing import NamedTuple

from ..arrays import Matrix, Vector, copy_into, dot, quadratic_form

NO_WATER = -1


class Attraction(NamedTuple):
    """At one temperature, in Pa m6/mol2."""

    pairs: Matrix  # a_ij
    aqueous: Vector  # L_j, which is zero for water itself
    water: int  # its index, or NO_WATER


def mixed(attraction: Attraction, zs: Vector) -> float:
    """a of the mixture.

    >>> mixed(Attraction([[1.0, 2.0], [2.0, 3.0]], [8.0, 0.0], 1), [0.5, 0.5])
    3.0
    """
    total = quadratic_form(attraction.pairs, zs)
    if attraction.water != NO_WATER:
        total += zs[attraction.water] * zs[attraction.water] * dot(zs, attraction.aqueous)
    return total


def fill_pulls(attraction: Attraction, zs: Vector, pulls: Vector) -> float:
    """Write half of d(n^2 a)/dn_i for one mole, which is sum_j x_j a_ij without water, and return a."""
    pairs, aqueous, water = attraction
    for i in range(len(zs)):
        pulls[i] = dot(zs, pairs[i])
    if water != NO_WATER:
        x, mean = zs[water], dot(zs, aqueous)
        for i in range(len(zs)):
            pulls[i] += 0.5 * x * x * (aqueous[i] - mean)
        pulls[water] += x * mean
    return dot(zs, pulls)


def fill_pair_pulls(attraction: Attraction, zs: Vector, pulls: Matrix) -> None:
    """Write half of d2(n^2 a)/dn_i dn_j, which is a_ij without water."""
    pairs, aqueous, water = attraction
    n = len(zs)
    for i in range(n):
        copy_into(pulls[i], pairs[i])
    if water != NO_WATER:
        x, mean = zs[water], dot(zs, aqueous)
        for i in range(n):
            for j in range(n):
                pulls[i][j] += x * x * (mean - 0.5 * (aqueous[i] + aqueous[j]))
            pulls[i][water] += x * (aqueous[i] - mean)
            pulls[water][i] += x * (aqueous[i] - mean)
        pulls[water][water] += mean
