"""Plans, stream tables, balances and historians' rows, through the command. Compositions are worked out by hand."""

import ast
import csv
import tomllib
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
import xlwt
from pytest import approx

import h2thermo_plugin.tables.read
from helpers import command, flasher

pytestmark = pytest.mark.usefixtures("in_tmp")

CASES, STORED = Path(__file__).with_name("cases"), Path(__file__).parents[1] / "stored"
AIR = 101325.0
STREAMS = "Stream,A // T (C),15 // P (barg),70 // "
DOUBTFUL = "T in (degC),T out (degC),P in (barg),P out (barg),H2 (%),Foo (mol%) // 15,30,70,60,20,80"


def density(T=288.15, P=70e5 + AIR, **moles):
    return flasher(*moles).flash(T=T, P=P, zs=[n / sum(moles.values()) for n in moles.values()]).rho_mass()


def by_mass(H2):
    return {"H2": H2 / 2.01588, "CH4": (100 - H2) / 16.04246}


def run(source, *options):
    """Of a case's name, a path, or a text in which " // " ends a line: the result, and the densities written."""
    if isinstance(source, str) and " // " in source:
        Path("in.csv").write_text(source.replace(" // ", "\n") + "\n", encoding="utf-8")
        source = Path("in.csv")
    Path("out.tsv").unlink(missing_ok=True)
    path = CASES / f"{source}.csv" if isinstance(source, str) else source
    result = command("table", path, "-o", "out.tsv", "--properties", "rho_mass", *options)
    lines = Path("out.tsv").read_text("utf-8-sig", "replace").splitlines() if Path("out.tsv").exists() else []
    return result, [float(row[-2].replace(",", ".")) for row in csv.reader(lines, delimiter="\t") if row[-1:] == ["ok"]]


def edit(path, *pairs):
    text = Path(path).read_text(encoding="utf-8")
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    Path(path).write_text(text, encoding="utf-8")


