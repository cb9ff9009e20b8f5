"""Nearly pure fluids, whose states lie in jumps and narrow windows."""

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest
from pytest import approx

import h2thermo_plugin as h2
import sweep
from helpers import beyond_range, flasher

pytestmark = beyond_range


@pytest.mark.parametrize("model, seeds", [("refined", [*range(36), 82, 316]), ("multifluid", [*range(7), 28, 90, 134])])
def test_round_trips(model, seeds):
    counts, misses = sweep.run(seeds, model, tanks=True)
    assert misses == [] and counts["T-VF", "right"] >= len(seeds) - 1 and counts["states", "three-phase"]


def test_three_phases_of_wet_co2():
    zs = [0.998, 0.002]
    state = flasher("CO2", "H2O", model="refined", liquids=2).flash(T=283.0, VF=0.542, zs=zs)
    assert state.phase == "VLL" and approx(4.475e6, rel=1e-3) == state.P and sweep.is_sound(state)
    with pytest.raises(h2.NoSolutionError, match="liquids=2"):
        flasher("CO2", "H2O", model="refined").flash(T=283.0, VF=0.542, zs=zs)


@pytest.mark.parametrize("model", ["refined", "multifluid"])
@pytest.mark.parametrize("T", [290.0, 302.0])
def test_liquid_co2_beside_water_is_no_gas(model, T):
    boiling, built = coolprop.PropsSI("P", "T", T, "Q", 0.0, "CO2"), flasher("CO2", "H2O", model=model)
    assert [built.flash(T=T, P=share * boiling, zs=[0.99, 0.01]).phase for share in (0.98, 1.02)] == ["VL", "LL"]


@pytest.mark.parametrize(
    "model, names, trace, given",
    [("refined", ("C3", "propylene"), 1e-9, {"T": 367.0}), ("multifluid", ("H2", "N2"), 1e-10, {"P": 1e5})],
)
def test_a_trace_hardly_moves_a_boiling_point(model, names, trace, given):
    pure = flasher(*names, model=model).flash(VF=0.5, zs=[1.0, 0.0], **given)
    state = flasher(*names, model=model).flash(VF=0.5, zs=[1.0 - trace, trace], **given)
    assert approx((pure.T, pure.P), rel=1e-7) == (state.T, state.P) and sweep.is_sound(state)


@pytest.mark.parametrize(
    "feed, T, P",
    [
        ({"CO2": 0.9798, "N2": 0.02, "H2O": 2e-4}, 247.0, 2.3e6),
        ({"CH4": 0.986, "H2": 0.003, "C2": 0.01, "nC5": 0.001}, 112.0, 1.6e5),
    ],
)
def test_a_multifluid_tank_by_its_energy_and_volume(feed, T, P):
    built = flasher(*feed, model="multifluid")
    assert sweep.outcome(built, "UV", built.flash(T=T, P=P, zs=list(feed.values())), 1e-6) == "right"


@pytest.mark.parametrize(
    "feed", [{"CO2": 0.97, "H2": 0.01, "N2": 0.018, "H2O": 0.002}, {"CH4": 0.3, "nC5": 0.1, "nC10": 0.1, "H2O": 0.5}]
)
def test_a_wet_envelope_has_every_boundary(feed):
    built, zs = flasher(*feed, model="refined", liquids=2), list(feed.values())
    envelope = h2.phase_envelope(built, zs, T_min=220.0)
    inner = envelope.beside_water
    assert envelope.cricondenbar is None and envelope.P.max() == approx(1e8) and set(inner.kind) == {"dew", "bubble"}
    assert list(envelope.T[envelope.branch == envelope.branch[-1]]) == list(inner.T) and inner.critical_points
    counts = set()
    inside = np.flatnonzero(np.diff(envelope.branch) == 0)[::3]  # a branch may end in a corner
    for T, P in zip(envelope.T[inside], envelope.P[inside]):
        nudges = np.array([(1, 0), (-1, 0), (0, 1), (0, -1)]) * 1e-5 + 1
        around = {built.flash(T=T * a, P=P * b, zs=zs).phase_count for a, b in nudges}
        assert len(around) > 1, (T, P)
        counts |= around
    assert counts == {1, 2, 3}
    assert built.flash(T=inner.cricondentherm.T + 0.01, P=inner.cricondentherm.P, zs=zs).phase_count < 3


@pytest.mark.parametrize("water", [1e-4, 0.002, 0.01])
def test_wet_co2_has_its_boundary_on_multifluid(water):
    built, zs = flasher("CO2", "H2", "N2", "H2O", model="multifluid", liquids=2), [0.972 - water, 0.01, 0.018, water]
    inner = h2.phase_envelope(built, zs).beside_water
    assert set(inner.kind) == {"dew", "bubble"} and inner.T.min() == approx(236.0)
    for T, P in zip(inner.T[::4], inner.P[::4]):
        if T < 295.0:  # else the nudges may step over the narrow top
            below, above = (built.flash(T=T, P=P * nudge, zs=zs).phase_count for nudge in (0.999, 1.001))
            assert abs(above - below) == 1, (T, P)


def test_a_boundary_that_fails_beside_water_is_reported(monkeypatch):
    def fail(*_):
        raise h2.ConvergenceError("its start did not converge")

    monkeypatch.setattr("h2thermo_plugin.diagrams.envelope.traced_beside_water", fail)
    envelope = h2.phase_envelope(flasher("CO2", "N2", "H2O", model="refined"), [0.97, 0.028, 0.002])
    assert envelope.beside_water is None and len(envelope.T) > 10
    assert envelope.end.endswith("no boundary is given beside the water, as its start did not converge")


def test_ice_does_not_hide_dry_ice():
    inner = h2.phase_envelope(flasher("CO2", "N2", "H2O", model="refined"), [0.97, 0.028, 0.002]).beside_water
    assert inner.T[inner.frozen == "carbon dioxide"].max() == approx(216.0, abs=5.0)


def test_wet_hydrogen_has_no_other_liquid():
    assert h2.phase_envelope(flasher("H2", "H2O", model="refined"), [0.99, 0.01]).beside_water is None
