"""A judge of stability that shares no search with the flash: damped substitution from many random compositions."""

from math import exp, log

from h2thermo_plugin.compiled.tasks import Task
from h2thermo_plugin.correlations.arrays import table, vector
from h2thermo_plugin.correlations.constants import LIQUID, VAPOUR
from h2thermo_plugin.flash.solver import solver_of

RANDOM_STARTS = 30


def lowest_distance(system, numbers, out) -> int:
    """`numbers` is T, P, the number of phases, ln(f_i / P) (1 for an absent component), and each phase's fractions."""
    n, count, seed = len(system.MWs), int(numbers[2]), 12345
    rows, columns = system.eos.workspace()
    conditions = system.eos.conditions(numbers[0], numbers[1], table(rows, columns))
    ln_ws, ws, ln_phis, lowest = vector(n), vector(n), vector(n), out[0]
    for start in range(2 * (n + RANDOM_STARTS)):
        root, number = VAPOUR if start % 2 else LIQUID, start // 2
        for i in range(n):
            seed = seed * 16807 % 2147483647
            chance, own = seed / 2147483647.0, log(numbers[3 + n * (1 + number % count) + i] + 1e-200)
            if number < n:
                ln_ws[i] = 0.0 if i == number else -8.0
            elif number < n + RANDOM_STARTS // 2:
                ln_ws[i] = log(chance) * (1 + number % 4)  # anywhere
            else:
                ln_ws[i] = own + (chance - 0.5) * (1 + 3 * (number % 3))  # near one of the phases
        last = 1e300
        for _ in range(80):
            largest = -1e300
            for i in range(n):
                largest = max(largest, ln_ws[i] if numbers[3 + i] != 1.0 else -1e300)
            total = distance = 0.0
            for i in range(n):
                ws[i] = exp(max(ln_ws[i] - largest, -600.0)) if numbers[3 + i] != 1.0 else 0.0
                total += ws[i]
            for i in range(n):
                ws[i] /= total
            conditions.fill_ln_phis(ws, root, ln_phis)
            for i in range(n):
                if ws[i] > 0.0:
                    distance += ws[i] * (log(ws[i]) + ln_phis[i] - numbers[3 + i])
            share = 1.0 if distance < last else 0.3
            for i in range(n):
                if ws[i] > 0.0:
                    ln_ws[i] = (1.0 - share) * log(ws[i]) + share * (numbers[3 + i] - ln_phis[i])
            if distance < lowest[n]:
                lowest[n] = distance
                for i in range(n):
                    lowest[i] = ws[i]
            if abs(distance - last) < 1e-11 + 1e-4 * abs(distance):
                break
            last = distance
    return 0


JUDGE = Task(lowest_distance, "the tests' tangent-plane search")


def lowest_below_plane(state):
    """The least tangent-plane distance found, over RT, and its composition. The plane is from thermo's fugacities."""
    flasher, n = state.flasher, state.N
    solver, plane, ln_phis = solver_of(flasher), [], [phase.lnphis() for phase in state.phases]
    conditions = solver.system.eos.conditions(state.T, state.P, table(*solver.system.eos.workspace()))
    for i in range(n):
        k = max(range(state.phase_count), key=lambda k: state.phases[k].zs[i])
        shift = -conditions.ln_phi_shift(i)
        plane.append(log(state.phases[k].zs[i]) + ln_phis[k][i] + shift if state.zs[i] else 1.0)
    numbers = [state.T, state.P, state.phase_count, *plane, *(z for phase in state.phases for z in phase.zs)]
    (row,) = JUDGE(solver.model, numbers, 1, n + 1)[1]
    return row[n], row[:n]