BLEND = {"H2": 20, "CH4": 80}
READ = [
    ("aspen_old_massflow100", [], [{"T": 313.15, "P": 30e5, **by_mass(10)}, {"T": 298.15, "P": 5e5, **by_mass(3)}]),
    ("hmb_kgh_section", [], [{"T": 313.15, "P": 30e5 + AIR, **by_mass(10)}]),
    ("hysys_massfrac", [], [{"P": 60e5 + AIR, **by_mass(10)}, {"T": 303.15, "P": 5e5 + AIR, **by_mass(3)}]),
    ("aspen_moleflows", [], [{"T": 313.15, "P": 30e5, "H2": 750, "CO": 300, "CO2": 150, "CH4": 50}]),
    ("aspen_full", [], [{"T": 313.15, "P": 30e5, **BLEND}, {"T": 333.15, "P": 28e5, "H2": 1, "CH4": 1}]),
    ("blend_nm3h", [], [{"T": 285.15, "P": 16e5 + AIR, **BLEND}, {"T": 286.15, "P": 16e5 + AIR, "H2": 1, "CH4": 9}]),
    ("gc_dry_wet", [], [{"T": 523.15, "P": 25e5, "H2": 49, "CO": 10.5, "CO2": 10.5, "H2O": 30}]),
    ("binary_x", ["-z", "CH4=balance"], [{"T": 300, "P": 5e6, **BLEND}, {"T": 320, "P": 7e6, "H2": 1, "CH4": 1}]),
    ("pi_long", ["-z", "H2"], [{"T": 288.35, "P": 70.1e5 + AIR, "H2": 1}, {"T": 288.75, "P": 69.8e5 + AIR, "H2": 1}]),
    ("it", [], [{"T": 285.15, "P": 24e5 + AIR, "CH4": 90, "C2": 5, "H2": 5}]),
    ("scaled2", [], [{"T": 288.65, "P": 50e5, **BLEND}]),
    ("us_rankine", [], [{"T": 520 / 1.8, "P": 21162 * 47.880259, **BLEND}]),
    ("minmax_datasheet", [], [{"T": T + 273.15, "P": P + AIR, **BLEND} for T, P in ((5, 4e6), (20, 6e6), (40, 8e6))]),
    ("stray_byte", [], [{"T": 288.65, "P": 70.2e5 + AIR, **BLEND}]),
    ("nl_gew", ["--basis", "mass"], [{"T": 281.65, "P": 8e5, **by_mass(10)}]),
    (
        "sample_named_T",
        ["--T-column", "Tin degC", "--P-column", "pin bara"],
        [{"T": 308.15, "P": 30e5, "CH4": 55, "CO2": 45}, {"T": 315.15, "P": 80e5, "CH4": 65, "CO2": 35}],
    ),
    (
        "vacuum",
        ["--P-column", "Vacuum pressure", "--vacuum", "--map", "Balance=N2"],
        [{"T": 308.15, "P": AIR - 2 * 3386.389, "CH4": 52, "CO2": 38, "O2": 1, "N2": 9}],
    ),
    (STREAMS + '"FLUID RATES, KG-MOL/HR", // 1 H2,200 // 2 METHANE,800 // "TOTAL RATE, KG-MOL/HR",1000', [], [BLEND]),
    (
        STREAMS + "Mole flows (kmol/h), // H2,2 // , // CH4,8 // Vapor Phase, // Mole flows, // H2,2 // CH4,7",
        [],
        [BLEND],
    ),
    (STREAMS + "Mass Flow kg/hr, // H2,1 // CH4,9 // Mole Frac, // H2,.4693 // CH4,.5307", [], [by_mass(10)]),
    (STREAMS + "Mass flow (kg/h),150 // H2,20 // CH4,80", [], [BLEND]),
    (STREAMS + "Mass Flows (kg/h),100 // H2,10 // CH4,90 // CO2,trace // Molecular weight,9", [], [by_mass(10)]),
    (STREAMS + "Mass Flow kg/hr, // H2,10 // METHA-01,90", ["--map", "METHA-01=CH4"], [by_mass(10)]),
    (STREAMS + "H2 mass flow,1 // CH4 mass flow,9", [], [by_mass(10)]),
    ("T (C),P (barg),100 x(H2) // 15,70,0.5", ["-z", "CH4=balance"], [{"H2": 0.5, "CH4": 99.5}]),
    (STREAMS + "Flow rates (kg/h),150 // H2,20 // CH4,80", [], [BLEND]),
    (STREAMS + "kg/h, // H2,10 // CH4,90", [], [by_mass(10)]),
    ("Group,Name,A // ,T (C),15 // ,P (barg),70 // Mass flow kg/h,H2,10 // ,CH4,90", [], [by_mass(10)]),
    (
        "Object,S1, // Temperature,15,C // Pressure,70,barg // Molar Fraction (Vapor) / Hydrogen,0.3, // "
        "Molar Fraction (Mixture) / Hydrogen,0.2, // Molar Fraction (Vapor) / Methane,0.7, // "
        "Molar Fraction (Mixture) / Methane,0.8,",
        [],
        [BLEND],
    ),
    ("T (C),P (barg),H2 (kg/h),CH4 (t/h) // 15,70,100,0.9", [], [by_mass(10)]),
    ("T (C),P (barg),H2 (kmol/h),CH4 (Nm3/h) // 15,70,1,89.656", [], [BLEND]),
    ("T (C),P (barg),H2 (%) // 15,70,20", ["-z", "N2=2%,CH4=balance"], [{"H2": 20, "N2": 2, "CH4": 78}]),
    ("T (C),P (barg),H2 (wt%) // 15,70,10", ["-z", "CH4=balance"], [by_mass(10)]),
    ("T/K,10^-5 p/Pa,H2,CH4 // 300,50,20,80", [], [{"T": 300, "P": 50e5, **BLEND}]),
    ("T/K,p/10⁵ Pa,H2,CH4 // 300,50,20,80", [], [{"T": 300, "P": 50e5, **BLEND}]),
]


@pytest.mark.parametrize("source, options, states", READ)
def test_a_file_is_read_rightly_and_again_by_its_saved_plan_alone(source, options, states):
    result, found = run(source, *options, "--save-plan", "plan.toml")
    assert found[: len(states)] == approx([density(**each) for each in states], rel=2e-5), result.stderr
    assert run(source, "--plan", "plan.toml")[1] == found


