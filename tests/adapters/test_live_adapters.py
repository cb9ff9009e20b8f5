import gzip
from math import pi
from pathlib import Path

import numpy as np
import pandapipes as pp
import pytest
from fluids import friction_factor
from pandapipes.multinet.control.controller.multinet_control import P2GControlMultiEnergy
from pandapipes.multinet.create_multinet import add_nets_to_multinet, create_empty_multinet
from pandapower import create_bus, create_empty_network, create_load
from pytest import approx
from scipy.integrate import solve_ivp
from tespy.components import Compressor, SimpleHeatExchanger, Sink, Source, Valve
from tespy.connections import Connection
from tespy.networks import Network

from h2thermo_adapters import pandapipes_fluid, tespy_fluid
from helpers import both_models, flasher, python

BLEND = {"H2": 0.3, "CH4": 0.65, "C2": 0.05}
ZS = list(BLEND.values())
every_model = pytest.mark.parametrize("model", ["stock", "paper", "refined", "multifluid"])


@pytest.mark.parametrize(
    "model, composition",
    [
        ("stock", BLEND),
        ("paper", BLEND),
        ("refined", BLEND),
        ("refined", {"H2": 1.0}),
        ("multifluid", BLEND),
    ],
)
def test_a_tespy_network_matches_direct_flashes(model, composition):
    parts = [
        Source("in"),
        Compressor("compressor", eta_s=0.8),
        SimpleHeatExchanger("cooler", pr=0.98),
        Valve("valve"),
        Sink("out"),
    ]
    lines = [Connection(first, "out1", second, "in1") for first, second in zip(parts, parts[1:])]
    network = Network(iterinfo=False)
    network.add_conns(*lines)
    lines[0].set_attr(m=2.0, p=10e5, T=290.0, **tespy_fluid(composition, model))
    lines[1].set_attr(p=80e5)
    lines[2].set_attr(T=305.0)
    lines[3].set_attr(p=20e5)
    network.solve("design")
    network.assert_convergence()

    def flash(**given):
        return flasher(*composition, model=model).flash(zs=list(composition.values()), **given)

    feed, cooled = flash(T=290, P=10e5), flash(T=305, P=78.4e5)
    work = (flash(P=80e5, S=feed.S()).H_mass() - feed.H_mass()) / 0.8
    assert parts[1].P.val_SI == approx(2 * work, rel=1e-6)
    assert parts[2].Q.val_SI == approx(2 * (cooled.H_mass() - feed.H_mass() - work), rel=1e-6)
    assert (lines[3].T.val_SI, 1 / lines[2].vol.val_SI) == approx(
        (flash(P=20e5, H=cooled.H()).T, cooled.rho_mass()), rel=1e-7
    )


def pipe_network(fluid, ends, demands, km):
    net = pp.create_empty_network(fluid=fluid)
    pp.create_junctions(net, 1 + max(map(max, ends)), pn_bar=70, tfluid_k=283.15)
    pp.create_ext_grid(net, 0, p_bar=70, t_k=283.15)
    for first, second in ends:
        pp.create_pipe_from_parameters(net, first, second, length_km=km, inner_diameter_mm=500, k_mm=0.02, sections=20)
    for junction, flow in demands.items():
        pp.create_sink(net, junction, flow)
    pp.pipeflow(net, friction_model="colebrook", max_iter_hyd=50, use_numba=False)
    return net


@every_model
def test_a_pipes_pressure_drop_matches_an_integration(model):
    net, flux = pipe_network(pandapipes_fluid(BLEND, model), [(0, 1)], {1: 45.0}, 80), 45 / (pi * 0.25**2)

    def gradient(x, P):
        state = flasher(*BLEND, model=model).flash(T=283.15, P=P[0], zs=ZS)
        # pandapipes writes Colebrook's 3.7 as 3.71.
        return (
            -friction_factor(flux * 0.5 / state.mu(), 0.02 / 500 * 3.7 / 3.71) * flux**2 / (2 * 0.5 * state.rho_mass())
        )

    outlet = solve_ivp(gradient, (0, 80e3), [71.01325e5], rtol=1e-8).y[0, -1]
    assert 70 - net.res_junction.p_bar[1] == approx(71.01325 - outlet / 1e5, rel=2e-4)


