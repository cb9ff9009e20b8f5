"""What a workbook held that its copy does not. It knows no features: it compares every part, element and attribute."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple
from xml.etree.ElementTree import ParseError, iterparse

# Sizes, the selected tab and the kind of file, which a copy with more in it must change.
_BOOKKEEPING = {
    "dimension": "ref", "row": "spans", "cellXfs": "count", "sheetView": "tabSelected", "workbookView": "activeTab",
    "Override": "ContentType", "Default": "ContentType",
}  # fmt: skip


class _Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    text: str


def lost_from(original: Path, copy: Path) -> list[str]:
    """Each part that is missing, and the first thing that is missing from each other part."""
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(copy) as new:
        kept = set(new.namelist())
        missing = [name for name in old.namelist() if name not in kept]
        # The entries for a missing part in the archive's indexes go with it, and would only say the same again.
        losses = [name for name in missing if not _is_index(name)] or missing
        for name in old.namelist():
            if name in kept and not (missing and _is_index(name)) and not _is_same(old, new, name):
                with old.open(name) as before, new.open(name) as after:
                    losses += [f"{what} in {name}"] if (what := _first_missing(before, after)) else []
    return losses


def _is_same(old: zipfile.ZipFile, new: zipfile.ZipFile, name: str) -> bool:
    return old.getinfo(name).file_size == new.getinfo(name).file_size and old.read(name) == new.read(name)


def _is_index(name: str) -> bool:
    return name.endswith(".rels") or name == "[Content_Types].xml"


def _first_missing(before: IO[bytes], after: IO[bytes]) -> str:
    """The copy may have more elements and attributes, but must have all of the original's, in their order."""
    others = _elements(after)
    try:
        for tag, attributes, text in _elements(before):
            for other in others:
                if other.tag == tag and other.text == text and attributes.items() <= other.attributes.items():
                    break
            else:
                shown = "".join(f' {key.rpartition("}")[2]}="{value}"' for key, value in attributes.items())
                return f"<{tag.rpartition('}')[2]}{shown}>{text}"[:80]
    except ParseError:
        return "the content"
    return ""


def _elements(file: IO[bytes]) -> Iterator[_Element]:
    for _, element in iterparse(file):
        attributes, name = dict(element.attrib), element.tag.rpartition("}")[2]
        is_empty_cell = name == "c" and not len(element)  # which has a type, though nothing of that type
        attributes.pop("t" if is_empty_cell else _BOOKKEEPING.get(name, ""), None)
        text = element.text or ""
        yield _Element(element.tag, attributes, text if name == "t" else text.strip())
        element.clear()
