"""The flashers of ordinary thermo scripts, which amend must take, and those that it must refuse."""

import json
import pickle

import numpy as np
import pytest
import thermo
from pytest import approx

import h2thermo_plugin as h2
from helpers import beyond_range, both_models, flasher, thermo_flasher, thermo_parts

pytestmark = pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")

HYDROGEN = dict(Tcs=33.145, Pcs=1296400.0, omegas=-0.219, MWs=2.01588, CASs="1333-74-0", names="hydrogen")
METHANE = dict(Tcs=190.564, Pcs=4599200.0, omegas=0.01142, MWs=16.04246, CASs="74-82-8", names="methane")
TEG = dict(Tcs=769.5, Pcs=3.32e6, omegas=0.758, MWs=150.173, CASs="112-27-6", names="TEG")
MDEA = dict(Tcs=675.0, Pcs=3.88e6, omegas=1.165, MWs=119.163, CASs="105-59-9", names="MDEA")
LUMP = dict(Tcs=620.0, Pcs=2.2e6, omegas=0.45, MWs=140.0, CASs=None, names="C10+")


def hand_made(*rows, without=(), heat_capacities=True, package="skipped", array=list):
    given = {key: [row[key] for row in rows] for key in rows[0] if key not in without}
    given |= {key: array(given[key]) for key in ("Tcs", "Pcs", "omegas", "MWs")}
    constants = thermo.ChemicalConstantsPackage(**given)
    Cps = [thermo.HeatCapacityGas(poly_fit=(50.0, 1000.0, [0.002 * row["MWs"], 25.0])) for row in rows]
    Cps = Cps if heat_capacities else None
    correlations = package and thermo.PropertyCorrelationsPackage(
        constants, HeatCapacityGases=Cps, skip_missing=package == "skipped"
    )
    kwargs = {key: given[key] for key in ("Tcs", "Pcs", "omegas")}
    gas, liquid = (cls(thermo.PRMIX, kwargs, Cps) for cls in (thermo.CEOSGas, thermo.CEOSLiquid))
    if len(rows) == 1:
        return thermo.FlashPureVLS(constants, correlations, gas, [liquid], [])
    return thermo.FlashVL(constants, correlations, gas, liquid)


def report(state):
    return [state.VF, *(phase.value(name) for phase in state.phases for name in ("rho", "H", "mu", "k"))]


@both_models
@pytest.mark.parametrize("package", ["skipped", "filled", None])
@pytest.mark.parametrize("solvent", [TEG, MDEA, LUMP, LUMP | {"CASs": "0-00-1"}])
@beyond_range  # LBC's densities
def test_hand_made_constants(model, package, solvent):
    old = hand_made(HYDROGEN, solvent, package=package)
    new = h2.amend(old, model)
    assert new.flash(T=300, P=7e7, zs=[1, 0]).rho() == approx(flasher("H2", model=model).flash(T=300, P=7e7).rho())
    ours, theirs = (each.flash(T=450, P=1e7, zs=[0.0, 1.0]) for each in (new, old))
    if model == "refined" and solvent in (TEG, MDEA):  # it knows their densities, but their constants stay
        measured = 1120.0 if solvent is TEG else 1037.0  # kg/m3
        assert new.flash(T=298.15, P=1e5, zs=[0.0, 1.0]).rho_mass() == approx(measured, rel=0.02)
        boiling = [each.flash(T=450, VF=0.0, zs=[0.0, 1.0]).P for each in (new, h2.amend(old))]
        assert boiling[0] == approx(boiling[1], rel=1e-9)
    else:
        assert (ours.rho(), ours.H()) == approx((theirs.rho(), theirs.H()), rel=1e-9)
    liquid = new.flash(T=320, P=5e6, zs=[0.5, 0.5]).liquid0
    assert 1e-4 < liquid.zs[0] < 0.1 and 1e-4 < liquid.mu() < 0.2 and 0.05 < liquid.k() < 0.4


@pytest.mark.parametrize("without", [("CASs",), ("CASs", "names")])
def test_common_gases_are_known_without_their_cas_numbers(without):
    given = {"T": 300, "P": 5e6, "zs": [0.3, 0.5, 0.2]}
    new = h2.amend(hand_made(HYDROGEN, METHANE, LUMP, without=without), "refined")
    assert new.constants.CASs == ["1333-74-0", "74-82-8", None]
    expected = report(h2.amend(hand_made(HYDROGEN, METHANE, LUMP), "refined").flash(**given))
    for each in (new, thermo.FlashVL.from_json(json.loads(json.dumps(new.as_json()))), pickle.loads(pickle.dumps(new))):
        assert report(each.flash(**given)) == approx(expected, rel=1e-12)


def test_a_formula_does_not_hide_a_common_gas():
    rows = HYDROGEN | {"atomss": {"H": 2}}, METHANE | {"atomss": {"C": 1, "H": 4}}
    assert h2.amend(hand_made(*rows, without=("CASs", "names"))).constants.CASs == ["1333-74-0", "74-82-8"]


def test_a_lump_is_not_taken_for_the_compound_of_its_name():
    assert h2.flasher([h2.PseudoComponent("C6", MW=86.2, SG=0.69)]).constants.CASs == [None]
    assert h2.amend(hand_made(HYDROGEN, LUMP | {"names": "C7", "CASs": "n/a"})).constants.CASs == ["1333-74-0", None]


