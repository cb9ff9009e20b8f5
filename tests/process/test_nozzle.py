from math import sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.constants import R
from thermo import EquilibriumStream

import h2thermo_plugin as h2
from helpers import flasher
from process_peers import coolprop_flux

AIR = 101325.0
MODELS = ["stock", "paper", "refined"]


def integrated_flux(state, pressures):
    """By Bernoulli's integral of V dP, which uses no enthalpy."""
    volumes = np.array([state.flasher.flash(P=P, S=state.S(), zs=state.zs).V_mass() for P in pressures])
    return np.sqrt(np.cumsum(-np.diff(pressures) * (volumes[1:] + volumes[:-1]))) / volumes[1:]


@pytest.mark.parametrize("model", ["paper", "refined"])
@pytest.mark.parametrize("T, P", [(233.15, 70e6), (288.15, 1e6), (300, 35e6), (358, 70e6)])
def test_hydrogen_matches_coolprop(model, T, P):
    flow = h2.nozzle_flow(flasher("H2", model=model).flash(T=T, P=P), AIR)
    assert flow.choked and flow.mass_flux == approx(coolprop_flux("Hydrogen", P, 0.3 * P, "T", T), rel=0.005)
    assert flow.velocity == approx(flow.throat.speed_of_sound_mass(), rel=1e-4)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("ratio", [0.0, 0.2, 0.486, 0.488, 0.6, 0.9, 1 - 1e-4, 1 - 1e-9])
def test_a_dilute_gas_follows_the_ideal_formula(model, ratio):
    state, k = flasher("Ar", model=model).flash(T=400.0, P=1e3), 5 / 3
    critical = (2 / (k + 1)) ** (k / (k - 1))
    r = max(ratio, critical)
    flux = 1e3 * sqrt(2 * k / (k - 1) * 0.039948 / (R * 400) * (r ** (2 / k) - r ** ((k + 1) / k)))
    flow = h2.nozzle_flow(state, ratio * 1e3)
    assert (flow.mass_flux, flow.throat.P, flow.choked) == (
        approx(flux, rel=1e-4),
        approx(1e3 * r, rel=1e-4),
        r > ratio,
    )


@pytest.mark.parametrize(
    "fluid, P, given, tolerance",
    [
        ("Propane", 1.5e6, {"VF": 0.0}, 0.02),
        ("Propane", 1.5e6, {"VF": 0.3}, 0.01),
        ("Propane", 1.5e6, {"VF": 1.0}, 0.01),
        ("CO2", 15e6, {"T": 310.0}, 0.04),
    ],
)
def test_a_pure_fluid_that_boils_or_condenses_matches_coolprop(fluid, P, given, tolerance):
    """The tolerances are those of a cubic's liquid density."""
    flow = h2.nozzle_flow(flasher(fluid, model="refined").flash(P=P, **given), AIR)
    ((name, value),) = given.items()
    assert flow.choked
    assert flow.mass_flux == approx(coolprop_flux(fluid, P, 0.2 * P, name.replace("VF", "Q"), value), rel=tolerance)


@pytest.mark.parametrize("model", MODELS)
def test_a_subcooled_liquid_chokes_where_it_starts_to_boil(model):
    built = flasher("H2O", model=model)
    state = built.flash(T=400.0, P=5e6)
    flow = h2.nozzle_flow(state, AIR)
    boiling, throat = built.flash(T=flow.throat.T, VF=0).P, flow.throat.P
    assert flow.choked and throat == approx(boiling, rel=1e-5)
    assert flow.mass_flux == approx(sqrt(2 * state.rho_mass() * (5e6 - flow.throat.P)), rel=2e-3)
    for P_back in (1e6, 5e6 - 1.0):
        flow = h2.nozzle_flow(state, P_back)
        assert not flow.choked and flow.mass_flux == approx(sqrt(2 * state.rho_mass() * (5e6 - P_back)), rel=2e-3)


