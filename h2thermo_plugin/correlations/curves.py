"""Smooth functions: those of temperature that are stored as polynomials in ln T, and a step."""

from .arrays import Vector

# A curve, from its start in a row: the ends of its range in ln T, then coefficients from the highest power down.
LN_T_LOW, LN_T_HIGH, COEFFICIENTS = range(3)


def held_polynomial(row: Vector, start: int, stop: int, ln_T: float) -> float:
    """Evaluate the curve in row[start:stop].

    The variable runs from -1 to 1 over the range. Beyond it the end value is held, as a polynomial would run wild.

    >>> held_polynomial([4.0, 6.0, 2.0, 1.0], 0, 4, 5.5), held_polynomial([4.0, 6.0, 2.0, 1.0], 0, 4, 9.0)
    (2.0, 3.0)
    """
    low, high = row[start + LN_T_LOW], row[start + LN_T_HIGH]
    x = min(1.0, max(-1.0, (ln_T - 0.5 * (low + high)) * (2.0 / (high - low))))
    total = 0.0
    for k in range(start + COEFFICIENTS, stop):
        total = total * x + row[k]
    return total


def smooth_step(x: float) -> float:
    """From 0 to 1 as x goes from 0 to 1, with no kink at either end."""
    x = min(1.0, max(0.0, x))
    return x * x * (3.0 - 2.0 * x)
