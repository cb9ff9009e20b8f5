"""A sheet of constants, as CSV or a workbook, to type into Aspen, HYSYS or DWSIM."""

import csv
import re
from io import StringIO
from pathlib import Path
from typing import TypeAlias

import h2thermo_plugin as h2
from h2thermo_plugin.correlations.cubic.attraction import slope_1976
from h2thermo_plugin.output import whole_file

from . import losses, transport_losses
from .frozen import Frozen

Rows: TypeAlias = list[list[str | float | None]]

_OTHER_TABLES = ("heat_capacity.", "lbc.", "chung.", "xi_ij", "zeta_ij")
_HEADINGS = (
    "component",
    "CAS",
    "Tc (K)",
    "Pc (bar)",
    "acentric factor (for the 1976 alpha)",
    "MW (g/mol)",
    "c in V = V_PR - c (cm3/mol)",
)


def write(frozen: Frozen) -> tuple[Rows, list[str]]:
    cubic, constants = frozen.plain, frozen.flasher.constants
    rows: Rows = [[*_HEADINGS]]
    for i, (name, omega) in enumerate(zip(frozen.names, frozen.omegas(slope_1976))):
        rows.append(
            [name, constants.CASs[i], cubic.Tc[i], 1e-5 * cubic.Pc[i], omega, constants.MWs[i], 1e6 * cubic.c[i]]
        )
    rows += [[], [f"kij at {frozen.T:g} K", *frozen.names]]
    rows += [[name, *row] for name, row in zip(frozen.names, cubic.kijs)]
    if others := _other_constants(frozen):
        rows += [[], ["for that correlation only, never as general constants", "component", "value", "source"], *others]
    shift = losses.translation(frozen, " That is so only if the simulator has no Peneloux shift to take c.")
    return rows, [
        *losses.of_equation(frozen),
        *transport_losses.shared_lbc_constants(frozen),
        *losses.frozen_translation(frozen),
        *shift,
    ]


def _other_constants(frozen: Frozen) -> Rows:
    records = h2.parameter_sources(frozen.flasher) if hasattr(frozen.flasher, "sources") else []
    return [
        [record.name, " + ".join(record.components), record.value, record.source]
        for record in records
        if record.name.startswith(_OTHER_TABLES) and record.source != "default"
    ]


def as_csv(rows: Rows) -> str:
    text = StringIO()
    csv.writer(text, lineterminator="\n").writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue()


def _csv_cell(cell: str | float | None) -> str | float | None:
    if isinstance(cell, str):
        cell = _printable(cell)
        # CSV cannot mark a cell as text, so a spreadsheet would run this one as a formula.
        return f"'{cell}" if cell.lstrip().startswith(tuple("=+-@")) else cell
    return f"{cell:.10g}" if isinstance(cell, float) else cell


def _printable(text: str) -> str:
    """A workbook cannot hold control characters, and in CSV a bare carriage return would start a new row."""
    return re.sub(r"[\x00-\x1f]", " ", text)


def save_workbook(rows: Rows, path: Path) -> None:
    from openpyxl import Workbook  # slow to import, and other exports do without it

    book = Workbook()
    sheet = book.create_sheet("constants", 0)
    book.remove(book.worksheets[1])
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(line, column, _printable(value) if isinstance(value, str) else _number_or_text(value))
            if isinstance(value, str):
                cell.data_type = "s"  # or "=1+1" would become a formula
    with whole_file(path) as draft:
        book.save(draft)


def _number_or_text(value: object) -> float | str | None:
    return value if value is None or isinstance(value, int | float) else str(value)
