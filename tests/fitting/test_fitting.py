"""Fits must find the constants that made their data, or the paper's from an independent reference."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from thermo import FlashPureVLS

import h2thermo_plugin as h2
from h2thermo_plugin.fitting.shipped import gases as recipe
from h2thermo_plugin.fitting.shipped.datasets import measured_tie_lines
from h2thermo_plugin.parameters.files import load_model, model_text
from helpers import aad, command, flasher

pytestmark = pytest.mark.usefixtures("in_tmp")


def save(rows, columns, **dialect):
    pd.DataFrame(rows, columns=columns).to_csv("data.csv", index=False, **dialect)
    return "data.csv"


def test_pure_constants_from_stock_to_near_the_papers():
    stock = (
        model_text(load_model("paper"))
        .replace("32.06", "33.145")
        .replace("1269018.0", "1296400.0")
        .replace("-0.0479", "-0.219")
    )
    Path("stock.toml").write_text(stock, encoding="utf-8")
    T, P = (axis.ravel() for axis in np.meshgrid(np.geomspace(90, 1000, 10), np.linspace(1e6, 1e8, 8)))
    rho, mu = PropsSI(["D", "V"], "T", T, "P", P, "Hydrogen").T
    result = h2.fit(
        "pure",
        save(np.c_[T, P / 1e6, rho, 1e6 * mu], ["T (K)", "P (MPa)", "density (kg/m3)", "viscosity (µPa·s)"]),
        "stock.toml",
    )
    result.save("mine.toml")
    fitted, paper = (
        [built.flash(T=t, P=p) for t, p in zip(T, P)] for built in (h2.flasher(["H2"], "mine.toml"), flasher("H2"))
    )
    assert isinstance(fitted[0].flasher, FlashPureVLS) and result.changes[0].before.aad > 2
    for change, name, expected in zip(result.changes, ("rho_mass", "mu"), (rho, mu)):
        assert change.after.aad == approx(aad([s.value(name) for s in fitted], expected))
        assert change.after.aad < aad([s.value(name) for s in paper], expected)


@pytest.mark.parametrize("objective", ["paper", "relative"])
def test_kij_from_tie_lines_in_a_european_spreadsheet(objective):
    truth = h2.flasher(["H2", "CO2"], kijs={("H2", "CO2"): -0.5})
    states = [truth.flash(T=T, P=P, zs=[0.3, 0.7]) for T in (230, 250) for P in (8e6, 15e6)]
    rows = [("H2-CO2", s.T - 273.15, s.P / 1e5, s.liquid0.zs[0], s.gas.zs[0]) for s in states] + [
        ("H2-CO2", -40, 50, None, 0.7)
    ]
    path = save(rows, ["System", "T [°C]", "P [bar]", "x_H2", "y_H2"], sep=";", decimal=",", encoding="cp1252")
    result = command("fit", "kij", path, "-o", "mine.toml", "--objective", objective)
    assert h2.flasher(["H2", "CO2"], "mine.toml").gas.eos_mix.kijs[0][1] == approx(-0.5, abs=1e-3)
    assert (
        "AAD before" in result.stdout and "Fitting CO2 kij" in result.stderr and "1 rows were left out" in result.stderr
    )


def test_quadratic_kij_for_a_new_component():
    states = [flasher("H2", "nC4").flash(T=T, P=1e7, zs=[0.4, 0.6]) for T in (250, 290, 330, 370)]
    path = save([(s.T, s.P, s.liquid0.zs[0], s.gas.zs[0]) for s in states], ["T_K", "P_Pa", "x_H2", "y_H2"])
    fitted = h2.flasher(["H2", "nC4"], h2.fit("kij", path, component="butane", form="quadratic").model)
    assert fitted.gas.eos_mix.kijs_at(310)[0][1] == approx(states[0].gas.eos_mix.kijs_at(310)[0][1], abs=0.02)


def test_table_5_from_its_critical_points():
    """teqp's critical pressures for Table 5's H2-CH4, fitted from another start."""
    Path("zero.toml").write_text(model_text(load_model("paper")).replace("-0.33516", "0.0"), encoding="utf-8")
    result = h2.fit("critical", save([(150, 27.807017)], ["T (K)", "P (MPa)"]), "zero.toml", component="CH4")
    assert result.model.component("74-82-8").kij.k == approx(-0.33516, abs=1e-3)


def test_chungs_mixing_parameters():
    truth = h2.flasher(["H2", "N2"], xi_ij={("H2", "N2"): 0.9}, zeta_ij={("H2", "N2"): 1.3})
    rows = [
        (T, P, z, 1 - z, truth.flash(T=T, P=P, zs=[z, 1 - z]).k())
        for T, P in ((200, 2e7), (800, 1e5))
        for z in (0.2, 0.5, 0.8)
    ]
    found = (
        h2.fit("transport", save(rows, ["T_K", "P_Pa", "H2", "N2", "k_W_m_K"])).model.component("7727-37-9").chung_pair
    )
    assert (found.xi, found.zeta) == approx((0.9, 1.3), abs=0.01)


def test_refined_transport_is_rescaled_to_a_users_data():
    rows = [(T, P, 1.02 * flasher("N2", model="refined").flash(T=T, P=P).mu()) for T in (300, 400) for P in (1e5, 3e7)]
    (change,) = h2.fit("pure", save(rows, ["T_K", "P_Pa", "mu_Pa_s"]), "refined", component="N2").changes
    assert change.before.aad == approx(100 * (1 - 1 / 1.02)) and change.after.aad < 0.02


@pytest.mark.parametrize(
    "kind, text, message",
    [
        ("kij", "T_K,P_Pa,x_H2,y_H2\n230,8e6,0.05,0.8\n", "--component"),
        ("kij", "system,T_K,P_Pa,x_H2,y_H2\nH2-CO2,230,8e6,5,80\n", "line 2: x_H2 must be a mole fraction"),
        ("kij", "system,T_K,P_Pa,x_H2,y_H2\nN2-CO2,230,8e6,0.05,0.8\n", "must be hydrogen and one other"),
        ("pure", "T_K,P_Pa,rho_kg_m3\n300,1e5,0.08\n", "1 measurements cannot fix 3"),
        ("pure", "T_K,P_Pa,rho\n300,1e5,0.08\n", "has no unit"),
        ("transport", "T_K,P_Pa,H2,N2,mu_Pa_s\n300,1e5,0.5,0.5,1.6e-5\n", "--base refined"),
    ],
)
def test_errors(kind, text, message):
    Path("data.csv").write_text(text, encoding="utf-8")
    result = command("fit", kind, "data.csv", "-o", "mine.toml")
    assert result.exit_code == 1 and message in result.stderr and not Path("mine.toml").exists()


def test_the_recipe_gives_the_shipped_numbers(data):
    """The quickest binary and one transport table; `h2thermo refit` does them all."""
    pytest.importorskip("pyaga8", reason="it has no build for Intel Macs")
    refined, nitrogen = load_model("refined"), "7727-37-9"
    found = recipe.fit_binary(load_model("paper"), measured_tie_lines(data)[nitrogen], None).component(nitrogen)
    assert found.kij.k0 == approx(refined.component(nitrogen).kij.k0, abs=0.005)
    assert found.translation.c_cm3_per_mol == approx(refined.component(nitrogen).translation.c_cm3_per_mol, abs=0.1)
    assert recipe.fit_pure_transport(refined, nitrogen, "k").residual == approx(
        refined.component(nitrogen).conductivity.residual, rel=1e-3
    )
