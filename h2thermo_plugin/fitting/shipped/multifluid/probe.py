"""What the fits read off an equation of state at fixed states, with no flash. The first component is the solute."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ....compiled.tasks import COMPILING_SECONDS, Model, Task
from ....correlations.arrays import Matrix, Vector, dot, matrix, table, vector
from ....solvers.interface import Eos, volume
from ....thermo_types import Floats

T, P, ROOT, FRACTIONS = range(4)  # of a state


class Probed(NamedTuple):
    """An array for each, with a value for each state."""

    ln_phi: Floats  # of the solute
    ln_phi_second: Floats  # of the second component
    stiffness: Floats  # d ln(f) / d ln(x) of the solute
    solute_V: Floats  # its partial molar volume
    V: Floats
    Cp: Floats  # less the ideal gas's
    dP_dT: Floats
    dP_dV: Floats
    miss: Floats  # of Z, where the isotherm has no root and the end of a branch stands in


def probe_states(eos: Eos, numbers: Vector, out: Matrix) -> int:
    n, (rows, columns) = len(eos.b), eos.workspace()
    work, hessian, zs, ln_phis, pure = table(rows, columns), matrix(n), vector(n), vector(n), vector(n)
    for k in range(len(out)):
        at, row = k * (FRACTIONS + n), out[k]
        for i in range(n):
            zs[i] = numbers[at + FRACTIONS + i]
        conditions = eos.conditions(numbers[at + T], numbers[at + P], work)
        eta = conditions.fill_ln_phis(zs, int(numbers[at + ROOT]), ln_phis)
        conditions.fill_hessian(zs, eta, hessian)
        slope, mean_slope = 1.0 + dot(zs, hessian[0]), 1.0
        for i in range(n):
            mean_slope += zs[i] * dot(zs, hessian[i])
        share = slope / max(mean_slope, 1e-3)
        row[2] = 1.0 + zs[0] / (1.0 - zs[0]) * (1.0 + hessian[0][0] - slope * share) if zs[0] < 1.0 else 1.0
        for i in (1, 0):
            pure[i], pure[1 - i] = 1.0, 0.0
            row[i] = ln_phis[i] - conditions.shift(pure) * conditions.P / (conditions.R * conditions.T)
        row[3] = share * (volume(conditions, zs, eta) + conditions.shift(zs)) - conditions.shift(pure)
        row[4], _, _, row[5], row[6], row[7] = conditions.departures(zs, eta)
        row[8] = conditions.compressibility(zs, eta) - conditions.P * dot(zs, eos.b) / (
            eta * conditions.R * conditions.T
        )
    return 0


PROBE = Task(probe_states, "the fit of multi-fluid pairs")


def states_at(Ts: ArrayLike, Ps: ArrayLike, root: int, zs: ArrayLike) -> Floats:
    """`zs` is one composition, or a row for each state."""
    zs = np.atleast_2d(np.asarray(zs, dtype=float))
    return np.column_stack(np.broadcast_arrays(np.ravel(Ts), np.ravel(Ps), float(root), *zs.T))


def compiled(task: Task, numbers: object) -> Model:
    """From the first call: plain Python differs in the last digits, which a fit magnifies to the fifth."""
    model = Model(numbers)
    task.variant(model.layout()).ready(COMPILING_SECONDS)
    return model


def probe(eos: Eos, states: Floats) -> Probed:
    model = compiled(PROBE, eos)
    return Probed(*PROBE.large(model, states.ravel().tolist(), len(states), len(Probed._fields))[1].T)
