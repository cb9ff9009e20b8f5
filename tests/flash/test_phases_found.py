"""No phase is missed, and a state that lacks one says so."""

import numpy as np
import pytest
import thermo
from pytest import approx

import h2thermo_plugin as h2
import phase_sweep
from helpers import afresh, beyond_range, flasher
from tangent_plane import lowest_below_plane

SOUR = {("CH4", "H2S"): 0.08}
WET = [
    (("H2", "CH4", "water", "octane"), 331, 7.3e6, [0.008, 0.406, 0.22, 0.366]),
    (("H2", "CH4", "water", "octane"), 390, 16.7e6, [0.021, 0.192, 0.581, 0.206]),
    (("water", "CH4", "octane"), 298, 8.9e6, [0.41, 0.35, 0.24]),
]


def thermos_own(built):
    return thermo.FlashVLN(built.constants, built.correlations, liquids=[built.liquids[0]] * 2, gas=built.gas)


@pytest.mark.parametrize("names, T, P, zs", WET)
def test_gas_oil_and_water(names, T, P, zs):
    built = flasher(*names, liquids=2)
    state, peer = built.flash(T=T, P=P, zs=zs), thermos_own(built).flash(T=T, P=P, zs=zs)
    assert state.phase == "VLL" and state.flash_convergence["stable"] and phase_sweep.is_equilibrium(state)
    assert sorted(state.betas) == approx(sorted(peer.betas), abs=1e-5)
    assert h2.evaluate(built, T, P, zs)["VF"] == approx(state.VF, rel=1e-9)


@pytest.mark.parametrize("names, T, P, zs", WET)
def test_one_liquid_says_that_it_lacks_another(names, T, P, zs):
    with pytest.warns(h2.OutOfRangeWarning, match="liquids=2"):
        state = flasher(*names).flash(T=T, P=P, zs=zs)
    assert not state.flash_convergence["stable"] and lowest_below_plane(state)[0] < -1e-3
    with pytest.warns(h2.OutOfRangeWarning, match="one more liquid"):
        assert "one more liquid" in str(h2.evaluate(afresh(flasher(*names)), T, P, zs)["status"])


@pytest.mark.parametrize("P, zs, VF", [(4.3e6, [0.005, 0.9763, 0.0187], 0.698), (4.1e6, [0, 0.9813, 0.0187], 0.940)])
def test_a_liquid_between_the_gas_and_a_richer_one(P, zs, VF):
    state = h2.flasher(["H2", "CH4", "H2S"], kijs=SOUR, liquids=2).flash(T=190, P=P, zs=zs)
    assert state.phase == "VL" and approx(VF, abs=2e-3) == state.VF


def test_the_judge_sees_a_phase_that_is_withheld():
    built = flasher("H2", "CH4")
    gas = built.gas.to(T=140.0, P=5e6, zs=[0.5, 0.5])
    unsplit = thermo.EquilibriumState(140.0, 5e6, gas.zs, gas, [], [], [1.0], constants=built.constants, flasher=built)
    assert lowest_below_plane(unsplit)[0] < -0.01


@pytest.mark.parametrize("model, seeds", [("paper", range(12)), ("refined", range(12, 18)), ("multifluid", range(5))])
def test_a_sample_of_the_sweep(model, seeds, compiled):
    results = [phase_sweep.run(seed, 60, model, near_critical=model == "paper") for seed in seeds]
    assert [fault for _, faults in results for fault in faults] == []
    assert all(sum(counts[f"{size} phases"] for counts, _ in results) > 3 for size in (1, 2, 3))


@beyond_range
def test_thermos_three_phase_flash_never_finds_less_gibbs_energy():
    rng, built = np.random.default_rng(0), flasher("H2", "CH4", "CO2", "water", "octane", liquids=2)
    peer, counts = thermos_own(built), []
    for _ in range(15):
        given = {
            "T": rng.uniform(280, 450),
            "P": rng.uniform(1e6, 25e6),
            "zs": rng.dirichlet([0.5, 2, 1, 2, 2]).tolist(),
        }
        state = built.flash(**given)
        assert state.G() <= peer.flash(**given).G() + 1e-5
        counts.append(state.phase_count)
    assert counts.count(3) > 5


def test_a_phase_that_gives_way_to_a_new_one():
    """Substitution overshoots here, so Newton's method has to let the gas go."""
    names = ("H2", "water", "CH4", "nC6", "nC8", "nC4", "nC5", "CO", "N2", "nC7")
    zs = np.array([0.160448, 0.026468, 0.083818, 0.173334, 0.024369, 0.012634, 0.056415, 0.094116, 0.133426, 0.234972])
    state = flasher(*names, model="multifluid-published", liquids=2).flash(T=384.1991, P=76397199.0, zs=zs / zs.sum())
    assert state.phase_count == 2 and phase_sweep.is_equilibrium(state)


@pytest.mark.filterwarnings("ignore::h2thermo_plugin.errors.EstimateWarning")
def test_three_phases_of_which_no_two_are_in_equilibrium():
    names, zs = ("H2", "CH4", "CO2", "water", "nC8"), [0.099, 0.111, 0.154, 0.492, 0.144]
    state = flasher(*names, model="multifluid-published", liquids=2).flash(T=303.0, P=3.036e6, zs=zs)
    assert state.phase == "VLL" and phase_sweep.is_equilibrium(state) and lowest_below_plane(state)[0] > -1e-8
    with pytest.raises(h2.ConvergenceError, match="liquids=2"):
        flasher(*names, model="multifluid-published").flash(T=303.0, P=3.036e6, zs=zs)


@beyond_range
@pytest.mark.filterwarnings("ignore::h2thermo_plugin.errors.EstimateWarning")
@pytest.mark.parametrize(
    "model, names, T, P, zs",
    [
        ("paper", "H2 water CH4 dodecane CO CO2", 647.1, 71.05e6, [0.0376, 0.7866, 0.0386, 0.0465, 0.0495, 0.0412]),
        ("multifluid-published", "H2 water", 674.55, 52.2e6, [0.47, 0.53]),
    ],
)
def test_water_parts_from_others_above_its_critical_point(model, names, T, P, zs):
    state = flasher(*names.split(), model=model, liquids=2).flash(T=T, P=P, zs=zs)
    assert state.phase_count == 2 and phase_sweep.is_equilibrium(state) and lowest_below_plane(state)[0] > -1e-8
