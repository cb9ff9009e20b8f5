"""`quality`, `nozzle` and `compress`, and what `props` shows of gas quality, water and sound."""

import json
import re
from math import pi

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import h2thermo_plugin as h2
from helpers import command, flasher, python

FIRST_ISO_EXAMPLE = "CH4=0.933212,C2=0.025656,C3=0.015368,N2=0.010350,CO2=0.015414"
PIPELINE = ("-T", "15degC", "-P", "70bar")


def as_json(*arguments):
    return json.loads(command(*arguments, "--json").stdout, parse_constant=pytest.fail)


def shown(label, text):
    return float(re.search(rf"{re.escape(label)} +(\S+)", text)[1])


def test_quality_is_the_standards_in_both_commands():
    assert as_json("quality", FIRST_ISO_EXAMPLE)["hhv"] == approx(38.410611e6)
    assert as_json("props", FIRST_ISO_EXAMPLE, *PIPELINE)["gas_quality"]["hhv"] == approx(38.410611e6)
    for name, state in (("quality", ()), ("props", PIPELINE)):
        text = command(name, "H2=20%,CH4=80%", *state, "--combustion-T", "25degC", "--metering-T", "0degC").stdout
        assert shown("kWh/kg", text) == approx(16.15, abs=0.005)
        assert "burnt at 25 degC, per m3 of real gas at 0 degC" in text


@pytest.mark.parametrize("composition", ["N2", "nC10", "H2O", "N2=0.9,silane=0.1"])
def test_props_gives_no_heating_value_for_what_is_no_fuel_gas(composition):
    result = command("props", composition, *PIPELINE)
    assert result.exit_code == 0 and "Wobbe" not in result.stdout and "ISO" not in result.stderr


def test_a_missing_value_is_null_in_json():
    assert as_json("quality", "nC10")["wobbe"] is None


def test_props_shows_the_frost_point_of_a_dry_gas():
    arguments = ("props", "H2O=5ppm,H2=balance", "-T", "15degC", "-P", "1atm")
    # Ice has a vapour pressure of 0.507 Pa at 207.7 K.
    assert as_json(*arguments)["water_dew_point"] == {"T": approx(207.7, abs=0.2), "kind": "frost"}
    assert shown("degC", command(*arguments).stdout) == approx(-65.45, abs=0.2)
    assert "No water dew point is given" in command(*arguments, "-m", "stock").stdout
    assert as_json(*arguments, "-m", "multifluid")["water_dew_point"]["T"] == approx(207.7, abs=0.2)


def test_a_warning_about_the_dew_point_is_not_taken_for_one_about_the_state():
    result = command("props", "H2O=100ppm,CH4=balance", "-T", "40degC", "-P", "100bar")
    assert re.search(r"Warning: at the water \w+ point of [\d.]+ K, gas hydrates", result.stderr)


def test_props_over_brine():
    arguments = ("props", "H2=90%,H2O=10%", "-T", "50degC", "-P", "100bar")
    fresh, salty = (as_json(*arguments, "--salinity", salinity)["phases"] for salinity in (0, 4))
    assert salty[0]["zs"][1] / fresh[0]["zs"][1] == approx(0.852, rel=0.01)  # the activity of water in that brine
    assert salty[0]["water_dew_point"]["T"] == approx(323.15, abs=1e-3) and "gas_quality" not in salty[1]


def test_the_speed_of_sound_of_two_phases_is_woods_and_says_so():
    arguments = ("H2=5%,H2O=95%", "-T", "343K", "-P", "3MPa")
    result = command("props", *arguments)
    assert shown("m/s", result.stdout) < 160 and "Wood's rule" in result.stdout
    text = command("compare", *arguments).stdout
    assert "Wood's rule" in text and "mole-weighted" in text
    assert "Wood" not in command("props", "H2", *PIPELINE).stdout


def test_nozzle():
    arguments = ("nozzle", "H2", "-T", "300K", "-P", "350bar", "--diameter", "2mm", "--Cd", "0.8")
    flow = h2.nozzle_flow(flasher("H2").flash(T=300, P=35e6), 101325)
    result, text = as_json(*arguments), command(*arguments).stdout
    assert (result["mass_flow"], result["throat"]["T"]) == approx((0.8 * flow.mass_flux * pi * 1e-6, flow.throat.T))
    assert shown("kg/h", text) == approx(3600 * result["mass_flow"], rel=1e-4) and "not choked" not in text
    assert "not choked" in command(*arguments, "--P-back", "300bar").stdout


def test_nozzle_from_a_tank_of_boiling_liquid_hydrogen():
    result = as_json("nozzle", "parahydrogen", "-P", "6bar", "--VF", "0", "-m", "multifluid")
    assert result["T"] == approx(PropsSI("T", "P", 6e5, "Q", 0, "ParaHydrogen"), rel=1e-4)
    assert result["choked"] and result["throat"]["phase"] == "VL"


@pytest.mark.parametrize("kind", [(), ("--polytropic",)])
def test_compress(kind):
    arguments = ("compress", "H2", "-T", "300K", "-P", "30bar", "--P-out", "90bar", "--efficiency", "0.8", *kind)
    stage = h2.compress(flasher("H2").flash(T=300, P=3e6), 9e6, 0.8, bool(kind))
    assert as_json(*arguments)["outlet"]["T"] == approx(stage.outlet.T)
    assert shown("kW ", command(*arguments, "--flow", "3.6t/h").stdout) == approx(stage.work_mass / 1e3, rel=1e-4)


@pytest.mark.parametrize(
    "arguments, message",
    [
        (("nozzle", *PIPELINE, "--P-back", "80bar"), "upstream"),
        (("nozzle", *PIPELINE, "--Cd", "0.6"), "needs --diameter"),
        (("nozzle", *PIPELINE, "--diameter", "2"), "a unit"),
        (("nozzle", "-P", "70bar"), "-T and -P"),
        (("compress", *PIPELINE, "--P-out", "90bar", "--efficiency", "80"), "divide a percentage"),
        (("quality", "--metering-T", "15K"), "reference temperature"),
    ],
)
def test_errors(arguments, message):
    result = command(arguments[0], "H2", *arguments[1:])
    assert result.exit_code != 0 and message in result.stderr and not result.stdout


def test_help_lists_every_command_and_the_exporter():
    text = command("--help").stdout
    assert all(re.search(rf"^  {name} ", text, re.M) for name in ("props", "nozzle", "table", "refit"))
    assert "h2thermo-export" in text


def test_props_loads_no_library_that_it_does_not_need():
    code = """
import sys
from h2thermo_plugin.cli import main
main(["props", "H2=20%,CH4=80%", "-T", "15degC", "-P", "70 barg"], standalone_mode=False)
heavy = ("CoolProp", "pint", "matplotlib", "scipy.optimize", "numba", "openpyxl")
print([name for name in heavy if sys.modules.get(name)])
"""
    assert python(code).stdout.endswith("[]\n")
