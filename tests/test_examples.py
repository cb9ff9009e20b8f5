"""Each example runs, saves its picture, and balances."""

from math import exp

import fluids
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.constants import R

from helpers import flasher, run_example

MODELS = ["stock", "paper", "refined"]


@pytest.fixture
def example(in_tmp, capsys):
    return lambda name, **options: run_example(name, capsys, **options)


def test_flowsheet(example):
    script, streams = example("flowsheet")
    for feed, compressed, cooled, let_down in streams.values():
        row = script["summary"](feed, compressed, cooled, let_down)
        assert let_down.ms == approx(feed.ms)
        assert feed.energy + 1e3 * (row["power / kW"] - row["cooler duty / kW"]) == approx(let_down.energy, rel=1e-5)
        assert compressed.S() > feed.S() and let_down.S() > cooled.S()


def test_pipeline(example):
    script, table = example("pipeline")
    for percent in (0, 100):
        row, z = table.loc["refined", percent], percent / 100
        outlet = 70e5 - 1e5 * row["drop at 2.5 GW / bar"]
        mean = 2 / 3 * (70e5**3 - outlet**3) / (70e5**2 - outlet**2)
        zs = [z, *(each * (1 - z) for each in script["NATURAL_GAS"].values())]
        state = flasher("H2", *script["NATURAL_GAS"], model="refined").flash(T=283.15, P=mean, zs=zs)
        friction = fluids.friction_factor(row["flow / kg/s"] / script["AREA"] * 0.6 / state.mu(), 20e-6 / 0.6)
        flow = fluids.isothermal_gas(
            rho=state.rho_mass() * 70e5 / mean, fd=friction, P1=70e5, P2=outlet, L=100e3, D=0.6
        )
        assert flow == approx(row["flow / kg/s"], rel=2e-3)
        assert row["line pack / GWh"] * 3.6e12 == approx(
            -state.Hc_mass() * state.rho_mass() * script["AREA"] * 100e3, rel=2e-3
        )


def test_refuelling(example):
    _, table = example("refuelling")
    for model in MODELS:
        column, built = table[model], flasher("H2", model=model)
        supply, store, start, inflow = (
            built.flash(T=T, P=P) for T, P in ((298.15, 2e6), (298.15, 87.5e6), (298.15, 5e6), (233.15, 87.5e6))
        )
        assert 1e3 * (column["power / kW"] - column["cooling / kW"]) == approx(
            0.02 * (store.H_mass() - supply.H_mass())
        )
        full, first = built.flash(T=column["tank / K"], P=70e6), 0.122 * start.rho_mass()
        assert column["tank / kg"] == approx(0.122 * full.rho_mass())
        assert column["tank / kg"] * full.U_mass() - first * start.U_mass() == approx(
            (column["tank / kg"] - first) * inflow.H_mass(), rel=1e-5
        )
    assert table.loc["tank / kg", ["paper", "refined"]].tolist() == approx(
        [table.loc["tank / kg", "CoolProp"]] * 2, rel=0.005
    )


def test_co2_separation(example):
    _, table = example("co2_separation")
    assert (table["CO2 recovery / %"] + table["CO2 slip / %"]).tolist() == approx([100] * len(table))
    assert table.loc[("refined", 60, 220), "above dry ice / K"] == approx(220 - 216.6, abs=1)  # CO2's triple point
    recovery = table["CO2 recovery / %"].xs("refined").unstack()
    assert (recovery.loc[120] > recovery.loc[60]).all() and recovery.loc[60].is_monotonic_decreasing


