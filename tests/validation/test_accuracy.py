"""The report, and through it each model's accuracy against references and measurements."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import h2thermo_plugin as h2
from gases import NATURAL_GAS, with_hydrogen
from h2thermo_plugin.fitting.shipped.folder import read_wet
from h2thermo_plugin.fitting.shipped.solvent_data import dissolved, more_solvents
from h2thermo_plugin.fitting.shipped.water.pairs import fitted_rows, subjects
from h2thermo_plugin.limits.ledger import withheld
from h2thermo_plugin.limits.records import RANGE
from h2thermo_plugin.parameters.components import cas_number, short_name
from h2thermo_plugin.validation import figures, scores, storage, wet
from helpers import aad, both_models, command, flasher, python

OTHERS = ("CH4", "N2", "CO", "CO2", "C2", "C3")


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    assert command("validate", "-o", path).exit_code == 0
    return path


@pytest.fixture(scope="module")
def found(page):
    sections = json.loads(page.with_suffix(".json").read_text("utf-8"))["sections"]
    return {score["subject"]: score["deviations"] for section in sections.values() for score in section["scores"]}


@pytest.fixture(scope="module")
def measured(data):
    with withheld(RANGE):
        every = [
            *scores.tie_line_scores(data),
            *(s for name in ("density", "viscosity") for s in scores.measured_properties(data / f"{name}.csv")),
        ]
    return {score.subject: score for score in every}


@pytest.mark.parametrize(
    "subject, aad, maximum",
    [
        ("density", 0.297, 4.09),
        ("viscosity", 2.046, 11.96),
        ("conductivity", 1.407, 11.38),
        ("fugacity coefficient", 0.190, 5.95),
        ("internal energy", 0.457, 13.13),
        ("enthalpy", 0.363, 5.91),
        ("Cv", 0.790, 10.04),
        ("Cp", 0.861, 16.40),
        ("speed of sound", 0.706, 12.95),
        ("isothermal compressibility", 0.795, 15.00),
    ],
)
def test_the_papers_model_on_the_grid(found, subject, aad, maximum):
    paper = found[subject]["paper"]
    assert (paper["points"], paper["aad"], paper["maximum"]) == (
        92 * 101,
        approx(aad, abs=1e-3),
        approx(maximum, abs=1e-2),
    )


def test_the_published_entropy(found):
    assert (found["entropy by Eq. 14"]["paper"]["aad"], found["entropy"]["paper"]["aad"]) == (
        approx(2.9, abs=0.05),
        approx(0.24, abs=0.01),
    )


def test_refined_against_references(found):
    targets = {"density": 0.30, "viscosity": 0.5, "conductivity": 0.7}
    targets |= {
        f"{gas} gas {name}": limit
        for gas in ("CH4", "N2", "CO2")
        for name, limit in (("viscosity", 3), ("conductivity", 4))
    }
    targets |= {f"H2-{other} dilute conductivity": 2.5 for other in OTHERS}
    assert {
        subject: value for subject, limit in targets.items() if not (value := found[subject]["refined"]["aad"]) <= limit
    } == {}
    assert found["ideal-gas Cp"]["refined"]["maximum"] < 0.2


@pytest.mark.parametrize("other, limit", list(zip(OTHERS, (6, 6.5, 5.5, 12.5, 6, 6))))
def test_refined_tie_lines(measured, other, limit):
    score = measured[f"x_H2 in liquid {other}"]
    assert (
        score.deviations["refined"].aad <= limit
        and score.deviations["refined"].missing == 0
        and score.y_errors["refined"] <= 0.016
    )


@pytest.mark.parametrize(
    "subject, limit",
    [
        ("density, H2-CH4", 0.6),
        ("density, H2-N2", 0.4),
        ("density, natural gas with H2", 0.7),
        ("viscosity, H2-CH4", 2.2),
        ("viscosity, H2-CH4 (chuang1976)", 1.5),
    ],
)
def test_refined_against_measured_properties(measured, subject, limit):
    assert measured[subject].deviations["refined"].aad <= limit


def test_the_papers_model_beats_stock_on_a_real_natural_gas(measured):
    deviations = measured["density, natural gas with H2"].deviations
    assert deviations["paper"].points == 99 and deviations["paper"].aad < deviations["stock"].aad


@both_models
def test_no_false_splits_in_hot_gas(model):
    T, P, z = np.linspace(480, 1000, 27)[:, None, None], np.geomspace(1e5, 1e8, 13)[:, None], np.linspace(0.02, 0.98, 5)
    for other in (*OTHERS, "nC4", "H2S", "He"):
        assert set(
            h2.evaluate(flasher("H2", other, model=model), T, P, np.c_[z, 1 - z], properties=[])["phase"].ravel()
        ) == {"V"}
    blends = [list(with_hydrogen(each).values()) for each in z]
    assert set(h2.evaluate(flasher("H2", *NATURAL_GAS, model=model), T, P, blends, properties=[])["phase"].ravel()) == {
        "V"
    }


def test_refined_kijs_are_tame():
    eos = flasher("H2", *OTHERS, model="refined").gas.eos_mix
    assert np.abs([eos.kijs_at(T)[0] for T in range(90, 1001, 10)]).max() < 2.6


def test_the_page_is_self_contained_and_frank(page):
    text = page.read_text(encoding="utf-8")
    assert not re.search(r"(src|href)='(?!data:)", text) and text.count("<img") == 6
    for phrase in (
        "Where we are worse",
        "in-sample",
        "theory, not measurement",
        "no data folder was given",
        "0.99925",
        "every other isotherm",
    ):
        assert phrase in text


def test_missing_references_are_named_and_a_users_measurements_are_used(in_tmp):
    Path("density.csv").write_text("T (K),P (MPa),H2,rho (mol/m3)\n300,70,1,19373\n", encoding="utf-8")
    blocked = "import sys; sys.modules.update(CoolProp=None, pyaga8=None, cantera=None)"
    done = python(f"{blocked}; from h2thermo_plugin.cli import main; main(['validate', '--data', '.'])")
    for name in ("CoolProp", "pyaga8", "cantera", "near_critical.csv", "vle.csv"):
        assert name in done.stderr and name in Path("h2thermo-accuracy.html").read_text(encoding="utf-8")
    (score,) = json.loads(Path("h2thermo-accuracy.json").read_text("utf-8"))["sections"]["density"]["scores"]
    assert score["deviations"]["paper"]["aad"] == approx(100 * (19412.4 / 19373 - 1), abs=1e-3)


@both_models
def test_liquid_water(found, model):
    limits = {"vapour pressure": 0.1, "liquid density": 1, "heat of vaporisation": 2.5, "liquid Cp": 5}
    limits |= {"liquid viscosity": 1, "liquid conductivity": 1}
    assert [name for name, limit in limits.items() if not found[f"water, {name}"][model]["maximum"] < limit] == []


def test_liquid_ammonia(found):
    assert found["ammonia, liquid density"]["refined"]["maximum"] < 3


def test_multifluid_is_scored(found):
    assert found["density"]["multifluid"]["maximum"] < 1e-6 and found["viscosity"]["multifluid"]["aad"] < 0.2


@both_models
@pytest.mark.parametrize("gas, in_water, water", [("H2", 3, 6), ("CH4", 4, 7), ("CO2", 4, 7), ("N2", 7, 7)])
def test_gases_with_water(data, model, gas, in_water, water):
    rows = fitted_rows(read_wet(data), cas_number(gas))
    limits = {f"{gas} dissolved in water": in_water, f"water in {gas}": water, f"{gas} dissolved in brine": 5}
    for subject, limit in limits.items():
        chosen = rows.where(subjects(rows)[subject])
        assert aad(wet.flashed(model, chosen), chosen.values) < limit, subject


def test_refined_with_more_solvents(data):
    aads = {name: aad(dissolved("refined", rows, True)[0], rows.x) for name, rows in more_solvents(data).items()}
    assert {short_name(cas) for cas, value in aads.items() if not value < 10} == {"H2S"}


def test_faulty_data_is_refused_before_any_work(in_tmp):
    Path("vle.csv").write_text("system,T (K),P (MPa),x_H2,y_H2\nH2-CO2,250,10,0.03,0.7\n", encoding="utf-8")
    Path("water_solubility.csv").write_text(
        "gas,T_K,P_Pa,NaCl_mol_per_kg,x_gas,source_key\nH2,300,1e6,0,12,mine\n", encoding="utf-8"
    )
    done = command("validate", "--data", ".")
    assert done.exit_code and "line 2: x_gas" in done.output and "Checking" in done.output and "[1/" not in done.output


def test_the_loci_have_the_models_colours_and_every_near_critical_point(tmp_path):
    (tmp_path / "near_critical.csv").write_text("system,T_K,P_Pa\nH2-CO2,270,4.5e7\nH2-CO2,230,3e8\nH2-N2,100,1e7\n")
    with withheld():
        ax = figures.critical_loci(("CO2", "N2"), tmp_path).axes[0]
    lines = {line.get_label(): line for line in ax.lines}
    assert list(lines.pop("measured, near-critical").get_ydata()) == [45.0, 300.0]
    assert {model: line.get_color() for model, line in lines.items()} == h2.MODEL_COLOURS


def test_brine_tension_and_diffusion_against_measurements(data):
    most = {"density": 0.2, "viscosity": 2.0, "Cp": 2.0, "gas and water or brine, all": 1.6, "all hydrocarbons": 0.6}
    most |= {"gas and water or brine, Chow": 1.6, "H2 with all four, dilute": 3.0, "H2 with all four, under": 7.0}
    kinds = storage.brine_scores, storage.water_tension_scores, storage.oil_tension_scores, storage.diffusion_scores
    with withheld():
        found = [score for kind in kinds for score in kind(data)]
    for start, limit in most.items():
        errors = [each.aad for score in found if score.subject.startswith(start) for each in score.deviations.values()]
        assert len(errors) >= 2 and max(errors) < limit, start
