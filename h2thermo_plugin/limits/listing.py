"""h2.warnings_for: every limit that applies to one of thermo's states."""

from thermo import EquilibriumState

from ..correlations.arrays import dot
from ..correlations.constants import LOWEST_GIBBS
from ..solvers.equilibrium import Equilibrium, Part
from ..solvers.interface import conditions_at
from ..thermo_types import Phase, State
from .ranges import missing_liquid, too_dense
from .records import CATEGORIES, Limit
from .solids import supercooled_flow


def warnings_for(state: State | Phase) -> list[Warning]:
    """Every warning that applies to a state, a stream or a phase, whether it has been given or not. It gives none.

    Each is an OutOfRangeWarning or an EstimateWarning, and `str` gives its message. Its `quantity` says what is in
    doubt: the whole "state", or only its "heat_capacity" (with H and S), "stiffness" (compressibility and the speed of
    sound), "viscosity", "conductivity" or "flow" through a nozzle. Raises ValueError for a state of stock thermo.

    >>> import h2thermo_plugin as h2
    >>> h2.warnings_for(h2.flasher(["H2"]).flash(T=300.0, P=7e7))
    []
    """
    is_whole = isinstance(state, EquilibriumState)
    phases = state.phases if is_whole else [state]
    if not all(hasattr(phase, "ledger") for phase in phases):
        raise ValueError(
            f"state is a {type(state).__name__} that no model of h2thermo made; give the result of flash(...) on a "
            'flasher from h2.flasher() or h2.amend(), with a model other than "stock"'
        )
    ledger, found = phases[0].ledger, _equilibrium_of(state, phases, state.betas if is_whole else [1.0])
    limits = [*ledger.range.exceeded(state.T, state.P), *missing_liquid(found), *ledger.applying(found)]
    limits += [limit for phase in phases for limit in too_dense(phase.transport.viscosity, phase.V(), phase.zs)]
    limits += supercooled_flow(state) if is_whole else []
    return [_as_warning(limit) for limit in {limit.key: limit for limit in limits}.values()]


def _equilibrium_of(state: State | Phase, phases: list[Phase], betas: list[float]) -> Equilibrium:
    eos, parts = phases[0].eos, []
    conditions = conditions_at(eos, state.T, state.P)
    for phase, beta in zip(phases, betas):
        eta = dot(phase.zs, eos.b) / (phase.V() + conditions.shift(phase.zs))
        parts.append(Part(beta, phase.zs, eta, phase.V(), LOWEST_GIBBS))
    is_stable = (getattr(state, "flash_convergence", None) or {}).get("stable", True)
    return Equilibrium(state.T, state.P, parts, phases[0].phase == "g", is_stable)


def _as_warning(limit: Limit) -> Warning:
    warning = CATEGORIES[limit.category](limit.message)
    warning.quantity = limit.quantity
    return warning
