import json
import re
from pathlib import Path

import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from h2thermo_plugin.notation.units import parse_quantity
from helpers import command, python


@pytest.mark.parametrize(
    "text, value",
    [
        ("70bar", 7e6),
        ("70 barg", 7101325),
        ("70 bar(g)", 7101325),
        ("1000 psia", 6894757.29),
        ("0 psig", 101325),
        ("7mpa", 7e6),
        ("500 mbar", 5e4),
        ("1e5Pa", 1e5),
    ],
)
def test_pressures(text, value):
    assert parse_quantity(text, "pressure") == approx(value, rel=1e-9)


@pytest.mark.parametrize(
    "text, value",
    [("15degC", 288.15), ("-40 °F", 233.15), ("-40C", 233.15), ("300K", 300), ("540 degR", 300), ("15℃", 288.15)],
)
def test_temperatures(text, value):
    assert parse_quantity(text, "temperature") == approx(value, rel=1e-12)


@pytest.mark.parametrize("composition", ["H2=0.2,CH4=0.8", "H2=20%, C1=80%", "hydrogen=20;methane=80", "c1=0.8 h2=0.2"])
def test_props(composition):
    result = json.loads(command("props", composition, "-T", "15degC", "-P", "70bar", "--json").stdout)
    assert (result["phase"], result["rho"], result["mu"]) == (
        "V",
        approx(3182.08, rel=5e-6),
        approx(11.755e-6, rel=5e-5),
    )


def test_props_shows_both_phases_and_warns_once():
    result = command("props", "H2=0.5,CO=0.49,iC5=0.01", "-T", "-185degC", "-P", "20bar")
    assert "gas + liquid" in result.stdout and result.stderr.count("Warning") == 1


def test_compare():
    arguments = ("compare", "H2", "-T", "300K", "-P", "70MPa")
    result = json.loads(command(*arguments, "--json").stdout)
    assert (result["amended"]["phase"], result["stock"]["phase"]) == ("V", "L")
    assert result["difference_percent"]["rho"] == approx(-4.55, abs=0.01)
    assert result["amended"]["k"] == approx(result["reference"]["k"], rel=0.01)
    density = PropsSI("Dmolar", "T", 300, "P", 70e6, "Hydrogen")
    assert result["error_percent"]["rho"] == approx(100 * (result["amended"]["rho"] / density - 1), abs=1e-4)
    code = f"import sys, runpy; sys.modules['CoolProp'] = None; sys.argv[1:] = {list(arguments)};"
    code += "runpy.run_module('h2thermo_plugin', run_name='__main__')"
    assert re.search(rf"multifluid.*molar density[^\n]* {density:.0f} ", python(code).stdout, re.DOTALL)


@pytest.mark.parametrize("fluid, model", [("ethylene", "refined"), ("H2", "multifluid")])
def test_compare_turns_to_coolprop_where_multifluid_cannot_judge(fluid, model):
    result = json.loads(command("compare", fluid, "-T", "300K", "-P", "2MPa", "-m", model, "--json").stdout)
    assert result["reference_model"] == "CoolProp" and abs(result["error_percent"]["rho"]) < 2


@pytest.mark.parametrize(
    "composition, options, message",
    [
        ("H2=0.2,CH4=0.7", [], "sums to 0.9"),
        ("H2=-0.2,CH4=1.2", [], "negative"),
        ("H2=nan", [], "finite"),
        ("H2=0,2,CH4=0,8", [], "decimal points"),
        ("H2=0.5,hydrogen=0.5", [], "repeated"),
        ("phlogiston-9", [], "unknown component"),
        ("H2,CH4", [], "write it like"),
        ("H2", ["-m", "best"], "unknown model"),
        ("H2", ["-T", "300"], "unit"),
        ("H2", ["-T", "-300degC"], "above absolute zero"),
        ("H2", ["-P", "nan bar"], "finite"),
        ("H2", ["-P", "70K"], "not a unit of pressure"),
        ("H2", ["-P", "1,5bar"], "decimal point"),
    ],
)
def test_errors(composition, options, message):
    result = command("props", composition, "-T", "300K", "-P", "1bar", *options)
    assert result.exit_code != 0 and message in result.stderr and not result.stdout


def test_envelope(in_tmp):
    arguments = ("envelope", "H2=5%,CO2=95%", "-m", "stock", "-m", "refined", "-o")
    assert "carbon dioxide would freeze" in command(*arguments, "curve.png").stdout
    assert Path("curve.png").read_bytes().startswith(b"\x89PNG")
    command(*arguments, "curve.csv")
    assert pd.read_csv("curve.csv").groupby("model")["T (K)"].max().to_dict() == approx(
        {"stock": 302, "refined": 302}, abs=2
    )
    assert command(*arguments, "missing/curve.csv").exit_code == command(*arguments, "curve.doc").exit_code == 1


def test_a_multifluid_envelope_goes_below_the_cubics_range(in_tmp):
    assert command("envelope", "parahydrogen", "-m", "multifluid", "-o", "curve.csv").exit_code == 0
    assert pd.read_csv("curve.csv")["T (K)"].max() == approx(32.938, abs=0.01)


def test_compile_refuses_what_has_no_code():
    result = command("compile", "-m", "stock")
    assert result.exit_code == 1 and "nothing to compile" in result.stderr
