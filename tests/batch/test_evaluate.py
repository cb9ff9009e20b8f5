import tracemalloc
import warnings

import numpy as np
import pytest
import thermo
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import h2thermo_plugin as h2
from gases import NATURAL_GAS, with_hydrogen
from h2thermo_plugin.batch.codes import VECTORS
from h2thermo_plugin.parameters.files import load_model, model_text
from h2thermo_plugin.solvers.scalars import SCALARS
from helpers import beyond_range, flasher, thermo_parts

SYSTEMS = [
    ("H2",),
    ("CO2",),
    ("H2", "CH4"),
    ("CO2", "H2"),
    ("H2", "CO", "CO2", "CH4", "N2"),
    ("H2", "water"),
    ("H2", *NATURAL_GAS),
]
pytestmark = pytest.mark.usefixtures("compiled")
EVERYTHING = [*SCALARS, *VECTORS, "phis"]
# Properties that pass through zero have a floor, a millionth of their usual size.
FLOORS = {"H": 1.0, "U": 1.0, "S": 1e-2, "Joule_Thomson": 1e-9, "equilibrium_Joule_Thomson": 1e-9, "VF": 1e-3}
FLOORS |= {"H_mass": 50.0, "U_mass": 50.0, "S_mass": 0.5}


@st.composite
def cases(draw):
    built = flasher(*draw(st.sampled_from(SYSTEMS)), model=draw(st.sampled_from(["paper", "refined"])))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    zs = rng.dirichlet(np.ones(built.N), 8) * (rng.random((8, built.N)) > 0.1)
    zs[zs.sum(axis=1) == 0] = 1
    coldest = 280 if "water" in built.constants.names else 200 if built.N > 5 else 90
    T = coldest * (1000 / coldest) ** rng.random(8) ** 2
    return built, T, 10 ** rng.uniform(4, 8, 8), zs / zs.sum(axis=1, keepdims=True)


def check_against_flash(table, k, state):
    tolerance = 1e-9 if state.phase_count == 1 else 1e-6
    assert table["phase"][k] == state.phase
    free = {f"equilibrium_{name}": value for name, value in vars(h2.equilibrium_derivatives(state)).items()}
    ordered = sorted(state.phases, key=lambda phase: phase.rho_mass())
    for end, phase in (("g", state.gas), ("l", ordered[-1] if state.liquids else None)):
        free |= {f"{name}_{end}": phase.value(name) if phase else np.nan for name in ("rho", "rho_mass")}
    free["sigma"] = ordered[-1].sigma() if state.phase_count > 1 else np.nan
    for name in SCALARS:
        expected, floor = free[name] if name in free else state.value(name), FLOORS.get(name, 0)
        assert table[name][k] == approx(expected, rel=tolerance, abs=tolerance * floor, nan_ok=True), name
    for fractions, phis, phase, absent in (("ys", "phis_g", ordered[0], "L"), ("xs", "phis_l", ordered[-1], "V")):
        if state.phase == absent:
            assert np.isnan(table[fractions][k]).all()
        else:
            assert table[fractions][k] == approx(phase.zs, rel=tolerance) and table[phis][k] == approx(
                phase.phis(), rel=tolerance
            )
            assert table[f"diffusivities_{phis[-1]}"][k] == approx(h2.diffusivities(phase), rel=10 * tolerance)


@beyond_range
@given(cases())
def test_agrees_with_the_flasher(case):
    built, T, P, zs = case
    table = h2.evaluate(built, T, P, zs, properties=EVERYTHING)
    for k in range(len(T)):
        check_against_flash(table, k, built.flash(T=T[k], P=P[k], zs=zs[k]))


@beyond_range
@given(cases(), st.sampled_from("HS"))
def test_enthalpy_and_entropy_lead_back(case, name):
    built, T, P, zs = case
    start = h2.evaluate(built, T, P, zs)
    found = h2.evaluate(built, P=P, zs=zs, **{name: start[name]})
    assert found["T"] == approx(T, rel=1e-9) and found["mu"] == approx(start["mu"], rel=1e-6)
    assert list(found["phase"]) == list(start["phase"])


