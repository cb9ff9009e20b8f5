"""An estimate of where a component would come out of the feed as a pure solid.

The solid's fugacity is the pure liquid's, corrected by the heat of fusion from the triple point. The rise of the
melting point with pressure is left out, so at high pressure a solid can form some kelvin above the mark.
"""

from math import inf, log

from ...correlations.arrays import Vector, vector
from ...correlations.constants import LIQUID, LOWEST_GIBBS, R
from ..interface import Conditions

NOTHING_FREEZES = -1


def frozen_component(conditions: Conditions, zs: Vector, melting_Ts: Vector, fusion_heats: Vector) -> int:
    """The index of the most supersaturated component. An unknown melting point or heat is given as 0."""
    n, T = len(zs), conditions.T
    in_feed, in_pure, pure = vector(n), vector(n), vector(n)
    conditions.fill_ln_phis(zs, LOWEST_GIBBS, in_feed)
    frozen, most = NOTHING_FREEZES, 0.0
    for i in range(n):
        if melting_Ts[i] > T:
            pure[i] = 1.0
            conditions.fill_ln_phis(pure, LIQUID, in_pure)
            pure[i], excess = 0.0, inf  # without a heat of fusion, anything below the melting point is marked
            if fusion_heats[i] > 0.0:
                excess = log(zs[i]) + in_feed[i] - in_pure[i] + fusion_heats[i] / R * (1.0 / T - 1.0 / melting_Ts[i])
            if excess > most:
                frozen, most = i, excess
    return frozen
