import warnings

import numpy as np
import pytest
from chemicals.iapws import iapws11_Psub, iapws95_Psat
from pytest import approx

import h2thermo_plugin as h2
from helpers import afresh, beyond_range, both_models, flasher

FIVE_PPM = [1 - 5e-6, 5e-6]


@both_models
def test_frost_points_against_the_virial_route(model):
    """From Hodges et al.'s cross virial coefficient, IAPWS's ice and hydrogen's reference equation."""
    found = h2.water_dew_point(flasher("H2", "H2O", model=model), [101325, 1e6, 3e6, 10e6], FIVE_PPM)
    assert approx([207.66, 224.83, 233.74, 243.23], abs=0.3) == found.T and set(found.kind) == {"frost"}


def test_thin_gas_holds_the_vapour_pressure_of_the_stable_phase():
    wet = flasher("H2", "H2O")
    assert h2.water_content(wet, 250.0, 1e4, [1, 0]) == approx(iapws11_Psub(250.0) / 1e4, rel=1e-3)
    assert h2.water_content(wet, 280.0, 1e4, [1, 0]) == approx(iapws95_Psat(280.0) / 1e4, rel=1e-3)
    assert h2.water_dew_point(wet, 101325.0, [0, 1]) == (approx(373.124, abs=0.01), "dew")


def test_pressure_melts_ice_and_salt_does_too():
    def kind(T, P, salinity):
        wet = flasher("H2", "H2O", salinity=salinity)
        w = h2.water_content(wet, T, P, [1, 0])
        point = h2.water_dew_point(wet, P, [1 - w, w])
        assert approx(T, abs=1e-6) == point.T
        return point.kind

    assert [kind(272.0, 1e5, 0.0), kind(272.0, 50e6, 0.0)] == ["frost", "dew"]
    assert [kind(267.0, 1e5, 2.0), kind(265.5, 1e5, 2.0)] == ["dew", "frost"]  # 2 mol/kg freezes at 266.2 K


def test_brine_lowers_the_content_by_its_activity():
    contents = [h2.water_content(flasher("H2", "H2O", salinity=m), 298.15, 1e5, [1, 0]) for m in (0.0, 6.0)]
    assert contents[1] / contents[0] == approx(0.760, abs=0.008)  # Robinson and Stokes


@pytest.mark.parametrize(
    "gas, dry, T, P",
    [(("H2",), [1], 323.0, 70e6), (("H2", "CH4", "CO2"), [0.5, 0.3, 0.2], 350.0, 20e6), (("CO2",), [1], 298.0, 15e6)],
)
def test_a_flash_drops_water_just_above_the_content(gas, dry, T, P):
    wet = flasher(*gas, "H2O", model="refined", liquids=2)
    w = h2.water_content(wet, T, P, dry)
    feeds = [[*np.multiply(dry, 1 - each), each] for each in (0.9999 * w, 1.0001 * w)]
    assert [wet.flash(T=T, P=P, zs=zs).phase_count for zs in feeds] == [1, 2]
    assert h2.water_content(wet, T, P, [*np.multiply(dry, 0.7), 0.3]) == approx(w, rel=1e-9)


def test_compression_goes_on_drying_hydrogen():
    contents = h2.water_content(flasher("H2", "H2O"), 323.0, np.geomspace(1e5, 1e8, 25), [1, 0])
    assert (np.diff(contents) < 0).all()


def test_arrays_are_the_single_results_and_nan_where_there_is_none():
    wet, rows = flasher("H2O", "H2"), [[1e-3, 0.999], [0, 1], [np.nan, np.nan], [1e-6, 1 - 1e-6]]
    found = h2.water_dew_point(wet, 3e6, rows)
    assert found.kind.tolist() == ["dew", "", "", "frost"] and np.isnan(found.T[1:3]).all()
    assert found.T[3] == h2.water_dew_point(wet, 3e6, rows[3]).T
    contents = h2.water_content(wet, [[300.0], [400.0], [np.nan]], [1e5, 1e6], [1.0])
    assert np.isnan(contents).tolist() == [[False, False], [True, False], [True, True]]
    assert contents[1, 1] == h2.water_content(wet, 400.0, 1e6, [0, 1])


@beyond_range
def test_the_first_dew_on_cooling_is_found_where_co2_then_condenses():
    """Liquid CO2 holds more water than the warmer gas does."""
    wet = flasher("CO2", "H2O")
    w = h2.water_content(wet, 275.0, 5e6, [1, 0])
    point = h2.water_dew_point(wet, 5e6, [1 - w, w])
    assert point.T > 300.0 and h2.water_content(wet, point.T, 5e6, [1, 0]) == approx(w)


