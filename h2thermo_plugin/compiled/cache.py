"""Machine code on disk, so that each task is compiled once. A file is named after all that it was made from."""

import hashlib
import os
import sys
from pathlib import Path

from ..output import drafted
from .machine import MachineCode, Processor

_PACKAGE = Path(__file__).parents[1]
_SOURCES = ("correlations/**/*.py", "solvers/**/*.py", "compiled/*.py", "batch/*.py", "checks.py", "limits/*.py")
# Taken at import, so that a process that outlives an upgrade does not file its old code under the new name.
_SOURCES_DIGEST = hashlib.sha256(
    b"".join(path.read_bytes() for pattern in _SOURCES for path in sorted(_PACKAGE.glob(pattern)))
).digest()
_DIGEST_SIZE = len(_SOURCES_DIGEST)


def folders() -> list[Path]:
    """Where files are looked for; a new one goes to the first that is writable."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "h2thermo")]
    home = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return [_PACKAGE / "compiled" / "__pycache__", Path(home or os.path.expanduser("~/.cache"), "h2thermo")]


def stem_of(name: str, description: str) -> str:
    return f"{name}-{hashlib.sha256(_SOURCES_DIGEST + description.encode()).hexdigest()[:16]}"


def may_hold(stem: str) -> bool:
    """Whether there is such a file for any processor; asking which this one is means loading LLVM."""
    return any(next(folder.glob(f"{stem}-*.bin"), None) for folder in folders() if os.path.isdir(folder))


def _file_name(stem: str, processor: Processor) -> str:
    return f"{stem}-{hashlib.sha256(repr(processor).encode()).hexdigest()[:8]}.bin"


def read(stem: str, processor: Processor) -> MachineCode | None:
    """None if there is no file, or only a damaged one."""
    name = _file_name(stem, processor)
    for folder in folders():
        try:
            content = (folder / name).read_bytes()
        except OSError:
            continue
        digest, body = content[:_DIGEST_SIZE], content[_DIGEST_SIZE:]
        if hashlib.sha256(name.encode() + body).digest() == digest:
            imports, _, object_file = body.partition(b"\n")
            return MachineCode(object_file, imports.decode().split())
    return None


def write(stem: str, processor: Processor, code: MachineCode) -> Path:
    """The file appears whole or not at all, so processes may compile at once. An OSError if no folder takes it."""
    name, body = _file_name(stem, processor), " ".join(code.imports).encode() + b"\n" + code.object_file
    problems = []
    for folder in folders():
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with drafted(folder / name) as draft:
                draft.write_bytes(hashlib.sha256(name.encode() + body).digest() + body)
            return folder / name
        except OSError as error:
            problems.append(f"{folder}: {error.strerror}")
    raise OSError("; ".join(problems))
