"""The recipes for gases with water and with ammonia."""

from dataclasses import replace

import numpy as np

from ....build.flashers import flasher
from ....models.cubic.numbers import eos_of
from ....parameters.components import cas_number, short_name
from ....parameters.names import AMMONIA, ARGON, CO2, HELIUM, METHANE, NITROGEN
from ....parameters.schema import HYDROGEN, WATER
from ....solvers.interface import Eos
from ..water.pairs import GASES, VIRIAL_TS, hydrogen_water_virial
from .alkanes import ALKANES
from .evidence import Evidence, Tc_of, computed_lines, hot_gas
from .forms import Recipe, Term, recipe_for, starting
from .targets import Target, cross_virial, has_density, trace_in_blend

AQUEOUS: tuple[Term, ...] = (
    (1, 0.0, 0), (1, 0.5, 0), (1, 1.25, 0), (2, 0.25, 0), (2, 1.25, 0), (3, 1.0, 0), (1, 2.0, 1), (1, 1.0, 1),
    (1, 0.25, 1), (2, 2.0, 0),
)  # fmt: skip
FADING: tuple[Term, ...] = ((1, 0.0, 1), (1, 1.5, 1), (3, 1.0, 0), (3, 2.0, 0))
USUAL_IN_WATER = (0.75, 1.15, 0.85, 0.5, 0.4), AQUEOUS[:8]
# The start and the terms of the others. With more terms, many mixtures of H2S or ethane with water have no density.
IN_WATER = {
    HYDROGEN: ((0.77, 1.6, 1.4, 0.3, -1.14, 2.04, -2.12, 0.99, -1.84, 0.33, -2.42, -1.39, 2.27, 0.38), AQUEOUS),
    HELIUM: ((0.78, 1.57, 0.93, 0.53, 0.0, -0.52, -1.23, 0.48, -1.27, 0.3, -0.66, -0.4), AQUEOUS[:8]),
    CO2: ((0.89, 1.09, 0.99, 0.8), AQUEOUS[:8]),
    cas_number("H2S"): ((0.93, 0.94, 1.2, 0.7), FADING),
    ALKANES[0]: ((0.92, 0.76, 0.97, 0.95), FADING),
}
COLD_TO_CRITICAL = np.arange(240.0, 640.0, 30.0)
MAIN_GASES = (CO2, METHANE, NITROGEN, HYDROGEN)
DENSITY_WEIGHTS = {HYDROGEN: 0.2, HELIUM: 0.2}  # more would spoil their solubility
NOBLE = (ARGON, HELIUM)


def _blend(data: Evidence, CASs: tuple[str, str, str], Ts: tuple[float, ...], weight: float) -> Target:
    return trace_in_blend(CASs, Ts, (3e6, 7e6, 20e6), data.cubic(*CASs), weight)


def water(data: Evidence) -> list[Recipe]:
    """In the order in which they are fitted: each main gas holds its blends with those before it."""
    return [_with_water(data, gas) for gas in dict.fromkeys((*MAIN_GASES, *GASES))]


def _with_water(data: Evidence, gas: str) -> Recipe:
    CASs, cubic = (gas, WATER), data.cubic(gas, WATER)
    start = starting(CASs, *IN_WATER.get(gas, USUAL_IN_WATER))
    computed = computed_lines(CASs, cubic, (275, 300, 330, 370, 420, 470, 520), (2e6, 10e6, 30e6, 60e6), 0.3)
    lines = [each for each in (data.with_water(gas), computed) if len(each)]
    others = [has_density(CASs, COLD_TO_CRITICAL, DENSITY_WEIGHTS.get(gas, 3.0))]
    if len(start.powers) <= len(FADING):  # too few to hold the gas as well
        others.append(data.dissolved_volume(CASs, (0.44, 0.5, 0.6), 1.0))
    else:
        others += [data.dissolved_volume(CASs, (0.44, 0.5, 0.6, 0.7), 1.0), hot_gas(CASs, cubic)]
        virials = hydrogen_water_virial(VIRIAL_TS) if gas == HYDROGEN else cubic
        others.append(cross_virial(CASs, VIRIAL_TS, virials, {HYDROGEN: 2.0, CO2: 0.1}.get(gas, 0.5)))
    for earlier in MAIN_GASES[: MAIN_GASES.index(gas)] if gas in MAIN_GASES else ():
        is_pipeline = (gas, earlier) == (HYDROGEN, METHANE)
        others.append(
            _blend(data, (gas, WATER, earlier), (250, 280) * is_pipeline + (320, 380), 0.5 + 0.5 * is_pipeline)
        )
    basis = "the tie lines, dissolved volume and gas of `refined`"
    return recipe_for(f"{short_name(gas)} with water", [start], lines, others, basis)


