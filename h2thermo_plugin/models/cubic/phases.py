"""The gas and liquid phases of an amended Peng-Robinson flasher."""

import sys
from typing import Any, Self, cast

from chemicals.utils import hash_any_primitive
from thermo.phases import CEOSGas, CEOSLiquid
from thermo.phases.ceos import CEOSPhase

from ...correlations.arrays import dot
from ...correlations.cubic.attraction import Cubic
from ...lazy import cached_property
from ...limits.records import DENSITY
from ...stored import register
from ..plugin_phase import PluginPhase
from ..quick_phase import DOUBTS
from ..transport.model import TransportModel
from .eos import H2PRMIX


class _Built:
    """`eos_mix` of a solved phase, which is built when it is first read, and then hides this descriptor."""

    def __get__(self, phase: Any, owner: type | None = None) -> Any:
        if phase is None:
            return self
        phase.eos_mix = eos = phase._like.to_TP_zs_fast(phase.T, phase.P, phase.zs, phase.is_liquid, phase.is_gas)
        return eos


class H2Phase(PluginPhase, CEOSPhase):
    model_attributes = (*CEOSPhase.model_attributes, "transport")
    obj_references = (*CEOSPhase.obj_references, "transport")
    non_json_attributes = [*CEOSPhase.non_json_attributes, "_like", "_packing", "_spot", "_quick"]
    eos_mix: H2PRMIX = _Built()  # type: ignore[assignment]
    _solved_V = 0.0

    def __init__(self, *args: Any, transport: TransportModel, **kwargs: Any) -> None:
        """CEOSGas's arguments, and the `transport` of any phase of an amended flasher with these components."""
        super().__init__(*args, **kwargs)
        self.transport = transport

    def solved(self, T: float, P: float, zs: list[float], V: float) -> Self:
        """A phase like this one at a state that a flash has found, on this class's root, whose volume is V."""
        new = object.__new__(type(self))
        new.T, new.P, new.zs = T, P, zs
        new._solved_V, new._like, new.N = V, self.eos_mix, self.N
        new.eos_class, new.eos_kwargs, new.HeatCapacityGases = self.eos_class, self.eos_kwargs, self.HeatCapacityGases
        new.Hfs, new.Gfs, new.Sfs = self.Hfs, self.Gfs, self.Sfs
        new.vectorized = new.composition_independent = False
        return self._carry(new)

    def to(self, zs: Any, T: float | None = None, P: float | None = None, V: float | None = None) -> Self:
        return self._carry(super().to(_as_list(zs), T=T, P=P, V=V))

    def to_TP_zs(self, T: float, P: float, zs: Any, other_eos: Any = None) -> Self:
        return self._carry(super().to_TP_zs(T, P, _as_list(zs), other_eos))

    def V(self) -> float:
        """Molar volume, m3/mol."""
        # Every state asks as it is built, whatever the user wants of it, and would swallow a warning that is an error.
        is_calm = (quick := self.__dict__.get("_quick")) and not quick[DOUBTS]
        if not (is_calm or sys._getframe(1).f_code.co_qualname.startswith("EquilibriumState.betas_volume")):
            self.warn_about(DENSITY)
        return self.unchecked_V()

    def equation_V(self) -> float:
        return self._solved_V or super().V()

    unchecked_V = equation_V

    @cached_property
    def _packing(self) -> float:
        cubic, zs, T = cast(Cubic, self.transport.eos), self.zs, self.T
        shift = dot(zs, cubic.c)
        for z, slope, Tc in zip(zs, cubic.c_slope, cubic.Tc):
            shift += z * slope * (T - Tc) / (T + Tc)
        return dot(zs, cubic.b) / (self.equation_V() + shift)

    def state_hash(self) -> int:
        # The solver's V may differ from that of an equal phase in the last digit.
        return hash_any_primitive((self.model_hash(), self.T, self.P, super().V(), self.zs))

    __hash__ = state_hash

    @property
    def phase(self) -> str:
        """ "g" or "l": the flash's label, or outside a flash that of the root."""
        return getattr(self, "assigned_phase", None) or self.force_phase or super().phase


def _as_list(zs: Any) -> list[float]:
    return zs if type(zs) is list else [float(z) for z in zs]


class H2Gas(H2Phase, CEOSGas):
    """The phase on the largest volume root."""


class H2Liquid(H2Phase, CEOSLiquid):
    """The phase on the smallest volume root."""


register(H2Gas, H2Liquid)
