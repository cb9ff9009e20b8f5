"""Flashers and states, as `print` and a notebook show them."""

import json
import pickle
import warnings
from types import SimpleNamespace

import pytest
import thermo

import h2thermo_plugin as h2
from h2thermo_plugin.parameters.files import shipped_text
from helpers import command, flasher


def in_a_notebook(thing):
    texts = []
    thing._repr_pretty_(SimpleNamespace(text=texts.append), False)
    return "".join(texts)


@pytest.mark.parametrize("model", ["paper", "refined", "multifluid"])
@pytest.mark.parametrize("names", [["hydrogen"], ["hydrogen", "methane"]])
def test_a_flasher_shows_its_model_and_components(model, names):
    built = flasher(*names, model=model)
    for each in (
        built,
        pickle.loads(pickle.dumps(built)),
        type(built).from_json(json.loads(json.dumps(built.as_json()))),
    ):
        assert str(each) == in_a_notebook(each) and len(str(each)) < 100
        assert f'"{model}": {", ".join(names)}; a gas and one liquid' in str(each)


def test_salt_and_liquids_are_shown():
    assert "2 mol NaCl per kg of water; a gas and up to 2 liquids" in str(
        h2.flasher(["H2", "H2O"], liquids=2, salinity=2)
    )


def test_a_state_has_the_rows_of_props():
    state = flasher("H2", "H2O", "nC6", liquids=2).flash(T=320.0, P=5e6, zs=[0.4, 0.3, 0.3])
    props = command("props", "hydrogen=0.4,water=0.3,hexane=0.3", "-T", "320K", "-P", "5MPa", "--liquids", 2).stdout
    lines = [line.split() for line in str(state).splitlines() if "Warning" not in line and "---" not in line]
    assert len(lines) > 20 and [line for line in lines if line not in map(str.split, props.splitlines())] == []
    assert str(state).isascii() and in_a_notebook(state) == str(state)
    assert isinstance(state, thermo.EquilibriumState) and repr(state).startswith("EquilibriumState(T=320.0")
    assert str(thermo.EquilibriumState.from_json(json.loads(json.dumps(state.as_json())))) == str(state)


def test_a_terminal_puts_no_styles_into_the_text(monkeypatch):
    state = flasher("H2").flash(T=300.0, P=1e5)
    expected = str(state)
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    assert str(state) == expected and "\x1b" not in expected


def test_an_edited_file_does_not_pass_for_the_shipped_model(tmp_path):
    text = shipped_text("paper.toml")
    for content, name in ((text, '"paper"'), (text.replace("-0.33516", "0.0"), '"paper, changed"')):
        (path := tmp_path / "mine.toml").write_text(content, "utf-8")
        assert name in str(h2.flasher(["H2", "CH4"], path))


def test_printing_lists_the_warnings_and_uses_up_none():
    state = h2.flasher(["H2", "H2O"]).flash(T=555.0, P=2e7, zs=[0.5, 0.5])
    with warnings.catch_warnings(action="error"):
        assert "EstimateWarning: liquid water's compressibility" in str(state)
    with pytest.warns(h2.EstimateWarning):
        state.liquid0.kappa()


def test_a_state_without_heat_capacities_prints_the_rest():
    constants = thermo.ChemicalConstantsPackage(
        names=["nitrogen"], MWs=[28.01], Tcs=[126.2], Pcs=[3.4e6], omegas=[0.04]
    )
    eos = {key: getattr(constants, key) for key in ("Tcs", "Pcs", "omegas")}
    bare = thermo.FlashPureVLS(constants, None, thermo.CEOSGas(thermo.PRMIX, eos), [], [])
    text = str(state := h2.amend(bare).flash(T=300.0, P=1e5))
    assert state.value("betas", state.gas) == 1.0
    assert "density" in text and "enthalpy" not in text and text.count("Left out: nitrogen has no ideal-gas") == 1


def test_the_version():
    assert command("--version").stdout.split()[-1] == h2.__version__ > "0.1.0"
