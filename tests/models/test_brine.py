"""Liquid water and brine on the cubics: their values, and what a mole and a kilogram of them hold."""

from pathlib import Path

import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from pytest import approx
from thermo import electrochem

import h2thermo_plugin as h2
from helpers import all_models, both_models, flasher, given, slope

SALT, NACL = 0.058443, ["7647-14-5"]
STORED = Path(__file__).parents[1] / "stored"


@both_models
@pytest.mark.parametrize("T, P", [(276.0, 1e5), (280.0, 7e7), (330.0, 3e7), (393.0, 1e6), (450.0, 7e7)])
def test_fresh_water_is_that_of_iapws(model, T, P):
    state = flasher("H2O", model=model).flash(T=T, P=P)
    rho, mu, speed, Cp = PropsSI(["D", "V", "A", "C"], "T", T, "P", P, "Water")
    assert state.rho_mass() == approx(rho, rel=2e-4) and state.mu() == approx(mu, rel=3e-3)
    assert state.speed_of_sound_mass() == approx(speed, rel=0.015) and state.Cp_mass() == approx(
        Cp, rel=0.02 if T < 400 else 0.03
    )


@both_models
@pytest.mark.parametrize("m", [0.3, 2.0, 5.0])
@pytest.mark.parametrize("T", [298.15, 333.0, 360.0])
def test_brine_is_lalibertes(model, m, T):
    state, shares = flasher("H2O", model=model, salinity=m).flash(T=T, P=1e5), [m * SALT / (1 + m * SALT)]
    assert state.rho_mass() == approx(electrochem.Laliberte_density(T, shares, NACL), rel=2e-3)
    assert state.mu() == approx(electrochem.Laliberte_viscosity(T, shares, NACL), rel=0.02)
    assert state.Cp_mass() == approx(electrochem.Laliberte_heat_capacity(T, shares, NACL), rel=0.02)


def test_brine_under_hydrogen_and_without_a_jump_at_no_salt():
    def liquid(m):
        return flasher("H2", "H2O", salinity=m).flash(T=323.0, P=150e5, zs=[0.5, 0.5]).liquid0

    brine, free = liquid(5.0), flasher("H2O", salinity=5.0).flash(T=323.0, P=150e5)
    of_hydrogen = (brine.V() - brine.zs[1] * free.V()) / brine.zs[0]
    assert of_hydrogen == approx(25e-6, rel=0.2)  # measured in water: 23-27 cm3/mol
    for name in ("rho_mass", "Cp", "H", "mu", "sigma"):
        assert liquid(1e-7).value(name) == approx(liquid(0.0).value(name), rel=1e-6)


@all_models
def test_dissolved_co2_thickens_cold_water(model):
    """McBride-Wright, Maitland and Trusler (2015) found about 4 % for each mole per cent at 294 K."""
    fresh, sour = (flasher("CO2", "H2O", model=model).liquid.to([x, 1 - x], 294.3, 15e6).mu() for x in (0.0, 0.02))
    assert sour / fresh == approx(1.09, abs=0.015)


@pytest.mark.parametrize(
    "T, P, zs", [(323.0, 15e6, [0.3, 0.1, 0.6]), (440.0, 1e6, [0.1, 0.1, 0.8]), (300.0, 1e6, [0, 0, 1])]
)
def test_flows_are_the_components_and_kilograms_of_brine_hold_salt(T, P, zs):
    built = flasher("H2", "CO2", "H2O", model="refined", salinity=5.0)
    stream = thermo.EquilibriumStream(built, T=T, P=P, zs=zs, m=2.0)
    brine = stream.liquid0
    assert np.sum([phase.ms for phase in stream.phases], axis=0) == approx(stream.ms, rel=1e-9)
    assert sum(phase.m for phase in stream.phases) == approx(2.0) == stream.bulk.m
    assert brine.Q * brine.rho_mass() == approx(brine.m + 5.0 * SALT * brine.ms[2], rel=1e-5)
    assert stream.Q * stream.rho_mass() == approx(2.0 + 5.0 * SALT * brine.ms[2], rel=1e-5)
    assert stream.gas is None or stream.gas.MW() == approx(np.dot(stream.gas.zs, built.constants.MWs), rel=1e-12)
    for first, second in (("P", "H_mass"), ("P", "S_mass"), ("T", "rho_mass"), ("V", "U"), ("rho_mass", "U_mass")):
        again = built.flash(zs=zs, **{name: stream.value(name) for name in (first, second)})
        assert approx((T, P), rel=1e-5) == (again.T, again.P), (first, second)


