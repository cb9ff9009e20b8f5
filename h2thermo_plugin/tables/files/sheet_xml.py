"""New cells in a worksheet's XML. They are spliced into its bytes, so that all else stays exactly as it was."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from math import isfinite
from xml.sax.saxutils import escape

from openpyxl.utils.cell import column_index_from_string, get_column_letter

LAST_COLUMN = 16_384
EMPTY_SHEET = (
    b'<?xml version="1.0" encoding="UTF-8"?>\n'
    b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><dimension ref="A1"/>'
    b'<sheetViews><sheetView tabSelected="1" workbookViewId="0"/></sheetViews><sheetData/></worksheet>'
)

Moment = date | time | timedelta
Dater = Callable[[Moment], tuple[float, int]]  # a date's number in this workbook, and a style that shows it


def elements(name: str) -> re.Pattern[bytes]:
    """Finds an element that holds none of its own kind. The groups are its prefix, attributes and content."""
    return re.compile(
        rb"<((?:[\w.-]+:)?)%b(?=[\s/>])([^>]*?)(?:/>|>(.*?)</\1%b\s*>)" % ((name.encode(),) * 2), re.DOTALL
    )


def attribute(attributes: bytes, name: str) -> str:
    found = re.search(rb"""\s%b\s*=\s*(["'])(.*?)\1""" % name.encode(), attributes)
    return found[2].decode() if found else ""


def without(attributes: bytes, name: str) -> bytes:
    return re.sub(rb"""\s%b\s*=\s*(["']).*?\1""" % name.encode(), b"", attributes)


def element(prefix: bytes, name: str, attributes: bytes, content: bytes = b"") -> bytes:
    return b"<%b%b%b>%b</%b%b>" % (prefix, name.encode(), attributes, content, prefix, name.encode())


_DATA, _ROW, _CELL, _DIMENSION = map(elements, ("sheetData", "row", "c", "dimension"))


def with_cells(xml: bytes, first: int, added: Mapping[int, Sequence[object]], dater: Dater) -> Iterator[bytes]:
    """In pieces. `added` has the values for some rows by their numbers, from the column `first` on; both from 1."""
    last = first + max(map(len, added.values()), default=1) - 1
    if last > LAST_COLUMN:
        raise ValueError(f"the sheet has no room for more columns, as its last is {LAST_COLUMN:,}; write CSV instead")
    if not (data := _DATA.search(xml)):
        raise ValueError("the sheet's XML is not as a spreadsheet writes it; save the workbook again, or write CSV")
    spans: dict[int, list[tuple[int, int]]] = {line: [] for line in added}
    prefix, line = data[1], 0
    for row in _ROW.finditer(xml, *data.span()):
        line = int(float(attribute(row[2], "r") or line + 1))
        spans.setdefault(line, []).append(row.span())

    def widened(dimension: re.Match[bytes]) -> bytes:
        start, _, end = attribute(dimension[2], "ref").partition(":")
        corner = get_column_letter(max(last, _column(end or start))) + str(max(spans, default=1))
        return element(dimension[1], "dimension", f' ref="{start or "A1"}:{corner}"'.encode())

    yield _DIMENSION.sub(widened, xml[: data.start()], count=1) + b"<%bsheetData%b>" % (prefix, data[2])
    for line in sorted(spans):
        text = b"".join(xml[start:end] for start, end in spans[line])
        if line in added:
            own = _ROW.match(text)
            attributes, content = (without(own[2], "spans"), own[3] or b"") if own else (b' r="%d"' % line, b"")
            cells = b"".join(_cells(prefix, line, content, dict(enumerate(added[line], start=first)), dater))
            text = element(prefix, "row", attributes, cells)
        yield text
    yield b"</%bsheetData>" % prefix + xml[data.end() :]


def _column(reference: str) -> int:
    letters = re.sub(r"[^A-Za-z]", "", reference)
    return column_index_from_string(letters) if letters else 0


def _cells(prefix: bytes, line: int, content: bytes, values: dict[int, object], dater: Dater) -> Iterator[bytes]:
    """A row's content with the values among its own cells. An empty cell in a value's place gives it its format."""
    waiting = [column for column, value in reversed(values.items()) if value is not None]
    column = done = 0
    for cell in _CELL.finditer(content):
        column = _column(attribute(cell[2], "r")) or column + 1
        yield content[done : cell.start()]
        while waiting and waiting[-1] < column:
            yield _new_cell(prefix, line, waiting[-1], values[waiting.pop()], b"", dater)
        if waiting and waiting[-1] == column:
            yield _new_cell(prefix, line, column, values[waiting.pop()], without(without(cell[2], "r"), "t"), dater)
        else:
            yield cell[0]
        done = cell.end()
    for column in reversed(waiting):
        yield _new_cell(prefix, line, column, values[column], b"", dater)
    yield content[done:]


def _new_cell(prefix: bytes, line: int, column: int, value: object, own: bytes, dater: Dater) -> bytes:
    attributes = f' r="{get_column_letter(column)}{line}"'.encode() + own
    if isinstance(value, Moment):
        value, style = dater(value)
        attributes += b' s="%d"' % style
    if isinstance(value, bool):
        return element(prefix, "c", attributes + b' t="b"', element(prefix, "v", b"", b"%d" % value))
    if isinstance(value, int | float) and isfinite(value):
        return element(
            prefix, "c", attributes, element(prefix, "v", b"", repr(float(value)).removesuffix(".0").encode())
        )
    # Inline text is never a formula. In ASCII it suits whatever encoding the sheet has.
    text = element(prefix, "t", b' xml:space="preserve"', escape(str(value)).encode("ascii", "xmlcharrefreplace"))
    return element(prefix, "c", attributes + b' t="inlineStr"', element(prefix, "is", b"", text))
