"""From the cells of the composition's columns to mole fractions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...notation.amounts import ANALYSIS_TOLERANCE, TRACE_SCALE, molar_mass, mole_fractions
from ...notation.units import FRACTION, MASS, MOLE, Unit, plain, unit_of
from ...thermo_types import Floats
from ..files.numbers import NumberFormat, is_blank
from ..guess import vocabulary as words
from ..guess.constituents import named_by
from ..guess.gas_columns import Part
from ..guess.headers import LIQUID_VOLUME, Heading, text_of
from ..guess.options import reference
from ..guess.quantities import Column
from ..guess.sample import Sample
from ..guess.surrounding_text import (
    bases_in_caption,
    bases_stated,
    basis_in_cells,
    basis_in_notes,
    check_percent_is_clear,
    check_remarks_are_known,
)
from ..guess.unknown_words import has_unknown_unit, unknown_basis, unknown_in_unit, unknown_words
from .cells import Chunk, read_amounts

ROUNDING = 1e-6  # a sum this near the whole needs no notice


class Basis(NamedTuple):
    """What the user says of columns that do not say."""

    basis: str = ""
    unit: Unit | None = None


def parse_basis(text: str | None) -> Basis:
    if not text:
        return Basis()
    if unit := unit_of(text, FRACTION):
        return Basis(unit.sense, unit)
    for basis, said in ((MOLE, words.MOLE_WORDS), (MASS, words.MASS_WORDS)):
        if plain(text) in said:
            return Basis(basis)
    raise ValueError(f"the basis is {text!r}; give mole or mass, or a unit such as mol%, wt% or fraction")


class Analysis:
    """`components` are CAS numbers and lumps, in the order of the mole fractions that `read` returns."""

    def __init__(
        self, parts: list[Part], given: Basis, headings: Sequence[Heading], sample: Sample, is_turned: bool
    ) -> None:
        self.parts = parts
        self.columns = [
            Column(p.heading.position, p.heading.title, u, FRACTION) for p, u in _units(parts, given, headings, sample)
        ]
        self._stated = [_own_basis(part, given) for part in parts]
        self.default, self.basis_columns = given.basis, []
        self._is_turned, self._basis_in = is_turned, bases_in_caption if is_turned else bases_stated
        if not all(self._stated) and not given.basis:
            self.basis_columns = self._find_basis_columns(headings, sample)
            positions = [column.position for column in self.columns]
            self.default = self._shared_basis() or basis_in_cells(sample, positions) or basis_in_notes(sample)
            if not self.default:
                check_percent_is_clear(headings, sample)
                check_remarks_are_known(headings, sample, self._captions(headings))
            if self.default != MASS:
                _check_labels_are_known([part for part, stated in zip(parts, self._stated) if not stated])
        if LIQUID_VOLUME in (*self._stated, self.default):
            raise ValueError("the composition is by liquid volume; give it by mole or by mass, or give --basis")
        self.components = list(dict.fromkeys(cas for part in parts for cas in part.makeup))
        self._makeups = np.array([[part.makeup.get(cas, 0.0) for cas in self.components] for part in parts])
        self._MWs = self._makeups @ [molar_mass(cas) for cas in self.components]

    @property
    def bases(self) -> list[str]:
        """Of each column; empty where nothing says, which counts as by mole."""
        return [stated or self.default for stated in self._stated]

    def _captions(self, headings: Sequence[Heading]) -> list[Heading]:
        """A turned table's rows of titles, which stand above its first component."""
        above = [each for each in headings if self._is_turned and each.position < self.columns[0].position]
        return [each for each in above if each in above[-1:] or not unknown_words(each.title)]

    def _shared_basis(self) -> str:
        is_main = [not column.unit or column.unit.scale > TRACE_SCALE for column in self.columns]
        shared = {stated for stated, main in zip(self._stated, is_main) if stated and main}
        if len(shared) > 1:
            title = self.columns[self._stated.index("")].title
            raise ValueError(f"the column {title!r} could be by mole or by mass, as others are; give --basis")
        return next(iter(shared), "")

    def _find_basis_columns(self, headings: Sequence[Heading], sample: Sample) -> list[Column]:
        """Columns of text such as "wt%", which give each row its own basis."""
        found, bare = [], {column.position: column for column in self.columns if not column.unit}
        used = {column.position for column in self.columns}
        for heading in (each for each in headings if each.position not in used):
            texts = sample.labels(heading.position)
            if self._is_turned:
                texts = {cell for cell in sample.cells(heading.position) if isinstance(cell, str)}
            units = [unit for text in texts if (unit := unit_of(text, FRACTION))]
            if heading.position - 1 in bare and any(unit.scale <= TRACE_SCALE for unit in units):
                title = bare[heading.position - 1].title
                raise ValueError(f"the unit of {title!r} stands in the next column; write each unit in its heading")
            said = {text: bases for text in sorted(texts) if (bases := self._basis_in(text_of(text)))}
            is_about_gas = all(word in words.ABOUT_COMPOSITION or word in words.AMOUNT_WORDS for word in heading.words)
            # A turned table's captions stand above its first component.
            is_caption = self._is_turned and heading.position < self.columns[0].position
            if said and (is_about_gas or is_caption):
                found.append(Column(heading.position, heading.title, None, "text"))
            elif text := next((text for text, bases in said.items() if bases != {MOLE}), None):
                raise ValueError(
                    f"the column {heading.title!r} says {text!r}, and the headings do not say whether the composition "
                    "is by mole or by mass; give --basis mole or --basis mass"
                )
        return found

    def row_bases(self, sample: Sample) -> set[str]:
        """Those that the first rows state for themselves, and "" if some row states none."""
        rows = zip(*(sample.cells(column.position) for column in self.basis_columns))
        return {basis for cells in rows for basis in self._stated_in(cells) or [""]}

    def _stated_in(self, cells: Sequence[object]) -> frozenset[str]:
        return frozenset().union(*(self._basis_in(text_of(cell)) for cell in cells))

    def _by_mass(self, chunk: Chunk) -> NDArray[np.bool_]:
        by_mass = np.tile([basis == MASS for basis in self.bases], (len(chunk.filled), 1))
        unstated = np.array([not stated for stated in self._stated])
        for k, cells in enumerate(zip(*map(chunk.cells, self.basis_columns))):
            said = self._stated_in(cells)
            if len(said) > 1 or LIQUID_VOLUME in said:
                chunk.problems.setdefault(k, f"its composition is by {' and by '.join(sorted(said))}; give --basis")
            elif said:
                by_mass[k, unstated] = MASS in said
        return by_mass

    def read(self, chunk: Chunk, form: NumberFormat) -> tuple[Floats, Floats]:
        """Mole fractions that sum to 1, and what each row summed to. What is wrong with a row joins its problems."""
        by_mass = self._by_mass(chunk)
        amounts, is_bare, is_balance = read_amounts(chunk, self.columns, form, by_mass)
        for k, i in np.argwhere(amounts < 0.0).tolist():
            chunk.problems.setdefault(k, f"{self.columns[i].title} is negative")
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            # Bare numbers are fractions or percentages, whichever they sum to.
            is_percent = np.sum(amounts, axis=1, where=is_bare) > 10.0
            amounts[is_bare & is_percent[:, None]] /= 100.0
            for k in np.flatnonzero(is_balance.any(axis=1)).tolist():
                is_unscaled = is_bare[k].any() and not is_percent[k]
                if is_balance[k].sum() > 1 or is_unscaled or by_mass[k].any() != by_mass[k].all():
                    chunk.problems.setdefault(k, "a balance needs all the other amounts, with units and on one basis")
                amounts[k, is_balance[k]] = max(0.0, 1.0 - amounts[k].sum())
            shares = amounts.sum(axis=1)
            zs = amounts / shares[:, None]
            if by_mass.any():
                zs, totals = mole_fractions(amounts, by_mass, self._MWs)
                shares = np.where(shares == 0.0, 0.0, totals)
        last = max(self.columns, key=lambda column: column.position)
        for k in np.flatnonzero(~(np.abs(shares - 1.0) <= ROUNDING)).tolist():
            if not abs(shares[k] - 1.0) <= ANALYSIS_TOLERANCE + 1e-12:
                why = f"the composition sums to {100.0 * shares[k]:.6g} %, too far from 100 % to normalise"
                chunk.problems.setdefault(k, why)
            elif chunk.is_cut_short(k, last):
                why = f"it ends before the column {last.title}, and sums to {100.0 * shares[k]:.6g} %, so it may be cut"
                chunk.problems.setdefault(k, why)
        return zs @ self._makeups, shares