def test_a_heat_capacity_is_missed_only_when_needed():
    new = h2.amend(hand_made(HYDROGEN, METHANE, heat_capacities=False))
    state, full = (each.flash(T=140, P=3e6, zs=[0.3, 0.7]) for each in (new, flasher("H2", "CH4")))
    assert (state.VF, state.rho(), state.gas.mu()) == approx((full.VF, full.rho(), full.gas.mu()))
    assert state.gas.k() == approx(full.gas.k(), rel=0.1)
    assert approx((140, 3e6)) == (
        new.flash(P=3e6, VF=state.VF, zs=state.zs).T,
        new.flash(T=140, V=state.V(), zs=state.zs).P,
    )
    assert h2.evaluate(new, T=140, P=3e6, zs=state.zs, properties=["rho"])["rho"] == approx(state.rho())
    needs = [state.H, state.S, state.gas.Cp, state.gas.speed_of_sound, lambda: new.gas.ideal_gas_at(1, 300.0)]
    for need in (*needs, lambda: new.flash(P=3e6, H=0.0, zs=state.zs), lambda: state.gas.value("G")):
        with pytest.raises(ValueError, match="methane has no ideal-gas heat capacity.*HeatCapacityGases"):
            need()


def test_a_lump_without_a_heat_capacity_gets_an_estimate():
    state = h2.amend(hand_made(LUMP | {"MWs": 142.28}, heat_capacities=False)).flash(T=500, P=1e3)
    with pytest.warns(h2.EstimateWarning, match=r"heat capacity of C10\+"):
        assert state.Cp() == approx(flasher("decane").flash(T=500, P=1e3).Cp(), rel=0.03)


@both_models
@pytest.mark.parametrize("extra", [{}, {"alpha_coeffs": [(0.2, 0.9, 2.0), (0.3, 0.85, 2.4)], "cs": [1e-6, 8e-6]}])
def test_twus_alpha_and_translation_are_kept(model, extra):
    old = thermo_flasher(["hydrogen", "dodecane"], thermo.PRMIXTranslatedConsistent, **extra)
    for new in (h2.amend(old, model), h2.amend(h2.amend(old, "refined"), model)):
        ours, theirs = (each.liquid.to(T=450.0, P=1e6, zs=[0.0, 1.0]) for each in (new, old))
        for name in ("V", "H", "S", "Cp"):
            assert ours.value(name) == approx(theirs.value(name), rel=1e-10)
        assert approx(old.gas.eos_mix.pures()[1].Psat(450.0, polish=True)) == new.flash(T=450, VF=0.5, zs=[0, 1]).P
        assert new.flash(T=300, P=7e7, zs=[1, 0]).rho() == approx(flasher("H2", model=model).flash(T=300, P=7e7).rho())
        assert "twu.L" in {each.name for each in h2.parameter_sources(new)}


def test_numpy_phases(compiled):
    old = hand_made(HYDROGEN, METHANE, array=np.array)
    assert old.vectorized
    given = {"T": 140.0, "P": 3e6, "zs": np.array([0.3, 0.7])}
    new = h2.amend(old)
    assert report(new.flash(**given)) == report(h2.amend(hand_made(HYDROGEN, METHANE)).flash(**given))
    assert thermo.FlashVL.from_json(json.loads(json.dumps(new.as_json()))) == new


def test_flashers_of_one_phase():
    constants, correlations, gas, liquid = thermo_parts(["decane"])
    for phases, label, P in (((gas, []), "V", 1e3), ((None, [liquid]), "L", 1e6)):
        old = thermo.FlashPureVLS(constants, correlations, *phases, [])
        state = h2.amend(old).flash(T=400, P=P)
        assert state.phase == label and state.rho() == approx(old.flash(T=400.0, P=P).rho())
        assert approx(400) == h2.amend(old).flash(H=state.H(), P=P).T
    constants, correlations, gas, _ = thermo_parts(["H2", "CH4"])
    state = h2.amend(thermo.FlashVLN(constants, correlations, [], gas)).flash(T=300, P=7e7, zs=[0.9, 0.1])
    assert state.phase == "V" and state.rho() == approx(flasher("H2", "CH4").flash(T=300, P=7e7, zs=[0.9, 0.1]).rho())


def test_a_users_kij_with_water_stays_and_a_default_goes():
    names = ["methane", "water", "carbon dioxide"]
    old = thermo_flasher(names, kijs=[[0, 0.48, 0], [0.48, 0, 0], [0, 0, 0]])
    for new in (h2.amend(old), h2.amend(h2.amend(old, "refined"))):
        found = {each.components: each for each in h2.parameter_sources(new) if each.name == "kij"}
        assert found["methane", "water"].value == 0.48 and "the amended flasher" in found["methane", "water"].source
        assert found["water", "carbon dioxide"] in h2.parameter_sources(flasher(*names))


def test_salinity_stays_until_another_is_given():
    given = {"T": 320, "P": 1e7, "zs": [0.5, 0.5]}
    fresh, brine = (flasher("H2", "H2O", model="refined", salinity=m).flash(**given).liquid0.zs[0] for m in (0.0, 2.0))
    salted = h2.amend(thermo_flasher(["H2", "H2O"]), salinity=2.0)
    assert h2.amend(salted, "refined").flash(**given).liquid0.zs[0] == approx(brine)
    assert h2.amend(salted, "refined", salinity=0).flash(**given).liquid0.zs[0] == approx(fresh) and brine < 0.8 * fresh
    assert ("salinity_mol_per_kg", ("water",), 2.0, "given by the user") in h2.parameter_sources(salted)


def test_refusals_say_what_to_do_instead():
    with pytest.raises(ValueError, match=r"SRKMIX phase, where this needs Peng-Robinson; give h2.amend\(flasher\)"):
        h2.phase_envelope(thermo_flasher(["H2", "CH4"], thermo.SRKMIX), [0.5, 0.5])
    with pytest.raises(ValueError, match="cannot amend a str"):
        h2.amend("hydrogen")
    with pytest.raises(ValueError, match="salinity="):
        h2.amend(thermo_flasher(["water", "sodium chloride"]))
