"""The seeded search for missed phases: random fluids at random states, near critical points and beside boundaries."""

import warnings
from collections import Counter

import numpy as np

import h2thermo_plugin as h2
from h2thermo_plugin.batch import codes
from h2thermo_plugin.batch.one_phase import NOWHERE, one_phase_region
from h2thermo_plugin.batch.runner import Run
from h2thermo_plugin.flash.solver import solver_of
from sweep import TRAP_ZONE
from tangent_plane import lowest_below_plane

LIGHT = ["H2", "CH4", "N2", "CO2", "H2S", "C2", "C3", "CO"]
HEAVY = ["nC4", "iC4", "nC5", "nC6", "nC7", "nC8", "nC10", "dodecane", "hexadecane", "toluene"]
MULTIFLUID_HEAVY = HEAVY[:7]
BELOW_PLANE = -1e-7  # a distance that counts as a missed phase


def draw_fluid(rng, model):
    """2-12 components: hydrogen in most, water in half, and in some a k_ij that makes H2S a second liquid."""
    count = rng.choice([2, 2, 3, 3, 4, 4, 5, 6, 8, 10, 12])
    names = [name for name, share in (("H2", 0.7), ("water", 0.5), ("CH4", 0.6)) if rng.random() < share][:count]
    others = [
        name
        for name in LIGHT[2:] + (MULTIFLUID_HEAVY if model.startswith("multifluid") else HEAVY)
        if name not in names
    ]
    weights = np.array([3.0 if name in ("CO2", "H2S") else 1.0 for name in others])
    names += rng.choice(others, count - len(names), replace=False, p=weights / weights.sum()).tolist()
    is_sour = {"CH4", "H2S"} <= set(names) and not model.startswith("multifluid") and rng.random() < 0.7
    return names, {"kijs": {("CH4", "H2S"): 0.08}} if is_sour else {}


def draw_feed(rng, count):
    zs = rng.dirichlet(np.full(count, rng.choice([0.3, 1.0, 3.0]))) + 1e-9
    if rng.random() < 0.25:
        zs[rng.integers(count)] = rng.choice([0.0, 1e-14, 1e-10, 1e-7, 1e-5, 1e-3])
    if rng.random() < 0.25:
        zs[rng.integers(min(count, 3))] += rng.choice([3.0, 30.0])
    return (zs / zs.sum()).tolist()


def coldest_for(flasher, model):
    """Where nothing would be frozen, for the model whose liquids end there; the cubics go well below that."""
    triple = max(flasher.constants.Tts)
    return max(triple, 90.0) if model.startswith("multifluid") else max(0.7 * triple, 90.0)


def draw_states(rng, flasher, model, near_critical):
    """(kind, T, P, zs) of one state, or of several beside a critical point or on both sides of a boundary."""
    zs, coldest = draw_feed(rng, flasher.N), coldest_for(flasher, model)
    T = coldest * (max(1.05 * max(flasher.constants.Tcs), 1.5 * coldest) / coldest) ** rng.random()
    P, luck = 10 ** (rng.uniform(5.7, 7.5) if rng.random() < 0.7 else rng.uniform(3, 8)), rng.random()
    if luck < 0.04 and near_critical:
        try:
            points = h2.phase_envelope(flasher, zs, T_min=coldest).critical_points
        except (h2.NoSolutionError, h2.ConvergenceError):  # only a source of states here
            points = []
        offsets = rng.choice([-1, 1], (5, 2)) * 10 ** rng.uniform(-5, -1.7, (5, 2))
        return [("near-critical", point.T * (1 + dT), point.P * (1 + dP), zs) for point in points for dT, dP in offsets]
    if luck < 0.3:
        ends = [
            np.array([T, P]),
            np.array([max(T * rng.uniform(0.7, 1.3), coldest), min(P * 5 ** rng.uniform(-1, 1), 1e8)]),
        ]
        counts = [flasher.flash(T=end[0], P=end[1], zs=zs).phase_count for end in ends]
        for _ in range(rng.integers(4, 18) if counts[0] != counts[1] else 0):
            middle = 0.5 * (ends[0] + ends[1])
            ends[flasher.flash(T=middle[0], P=middle[1], zs=zs).phase_count != counts[0]] = middle
        return [("at a boundary" if counts[0] != counts[1] else "random", *end.tolist(), zs) for end in ends]
    return [("random", T, P, zs)]


