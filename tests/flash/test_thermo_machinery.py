"""amend, streams, saving and loading, and leaving thermo alone."""

import copy
import gzip
import json
import pickle
import threading
from pathlib import Path

import pytest
import thermo
from pytest import approx

import h2thermo_plugin as h2
from helpers import both_models, flasher, python, thermo_flasher, thermo_parts

STORED = Path(__file__).parents[1] / "stored"


def test_amend_keeps_the_users_choices_and_leaves_the_original():
    names, kijs = ["methane", "hydrogen", "decane"], [[0, 0.3, 0.077], [0.3, 0, 0.3], [0.077, 0.3, 0]]
    parts = thermo_parts(names, kijs=kijs, Tcs=[191.0, 33.145, 620.0], omegas=[0.011, -0.219, 0.6])
    parts[1].HeatCapacityGases[0].method = "TRCIG"
    old = thermo.FlashVL(*parts, settings=thermo.BulkSettings(T_standard=293.15))
    old.PT_SS_MAXITER = 77
    before, density = hash(old), old.flash(T=300, P=7e7, zs=[0, 1, 0]).rho()
    new = h2.amend(old)
    assert hash(old) == before and old.flash(T=300, P=7e7, zs=[0, 1, 0]).rho() == density
    assert isinstance(new, thermo.FlashVL) and new.settings is old.settings and new.PT_SS_MAXITER == 77
    assert new.gas.eos_mix.kijs[0] == [0, -0.33516, 0.077]
    assert new.gas.HeatCapacityGases[1] is new.correlations.HeatCapacityGases[1]
    ours, theirs = (each.flash(T=400, P=3e7, zs=[0.3, 0, 0.7]) for each in (new, old))
    assert (ours.rho(), ours.H()) == approx((theirs.rho(), theirs.H()), rel=1e-10)


@pytest.mark.parametrize("eos, extra", [(thermo.PR78MIX, {}), (thermo.PRMIXTranslated, {"cs": [1e-6, 5e-6]})])
def test_amend_keeps_other_peng_robinson_forms(eos, extra):
    old = thermo_flasher(["hydrogen", "dodecane"], eos, **extra)
    new = h2.amend(old)
    assert new.flash(T=500, P=1e6, zs=[0, 1]).rho() == approx(old.flash(T=500, P=1e6, zs=[0, 1]).rho(), rel=1e-10)
    assert new.flash(T=300, P=7e7, zs=[1, 0]).rho() == approx(19412.4, rel=5e-6)


def test_amend_pure_and_three_phase_flashers():
    constants, correlations, gas, liquid = thermo_parts(["hydrogen"])
    pure = h2.amend(thermo.FlashPureVLS(constants, correlations, gas, [liquid], []))
    assert isinstance(pure, thermo.FlashPureVLS) and pure.flash(T=300, P=7e7).rho() == approx(19412.4, rel=5e-6)
    constants, correlations, gas, liquid = thermo_parts(["hydrogen", "hexane", "water"])
    wet = h2.amend(thermo.FlashVLN(constants, correlations, [liquid, liquid], gas))
    assert isinstance(wet, thermo.FlashVLN) and wet.flash(T=300, P=5e6, zs=[0.4, 0.3, 0.3]).phase == "VLL"


def test_amend_needs_no_more_than_thermos_minimal_packages():
    constants = thermo.ChemicalConstantsPackage(
        Tcs=[33.145, 190.564],
        Pcs=[1296400.0, 4599200.0],
        omegas=[-0.219, 0.01142],
        MWs=[2.01588, 16.04246],
        CASs=["1333-74-0", "74-82-8"],
    )
    Cps = thermo_parts(["H2", "CH4"])[1].HeatCapacityGases
    kwargs = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    phases = (cls(thermo.PRMIX, kwargs, Cps) for cls in (thermo.CEOSGas, thermo.CEOSLiquid))
    correlations = thermo.PropertyCorrelationsPackage(constants, HeatCapacityGases=Cps, skip_missing=True)
    state = h2.amend(thermo.FlashVL(constants, correlations, *phases)).flash(T=288.15, P=7e6, zs=[0.2, 0.8])
    assert (state.rho(), state.mu()) == approx((3182.08, 11.755e-6), rel=5e-5)


