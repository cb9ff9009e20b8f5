"""A TESPy fluid-property engine: one blend, which TESPy treats as a single fluid. Its units are SI, by mass."""

from contextlib import AbstractContextManager
from math import inf
from typing import Any

from tespy.tools.fluid_properties.wrappers import FluidPropertyWrapper, wrapper_registry

from h2thermo_plugin.errors import ConvergenceError
from h2thermo_plugin.limits.ledger import ledger_of, withheld
from h2thermo_plugin.limits.ranges import CUBIC_RANGE
from h2thermo_plugin.limits.records import RANGE
from h2thermo_plugin.thermo_types import State

from ..blend import Blend, flasher_of

REMEMBERED_STATES = 64


def quietly(T: float, coldest: float) -> AbstractContextManager[object]:
    """TESPy's iterations stray beyond the range, and it probes the coldest state, whose liquids are no user's."""
    return withheld() if 1.02 * coldest > T else withheld(RANGE)


@wrapper_registry
class H2ThermoWrapper(FluidPropertyWrapper):
    def __init__(self, fluid: str, back_end: str | None = None, **blend: Any) -> None:
        super().__init__(fluid, back_end)
        if not blend:
            raise ValueError(
                f"the fluid {fluid!r} has no composition, as in a network exported by the first release; "
                "build the network again with tespy_fluid, and export that"
            )
        self.blend = Blend(components=blend["components"], zs=blend["zs"], model=blend["model"])
        zs = self.blend["zs"]
        self._flasher, self._zs = flasher_of(self.blend), zs
        self._states: dict[tuple[tuple[str, float], ...], State] = {}
        constants, self._is_pure = self._flasher.constants, max(zs) == 1.0
        self._molar_mass = 1e-3 * sum(z * MW for z, MW in zip(zs, constants.MWs))
        self._range = own = ledger_of(self._flasher).range
        self._T_min, self._T_max, self._p_min, self._p_max = self._coldest(), own.T_max, 1.0, own.P_max
        # For a blend, TESPy uses the pressure only for starting values. It takes None to mean no saturation dome.
        self._p_crit = sum(z * Pc for z, Pc in zip(zs, constants.Pcs))
        Tc = constants.Tcs[zs.index(max(zs))]
        self._T_crit = Tc if self._is_pure and Tc > self._T_min else None

    def _coldest(self) -> float:
        """TESPy bounds its enthalpies by a flash here, which on multifluid must not lie deep in the solid."""
        if self._range.T_min >= CUBIC_RANGE.T_min:
            return self._range.T_min
        triple = max(T or 0.0 for T, z in zip(self._flasher.constants.Tts, self._zs) if z > 0.0)
        return max(self._range.T_min, triple if self._is_pure else min(triple, CUBIC_RANGE.T_min))

    def _state(self, **given: float) -> State:
        """TESPy asks for each property of a state on its own, so recent flashes are kept."""
        key = tuple(given.items())
        if key not in self._states:
            if len(self._states) >= REMEMBERED_STATES:
                del self._states[next(iter(self._states))]
            try:
                with quietly(given.get("T", inf), self._T_min):
                    self._states[key] = state = self._flasher.flash(zs=self._zs, **given)
            except ConvergenceError as error:  # TESPy steps back from a trial state only on a ValueError
                raise ValueError(str(error)) from error
            if "T" in given and "P" in given:
                ledger_of(self._flasher).give(self._range.exceeded(state.T, state.P))
        return self._states[key]

    def _saturated(self, Q: float, **given: float) -> State:
        if not self._is_pure:
            raise NotImplementedError("a blend has no single saturation state; specify its temperature or enthalpy")
        return self._state(VF=Q, **given)

    def _is_below_T_critical(self, T: float) -> bool:
        return self._T_crit is not None and self._T_crit > T

    def isentropic(self, p_1: float, h_1: float, p_2: float) -> float:
        return self.h_ps(p_2, self.s_ph(p_1, h_1))

    def T_ph(self, p: float, h: float) -> float:
        return self._state(P=p, H_mass=h).T

    def T_ps(self, p: float, s: float) -> float:
        return self._state(P=p, S_mass=s).T

    def h_pT(self, p: float, T: float) -> float:
        return self._state(P=p, T=T).H_mass()

    def h_ps(self, p: float, s: float) -> float:
        return self._state(P=p, S_mass=s).H_mass()

    def s_ph(self, p: float, h: float) -> float:
        return self._state(P=p, H_mass=h).S_mass()

    def s_pT(self, p: float, T: float) -> float:
        return self._state(P=p, T=T).S_mass()

    def d_ph(self, p: float, h: float) -> float:
        return self._state(P=p, H_mass=h).rho_mass()

    def d_pT(self, p: float, T: float) -> float:
        return self._state(P=p, T=T).rho_mass()

    def viscosity_ph(self, p: float, h: float) -> float:
        return self._state(P=p, H_mass=h).mu()

    def viscosity_pT(self, p: float, T: float) -> float:
        return self._state(P=p, T=T).mu()

    def conductivity_ph(self, p: float, h: float) -> float:
        return self._state(P=p, H_mass=h).k()

    def conductivity_pT(self, p: float, T: float) -> float:
        return self._state(P=p, T=T).k()

    def Q_ph(self, p: float, h: float) -> float:
        state = self._state(P=p, H_mass=h)
        return 0.0 if state.gas is None else state.betas_mass[0]

    def phase_ph(self, p: float, h: float) -> str:
        return {"V": "g", "VL": "tp"}.get(self._state(P=p, H_mass=h).phase, "l")

    def T_sat(self, p: float) -> float:
        return self._saturated(0.0, P=p).T

    def p_sat(self, T: float) -> float:
        return self._saturated(0.0, T=T).P

    def p_sat_TQ(self, T: float, Q: float) -> float:
        return self._saturated(Q, T=T).P

    def h_pQ(self, p: float, Q: float) -> float:
        return self._saturated(Q, P=p).H_mass()

    def viscosity_pQ(self, p: float, Q: float) -> float:
        return self._saturated(Q, P=p).mu()

    def h_QT(self, Q: float, T: float) -> float:
        return self._saturated(Q, T=T).H_mass()

    def s_QT(self, Q: float, T: float) -> float:
        return self._saturated(Q, T=T).S_mass()

    def d_QT(self, Q: float, T: float) -> float:
        return self._saturated(Q, T=T).rho_mass()
