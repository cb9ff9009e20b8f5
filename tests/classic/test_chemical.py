"""h2.Chemical against the flasher, thermo's own class and CoolProp."""

import copy
import pickle

import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.parameters.files import load_model, model_text
from helpers import all_models, beyond_range, differing_attributes, flasher, slope

pytestmark = pytest.mark.usefixtures("unwarned_chemicals")


@all_models
@pytest.mark.parametrize(("name", "T", "P"), [("hydrogen", 300, 7e7), ("CO2", 320, 1e7), ("water", 550, 3e6)])
def test_the_gas_is_the_flashers(model, name, T, P):
    gas, state = h2.Chemical(name, T=T, P=P, model=model), flasher(name, model=model).flash(T=T, P=P)
    names = dict(Vm="V", Z="Z", Cpm="Cp", Cvgm="Cv", mu="mu", k="k", JT="Joule_Thomson", rhom="rho")
    names |= dict(isobaric_expansion="isobaric_expansion", isentropic_exponent="Cp_Cv_ratio", Zg="Z", mug="mu")
    assert isinstance(gas, thermo.Chemical)
    assert [getattr(gas, ours) for ours in names] == approx([state.value(each) for each in names.values()], rel=1e-9)
    assert [gas.rho, gas.Cp, gas.Pr] == approx([state.rho_mass(), state.Cp_mass(), state.Prandtl()], rel=2e-5)


@all_models
def test_every_attribute_follows_an_assignment(model):
    moved = h2.Chemical("water", model=model)
    assert (moved.phase, moved.H) == ("l", approx(0.0, abs=1e-9))
    moved.T = 700.0
    moved.P = 2e7
    assert differing_attributes(moved, h2.Chemical("water", T=700.0, P=2e7, model=model)) == set()
    assert moved.phase == "g" and (moved.eos.T, moved.eos.P) == (700.0, 2e7)


@all_models
def test_the_energies_are_those_of_one_fluid(model):
    gas = h2.Chemical("hydrogen", T=300, P=7e7, model=model)

    def at(T=300, P=7e7):
        return h2.Chemical("hydrogen", T=T, P=P, model=model)

    assert slope(lambda T: at(T=T).H, 300, 0.1) == approx(gas.Cp, rel=1e-6)
    assert slope(lambda P: at(P=P).Gm, 7e7, 1e4) == approx(gas.Vm, rel=2e-5)
    assert gas.calc_H(300, 7e7) + gas.calc_H_excess(300, 7e7) == approx(gas.Hm)
    assert approx((0.0, 0.0), abs=1e-7) == (at(298.15, 101325).H, at(298.15, 101325).S)

    built, H, S = flasher("H2", model=model), gas.H, gas.S
    start = built.flash(T=300, P=7e7)
    assert gas.calculate_PH(2e6, H) == gas.T == approx(built.flash(P=2e6, H=start.H()).T, rel=1e-8)
    assert gas.calculate_PS(2e7, S) == approx(built.flash(P=2e7, S=start.S()).T, rel=1e-8)
    assert [gas.calculate_TS(300, S), (gas.calculate(P=1e7), gas.calculate_TH(300, H))[1]] == approx([7e7] * 2)


@pytest.mark.parametrize("model", ["paper", "refined"])
@pytest.mark.parametrize("name", ["water", "ethanol", "decane", "glycerol", "sodium chloride", "palladium", "glucose"])
def test_a_liquid_or_a_solid_is_thermos(model, name):
    for state in ({}, {"T": 260.0}, {"T": 330.0, "P": 1e7}):
        ours, theirs = h2.Chemical(name, **state, model=model), thermo.Chemical(name, **state)
        assert differing_attributes(ours, theirs, where_it_has_one=True) == set()
        assert h2.warnings_for(ours) == []


@all_models
@beyond_range
@pytest.mark.parametrize(
    ("name", "fluid", "liquid_T", "gas_T", "P"),
    [("water", "Water", 350, 400, 101325), ("nitrogen", "N2", 70, 90, 101325), ("ammonia", "NH3", 280, 330, 1e6)]
    + [("carbon dioxide", "CO2", 250, 320, 3e6), ("carbon dioxide", "CO2", 290, 350, 1e7)],
)
def test_boiling_takes_its_true_heat(model, name, fluid, liquid_T, gas_T, P):
    liquid, gas = (h2.Chemical(name, T=T, P=P, model=model) for T in (liquid_T, gas_T))
    for key in "HS":
        low, high = PropsSI(key, "T", [liquid_T, gas_T], "P", P, fluid)
        assert getattr(gas, key) - getattr(liquid, key) == approx(high - low, rel=0.035 if P == 1e7 else 0.012)


