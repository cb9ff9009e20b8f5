"""An electrolyser's wet hydrogen: cooled, compressed in stages with the water drained, and dried to 5 ppm."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from thermo import EquilibriumStream

import h2thermo_plugin as h2

HYDROGEN_FLOW = 100.0 / 3600  # kg/s
STACK_T, STACK_P, COOLED = 343.15, 10e5, 298.15  # K, Pa, K
STAGE_PRESSURES, EFFICIENCY = (33e5, 107e5, 350e5), 0.75
DRY = 5e-6  # mole fraction of water, the limit for fuel cells
WATER = 1


def gas(flasher, T, P, water):
    """A stream with all the hydrogen, and this mole fraction of water."""
    moles = 1e3 * HYDROGEN_FLOW / flasher.constants.MWs[0]
    return EquilibriumStream(flasher, T=T, P=P, ns=[moles, moles * water / (1 - water)])


def plant(flasher):
    """A row for the gas that leaves each step. The little hydrogen that dissolves in the drains is neglected."""

    def step(before, after, power=0.0):
        return {
            "P / bar": after.P / 1e5,
            "water / ppm": 1e6 * after.zs[WATER],
            "dew point / degC": h2.water_dew_point(flasher, after.P, after.zs).T - 273.15,
            "water removed / kg/h": 3600 * (before.ms[WATER] - after.ms[WATER]),
            "power / kW": power / 1e3,
        }

    def saturated(T, P):
        return gas(flasher, T, P, h2.water_content(flasher, T, P, [1.0, 0.0]))

    hot, stream = saturated(STACK_T, STACK_P), saturated(COOLED, STACK_P)
    rows = {"stack": step(hot, hot), "cooler": step(hot, stream)}
    for number, P in enumerate(STAGE_PRESSURES, 1):
        power, cooled = stream.n * h2.compress(stream, P, EFFICIENCY).work, saturated(COOLED, P)
        rows[f"stage {number}"], stream = step(stream, cooled, power), cooled
    rows["dryer"] = step(stream, gas(flasher, COOLED, stream.P, DRY))
    return pd.DataFrame(rows).T


def main():
    flasher = h2.flasher(["H2", "H2O"], "refined")
    table = plant(flasher)
    print(table.round(2).to_string())

    _, ax = plt.subplots(figsize=(8, 5), layout="constrained")
    ax.set_prop_cycle(color=plt.get_cmap("plasma")(np.linspace(0.8, 0.0, 5)))
    pressures = np.geomspace(5e5, 700e5, 25)
    for celsius in (70, 25, 5, -20, -40):
        ppm = 1e6 * h2.water_content(flasher, 273.15 + celsius, pressures, [1.0, 0.0])
        ax.loglog(pressures / 1e5, ppm, label=f"saturated at {celsius} °C" + (", over ice" if celsius < 0 else ""))
    ax.plot(table["P / bar"], table["water / ppm"], "ko--", label="the plant")
    for name, row in table.iterrows():
        ax.annotate(name, (row["P / bar"], row["water / ppm"]), xytext=(6, 5), textcoords="offset points")
    ax.axhline(1e6 * DRY, color="grey", linestyle=":", label="5 ppm")
    ax.set(xlabel="P / bar", ylabel="water in hydrogen / ppm by mole")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    plt.savefig("electrolyser_drying.png")
    print("Saved the picture electrolyser_drying.png")
    return table


if __name__ == "__main__":
    main()
