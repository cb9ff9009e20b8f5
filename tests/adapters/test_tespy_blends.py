"""Blends that change, meet, and are saved."""

import json
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from tespy.components import Compressor, Merge, Pump, SimpleHeatExchanger, Sink, Source
from tespy.connections import Connection
from tespy.networks import Network
from tespy.tools.data_containers import FluidComposition
from thermo import EquilibriumStream

import h2thermo_plugin as h2
from h2thermo_adapters import tespy_fluid
from h2thermo_adapters.tespy import network as tespy_network  # noqa: F401
from helpers import flasher, python

GAS = {"CH4": 0.9, "C2": 0.1}


def blend(hydrogen):
    return {"H2": hydrogen, "CH4": 1 - hydrogen}


def compressor_network(**fluid):
    machine, network = Compressor("compressor", eta_s=0.8), Network(iterinfo=False)
    inlet = Connection(Source("in"), "out1", machine, "in1", m=2.0, p=10e5, T=290.0)
    network.add_conns(inlet, Connection(machine, "out1", Sink("out"), "in1", p=30e5))
    inlet.set_attr(**fluid)
    return network, inlet, machine


def solve(network):
    network.solve("design")
    network.assert_convergence()


def power(hydrogen, model="paper"):
    inlet = flasher("H2", "CH4", model=model).flash(T=290, P=10e5, zs=[hydrogen, 1 - hydrogen])
    return 2 * h2.compress(inlet, 30e5, 0.8).work_mass


def test_a_sweep_over_hydrogen_content_on_one_network():
    first = tespy_fluid(blend(0.2))
    network, inlet, machine = compressor_network(**first)
    for hydrogen, model in [(0.2, "paper"), (0.5, "paper"), (1.0, "paper"), (0.0, "paper"), (0.0, "refined")]:
        if hydrogen != 0.2:
            inlet.set_attr(**tespy_fluid(blend(hydrogen), model))
        solve(network)
        assert machine.P.val_SI == approx(power(hydrogen, model), rel=1e-6) and inlet.fluid.val == {"blend": 1.0}
    assert first == tespy_fluid(blend(0.2))


def merge_network(first, second):
    merge, machine, network = Merge("merge"), Compressor("compressor", eta_s=0.8), Network(iterinfo=False)
    lines = [
        Connection(Source("gas"), "out1", merge, "in1", label="gas", m=10.0, p=70e5, T=285.0),
        Connection(Source("hydrogen"), "out1", merge, "in2", label="hydrogen", m=1.0, T=310.0),
        Connection(merge, "out1", machine, "in1"),
        Connection(machine, "out1", Sink("out"), "in1", p=100e5),
    ]
    network.add_conns(*lines)
    lines[0].set_attr(**first)
    lines[1].set_attr(**second)
    return network, lines, machine


@pytest.mark.parametrize("model", ["stock", "refined"])
def test_blends_that_meet_become_their_real_mixture(model):
    network, lines, machine = merge_network(tespy_fluid(GAS, model, "gas"), {})
    built = flasher("H2", "CH4", "C2", model=model)
    for hydrogen in (1.0, 0.6):
        lines[1].set_attr(**tespy_fluid({"hydrogen": hydrogen, "C1": 1 - hydrogen}, model, "injected"))
        solve(network)
        feeds = [
            EquilibriumStream(built, T=285.0, P=70e5, zs=[0, 0.9, 0.1], m=10.0),
            EquilibriumStream(built, T=310.0, P=70e5, zs=[hydrogen, 1 - hydrogen, 0], m=1.0),
        ]
        moles = [a + b for a, b in zip(feeds[0].ns, feeds[1].ns)]
        mixed = EquilibriumStream(built, P=70e5, ns=moles, H=sum(feed.energy for feed in feeds) / sum(moles))
        assert (lines[2].T.val_SI, lines[2].vol.val_SI) == approx((mixed.T, mixed.V_mass()), rel=1e-6)
        assert machine.P.val_SI == approx(11 * h2.compress(mixed, 100e5, 0.8).work_mass, rel=1e-5)


@pytest.mark.parametrize(
    "options, message",
    [({}, "'gas' and 'hydrogen'.*a name of its own"), ({"model": "refined", "name": "b"}, "one model")],
)
def test_blends_that_cannot_be_told_apart_or_mixed_are_refused(options, message):
    network, *_ = merge_network(tespy_fluid(GAS), tespy_fluid(blend(1.0), **options))
    with pytest.raises(ValueError, match=message):
        network.solve("design")


