"""An existing thermo flowsheet (compressor, cooler, let-down valve), changed by one line: h2.amend."""

import matplotlib.pyplot as plt
import pandas as pd
from thermo import PRMIX, CEOSGas, CEOSLiquid, ChemicalConstantsPackage, EquilibriumStream, FlashVL
from thermo.interaction_parameters import IPDB

import h2thermo_plugin as h2

EFFICIENCY = 0.78


def existing_flasher():
    constants, correlations = ChemicalConstantsPackage.from_IDs(["hydrogen", "methane", "nitrogen"])
    kijs = IPDB.get_ip_asymmetric_matrix("ChemSep PR", constants.CASs, "kij")
    eos = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, "kijs": kijs}
    gas = CEOSGas(PRMIX, eos, HeatCapacityGases=correlations.HeatCapacityGases)
    liquid = CEOSLiquid(PRMIX, eos, HeatCapacityGases=correlations.HeatCapacityGases)
    return FlashVL(constants, correlations, gas=gas, liquid=liquid)


def flowsheet(flasher):
    feed = EquilibriumStream(flasher, T=298.15, P=80e5, zs=[0.70, 0.27, 0.03], m=2.0)
    flow = {"zs": feed.zs, "n": feed.n}
    compressed = EquilibriumStream(flasher, P=250e5, T=h2.compress(feed, 250e5, EFFICIENCY).outlet.T, **flow)
    cooled = EquilibriumStream(flasher, T=308.15, P=248e5, **flow)
    let_down = EquilibriumStream(flasher, P=20e5, H=cooled.H(), **flow)
    return feed, compressed, cooled, let_down


def summary(feed, compressed, cooled, let_down):
    return {
        "power / kW": (compressed.energy - feed.energy) / 1e3,
        "cooler duty / kW": (compressed.energy - cooled.energy) / 1e3,
        "density at 248 bar / kg/m3": cooled.rho_mass(),
        "cooling in the valve / K": cooled.T - let_down.T,
    }


def main():
    flasher = existing_flasher()
    streams = {"stock": flowsheet(flasher)}
    for model in ("paper", "refined"):
        streams[model] = flowsheet(h2.amend(flasher, model))  # the one line

    table = pd.DataFrame({model: summary(*each) for model, each in streams.items()})
    print(table.round(2))
    _, axes = plt.subplots(1, 4, figsize=(11, 3), layout="constrained")
    for ax, (name, values) in zip(axes, table.iterrows()):
        values.plot.bar(ax=ax, title=name, rot=0, color=[h2.MODEL_COLOURS[model] for model in streams])
    plt.savefig("flowsheet.png")
    print("Saved the picture flowsheet.png")
    return streams


if __name__ == "__main__":
    main()