def test_cavern_storage(example):
    script, table = example("cavern_storage")
    fresh, brine = (script["sump"]("N2", "refined", 0.6, salinity) for salinity in (0.0, 6.0))
    # Water's activity in that brine is 0.76, and Henry's law has hydrogen at 7.6e-4 mol/(kg bar).
    assert brine["water in the gas / ppm"] / fresh["water in the gas / ppm"] == approx(0.76, rel=0.04)
    assert fresh["H2 in the sump / t"] == approx(7.6e-4 * 108 * 2.016 * 20, rel=0.1)
    assert brine["H2 in the sump / t"] < 0.5 * fresh["H2 in the sump / t"]
    for (gas, model), row in table.iterrows():
        z, built = row["H2 in the gas / mol %"] / 100, flasher("H2", gas, model=model)
        full, drawn = (P * 500e3 / (built.flash(T=318.15, P=P, zs=[z, 1 - z]).Z() * R * 318.15) for P in (180e5, 60e5))
        assert row["cushion / t"] == approx(full * (1 - z) * built.constants.MWs[1] / 1e6)
        assert row["working H2 / t"] == approx((full - drawn) * z * 2.01588 / 1e6)


def test_the_caverns_inputs_for_a_simulator(example):
    script, _ = example("cavern_storage")
    row = script["for_a_simulator"]("CH4", "refined", 1.0, 180e5)
    standard, at_depth = (PropsSI("D", "T", T, "P", P, "H2") for T, P in ((288.15, 101325), (318.15, 180e5)))
    assert row["Bg / m3/Sm3"] == approx(standard / at_depth, rel=0.01)
    # A black-oil model gives the brine's density back from these.
    brine = flasher("H2O", salinity=6.0).flash(T=288.15, P=101325).rho_mass()
    assert (brine + row["Rsw / Sm3/Sm3"] * standard) / row["Bw / m3/Sm3"] == approx(
        row["brine density / kg/m3"], rel=1e-5
    )


def test_reformer(example):
    _, (streams, heats) = example("reformer", models=["refined"])
    feed, products = streams["feed"], (streams["raw hydrogen"], streams["condensate"])
    assert sum(each.m for each in products) == approx(feed.m, rel=1e-9) and heats["shift"] == 0.0
    assert sum(each.energy_reactive for each in products) - feed.energy_reactive == approx(sum(heats.values()), abs=1.0)
    assert streams["shifted"].ns[0] == approx(streams["syngas"].ns[0]) and streams["shifted"].T > 680.0


def test_electrolyser_drying(example):
    _, table = example("electrolyser_drying", models=())
    first, last = 1e-6 * table["water / ppm"].iloc[[0, -1]]
    assert first == approx(PropsSI("P", "T", 343.15, "Q", 0, "Water") / 10e5, rel=0.03) and last == approx(5e-6)
    water = 100 * 18.01528 / 2.01588 * (first / (1 - first) - last / (1 - last))
    assert table["water removed / kg/h"].sum() == approx(water) and (table["water removed / kg/h"] >= 0).all()
    assert table["dew point / degC"].tolist() == approx([70, 25, 25, 25, 25, -21.5], abs=1)


def test_boil_off(example):
    script, table = example("boil_off", models=())
    left = table.loc[1] / table.loc[0]
    for case, fluid in (("converted in the liquefier", "ParaHydrogen"), ("normal, without conversion", "Hydrogen")):
        liquid, vapour = PropsSI("H", "P", 1.2e5, "Q", [0, 1], fluid)
        assert table[case].iloc[0] - table[case].iloc[-1] == approx(60 * 86400 * 30 / (vapour - liquid), rel=0.005)
    # On the first day the leak boils 0.3 %; and mass falls exponentially with the ortho converted,
    # which gives 703 kJ/kg against the 445 that boiling takes.
    converted = 0.75 - 1 / (1 / 0.75 + script["RATE"])
    assert left["normal, converting in the tank"] == approx(0.997 * exp(-703 / 445 * converted), rel=0.003)


def test_liquefier(example):
    script, (states, liquefied, works, impurities) = example("liquefier", models=())
    _, precooled, branch, cold, _, vapour, expanded, returned, _ = states
    share = script["SHARE"]
    given = precooled.H() - branch.H() + (1 - share) * (branch.H() - cold.H())
    taken = (1 - share - liquefied) * (returned.H() - vapour.H()) + share * (returned.H() - expanded.H())
    assert given == approx(taken, rel=1e-6)
    assert works["the least possible"] == approx(3.9, abs=0.05) and 10 < works["total"] < 15  # as plants that are built
    assert list(impurities["margin, precooler / K"] > 0) == [False, False, True, True, True]
