"""The general rule for pairs that have no fitted parameters: each form's own are matched to kinetic theory."""

from collections.abc import Sequence

import numpy as np

from ...correlations.arrays import Matrix, vector
from ...correlations.transport import chung
from ...correlations.transport.anchored import MIXED_SIZE
from ...correlations.transport.dilute_residual import PHI
from ...correlations.transport.kinetic import Array, Gas, binary_conductivity, binary_viscosity

DILUTE_VOLUME = 1e3  # m3/mol
KINETIC_RULE = "matched to the kinetic theory of Chapman and Enskog, from the two pure gases"
# The states at which they are matched. Arrays here are indexed [pair, temperature, composition].
TEMPERATURES, FRACTIONS = (280.0, 450.0, 750.0), (0.1, 0.3, 0.5, 0.7, 0.9)
_T, _X = np.array(TEMPERATURES)[:, None], np.array(FRACTIONS)
# For two like gases the theory fixes only the sum of their phi; this pull towards Wilke's values settles the rest.
PULL, STEPS = 2e-3, 8

Pairs = Sequence[tuple[int, int]]


def kinetic_values(name: str, gases: Gas, pairs: Pairs) -> Array:
    """The "viscosity" or "conductivity" of the binaries. `gases` is indexed [component] or [component, temperature]."""
    first, second = (Gas(*(_of(field, side) for field in gases)) for side in zip(*pairs))
    return (binary_viscosity if name == "viscosity" else binary_conductivity)(first, second, _T, _X)


def wilke_phis(gases: Gas, pairs: Pairs) -> Array:
    """phi_ij and phi_ji of each pair, by Wilke (1950)."""
    ends = np.array(pairs)
    mu, mass = (values[ends] / values[ends[:, ::-1]] for values in (gases.mu.mean(axis=1), gases.MW))
    return (1.0 + np.sqrt(mu / np.sqrt(mass))) ** 2 / np.sqrt(8.0 * (1.0 + mass))


def without_anchors(values: Array, anchors: Array, pairs: Pairs) -> Array:
    """What a form must give so that its gas anchors, [component, temperature], make these values of it."""
    first, second = (_of(anchors, side) for side in zip(*pairs))
    return values / (first**_X * second ** (1.0 - _X))


def match_phis(table: list[Matrix], pairs: Pairs, pure: Array, wanted: Array, start: Array) -> list[list[float]]:
    """Write to `table`, and return, the phi_ij and phi_ji with which Sutherland's rule comes nearest to `wanted`."""
    first, second = (_of(pure, side) / wanted for side in zip(*pairs))
    ln_phis = np.log(start)
    for _ in range(STEPS):  # Gauss-Newton, on all the pairs at once
        phi_first, phi_second = np.exp(ln_phis).T[:, :, None, None]
        shares = _X / (_X + (1.0 - _X) * phi_first), (1.0 - _X) / (1.0 - _X + _X * phi_second)
        errors = (first * shares[0] + second * shares[1] - 1.0).reshape(len(pairs), -1)
        slopes = np.stack([f * s * (s - 1.0) for f, s in zip((first, second), shares)], -1).reshape(len(pairs), -1, 2)
        curvature = slopes.transpose(0, 2, 1) @ slopes + PULL * np.eye(2)
        gradient = np.einsum("psk,ps->pk", slopes, errors) + PULL * (ln_phis - np.log(start))
        ln_phis -= np.clip(np.linalg.solve(curvature, gradient[..., None])[..., 0], -0.7, 0.7)
    phis = np.exp(ln_phis).tolist()
    for (i, j), (phi_ij, phi_ji) in zip(pairs, phis):
        table[i][j][PHI], table[j][i][PHI] = phi_ij, phi_ji
    return phis


def match_chung(table: list[Matrix], pairs: Pairs, Cps: Matrix, wanted: Array, is_close: bool) -> list[list[float]]:
    """Write to `table`, and return, the corrections that bring Chung's dilute gas nearest to `wanted`.

    xi_ij and zeta_ij cannot do that without spoiling the dense gas. `Cps` is indexed [component][temperature].
    A close match has every term; the other is that of parameter files before version 3.
    """
    plain, mixed = np.empty_like(wanted), vector(MIXED_SIZE)
    for p, (i, j) in enumerate(pairs):
        binary = [[table[i][i], table[i][j]], [table[j][i], table[j][j]]]
        for c, x in enumerate(FRACTIONS):
            chung.chung_mix(binary, [x, 1.0 - x], mixed)
            for t, T in enumerate(TEMPERATURES):
                plain[p, t, c] = chung.chung_conductivity(mixed, T, DILUTE_VOLUME, x * Cps[i][t] + (1 - x) * Cps[j][t])
    count = chung.CORRECTION_TERMS if is_close else 3
    heat = (np.sqrt(_T) - chung.ROOT_COLD) / (chung.ROOT_HOT - chung.ROOT_COLD)
    terms = (2.0 * _X * (1.0 - _X))[:, None] * (1.0 - 2.0 * _X)[:, None] ** np.arange(count)
    curves = np.linalg.pinv(np.hstack([1.0 - heat, heat, heat * (1.0 - heat) * is_close])) @ (wanted / plain)
    curves[:, :2] = np.log(np.clip(curves[:, :2], 0.1, 10.0))  # the cold and the hot factor
    padded = np.pad(curves @ np.linalg.pinv(terms).T, [(0, 0), (0, 0), (0, chung.CORRECTION_TERMS - count)])
    corrections = padded.reshape(len(pairs), -1).tolist()
    for (i, j), correction in zip(pairs, corrections):
        table[j][i] = [*table[j][i][: chung.CORRECTION], *correction]  # i < j, and only [j][i] is read
    return corrections


def _of(values: Array, components: Sequence[int]) -> Array:
    return values[list(components)].reshape(len(components), -1, 1)
