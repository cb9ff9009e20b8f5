"""h2.warnings_for: every limit that applies to one of thermo's states."""

from thermo import EquilibriumState

from ..solvers.equilibrium import Equilibrium, equilibrium_of
from ..thermo_types import Phase, State
from .ledger import withheld
from .ranges import missing_liquid, too_dense
from .records import CATEGORIES, CONDUCTIVITY, VISCOSITY, Limit
from .solids import heat_capacity_doubts, solid_doubts, solids_among, supercooled_flow


def warnings_for(state: State | Phase) -> list[Warning]:
    """Every warning that applies to a state, stream, phase, Chemical or Mixture, given or not. It gives none.

    Each is an OutOfRangeWarning or an EstimateWarning, and `str` gives its message. Its `quantity` says what is in
    doubt: the whole "state", or only some phase's "density", "heat_capacity" (with H and S), "stiffness"
    (compressibility and the speed of sound), "viscosity", "conductivity" or "flow" through a nozzle. Raises ValueError
    for a state of stock thermo. Those of `sigma` and `diffusivities` come only when these are asked for.

    >>> import h2thermo_plugin as h2
    >>> h2.warnings_for(h2.flasher(["H2"]).flash(T=300.0, P=7e7))
    []
    """
    with withheld():
        limits = state._limits() if hasattr(state, "_limits") else _limits_of_state(state)
    return [_as_warning(limit) for limit in {limit.key: limit for limit in limits}.values()]


def _limits_of_state(state: State | Phase) -> list[Limit]:
    is_whole = isinstance(state, EquilibriumState)
    phases = state.phases if is_whole else [state]
    fluids = [getattr(phase, "fluid", phase) for phase in phases]  # a solid holds one of its flasher's
    if not all(hasattr(phase, "ledger") for phase in fluids):
        raise ValueError(
            f"state is a {type(state).__name__} that no model of h2thermo made; give the result of flash(...) on a "
            'flasher from h2.flasher() or h2.amend(), with a model other than "stock"'
        )
    limits = limits_of(fluids[0], found := equilibrium_of(fluids[0].ledger.eos, state))
    salinity = getattr(getattr(state, "flasher", None), "salinity", 0.0)
    if found.solids:
        limits += solid_doubts(fluids[0].constants, solids_among(fluids[0].ledger.limits), found, salinity)
    limits += [limit for each in found.solids for limit in heat_capacity_doubts(fluids[0], each.component)]
    return limits + (supercooled_flow(state) if is_whole else [])


def limits_of(phase: Phase, found: Equilibrium) -> list[Limit]:
    """`phase` is any of the flasher's."""
    limits = [*phase.ledger.range.exceeded(found.T, found.P), *missing_liquid(found), *phase.ledger.applying(found)]
    limits += phase.ledger.range.hot_transport(found.T, found.P, VISCOSITY, CONDUCTIVITY)
    return limits + [limit for part in found.parts for limit in too_dense(phase.transport.viscosity, part.V, part.zs)]


def _as_warning(limit: Limit) -> Warning:
    warning = CATEGORIES[limit.category](limit.message)
    warning.quantity = limit.quantity
    return warning
