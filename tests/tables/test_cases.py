"""Made-up files in the shapes of chromatograph reports and historian exports, through `h2thermo table`."""

import csv
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from helpers import command, flasher

pytestmark = pytest.mark.usefixtures("in_tmp")

CASES = Path(__file__).with_name("cases")
STATE, GAS = ["-T", "15degC", "-P", "70barg"], ["-z", "H2=20,CH4=80"]
BESIDE_OTHER_COLUMNS = (
    "amb_T", "deltaT", "dp_P", "deltaP", "base_TP", "mol_prefix", "mol_and_wt", "col_ts", "col_PkW", "col_Summe",
)  # fmt: skip
BLEND, RICH = 42.769, 59.738  # kg/m3


def density(T=288.15, P=7101325.0, **moles):
    return flasher(*moles).flash(T=T, P=P, zs=[n / sum(moles.values()) for n in moles.values()]).rho_mass()


def run(path, *options):
    """The result, and the densities written."""
    result = command("table", CASES / path, "-o", "out.tsv", "--properties", "rho_mass", *options)
    if not Path("out.tsv").exists():
        return result, []
    with open("out.tsv", encoding="utf-8-sig", newline="") as file:
        return result, [float(row[-2]) for row in csv.reader(file, delimiter="\t") if row[-1:] == ["ok"]]


@pytest.mark.parametrize(
    "name, options, expected, said",
    [
        *((name, [], BLEND, "Left alone") for name in BESIDE_OTHER_COLUMNS),
        *((name, [], BLEND, "bar, gauge") for name in ("phead_0", "phead_5", "phead_8", "punit_6")),
        *((name, [], BLEND, "below detection") for name in ("cell_lt", "cell_nd", "cell_dash")),
        *((name, [], RICH, "lump") for name in ("gc_c6plus_bare", "gc_hexanesplus_pct", "gc_c6plus_mol")),
        *((name, [], RICH, "= nitrogen") for name in ("gc_de_mol", "gc_fr_mol", "gc_fr_bare")),
        ("baro_P", [], BLEND, "--atmosphere"),
        ("gauge_lowp", [], 0.5723, "gauge"),
        ("gc_formula", [], RICH, "'C6H14' does not say which isomer"),
        ("drop_c4h10", [], 49.842, "'C5H12' does not say which isomer"),
        ("drop_h2_stickstoff", [], 7.0525, "nitrogen"),
        ("drop_propylene", [], 11.110, "propylene"),
        ("h2_1pct_bare", [], 5.7223, "pure hydrogen"),
        ("colbare_Co", ["--ignore", "Co"], BLEND, "Ignored: 'Co'"),
        ("col_Inerts", ["--ignore", "inerts"], BLEND, "Ignored"),
        ("ng_column", ["--map", "NG=CH4"], BLEND, "'NG (mol%)' = methane"),
        ("z_with_purity", ["-z", "H2"], 5.7223, "not 'O2 (ppm)'"),
        ("t_T_case", ["--T-column", "T", "--T-unit", "degC", "--P-unit", "barg"], BLEND, "Left alone: 't'"),
        ("twocol", STATE, BLEND, "components in rows"),
        ("hist_short", GAS, BLEND, "kPa, gauge"),
        ("hist_3rows_named", [*GAS, "--T-column", "TT-101", "--P-column", "PT-101"], BLEND, "kPa, gauge"),
    ],
)
def test_the_right_density(name, options, expected, said):
    result, densities = run(f"{name}.csv", *options)
    assert result.exit_code == 0 and said in result.stderr, result.output
    assert densities == approx([expected], rel=5e-5)


@pytest.mark.parametrize("name", ["mass_gew.csv", "mass_group.csv", "mass_unitsrow_only.csv", "merged_wt.xlsx"])
def test_by_mass(name):
    assert run(name)[1] == approx([density(H2=20 / 2.01588, CH4=80 / 16.04246)])


def test_what_is_assumed_is_said():
    result, densities = run("colbare_Co.csv")
    assert "'Co' was taken for carbon monoxide" in result.stderr and densities == approx([density(CO=1, H2=20, CH4=80)])
    assert run("drop_c6_unnormalised.csv")[1] == approx([density(H2=20, CH4=80, nC6=0.5)])
    assert "'7.000' was read as 7;" in run("thousand_de.csv")[0].stderr
    assert command("table", CASES / "thousand_de.csv", "-o", "de.csv", "--decimal", "comma").exit_code == 0
    assert "\t42,769" in Path("de.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "name, code, densities, said",
    [
        ("ng_column", 1, [], "mixture"),
        ("col_Inerts", 1, [], '--ignore "Inerts (mol%)"'),
        ("short_row", 3, [], "line 2: it ends before"),
        ("two_blocks", 3, [BLEND], "line 5: it is under another header"),
    ],
)
def test_what_cannot_be_read_is_not(name, code, densities, said):
    result, found = run(f"{name}.csv")
    assert result.exit_code == code and said in result.stderr and found == approx(densities, rel=5e-5)