def draw_trap(rng):
    T, P, hydrogen = (rng.uniform(*span) for span in TRAP_ZONE)
    return [("in the trap zone", T, P, [hydrogen, 1.0 - hydrogen])]


def is_equilibrium(state):
    """The phases add up to the feed, and thermo finds their fugacities equal."""
    fractions = np.array([phase.zs for phase in state.phases])
    if min(state.betas) < 0 or not np.allclose(np.array(state.betas) @ fractions, state.zs, rtol=1e-7, atol=1e-15):
        return False
    if state.phase_count == 1:
        return True
    ln_phis = np.array([phase.lnphis() for phase in state.phases])
    ln_fs = np.ma.masked_where(fractions < 1e-80, np.log(fractions + 1e-300) + ln_phis)
    return np.ma.filled(ln_fs.max(axis=0) - ln_fs.min(axis=0), 0.0).max() < 1e-7


def fault_of(state, narrow, wide):
    """What is wrong with a state from a flasher of two liquids, or "". The other flashers have one and five."""
    given = {"T": state.T, "P": state.P, "zs": state.zs}
    full = state if state.flash_convergence["stable"] else wide.flash(**given)
    if not (is_equilibrium(state) and is_equilibrium(full)):
        return "no equilibrium"
    if lowest_below_plane(full)[0] < BELOW_PLANE:
        return "missed a phase"
    if full is not state and full.phase_count <= 3:
        return "said that it lacks a phase"
    if narrow.flash(**given).flash_convergence["stable"] != (full.phase_count <= 2):
        return "with one liquid, did not say rightly whether it lacks a phase"
    return ""


def run(seed, count, model, near_critical=True, peer=None):
    """Counts of one fluid's states by kind, phases, outcome and what `peer` says; and those that went wrong."""
    rng, counts, faults = np.random.default_rng(seed), Counter(), []
    is_trap = model.startswith("multifluid") and seed % 8 == 4
    names, options = (["H2", "CO2"], {}) if is_trap else draw_fluid(rng, model)
    narrow, flasher, wide = flashers_of(names, model, options)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        while counts["states"] < count:
            try:
                states = draw_trap(rng) if is_trap else draw_states(rng, flasher, model, near_critical)
            except h2.ConvergenceError as error:
                counts.update(["states", "failed"])
                faults.append((seed, names, options, str(error)))
                continue
            for kind, T, P, zs in states[: count - counts["states"]]:
                try:
                    state = flasher.flash(T=T, P=P, zs=zs)
                    outcome, fault = "wrong", fault_of(state, narrow, wide)
                    counts[f"{state.phase_count if state.flash_convergence['stable'] else 'over 3'} phases"] += 1
                    counts.update([peer(state)] if peer else [])
                except h2.ConvergenceError as error:
                    outcome, fault = "failed", str(error)
                counts.update(["states", kind, outcome if fault else "right"])
                faults += [(seed, names, options, T, P, zs, fault)] if fault else []
    return counts, faults


def short_cut_faults(seed, model, count=5000):
    """How many states `evaluate` took for one phase untested, and how many of them split when each is tested."""
    rng = np.random.default_rng(seed)
    names, options = draw_fluid(rng, model)
    flasher, zs = h2.flasher(names, model, liquids=2, **options), np.array(draw_feed(rng, len(names)))
    T, P = (
        min(coldest_for(flasher, model) * rng.uniform(1, 2), 500) * 2 ** rng.random(count),
        10 ** rng.uniform(3, 8, count),
    )
    region = one_phase_region(solver_of(flasher), T, P, zs, 10**6)
    skipped = (region.T_from <= T) & (region.T_to >= T) & (region.P_below >= P)
    tested = Run(solver_of(flasher), NOWHERE, T[skipped], P[skipped], zs).finish(1).phases
    return int(skipped.sum()), int((~np.isin(tested, (codes.GAS, codes.LIQUID))).sum())


def flashers_of(names, model, options):
    """With one, two and five liquids, sharing all else."""
    built = h2.flasher(names, model, liquids=2, **options)
    parts = built.constants, built.correlations
    narrow, wide = (type(built)(*parts, gas=built.gas, liquids=built.liquids[:1] * count) for count in (1, 5))
    return narrow, built, wide
