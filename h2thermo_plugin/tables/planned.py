"""From a file to its reader: by the user's plan, or by one that is proposed and, in doubt, written out."""

import zlib
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from ..notation.composition import is_named_in, parse_balance
from ..output import check_output, whole_file
from .guess.proposal import propose
from .options import ReadOptions
from .plan import FORMAT_VERSION, Plan, load_plan, plan_text, with_options
from .read.account import Remarks
from .read.reader import TableReader, follow


def open_table(
    path: Path, roles: tuple[str, ...], options: ReadOptions, given: Mapping[str, str] = {}, draft: Path | None = None
) -> tuple[TableReader, Remarks]:
    """`given` has a plan's T, P and composition. Questions are a ValueError, and their plan goes to `draft`."""
    keys: dict[str, object] = {key: text for key, text in given.items() if text}
    for role in (role for role in "TP" if role in keys and options.columns.get(role)):
        raise ValueError(f"{role} is both an option and the column {options.columns[role]!r}; drop one")
    if options.save_plan:
        if Path(options.save_plan).suffix.lower() != ".toml":  # or it might replace a table
            raise ValueError(f"cannot write the plan {options.save_plan}; end its name in .toml")
        check_output(Path(options.save_plan))
    if text := given.get("composition"):
        meanings = {name: holds for name, holds in options.components.items() if is_named_in(text, name)}
        keys["meanings"] = meanings = meanings if parse_balance(text, meanings) else dict(options.components)
        options = options._replace(components={k: v for k, v in options.components.items() if k not in meanings})
    if options.plan:
        plan = with_options(load_plan(Path(options.plan)), options, keys)
        return follow(path, plan), Remarks([], [], {})
    found = propose(path, roles, options, Plan.model_validate(keys | {"format_version": FORMAT_VERSION}))
    if not found.questions:
        return TableReader(found.source, found.table, found.plan), found.remarks
    first, *others = lines = list(dict.fromkeys(map(str, found.questions)))
    lines = [f"{path} leaves {len(lines)} points open:", *(f"- {line}" for line in lines)] if others else [first]
    if target := options.save_plan or draft:
        try:
            written = _write_draft(Path(target), plan_text(found.plan, found.questions))
            lines.append(f'Or answer in {written}, where open points are marked "?", and give it as --plan.')
        except (OSError, ValueError) as error:
            lines.append(f"The plan could not be written: {error}")
    raise ValueError("\n".join(lines))


def _stamped(text: str) -> str:
    return f"# Proposal {zlib.crc32(text.encode()):08x}: once you change it, no later proposal replaces it.\n{text}"


def _write_draft(path: Path, text: str) -> Path:
    def is_free(name: Path) -> bool:
        old = name.read_text("utf-8", errors="replace") if name.exists() else _stamped("")
        return old == _stamped(old.partition("\n")[2])

    path = next(filter(is_free, (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in count(1))))
    _write(path, _stamped(text))
    return path


def save_plan(reader: TableReader, options: ReadOptions) -> None:
    if options.save_plan:
        _write(Path(options.save_plan), plan_text(reader.plan))


def _write(path: Path, text: str) -> None:
    with whole_file(path) as draft:
        draft.write_text(text, encoding="utf-8")
