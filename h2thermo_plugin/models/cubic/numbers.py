"""The numbers of a Peng-Robinson mixture: a model's constants put in, and the `Cubic` that the solvers read."""

from collections.abc import Sequence
from math import sqrt
from typing import Any, NamedTuple

from ...correlations.arrays import Matrix, matrix, table, vector
from ...correlations.constants import R
from ...correlations.cubic.attraction import FIRST, SECOND, Cubic, fill_roots, soave_slope
from ...correlations.cubic.peng_robinson import OMEGA_A, OMEGA_B, CubicConditions
from ...parameters.pairs import Basis, Pair, hydrogen_pair, other_pair
from ...parameters.schema import HYDROGEN, WATER, Component, Model
from ...parameters.water import NO_WATER_TABLES, checked_salinity, has_water, salt_in_alpha, water_pair
from ...solvers.interface import Eos
from ...thermo_types import Flasher, Phase
from ..data import stock_kijs
from .liquid_fit import fitted_component
from .thermo_numbers import floats, own_numbers


class Injection(NamedTuple):
    kwargs: dict[str, Any]  # of H2PRMIX and of build_cubic
    pairs: dict[tuple[int, int], Pair]  # what was used for each i < j
    entries: list[Component]  # what the model says of each component


def inject(
    model: Model,
    CASs: Sequence[str],
    Tcs: Sequence[float],
    Pcs: Sequence[float],
    omegas: Sequence[float],
    kijs: Matrix | None = None,
    cs: Sequence[float] | None = None,
    kappas: Sequence[float] | None = None,
    overrides: dict[tuple[int, int], float] | None = None,
    twu_forms: Matrix | None = None,
    salinity: float = 0.0,
    origin: str = "the amended flasher",
) -> Injection:
    """Put a model's constants, translations and pairs into a mixture's own numbers, which no model may have touched.

    `overrides` win. Otherwise a k_ij with water is kept unless it is zero or thermo's default, one with hydrogen is
    replaced, and the rest are kept. A pair of water's whose k_ij is given has no aqueous term but the salt's.
    """
    n, salinity = len(CASs), checked_salinity(model, CASs, salinity)
    Tcs, Pcs, omegas = floats(Tcs), floats(Pcs), floats(omegas)
    kappas = [soave_slope(omega) for omega in omegas] if kappas is None else floats(kappas)
    cs, slopes = [0.0] * n if cs is None else floats(cs), [0.0] * n
    twu = [floats(form) for form in twu_forms] if twu_forms else [[] for _ in CASs]
    entries = []
    for i, cas in enumerate(CASs):
        component = model.component(cas)
        if model.fits_other_liquids:
            component = fitted_component(component, Tcs[i], Pcs[i], omegas[i], kappas[i], twu[i])
        entries.append(component)
        if constants := component.eos:
            Tcs[i], Pcs[i], omegas[i] = constants.Tc_K, constants.Pc_Pa, constants.omega
            kappas[i], cs[i], twu[i] = soave_slope(constants.omega), 0.0, []
        if alpha := component.twu:
            twu[i] = [alpha.L, alpha.M, alpha.N, *salt_in_alpha(component.brine, salinity)]
        if (shift := component.translation) and cs[i] == 0.0:
            cs[i], slopes[i] = shift.c_cm3_per_mol * 1e-6, (shift.slope_cm3_per_mol or 0.0) * 1e-6
    kwargs: dict[str, Any] = dict(Tcs=Tcs, Pcs=Pcs, omegas=omegas, kijs=matrix(n), cs=cs, kappas=kappas)
    kwargs |= ({"twu_forms": twu} if any(twu) else {}) | ({"c_slopes": slopes} if any(slopes) else {})
    pure, defaults = build_cubic(**kwargs), stock_kijs(list(CASs)) if n > 1 else []

    def pair_of(i: int, j: int) -> Pair:
        pair = other_pair({CASs[i], CASs[j]}, 0.0 if kijs is None else float(kijs[i][j]), defaults[i][j], origin)
        if overridden := (i, j) in (overrides or {}):
            pair = Pair((overrides or {})[i, j], [], "given by the user", Basis.GIVEN)
        chosen = overridden or (pair.basis == Basis.GIVEN and pair.constant != 0.0)
        if WATER in (CASs[i], CASs[j]) and has_water(model):
            water, k = (i, j) if CASs[i] == WATER else (j, i)
            return water_pair(model, CASs[k], pure.subset([k, water]), salinity, pair if chosen else None)
        if HYDROGEN in (CASs[i], CASs[j]) and not overridden:
            hydrogen, k = (i, j) if CASs[i] == HYDROGEN else (j, i)
            pair = hydrogen_pair(model, CASs[k], pure.subset([hydrogen, k]))
        return pair._replace(doubt=NO_WATER_TABLES) if WATER in (CASs[i], CASs[j]) else pair

    pairs = {(i, j): pair_of(i, j) for j in range(n) for i in range(j)}
    return Injection(_with_pairs(kwargs, pairs, CASs, pure), pairs, entries)


