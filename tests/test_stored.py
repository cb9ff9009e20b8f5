"""What earlier releases stored opens with its own numbers."""

import gzip
import json
import pickle
from pathlib import Path
from pkgutil import resolve_name

import pytest
import thermo
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.stored import MOVED
from helpers import python
from stored_states import report, report_brine, report_frozen

STORED = Path(__file__).parent / "stored"
STATES = sorted(path.name for path in STORED.glob("*-state-v*.gz"))


def opened(name):
    data = gzip.decompress((STORED / name).read_bytes())
    if "pickle" in name:
        return pickle.loads(data)
    stored = json.loads(data)
    return stored | {"state": thermo.EquilibriumState.from_json(stored["state"])}


@pytest.mark.parametrize("name", STATES)
def test_a_state_of_each_model_with_its_flasher(name):
    stored = opened(name)
    state, values = stored["state"], stored["values"]
    given = {"T": state.T, "P": state.P, "zs": state.zs}
    assert report(state) == approx(values, rel=1e-12)
    again = thermo.EquilibriumState.from_json(json.loads(json.dumps(state.as_json())))
    for each in (state, again, pickle.loads(pickle.dumps(state))):
        assert report(each.flasher.flash(**given)) == approx(values, rel=1e-8)
    assert h2.evaluate(state.flasher, **given)["rho"] == approx(values[2], rel=1e-8)


def test_a_phase_that_was_pickled_with_the_derivatives_it_had_cached():
    gas, values = opened("multifluid-derivatives-v2.pickle.gz")
    for each in (gas, gas.to(T=gas.T, P=gas.P, zs=gas.zs)):
        assert [*each.lnphis(), each.d2P_dT2(), each.d2P_dV2()] == approx(values, rel=1e-8)


def test_a_pickle_opens_before_anything_is_imported():
    path = str(STORED / "multifluid-state-v2.pickle.gz")
    done = python(f"import gzip, pickle; print(pickle.load(gzip.open({path!r}))['state'].rho())")
    assert float(done.stdout) == approx(opened("multifluid-state-v2.json.gz")["values"][2], rel=1e-12)


def test_streams_equations_results_and_reprs():
    stored = opened("results-v2.pickle.gz")
    texts, values = stored["texts"], stored["values"]
    streams = stored["stream"], thermo.EquilibriumStream.from_json(json.loads(texts["stream"]))
    assert [stream.mu() for stream in streams] == approx([values["stream"]] * 2, rel=1e-12)
    for key, cls in (("pure", h2.H2PR), ("mix", h2.H2PRMIX)):
        for eos in (stored[key], cls.from_json(json.loads(texts[key]))):
            assert type(eos) is cls and eos.to(
                T=eos.T, P=eos.P, **{"zs": eos.zs} if key == "mix" else {}
            ).V_g == approx(values[key], rel=1e-12)
    assert eval(texts["gas"]).mu() == approx(values["gas"], rel=1e-12)
    for phase in (eval(texts["multifluid_gas"]), eval(texts["pure_flasher"]).flash(T=300.0, P=7e7)):
        assert phase.k() == approx(values["multifluid_gas"], rel=1e-10)
    assert values["critical"] == stored["envelope"].critical_points[0].P
    assert stored["nozzle"].throat.rho_mass() * stored["nozzle"].velocity == approx(stored["nozzle"].mass_flux)
    assert list(stored["table"]["status"]) == ["ok", "ok"] and stored["lump"].name == "C7+"


@pytest.mark.parametrize("name", STATES)
def test_a_state_keeps_its_warnings(name):
    model = name.partition("-")[0]
    expected = (
        ["liquid water has formed"]
        if model == "multifluid"
        else ["pair of hydrogen and C7+", "heat capacity of C7+", "compressibility"]
    )
    state = opened(name)["state"]
    found = "\n".join(map(str, h2.warnings_for(state)))
    assert [text for text in expected if text not in found] == []
    with pytest.warns(h2.EstimateWarning):
        state.flasher.flash(T=state.T, P=state.P, zs=state.zs)


@pytest.mark.parametrize("name", ["wet-v2.json.gz", "wet-v2.pickle.gz"])
def test_a_salty_state_keeps_its_salt_and_its_hydrates(name):
    def wet_report(s):
        return [s.phase_count, s.VF, s.rho(), s.H(), s.mu(), s.k(), s.liquid0.zs[0], s.liquid1.zs[0], s.gas.zs[3]]

    stored = opened(name)
    state, values = stored["state"], stored["values"]
    flasher, given = state.flasher, {"T": state.T, "P": state.P, "zs": state.zs}
    assert state.phase == "VLL" and flasher.salinity == 2.0
    assert wet_report(state) == approx(values, rel=1e-12)
    with pytest.warns(h2.EstimateWarning, match=r"C7\+"):
        assert wet_report(flasher.flash(**given)) == approx(values, rel=1e-8)
    assert h2.evaluate(flasher, **given)["rho"] == approx(values[2], rel=1e-8)
    with pytest.warns(h2.OutOfRangeWarning, match="hydrates"):
        flasher.flash(**given | {"T": 272.0})


@pytest.mark.parametrize("name", ["frozen-v5.json.gz", "frozen-v5.pickle.gz"])
def test_a_state_keeps_its_solid(name):
    state, values = opened(name)["state"], opened(name)["values"]
    for each in (state, state.flasher.flash(T=state.T, P=state.P, zs=state.zs)):
        assert report_frozen(each) == approx(values, rel=1e-8)


@pytest.mark.parametrize("name", ["own-pairs-v6.json.gz", "own-pairs-v6.pickle.gz"])
def test_a_state_keeps_its_equilibrium_hydrogen_and_its_pairs(name):
    state, values = opened(name)["state"], opened(name)["values"]
    with pytest.warns(h2.EstimateWarning, match="several hydrocarbons"):
        again = state.flasher.flash(T=state.T, P=state.P, zs=state.zs)
    assert report(state) == approx(values, rel=1e-8) and report(again) == approx(values, rel=1e-8)


@pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")
@pytest.mark.parametrize("name", ["brine-v7.json.gz", "brine-v7.pickle.gz"])
def test_a_state_keeps_its_true_brine(name):
    state, values = opened(name)["state"], opened(name)["values"]
    for each in (state, state.flasher.flash(T=state.T, P=state.P, zs=state.zs)):
        assert report_brine(each) == approx(values, rel=1e-8)


def test_a_flasher_from_before_solids_warns_of_them():
    with pytest.warns(h2.OutOfRangeWarning, match="solid carbon dioxide"):
        opened("multifluid-state-v4.json.gz")["state"].flasher.flash(T=150.0, P=1e6, zs=[0.99, 0.01, 0.0])


def test_every_row_of_the_table_leads_to_its_class():
    for old, new in MOVED.items():
        assert pickle.loads(
            f"ch2thermo_plugin.{old.rpartition('.')[0]}\n{old.rpartition('.')[2]}\n.".encode()
        ) is resolve_name(f"h2thermo_plugin.{new}")
