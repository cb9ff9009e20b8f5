"""Taking a thermo flasher apart, and putting one of ours together, for any equation of state."""

import re
from collections.abc import Sequence
from typing import Any

from chemicals import Tc
from thermo import (
    CEOSGas,
    CEOSLiquid,
    FlashPureVLS,
    FlashVL,
    FlashVLN,
    HeatCapacityGasMixture,
    PropertyCorrelationsPackage,
)

from ..flash.flashers import H2Flash, H2FlashPureVLS, H2FlashVL, H2FlashVLN
from ..flash.subclasses import joined
from ..models.data import default_MW
from ..models.plugin_phase import PluginPhase
from ..models.tension import steadied_mixture
from ..models.without_coolprop import correlations_package
from ..parameters.components import gas_cas
from ..parameters.names import COMMON_GASES, NORMAL_HYDROGEN
from ..parameters.pseudo import is_pseudo
from ..parameters.salts import refuse_salt
from ..parameters.schema import HYDROGEN
from ..parameters.sources import ParameterSource
from ..thermo_types import Constants, Correlations, Flasher, Phase, PropertyObject, Settings

AMENDED = {FlashPureVLS: H2FlashPureVLS, FlashVL: H2FlashVL, FlashVLN: H2FlashVLN}


def kind_of(old: Flasher) -> type:
    """thermo's class of a flasher that can be amended."""
    kind = next((cls for cls in type(old).__mro__ if cls in AMENDED), None)
    if kind is None:
        raise ValueError(f"cannot amend a {type(old).__name__}; give a FlashPureVLS, FlashVL or FlashVLN, or a phase")
    if old.solids:
        raise ValueError(
            "cannot amend a flasher with solid phases; build it with solids=[], and amend it with solids=True"
        )
    for phase in old.phases:
        is_subclass = isinstance(phase, CEOSGas | CEOSLiquid) and type(phase) not in (CEOSGas, CEOSLiquid)
        if is_subclass and not isinstance(phase, PluginPhase):
            raise ValueError(f"cannot amend a {type(phase).__name__} phase, whose own methods would be lost")
    if None in list(old.constants.MWs):
        raise ValueError("cannot amend a flasher whose constants lack MWs; give one for each component")
    return kind


def identified(old: Flasher, Tcs: Sequence[float]) -> Constants:
    """The flasher's constants in lists, with the CAS numbers of the common gases that lack theirs."""
    constants = old.constants
    arrays = {key: value.tolist() for key, value in constants.as_dict().items() if hasattr(value, "tolist")}
    CASs = [cas if re.fullmatch(r"\d+-\d+-\d", cas or "") else None for cas in constants.CASs]  # not "C7+" or "n/a"
    CASs = [HYDROGEN if cas == NORMAL_HYDROGEN else cas for cas in CASs]
    for i, cas in enumerate(CASs):
        if cas:
            refuse_salt(cas)
        elif not isinstance(old, H2Flash) and not is_pseudo(constants.atomss[i]):
            found = _common_gas(constants.names[i], constants.MWs[i], Tcs[i])
            CASs[i] = None if found in CASs else found
    if repeated := {cas for cas in CASs if cas and CASs.count(cas) > 1}:
        raise ValueError(f"cannot amend a flasher in which the CAS number {min(repeated)} is repeated; list it once")
    return (
        constants if CASs == constants.CASs and not arrays else constants.with_new_constants(**arrays | {"CASs": CASs})
    )


def _common_gas(name: str | None, MW: float, own_Tc: float) -> str | None:
    """By its mass, with its name or else its Tc. Hydrogen that went unnoticed would keep thermo's constants."""
    named = gas_cas(name) if name else None
    for cas in [named] if named else [HYDROGEN] if name else COMMON_GASES:
        if abs(MW / default_MW(cas) - 1.0) < 0.01 and (named or cas == HYDROGEN or abs(own_Tc / Tc(cas) - 1.0) < 0.005):
            return cas
    return None


def listed(values: Any) -> Any:
    return values.tolist() if hasattr(values, "tolist") else values


def shared_correlations(old: Correlations | None, constants: Constants, Cps: list[PropertyObject]) -> Correlations:
    """A package that shares the old one's objects, with any that it skipped filled in."""
    objects = {name: getattr(old, name, None) for name in PropertyCorrelationsPackage.pure_correlations}
    objects |= {f"{name}Obj": getattr(old, name, None) for name in PropertyCorrelationsPackage.mixture_correlations}
    objects["HeatCapacityGases"] = Cps
    objects["HeatCapacityGasMixtureObj"] = HeatCapacityGasMixture(
        MWs=constants.MWs, CASs=constants.CASs, HeatCapacityGases=Cps
    )
    package = correlations_package(constants, **objects)
    package.SurfaceTensionMixture = steadied_mixture(package.SurfaceTensionMixture)
    package.SurfaceTensions = package.SurfaceTensionMixture.SurfaceTensions
    return package


def assemble(
    kind: Any, constants: Constants, correlations: Correlations, gas: Phase, liquids: list[Phase], settings: Settings
) -> Flasher:
    if issubclass(kind, FlashPureVLS):
        return kind(constants, correlations, gas=gas, liquids=liquids, solids=[], settings=settings)
    if issubclass(kind, FlashVLN):
        return kind(constants, correlations, gas=gas, liquids=liquids, settings=settings)
    return kind(constants, correlations, gas=gas, liquid=liquids[0], settings=settings)


def amended_flasher(
    old: Flasher,
    constants: Constants,
    correlations: Correlations,
    gas: Phase,
    liquids: list[Phase],
    sources: Sequence[ParameterSource],
    model_name: str,
) -> Flasher:
    """Our flasher of the old one's kind, with its settings."""
    kind = kind_of(old)
    new = assemble(AMENDED[kind], constants, correlations, gas, liquids, old.settings)
    if is_users_own := type(old) not in (kind, AMENDED[kind]):
        new.__class__ = type(old) if isinstance(old, H2Flash) else joined(old.__class__, AMENDED[kind])
    for name, value in vars(old).items():
        is_setting = name.isupper() and hasattr(kind, name)  # of the solvers, changed on the instance
        if is_setting or (is_users_own and name not in vars(new) and name != "_solver"):
            setattr(new, name, value)
    new.sources = [[name, list(components), value, source] for name, components, value, source in sources]
    new.model_name = model_name
    return new
