import numpy as np
import pytest
from pytest import approx
from scipy.spatial import ConvexHull

import h2thermo_plugin as h2
import sweep
from helpers import beyond_range, both_models, flasher

BINARIES = [("CH4", 100), ("CH4", 150), ("N2", 100), ("CO", 110), ("CO2", 260), ("CO2", 295)]


@both_models
def test_labels(model):
    for P in np.geomspace(1, 1e8, 12):
        for built, zs in ((flasher("H2", model=model), [1]), (flasher("H2", "CH4", model=model), [0.9, 0.1])):
            state = built.flash(T=300, P=P, zs=zs)
            assert (state.phase, state.VF) == ("V", 1) and state.gas is not None
    assert flasher("H2", model=model).flash(T=90, P=1e8).phase == "V"
    assert flasher("CO2", model=model).flash(T=280, P=1e7).phase == "L"
    assert flasher("H2", "CO2", model=model).flash(T=280, P=2e7, zs=[0.05, 0.95]).phase == "L"


def test_the_gas_is_the_lighter_phase_even_where_it_holds_more_moles():
    state = flasher("H2", "CH4", model="refined").flash(T=92, P=9e7, zs=[0.6, 0.4])
    assert state.gas.rho() > state.liquid0.rho() and state.gas.rho_mass() < state.liquid0.rho_mass()
    assert approx((0.6 - state.liquid0.zs[0]) / (state.gas.zs[0] - state.liquid0.zs[0])) == state.VF


@pytest.mark.parametrize("model", ["paper", "refined", "multifluid"])
def test_quick_part_of_the_sweep(model, compiled):
    counts, misses = sweep.run(range(210), model)
    assert not misses and counts["states", "two-phase"] + counts["states", "three-phase"] >= 70


def hull_tie_line(built, T, P, low, high):
    """The widest edge of the lower convex hull of G(x), from thermo's own G."""
    xs = np.linspace(low, high, 1501)
    G = np.array(
        [min(phase.to(T=T, P=P, zs=[x, 1 - x]).G_min_criteria() for phase in built.phases) for x in xs.tolist()]
    )
    G -= np.interp(xs, xs[[0, -1]], G[[0, -1]])
    corners = np.sort(ConvexHull(np.c_[np.r_[xs, xs.mean()], np.r_[G / np.ptp(G), 1e3]]).vertices)[:-1]
    widest = np.diff(corners).argmax()
    return xs[corners[widest]], xs[corners[widest + 1]], xs[1] - xs[0]


@beyond_range
@both_models
@pytest.mark.parametrize("other, T", BINARIES)
@pytest.mark.parametrize("share", [0.7, 0.98, 0.998])
def test_splits_match_the_convex_hull_of_G(model, other, T, share):
    built = flasher("H2", other, model=model)
    (critical,) = h2.pxy(built, T).critical_points
    x, y, spacing = hull_tie_line(built, T, share * critical.P, 0.001, 0.999)
    for z in (x + 2 * spacing, (x + y) / 2, y - 2 * spacing):
        state = built.flash(T=T, P=share * critical.P, zs=[z, 1 - z])
        assert (state.liquid0.zs[0], state.gas.zs[0]) == approx((x, y), abs=spacing)
    for z in (x - 2 * spacing, y + 2 * spacing):
        assert built.flash(T=T, P=share * critical.P, zs=[z, 1 - z]).phase_count == 1


@both_models
@pytest.mark.parametrize("trace", [1e-13, 1e-15, 1e-20])
@beyond_range
def test_the_least_trace_condenses(model, trace):
    built = flasher("H2", "nC10", model=model)
    least, more = (built.flash(T=100, P=2e6, zs=[1 - z, z]) for z in (trace, 1e-3))
    assert least.phase == "VL" and sweep.is_sound(least)
    assert least.liquid0.zs == approx(more.liquid0.zs, rel=1e-9)  # a binary's tie line does not depend on the feed
    assert sweep.outcome(built, "T-VF", least, 1e-6) == sweep.outcome(built, "P-VF", least, 1e-6) == "right"


