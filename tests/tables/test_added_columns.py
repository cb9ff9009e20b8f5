"""What `h2thermo table` adds on request, and its options for lumps and the atmosphere."""

from pathlib import Path

import pandas as pd
import pytest
from chemicals.iapws import iapws95_Psat
from pytest import approx

import h2thermo_plugin as h2
from helpers import command, flasher

pytestmark = pytest.mark.usefixtures("in_tmp")


def table(text, *options):
    Path("in.csv").write_text(text, encoding="utf-8")
    result = command("table", "in.csv", "-o", "out.csv", *options)
    assert result.exit_code in (0, 3), result.output
    return pd.read_csv("out.csv"), result.stderr


def test_gas_quality():
    found, said = table("T (K),P (bar),H2,CH4\n300,50,0,100\n300,50,20,80\n300,50,20,70\n", "--quality")
    # ISO 6976 gives methane 891.51 kJ/mol when burnt at 15 degC.
    assert found["hhv_mass (J/kg)"][0] == approx(891.51e3 / 16.0425e-3, rel=1e-4)
    assert found["hhv_mass (J/kg)"][1] / 3.6e6 == approx(16.15, abs=0.03) and "ISO 6976" in said
    assert found["wobbe (J/m3)"].isna().tolist() == [False, False, True]


def test_water_at_low_pressure_follows_its_vapour_pressure():
    saturated = iapws95_Psat(293.15) / 1e5
    text = f"T (degC),P (bar),H2,H2O\n40,1,{1 - saturated},{saturated}\n40,1,1,0\n"
    found, said = table(text, "--water-dew-point", "--properties", "Z")
    assert found["water_dew_point (K)"][0] == approx(293.15, abs=0.3) and found["water_dew_point_kind"][0] == "dew"
    assert "in 1 of 2 rows, water_dew_point is empty" in said
    dry = "T (degC),P (bar),H2\n20,1,1\n"
    fresh, brine = (table(dry, "--water-content", "--salinity", m)[0]["water_content (mol/mol)"][0] for m in (0, 2))
    assert fresh == approx(saturated, rel=0.02) and brine / fresh == approx(0.932, abs=0.005)  # water's activity
    assert "needs the gas's water" in command("table", "in.csv", "--water-dew-point").stderr


@pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")
def test_a_lump_is_what_the_user_says():
    text, zs = "T (K),P (bar),H2 wt%,C7+ wt%\n450,50,50,50\n", [110 / 112.01588, 2.01588 / 112.01588]
    lump = h2.PseudoComponent("C7+", MW=110.0, Tc=570.0, Pc=2.7e6, omega=0.35)
    found, _ = table(text, "--map", "C7+=MW=110,Tc=570K,Pc=27bar,omega=0.35", "--properties", "rho,MW")
    assert found["MW (g/mol)"][0] == approx(2 / (1 / 2.01588 + 1 / 110))
    assert found["rho (mol/m3)"][0] == approx(h2.flasher(["H2", lump]).flash(T=450, P=5e6, zs=zs).rho())
    assert table(text, "--map", "C7+=nC8", "--properties", "MW")[0]["MW (g/mol)"][0] == approx(3.9618, abs=1e-4)


def test_the_atmosphere_serves_columns_and_options():
    expected = flasher("H2").flash(T=300.0, P=0.92e5).rho()
    for text, given in (("T (K),P (mbarg),H2\n300,20,1\n", []), ("T (K),H2\n300,1\n", ["-P", "20mbarg"])):
        assert table(text, "--atmosphere", "900hPa", *given)[0]["rho (mol/m3)"][0] == approx(expected)


def test_a_doubtful_speed_of_sound_is_said_to_be():
    text = "T (K),P (bar),H2,H2O\n350,50,0.5,0.5\n555,100,0,1\n350,50,1,0\n"
    said = table(text, "--properties", "speed_of_sound_mass")[1]
    assert "in 1 of 3 rows, the speed of sound is Wood's rule" in said and "liquid water" in said
    assert "speed of sound" not in table(text, "--properties", "rho")[1]


def test_multifluid_has_its_own_water_columns_but_borrows_brine():
    text, asked = "T (K),P (bar),H2 %,H2O ppm\n300,50,99.99,100\n", ("--water-dew-point", "--water-content", "-m")
    (found, said), (refined, _) = (table(text, *asked, model) for model in ("multifluid", "refined"))
    assert float(found["water_dew_point (K)"][0]) == pytest.approx(float(refined["water_dew_point (K)"][0]), abs=0.5)
    assert found["water_content (mol/mol)"][0] != refined["water_content (mol/mol)"][0] and "refined" not in said
    salty = "T (K),P (bar),H2\n300,50,1\n", "--water-content", "--salinity", "2", "-m"
    (found, said), (refined, _) = (table(*salty, model) for model in ("multifluid", "refined"))
    assert found["water_content (mol/mol)"][0] == refined["water_content (mol/mol)"][0] and "is by refined" in said