@pytest.mark.parametrize(
    "source, options, said",
    [
        ("nl_gew", [], "--basis mass"),
        ('T (C),P (barg),H2 (kg/h),CH4 (kg/h) // 15,70,150,"1,350"', [], "--decimal"),
        ("cantera_Y", [], "--basis mass"),
        ("c2hn_db", ["--basis", "mole"], '--map "C2Hn [vol.% db]=..."'),
        ("name_and_formula", ["-T", "15degC", "-P", "10bar"], "'i-Butane, C4H10'"),
        ("vacuum", ["--P-column", "Vacuum pressure"], "--vacuum"),
        ("vapour_pressure", ["-z", "CH4", "--T-column", "#1", "--T-unit", "degC", "--P-unit", "bar"], "--P-column"),
        ("T (C),P (inH2O),H2 // 15,7,100", [], "--gauge"),
        ("T/K,p x 10^5 (Pa),H2 // 300,50,100", [], "two ways"),
        ("T (C),P (barg),H2 // 15,70,0.5", ["-z", "CH4=balance"], "--basis fraction"),
        ("T (C),P (barg),H2 (kg/h),CH4 (kg/h),N2 (m3/h) // 15,70,1,8,1", [], "'N2 (m3/h)'"),
        (STREAMS + "Caudal (kg/h), // H2,10 // CH4,90", [], "--basis mass"),
        (STREAMS + "Mole Flow kmol/hr, // HYDRO-01,10 // METHA-01,90", ["--layout", "columns"], "HYDRO-01=..."),
        (STREAMS + "Component flows, // H2,10 // CH4,90", [], "--basis mass"),
        (STREAMS + "Mole flows, // H2,10 // CH4,90 // Foo,1", [], "Foo"),
    ],
)
def test_a_doubt_stops_the_run_and_leaves_a_plan_that_cannot_be_used_unanswered(source, options, said):
    result, found = run(source, *options)
    assert result.exit_code == 1 and said in result.stderr and not found
    (plan,) = Path().glob("*-plan.toml")
    assert "leaves open" in run(source, "--plan", plan)[0].stderr


@pytest.mark.parametrize(
    "source, option",
    [
        ("uk_mbar", "--gauge"),
        ("Zloženie hmotnostne // T (C),P (bara),H2,CH4 // 15,70,20,80", "--basis mass"),
        ("Ylipaine // T (C),P (bar),H2 (mol%) // 15,70,100", "--gauge"),
        (STREAMS + "Mass flow (kg/h),100 // H2,20 // CH4,80", "--basis mass"),
    ],
)
def test_a_reading_that_may_be_right_is_kept_with_a_warning(source, option):
    result, found = run(source)
    assert found and any(line.startswith("Warning") and option in line for line in result.stderr.splitlines())


def test_all_questions_come_at_once_and_are_answered_in_the_plan_or_by_options():
    said = run(DOUBTFUL)[0].stderr
    assert all(text in said for text in ("--T-column", "--P-column", '--map "Foo (mol%)=..."', "in-plan.toml"))
    options = ["--T-column", "T in", "--P-column", "P in", "--map", "Foo=CH4"]
    assert run(DOUBTFUL, "--plan", "in-plan.toml", *options)[1] == approx([density(**BLEND)])
    answers = [('"T?"', '"T"'), ('"T?"', '"none"'), ('"P?"', '"P"'), ('"P?"', '"none"')]
    edit("in-plan.toml", *answers, ('role = "?"', 'role = "component"\nholds = "CH4"'))
    assert "in-plan-2.toml" in run(DOUBTFUL)[0].stderr  # the edited one is kept
    assert run(DOUBTFUL, "--plan", "in-plan.toml")[1] == approx([density(**BLEND)])


@pytest.mark.parametrize(
    "text",
    [
        "T (degC),P (bara),H2,CH4 // 15,70,20,80",
        "T (degC),P (barg),CH4,H2 // 15,70,80,20",
        "T (degC),P (barg),H2,CH4,N2 // 15,70,20,79,1",
        "T (degC),P (barg),H2 // 15,70,100",
        "T (degC);P (barg);H2;CH4 // 15;70;20;80",
        "By mass // T (degC),P (barg),H2,CH4 // 15,70,20,80",
    ],
)
def test_a_file_that_no_longer_fits_its_plan_is_refused(text):
    assert run("T (degC),P (barg),H2,CH4 // 15,70,20,80", "--save-plan", "plan.toml")[1]
    result, found = run(text, "--plan", "plan.toml")
    assert "does not fit the plan" in result.stderr and not found


def test_a_plan_knows_what_the_headings_of_its_open_fields_say():
    text = "T (degC),Gauge pressure in (bar),Pressure out (bar),H2 (wt%),Foo (%) // 15,70,60,10,90"
    assert not run(text)[1]
    options = ["--plan", "in-plan.toml", "--map", "Foo=CH4", "--P-column"]
    assert run(text, *options, "#2")[1] == approx([density(**by_mass(10))], rel=1e-5)
    assert "the reference of 'Pressure out (bar)'" in run(text, *options, "#3")[0].stderr


