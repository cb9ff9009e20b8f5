"""Reading and writing parameter files."""

import os
import re
import tomllib
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

import tomli_w
from pydantic import BaseModel, ValidationError

from .schema import FORMAT_VERSION, Model

SHIPPED = ("paper", "refined")
STOCK, MULTIFLUID, PUBLISHED = "stock", "multifluid", "multifluid-published"
MULTIFLUIDS = (MULTIFLUID, PUBLISHED)

Keys = TypeVar("Keys", bound=BaseModel)
ModelChoice = str | os.PathLike[str] | Model


def load_model(model: ModelChoice) -> Model:
    """The parameters of "paper", "refined" or a TOML file."""
    if isinstance(model, Model):
        return model
    if isinstance(model, str) and model in SHIPPED:
        return _shipped(model)
    if model == STOCK:
        raise ValueError('"stock" is thermo unchanged and has no parameter file; use "paper", "refined" or a TOML path')
    if model in MULTIFLUIDS:
        raise ValueError(
            f'"{model}" is not Peng-Robinson and has no parameter file; use "paper", "refined" or a TOML path'
        )
    if not isinstance(model, str | os.PathLike) or not Path(model).is_file():
        raise ValueError(
            f'unknown model {str(model)!r}; use "paper", "refined", "multifluid", "multifluid-published", "stock" or '
            "the path of an existing TOML file"
        )
    return parse_toml(read_text(Path(model)), str(model), Model, FORMAT_VERSION)


def read_text(path: Path) -> str:
    raw = path.read_bytes()
    try:
        return raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise ValueError(f"{path} is not UTF-8 text (byte {error.start}); save it as UTF-8") from None


def model_text(model: Model) -> str:
    return tomli_w.dumps(model.model_dump(exclude_none=True))


def compact_text(tables: dict[str, Any]) -> str:
    """TOML with each row of numbers on one line."""
    return re.sub(
        r"\[\n([-+.,e\d\s]+)\]", lambda row: f"[{' '.join(row[1].split()).rstrip(',')}]", tomli_w.dumps(tables)
    )


def shipped_text(file_name: str) -> str:
    return (files(__package__) / "data" / file_name).read_text(encoding="utf-8")


@cache
def _shipped(name: str) -> Model:
    return parse_toml(shipped_text(f"{name}.toml"), f"{name}.toml", Model, FORMAT_VERSION)


def parse_toml(text: str, origin: str, kind: type[Keys], newest: int) -> Keys:
    """Later formats only add keys, and a file without them means what it did."""
    try:
        content = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"{origin} is not valid TOML: {error}") from None
    version = content.get("format_version")
    if isinstance(version, int) and version > newest:
        raise ValueError(f"{origin}: format_version is {version}, but this h2thermo reads {newest}; upgrade it")
    if version in range(1, newest):
        content["format_version"] = newest
    try:
        return kind.model_validate(content)
    except ValidationError as error:
        problems = [_describe(problem["loc"], problem["type"], problem["msg"]) for problem in error.errors()]
        raise ValueError(f"{origin}: " + "; ".join(problems)) from None


def _describe(location: tuple[int | str, ...], kind: str, message: str) -> str:
    # pydantic puts the form of a k_ij table into the path, where the file has no such key.
    parts = [str(part) for i, part in enumerate(location) if not (i == 3 and location[2] == "kij")]
    cause = {"missing": "is missing", "extra_forbidden": "is not a known key"}.get(kind)
    if cause:
        return f"{'.'.join(parts)} {cause}"
    return ": ".join(filter(None, (".".join(parts), message.removeprefix("Value error, "))))