def test_a_brines_properties_are_those_of_one_gibbs_energy():
    def brine(T=350.0, P=3e7):
        return flasher("CO2", "H2O", salinity=4.0).flash(T=T, P=P, zs=[0.005, 0.995])

    assert brine().V() == approx(slope(lambda P: brine(P=P).G(), 3e7, 1e5), rel=1e-8)
    assert brine().S() == approx(-slope(lambda T: brine(T).G(), 350.0, 0.1), rel=1e-8)
    assert brine().Cp_mass() == approx(slope(lambda T: brine(T).H_mass(), 350.0, 0.1), rel=1e-8)
    assert brine().kappa() == approx(-slope(lambda P: np.log(brine(P=P).V()), 3e7, 1e5), rel=1e-7)


def test_salt_stays_out_of_oil_and_dense_co2():
    built = flasher("CO2", "nC10", "H2O", model="refined", liquids=2, salinity=5.0)
    state = built.flash(T=300.0, P=3e7, zs=[0.4, 0.2, 0.4])
    salts = [phase.MW() - np.dot(phase.zs, built.constants.MWs) for phase in state.phases]
    assert state.phase == "LL" and sorted(salts) == approx([0.0, 5 * SALT * 18.015], abs=0.1)


def test_hot_brine_and_an_older_files_brine_say_what_they_are():
    assert "fitted at 275-450 K" in given(h2.flasher(["H2O"], salinity=3.0).flash(T=500.0, P=2e7).rho_mass)[0]
    old = h2.flasher(["H2O"], STORED / "refined-v3.toml", salinity=5.0).flash(T=323.0, P=15e6)
    assert "density is fresh water's" in given(old.rho_mass)[0] and old.rho_mass() == approx(992.5, abs=1.0)
    new = h2.flasher(["H2O"], STORED / "refined-v4.toml", salinity=5.0).flash(T=323.0, P=15e6)
    assert new.rho_mass() == approx(1157.8, abs=0.1)  # when stored


@pytest.mark.parametrize("m", [0.0, 5.0])
@pytest.mark.parametrize("T, P", [(285.0, 1e5), (300.0, 9e7), (372.0, 1e5), (380.0, 1e5), (600.0, 2e7)])
def test_a_phase_comes_back_from_its_volume(m, T, P):
    phase = flasher("CO2", "H2O", salinity=m).flash(T=T, P=P, zs=[1e-6, 1 - 1e-6]).phases[0]
    for given_one in ({"T": T}, {"P": P}):
        again = phase.to(phase.zs, V=phase.unchecked_V(), **given_one)
        assert approx((T, P), rel=1e-7) == (again.T, again.P)


def test_the_derivatives_of_a_boiling_brine_are_those_of_its_flashes():
    built, zs = flasher("H2", "H2O", salinity=5.0), [0.2, 0.8]
    state = built.flash(T=440.0, P=1e6, zs=zs)
    free = h2.equilibrium_derivatives(state)
    assert free.Cp == approx(slope(lambda T: built.flash(T=T, P=1e6, zs=zs).H(), 440.0, 0.01), rel=1e-6)
    assert free.Joule_Thomson == approx(slope(lambda P: built.flash(H=state.H(), P=P, zs=zs).T, 1e6, 1e3), rel=1e-5)
