"""A value that is far off says so, and one that is right mostly does not."""

import warnings

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest
from pytest import approx

import h2thermo_plugin as h2
import silent_errors
from gases import LEAN_GAS, SYNGAS, with_hydrogen
from h2thermo_plugin.batch.reporting import QUANTITY_OF
from h2thermo_plugin.fitting.shipped.error_map import NAMES
from h2thermo_plugin.parameters.multifluid import coefficients
from h2thermo_plugin.parameters.names import MULTIFLUID_CASS
from helpers import afresh, beyond_range, both_models, command, flasher, given


def test_a_sample_of_the_benchmark():
    groups = [silent_errors.run(group, ("paper", "refined"), 60, seed=7) for group in silent_errors.GROUPS]
    for model in ("paper", "refined"):
        n = {key: sum(group[model][key] for group in groups) for key in ("values", "off", "silent", "good", "needless")}
        assert n["values"] > 10_000 and n["off"] > 0.05 * n["values"]
        assert n["silent"] < 0.01 * n["values"] and n["needless"] < 0.1 * n["good"]


@pytest.mark.parametrize(
    "model, name, T, P, asked, key, remedy",
    [
        ("refined", "water", 500.0, 2e6, "Cp", "Cpmolar", "multifluid"),
        ("paper", "helium", 300.0, 7e7, "k", "L", "multifluid"),
        ("paper", "methanol", 298.15, 1e5, "Cp", "Cpmolar", "refined"),
        ("paper", "ammonia", 240.0, 1e6, "rho", "Dmolar", "refined"),
        ("paper", "methane", 110.0, 1e6, "V", "Dmolar", "refined"),
        ("refined", "propane", 280.0, 2e6, "speed_of_sound_mass", "A", "multifluid"),
        ("refined", "CO2", 306.0, 7.7e6, "k", "L", "multifluid"),
    ],
)
def test_it_warns_when_asked_and_the_model_that_it_names_has_it(model, name, T, P, asked, key, remedy):
    right = coolprop.PropsSI(key, "T", T, "P", P, name) ** (-1 if asked == "V" else 1)
    states = []
    assert given(lambda: states.append(flasher(name, model=model).flash(T=T, P=P))) == []
    for asker in (states[0], states[0].phases[0]):
        afresh(states[0].flasher)
        (message,) = given(lambda asker=asker: [asker.value(asked) for _ in range(2)])
        assert "10 % off" in message and f'use model="{remedy}"' in message
    assert states[0].value(asked) != approx(right, rel=0.1)
    better = flasher(name, model=remedy).flash(T=T, P=P)
    assert given(lambda: better.value(asked)) == [] and better.value(asked) == approx(right, rel=0.05)


def test_a_value_that_was_printed_still_warns():
    state = flasher("methanol").flash(T=298.15, P=1e5)
    assert given(lambda: str(state)) == [] and len(given(state.rho_mass)) == 1


def test_the_remedy_is_a_model_that_has_the_components():
    assert set(coefficients().fluids) == MULTIFLUID_CASS
    (message,) = given(flasher("toluene", model="refined").flash(T=300.0, P=1e5).speed_of_sound)
    assert "use model" not in message and "lacks" in message
    lumps = [h2.PseudoComponent("C12+", MW=200.0, Tc=690.0, Pc=1.6e6, omega=0.65, SG=SG) for SG in (None, 0.8)]
    vague, known = (given(h2.flasher([each]).flash(T=300.0, P=1e5).rho) for each in lumps)
    assert known == [] and "specific gravity" in vague[0]


def test_a_cold_liquid_is_not_sent_round_in_a_circle():
    (message,) = given(lambda: flasher("H2", "O2", model="multifluid").flash(T=80.0, P=1e6, zs=[0.7, 0.3]))
    assert "refined" not in message and "no other model" in message
    (message,) = given(lambda: flasher("H2", "O2", model="multifluid").flash(T=100.0, P=3e6, zs=[0.5, 0.5]))
    assert '"refined"' in message


@pytest.mark.parametrize("model", ["paper", "refined", "multifluid"])
@pytest.mark.parametrize(
    "gas, Ts, P_max",
    [
        ({"H2": 1.0}, (90.0, 1000.0), 1e8),
        ({"H2": 0.2, "CH4": 0.8}, (250.0, 400.0), 2e7),
        (with_hydrogen(0.1, LEAN_GAS), (270.0, 400.0), 1.5e7),
        (SYNGAS, (290.0, 1000.0), 1.5e7),
    ],
)
def test_the_usual_gases_give_none(model, gas, Ts, P_max):
    T, P, tables = np.linspace(*Ts, 9)[:, None], np.linspace(1e5, P_max, 9), []
    assert given(lambda: tables.append(h2.evaluate(flasher(*gas, model=model), T, P, list(gas.values())))) == []
    assert set(tables[0]["status"].ravel()) == {"ok"}


def test_traces_have_no_pairs_to_speak_of():
    built = flasher("CO2", "SO2", "O2", "nitric oxide", model="refined")
    assert given(lambda: built.flash(T=260.0, VF=0.5, zs=[1 - 3e-9, 1e-9, 1e-9, 1e-9])) == []
    assert len(given(lambda: built.flash(T=260.0, VF=0.5, zs=[0.97, 0.01, 0.01, 0.01]))) >= 3


