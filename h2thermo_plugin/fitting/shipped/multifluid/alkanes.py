"""The recipe for hydrogen with the alkanes from ethane up: one family, smooth in their critical temperatures."""

from itertools import combinations, pairwise
from math import log

import numpy as np

from ....correlations.constants import LIQUID, LOWEST_GIBBS
from ....parameters.components import cas_number
from ....parameters.names import METHANE
from ....parameters.schema import HYDROGEN
from ....thermo_types import Floats
from .evidence import Evidence, Tc_of, computed_lines, hot_gas, published
from .forms import SMOOTH, OwnPair, Recipe
from .probe import states_at
from .targets import Target, binary_states, cross_virial, density, grid, has_density, held, ln_phi, trace_in_blend

NORMAL = tuple(map(cas_number, ("C2", "C3", "nC4", "nC5", "nC6", "nC7", "nC8", "nC9", "nC10")))
BRANCHES = {cas_number("iC4"): 1.0, cas_number("iC5"): 1.0, cas_number("neoC5"): 1.5}
ALKANES = (*NORMAL, *BRANCHES)
WELL_MEASURED = NORMAL[:5]
# The share of each in a gas whose density GERG-2008 was fitted to give.
IN_NATURAL_GAS = dict(zip(NORMAL, (0.08, 0.03, 0.01)))
TERMS = (*SMOOTH, (3, 1.0, 0), (1, 2.5, 0))
# A row for each of `_traits`, and a column for each of an `OwnPair`'s values.
START = np.zeros((7, 4 + len(TERMS)))
START[:3, :8] = [
    [0.02, 1.05, -0.05, -0.01, 0.48, -0.91, 0.15, 0.03],
    [0.00, 0.28, -0.04, 0.14, 0.21, -0.04, -0.04, -0.05],
    [0.00, 0.03, -0.02, 0.00, 0.14, -0.10, -0.03, 0.03],
]
RESTRAINTS = np.repeat([0.05, 0.05, 0.1, 0.5, 0.5, 0.5, 3.0], START.shape[1])


def _traits(cas: str) -> Floats:
    """Ethane lies far out, and octane's reference equation is unlike its neighbours'; each may stray a little."""
    u = log(Tc_of(cas) / 470.0) / 0.3
    return np.array(
        [1.0, u, u * u, u**3 / 3.0, BRANCHES.get(cas, 0.0), float(cas == NORMAL[0]), float(cas == NORMAL[6])]
    )


def _pairs_of(values: Floats) -> list[OwnPair]:
    return [OwnPair((HYDROGEN, cas), _traits(cas) @ values.reshape(START.shape), TERMS) for cas in ALKANES]


def mixed_liquid(data: Evidence, first: str, second: str, weight: float = 1.0, x: float = 0.05) -> Target:
    """Hydrogen's fugacity in liquids of two alkanes, against `refined`'s."""
    CASs, (share, reduced_T) = (HYDROGEN, first, second), grid((0.25, 0.5, 0.75), (0.55, 0.75))
    Ts = reduced_T * (share * Tc_of(first) + (1.0 - share) * Tc_of(second))
    zs = np.c_[np.full(len(Ts), x), (1.0 - x) * share, (1.0 - x) * (1.0 - share)]
    return held(CASs, states_at(Ts, 10e6, LIQUID, zs), ln_phi, data.cubic(*CASs), weight)


def alkanes(data: Evidence) -> Recipe:
    lines, others = [data.with_hydrogen(cas) for cas in ALKANES if data.has(cas)], []
    for cas in ALKANES:
        CASs, blend = (HYDROGEN, cas), (HYDROGEN, cas, METHANE)
        cubic = data.cubic(*CASs)
        if cas not in WELL_MEASURED:
            weight = 0.1 if cas in BRANCHES else 0.5
            lines.append(
                computed_lines(CASs, cubic, Tc_of(cas) * np.arange(0.43, 0.95, 0.09), (3e6, 10e6, 30e6), weight)
            )
        others += [data.dissolved_volume(CASs, (0.5, 0.65, 0.8)), hot_gas(CASs, cubic, 0.02)]
        others.append(trace_in_blend(blend, (250, 300), (3e6, 7e6), data.cubic(*blend), 0.1))
        if cas in NORMAL[-3:]:
            others.append(has_density(CASs, Tc_of(cas) * np.arange(0.5, 1.0, 0.08), 1.0))
        if cas in IN_NATURAL_GAS:
            others += _gas_densities(cas)
        else:
            others.append(cross_virial(CASs, (250, 300, 400, 600), cubic, 0.5))
    others += [mixed_liquid(data, *two, 0.2) for two in combinations((METHANE, *NORMAL[:3], *NORMAL[4::2]), 2)]
    # These keep beta_T near 1, as any other lets hydrogen dissolve better in two like alkanes than in either.
    others += [mixed_liquid(data, *two) for two in pairwise(NORMAL)]
    basis = "the other alkanes, the dissolved volume and mixed liquids of `refined`, and GERG-2008's gas"
    return Recipe("H2-alkanes", _pairs_of, START.ravel(), RESTRAINTS, lines, others, basis, is_family=True)


def _gas_densities(cas: str) -> list[Target]:
    """Of hydrogen with this alkane, and of a blend with methane, as GERG-2008's pair has them."""
    CASs, blend, share = (HYDROGEN, cas), (HYDROGEN, cas, METHANE), IN_NATURAL_GAS[cas]
    alone = binary_states((275, 325, 375), (3e6, 8e6, 20e6), (1.0 - 2.0 * share, 1.0 - share))
    hot = binary_states(Tc_of(cas) * np.array([1.05, 1.2, 1.5, 2.2]), (3e6, 8e6, 20e6), (0.1, 0.3, 0.6, 0.9))
    T, P, z = grid((260, 300, 350), (5e6, 10e6, 20e6), (0.1, 0.3))
    piped = states_at(T, P, LOWEST_GIBBS, np.c_[z, share * (1.0 - z), (1.0 - share) * (1.0 - z)])
    return [
        held(CASs, alone, density, published(*CASs), 0.7),
        held(CASs, hot, density, published(*CASs), 0.12),
        held(blend, piped, density, published(*blend), 1.5),
    ]
