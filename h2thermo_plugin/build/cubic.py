"""flasher() and amend() for Peng-Robinson with a model's parameter file."""

from collections.abc import Sequence
from typing import Any

from ..checks import positive
from ..correlations.constants import R
from ..correlations.cubic.attraction import Cubic
from ..correlations.transport.aqueous import NOT_AQUEOUS
from ..limits.pairs import overshoot_limits, pair_limits
from ..limits.properties import property_limits
from ..limits.ranges import CUBIC_RANGE
from ..limits.records import Limit
from ..limits.water import water_limits
from ..models.cubic.eos import H2PRMIX
from ..models.cubic.numbers import build_cubic, inject, own_kijs
from ..models.cubic.phases import H2Gas, H2Liquid
from ..models.cubic.thermo_numbers import own_numbers
from ..models.cubic.water_surfaces import water_surfaces
from ..models.cubic.wet_phases import WetGas, WetLiquid
from ..models.data import Substance, critical_constants, substance
from ..models.heat_capacity import continued, own_heat_capacities, with_aly_lee
from ..models.plugin_phase import PluginPhase
from ..models.transport.build import build_forms
from ..models.transport.model import TransportModel
from ..models.transport.objects import install_transport
from ..models.transport.water import aqueous_viscosity
from ..parameters.components import full_name, names_of
from ..parameters.files import SHIPPED, load_model
from ..parameters.names import SPIN_FORMS
from ..parameters.pseudo import Component, PseudoComponent
from ..parameters.schema import WATER, Model
from ..parameters.sources import table_sources
from ..parameters.water import NO_WATER_TABLES, has_water
from ..thermo_types import Constants, Flasher, Phase, PropertyObject
from .assembly import amended_flasher, identified, listed, shared_correlations
from .cubic_limits import add_accuracy_limits
from .provenance import brine_sources, component_sources, pair_sources
from .solids import add_solids
from .stock import Options, indexed_pairs, lump_translation, stock_flasher

DEFAULTS, AMENDED_FLASHER = "thermo's defaults", "the amended flasher"


def cubic_flasher(members: list[Component], model: Model, liquids: int, options: Options) -> Flasher:
    """`members` are CAS numbers and lumps."""
    check_components(members)
    stock = stock_flasher(members, None, liquids)
    own = own_numbers(stock.gas) | {"kappas": None, "cs": [lump_translation(each) for each in members]}
    return _amend(stock, model, own, options, [_origin(each) for each in members])


def amend_cubic(old: Flasher, model: Model, options: Options) -> Flasher:
    return _amend(old, model, _users_numbers(old), options, [AMENDED_FLASHER] * old.N)


def check_components(members: Sequence[Component]) -> None:
    """Refuse what Peng-Robinson cannot describe."""
    _refuse_spin_isomers(members)
    for cas in members:
        if isinstance(cas, str):
            critical_constants(cas)


def _users_numbers(old: Flasher) -> dict[str, Any]:
    """`inject`'s arguments: the user's own numbers, without those that an earlier model put in."""
    first = old.phases[0]
    if isinstance(first, PluginPhase) and not isinstance(first, H2Gas | H2Liquid):
        raise ValueError("a multifluid flasher has no Peng-Robinson numbers to keep; call h2.flasher with its names")
    found = [_numbers_of(phase) for phase in old.phases]
    if any(each != found[0] for each in found):
        raise ValueError("the flasher's phases have different Peng-Robinson parameters; give them the same eos_kwargs")
    return found[0] | getattr(old, "unamended", {})


def _numbers_of(phase: Phase) -> dict[str, Any]:
    eos = getattr(phase, "eos_mix", None)
    if not isinstance(eos, H2PRMIX):
        return own_numbers(phase)
    numbers = dict(Tcs=eos.Tcs, Pcs=eos.Pcs, omegas=eos.omegas, cs=eos.cs, kappas=eos.kappas)
    return numbers | dict(kijs=own_kijs(eos.cubic), twu_forms=eos.twu_forms)


def _refuse_spin_isomers(members: Sequence[Component | None]) -> None:
    for cas in SPIN_FORMS:
        if cas in members:
            raise ValueError(
                f'Peng-Robinson has only normal hydrogen, "H2"; for {full_name(cas)}, use model="multifluid"'
            )


def _origin(member: Component) -> str:
    if not isinstance(member, PseudoComponent):
        return DEFAULTS
    estimated = ", ".join(member.estimated)
    return "the PseudoComponent" + (f", whose {estimated} are estimated from MW and SG" if estimated else "")


