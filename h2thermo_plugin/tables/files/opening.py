"""Telling a workbook from a text file, and choosing its sheet or its delimiter."""

import codecs
from itertools import islice
from pathlib import Path

from .encoding import detect_encoding
from .sources import HEADER_SEARCH_ROWS, CsvSource, Scorer, Source

LONGEST_LINE = 20_000  # characters, unless other lines are as long


def open_source(
    path: Path, score: Scorer | None, sheet: str | None, encoding: str | None, delimiter: str = ""
) -> Source:
    """Unless it is given, the delimiter or the sheet is the one under which the first rows score best."""
    if not path.is_file():
        raise ValueError(f"{path} does not exist or is not a file")
    with path.open("rb") as file:
        signature = file.read(4)
    if signature == b"\xd0\xcf\x11\xe0":
        from .old_workbooks import open_old_sheet

        return open_old_sheet(path, score, sheet)
    if signature == b"PK\x03\x04":
        from .workbooks import open_sheet  # openpyxl is slow to import

        return open_sheet(path, score, sheet)
    if sheet is not None:
        raise ValueError(f"{path} is a text file, which has no sheet {sheet!r}")
    try:
        encoding, notice = (codecs.lookup(encoding).name, "") if encoding else detect_encoding(path)
        "".encode(encoding)  # rot13 and hex are codecs too
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}; give one such as utf-8, utf-16 or cp1252") from None
    with path.open(encoding=encoding, errors="replace") as file:
        *_, second, longest = sorted(["", "", *islice(file, HEADER_SEARCH_ROWS)], key=len)
    if len(longest) > max(LONGEST_LINE, 50 * len(second)) and sum(map(longest.count, ",;\t|")) > 1000:
        raise ValueError(f"{path} has lost its line ends, as one line has {len(longest):,} characters; export it again")
    errors = "surrogateescape" if notice and encoding == "utf-8" else "strict"
    options = [CsvSource(path, encoding, each, notice, errors) for each in delimiter or ",;\t|"]
    return max(options, key=lambda source: score(source.first_rows())) if score else options[0]
