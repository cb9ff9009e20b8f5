"""Which encoding a text file has."""

import codecs
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "cp850", "mac_roman"]


def detect_encoding(path: Path) -> tuple[str, str]:
    """The encoding, and a notice if it is not sure."""
    with path.open("rb") as file:
        head = file.read(4096)
        for mark, encoding in _MARKS:
            if head.startswith(mark):
                return encoding, ""
        if head.count(0) > len(head) / 4:
            return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be", ""
        if 0 in head:
            raise ValueError(f"{path} holds NUL bytes, so it is neither text nor a workbook; save it as CSV or .xlsx")
        file.seek(0)
        unusual, is_utf8 = bytearray(), True
        for line in file:
            if not line.isascii():
                valid = _decodes(line, "utf-8")
                if len(unusual) < 200_000 or (is_utf8 and not valid):
                    unusual += line
                is_utf8 &= valid
    if is_utf8:
        return "utf-8", ""
    text = unusual.decode(errors="replace")
    if (damaged := text.count("\ufffd")) < sum(not each.isascii() for each in text) / 2:
        return "utf-8", f"the file was read as UTF-8, though {damaged} of its bytes are not; they are kept as they are"
    from charset_normalizer import from_bytes  # slow to import, and only a code page needs it

    sample = bytes(unusual)
    possible = [page for page in _CODE_PAGES if _decodes(sample, page)]
    # A degree sign before its scale is better evidence than the statistics of a few letters.
    marked = [page for page in possible if any(unit in sample.decode(page).upper() for unit in ("°C", "°F", "℃"))]
    candidates = marked or possible
    scores = {
        codecs.lookup(match.encoding).name: match.chaos
        for match in from_bytes(sample, cp_isolation=candidates, threshold=1.0)
    }
    page = min(
        candidates, key=lambda page: round(scores.get(codecs.lookup(page).name, 1.0) * (page != "cp1252" or 0.5), 1)
    )
    return page, f"the file is not UTF-8 and was read as {page}"


def _decodes(raw: bytes, encoding: str) -> bool:
    try:
        raw.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
