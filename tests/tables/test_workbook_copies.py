"""Nothing of a workbook is lost in silence. XlsxWriter makes them, and openpyxl reads the results."""

import re
import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from h2thermo_plugin.tables.files.workbook_losses import lost_from
from helpers import command, flasher

pytestmark = [pytest.mark.usefixtures("in_tmp"), pytest.mark.filterwarnings("ignore:.*extension is not supported")]

SHEET = "xl/worksheets/sheet1.xml"
LOG = [["T (K)", "P (MPa)", "H2 mol%", "CH4 mol%"], [300, 7, 20, 80], [280, 5, 10, 90]]
REPORT = [["Component", "A (mol%)", "=B (mol%)"], ["Hydrogen", 20, 10], ["Methane", 80, 90]]
QUERY = {
    "customXml/item1.xml": "<DataMashup>AAAA</DataMashup>".encode("utf-16"),
    "xl/connections.xml": b"<connections/>",
}


def parts(name):
    with zipfile.ZipFile(name) as archive:
        return {part: archive.read(part) for part in archive.namelist()}


def save(name, contents):
    with zipfile.ZipFile(name, "w") as archive:
        for part, content in contents.items():
            archive.writestr(part, content)


def edit(name, part, change):
    contents = parts(name)
    assert change(contents[part]) != contents[part]
    save(name, contents | {part: change(contents[part])})


def workbook(name="in.xlsx", rows=LOG, **options):
    """With a sparkline, a spill formula, a chart, a comment, an empty cell with a format, and Power Query's parts."""
    with xlsxwriter.Workbook(name, {"strings_to_formulas": False} | options) as book:
        sheet, other = book.add_worksheet("log"), book.add_worksheet("h2thermo")
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
        sheet.write_blank("F2", None, book.add_format({"bold": True}))
        sheet.add_sparkline("A9", {"range": "log!B2:B3"})
        sheet.write_comment("A1", "checked")
        other.write_dynamic_array_formula("A1:A2", "=SORT(log!B2:B3)", None, 5)
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=log!$B$2:$B$3"})
        other.insert_chart("C3", chart)
        if name.endswith(".xlsm"):
            Path("macros.bin").write_bytes(b"macros")
            book.add_vba_project("macros.bin")
    save(name, parts(name) | QUERY)
    return parts(name)


def table(*arguments):
    return command("table", *arguments, "--properties", "rho")


def densities(name, sheet="log"):
    header, *rows = openpyxl.load_workbook(name)[sheet].values
    return [value for row in rows if (value := row[header.index("rho (mol/m3)")])]


@pytest.fixture
def expected():
    return approx(
        [flasher("H2", "CH4").flash(T=T, P=1e6 * P, zs=[z / 100, 1 - z / 100]).rho() for T, P, z, _ in LOG[1:]]
    )


@pytest.mark.parametrize("name", ["in.xlsx", "in.xlsm"])
def test_in_place_changes_nothing_but_the_new_cells(name, expected):
    before = workbook(name)
    result = table(name, "--in-place")
    assert result.exit_code == 0 and "Notice" not in result.stderr and densities(name) == expected
    after = parts(name)
    assert b"sparkline" in before[SHEET] and "xl/metadata.xml" in before
    assert after.pop(SHEET).partition(b"</sheetData>")[2] == before.pop(SHEET).partition(b"</sheetData>")[2]
    assert after == before
    assert openpyxl.load_workbook(name)["log"]["F2"].font.bold


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb"<(/?)(\w+)(?=[ />])", rb"<\1x:\2", xml).replace(b' xmlns="', b' xmlns:x="', 1),
        lambda xml: re.sub(rb'(<(?:row|c)) r="(?!F2)\w+"', rb"\1", xml),
        lambda xml: xml.replace(b"<row", b"\n  <row").replace(b"<c ", b"\n    <c\t").replace(b'"', b"'"),
        lambda xml: re.sub(rb"<dimension[^>]*>", b"", xml),
    ],
    ids=["prefixes", "no references", "indented", "no dimension"],
)
def test_sheets_as_other_programs_write_them(change, expected):
    workbook()
    edit("in.xlsx", SHEET, change)
    assert table("in.xlsx", "--in-place").exit_code == 0 and densities("in.xlsx") == expected