def test_odd_shapes():
    assert run("transposed.csv", *STATE)[1] == approx([BLEND, density(H2=10, CH4=90)], rel=5e-5)
    assert run("note3000.csv")[1] == approx([density(H2=20, CH4=79, CO2=1)])
    assert run("wide300.csv", "-z", "H2")[1][0] == approx(5.7223, rel=5e-5)
    first, *rest = run("xfmt.xlsx")[1]
    assert len(rest) == 2 and first == approx(density(309.66, 4517325.0, H2=16.54, CH4=82.46, CO2=1))


def test_a_copy_keeps_the_formulas_and_their_saved_values():
    assert command("table", CASES / "formula.xlsx", "-o", "copy.xlsx").exit_code == 0
    cells = [openpyxl.load_workbook("copy.xlsx", data_only=saved).active["D3"].value for saved in (False, True)]
    assert cells == ["=100-C3", 1]
    assert run(Path("copy.xlsx").resolve())[1] == approx([BLEND, 6.123], rel=5e-5)


def test_a_formula_without_a_value_is_not_zero():
    openpyxl.load_workbook(CASES / "formula.xlsx").save("lost.xlsx")
    result, densities = run(Path("lost.xlsx").resolve())
    assert result.exit_code == 3 and not densities and "line 3: CH4 (mol%) is a formula with no saved" in result.stderr


def test_merged_cells_and_a_turned_workbook():
    book = openpyxl.Workbook()
    for row in (["T (degC)", "P (barg)", "H2", "CH4", "N2"], [15, 70, 20, 79, 1], [None, 70, 20, 79]):
        book.active.append(row)
    for cells in ("A2:A3", "E2:E3"):
        book.active.merge_cells(cells)
    book.save("merged.xlsx")
    assert run(Path("merged.xlsx").resolve())[1] == approx([density(H2=20, CH4=79, N2=1)] * 2)

    book = openpyxl.Workbook()
    for row in (["Report"], ["Component", "A"], ["H2", 20], ["CH4", 80]):
        book.active.append(row)
    book.save("turned.xlsx")
    assert command("table", "turned.xlsx", "--in-place", "--properties", "rho_mass", *STATE).exit_code == 0
    original, added = (list(sheet.values) for sheet in openpyxl.load_workbook("turned.xlsx"))
    assert original[3] == ("CH4", 80) and added[-1] == ("A", 20, 80, "V", approx(BLEND, rel=5e-5), "ok")


def workbook_with_saved(path, values):
    """Formulas in D2, E2 and so on, with these types and saved values, as a spreadsheet would leave them."""
    book = openpyxl.Workbook()
    book.active.append(["T (degC)", "P (barg)", "CH4 (%)", "H2 (%)", "N2 (%)", "note", "flag", "error"])
    book.active.append([15, 70, 80, *["=A1"] * len(values)])
    book.save("draft.xlsx")
    with zipfile.ZipFile("draft.xlsx") as draft, zipfile.ZipFile(path, "w") as final:
        for name in draft.namelist():
            xml = draft.read(name).decode()
            for kind, text in values if name.endswith("sheet1.xml") else ():
                xml = re.sub(r"><f>A1</f><v ?(/>|></v>)", f' t="{kind}"><f>A2</f><v>{text}</v>', xml, count=1)
            final.writestr(name, xml)
    return Path(path).resolve()


def test_saved_values_of_every_type_survive():
    values = [("n", "20"), ("str", ""), ("str", "a &amp; b"), ("b", "1"), ("e", "#DIV/0!")]
    assert command("table", workbook_with_saved("in.xlsx", values), "-o", "copy.xlsx").exit_code == 0
    row = list(openpyxl.load_workbook("copy.xlsx", data_only=True).active.values)[1]
    assert row[3:9] == (20, None, "a & b", True, "#DIV/0!", "V")
    assert run(Path("copy.xlsx").resolve())[1] == approx([BLEND], rel=5e-5)


def test_the_zeros_of_a_library_that_cannot_calculate_are_no_values():
    result, densities = run(workbook_with_saved("in.xlsx", [("n", "0"), ("n", "0")]))
    assert not densities and "H2 (%) is a formula with no saved value" in result.stderr
