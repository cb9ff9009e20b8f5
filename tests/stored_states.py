"""The states in `stored/`, and the numbers that were stored beside each."""

import h2thermo_plugin as h2

LUMP = {"name": "C7+", "MW": 110.0, "SG": 0.75}
BRINE_AND_LUMP = {"T": 320.0, "P": 8e6, "zs": [0.3, 0.3, 0.1, 0.3]}
WET_PARAHYDROGEN = {"T": 300.0, "P": 3e6, "zs": [0.5, 0.2, 0.3]}


def build(model):
    """multifluid has neither lumps nor brine."""
    if model == "multifluid":
        return h2.flasher(["parahydrogen", "CO2", "H2O"], model, liquids=2).flash(**WET_PARAHYDROGEN)
    components = ["H2", "CH4", h2.PseudoComponent(**LUMP), "H2O"]
    return h2.flasher(components, model, liquids=2, salinity=2.0).flash(**BRINE_AND_LUMP)


def report(state):
    whole = [state.phase_count, state.VF, state.rho(), state.H(), state.S(), state.speed_of_sound_mass()]
    return whole + [value for phase in state.phases for value in (phase.mu(), phase.k(), phase.Cp(), *phase.zs)]


def build_frozen():
    return h2.flasher(["H2", "CO2"], solids=True).flash(T=180.0, P=1e6, zs=[0.5, 0.5])


def report_frozen(state):
    return [state.SF, state.gas.zs[1], state.rho(), state.H(), state.S(), state.solid0.V()]


def report_brine(state):
    return [*report(state), state.MW(), state.liquid0.rho_mass(), state.sigma(), state.liquid1.sigma()]


def build_cold_oil():
    """It has equilibrium hydrogen, pairs of our own, and the warning of a mixed liquid."""
    return h2.flasher(["equilibrium hydrogen", "C2", "nC10"], "multifluid").flash(T=280.0, P=10e6, zs=[0.2, 0.4, 0.4])