def _with_pairs(
    kwargs: dict[str, Any], pairs: dict[tuple[int, int], Pair], CASs: Sequence[str], pure: Cubic
) -> dict[str, Any]:
    kijs = matrix(len(CASs))
    forms: list[Matrix] = [[[] for _ in CASs] for _ in CASs]
    aqueous: list[Matrix] = [[[] for _ in CASs] for _ in CASs]
    for (i, j), pair in pairs.items():
        kijs[i][j] = kijs[j][i] = pair.constant
        forms[i][j] = forms[j][i] = pair.form
        water, solute = (i, j) if CASs[i] == WATER else (j, i)
        aqueous[solute][water] = [pure.root_a[i] * pure.root_a[j] * L for L in pair.aqueous]
    kwargs = kwargs | dict(kijs=kijs, kij_forms=forms)
    if any(pair.aqueous for pair in pairs.values()):
        kwargs["aqueous_forms"] = aqueous
    # Code that reads eos.kijs should see a true value, not a placeholder.
    return kwargs | dict(kijs=kijs_at(build_cubic(**kwargs), 298.15))


def own_kijs(cubic: Cubic) -> Matrix:
    """The k_ij of an amended mixture, with zero where a model put in one that follows T."""
    kijs = [list(row) for row in cubic.kijs]
    for row in cubic.varying:
        i, j = int(row[FIRST]), int(row[SECOND])
        kijs[i][j] = kijs[j][i] = 0.0
    return kijs


def build_cubic(
    Tcs: list[float],
    Pcs: list[float],
    omegas: list[float],
    kijs: Matrix,
    cs: list[float],
    kappas: list[float],
    kij_forms: list[Matrix] | None = None,
    twu_forms: Matrix | None = None,
    aqueous_forms: list[Matrix] | None = None,
    c_slopes: list[float] | None = None,
) -> Cubic:
    """Each `_forms` entry is the tail of a row of `Cubic`, or empty. `aqueous_forms` is indexed [solute][water]."""
    root_a = [R * Tc * sqrt(OMEGA_A / Pc) for Tc, Pc in zip(Tcs, Pcs)]
    varying = [[i, j, *form] for i, row in enumerate(kij_forms or []) for j, form in enumerate(row[:i]) if form]
    return Cubic(
        Tc=Tcs,
        Pc=Pcs,
        omega=omegas,
        root_a=root_a,
        root_a_0=[root * (1.0 + m) for root, m in zip(root_a, kappas)],
        root_a_1=[root * m / sqrt(Tc) for root, m, Tc in zip(root_a, kappas, Tcs)],
        b=[OMEGA_B * R * Tc / Pc for Tc, Pc in zip(Tcs, Pcs)],
        c=cs,
        kijs=kijs,
        varying=varying,
        twu=[[i, *form] for i, form in enumerate(twu_forms or []) if form],
        aqueous=[[j, w, *form] for j, row in enumerate(aqueous_forms or []) for w, form in enumerate(row) if form],
        c_slope=list(c_slopes) if c_slopes and any(c_slopes) else [],
    )


def cubic_of(flasher: Flasher) -> Cubic:
    """The Peng-Robinson mixture of one of our flashers, or of a plain thermo one."""
    if not getattr(flasher, "phases", None):
        raise ValueError(f"expected a thermo flasher, not a {type(flasher).__name__}")
    cubics = [_cubic_of_phase(phase) for phase in flasher.phases]
    if any(cubic != cubics[0] for cubic in cubics):
        raise ValueError("the flasher's phases have different Peng-Robinson parameters; give them the same eos_kwargs")
    return cubics[0]


def _cubic_of_phase(phase: Phase) -> Cubic:
    cubic = getattr(getattr(phase, "eos_mix", None), "cubic", None)
    return cubic if isinstance(cubic, Cubic) else build_cubic(**own_numbers(phase))


def kijs_at(cubic: Cubic, T: float) -> Matrix:
    """The k_ij that give this a_ij at T. An E-PPR78 value grows without bound near 601.6 K, though a_ij does not."""
    n = len(cubic.b)
    a, kijs, roots = conditions_of(cubic, T).a.pairs, [list(row) for row in cubic.kijs], vector(n)
    fill_roots(cubic, T, roots, vector(n), vector(n))
    for row in cubic.varying:
        i, j = int(row[FIRST]), int(row[SECOND])
        kijs[i][j] = kijs[j][i] = 1.0 - a[i][j] / (roots[i] * roots[j])
    return kijs


def conditions_of(cubic: Cubic, T: float, P: float = 0.0) -> CubicConditions:
    """The attraction and the translation at T, with their derivatives."""
    return cubic.conditions(T, P, table(*cubic.workspace()))


def eos_of(flasher: Flasher) -> Eos:
    """What the solvers need of one of our flashers, or of a plain Peng-Robinson one of thermo's."""
    phases = getattr(flasher, "phases", None)
    return (phases and getattr(phases[0], "eos", None)) or cubic_of(flasher)
