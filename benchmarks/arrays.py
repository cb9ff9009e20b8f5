"""h2.evaluate beside pyaga8, CoolProp, stock thermo and thermopack; its scaling and memory; and a long CSV file."""

import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import CoolProp
import numpy as np
import pandas as pd
import pyaga8
from timing import best_of, row

# isort: split
import h2thermo_plugin as h2
from gases import LEAN_GAS, with_hydrogen
from h2thermo_plugin.batch.evaluate import DEFAULT_PROPERTIES
from h2thermo_plugin.fitting.references import GERG_NAMES
from h2thermo_plugin.parameters.components import cas_number, short_name
from peers import thermopack_model

BINARY, BLEND, SPLITTING = {"H2": 0.2, "CH4": 0.8}, with_hydrogen(0.2, LEAN_GAS), {"H2": 0.5, "CH4": 0.5}
MODELS = ("paper", "refined", "multifluid")
GAS, COLD = ((250, 400), (1e5, 3e7)), ((110, 150), (3e6, 1e7))


def states(count, window):
    rng = np.random.default_rng(0)
    return rng.uniform(*window[0], count), rng.uniform(*window[1], count)


def gerg(gas):
    peer, composition = pyaga8.Gerg2008(), pyaga8.Composition()
    for name, z in gas.items():
        setattr(composition, GERG_NAMES[short_name(cas_number(name))], z)
    peer.set_composition(composition)

    def loop(Ts, Ps):
        for T, P in zip(Ts, Ps):
            peer.temperature, peer.pressure = T, P / 1e3
            peer.calc_density(0)
            peer.calc_properties()

    return loop


def coolprop(gas):
    peer = CoolProp.AbstractState("HEOS", "&".join(map(cas_number, gas)))
    peer.set_mole_fractions(list(gas.values()))
    return lambda Ts, Ps: [peer.update(CoolProp.PT_INPUTS, P, T) for T, P in zip(Ts, Ps)]


def stock(gas):
    peer, zs = h2.flasher(list(gas), "stock"), list(gas.values())
    return lambda Ts, Ps: [(s.rho(), s.mu(), s.k()) for s in (peer.flash(T=T, P=P, zs=zs) for T, P in zip(Ts, Ps))]


def thermopack(gas):
    peer, zs = thermopack_model(h2.flasher(list(gas)), list(gas)), list(gas.values())
    return lambda Ts, Ps: [peer.two_phase_tpflash(T, P, zs) for T, P in zip(Ts, Ps)]


def ratios():
    row("work", "peer", "peer / us", *(f"{model}, {n} thread(s)" for model in MODELS for n in (1, 2)))
    for label, gas, window, count, make_peer, peer_count in (
        ("H2-CH4 gas", BINARY, GAS, 10**6, gerg, 100_000),
        ("H2-CH4 gas", BINARY, GAS, 10**6, coolprop, 500),
        ("H2-CH4 gas", BINARY, GAS, 10**6, stock, 100),
        ("12 components, gas", BLEND, GAS, 10**6, gerg, 20_000),
        ("H2-CH4, two phases", SPLITTING, COLD, 10_000, thermopack, 3_000),
    ):
        T, P = states(count, window)
        zs, flashers = list(gas.values()), [h2.flasher(list(gas), model) for model in MODELS]
        assert set(h2.evaluate(flashers[0], T, P, zs)["phase"]) == {"VL" if window is COLD else "V"}
        peer, *ours = best_of(
            7,
            partial(make_peer(gas), T[:peer_count].tolist(), P[:peer_count].tolist()),
            *(partial(h2.evaluate, each, T, P, zs, threads=n) for each in flashers for n in (1, 2)),
        )
        peer /= peer_count
        row(label, make_peer.__name__, 1e6 * peer, *(peer * count / each for each in ours))


def scaling():
    row("states", "us a state", "MB beyond the results")
    flasher = h2.flasher(list(BINARY))
    for count in (10**6, 3 * 10**6, 10**7):
        arguments = (flasher, *states(count, GAS), list(BINARY.values()))
        (seconds,) = best_of(3, partial(h2.evaluate, *arguments))
        tracemalloc.start()
        h2.evaluate(*arguments)
        row(
            count,
            1e6 * seconds / count,
            (tracemalloc.get_traced_memory()[1] - count * (8 * len(DEFAULT_PROPERTIES) + 3)) / 1e6,
        )
        tracemalloc.stop()


def long_file(folder):
    path, (T, P) = Path(folder, "log.csv"), states(10**6, GAS)
    hydrogen = np.random.default_rng(1).uniform(0, 30, len(T))
    pd.DataFrame({"T (K)": T, "P (Pa)": P, "H2 (mol%)": hydrogen, "CH4 (mol%)": 100 - hydrogen}).to_csv(
        path, index_label="row"
    )
    # The peak in /proc starts afresh in a new program; getrusage would include this process's.
    code = f"from h2thermo_plugin.cli import main; main(['table', {str(path)!r}], standalone_mode=False);"
    code += "print(open('/proc/self/status').read())"
    start = time.perf_counter()
    status = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    kilobytes = int(status.split("VmHWM:")[1].split()[0])
    row("a million rows of CSV: s, peak MB", time.perf_counter() - start, kilobytes * 1024 / 1e6)


if __name__ == "__main__":
    h2.set_compilation("always")
    warnings.simplefilter("ignore", UserWarning)
    ratios()
    scaling()
    with tempfile.TemporaryDirectory() as scratch:
        long_file(scratch)
