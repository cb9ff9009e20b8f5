"""The coefficients of the multi-fluid models: the published ones, and the pairs that we fitted.

The header of multifluid.toml gives the form of each kind of term.
"""

import tomllib
from collections.abc import Iterable
from functools import cache
from typing import Self

from pydantic import PositiveFloat, model_validator

from .components import full_name, short_name
from .files import MULTIFLUID, PUBLISHED, shipped_text
from .names import EQUILIBRIUM_HYDROGEN, PARAHYDROGEN, without_spin
from .schema import HYDROGEN, Sourced, Table

OWN_PAIRS_FILE = "multifluid_pairs.toml"
ESTIMATED = "estimated: "  # starts the source of a pair that rests on no measurement
MIXTURE_LOOP_TAU = 0.93  # below it, no isotherm of a fixed composition has a loop


class Columns(Table):
    """Terms of one kind, with a list for each coefficient."""

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        if len({len(column) for column in vars(self).values()}) > 1:
            raise ValueError("the lists of coefficients differ in length")
        return self


class Powers(Columns):
    n: list[float] = []
    t: list[float] = []
    d: list[int] = []
    l: list[int] = []  # noqa: E741


class Bells(Columns):
    n: list[float] = []
    t: list[float] = []
    d: list[int] = []
    eta: list[float] = []
    epsilon: list[float] = []
    tilt: list[float] = []
    beta: list[float] = []
    gamma: list[float] = []
    gao: list[float] = []


class Cusps(Columns):
    n: list[float] = []
    A: list[float] = []
    B: list[float] = []
    C: list[float] = []
    D: list[float] = []
    a: list[float] = []
    b: list[float] = []
    beta: list[float] = []


class Function(Sourced):
    """A residual Helmholtz energy: a fluid's own, or the departure function of some pairs."""

    powers: Powers = Powers()
    bells: Bells = Bells()
    cusps: Cusps = Cusps()


class Departure(Function):
    loop_tau: PositiveFloat = MIXTURE_LOOP_TAU  # lower where this function opens a loop far above the reducing T


class IdealGas(Table):
    """Cv / R. Each row is a coefficient, then a power of T in K or a temperature in K."""

    constant: float
    powers: list[list[float]] = []
    sinh: list[list[float]] = []
    cosh: list[list[float]] = []
    stretch_in_mixtures: PositiveFloat = 1.0  # of those temperatures


class Fluid(Function):
    name: str
    R_J_per_mol_K: PositiveFloat
    MW_g_per_mol: PositiveFloat
    reducing_T_K: PositiveFloat
    reducing_rho_mol_per_m3: PositiveFloat
    triple_T_K: PositiveFloat
    coldest_liquid_K: float = 0.0
    Tc_K: PositiveFloat
    Pc_Pa: PositiveFloat
    rhoc_mol_per_m3: PositiveFloat
    omega: float
    ideal_gas: IdealGas


class Pair(Sourced):
    """With these defaults, the reducing functions are the rules of Lorentz and Berthelot."""

    beta_T: PositiveFloat = 1.0
    gamma_T: PositiveFloat = 1.0
    beta_V: PositiveFloat = 1.0
    gamma_V: PositiveFloat = 1.0
    F: float = 0.0
    departure: str | None = None

    @property
    def is_fitted(self) -> bool:
        return (self.beta_T, self.gamma_T, self.beta_V, self.gamma_V, self.F) != (1.0, 1.0, 1.0, 1.0, 0.0)


NO_PAIR = Pair(source="unknown: the model has no parameters for this pair, so Lorentz and Berthelot's rules are used")
_ISOMERS = Pair(source="Lorentz and Berthelot's rules, as the spin isomers of hydrogen mix almost ideally")


class PairTables(Table):
    departures: dict[str, Departure] = {}
    pairs: dict[str, dict[str, Pair]] = {}


class Misses(Table):
    """How far a model is from measurements, or else from `refined`, as the mean size of ln(calculated / expected)."""

    dissolved: dict[str, dict[str, float]] = {}  # by solvent and solute
    water_in: dict[str, float] = {}  # by the fluid beside liquid water


class OwnPairs(PairTables):
    misses: dict[str, Misses] = {}  # by model
    # [a, b] for each two alkanes: in a liquid with the shares s and t of them and x of hydrogen, the logarithm
    # of refined's solubility over ours gains about s t (a + b x).
    mixed_alkanes: dict[str, dict[str, list[float]]] = {}


class Coefficients(PairTables):
    sources: dict[str, str]
    fluids: dict[str, Fluid]

    def with_pairs(self, new: PairTables) -> Self:
        """These pairs in place of the present ones, in whichever order those are listed."""
        pairs = {
            first: {second: pair for second, pair in row.items() if first not in new.pairs.get(second, {})}
            for first, row in self.pairs.items()
        }
        pairs |= {first: pairs.get(first, {}) | row for first, row in new.pairs.items()}
        return self.model_copy(update={"departures": self.departures | new.departures, "pairs": pairs})

    def pair(self, first: str, second: str) -> Pair:
        """With beta for this order of the CAS numbers. The spin forms take normal hydrogen's pairs."""
        first, second = (without_spin(cas) for cas in (first, second))
        if first == second:
            return _ISOMERS
        if pair := self.pairs.get(first, {}).get(second):
            return pair
        if pair := self.pairs.get(second, {}).get(first):
            return pair.model_copy(update={"beta_T": 1.0 / pair.beta_T, "beta_V": 1.0 / pair.beta_V})
        return NO_PAIR

    def citation(self, table: Sourced) -> str:
        return self.sources.get(table.source, table.source)


@cache
def coefficients(model: str = MULTIFLUID) -> Coefficients:
    if model == PUBLISHED:
        tables = tomllib.loads(shipped_text("multifluid.toml"))
        # It is nearly all para wherever the isomers' residual parts differ. `spin_isomers` adds its conversion.
        fluids, own = tables["fluids"], {"name": "EquilibriumHydrogen"}
        fluids[EQUILIBRIUM_HYDROGEN] = fluids[PARAHYDROGEN] | own | {"ideal_gas": fluids[HYDROGEN]["ideal_gas"]}
        return Coefficients.model_validate(tables)
    return coefficients(PUBLISHED).with_pairs(own_pairs())


@cache
def own_pairs() -> OwnPairs:
    return OwnPairs.model_validate(tomllib.loads(shipped_text(OWN_PAIRS_FILE)))


def check_components(CASs: Iterable[str], names: Iterable[str] | None = None) -> None:
    """Refuse, by name, what has no reference equation here. A lump's name may stand in place of a CAS number."""
    fluids, CASs = coefficients().fluids, list(CASs)
    missing = [name or _name_of(cas) for cas, name in zip(CASs, names or [""] * len(CASs)) if cas not in fluids]
    if missing:
        known = [full_name(cas) if short_name(cas) == cas else short_name(cas) for cas in fluids]
        raise ValueError(
            f'the model "multifluid" has no equation for {", ".join(missing)}; use "refined", which takes any '
            f"component or lump, or keep to {', '.join(known)}"
        )


def _name_of(cas: str) -> str:
    try:
        return full_name(cas) if cas.replace("-", "").isdigit() else cas
    except ValueError:  # a number that thermo's database lacks
        return cas
