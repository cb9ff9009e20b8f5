"""Hydrogen from methane: a steam reformer, an adiabatic shift reactor and a knock-out drum, with their heat."""

import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from thermo import EquilibriumStream

import h2thermo_plugin as h2

NAMES = ["CH4", "H2O", "H2", "CO", "CO2"]
METHANE, STEAM_TO_CARBON = 100.0, 3.0  # mol/s; by mole
FEED_T, REFORMER_T, SHIFT_INLET_T, DRUM_T = 800.0, 1150.0, 620.0, 313.15  # K
FEED_P, PRESSURE_DROP = 28e5, 1e5  # Pa; the drop is that of each unit


def reacted(stream, **options):
    """The outlet as a stream, and the heat put in, W."""
    result = h2.react(stream, P=stream.P - PRESSURE_DROP, **options)
    outlet = EquilibriumStream(stream.flasher, existing_flash=result.outlet, n=stream.n * result.moles)
    return outlet, stream.n * result.duty


def cooled(stream, T):
    outlet = EquilibriumStream(stream.flasher, T=T, P=stream.P - PRESSURE_DROP, ns=stream.ns)
    return outlet, outlet.energy - stream.energy


def plant(flasher):
    """Each stream, and each unit's heat."""
    feed = EquilibriumStream(flasher, T=FEED_T, P=FEED_P, ns=[METHANE, STEAM_TO_CARBON * METHANE, 0.0, 0.0, 0.0])
    heats = {}
    syngas, heats["reformer"] = reacted(feed, T=REFORMER_T)
    warm, heats["boiler"] = cooled(syngas, SHIFT_INLET_T)
    with warnings.catch_warnings():
        # By thermodynamics alone, any gas with CO could give carbon this cool. A shift catalyst does not make it.
        warnings.filterwarnings("ignore", "carbon could deposit")
        shifted, heats["shift"] = reacted(warm, inert=["CH4"])
    drum, heats["cooler"] = cooled(shifted, DRUM_T)
    gas, water = (EquilibriumStream(flasher, T=drum.T, P=drum.P, ns=phase.ns) for phase in (drum.gas, drum.liquid0))
    return {"feed": feed, "syngas": syngas, "shifted": shifted, "raw hydrogen": gas, "condensate": water}, heats


def main():
    flasher = h2.flasher(NAMES, "refined")
    streams, heats = plant(flasher)
    rows = {
        name: {"T / K": each.T, "P / bar": each.P / 1e5, "kg/s": each.m}
        | {f"{component} / mol/s": n for component, n in zip(NAMES, each.ns)}
        | {"H with formation / MW": each.energy_reactive / 1e6}
        for name, each in streams.items()
    }
    print("By refined:", pd.DataFrame(rows).round(2).to_string(), sep="\n")
    print("\nHeat put in / MW:", ", ".join(f"{unit} {heat / 1e6:.2f}" for unit, heat in heats.items()))
    products = streams["raw hydrogen"].energy_reactive + streams["condensate"].energy_reactive
    gain = products - streams["feed"].energy_reactive
    print(f"In all {sum(heats.values()) / 1e6:.4f} MW, and the products have {gain / 1e6:.4f} MW more than the feed")

    _, ax = plt.subplots(figsize=(7, 4.5), layout="constrained")
    Ts = np.linspace(800.0, 1300.0, 21)
    outlets = [h2.react(streams["feed"], T=T, P=streams["syngas"].P).outlet for T in Ts]
    ax.plot(Ts, [100 * np.array(each.zs) for each in outlets], label=NAMES)
    ax.axvline(REFORMER_T, color="grey", linestyle=":")
    ax.set(xlabel="reformer's outlet / K", ylabel="mol % at equilibrium", ylim=(0, None))
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    plt.savefig("reformer.png")
    print("Saved the picture reformer.png")
    return streams, heats


if __name__ == "__main__":
    main()