def test_two_answers_to_a_vapour_fraction():
    built, zs = flasher("H2", "CH4"), [0.7, 0.3]
    low, high = built.flash_all_VF(T=140, VF=1, zs=zs)
    assert (
        approx(low.P) == built.flash(T=140, VF=1, zs=zs).P
        and approx(high.P) == built.flash(T=140, VF=1, zs=zs, solution="high").P
    )
    phases = [
        built.flash(T=140, P=P, zs=zs).phase for P in (0.999 * low.P, 1.001 * low.P, 0.999 * high.P, 1.001 * high.P)
    ]
    assert phases == ["V", "VL", "VL", "V"]


def test_bubble_pressure_with_a_minimum_has_two_temperatures():
    built, given = flasher("H2", "CO2"), {"P": 6e6, "VF": 0, "zs": [0.02, 0.98]}
    hot, cold = built.flash(**given), built.flash(**given, solution="low")
    assert hot.T > cold.T + 20 and sweep.is_sound(hot) and sweep.is_sound(cold)
    assert built.flash(T=(hot.T + cold.T) / 2, P=6e6, zs=given["zs"]).phase == "L"


def test_answers_just_under_the_cricondentherm_are_found():
    built, zs = flasher("H2", "CH4"), [0.5, 0.5]
    top = h2.phase_envelope(built, zs).cricondentherm
    low, high = built.flash_all_VF(T=top.T - 0.002, VF=1, zs=zs)
    assert low.P < top.P < high.P
    assert built.flash_all_VF(T=top.T + 0.002, VF=1, zs=zs) == []


@pytest.mark.parametrize("given", [{"T": 300, "VF": 0.5}, {"T": 140, "VF": 0}, {"P": 1e6, "VF": 0.1}])
def test_no_answer_is_an_error_that_says_so(given):
    with pytest.raises(h2.NoSolutionError, match="no state has VF"):
        flasher("H2", "CH4").flash(zs=[0.7, 0.3], **given)


@pytest.mark.parametrize("seed", [1833, 2820, 3219, 3576])
def test_three_phases_whose_vapour_fraction_is_hard_to_find(seed, compiled):
    """The survey meets water too cold to be liquid, a place with no pair of phases, and two answers close together."""
    counts, misses = sweep.run([seed], "multifluid-published")
    assert misses == [] and counts["states", "three-phase"] == counts["T-VF", "right"] == counts["P-VF", "right"] == 1


@pytest.mark.parametrize("zs", [None, [0, 1], [1e-14, 1 - 1e-14], [1e-9, 1 - 1e-9]])
@pytest.mark.parametrize("name", sweep.SPECIFICATIONS)
def test_a_pure_or_nearly_pure_fluid_boils(zs, name):
    built = flasher("H2", "CO2") if zs else flasher("CO2")
    state = built.flash(T=260, VF=0.3, zs=zs)
    assert approx(flasher("CO2", model="stock").flash(T=260, VF=0.3).P, rel=1e-6) == state.P
    found = built.flash(zs=zs, **sweep.specification(name, state))
    assert approx((260, state.P, 0.3), rel=1e-6) == (found.T, found.P, found.VF)


def test_the_other_specifications_of_thermo():
    built, zs = flasher("H2", "CH4"), [0.9, 0.1]
    state = built.flash(T=300, P=7e7, zs=zs)
    for given in (("T", "S"), ("V", "S"), ("V", "H"), ("P", "U"), ("T", "rho_mass"), ("P", "H_mass"), ("T", "H")):
        found = built.flash(zs=zs, **{name: state.value(name) for name in given})
        assert approx((300, 7e7), rel=1e-7) == (found.T, found.P)
    assert approx(300) == built.flash(P=7e7, H=0.0, spec_fun=lambda trial: state.H(), zs=zs).T


def test_three_phases():
    names, zs = ("H2", "CH4", "nC6", "water"), [0.2, 0.3, 0.3, 0.2]
    built = flasher(*names, liquids=2)
    state = built.flash(T=310, P=5e6, zs=zs)
    assert state.phase == "VLL" and sweep.is_sound(state)
    assert state.liquid0.fugacities() == approx(state.liquid1.fugacities(), rel=1e-8)
    for name in sweep.SPECIFICATIONS:
        assert sweep.outcome(built, name, state, 1e-6) == "right", name
    with pytest.warns(h2.OutOfRangeWarning, match="liquids=2"):
        assert flasher(*names).flash(T=310, P=5e6, zs=zs).G() > state.G()
    assert flasher(*names).flash(T=310, P=5e6, zs=[0, 0, 0.5, 0.5]).phase == "LL"
