"""The whole seeded sweep: `round_trips.py MODEL [STATES]`. It exits with 1 if an amended model misses a state."""

import os
import signal
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from timing import row

# isort: split
import h2thermo_plugin as h2
import sweep

PATIENCE = 3.0  # s for one of thermo's flashes, some of which run for many minutes


class TooSlow(BaseException):
    pass


def give_up(*unused):
    raise TooSlow


def outcome_in_time(*arguments):
    signal.signal(signal.SIGALRM, give_up)
    signal.setitimer(signal.ITIMER_REAL, PATIENCE, 0.01)  # again and again, as thermo's bare excepts swallow it
    try:
        return sweep.outcome(*arguments)
    except TooSlow:
        return "failed"
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


if __name__ == "__main__":
    model, count = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 5040
    h2.set_compilation(os.environ.get("H2THERMO_COMPILE", "always"))
    # thermo's solvers stop at 1e-6 in the specification, so its states are judged a hundred times more leniently.
    run = partial(sweep.run, model=model, **({"tolerance": 1e-4, "judge": outcome_in_time} if model == "stock" else {}))
    batches = [range(start, min(start + 21, count)) for start in range(0, count, 21)]
    results = [run(batches[0])]  # whatever is compiled for these, the workers need not compile again
    with ProcessPoolExecutor() as pool:
        results += pool.map(run, batches[1:])
        results += pool.map(partial(run, tanks=True), batches[: len(batches) // 4] if model != "stock" else [])
    counts, misses = sum((each[0] for each in results), Counter()), [miss for each in results for miss in each[1]]
    print({kind: n for (name, kind), n in counts.items() if name == "states"})
    row("specification", "right", "another answer", "wrong", "failed")
    for name in ("TP", *sweep.SPECIFICATIONS):
        row(name, *(counts[name, outcome] for outcome in ("right", "another answer", "wrong", "failed")))
    if model != "stock" and misses:
        sys.exit("\n".join(map(str, misses)))