def test_a_plan_serves_a_report_with_other_samples():
    state = ["-T", "15degC", "-P", "70barg", "--save-plan", "plan.toml"]
    assert run("Component,March,Uncertainty // H2,20,0.1 // CH4,80,0.1", *state)[1]
    result, found = run("Component,April,May (wt%),Uncertainty // H2,20,10,0.1 // CH4,80,90,0.1", "--plan", "plan.toml")
    assert result.exit_code == 0 and found == approx([density(**BLEND), density(**by_mass(10))], rel=1e-5)


def test_the_stored_plan_reads_a_table_in_any_language_and_a_later_format_is_refused():
    text = "温度,圧力,水素,メタン // 150,70,10,90"
    assert run(text, "--plan", STORED / "plan-v1.toml")[1] == approx([density(**by_mass(10))], rel=1e-5)
    Path("plan.toml").write_text("format_version = 2\n", encoding="utf-8")
    assert "upgrade" in run(text, "--plan", "plan.toml")[0].stderr


def test_a_lone_bare_column_may_be_mapped_to_a_lump():
    result, found = run("T (C),P (bara),Cut // 15,1,1", "--map", "Cut=MW=110,SG=0.75", "-m", "refined")
    assert found == approx([750], rel=0.01), result.stderr


def test_headings_stay_text_in_a_plan():
    title = "x'\\ [[field]] = #1 (mol%)"
    run(f"T (K),P (bara),H2 (%),{title} // 300,1,90,10")
    assert tomllib.loads(Path("in-plan.toml").read_text(encoding="utf-8"))["field"][3]["heading"] == [title]


@pytest.mark.parametrize(
    "text, said",
    [
        ("T (C),P (barg),H2 (kg/h),CH4 (kg/h) // 15,70,1,", "is empty"),
        (STREAMS + "Mole Flows (kmol/h),500 // H2,100 // CH4,300", "80 % of Mole Flows"),
        ("T (C),P (barg),H2 (kg/h),CH4 (kg/h),Total (kg/h) // 15,70,1,8,10", "90 % of Total"),
        ("Tag,Time,Value,UOM // TT-1,8:00,15,degC // PT-1,8:00,70,barg // TT-1,9:00,15,degC", "missing"),
        ("Tag,Time,Value,UOM,Quality // TT-1,8:00,15,degC,Bad // PT-1,8:00,70,barg,Good", "Bad"),
    ],
)
def test_a_gap_is_an_error_in_its_row(text, said):
    result, _ = run(text, *["-z", "H2"] * text.startswith("Tag"))
    assert result.exit_code == 3 and said in result.stderr


def test_what_is_the_users_own_is_written_as_it_was():
    run("stray_byte")
    assert (CASES / "stray_byte.csv").read_bytes().splitlines()[1].split(b",")[0] in Path("out.tsv").read_bytes()
    run("decimal_mix", "-z", "N2")
    assert "," not in Path("out.tsv").read_text(encoding="utf-8")


def test_a_file_without_line_ends_is_refused_with_the_cause():
    Path("in.csv").write_text("T (K),P (bar),H2" + "300,10,1" * 26_000, encoding="utf-8")
    assert "lost its line ends" in run(Path("in.csv"))[0].stderr


def test_an_xls_keeps_its_percentages_errors_and_dates():
    book = xlwt.Workbook()
    sheet, percent = book.add_sheet("Log"), xlwt.easyxf(num_format_str="0%")
    for column, title in enumerate(["Time", "T (degC)", "P (barg)", "H2 (%)"]):
        sheet.write(0, column, title)
    for line in (1, 2):
        sheet.write(line, 0, datetime(2024, 3, line), xlwt.easyxf(num_format_str="yyyy-mm-dd"))
        sheet.write(line, 1, 15)
        sheet.write(line, 2, 70)
    sheet.write(1, 3, 0.2, percent)
    sheet.row(2).set_cell_error(3, "#N/A!")
    book.save("old.xls")
    result, found = run(Path("old.xls"), "-z", "CH4=balance")
    assert found == approx([density(**BLEND)]) and "#N/A" in result.stderr
    command("table", "old.xls", "-z", "CH4=balance")
    assert openpyxl.load_workbook("old-h2thermo.xlsx").active["A2"].value == datetime(2024, 3, 1)
    Path("cut.xls").write_bytes(Path("old.xls").read_bytes()[:900])
    assert "damaged" in run(Path("cut.xls"))[0].stderr


def test_reading_imports_no_guess():
    for path in Path(h2thermo_plugin.tables.read.__file__).parent.glob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        assert not [
            node.module for node in nodes if isinstance(node, ast.ImportFrom) and "guess" in (node.module or "")
        ]
