"""Water's and hydrogen's pairs: which is chosen, and how good the estimates are."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.fitting.predictions import cubic_for, property_values
from h2thermo_plugin.fitting.shipped.datasets import gerg_reference
from h2thermo_plugin.fitting.shipped.water.pairs import henry_constants
from h2thermo_plugin.models.cubic.numbers import inject
from h2thermo_plugin.models.data import critical_constants
from h2thermo_plugin.parameters.components import cas_number, cas_numbers
from h2thermo_plugin.parameters.files import load_model, model_text
from h2thermo_plugin.parameters.pairs import Basis, estimated_kij
from h2thermo_plugin.parameters.schema import HYDROGEN, WATER
from helpers import aad, beyond_range, both_models, flasher, thermo_flasher

STORED = Path(__file__).parents[1] / "stored"


def pair_of(names, k=0.0, model="paper", **options):
    CASs = cas_numbers(names)
    constants = zip(*map(critical_constants, CASs))
    return inject(load_model(model), CASs, *constants, [[0.0, k], [k, 0.0]], **options).pairs[0, 1]


def liquids(names, T, zs, P=1e6, **options):
    """The phases, richest in water first."""
    state = flasher(*names, liquids=2, **options).flash(T=T, P=P, zs=zs)
    return sorted((phase.zs for phase in state.phases), key=lambda zs: -zs[-1])


@pytest.mark.parametrize("names", [["CO2", "H2O"], ["H2O", "H2"]])
def test_a_chosen_kij_with_water_is_kept_and_a_default_is_not(names):
    default = 0.0952 if "CO2" in names else 0.0
    assert pair_of(names) == pair_of(names, default) and pair_of(names).basis == Basis.FITTED
    for chosen in (pair_of(names, 0.2), pair_of(names, 0.3, overrides={(0, 1): 0.2})):
        assert (chosen.constant, chosen.form, chosen.aqueous, chosen.basis) == (0.2, [], [], Basis.GIVEN)
    assert pair_of(names, overrides={(0, 1): 0.0}).basis == Basis.GIVEN


def test_amending_twice_leaves_nothing_of_the_first_model():
    plain = thermo_flasher(["hydrogen", "methane", "water", "ammonia", "ethanol"])
    for last in ("paper", STORED / "parameters-v1.toml"):
        twice = h2.amend(h2.amend(plain, "refined", salinity=2.0), last, salinity=0.0)
        assert twice.gas.eos == h2.amend(plain, last).gas.eos


@pytest.mark.parametrize("salinity, message", [(-1, "0 to 6.15"), (35, "divide g/kg"), ("sea", "one number")])
def test_impossible_salinities(salinity, message):
    with pytest.raises(ValueError, match=message):
        pair_of(["H2", "H2O"], salinity=salinity)


def test_salt_needs_water_and_a_model_of_it():
    with pytest.raises(ValueError, match='add "H2O"'):
        pair_of(["H2", "CH4"], salinity=1.0)
    with pytest.raises(ValueError, match="no brine table"):
        pair_of(["H2", "H2O"], model=STORED / "parameters-v1.toml", salinity=1.0)


def setschenow(gas, **options):
    fresh, salty = (liquids([gas, "H2O"], 310.0, [0.5, 0.5], salinity=m, **options)[0][0] for m in (0.0, 2.0))
    return np.log10(fresh / salty) / 2.0


def test_a_gas_without_salt_terms_is_salted_out_all_the_same():
    assert [setschenow("C2"), setschenow("Ar")] == approx([0.16, 0.125], rel=0.2)  # handbook values, in kg/mol
    assert "salt" in pair_of(["C2", "H2O"], salinity=2.0).doubt and not pair_of(["H2", "H2O"], salinity=2.0).doubt
    assert setschenow("CH4", kijs=((None, -0.25), (-0.25, None))) == approx(setschenow("CH4"), rel=0.15)


@both_models
@pytest.mark.parametrize(
    "name, T, water_in_it, it_in_water",
    [("octane", 331.0, 2e-3, 1.3e-7), ("hexane", 298.15, 5e-4, 2.3e-6), ("benzene", 298.15, 3e-3, 4.1e-4)],
)
def test_hydrocarbons_and_water_dissolve_about_as_handbooks_say(model, name, T, water_in_it, it_in_water):
    aqueous, oil = liquids([name, "H2O"], T, [0.5, 0.5], model=model)
    assert oil[1] == approx(water_in_it, rel=0.2) and aqueous[0] == approx(it_in_water, rel=0.5)


def test_a_lump_is_like_its_alkane():
    lump = h2.PseudoComponent("C8", MW=114.2, Tc=568.7, Pc=2.49e6, omega=0.398)
    aqueous, oil = liquids([lump, "H2O"], 331.0, [0.5, 0.5])
    assert oil[1] == approx(2e-3, rel=0.2) and aqueous[0] == approx(1.3e-7, rel=0.6)


@pytest.mark.parametrize("name, at_298, at_373", [("He", 14.3e9, 10.5e9), ("Ar", 3.97e9, 6.3e9)])
def test_noble_gases_against_iapws(name, at_298, at_373):
    found = henry_constants(cubic_for("paper", [cas_number(name), WATER]), np.array([298.15, 373.15]))
    assert found == approx([at_298, at_373], rel=0.2)


@pytest.mark.parametrize(
    "name",
    ["methanol", "ethanol", "2-propanol", "acetone", "NH3", "ethylene glycol", "triethylene glycol", "141-43-5"],
)
@beyond_range  # ethanolamine freezes
def test_what_mixes_with_water_stays_mixed(name):
    found = {len(liquids([name, "H2O"], T, [z, 1 - z], 8e6)) for T in (280, 320, 360) for z in np.arange(0.03, 1, 0.08)}
    assert found == {1}


@pytest.mark.parametrize(
    "name, count",
    [("butanone", 2), ("methyl acetate", 2), ("2-butanol", 2), ("tert-butanol", 1), ("tetrahydrofuran", 1)],
)
def test_solvents_on_the_edge_of_mixing_with_water(name, count):
    assert len(liquids([name, "H2O"], 298.15, [0.25, 0.75])) == count


def test_a_molecule_with_a_metal_is_no_salt():
    assert h2.flasher(["H2", "tetraethyllead"]).N == 2


def test_what_does_not_mix_splits_and_ethanol_keeps_its_azeotrope():
    assert len(liquids(["1-butanol", "H2O"], 298.15, [0.2, 0.8])) == 2
    bubbles = [flasher("ethanol", "H2O").flash(P=101325.0, VF=0.0, zs=[x, 1 - x]) for x in (0.1, 0.7, 0.98)]
    assert bubbles[0].gas.zs[0] == approx(0.44, abs=0.04) and bubbles[1].gas.zs[0] > 0.7 and bubbles[2].gas.zs[0] < 0.98


@both_models
@pytest.mark.parametrize("name, x", [("methanol", 1.61e-4), ("ethanol", 2.06e-4), ("acetone", 3.0e-4)])
def test_hydrogen_in_common_solvents(model, name, x):
    """Handbook values under 1 atm of it at 298.15 K."""
    state = flasher("H2", name, model=model).flash(T=298.15, P=1e6, zs=[0.5, 0.5])
    assert state.liquid0.zs[0] / (state.gas.zs[0] * 1e6 / 101325.0) == approx(x, rel=0.25)


@both_models
def test_hydrogen_dissolves_better_in_a_longer_alkane(model):
    """The trend is from Trinh et al., "Hydrogen solubility in hydrocarbon and oxygenated organic compounds"."""
    names = ["octane", "dodecane", "hexadecane", "eicosane"]
    xs = [flasher("H2", name, model=model).flash(T=320.0, P=5e6, zs=[0.5, 0.5]).liquid0.zs[0] for name in names]
    assert xs == sorted(xs)


def test_the_solvent_estimate_is_flagged():
    assert pair_of(["H2", "acetone"]).basis == Basis.ESTIMATED
    with pytest.warns(h2.EstimateWarning, match="acetone"):
        h2.flasher(["H2", "acetone"]).flash(T=298.15, P=1e6, zs=[0.5, 0.5])


@pytest.mark.parametrize("name, coldest", [("O2", 250), ("N2", 250), ("CO2", 350), ("C3", 420)])
def test_the_solvent_estimate_leaves_gas_densities_sound(name, coldest):
    # Today's propane gives up some of its gas's density for its liquid's, which is no fault of the estimate.
    model, cas = load_model(STORED / "parameters-v2.toml" if name == "C3" else "refined"), cas_number(name)
    model = model.with_tables(cas, name, kij=estimated_kij(model.solvent_estimate, cubic_for(model, [HYDROGEN, cas])))
    pytest.importorskip("pyaga8", reason="it has no build for Intel Macs")
    rows = gerg_reference(cas, np.linspace(coldest, 800, 5), [5e6, 10e6, 20e6], (0.3, 0.6, 0.9))
    assert aad(property_values(model, rows), rows.values) < 0.7


@pytest.mark.parametrize("partner", ["H2", "CH4", "N2", "O2"])
def test_cold_metastable_water_dissolves_no_more_than_thrice_as_much(partner):
    constants = henry_constants(cubic_for("paper", [cas_number(partner), WATER]), np.array([273.15, 255.0, 240.0]))
    assert constants.min() > constants[0] / 3.0


def test_a_version_1_file_keeps_its_numbers_and_warns_with_water():
    old = load_model(STORED / "parameters-v1.toml")
    assert old.water_estimate is None and pair_of(["H2", "acetone"], model=old).basis == Basis.MISSING
    wet = h2.flasher(["H2", "CH4", "H2O"], old)
    with pytest.warns(h2.EstimateWarning, match="format version 1"):
        state = wet.flash(T=323.0, P=1e7, zs=[0.4, 0.1, 0.5])
    assert (state.gas.zs[2], state.liquid0.zs[0]) == approx((2.260323487e-3, 8.345327205e-4), rel=1e-7)


@pytest.mark.parametrize(
    "name, expected",
    [
        ("paper-v3.toml", (21729.9281, 109.1369874, 0.09321035292)),
        ("refined-v3.toml", (25184.76177, 81.08208433, 0.09438715027)),
    ],
)  # when stored
def test_a_version_3_file_keeps_its_numbers(name, expected):
    state = h2.flasher(["H2", "CO2", "methanol"], STORED / name).flash(T=300.0, P=5e6, zs=[0.3, 0.2, 0.5])
    assert (state.liquid0.rho(), state.liquid0.Cp(), state.gas.k()) == approx(expected, rel=1e-7)


def test_a_version_2_file_opens_whole():
    path = STORED / "parameters-v2.toml"
    stored = tomllib.loads(path.read_text(encoding="utf-8")) | {"format_version": 4}
    assert stored.items() <= tomllib.loads(model_text(load_model(path))).items()
    state = h2.flasher(["H2", "H2O"], path, salinity=2.0).flash(T=323.0, P=1e7, zs=[0.5, 0.5])
    assert (state.gas.zs[1], state.liquid0.zs[0]) == approx((1.297236720e-03, 8.716556413e-04), rel=1e-7)  # when stored


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("[components.water.twu]", "[components.methane.twu]", "water.brine belongs under water, beside a twu"),
        ("[components.hydrogen.water_pair]", "[components.water.water_pair]", "belongs under the other component"),
    ],
)
def test_misplaced_tables(tmp_path, old, new, message):
    (tmp_path / "bad.toml").write_text(model_text(load_model("paper")).replace(old, new))
    with pytest.raises(ValueError, match=message):
        load_model(tmp_path / "bad.toml")
