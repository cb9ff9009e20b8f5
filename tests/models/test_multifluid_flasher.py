"""Multi-fluid flashers as users meet them: accuracy, the spin isomers, warnings, refusals and storage."""

import csv
import json
import pickle
import warnings
from pathlib import Path

import numpy as np
import pytest
from thermo import EquilibriumStream
from thermo.flash import Flash

import h2thermo_plugin as h2
from h2thermo_plugin.fitting.references import coolprop_state
from helpers import aad, flasher, python, thermo_flasher

CP = pytest.importorskip("CoolProp.CoolProp")
STORED_RESULTS = [0.231974067754, -10308.6137918, -81.2278590172, 6.88548698554e-06, 0.130984004109]
ISOMERS = {"H2": "Hydrogen", "parahydrogen": "ParaHydrogen", "orthohydrogen": "OrthoHydrogen"}


def multifluid(*components, model="multifluid"):
    return flasher(*components, model=model)


def warnings_of(components, **state):
    """A new flasher, as each gives a warning once."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        h2.flasher(components, "multifluid").flash(**state)
    return [(each.category, str(each.message)) for each in caught]


def test_a_flash_equals_coolprop():
    ours, peer, zs = (
        multifluid("H2", "CH4", "CO2", model="multifluid-published"),
        CP.AbstractState("HEOS", "H2&CH4&CO2"),
        [0.2, 0.7, 0.1],
    )
    peer.set_mole_fractions(zs)
    peer.specify_phase(CP.iphase_gas)
    zeros = []
    for T, P in ((260.0, 12e6), (500.0, 1e5)):
        state = ours.flash(T=T, P=P, zs=zs)
        peer.update(CP.DmassT_INPUTS, state.rho_mass(), T)
        found = state.P, state.Cp_mass(), state.speed_of_sound_mass(), state.gas.phis()[0]
        assert found == pytest.approx((peer.p(), peer.cpmass(), peer.speed_sound(), peer.fugacity_coefficient(0)), 1e-9)
        zeros.append((state.H() - peer.hmolar(), state.S() - peer.smolar()))
    assert zeros[0] == pytest.approx(zeros[1], rel=1e-9)


def measured_densities(path, wanted):
    """Calculated and measured, for the rows whose set of components passes `wanted`."""
    with path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    pairs = []
    for row in rows:
        T, P, density, _ = (row.pop(key) for key in ("T_K", "P_Pa", "rho_kg_m3", "source_key"))
        present = {name: float(z) for name, z in row.items() if float(z)}
        if wanted(set(present)):
            model, zs = multifluid(*present), np.divide(list(present.values()), sum(present.values()))
            roots = [phase.to(zs, T=float(T), P=float(P)) for phase in model.phases]
            V = min(roots, key=lambda phase: phase.G_dep()).V()
            pairs.append((1e-3 * zs @ model.constants.MWs / V, float(density)))
    assert len(pairs) > 10
    return np.transpose(pairs)


@pytest.mark.parametrize(("partner", "limit"), [("CH4", 0.06), ("N2", 0.06), ("CO2", 0.2), (None, 0.15)])
def test_measured_densities(data, partner, limit):
    """With no partner, the natural gases."""
    pairs = measured_densities(data / "density.csv", lambda has: has == {"H2", partner} if partner else len(has) > 3)
    assert aad(*pairs) < limit


@pytest.mark.parametrize("name", ISOMERS)
def test_liquid_hydrogen_boils_as_in_coolprop_from_the_triple_point_up(name):
    model, peer = multifluid(name), CP.AbstractState("HEOS", ISOMERS[name])
    for T in np.linspace(peer.Ttriple(), peer.T_critical() - 0.01, 7):
        state = model.flash(T=T, VF=0.5)
        peer.update(CP.QT_INPUTS, 0.5, T)
        latent = peer.saturated_vapor_keyed_output(CP.iHmolar) - peer.saturated_liquid_keyed_output(CP.iHmolar)
        found = state.P, state.rho_mass(), state.gas.H() - state.liquid0.H()
        assert found == pytest.approx((peer.p(), peer.rhomass(), latent), rel=1e-6)


def test_the_equilibrium_para_fraction():
    assert h2.equilibrium_para_fraction([20.3, 77.0, 300.0]) == pytest.approx([0.998, 0.506, 0.251], abs=5e-4)
    # In the cold only two levels count, and their measured gap is 118.48684 per cm.
    ortho_per_para = 9.0 * np.exp(-118.48684 * 1.438776877 / 25.0)
    assert 1.0 / h2.equilibrium_para_fraction(25.0) - 1.0 == pytest.approx(ortho_per_para, rel=1e-5)
    assert (h2.equilibrium_para_fraction(1e-3), round(h2.equilibrium_para_fraction(10**6), 6)) == (1.0, 0.25)
    for bad in (0.0, -1.0, float("nan"), "20", [20.0, None], True):
        with pytest.raises(ValueError, match="temperature in K"):
            h2.equilibrium_para_fraction(bad)


@pytest.mark.parametrize(("T", "kJ_per_kg"), [(20.3, 527.0), (77.0, 517.0), (300.0, 28.0)])
def test_the_heat_of_conversion(T, kJ_per_kg):
    normal, para = (multifluid(name).flash(T=T, P=100.0) for name in ("H2", "parahydrogen"))
    assert 1e-3 * (normal.H_mass() - para.H_mass()) == pytest.approx(kJ_per_kg, rel=0.01)
    assert normal.H_reactive() - para.H_reactive() == pytest.approx(normal.H() - para.H())


@pytest.mark.parametrize("T", [20.0, 77.0, 300.0])
def test_the_isomers_share_one_basis(T):
    """Their blend at 1:3 is normal hydrogen, and at equilibrium they have one chemical potential."""
    blend, normal = multifluid("parahydrogen", "orthohydrogen"), multifluid("H2").flash(T=T, P=100.0)
    state = blend.flash(T=T, P=100.0, zs=[0.25, 0.75])
    assert state.H() == pytest.approx(normal.H(), abs=0.5)
    assert state.S() == pytest.approx(normal.S(), abs=0.005)
    x = h2.equilibrium_para_fraction(T)
    para, ortho = blend.flash(T=T, P=100.0, zs=[x, 1 - x]).gas.chemical_potential()
    assert para == pytest.approx(ortho, abs=1e-3 * blend.gas.R * T)


def test_the_least_work_of_liquefaction():
    feed, liquid = multifluid("H2").flash(T=300.0, P=101325.0), multifluid("parahydrogen").flash(P=101325.0, VF=0.0)
    work = liquid.H_mass() - feed.H_mass() - 300.0 * (liquid.S_mass() - feed.S_mass())
    assert work / 3.6e6 == pytest.approx(3.97, abs=0.01)


@pytest.mark.parametrize(
    ("components", "T", "P", "zs", "category", "words"),
    [
        (["H2", "H2S"], 250.0, 5e6, [0.5, 0.5], h2.EstimateWarning, ["hydrogen sulfide", "21 %", '"refined"']),
        (["C3", "H2O"], 330.0, 1e6, [0.5, 0.5], h2.EstimateWarning, ["propane in water", "factor", '"refined"']),
        (["He", "NH3"], 500.0, 1e6, [0.9, 0.1], h2.EstimateWarning, ["helium and ammonia", '"refined"']),
        (["H2", "O2"], 100.0, 2e6, [0.5, 0.5], h2.EstimateWarning, ["hydrogen and oxygen", '"refined"']),
        (["H2", "parahydrogen"], 80.0, 1e5, [0.5, 0.5], h2.EstimateWarning, ["orthohydrogen"]),
        (["H2", "CO2"], 200.0, 5e6, [0.5, 0.5], h2.OutOfRangeWarning, ["solid carbon dioxide"]),
        (["H2", "H2O"], 120.0, 5e6, [0.999, 0.001], h2.OutOfRangeWarning, ["ice would form", "h2.water_content"]),
        (["parahydrogen"], 20.0, 35e6, [1.0], h2.OutOfRangeWarning, ["solid parahydrogen"]),
        (["parahydrogen"], 13.0, 1e3, [1.0], h2.OutOfRangeWarning, ["13.8033"]),
    ],
)
def test_it_says_where_it_is_the_wrong_model(components, T, P, zs, category, words):
    ((found, message),) = warnings_of(components, T=T, P=P, zs=zs)
    assert found is category
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("components", "T", "P", "zs"),
    [
        (["H2", "CH4", "C3", "He", "neopentane"], 280.0, 8e6, [0.2, 0.7889, 0.01, 0.001, 0.0001]),
        (["H2", "CH4", "C3"], 150.0, 1e6, [0.0, 0.9, 0.1]),
        (["H2", "CO2"], 250.0, 8e6, [0.3, 0.7]),
        (["H2", "N2"], 70.0, 3e6, [0.5, 0.5]),
        (["H2", "H2O"], 330.0, 5e6, [0.999, 0.001]),
        (["H2", "H2O"], 220.0, 1e5, [0.999999, 1e-6]),
        (["H2O"], 300.0, 1e5, [1.0]),
    ],
)
def test_it_is_silent_where_it_is_the_right_one(components, T, P, zs):
    assert warnings_of(components, T=T, P=P, zs=zs) == []


def test_what_it_lacks_is_refused_by_name():
    lump = h2.PseudoComponent("C7+", MW=110.0, Tc=570.0, Pc=2.7e6, omega=0.35)
    with pytest.raises(ValueError, match=r"no equation for methanol, the lump 'C7\+'.*refined.*NH3, parahydrogen"):
        h2.flasher(["H2", "methanol", lump], "multifluid")
    with pytest.raises(ValueError, match="no equation for toluene"):
        h2.amend(thermo_flasher(["hydrogen", "toluene"]), "multifluid")
    for option in ({"kijs": {("H2", "H2O"): 0.1}}, {"xi_ij": {}}, {"zeta_ij": np.eye(2)}, {"salinity": 1.0}):
        with pytest.raises(ValueError, match=f"takes no {next(iter(option))}"):
            h2.flasher(["H2", "H2O"], "multifluid", **option)
    with pytest.raises(ValueError, match="takes no salinity"):
        h2.amend(flasher("H2", "H2O", salinity=2.0), "multifluid")
    with pytest.raises(ValueError, match=r"parahydrogen.*multifluid"):
        h2.flasher(["parahydrogen"], "refined")
    with pytest.raises(ValueError, match="multifluid"):
        h2.amend(multifluid("H2", "CO2"), "refined")


def test_amend_gives_the_same_model_whatever_the_flasher_was():
    state = {"T": 250.0, "P": 8e6, "zs": [0.3, 0.7]}
    expected = h2.flasher(["H2", "CO2"], "multifluid").flash(**state)  # a new one, as no copy is compiled yet
    for old in (thermo_flasher(["hydrogen", "CO2"]), flasher("H2", "CO2"), multifluid("H2", "CO2")):
        found = h2.amend(old, "multifluid").flash(**state)
        assert (found.VF, found.H_mass(), found.gas.mu()) == (expected.VF, expected.H_mass(), expected.gas.mu())
    assert {"Leachman", "fitted"} <= {each.source.split()[0] for each in h2.parameter_sources(expected.flasher)}


def test_a_stream_has_the_flashs_properties():
    model = multifluid("H2", "CO2")
    stream = EquilibriumStream(model, T=250.0, P=8e6, zs=[0.3, 0.7], m=2.0)
    state = model.flash(T=250.0, P=8e6, zs=[0.3, 0.7])
    assert stream.energy == pytest.approx(2.0 * state.H_mass())
    assert stream.gas.m + stream.liquid0.m == pytest.approx(2.0)


def test_a_flasher_survives_json_and_pickle():
    model, state = h2.flasher(["H2", "CO2"], "multifluid"), {"T": 250.0, "P": 8e6, "zs": [0.3, 0.7]}
    expected = model.flash(**state)
    for copy in (Flash.from_json(json.loads(json.dumps(model.as_json()))), pickle.loads(pickle.dumps(model))):
        found = copy.flash(**state)
        assert (found.VF, found.S(), found.liquid0.k()) == (expected.VF, expected.S(), expected.liquid0.k())


def test_users_of_the_cubics_load_none_of_it():
    loaded = python(
        "import sys, h2thermo_plugin as h2; h2.flasher(['H2', 'CH4']).flash(T=300.0, P=1e6, zs=[0.5, 0.5]).mu()\n"
        "print(*(getattr(module, '__file__', '') for name, module in list(sys.modules.items()) if 'h2thermo' in name))"
    )
    files = [Path(file) for file in loaded.stdout.split() if not file.endswith("__init__.py")]
    assert len(files) > 50 and not [
        file for file in files if {file.stem, file.parent.name} & {"multifluid", "helmholtz"}
    ]


@pytest.mark.parametrize(
    ("name", "reader"),
    [("multifluid-v2.json.gz", "Flash.from_json(json.load(file))"), ("multifluid-v2.pickle.gz", "pickle.load(file)")],
)
def test_a_stored_flasher_opens_where_the_model_is_not_loaded_yet(name, reader):
    done = python(
        "import gzip, json, pickle, h2thermo_plugin; from thermo.flash import Flash\n"
        f"file = gzip.open({str(Path(__file__).parents[1] / 'stored' / name)!r})\n"
        f"state = {reader}.flash(T=150.0, P=5e6, zs=[0.2, 0.79, 0.01])\n"
        "print(state.VF, state.H(), state.S(), state.gas.mu(), state.liquid0.k())"
    )
    assert [float(word) for word in done.stdout.split()] == pytest.approx(STORED_RESULTS, rel=1e-9)
    assert "a liquid of hydrocarbons has formed" in done.stderr


@pytest.mark.parametrize("name", ISOMERS)
def test_compare_finds_each_isomer_in_coolprop(name):
    state = multifluid(name).flash(T=100.0, P=1e6)
    found, _ = coolprop_state(state.constants.CASs, [1.0], state.T, state.P, state.phase)
    assert found["Cp"] == pytest.approx(state.Cp(), rel=1e-8)
    assert h2.evaluate(state.flasher, T=100.0, P=1e6, zs=[1.0])["Z"] == pytest.approx(state.Z(), rel=1e-10)
