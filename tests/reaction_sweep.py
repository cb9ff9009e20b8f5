"""Random reactors. An outlet must keep the atoms, and no small reaction may lower its Gibbs energy."""

import warnings
from collections import Counter

import numpy as np
from scipy.constants import R
from scipy.linalg import null_space

import h2thermo_plugin as h2

COMMON = ["H2", "H2O", "CO", "CO2", "CH4", "N2", "O2", "C2H6", "NH3", "Ar", "H2S", "C3H8"]
ON_CUBICS = ["methanol", "ethylene", "COS", "SO2", "benzene", "cyclohexane", "ethanol"]


def atoms_of(constants):
    elements = sorted({element for atoms in constants.atomss for element in atoms})
    return np.array([[atoms.get(element, 0) for atoms in constants.atomss] for element in elements], dtype=float)


def largest_drive(outlet, reacting):
    """In ln K, from thermo's own methods of the phases, among the components that are more than traces."""
    constants, among = outlet.constants, [i for i in reacting if outlet.zs[i] > 1e-30]
    mus = []
    for i in among:
        phase = max(outlet.phases, key=lambda each: each.zs[i])
        H = constants.Hfgs[i] + phase.Cpig_integrals_pure()[i]
        S = constants.Sfgs[i] + phase.Cpig_integrals_over_T_pure()[i]
        mus.append((H / outlet.T - S) / R + np.log(phase.zs[i] * outlet.P / 1e5) + phase.lnphis()[i])
    return np.abs(mus @ null_space(atoms_of(constants)[:, among])).max(initial=0.0) if among else 0.0


def fault_of(feed, result, T, inert, model):
    outlet, atoms = result.outlet, atoms_of(feed.constants)
    ns = result.moles * np.array(outlet.zs)
    if not np.allclose(atoms @ ns, atoms @ feed.zs, rtol=1e-10, atol=0.0):
        return "lost atoms"
    if not np.allclose(ns[inert], np.array(feed.zs)[inert], rtol=1e-12, atol=0.0):
        return "changed an inert"
    if abs(result.moles * outlet.H_reactive() - feed.H_reactive() - result.duty) > 0.01 or (T is None and result.duty):
        return "lost energy"
    # On paper, hydrogen's potential does not come from the phase's heat capacity.
    allowed = 0.3 if model == "paper" else 1e-5
    return "is not at equilibrium" * bool(largest_drive(outlet, set(range(feed.N)) - set(inert)) > allowed)


def run(seed, count, model):
    rng, counts, faults = np.random.default_rng(seed), Counter(), []
    names = rng.choice(COMMON + ON_CUBICS * (model != "multifluid"), rng.integers(3, 11), replace=False).tolist()
    flasher = h2.flasher(names, model, liquids=2)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        for _ in range(count):
            zs = rng.choice([0.0, 1e-20, 1e-8, 0.5, 1.0, rng.random()], len(names), p=[0.3, 0.1, 0.1, 0.1, 0.2, 0.2])
            zs[rng.integers(len(names))] = 1.0
            T_feed, T, P = *(280.0 * 5.0 ** rng.random(2)).tolist(), 10 ** rng.uniform(3.0, 7.5)
            T, inert = None if rng.random() < 0.25 else T, np.flatnonzero(rng.random(len(names)) < 0.1).tolist()
            feed = flasher.flash(T=T_feed, P=P, zs=zs / zs.sum())
            try:
                result = h2.react(feed, T, inert=inert)
                fault = fault_of(feed, result, T, inert, model)
                counts[f"{result.outlet.phase_count} phases"] += 1
            except (h2.ConvergenceError, h2.NoSolutionError) as error:
                fault = str(error)
            counts.update(["reactors", "wrong or failed" if fault else "right"])
            faults += [(seed, names, feed.zs, T_feed, T, P, inert, fault)] if fault else []
    return counts, faults
