"""The look-up of k_ij for hydrogen with another component, and users' overrides of any pair."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

from ..checks import finite
from ..correlations.cubic.attraction import GROUP_CONTRIBUTION, QUADRATIC, SOLVENT, Cubic, kij_from_vdw_volume
from .components import cas_number
from .groups import energy_terms, is_heavy_alkane
from .schema import ConstantKij, Model, QuadraticKij, SolventEstimate, SolventKij

PairValues = Mapping[tuple[str, str], float] | Sequence[Sequence[float | None]]

_DOUBTFUL_DEFAULTS = {
    ("7727-37-9", "111-65-9"): "nitrogen's with heptane and with decane are 0.14 and 0.11",
    ("7440-37-1", "7664-41-7"): "it makes argon many times as soluble as nitrogen, whose k_ij is 0.22",
}


class Basis(StrEnum):
    """What a pair's parameters rest on."""

    FITTED = "fitted"
    ESTIMATED = "estimated"
    MISSING = "missing"
    GIVEN = "given"  # by the user, in kijs= or in the flasher that was amended


class Pair(NamedTuple):
    """What is used for two components."""

    constant: float  # k_ij, where there is no form
    form: list[float]  # the tail of a row of Cubic.varying; empty for a constant
    source: str
    basis: Basis = Basis.FITTED
    aqueous: list[float] = []  # L0, L1 and L2 over sqrt(a_c,i a_c,w), with the salt; empty for none
    doubt: str = ""  # why a result that depends on this pair deserves an EstimateWarning


def hydrogen_pair(model: Model, cas: str, binary: Cubic | None = None) -> Pair:
    """Hydrogen with another component. `binary` holds the two, in that order, and is needed for the last resort."""
    entry = model.component(cas).kij
    if isinstance(entry, ConstantKij):
        return Pair(entry.k, [], entry.source)
    if isinstance(entry, QuadraticKij):
        return Pair(0.0, [QUADRATIC, entry.T0_K, entry.k0, entry.k1, entry.k2], entry.source)
    if isinstance(entry, SolventKij):
        return Pair(0.0, _solvent_form(entry), entry.source)
    if entry is not None:
        return Pair(kij_from_vdw_volume(entry.Vw_cm3_per_mol), [], entry.source, Basis.ESTIMATED)
    rule = model.solvent_estimate
    if (terms := energy_terms(cas)) and not (rule and binary and is_heavy_alkane(cas)):
        source = "estimated by E-PPR78 (Qian, Jaubert and Privat, 2013) with this model's hydrogen constants"
        return Pair(0.0, [GROUP_CONTRIBUTION, *terms], source, Basis.ESTIMATED)
    if rule and binary:
        doubt = "k_ij is estimated from Tc, Pc and omega, so dissolved hydrogen may be 15-50 % off"
        return Pair(0.0, _solvent_form(estimated_kij(rule, binary)), rule.source, Basis.ESTIMATED, doubt=doubt)
    source = "unknown: neither a fitted value nor an estimate exists, so 0 is used"
    return Pair(0.0, [], source, Basis.MISSING, doubt="k_ij is missing, and 0 dissolves far too little hydrogen")


def estimated_kij(rule: SolventEstimate, binary: Cubic) -> SolventKij:
    """The second term makes up for the cubic's excessive cost of a cavity in a cohesive liquid."""
    q = rule.q_factor * binary.omega[1] * binary.Pc[1] / binary.Pc[0] * binary.root_a[0] / binary.root_a[1]
    return SolventKij(source=rule.source, form="solvent", T0_K=binary.Tc[1], k0=rule.k, k1=0.0, q=q)


def _solvent_form(table: SolventKij) -> list[float]:
    return [SOLVENT, table.T0_K, table.k0, table.k1, 0.0, table.q]


def other_pair(CASs: set[str], k: float, default: float, origin: str) -> Pair:
    """A pair that the model leaves alone. `default` is thermo's k_ij, and `origin` is where any other came from."""
    if k != default:
        return Pair(k, [], origin, Basis.GIVEN)
    if k:
        doubt = next((why for pair, why in _DOUBTFUL_DEFAULTS.items() if set(pair) == CASs), "")
        return Pair(
            k, [], "ChemSep PR, as in thermo", doubt=doubt and f"thermo's k_ij of {k:g} is doubtful, as {doubt}"
        )
    return Pair(0.0, [], "unknown: ChemSep PR has no value, so 0 is used", Basis.MISSING)


def pair_overrides(name: str, values: PairValues | None, CASs: list[str]) -> dict[tuple[int, int], float]:
    """Index pairs (i < j) and their values, from {(name, name): value} or a matrix in which None keeps the default."""
    if values is None:
        return {}
    if isinstance(values, Mapping):
        entries = [(*_indices(name, pair, CASs), value) for pair, value in values.items()]
    else:
        n = len(CASs)
        if not all(hasattr(row, "__len__") and len(row) == n for row in (values, *_rows(values))):
            raise ValueError(f'{name} must be a {n} by {n} matrix or a dict such as {{("H2", "CH4"): 0.1}}')
        entries = [(i, j, v) for i, row in enumerate(values) for j, v in enumerate(row) if i != j and v is not None]
    overrides: dict[tuple[int, int], float] = {}
    for i, j, value in entries:
        number = finite(f"{name} of components {i} and {j}", value)
        if overrides.setdefault((min(i, j), max(i, j)), number) != number:
            raise ValueError(f"{name} gives two values for components {i} and {j}; it must be symmetric")
    return overrides


def _rows(values: object) -> list[object]:
    return list(values) if hasattr(values, "__iter__") else []


def _indices(name: str, pair: tuple[str, str], CASs: list[str]) -> tuple[int, int]:
    if not isinstance(pair, tuple) or len(pair) != 2:
        raise ValueError(f'{name} has the key {pair!r}; give pairs of names, such as ("H2", "CH4")')
    members = [member if member in CASs else cas_number(member) for member in pair]
    for member, cas in zip(pair, members):
        if cas not in CASs:
            raise ValueError(f"{name} names {member!r}, which is not one of the components")
    if members[0] == members[1]:
        raise ValueError(f"{name} pairs {pair[0]!r} with itself; name two components")
    return CASs.index(members[0]), CASs.index(members[1])
