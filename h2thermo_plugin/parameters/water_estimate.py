"""Water with a partner that no table covers: the two terms are solved from an estimate of each dilute solution.

A nonpolar partner gets the k_ij of a hydrocarbon, which sets the water in it, and a Henry constant in water. A polar
one gets both activity coefficients at infinite dilution, so that what mixes with water goes on doing so.
"""

from collections.abc import Callable
from functools import cache
from math import log

import numpy as np
from chemicals.elements import simple_formula_parser
from chemicals.identifiers import check_CAS, search_chemical
from numpy.typing import NDArray
from thermo import unifac

from ..correlations.arrays import table, vector
from ..correlations.constants import LIQUID
from ..correlations.cubic.attraction import CROSS, SALT0, WATER_T0, Cubic
from ..thermo_types import Floats
from .interfaces import is_aromatic
from .pairs import Pair
from .schema import WATER, WaterEstimate, WaterPair

ROOM_T = 298.15
TS = np.array([275.0, ROOM_T, 330.0, 370.0, 420.0, 470.0])  # K: where the estimates are matched
ROOM = 1  # its place among them
AMBIENT, SQUEEZED = 1e5, 10e6  # Pa: for Henry constants, and to keep a volatile partner a liquid
UNIFAC_WATER = 16
V = (TS - WATER_T0) / (TS + WATER_T0)
ETHANE_B, ETHANE_HENRY = 40.5e-6, 3e9  # m3/mol; Pa at ROOM_T
SETSCHENOW = 0.35  # ethane's ln(fresh / salty solubility) for each mol/kg of NaCl
# Of UNIFAC's activity coefficients, for a partner that mixes: between oxolane's 16 and butanone's 24 in water, or
# between tert-butanol's 106 and 2-butanol's 158 for the product of both.
MOST_IN_WATER, MOST_PRODUCT = 20.0, 150.0
SOLUTE, SOLVENT = [1.0, 0.0], [0.0, 1.0]  # the partner alone, and water alone


@cache
def _atoms(cas: str) -> dict[str, int]:
    try:
        return dict(simple_formula_parser(search_chemical(cas).formula)) if check_CAS(cas) else {}
    except ValueError:  # a lump under a made-up number
        return {}


def is_polar(cas: str) -> bool:
    return "H" in _atoms(cas) and _polar_atoms(cas) > 0


def estimated_pair(rule: WaterEstimate, cas: str, binary: Cubic) -> WaterPair:
    """`binary` holds the partner and water, with no k_ij."""
    fresh = _fresh(binary)
    if is_polar(cas) and 0.92 * binary.Tc[0] > TS[2]:
        (A, L), basis = _polar_terms(cas, fresh), "modified UNIFAC" if _groups(cas) else "a nearly ideal solution"
    else:
        atoms = _atoms(cas)
        k0, k1 = rule.k_aromatic if is_aromatic(atoms) else rule.k_aliphatic
        A = _quadratic((1.0 - k0 - k1 * V) * _geometric_means(fresh))
        L = _quadratic(
            _solved(lambda L: _ln_henry(_with_terms(fresh, A, [L, 0.0, 0.0])), _ln_henry_estimate(cas, fresh))
        )
        henry = "Sander's Henry constant, as in thermo" if _sander(cas) else "an alkane's Henry constant"
        basis = f"{henry}, and a k_ij {rule.source}"
    return WaterPair(source=f"estimated from {basis}", A0=A[0], A1=A[1], A2=A[2], L0=L[0], L1=L[1], L2=L[2])


def estimated_salting_out(cas: str, binary: Cubic, pair: Pair, salinity: float) -> list[float]:
    """What to add to L, for a Setschenow constant that grows with the molecule, and is halved for a polar one."""
    paired = binary._replace(
        kijs=[[0.0, pair.constant], [pair.constant, 0.0]], varying=[[1, 0, *pair.form]] if pair.form else []
    )
    rise = SETSCHENOW * salinity * min(binary.b[0] / ETHANE_B, 4.0) ** 0.5 * (0.5 if is_polar(cas) else 1.0)
    L0, L1, L2 = pair.aqueous or (0.0, 0.0, 0.0)
    wanted = _ln_henry(_with_terms(_fresh(paired), None, [L0, L1, L2])) + rise
    return _quadratic(_solved(lambda more: _ln_henry(_with_terms(paired, None, [L0 + more, L1, L2])), wanted))


