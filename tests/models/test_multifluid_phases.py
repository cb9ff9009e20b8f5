"""Multi-fluid phases as thermo's phases: every derivative against differences, and storage."""

import json
import pickle
import re

import numpy as np
import pytest
from thermo.phases import Phase

import h2thermo_plugin as h2
from helpers import beyond_range, flasher

STATES = {
    "gas": (("H2", "CH4", "CO2"), "gas", 290.0, 9e6, [0.2, 0.7, 0.1]),
    "dense CO2": (("H2", "CH4", "CO2"), "liquid", 295.0, 12e6, [0.03, 0.02, 0.95]),
    "liquid": (("parahydrogen",), "liquid", 22.0, 5e5, [1.0]),
}
# thermo's names for derivatives of a derivative, where they break its own pattern.
SECOND = {
    "d2P_dT2": "dP_dT T V", "d2P_dV2": "dP_dV V T", "d2P_dTdV": "dP_dT V T", "d2V_dT2": "dV_dT T P",
    "d2V_dP2": "dV_dP P T", "d2V_dTdP": "dV_dT P T", "d2T_dV2": "dT_dV V P", "d2T_dP2": "dT_dP P V",
    "d2P_dTdP": "dP_dT P T", "d2P_dVdP": "dP_dV P T", "d2P_dT2_PV": "dP_dT T P", "d2P_dVdT_TP": "dP_dV T P",
    "d2H_dT2": "Cp T P", "d2H_dT2_V": "dH_dT_V T V", "d2H_dTdP": "Cp P T", "d2S_dP2": "dS_dP P T",
    "dkappa_dT": "kappa T P", "disobaric_expansion_dP": "isobaric_expansion P T",
}  # fmt: skip
FIRST = re.compile(r"d([HSGUAZ]|[HSG]_dep|Cv|rho|speed_of_sound|lnphis|fugacities)_d([TPV])(?:_([TPV]))?")


@pytest.fixture(params=STATES)
def phase(request):
    names, kind, T, P, zs = STATES[request.param]
    return getattr(flasher(*names, model="multifluid"), kind).to(zs, T=T, P=P)


def difference(phase, name, by, fixed):
    state = {"T": phase.T, "P": phase.P, "V": phase.V()}
    step = state[by] * (1e-4 if by == "P" else 1e-6)
    up, down = (phase.to(phase.zs, **{by: state[by] + h, fixed: state[fixed]}).value(name) for h in (step, -step))
    return (np.array(up) - down) / (2 * step)


def test_every_derivative_by_the_state_matches_differences(phase):
    cases = {name: text.split() for name, text in SECOND.items()}
    for match in filter(None, map(FIRST.fullmatch, dir(phase))):
        name, by, fixed = match.groups()
        cases[match[0]] = name, by, fixed or ("P" if by == "T" or match[0] == "dZ_dV" else "T")
    del cases["dZ_dV"], cases["drho_dT_V"]  # thermo's own, by other conventions, and zero
    assert len(cases) > 75
    for method, (name, by, fixed) in cases.items():
        assert phase.value(method) == pytest.approx(difference(phase, name, by, fixed), rel=2e-6, abs=0), method


@pytest.mark.parametrize("name", ["V", "H", "S", "Z", "H_dep", "S_dep", "lnphis"])
def test_derivatives_by_composition_match_differences(phase, name):
    def at(zs):
        return np.array(phase.to(zs, T=phase.T, P=phase.P).value(name))

    steps = 1e-6 * np.eye(phase.N)
    expected = np.transpose([(at(phase.zs + step) - at(phase.zs - step)) / 2e-6 for step in steps])
    scale = max(np.abs(expected).max(), np.abs(at(phase.zs)).max())
    assert np.array(phase.value(f"d{name}_dzs")) == pytest.approx(expected, abs=2e-8 * scale)


def test_thermos_own_checks_of_consistency_hold(phase):
    for name in ("H", "S", "V", "G_dep", "H_dep", "S_dep"):
        assert phase.value(f"{name}_phi_consistency") < 1e-10, name


@beyond_range
def test_no_method_that_a_cubic_phase_has_is_missing():
    ours, cubic = (
        flasher("H2", "CH4", model=model).gas.to([0.3, 0.7], 300.0, 5e6) for model in ("multifluid", "paper")
    )
    for name in dir(Phase):
        if not name.startswith("_") and name not in ("as_json", "P_transitions"):
            try:
                cubic.value(name)
            except (TypeError, AttributeError, NotImplementedError, ValueError):  # it takes arguments, or a stream's
                continue
            ours.value(name)


def test_any_two_of_T_P_and_V_give_the_same_phase(phase):
    assert pytest.approx(phase.P, rel=1e-10) == phase.to(phase.zs, T=phase.T, V=phase.V()).P
    assert pytest.approx(phase.T, rel=1e-10) == phase.to(phase.zs, P=phase.P, V=phase.V()).T


def test_the_mechanical_critical_point_is_flat():
    phase = flasher("H2", "CH4", model="multifluid").gas.to([0.3, 0.7], 300.0, 5e6)
    point = phase.to(phase.zs, T=phase.Tmc(), V=phase.Vmc())
    assert pytest.approx(phase.Pmc()) == point.P
    assert abs(point.dP_dV() * point.V() / point.P) < 1e-7
    assert abs(point.d2P_dV2() * point.V() ** 2 / point.P) < 1e-4


def test_a_composition_with_no_density_is_refused():
    gas = flasher("H2", "CO2", model="multifluid-published").gas
    with pytest.raises(h2.NoSolutionError, match="cannot be one phase"):
        gas.to([0.2, 0.8], T=233.0, P=4.8e6)
    with pytest.raises(h2.NoSolutionError, match="smaller than"):
        gas.to([0.2, 0.8], T=233.0, V=1e-7)
    with pytest.raises(ValueError, match="two of T, P and V"):
        gas.to([0.2, 0.8], T=233.0)


def test_a_phase_survives_json_pickle_and_repr(phase):
    expected = phase.H(), phase.d2P_dV2(), phase.lnphis(), phase.mu()
    through_json = Phase.from_json(json.loads(json.dumps(phase.as_json())))
    for copy in (through_json, pickle.loads(pickle.dumps(phase))):
        assert copy == phase
        assert (copy.H(), copy.d2P_dV2(), copy.lnphis(), copy.mu()) == expected
    assert eval(repr(phase)).H() == pytest.approx(expected[0], rel=1e-12)


def test_compiled_phases_equal_plain_ones():
    """The compiled code has an exponential of its own; the cold states take that to large arguments."""
    model, random = flasher("H2", "CO2", "NH3", "H2O", "He", model="multifluid"), np.random.default_rng(3)
    states = [(random.dirichlet(np.ones(5)), random.uniform(450, 900), 10 ** random.uniform(2, 8)) for _ in range(40)]
    states += [([0, 0, 0, 0, 1.0], 3.0, 1e6), ([0, 1.0, 0, 0, 0], 304.2, 7.4e6), ([0, 0, 0, 1.0, 0], 275.0, 1e5)]
    results = []
    try:
        for mode in ("never", "always"):
            h2.set_compilation(mode)
            phases = [model.liquid.to(zs, T=T, P=P) for zs, T, P in states]
            results.append([(each.Z(), each.Cp(), each.S(), each.lnphis()[np.argmax(each.zs)]) for each in phases])
    finally:
        h2.set_compilation(None)
    assert np.array(results[1]) == pytest.approx(np.array(results[0]), rel=1e-9, abs=1e-10)
