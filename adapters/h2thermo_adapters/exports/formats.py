"""export(): a flasher's constants in another program's format, with what that format loses."""

import os
import textwrap
from pathlib import Path
from typing import NamedTuple

from h2thermo_plugin.output import write_text
from h2thermo_plugin.thermo_types import Flasher

from . import cantera_yaml, eclipse, sheet
from .frozen import freeze

FORMATS = ("cantera", "eclipse", "sheet")
_TITLE = "Peng-Robinson constants written by h2thermo."
_SPREADSHEETS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


class Export(NamedTuple):
    text: str
    losses: list[str]  # also in the text, as comments

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file whole or not at all. A sheet whose name ends in .xlsx becomes a workbook."""
        if (suffix := Path(path).suffix.lower()) in _SPREADSHEETS:
            raise ValueError(f"cannot write {path} as a {suffix} workbook; only a sheet can be one, and only as .xlsx")
        write_text(Path(path), self.text)


class _Sheet(Export):
    rows: sheet.Rows

    def save(self, path: str | os.PathLike[str]) -> None:
        if Path(path).suffix.lower() == ".xlsx":
            sheet.save_workbook(self.rows, Path(path))
        else:
            super().save(path)


def export(
    format: str,
    flasher: Flasher,
    T: float | None = None,
    *,
    units: str = "METRIC",
    volume_shift: bool = False,
    regions: int = 1,
) -> Export:
    """A Peng-Robinson flasher's constants as "cantera", "eclipse" or "sheet", with what that format loses.

    Any k_ij(T) is frozen at `T`, in K, which is then required. The other options are Eclipse's: `units` is "METRIC"
    or "FIELD", `volume_shift` writes SSHIFT, and `regions` is the deck's number of EOS regions (item 9 of TABDIMS).
    A model that the formats cannot hold, such as "multifluid", is a ValueError.

        result = export("eclipse", h2.flasher(["H2", "CH4"], "refined"), T=320.0, regions=2)
        result.save("props.inc")
        print(*result.losses)
    """
    if format not in FORMATS:
        raise ValueError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    if format != "eclipse" and (units.upper() != "METRIC" or volume_shift or regions != 1):
        raise ValueError(f"units, the volume shift and regions are options of the eclipse format, not of {format}")
    frozen = freeze(flasher, T)
    if format == "sheet":
        rows, lost = sheet.write(frozen)
        rows.append([])
        rows.extend([f"Note: {line}"] for line in (_TITLE, *lost))
        result = _Sheet(sheet.as_csv(rows), lost)
        result.rows = rows
        return result
    if format == "cantera":
        mark, (body, lost) = "# ", cantera_yaml.write(frozen)
    else:
        mark, (body, lost) = "-- ", eclipse.write(frozen, units, volume_shift, regions)
    comments = [
        textwrap.fill(line, 110, initial_indent=mark, subsequent_indent=mark + "  ") for line in (_TITLE, *lost)
    ]
    return Export("\n".join([*comments, "", body, ""]), lost)
