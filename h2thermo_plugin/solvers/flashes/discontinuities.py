"""States inside a jump of the state functions: a pure or nearly pure fluid boiling, or a binary's three phases."""

from math import exp

from ...correlations.arrays import Vector, vector
from ...correlations.constants import CRITICAL_PACKING, LIQUID, VAPOUR
from ..interface import Conditions
from ..phases import COUNT, OUTCOME, Phases, normalise
from ..stability import MAX_EXPONENT


def lever(conditions: Conditions, zs: Vector, below: Phases, above: Phases, share: float, mixed: Phases) -> None:
    """Mix the states on either side of a jump; `share` is that of `above`."""
    mixed.take(below)
    mixed.state[OUTCOME] = max(below.state[OUTCOME], above.state[OUTCOME])
    for k in range(below.size()):
        mixed.amounts[k] *= 1.0 - share
    for k in range(above.size()):
        amount, xs, twin = above.amounts[k] * share, above.zs[k], -1
        for m in range(below.size()):
            gap = 0.0
            for i in range(len(zs)):
                gap = max(gap, abs(xs[i] - below.zs[m][i]))
            if gap + abs(above.etas[k] / below.etas[m] - 1.0) <= 1e-4:
                twin = m
        if twin < 0:
            mixed.put(mixed.size(), xs, amount, above.etas[k])
            mixed.state[COUNT] += 1.0
        elif amount > 0.0:
            for i in range(len(zs)):
                mixed.zs[twin][i] = mixed.amounts[twin] * mixed.zs[twin][i] + amount * xs[i]
            mixed.amounts[twin] = normalise(mixed.zs[twin])
    largest = 0.0
    for i in range(len(zs)):
        largest = max(largest, zs[i])
    if mixed.size() == 2 and largest > 1.0 - 1e-6:
        share_traces(conditions, zs, mixed)


def share_traces(conditions: Conditions, zs: Vector, pair: Phases) -> None:
    """Divide the traces in a nearly pure fluid by their K-values, which a jump too narrow to resolve has skipped."""
    if pair.etas[0] > pair.etas[1]:
        pair.swap(0, 1)
    if pair.etas[0] < CRITICAL_PACKING < pair.etas[1]:
        ys, xs, in_y, in_x = pair.zs[0], pair.zs[1], vector(len(zs)), vector(len(zs))
        conditions.fill_ln_phis(xs, LIQUID, in_x)
        conditions.fill_ln_phis(ys, VAPOUR, in_y)
        for i in range(len(zs)):
            k = exp(max(-MAX_EXPONENT, min(MAX_EXPONENT, in_x[i] - in_y[i])))
            xs[i] = zs[i] / (pair.amounts[1] + pair.amounts[0] * k)
            ys[i] = k * xs[i]
        normalise(xs)
        normalise(ys)
