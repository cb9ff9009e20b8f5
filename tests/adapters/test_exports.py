import csv
import re
from pathlib import Path

import cantera
import numpy as np
import openpyxl
import pytest
from pytest import approx
from thermo import PRMIXTranslated

import h2thermo_plugin as h2
from h2thermo_adapters import export
from h2thermo_adapters.cli import main
from helpers import command, flasher

NAMES, ZS = ("H2", "CH4", "CO2", "nC4", "dodecane"), [0.5, 0.3, 0.15, 0.04, 0.01]

LUMP = h2.PseudoComponent("C7+", MW=110.0, SG=0.745)


def cantera_density(result, T, P, zs):
    gas = cantera.Solution(yaml=result.text)
    gas.TPX = T, P, zs
    return gas.density


def stated(result, pattern):
    return float(re.search(pattern, " ".join(result.losses))[1])


@pytest.mark.parametrize("model", ["stock", "paper"])
@pytest.mark.parametrize("T, P", [(520, 1e5), (520, 2e7), (560, 1e8)])
def test_cantera_gives_our_densities(model, T, P):
    built = flasher(*NAMES, model=model)
    assert cantera_density(export("cantera", built, T), T, P, ZS) == approx(
        built.flash(T=T, P=P, zs=ZS).rho_mass(), rel=1e-4
    )


def test_cantera_gives_our_caloric_properties_with_no_temperature_to_freeze():
    built, zs = flasher("H2", "N2", "CO"), [0.6, 0.3, 0.1]
    gas = cantera.Solution(yaml=export("cantera", built).text)
    for T in (150, 298.15, 550):
        gas.TPX, state = (T, 1e7, zs), built.flash(T=T, P=1e7, zs=zs)
        assert (gas.density, gas.cp_mass) == approx((state.rho_mass(), state.Cp_mass()), rel=1e-4)
        assert gas.enthalpy_mole / 1e3 == approx(state.H_reactive(), abs=0.5)


def test_stated_losses_are_what_cantera_really_loses():
    def error(built, result, T, P, zs):
        return 100 * abs(cantera_density(result, T, P, zs) / built.flash(T=T, P=P, zs=zs).rho_mass() - 1)

    paper, refined = flasher("H2", "CO2"), flasher("H2", "N2", model="refined")
    result = export("cantera", paper)
    assert error(paper, result, 1000, 1e8, [0.5, 0.5]) == approx(stated(result, r"601.6 K.*?up to (\S+) %"), rel=0.05)
    result = export("cantera", refined, 300)
    assert error(refined, result, 300, 1e8, [0, 1]) == approx(stated(result, r"translation.*?N2 (\S+) %"), rel=0.05)
    assert all(" ".join(loss.split()[:8]) in result.text for loss in result.losses)


@pytest.mark.parametrize("units", ["METRIC", "FIELD"])
def test_opm_reads_the_eclipse_file_back(units, in_tmp):
    parser = pytest.importorskip("opm.io.parser", reason="opm is built for Linux only")
    result = command("eclipse", ",".join(NAMES), "-T", "520K", "--units", units, "-o", "props.inc", entry=main)
    assert "frozen at 520 K" in result.stderr and "frozen at 520 K" in Path("props.inc").read_text(encoding="utf-8")
    Path("case.data").write_text(
        f"RUNSPEC\n{units}\nCOMPS\n5 /\nTABDIMS\n/\nPROPS\nINCLUDE\n'props.inc' /\n", encoding="utf-8"
    )
    deck = parser.Parser().parse("case.data")
    Tcs, Pcs, omegas, MWs, Vcs, triangle = (
        deck[key][0][0].get_SI_data_list() for key in ("TCRIT", "PCRIT", "ACF", "MW", "VCRIT", "BIC")
    )
    kijs = np.zeros((5, 5))
    kijs[np.tril_indices(5, -1)] = triangle
    state = flasher(*NAMES).flash(T=520, P=2e7, zs=ZS)
    assert volume(Tcs, Pcs, omegas, kijs + kijs.T, [0] * 5) == approx(state.V(), rel=1e-8)
    assert (np.dot(MWs, ZS), *Vcs) == approx((state.MW() / 1e3, *state.constants.Vcs))


def volume(Tcs, Pcs, omegas, kijs, cs):
    """By thermo's plain Peng-Robinson, standing in for a simulator."""
    eos = PRMIXTranslated(list(Tcs), list(Pcs), list(omegas), ZS, np.array(kijs).tolist(), list(cs), T=520, P=2e7)
    return getattr(eos, f"V_{eos.phase}")


