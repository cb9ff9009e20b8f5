"""Compositions, names and units as they are typed."""

import json

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import h2thermo_plugin as h2
from h2thermo_plugin.notation.composition import parse_composition
from h2thermo_plugin.notation.units import parse_quantity
from h2thermo_plugin.parameters.components import cas_number
from helpers import command, python


def test_units_agree_with_pint():
    registry = pint.UnitRegistry()
    kinds = {
        "temperature K": "degC degF degR",
        "pressure Pa": "hPa kPa MPa GPa bar mbar psi atm kgf/cm^2 mmHg inHg torr mmH2O inH2O",
        "mass density kg/m^3": "g/cm^3 lb/ft^3",
        "molar density mol/m^3": "mol/L",
        "viscosity Pa*s": "cP uPa*s uP",
        "conductivity W/m/K": "mW/m/K",
        "length m": "cm mm um in ft",
        "mass flow kg/s": "g/s kg/min kg/h kg/d t/h t/d lb/h",
    }
    for kind_and_si, units in kinds.items():
        kind, _, si = kind_and_si.rpartition(" ")
        for unit in units.split():
            theirs = registry.Quantity(7.0, unit.replace("H2O", "*g_0*kg/L"))
            assert parse_quantity(f"7 {unit}", kind) == approx(theirs.to(si).magnitude, rel=1e-12)


@pytest.mark.parametrize(
    "text, expected",
    [
        ("H2=99.999%,N2=10ppm", {"H2": 0.99999, "N2": 1e-5}),
        ("H2=99.999,N2=10 ppmv", {"H2": 0.99999, "N2": 1e-5}),
        ("CO=200ppb; H2=balance", {"CO": 2e-7, "H2": 1.0}),
        ("H2=3.046 wt%, CH4=96.954 wt%", {"H2": 0.2, "CH4": 0.8}),
        ("H2=3.046wt%,CH4=balance", {"H2": 0.2, "CH4": 0.8}),
        ("H2=20 mol % carbon dioxide=80 %", {"H2": 0.2, "carbon dioxide": 0.8}),
        ("H2=0.5,1,3-butadiene=0.5", {"H2": 0.5, "1,3-butadiene": 0.5}),
        ("air", {"N2": 0.78087, "O2": 0.2094, "Ar": 0.009332, "CO2": 0.0004}),
        ("nitrogen=50%,Air=50%", {"nitrogen": 0.89044, "O2": 0.1047, "Ar": 0.004666, "CO2": 0.0002}),
        # 34.3 kg of air burn a kg of hydrogen, which is then 29.5 % of the mixture.
        ("H2=2.83wt%,air=97.17wt%", {"H2": 0.29501, "N2": 0.55050, "O2": 0.14762, "Ar": 0.006579, "CO2": 0.000282}),
    ],
)
def test_compositions(text, expected):
    names, zs, total = parse_composition(text)
    assert dict(zip(names, zs)) == approx(expected, rel=2e-4) and total == approx(1.0)


@pytest.mark.parametrize(
    "text, message",
    [
        ("H=20%,CH4=80%", "did you mean H2"),
        ("H2=5wt%,CH4=95mol%", "sums to 134"),
        ("H2=20kg,CH4=80kg", "cannot read"),
        ("H2=100%,N2=10ppm", "H2=balance"),
        ("H2:20,CH4:80", "write it like"),
        ("H2=bal,N2=bal", "only one"),
        ("air=50%,Luft=50%", "repeated"),
    ],
)
def test_bad_compositions(text, message):
    with pytest.raises(ValueError, match=message):
        parse_composition(text)


@given(
    st.lists(st.sampled_from([*"=,;% .-", "H2", "air", "CH4", "0", "20", "1e999", "wt%", "ppm", "bal"]), max_size=10)
)
def test_any_text_is_a_composition_or_a_value_error(pieces):
    try:
        names, zs, _ = parse_composition("H2=" + "".join(pieces))
    except ValueError:
        return
    assert len(names) == len(zs) and sum(zs) == approx(1.0) and min(zs) >= 0.0


@pytest.mark.parametrize("name", ["NG", "lng", "LPG", "RNG", "Biogas", "syngas", "natural gas", "Erdgas", "air"])
def test_a_mixture_is_no_compound(name):
    with pytest.raises(ValueError, match="is a mixture"):
        h2.flasher(["H2", name])


def test_names():
    assert cas_number("C2H5OH") == cas_number("ethanol") != cas_number("DME")
    assert len({cas_number(name) for name in ("H2", "para-hydrogen", "orthohydrogen")}) == 3
    with pytest.warns(UserWarning, match="'TBM' was taken for 2-methyl-2-propanethiol"):
        cas_number("TBM")


def test_an_unforeseen_error_is_one_line(monkeypatch):
    monkeypatch.delenv("H2THERMO_DEBUG", raising=False)
    monkeypatch.setattr("h2thermo_plugin.tables.annotate.write_grid", lambda *arguments: None + 1)
    result = command("table", "-z", "H2", "-T", "300K", "-P", "1bar")
    assert result.exit_code == 1 and result.stderr.count("\n") == 1 and "TypeError" in result.stderr


def test_a_small_table_imports_nothing_that_it_does_not_need(tmp_path):
    (tmp_path / "in.csv").write_text("T (degC),P (barg),H2,CH4\n15,70,20,80\n")
    code = "import sys; from h2thermo_plugin.cli import main; main(['table', 'in.csv'], standalone_mode=False);"
    code += "print(sorted({'pint', 'openpyxl', 'rich', 'charset_normalizer'} & set(sys.modules)))"
    assert python(code, cwd=tmp_path).stdout.endswith("[]\n")


def test_a_typed_lump_or_mixture_is_what_map_says():
    names, zs, _ = parse_composition("H2=20%,NG=79%,c6+=1%", meanings={"NG": "CH4=90%,hydrogen=10%", "C6+": "nC7"})
    assert dict(zip(names, zs)) == approx({"H2": 0.279, "CH4": 0.711, "nC7": 0.01})
    (_, lump), zs, _ = parse_composition("CH4=50wt%,C7+=50wt%", meanings={"C7+": "MW=110,SG=0.75"})
    assert lump == h2.PseudoComponent("C7+", MW=110, SG=0.75) and zs[0] / zs[1] == approx(110 / 16.04246)


def test_the_commands_take_a_typed_lump(in_tmp):
    gas, state, lump = "CH4=99.9%,C6+=0.1%", ("-T", "300K", "-P", "20bar"), ("--map", "C6+=MW=96,SG=0.72")
    assert '--map "C6+=nC6"' in command("props", gas, *state).output
    assert "only CH4, C6+" in command("props", gas, *state, "--map", "C7+=nC7").output
    for arguments in (("props", gas, *state), ("quality", gas)):
        result = json.loads(command(*arguments, *lump, "--json").stdout)
        assert result["components"] == ["CH4", "C6+"] and result["MW"] == approx(0.999 * 16.04246 + 0.096, rel=1e-5)
    assert command("table", "-z", gas, *state, *lump, "-o", "grid.csv").exit_code == 0
