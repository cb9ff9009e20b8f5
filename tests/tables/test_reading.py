"""The reader's rules, on made-up files. Unless a test says otherwise, the gas is 20 % H2 in CH4 at 15 degC, 70 barg."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from h2thermo_plugin.fitting.measurements import Reading, read_binaries, read_properties
from h2thermo_plugin.parameters.components import short_name
from h2thermo_plugin.tables.options import ReadOptions
from h2thermo_plugin.tables.plan import COMPONENT
from h2thermo_plugin.tables.planned import open_table, save_plan
from h2thermo_plugin.tables.read.account import account, file_notices

pytestmark = [pytest.mark.usefixtures("in_tmp"), pytest.mark.filterwarnings("ignore:.*isomer")]

T, P, BLEND = 288.15, 7101325.0, {"H2": 0.2, "CH4": 0.8}
_MOLES = np.array([20 / 2.01588, 80 / 16.04246])
BY_MASS = dict(zip(BLEND, _MOLES / _MOLES.sum()))  # 20 wt% H2


def opened(text, given=(), **options):
    Path("in.csv").write_text(text.replace(" // ", "\n") + "\n", encoding="utf-8")
    constants = {role: {"T": "15degC", "P": "70barg"}[role] for role in given}
    return open_table(Path("in.csv"), ("T", "P", COMPONENT), ReadOptions(**options), constants)


def reader_of(text, given=(), **options):
    return opened(text, given, **options)[0]


def read(text, given=(), **options):
    """For each row: its T, P and composition, or its problem. " // " ends a line. The saved plan must give the same."""
    reader = reader_of(text, given, **options)
    save_plan(reader, ReadOptions(save_plan="plan.toml"))
    rows = rows_of(reader, given)
    assert rows_of(reader_of(text, plan="plan.toml"), given) == rows
    return rows


def rows_of(reader, given):
    rows = []
    for chunk in reader.chunks():
        states = [reader.numbers(chunk, role) for role in "TP" if role not in given]
        zs, names = reader.analysis.read(chunk, reader.format)[0], map(short_name, reader.analysis.components)
        names = list(names)
        for k, row in enumerate(zs):
            gas = {name: z for name, z in zip(names, row) if z}
            rows.append(chunk.problems.get(k) or (*(values[k] for values in states), gas))
    return rows


def state(gas=BLEND, P=P):
    return approx(T), approx(P, rel=1e-6), approx(gas, rel=1e-4)


def gas_of(columns, **options):
    """Of a file whose other columns are plain."""
    *header, cells = columns.split(" // ")
    lines = [f"T (degC),P (barg),{header[0]}", *(f",,{line}" for line in header[1:]), f"15,70,{cells}"]
    (row,) = read(" // ".join(lines), **options)
    return row if isinstance(row, str) else row[2]


def told(text, **options):
    reader, remarks = opened(text, **options)
    return "\n".join([*account(reader, {}, remarks.hints), *remarks.notices, *file_notices(reader)])


@pytest.mark.parametrize(
    "columns",
    [
        "Gastemperatur [°C],Betriebsüberdruck [bar] // 15,70",
        "Temperatur in °C,Druck in bar ü // 15,70",
        "Temperatur (Grad C),Überdruck (bar) // 15,70",
        "Temperatur [°C],Absolutdruck [bar] // 15,71.01325",
        "Température du gaz (°C),Pression relative (bar) // 15,70",
        "Température (°C),Pression (bar eff.) // 15,70",
        "T (degC),Wirkdruck (mbar),Overpressure (bar) // 15,9,70",
        "Gas (centigrade),Excess pressure (bar) // 15,70",
        "Tavg (°C),Line (barg) // 15,70",
        "T (degC),P line_g [bar] // 15,70",
        "T°C,p_e [bar] // 15,70",
        "t [°C],pü [bar] // 15,70",
        "GasTempC,LinePressureBarg // 15,70",
        "temp_degc_avg,press_barg_avg // 15,70",
        "T_in_degC,P_gauge_bar // 15,70",
        "Temp (deg C),Pressure (bar gauge) // 15,70",
        'Temp. (C),"Pressure (gauge, bar)" // 15,70',
        "Temp C,Pressure (bar) (g) // 15,70",
        "Temp [C],Pressure (gauge) [bar] // 15,70",
        "Flowing Temp (F),Static Pressure (psig),Diff Pressure (inH2O) // 59,1015.264,50",
        "Tf (degF),Pf (psia),Tb (degF),Pb (psia) // 59,1029.96,60,14.73",
        "T (K),p (MPa(g)),Tn (K),pn (MPa) // 288.15,7,273.15,0.101",
        "T (degC),P (kg/cm²g) // 15,71.38014",
        "Tamb (degC),Tgas (degC),Patm (mbar),Pline (barg) // 3,15,990,70",
        "Außentemperatur [°C],Temperatur [°C],Luftdruck [hPa],Differenzdruck [mbar],Druck [barü] // 3,15,990,9,70",
        "Umgebungstemperatur [°C],TI-12 [°C],Druckverlust [bar],PI-13 [barg] // 3,15,1,70",
        "Température ambiante (°C),TT101 (°C),Pression atmosphérique (hPa),PT101 (barg) // 3,15,990,70",
        "Water dew point (degC),HCDP (degC),10TT1001.PV (degC),PDT-2 (bar),10PT1002.PV (barg) // -9,-2,15,1,70",
        "dT (K),T1 (degC),dP (bar),∆p (mbar),P1 (barg) // 3,15,1,2,70",
        "Temp SP (degC),Temp PV (degC),MAOP (barg),Pressure setpoint (barg),Pressure (barg) // 9,15,80,60,70",
        "T min (degC),T avg (degC),T max (degC),P (barg),u(P) (bar) // 9,15,20,70,0.1",
        "t,T (degC),p (%),P (barg) // 1,15,3,70",
        "Temperature,Pressure // 15 °C,70 barg",
        "Temperature,Pressure // [°C],[bar g] // 15,70",
        "Temperature,Pressure // °C,bar // ,gauge // 15,70",
        "t,T,P,P // s,degC,kW,barg // 1,15,3,70",
        "TT-1,TT-2,PT-1 // Ambient temperature,Gas temperature,Line pressure // degC,degC,barg // 3,15,70",
    ],
)
def test_temperature_and_pressure(columns):
    *header, cells = columns.split(" // ")
    lines = [f"H2,CH4,{header[0]}", *(f",,{line}" for line in header[1:]), f"20,80,{cells}"]
    assert read(" // ".join(lines)) == [state()]


@pytest.mark.parametrize(
    "text",
    [
        ",Ambient,,Process,,Gas, // Time,T (degC),P (hPa),T (degC),P (barg),H2,CH4 // 1,3,990,15,70,20,80",
        "Temperature,Pressure,Composition (mol%), // degC,barg,H2,CH4 // 15,70,20,80",
        "Tag,TT-1,PT-1,AT-1,AT-2 // Description,Gas temperature,Gas pressure,Hydrogen,Methane // "
        "Unit,degC,barg,mol%,mol% // 2024-01-01,15,70,20,80",
        "Base pressure,14.73 psia // Base temperature,60 F // T (degC),P (barg),H2,CH4 // 15,70,20,80",
        "Ambient and mass flow log // Molar mass,13.2 // T (degC),P (barg),H2,CH4 // 15,70,20,80",
        ",Normal operation,Mass spectrometer, // T (degC),P (barg),H2,CH4 // 15,70,20,80",
        "Pressure gauge calibrated // TE-204 K,P (bar),H2,CH4 // 288.15,71.01325,20,80",
        "Standard conditions,,Line conditions // T (degC),P (bara),T (degC),P (barg),H2,CH4 // 0,1,15,70,20,80",
        "Gas,T (degC),P (barg),H2,CH4 // H2,15,70,20,80",
        "Zeit;Temperatur [°C];Druck [bar(ü)];Wasserstoff [Vol.-%];Methan [Vol.-%] // 01.02.2024;15,0;70,0;20,0;80,0",
        "Component,Unit,A // Temperature,degC,15 // Pressure,barg,70 // Hydrogen,mol%,20 // Methane,mol%,80",
        "Report 7 // Pressure,70,barg // Temperature,15,°C //  // Component,Mol % // H2,20 // CH4,80 // Total,100",
        "Sample,A // Temperature,15 degC // Pressure,70 barg // Hydrogen,20 // Methane,80 // Wobbe index,48.2",
    ],
)
def test_headers_of_several_rows(text):
    assert read(text) == [state()]


@pytest.mark.parametrize(
    "columns, option",
    [
        ("Ambient temperature (degC),P (barg) // 3,70", '--T-column "Ambient temperature (degC)"'),
        ("T (degC),Differential pressure (bar) // 15,1", "--P-column"),
        ("T (degC),Barometric pressure (hPa) // 15,990", "--P-column"),
        ("Normtemperatur (°C),P (barg) // 0,70", "--T-column"),
        ("Taupunkt (°C),P (barg) // 0,70", "--T-column"),
        ("XY-3 (degC),P (barg) // 15,70", '--T-column "XY-3 (degC)"'),
        ("T (degC),Pin (barg),Pout (barg) // 15,70,40", "--P-column"),
        ("TT-1 (degC),TT-2 (degC),P (barg) // 15,20,70", "--T-column"),
        ("Skid temperature (degC),TT-2 (degC),P (barg) // 15,20,70", "--T-column"),
        ("Temperature (degC),Gas temperature (degC),P (barg) // 3,15,70", "--T-column"),
        ("T (degC),Pressure (hPa),PT-1 (barg) // 15,990,70", '--P-column "PT-1 (barg)"'),
        ("T (degC),T (degC),P (barg) // 3,15,70", '--T-column "#3"'),
        ("T (degC),Gauge pressure (bara) // 15,70", "--gauge or --absolute"),
        ("T (degC),P (bar),Kind // 15,70,gauge", "--gauge or --absolute"),
        ("Inlet temperature,P (barg) // 15,70", "--T-unit"),
    ],
)
def test_a_state_in_doubt_names_the_option(columns, option):
    header, cells = columns.split(" // ")
    with pytest.raises(ValueError) as error:
        read(f"H2,CH4,{header} // 20,80,{cells}")
    assert option in str(error.value)


def test_options_settle_the_state():
    text = "H2,CH4,T (degC),T (degC),P (bar),Baro (hPa) // 20,80,3,15,70,950"
    assert read(text, columns={"T": "#4"}, gauge=True) == [state()]
    assert read(text, ignore=["#3"], gauge=True, atmosphere="0.9 bar") == [state(P=70.9e5)]
    assert read(text, ignore=["#3"], gauge=True, atmosphere="baro") == [state(P=70.95e5)]
    noted = "All pressures are gauge // H2,CH4,T (degC),P (bar) // 20,80,15,70"
    with pytest.raises(ValueError, match="--gauge"):
        read(noted)
    assert read(noted, gauge=False) == [state(P=70e5)]


@pytest.mark.parametrize(
    "columns",
    [
        "H₂ [mol-%],CH₄ [mol-%] // 20,80",
        "H2_molpct,CH4_molpct // 20,80",
        "H2mol%,CH4mol% // 20,80",
        "% H2,% CH4 // 20,80",
        "x(H2),x(CH4) // 0.2,0.8",
        "yH2,yCH4 // 0.2,0.8",
        "Mole fraction H2,Mole fraction of methane // 0.2,0.8",
        "H2 (cmol/mol),CH4 (mmol/mol) // 20,800",
        "H2 (% v/v),CH4 (% by volume) // 20,80",
        '"H2 (mol%, dry)",CH4 (mol% dry) // 20,80',
        "Hydrogen (H2),Methane (C1) // 20,80",
        "Hydrogen (H2) [mol%],C1 - Methane [mol%] // 20,80",
        "H2-Gehalt (%),CH4-Anteil (%) // 20,80",
        "Wasserstoffanteil (%),Methangehalt (%) // 20,80",
        "Teneur en hydrogène (%),Teneur en méthane (%) // 20,80",
        "GC1.Hydrogen,GC1.Methane // 20,80",
        "Plant.Skid.H2.PV,Plant.Skid.CH4.PV // 20,80",
        "AT-101 H2 (mol%),AT-102 CH4 (mol%) // 20,80",
        "Inlet H2 (%),Inlet CH4 (%) // 20,80",
        "H2,CH4,Methane number,H2 flow (kg/h),Valve (%),Total,Z // 20,80,77,3,1.5,100,0.9",
        "H2 (mol%),CH4 (mol%),H2 setpoint (mol%),Somme (mol%),Total inerts (mol%) // 20,80,21,100,0",
        "H2 (wt%),CH4 (wt%),H2 (mol%),CH4 (mol%),H2 (vol%) // 3,97,20,80,20.1",
        "Hydrogen,,Methane, // wt%,mol%,wt%,mol% // 3,20,97,80",
        "H2,CH4,H2S // mol%,mol%,mg/m3 // 20,80,1.5",
        "H2 (%),CH4 (%),N2 (%),CO2 (%),O2 (%),He (%),Ar (%) // 20,80,ND,< LOD,n.n.,<0.001,bdl",
        "H2 (%),CH4 (%) // 20,balance",
        "H2,CH4 // 200000 ppm,80 mol%",
        "H2,CH4,N2 // 20,80",
    ],
)
def test_compositions_by_mole(columns):
    assert gas_of(columns) == approx(BLEND)


@pytest.mark.parametrize(
    "text",
    [
        "T (degC),P (barg),H2 (% w/w),CH4 (% m/m) // 15,70,20,80",
        "T (degC),P (barg),Wasserstoff [Ma.-%],Methan [Massen-%] // 15,70,20,80",
        "T (degC),P (barg),H2 (% massique),CH4 (% en masse) // 15,70,20,80",
        "T (degC),P (barg),H2 (mg/kg),CH4 (g/kg) // 15,70,200000,800",
        "T (degC),P (barg),H2 (ppm wt),CH4 (ppmw) // 15,70,200000,800000",
        "T (degC),P (barg),w_H2,w_CH4 // 15,70,0.2,0.8",
        "T (degC),P (barg),H2 mass fraction,Mass fraction of CH4 // 15,70,0.2,0.8",
        "T (degC),P (barg),Massenanteil H2 (%),Massenanteil CH4 (%) // 15,70,20,80",
        "T (degC),P (barg),H2 by weight (%),CH4 (%) // 15,70,20,80",
        "T (degC),P (barg),H2 (%),CH4 (%) // ,,mass,mass // 15,70,20,80",
        ",,Mass fractions, // T (degC),P (barg),H2,CH4 // 15,70,0.2,0.8",
        ",,,Weight percent // T (degC),P (barg),H2,CH4 // 15,70,20,80",
        "Lab report 12: composition in mass % //  // T (degC),P (barg),H2 (%),CH4 (%) // 15,70,20,80",
        "Alle Angaben in Gew.-% // T (degC),P (barg),H2,CH4 // 15,70,20,80",
        "Basis:,Mass // T (degC),P (barg),H2,CH4 // 15,70,20,80",
        "# Basis: mass // T (degC),P (barg),H2,CH4 // 15,70,20,80",
        "Station 7 - weight composition of the gas // T (degC),P (barg),wtH2,CH4 // 15,70,20,80",
        "T (degC);P (barg);H2 (Gew%);CH4 (Gew%) // 15;70;20,000;80,000",
        "Component,Mass // T (degC),15 // P (barg),70 // H2,20 // CH4,80",
        "T (degC),P (barg),Basis,H2,CH4 // 15,70,mass,20,80",
        "Component,Wt % // T (degC),15 // P (barg),70 // H2,20 // CH4,80",
        "Component (wt%),A // T (degC),15 // P (barg),70 // H2,20 // CH4,80",
        "Component,Value,Unit // T,15,degC // P,70,barg // H2,20,wt% // CH4,80,wt%",
    ],
)
def test_compositions_by_mass(text):
    assert read(text) == [state(BY_MASS)]


def test_a_trace_by_mass_beside_mole_percent():
    # 100 mg of N2 in a kg of hydrogen
    assert gas_of("H2 (mol%),N2 (ppmw) // 99.9993,100")["N2"] == approx(100e-6 * 2.01588 / 28.0134, rel=1e-3)


def test_the_basis_option_and_a_basis_for_each_row():
    assert gas_of("H2,CH4 // 20,80", basis="mass") == approx(BY_MASS)
    assert gas_of("H2 (wt%),CH4 (wt%),H2 (mol%),CH4 (mol%) // 20,80,1,99", basis="mass") == approx(BY_MASS)
    assert "sums to 1 %" in gas_of("H2 // 1.0", basis="mol%")
    assert read("T (degC),P (barg),H2,CH4,Unit // 15,70,20,80,mol% // 15,70,20,80,wt%") == [state(), state(BY_MASS)]


@pytest.mark.parametrize(
    "title, name",
    [
        *((title, "nC6") for title in ("C6+", "C6 +", "C6plus", "C6_Plus", "n-C6+", "Hexanes+", "Hexane Plus")),
        *((title, "nC6") for title in ("C6+ 47/35/17", "Hexanes and heavier", "Hexane und höhere", "Hexanes+ (C6+)")),
        ("C7+", "nC7"), ("Heptanes plus", "nC7"), ("Pentanes+", "nC5"), ("C12+", "112-40-3"), ("Hexanes", "nC6"),
        ("iso-Butan", "iC4"), ("Butane iso", "iC4"), ("C7's", "nC7"),
        ("I-BUTANE", "iC4"), ("Kohlenstoffdioxid", "CO2"), ("Sulfure d’hydrogène", "H2S"),
        ("Hélium", "He"), ("Benzene", "71-43-2"), ("Undecane", "1120-21-4"), ("nC11", "1120-21-4"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("unit", ["", " (%)", " (mol%)"])
def test_a_small_component_is_never_dropped(title, name, unit):
    found = gas_of(f"H2{unit},CH4{unit},{title}{unit} // 20,79.5,0.5")
    assert found == approx({"H2": 0.2, "CH4": 0.795, name: 0.005})


@pytest.mark.parametrize(
    "title", ["Others", "Inerts", "Sonstige", "O2+Ar", "C6-C10", "Heavies", "Peak 7", "Foo", "LNG", "Erdgas", "Biogas"]
)
@pytest.mark.parametrize("unit", ["", " (%)", " (mol%)"])
def test_what_may_be_part_of_the_gas_stops_the_reading(title, unit):
    columns = f"H2{unit},CH4{unit},{title}{unit} // 20,79.5,0.5"
    with pytest.raises(ValueError) as error:
        gas_of(columns)
    assert f'--ignore "{title}{unit}"' in str(error.value)
    assert gas_of(columns, components={title: "N2"}) == approx({"H2": 0.2, "CH4": 0.795, "N2": 0.005})
    assert gas_of(columns, ignore=[title + unit]) == approx({"H2": 20 / 99.5, "CH4": 79.5 / 99.5})


@pytest.mark.parametrize(
    "columns, message",
    [
        ("H2,NG // 1,99", "mixture"),
        ("H2 (%),Natural gas (%) // 20,80", "mixture"),
        ("H2 (m%),CH4 (m%) // 20,80", "by mass or by mole; give --basis"),
        ("H2 (liq vol%),CH4 (liq vol%) // 20,80", "liquid volume"),
        ("H2 in (mol%),CH4 in (mol%),H2 out (mol%),CH4 out (mol%) // 20,80,10,90", "--ignore"),
        ("H2,CH4,nC6,nC7,C6+ // 20,79,0.1,0.1,0.8", "may or may not include"),
        ("H2,Unit,CO,Unit // 99.5,%,0.5,ppm", "next column"),
        ("H2,CH4 // %m,%m // 20,80", "by mass or by mole; give --basis"),
        ("H2,CH4,Others // 20,80,0.5", "seems to be part"),
        ("H2,CH4,Ethane rich // 20,80,0.5", "seems to be part"),
        ("H2,CH4,C4H8 // 20,80,0.5", "seems to be part"),
        ("H2,CH4,Meter type // 20,80,mass", "--basis mole"),
        ("H2 (mol%),CH4 // 20,80", "--basis mol%"),
    ],
)
def test_a_composition_in_doubt(columns, message):
    with pytest.raises(ValueError, match=message):
        gas_of(columns)


@pytest.mark.parametrize("note", ["Sulfur by weight", "Standard: 5 wt% propane"])
def test_a_note_that_may_be_of_something_else_asks_for_the_basis(note):
    table = "T (degC),P (barg),H2,CH4 // 15,70,20,80"
    for text in (f"{note} // {table}", f"{table} // All values in wt%"):
        with pytest.raises(ValueError, match="--basis"):
            read(text)
        assert read(text, basis="mole")[0] == state()


@pytest.mark.filterwarnings("ignore:.*was taken for")
def test_a_mole_unit_makes_any_compound_part_of_the_gas():
    found = gas_of("H2 (mol%),NO (ppm),C3H4 (mol%),SF6 (mol%),1-propanol (mol%) // 99.6,1000,0.1,0.1,0.1")
    assert sorted(found.values()) == approx([0.001] * 4 + [0.996])
    with pytest.raises(ValueError, match="nearer to 100"):
        gas_of("H2 (mol%),CH4 (mol%),Sample air (mol%),Flow tracer (mol%) // 20,79,0,1", ignore=["Sample*"])


def test_lumps_air_and_mixtures():
    assert gas_of("H2,CH4,nC6,nC7,C6+ // 20,79,0.6,0.4,1") == approx(
        {"H2": 0.2, "CH4": 0.79, "nC6": 0.006, "nC7": 0.004}
    )
    assert gas_of("H2,CH4,nC6,C7+ // 20,79,0.6,0.4") == approx({"H2": 0.2, "CH4": 0.79, "nC6": 0.006, "nC7": 0.004})
    assert gas_of("H2,NG // 20,80", components={"NG": "CH4=90%,H2=10%"}) == approx({"H2": 0.28, "CH4": 0.72})
    air = gas_of("H2 (%),N2 (%),Air (%) // 40,10,50")
    assert air == approx({"H2": 0.4, "N2": 0.4904, "O2": 0.1047, "Ar": 0.0047, "CO2": 0.0002}, abs=5e-5)


@pytest.mark.parametrize("cell", ["n/a", "#N/A", "Bad", "NaN", "<5", ">1", "0.5 wt%"])
def test_a_missing_amount_is_not_zero(cell):
    assert "N2 (%) is" in gas_of(f"H2 (%),CH4 (%),N2 (%) // 20,80,{cell}")


def test_components_in_rows():
    text = (
        "Gas analysis // No.,Component,Formula,RT (min),Area %,Sample 1,Sample 2 (wt%),MW // "
        "1,Hydrogen,H2,1.2,30,20,20,2.016 // 2,Methane,CH4,2.3,70,80,80,16.04 // 3,Ethane,C2H6,3,0,n.d.,,30.07 // "
        ",Total,,,100,100,100,"
    )
    assert read(text, given="TP") == [(approx(BLEND),), (approx(BY_MASS),)]
    assert read("H2;20,0 // CH4;80,0", given="TP") == [(approx(BLEND),)]
    assert read("Name,North (mol%),South (wt%) // H2,20,20 // CH4,80,80", given="TP") == [
        (approx(BLEND),),
        (approx(BY_MASS),),
    ]
    assert read("Component,Amount,Unit // H2,20,mol% // CH4,Balance,", given="TP") == [(approx(BLEND),)]
    for captions in (",Mass %, // Component,A,B", "Component (wt%),1,2", "Sample,A,B // Basis,mass,"):
        assert read(f"{captions} // H2,20,20 // CH4,80,80", given="TP") == [(approx(BY_MASS),)] * 2
    assert read("Component,Mol % // Hydrogen,100", given="TP") == [({"H2": 1.0},)]


@pytest.mark.parametrize(
    "rows, message",
    [
        ("H2,20 // CH4,79 // Unknown,1", '--map "Unknown'),
        ("H2,20 // NG,80", "mixture"),
        ("H2,20 // CH4,80 // H2,10 // CH4,90", "lines 2 and 4"),
        ("H2,20 // CH4,80 // Traces (ppm) // O2,0.5", "changes the unit"),
    ],
)
def test_components_in_rows_in_doubt(rows, message):
    with pytest.raises(ValueError, match=message):
        read(f"Component,A // {rows}", given="TP")


def test_headers_further_down():
    header, row = "T (degC),P (barg),H2,CH4", "15,70,20,80"
    assert read(" // ".join([header, row, "", header, row])) == [state(), state()]
    for other in ("T (degC),P (barg),CH4,H2", "T (degC),P (bara),H2,CH4", "degF,psig,,", "T (degC),P (barg),H2,CO2"):
        first, second, third = read(" // ".join([header, row, other, row, header, row]))
        assert first == third == state() and "another header, on line 3" in second
    for other in ("T (degF),P (psig),H2,CH4,N2", "AA,BB,CC,DD"):
        first, second = read(" // ".join([header, row, "", other, row]))
        assert first == state() and "another header" in second
    units = ["T,P,H2,CH4", "degC,barg,%,%", row, "T,P,H2,CH4", "degF,barg,%,%", row]
    assert "another header" in read(" // ".join(units))[1]


def test_the_account_names_every_choice():
    text = told("Time,TT-1 (degF),P_g (psi),Air temp (degF),H2 (wt%),C6+ (wt%),H2S (mg/m3) // 1,59,9,40,99,1,2")
    for part in (
        "T: 'TT-1 (degF)', in degF",
        "P: 'P_g (psi)', in psi, gauge",
        "by mass",
        "'C6+ (wt%)' = n-hexane",
        "Left alone: 'Air temp (degF)', 'H2S (mg/m3)', 'Time'",
        "'H2S (mg/m3)' was left out of the composition",
    ):
        assert part in text
    assert "was taken for propyne" in told("T (K),P (bar),H2 mol%,Allylene mol% // 300,1,99,1")
    assert "'Inerts' was left out" in told("T (K),P (bar),H2,N2,CO2,Inerts // 300,1,98,1.5,0.5,2")


def test_a_fit_reads_its_file_by_the_same_rules():
    Path("in.csv").write_text(
        "T (K),u(T) (K),P (barg),H2 (wt%),CH4 (wt%),rho (kg/m3)\n288.15,0.1,70,20,80,19.6\n", encoding="utf-8"
    )
    (rows,) = read_properties(Path("in.csv"), told=(reading := Reading()))
    assert (rows.T[0], rows.P[0], *rows.zs[0]) == approx((T, P, *BY_MASS.values()))
    assert "  Left alone: 'u(T) (K)'" in reading.lines
    Path("in.csv").write_text(
        "Critical temperature (K),Critical pressure (MPa),x_H2 (%)\n280,20,30\n", encoding="utf-8"
    )
    rows = read_binaries(Path("in.csv"), "CO2")
    assert (rows.T[0], rows.P[0], rows.x[0]) == approx((280, 2e7, 0.3))
    Path("in.csv").write_text("T (K),P (MPa),x_H2 (wt%)\n280,20,3\n", encoding="utf-8")
    with pytest.raises(ValueError, match="by mass"):
        read_binaries(Path("in.csv"), "CO2")
