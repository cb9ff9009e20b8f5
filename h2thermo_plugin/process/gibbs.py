"""The amounts of least Gibbs energy that keep every element.

Amounts are exact fractions, so that an element at 1e-20 balances as well as the rest. Each reaction makes one
component from the most abundant ones, so that the reactions hardly disturb each other.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import exp, log

import numpy as np
from scipy.optimize import brentq, linprog

from ..errors import ConvergenceError
from ..thermo_types import Floats

NEGLIGIBLE = 1e-150  # mol: a component that falls below this is left there
TOLERANCE, STEP, LONGEST_STEP = 1e-8, 1e-5, 3.0  # in ln K, and in the logarithm of an amount

Amounts = list[Fraction]
Atoms = dict[int, list[Fraction]]  # of each element, for each component that takes part
Reactions = dict[int, dict[int, Fraction]]  # by the component that is made: the change of each for one mole of it
Potentials = Callable[[Floats], Floats]  # mu / RT of the components, from their amounts


def reactions_of(atoms: Atoms, order: Sequence[int]) -> Reactions:
    """Each component is made from those before it, if it can be."""
    basis: list[tuple[int, list[Fraction], dict[int, Fraction]]] = []  # a pivot, atoms, and what adds up to them
    reactions = {}
    for i in order:
        left, parts = atoms[i], {i: Fraction(1)}
        for pivot, row, made_of in basis:
            if share := left[pivot] / row[pivot]:
                left = [own - share * other for own, other in zip(left, row)]
                parts |= {k: parts.get(k, 0) - share * count for k, count in made_of.items()}
        if any(left):
            basis.append((next(k for k, count in enumerate(left) if count), left, parts))
        else:
            reactions[i] = {k: count for k, count in parts.items() if count}
    return reactions


def first_amounts(atoms: Atoms, feed: Sequence[float]) -> Amounts:
    """The feed, with a little of every component that its elements can make."""
    amounts = [Fraction(z if z > NEGLIGIBLE else 0.0) for z in feed]
    reactions = list(reactions_of(atoms, list(atoms)).values())
    if not (reactions and (absent := [i for i in atoms if not amounts[i]])):
        return amounts
    # The extents that make the most of the absent ones, each counted up to 1. No amount enters, so no trace is lost.
    made = np.array([[float(reaction.get(i, 0)) for reaction in reactions] for i in absent])
    gains, bounds = (
        [0.0] * len(reactions) + [-1.0] * len(absent),
        [(None, None)] * len(reactions) + [(0, 1)] * len(absent),
    )
    found = linprog(gains, np.hstack([-made, np.eye(len(absent))]), np.zeros(len(absent)), bounds=bounds)
    if not found.success:
        raise ConvergenceError(f"the components that the feed can make were not found: {found.message}")
    possible = [i for i, gain in zip(absent, found.x[len(reactions) :]) if gain > 0.5]
    wanted = {i: Fraction(float(change)) for i, change in zip(absent, made @ found.x[: len(reactions)])}
    wanted |= {
        i: Fraction(sum(float(each.get(i, 0)) * x for each, x in zip(reactions, found.x))) for i in atoms if amounts[i]
    }
    changes = [Fraction(0)] * len(amounts)
    for j, reaction in reactions_of(atoms, [*(i for i in atoms if amounts[i]), *possible]).items():
        changes = _moved(changes, reaction, wanted[j] * bool(possible))
    extent = min((amounts[i] / -change for i, change in enumerate(changes) if change < 0), default=Fraction(0)) / 2
    return [amount + extent * change for amount, change in zip(amounts, changes)]


def _moved(amounts: Amounts, reaction: dict[int, Fraction], extent: Fraction) -> Amounts:
    return [amount + extent * reaction[i] if i in reaction else amount for i, amount in enumerate(amounts)]


def _best_reactions(atoms: Atoms, amounts: Amounts) -> Reactions:
    return reactions_of(atoms, sorted((i for i in atoms if amounts[i]), key=lambda i: -amounts[i]))


def ideal_equilibrium(atoms: Atoms, amounts: Amounts, pure: Floats) -> Amounts:
    """Roughly that of an ideal gas whose pure components have these mu / RT, by one reaction at a time."""
    for _ in range(200):
        before = amounts
        for reaction in _best_reactions(atoms, amounts).values():
            amounts = _balanced(amounts, reaction, pure)
        if all(abs(new - old) <= new / 50 or new < NEGLIGIBLE for new, old in zip(amounts, before)):
            break
    return amounts


def _balanced(amounts: Amounts, reaction: dict[int, Fraction], pure: Floats) -> Amounts:
    """The extent is counted from the nearer of its ends, so that what is almost used up keeps its digits."""
    low = max(-amounts[i] / count for i, count in reaction.items() if count > 0)
    high = min(-amounts[i] / count for i, count in reaction.items() if count < 0)
    span, ln_total = float(high - low), log(sum(amounts))
    rows = [
        (float(count), float(amounts[i] + count * (low if count > 0 else high)), pure[i] - ln_total)
        for i, count in reaction.items()
    ]

    def drive(y: float) -> float:
        return sum(c * (mu + log(rest + abs(c) * span / (1.0 + exp(-y if c > 0 else y)))) for c, rest, mu in rows)

    if (reach := log(10.0 * span / NEGLIGIBLE)) < 1.0:
        return amounts
    y = -reach if drive(-reach) > 0.0 else reach if drive(reach) < 0.0 else brentq(drive, -reach, reach, xtol=1e-4)
    near = Fraction(span / (1.0 + exp(abs(y))))
    return _moved(amounts, reaction, low + near if y < 0.0 else high - near)


def equilibrium(atoms: Atoms, amounts: Amounts, potentials: Potentials) -> Amounts:
    """By Newton's method in the logarithms of the components that are made, from a start that is of the right size.

    It takes an ideal gas's slopes for as long as they serve, and then differences.
    """
    mus, is_ideal = potentials(_floats(amounts)), True
    for _ in range(300):
        ns, reactions = _floats(amounts), _best_reactions(atoms, amounts)
        drives = {j: sum(float(count) * mus[i] for i, count in each.items()) for j, each in reactions.items()}
        reactions = {j: each for j, each in reactions.items() if ns[j] > NEGLIGIBLE or drives[j] < 0.0}
        if (worst := max((abs(drives[j]) for j in reactions), default=0.0)) < TOLERANCE:
            return amounts
        counts = np.array([[float(each.get(i, 0)) for i in range(len(ns))] for each in reactions.values()])
        changes = counts * ns[list(reactions), None]  # of each amount, by the logarithm of each that is made
        ideal = counts @ (changes / np.where(ns > 0.0, ns, 1.0) - changes.sum(axis=1, keepdims=True) / ns.sum()).T
        slopes = [ideal]
        if not is_ideal:
            real = counts @ np.array([potentials(ns + STEP * each) - mus for each in changes]).T / STEP
            slopes.insert(0, real + 1e-4 * ideal)  # beside a pure liquid, G can be a straight line
        for each in slopes:
            steps = np.linalg.lstsq(each, -counts @ mus, rcond=None)[0]
            if found := _descended(amounts, mus, reactions, counts, steps, potentials):
                amounts, mus = found
                break
        else:
            if not is_ideal:
                break
        is_ideal = is_ideal and np.abs(counts @ mus).max() < 0.2 * worst
    raise ConvergenceError(f"the chemical equilibrium was not reached; ln K of a reaction is still {worst:.2g} off")


def _descended(
    amounts: Amounts, mus: Floats, reactions: Reactions, counts: Floats, steps: Floats, potentials: Potentials
) -> tuple[Amounts, Floats] | None:
    """As far along the steps as makes G less, or where that is too small a change to see, the drives."""
    ns, steps = _floats(amounts), steps / max(1.0, np.abs(steps).max() / LONGEST_STEP)
    for halvings in range(30):
        trial = amounts
        for (j, reaction), step in zip(reactions.items(), (steps / 2**halvings).tolist()):
            trial = _moved(trial, reaction, Fraction(ns[j] * exp(step)) - amounts[j])
        if any(new < old / 100 for new, old in zip(trial, amounts)):
            continue
        new_mus = potentials(new_ns := _floats(trial))
        gain = float(new_ns @ new_mus - ns @ mus)
        is_nearer = np.linalg.norm(counts @ new_mus) < np.linalg.norm(counts @ mus)
        if gain < -1e-10 or (gain < 1e-9 and is_nearer):
            return trial, new_mus
    return None


def _floats(amounts: Amounts) -> Floats:
    return np.array(amounts, dtype=float)
