"""From a parameter file to the rows that each transport form reads, for a given list of components."""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from math import exp, log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...correlations.arrays import Matrix, Vector
from ...correlations.curves import COEFFICIENTS, LN_T_HIGH
from ...correlations.transport import anchored as transport
from ...correlations.transport import chung, lbc
from ...correlations.transport.anchored import CURVE, FADE, Transport
from ...correlations.transport.dilute_residual import (
    DILUTE_EXPONENT,
    DILUTE_START,
    LN_300,
    PAIR_VC,
    PHI,
    SIZE,
    wilke_phi,
)
from ...parameters.schema import HYDROGEN, DiluteResidual, Model
from ...parameters.sources import ParameterSource, table_sources
from ..data import Substance, default_substance
from .pure_data import Reference

CURVE_DEGREE = 10
_EVERYWHERE = 1e300  # K; JSON has no infinity
FILE_UNITS = {"viscosity": 1e-6, "conductivity": 1e-3}


class Built(NamedTuple):
    model: Transport
    sources: list[ParameterSource]
    unfitted: list[tuple[int, int]]  # the pairs, i < j, that have no parameters from the file or the user


def fit_curve(function: Callable[[float], float], T_low: float, T_high: float, degree: int = CURVE_DEGREE) -> Vector:
    """A function of T as the row that `held_polynomial` reads."""
    low, high = log(T_low), log(T_high)
    nodes, least_squares = _nodes(degree)
    values = [function(exp(0.5 * (low + high + node * (high - low)))) for node in nodes]
    return [low, high, *(least_squares @ values).tolist()]


@cache
def _nodes(degree: int) -> tuple[Vector, NDArray[np.floating]]:
    nodes = np.polynomial.chebyshev.chebpts1(3 * degree)
    return nodes.tolist(), np.linalg.pinv(np.vander(nodes, degree + 1))


def dilute_curve(value: Callable[[float], float], T_low: float, T_high: float, degree: int = CURVE_DEGREE) -> Vector:
    """A dilute gas's property as the curve that `dilute_gas` reads."""
    return fit_curve(lambda T: log(value(T)) - DILUTE_EXPONENT * (log(T) - LN_300), T_low, T_high, degree)


def padded_curves(rows: Matrix, start: int) -> Matrix:
    """Rows that end in a curve, brought to one length by leading zeros, which do not change a polynomial."""
    width, at = max(map(len, rows)), start + COEFFICIENTS
    return [[*row[:at], *[0.0] * (width - len(row)), *row[at:]] for row in rows]


def finished(model: Transport) -> Transport:
    """With what follows from the other numbers filled in. That also brings stored ones up to date."""
    pure, pairs = model.pure, model.pairs
    if model.form == transport.LBC:
        pure = [lbc.lbc_row(*row[: lbc.COLD_FACTOR]) for row in pure]
        pairs = pairs or lbc.herning_zipperer_pairs(pure)
    elif model.form == transport.CHUNG:
        pairs = [[_with_every_term(terms) for terms in row] for row in pairs]
    else:
        pure = padded_curves(pure, DILUTE_START)
        pairs = [[[*terms, 1.0][: SIZE + 1] for terms in row] for row in pairs]
    hottest = max((exp(row[CURVE + LN_T_HIGH] + FADE) for row in model.liquid_anchors), default=0.0)
    return model._replace(pure=pure, pairs=pairs, anchored_below=_EVERYWHERE if model.gas_anchors else hottest)


def _with_every_term(terms: Vector) -> Vector:
    """Version 1 stored a Chung pair without a correction, and version 2 with three cold and three hot terms."""
    if len(terms) == chung.CORRECTION + 6:
        terms = [*terms[:-3], *[0.0] * (chung.CORRECTION_TERMS - 3), *terms[-3:]]
    return terms + [0.0] * (chung.PAIR_SIZE - len(terms))


def lbc_tables(model: Model, substances: list[Substance]) -> Built:
    rows, sources = [], []
    for s in substances:
        row = [s.Tc, s.Pc, s.MW, s.Vc]
        if table := model.component(s.cas).lbc:
            row = [table.Tc_K, table.Pc_Pa, table.MW_g_per_mol, 1.0 / table.rhoc_mol_per_m3]
            sources += table_sources("lbc", (s.name,), table)
        rows.append(lbc.lbc_row(*row))
    pairs = lbc.herning_zipperer_pairs(rows)
    return Built(Transport(transport.LBC, rows, pairs, [], []), sources, list(combinations(range(len(rows)), 2)))