def water_estimates(data: Evidence) -> list[Recipe]:
    """GERG-2008's pairs dissolve so much of a heavy alkane that a trace of it in a gas would spoil the water."""
    return [_water_estimate(data, cas) for cas in (*ALKANES[1:], *NOBLE)]


def _water_estimate(data: Evidence, cas: str) -> Recipe:
    CASs = cas, WATER
    cubic, Ts = data.cubic(*CASs), (275, 300, 330, 370, 420)
    lines = computed_lines(CASs, cubic, Ts, (1e5, 5e5, 2e6, 10e6, 30e6), 0.3)
    lines = replace(lines, y_weight=np.ones(len(lines)))
    if cas in NOBLE:
        start = starting(CASs, *IN_WATER.get(cas, USUAL_IN_WATER))
        others = [data.dissolved_volume(CASs, (0.44, 0.5, 0.6), 0.3), hot_gas(CASs, cubic, 0.05)]
        others.append(has_density(CASs, COLD_TO_CRITICAL, DENSITY_WEIGHTS.get(cas, 3.0)))
    else:  # a departure function would fit both liquids, but leave many mixtures between them with no density
        start = starting(CASs, (0.4 + Tc_of(cas) / 780.0, 0.68, 2.2, 0.54), ())
        others = [data.dissolved_volume(CASs, (0.44, 0.5, 0.6), 0.05)]
    recipe = recipe_for(f"{short_name(cas)} with water", [start], [lines], others, "`refined`'s estimate")
    return recipe._replace(estimated=(cas,))


def ammonia_reference(data: Evidence, gas: str, T: float) -> Eos:
    """`refined` has no sound k_ij for methane or argon with ammonia; these are E-PPR78's (Jaubert, Privat et al.)."""
    if gas not in (METHANE, ARGON):
        return data.cubic(gas, AMMONIA)
    kij = 0.32 if gas == ARGON else float(np.interp(T, (240.0, 273.0, 298.0, 323.0), (0.237, 0.198, 0.176, 0.158)))
    return eos_of(flasher([gas, AMMONIA], data.refined, kijs={(gas, AMMONIA): kij}))


def ammonia(data: Evidence) -> Recipe:
    starts = [starting((HYDROGEN, AMMONIA), (1.0, 2.1, 1.15, 0.8, 0.6, -1.5, 0.2, 0.2))]
    starts += [starting((gas, AMMONIA), (1.0, 1.0, 1.0, 0.9)) for gas in (NITROGEN, METHANE, ARGON)]
    lines, others = (
        [data.with_hydrogen(AMMONIA)],
        [_blend(data, (HYDROGEN, AMMONIA, NITROGEN), (260, 300, 450, 720), 0.5)],
    )
    for pair in starts:
        gas, warm = pair.CASs[0], ammonia_reference(data, pair.CASs[0], 323.0)
        for T in (225.0, 250.0, 275.0, 300.0, 325.0, 350.0):
            weight = 0.2 if gas == HYDROGEN else 1.0
            lines.append(computed_lines(pair.CASs, ammonia_reference(data, gas, T), T, (2e6, 6e6, 15e6, 30e6), weight))
        others += [data.dissolved_volume(pair.CASs, (0.55, 0.65, 0.8)), hot_gas(pair.CASs, warm, 0.2)]
        others.append(has_density(pair.CASs, np.arange(220.0, 400.0, 25.0), 1.0))
        others.append(cross_virial(pair.CASs, (250, 300, 400, 600, 750), warm, 0.5))
    basis = "`refined`, with E-PPR78's k_ij for methane and argon"
    return recipe_for("gases with ammonia", starts, lines, others, basis)._replace(estimated=(METHANE, ARGON))
