"""The numbers of a multi-fluid mixture: from the parameter file to the `Multifluid` that the solvers read."""

from collections.abc import Sequence
from itertools import combinations
from math import sqrt

from ...correlations.arrays import Matrix
from ...correlations.constants import CRITICAL_PACKING, R
from ...correlations.helmholtz.mixture import Multifluid
from ...correlations.helmholtz.terms import Terms
from ...parameters.multifluid import MIXTURE_LOOP_TAU, Coefficients, Columns, Fluid, Function, Pair, check_components


def build_multifluid(CASs: Sequence[str], known: Coefficients) -> Multifluid:
    """A pure fluid has the gas constant that its equation was fitted with; a mixture has the SI value."""
    check_components(CASs)
    fluids = [known.fluids[cas] for cas in CASs]
    gas_constant = fluids[0].R_J_per_mol_K if len(fluids) == 1 else R
    departures: list[str] = []
    pairs: Matrix = []
    links: Matrix = []
    for i, j in combinations(range(len(CASs)), 2):
        pair = known.pair(CASs[i], CASs[j])
        pairs.append([*_reducing_row(fluids[i], fluids[j], pair), i, j])
        if pair.departure:
            if pair.departure not in departures:
                departures.append(pair.departure)
            links.append([i, j, len(fluids) + departures.index(pair.departure), pair.F])
    functions = [*fluids, *(known.departures[name] for name in departures)]
    loop_tau = min([MIXTURE_LOOP_TAU, *(known.departures[name].loop_tau for name in departures)])
    return Multifluid(
        Tc=[fluid.Tc_K for fluid in fluids],
        Pc=[fluid.Pc_Pa * gas_constant / fluid.R_J_per_mol_K for fluid in fluids],
        omega=[fluid.omega for fluid in fluids],
        b=[CRITICAL_PACKING / fluid.rhoc_mol_per_m3 for fluid in fluids],
        R=gas_constant,
        loop_tau=0.999 * fluids[0].reducing_T_K / fluids[0].Tc_K if len(fluids) == 1 else loop_tau,
        functions=len(functions),
        fluids=[
            [fluid.reducing_T_K, 1.0 / fluid.reducing_rho_mol_per_m3, i, fluid.R_J_per_mol_K - gas_constant]
            for i, fluid in enumerate(fluids)
        ],
        pairs=pairs,
        links=links,
        **_terms(functions)._asdict(),
    )


def _reducing_row(first: Fluid, second: Fluid, pair: Pair) -> list[float]:
    T = sqrt(first.reducing_T_K * second.reducing_T_K)
    V = (first.reducing_rho_mol_per_m3 ** (-1 / 3) + second.reducing_rho_mol_per_m3 ** (-1 / 3)) ** 3 / 8.0
    return [2.0 * pair.beta_T * pair.gamma_T * T, 2.0 * pair.beta_V * pair.gamma_V * V, pair.beta_T**2, pair.beta_V**2]


def _terms(functions: Sequence[Function]) -> Terms:
    powers = _rows([function.powers for function in functions])
    exponents = sorted({t for _, _, t, _, _ in powers})
    shapes = sorted({(order, d) for _, _, _, d, order in powers})
    return Terms(
        exponents=exponents,
        shapes=[[d, order] for order, d in shapes],
        powers=[[f, n, t, exponents.index(t), shapes.index((order, d))] for f, n, t, d, order in powers],
        bells=_rows([function.bells for function in functions]),
        cusps=_rows([function.cusps for function in functions]),
    )


def _rows(tables: Sequence[Columns]) -> Matrix:
    """A row for each term: its function's index, then its coefficients in the order of the table's fields."""
    return [[float(f), *map(float, row)] for f, table in enumerate(tables) for row in zip(*vars(table).values())]
