"""What earlier releases stored opens with its own numbers."""

import gzip
import json
import pickle
from pathlib import Path

import pytest
import thermo
from pytest import approx

import h2thermo_plugin as h2
from helpers import python
from stored_states import report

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
