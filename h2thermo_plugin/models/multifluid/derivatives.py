"""The derivatives that thermo asks of a phase, from an `Eos` at T, V and composition.

Those that need a third derivative of the Helmholtz energy are differences of the exact second ones, good to 1e-9.
Derivatives by mole fraction are those of a phase that normalises its fractions, so they equal those by amount.
"""

from collections.abc import Callable
from math import fsum, log
from typing import NamedTuple

from ...correlations.arrays import Matrix, Vector, dot, matrix
from ...correlations.constants import Departures
from ...correlations.helmholtz.mixture import Multifluid
from ...lazy import cached_property
from ...solvers.interface import Conditions, conditions_at, fill_ln_phi_jacobian
from ..identities import Identities
from .state import departures, potentials

_STEP = 2e-4  # relative


class _Response(NamedTuple):
    """Second derivatives of the Helmholtz energy, or their slopes."""

    dP_dT: float
    dP_dV: float
    Cv_dep: float


class _Potentials(NamedTuple):
    lnphis: Vector
    slopes: Vector  # of d(A_res / RT) / dn_i, by ln T at constant volume


class MultifluidDerivatives(Identities):
    """Nothing is computed until it is asked for."""

    non_json_attributes = [
        *Identities.non_json_attributes,
        "_departures",
        "_potentials",
        "_by_T",
        "_by_V",
        "_packing",
        "_spot",
        "_quick",
    ]
    eos: Multifluid
    _V: float

    @property
    def R(self) -> float:
        return self.eos.R

    @property
    def R2(self) -> float:
        return self.R * self.R

    @property
    def R_inv(self) -> float:
        return 1.0 / self.R

    def _fractions(self) -> Vector:
        total = fsum(self.zs)
        return self.zs if total == 1.0 else [z / total for z in self.zs]

    def _at(self, T: float, V: float) -> tuple[Conditions, Vector, float]:
        zs = self._fractions()
        return conditions_at(self.eos, T, self.P), zs, dot(zs, self.eos.b) / V

    def _departures_at(self, T: float, V: float) -> Departures:
        return departures(self.transport, self._fractions(), T, V)

    @cached_property
    def _departures(self) -> Departures:
        return self._departures_at(self.T, self._V)

    @cached_property
    def _potentials(self) -> _Potentials:
        values, slopes = potentials(self.transport, self._fractions(), self.T, self._V)
        ln_Z = log(self.Z())
        return _Potentials([value - ln_Z for value in values], slopes)

    def _response(self, T: float, V: float) -> _Response:
        found = self._departures_at(T, V)
        return _Response(found.dP_dT, found.dP_dV, found.Cp + self.R + T * found.dP_dT**2 / found.dP_dV)

    @cached_property
    def _by_T(self) -> _Response:
        return _slopes(lambda T: self._response(T, self._V), self.T)

    @cached_property
    def _by_V(self) -> _Response:
        return _slopes(lambda V: self._response(self.T, V), self._V)

    # Pressure and volume

    def V(self) -> float:
        return self._V

    def dP_dT(self) -> float:
        return self._departures.dP_dT

    def dP_dV(self) -> float:
        return self._departures.dP_dV

    def d2P_dT2(self) -> float:
        return self._by_T.dP_dT

    def d2P_dV2(self) -> float:
        return self._by_V.dP_dV

    def d2P_dTdV(self) -> float:
        return self._by_V.dP_dT

    dP_dT_V, dP_dV_T, d2P_dT2_V, d2P_dV2_T = dP_dT, dP_dV, d2P_dT2, d2P_dV2

    # Enthalpy

    def H_dep(self) -> float:
        return self._departures.H

    def Cp_dep(self) -> float:
        return self._departures.Cp

    dH_dep_dT = Cp_dep

    def d2H_dep_dT2(self) -> float:
        by_volume = self.T * self.d2P_dT2() + self.dP_dT() + self.T * self.d2P_dT2_PV()
        return self._by_T.Cv_dep + by_volume * self.dV_dT() + self.T * self.dP_dT() * self.d2V_dT2()

    def d2H_dep_dT2_V(self) -> float:
        return self._by_T.Cv_dep + self._V * self.d2P_dT2()

    # Entropy

    def S_dep(self) -> float:
        own = self.eos.own_entropy(self._fractions(), self._V)
        return self._departures.S - own + self.R * log(self.P / self.P_REF_IG)

    # Composition

    def lnphis(self) -> Vector:
        return list(self._potentials.lnphis)

    def dnV_dns(self) -> Vector:
        (conditions, zs, eta), hessian = self._at(self.T, self._V), matrix(self.N)
        conditions.fill_hessian(zs, eta, hessian)
        slopes = [1.0 + dot(zs, row) for row in hessian]
        scale = self._V / dot(zs, slopes)
        return [scale * slope for slope in slopes]

    def dlnphis_dP(self) -> Vector:
        return [V / (self.R * self.T) - 1.0 / self.P for V in self.dnV_dns()]

    def dlnphis_dT(self) -> Vector:
        heating = self.dP_dT() / self.R
        return [(slope + 1.0 - V * heating) / self.T for slope, V in zip(self._potentials.slopes, self.dnV_dns())]

    def dlnphis_dns(self) -> Matrix:
        jacobian = matrix(self.N)
        fill_ln_phi_jacobian(*self._at(self.T, self._V), jacobian)
        return jacobian

    dlnphis_dzs = dlnphis_dns

    def dV_dzs(self) -> Vector:
        return [V - self._V for V in self.dnV_dns()]

    def dH_dep_dzs(self) -> Vector:
        return [-self.R * self.T**2 * slope - self.H_dep() for slope in self.dlnphis_dT()]

    def dS_dep_dzs(self) -> Vector:
        mean = self.S_dep()
        return [-self.R * (lnphi + self.T * slope) - mean for lnphi, slope in zip(self.lnphis(), self.dlnphis_dT())]

    # thermo's own checks, which there take the SI gas constant and not the equation's

    def H_from_phi(self) -> float:
        return self.H_ideal_gas() - self.R * self.T**2 * dot(self.zs, self.dlnphis_dT())

    def S_from_phi(self) -> float:
        return self.S_ideal_gas() - self.R * (dot(self.zs, self.lnphis()) + self.T * dot(self.zs, self.dlnphis_dT()))

    def S_phi_consistency(self) -> float:
        return abs(1.0 - self.S_from_phi() / self.S())

    def H_dep_phi_consistency(self) -> float:
        return abs(self.H_from_phi() - self.H()) / abs(self.H_dep())

    def S_dep_phi_consistency(self) -> float:
        return abs(self.S_from_phi() - self.S()) / abs(self.S_dep())

    def G_dep_phi_consistency(self) -> float:
        return abs(1.0 - self.R * self.T * dot(self.zs, self.lnphis()) / self.G_dep())


def _slopes(function: Callable[[float], _Response], x: float) -> _Response:
    """Central differences of the fourth order."""
    h = _STEP * x
    columns = zip(*(function(x + k * h) for k in (-2, -1, 1, 2)))
    return _Response(
        *((8.0 * (up - down) - (far_up - far_down)) / (12.0 * h) for far_down, down, up, far_up in columns)
    )
