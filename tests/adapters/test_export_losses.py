"""What exports say of water, Twu's alpha, translations and lumps, against thermo's plain Peng-Robinson on the sheet."""

import csv
import re

import cantera
import numpy as np
import pytest
from pytest import approx
from thermo import PRMIXTranslated

import h2thermo_plugin as h2
from h2thermo_adapters import export
from h2thermo_adapters.cli import main
from helpers import command, flasher

LUMP = h2.PseudoComponent("C7+", MW=110.0, SG=0.745)


def simulator(result, zs, T, P):
    n, rows = len(zs), list(csv.reader(result.text.splitlines()))
    Tcs, bars, omegas, _, cs = np.array([row[2:] for row in rows[1 : n + 1]], dtype=float).T
    kijs = np.array([row[1:] for row in rows[n + 3 : 2 * n + 3]], dtype=float)
    return PRMIXTranslated(list(Tcs), list(1e5 * bars), list(omegas), zs, kijs.tolist(), list(1e-6 * cs), T=T, P=P)


def stated(result, pattern):
    return float(re.search(pattern + r" ([\d.e+-]*\d)", " ".join(result.losses))[1])


@pytest.mark.parametrize("salinity", [0.0, 4.0])
def test_the_sheet_is_the_model_at_its_temperature_but_for_the_water_term(salinity):
    built = flasher("H2", "H2O", model="refined", salinity=salinity)
    result, liquid = export("sheet", built, 330.0), built.liquid.to(T=330.0, P=1e7, zs=[0.0, 1.0])
    theirs = simulator(result, [0.0, 1.0], 330.0, 1e7)
    liquid.eos_mix.fugacities()
    assert (theirs.V_l, theirs.phis_l[1]) == approx((liquid.eos_mix.V_l, liquid.eos_mix.phis_l[1]), rel=1e-7)
    assert liquid.phis()[0] / theirs.phis_l[0] == approx(stated(result, "water term.*?times: H2"), rel=0.05)
    gas = built.gas.to(T=330.0, P=1e7, zs=[1 - 1e-9, 1e-9])
    gas.eos_mix.fugacities()
    assert simulator(result, gas.zs, 330.0, 1e7).phis_l == approx(gas.eos_mix.phis_g, rel=1e-7)  # thermo says liquid
    assert "correction to IAPWS-95 is lost" in result.text
    assert ("with the salt" in result.text) == bool(salinity)


def test_the_stated_drift_of_waters_alpha():
    built = flasher("H2O")
    result, states = export("sheet", built, 330.0), [built.flash(T=T, P=1e7) for T in (280.0, 380.0)]
    theirs = [simulator(result, [1.0], state.T, 1e7) for state in states]
    fugacities = [abs(eos.phis_l[0] / state.liquid0.phis()[0] - 1) for eos, state in zip(theirs, states)]
    assert 100 * max(fugacities) == approx(stated(result, "Twu's alpha.*?up to: H2O"), rel=0.1)


def test_the_stated_drift_of_a_frozen_translation():
    built = flasher("H2O")
    result = export("sheet", built, 330.0)

    def shift(T):
        return simulator(export("sheet", built, T), [1.0], T, 1e7).cs[0]

    errors = [abs(shift(T) - shift(330.0)) / built.flash(T=T, P=1e7).V() for T in (280.0, 380.0)]
    assert 100 * max(errors) == approx(stated(result, "translation that follows T.*?up to: H2O"), rel=0.1)


@pytest.mark.parametrize("format", ["cantera", "eclipse", "sheet"])
def test_every_format_lists_them(format):
    result = export(format, flasher("H2", LUMP, "H2O"), 320.0, volume_shift=format == "eclipse")
    for words in ("water term", "Twu's alpha", "translation", "not given for C7+", "k_ij of hydrogen with C7+"):
        assert words in " ".join(result.losses)


def test_a_lump_burns_in_cantera_much_as_octane_does():
    temperatures = []
    for fuel in (LUMP, "nC8"):
        gas = cantera.Solution(yaml=export("cantera", flasher(fuel, "O2", "N2", "CO2", "H2O", model="stock")).text)
        gas.TP = 400, 1e5
        gas.set_equivalence_ratio(0.7, {gas.species_names[0]: 1}, "O2:1,N2:3.76")
        gas.equilibrate("HP")
        temperatures.append(gas.T)
    assert temperatures[0] == approx(temperatures[1], abs=15)


@pytest.mark.parametrize("components", ["CH4,H2O", "H2,methanol"])
def test_what_needed_no_temperature_in_the_first_release_still_needs_none(components):
    result = command("sheet", components, entry=main)
    assert result.exit_code == 0 and "frozen at 298.15 K" in result.stderr


@pytest.mark.parametrize("format", ["cantera", "eclipse", "sheet"])
def test_multifluid_is_refused(format):
    result = command(format, "H2,CH4", "-m", "multifluid", entry=main)
    assert result.exit_code == 1 and 'export "refined"' in result.stderr and not result.stdout


def test_transport_constants_are_lost_only_where_there_are_separate_ones():
    losses = [" ".join(export("sheet", flasher(name)).losses) for name in ("H2", "N2")]
    assert ["separate transport constants" in text for text in losses] == [True, False]