def _units(
    parts: list[Part], given: Basis, headings: Sequence[Heading], sample: Sample
) -> list[tuple[Part, Unit | None]]:
    """Bare numbers can be told apart by their sum only if all are bare."""
    own = [part.heading.unit if part.heading.unit and part.heading.unit.kind == FRACTION else None for part in parts]
    spans = [unit if (unit := part.heading.group.unit) and unit.kind == FRACTION else None for part in parts]
    # A unit in another row of the header, over or under one component alone, is a merged cell that spans them all.
    is_merged = [unit.scale > TRACE_SCALE and not _has_own_unit(part) for part, unit in zip(parts, own) if unit]
    texts = [
        {plain(text_of(cell)) for cell in sample.cells(part.heading.position) if not is_blank(cell)} for part in parts
    ]
    balances = [bool(each) and all(text in words.BALANCE for text in each) for each in texts]
    if balances.count(False) > 1 and is_merged == [True]:
        own = [None] * len(parts)
    if any(own) or len({unit.scale for unit in spans if unit}) > 1 or any(u and u.scale <= TRACE_SCALE for u in spans):
        own = [unit or span for unit, span in zip(own, spans)]
    units = [unit or given.unit for unit in own]
    if any(units):
        units = [unit or (unit_of("%", FRACTION) if is_balance else None) for unit, is_balance in zip(units, balances)]
    if any(units) and not all(units):
        bare = parts[units.index(None)].heading
        raise ValueError(
            f"the column {bare.title!r} has no unit but other components do; give it one with --basis, such as "
            f'--basis mol%, or leave it out with --ignore "{reference(bare, headings)}"'
        )
    return list(zip(parts, units))


