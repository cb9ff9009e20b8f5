"""Compiled: one gas's properties from polynomials on patches of T and P, for arrays that far outnumber their nodes.

The kernel gives the nodes' values. A patch serves only if its series has converged and no node has any doubt, so a
state near a kink, a critical point or a limit is left to the kernel, and the results are its own to 1e-9.
"""

from math import log, sqrt
from typing import NamedTuple

from ..correlations.arrays import Matrix, Vector, vector
from ..correlations.constants import R
from ..solvers import scalars
from . import codes
from .properties import derive

NODES = 8  # along each side
FUNCTIONS = ("Z", "H", "S", "Cp", "Cv", "Joule_Thomson", "mu", "k")  # S without its logarithm of P
Z, H, S, CP, CV, JOULE_THOMSON, MU, K, COUNT = range(9)


class Patches(NamedTuple):
    T_low: float
    per_T: float  # patches
    P_low: float
    per_P: float
    MW: float
    R: float  # -dS / dln(P) of the ideal gas
    serves: Matrix  # [along T][along P], 1 or 0
    coefficients: Matrix  # [patch][power of T, power of P, function], from the highest powers down


NO_PATCHES = Patches(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, [], [])


class Lookup(NamedTuple):
    """As a `Chunk` and its `Job`."""

    patches: Patches
    rows: Vector
    scalars: Matrix
    start: int
    Ts: Vector
    Ps: Vector


def look_up(job: Lookup, numbers: Vector, out: Matrix) -> int:
    """Write the values and the phase of each state that a patch serves."""
    patches, values, found, inner = job.patches, vector(scalars.VALUES_SIZE), vector(COUNT), vector(COUNT)
    along_T, along_P, to_mass_speed = len(patches.serves), len(patches.serves[0]), sqrt(1e3 / patches.MW)
    values[scalars.VF], values[scalars.MW] = 1.0, patches.MW
    for k in range(len(job.Ts)):
        T, P = job.Ts[k], job.Ps[k]
        x, y = (T - patches.T_low) * patches.per_T, (P - patches.P_low) * patches.per_P
        if not (0.0 <= x < along_T and 0.0 <= y < along_P and patches.serves[int(x)][int(y)] > 0.0):
            continue
        row, x, y = patches.coefficients[int(x) * along_P + int(y)], 2.0 * (x - int(x)) - 1.0, 2.0 * (y - int(y)) - 1.0
        for f in range(COUNT):
            found[f] = 0.0
        for i in range(NODES):
            for f in range(COUNT):
                inner[f] = row[i * NODES * COUNT + f]
            for j in range(1, NODES):
                for f in range(COUNT):
                    inner[f] = inner[f] * y + row[(i * NODES + j) * COUNT + f]
            for f in range(COUNT):
                found[f] = found[f] * x + inner[f]
        V, Cp, Cv = found[Z] * R * T / P, found[CP], found[CV]
        values[scalars.V], values[scalars.H], values[scalars.S] = V, found[H], found[S] - patches.R * log(P)
        values[scalars.CP], values[scalars.CV], values[scalars.JOULE_THOMSON] = Cp, Cv, found[JOULE_THOMSON]
        values[scalars.SPEED] = V * sqrt(T * Cp * (Cp - Cv) / Cv) / (found[JOULE_THOMSON] * Cp + V)
        values[scalars.MU], values[scalars.K] = found[MU], found[K]
        derive(values, to_mass_speed, T, P)
        for place in range(len(job.rows)):
            job.scalars[place][job.start + k] = values[int(job.rows[place])]
        out[codes.PHASE_ROW][k] = codes.GAS
    return 0