def _ln_henry_estimate(cas: str, binary: Cubic) -> Floats:
    """The heat of solution goes with Tc, and its change with the molecule's size, as for the gases and alkanes."""
    b = binary.b[0]
    at_room_T = _sander(cas) or log(ETHANE_HENRY) + min(16500.0 * (b - ETHANE_B), 5.0)
    heat, capacity = 7.8 * binary.Tc[0], 30.0 * (b / ETHANE_B) ** 0.45  # over R
    return at_room_T + heat * (1.0 / ROOM_T - 1.0 / TS) - capacity * (np.log(TS / ROOM_T) + ROOM_T / TS - 1.0)


def _sander(cas: str) -> float | None:
    """ln of the Henry constant in Pa at ROOM_T."""
    from thermo.interaction_parameters import IPDB  # which reads all of its tables

    return IPDB.get_ip_specific("Sander Const", [cas, WATER], "A") or None


def _polar_terms(cas: str, binary: Cubic) -> tuple[list[float], list[float]]:
    """A and L. For a small molecule, UNIFAC's values are eased until the cubic too keeps the two in one liquid."""
    partner, water = (_ln_phis(binary, zs, SQUEEZED)[:, i] for i, zs in enumerate((SOLUTE, SOLVENT)))
    in_water, of_water = _ln_activity_coefficients(cas, binary)
    is_liquid = 0.92 * binary.Tc[0] > TS
    is_mild = in_water[ROOM] < log(MOST_IN_WATER) or in_water[ROOM] + of_water[ROOM] < log(MOST_PRODUCT)
    mixes = _carbons_per_polar_atom(cas) <= 4.0 and is_mild

    def terms(ease: float) -> tuple[list[float], list[float]]:
        def water_in_it(A: float) -> Floats:
            return _ln_phis(_with_terms(binary, [A, 0.0, 0.0], [0.0] * 3), SOLUTE, SQUEEZED)[:, 1]

        def it_in_water(L: float) -> Floats:
            return _ln_phis(_with_terms(binary, A, [L, 0.0, 0.0]), SOLVENT, SQUEEZED)[:, 0]

        A = _quadratic(_solved(water_in_it, water + of_water - ease * np.maximum(of_water, 0.5)), is_liquid)
        return A, _quadratic(_solved(it_in_water, partner + in_water - ease * np.maximum(in_water, 0.5)), is_liquid)

    for ease in np.linspace(0.0, 1.0, 11).tolist():
        A, L = terms(ease)
        if not mixes or _is_one_liquid(_with_terms(binary, A, L), np.r_[250.0, TS[is_liquid]]):
            break
    return A, L


def _carbons_per_polar_atom(cas: str) -> float:
    return _atoms(cas).get("C", 0) / _polar_atoms(cas)


def _polar_atoms(cas: str) -> int:
    return _atoms(cas).get("O", 0) + _atoms(cas).get("N", 0)


