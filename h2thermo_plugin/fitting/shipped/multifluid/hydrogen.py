"""The recipes for hydrogen with CO2, methane, argon, H2S, helium and neon."""

import numpy as np

from ....correlations.constants import LOWEST_GIBBS
from ....models.multifluid.numbers import build_multifluid
from ....parameters.components import cas_number
from ....parameters.files import PUBLISHED
from ....parameters.multifluid import Pair, PairTables, coefficients
from ....parameters.names import ARGON, CO2, HELIUM, METHANE, NEON
from ....parameters.schema import HYDROGEN
from ....solvers.interface import Eos
from ....thermo_types import Floats
from ..folder import CO2_RICH
from .evidence import Evidence, Tc_of, computed_lines, hot_gas, published
from .forms import REDUCING, RESTRAINT, OwnPair, Recipe, recipe_for, starting
from .probe import FRACTIONS, P, T, probe
from .targets import binary_states, cross_virial, density, held, measured_density, sound

H2S = cas_number("H2S")
WITH_CO2 = (HYDROGEN, CO2)


def gerg_co2() -> Eos:
    """GERG-2008's pair on our pure fluids. Its speed of sound in dense CO2 is within 1 % of measurements."""
    pair = Pair(
        source="Kunz-JCED-2012", beta_T=0.942320195, gamma_T=1.782924792, beta_V=0.904142159, gamma_V=1.15279255
    )
    return build_multifluid(WITH_CO2, coefficients(PUBLISHED).with_pairs(PairTables(pairs={CO2: {HYDROGEN: pair}})))


def dense_co2_states() -> Floats:
    states = binary_states((235, 260, 285, 310, 335), (10e6, 14e6, 20e6, 30e6, 45e6), (0.02, 0.05, 0.08), LOWEST_GIBBS)
    return states[probe(gerg_co2(), states).V < 70e-6]


def co2(data: Evidence) -> Recipe:
    """Beckmueller's six terms with new n and t, and four plain ones that open the envelope at high pressure."""
    bells, plain = (
        coefficients(PUBLISHED).departures["CarbonDioxide-Hydrogen"].bells,
        ((1, 0.5, 0), (2, 0.5, 0), (3, 2.0, 0), (3, 0.5, 0)),
    )

    def pairs_of(values: Floats) -> list[OwnPair]:
        t = values[-6:].tolist()
        return [
            OwnPair(WITH_CO2, values[:-6], [(1, t[0], 0), (2, t[1], 0), *plain], bells.model_copy(update={"t": t[2:]}))
        ]

    n, t = [2.4, 2.1, -0.4, -0.9, -0.5, -0.2, -3.8, 4.5, -1.8, -1.0], [2.9, 1.0, 2.9, 1.0, 1.9, 4.4]
    start = np.r_[np.log([1.08, 1.52, 0.98, 1.45]), n, t]
    dense, gerg, old = dense_co2_states(), gerg_co2(), published(*WITH_CO2)
    gas = binary_states(
        (230, 260, 300, 350, 450, 700, 1000), (2e6, 5e6, 10e6, 20e6, 50e6, 100e6), (0.1, 0.25, 0.5, 0.75, 0.9)
    )
    gas = gas[
        (gas[:, T] >= 350.0) | (gas[:, P] * gas[:, FRACTIONS + 1] < 7e4 * (gas[:, T] - 222.0))
    ]  # short of its dew point
    others = [
        measured_density(data.densities().of(*WITH_CO2).mixtures(), 1.5),
        measured_density(data.densities(CO2_RICH), 0.5),
        held(WITH_CO2, dense, sound(WITH_CO2, dense), gerg, 1.5),
        held(WITH_CO2, dense, density, gerg, 0.1),
        # Between the two published pairs, a density costs nothing.
        *(held(WITH_CO2, gas, density, reference, 0.1) for reference in (old, gerg)),
    ]
    basis = "measured densities, and the dense speed of sound of GERG-2008's pair"
    return Recipe("H2-CO2", pairs_of, start, np.full(len(start), RESTRAINT), [data.with_hydrogen(CO2)], others, basis)


