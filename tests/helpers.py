import subprocess
import sys
import warnings
from functools import cache

import numpy as np
import pytest
from click.testing import CliRunner
from thermo import PRMIX, CEOSGas, CEOSLiquid, ChemicalConstantsPackage, FlashVL

import h2thermo_plugin as h2
from h2thermo_plugin.cli import main
from h2thermo_plugin.limits.ledger import ledger_of

beyond_range = pytest.mark.filterwarnings("ignore::h2thermo_plugin.OutOfRangeWarning")
both_models = pytest.mark.parametrize("model", ["paper", "refined"])


_shared = []


@cache
def flasher(*components, model="paper", **options):
    """Shared between tests, so never to be changed."""
    _shared.append(built := h2.flasher(components, model, **options))
    return built


def afresh(built):
    """The same flasher, as if it had given no warning yet."""
    ledger = ledger_of(built)
    ledger._said.clear()
    ledger.add([])
    return built


def given(action):
    """The messages of the warnings that it gives."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        action()
    return [str(each.message) for each in caught]


def forget_warnings():
    for built in _shared:
        afresh(built)


def thermo_parts(names, eos=PRMIX, **extra):
    constants, correlations = ChemicalConstantsPackage.from_IDs(names)
    kwargs = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas} | extra
    return constants, correlations, *(cls(eos, kwargs, correlations.HeatCapacityGases) for cls in (CEOSGas, CEOSLiquid))


def thermo_flasher(names, eos=PRMIX, **extra):
    return FlashVL(*thermo_parts(names, eos, **extra))


def command(*arguments, entry=main):
    """An exception other than the exit would have been a traceback, and fails the test."""
    return CliRunner().invoke(entry, [str(each) for each in arguments], catch_exceptions=False)


def python(code, **options):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


def aad(calculated, expected):
    return 100 * np.mean(np.abs(np.divide(calculated, expected) - 1))


def slope(function, at, step):
    """A five-point difference."""
    return (8 * (function(at + step) - function(at - step)) - function(at + 2 * step) + function(at - 2 * step)) / (
        12 * step
    )
