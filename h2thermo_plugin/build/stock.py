"""thermo's own Peng-Robinson flasher, from names and lumps."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from chemicals.combustion import HHV_stoichiometry, LHV_from_HHV, combustion_stoichiometry
from chemicals.elements import atom_fractions, similarity_variable
from thermo import (
    PR78,
    PRMIX,
    CEOSGas,
    CEOSLiquid,
    ChemicalConstantsPackage,
    FlashPureVLS,
    FlashVL,
    FlashVLN,
    PropertyCorrelationsPackage,
)
from thermo.bulk import default_settings

from ..correlations.constants import P_REFERENCE, R
from ..models.data import estimated_Vc, stock_kijs
from ..models.without_coolprop import correlations_package, packages_from_IDs
from ..parameters.components import cas_numbers, names_of
from ..parameters.pairs import PairValues, pair_overrides
from ..parameters.pseudo import Component, PseudoComponent
from ..parameters.salts import refuse_salt
from ..thermo_types import Constants, Correlations, Flasher
from .assembly import assemble

Pairs = PairValues | Mapping[tuple[Component, Component], float]
T_60F, WATER_AT_60F = 288.7056, 999.016  # K and kg/m3
ELEMENT_ENTROPIES = {"C": 5.74, "H": 65.34}  # J/(mol K) for each atom of graphite and of H2, at 298.15 K


class Options(NamedTuple):
    """What a user may set in both `flasher` and `amend`."""

    kijs: Pairs | None = None
    xi_ij: Pairs | None = None
    zeta_ij: Pairs | None = None
    salinity: float | None = None
    solids: bool | None = None


def resolved(components: Sequence[Component]) -> list[Component]:
    """The lumps as they are, and the CAS numbers of the rest."""
    if isinstance(components, PseudoComponent):
        raise ValueError(f"components is the lump {components.name!r}; give a list of components")
    given = components if isinstance(components, str) else list(components)
    lumps = [each.name for each in given if isinstance(each, PseudoComponent)]
    if repeated := {name for name in lumps if lumps.count(name) > 1}:
        raise ValueError(f"component {min(repeated)!r} is repeated; give each lump a name of its own")
    compounds = [each for each in given if not isinstance(each, PseudoComponent)] if lumps else given
    CASs = cas_numbers(compounds) if compounds or not lumps else []  # type: ignore[arg-type]
    for cas in CASs:
        refuse_salt(cas)
    return [each if isinstance(each, PseudoComponent) else CASs.pop(0) for each in given]


def indexed_pairs(name: str, values: Pairs | None, constants: Constants) -> dict[tuple[int, int], float]:
    """A user's values for pairs, whose members are lumps, the flasher's own names, or any name of a compound."""
    names = names_of(constants)
    keys = [cas or own for cas, own in zip(constants.CASs, names)]
    key_of = dict(zip(names, keys))

    def keyed(pair: object) -> object:
        if not isinstance(pair, tuple):
            return pair
        members = [member.name if isinstance(member, PseudoComponent) else member for member in pair]
        for member, given in zip(members, pair):
            if member not in key_of and (member is not given or str(member).endswith("+")):
                raise ValueError(f"{name} names {member!r}, which is not one of the components")
        return tuple(key_of.get(member, member) for member in members)

    if not isinstance(values, Mapping):
        return pair_overrides(name, values, keys)
    found: dict[tuple[int, int], float] = {}
    for pair, value in values.items():
        for (i, j), number in pair_overrides(name, {keyed(pair): value}, keys).items():  # type: ignore[dict-item]
            if found.setdefault((i, j), number) != number:
                raise ValueError(f"{name} gives two values for {names[i]} and {names[j]}; it must be symmetric")
    return found


def stock_flasher(
    components: list[Component], kijs: Pairs | None, liquids: int, with_coolprop: bool = False
) -> Flasher:
    """`components` are CAS numbers and lumps. thermo itself would use CoolProp wherever it is installed."""
    constants, correlations = _packages(
        components, ChemicalConstantsPackage.from_IDs if with_coolprop else packages_from_IDs
    )
    matrix = stock_kijs(constants.CASs)
    for (i, j), value in indexed_pairs("kijs", kijs, constants).items():
        matrix[i][j] = matrix[j][i] = value
    eos_kwargs = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, "kijs": matrix}
    formation = {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs, "Sfs": constants.Sfgs}
    gas, liquid = (cls(PRMIX, eos_kwargs, correlations.HeatCapacityGases, **formation) for cls in (CEOSGas, CEOSLiquid))
    kind = FlashPureVLS if constants.N == 1 else FlashVL if liquids == 1 else FlashVLN
    return assemble(
        kind, constants, correlations, gas, [liquid] * (liquids if kind is FlashVLN else 1), default_settings
    )


def lump_translation(component: Component) -> float:
    """The c in m3/mol that gives a lump its specific gravity; zero for anything else."""
    if not isinstance(component, PseudoComponent) or component.SG is None:
        return 0.0
    eos = PR78(Tc=component.Tc, Pc=component.Pc, omega=component.omega, T=T_60F, P=P_REFERENCE)
    if not hasattr(eos, "V_l"):
        raise ValueError(f"{component.name} is no liquid at 60 F with Tc = {component.Tc:g} K; leave its SG out")
    return eos.V_l - 1e-3 * component.MW / (WATER_AT_60F * component.SG)


def _packages(components: list[Component], from_IDs: Callable[[list[str]], Any]) -> tuple[Constants, Correlations]:
    CASs = [each for each in components if isinstance(each, str)]
    known = from_IDs(CASs) if CASs else None
    if known and len(CASs) == len(components):
        return known
    # For each component: the packages that hold it, and its index there.
    places = [(known, CASs.index(each)) if isinstance(each, str) else (_lump_packages(each), 0) for each in components]
    constants = ChemicalConstantsPackage(
        **{
            key: [getattr(packages[0], key)[i] for packages, i in places]  # type: ignore[index]
            for key in ChemicalConstantsPackage.properties
        }
    )
    objects = {
        key: [getattr(packages[1], key)[i] for packages, i in places]  # type: ignore[index]
        for key in PropertyCorrelationsPackage.pure_correlations
    }
    return constants, correlations_package(constants, **objects)


def _lump_packages(lump: PseudoComponent) -> tuple[Constants, Correlations]:
    Vc, atoms = estimated_Vc(lump.Tc, lump.Pc, lump.omega), lump.atoms
    numbers = dict(
        names=lump.name, MWs=lump.MW, Tcs=lump.Tc, Pcs=lump.Pc, omegas=lump.omega, Tbs=lump.Tb, Vcs=Vc,
        Zcs=lump.Pc * Vc / (R * lump.Tc), dipoles=0.0, charges=0, atomss=atoms, atom_fractions=atom_fractions(atoms),
        similarity_variables=similarity_variable(atoms, lump.MW),
    ) | _thermochemistry(lump)  # fmt: skip
    constants = ChemicalConstantsPackage(**{key: [value] for key, value in numbers.items()})
    liquid = correlations_package(constants).VolumeLiquids[0]
    V_60F = 1e-3 * lump.MW / (WATER_AT_60F * lump.SG) if lump.SG else liquid.T_dependent_property(T_60F)
    # thermo's standard liquid volumes, SG and API of a stream read these.
    for at, V in (("60Fs", V_60F), ("STPs", liquid.T_dependent_property(298.15))):
        numbers |= {f"Vml_{at}": V, f"rhol_{at}": V and 1.0 / V, f"rhol_{at}_mass": V and 1e-3 * lump.MW / V}
    constants = ChemicalConstantsPackage(**{key: [value] for key, value in numbers.items()})
    return constants, correlations_package(constants)


def _thermochemistry(lump: PseudoComponent) -> dict[str, float]:
    """What thermo's reactive properties and heating values read. The lump burns as a gas."""
    (Hf, S0), products = lump.formation, combustion_stoichiometry(lump.atoms)
    Sf, Hc = (
        S0 - sum(count * ELEMENT_ENTROPIES[atom] for atom, count in lump.atoms.items()),
        HHV_stoichiometry(products, Hf),
    )
    molar = dict(Hfgs=Hf, Sfgs=Sf, Gfgs=Hf - 298.15 * Sf, S0gs=S0, Hcs=Hc, Hcs_lower=LHV_from_HHV(Hc, products["H2O"]))
    return molar | {f"{key}_mass": 1e3 * value / lump.MW for key, value in molar.items()}
