"""`refined`'s liquids, helium, and heat capacities beyond thermo's data."""

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest
import thermo
from pytest import approx

import h2thermo_plugin as h2
from helpers import both_models, flasher, slope, thermo_flasher

LIQUIDS = (
    "Methane", "Nitrogen", "Oxygen", "Argon", "CarbonMonoxide", "Ethane", "Ethylene", "n-Propane", "n-Butane",
    "n-Hexane", "n-Dodecane", "Benzene", "Toluene", "CycloHexane", "Methanol", "Acetone", "Ammonia", "HydrogenSulfide",
    "SulfurDioxide", "DimethylEther", "R134a", "R32", "MethylStearate", "D4",
)  # fmt: skip


@pytest.mark.parametrize("name", [*LIQUIDS, "CarbonDioxide", "Ethanol"])
def test_a_saturated_liquid(name):
    built = flasher(coolprop.get_fluid_param_string(name, "CAS"), model="refined")
    Tc, triple = (coolprop.PropsSI(key, name) for key in ("Tcrit", "Ttriple"))
    for T in np.linspace(max(90.0, triple, 0.35 * Tc), 0.8 * Tc, 5):
        state = built.flash(T=T, VF=0.0)
        P, rho, Cp = (coolprop.PropsSI(key, "T", T, "Q", 0.0, name) for key in ("P", "Dmolar", "Cpmolar"))
        assert (state.P, state.rho()) == (approx(P, rel=0.05), approx(rho, rel=0.03))
        assert name not in LIQUIDS or state.Cp() == approx(Cp, rel=0.08)


@pytest.mark.parametrize(
    "name, density",  # kg/m3 at 25 C, from handbooks; thermo has only a value at 20 C for the last
    [("ethylene glycol", 1110), ("triethylene glycol", 1120), ("hexadecane", 770), ("872-50-4", 1028)],
)
def test_heavy_liquids(name, density):
    assert flasher(name, model="refined").flash(T=298.15, P=1e5).rho_mass() == approx(density, rel=0.02)


def test_helium():
    T, P = np.meshgrid([100.0, 300.0, 800.0], [5e6, 7e7])
    expected = coolprop.PropsSI("Dmolar", "T", T.ravel(), "P", P.ravel(), "Helium")
    assert h2.evaluate(flasher("He", model="refined"), T.ravel(), P.ravel())["rho"] == approx(expected, rel=0.01)


def test_every_way_in_has_the_fit_but_the_users_own_alpha_stays():
    def boiling(built):
        return built.flash(T=250.0, VF=0.0, zs=[1.0, 0.0]).P

    names = ["methanol", "nitrogen"]
    fitted = boiling(flasher(*names, model="refined"))
    assert boiling(h2.amend(thermo_flasher(names), "refined")) == approx(fitted, rel=1e-9)
    assert h2.H2PR(ID="methanol", model="refined", T=250.0, P=1e5).Psat(250.0) == approx(fitted, rel=1e-6)
    assert boiling(h2.amend(flasher(*names, model="refined"), "paper")) == approx(boiling(flasher(*names)), rel=1e-9)
    own = thermo_flasher(names, thermo.PR78MIX, omegas=[0.6, 0.04])
    assert boiling(h2.amend(own, "refined")) == approx(boiling(own), rel=1e-6) != approx(fitted, rel=0.05)
    sources = {each.name: each.source for each in h2.parameter_sources(flasher("methanol", model="refined"))}
    assert "thermo's" in sources["twu.L"] and "thermo's" in sources["translation.c_cm3_per_mol"]


@both_models
@pytest.mark.parametrize("name", ["Methane", "CarbonMonoxide", "Ethylene", "n-Propane", "Ammonia", "Methanol"])
def test_hot_heat_capacities(model, name):
    gas = flasher(coolprop.get_fluid_param_string(name, "CAS"), model=model).gas

    def at(T):
        return gas.to(T=T, P=1.0, zs=[1.0])

    for T in (800.0, 1173.0, 1500.0):
        assert at(T).Cp() == approx(coolprop.PropsSI("Cp0molar", "T", T, "Dmolar", 1e-3, name), rel=0.015)
    joint = gas.HeatCapacityGases[0].T_limits["HEOS_FIT"][1]
    assert slope(lambda T: at(T).H(), joint, 0.01) == approx(at(joint).Cp(), rel=1e-5)
    assert slope(lambda T: at(T).S(), 1173.0, 0.1) == approx(at(1173.0).Cp() / 1173.0, rel=1e-7)


def test_a_heat_capacity_that_the_user_chose_is_left_alone():
    stock = thermo_flasher(["methane", "hydrogen"])
    stock.gas.HeatCapacityGases[0].method = "POLING_POLY"
    assert h2.amend(stock).gas.HeatCapacityGases[0].method == "POLING_POLY"
