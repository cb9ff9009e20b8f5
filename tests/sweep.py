"""The seeded sweep: make a state by a TP flash, and return to it through every other specification."""

import warnings
from collections import Counter
from functools import cache

import numpy as np

import h2thermo_plugin as h2
from gases import NATURAL_GAS, SYNGAS, with_hydrogen

SYSTEMS = {f"H2-{other}": ["H2", other] for other in ("CH4", "N2", "CO", "CO2")}
SYSTEMS |= {"syngas": list(SYNGAS), "natural gas": ["H2", *NATURAL_GAS]}
SYSTEMS |= {"wet": ["H2", "CH4", "CO2", "water", "nC8"]}
# Nearly pure fluids in tanks and pipes: the main component, and the decades between which each other one lies.
TANKS = {
    "wet CO2": {"CO2": None, "H2O": (-4, -2)},
    "wet H2S": {"H2S": None, "H2O": (-3, -1.5)},
    "wet propane": {"C3": None, "H2O": (-4, -2)},
    "LPG": {"C3": None, "nC4": (-12, -4)},
    "captured CO2": {"CO2": None, "N2": (-3, -1.3), "H2O": (-5, -3.5)},
    "LNG": {"CH4": None, "H2": (-4, -2.3), "C2": (-3, -1.3), "nC5": (-4, -2.7)},
    "liquid hydrogen": {"H2": None, "N2": (-14, -10)},
}
SPECIFICATIONS = ("PH", "PS", "TV", "PV", "UV", "HS", "T-VF", "P-VF")
TRAP_ZONE = (217.0, 265.0), (2e6, 12e6), (0.1, 0.4)  # where some multi-fluid H2-CO2 mixtures have no density


@cache
def flasher_for(system, model):
    names = list((SYSTEMS | TANKS)[system])
    return h2.flasher(names, model, liquids=2 if system == "wet" or system in TANKS else 1)


def draw_feed(rng, system):
    hydrogen = rng.uniform(0.01, 0.99)
    if rng.random() < 0.1:
        trace = rng.choice([0.0, 1e-12, 1e-9, 1e-6, 1e-4])
        hydrogen = trace if rng.random() < 0.6 else 1.0 - trace
    if system == "natural gas":
        return list(with_hydrogen(hydrogen).values())
    if system == "wet":
        return [hydrogen, *(rng.dirichlet(np.ones(4)) * (1.0 - hydrogen))]
    rest = np.array(list(SYNGAS.values())[1:] if system == "syngas" else [1.0])
    return [hydrogen, *(rest / rest.sum() * (1.0 - hydrogen))]


def draw_state(rng, system, model, two_phase):
    """A fifth of the binaries' splits lie within 2 % of the critical pressure."""
    flasher = flasher_for(system, model)
    # The multi-fluid model has no liquids below their triple points, nor any model a sound one of water.
    coldest = max(90.0, *flasher.constants.Tts) if model.startswith("multifluid") or system == "wet" else 90.0
    hottest = 500.0 if system == "wet" else min(max(flasher.constants.Tcs), 300.0)
    if model.startswith("multifluid") and system == "H2-CO2" and rng.random() < 0.5:
        T, P, hydrogen = (rng.uniform(*span) for span in TRAP_ZONE)
        return flasher.flash(T=T, P=P, zs=[hydrogen, 1.0 - hydrogen])
    near_critical = two_phase and flasher.N == 2 and rng.random() < 0.2
    while True:
        zs = draw_feed(rng, system)
        T = np.exp(rng.uniform(np.log(coldest), np.log(hottest if two_phase else 1000.0)))
        P = 10.0 ** rng.uniform(4.0, 8.0)
        if near_critical:
            points = h2.pxy(flasher, T).critical_points
            if not points or points[0].P > 1e8:
                continue
            zs, P = points[0].zs, points[0].P * (1.0 - rng.uniform(0.002, 0.02))
        state = flasher.flash(T=T, P=P, zs=zs)
        if (state.phase_count > 1) == two_phase:
            return state


def draw_tank(rng, system, model):
    """A boiling state, from its volume: no TP flash can land on a binary's three phases, or between a trace's two."""
    flasher = flasher_for(system, model)
    minor = [10.0 ** rng.uniform(*decades) for decades in list(TANKS[system].values())[1:]]
    zs, Tc = [1.0 - sum(minor), *minor], flasher.constants.Tcs[0]
    coldest = 245.0 if "H2O" in TANKS[system] else 0.58 * Tc
    T = rng.uniform(coldest, (0.65 if system == "liquid hydrogen" else 0.995) * Tc)
    pure = flasher.flash(T=T, VF=rng.uniform(0.02, 0.95), zs=[1.0] + [0.0] * len(minor))
    return flasher.flash(T=T, V=pure.V(), zs=zs)