@pytest.mark.parametrize(
    "names, zs, T, P",
    [
        (("H2", "CO2"), [0.03, 0.97], 285.0, 12e6),  # a liquid that flashes
        (("H2", "CO2"), [0.3, 0.7], 275.0, 5e6),  # a gas that condenses
        (("H2", "C3"), [0.3, 0.7], 300.0, 3e6),  # two phases throughout
    ],
)
def test_a_mixture_has_the_largest_flux_of_bernoullis_integral(names, zs, T, P):
    state = flasher(*names, model="refined").flash(T=T, P=P, zs=zs)
    flow = h2.nozzle_flow(state, AIR)
    fluxes = integrated_flux(state, np.unique([*np.linspace(0.4 * P, P, 40), flow.throat.P])[::-1])
    assert flow.choked and flow.mass_flux == approx(fluxes.max(), rel=5e-4)
    assert flow.throat.S() == approx(state.S(), abs=1e-6)


@pytest.mark.parametrize(
    "fluid, P, given",
    [
        ("ParaHydrogen", 6e5, {"VF": 0.0}),
        ("Hydrogen", 1e6, {"T": 25.0}),
        ("Hydrogen", 3e6, {"T": 40.0}),
        ("Hydrogen", 35e6, {"T": 150.0}),
        ("CO2", 15e6, {"T": 310.0}),
        ("Water", 2e6, {"VF": 1.0}),
    ],
)
def test_multifluid_is_coolprop_through_boiling_and_condensation(fluid, P, given):
    flow = h2.nozzle_flow(flasher(fluid.lower(), model="multifluid").flash(P=P, **given), AIR)
    ((name, value),) = given.items()
    assert flow.mass_flux == approx(coolprop_flux(fluid, P, 0.2 * P, name.replace("VF", "Q"), value), rel=1e-4)


def test_only_the_throat_is_judged():
    h2.nozzle_flow(flasher("H2").flash(T=125.0, P=1e6), AIR)  # trial states, and the jet, are below 90 K
    with pytest.warns(h2.OutOfRangeWarning, match="outside"):
        h2.nozzle_flow(flasher("H2").flash(T=100.0, P=1e6), AIR)
    with pytest.warns(h2.OutOfRangeWarning, match="triple point of carbon dioxide"):
        h2.nozzle_flow(flasher("CO2").flash(P=6e5, VF=0.3), AIR)


def test_trial_states_do_not_use_up_the_throats_warning():
    state = h2.flasher(["CH4", "H2O"], "refined").flash(T=320.0, P=10e6, zs=[0.9988, 0.0012])
    with pytest.warns(h2.OutOfRangeWarning, match="hydrate"):
        h2.nozzle_flow(state, AIR)


def test_a_stream_serves_as_a_state():
    built = flasher("H2", "C3")
    stream = EquilibriumStream(built, T=300.0, P=3e6, zs=[0.3, 0.7], n=1.0)
    state = built.flash(T=300.0, P=3e6, zs=[0.3, 0.7])
    assert h2.nozzle_flow(stream, AIR).mass_flux == approx(h2.nozzle_flow(state, AIR).mass_flux)
    assert h2.nozzle_flow(stream, 3e6).mass_flux == 0.0


def test_a_blowdown_may_end_just_below_the_back_pressure():
    flow = h2.nozzle_flow(flasher("H2").flash(T=200.0, P=101325.0 - 0.03), 101325.0)
    assert (flow.mass_flux, flow.velocity, flow.choked) == (0.0, 0.0, False)


@pytest.mark.parametrize(
    "P_back, message", [(2e6, "from 0 to the upstream"), (-1, "absolute"), ("1 bar", "one number")]
)
def test_errors(P_back, message):
    with pytest.raises(ValueError, match=message):
        h2.nozzle_flow(flasher("H2").flash(T=300.0, P=1e6), P_back)
    with pytest.raises(ValueError, match="give the result of flasher.flash"):
        h2.nozzle_flow(flasher("H2"), AIR)
