"""The shapes of certificates and historians' exports. The gas is test_reading's, unless a test says otherwise."""

from pathlib import Path

import openpyxl
import pytest

from h2thermo_plugin.tables.options import ReadOptions
from h2thermo_plugin.tables.plan import COMPONENT
from h2thermo_plugin.tables.planned import open_table

from .test_reading import BLEND, BY_MASS, gas_of, read, state, told

pytestmark = pytest.mark.usefixtures("in_tmp")


@pytest.mark.parametrize(
    "title",
    ["Bath temperature (°C)", "T_env (degC)", "Erdreichtemperatur [°C]", "Température du sol (°C)", "T2-T1 (K)"],
)
def test_another_things_temperature_is_not_the_gass(title):
    text = f"{title},P (barg),H2,CH4 // 15,70,20,80"
    with pytest.raises(ValueError, match="may be another temperature"):
        read(text)
    assert len(read(text, columns={"T": title})) == 1


@pytest.mark.parametrize(
    "columns",
    [
        "Heater outlet temperature (°C),Heater temperature (°C),P (barg) // 15,60,70",
        "T (°C),Druck (Ü) [bar] // 15,70",
        "T (°C),Druck Überdr. [bar] // 15,70",
        "T (°C),Pressure (ga.) bar // 15,70",
        "Temperature,T unit,Pressure,P unit // 15,degC,70,barg",
        "Temperature,,Pressure, // 15,°C,7000,kPag",
        "Temperatur [°C] Time,Temperatur [°C] ValueY,Druck [barg] Time,Druck [barg] ValueY // 10:00,15,10:00,70",
        "Temperature (°C),,Pressure (barg), // Ambient,Gas,Line,Design // 3,15,70,85",
    ],
)
def test_the_state_is_found(columns):
    *above, titles, cells = columns.split(" // ")
    lines = [*(f"{line},mol%," for line in above), f"{titles},H2,CH4", f"{cells},20,80"]
    assert read(" // ".join(lines)) == [state()]


def test_two_places_under_one_merged_title_are_asked_about():
    with pytest.raises(ValueError, match="several columns could be T"):
        read("Temperature (°C),,Pressure,mol%, // Inlet,Outlet,P (barg),H2,CH4 // 3,15,70,20,80")


def test_a_row_in_another_unit_is_an_error():
    first, second = read("T (degC),P (barg),Unit,H2,CH4 // 15,70,barg,20,80 // 15,7000,kPag,20,80")
    assert first == state() and "'kPag'" in second


def test_statistics_are_no_states():
    text = "Time,T (degC),P (barg),H2 // Mean,15,70,100 // Std dev,0.2,0.3,100 // High limit,50,85,100"
    mean, *others = read(text)
    assert mean == state({"H2": 1.0}) and all('--ignore "#1"' in problem for problem in others)
    assert all(isinstance(row, tuple) for row in read(text, ignore=["#1"]))


@pytest.mark.parametrize(
    "columns, gas",
    [
        ("H2,CH4 // 20 wt%,80 wt%", BY_MASS),
        ("H2 (% p/p),CH4 (% p/p) // 20,80", BY_MASS),
        ("ξ_H2 [%],ξ_CH4 [%] // 20,80", BY_MASS),
        ("H2,CH4 // 20.0 ± 0.1,80.0 +/- 0.2", BLEND),
        ("MolePctH2,MolePctNButane,MolePctC6Plus // 97,2,1", {"H2": 0.97, "nC4": 0.02, "nC6": 0.01}),
        ("Hydrogène,Butane normal // 98,2", {"H2": 0.98, "nC4": 0.02}),
    ],
)
def test_more_spellings_of_amounts(columns, gas):
    assert gas_of(columns) == pytest.approx(gas, rel=1e-4)


