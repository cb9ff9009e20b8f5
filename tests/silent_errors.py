"""How many values are more than 10 % off with no warning, and how many within 3 % have one."""

import warnings
from collections import Counter

import numpy as np

import h2thermo_plugin as h2
from h2thermo_plugin.fitting.shipped.error_map import LEFT_OUT, NAMES, pure_values, random_states
from h2thermo_plugin.optional import require

SEEN = (
    "Hydrogen", "Helium", "Neon", "Nitrogen", "Oxygen", "Argon", "CarbonMonoxide", "CarbonDioxide", "Methane", "Ethane",
    "Ethylene", "n-Propane", "n-Butane", "n-Hexane", "n-Decane", "n-Dodecane", "Benzene", "Water", "Ammonia",
    "HydrogenSulfide", "Methanol", "Ethanol", "DimethylEther", "SulfurHexafluoride",
)  # fmt: skip
MIXTURES = ("CH4", "N2", "CO", "CO2", "C2", "C3", "iC4", "nC7", "Ar", "He", "CH4 N2 CO2 C2", "CO CO2 CH4", "N2 Ar CH4")
GROUPS = {"fluids in the fit": SEEN, "fluids left out": LEFT_OUT, "hydrogen's mixtures": MIXTURES}


def cases(name, random, count):
    """The components, T, P, zs, and the expected values as [state][property]."""
    T, P = random_states(random, count, 800.0, 7e7)
    if name not in MIXTURES:
        cas = require("CoolProp.CoolProp").get_fluid_param_string(name, "CAS")
        return [cas], T, P, np.ones((count, 1)), pure_values(cas, T, P)
    names, hydrogen = ["H2", *name.split()], random.random((count, 1))
    zs = np.c_[hydrogen, (1.0 - hydrogen) * random.dirichlet(np.ones(len(names) - 1), count)]
    reference = h2.flasher(names, "multifluid")
    T, P, zs = (each[max(reference.constants.Tts) < T] for each in (T, P, zs))
    table = h2.evaluate(reference, T, P, zs, properties=NAMES)
    return names, T, P, zs, np.column_stack([table[each] for each in NAMES])


def run(group, models, count, seed=1):
    """By model: counts of "values", "off", "silent", "good" and "needless", in all and with each property's name."""
    counts, random = {model: Counter() for model in models}, np.random.default_rng(seed)
    with warnings.catch_warnings(action="ignore"):
        for name in GROUPS[group]:
            components, T, P, zs, expected = cases(name, random, count)
            for model in models:
                built = h2.flasher(components, model)
                for each, wanted in zip(NAMES, expected.T):
                    table = h2.evaluate(built, T, P, zs, properties=[each])
                    errors, is_marked = np.abs(table[each] / wanted - 1.0), table["status"] != "ok"
                    found = {"values": errors >= 0.0, "off": errors > 0.1, "good": errors < 0.03}
                    found |= {"silent": found["off"] & ~is_marked, "needless": found["good"] & is_marked}
                    for key, flags in found.items():
                        counts[model].update({key: flags.sum(), (key, each): flags.sum()})
    return counts
