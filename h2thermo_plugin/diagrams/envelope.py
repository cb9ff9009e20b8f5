"""The dew and bubble lines of a feed."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import positive
from ..correlations.arrays import Vector
from ..correlations.solids import TRIPLE_T
from ..errors import ConvergenceError, NoSolutionError
from ..flash.boundaries import ENDS, Traced, at_pressure_limit, traced_beside_water, traced_envelope
from ..flash.onsets import solids_of
from ..flash.saturated import SaturatedFlash
from ..limits.ranges import P_MAX
from ..parameters.schema import WATER
from ..solvers.curves.continuation import AT_CRITICAL_POINT, AT_THIRD_PHASE
from ..solvers.curves.diagram import AFTER, FRACTIONS, FROZEN, KIND, P, T
from ..solvers.curves.envelope import ORDINARY_T
from ..solvers.solids import NO_SOLID
from ..thermo_types import Flasher
from .mixture import Mixture, mixture_of
from .results import CriticalPoints, Extremum, PhaseEnvelope
from .solid_lines import LineFinder

COLDEST_WATER = 236.0  # K, for a model that has no liquid water much below


def phase_envelope(
    flasher: Flasher, zs: ArrayLike | None = None, P_max: float = P_MAX, T_min: float | None = None, P_min: float = 1e5
) -> PhaseEnvelope:
    """Trace the envelope from the dew point at P_min, through any critical point, to a limit or a third phase.

    `zs` is the feed's mole fractions. The limits are in Pa and K; T_min is by default the low end of the model's
    range. The result has arrays T, P and kind, `critical_points`, `cricondentherm`, `cricondenbar`, `end`, `.plot()`
    and `.to_frame()`. Raises NoSolutionError if the feed has no dew point within the limits.

    Where water drops first, the last branch is the boundary of the other liquid, with the water present.
    `beside_water` is that branch alone, with its own cricondentherm and cricondenbar. `frost_line` is the feed's
    freezing point at each pressure, and `hydrate_line` that of a wet feed's hydrates, beside free water.

        phase_envelope(flasher(["H2", "CO2"], "refined"), [0.05, 0.95]).cricondentherm
    """
    mixture = mixture_of(flasher, zs)
    P_max, T_min, P_min = positive("P_max", P_max), mixture.lowest_temperature(T_min), positive("P_min", P_min)
    if P_max <= P_min:
        raise ValueError(f"P_max is {P_max:g} Pa; give more than P_min, {P_min:g} Pa")
    envelope = _fluid_lines(mixture, T_min, P_min, P_max)
    top = min(P_max, 1.25 * float(envelope.P.max()))
    return replace(envelope, _finder=LineFinder(flasher, mixture.expand(mixture.zs).tolist(), T_min, P_min, top))


def _fluid_lines(mixture: Mixture, T_min: float, P_min: float, P_max: float) -> PhaseEnvelope:
    constants, known = mixture.flasher.constants, solids_of(mixture.flasher)
    solids = {k: known[i] for k, i in enumerate(mixture.present) if i in known}
    if len(mixture.zs) == 1:
        triple_T = solids[0][TRIPLE_T] if solids else 0.0
        return _envelope(mixture, _vapour_pressure_curve(mixture, T_min, P_min, P_max, triple_T))
    CASs = [constants.CASs[i] for i in mixture.present]
    lacks_cold_water = WATER in CASs and mixture.solver.lacks_liquid(T_min, mixture.zs)
    traced = _traced(mixture, T_min, P_min, P_max, solids, lacks_cold_water)
    whole = _envelope(mixture, traced)
    is_cut_short = ENDS[AT_THIRD_PHASE] in traced.ends
    if whole.cricondenbar and is_cut_short and _splits_above(mixture, whole, T_min):
        whole = replace(whole, cricondenbar=None)
    if WATER not in CASs:
        return whole
    T_wet = max(T_min, COLDEST_WATER) if lacks_cold_water else T_min
    del solids[CASs.index(WATER)]  # ice is marked on the water's own line, and here would hide any other solid
    try:
        inner = traced_beside_water(mixture.solver, mixture.zs, T_wet, P_min, P_max, solids, CASs.index(WATER))
    except ConvergenceError as error:
        return replace(whole, end=f"{whole.end}; no boundary is given beside the water, as {error}")
    if inner and (is_cut_short or inner.rows[:, AFTER].any()):
        return _joined(whole, _envelope(mixture, inner))
    return whole


def _traced(
    mixture: Mixture, T_min: float, P_min: float, P_max: float, solids: dict[int, Vector], lacks_cold_water: bool
) -> Traced:
    """A nearly dry gas may have its first dew where the model has no liquid water; it then starts at a higher P."""
    try:
        return traced_envelope(mixture.solver, mixture.zs, T_min, P_min, P_max, solids)
    except NoSolutionError:
        for start in np.geomspace(P_min, P_max, 12)[1:-1].tolist() if lacks_cold_water else ():
            with suppress(NoSolutionError):
                return traced_envelope(mixture.solver, mixture.zs, T_min, start, P_max, solids)
        raise


def _envelope(mixture: Mixture, traced: Traced) -> PhaseEnvelope:
    rows, is_dew = traced.rows, traced.rows[:, KIND] > 0.0
    liquids, gases = (np.where(side[:, None], rows[:, FRACTIONS:], mixture.zs) for side in (is_dew, ~is_dew))
    mixture.check_limits(rows[:, T], rows[:, P], liquids, gases, rows[:, KIND], of_solids=False)  # it marks them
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


def _splits_above(mixture: Mixture, envelope: PhaseEnvelope, T_min: float) -> bool:
    """Whether the third phase at which the curve ends goes on above its highest point."""
    assert envelope.cricondenbar is not None
    solver, (T_peak, P_peak) = mixture.solver.of(list(range(len(mixture.zs))), 3), envelope.cricondenbar
    Ts = np.linspace(envelope.T.max(), max(T_min, min(T_peak, ORDINARY_T)), 12).tolist()
    Ts = [each for each in Ts if solver.must_converge(each, P_peak, mixture.zs)]
    return any(len(solver.flash(each, 1.01 * P_peak, mixture.zs).parts) > 1 for each in Ts)


def _joined(whole: PhaseEnvelope, inner: PhaseEnvelope) -> PhaseEnvelope:
    arrays = ("T", "P", "kind", "incipient_zs", "frozen")
    columns: dict[str, Any] = {name: np.concatenate([getattr(whole, name), getattr(inner, name)]) for name in arrays}
    new = [each for each in inner.critical_points if all(abs(each.T - old.T) > 1e-3 for old in whole.critical_points)]
    return replace(
        whole,
        **columns,
        branch=np.r_[whole.branch, inner.branch + whole.branch[-1] + 1],
        critical_points=CriticalPoints([*whole.critical_points, *new]),
        end=f"{whole.end}; beside the water {inner.end}",
        beside_water=inner,
    )


def _vapour_pressure_curve(mixture: Mixture, T_min: float, P_min: float, P_max: float, triple_T: float) -> Traced:
    critical, rows = mixture.pure_critical_point(0), np.ones((120, FRACTIONS + 1))
    rows[:, T] = np.linspace(critical.T * (1.0 - 1e-5), max(T_min, 0.25 * critical.T), len(rows))
    rows[:, P], rows[:, FROZEN] = 0.0, np.where(rows[:, T] < triple_T, 0, NO_SOLID)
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
