"""Chemical equilibrium, against Cantera, measurements, and the conditions that it must meet."""

import json

import cantera
import numpy as np
import pytest
from pytest import approx
from thermo import FlashVL

import h2thermo_plugin as h2
import reaction_sweep
from h2thermo_plugin.process.formation import formation_of
from helpers import all_models, beyond_range, command, flasher, given, thermo_parts

SYNGAS = ("CH4", "H2O", "H2", "CO", "CO2")
GRI = {species.name: species for species in cantera.Species.list_from_file("gri30.yaml")}


def ideal_gas(names, T, P, zs):
    gas = cantera.Solution(thermo="ideal-gas", species=[GRI[name] for name in names])
    gas.TPX = T, P, zs
    return gas


@beyond_range
@all_models
@pytest.mark.parametrize("zs", [[0.25, 0.75, 0, 0, 0], [0.5, 1e-20, 0, 0, 0.5], [0, 0, 0.75, 0.25, 0]])
@pytest.mark.parametrize("T", [650.0, 900.0, 1200.0, 1500.0])
def test_at_low_pressure_it_is_canteras(model, zs, T):
    gas = ideal_gas(SYNGAS, 600.0, 1e5, zs)
    heat, MW = gas.enthalpy_mass, gas.mean_molecular_weight
    gas.TP = T, 2e5
    gas.equilibrate("TP")
    result = h2.react(flasher(*SYNGAS, model=model).flash(T=600.0, P=1e5, zs=zs), T, 2e5)
    assert result.outlet.zs == approx(gas.X, abs=0.002) and result.moles == approx(
        MW / gas.mean_molecular_weight, rel=2e-3
    )
    assert result.duty == approx(1e-3 * MW * (gas.enthalpy_mass - heat), rel=0.01, abs=100.0)


@beyond_range
@all_models
def test_an_adiabatic_shift_with_methane_inert(model):
    zs = [0.04, 0.35, 0.46, 0.1, 0.05]
    methane = {
        "name": "CH4",
        "thermo": GRI["CH4"].input_data["thermo"],
        "composition": {"Ar": 1},
    }  # so that Cantera cannot change it
    gas = cantera.Solution(thermo="ideal-gas", species=[cantera.Species.from_dict(methane), *map(GRI.get, SYNGAS[1:])])
    gas.TPX = 620.0, 1e5, zs
    gas.equilibrate("HP")
    result = h2.react(flasher(*SYNGAS, model=model).flash(T=620.0, P=1e5, zs=zs), inert=["methane"])
    assert approx(gas.T, abs=3.0) == result.outlet.T and result.outlet.zs == approx(gas.X, abs=0.002)
    assert result.duty == 0.0 and result.outlet.zs[0] == approx(0.04)


@pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")
@all_models
@pytest.mark.parametrize("atm, measured", [(100, 0.164), (300, 0.358)])
def test_ammonia_is_larson_and_dodges(model, atm, measured, request):
    found = h2.react(
        flasher("H2", "N2", "NH3", model=model).flash(T=723.0, P=atm * 101325.0, zs=[0.75, 0.25, 0]), 723.0
    )
    if (model, atm) == ("paper", 300):
        assert found.outlet.zs[2] == approx(measured, abs=0.013)  # so that the known miss cannot grow
        request.applymarker(pytest.mark.xfail(strict=True, reason="paper's ammonia is plain Peng-Robinson's"))
    assert found.outlet.zs[2] == approx(measured, abs=0.01)


def test_entropies_of_formation_are_those_of_nasas_tables():
    names = {"H2": "H2", "N2": "N2", "O2": "O2", "CH4": "CH4", "CO": "CO", "CO2": "CO2", "H2O": "H2O", "NH3": "NH3"}
    names |= {"methanol": "CH3OH", "C2": "C2H6", "C3": "C3H8", "nC4": "C4H10,n-butane", "nC5": "C5H12,n-pentane"}
    known = {each.name: each for each in cantera.Species.list_from_file("nasa_gas.yaml")}
    of_atom = {"C": 5.74} | {atom: known[f"{atom}2"].thermo.s(298.15) / 2e3 for atom in "HNO"}
    expected = [
        each.thermo.s(298.15) / 1e3 - sum(of_atom[atom] * count for atom, count in each.composition.items())
        for each in map(known.get, names.values())
    ]
    assert approx(expected, abs=0.2) == formation_of(flasher(*names), ()).S


@pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")
@beyond_range
@pytest.mark.parametrize(
    "names, zs, T, P, phase",
    [
        (("H2", "CO2", "CH4", "H2O"), [0.8, 0.2, 0, 0], 400.0, 3e6, "VL"),
        (("H2", "CO", "CO2", "methanol", "H2O"), [0.8, 0.15, 0.05, 0, 0], 450.0, 1e7, "VL"),
        (("H2", "N2", "NH3"), [0.8, 0.2, 0], 350.0, 1e7, "VL"),
        (("H2", "O2", "H2O"), [0.5, 0.25, 0.25], 300.0, 1e5, "L"),
        (("H2", "O2", "H2O"), [2 / 3, 1 / 3, 0], 300.0, 1e5, "L"),
    ],
)
def test_a_product_that_condenses(names, zs, T, P, phase):
    feed = flasher(*names, model="refined").flash(T=600.0, P=P, zs=zs)
    result = h2.react(feed, T)
    assert result.outlet.phase == phase and reaction_sweep.fault_of(feed, result, T, [], "refined") == ""