@pytest.mark.parametrize("is_mac", [False, True])
def test_a_report_gets_a_new_sheet(is_mac):
    before = workbook(rows=REPORT, date_1904=is_mac)
    assert table("in.xlsx", "--in-place", "-T", "300K", "-P", "7MPa").exit_code == 0
    book, after = openpyxl.load_workbook("in.xlsx"), parts("in.xlsx")
    assert book.sheetnames == ["log", "h2thermo", "h2thermo1"] and book.active.title == "h2thermo1"
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["h2thermo1"]
    assert densities("in.xlsx", "h2thermo1")[0] == approx(flasher("H2", "CH4").flash(T=300, P=7e6, zs=[0.2, 0.8]).rho())
    assert [cell.data_type for row in book.active for cell in row if str(cell.value).startswith("=B")] == ["s"]
    assert all(after[part] == before[part] for part in (*QUERY, "xl/metadata.xml", "xl/charts/chart1.xml"))


@pytest.mark.parametrize("is_mac", [False, True])
def test_a_reports_dates_stay_dates(is_mac):
    dates = [datetime(2024, 3, 1, 6, 30), datetime(2024, 4, 1)]
    rows = [REPORT[0], ["Date", *dates], *REPORT[1:]]
    workbook(rows=rows, date_1904=is_mac, default_date_format="yyyy-mm-dd hh:mm")
    assert table("in.xlsx", "--in-place", "-T", "300K", "-P", "7MPa").exit_code == 0
    cells = [cell for row in openpyxl.load_workbook("in.xlsx").active.values for cell in row]
    assert [cell for cell in cells if isinstance(cell, datetime)] == dates


def signed():
    link = b'<Relationship Id="s" Type="http://x/digital-signature/origin" Target="_xmlsignatures/origin.sigs"/>'
    save("in.xlsx", parts("in.xlsx") | {"_xmlsignatures/origin.sigs": b""})
    edit("in.xlsx", "_rels/.rels", lambda xml: xml.replace(b"</Relationships>", link + b"</Relationships>"))
    return "origin.sigs"


def with_something_between_its_rows():
    edit("in.xlsx", SHEET, lambda xml: xml.replace(b"</sheetData>", b'<unheardOf id="7"/></sheetData>'))
    return '<unheardOf id="7">'


@pytest.mark.parametrize("spoil", [signed, with_something_between_its_rows])
def test_a_loss_refuses_in_place_and_is_named_otherwise(spoil, expected):
    workbook()
    name, before = spoil(), Path("in.xlsx").read_bytes()
    refused = table("in.xlsx", "--in-place")
    assert refused.exit_code == 1 and name in refused.stderr and Path("in.xlsx").read_bytes() == before
    assert [path.name for path in Path().iterdir()] == ["in.xlsx"]
    copied = table("in.xlsx", "-o", "out.xlsx")
    assert copied.exit_code == 0 and name in copied.stderr and densities("out.xlsx") == expected


def test_macros_stay_out_of_an_xlsx_with_a_notice(expected):
    workbook("in.xlsm")
    assert "macros" in table("in.xlsm", "-o", "out.xlsx").stderr and densities("out.xlsx") == expected
    assert not [part for part, content in parts("out.xlsx").items() if "vba" in part or b"macroEnabled" in content]
    assert b"vbaProject" not in parts("out.xlsx")["xl/_rels/workbook.xml.rels"]


def test_a_workbook_with_the_name_of_a_text_is_not_overwritten_by_one():
    workbook("in.csv")
    assert "in spite of its name" in table("in.csv", "--in-place").stderr and zipfile.is_zipfile("in.csv")


def test_the_comparison_finds_what_a_library_drops():
    workbook()
    openpyxl.load_workbook("in.xlsx").save("saved.xlsx")
    assert {*QUERY, "xl/metadata.xml"} <= set(lost_from(Path("in.xlsx"), Path("saved.xlsx")))
    changes = {
        "<colorSeries": (SHEET, rb"<extLst>.*</extLst>", b""),
        'cm="1"': ("xl/worksheets/sheet2.xml", rb' cm="1"', b""),
        "<v>280": (SHEET, rb">280<", b">281<"),
    }
    for text, (part, old, new) in changes.items():
        save("copy.xlsx", parts("in.xlsx"))
        edit("copy.xlsx", part, lambda xml, old=old, new=new: re.sub(old, new, xml))
        (loss,) = lost_from(Path("in.xlsx"), Path("copy.xlsx"))
        assert loss.endswith(part) and text in loss