@beyond_range
def test_a_mist_does_not_make_a_gas_stiff():
    built = flasher("H2", "H2O")
    mist, flood = (built.flash(T=250.0, P=3e6, zs=[1.0 - water, water]) for water in (0.0002, 0.9992))
    asked = mist.kappa, mist.speed_of_sound, mist.isentropic_exponent, mist.isothermal_bulk_modulus
    assert mist.phase == flood.phase == "VL" and given(lambda: [each() for each in asked]) == []
    assert "compressibility" in given(flood.kappa)[0]


@pytest.mark.parametrize("solvent, T", [("C2", 148.0), ("C3", 200.0)])
def test_the_papers_hydrogen_in_ethane_and_propane(solvent, T):
    for spec in ({"P": 4e6}, {"VF": 0.0, "zs": [0.01, 0.99]}):
        (message,) = given(lambda spec=spec: flasher("H2", solvent).flash(**{"T": T, "zs": [0.5, 0.5]} | spec))
        assert "too much hydrogen" in message and "refined" in message
        afresh(flasher("H2", solvent))
    assert len(given(lambda: flasher("H2", solvent).flash(P=4e6, VF=1.0, zs=[0.9, 0.1]))) == 1
    for built in (flasher("H2", solvent, model="refined"), h2.flasher(["H2", solvent], kijs={("H2", solvent): -0.5})):
        assert given(lambda built=built: built.flash(T=T, P=4e6, zs=[0.5, 0.5])) == []


def test_a_vapour_pressure_that_is_far_off():
    right, states = coolprop.PropsSI("P", "T", 220.0, "Q", 0.0, "methanol"), []
    (message,) = given(lambda: states.append(flasher("methanol").flash(T=220.0, VF=0.5)))
    assert "vapour pressure of methanol" in message and approx(right, rel=0.1) != states[0].P
    assert given(lambda: states.append(flasher("methanol", model="refined").flash(T=220.0, VF=0.5))) == []
    assert approx(right, rel=0.03) == states[1].P
    assert given(lambda: afresh(flasher("methanol")).flash(T=400.0, VF=0.5)) == []


def test_an_acids_vapour():
    (message,) = given(lambda: flasher("acetic acid", model="refined").flash(T=400.0, P=1e5))
    assert "pairs" in message and given(lambda: flasher("ethyl acetate", model="refined").flash(T=400.0, P=1e5)) == []


@beyond_range
@pytest.mark.parametrize(
    "model, names",
    [("paper", ("H2", "C3", "H2O")), ("refined", ("H2", "CO2", "methanol")), ("multifluid", ("H2", "C2", "nC10"))],
)
def test_each_row_is_marked_as_its_own_flash_would_warn(model, names):
    built, random = flasher(*names, model=model, liquids=2), np.random.default_rng(3)
    T, P, zs = random.uniform(190, 480, 40), 10 ** random.uniform(5, 7.8, 40), random.dirichlet([0.4] * 3, 40)
    seen = set()
    for name in NAMES:
        table = h2.evaluate(built, T, P, zs, properties=[name])
        for k in np.flatnonzero(table.ok):
            with warnings.catch_warnings(record=True, action="always") as caught:
                afresh(built).flash(T=T[k], P=P[k], zs=zs[k]).value(name)
            assert (table["status"][k] != "ok") == bool(caught), (name, k, [str(each.message) for each in caught])
            seen.add(bool(caught))
    assert seen == {True, False} and set(NAMES) <= set(QUANTITY_OF)


@both_models
@pytest.mark.parametrize("other, hydrogen", [("CH4", 0.2), ("CO2", 0.6), ("Ar", 0.1)])
def test_one_feed_is_marked_as_many_equal_feeds_are(model, other, hydrogen, compiled):
    random, zs = np.random.default_rng(0), [hydrogen, 1.0 - hydrogen]
    T, P = random.uniform(290.0, 900.0, 5000), random.uniform(1e5, 1e8, 5000)
    one, many = (h2.evaluate(flasher("H2", other, model=model), T, P, each)["status"] for each in (zs, [zs] * 5000))
    assert list(one) == list(many) and "ok" in one


@both_models
def test_one_row_among_many(model):
    T = np.full(5000, 400.0)
    T[3777] = 240.0
    with pytest.warns(h2.OutOfRangeWarning, match="freeze"):
        table = h2.evaluate(flasher("H2", "H2O", model=model), T, 1e6, [0.99996, 0.00004], properties=["rho"])
    assert np.flatnonzero(table["status"] != "ok").tolist() == [3777] and table.ok.all()
    assert table["status"][3777] == "a solid could form"


def test_the_table_command_marks_rows(in_tmp):
    done = command("table", "-T", "280K:600K:2", "-P", "1bar", "-z", "methanol", "--properties", "rho", "-o", "out.csv")
    rows = (in_tmp / "out.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert [row.rpartition(",")[2] for row in rows] == ["density is in doubt", "ok"]
    assert done.exit_code == 0 and "in 1 of 2 rows: density is in doubt" in done.output
