"""Scratch space: lists in Python, which `compiled` replaces by plain memory."""

from math import copysign, exp

LANES, LARGEST_EXPONENT = 4, 600.0  # of `exponentiate`

Vector = list[float]
Matrix = list[list[float]]


def vector(n: int) -> Vector:
    return [0.0] * n


def table(rows: int, columns: int) -> Matrix:
    return [[0.0] * columns for _ in range(rows)]


def matrix(n: int) -> Matrix:
    return table(n, n)


def rows_of(whole: Matrix, start: int, count: int) -> Matrix:
    """Some rows of a table, not copied."""
    return whole[start : start + count]


def exponentiate(row: Vector, count: int) -> None:
    """Replace the first `count` entries by their exponentials. Compiled, it spoils up to LANES - 1 entries more."""
    row[:count] = [exp(x) if abs(x) < LARGEST_EXPONENT else exp(copysign(LARGEST_EXPONENT, x)) for x in row[:count]]


def dot(left: Vector, right: Vector) -> float:
    """Over the length of `left`."""
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


def quadratic_form(square: Matrix, zs: Vector) -> float:
    total = 0.0
    for i in range(len(zs)):
        total += zs[i] * dot(zs, square[i])
    return total


def copy_into(target: Vector, source: Vector) -> None:
    for i in range(len(source)):
        target[i] = source[i]
