"""h2.precompile: filling the cache of compiled code before it is needed."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from .batch.given import AtGoals
from .batch.one_phase import NOWHERE
from .batch.runner import Run, lookup_variant
from .build.flashers import flasher
from .correlations.cubic.attraction import Cubic
from .diagrams.critical import LOCI
from .flash.boundaries import BESIDE_WATER, ENVELOPES, TIE_LINES
from .flash.saturated import SATURATED
from .flash.solver import ISOTHERMAL, solver_of
from .flash.state_functions import STATE_FUNCTIONS
from .models.multifluid.state import PHASES, model_of
from .models.quick_phase import QUICK, QuickModel
from .parameters.files import STOCK, ModelChoice
from .process.water import SATURATION
from .solvers.flashes.state_functions import ENTHALPY, NOTHING
from .solvers.phases import T


def precompile(models: ModelChoice | Iterable[ModelChoice] = "paper", *, portable: bool = False) -> Path:
    """Compile every kind of flash, array and diagram now, so that no later run waits, and return the cache's folder.

    `models` is one model or several. "paper", "refined" and parameter files share their code; "multifluid" has its
    own. It takes about half a minute for each of the two. The code serves only this very processor, unless it is
    `portable`: then it serves any of this architecture and system, as a container image needs, and is somewhat slower.
    Raises an OSError if no folder for the cache is writable; NUMBA_CACHE_DIR names another.

        precompile(["refined", "multifluid"])
    """
    files = []
    for model in models if isinstance(models, list | tuple | set) else [models]:
        if model == STOCK:
            raise ValueError('"stock" is thermo unchanged, and has nothing to compile')
        solver, nothing = solver_of(flasher(["H2"], model)), np.empty(0)  # type: ignore[arg-type]
        tasks = ISOTHERMAL, SATURATED, ENVELOPES, BESIDE_WATER, TIE_LINES, LOCI, SATURATION
        variants = [task.variant(solver.model.layout()) for task in tasks]
        variants.append(STATE_FUNCTIONS.variant(solver.without_heat.layout()))
        variants += [QUICK.variant(QuickModel(solver.phase).layout()), lookup_variant()]
        variants += [
            Run(solver, given, nothing, nothing, np.ones(1)).variant
            for given in (NOWHERE, AtGoals(ENTHALPY, T, NOTHING))
        ]
        if not isinstance(solver.system.eos, Cubic):
            variants.append(PHASES.variant(model_of(solver.phase.transport).layout()))
        files += [variant.precompile(portable) for variant in variants]
    if not files:
        raise ValueError('there are no models; name one, such as "paper"')
    return files[0].parent
