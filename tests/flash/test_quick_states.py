"""A flash's shortcuts: the state of one phase, and properties by compiled code."""

import pickle

import pytest
import thermo
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.flash.states import EquilibriumState
from helpers import afresh, all_models, beyond_range, flasher, given

NAMES = ("rho", "H", "S", "Cp", "Cv", "mu", "k", "U", "H_mass")


def contents(thing):
    slots = {name for cls in type(thing).__mro__ for name in getattr(cls, "__slots__", ()) if not name.startswith("__")}
    return {name: getattr(thing, name) for name in slots if hasattr(thing, name)} | vars(thing)


@pytest.mark.parametrize("T, phase", [(300.0, "V"), (120.0, "L")])
def test_a_lone_state_is_what_thermo_builds(T, phase):
    built = flasher("H2", "CH4", model="multifluid")
    ours = built.flash(T=T, P=5e6, zs=[0.001, 0.999])
    (twin,) = built.flash(T=T, P=5e6, zs=ours.zs).phases
    for name in [name for name in vars(twin) if name.startswith(("_beta", "assigned", "_V_liquids"))]:
        del vars(twin)[name]
    packages = {name: getattr(built, name) for name in ("constants", "correlations", "settings")}
    phases = (twin, []) if phase == "V" else (None, [twin])
    theirs = EquilibriumState(
        T, 5e6, ours.zs, *phases, [], [1.0], ours.flash_specs, ours.flash_convergence, flasher=built, **packages
    )
    pairs = [(ours, theirs), (ours.bulk, theirs.bulk), (ours.phases[0], twin)] + [
        (ours.liquid_bulk, theirs.liquid_bulk)
    ] * (phase == "L")
    for found, expected in pairs:
        assert type(found) is type(expected)
        for name, value in contents(expected).items():
            if name not in ("_MW", "_V_liquid_ref") and not name.startswith("_betas"):  # thermo finds these when asked
                is_plain = isinstance(value, float | int | str | None) or name.endswith(("betas", "zs", "fractions"))
                assert getattr(found, name) == approx(value) if is_plain else hasattr(found, name), name
    assert ours.phase == phase and ours.betas_volume == approx([1.0])


@beyond_range
@all_models
@pytest.mark.parametrize("T, P", [(320.0, 7e6), (250.0, 3e6), (250.0, 60e6), (1100.0, 1e6)])
def test_compiled_properties_and_warnings_are_the_plain_ones(model, T, P, compiled):
    built, found = flasher("H2", "CO2", "C3", model=model), {}
    for mode in ("never", "always"):
        h2.set_compilation(mode)
        given(lambda: found.update(state=afresh(built).flash(T=T, P=P, zs=[0.1, 0.6, 0.3])))
        state, values = found["state"], []
        said = [given(lambda name=name, state=state, values=values: values.append(state.value(name))) for name in NAMES]
        found[mode] = values, said
        assert bool(state.phases[0]._quick) == (mode == "always")
    assert found["always"][0] == approx(found["never"][0], rel=1e-9) and found["always"][1] == found["never"][1]


def test_selected_methods_still_count_and_nothing_compiled_is_stored(compiled):
    built, given_state = h2.flasher(["H2", "CH4"]), {"T": 300.0, "P": 1e6, "zs": [0.2, 0.8]}
    before = built.flash(**given_state)
    Cp, mu = before.Cp(), before.mu()
    for copy in (pickle.loads(pickle.dumps(before)), thermo.EquilibriumState.from_json(before.as_json())):
        assert "_quick" not in vars(copy.gas) and copy.gas.transport.quick is None and copy.gas.mu() == approx(mu)
    built.gas.HeatCapacityGases[1].add_method(lambda T: 100.0, f_int=lambda T1, T2: 100.0 * (T2 - T1))
    built.correlations.ViscosityGases[1].add_method(lambda T: 1e-4)
    after = built.flash(**given_state)
    assert after.Cp() - Cp == approx(0.8 * (100.0 - 35.77), rel=2e-3) and after.mu() > 4 * mu


def test_a_critical_point_has_one_entropy_whatever_is_compiled(compiled):
    built, found = h2.flasher(["CO2"]), []
    state = built.flash(T=built.constants.Tcs[0], VF=0.2)
    for mode in ("never", "always"):
        h2.set_compilation(mode)
        phase = built.gas.solved(state.T, state.P, [1.0], state.gas.unchecked_V())
        given(lambda phase=phase: found.append(phase.S()))
    assert found[0] == approx(found[1], rel=1e-12)
