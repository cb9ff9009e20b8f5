"""Critical points of a feed, and the critical locus of a binary."""

import numpy as np
from numpy.typing import ArrayLike

from ..checks import positive
from ..compiled.tasks import Task
from ..correlations.arrays import Vector, dot, matrix
from ..errors import ConvergenceError
from ..flash.boundaries import ENDS, MOST_POINTS, at_pressure_limit, at_temperature_limit
from ..limits.ledger import ledger_of
from ..solvers.curves import critical as named
from ..solvers.curves.continuation import LN_P, LN_T, POINTS
from ..solvers.curves.critical import CriticalPoint, cubic_form, is_stable_critical, solve_critical, trace_locus
from ..solvers.interface import Eos, conditions_at
from ..thermo_types import Flasher
from .mixture import binary_of, mixture_of
from .results import CriticalLocus, CriticalPoints

LOCI = Task(trace_locus, "critical loci")
# The reference equations of CO2 and water are not analytic at their critical points; a locus may have to start aside.
BEYOND_CUSP = 0.01


def critical_points(flasher: Flasher, zs: ArrayLike | None = None, P_max: float = 1e9) -> CriticalPoints:
    """The stable critical points of a feed up to P_max in Pa, hottest first. There may be none or several.

    Each has T in K, P in Pa, V in m3/mol and zs. One beyond the model's range gives an OutOfRangeWarning.

        critical_points(flasher(["H2", "CO2"], "refined"), [0.05, 0.95])[0].P
    """
    mixture, P_max = mixture_of(flasher, zs), positive("P_max", P_max)
    if len(mixture.zs) == 1:
        found = [mixture.pure_critical_point(0)]
    else:
        found = _stable_points(mixture.solver.system.eos, mixture.zs)
    points = CriticalPoints(mixture.expand_point(point) for point in found if P_max >= point.P)
    ledger_of(flasher).give(limit for point in points for limit in mixture.solver.range.exceeded(point.T, point.P))
    for point in found:
        mixture.check_limits(np.array([point.T]), np.array([point.P]), *np.array([[point.zs]] * 2))
    return points


def _stable_points(eos: Eos, zs: Vector) -> list[CriticalPoint]:
    """The cubic form changes sign along the stability limit, which a grid of temperature and packing outlines."""
    Ts = np.geomspace(max(0.7 * min(eos.Tc), 0.04 * max(eos.Tc)), 1.5 * max(eos.Tc), 48).tolist()
    etas, weights = np.linspace(0.04, 0.94, 46).tolist(), np.sqrt(np.outer(zs, zs))

    def stiffness(T: float, packings: Vector) -> np.ndarray:
        conditions, hessians = conditions_at(eos, T, 0.0), [matrix(len(zs)) for _ in packings]
        for eta, hessian in zip(packings, hessians):
            conditions.fill_hessian(zs, eta, hessian)
        return np.array(hessians) * weights + np.eye(len(zs))

    least = np.linalg.eigvalsh([stiffness(T, etas) for T in Ts])[..., 0].tolist()
    found: list[CriticalPoint] = []
    for i, j in np.ndindex(len(Ts) - 1, len(etas) - 1):
        corners, crossings = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)], []
        for (k, m), (p, r) in zip(corners, corners[1:] + corners[:1]):
            if (least[k][m] > 0.0) != (least[p][r] > 0.0):
                share = least[k][m] / (least[k][m] - least[p][r])
                crossings.append((Ts[k] + share * (Ts[p] - Ts[k]), etas[m] + share * (etas[r] - etas[m])))
        signs, direction = set(), np.zeros(len(zs))
        for T, eta in crossings:
            own = np.linalg.eigh(stiffness(T, [eta])[0])[1][:, 0]
            direction = own if own @ direction >= 0.0 else -own
            signs.add(cubic_form(conditions_at(eos, T, 0.0), zs, eta, direction.tolist()) > 0.0)
        if len(signs) == 2:
            T, eta = np.mean(crossings, axis=0).tolist()
            point = solve_critical(eos, T, eta, zs)
            if point and all(abs(point.T / other.T - 1.0) + abs(point.V / other.V - 1.0) > 1e-5 for other in found):
                conditions = conditions_at(eos, point.T, point.P)
                if is_stable_critical(eos, conditions, zs, dot(zs, eos.b) / (point.V + conditions.shift(zs))):
                    found.append(point)
    return sorted(found, reverse=True)


def critical_locus(flasher: Flasher, P_max: float = 200e6, T_min: float = 20.0) -> CriticalLocus:
    """A binary's critical points, from the heavy component's up to P_max in Pa, down to T_min in K, or while stable.

    The result has arrays T, P, V and zs, `end`, `.plot()` and `.to_frame()`. Raises a ValueError for a flasher that
    has not two components, or for limits that the first point lies outside of.

        critical_locus(flasher(["H2", "CH4"])).plot()
    """
    mixture, P_max, T_min = binary_of(flasher, "critical_locus"), positive("P_max", P_max), positive("T_min", T_min)
    Tcs = mixture.solver.system.eos.Tc
    light = int(Tcs[1] < Tcs[0])
    first = mixture.pure_critical_point(1 - light)
    if P_max <= first.P or T_min >= first.T:
        raise ValueError(f"the locus starts at {first.T:g} K and {first.P:g} Pa; give a lower T_min and a higher P_max")
    shape = 1 + 2 * MOST_POINTS, named.POINT_SIZE
    end, out = LOCI.large(mixture.solver.model, [light, T_min, P_max, named.TRACE], *shape)
    if end < 0 and out[int(out[0, POINTS]), named.FRACTION] < BEYOND_CUSP:
        again = LOCI.large(mixture.solver.model, [light, T_min, P_max, BEYOND_CUSP], *shape)
        end, out = again if again[1][0, POINTS] > 1 else (end, out)
    if end == named.NOT_STARTED:
        raise ConvergenceError(f"the locus did not start from the critical point of {mixture.names[1 - light]}")
    points = out[1 : 1 + int(out[0, POINTS])]
    T, P, V = np.exp(points[:, LN_T]), np.exp(points[:, LN_P]), points[:, named.PACKING].copy()
    zs = np.column_stack([points[:, named.FRACTION], 1.0 - points[:, named.FRACTION]])[:, :: -1 if light else 1]
    T[0], P[0], V[0], zs[0] = first
    mixture.check_limits(T, P, zs, zs)
    reasons = ENDS | {
        named.AT_P_MOST: at_pressure_limit(P_max),
        named.AT_T_LEAST: at_temperature_limit(T_min),
        named.AT_LIGHT_COMPONENT: f"it reached the critical point of {mixture.names[light]}",
    }
    return CriticalLocus(mixture.names, T, P, V, zs, reasons[end])