def _check_labels_are_known(parts: list[Part]) -> None:
    """For columns that state no basis: an unknown word in a unit, or under every one of them, may be one."""
    for part in parts:
        title, *others = part.heading.labels
        if part.named is None and unknown_in_unit(f"({title.unit_text})"):
            raise unknown_basis(title.text)
        for label in filter(has_unknown_unit, (*others, part.heading.group)):
            raise unknown_basis(label.text)
    below = [{label.text for label in part.heading.labels[1:] if not label.unit} for part in parts]
    for text in sorted(set.intersection(*below)) if len(parts) > 1 else []:
        if unknown_words(text) and not any(map(str.isdigit, text)):
            raise unknown_basis(text)


def _has_own_unit(part: Part) -> bool:
    return any(label.unit and named_by(label).is_substance for label in part.heading.labels) or part.named is None


def _own_basis(part: Part, given: Basis) -> str:
    bases, title = part.bases, part.heading.title
    if len(bases) > 1:
        if given.basis:
            return given.basis
        raise ValueError(f"the column {title!r} is said to be both by mole and by mass; give --basis")
    basis = next(iter(bases), "")
    in_unit = part.heading.unit and part.heading.unit.sense
    if given.basis and basis != given.basis and not in_unit:
        return given.basis
    is_main = part.heading.unit and part.heading.unit.scale > TRACE_SCALE
    if given.basis and basis != given.basis and is_main:
        raise ValueError(f"the column {title!r} is by {basis}, but --basis says {given.basis}; drop the option")
    return basis