@pytest.mark.parametrize("names, zs", [(("CO2",), [1]), (("H2", "CO2"), [0, 1]), (("H2", "CO2"), [1e-10, 1 - 1e-10])])
def test_enthalpy_inside_a_pure_fluids_dome(names, zs):
    state = flasher(*names).flash(P=3e6, VF=0.4, zs=zs)
    check_against_flash(h2.evaluate(flasher(*names), P=3e6, H=[state.H()], zs=zs, properties=EVERYTHING), 0, state)


def test_brine():
    built, zs = flasher("H2", "CO2", "water", model="refined", salinity=4.0), [0.3, 0.01, 0.69]
    Ts, feeds = [290.0, 400.0, 440.0], [zs, zs, [0.0, 0.0, 1.0]]
    table = h2.evaluate(built, Ts, 5e6, feeds, properties=EVERYTHING)
    for k in range(3):
        check_against_flash(table, k, built.flash(T=Ts[k], P=5e6, zs=feeds[k]))
    for given_pair in (("P", "H_mass"), ("T", "rho_mass"), ("rho_mass", "U_mass")):
        found = h2.evaluate(built, zs=feeds, **{name: table[name] for name in given_pair})
        assert found["T"] == approx(Ts, rel=1e-7) and found["P"] == approx(5e6, rel=1e-5)


def test_three_phases():
    built, zs = flasher("H2", "CH4", "nC6", "water", liquids=2), [0.2, 0.3, 0.3, 0.2]
    check_against_flash(h2.evaluate(built, [310], 5e6, zs, properties=EVERYTHING), 0, built.flash(T=310, P=5e6, zs=zs))


@beyond_range
@pytest.mark.parametrize("names", [("H2",), ("H2", "CH4"), ("H2", "CO2"), ("H2", *NATURAL_GAS)])
def test_the_multifluid_model(names):
    rng, built = np.random.default_rng(2), flasher(*names, model="multifluid")
    coldest = max(built.constants.Tts)
    T, P, zs = coldest * 3 ** rng.random(12), 10 ** rng.uniform(5, 7.5, 12), rng.dirichlet(np.ones(built.N), 12)
    table = h2.evaluate(built, T, P, zs, properties=EVERYTHING)
    for k in range(len(T)):
        check_against_flash(table, k, built.flash(T=T[k], P=P[k], zs=zs[k]))
    assert h2.evaluate(built, P=P, H=table["H"], zs=zs)["T"] == approx(T, rel=1e-9)


def test_estimates_and_round_off_are_treated_as_in_a_flash():
    with pytest.warns(h2.EstimateWarning, match="ethanol"):
        h2.evaluate(h2.flasher(["ethanol", "water"]), [500, 300], 1e5, [0.3, 0.7], properties=["rho"])
    table = h2.evaluate(flasher("H2", "CH4"), 300, 1e6, [[1, -3e-17], [1, 0]])
    assert table["rho"][0] == table["rho"][1]


def test_a_users_parameter_file_and_heat_capacities(tmp_path):
    (path := tmp_path / "mine.toml").write_text(model_text(load_model("paper")).replace("-0.33516", "-0.1"))
    built = h2.flasher(["H2", "CH4"], path)
    for method in ("HEOS_FIT", "TRCIG", "WEBBOOK_SHOMATE"):
        built.gas.HeatCapacityGases[1].method = method
        check_against_flash(
            h2.evaluate(built, [700], 2e7, [0.3, 0.7], properties=EVERYTHING),
            0,
            built.flash(T=700, P=2e7, zs=[0.3, 0.7]),
        )


