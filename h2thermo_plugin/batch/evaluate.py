"""h2.evaluate: many flashes at once."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike
from thermo.bulk import default_settings

from ..checks import mole_fractions, number_array
from ..flash.flashers import H2Flash
from ..flash.solver import solver_of
from ..models.transport.objects import changed_methods
from ..solvers import phases as entry
from ..solvers.scalars import SCALARS
from ..thermo_types import Flasher, Floats
from . import codes
from .one_phase import one_phase_region
from .patch_fitting import patches_for
from .reporting import largest_fractions, warn_of_statuses, watched
from .runner import Run, specifies_heat
from .saturated import Saturation
from .specifications import goals, specified
from .table import PropertyTable

DEFAULT_PROPERTIES = SCALARS[SCALARS.index("VF") : SCALARS.index("k") + 1]
_ALWAYS = ("T", "P", "phase", "status")
_SETTINGS = ("VL_ID", "mu_VL", "mu_LL", "k_VL", "k_LL", "dP_dT", "dP_dV", "speed_of_sound", "Joule_Thomson")


def evaluate(
    flasher: Flasher,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    zs: ArrayLike | None = None,
    *,
    H: ArrayLike | None = None,
    S: ArrayLike | None = None,
    V: ArrayLike | None = None,
    U: ArrayLike | None = None,
    VF: ArrayLike | None = None,
    properties: Sequence[str] | None = None,
    threads: int | None = None,
    **other_forms: ArrayLike | None,
) -> PropertyTable:
    """Flash many states at once, and return a mapping from thermo's names of properties to arrays.

    Give two specifications, in SI molar units; they broadcast together. P goes with T, H, S, V, U or VF; T with V, S
    or VF; V with U, H or S; and H with S. H_mass, S_mass, U_mass, rho or rho_mass may stand for their molar forms.
    Where a VF has several answers, it is the one that `flash` gives.

    `zs` is one set of mole fractions, or has one for each state along its last axis. `properties` selects the
    results, which are in SI molar units unless a name has _mass; `threads` limits the threads. Several phases keep
    their amounts, as in a state, but for the names that are "equilibrium_" and a field of `equilibrium_derivatives`.

    "status" is "ok", or names each doubt about that state or the properties asked for. A state that is bad or fails
    gets NaN, and one warning sums these up. A ValueError is for the call as a whole: a stock flasher, shapes that do
    not broadcast, an unknown property.

        table = evaluate(flasher(["H2", "CH4"], "refined"), T=[250, 300, 350], P=7e6, zs=[0.2, 0.8])
        table["rho_mass"], table["phase"], table.to_frame()
    """
    _check_flasher(flasher)
    if threads is not None and (not isinstance(threads, int) or threads < 1):
        raise ValueError(f"threads is {threads!r}; give a whole number, 1 or more")
    feeds, solver, asked = _feeds(zs, flasher.N), solver_of(flasher), _asked(properties)
    inputs, shape = specified(dict(T=T, P=P, H=H, S=S, V=V, U=U, VF=VF, **other_forms), feeds, solver.system.MWs)
    (name, values), (fixed_name, fixed) = inputs.items()
    scalars = [key for key in SCALARS if (key not in inputs if key in ("T", "P") else key in asked)]
    vectors = [key for key in codes.VECTORS if key in asked or (key.startswith("phis") and "phis" in asked)]
    if (changed := changed_methods(flasher.correlations)) and not asked.isdisjoint(("mu", "k")):
        raise _not_default(changed)

    given = (
        one_phase_region(solver, values, fixed, feeds, int(np.prod(shape))) if name == "T" else goals(name, fixed_name)
    )
    find = Saturation(solver, entry.T if fixed_name == "T" else entry.P) if name == "VF" else None
    T_least = float(np.fmin.reduce(inputs["T"], axis=None, dtype=float, initial=np.inf)) if "T" in inputs else 0.0
    limits, watch = watched(solver.phase.ledger, [*inputs, *scalars], feeds, T_least)
    inputs = {key: np.broadcast_to(each, shape) for key, each in inputs.items()}
    feeds = feeds if feeds.ndim == 1 else np.broadcast_to(feeds, (*shape, flasher.N))
    run = Run(solver, given, inputs[name], inputs[fixed_name], feeds, scalars, vectors, watch, find)
    if run.heat and run.heat.own.lacking and (run.wanted.caloric or specifies_heat(given)):
        run.heat.own.require(largest_fractions(feeds))
    outputs, statuses = run.finish(threads, 0, patches_for(run, values, fixed, scalars)), codes.statuses(solver.range)

    columns = inputs | {key: row.reshape(shape) for key, row in zip(scalars, outputs.scalars)}
    columns = {key: columns[key] for key in ("T", "P", *scalars)}
    columns |= {key: rows.reshape(*shape, flasher.N) for key, rows in zip(vectors, outputs.vectors)}
    warn_of_statuses(solver.phase.ledger, outputs.statuses, columns["T"], columns["P"])
    for limit in compress(limits, watch.applied):
        solver.phase.ledger.give([limit])
    phases, marks = outputs.phases.reshape(shape), outputs.marks.reshape(shape)
    if "phis" in asked:
        choices = [(phases == code)[..., None] for code in (codes.GAS, codes.LIQUID)]
        columns["phis"] = np.select(choices, [columns["phis_g"], columns["phis_l"]], np.nan)
    return PropertyTable(columns, phases, outputs.statuses.reshape(shape), marks, flasher.constants.names, statuses)


def _check_flasher(flasher: Flasher) -> None:
    if not isinstance(flasher, H2Flash):
        raise ValueError('evaluate needs a flasher from h2.flasher() or h2.amend(), with a model other than "stock"')
    if len(flasher.phases) < 2:
        raise ValueError("evaluate needs a flasher with a gas and a liquid phase, as it always tests for both")
    if changed := [name for name in _SETTINGS if getattr(flasher.settings, name) != getattr(default_settings, name)]:
        raise _not_default(changed)


def _not_default(names: Sequence[str]) -> ValueError:
    return ValueError(
        f"evaluate has only the default for {', '.join(names)}, which this flasher changes; use its flash()"
    )


def _asked(properties: Sequence[str] | None) -> set[str]:
    asked = set(
        DEFAULT_PROPERTIES if properties is None else [properties] if isinstance(properties, str) else properties
    )
    known = [*SCALARS, *codes.VECTORS, "phis"]
    if unknown := asked - {*known, *_ALWAYS}:
        raise ValueError(
            f"unknown properties: {', '.join(sorted(map(repr, unknown)))}; choose from {', '.join(known[2:])}"
        )
    return asked


def _feeds(zs: ArrayLike | None, count: int) -> Floats:
    feeds = None if zs is None else number_array("zs", zs)
    if feeds is None or feeds.ndim < 2:
        return np.array(mole_fractions(feeds, count))
    if feeds.shape[-1] != count:
        raise ValueError(
            f"zs has shape {feeds.shape}; its last axis must have one fraction for each of {count} components"
        )
    return feeds