def test_the_sheet_and_the_volume_shift_hold_the_refined_model():
    built = flasher(*NAMES, model="refined")
    rows = list(csv.reader(export("sheet", built, 520).text.splitlines()))
    Tcs, bars, omegas, _, cs = np.array([row[2:] for row in rows[1:6]], dtype=float).T
    kijs = np.array([row[1:] for row in rows[8:13]], dtype=float)
    assert volume(Tcs, 1e5 * bars, omegas, kijs, 1e-6 * cs) == approx(built.flash(T=520, P=2e7, zs=ZS).V(), rel=1e-8)
    shifts = re.search(r"SSHIFT\n(.*?)/", export("eclipse", built, 520, volume_shift=True).text, re.DOTALL)[1].split()
    assert np.array(shifts, dtype=float) * built.gas.eos_mix.b0s == approx(1e-6 * cs)


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["cantera", "H2,nC4"], "give one to freeze"),
        (["sheet", "H2,nC4", "-T", "601.6K"], "almost zero"),
        (["sheet", "H2,xyzzy-9"], "unknown component"),
        (["cantera", "H2", "--units", "FIELD"], "options of the eclipse"),
    ],
)
def test_errors(arguments, message):
    result = command(*arguments, entry=main)
    assert result.exit_code == 1 and message in result.stderr


@pytest.mark.parametrize("model", ["stock", "paper"])
def test_a_flame_is_as_hot_as_by_canteras_own_data(model):
    built = flasher("H2", "CH4", "C3", "O2", "N2", "H2O", "CO2", "CO", model=model)
    ours = cantera.Solution(yaml=export("cantera", built, 300).text)
    known = [each for each in cantera.Species.list_from_file("gri30.yaml") if each.name in ours.species_names]
    theirs = cantera.Solution(thermo="ideal-gas", species=known)
    for fuel, ratio, P in [("H2:0.2,CH4:0.8", 1.0, 1e5), ("H2:1", 0.5, 2e6), ("H2:0.5,C3H8:0.5", 1.3, 1e5)]:
        for gas in (ours, theirs):
            gas.TP = 300, P
            gas.set_equivalence_ratio(ratio, fuel, "O2:1,N2:3.76")
            gas.equilibrate("HP")
        assert abs(ours.T - theirs.T) < 5 and ours.T > 1600


def test_a_heat_capacity_without_flame_data_rises_towards_the_classical_limit():
    result = export("cantera", flasher(LUMP))
    species = cantera.Solution(yaml=result.text).species(0)
    heats = [species.thermo.cp(T) / cantera.gas_constant for T in (999, 1001, 2000, 4000, 6000)]
    assert (
        heats == sorted(heats)
        and heats[1] == approx(heats[0], rel=2e-3)
        and 0.9 < heats[-1] / (3 * sum(LUMP.atoms.values()) - 2) < 1
    )
    assert "extrapolated" in result.losses[-1]


@pytest.mark.parametrize("regions", [1, 2, 3])
def test_opm_reads_a_deck_with_several_regions(regions, in_tmp):
    parser = pytest.importorskip("opm.io.parser", reason="opm is built for Linux only")
    command("eclipse", "H2,CH4,CO2", "--regions", regions, "-o", "props.inc", entry=main)
    Path("case.data").write_text(
        f"RUNSPEC\nMETRIC\nCOMPS\n3 /\nTABDIMS\n8* {regions} /\nPROPS\nINCLUDE\n'props.inc' /\n", encoding="utf-8"
    )
    deck = parser.Parser().parse("case.data")
    assert {len(deck[key]) for key in ("EOS", "TCRIT", "PCRIT", "VCRIT", "ACF", "MW", "BIC")} == {regions}
    assert deck["TCRIT"][regions - 1][0].get_SI_data_list() == approx(flasher("H2", "CH4", "CO2").constants.Tcs)


def test_a_sheet_keeps_text_as_text_in_csv_and_in_a_workbook(in_tmp):
    shipped = Path(h2.__file__).with_name("parameters") / "data" / "paper.toml"
    Path("own.toml").write_text(re.sub(r'(?m)^source = ".*"$', 'source = "=1+1"', shipped.read_text("utf-8")), "utf-8")
    for name in ("out.csv", "out.xlsx"):
        assert command("sheet", "H2,CH4", "-m", "own.toml", "-o", name, entry=main).exit_code == 0
    texts = [cell for row in csv.reader(Path("out.csv").read_text(encoding="utf-8").splitlines()) for cell in row]
    assert "'=1+1" in texts and "=1+1" not in texts
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert {cell.data_type for row in sheet for cell in row if cell.value == "=1+1"} == {"s"}
    assert (sheet["A3"].value, sheet["C3"].value) == ("CH4", approx(190.564))


@pytest.mark.parametrize("format, name", [("sheet", "out.xls"), ("cantera", "out.xlsx")])
def test_text_is_never_saved_under_a_workbooks_name(format, name, in_tmp):
    result = command(format, "H2", "-o", name, entry=main)
    assert result.exit_code == 1 and "workbook" in result.stderr and not Path(name).exists()
