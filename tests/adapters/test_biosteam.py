"""Importing BioSTEAM changes thermo's classes for good, so the tests of `biosteam_units` get a process of their own."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from h2thermo_adapters import biosteam_thermo

IS_OLD = sys.version_info < (3, 12)


@pytest.mark.skipif(IS_OLD, reason="BioSTEAM needs Python 3.12 or later")
@pytest.mark.skipif(not find_spec("biosteam"), reason="BioSTEAM is not installed; it needs Python 3.12 or later")
def test_biosteams_own_units():
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", str(Path(__file__).with_name("biosteam_units.py"))]
    plain = {"NUMBA_DISABLE_JIT": "1", "H2THERMO_COMPILE": "never"}  # compiling BioSTEAM would take minutes
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | plain)
    assert done.returncode == 0, done.stdout + done.stderr


def test_an_old_python_is_named(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 11, 0))
    with pytest.raises(ModuleNotFoundError, match="Python 3.12"):
        biosteam_thermo(["H2"])
