import warnings
from math import inf, nan

import numpy as np
import pytest

import h2thermo_plugin as h2
from h2thermo_plugin.parameters.files import load_model, model_text
from helpers import flasher

GOOD = {"T": 300, "P": 1e6, "zs": [0.2, 0.8]}


@pytest.mark.parametrize(
    "change, message",
    [
        ({"T": nan}, "T is nan"),
        ({"T": -1}, "T is -1"),
        ({"T": "hot"}, "T is 'hot'"),
        ({"P": inf}, "P is inf"),
        ({"P": 0}, "P is 0"),
        ({"zs": [1.2, -0.2]}, "negative"),
        ({"zs": [1.0, -1e-9]}, "negative"),
        ({"zs": [inf, -inf]}, r"zs\[0\] is inf"),
        ({"zs": [1.0]}, "1 fractions for 2"),
        ({"zs": [20, 80]}, "divide percentages by 100"),
        ({"zs": [0.2, 0.7]}, "sums to 0.9"),
        ({"zs": [nan, 1]}, r"zs\[0\] is nan"),
        ({"zs": None}, "zs is missing"),
        ({"T": None}, "two specifications"),
        ({"H": 0}, "two specifications"),
        ({"T": None, "VF": 1.5}, "VF is 1.5"),
        ({"T": None, "H": 1e9}, "no state with T from"),
        ({"P": None, "V": 1e-6}, "covolume"),
    ],
)
def test_flash_names_the_cause(change, message):
    with pytest.raises(ValueError, match=message):
        flasher("H2", "CH4").flash(**GOOD | change)


@pytest.mark.parametrize(
    "components, options, message",
    [
        (["H2", "unobtainium"], {}, "unknown component 'unobtainium'"),
        (["H2", ""], {}, "unknown component"),
        (["H2", "hydrogen"], {}, "repeated"),
        ([], {}, "no components"),
        ("H2", {}, "give a list"),
        (["parahydrogen"], {}, "multifluid"),
        (["H2O", "NaCl"], {}, "sodium chloride is an ionic solid.*salinity="),
        (["H2O", "KOH"], {"model": "stock"}, "salinity="),
        (["H2O", "ammonium chloride"], {}, "salinity="),
        (["H2O", "CaCO3"], {"model": "multifluid"}, "salinity="),
        (["H2"], {"salinity": 1.0}, "no water"),
        (["H2O"], {"salinity": 1.0, "model": "stock"}, "no brine"),
        ([h2.PseudoComponent("C7+", 110, SG=0.75)] * 2, {}, "repeated"),
        (["H2"], {"model": "best"}, "unknown model 'best'"),
        (["H2", "CH4"], {"kijs": {("H2", "N2"): 0}}, "not one of the components"),
        (["H2", "CH4"], {"kijs": [[0, 1], [2, 0]]}, "symmetric"),
        (["H2", "CH4"], {"kijs": [0.1]}, "2 by 2"),
        (["H2", "CH4"], {"xi_ij": {("H2", "CH4"): -1}}, "positive"),
        (["H2", "CH4"], {"model": "refined", "zeta_ij": {("H2", "CH4"): 1}}, "does not use"),
    ],
)
def test_flasher_names_the_cause(components, options, message):
    with pytest.raises(ValueError, match=message):
        h2.flasher(components, **options)


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("Tc_K = 32.06", "Tc = 32.06", r"components.hydrogen.eos.Tc_K is missing.*eos.Tc is not a known key"),
        ("Tc_K = 32.06", "Tc_K = -3", "hydrogen.eos.Tc_K: .*greater than 0"),
        ("omega = -0.0479", "omega = nan", "eos.omega: .*finite"),
        ("k = -0.33516", 'k = "small"', "components.methane.kij.k: "),
        ('form = "constant"', 'form = "cubic"', "methane.kij: .*cubic"),
        ("format_version = 4", "format_version = 7", "format_version is 7.*upgrade"),
        ("format_version = 4", "", "format_version is missing"),
        ('"lbc"', '"dilute-residual"', "no component has a viscosity table"),
        ("name =", "name", "not valid TOML.*line 2"),
    ],
)
def test_a_malformed_parameter_file_names_the_key(old, new, message, tmp_path):
    (path := tmp_path / "mine.toml").write_text(model_text(load_model("paper")).replace(old, new))
    with pytest.raises(ValueError, match=message):
        h2.flasher(["H2"], path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_parameter_file_saved_on_windows_loads(encoding, tmp_path):
    (path := tmp_path / "mine.toml").write_text(model_text(load_model("paper")), encoding=encoding, newline="\r\n")
    assert load_model(path) == load_model("paper")


@pytest.mark.parametrize("kind", [list, tuple, np.array])
def test_any_sequence_and_zero_fractions_serve(kind):
    state = flasher("H2", "N2", "CH4").flash(T=140, P=3e6, zs=kind([0.3, 0.0, 0.7]))
    assert pytest.approx(flasher("H2", "CH4").flash(T=140, P=3e6, zs=[0.3, 0.7]).VF, rel=1e-9) == state.VF


@pytest.mark.parametrize("kind", [list, np.array])
def test_round_off_is_put_right(kind):
    state = flasher("H2", "N2", "CH4").flash(T=140, P=3e6, zs=kind([0.3, -3e-17, 0.7 + 5e-7]))
    assert state.zs[1] == 0.0 and sum(state.zs) == pytest.approx(1.0, abs=1e-15) and state.gas.zs[1] == 0.0


@pytest.mark.parametrize(
    "given, count",
    [
        ({"T": 1100, "P": 2e8, "zs": [0.5, 0.5]}, 1),
        ({"T": 80, "P": 1e6, "zs": [0.5, 0.5]}, 2),  # the liquid is too dense for LBC as well
        ({"T": 1000, "P": 1e8, "zs": [1, 0]}, 0),
        ({"T": 91, "P": 1e7, "zs": [0, 1]}, 2),  # too dense, and it melts at 93 K
        ({"P": 1e5, "H": 60e3, "zs": [0.5, 0.5]}, 1),
        ({"P": 1e5, "VF": 0.55, "zs": [0.5, 0.5]}, 2),  # likewise
        ({"P": 1e5, "H": -5517, "zs": [1, 0]}, 0),  # 92 K: the search passes below the range
    ],
)
def test_one_warning_for_each_cause_and_none_for_trial_states(given, count):
    built = flasher("H2", "CH4")
    with warnings.catch_warnings(record=True, action="always") as caught:
        warnings.simplefilter("ignore", h2.EstimateWarning)
        state = built.flash(**given)
        state.mu(), state.k(), state.phases[-1].mu()
    assert [(each.category, each.filename) for each in caught] == [(h2.OutOfRangeWarning, __file__)] * count
