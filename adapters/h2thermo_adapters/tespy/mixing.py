"""A TESPy mixing rule that makes one real mixture of the blends that meet in a network."""

from collections.abc import Callable
from typing import Any

from tespy.tools.fluid_properties.functions import _MIXING_RULE_PHASE
from tespy.tools.fluid_properties.mixtures import MIXING_RULES
from tespy.tools.global_vars import ERR

from ..blend import mixed_flasher
from .engine import H2ThermoWrapper, quietly

RULE, TESPY_RULE = "h2thermo", "ideal-cond"

FluidData = dict[str, dict[str, Any]]  # each fluid's "wrapper" and "mass_fraction"
Rule = Callable[[float, float, FluidData], float]


def _rule(name: str, by_tespy: Rule) -> Rule:
    def value(p: float, T: float, fluid_data: FluidData, **unused: Any) -> float:
        present = [
            (data["wrapper"], data["mass_fraction"]) for data in fluid_data.values() if data["mass_fraction"] > ERR
        ]
        if not all(isinstance(wrapper, H2ThermoWrapper) for wrapper, _ in present):
            return by_tespy(p, T, fluid_data)
        flasher, zs = mixed_flasher([(wrapper.blend, share / wrapper._molar_mass) for wrapper, share in present])
        with quietly(T, max(wrapper._T_min for wrapper, _ in present)):
            return flasher.flash(T=T, P=p, zs=zs).value(name)

    return value


def register() -> None:
    names = {"h_pT": "H_mass", "s_pT": "S_mass", "v_pT": "V_mass", "viscosity_pT": "mu"}
    rules = {key: _rule(name, getattr(MIXING_RULES, key)(TESPY_RULE)) for key, name in names.items()}
    MIXING_RULES.register(RULE, **rules)
    _MIXING_RULE_PHASE[RULE] = _MIXING_RULE_PHASE[TESPY_RULE]  # the registry has no entry for this label