@pytest.mark.parametrize("first, second", [("paper", "refined"), ("refined", "paper")])
def test_amending_again_leaves_nothing_of_the_first_model(first, second):
    names, given = ("H2", "CH4", "nC6"), {"T": 300, "P": 1e7, "zs": [0.3, 0.5, 0.2]}
    twice, once = (
        h2.amend(flasher(*names, model=first), second).flash(**given),
        flasher(*names, model=second).flash(**given),
    )
    for name in ("rho", "H", "mu", "k"):
        assert twice.value(name) == approx(once.value(name), rel=1e-10)


def test_our_phases_work_in_a_plain_thermo_flasher():
    ours = flasher("H2", "CH4", model="refined")
    plain = thermo.FlashVL(ours.constants, ours.correlations, ours.gas, ours.liquid)
    theirs, expected = (each.flash(T=140, P=3e6, zs=[0.3, 0.7]) for each in (plain, ours))
    assert (theirs.VF, theirs.mu(), theirs.k()) == approx((expected.VF, expected.mu(), expected.k()), rel=1e-5)


@both_models
def test_streams(model):
    built = flasher("H2", "CO2", model=model)
    stream = thermo.EquilibriumStream(built, T=240, P=8e6, ms=[0.1, 2.0])
    assert stream.phase == "VL" and stream.ns[0] == approx(100 / 2.01588)
    assert stream.gas.m + stream.liquid0.m == approx(2.1)
    again = thermo.StreamArgs(flasher=built, P=8e6, energy=stream.energy, ns=stream.ns).stream()
    assert (again.T, again.VF, again.bulk.mu()) == approx((240, stream.VF, stream.mu()))
    assert approx(240) == thermo.EquilibriumStream(built, P=8e6, VF=stream.VF, zs=stream.zs, n=1).T


REPORT = "lambda s: [s.phase_count, s.VF, s.rho(), s.H(), s.mu(), s.k()]"


@both_models
def test_json_and_pickle_open_in_a_process_without_coolprop(model, tmp_path):
    built = h2.flasher(["H2", "CH4", "nC4"], model, kijs={("CH4", "nC4"): 0.05})
    state, report = built.flash(T=200, P=5e6, zs=[0.3, 0.5, 0.2]), eval(REPORT)
    (tmp_path / "saved.json").write_text(json.dumps([built.as_json(), state.as_json()]))
    (tmp_path / "saved.pickle").write_bytes(pickle.dumps([built, state]))
    code = f"""
import json, pickle, sys
sys.modules["CoolProp"] = None
import thermo, h2thermo_plugin as h2
first, second = json.load(open("saved.json"))
loaded = [thermo.FlashVL.from_json(first), thermo.EquilibriumState.from_json(second)]
loaded += pickle.load(open("saved.pickle", "rb"))
fresh = h2.flasher(["H2", "CH4", "nC4"], "{model}", kijs={{("CH4", "nC4"): 0.05}})
states = [each.flash(T=200, P=5e6, zs=[0.3, 0.5, 0.2]) for each in (loaded[0], loaded[1].flasher, loaded[2], fresh)]
assert h2.parameter_sources(loaded[0]) == h2.parameter_sources(fresh)
assert loaded[0].correlations.ViscosityGasMixture(200, 5e6, states[0].gas.zs) == states[0].gas.mu()
print(json.dumps(list(map({REPORT}, [*states, loaded[1], loaded[3]]))))
"""
    for found in json.loads(python(code, cwd=tmp_path).stdout):
        assert found == approx(report(state), rel=1e-13)


