"""Values that are far off with no warning: `silent_values.py [STATES]`, for each fluid. It exits with 1 above 1 %."""

import sys

from timing import row

# isort: split
import silent_errors

if __name__ == "__main__":
    count, worst = int(sys.argv[1]) if len(sys.argv) > 1 else 2000, 0.0
    row("", "model", "values", "over 10 % off", "so, in silence", "of those within 3 %, warned of")
    for group in silent_errors.GROUPS:
        for model, n in silent_errors.run(group, ("paper", "refined"), count).items():
            shares = n["off"] / n["values"], n["silent"] / n["values"], n["needless"] / n["good"]
            row(group, model, f"{n['values']:,}", *(f"{100 * share:.2f}" for share in shares))
            worst = max(worst, shares[1], 0.1 * shares[2])
    sys.exit(int(worst > 0.01))
