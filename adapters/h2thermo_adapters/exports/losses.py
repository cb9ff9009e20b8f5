"""What plain Peng-Robinson cannot hold, and how large the error is, measured by running the model without that part."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product
from math import exp

import numpy as np

import h2thermo_plugin as h2
from h2thermo_plugin.correlations.arrays import vector
from h2thermo_plugin.correlations.constants import LIQUID, LOWEST_GIBBS
from h2thermo_plugin.correlations.cubic.attraction import COMPONENT, FIRST, SALT0, SECOND, Cubic
from h2thermo_plugin.limits.ranges import T_MAX, T_MIN
from h2thermo_plugin.models.cubic.numbers import kijs_at
from h2thermo_plugin.solvers.flashes.isothermal import ONE_PHASE, flash_isothermal
from h2thermo_plugin.solvers.interface import conditions_at, molar_volume

from .frozen import Frozen

PRESSURES = (1e5, 2e6, 5e6, 10e6, 20e6, 30e6, 50e6, 100e6)
LIQUID_WATER = (273.15, 479.0)  # K: the range of water's fits


def of_equation(frozen: Frozen) -> list[str]:
    """What every format loses of the equation of state, but for the translation."""
    parts = (_frozen_kijs, _water_term, _true_water, _twu_alphas, _signed_alpha, _estimates)
    return [loss for part in parts for loss in part(frozen)]


def _density_errors(
    cubic: Cubic,
    changed: Callable[[Cubic, float], Cubic],
    Ts: Sequence[float],
    groups: Iterable[Sequence[int]],
    fractions: Sequence[float],
) -> float:
    """The largest error in %, over the states of these pairs or pure components at which the model has one phase."""
    errors = [0.0]
    for group in groups:
        full, n = cubic.subset(sorted(group)), len(group)
        for T, P, z in product(Ts, PRESSURES, fractions):
            zs = [z, 1.0 - z][:n]
            if flash_isothermal(full, conditions_at(full, T, P), zs, vector(n), vector(n))[0] == ONE_PHASE:
                errors.append(abs(molar_volume(full, T, P, zs) / molar_volume(changed(full, T), T, P, zs) - 1.0))
    return 100.0 * max(errors)


def _ln_phis(cubic: Cubic, T: float, P: float, zs: list[float], root: int) -> list[float]:
    values = vector(len(zs))
    conditions_at(cubic, T, P).fill_ln_phis(zs, root, values)
    return values


def _nearby(T: float) -> list[float]:
    return np.linspace(max(T - 50.0, min(T_MIN, T)), T + 50.0, 5).tolist()


def _frozen_kijs(frozen: Frozen) -> Iterator[str]:
    def held(full: Cubic, T: float) -> Cubic:
        return full._replace(kijs=kijs_at(full, frozen.T), varying=[])

    if pairs := [(int(row[FIRST]), int(row[SECOND])) for row in frozen.cubic.varying]:
        Ts = _nearby(frozen.T)
        near, far = (
            _density_errors(frozen.cubic, held, each, pairs, (0.1, 0.5, 0.9))
            for each in (Ts, np.geomspace(T_MIN, T_MAX, 10).tolist())
        )
        yield (
            f"k_ij(T) of {len(pairs)} pair(s) is frozen at {frozen.T:g} K, where it is exact. The density of those "
            f"binaries is off by up to {near:.2g} % at {Ts[0]:g}-{Ts[-1]:g} K and {far:.2g} % at 90-1000 K, up to "
            "100 MPa; solubilities drift more."
        )


def _true_water(frozen: Frozen) -> Iterator[str]:
    if getattr(getattr(frozen.flasher.phases[0], "eos", None), "water", None):
        salt = ", and the salt's own mass and volume" * bool(frozen.flasher.salinity)
        yield (
            f"Liquid water's correction to IAPWS-95 is lost{salt}. It is then two to five times too stiff, and fresh "
            "water's density is up to 3 % low at 100 MPa. Phase equilibrium is unchanged."
        )


def _water_term(frozen: Frozen) -> Iterator[str]:
    if rows := frozen.cubic.aqueous:
        T = min(max(frozen.T, LIQUID_WATER[0]), LIQUID_WATER[1])
        water = [float(i == rows[0][SECOND]) for i in range(len(frozen.names))]
        full, plain = (_ln_phis(cubic, T, 10e6, water, LIQUID) for cubic in (frozen.cubic, frozen.plain))
        solutes = (int(row[FIRST]) for row in rows)
        listed = ", ".join(f"{frozen.names[i]} {exp(full[i] - plain[i]):.2g}" for i in solutes)
        yield (
            "The water term is lost. The k_ij with water are those of the gas, so its water content nearly holds, but "
            f"not what dissolves in liquid water. At {T:g} K and 10 MPa that is the model's times: {listed}. Use the "
            "program's own solubility model for the aqueous phase."
        )


def _twu_alphas(frozen: Frozen) -> Iterator[str]:
    Ts, errors = _nearby(frozen.T), []
    for i in (int(row[COMPONENT]) for row in frozen.cubic.twu):
        full = frozen.cubic.subset([i])._replace(c=[0.0], c_slope=[])
        plain = frozen.plain.subset([i])._replace(c=[0.0])
        gaps = [
            _ln_phis(plain, T, P, [1.0], LOWEST_GIBBS)[0] - _ln_phis(full, T, P, [1.0], LOWEST_GIBBS)[0]
            for T, P in product(Ts, PRESSURES)
        ]
        errors.append(f"{frozen.names[i]} {100.0 * max(abs(exp(gap) - 1.0) for gap in gaps):.2g} %")
    if errors:
        has_salt = any(any(row[SALT0:]) for row in frozen.cubic.twu)
        yield (
            f"Twu's alpha is lost; the acentric factor is set to give its value at {frozen.T:g} K"
            f"{', with the salt in the water' if has_salt else ''}. At {Ts[0]:g}-{Ts[-1]:g} K, fugacities and vapour "
            f"pressures are off by up to: {', '.join(errors)}. Heats of vaporisation change too."
        )


def _signed_alpha(frozen: Frozen) -> Iterator[str]:
    cubic = frozen.plain
    zeros = [(s0 / s1) ** 2 if s1 > 0.0 else np.inf for s0, s1 in zip(cubic.root_a_0, cubic.root_a_1)]
    pairs = [(i, j) for i, j in combinations(range(len(zeros)), 2) if min(zeros[i], zeros[j]) < T_MAX]

    def unsigned(full: Cubic, T: float) -> Cubic:
        first, second = (s0 - s1 * T**0.5 for s0, s1 in zip(full.root_a_0, full.root_a_1))
        k = full.kijs[0][1] if first * second >= 0.0 else 2.0 - full.kijs[0][1]
        return full._replace(kijs=[[0.0, k], [k, 0.0]])

    if pairs and hasattr(frozen.flasher, "sources"):
        error = _density_errors(cubic, unsigned, np.linspace(min(zeros), T_MAX, 5).tolist(), pairs, (0.25, 0.5, 0.75))
        yield (
            f"The sign of {frozen.names[int(np.argmin(zeros))]}'s sqrt(alpha) is lost above {min(zeros):.1f} K. "
            f"A mixture's enthalpy jumps there, and its density is off by up to {error:.2g} % by 1000 K and 100 MPa."
        )


def _estimates(frozen: Frozen) -> Iterator[str]:
    records = h2.parameter_sources(frozen.flasher) if hasattr(frozen.flasher, "sources") else []
    lumps = [name for name, cas in zip(frozen.names, frozen.flasher.constants.CASs) if not cas]
    estimates = [f"all that was not given for {name}" for name in lumps] + [
        f"the k_ij of {' with '.join(record.components)}"
        for record in records
        if record.name == "kij" and record.source.startswith(("estimated", "unknown"))
    ]
    if estimates:
        yield f"The warnings about estimates are lost. These are estimated or unknown: {'; '.join(estimates)}."


def translation(frozen: Frozen, remedy: str = "") -> Iterator[str]:
    """For a program without a volume shift."""

    def untranslated(full: Cubic, T: float) -> Cubic:
        return full._replace(c=[0.0], c_slope=[])

    errors = [
        f"{frozen.names[i]} {_density_errors(frozen.cubic, untranslated, [frozen.T], [(i,)], [1.0]):.2g} %"
        for i, c in enumerate(frozen.plain.c)
        if c
    ]
    if errors:
        yield (
            f"The volume translation is lost. At {frozen.T:g} K and up to 100 MPa, pure densities are off by up to: "
            f"{', '.join(errors)}; a mixture's, about in proportion. Phase equilibrium is unchanged.{remedy}"
        )


def frozen_translation(frozen: Frozen) -> Iterator[str]:
    """For a program with a constant volume shift."""
    Ts = _nearby(frozen.T)

    def error(i: int) -> float:
        held = frozen.cubic.subset([i])._replace(c=[frozen.plain.c[i]], c_slope=[])
        return _density_errors(frozen.cubic, lambda full, T: held, Ts, [(i,)], [1.0])

    if errors := [f"{frozen.names[i]} {error(i):.2g} %" for i, slope in enumerate(frozen.cubic.c_slope) if slope]:
        yield (
            f"A translation that follows T is frozen at {frozen.T:g} K. At {Ts[0]:g}-{Ts[-1]:g} K and up to 100 MPa, "
            f"pure densities are off by up to: {', '.join(errors)}."
        )