def test_one_blend_may_meet_itself_until_one_side_is_changed():
    network, lines, _ = merge_network(tespy_fluid(GAS), tespy_fluid(GAS))
    solve(network)
    lines[1].set_attr(**tespy_fluid(blend(0.5)))
    with pytest.raises(ValueError, match="different blends"):
        network.solve("design")


def test_mixing_with_a_fluid_of_tespys_own_warns():
    network, *_ = merge_network(tespy_fluid(GAS), {"fluid": {"N2": 1.0}})
    with pytest.warns(h2.EstimateWarning, match="N2 with blend as an ideal mixture"):
        solve(network)


@pytest.mark.filterwarnings("error::h2thermo_plugin.EstimateWarning")
def test_tespys_probes_of_the_coldest_state_give_no_warning():
    solve(compressor_network(**tespy_fluid({"H2": 0.2, "CH4": 0.79, "C3": 0.01}, "multifluid"))[0])


def test_liquid_hydrogen_is_pumped_and_vaporised():
    pump, heater, network = Pump("pump", eta_s=0.7), SimpleHeatExchanger("heater", pr=1), Network(iterinfo=False)
    inlet = Connection(Source("tank"), "out1", pump, "in1", m=0.1, p=2e5, x=0.0)
    outlet = Connection(heater, "out1", Sink("out"), "in1", T=280.0)
    network.add_conns(inlet, Connection(pump, "out1", heater, "in1", p=50e5), outlet)
    inlet.set_attr(**tespy_fluid({"parahydrogen": 1.0}, "multifluid"))
    solve(network)
    warm, cold = (PropsSI("H", *state, "ParaHydrogen") for state in (("P", 50e5, "T", 280), ("P", 2e5, "Q", 0)))
    assert pump.P.val_SI + heater.Q.val_SI == approx(0.1 * (warm - cold), rel=1e-5)


@pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning")
def test_a_blend_with_a_lump_is_mixed_and_saved(in_tmp):
    lumped = {"CH4": 0.9999, h2.PseudoComponent("C6+", MW=90.0, SG=0.69): 0.0001}
    network, _, machine = merge_network(tespy_fluid(lumped, name="gas"), tespy_fluid(blend(1.0)))
    solve(network)
    network.export("network.json")
    solve(again := Network.from_json("network.json"))
    assert again.get_comp("compressor").P.val_SI == approx(machine.P.val_SI)


def test_an_export_without_the_composition_says_so(in_tmp):
    exported = compressor_network(**tespy_fluid(GAS))[0].export()
    Path("old.json").write_text(json.dumps(exported).replace('"wrapper_kwargs"', '"val0"'), encoding="utf-8")
    with pytest.raises(ValueError, match="'blend' has no composition"):
        Network.from_json("old.json")


def test_exported_networks_open_in_another_process(in_tmp):
    unsolved, *_ = compressor_network(**tespy_fluid(blend(0.3), "refined"))
    merged, _, machine = merge_network(tespy_fluid(GAS, name="gas"), tespy_fluid(blend(1.0), name="injected"))
    solve(merged)
    unsolved.export("unsolved.json")
    merged.export("merged.json")
    code = """
from tespy.networks import Network
from tespy.tools.data_containers import FluidComposition
import h2thermo_adapters
for name in ("unsolved", "merged"):
    network = Network.from_json(name + ".json")
    network.iterinfo = False
    network.solve("design")
    print(network.get_comp("compressor").P.val_SI)
"""
    powers = [float(word) for word in python(code).stdout.split()]
    assert powers == approx([power(0.3, "refined"), machine.P.val_SI], rel=1e-6)


def test_a_network_without_blends_is_the_same_without_our_wrappers(monkeypatch):
    def results():
        network = compressor_network(fluid={"N2": 0.7, "CH4": 0.3})[0]
        solve(network)
        exported = network.export()
        del exported["meta"]["created"]  # the time of day
        return network.results["Connection"].to_csv(), json.dumps(exported)

    wrapped = results()
    for owner, name in ((Network, "_propagate_fluid_wrappers"), (FluidComposition, "_serialize")):
        monkeypatch.setattr(owner, name, getattr(owner, name).__wrapped__)
    assert results() == wrapped
