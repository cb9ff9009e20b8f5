"""Where a multi-fluid model is the wrong one, and by how much."""

from collections.abc import Iterator
from itertools import combinations, pairwise, product
from math import exp, expm1, log

from ..parameters.components import names_of
from ..parameters.files import MULTIFLUID
from ..parameters.multifluid import ESTIMATED, NO_PAIR, coefficients, own_pairs
from ..parameters.names import HYDROGENS, ORTHOHYDROGEN, PARAHYDROGEN, without_spin
from ..parameters.schema import HYDROGEN, WATER
from ..thermo_types import Constants
from .pairs import LEAST_SOLUTE, MINOR_FRACTION, SOLVENT_FRACTION, is_hydrocarbon
from .ranges import T_MIN
from .records import TRACE, Limit

LEAST_UNPAIRED = 1e-3  # of the feed, for each of two components that the model has nothing on
POOR = log(1.1)  # a mean error from which a solubility is warned of
MIXED_SIZES = {POOR: "10-30 %", log(1.3): "30-100 %", log(2.0): "a factor of 2 or more"}


def multifluid_limits(constants: Constants, model: str) -> list[Limit]:
    CASs = [without_spin(cas) for cas in constants.CASs]
    names, oils = names_of(constants), [i for i in range(constants.N) if is_hydrocarbon(constants, i)]
    liquids = {names[i]: [i] for i in range(constants.N) if i not in oils} | {"hydrocarbons": oils}
    return [
        *(limit for liquid in liquids.items() for limit in _dissolved(model, CASs, names, *liquid)),
        *_water_contents(model, CASs, names),
        *(_mixed_liquids(CASs, oils) if model == MULTIFLUID else ()),  # the other is warned of in each alone
        *_pairs(constants, model),
    ]


def _size(ln_ratio: float) -> str:
    return (
        f"{100.0 * expm1(ln_ratio):.0f} %" if ln_ratio < log(2.0) else f"a factor of {float(f'{exp(ln_ratio):.2g}'):g}"
    )


def _better(model: str, misses_of_ours: list[float]) -> str:
    return MULTIFLUID if model != MULTIFLUID and max(misses_of_ours) < POOR else "refined"


def _dissolved(model: str, CASs: list[str], names: list[str], liquid: str, solvents: list[int]) -> Iterator[Limit]:
    """One message for all that is poorly known in one kind of liquid."""

    def miss(model: str, solute: int, solvent: int) -> float:
        return own_pairs().misses[model].dissolved.get(CASs[solvent], {}).get(CASs[solute], 0.0)

    doubts = {}
    for i, j in product(range(len(CASs)), solvents):
        if miss(model, i, j) >= POOR:
            doubts[i, j] = f"{_size(miss(model, i, j))} off on average"
        elif miss(model, i, j) and coefficients(model).pair(CASs[i], CASs[j]).source.startswith(ESTIMATED):
            doubts[i, j] = "an estimate, which may be some tens of per cent off"
    sizes = "; ".join(f"of {names[i]} in {names[j]} is {doubt}" for (i, j), doubt in doubts.items())
    message = f'a liquid of {liquid} has formed, and by "{model}" the solubility {sizes}'
    for i in dict.fromkeys(i for i, _ in doubts):
        limit = Limit(message, i, LEAST_SOLUTE, "dissolved in", solvents)
        if max(miss(model, *pair) for pair in doubts) < POOR:  # no other model knows more
            yield limit
        else:
            yield from _advised(limit, _better(model, [miss(MULTIFLUID, *pair) for pair in doubts]))


def _water_contents(model: str, CASs: list[str], names: list[str]) -> Iterator[Limit]:
    misses = own_pairs().misses
    for i, cas in enumerate(CASs if WATER in CASs else []):
        if (miss := misses[model].water_in.get(cas, 0.0)) >= POOR:
            message = f'"{model}" misses the water that {names[i]} can hold by {_size(miss)} on average'
            limit = Limit(message, CASs.index(WATER), TRACE, "pair", [i, SOLVENT_FRACTION])
            yield from _advised(limit, _better(model, [misses[MULTIFLUID].water_in[cas]]))


def _mixed_liquids(CASs: list[str], oils: list[int]) -> Iterator[Limit]:
    """The pairs are fitted to one solvent each, and do not add up in a liquid of several alkanes."""
    known = own_pairs().mixed_alkanes
    pairs = [
        number
        for i, j in product(oils, oils)
        if (sizes := known.get(CASs[i], {}).get(CASs[j]))
        for number in (i, j, *sizes)
    ]
    for i in [i for i, cas in enumerate(CASs) if cas == HYDROGEN and len(oils) > 1]:
        for low, high in pairwise([*MIXED_SIZES, 1e9]):
            message = (
                "a liquid of several hydrocarbons has formed, in which the multi-fluid form misses the "
                f"solubility of hydrogen, typically by {MIXED_SIZES[low]}"
            )
            numbers = [low, high, len(oils), *oils, *pairs]
            yield from _advised(Limit(message, i, LEAST_SOLUTE, "mixed liquid", numbers), "refined")


def _pairs(constants: Constants, model: str) -> Iterator[Limit]:
    CASs, names = constants.CASs, names_of(constants)
    for light, heavy in combinations(sorted(range(constants.N), key=constants.MWs.__getitem__), 2):
        pair, both = coefficients(model).pair(CASs[light], CASs[heavy]), f"{names[light]} and {names[heavy]}"
        if CASs[light] in HYDROGENS and CASs[heavy] in HYDROGENS:
            if {CASs[light], CASs[heavy]} != {PARAHYDROGEN, ORTHOHYDROGEN}:
                message = (
                    f"the entropy of mixing of {both} is too high, as one of them already holds both isomers; "
                    'for any blend of them, use ["parahydrogen", "orthohydrogen"]'
                )
                yield Limit(message, heavy, TRACE, "beside", [light])
        elif not pair.is_fitted:
            lack = (
                f'this result depends on the pair of {both}, for which "{model}" has no parameters, and uses '
                "Lorentz and Berthelot's rules"
            )
            least = MINOR_FRACTION if constants.N > 2 else TRACE
            # GERG-2008 leaves some unfitted, which is harmless in a natural gas's minor components.
            limit = Limit(lack, heavy, least, "pair", [light, least])
            limit = Limit(lack, heavy, LEAST_UNPAIRED, "beside", [light]) if pair is NO_PAIR else limit
            yield from _advised(limit, "refined", " for a phase split, or to give a k_ij of your own")


def _advised(limit: Limit, better: str, purpose: str = "") -> Iterator[Limit]:
    """With the remedy added to its message, where the remedy holds."""
    advised = limit._replace(message=f'{limit.message}; use model="{better}"{purpose}')
    if better == MULTIFLUID:
        yield advised
    else:
        yield advised._replace(T_low=T_MIN)
        yield limit._replace(
            message=f"{limit.message}; no other model of h2thermo holds below {T_MIN:g} K", T_high=T_MIN
        )