@pytest.mark.parametrize(
    "gas, dry, P, forms_below",
    [
        (("CH4",), [1], 7e6, 283.0),
        (("CH4",), [1], 45e6, 298.0),
        (("CO2",), [1], 3e6, 280.0),
        (("CO2",), [1], 15e6, 284.0),
        (("H2S",), [1], 1e6, 295.0),
        (("H2", "CH4"), [0.5, 0.5], 14e6, 283.0),
        (("CH4", "C2", "C3"), [0.9, 0.07, 0.03], 0.711e6, 272.0),
    ],
)
def test_hydrates_are_warned_of_where_they_form_and_not_far_above(gas, dry, P, forms_below):
    def calls(T):
        wet = h2.flasher([*gas, "H2O"], liquids=2)
        with warnings.catch_warnings(action="ignore"):
            w = h2.water_content(wet, T, P, dry)
        yield lambda: h2.water_content(wet, T, P, dry)
        yield lambda: h2.water_dew_point(afresh(wet), P, [*np.multiply(dry, 1 - w), w])
        yield lambda: afresh(wet).flash(T=T, P=P, zs=[*np.multiply(dry, 0.5), 0.5])
        nearly = [*np.multiply(dry, 1 - 0.995 * w), 0.995 * w]  # no liquid water forms
        yield lambda: h2.flasher([*gas, "H2O"]).flash(T=T, P=P, zs=nearly)
        yield lambda: h2.evaluate(h2.flasher([*gas, "H2O"]), T=[T, 350.0], P=P, zs=nearly)

    for call in calls(forms_below):
        with pytest.warns(h2.OutOfRangeWarning, match="hydrates"):
            call()
    for call in calls(forms_below + 10.0):
        call()  # an OutOfRangeWarning is an error in these tests


@pytest.mark.parametrize("model", ["paper", "multifluid"])
def test_a_dried_gas_is_warned_of_only_below_its_frost_point(model):
    """By the virial route, that of 5 ppm in hydrogen at 3 MPa is 233.74 K."""
    dried = h2.flasher(["H2", "H2O"], model)
    assert dried.flash(T=234.5, P=3e6, zs=FIVE_PPM).phase == "V"
    with pytest.warns(h2.OutOfRangeWarning, match="below its frost point"):
        assert dried.flash(T=232.0, P=3e6, zs=FIVE_PPM).phase == "V"


def test_a_pipeline_gas_dried_to_specification_is_clear_of_hydrates():
    h2.flasher(["CH4", "C2", "C3", "H2O"]).flash(T=278.0, P=7e6, zs=[0.92, 0.06, 0.02 - 4e-5, 4e-5])


def test_methane_colder_than_its_fit_against_bukacek():
    """His correlation of the McKetta-Wehe chart's kind, which is for sweet natural gas and runs high in the cold."""
    Ts, Ps = np.meshgrid([283.0, 293.0, 303.0], [1e6, 3e6, 10e6, 20e6])
    expected = np.vectorize(iapws95_Psat)(Ts) / Ps + 10 ** (6.69449 - 3083.87 / (1.8 * Ts)) / 47484
    with warnings.catch_warnings(action="ignore"):
        assert h2.water_content(flasher("CH4", "H2O"), Ts, Ps, [1, 0]) == approx(expected, rel=0.1)


def test_brine_has_pitzers_water_activity():
    def pressure(m):
        return h2.flasher(["H2O"], salinity=m).flash(T=298.15, VF=0.0).P

    for m in (1.0, 3.0, 6.0):
        osmotic = 1 - 0.3915 * m**0.5 / (1 + 1.2 * m**0.5) + m * (0.0765 + 0.2664 * np.exp(-2 * m**0.5) + 0.00127 * m)
        assert pressure(m) / pressure(0.0) == approx(np.exp(-2 * m * 0.018015 * osmotic), rel=0.005)


def test_other_warnings():
    h2.water_dew_point(flasher("H2", "CH4", "H2O"), 35e6, [1 - 105e-6, 100e-6, 5e-6])  # too little methane
    with pytest.warns(h2.OutOfRangeWarning, match="would freeze"):
        h2.flasher(["H2", "H2O"]).flash(T=260.0, P=1e6, zs=[0.5, 0.5])
    h2.flasher(["H2", "H2O"], salinity=4.0).flash(T=260.0, P=1e6, zs=[0.5, 0.5])
    with pytest.warns(h2.OutOfRangeWarning, match="its own dew point"):
        h2.water_content(flasher("H2", "nC6", "H2O"), 320.0, 5e6, [0.8, 0.2])
    with pytest.warns(h2.OutOfRangeWarning, match="100 MPa"):
        h2.water_content(flasher("H2", "H2O"), 320.0, 2e8, [1, 0])
    with pytest.warns(h2.EstimateWarning, match="helium"):
        h2.water_content(flasher("He", "H2O"), 320.0, 5e6, [1, 0])


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda wet: h2.water_content(wet, 400, 1e5, [1, 0]), h2.NoSolutionError, "boils"),
        (lambda wet: h2.water_content(wet, 300, 1e5, [0, 1]), ValueError, "pure water"),
        (lambda wet: h2.water_content(wet, -20, 1e5, [1, 0]), ValueError, "T is -20.*in K"),
        (lambda wet: h2.water_content(wet, 300, [1e5, -1], [1, 0]), ValueError, "P is -1"),
        (lambda wet: h2.water_content(wet, [300] * 2, [1e5] * 3, [1, 0]), ValueError, "shapes"),
        (lambda wet: h2.water_content(wet, 300, 1e5, None), ValueError, "zs is missing"),
        (lambda wet: h2.water_dew_point(wet, 1e5, [1, 0]), h2.NoSolutionError, "no water"),
        (lambda wet: h2.water_dew_point(wet, 1e5, [[99, 1]]), ValueError, "divide percentages"),
        (lambda wet: h2.water_dew_point(wet, 1e5, [1.0]), ValueError, "1 fractions for 2"),
        (lambda wet: h2.water_dew_point(flasher("H2"), 1e5, [1]), ValueError, 'add "H2O"'),
        (lambda wet: h2.water_dew_point(flasher("H2", "H2O", model="stock"), 1e5, FIVE_PPM), ValueError, "refined"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call(flasher("H2", "H2O"))
