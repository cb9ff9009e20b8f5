"""The dew and bubble lines of a feed."""

import numpy as np
from numpy.typing import ArrayLike

from ..checks import positive
from ..correlations.arrays import Vector
from ..errors import NoSolutionError
from ..flash.boundaries import ENDS, Traced, at_pressure_limit, traced_envelope
from ..flash.saturated import SaturatedFlash
from ..limits.ranges import P_MAX
from ..solvers.curves.continuation import AT_CRITICAL_POINT
from ..solvers.curves.diagram import FRACTIONS, FROZEN, KIND, P, T
from ..solvers.curves.freezing import NOTHING_FREEZES
from ..thermo_types import Flasher
from .mixture import Mixture, mixture_of
from .results import CriticalPoints, Extremum, PhaseEnvelope


def phase_envelope(
    flasher: Flasher, zs: ArrayLike | None = None, P_max: float = P_MAX, T_min: float | None = None, P_min: float = 1e5
) -> PhaseEnvelope:
    """Trace the envelope from the dew point at P_min, through any critical point, to a limit or a third phase.

    `zs` is the feed's mole fractions. The limits are in Pa and K; T_min is by default the low end of the model's
    range. The result has arrays T, P and kind, `critical_points`, `cricondentherm`, `cricondenbar`, `end`, `.plot()`
    and `.to_frame()`. Raises NoSolutionError if the feed has no dew point within the limits.

        phase_envelope(flasher(["H2", "CO2"], "refined"), [0.05, 0.95]).cricondentherm
    """
    mixture = mixture_of(flasher, zs)
    P_max, T_min, P_min = positive("P_max", P_max), mixture.lowest_temperature(T_min), positive("P_min", P_min)
    if P_max <= P_min:
        raise ValueError(f"P_max is {P_max:g} Pa; give more than P_min, {P_min:g} Pa")
    constants = flasher.constants
    melting_Ts = [constants.Tts[i] or constants.Tms[i] or 0.0 for i in mixture.present]
    if len(mixture.zs) == 1:
        traced = _vapour_pressure_curve(mixture, T_min, P_min, P_max, melting_Ts)
    else:
        solids = melting_Ts, [constants.Hfus_Tms[i] or 0.0 for i in mixture.present]
        traced = traced_envelope(mixture.solver, mixture.zs, T_min, P_min, P_max, solids)
    rows, is_dew = traced.rows, traced.rows[:, KIND] > 0.0
    liquids, gases = (np.where(side[:, None], rows[:, FRACTIONS:], mixture.zs) for side in (is_dew, ~is_dew))
    mixture.check_limits(rows[:, T], rows[:, P], liquids, gases, rows[:, KIND])
    hottest, highest = (Extremum(row[T], row[P]) if row[T] else None for row in traced.peaks.tolist())
    return PhaseEnvelope(
        names=mixture.names,
        T=rows[:, T],
        P=rows[:, P],
        kind=np.where(is_dew, "dew", "bubble"),
        incipient_zs=mixture.expand(rows[:, FRACTIONS:]),
        frozen=np.array([*(mixture.names[i] for i in mixture.present), ""])[rows[:, FROZEN].astype(int)],
        branch=traced.branches,
        critical_points=CriticalPoints(map(mixture.expand_point, traced.critical.values())),
        cricondentherm=hottest,
        cricondenbar=highest,
        end="; on its other branch ".join(traced.ends),
    )


def _vapour_pressure_curve(mixture: Mixture, T_min: float, P_min: float, P_max: float, melting_Ts: Vector) -> Traced:
    critical, rows = mixture.pure_critical_point(0), np.ones((120, FRACTIONS + 1))
    rows[:, T] = np.linspace(critical.T * (1.0 - 1e-5), max(T_min, 0.25 * critical.T), len(rows))
    rows[:, P], rows[:, FROZEN] = 0.0, np.where(rows[:, T] < melting_Ts[0], 0, NOTHING_FREEZES)
    for row in rows if T_min < critical.T else ():
        row[P] = SaturatedFlash(mixture.solver, [1.0], 1.0, float(row[T]), None).choose(None).P
        if row[P] < P_min:
            break
    rows = rows[(P_min <= rows[:, P]) & (rows[:, P] <= P_max)][::-1]
    if not len(rows):
        raise NoSolutionError(f"the pure fluid does not boil above T_min = {T_min:g} K from {P_min:g} to {P_max:g} Pa")
    branches, peaks = np.zeros(len(rows), dtype=int), np.zeros((2, 2))
    if P_max < critical.P:
        return Traced(rows, branches, [at_pressure_limit(P_max)], {}, peaks)
    peaks[:, T], peaks[:, P] = critical.T, critical.P
    return Traced(rows, branches, [ENDS[AT_CRITICAL_POINT]], {len(rows) - 1: critical}, peaks)
