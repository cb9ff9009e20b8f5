"""Outputs that cannot be written are refused before the work. Windows's refusals are played by a mock."""

import os
import stat
import sys
from pathlib import Path

import pytest

from h2thermo_plugin.compiled import cache
from h2thermo_plugin.compiled.machine import MachineCode, Processor
from helpers import command

pytestmark = pytest.mark.usefixtures("in_tmp")

GRID = ("table", "-z", "H2", "-T", "300K", "-P", "1MPa", "-o", "out.xlsx")


def denied(*arguments, **options):
    raise PermissionError(13, "Access is denied")


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr("h2thermo_plugin.tables.annotate.Calculator", lambda *given: pytest.fail("the work began"))
    monkeypatch.setattr("h2thermo_plugin.tables.annotate.TableReader", lambda *given: pytest.fail("the work began"))


def test_a_protected_folder_is_tried_once(monkeypatch, no_work):
    attempts = []
    monkeypatch.setattr(Path, "touch", lambda *given, **options: denied(attempts.append(given)))
    monkeypatch.setenv("NUMBA_CACHE_DIR", "cache")
    assert "its folder takes no new file" in command(*GRID).stderr
    with pytest.raises(OSError, match="Access is denied"):
        cache.write("task", Processor("", "", ""), MachineCode(b"", []))
    assert len(attempts) == 2


@pytest.mark.parametrize("arguments", [GRID, ("table", "out.xlsx", "--in-place")])
def test_a_file_that_excel_has_locked(arguments, monkeypatch, no_work):
    Path("out.xlsx").write_bytes(b"mine")
    real = Path.open
    monkeypatch.setattr(
        Path,
        "open",
        lambda path, mode="r", *more, **options: (denied if "+" in mode else real)(path, mode, *more, **options),
    )
    result = command(*arguments)
    assert result.exit_code == 1 and "open in another program, such as Excel" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="there the lock itself tells")
@pytest.mark.parametrize("marker", ["~$out.xlsx", ".~lock.out.xlsx#"])
def test_a_file_that_a_spreadsheet_has_marked_as_open(marker, no_work):
    Path("out.xlsx").write_bytes(b"mine"), Path(marker).touch()
    assert f"delete the file {marker}" in command(*GRID).stderr and Path("out.xlsx").read_bytes() == b"mine"


def test_a_file_that_is_opened_during_the_work_stays_as_it_was(monkeypatch):
    def locked(draft, target):
        raise PermissionError(13, "Access is denied", str(draft), 5, str(target))

    Path("out.xlsx").write_bytes(b"mine")
    monkeypatch.setattr(os, "replace", locked)
    assert "such as Excel" in command(*GRID).stderr
    assert os.listdir() == ["out.xlsx"] and Path("out.xlsx").read_bytes() == b"mine"


def test_the_draft_lies_beside_its_target_and_has_a_plain_files_permissions(monkeypatch):
    moves, real = [], os.replace
    monkeypatch.setattr(os, "replace", lambda draft, target: (moves.append((draft, target)), real(draft, target)))
    Path("plain").touch()
    assert command(*GRID).exit_code == 0
    assert [draft.parent == target.parent for draft, target in moves] == [True]
    assert stat.S_IMODE(os.stat("out.xlsx").st_mode) == stat.S_IMODE(os.stat("plain").st_mode)
