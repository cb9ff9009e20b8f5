"""A Claude cycle that liquefies hydrogen, precooled by liquid nitrogen: its work, its chart, and what would freeze."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import h2thermo_plugin as h2

FLUID = "equilibrium hydrogen"  # as if every passage held a catalyst, so the heat of conversion is in the duties
AMBIENT, PRECOOLED, EXPANDER_INLET, APPROACH = 300.0, 80.0, 55.0, 2.0  # K
LOW, HIGH = 1.2e5, 40e5  # Pa
STAGES, COMPRESSOR, EXPANDER = 5, 0.8, 0.8  # the last two are isentropic efficiencies
SHARE = 0.65  # of the compressed gas, which goes through the expander; the rest goes through the valve
NITROGEN_WORK = 0.5 * 3.6e6  # J/kg, assumed for making the liquid
IMPURITIES = {"H2O": 5e-6, "CO2": 2e-6, "CH4": 100e-6, "Ar": 300e-6, "N2": 300e-6}  # the limits of ISO 14687 for fuel


def cold_box(flasher):
    """Below the precooler: the states, the yield of liquid, and the least difference in T between the two sides."""
    precooled, branch = (flasher.flash(T=T, P=HIGH) for T in (PRECOOLED, EXPANDER_INLET))
    returned, liquid = flasher.flash(T=PRECOOLED - APPROACH, P=LOW), flasher.flash(P=LOW, VF=0)
    vapour, expanded = flasher.flash(P=LOW, VF=1), h2.expand(branch, LOW, EXPANDER)
    liquefied = (returned.H() - precooled.H() + SHARE * expanded.work) / (returned.H() - liquid.H())
    throttled = flasher.flash(P=LOW, VF=1 - liquefied / (1 - SHARE))
    states = [precooled, branch, flasher.flash(P=HIGH, H=throttled.H()), throttled, vapour, expanded.outlet, returned]

    # Each side's heat, counted from the cold end, with a kink where the expander's stream leaves or joins it.
    warm = np.linspace(states[2].T, PRECOOLED, 60)
    H = h2.evaluate(flasher, T=warm, P=HIGH, properties=["H"])["H"]
    given = (1 - SHARE) * (H - H[0]) + SHARE * np.maximum(H - branch.H(), 0)
    cold = np.linspace(vapour.T + 0.01, returned.T, 60)
    H = h2.evaluate(flasher, T=cold, P=LOW, properties=["H"])["H"]
    taken = (1 - SHARE - liquefied) * (H - vapour.H()) + SHARE * np.maximum(H - expanded.outlet.H(), 0)
    return states, liquefied, (warm - np.interp(given, taken, cold)).min()


def cycle(flasher):
    """The states, the yield, and the terms of the work in J for each mole that is compressed."""
    states, liquefied, pinch = cold_box(flasher)
    print(f"{liquefied:.1%} of the gas is liquefied; the cold exchangers' sides are {pinch:.1f} K apart or more.")
    Ps = np.geomspace(LOW, HIGH, STAGES + 1)
    compression = sum(h2.compress(flasher.flash(T=AMBIENT, P=P), to, COMPRESSOR).work for P, to in zip(Ps, Ps[1:]))

    warm, back = flasher.flash(T=AMBIENT, P=HIGH), flasher.flash(T=AMBIENT - APPROACH, P=LOW)
    duty = warm.H() - states[0].H() - (1 - liquefied) * (back.H() - states[-1].H())
    nitrogen = h2.flasher(["N2"], "multifluid")
    uptake = nitrogen.flash(T=back.T, P=101325.0).H_mass() - nitrogen.flash(P=101325.0, VF=0).H_mass()
    expansion = -SHARE * (states[1].H() - states[5].H())
    works = {"compressors": compression, "liquid nitrogen": duty / uptake * NITROGEN_WORK, "expander": expansion}
    return [warm, *states, back], liquefied, pd.Series(works)


def freezing(places):
    """Each impurity alone, at the high pressure. It must be removed before any place where its margin is negative."""
    points = {
        name: h2.freezing_point(h2.flasher([FLUID, name], "multifluid"), HIGH, [1 - z, z]).T
        for name, z in IMPURITIES.items()
    }
    table = pd.DataFrame({"ppm": 1e6 * pd.Series(IMPURITIES), "freezes at / K": points})
    return table.assign(**{f"margin, {name} / K": state.T - table["freezes at / K"] for name, state in places.items()})


def main():
    flasher = h2.flasher([FLUID], "multifluid")
    states, liquefied, works = cycle(flasher)
    feed, liquid = flasher.flash(T=AMBIENT, P=LOW), flasher.flash(P=LOW, VF=0)
    works = works / (liquefied * 1e-3 * feed.MW()) / 3.6e6
    works["total"] = works.sum()
    works["the least possible"] = (
        liquid.H_mass() - feed.H_mass() - AMBIENT * (liquid.S_mass() - feed.S_mass())
    ) / 3.6e6
    print("Work in kWh/kg of liquid:")
    print(works.round(2).to_string())
    impurities = freezing({"precooler": states[1], "expander": states[2], "valve": states[3]})
    print(impurities.round(1).to_string())

    chart = h2.chart(flasher, kind="Ts", P_min=5e4)
    ax = chart.plot(plt.subplots(figsize=(9, 6.5), layout="constrained")[1], dict(enumerate(states, 1)), label="cycle")
    chart.draw([states[2], states[6]], ax, color="tab:orange", label="expander")
    chart.draw([states[4], liquid], ax, color="tab:purple", label="product")
    ax.set_title(f"Precooled Claude cycle: {works['total']:.1f} kWh/kg")
    plt.savefig("liquefier.png")
    print("Saved the picture liquefier.png")
    return states, liquefied, works, impurities


if __name__ == "__main__":
    main()