@beyond_range
@pytest.mark.parametrize("model", ["paper", "refined", "multifluid"])
@pytest.mark.parametrize(
    "names, zs",
    [
        (("H2", *NATURAL_GAS), list(with_hydrogen(0.2).values())),
        (("H2", "CO2"), [1e-3, 1 - 1e-3]),
        (("H2", "water"), [0.999, 0.001]),
        (("H2", "CO2"), None),
    ],
)
def test_skipping_stability_tests_loses_no_split(model, names, zs):
    """Small batches test every state; a large one skips those above its cricondentherm."""
    rng, built, count = np.random.default_rng(1), flasher(*names, model=model), 40_000 if zs is None else 5000
    T, P = rng.uniform(275 if "water" in names else 250, 400, count), 10 ** rng.uniform(5, 7.6, count)
    zs = np.array(zs) if zs else rng.dirichlet([1, 1], count)
    whole = h2.evaluate(built, T, P, zs, properties=["VF"])
    parts = [
        h2.evaluate(built, T[k], P[k], zs[k] if zs.ndim > 1 else zs, properties=["VF"])["VF"]
        for k in np.split(np.arange(count), 25)
    ]
    assert np.array_equal(whole["VF"], np.concatenate(parts)) and "VL" in whole["phase"]


def test_broadcasting_selection_and_frames():
    built = flasher("H2", "CH4")
    table = h2.evaluate(
        built, T=[[280], [300], [320]], P=[1e6, 2e6], zs=[[0.1, 0.9], [0.5, 0.5]], properties=["mu", "ys"], threads=2
    )
    assert table["mu"].shape == (3, 2) and table["mu"][2, 1] == approx(built.flash(T=320, P=2e6, zs=[0.5, 0.5]).mu())
    assert list(table.to_frame()) == ["T", "P", "mu", "ys hydrogen", "ys methane", "phase", "status"]
    assert float(h2.evaluate(flasher("H2"), 300, 7e7)["rho"]) == approx(19412.4, rel=5e-6)
    assert len(h2.evaluate(built, [], [], [0.5, 0.5]).to_frame()) == 0
    with pytest.raises(KeyError, match="properties="):
        table["rho"]


def test_bad_states_get_a_reason_and_one_warning():
    T, P = [300, np.nan, -1, 300, 300, 1600, 300], [1e6, 1e6, 1e6, 0, 1e6, 1e6, 1e6]
    zs = np.tile([0.5, 0.5], (7, 1))
    zs[4] = 0.5, 0.4
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = h2.evaluate(flasher("H2", "CH4", model="refined"), T, P, zs)
    assert [each.category for each in caught] == [RuntimeWarning] and "4 have no values" in str(caught[0].message)
    assert [status.split()[0] for status in table["status"]] == ["ok", "T", "T", "P", "zs", "outside", "ok"]
    assert list(np.isfinite(table["rho"])) == list(table.ok) == [True, False, False, False, False, True, True]
    assert table["k"][6] == table["k"][0]
    with pytest.warns(RuntimeWarning, match="no state"):
        assert np.isnan(h2.evaluate(flasher("H2"), P=1e5, H=1e9)["T"])


@pytest.mark.parametrize(
    "change, message",
    [
        ({"H": 0}, "exactly one"),
        ({"P": [1, 2, 3]}, "do not broadcast"),
        ({"zs": [50, 50]}, "sums to 100"),
        ({"zs": [[1, 0, 0]]}, "last axis"),
        ({"properties": ["colour"]}, "unknown properties: 'colour'"),
        ({"T": ["warm"]}, "T is not an array of numbers"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_calls(change, message):
    with pytest.raises(ValueError, match=message):
        h2.evaluate(flasher("H2", "CH4"), **{"T": [300, 310], "P": 1e6, "zs": [0.5, 0.5]} | change)


def test_flashers_that_it_cannot_match_are_refused():
    with pytest.raises(ValueError, match="stock"):
        h2.evaluate(flasher("H2", model="stock"), 300, 1e5)
    built = h2.amend(thermo.FlashVL(*thermo_parts(["H2", "CH4"]), settings=thermo.BulkSettings(mu_VL="AS_ONE_GAS")))
    with pytest.raises(ValueError, match="mu_VL"):
        h2.evaluate(built, 300, 1e5, [0.5, 0.5])


def test_memory_is_the_results_and_a_constant():
    built, T, P = flasher("H2", "CH4"), np.linspace(250, 400, 2000)[:, None], np.linspace(1e5, 3e7, 1000)
    h2.evaluate(built, T[::10], P, [0.2, 0.8])  # so that nothing is left to compile
    tracemalloc.start()
    h2.evaluate(built, T, P, [0.2, 0.8], properties=["rho"])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2e6 * (8 + 2) + 8e6
