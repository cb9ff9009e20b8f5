"""Each warning comes once for a flasher and cause, by whatever way it is met, and `warnings_for` finds it again."""

import pickle
import threading
import warnings

import numpy as np
import pytest
import thermo

import h2thermo_plugin as h2
from h2thermo_plugin.limits.ledger import withheld
from helpers import given

LUMP = h2.PseudoComponent("C7+", MW=110.0, SG=0.75)


def listed(state):
    return [str(each) for each in h2.warnings_for(state)]


@pytest.mark.parametrize("model", ["paper", "refined", "multifluid"])
def test_a_furnace_warns_once_and_each_step_can_be_asked(model):
    built, states = h2.flasher(["H2", "CO", "CH4"], model), []

    def tube():
        for T in np.linspace(1300.0, 1700.0, 101):
            states.append(state := built.flash(T=T, P=2.5e6, zs=[0.6, 0.2, 0.2]))
            state.H()
            if T > 1500.0:
                state.mu(), state.k(), built.correlations.ViscosityGasMixture(T, 2.5e6, state.zs)

    (message,) = given(tube)
    assert "T = 1504 K" in message
    assert ["outside" in str(listed(state)) for state in states] == [state.T > 1500.0 for state in states]
    (last,) = h2.warnings_for(states[-1])
    assert isinstance(last, h2.OutOfRangeWarning) and "T = 1700 K" in str(last) and last.quantity == "state"


def test_each_cause_has_its_own_turn():
    built = h2.flasher(["H2"])
    flashes = [(1600.0, 1e5), (1700.0, 2e8), (80.0, 2e8), (70.0, 3e8), (1800.0, 1e5)]
    messages = given(lambda: [built.flash(T=T, P=P) for T, P in flashes])
    assert [message.split(" is ")[0] for message in messages] == ["T = 1600 K", "P = 200 MPa", "T = 80 K"]
    assert not any(";" in message for message in messages)


WAYS = {
    "flash": lambda built: built.flash(T=1600.0, P=1e6, zs=[0.9, 0.1]),
    "stream": lambda built: thermo.EquilibriumStream(built, T=1650.0, P=1e6, zs=[0.9, 0.1], m=1.0),
    "phase": lambda built: built.gas.to(T=1700.0, P=1e6, zs=[0.9, 0.1]).mu(),
    "property object": lambda built: built.correlations.ThermalConductivityGases[0](1750.0, 1e6),
    "array": lambda built: h2.evaluate(built, [900.0, 1800.0], 1e6, [0.9, 0.1]),
    "compressor": lambda built: h2.compress(built.flash(T=900.0, P=1e6, zs=[0.9, 0.1]), 9e6, 0.8),
}


@pytest.mark.parametrize("first", WAYS)
def test_every_way_to_a_result_shares_one_ledger(first):
    built = h2.flasher(["H2", "N2"])
    assert len(given(lambda: WAYS[first](built))) == 1
    assert given(lambda: [way(built) for way in WAYS.values()]) == []
    assert len(given(lambda: WAYS[first](pickle.loads(pickle.dumps(built))))) == 1


def test_states_without_values_are_reported_at_every_call():
    built = h2.flasher(["H2"])
    assert len(given(lambda: [h2.evaluate(built, [300.0, -1.0], 1e5) for _ in range(2)])) == 2


def test_process_functions_warn_once_too():
    wet, co2 = h2.flasher(["CH4", "H2O"]), h2.flasher(["CO2"])
    (message,) = given(lambda: [h2.water_content(wet, T, 1e7, [1.0, 0.0]) for T in (278.0, 280.0)])
    assert "hydrates" in message
    flows = []
    messages = given(lambda: flows.extend(h2.nozzle_flow(co2.flash(T=T, VF=0.0), 1e5) for T in (217.0, 218.0)))
    assert sum("triple point" in message for message in messages) == 1
    assert "flow" in [each.quantity for each in h2.warnings_for(flows[1].throat)]
    for model in ("paper", "stock"):
        heavy = h2.flasher(["CH4", LUMP], model)
        assert len(given(lambda heavy=heavy: [h2.gas_quality(heavy, [0.99, 0.01]) for _ in range(2)])) == 1


@pytest.mark.parametrize("hide", [{"action": "ignore"}, {"action": "ignore", "message": "T = ", "module": __name__}])
def test_a_warning_that_a_filter_hid_is_still_due(hide):
    built = h2.flasher(["H2"])
    with warnings.catch_warnings():
        warnings.filterwarnings(**hide)
        built.flash(T=1600.0, P=1e5), built.flash(T=1600.0, P=1e5)
    assert len(given(lambda: built.flash(T=1700.0, P=1e5))) == 1


def test_one_threads_trial_states_do_not_silence_another():
    built = h2.flasher(["H2"])

    def both():
        with withheld():
            built.flash(T=1600.0, P=1e5)
            thread = threading.Thread(target=lambda: built.flash(T=1700.0, P=1e5))
            thread.start(), thread.join()

    (message,) = given(both)
    assert "1700" in message


@pytest.mark.parametrize(
    "components, model, T, P, zs",
    [
        (["H2", "CH4", "H2O", LUMP], "paper", 275.0, 1e7, [0.2, 0.5, 0.2, 0.1]),
        (["ethanol", "water"], "refined", 300.0, 1e5, [0.5, 0.5]),
        (["H2", "H2O"], "refined", 240.0, 1e6, [0.999, 0.001]),
        (["CH4"], "paper", 91.0, 1e7, [1.0]),
        (["H2", "C3", "NH3"], "multifluid", 250.0, 5e6, [0.4, 0.5, 0.1]),
    ],
)
def test_the_list_is_what_a_new_flasher_would_give(components, model, T, P, zs):
    built, states = h2.flasher(components, model), []

    def use():
        states.append(state := built.flash(T=T, P=P, zs=zs))
        for phase in state.phases:
            phase.V(), phase.H(), phase.mu(), phase.k(), phase.kappa()

    with withheld():
        before = listed(built.flash(T=T, P=P, zs=zs))
    messages = given(use)
    assert messages and sorted(messages) == sorted(before) == sorted(listed(states[0]))
    stream = thermo.EquilibriumStream(built, T=T, P=P, zs=zs, m=1.0)
    assert listed(stream) == before


def test_a_phase_can_be_asked_and_stock_thermo_cannot():
    state = h2.flasher(["H2", "H2O"]).flash(T=555.0, P=4e7, zs=[0.5, 0.5])
    assert "stiffness" in [each.quantity for each in h2.warnings_for(state.liquid0)]
    assert not any("liquid water" in str(each) for each in h2.warnings_for(state.gas))
    for other in (h2.flasher(["H2"], "stock").flash(T=300.0, P=1e5), state.flasher, None):
        with pytest.raises(ValueError, match="no model of h2thermo"):
            h2.warnings_for(other)
