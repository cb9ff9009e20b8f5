"""How composition enters a multi-fluid mixture: the reducing functions and departure weights of GERG-2008.

Kunz and Wagner, "The GERG-2008 wide-range equation of state for natural gases and other mixtures" (2012).
A reducing function is written Y = sum z_i^2 Y_i + sum Y_ij z_i z_j (z_i + z_j) / (beta^2 z_i + z_j), which is
homogeneous of degree 2, so its derivatives by amount need no constraint.
"""

from ..arrays import Matrix, Vector, dot

# A row of `fluids`: the reducing temperature and volume, the index of its function, and its own R less the mixture's.
OF_T, OF_V, OWN_FUNCTION, EXCESS_R = range(4)
# A row of `pairs`: Y_ij at OF_T and OF_V, beta^2 at SKEW + OF_T and SKEW + OF_V, and the two components.
SKEW, PAIR_I, PAIR_J = 2, 4, 5
# A row of `links`: two components, and the index and the weight F of their departure function.
LINK_I, LINK_J, LINK_FUNCTION, LINK_F = range(4)


def shares(x: float, y: float, skew: float) -> tuple[float, float]:
    """x and y over skew x + y. Where both vanish, the limit depends on the path; this takes them to be equal."""
    total = skew * x + y
    if abs(total) < 1e-300:
        x, y, total = 1.0, 1.0, skew + 1.0
    inverse = 1.0 / total
    return x * inverse, y * inverse


def reducing(fluids: Matrix, pairs: Matrix, zs: Vector, which: int, slopes: Vector) -> float:
    """The reducing temperature (OF_T) or volume (OF_V). It writes n d ln(Y) / dn_i, as the fractions follow n_i."""
    for i in range(len(zs)):
        slopes[i] = 2.0 * zs[i] * fluids[i][which]
    for k in range(len(pairs)):
        row = pairs[k]
        i, j, skew = int(row[PAIR_I]), int(row[PAIR_J]), row[SKEW + which]
        x, y = zs[i], zs[j]
        r, q = shares(x, y, skew)
        slopes[i] += row[which] * y * (r + q + r * (1.0 - skew * (r + q)))
        slopes[j] += row[which] * x * (r + q + q * (1.0 - r - q))
    Y = 0.5 * dot(zs, slopes)  # by Euler's theorem
    for i in range(len(zs)):
        slopes[i] = slopes[i] / Y - 2.0
    return Y


def add_reducing_curvatures(fluids: Matrix, pairs: Matrix, zs: Vector, which: int, scale: float, sums: Matrix) -> None:
    """Add `scale` times d2Y / dz_i dz_j."""
    for i in range(len(zs)):
        sums[i][i] += 2.0 * scale * fluids[i][which]
    for k in range(len(pairs)):
        row = pairs[k]
        i, j, skew, size = int(row[PAIR_I]), int(row[PAIR_J]), row[SKEW + which], scale * row[which]
        r, q = shares(zs[i], zs[j], skew)
        by_i, by_j = 1.0 - skew * (r + q), 1.0 - r - q
        cross = size * (r + q + r * by_i + q * by_j - r * q * (by_i + skew * by_j))
        sums[i][i] += 2.0 * size * q * q * by_i
        sums[j][j] += 2.0 * size * skew * r * r * by_j
        sums[i][j] += cross
        sums[j][i] += cross


def fill_weights(fluids: Matrix, links: Matrix, zs: Vector, weights: Vector) -> None:
    """Write each function's weight in the mixture."""
    for k in range(len(links)):
        weights[int(links[k][LINK_FUNCTION])] = 0.0
    for i in range(len(zs)):
        weights[int(fluids[i][OWN_FUNCTION])] = zs[i]
    for k in range(len(links)):
        row = links[k]
        weights[int(row[LINK_FUNCTION])] += row[LINK_F] * zs[int(row[LINK_I])] * zs[int(row[LINK_J])]


def fill_partials(fluids: Matrix, links: Matrix, zs: Vector, own: Vector, partials: Vector) -> None:
    """Write d(n q) / dn_i at constant tau and delta, where q is the weighted sum of the functions' `own` values."""
    departure = 0.0
    for i in range(len(zs)):
        partials[i] = own[int(fluids[i][OWN_FUNCTION])]
    for k in range(len(links)):
        row = links[k]
        i, j, value = int(row[LINK_I]), int(row[LINK_J]), row[LINK_F] * own[int(row[LINK_FUNCTION])]
        partials[i] += zs[j] * value
        partials[j] += zs[i] * value
        departure += zs[i] * zs[j] * value
    for i in range(len(zs)):
        partials[i] -= departure
