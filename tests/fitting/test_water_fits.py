"""The fits of water and the solvents: their method, and that they give the shipped numbers."""

import numpy as np
import pytest
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.fitting.shipped import solvents
from h2thermo_plugin.fitting.shipped.folder import HENRY, read_columns, read_wet
from h2thermo_plugin.fitting.shipped.refit import refit_files
from h2thermo_plugin.fitting.shipped.robust import Problem, least_absolute
from h2thermo_plugin.fitting.shipped.water import pairs as water_pairs
from h2thermo_plugin.fitting.shipped.water.others import fit_water_estimate
from h2thermo_plugin.fitting.shipped.water.pure import fit_brine, fit_pure_water
from h2thermo_plugin.parameters.files import load_model
from h2thermo_plugin.parameters.schema import HYDROGEN, WATER


def numbers(*tables):
    values = [value for table in tables for value in table.model_dump().values() if not isinstance(value, str)]
    return np.hstack(values)


def test_an_outlier_does_not_move_the_fit_and_rows_left_out_do_not_either():
    x, y = np.arange(9.0), np.exp(0.1 + 0.2 * np.arange(9.0))
    y[2] *= 3.0

    def fit(y):
        return least_absolute(Problem(lambda c: np.exp(c[0] + c[1] * x) / y - 1, np.ones(9), np.zeros(2), np.zeros(2)))

    assert fit(y).values == approx([0.1, 0.2], abs=2e-3)
    y = np.exp(0.1 + 0.2 * x) * np.where(x > 4, 1.1, 1.0)
    assert fit(y).without(x > 4) == approx(1 / 1.1 - 1, abs=2e-3) != fit(y).errors[x > 4]


def test_water_and_hydrogen_are_reproduced(data):
    shipped = load_model("paper")
    model = fit_water_estimate(fit_brine(fit_pure_water(shipped.with_tables(WATER, "", twu=None, brine=None)), data))
    model, _ = water_pairs.fit_gas(model, water_pairs.fitted_rows(read_wet(data), HYDROGEN), data, None)

    def tables(model):
        water, hydrogen = model.component(WATER), model.component(HYDROGEN)
        return (
            water.twu,
            water.translation,
            water.brine,
            model.water_estimate,
            hydrogen.water_pair,
            hydrogen.salting_out,
        )

    assert numbers(*tables(model)) == approx(numbers(*tables(shipped)), rel=2e-3)


def test_a_solvent_is_reproduced(data, tmp_path):
    lines = (data / "vle_more.csv").read_text("utf-8").splitlines()
    (tmp_path / "vle_more.csv").write_text("\n".join([lines[0], *(line for line in lines if "NH3" in line)]))
    shipped, cas = load_model("refined"), solvents.AMMONIA
    model, (record,) = solvents.fit_solvents(shipped.with_tables(cas, "", kij=None), tmp_path, None)
    assert numbers(model.component(cas).kij) == approx(numbers(shipped.component(cas).kij), rel=2e-3)
    assert record["aad"] < 10


def test_a_users_fit_to_water_adjusts_its_two_terms(in_tmp):
    truth = h2.flasher(["H2", "H2O"])
    states = [truth.flash(T=T, P=P, zs=[0.5, 0.5]) for T in (320, 360) for P in (5e6, 2e7)]
    rows = [f"{s.T},{s.P},{1.2 * s.liquid0.zs[0]},{s.gas.zs[0]}" for s in states]
    (in_tmp / "wet.csv").write_text("\n".join(["T (K),P (Pa),x_H2,y_H2", *rows]))
    h2.fit("kij", "wet.csv", component="H2O", objective="relative").save("mine.toml")
    found = h2.flasher(["H2", "H2O"], "mine.toml").flash(T=320, P=2e7, zs=[0.5, 0.5])
    assert found.liquid0.zs[0] == approx(1.2 * states[1].liquid0.zs[0], rel=0.03)
    assert found.gas.zs[1] == approx(states[1].gas.zs[1], rel=0.1)
    assert load_model("mine.toml").component(WATER) == load_model("paper").component(WATER)


@pytest.mark.parametrize(
    "text, message",
    [
        ("gas,T_K\nH2,300", "no column kH_Pa"),
        ("gas,T_K,kH_Pa\nH2,300,n/a", "line 2: kH_Pa is 'n/a'"),
        ("gas,T_K,kH_Pa", "no rows"),
    ],
)
def test_faulty_files_are_named(tmp_path, text, message):
    (tmp_path / HENRY).write_text(text, "utf-8")
    with pytest.raises(ValueError, match=message):
        read_columns(tmp_path, HENRY)


def test_a_refit_names_what_it_lacks_before_it_starts(tmp_path):
    with pytest.raises(ValueError, match=r"has no water_solubility\.csv or water_content\.csv"):
        refit_files(tmp_path, stages=["water"])
    with pytest.raises(ValueError, match="no stage 'ice'"):
        refit_files(tmp_path, stages=["ice"])
