"""Diffusion coefficients: the numbers of a flasher, and h2.diffusivities."""

from math import sqrt

from ...correlations.arrays import Vector, matrix, vector
from ...correlations.constants import R
from ...correlations.transport.diffusion import Diffusion
from ...limits.interfaces import diffusion_limits
from ...limits.records import Limit
from ...parameters.components import names_of
from ...parameters.interfaces import ASSOCIATION, diffusion_volume, in_water, measured_pair, shipped_tables
from ...parameters.names import without_spin
from ...parameters.schema import WATER
from ...solvers.interface import conditions_at, fill_ln_phi_jacobian
from ...thermo_types import Constants, Phase, State
from .water import is_solute

FULLER, WILKE_CHANG = 1.43e-3 / 1.01325, 7.4e-15  # for atm cm2/s; and for m2/s, Pa s, g/mol and cm3/mol
T_OVER_MU_OF_WATER, WATER_MW, VC_OVER_B = 298.15 / 8.900e-4, 18.015, 3.7  # the first at 298.15 K


def diffusivities(phase: Phase | State) -> list[float]:
    """Fick's diffusion coefficient of each component through the rest of a phase, in m2/s.

    `phase` is one of a state's, such as `state.gas` or `state.liquid0`, or a state of one phase. Of a binary, both are
    the mutual coefficient; of a pure fluid, it is that of self-diffusion. A component that is absent has the value of
    a trace. A liquid other than water gives an EstimateWarning, as does a gas that is very dense or cold.

    >>> import h2thermo_plugin as h2
    >>> state = h2.flasher(["H2", "N2"]).flash(T=300.0, P=101325.0, zs=[0.5, 0.5])
    >>> [round(1e6 * D) for D in h2.diffusivities(state.gas)]
    [78, 78]
    """
    phase = _fluid_phase(phase)
    numbers, T, P, zs, is_liquid = diffusion_of(phase), phase.T, phase.P, phase.zs, phase.phase == "l"
    phase.ledger.give(phase.ledger.range.exceeded(T, P))
    jacobian, values = matrix(phase.N), vector(phase.N)
    fill_ln_phi_jacobian(conditions_at(phase.eos, T, P), zs, phase._packing, jacobian)
    of_phase = T / phase.mu() if is_liquid else phase.equation_V() / (R * T)
    factor = numbers.fill(zs, T, of_phase, is_liquid, jacobian, values)
    if not factor > 0.0:
        raise ValueError(
            f"this phase would unmix at T = {T:.6g} K and P = {P:.6g} Pa; flash it, and give a phase of that"
        )
    for limit in limits_of_diffusion(phase.constants, numbers.doubts(zs, T, phase._packing, is_liquid, factor)):
        phase.ledger.give([limit])
    return values


def _fluid_phase(given: Phase | State) -> Phase:
    phases = getattr(given, "phases", [given])
    if len(phases) > 1:
        raise ValueError(f"this has {len(phases)} phases; give one of them, such as state.gas or state.liquid0")
    if not (hasattr(phases[0], "ledger") and hasattr(phases[0], "constants")):
        what = "None, so the state has no such phase" if given is None else f"a {type(phases[0]).__name__}"
        raise ValueError(
            f"phase is {what}; give a gas or a liquid from a flasher of h2.flasher() or h2.amend(), with a model other "
            'than "stock"'
        )
    return phases[0]


def limits_of_diffusion(constants: Constants, doubts: int) -> list[Limit]:
    unmeasured = [name for name, cas in zip(names_of(constants), _CASs(constants)) if doubts and not in_water(cas)]
    return diffusion_limits(doubts, unmeasured)


def diffusion_of(phase: Phase) -> Diffusion:
    if phase.transport.diffusion is None:
        phase.transport.diffusion = _built(phase)
    return phase.transport.diffusion


def _CASs(constants: Constants) -> list[str]:
    return [without_spin(cas) for cas in constants.CASs]


def _built(phase: Phase) -> Diffusion:
    constants, CASs, MWs = phase.constants, _CASs(phase.constants), phase.constants.MWs
    Vcs = [Vc or VC_OVER_B * b for Vc, b in zip(constants.Vcs, phase.eos.b)]
    sizes = [diffusion_volume(cas, atoms or {}, Vc) ** (1 / 3) for cas, atoms, Vc in zip(CASs, constants.atomss, Vcs)]

    def pair(i: int, j: int) -> Vector:
        by_fuller = FULLER * sqrt(0.5 / MWs[i] + 0.5 / MWs[j]) / (sizes[i] + sizes[j]) ** 2
        return measured_pair(CASs[i], CASs[j], shipped_tables()) or [by_fuller, 1.75, 0.0, 0.0, 0.0]

    def mobility(cas: str, Vc: float) -> float:
        """From the value in water, or else from Tyn and Calus's volume at the boiling point."""
        if known := in_water(cas):
            return known / (T_OVER_MU_OF_WATER * sqrt(ASSOCIATION[WATER] * WATER_MW))
        return WILKE_CHANG / (0.285 * (1e6 * Vc) ** 1.048) ** 0.6

    return Diffusion(
        [[pair(i, j) for j in range(phase.N)] for i in range(phase.N)],
        list(map(mobility, CASs, Vcs)),
        [sqrt(ASSOCIATION.get(cas, 1.0) * MW) for cas, MW in zip(CASs, MWs)],
        is_solute(phase.eos, CASs),
        CASs.index(WATER) if WATER in CASs else -1,
        sum(not in_water(cas) for cas in CASs),
    )
