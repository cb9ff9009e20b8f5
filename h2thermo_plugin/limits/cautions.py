"""Warnings that depend on the result of a flash. Each is given once for each flasher.

A flasher holds its cautions as plain lists, so they survive JSON and pickle. A caution names the rule that decides
whether it applies, and a component to watch: the rule is not asked until some phase holds enough of that one.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, Protocol
from weakref import finalize

from ..errors import EstimateWarning, OutOfRangeWarning, out_of_range_allowed, warn_user
from ..parameters.schema import WATER
from ..thermo_types import Flasher

TRACE = 1e-12  # the least mole fraction that counts as present
CATEGORIES = {"estimate": EstimateWarning, "range": OutOfRangeWarning}


class Part(Protocol):
    """One phase of a result: its share of the moles, its composition and its packing."""

    @property
    def amount(self) -> float: ...
    @property
    def zs(self) -> Sequence[float]: ...
    @property
    def eta(self) -> float: ...


class Result(NamedTuple):
    """A state, with its phases lightest first."""

    flasher: Flasher
    T: float
    P: float
    parts: Sequence[Part]
    has_gas: bool

    @property
    def liquids(self) -> Sequence[Part]:
        return self.parts[self.has_gas :]

    def feed_fraction(self, i: int) -> float:
        """A little less than it is, so that rounding does not decide for a feed typed at a threshold, such as 2 %."""
        return (1.0 - 1e-8) * sum([part.amount * part.zs[i] for part in self.parts])


class Caution(NamedTuple):
    """Stored flashers hold these fields in this order, so a new one goes last and has a default."""

    message: str  # what the result rests on, and the remedy; cautions with the same message count as one
    component: int
    least: float = TRACE  # mole fraction of that component in any one phase
    rule: str = "always"  # a key of RULES
    numbers: Sequence[float] = ()  # for the rule
    category: str = "estimate"  # a key of CATEGORIES


Rule = Callable[[Result, Caution], bool]
RULES: dict[str, Rule] = {"always": lambda result, caution: True}
_NEED_A_LIQUID: set[str] = set()


class _Pending(NamedTuple):
    """The cautions that a flasher has not given, and the least fraction of each component that one of them watches."""

    cautions: list[Caution]
    watched: list[tuple[int, float]]
    watched_in_gas: list[tuple[int, float]]


# By id(), so that a copy of a flasher, or one read from a file, starts afresh. Equal flashers hash alike, and slowly.
_pending: dict[int, _Pending] = {}
_in_trial = ContextVar("in_trial", default=False)


def rule(name: str, needs_liquid: bool = False) -> Callable[[Rule], Rule]:
    """Register a rule. Its module must be one that `import h2thermo_plugin` loads, for the sake of stored flashers."""
    if needs_liquid:
        _NEED_A_LIQUID.add(name)
    return lambda function: RULES.setdefault(name, function)


def set_cautions(flasher: Flasher, cautions: Sequence[Caution]) -> None:
    flasher.cautions = [list(caution._replace(numbers=list(caution.numbers))) for caution in cautions]
    if id(flasher) in _pending:
        _watch(flasher, cautions)


def cautions_of(flasher: Flasher) -> list[Caution]:
    if hasattr(flasher, "cautions"):
        return [Caution(*row) for row in flasher.cautions]
    if hasattr(flasher, "sources") and WATER in flasher.constants.CASs:
        message = (
            "this flasher was stored before h2thermo had a model of water, and can put many times too much water in "
            "a gas and too little gas in water; build it again with h2.flasher or h2.amend"
        )
        return [Caution(message, flasher.constants.CASs.index(WATER))]
    return []


def warn_cautions(flasher: Flasher, T: float, P: float, parts: Sequence[Part], has_gas: bool) -> None:
    """Give those of the flasher's warnings that apply to this result, and that it has not given yet."""
    pending = _pending.get(id(flasher)) or _start_watching(flasher)
    watched = pending.watched_in_gas if has_gas and len(parts) == 1 else pending.watched
    for part in parts:
        zs = part.zs
        for component, least in watched:
            if zs[component] >= least:
                _warn(pending.cautions, Result(flasher, T, P, parts, has_gas))
                return


@contextmanager
def trial_states() -> Iterator[None]:
    """For a search whose flashes are not its result: they give no warning of range, and use up no caution."""
    token = _in_trial.set(True)
    try:
        with out_of_range_allowed():
            yield
    finally:
        _in_trial.reset(token)


def is_watching(flasher: Flasher, zs: Sequence[float], lone_gas: bool) -> bool:
    """Whether a warning could still be due for a feed with fractions up to these; as one gas, or in any state."""
    pending = _pending.get(id(flasher)) or _start_watching(flasher)
    if lone_gas:
        return any(zs[component] >= least for component, least in pending.watched_in_gas)
    return any(zs[component] > 0.0 for component, _ in pending.watched)


def _start_watching(flasher: Flasher) -> _Pending:
    finalize(flasher, _pending.pop, id(flasher), None)
    return _watch(flasher, cautions_of(flasher))


def _watch(flasher: Flasher, cautions: Sequence[Caution]) -> _Pending:
    def thresholds(among: Sequence[Caution]) -> list[tuple[int, float]]:
        return list({each.component: each.least for each in sorted(among, key=lambda each: -each.least)}.items())

    in_gas = [caution for caution in cautions if caution.rule not in _NEED_A_LIQUID]
    pending = _pending[id(flasher)] = _Pending(list(cautions), thresholds(cautions), thresholds(in_gas))
    return pending


def _warn(cautions: list[Caution], result: Result) -> None:
    if _in_trial.get():
        return
    largest, skipped = (
        list(map(max, zip(*[part.zs for part in result.parts]))),
        () if result.liquids else _NEED_A_LIQUID,
    )
    due = {
        caution.message: caution.category
        for caution in cautions
        if largest[caution.component] >= caution.least
        and caution.rule not in skipped
        and RULES[caution.rule](result, caution)
    }
    for message, category in due.items():
        # Where warnings are errors, this raises before the caution is struck off, so that no later result slips by.
        warn_user(message, CATEGORIES[category])
        cautions = _watch(result.flasher, [other for other in cautions if other.message != message]).cautions