def _amend(old: Flasher, model: Model, own: dict[str, Any], options: Options, origins: list[str]) -> Flasher:
    given = identified(old, own["Tcs"])
    _refuse_spin_isomers(given.CASs)
    CASs, names = [cas or "" for cas in given.CASs], names_of(given)
    overrides = indexed_pairs("kijs", options.kijs, given)
    chung = {key: indexed_pairs(f"{key}_ij", getattr(options, f"{key}_ij"), given) for key in ("xi", "zeta")}
    for key, values in chung.items():
        for value in values.values():
            positive(f"{key}_ij", value)

    salinity = getattr(old, "salinity", 0.0) if options.salinity is None else options.salinity
    injection = inject(model, CASs, overrides=overrides, salinity=salinity, origin=AMENDED_FLASHER, **own)
    cubic = build_cubic(**injection.kwargs)
    constants = _constants(given, old.phases[0].eos_mix, cubic)
    Cps = _heat_capacities(old.phases[0].HeatCapacityGases, constants, model)
    # Conductivity may use the package's heat capacities where the phases have none, as it does in thermo.
    spare = _heat_capacities(getattr(old.correlations, "HeatCapacityGases", None), constants, model)
    known_Cps = [other if Cp.method is None and other.method else Cp for Cp, other in zip(Cps, spare)]
    correlations = shared_correlations(old.correlations, constants, known_Cps)
    substances = [_substance(model, constants, cubic, i, names[i]) for i in range(constants.N)]
    viscosity, conductivity, transport_sources = build_forms(model, cubic, substances, correlations, known_Cps, chung)
    eos, aqueous = cubic, NOT_AQUEOUS
    if liquid_water := WATER in CASs and model.component(WATER).aqueous:
        eos = cubic._replace(water=water_surfaces(cubic, CASs.index(WATER), liquid_water, float(salinity)))
        aqueous = aqueous_viscosity(cubic, CASs, float(salinity))
    transport = TransportModel(
        eos, viscosity, conductivity, known_Cps, CUBIC_RANGE.with_hot_gas(cubic.Tc, Cps), aqueous
    )
    install_transport(correlations, transport)

    def phase(cls: Any, like: Phase) -> Phase:
        kept = {name: listed(getattr(like, name)) for name in ("Hfs", "Gfs", "Sfs", "T", "P", "zs")}
        return cls(H2PRMIX, injection.kwargs, Cps, transport=transport, **kept)

    sources = [
        record
        for i, name in enumerate(names)
        for record in component_sources(i, name, injection, own["cs"][i], Cps[i], origins[i])
    ]
    sources += brine_sources(model, names[CASs.index(WATER)], float(salinity)) if salinity else []
    sources += table_sources("aqueous", (names[CASs.index(WATER)],), liquid_water) if liquid_water else []
    sources += pair_sources(names, injection) + transport_sources
    Gas, Liquid = (WetGas, WetLiquid) if liquid_water else (H2Gas, H2Liquid)
    gas, liquids = old.gas and phase(Gas, old.gas), [phase(Liquid, liquid) for liquid in old.liquids]
    pairs = {key: pair for key, pair in injection.pairs.items() if pair.doubt != NO_WATER_TABLES}  # said once, below
    transport.ledger.add(pair_limits(constants, names, pairs))
    if WATER in CASs and not has_water(model):
        transport.ledger.add([Limit(NO_WATER_TABLES, CASs.index(WATER))])
    transport.ledger.add(property_limits(constants, Cps, transport_sources))
    if WATER in CASs:
        transport.ledger.add(water_limits(constants, float(salinity), bool(liquid_water)))
    transport.ledger.add(overshoot_limits(model, CASs, names, injection.pairs))
    add_accuracy_limits(transport, model, cubic, constants, substances)
    new = amended_flasher(old, constants, correlations, gas, liquids, sources, _name_of(model))
    kijs = [list(row) for row in own["kijs"]]
    for (i, j), value in overrides.items():
        kijs[i][j] = kijs[j][i] = value
    new.unamended, new.salinity = {"twu_forms": None} | own | {"kijs": kijs}, float(salinity)
    add_solids(new, bool(options.solids), model)
    return new


def _name_of(model: Model) -> str:
    """An edited copy of a shipped file must not pass for that model."""
    return f"{model.name}, changed" if model.name in SHIPPED and model != load_model(model.name) else model.name


def _heat_capacities(given: list[PropertyObject] | None, constants: Constants, model: Model) -> list[PropertyObject]:
    Cps = own_heat_capacities(given, constants)
    Cps = [with_aly_lee(Cp, model.component(cas or "").heat_capacity) for Cp, cas in zip(Cps, constants.CASs)]
    return [continued(Cp) for Cp in Cps] if model.continues_heat_capacities else Cps


def _substance(model: Model, constants: Constants, cubic: Cubic, i: int, name: str) -> Substance:
    """Transport must not see constants that were fitted for the equation of state."""
    cas = constants.CASs[i] or ""
    Tc, Pc, omega = critical_constants(cas) if model.component(cas).eos else (cubic.Tc[i], cubic.Pc[i], cubic.omega[i])
    return substance(cas, name, constants.MWs[i], Tc, Pc, omega, constants.Vcs[i], constants.dipoles[i])


def _constants(old: Constants, before: Any, cubic: Cubic) -> Constants:
    """The package with the refitted critical constants, which thermo's own guards read. `before` is the old EOS."""
    changed = {name: list(getattr(old, name)) for name in ("Tcs", "Pcs", "omegas", "Zcs")}
    for i in range(old.N):
        refitted = (before.Tcs[i], before.Pcs[i], before.omegas[i]) != (cubic.Tc[i], cubic.Pc[i], cubic.omega[i])
        if refitted or None in (old.Tcs[i], old.Pcs[i], old.omegas[i]):
            changed["Tcs"][i], changed["Pcs"][i], changed["omegas"][i] = cubic.Tc[i], cubic.Pc[i], cubic.omega[i]
            changed["Zcs"][i] = old.Vcs[i] and cubic.Pc[i] * old.Vcs[i] / (R * cubic.Tc[i])
    return old.with_new_constants(atom_fractions=old.atom_fractions, **changed)
