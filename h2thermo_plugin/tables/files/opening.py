"""Telling a workbook from a text file, and choosing its sheet or its delimiter."""

import codecs
from pathlib import Path

from .encoding import detect_encoding
from .sources import CsvSource, Scorer, Source


def open_source(path: Path, score: Scorer, sheet: str | None = None, encoding: str | None = None) -> Source:
    """The delimiter, or the sheet, is the one under which the first rows score best."""
    if not path.is_file():
        raise ValueError(f"{path} does not exist or is not a file")
    with path.open("rb") as file:
        signature = file.read(4)
    if signature == b"\xd0\xcf\x11\xe0":
        raise ValueError(f"{path} is an old .xls or a password-protected workbook; save it as a plain .xlsx or CSV")
    if signature == b"PK\x03\x04":
        from .workbooks import open_sheet  # openpyxl is slow to import

        return open_sheet(path, score, sheet)
    if sheet is not None:
        raise ValueError(f"{path} is a text file, which has no sheet {sheet!r}")
    try:
        encoding, guessed = (codecs.lookup(encoding).name, False) if encoding else detect_encoding(path)
        "".encode(encoding)  # rot13 and hex are codecs too
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}; give one such as utf-8, utf-16 or cp1252") from None
    options = [CsvSource(path, encoding, delimiter, guessed) for delimiter in ",;\t|"]
    return max(options, key=lambda source: score(source.first_rows()))
