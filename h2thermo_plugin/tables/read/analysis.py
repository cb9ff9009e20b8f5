"""From the cells of the composition's columns to mole fractions."""

import numpy as np
from numpy.typing import NDArray

from ...notation.amounts import ANALYSIS_TOLERANCE, molar_mass, mole_fractions
from ...notation.bases import bases_in_caption, bases_stated
from ...notation.composition import Makeup, identity, parse_balance, parse_makeup
from ...notation.headings import LIQUID_VOLUME, read_label, text_of
from ...notation.units import FLOW, FRACTION, MASS, MOLE, Unit, flow_unit, required_unit
from ...thermo_types import Floats
from ..files.numbers import NumberFormat, is_blank
from ..plan import COLUMNS, COMPONENT, Field, Plan
from .cells import Chunk, Column, read_amounts

ROUNDING = 1e-6  # a sum this near the whole needs no notice


def makeup_of(title: str, holds: str) -> Makeup:
    try:
        makeup = parse_makeup(read_label(title).name or title, holds)
    except ValueError as error:
        raise ValueError(f"cannot map the column {title!r} to {holds!r}: {error}") from None
    return {identity(each): z for each, z in makeup.items()}


def _column(position: int, field: Field) -> Column:
    unit = Unit(1.0, name=FLOW, kind=FLOW) if field.unit == FLOW else flow_unit(field.unit)
    unit = unit or (required_unit(field.unit, FRACTION) if field.unit else None)
    if unit and unit.sense and field.basis not in ("", unit.sense):
        raise ValueError(f"in the plan, {field.title!r} is in {field.unit} but by {field.basis}; keep one")
    return Column(position, field.title, unit, unit.kind if unit else FRACTION, float(field.factor))


