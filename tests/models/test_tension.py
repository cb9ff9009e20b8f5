"""The tension between phases."""

import json
import pickle

import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from pytest import approx

import h2thermo_plugin as h2
from helpers import all_models, command, flasher, given


@all_models
@pytest.mark.parametrize(
    "name, T", [("Propane", 200), ("Propane", 363), ("Methane", 120), ("CO2", 290), ("Water", 300), ("Water", 600),
                ("Ammonia", 300), ("Nitrogen", 110), ("n-Decane", 400)]
)  # fmt: skip
def test_a_pure_liquid_has_its_own(model, name, T):
    state, expected = flasher(name, model=model).flash(T=T, VF=0.5), PropsSI("I", "T", T, "Q", 0, name)
    alone = state.flasher.flash(T=T, P=2 * state.P)
    assert state.sigma() == state.liquid0.sigma() == approx(expected, rel=0.03, abs=5e-5)
    assert alone.sigma() == approx(state.sigma(), rel=1e-6) and state.gas.sigma() is None


def test_thermos_fits_do_not_swing_below_a_critical_point():
    expected = approx(PropsSI("I", "T", 363, "Q", 0, "Propane"), rel=0.1)
    assert flasher("propane").correlations.SurfaceTensions[0](363.0) == expected
    assert h2.Chemical("propane", T=363.0, P=5e6).sigma == expected
    assert h2.Mixture(["propane"], zs=[1.0], T=363.0, P=5e6).sigma == expected


@all_models
@pytest.mark.parametrize("gas, P, expected", [("H2", 4e7, 0.069), ("CO2", 2e7, 0.0295)])
def test_water_beside_a_gas_or_a_liquid(model, gas, P, expected):
    state = flasher(gas, "H2O", model=model, liquids=2).flash(T=298.15, P=P, zs=[0.5, 0.5])
    assert [state.sigma(), *(each.sigma() for each in state.liquids)] == approx(
        [expected] * (1 + state.liquid_count), abs=0.0025
    )


@all_models
@pytest.mark.parametrize("names, z", [(("CH4", "C3"), 0.5), (("H2", "CO2"), 0.3)])
def test_it_vanishes_at_a_critical_point(model, names, z):
    built, zs = flasher(*names, model=model), [z, 1 - z]
    point = h2.critical_points(built, zs)[0]
    sigmas = [built.flash(T=point.T, P=share * point.P, zs=zs).sigma() for share in (0.9, 0.97, 0.998)]
    assert sigmas[0] > sigmas[1] > sigmas[2] > 0.0 and sigmas[2] < 2e-6


def test_a_liquid_alone_has_that_of_its_bubble_point():
    built, zs = flasher("CH4", "nC10", model="refined"), [0.3, 0.7]
    bubble = built.flash(T=320.0, VF=0.0, zs=zs)
    assert built.flash(T=320.0, P=3e7, zs=zs).sigma() == approx(bubble.sigma(), rel=1e-6)
    assert built.flash(T=700.0, P=1e5, zs=zs).sigma() is None


def test_three_phases_have_three_tensions_which_are_stored():
    built = h2.flasher(["CH4", "nC10", "H2O"], "refined", liquids=2)
    state = thermo.EquilibriumStream(built, T=298.15, P=2e5, zs=[0.3, 0.3, 0.4], n=1.0)
    assert state.sigma() == state.liquid0.sigma() == approx(0.072, abs=0.001)
    assert state.liquid1.sigma() == approx(0.0233, abs=0.001)
    assert "an estimate" in given(state.liquid_bulk.sigma)[0]
    assert state.liquid_bulk.sigma() == approx(0.052, abs=0.002)  # Zeppieri, Rodriguez and Lopez de Ramos (2001)
    for copy in (
        pickle.loads(pickle.dumps(state)),
        thermo.EquilibriumStream.from_json(json.loads(json.dumps(state.as_json()))),
    ):
        assert [each.sigma() for each in copy.liquids] == approx([each.sigma() for each in state.liquids])


@pytest.mark.parametrize(
    "names, zs, T, text",
    [
        (["N2", "H2O"], [0.5, 0.5], 300.0, "H2, CO2 and CH4 only"),
        (["H2", "H2O"], [0.3, 0.7], 520.0, "above 480 K"),
        (["H2", "methanol", "H2O"], [0.4, 0.1, 0.5], 300.0, "polar mixture"),
        (["CH4", h2.PseudoComponent("C7+", MW=110, SG=0.75)], [0.7, 0.3], 300.0, "estimated from its critical"),
    ],
)
def test_estimates_warn_in_states_and_arrays(names, zs, T, text):
    def build():
        return h2.flasher(names, "refined")

    tables = []
    assert text in str(given(lambda: build().flash(T=T, P=8e6, zs=zs).sigma()))
    assert text in str(given(lambda: tables.append(h2.evaluate(build(), [T], 8e6, zs, properties="sigma"))))
    assert "estimated" in tables[0]["status"][0]


def test_a_users_method_is_followed():
    built = h2.flasher(["hexane"], "refined")
    before = built.flash(T=300.0, VF=0.5).sigma()
    built.correlations.SurfaceTensions[0].add_method(lambda T: 0.06 * (1 - T / 507.82) ** 1.2, Tmin=100.0, Tmax=507.0)
    assert built.flash(T=300.0, VF=0.5).sigma() == approx(0.06 * (1 - 300 / 507.82) ** 1.2, rel=2e-3) != before


def test_the_commands_give_both_on_request(in_tmp):
    state = flasher("H2", "H2O", salinity=2.0).flash(T=300.0, P=5e6, zs=[0.5, 0.5])
    options = "--salinity", 2, "--properties", "sigma,diffusivities"
    found = json.loads(command("props", "H2=0.5,H2O=0.5", "-T", "300K", "-P", "5MPa", "--json", *options).stdout)
    assert found["sigma"] == approx(state.sigma()) and found["phases"][1]["diffusivities"] == approx(
        h2.diffusivities(state.liquid0)
    )
    (in_tmp / "in.csv").write_text("T (K),P (MPa),H2,H2O\n300,5,0.5,0.5\n300,5,1,0\n")
    result = command("table", "in.csv", "-o", "out.csv", *options)
    table = np.genfromtxt("out.csv", delimiter=",", names=True)
    assert "sigma is empty, as there is one phase" in result.output
    assert table["sigma_Nm"] == approx([state.sigma(), np.nan], nan_ok=True)
    assert table["diffusivities_g_hydrogen_m2s"][0] == approx(h2.diffusivities(state.gas)[0])
    assert "choose from sigma" in command("props", "H2", "-T", "300K", "-P", "5MPa", "--properties", "D").output