def test_a_little_hydrogen_burnt_in_boiling_water():
    feed = flasher("H2", "O2", "H2O", model="refined").flash(T=350.0, P=1e5, zs=[2**-5, 2**-6, 1 - 3 * 2**-6])
    result = h2.react(feed)
    assert approx(372.76, abs=0.1) == result.outlet.T and 0.1 < result.outlet.VF < 0.3
    assert result.moles * result.outlet.H_reactive() == approx(feed.H_reactive(), abs=1e-3)


@all_models
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_sample_of_the_sweep(model, seed):
    counts, faults = reaction_sweep.run(seed, 6, model)
    assert faults == [] and counts["right"] == 6


@all_models
def test_a_reformer_gives_no_warning_but_its_transport_does(model):
    built, outlets = h2.flasher(SYNGAS, model), []
    assert (
        given(lambda: outlets.append(h2.react(built.flash(T=1100.0, P=3e6, zs=[0.25, 0.75, 0, 0, 0]), 1500.0).outlet))
        == []
    )
    gas = ideal_gas(SYNGAS, 1500.0, 3e6, outlets[0].zs)
    assert (outlets[0].Cp_mass(), outlets[0].rho_mass()) == approx((gas.cp_mass, gas.density), rel=0.01)
    assert "conductivity of a gas above 1000 K" in given(outlets[0].k)[0]
    assert "viscosity of a gas above 1000 K" in str(
        given(lambda: outlets.append(h2.evaluate(built, 1200.0, 3e6, gas.X)))
    )
    assert outlets[1]["status"] == "viscosity is in doubt; conductivity is in doubt"
    assert "up to 10 MPa" in given(lambda: built.flash(T=1200.0, P=2e7, zs=gas.X))[0]


def test_carbon_is_warned_of_where_cantera_deposits_it():
    for steam, deposits in ((0.4, True), (0.5, True), (0.6, False), (0.75, False)):
        zs, results = [1 - steam, steam, 0, 0, 0], []
        gas, graphite = ideal_gas(SYNGAS, 950.0, 1e5, zs), cantera.Solution("graphite.yaml")
        graphite.TP = gas.TP
        gas.equilibrate("TP")
        of_carbon = np.dot(gas.chemical_potentials, [1, 0, -2, 0, 0]) - graphite.chemical_potentials[0]
        said = given(lambda: results.append(h2.react(h2.flasher(SYNGAS).flash(T=950.0, P=1e5, zs=zs), 950.0)))  # noqa: B023
        assert results[0].carbon_activity == approx(np.exp(of_carbon / (cantera.gas_constant * 950.0)), rel=0.04)
        assert ("carbon could deposit" in str(said)) == deposits == (of_carbon > 0.0)


@pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")
def test_what_cannot_react_is_named():
    lump = h2.PseudoComponent("C7+", MW=110, SG=0.75)
    feed = h2.flasher(["H2", "N2", "NH3", lump]).flash(T=700.0, P=1e6, zs=[0.7, 0.25, 0, 0.05])
    with pytest.raises(ValueError, match=r"C7\+ has no data of formation; name it in inert"):
        h2.react(feed, 700.0)
    assert len({h2.react(feed, 700.0, inert=each).moles for each in ([lump], "C7+", [3])}) == 1
    with pytest.raises(ValueError, match="hydrogen has no enthalpy of formation"):
        constants, *others = thermo_parts(["H2", "N2"])
        bare = h2.amend(FlashVL(constants.with_new_constants(Hfgs=[None, 0.0]), *others))
        h2.react(bare.flash(T=700.0, P=1e6, zs=[0.5, 0.5]))
    with pytest.raises(ValueError, match="inert names 'Ar', which is not one"):
        h2.react(feed, inert=["Ar"])
    with pytest.raises(ValueError, match="no data of formation from each other"):
        h2.react(flasher("parahydrogen", "orthohydrogen", model="multifluid").flash(T=50.0, P=1e5, zs=[0.5, 0.5]))


def test_the_command():
    arguments = "react", "CH4=0.25,H2O=0.75", "-T", "800K", "-P", "2bar", "--T-out", "1100K"
    gas = ideal_gas(SYNGAS, 1100.0, 2e5, [0.25, 0.75, 0, 0, 0])
    gas.equilibrate("TP")
    found = json.loads(command(*arguments, "--products", "H2,CO,CO2,methane", "--json").stdout)
    assert found["outlet"]["zs"] == approx(gas.X, abs=0.002)
    assert "Nothing has reacted" in command(*arguments).stdout
