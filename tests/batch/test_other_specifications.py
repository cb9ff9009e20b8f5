"""Arrays that specify V, U or VF; and the patches that serve large arrays of one gas."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.batch import runner
from helpers import all_models, beyond_range, flasher

pytestmark = [
    pytest.mark.usefixtures("compiled"),
    pytest.mark.filterwarnings("ignore::h2thermo_plugin.EstimateWarning"),
]


@all_models
@pytest.mark.parametrize("pair", ["V U", "rho_mass U_mass", "V H", "rho S", "T V", "P U", "P V", "T S_mass", "H S"])
def test_each_pair_leads_back(model, pair):
    built, T, P = flasher("H2", "CH4", model=model), np.array([120.0, 150.0, 300.0, 600.0]), np.array([[1e6], [8e6]])
    zs = np.array([[0.3, 0.7], [0.5, 0.5], [0.9, 0.1], [0.0, 1.0]])
    start = h2.evaluate(built, T, P, zs, properties=pair.split())
    found = h2.evaluate(built, zs=zs, **{name: start[name] for name in pair.split()})
    assert found["T"] == approx(start["T"], rel=1e-7) and found["P"] == approx(start["P"], rel=1e-6)
    assert (found["phase"] == start["phase"]).all() and "VL" in found["phase"]


def test_a_tank_of_liquid_hydrogen_is_coolprops():
    built, P, VF = flasher("parahydrogen", model="multifluid"), np.array([[1e5], [1e6]]), np.array([0.0, 0.3, 1.0])
    table = h2.evaluate(built, P=P, VF=VF, properties=["rho_mass", "rho_mass_g", "rho_mass_l", "U_mass", "VF"])
    for name, quality in (("rho_mass", VF), ("rho_mass_l", 0 * VF), ("rho_mass_g", 0 * VF + 1)):
        expected = [[PropsSI("D", "P", each, "Q", q, "ParaHydrogen") for q in quality] for each in P[:, 0]]
        assert table[name] == approx(np.array(expected), rel=1e-6)
    back = h2.evaluate(built, rho_mass=table["rho_mass"][:, 1], U_mass=table["U_mass"][:, 1])
    assert back["P"] == approx(P[:, 0], rel=1e-7) and back["VF"] == approx(0.3, abs=1e-7)


def test_a_mixtures_vapour_fraction_and_the_states_that_have_none():
    built, zs = flasher("H2", "CH4", model="refined"), [0.2, 0.8]
    with pytest.warns(RuntimeWarning, match="4 have no values"):
        table = h2.evaluate(built, T=[150, 150, 300, np.nan, 150, 150], VF=[0.5, 1, 0.5, 0.5, 2, np.nan], zs=zs)
    assert [status.split()[0] for status in table["status"][2:]] == ["no", "T", "a", "a"]
    assert approx(0.5) == built.flash(T=150.0, P=table["P"][0], zs=zs).VF and np.isnan(table["P"][2:]).all()
    assert table["rho"][1] == approx(built.flash(T=150.0, VF=1.0, zs=zs).rho())


def test_bad_specifications():
    built = flasher("H2")
    with pytest.warns(RuntimeWarning, match="3 have no values"):
        assert list(h2.evaluate(built, rho=[0, -1, np.nan, 40], U=-2400.0).ok) == [False, False, False, True]
    for given in ({"T": 300, "H": 0}, {"V": 1, "rho": 1}, {"VF": 0, "H": 0}):
        with pytest.raises(ValueError, match="but it got"):
            h2.evaluate(built, **given)
    with pytest.raises(TypeError, match="Q"):
        h2.evaluate(built, P=1e5, Q=0)


@beyond_range
@all_models
@pytest.mark.parametrize("names, zs, coldest", [(("H2", "CH4"), [0.2, 0.8], 170.0), (("CO2",), [1.0], 290.0)])
def test_patches_give_the_kernels_values_and_doubts(model, names, zs, coldest, monkeypatch):
    rng, built, served = np.random.default_rng(0), flasher(*names, model=model), []
    T, P = rng.uniform(coldest, 420.0, 150_000), rng.uniform(1e3, 2e7, 150_000)
    T[0], P[1] = 1200.0, 1e-3
    finish = runner.Run.finish
    monkeypatch.setattr(runner.Run, "finish", lambda run, *given: served.append(given[2:]) or finish(run, *given))
    whole = h2.evaluate(built, T[2:], P[2:], zs)
    assert 0.0 < served[-1][0].serves.mean() < 1.0
    for table, start in ((whole, 2), (h2.evaluate(built, T, P, zs), 0)):
        part = h2.evaluate(built, T[start:5000], P[start:5000], zs)
        for name, values in part.items():
            floor = {"H": 1e-9, "S": 1e-11, "Joule_Thomson": 1e-17}.get(name, 0.0)
            found = table[name][: len(values)]
            assert (
                (found == values).all() if name in ("phase", "status") else np.allclose(found, values, 1e-9, floor)
            ), name