@both_models
def test_a_meshed_network_solves_and_survives_saving(model, tmp_path):
    net = pipe_network(
        pandapipes_fluid(BLEND, model), [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], {1: 10.0, 2: 25.0, 3: 30.0}, 30
    )
    flows, pressures = net.res_pipe.mdot_from_kg_per_s.to_numpy(), net.res_junction.p_bar.to_numpy()
    assert (flows[0] + flows[1], flows[3] + flows[4], flows[0] - flows[2] - flows[3]) == approx((65, 30, 10))
    assert list(np.sign(flows)) == list(np.sign(pressures[net.pipe.from_junction] - pressures[net.pipe.to_junction]))
    pp.to_json(net, tmp_path / "net.json")
    again = pp.from_json(str(tmp_path / "net.json"))
    pp.pipeflow(again, friction_model="colebrook", max_iter_hyd=50, use_numba=False)
    assert again.res_junction.p_bar.to_numpy() == approx(pressures)


def test_a_network_saved_by_the_first_release_opens():
    stored = gzip.decompress((Path(__file__).parents[1] / "stored" / "pandapipes-v1.json.gz").read_bytes())
    fluid, built = pp.from_json_string(stored.decode()).fluid, flasher("H2", "CH4")
    assert fluid.get_heat_capacity(300.0) == approx(built.flash(T=300, P=101325, zs=[0.2, 0.8]).Cp_mass())
    assert fluid.get_viscosity(300.0, p_bar=70.0) == approx(built.flash(T=300, P=70e5, zs=[0.2, 0.8]).mu())


def test_errors_name_the_cause():
    with pytest.raises(ValueError, match="condenses"):
        pandapipes_fluid({"H2": 0.2, "CO2": 0.8}).get_compressibility(60.0, 260.0)
    with pytest.raises(ValueError, match="sums to 100"):
        tespy_fluid({"H2": 20, "CH4": 80})
    code = """
import sys
sys.modules.update(tespy=None, pandapipes=None)
import h2thermo_adapters as adapters
for make in (adapters.tespy_fluid, adapters.pandapipes_fluid):
    try:
        make({"H2": 1})
    except ModuleNotFoundError as error:
        print(error)
"""
    printed = python(code).stdout
    assert 'pip install "tespy<0.12,>=0.11"' in printed and 'pip install "pandapipes<0.17,>=0.16"' in printed


def test_power_to_gas_reads_the_heating_value():
    grid, gas = create_empty_network(), pp.create_empty_network(fluid=pandapipes_fluid({"H2": 0.2, "CH4": 0.8}))
    load = create_load(grid, create_bus(grid, 20.0), p_mw=10.0)
    source = pp.create_source(gas, pp.create_junction(gas, 30, 290), 0.0)
    both = create_empty_multinet()
    add_nets_to_multinet(both, power=grid, gas=gas)
    P2GControlMultiEnergy(both, load, source, efficiency=0.7).control_step(both)
    assert gas.source.mdot_kg_per_s[source] == approx(7e6 / (16.15 * 3.6e6), rel=2e-4)
    ours, theirs = pandapipes_fluid({"H2": 1.0}), pp.call_lib("hydrogen")
    for name in ("hhv", "lhv"):
        assert ours.get_property(name) == approx(theirs.get_property(name), rel=1e-3)


def test_a_pipe_cools_by_the_heat_capacity_at_the_networks_pressure(tmp_path):
    net = pp.create_empty_network(fluid=pandapipes_fluid(BLEND, "refined", P=71e5))
    pp.create_junctions(net, 2, pn_bar=70, tfluid_k=320.0)
    pp.create_ext_grid(net, 0, p_bar=70, t_k=320.0)
    pp.create_pipe_from_parameters(net, 0, 1, 5, inner_diameter_mm=500, u_w_per_m2k=3.0, text_k=280.0, sections=5)
    pp.create_sink(net, 1, 10.0)
    pp.to_json(net, tmp_path / "net.json")
    net = pp.from_json(str(tmp_path / "net.json"))
    pp.pipeflow(net, mode="sequential", use_numba=False)

    def slope(x, T):
        Cp = flasher(*BLEND, model="refined").flash(T=T[0], P=71e5, zs=ZS).Cp_mass()
        return -3.0 * pi * 0.5 * (T - 280.0) / (10.0 * Cp)

    assert net.res_junction.t_k[1] == approx(solve_ivp(slope, (0, 5e3), [320.0], rtol=1e-8).y[0, -1], abs=0.01)
    with pytest.raises(ValueError, match="70e5 for 70 bar"):
        pandapipes_fluid(BLEND, P=70)
