"""The hydrogen that a salt cavern takes over a cushion of N2, CH4 or CO2, and what the brine in its sump does to it.

The gases mix fully, the rock holds the temperature, and gas and brine come to equilibrium.
"""

import matplotlib.pyplot as plt
import pandas as pd
from scipy.optimize import brentq
from thermo import EquilibriumStream

import h2thermo_plugin as h2

VOLUME, T = 500e3, 318.15  # m3, K
P_EMPTY, P_FULL = 60e5, 180e5
SUMP_WATER, SALINITY = 20e6, 6.0  # kg; mol of NaCl per kg of water, near saturation
STANDARD = {"T": 288.15, "P": 101325.0}


def inventory(flasher, P, hydrogen):
    """The cavern's contents as a stream: moles in place of mol/s."""
    return EquilibriumStream(flasher, T=T, P=P, zs=[hydrogen, 1 - hydrogen], Q=VOLUME)


def cycle(flasher):
    """Fill from the cushion alone to the highest pressure, then draw the mixture down again."""
    cushion = inventory(flasher, P_EMPTY, 0.0)
    fraction = brentq(lambda z: inventory(flasher, P_FULL, z).ns[1] - cushion.n, 0.01, 0.99)
    full, drawn_down = inventory(flasher, P_FULL, fraction), inventory(flasher, P_EMPTY, fraction)
    return {
        "cushion / t": cushion.m / 1e3,
        "H2 injected / t": full.ms[0] / 1e3,
        "working H2 / t": (full.ms[0] - drawn_down.ms[0]) / 1e3,
        "H2 in the gas / mol %": 100 * fraction,
    }


def sump(gas, model, hydrogen, salinity):
    """The full cavern's gas over its brine. The brine takes up too little to change the gas."""
    wet, dry_gas = h2.flasher(["H2", gas, "H2O"], model, salinity=salinity), [hydrogen, 1 - hydrogen]
    brine = wet.flash(T=T, P=P_FULL, zs=[*(0.9 * z for z in dry_gas), 0.1]).liquid0
    return {
        "water in the gas / ppm": 1e6 * h2.water_content(wet, T, P_FULL, dry_gas),
        "H2 in the sump / t": SUMP_WATER * brine.ws()[0] / brine.ws()[2] / 1e3,
    }


def for_a_simulator(gas, model, hydrogen, P):
    """What a reservoir simulator asks of gas and brine. The ratios are to their volumes at 15 degC and 1 atm."""
    wet = h2.flasher(["H2", gas, "H2O"], model, salinity=SALINITY)
    state = wet.flash(T=T, P=P, zs=[0.5 * hydrogen, 0.5 * (1 - hydrogen), 0.5])
    vapour, brine = state.gas, state.liquid0
    standard_gas = wet.flash(**STANDARD, zs=[hydrogen, 1 - hydrogen, 0.0]).V()
    standard_brine = brine.zs[2] * wet.flash(**STANDARD, zs=[0.0, 0.0, 1.0]).V()  # of that water, with its salt
    return {
        "gas density / kg/m3": vapour.rho_mass(),
        "gas viscosity / mPa s": 1e3 * vapour.mu(),
        "Bg / m3/Sm3": vapour.V() / ((1 - vapour.zs[2]) * standard_gas),
        "brine density / kg/m3": brine.rho_mass(),
        "brine viscosity / mPa s": 1e3 * brine.mu(),
        "brine compressibility / 1/GPa": 1e9 * brine.kappa(),
        "Bw / m3/Sm3": brine.V() / standard_brine,
        "Rsw / Sm3/Sm3": (1 - brine.zs[2]) * standard_gas / standard_brine,
        "interfacial tension / mN/m": 1e3 * state.sigma(),
        "H2's diffusivity in the gas / mm2/s": 1e6 * h2.diffusivities(vapour)[0],
        "H2's diffusivity in the brine / mm2/s": 1e6 * h2.diffusivities(brine)[0],
    }


def main():
    models = ["stock", "paper", "refined"]
    rows = {(gas, model): cycle(h2.flasher(["H2", gas], model)) for gas in ("N2", "CH4", "CO2") for model in models}
    table = pd.DataFrame(rows).T.rename_axis(["cushion", "model"])
    print(table.round(1).to_string())
    hydrogen = table["H2 in the gas / mol %"].xs("refined", level="model") / 100
    liquids = {"fresh water": 0.0, "brine": SALINITY}
    rows = {
        (gas, liquid): sump(gas, "refined", fraction, salinity)
        for gas, fraction in hydrogen.items()
        for liquid, salinity in liquids.items()
    }
    wet = pd.DataFrame(rows).T.rename_axis(["cushion", "sump"])
    print(f"\nAt {P_FULL / 1e5:g} bar, by refined:", wet.round(1).to_string(), sep="\n")
    pressures = (P_EMPTY, 0.5 * (P_EMPTY + P_FULL), P_FULL)
    inputs = {f"{P / 1e5:g} bar": for_a_simulator("CH4", "refined", hydrogen["CH4"], P) for P in pressures}
    print("\nFor a reservoir simulator, with the cushion of CH4:")
    print(pd.DataFrame(inputs).to_string(float_format="{:.5g}".format))

    _, axes = plt.subplots(1, 3, figsize=(12, 3.8), layout="constrained")
    table["working H2 / t"].unstack("model")[models].plot.bar(ax=axes[0], rot=0, title="working H2 / t")
    for ax, column in zip(axes[1:], wet.columns):
        wet[column].unstack("sump")[list(liquids)].plot.bar(ax=ax, rot=0, title=column, color=["skyblue", "navy"])
    for ax in axes:
        ax.set_ylim(0, 1.35 * ax.get_ylim()[1])  # room for the legend
    plt.savefig("cavern_storage.png")
    print("Saved the picture cavern_storage.png")
    return table


if __name__ == "__main__":
    main()