def test_liquid_hydrogen():
    state = {"T": 20.0, "P": 5e6}
    expected = PropsSI(["D", "C"], "T", 20.0, "P", 5e6, "Hydrogen")
    liquid = h2.Chemical("hydrogen", **state, model="multifluid")
    assert [liquid.rho, liquid.Cp] == approx(expected, rel=1e-6)
    assert approx(thermo.Chemical("hydrogen", **state).H) == h2.Chemical("hydrogen", **state).H
    para = h2.Chemical("parahydrogen", **state, model="multifluid")
    assert para.rho == approx(PropsSI("D", "T", 20.0, "P", 5e6, "ParaHydrogen"), rel=1e-6)
    viscosities = [para.mu, h2.Mixture("parahydrogen", **state, model="multifluid").mu]
    assert viscosities == approx([PropsSI("V", "T", 20.0, "P", 5e6, "ParaHydrogen")] * 2, rel=0.03)


def test_a_gas_below_its_melting_point_is_no_solid():
    assert [h2.Chemical("CO2", T=T).phase for T in (190, 200)] == ["s", "g"]


def test_a_gas_that_cannot_be_stays_ideal_and_a_saturated_one_is_real():
    liquid = h2.Chemical("propane", T=320, P=5e6)
    assert liquid.Zg == approx(1.0) and liquid.Cpg == thermo.Chemical("propane", T=320).Cpg
    liquid.P = 1.0001 * liquid.Psat
    assert liquid.phase == "l" and liquid.rhog == approx(PropsSI("D", "T", 320, "Q", 1, "Propane"), rel=0.03)


def test_other_zeros():
    water = h2.Chemical("water", T=500, P=1e6)
    H = water.H - h2.Chemical("water", T=300).H
    water.set_ref(T_ref=500, P_ref=1e6, phase_ref="g", H_ref=18.01528)
    assert approx(1000.0) == water.H
    water.calculate(300, 101325)
    assert approx(1000.0 - H, rel=0.003) == water.H


def test_a_method_that_the_user_chooses_is_used():
    gas = h2.Chemical("methane", T=300, P=1e7)
    rho, Cp, H, ideal = gas.rho, gas.Cpm, gas.Hm, gas.HeatCapacityGas(300)
    gas.ViscosityGas.add_method(lambda T: 2e-5)
    gas.HeatCapacityGas.add_method(lambda T: 50.0)
    gas.calculate(300)
    assert (gas.mu, gas.rho, gas.Cpm - Cp) == approx((2e-5, rho, 50.0 - ideal))
    assert gas.Hm - H == approx(1.85 * (50.0 - ideal), rel=0.01)


def test_the_equation_of_state():
    gas = h2.Chemical("hydrogen", T=300, P=7e7)
    assert gas.eos.V_g == approx(gas.Vm, rel=1e-9)
    gas.set_eos(300, 7e7, eos=thermo.SRK)
    gas.T = 310
    assert type(gas.eos) is thermo.SRK and gas.eos.T == 310


def test_what_the_model_lacks_is_said():
    with pytest.warns(h2.EstimateWarning, match="ideal gas.*sodium chloride.*ionic"):
        assert approx(1.0) == h2.Chemical("sodium chloride", T=2500).Z
    with pytest.warns(h2.EstimateWarning, match='"refined" stands in'):
        assert h2.Chemical("ethanol", T=500, model="multifluid").Z == h2.Chemical("ethanol", T=500, model="refined").Z
    with pytest.warns(h2.OutOfRangeWarning, match="1600 K"):
        assert (hot := h2.Chemical("hydrogen", T=1600)).rho > 0
    assert [type(each) for each in h2.warnings_for(hot)] == [h2.OutOfRangeWarning]
    with pytest.warns(h2.EstimateWarning, match="heat capacity"):
        assert h2.Chemical("CO2", T=306, P=7.6e6).Cp > 0


def test_a_compound_whose_transport_data_turn_negative():
    assert approx(0.95, abs=0.03) == h2.Chemical("3-chlorodecane", T=520).Z


def test_errors_name_the_cause():
    with pytest.raises(ValueError, match="unknown model 'best'"):
        h2.Chemical("water", model="best")
    water = h2.Chemical("water")
    with pytest.raises(h2.NoSolutionError, match="between two phases"):
        water.calculate_PH(101325, 1.5e6)
    with pytest.raises(ValueError, match="T is -5"):
        water.calculate(T=-5)
    assert water.T == 298.15


def test_stock_a_file_and_copies(tmp_path):
    assert approx(1.0) == h2.Chemical("hydrogen", T=300, P=7e7, model="stock").Z
    (path := tmp_path / "mine.toml").write_text(model_text(load_model("refined")), encoding="utf-8")
    gas = h2.Chemical("hydrogen", T=300, P=7e7, model=path)
    expected = gas.mu, gas.H
    assert gas.mu == approx(flasher("H2", model="refined").flash(T=300, P=7e7).mu())
    stored = pickle.dumps(gas)
    path.unlink()
    for each in (pickle.loads(stored), copy.deepcopy(gas), copy.copy(gas)):
        each.T = 400
        each.T = 300
        assert (each.mu, each.H) == expected
