"""Values that are far off with no warning: `silent_values.py [STATES]`, for each fluid.

It exits with 1 if a model has over 1 % of those, or warns of a tenth of its good values.
"""

import sys
from collections import Counter

from timing import row

# isort: split
import silent_errors

if __name__ == "__main__":
    count, models = int(sys.argv[1]) if len(sys.argv) > 1 else 2000, ("paper", "refined")
    groups = {group: silent_errors.run(group, models, count) for group in silent_errors.GROUPS}
    groups["all"] = {model: sum((each[model] for each in groups.values()), Counter()) for model in models}
    row("", "model", "values", "over 10 % off", "so, in silence", "of those within 3 %, warned of")
    for group, counts in groups.items():
        for model, n in counts.items():
            shares = n["off"] / n["values"], n["silent"] / n["values"], n["needless"] / n["good"]
            row(group, model, f"{n['values']:,}", *(f"{100 * share:.2f}" for share in shares))
    sys.exit(
        int(any(n["silent"] > 0.01 * n["values"] or n["needless"] > 0.1 * n["good"] for n in groups["all"].values()))
    )
