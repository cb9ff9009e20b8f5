"""The search for missed phases: `missed_phases.py MODEL [STATES]`. It exits with 1 if a state is wrong or fails.

For `multifluid-published` it also counts how CoolProp's own flash does at each state.
"""

import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

from timing import row

# isort: split
import h2thermo_plugin as h2
import phase_sweep

STATES_OF_A_FLUID = 250


@cache
def coolprop_of(CASs):
    import CoolProp

    return CoolProp.AbstractState("HEOS", "&".join(CASs)), CoolProp.PT_INPUTS


def coolprop_outcome(state):
    """It has no third phase, so those states are counted apart; and it is not given absent components."""
    if state.phase_count > 2:
        return "CoolProp: three phases, not tried"
    CASs, zs = zip(*((cas, z) for cas, z in zip(state.constants.CASs, state.zs) if z))
    peer, inputs = coolprop_of(CASs)
    peer.set_mole_fractions(zs)
    try:
        peer.update(inputs, state.P, state.T)
    except ValueError:
        return "CoolProp: failed"
    return f"CoolProp: {'the same' if abs(peer.rhomolar() * state.V() - 1) < 1e-3 else 'another'} density"


if __name__ == "__main__":
    model, count = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 100_000
    is_plain = os.environ.get("H2THERMO_COMPILE") == "never"
    h2.set_compilation("never" if is_plain else "always")
    peer, seeds = coolprop_outcome if model == "multifluid-published" else None, range(count // STATES_OF_A_FLUID)
    run, short_cut = (
        partial(phase_sweep.run, count=STATES_OF_A_FLUID, model=model, peer=peer),
        partial(phase_sweep.short_cut_faults, model=model),
    )
    # Whatever is compiled for the first, the workers need not compile again.
    results, short_cuts = [run(0)], [] if is_plain else [short_cut(0)]
    with ProcessPoolExecutor() as pool:
        results += pool.map(run, seeds[1:])
        short_cuts += pool.map(short_cut, [] if is_plain else seeds[1:])
    counts = sum((each[0] for each in results), Counter())
    for name in sorted({*counts, "wrong", "failed"}):
        row(name, counts[name])
    row("states past evaluate's stability test", sum(each[0] for each in short_cuts))
    faults = [fault for each in results for fault in each[1]]
    faults += [(seed, f"{split} states past the test split") for seed, (_, split) in enumerate(short_cuts) if split]
    if faults:
        sys.exit("\n".join(map(str, faults)))