class Analysis:
    """`components` are CAS numbers and lumps, in the order of the mole fractions that `read` returns."""

    def __init__(self, plan: Plan) -> None:
        def having(role: str) -> list[Column]:
            return [_column(i, each) for i, each in enumerate(plan.field) if each.role == role]

        self.columns, self.totals, self.basis_columns = having(COMPONENT), having("total"), having("basis")
        fields = [plan.field[column.position] for column in self.columns]
        self.is_of_flows = self.columns[0].kind == FLOW
        if len({column.kind for column in self.columns}) > 1 or (self.is_of_flows and plan.composition):
            raise ValueError("flows cannot stand beside fractions or a balance; leave out one of the two kinds")
        self._stated = [each.basis or (x.unit.sense if x.unit else "") for each, x in zip(fields, self.columns)]
        self.bases = [stated or plan.basis or MOLE for stated in self._stated]
        self._is_log = plan.layout != COLUMNS
        self._basis_in = bases_stated if self._is_log else bases_in_caption
        self._is_dry = np.array([each.dry for each in fields])
        self.makeups = [makeup_of(each.title, each.holds or read_label(each.title).name) for each in fields]
        # What the plan's own composition adds: fixed mole fractions, and last the balance.
        rest = parse_balance(plan.composition, plan.meanings) if plan.composition else []
        if plan.composition and not rest:
            raise ValueError("the plan has both a composition and fields that are components; keep one")
        self._fixed, makeups = [z for _, z in rest], self.makeups + [makeup for makeup, _ in rest]
        self.components = list(dict.fromkeys(cas for makeup in makeups for cas in makeup))
        self._makeups = np.array([[makeup.get(cas, 0.0) for cas in self.components] for makeup in makeups])
        self._MWs = self._makeups @ [molar_mass(cas) for cas in self.components]

    def _by_mass(self, chunk: Chunk) -> NDArray[np.bool_]:
        by_mass = np.tile([basis == MASS for basis in self.bases], (len(chunk.filled), 1))
        unstated = np.array([not stated for stated in self._stated])
        for k, cells in enumerate(zip(*map(chunk.cells, self.basis_columns))):
            said = frozenset().union(*(self._basis_in(text_of(cell)) for cell in cells))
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
            if self.is_of_flows:
                return self._of_flows(chunk, form, amounts, by_mass), np.ones(len(amounts))
            # Bare numbers are fractions or percentages, whichever they sum to.
            is_percent = np.sum(amounts, axis=1, where=is_bare) > 10.0
            amounts[is_bare & is_percent[:, None]] /= 100.0
            is_unscaled = is_bare.any(axis=1) & ~is_percent
            if self._fixed:
                rest, last = (
                    np.tile(self._fixed, (len(amounts), 1)),
                    np.arange(len(self._fixed)) == len(self._fixed) - 1,
                )
                amounts, is_balance = np.hstack([amounts, rest]), np.hstack([is_balance, last & (rest == 0.0)])
                by_mass = np.hstack([by_mass, last & by_mass[:, :1]])
            if self._is_dry.any():  # the others, such as the water, are shares of the whole
                wet = amounts[:, : len(self._is_dry)] @ ~self._is_dry
                amounts[:, np.flatnonzero(self._is_dry)] *= 1.0 - wet[:, None]
            for k in np.flatnonzero(is_balance.any(axis=1)).tolist():
                if is_balance[k].sum() > 1 or is_unscaled[k] or by_mass[k].any() != by_mass[k].all():
                    chunk.problems.setdefault(k, "a balance needs all the other amounts, with units and on one basis")
                elif self._fixed and all(map(is_blank, (chunk.cell(k, column) for column in self.columns))):
                    chunk.problems.setdefault(k, f"{self.columns[0].title} is empty")
                amounts[k, is_balance[k]] = max(0.0, 1.0 - amounts[k].sum())
            shares = amounts.sum(axis=1)
            zs = amounts / shares[:, None]
            if by_mass.any():
                zs, totals = mole_fractions(amounts, by_mass, self._MWs)
                shares = np.where(shares == 0.0, 0.0, totals)
        self._check_sums(chunk, shares)
        return zs @ self._makeups, shares

    def _check_sums(self, chunk: Chunk, shares: Floats) -> None:
        last = max(self.columns, key=lambda column: column.position)
        for k in np.flatnonzero(~(np.abs(shares - 1.0) <= ROUNDING)).tolist():
            if not abs(shares[k] - 1.0) <= ANALYSIS_TOLERANCE + 1e-12:
                why = f"the composition sums to {100.0 * shares[k]:.6g} %, too far from 100 % to normalise"
                chunk.problems.setdefault(k, why)
            elif chunk.is_cut_short(k, last):
                why = f"it ends before the column {last.title}, and sums to {100.0 * shares[k]:.6g} %, so it may be cut"
                chunk.problems.setdefault(k, why)

    def _of_flows(self, chunk: Chunk, form: NumberFormat, flows: Floats, by_mass: NDArray[np.bool_]) -> Floats:
        moles = np.where(by_mass, 1e3 * flows / self._MWs, flows)
        for k, i in np.argwhere(flows == 0.0).tolist() if self._is_log else ():  # no sum would show a logger's gap
            if is_blank(chunk.cell(k, self.columns[i])):
                chunk.problems.setdefault(k, f"{self.columns[i].title} is empty")
        for total in self.totals:
            is_mass = ((total.unit and total.unit.sense) or self.bases[0]) == MASS
            found = 1e-3 * moles @ self._MWs if is_mass else moles.sum(axis=1)
            stated = read_amounts(chunk, [total], form, by_mass).values[:, 0]
            for k in np.flatnonzero((stated > 0.0) & (np.abs(found / stated - 1.0) > ANALYSIS_TOLERANCE)).tolist():
                chunk.problems.setdefault(k, f"its flows sum to {100.0 * found[k] / stated[k]:.4g} % of {total.title}")
        for k in range(len(moles)):
            if not moles[k].sum() > 0.0 or chunk.is_cut_short(k, self.columns[-1]):
                chunk.problems.setdefault(k, "it has no flow, or is cut short")
        return moles / moles.sum(axis=1, keepdims=True) @ self._makeups