def chung_tables(
    model: Model, substances: list[Substance], overrides: dict[str, dict[tuple[int, int], float]]
) -> Built:
    rows, sources = [], []
    for s in substances:
        component = model.component(s.cas)
        row = [s.Tc, s.Vc, s.MW, s.omega, s.dipole, 0.0, 0.0]
        if table := component.chung:
            Vc = table.Vc_cm3_per_mol * 1e-6
            dipole = chung.dipole_from_reduced(table.reduced_dipole, Vc, table.Tc_K)
            row = [
                table.Tc_K,
                Vc,
                table.MW_g_per_mol,
                table.omega,
                dipole,
                table.kappa,
                table.Cp_in_psi_J_per_mol_K or 0.0,
            ]
            sources += table_sources("chung", (s.name,), table)
        elif component.chung_association:
            row[chung.KAPPA] = component.chung_association.kappa
            sources += table_sources("chung", (s.name,), component.chung_association)
        elif model.is_anchored(s.cas, "gas"):
            # Chung's dipole terms need the association factor that goes with them; the anchors supply both.
            row[chung.DIPOLE] = 0.0
        rows.append(row)

    pairs = [[chung.pair_terms(first, second, 1.0, 1.0) for second in rows] for first in rows]
    unfitted = []
    for j, second in enumerate(substances):
        for i, first in enumerate(substances[:j]):
            fitted, values = _hydrogen_table(model, first, second, "chung_pair"), []
            for name in ("xi", "zeta"):
                value, source = (getattr(fitted, name), fitted.source) if fitted else (1.0, "default")
                if (i, j) in overrides[name]:
                    value, source = overrides[name][i, j], "given by the user"
                values.append(value)
                sources.append(ParameterSource(f"{name}_ij", (first.name, second.name), value, source))
            pairs[i][j] = pairs[j][i] = chung.pair_terms(rows[i], rows[j], *values)
            if not fitted and not any((i, j) in given for given in overrides.values()):
                unfitted.append((i, j))
    return Built(Transport(transport.CHUNG, rows, pairs, [], []), sources, unfitted)


def dilute_residual_tables(
    model: Model, name: str, substances: list[Substance], gas_of: Callable[[int], Reference]
) -> Built:
    """`name` is "viscosity" or "conductivity"; `gas_of` gives the dilute gas of a component that has no table."""
    rows, sources = [], []
    for i, s in enumerate(substances):
        if table := getattr(model.component(s.cas), name):
            rows.append([s.Tc, *_residual(table, FILE_UNITS[name]), *_dilute(table, FILE_UNITS[name])])
            sources += table_sources(name, (s.name,), table)
        else:
            row, source = _scaled_row(model, name, s, gas_of(i))
            rows.append(row)
            sources.append(ParameterSource(name, (s.name,), "dilute-residual", source))

    pairs = [
        [[default_phi(first, second), 0.5 * (first.Vc + second.Vc), 1.0] for second in substances]
        for first in substances
    ]
    unfitted = []
    for i, first in enumerate(substances):
        for j, second in enumerate(substances):
            if table := _hydrogen_table(model, first, second, f"{name}_pair"):
                pairs[i][j][PHI] = table.phi_hydrogen if first.cas == HYDROGEN else table.phi_other
                pairs[i][j][PAIR_VC] *= table.volume_factor
                sources += table_sources(f"{name}_pair", (first.name, second.name), table) if i < j else []
            elif i < j:
                unfitted.append((i, j))
    return Built(Transport(transport.DILUTE_RESIDUAL, rows, pairs, [], []), sources, unfitted)


def default_phi(first: Substance, second: Substance) -> float:
    """Wilke's phi_ij, which changes little with temperature, from Stiel and Thodos's viscosities at 350 K."""
    mu = [lbc.dilute_viscosity(350.0, s.Tc, lbc.reducing_parameter(s.Tc, s.Pc, s.MW)) for s in (first, second)]
    return wilke_phi(mu[0] / mu[1], first.MW / second.MW)


def _hydrogen_table(model: Model, first: Substance, second: Substance, name: str) -> Any:
    if (first.cas == HYDROGEN) == (second.cas == HYDROGEN):
        return None
    return getattr(model.component(second.cas if first.cas == HYDROGEN else first.cas), name)


def _residual(table: DiluteResidual, scale: float) -> Vector:
    return [scale * coefficient for coefficient in (*table.residual, *table.residual_over_Tr)]


def _dilute(table: DiluteResidual, scale: float) -> Vector:
    *powers, constant = table.dilute
    return [*map(log, table.T_range_K), *powers, constant + log(scale)]


def _scaled_row(model: Model, name: str, s: Substance, gas: Reference) -> tuple[Vector, str]:
    """A row by corresponding states from the fitted component that is nearest in acentric factor."""
    fitted = [default_substance(c.cas) for c in model.components.values() if getattr(c, name)]
    like = min(fitted, key=lambda other: abs(other.omega - s.omega))
    table = getattr(model.component(like.cas), name)
    mass_power = 0.5 if name == "viscosity" else -0.5
    scale = FILE_UNITS[name] * (s.Tc / like.Tc) ** 0.5 * (s.MW / like.MW) ** mass_power * (like.Vc / s.Vc) ** (2 / 3)
    row = [s.Tc, *_residual(table, scale), *dilute_curve(gas.value, gas.T_low, gas.T_high)]
    return row, f"{gas.source} for the dilute gas; residual scaled from {like.name}"