def methane(data: Evidence) -> Recipe:
    """Beckmueller's terms with new n. The gas must stay as it is, as pipelines are metered by it."""
    CASs, known = (HYDROGEN, METHANE), coefficients(PUBLISHED)
    old, pair, terms = published(*CASs), known.pair(METHANE, HYDROGEN), known.departures["Methane-Hydrogen"]
    powers = list(zip(terms.powers.d, terms.powers.t, terms.powers.l))
    values = np.r_[np.log([getattr(pair, name) for name in REDUCING]), terms.powers.n, terms.bells.n]
    gas = binary_states(
        (200, 240, 280, 325, 400, 600), (2e6, 5e6, 10e6, 20e6, 40e6, 80e6), (0.05, 0.15, 0.3, 0.5, 0.75, 0.9)
    )
    others = [
        measured_density(data.densities().of(*CASs).mixtures(), 0.3),
        held(CASs, gas, density, old, 1.5),
        held(CASs, gas, sound(CASs, gas), old, 6.0),
        data.dissolved_volume(CASs, (0.5, 0.6, 0.7, 0.8), 0.3),
    ]
    basis = "measured densities, and the gas's density and speed of sound by Beckmueller et al. (2021)"
    return recipe_for(
        "H2-CH4", [OwnPair(CASs, values, powers, terms.bells)], [data.with_hydrogen(METHANE)], others, basis
    )


def argon(data: Evidence) -> Recipe:
    CASs = HYDROGEN, ARGON
    cubic, start = data.cubic(*CASs), starting(CASs, (0.98, 1.38, 0.99, 0.78, 0.5, -0.95, 0.02, 0.25))
    others = [
        data.dissolved_volume(CASs, (0.58, 0.7, 0.8)),
        cross_virial(CASs, (200, 250, 300, 400, 600), cubic),
        hot_gas(CASs, cubic),
    ]
    return recipe_for(
        "H2-Ar", [start], [data.with_hydrogen(ARGON)], others, "the dissolved volume and the gas of `refined`"
    )


def hydrogen_sulfide(data: Evidence) -> Recipe:
    """Its few measurements span 30 K. `refined` continues them, but has no sound gas."""
    CASs = HYDROGEN, H2S
    lines = [
        data.with_hydrogen(H2S),
        computed_lines(CASs, data.cubic(*CASs), Tc_of(H2S) * np.array([0.6, 0.7, 0.8]), (3e6, 10e6), 0.3),
    ]
    others = [
        data.dissolved_volume(CASs, (0.55, 0.65, 0.8)),
        cross_virial(CASs, (250, 300, 400, 600), published(*CASs), 0.5),
        hot_gas(CASs, published(*CASs)),
    ]
    start = starting(CASs, (1.0, 1.9, 1.0, 0.9, 0.5, -1.0, 0.1, 0.1))
    basis = "the liquid of `refined`, and the gas of Lorentz and Berthelot's rules"
    return recipe_for("H2-H2S", [start], lines, others, basis, restraint=0.1)


def helium(data: Evidence) -> Recipe:
    return _cryogenic("He-H2", data, HELIUM, 1.0)


def neon(data: Evidence) -> Recipe:
    return _cryogenic("H2-Ne", data, NEON, 0.84)


def _cryogenic(name: str, data: Evidence, partner: str, gamma_T: float) -> Recipe:
    lines = data.with_hydrogen(partner, is_solute=partner == HELIUM)
    old = published(*lines.CASs)
    others = [cross_virial(lines.CASs, (100, 200, 300), old), hot_gas(lines.CASs, old)]
    return recipe_for(
        name, [starting(lines.CASs, (1.0, gamma_T, 1.0, 1.0))], [lines], others, "the warm gas of the published pair"
    )
