"""Derivatives that thermo asks of a phase, from identities that hold for any equation of state."""

from .plugin_phase import PluginPhase


class Identities(PluginPhase):
    """A subclass gives V, the first and second derivatives of P, and the departures of H, S and Cp."""

    def d2P_dTdP(self) -> float:
        return self.d2P_dTdV() / self.dP_dV()

    def d2P_dVdP(self) -> float:
        return self.d2P_dV2() / self.dP_dV()

    def d2P_dT2_PV(self) -> float:
        return self.d2P_dT2() + self.d2P_dTdV() * self.dV_dT()

    def d2P_dVdT_TP(self) -> float:
        return self.d2P_dTdV() + self.d2P_dV2() * self.dV_dT()

    def dH_dep_dT_V(self) -> float:
        return self.Cp_dep() + self.dH_dep_dP_T() * self.dP_dT()

    def dH_dep_dP_T(self) -> float:
        return self.unchecked_V() - self.T * self.dV_dT()

    def dH_dep_dP_V(self) -> float:
        return self.dH_dep_dT_V() / self.dP_dT()

    def dH_dep_dV_T(self) -> float:
        return self.dH_dep_dP_T() * self.dP_dV()

    def dH_dep_dV_P(self) -> float:
        return self.Cp_dep() / self.dV_dT()

    def d2H_dTdP(self) -> float:
        return -self.T * self.d2V_dT2()

    def dS_dep_dT(self) -> float:
        return self.Cp_dep() / self.T

    def dS_dep_dP_T(self) -> float:
        return self.R / self.P - self.dV_dT()

    def dS_dep_dT_V(self) -> float:
        return self.dS_dep_dT() + self.dS_dep_dP_T() * self.dP_dT()

    def dS_dep_dP_V(self) -> float:
        return self.dS_dep_dT_V() / self.dP_dT()

    def d2S_dep_dP2(self) -> float:
        return -self.R / self.P**2 - self.d2V_dTdP()