@pytest.mark.parametrize("text", ["Component,%m // H2,20 // CH4,80", "H2,CH4 // (M.-%),(M.-%) // 20,80"])
def test_m_percent_is_asked_about(text):
    with pytest.raises(ValueError, match="--basis mass"):
        read(text, given="TP")
    assert read(text, given="TP", basis="mass") == [(pytest.approx(BY_MASS, rel=1e-4),)]


@pytest.mark.parametrize(
    "text",
    [
        "Component,Mol %,,Component,Mol % // H2,20,,N2,1 // CH4,78.5,,CO2,0.5",
        "Gas,mol%,Gas,mol%,Gas,mol% // H2,20,CH4,78.5,CO2,0.5 // ,,N2,1,,",
        "Component,mol%,Formula,MW // Hydrogen,20,H2,2 // Methane,78.5,CH4,16 // Nitrogen,1,N2,28 // CO2,0.5,CO2,44",
    ],
)
def test_a_list_that_goes_on_beside_itself(text):
    assert read(text, given="TP") == [(pytest.approx({"H2": 0.2, "CH4": 0.785, "N2": 0.01, "CO2": 0.005}),)]


def test_lists_side_by_side_under_different_titles_are_not_joined():
    with pytest.raises(ValueError, match="side by side"):
        read("Component,mol%,Component,ppm // H2,20,N2,1 // CH4,80,CO2,0.5", given="TP")


def test_a_certificates_reference_conditions_are_not_its_state():
    gas = "Component,mol% // H2,20 // CH4,80 //  // Reference conditions // Temperature,0,°C // Pressure,1.01325,bar"
    with pytest.raises(ValueError, match="may be another temperature"):
        read(gas)
    text = f"Temperature,15,°C // Pressure,70,barg // {gas}"
    assert read(text) == [state()] and "Composition, by mole, in %" in told(text)


@pytest.mark.parametrize(
    "text, gas",
    [
        ("Sample,Component,mol% // A,H2,20 // A,CH4,80 // B,CH4,0 // B,H2,100", BLEND),
        ("Report // Stream,Component,Result (wt%) // 1,H2,20 // ,CH4,80 // 2,H2,100 // ,CH4,n.d.", BY_MASS),
        ("Site,Day,Gas,Value,Unit // A,1,H2,20,wt% // A,2,H2,100,wt% // A,1,CH4,80,wt% // A,2,CH4,0,wt%", BY_MASS),
        ("Sample,Basis,Component,% // A,mass,H2,20 // A,mass,CH4,80 // B,mole,H2,100 // B,mole,CH4,0", BY_MASS),
    ],
)
def test_a_row_for_each_sample_and_component(text, gas):
    assert read(text, given="TP") == [(pytest.approx(gas, rel=1e-4),), (pytest.approx({"H2": 1.0}),)]


@pytest.mark.parametrize(
    "second",
    [
        "B,H2,10,mol% // B,CH4,89,mol%",
        "B,H2,10,wt% // B,CH4,89,mol% // B,N2,1,mol%",
        "A,H2,20,mol%",
        "By mass // B,H2,20,mol% // B,CH4,79,mol% // B,N2,1,mol%",
    ],
)
def test_stacked_samples_that_differ_in_form_are_refused_with_the_remedy(second):
    first = "Sample,Component,Value,Unit // A,H2,20,mol% // A,CH4,79,mol% // A,N2,1,mol%"
    with pytest.raises(ValueError, match="one below the other.*pivot table"):
        read(f"{first} // {second}", given="TP")


@pytest.mark.parametrize("place, label, option", [("B2", "barg", "--gauge"), ("C2", "wt%", "--basis")])
def test_a_unit_that_only_a_cells_format_shows_is_asked_about(place, label, option):
    book = openpyxl.Workbook()
    for row in (["T (degC)", "P (bar)", "H2", "CH4"], [15, 70, 20, 80]):
        book.active.append(row)
    book.active[place].number_format = f'0.0" {label}"'
    book.save("in.xlsx")
    with pytest.raises(ValueError, match=option):
        open_table(Path("in.xlsx"), ("T", "P", COMPONENT), ReadOptions())