def _ln_activity_coefficients(cas: str, binary: Cubic) -> tuple[Floats, Floats]:
    """At infinite dilution: of the partner in water, and of water in the partner."""
    if groups := _groups(cas):
        model = unifac.UNIFAC.from_subgroups(
            ROOM_T, SOLVENT, [groups, {UNIFAC_WATER: 1}], unifac.DOUFSG, unifac.DOUFIP2016, version=1
        )
        held = np.minimum(TS, 420.0).tolist()  # it was not fitted to hotter liquids
        found = np.log([[model.to_T_xs(T, zs).gammas()[i] for T in held] for i, zs in enumerate((SOLVENT, SOLUTE))])
        if _polar_atoms(cas) >= 3 and _carbons_per_polar_atom(cas) < 2.0:
            found = np.minimum(found, 0.0)  # it has the larger glycols and alkanolamines repel water, which they dry
        return found[0], found[1]
    # A volatile one that water attracts, such as ammonia, shows it in its Henry constant.
    henry = _sander(cas) if binary.Tc[0] < 500.0 else None
    ln_gamma = max(-3.0, min(0.0, henry - _ln_phis(binary, SOLUTE, AMBIENT)[ROOM, 0] - log(AMBIENT))) if henry else 0.0
    return ln_gamma * (ROOM_T / TS) ** 3, ln_gamma * (ROOM_T / TS) ** 3


@cache
def _groups(cas: str) -> dict[int, int]:
    """Modified UNIFAC's groups; none unless it has parameters for each with water."""
    groups = unifac.UNIFAC_group_assignment_DDBST(cas, "MODIFIED_UNIFAC")
    water = unifac.DOUFSG[UNIFAC_WATER].main_group_id
    known = all(
        k in unifac.DOUFSG and water in unifac.DOUFIP2016.get(unifac.DOUFSG[k].main_group_id, ()) for k in groups
    )
    return groups if known else {}


def _is_one_liquid(binary: Cubic, Ts: Floats) -> bool:
    """Whether the partner's fugacity rises clearly with its fraction."""
    xs = np.r_[0.005, 0.02, 0.04, np.linspace(0.07, 0.97, 16)]
    ln_fugacities = np.array([_ln_phis(binary, [x, 1.0 - x], SQUEEZED, Ts)[:, 0] + log(x) for x in xs.tolist()])
    return bool((np.diff(ln_fugacities, axis=0) > 0.05 * np.diff(np.log(xs))[:, None]).all())


def _ln_phis(binary: Cubic, zs: list[float], P: float, Ts: Floats = TS) -> Floats:
    """Of a liquid, with a row for each temperature."""
    work, rows = table(*binary.workspace()), table(len(Ts), 2)
    for T, row in zip(Ts.tolist(), rows):
        binary.conditions(T, P, work).fill_ln_phis(zs, LIQUID, row)
    return np.array(rows)


def _ln_henry(binary: Cubic) -> Floats:
    return _ln_phis(binary, SOLVENT, AMBIENT)[:, 0] + log(AMBIENT)


def _geometric_means(binary: Cubic) -> Floats:
    """sqrt(alpha_i alpha_w)."""
    work, scale = table(*binary.workspace()), binary.root_a[0] * binary.root_a[1]
    return np.array([binary.conditions(T, 0.0, work).a.pairs[0][1] / scale for T in TS.tolist()])


def _solved(ln_values: Callable[[float], Floats], wanted: Floats) -> Floats:
    """The term at each of TS. At infinite dilution, ln(phi) is linear in either."""
    at_zero = ln_values(0.0)
    return (wanted - at_zero) / (ln_values(1.0) - at_zero)


def _quadratic(values: Floats, keep: NDArray[np.bool_] = TS > 0.0) -> list[float]:
    """Through the values that are kept; a straight line if they span too little to fix a curve."""
    weights, degree = np.where(TS == ROOM_T, 3.0, 1.0), 2 if keep.sum() > 4 else 1
    return [*np.polynomial.polynomial.polyfit(V[keep], values[keep], degree, w=weights[keep]).tolist(), 0.0][:3]


def _with_terms(binary: Cubic, A: list[float] | None, L: list[float]) -> Cubic:
    scale = binary.root_a[0] * binary.root_a[1]
    varying = binary.varying if A is None else [[1, 0, CROSS, WATER_T0, *A]]
    return binary._replace(varying=varying, aqueous=[[0, 1, *(scale * value for value in L)]])


def _fresh(binary: Cubic) -> Cubic:
    return binary._replace(twu=[[*row[:SALT0], *vector(len(row) - SALT0)] for row in binary.twu])
