"""Diffusion coefficients."""

import cantera
import pytest
from pytest import approx

import h2thermo_plugin as h2
from helpers import all_models, flasher, given


@all_models
@pytest.mark.parametrize(
    "other, expected", [("N2", 7.842e-5), ("Ar", 8.277e-5), ("He", 1.551e-4), ("CH4", 7.373e-5), ("CO2", 6.531e-5)]
)
def test_hydrogens_dilute_pairs_are_marrero_and_masons(model, other, expected):
    for zs in ([0.3, 0.7], [0.0, 1.0], [1.0, 0.0]):
        first, second = h2.diffusivities(flasher(other, "H2", model=model).flash(T=300.0, P=101325.0, zs=zs))
        assert first == approx(second, rel=1e-12) and first == approx(expected, rel=0.01)


@pytest.mark.parametrize("T", [400.0, 900.0])
def test_a_syngas_is_near_kinetic_theory(T):
    names, zs, gas = (
        ["H2", "CO", "CO2", "CH4", "N2", "C2H6"],
        [0.4, 0.2, 0.1, 0.1, 0.2, 0.0],
        cantera.Solution("gri30.yaml"),
    )
    gas.TPX = T, 1e5, dict(zip(names, zs))
    assert h2.diffusivities(flasher(*names).flash(T=T, P=1e5, zs=zs).gas) == approx(
        gas[names].mix_diff_coeffs_mole, rel=0.08
    )


def test_a_pure_gas_has_its_self_diffusion():
    """Winn (1950) measured 0.212 cm2/s."""
    assert h2.diffusivities(flasher("N2").flash(T=298.15, P=101325.0)) == approx([2.12e-5], rel=0.05)


@all_models
def test_gases_in_water(model):
    water = flasher("H2", "CH4", "CO2", "N2", "H2O", model=model).flash(T=298.15, P=1e5, zs=[0, 0, 0, 0, 1])
    assert h2.diffusivities(water.liquid0)[:4] == approx([5.13e-9, 1.85e-9, 1.92e-9, 1.96e-9], rel=0.005)


def test_co2_in_hot_water_and_in_brine():
    """Cadogan et al. measured 12.3e-9 m2/s at 423 K (2014), and 1.29e-9 at 298 K in 5 mol/kg (2015)."""
    hot, salty = (
        h2.diffusivities(flasher("CO2", "H2O", salinity=m).flash(T=T, P=P, zs=[0.001, 0.999]))[0]
        for T, P, m in ((423.0, 15e6, 0.0), (298.15, 1e6, 5.0))
    )
    assert (hot, salty) == approx((12.3e-9, 1.29e-9), rel=0.15)


def test_other_liquids_are_estimates_of_the_right_size():
    """Dodecane in hexane has 2.73e-9 m2/s (Bidlack and Anderson, 1964)."""
    found, liquid = [], h2.flasher(["dodecane", "hexane"], "refined").flash(T=298.15, P=1e5, zs=[0.0, 1.0])
    assert "Wilke and Chang" in given(lambda: found.extend(h2.diffusivities(liquid)))[0]
    assert found == approx([2.73e-9] * 2, rel=0.3)


@pytest.mark.parametrize(
    "names, T, P, zs, text",
    [
        (["H2", "C2"], 320.0, 10.5e6, [0.5, 0.5], "near to splitting"),
        (["H2", "CO2"], 320.0, 3e7, [0.01, 0.99], "critical density"),
        (["H2", "N2"], 100.0, 1e5, [0.5, 0.5], "below 150 K"),
        (["Ar", "H2O"], 300.0, 1e6, [0.0, 1.0], "argon in water"),
    ],
)
def test_each_estimate_is_named(names, T, P, zs, text):
    assert text in str(given(lambda: h2.diffusivities(h2.flasher(names).flash(T=T, P=P, zs=zs))))
    assert text in str(given(lambda: h2.evaluate(h2.flasher(names), T, P, zs, properties="diffusivities")))


def test_what_is_no_phase_is_refused():
    built = flasher("H2", "H2O")
    cases = {
        "has 2 phases": built.flash(T=300.0, P=1e6, zs=[0.5, 0.5]),
        "no such phase": built.flash(T=300.0, P=1e6, zs=[0.0, 1.0]).gas,
        "other than": flasher("H2", model="stock").flash(T=300.0, P=1e6),
        "would unmix": built.liquid.to([0.3, 0.7], 300.0, 9e7),
    }
    for message, phase in cases.items():
        with pytest.raises(ValueError, match=message):
            h2.diffusivities(phase)
