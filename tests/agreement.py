"""The states of the round-trip sweep, flashed in plain Python and in compiled code."""

import re
import warnings
from typing import NamedTuple

import numpy as np

import h2thermo_plugin as h2
import sweep
from helpers import afresh

TOLERANCE = 1e-9


class Outcome(NamedTuple):
    result: object
    warnings: list


def both_ways(call):
    outcomes = []
    for mode in ("never", "always"):
        h2.set_compilation(mode)
        try:
            with warnings.catch_warnings(record=True, action="always") as caught:
                try:
                    result = call()
                except (ValueError, h2.ConvergenceError) as error:
                    result = error
        finally:
            h2.set_compilation(None)
        outcomes.append(Outcome(result, [(each.category, without_numbers(each.message)) for each in caught]))
    return outcomes


def without_numbers(message):
    return re.sub(r"\d+\.\d{5,}", "", str(message))


def summary(result):
    """What must be equal, and what must be close. P counts against the stiffness, as a liquid's V fixes no more."""
    if isinstance(result, Exception):
        return (type(result), without_numbers(result)), []
    if not hasattr(result, "phases"):
        return (str(result["phase"]), str(result["status"])), [result[name] for name in ("T", "rho", "VF", "mu", "k")]
    numbers = [result.T, result.P + 1e-4 * abs(result.V() * result.dP_dV()), 1 + result.VF, result.V()]
    return result.phase, numbers + [1 + z for phase in result.phases for z in phase.zs]


def faults_of(seed, model):
    system = list(sweep.SYSTEMS)[seed % len(sweep.SYSTEMS)]
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        state = sweep.draw_state(np.random.default_rng(seed), system, model, seed % 3 != 0)
        given = {name: sweep.specification(name, state) for name in ("TP", *sweep.SPECIFICATIONS)}
    calls = {
        name: lambda specs=specs: afresh(state.flasher).flash(zs=state.zs, **specs) for name, specs in given.items()
    }
    for name in ("TP", "PH"):
        calls[f"evaluate {name}"] = lambda specs=given[name]: h2.evaluate(
            afresh(state.flasher), zs=state.zs, properties=["rho", "VF", "mu", "k"], **specs
        )
    if 1.0 - 1e-6 < state.VF < 1.0:  # too few of the liquid's digits survive in VF to fix the state
        del calls["T-VF"], calls["P-VF"]
    faults = []
    for name, call in calls.items():
        plain, compiled = both_ways(call)
        (labels, numbers), (other_labels, others) = summary(plain.result), summary(compiled.result)
        if (labels, plain.warnings) != (other_labels, compiled.warnings):
            faults.append((seed, system, name, labels, other_labels, plain.warnings, compiled.warnings))
        elif not np.allclose(numbers, others, rtol=TOLERANCE, atol=0.0, equal_nan=True):
            faults.append((seed, system, name, numbers, others))
    return faults
