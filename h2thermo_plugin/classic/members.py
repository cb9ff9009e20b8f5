"""Which of another library's compounds a model can describe, and the flasher that it shares for those."""

import os
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeAlias

import chemicals

from ..build.cubic import check_components
from ..build.flashers import flasher
from ..correlations.arrays import Vector
from ..lazy import cached_property
from ..limits.ledger import Ledger
from ..limits.records import Limit
from ..parameters.components import full_name, gas_cas
from ..parameters.files import MULTIFLUIDS, SHIPPED, STOCK, ModelChoice, load_model
from ..parameters.names import EQUILIBRIUM_HYDROGEN, MULTIFLUID_CASS, NORMAL_HYDROGEN
from ..parameters.salts import refuse_salt
from ..parameters.schema import HYDROGEN, Model
from .fluid import Fluid

Loaded: TypeAlias = str | Model  # a name, or what a parameter file held
HIGHEST_MELTING = 400.0  # K: above it are sugars, metals and the like, whose critical constants are guesses
MOST_KEPT = 256  # flashers


def loaded(model: ModelChoice) -> Loaded:
    """Raises ValueError for an unknown model."""
    if isinstance(model, str) and model in (*SHIPPED, STOCK, *MULTIFLUIDS):
        return model
    if isinstance(model, str | os.PathLike) and (path := Path(model)).is_file():
        return _from_file(path.resolve(), path.read_bytes())
    return load_model(model)


@lru_cache(maxsize=16)
def _from_file(path: Path, content: bytes) -> Model:
    return load_model(path)


def refuse_equilibrium_hydrogen(IDs: Any) -> None:
    """thermo looks the names up, and would take it for normal hydrogen."""
    for name in [IDs] if isinstance(IDs, str) else IDs if isinstance(IDs, list | tuple | dict) else ():
        if isinstance(name, str) and gas_cas(name) == EQUILIBRIUM_HYDROGEN:
            raise ValueError(f'thermo\'s older classes have no {name}; use h2.flasher([{name!r}], "multifluid")')


class Members:
    """Compounds by CAS number, with None for one that is absent. Those that the model refuses are `outside`."""

    def __init__(self, CASs: tuple[str | None, ...], model: Loaded) -> None:
        self.CASs, self.model, self.ledger = CASs, model, Ledger()
        present = {i: HYDROGEN if cas == NORMAL_HYDROGEN else cas for i, cas in enumerate(CASs) if cas is not None}
        self.is_reference = model in MULTIFLUIDS
        self.stand_in: list[Limit] = []
        lacking = [cas for cas in present.values() if cas not in MULTIFLUID_CASS and not _refusal(cas)]
        if self.is_reference and lacking:
            message = f'"{model}" has no equation for {full_name(lacking[0])}, so "refined" stands in for it'
            self.is_reference, self.stand_in = False, [Limit(message)]
        reasons = {
            i: "" if self.is_reference and cas in MULTIFLUID_CASS else _refusal(cas) for i, cas in present.items()
        }
        self.outside = {i: why for i, why in reasons.items() if why or model == STOCK}  # with the cause
        self.known = list(dict.fromkeys(cas for i, cas in present.items() if i not in self.outside))
        self.places = {i: self.known.index(cas) for i, cas in present.items() if i not in self.outside}

    def __reduce__(self) -> tuple[Any, ...]:
        return members_of, (self.CASs, self.model)

    @cached_property
    def _fluid(self) -> Fluid:
        return Fluid(flasher(self.known, "refined" if self.stand_in else self.model, liquids=min(len(self.known), 2)))

    @property
    def fluid(self) -> Fluid:
        if self.stand_in:
            self.ledger.give(self.stand_in)
        return self._fluid

    def narrowed(self, amounts: Sequence[float]) -> tuple[float, Vector]:
        """How much of these amounts the model describes, and the mole fractions of that in the flasher's order."""
        zs = [0.0] * len(self.known)
        for i, place in self.places.items():
            zs[place] += float(amounts[i])
        total = sum(zs)
        return total, [z / total for z in zs] if total else zs

    def widened(self, zs: Vector, feed: Sequence[float]) -> Vector:
        """A phase's fractions in the list's order. A compound that is listed twice is shared out as in the feed."""
        wide, (total, narrow) = [0.0] * len(self.CASs), self.narrowed(feed)
        for i, place in self.places.items():
            wide[i] = zs[place] * (feed[i] / total / narrow[place])
        return wide


_kept: dict[tuple[tuple[str | None, ...], str | int], Members] = {}


def members_of(CASs: tuple[str | None, ...], model: Loaded) -> Members:
    """The same object each time, as a flasher takes longer to build than a Chemical."""
    key = CASs, model if isinstance(model, str) else id(model)
    if (found := _kept.get(key)) is None:
        if len(_kept) >= MOST_KEPT:
            _kept.clear()
        found = _kept[key] = Members(CASs, model)
    return found


@cache
def _refusal(cas: str) -> str:
    """Why Peng-Robinson cannot describe this compound; empty if it can."""
    try:
        if not chemicals.check_CAS(cas):
            return "it has no CAS number"
        refuse_salt(cas)
        check_components([cas])
        full_name(cas)
    except ValueError as error:
        return str(error).partition("; leave it out")[0]
    melting = chemicals.Tm(cas) or 0.0
    return f"it is a solid up to {melting:.0f} K" if melting > HIGHEST_MELTING else ""
