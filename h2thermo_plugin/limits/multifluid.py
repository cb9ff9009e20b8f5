"""Where the multi-fluid model is the wrong one."""

from collections.abc import Iterator
from itertools import combinations

from ..parameters.components import names_of
from ..parameters.multifluid import NO_PAIR, coefficients
from ..parameters.names import HYDROGENS
from ..parameters.schema import HYDROGEN, WATER
from ..thermo_types import Constants
from .pairs import MINOR_FRACTION, is_hydrocarbon
from .records import SOLVENT, TRACE, Limit
from .solids import Melting, freezing_limit
from .water import water_limits

LEAST_UNPAIRED = 1e-3  # of the feed, for each of two components that the model has nothing on
ADVICE = 'use model="refined"'


def multifluid_limits(constants: Constants) -> list[Limit]:
    return [*_liquids(constants), *_pairs(constants), *_solids(constants), *water_limits(None, constants.CASs)]


def _liquids(constants: Constants) -> Iterator[Limit]:
    CASs = constants.CASs
    hydrocarbons = [i for i in range(constants.N) if is_hydrocarbon(constants, i)]
    message = (
        'a liquid of hydrocarbons has formed, in which "multifluid" puts the dissolved hydrogen 10-45 % off on '
        f"average; {ADVICE}, which is within 5 %"
    )
    for i, cas in enumerate(CASs):
        if cas in HYDROGENS and hydrocarbons:
            yield Limit(message, i, TRACE, "dissolved in", hydrocarbons)
    if WATER in CASs and constants.N > 1:
        message = (
            'liquid water has formed, and "multifluid" can be wrong by orders of magnitude for gas dissolved in it; '
            + ADVICE
        )
        yield Limit(message, CASs.index(WATER), SOLVENT, "solvent")


def _pairs(constants: Constants) -> Iterator[Limit]:
    CASs, names = constants.CASs, names_of(constants)
    for light, heavy in combinations(sorted(range(constants.N), key=constants.MWs.__getitem__), 2):
        pair, both = coefficients().pair(CASs[light], CASs[heavy]), f"{names[light]} and {names[heavy]}"
        if CASs[light] in HYDROGENS and CASs[heavy] in HYDROGENS:
            if HYDROGEN in (CASs[light], CASs[heavy]):
                message = (
                    f"the entropy of mixing of {both} is too high, as normal hydrogen already holds both isomers; "
                    'for any blend of them, use ["parahydrogen", "orthohydrogen"]'
                )
                yield Limit(message, heavy, TRACE, "beside", [light])
        elif not pair.is_fitted:
            message = (
                f'this result depends on the pair of {both}, for which "multifluid" has no parameters, and uses '
                f"Lorentz and Berthelot's rules; {ADVICE} for a phase split, or to give a k_ij of your own"
            )
            if pair is NO_PAIR:
                yield Limit(message, heavy, LEAST_UNPAIRED, "beside", [light])
            else:  # GERG-2008 leaves it unfitted, which is harmless in a natural gas's minor components
                least = MINOR_FRACTION if constants.N > 2 else TRACE
                yield Limit(message, heavy, least, "pair", [light, least])


def _solids(constants: Constants) -> Iterator[Limit]:
    for i, (cas, name) in enumerate(zip(constants.CASs, names_of(constants))):
        fluid = coefficients().fluids[cas]
        if cas != WATER:  # `water_limits` covers ice
            line = Melting(fluid.triple_T_K, fluid.melting_P_Pa, fluid.melting_exponent, constants.Hfus_Tms[i] or 0.0)
            yield freezing_limit(i, name, line)