@pytest.mark.parametrize(
    "copied",
    [
        copy.copy,
        copy.deepcopy,
        lambda phase: pickle.loads(pickle.dumps(phase)),
        lambda phase: thermo.Phase.from_json(json.loads(json.dumps(phase.as_json()))),
        lambda phase: eval(repr(phase), {}),
    ],
)
def test_a_solved_phase_is_like_any_other(copied):
    liquid = flasher("H2", "H2O", salinity=1.0).liquid
    eager = liquid.to(T=320.0, P=5e6, zs=[0.001, 0.999])
    lazy = liquid.solved(eager.T, eager.P, eager.zs, eager.equation_V() * (1 + 3e-16))
    assert (lazy.rho_mass(), lazy.mu()) == approx((eager.rho_mass(), eager.mu())) and "eos_mix" not in vars(lazy)
    again = copied(lazy)
    assert again == lazy == eager and len({again, lazy, eager}) == 1
    assert (again.H(), again.k(), *again.lnphis()) == approx((eager.H(), eager.k(), *eager.lnphis()), rel=1e-12)


def test_what_the_first_release_stored_still_opens():
    stored = json.loads(gzip.decompress((STORED / "state-v1.json.gz").read_bytes()))
    state, report = thermo.EquilibriumState.from_json(stored["state"]), eval(REPORT)
    from_file = h2.flasher(state.constants.CASs, STORED / "parameters-v1.toml")
    for each in (state, *(built.flash(T=state.T, P=state.P, zs=state.zs) for built in (state.flasher, from_file))):
        assert report(each) == approx(stored["values"], rel=1e-8)


def test_stock_objects_keep_coolprop_while_another_thread_builds():
    def methods():
        return thermo.ViscosityGas(CASRN="1333-74-0").all_methods

    expected, seen = methods(), []
    builder = threading.Thread(
        target=lambda: [h2.flasher(["H2", "CO2", "nC6"], model) for model in ["paper", "multifluid"] * 3]
    )
    builder.start()
    while builder.is_alive():
        seen.append(methods())
    assert "COOLPROP" in expected and len(seen) > 10 and all(each == expected for each in seen)
    assert "COOLPROP" not in h2.flasher(["H2"]).correlations.VaporPressures[0].all_methods


def test_import_is_light_and_patches_nothing():
    code = """
import sys, thermo
def snapshot():
    classes = [thermo.PRMIX, thermo.CEOSGas, thermo.FlashVL, thermo.flash.Flash]
    classes += [thermo.ViscosityGas, thermo.ViscosityGasMixture]
    return [dict(vars(cls)) for cls in classes]
before = snapshot()
import h2thermo_plugin as h2
assert snapshot() == before
found = thermo.coolprop._has_CoolProp
h2.flasher(["H2", "CH4", "nC4"], "refined").flash(T=300, P=7e6, zs=[0.2, 0.7, 0.1]).mu()
assert snapshot() == before and thermo.coolprop._has_CoolProp is found
print(sorted({"numba", "matplotlib", "pint", "h2thermo_adapters", "CoolProp", "scipy.optimize"} & set(sys.modules)))
"""
    assert python(code).stdout.strip() == "[]"
    assert type(flasher("H2", "CH4", model="stock")) is thermo.FlashVL


@both_models
def test_pickles_of_the_first_release_still_open(model):
    stored, report = pickle.loads(gzip.decompress((STORED / f"{model}-v1.pickle.gz").read_bytes())), eval(REPORT)
    assert stored["state"].flasher is stored["flasher"]
    for state, values in ((stored["state"], stored["values"]), (stored["wet_state"], stored["wet_values"])):
        given = {"T": state.T, "P": state.P, "zs": state.zs}
        assert report(state) == approx(values, rel=1e-12)
        assert report(state.flasher.flash(**given)) == approx(values, rel=1e-8)
        assert h2.evaluate(state.flasher, **given)["rho"] == approx(values[2], rel=1e-8)
