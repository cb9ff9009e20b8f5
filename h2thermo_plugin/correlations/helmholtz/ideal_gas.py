"""The ideal-gas heat capacity of a reference equation, and its integrals."""

from math import exp, expm1, log

from ..arrays import Matrix


def ideal_gas(T: float, constant: float, powers: Matrix, sinh: Matrix, cosh: Matrix) -> tuple[float, float, float]:
    """Cp, and the indefinite integrals of Cp and of Cp / T, in the unit of the coefficients c; T is in K.

    Cp = constant + sum c T^k + sum c (x / sinh x)^2 + sum c (x / cosh x)^2, where x = theta / T. A row of `powers` is
    [c, k], and one of the others [c, theta].

    >>> [round(value, 6) for value in ideal_gas(1.0, 2.5, [], [[1.0, 1.0]], [])]
    [3.224062, 2.813035, 0.458449]
    """
    Cp, H, S = constant, constant * T, constant * log(T)
    for c, k in powers:
        term = c * T**k
        Cp, H, S = Cp + term, H + term * T / (k + 1.0), S + term / k
    for rows, sign in ((sinh, 1.0), (cosh, -1.0)):
        for c, theta in rows:
            x = 2.0 * theta / T
            boltzmann = exp(-x)
            rest = -expm1(-x) if sign > 0.0 else 1.0 + boltzmann
            energy = c * x * boltzmann / rest
            Cp, H, S = Cp + energy * x / rest, H + energy * T, S + energy - sign * c * log(rest)
    return Cp, H, S
