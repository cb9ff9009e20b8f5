import csv
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.chart import BarChart
from pytest import approx

from helpers import command, flasher

pytestmark = pytest.mark.usefixtures("in_tmp")

HEADER, ROWS = "tag,T [°C],P (barg),H2 mol%,CH4 mol%\n", "Zoë,15.5,70.25,20,80\nb,-5.25,60.5,10.5,89.5\n"
CLEAN = HEADER + ROWS


@pytest.fixture(scope="module")
def expected():
    states = [(288.65, 71.26325e5, [0.2, 0.8]), (267.9, 61.51325e5, [0.105, 0.895])]
    return [flasher("H2", "CH4").flash(T=T, P=P, zs=zs).rho() for T, P, zs in states]


def run(text, *options, encoding="utf-8", output="out.xlsx"):
    Path("in.csv").write_bytes(text.encode(encoding))
    return command("table", "in.csv", "-o", output, *options)


def column(title, path="out.xlsx"):
    rows = list(openpyxl.load_workbook(path).active.values)
    top = next(k for k, row in enumerate(rows) if title in row)
    return [row[rows[top].index(title)] for row in rows[top + 1 :] if row[rows[top].index(title)] is not None]


@pytest.mark.parametrize(
    "text, encoding",
    [
        *(
            (CLEAN, encoding)
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac_roman")
        ),
        (CLEAN.replace("Zoë", "Скважина номер один"), "cp1251"),
        (CLEAN.replace(",", ";").replace(".", ","), "cp1252"),
        ("sep=;\n" + CLEAN.replace(",", ";"), "utf-8"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (CLEAN.upper(), "utf-8"),
        (CLEAN.lower().replace(",", " , ").replace("\n", "\r"), "utf-8"),
        ("Temperature log, station 7\nPrinted,2026\n\n" + HEADER + "\n,,,,\n" + ROWS + "\n\n", "utf-8"),
        ("tag,Temperature,Pressure,H2,C1\n,degC,bar(g),mol %,mol %\n" + ROWS, "utf-8"),
        ("tag,Inlet temp (°C),P bar g,x_H2,Methane\n" + ROWS, "utf-8"),
        ('T_K,P_Pa,H₂,CH₄\n288.65,"7,126,325",0.2,0.8\n267.9,6.151325E6,10.5%,89.5%\n', "utf-8"),
        ("T/K;P/kPa;H2 (ppm);CH4 (%)\n288,65;7.126,325;200 000;80\n267,9;6.151,325;105 000;89,5\n", "utf-8"),
    ],
)
def test_files_as_people_save_them(text, encoding, expected):
    result = run(text, encoding=encoding)
    assert result.exit_code == 0, result.output
    assert column("rho (mol/m3)") == approx(expected, rel=1e-9)


def test_every_row_and_column_is_kept_in_the_files_own_dialect(expected):
    text = 'Bericht\n\ntag;T [°C];P (barg);note\n007;15,5;70,25;"a;b\nc"\n\nZoë;15,5;70,25\n'
    assert run(text, "-z", "H2=20%,CH4=80%", "--properties", "rho", encoding="cp1252", output="out.csv").exit_code == 0
    with open("out.csv", encoding="cp1252", newline="") as file:
        rows = list(csv.reader(file, delimiter=";"))
    assert rows[:3] == [["Bericht"], [], ["tag", "T [°C]", "P (barg)", "note", "phase", "rho (mol/m3)", "status"]]
    assert (
        rows[3][:5] == ["007", "15,5", "70,25", "a;b\nc", "V"]
        and rows[4] == []
        and rows[5][:5] == ["Zoë", "15,5", "70,25", "", "V"]
    )
    assert float(rows[5][5].replace(",", ".")) == approx(expected[0])


def test_bad_rows_are_reported_and_the_rest_go_on(expected):
    bad = "c,warm,1,20,80\nd,15,,20,80\ne,15,1,20,50\nf,15,5,70,25,20,80\ng,-300,1,20,80\nh,15,1,-1,101\n"
    result = run(HEADER + bad + "near,15.5,70.25,19.9,79.6\n")
    assert result.exit_code == 3 and column("rho (mol/m3)") == approx(expected[:1])
    for line, cause in enumerate(
        [
            "T [°C] is 'warm'",
            "P (barg) is empty",
            "the composition sums to 70 %",
            "it has 7 cells",
            "T is not",
            "H2 mol% is negative",
        ],
        2,
    ):
        assert f"line {line}: {cause}" in result.stderr and cause in column("status")[line - 2]
    assert "normalised to 100 % in 1 of 7" in result.stderr


@pytest.mark.parametrize(
    "text, options, message",
    [
        ("T,P,H2\n300,1,1\n", [], "'T' has no unit"),
        ("T (K),P (furlong),H2\n300,1,1\n", [], "'furlong' is not a unit of pressure"),
        ("T (K),P (bar),H2\n300,1,1\n", ["--P-unit", "barg"], "the option says barg"),
        ("T (K);P (kPa);H2\n300;7.000;1\n", [], "line 2: '7.000' could have"),
        ("T in (K),T out (K),P (bar),H2\n300,310,1,1\n", [], "--T-column"),
        ("T (K),P (bar),H2 (wt%),CH4 (wt%)\n300,1,50,50\n", ["--basis", "mole"], "is by mass"),
        ("T (K),P (bar),H2,C6+\n300,1,99.9,0.1\n", ["--map", "C6+=SG=0.7"], "needs its molar mass"),
        ("T (K),P (bar),H2\n300,1,1\n", ["--ignore", "CO"], "no column 'CO'"),
        ("T (K),P (bar),H2,hydrogen\n300,1,0.5,0.5\n", [], "same component"),
        ("T (K),P (bar)\n300,1\n", [], "--composition"),
        (CLEAN, ["-z", "H2"], "both an option"),
        (CLEAN + 'c,"15,1,20,80\n', [], "quotation"),
        (HEADER, [], "no rows"),
        ("", [], "no header"),
    ],
)
def test_what_is_unclear_is_refused_and_nothing_is_written(text, options, message):
    Path("out.csv").write_text("precious", encoding="utf-8")
    result = run(text, *options, output="out.csv")
    assert result.exit_code == 1 and message in result.stderr
    assert Path("out.csv").read_text(encoding="utf-8") == "precious" and sorted(
        path.name for path in Path().iterdir() if path.name != "in-plan.toml"
    ) == [
        "in.csv",
        "out.csv",
    ]


def test_options_settle_what_the_file_leaves_open(expected):
    options = [
        "--T-column",
        "TT-101",
        "--T-unit",
        "degC",
        "--P-unit",
        "kPa",
        "--decimal",
        "point",
        "-z",
        "H2=0.2,C1=0.8",
    ]
    assert run("TT-101;P\n15.5;7126.325\n", *options).exit_code == 0
    assert column("rho (mol/m3)") == approx(expected[:1])


def test_the_input_is_overwritten_only_on_request():
    assert "--in-place" in run(CLEAN, output="./in.csv").stderr and Path("in.csv").read_text(encoding="utf-8") == CLEAN
    assert command("table", "in.csv", "--in-place").exit_code == command("table", "in.csv").exit_code == 0
    assert {"mu (Pa s)", "h2thermo mu (Pa s)"} <= set(pd.read_csv("in-h2thermo.csv"))


def test_text_stays_text_in_a_spreadsheet():
    run(CLEAN.replace("Zoë", "=A1").replace("\nb,", "\n007,"))
    cells = openpyxl.load_workbook("out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in (cells["A2"], cells["A3"], cells["B2"])] == [
        ("=A1", "s"),
        ("007", "s"),
        (15.5, "n"),
    ]
    command("table", "out.xlsx", "-o", "again.xlsx")
    assert openpyxl.load_workbook("again.xlsx").active["A2"].data_type == "s"
    command("table", "out.xlsx", "-o", "again.csv")
    assert pd.read_csv("again.csv")["tag"][0] == "'=A1"


def test_a_workbook_keeps_its_sheets_and_formulas(expected):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("log")
    for row in (
        ["Station 7"],
        ["T (degC)", "P (barg)", "H2 mol%", "CH4 mol%", "twice"],
        [15.5, "70,25", 0.2, 80, "=2*A3"],
    ):
        sheet.append(row)
    sheet["C3"].number_format = "0%"
    book.save("in.xlsx")
    assert command("table", "in.xlsx", "--properties", "rho").exit_code == 0
    copy = openpyxl.load_workbook("in-h2thermo.xlsx")
    assert (
        copy.sheetnames == ["Sheet", "log"]
        and copy["log"]["E3"].value == "=2*A3"
        and copy["log"]["G3"].value == approx(expected[0])
    )
    book.copy_worksheet(sheet).add_chart(BarChart())
    book.save("in.xlsx")
    assert "--sheet" in command("table", "in.xlsx").stderr
    assert command("table", "in.xlsx", "--sheet", "log", "--in-place").exit_code == 0
    assert len(openpyxl.load_workbook("in.xlsx")["log Copy"]._charts) == 1


def test_a_grid_and_the_size_limits():
    assert command("table", "-z", "H2", "-T", "280K:300K:3", "-P", "10MPa:70MPa:4", "-o", "grid.csv").exit_code == 0
    grid = pd.read_csv("grid.csv")
    assert len(grid) == 12 and grid["rho (mol/m3)"].iloc[-1] == approx(19412.4, rel=5e-6)
    for count, name, message in (
        (4000, "big.csv", "limit is 10,000,000"),
        (400, "big.xlsx", "too many for a workbook"),
    ):
        assert (
            message
            in command("table", "-z", "H2", "-T", f"280K:300K:{count}", "-P", f"1bar:2bar:{count}", "-o", name).stderr
        )
    book = openpyxl.Workbook()
    book.active["A200000"] = 1
    book.save("long.xlsx")
    assert "limited to 100,000 rows" in command("table", "long.xlsx").stderr


def test_a_long_file_is_streamed_with_progress_and_right_line_numbers():
    result = run(HEADER + ROWS * 22_000 + "c,warm,1,20,80\n", "--properties", "Z", output="out.csv")
    assert (
        "line 44002:" in result.stderr
        and "Evaluating: 45 %" in result.stderr
        and len(pd.read_csv("out.csv", dtype=str)) == 44_001
    )
