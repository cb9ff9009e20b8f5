"""flasher() and amend() for the multi-fluid model. It is imported only when that model is asked for."""

from collections.abc import Sequence
from itertools import combinations

from ..limits.multifluid import multifluid_limits
from ..limits.ranges import Range
from ..models.multifluid.heat_capacity import REFERENCE_EQUATION, reference_heat_capacity
from ..models.multifluid.numbers import build_multifluid
from ..models.multifluid.phases import MultifluidGas, MultifluidLiquid
from ..models.transport.objects import install_transport
from ..models.transport.reference import build_reference_transport
from ..parameters.components import full_name, names_of
from ..parameters.multifluid import Coefficients, check_components, coefficients
from ..parameters.names import HYDROGENS, without_spin
from ..parameters.pseudo import Component
from ..parameters.schema import WATER
from ..parameters.sources import ParameterSource, table_sources
from ..thermo_types import Constants, Flasher
from .assembly import amended_flasher, identified, listed, shared_correlations
from .solids import add_solids
from .stock import Options, stock_flasher

_REFUSALS = {
    "kijs": 'its pairs have reducing and departure functions, and no k_ij; use "refined" or "paper" with kijs',
    "xi_ij": 'that belongs to Chung\'s conductivity; use "paper" with xi_ij',
    "zeta_ij": 'that belongs to Chung\'s conductivity; use "paper" with zeta_ij',
    "salinity": 'it has no brine; use "refined" with salinity',
}


def multifluid_flasher(
    members: Sequence[Component], model: str, liquids: int, options: Options, known: Coefficients | None = None
) -> Flasher:
    """`members` are CAS numbers, or lumps, which are refused. `known` are a refit's, in place of the model's."""
    _refuse_options(options)
    CASs = [each if isinstance(each, str) else f"the lump {each.name!r}" for each in members]
    check_components(CASs)
    # thermo has no data for the spin isomers. They take normal hydrogen's formula, heat of combustion and the like.
    stock = stock_flasher([without_spin(cas) for cas in CASs], None, liquids)
    names = [full_name(cas) if cas in HYDROGENS else name for cas, name in zip(CASs, stock.constants.names)]
    numbers = [int(cas.replace("-", "")) for cas in CASs]
    return _built(
        stock,
        stock.constants.with_new_constants(CASs=CASs, CASis=numbers, aliases=CASs, names=names),
        model,
        options,
        known or coefficients(model),
    )


def amend_multifluid(old: Flasher, model: str, options: Options) -> Flasher:
    """Its settings and heats of formation stay; critical constants, molar masses and heat capacities do not."""
    if options.salinity is None:  # a brine must not turn into fresh water unasked
        options = options._replace(salinity=getattr(old, "salinity", None))
    _refuse_options(options)
    constants = identified(old, [Tc or 0.0 for Tc in listed(old.constants.Tcs)])
    check_components([cas or "" for cas in constants.CASs], names_of(constants))
    return _built(old, constants, model, options, coefficients(model))


def _refuse_options(options: Options) -> None:
    for name in _REFUSALS:
        if (value := getattr(options, name)) is not None and not (
            isinstance(value, int | float) and name == "salinity" and value == 0
        ):
            raise ValueError(f'the model "multifluid" takes no {name}: {_REFUSALS[name]}')


def _built(old: Flasher, constants: Constants, model: str, options: Options, known: Coefficients) -> Flasher:
    CASs, names = constants.CASs, names_of(constants)
    eos = build_multifluid(CASs, known)
    constants = _own_constants(constants, eos.Pc, eos.R)
    Cps = [reference_heat_capacity(cas, eos.R) for cas in CASs]
    correlations = shared_correlations(old.correlations, constants, Cps)
    span = _range(CASs).with_solids() if options.solids else _range(CASs)
    transport, sources = build_reference_transport(eos, CASs, names, Cps, span.with_hot_gas(eos.Tc, Cps))
    install_transport(correlations, transport)
    formation = [listed(getattr(old.phases[0], name, None)) for name in ("Hfs", "Gfs", "Sfs")]
    gas = MultifluidGas(transport, Cps, *formation)
    liquids = [MultifluidLiquid(transport, Cps, *formation) for _ in old.liquids]
    sources = [*_sources(CASs, names, known), *sources]
    transport.ledger.add(multifluid_limits(constants, model))
    new = amended_flasher(old, constants, correlations, gas, liquids, sources, model)
    new.salinity = 0.0
    add_solids(new, bool(options.solids))
    return new


def _range(CASs: list[str]) -> Range:
    """From the lowest triple point, if every fluid can still condense there. Water has limits of its own."""
    fluids = coefficients().fluids
    coldest = [fluids[cas].coldest_liquid_K for cas in CASs if cas != WATER]
    return Range(T_min=max([min(fluids[cas].triple_T_K for cas in CASs), *coldest]))


def _own_constants(constants: Constants, Pcs: list[float], gas_constant: float) -> Constants:
    fluids = [coefficients().fluids[cas] for cas in constants.CASs]
    return constants.with_new_constants(
        MWs=[fluid.MW_g_per_mol for fluid in fluids],
        Tts=[fluid.triple_T_K for fluid in fluids],
        Tcs=[fluid.Tc_K for fluid in fluids],
        Pcs=list(Pcs),
        Vcs=[1.0 / fluid.rhoc_mol_per_m3 for fluid in fluids],
        Zcs=[Pc / (fluid.rhoc_mol_per_m3 * gas_constant * fluid.Tc_K) for fluid, Pc in zip(fluids, Pcs)],
        rhocs=[fluid.rhoc_mol_per_m3 for fluid in fluids],
        rhocs_mass=[1e-3 * fluid.MW_g_per_mol * fluid.rhoc_mol_per_m3 for fluid in fluids],
        omegas=[fluid.omega for fluid in fluids],
    )


def _sources(CASs: list[str], names: list[str], known: Coefficients) -> list[ParameterSource]:
    records = []
    for cas, name in zip(CASs, names):
        fluid = known.fluids[cas]
        values = {f"eos.{key}": getattr(fluid, key) for key in ("Tc_K", "Pc_Pa", "omega", "MW_g_per_mol")}
        values["heat_capacity"] = REFERENCE_EQUATION
        records += [ParameterSource(key, (name,), value, known.citation(fluid)) for key, value in values.items()]
    for i, j in combinations(range(len(CASs)), 2):
        pair = known.pair(CASs[i], CASs[j])
        records += table_sources("pair", (names[i], names[j]), pair.model_copy(update={"source": known.citation(pair)}))
    return records