def tank_outcome(flasher, name, state, tolerance):
    """T and P do not fix such a state, so its volume is compared too."""
    if name not in ("PH", "UV", "T-VF", "P-VF"):
        return "not asked"
    given = specification(name, state)
    try:
        found = flasher.flash_all_VF(zs=state.zs, **given) if "VF" in given else []
        found.append(flasher.flash(zs=state.zs, **given))
    except Exception:  # counted, and the tests require a count of zero
        return "failed"
    is_known = any(is_same(each, state, tolerance) and abs(each.V() / state.V() - 1) < 1e-4 for each in found)
    return "right" if is_known and is_sound(found[-1]) else "wrong"


def specification(name, state):
    keys = name.split("-") if "-" in name else name
    return {key: getattr(state, key) if key in ("T", "P", "VF") else getattr(state, key)() for key in keys}


def is_same(found, state, tolerance):
    return abs(found.T / state.T - 1) < tolerance and abs(found.P / state.P - 1) < 10 * tolerance


def is_sound(state):
    """Every phase is distinct, has the others' fugacities, and adds up to the feed."""
    amounts = np.array(state.betas) @ np.array([phase.zs for phase in state.phases])
    if not np.allclose(amounts, state.zs, rtol=1e-7, atol=1e-14):
        return False
    first, last = state.phases[0], state.phases[-1]
    distinct = state.phase_count == 1 or abs(first.rho_mass() / last.rho_mass() - 1) > 1e-4
    return distinct and np.allclose(first.fugacities(), last.fugacities(), rtol=1e-6, atol=1e-100)


def outcome(flasher, name, state, tolerance):
    """Whether a specification comes back "right", "wrong" or "failed"."""
    given = specification(name, state)
    try:
        found = flasher.flash(zs=state.zs, **given)
    except Exception:  # counted, and the tests require a count of zero
        return "failed"
    if "VF" not in given:
        right = is_same(found, state, tolerance) and abs(found.VF - state.VF) < 100 * tolerance
        if name == "PV" and not right and hasattr(flasher, "flash_all_VF"):
            # Warming can dissolve a gas and so shrink the whole. Then both temperatures must be answers.
            other = flasher.flash(T=found.T, P=found.P, zs=state.zs)
            near = flasher.flash(zs=state.zs, hot_start=state, **given)
            is_second = abs(other.V() / state.V() - 1) < 1e-9 and is_same(near, state, tolerance)
            return "another answer" if is_second and is_sound(found) else "wrong"
        return "right" if right and is_sound(found) else "wrong"
    # There may be several answers: the one given must be an equilibrium, and ours must know the original too.
    check = flasher.flash(T=found.T, P=found.P, zs=state.zs)
    valid = check.phase_count >= 2 and min(abs(beta - given["VF"]) for beta in check.betas) < 100 * tolerance
    if hasattr(flasher, "flash_all_VF"):
        if state.VF > 1 - 1e-9:  # too few of the liquid's digits survive in VF to fix the state, so compare VF itself
            valid = found.phase.startswith("VL") and abs(check.VF - state.VF) < 3e-16 + 100 * tolerance * (1 - state.VF)
            return "right" if valid and is_sound(found) else "wrong"
        known = is_same(found, state, tolerance) or any(
            is_same(other, state, tolerance) for other in flasher.flash_all_VF(zs=state.zs, **given)
        )
        return "right" if valid and known and is_sound(found) else "wrong"
    return "right" if valid else "wrong"


def run(seeds, model="paper", tolerance=1e-6, judge=outcome, tanks=False):
    """Counts by (specification, outcome), and a description of each state that did not come back."""
    counts, misses = Counter(), []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        for seed in seeds:
            system, two_phase = list(SYSTEMS)[seed % 7], seed // 7 % 3 == 0
            if tanks:  # only the multi-fluid model has liquid hydrogen
                system, judge = list(TANKS)[seed % (7 if model.startswith("multifluid") else 6)], tank_outcome
            flasher, drawn_with = flasher_for(system, model), "paper" if model == "stock" else model
            try:
                rng = np.random.default_rng(seed)
                state = draw_tank(rng, system, model) if tanks else draw_state(rng, system, drawn_with, two_phase)
                if model == "stock":
                    state = flasher.flash(T=state.T, P=state.P, zs=state.zs)
            except Exception as error:
                counts["TP", "failed"] += 1
                misses.append((seed, system, "TP", repr(error)))
                continue
            results = {"TP": "right" if model == "stock" or is_sound(state) else "wrong"}
            for name in SPECIFICATIONS:
                if "VF" not in name or state.phase.startswith("VL"):
                    results[name] = judge(flasher, name, state, tolerance)
            counts["states", ("one", "two", "three")[state.phase_count - 1] + "-phase"] += 1
            if model != "stock" and not state.flash_convergence["stable"]:
                counts["states", "with a third phase suppressed"] += 1
            counts.update(results.items())
            misses += [
                (seed, system, name, state.T, state.P, state.zs, r)
                for name, r in results.items()
                if r in ("wrong", "failed")
            ]
    return counts, misses
