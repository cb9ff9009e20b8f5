"""h2.evaluate: many flashes at once."""

import warnings
from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from thermo.bulk import default_settings

from ..checks import mole_fractions, number_array
from ..correlations.tension import NO_TENSION
from ..correlations.transport.diffusion import NO_DIFFUSION
from ..errors import ConvergenceError
from ..flash.flashers import H2Flash
from ..flash.solver import solver_of
from ..limits.interfaces import tension_limits
from ..limits.ledger import withheld
from ..models.cubic.salt import MOST_WEIGHINGS, WEIGHING_TOLERANCE, salt_per_mole
from ..models.tension import tension_of
from ..models.transport.diffusion import diffusion_of, limits_of_diffusion
from ..models.transport.objects import changed_methods
from ..solvers import phases as entry
from ..solvers.scalars import SCALARS
from ..thermo_types import Flasher, Floats
from . import codes
from .interfaces import MOST_DOUBTS, Interfaces
from .one_phase import one_phase_region
from .patch_fitting import patches_for
from .reporting import hot_transport, largest_fractions, warn_of_statuses, watched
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
    arguments = dict(T=T, P=P, H=H, S=S, V=V, U=U, VF=VF, **other_forms)
    inputs, shape = specified(arguments, feeds, solver.system.MWs)
    if any(name.endswith("_mass") and other_forms[name] is not None for name in other_forms):
        inputs = _with_salt(flasher, arguments, feeds, threads) or inputs
    (name, values), (fixed_name, fixed) = inputs.items()
    scalars = [key for key in SCALARS if (key not in inputs if key in ("T", "P") else key in asked)]
    vectors = [key for key in codes.VECTORS if key in asked or key[:-2] in asked]
    diffuses = any(key.startswith("diffusivities") for key in vectors)
    if (changed := changed_methods(flasher.correlations)) and (diffuses or not asked.isdisjoint(("mu", "k"))):
        raise _not_default(changed)

    given = (
        one_phase_region(solver, values, fixed, feeds, int(np.prod(shape))) if name == "T" else goals(name, fixed_name)
    )
    find = Saturation(solver, entry.T if fixed_name == "T" else entry.P) if name == "VF" else None
    T_least = float(np.fmin.reduce(inputs["T"], axis=None, dtype=float, initial=np.inf)) if "T" in inputs else 0.0
    limits, watch = watched(solver.phase.ledger, [*inputs, *scalars], feeds, T_least)
    inputs = {key: np.broadcast_to(each, shape) for key, each in inputs.items()}
    feeds = feeds if feeds.ndim == 1 else np.broadcast_to(feeds, (*shape, flasher.N))
    tension = tension_of(solver.phase) if "sigma" in asked else NO_TENSION
    doubted = np.zeros((2, MOST_DOUBTS))
    interfaces = Interfaces._make((tension, diffusion_of(solver.phase) if diffuses else NO_DIFFUSION, doubted.ravel()))
    run = Run(solver, given, inputs[name], inputs[fixed_name], feeds, scalars, vectors, watch, find, interfaces)
    if run.heat and run.heat.own.lacking and (run.wanted.caloric or specifies_heat(given)):
        run.heat.own.require(largest_fractions(feeds))
    outputs, statuses = run.finish(threads, 0, patches_for(run, values, fixed, scalars)), codes.statuses(solver.range)

    columns = inputs | {key: row.reshape(shape) for key, row in zip(scalars, outputs.scalars)}
    columns = {key: columns[key] for key in ("T", "P", *scalars)}
    columns |= {key: rows.reshape(*shape, flasher.N) for key, rows in zip(vectors, outputs.vectors)}
    warn_of_statuses(solver.phase.ledger, outputs.statuses, columns["T"], columns["P"])
    of_tension, of_diffusion = (doubted @ 2 ** np.arange(MOST_DOUBTS)).astype(int).tolist()
    limits = [*compress(limits, watch.applied), *tension_limits(of_tension)]
    limits += hot_transport(solver.range, scalars, columns["T"], outputs.marks)
    for limit in limits + limits_of_diffusion(flasher.constants, of_diffusion):
        solver.phase.ledger.give([limit])
    phases, marks = outputs.phases.reshape(shape), outputs.marks.reshape(shape)
    for key in (key for key in codes.OF_A_LONE_PHASE if key in asked):
        choices = [(phases == code)[..., None] for code in (codes.GAS, codes.LIQUID)]
        columns[key] = np.select(choices, [columns[f"{key}_g"], columns[f"{key}_l"]], np.nan)
    return PropertyTable(columns, phases, outputs.statuses.reshape(shape), marks, flasher.constants.names, statuses)


def _with_salt(
    flasher: Flasher, arguments: dict[str, ArrayLike | None], feeds: Floats, threads: int | None
) -> dict[str, Floats]:
    """The molar forms of values per kg, where a kilogram holds salt too: only the answer tells how much."""
    if not any(per_mole := salt_per_mole(flasher)):
        return {}
    MWs, salt = flasher.constants.MWs, feeds @ per_mole
    with withheld(), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # the last run reports the states that have no values
        for _ in range(MOST_WEIGHINGS):
            inputs: dict[str, Any] = specified(arguments, feeds, MWs, salt)[0]
            MW = evaluate(flasher, zs=feeds, properties="MW", threads=threads, **inputs)["MW"]
            before, salt = salt, np.where(np.isnan(MW), salt, MW - feeds @ MWs / feeds.sum(axis=-1))
            if not (np.abs(salt - before) > WEIGHING_TOLERANCE * MW).any():
                return inputs
    raise ConvergenceError("the mass of the brine did not settle for every state; give the molar quantity")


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
    known = [*SCALARS, *codes.VECTORS, *codes.OF_A_LONE_PHASE]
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
