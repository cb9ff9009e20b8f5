"""A copy of a user's workbook with cells or a sheet added. Each part that needs no change is copied byte for byte.

A library that loads a workbook and saves it again drops whatever it does not know, and Excel knows far more.
"""

import io
import posixpath
import re
import shutil
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from itertools import count
from pathlib import Path

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel

from .sheet_xml import EMPTY_SHEET, Moment, attribute, element, elements, with_cells, without

_TYPES = "[Content_Types].xml"
_MAIN_TYPE = re.compile(rb"application/vnd\.[\w.-]+\.main\+xml")
_MAIN_TYPES = {
    ".xlsx": b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xlsm": b"application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_DATE_FORMATS = {datetime: 22, date: 14, time: 21, timedelta: 46}  # built into every spreadsheet


class WorkbookCopy:
    def __init__(self, original: Path) -> None:
        with zipfile.ZipFile(original) as archive:
            self._parts = {name: _read(archive, name) for name in archive.namelist()}
        self._book = next(iter(self._links("", "officeDocument")), "xl/workbook.xml")
        self._date_styles: dict[type, int] = {}
        self._pieces: dict[str, Iterator[bytes]] = {}  # of large parts, made as they are written

    def add_cells(self, part: str, first_column: int, added: Mapping[int, Sequence[object]]) -> None:
        self._pieces[part] = with_cells(self._parts[part], first_column, added, self._dated)

    def add_sheet(self, name: str, rows: Sequence[Sequence[object]]) -> None:
        """It comes last, and is the one that shows when the workbook opens. A name that is taken gets a number."""
        sheets = [each[2] for each in elements("sheet").finditer(self._parts[self._book])]
        name = _unused(name, lambda text: text in [attribute(each, "name").lower() for each in sheets])
        relations = _relations_of(self._book)
        key = _unused(name, lambda text: text.encode() in self._parts[relations])
        part = posixpath.join(posixpath.dirname(self._book), "worksheets", f"{key}.xml")
        for other in (*self._links(self._book, "worksheet"), *self._links(self._book, "chartsheet")):
            self._edit(other, "sheetView", lambda attributes: without(attributes, "tabSelected"))
        active = b' activeTab="%d"' % len(sheets)
        self._edit(self._book, "workbookView", lambda attributes: without(attributes, "activeTab") + active)
        number = 1 + max(int(attribute(each, "sheetId")) for each in sheets)
        entry = f' xmlns:r="{_RELATIONS}" name="{name}" sheetId="{number}" r:id="{key}"'
        self._append(self._book, "sheets", "sheet", entry)
        link = f' Id="{key}" Type="{_RELATIONS}/worksheet" Target="worksheets/{key}.xml"'
        self._append(relations, "Relationships", "Relationship", link)
        self._append(_TYPES, "Types", "Override", f' PartName="/{part}" ContentType="{_SHEET_TYPE}"')
        self._parts[part] = b"".join(with_cells(EMPTY_SHEET, 1, dict(enumerate(rows, start=1)), self._dated))

    def save(self, path: Path) -> None:
        """Excel refuses an .xlsx that holds macros, and no signature holds for a changed workbook: those stay out."""
        suffix = path.suffix.lower()
        self._remove("", "origin")
        if suffix == ".xlsx":
            self._remove(self._book, "vbaProject")
        self._parts[_TYPES] = _MAIN_TYPE.sub(_MAIN_TYPES[suffix], self._parts[_TYPES])
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in self._parts.items():
                with archive.open(name, "w") as file:
                    file.writelines(self._pieces.get(name, [content]))

    def _links(self, part: str, kind: str = "") -> dict[str, bytes]:
        """The parts that this one refers to, of one kind or of all, each with the XML that does so."""
        found = {}
        for link in elements("Relationship").finditer(self._parts.get(_relations_of(part), b"")):
            target = posixpath.normpath(posixpath.join(posixpath.dirname(part), attribute(link[2], "Target")))
            if kind in ("", attribute(link[2], "Type").rpartition("/")[2]) and target.lstrip("/") in self._parts:
                found[target.lstrip("/")] = link[0]
        return found

    def _remove(self, owner: str, kind: str = "") -> None:
        """Those parts of the owner, with the ones that hang on them."""
        for part, link in self._links(owner, kind).items():
            self._parts[_relations_of(owner)] = self._parts[_relations_of(owner)].replace(link, b"")
            self._parts.pop(part, None)
            self._remove(part)
            self._parts.pop(_relations_of(part), None)
            for override in elements("Override").finditer(self._parts[_TYPES]):
                if attribute(override[2], "PartName") == f"/{part}":
                    self._parts[_TYPES] = self._parts[_TYPES].replace(override[0], b"")

    def _edit(self, part: str, name: str, change: Callable[[bytes], bytes]) -> None:
        """Change the attributes of each element of this name."""
        self._parts[part] = elements(name).sub(
            lambda found: element(found[1], name, change(found[2]), found[3] or b""), self._parts[part]
        )

    def _append(self, part: str, parent: str, name: str, attributes: str) -> None:
        self._parts[part] = elements(parent).sub(
            lambda found: element(found[1], parent, found[2], found[3] + element(found[1], name, attributes.encode())),
            self._parts[part],
        )

    def _dated(self, value: Moment) -> tuple[float, int]:
        if type(value) not in self._date_styles:
            styles = next(iter(self._links(self._book, "styles")), "")
            if not (own := elements("cellXfs").search(self._parts.get(styles, b""))):
                raise ValueError("the workbook has dates but no formats; save it again in a spreadsheet, or write CSV")
            self._date_styles[type(value)] = index = len(elements("xf").findall(own[3]))
            self._append(styles, "cellXfs", "xf", f' numFmtId="{_DATE_FORMATS[type(value)]}" applyNumberFormat="1"')
            self._edit(styles, "cellXfs", lambda attributes: b' count="%d"' % (index + 1))
        is_mac = attribute(self._parts[self._book], "date1904") in ("1", "true")
        return to_excel(value, MAC_EPOCH if is_mac else WINDOWS_EPOCH), self._date_styles[type(value)]


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    """In blocks, as the archive's own reading takes twice the memory."""
    with archive.open(name) as file, io.BytesIO() as content:
        shutil.copyfileobj(file, content)
        return content.getvalue()


def _relations_of(part: str) -> str:
    """The part that lists what this one refers to; that of "" is the whole archive's."""
    return posixpath.join(posixpath.dirname(part), "_rels", posixpath.basename(part) + ".rels")


def _unused(name: str, is_taken: Callable[[str], bool]) -> str:
    return next(text for number in count() if not is_taken(text := f"{name}{number or ''}"))
