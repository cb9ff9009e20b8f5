import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.constants import R

import h2thermo_plugin as h2
from helpers import flasher
from process_peers import coolprop_work


@pytest.mark.parametrize("model", ["paper", "refined", "multifluid"])
@pytest.mark.parametrize("polytropic", [False, True])
@pytest.mark.parametrize("T, P, P_out", [(300, 1e5, 4e5), (293, 3e6, 20e6), (300, 20e6, 45e6), (313, 35e6, 90e6)])
def test_hydrogen_matches_coolprop(model, polytropic, T, P, P_out):
    inlet = flasher("H2", model=model).flash(T=T, P=P)
    stage = h2.compress(inlet, P_out, 0.75, polytropic)
    assert stage.work == approx(coolprop_work(T, P, P_out, 0.75, polytropic), rel=0.005)
    assert (stage.outlet.P, stage.outlet.H_mass() - inlet.H_mass()) == approx((P_out, stage.work_mass))


@pytest.mark.parametrize("model", ["stock", "paper", "refined"])
@pytest.mark.parametrize("ratio", [1.0, 1 + 1e-9, 1.001, 5.0])
def test_a_dilute_gas_follows_the_ideal_formulas(model, ratio):
    inlet = flasher("Ar", model=model).flash(T=300.0, P=100.0)
    assert h2.compress(inlet, 100 * ratio, 0.8).work == approx(2.5 * R * 300 * (ratio**0.4 - 1) / 0.8, rel=1e-4)
    assert h2.compress(inlet, 100 * ratio, 0.8, True).work == approx(2.5 * R * 300 * (ratio**0.5 - 1), rel=1e-4)


def test_a_polytropic_path_out_of_two_phases_is_the_limit_of_small_stages():
    inlet = flasher("H2", "C3", model="refined").flash(T=268.0, P=1e6, zs=[0.55, 0.45])

    def staged(count):
        state = inlet
        for P in np.geomspace(1e6, 4e6, count + 1)[1:]:
            state = h2.compress(state, P, 0.7).outlet
        return state.H() - inlet.H()

    stage = h2.compress(inlet, 4e6, 0.7, polytropic=True)
    assert (inlet.phase, stage.outlet.phase) == ("VL", "V")
    assert stage.work == approx(2 * staged(40) - staged(20), rel=1e-4)


def test_a_hot_outlet_warns_once():
    with pytest.warns(h2.OutOfRangeWarning) as caught:
        h2.compress(flasher("H2").flash(T=300.0, P=1e5), 30e6, 0.8, polytropic=True)
    assert len(caught) == 1


@pytest.mark.parametrize(
    "P, efficiency, message",
    [(1e5, 0.8, "at least the inlet's"), (3e6, 80, "divide a percentage"), (3e6, 0, "above 0"), (np.nan, 1, "finite")],
)
def test_errors(P, efficiency, message):
    with pytest.raises(ValueError, match=message):
        h2.compress(flasher("H2").flash(T=300.0, P=1e6), P, efficiency)


@pytest.mark.parametrize("fluid, T, P_in, P_out", [("ParaHydrogen", 60.0, 4e6, 2e5), ("Neon", 60.0, 2e6, 2e5)])
def test_an_expander_is_coolprops(fluid, T, P_in, P_out):
    stage = h2.expand(flasher(fluid, model="multifluid").flash(T=T, P=P_in), P_out, 0.8)
    H, S = (PropsSI(key, "T", T, "P", P_in, fluid) for key in "HS")
    work = 0.8 * (H - PropsSI("H", "P", P_out, "S", S, fluid))
    assert stage.work_mass == approx(work, rel=1e-6)
    assert approx(PropsSI("T", "P", P_out, "H", H - work, fluid), rel=1e-6) == stage.outlet.T


def test_a_polytropic_expansion_of_an_ideal_gas():
    inlet = flasher("Ar", model="multifluid").flash(T=500.0, P=1e3)
    stage = h2.expand(inlet, 1e2, 0.8, polytropic=True)
    assert approx(500.0 * 0.1 ** (0.4 * 0.8), rel=1e-4) == stage.outlet.T
    assert stage.work == approx(inlet.H() - stage.outlet.H()) and h2.expand(inlet, 1e3, 0.8).work == 0.0
    with pytest.raises(ValueError, match="at most the inlet's"):
        h2.expand(inlet, 2e3, 0.8)
