"""Random feeds through h2.react: `reactions.py [FLUIDS]`, with 25 reactors for each fluid."""

import sys
from collections import Counter

from timing import row

# isort: split
from reaction_sweep import run

if __name__ == "__main__":
    for model in ("paper", "refined", "multifluid"):
        total = Counter()
        for seed in range(int(sys.argv[1]) if len(sys.argv) > 1 else 40):
            counts, faults = run(seed, 25, model)
            total += counts
            for fault in faults:
                print(model, *fault)
        row(model, *(f"{name}: {count}" for name, count in sorted(total.items())))
