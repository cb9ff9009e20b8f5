import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import h2thermo_plugin as h2
from helpers import command, flasher

pytestmark = pytest.mark.usefixtures("compiled")


@pytest.mark.parametrize("kind, families", [("Ts", {"P", "H_mass"}), ("Ph", {"T", "S_mass"})])
def test_a_pure_fluids_lines_are_coolprops(kind, families):
    built = flasher("parahydrogen", model="multifluid")
    frame = h2.chart(built, None, kind, T_min=18.0, T_max=80.0).to_frame().dropna(subset="T")
    assert set(frame["line"]) == {"boundary", "VF", *families}
    for name in ("VF", *families):
        assert frame[frame["line"] == name][name].to_numpy() == approx(frame[frame["line"] == name]["value"].to_numpy())
    zero = built.flash(T=50.0, P=1e5)
    offsets = [PropsSI(key, "T", 50.0, "P", 1e5, "ParaHydrogen") - zero.value(f"{key}_mass") for key in "HS"]
    for row in frame[frame["T"] < 32.9][::23].itertuples():
        assert PropsSI("S", "P", row.P, "H", row.H_mass + offsets[0], "ParaHydrogen") - offsets[1] == approx(
            row.S_mass, abs=0.1
        )
    assert frame[frame["line"] == "boundary"]["T"].max() == approx(32.938, abs=0.01)


def test_an_isobar_turns_at_both_ends_of_its_plateau():
    built = flasher("N2", model="multifluid")
    (line,) = (line for line in h2.chart(built, isobars=[5e5], isenthalps=[], qualities=[]).lines if line.line == "P")
    boiling = np.isclose(line.T, PropsSI("T", "P", 5e5, "Q", 0, "Nitrogen"))
    heat = PropsSI("H", "P", 5e5, "Q", 1, "Nitrogen") - PropsSI("H", "P", 5e5, "Q", 0, "Nitrogen")
    assert np.ptp(line.H_mass[boiling]) == approx(heat) and (np.diff(line.S_mass) > 0).all()


def test_a_mixtures_chart_with_states():
    built, zs = flasher("H2", "CO2", model="multifluid"), [0.03, 0.97]
    result, envelope = h2.chart(built, zs, "Ph", T_min=225.0), h2.phase_envelope(built, zs, T_min=225.0)
    assert np.nanmax(result.lines[0].T) == approx(envelope.cricondentherm.T, abs=0.1)
    inlet = built.flash(T=300.0, P=15e6, zs=zs)
    ax = result.plot(states={"$in": inlet, "out": built.flash(P=3e6, H=inlet.H(), zs=zs)})
    path = ax.lines[-1].get_xydata()
    assert path[:, 0] == approx(inlet.H_mass() / 1e3) and path[[0, -1], 1] == approx([15.0, 3.0]) and len(path) > 10
    ax.figure.canvas.draw()
    plt.close(ax.figure)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"kind": "hs"}, '"Ts" or "Ph"'),
        ({"T_min": 400.0}, "T_max"),
        ({"qualities": [50]}, "from 0 to 1"),
        ({"isobars": [-1]}, "positive"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        h2.chart(flasher("H2"), **options)


def test_the_command(in_tmp):
    assert (
        command("chart", "H2", "--kind", "ph", "--state", "T=300K,P=50bar", "--state", "T=100K,P=5bar").exit_code == 0
    )
    assert command("chart", "H2", "-o", "lines.csv").exit_code == 0
    assert {"line", "T (K)", "H_mass (J/kg)"} <= set(pd.read_csv("lines.csv"))
    assert "two of T, P and VF" in command("chart", "H2", "--state", "300K").output
