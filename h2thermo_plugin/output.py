"""Files that are written whole or not at all."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

_IN_USE = "it is open in another program, such as Excel, or is write-protected; close it there, or choose another name"


def check_output(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse a path that cannot be written or that is an input, before any long work."""
    if path.is_dir() or not path.parent.is_dir():
        raise ValueError(
            f"cannot write {path}: " + ("it is a folder" if path.is_dir() else "its folder does not exist")
        )
    if path.exists() and not path.is_file():
        raise ValueError(f"cannot write {path}: it is not a regular file")
    if any(path.exists() and other.exists() and path.samefile(other) for other in inputs):
        raise ValueError(f"{path} is an input, and would be lost; choose another name for the output")
    if path.exists():
        _check_not_open(path)
    try:
        _new_draft(path.resolve()).unlink()
    except OSError as error:
        raise ValueError(
            f"cannot write {path}: its folder takes no new file ({error.strerror}); choose another"
        ) from None


def _check_not_open(path: Path) -> None:
    try:
        path.open("r+b").close()
    except PermissionError:
        raise ValueError(f"cannot write {path}: {_IN_USE}") from None
    # Elsewhere than on Windows, Excel and LibreOffice lock nothing, and only leave a marker beside the file.
    target = path.resolve()
    for marker in () if sys.platform == "win32" else (f"~${target.name}", f".~lock.{target.name}#"):
        if os.path.exists(target.with_name(marker)):
            raise ValueError(
                f"cannot write {path}: it is open in Excel or LibreOffice; close it there, or if it is closed, "
                f"delete the file {marker} beside it"
            )


def _new_draft(target: Path, suffix: str = "") -> Path:
    """Not by `tempfile`, which on Windows retries a protected folder without end, and locks other users out."""
    draft = target.with_name(f".h2thermo-{os.urandom(8).hex()}{suffix}")
    draft.touch(exist_ok=False)
    return draft


@contextmanager
def drafted(target: Path, suffix: str = "") -> Iterator[Path]:
    """An empty file beside `target`, which replaces it if the block succeeds."""
    draft = _new_draft(target, suffix)
    try:
        if target.exists():
            shutil.copymode(target, draft)
        yield draft
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """`drafted` for a user's output, with errors that say what to do. The draft has the output's suffix."""
    check_output(path)
    try:
        with drafted(path.resolve(), path.suffix) as draft:
            yield draft
    except PermissionError as error:
        if error.filename2 is None:
            raise
        raise ValueError(f"cannot write {path}: {_IN_USE}") from None  # it was opened during the work


def write_text(path: Path, text: str) -> None:
    with whole_file(path) as draft:
        draft.write_text(text, encoding="utf-8")
