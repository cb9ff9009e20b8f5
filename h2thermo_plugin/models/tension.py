"""Interfacial tension for thermo's phases: the numbers of a flasher, and the two sides of an interface."""

from collections.abc import Sequence
from math import exp, log

import numpy as np
from chemicals.interface import Pitzer_sigma

from ..correlations.arrays import Vector, dot, vector
from ..correlations.constants import LIQUID, VAPOUR
from ..correlations.cubic.attraction import Cubic
from ..correlations.tension import Side, Tension
from ..limits.interfaces import tension_limits
from ..parameters.interfaces import on_water, shipped_tables
from ..parameters.names import without_spin
from ..parameters.schema import HYDROGEN, WATER
from ..solvers.interface import Eos, conditions_at, volume
from ..solvers.pure import saturation_at
from ..thermo_types import Phase, PropertyObject
from .data import clone
from .transport.water import is_solute

COLDEST, HOTTEST, NODES, DEGREE = 0.3, 0.98, 12, 6  # of Tc; and of each parachor's curve
FAULTY_METHOD, SOUND_METHOD = "REFPROP_FIT", "REFPROP"
SOUND_BELOW, CRITICAL_EXPONENT = 0.95, 1.26  # of Tc: above it, thermo's fits can swing wildly
ESTIMATES = ("MIQUEU", "BROCK_BIRD", "SASTRI_RAO", "PITZER_SIGMA", "ZUO_STENBY", "Aleem")
MOST_STEPS, HIGHEST_P = 500, 1e9
HYDROGEN_PARACHOR = 34.0  # in (mN/m)^(1/4) cm3/mol, from the true liquid at 0.7 Tc


def steadied(original: PropertyObject) -> PropertyObject:
    """A SurfaceTension that has the equation of Mulero et al. (2012) itself, in place of thermo's fit to it."""
    if original.method != FAULTY_METHOD or SOUND_METHOD not in original.all_methods:
        return original
    new = clone(original)
    new.method = SOUND_METHOD
    return new


def steadied_mixture(original: PropertyObject) -> PropertyObject:
    new = clone(original)
    new.SurfaceTensions = list(map(steadied, original.SurfaceTensions))
    return new


def tension_of(phase: Phase) -> Tension:
    """Kept for as long as the methods of the pure surface tensions stay the same."""
    objects = phase.correlations.SurfaceTensions
    key = [(id(each), each.method) for each in objects]
    if (kept := phase.transport.tension) is None or kept[0] != key:
        kept = phase.transport.tension = key, _built(phase, objects)
    return kept[1]


def _built(phase: Phase, objects: Sequence[PropertyObject]) -> Tension:
    eos, constants, tables = phase.eos, phase.constants, shipped_tables()
    CASs, rows = [without_spin(cas) for cas in constants.CASs], []
    for cas, Tc, atoms, pure in zip(CASs, eos.Tc, [each or {} for each in constants.atomss], objects):
        is_polar = "H" in atoms and ("O" in atoms or "N" in atoms)
        rows.append([*on_water(cas, Tc, atoms, tables), float(is_polar), float(pure.method in (None, *ESTIMATES))])
    parachors = [_parachors(eos.subset([i]), cas, constants.Tts[i], steadied(objects[i])) for i, cas in enumerate(CASs)]
    of_salt = 1e-3 * tables["tension"]["salt_mN_per_m"] * phase.transport.aqueous.salinity
    water = CASs.index(WATER) if WATER in CASs else -1
    return Tension(list(eos.b), list(eos.Tc), parachors, rows, is_solute(eos, CASs), water, of_salt)


def _parachors(pure: Eos, cas: str, triple_T: float | None, known: PropertyObject) -> Vector:
    """Those that give the pure liquid its known tension, at the model's own densities."""
    Tc = pure.Tc[0]
    low, high = log(1.0 - HOTTEST), log(1.0 - min(max(COLDEST, (triple_T or 0.0) / Tc), 0.8))
    if cas == HYDROGEN and isinstance(pure, Cubic):  # a cubic is far from the liquid, which is below its range
        return [low, high, *[0.0] * DEGREE, log(HYDROGEN_PARACHOR * 1e-6 * 1e-3**0.25)]
    xs, found = np.cos(np.linspace(0.0, np.pi, NODES)), []
    for x in xs.tolist():
        Tr = 1.0 - exp(0.5 * (low + high + x * (high - low)))
        sound = min(Tr, SOUND_BELOW)
        sigma = known.method and known.T_dependent_property(sound * (known.Tc or Tc))
        sigma = sigma or Pitzer_sigma(sound * Tc, Tc, pure.Pc[0], pure.omega[0])
        sigma *= ((1.0 - Tr) / (1.0 - sound)) ** CRITICAL_EXPONENT
        _, thin, dense = saturation_at(at_T := conditions_at(pure, Tr * Tc, 0.0), [1.0])
        found.append(log(sigma**0.25 / (1.0 / volume(at_T, [1.0], dense) - 1.0 / volume(at_T, [1.0], thin))))
    return [low, high, *np.polyfit(xs, found, DEGREE).tolist()]


def side_at(like: Phase, zs: Vector, V: float) -> Side:
    return Side(zs, V, dot(zs, like.eos.b) / (V + conditions_at(like.eos, like.T, like.P).shift(zs)))


def side_of(phase: Phase) -> Side:
    return Side(phase.zs, phase.equation_V(), phase._packing)


def tension_between(liquid: Phase, other: Side | None) -> float:
    """In N/m, after any warnings. With no other phase, it is that beside the vapour at the liquid's bubble point."""
    if (mixture := liquid.correlations.SurfaceTensionMixture).method not in (None, *mixture.ranked_methods[:1]):
        return mixture.mixture_property(liquid.T, liquid.P, liquid.zs, liquid.ws())  # the user's choice
    sides = (other, side_of(liquid)) if other else _at_bubble_point(liquid.eos, liquid.zs, liquid.T)
    light, dense = sorted(sides, key=lambda side: dot(side.zs, liquid.constants.MWs) / side.V)
    sigma, doubts = tension_of(liquid).between(light, dense, liquid.T)
    for limit in tension_limits(doubts):
        liquid.ledger.give([limit])
    return sigma


def _at_bubble_point(eos: Eos, xs: Vector, T: float) -> tuple[Side, Side]:
    """By substitution, from where the liquid would boil unchanged. Near a critical point both sides end alike."""
    P, thin, dense = saturation_at(at_P := conditions_at(eos, T, 0.0), xs)
    ys, of_liquid, of_gas = xs, vector(len(xs)), vector(len(xs))
    for _ in range(MOST_STEPS if max(xs) < 1.0 else 0):
        at_P = at_P.at_pressure(P)
        dense, thin = at_P.fill_ln_phis(xs, LIQUID, of_liquid), at_P.fill_ln_phis(ys, VAPOUR, of_gas)
        amounts = [x * exp(min(inside - outside, 300.0)) for x, inside, outside in zip(xs, of_liquid, of_gas)]
        total = sum(amounts)
        before, ys = ys, [amount / total for amount in amounts]
        if abs(total - 1.0) + max(abs(y - old) for y, old in zip(ys, before)) < 1e-9:
            break
        P = min(P * total, HIGHEST_P)
    return Side(ys, volume(at_P, ys, thin), thin), Side(xs, volume(at_P, xs, dense), dense)
