"""The gas and liquid phases of a multi-fluid flasher."""

from collections.abc import Sequence
from math import fsum
from typing import Self

from fluids.numerics import secant

from ...checks import positive
from ...correlations.arrays import Vector, dot
from ...correlations.constants import CRITICAL_PACKING, LIQUID, LOWEST_GIBBS, VAPOUR
from ...correlations.helmholtz.mixing import EXCESS_R
from ...errors import ConvergenceError, NoSolutionError
from ...lazy import cached_property
from ...solvers.interface import conditions_at, pressure
from ...solvers.labels import is_liquid
from ...stored import register
from ..transport.model import TransportModel
from .derivatives import MultifluidDerivatives
from .heat_capacity import ReferenceHeatCapacity
from .state import on_root


class MultifluidPhase(MultifluidDerivatives):
    """A state of the multi-fluid model, with thermo's methods and its zeros of H and S."""

    ideal_gas_basis = True
    pure_references = ("HeatCapacityGases",)
    pure_reference_types = (ReferenceHeatCapacity,)
    model_attributes = ("Hfs", "Gfs", "Sfs", "transport", *pure_references)
    obj_references = ("result", "constants", "correlations", "settings", "transport", *pure_references)
    non_json_attributes = [*MultifluidDerivatives.non_json_attributes, "_ideal"]
    root: int

    def __init__(
        self,
        transport: TransportModel,
        HeatCapacityGases: list[ReferenceHeatCapacity],
        Hfs: Vector | None = None,
        Gfs: Vector | None = None,
        Sfs: Vector | None = None,
    ) -> None:
        """At 298.15 K and 101,325 Pa; `to` gives other states. `transport` holds the equation of state."""
        self.transport, self.HeatCapacityGases = transport, HeatCapacityGases
        self.Hfs, self.Gfs, self.Sfs, self.N = Hfs, Gfs, Sfs, len(HeatCapacityGases)
        self.T, self.P, self.zs = self.T_DEFAULT, self.P_DEFAULT, [1.0 / self.N] * self.N
        try:
            self._V = self._volume(self.root)
        except NoSolutionError:  # equal parts of unlike fluids may have no density
            self.zs = [1.0] + [0.0] * (self.N - 1)
            self._V = self._volume(self.root)

    @property
    def phase(self) -> str:
        """The flash's label, "g" or "l", or outside a flash the one that this phase would have alone."""
        if label := getattr(self, "assigned_phase", None) or self.force_phase:
            return label
        zs = self._fractions()
        return "l" if is_liquid(self.eos, zs, self.T, dot(zs, self.eos.b) / self._V) else "g"

    # Other states

    def solved(self, T: float, P: float, zs: Vector, V: float) -> Self:
        """A phase like this one at a state that a flash has found."""
        new = object.__new__(type(self))
        new.T, new.P, new.zs, new._V = T, P, zs, V
        new.N, new.HeatCapacityGases = self.N, self.HeatCapacityGases
        new.Hfs, new.Gfs, new.Sfs = self.Hfs, self.Gfs, self.Sfs
        return self._carry(new)

    def to_TP_zs(self, T: float, P: float, zs: Sequence[float]) -> Self:
        return self.to(zs, T=T, P=P)

    def to(self, zs: Sequence[float], T: float | None = None, P: float | None = None, V: float | None = None) -> Self:
        """This phase at two of T, P and V, stable or not. NoSolutionError says that it has no such state."""
        if [T, P, V].count(None) > 1:
            raise ValueError("a phase needs two of T, P and V")
        T, P, V = (0.0 if value is None else positive(name, value) for name, value in zip("TPV", (T, P, V)))
        new = self.solved(T, P, [float(z) for z in zs], V)
        if len(new.zs) != self.N or not 0.0 < fsum(new.zs) < 1e300:
            raise ValueError(f"zs is {new.zs}; give {self.N} mole fractions")
        if T and P:
            new._V = new._volume(self.root)
        elif dot(new._fractions(), self.eos.b) >= V * self.eos.packing_limit():
            raise NoSolutionError(f"V = {V:.6g} m3/mol is smaller than this fluid's at any pressure")
        elif T:
            new.P = pressure(*new._at(T, V))
            if new.P <= 0.0:
                raise NoSolutionError(f"at T = {T:.6g} K and V = {V:.6g} m3/mol one phase has a negative pressure")
        else:
            new.T = new._temperature()
        return new

    def _volume(self, root: int) -> float:
        return on_root(self.transport, self._fractions(), self.T, self.P, root).V

    def _temperature(self) -> float:
        """Newton's method from above the loop, as an isochore is almost straight until it meets that."""
        T = max(self.P * self._V / self.R, 1.1 * dot(self._fractions(), self.eos.Tc))
        for _ in range(100):
            slope = self._departures_at(T, self._V).dP_dT
            if slope <= 0.0:
                break
            step = (self.P - pressure(*self._at(T, self._V))) / slope
            T += max(step, -0.2 * T)
            if abs(step) < 1e-11 * T:
                return T
        raise NoSolutionError(f"no temperature gives one phase P = {self.P:.6g} Pa at V = {self._V:.6g} m3/mol")

    def lnphis_lowest_Gibbs(self) -> Vector:
        return self.solved(self.T, self.P, self.zs, self._volume(LOWEST_GIBBS)).lnphis()

    lnphis_G_min = lnphis_lowest_Gibbs

    def fugacities_lowest_Gibbs(self) -> Vector:
        return self.solved(self.T, self.P, self.zs, self._volume(LOWEST_GIBBS)).fugacities()

    def phi_pures(self) -> Vector:
        return [self.to([float(i == j) for j in range(self.N)], self.T, self.P).phis()[i] for i in range(self.N)]

    def _set_mechanical_critical_point(self) -> tuple[float, float, float]:
        """Where the isotherm of this composition first has a flat spot."""
        from scipy.optimize import minimize_scalar

        b, zs = dot(self._fractions(), self.eos.b), self._fractions()

        def flattest(T: float) -> tuple[float, float]:
            def stiffness(eta: float) -> float:
                return -self._departures_at(T, b / eta).dP_dV * (b / eta) ** 2 / (self.R * T)

            bounds = (0.4 * CRITICAL_PACKING, 1.8 * CRITICAL_PACKING)
            found = minimize_scalar(stiffness, bounds=bounds, method="bounded", options={"xatol": 1e-9})
            return float(found.fun), b / float(found.x)

        T, V = dot(zs, self.eos.Tc), b / CRITICAL_PACKING
        if max(zs) < 1.0:
            T *= conditions_at(self.eos, T, self.P).loop_ratio(zs) ** (2 / 3)
            T = secant(lambda T: flattest(T)[0], T, x1=0.995 * T, xtol=1e-10, require_eval=True, bisection=True)
            slope, V = flattest(T)
            if abs(slope) > 1e-6:
                raise ConvergenceError(f"the mechanical critical point of zs = {self.zs} was not found")
        point = T, pressure(*self._at(T, V)), V
        self._mechanical_critical_T, self._mechanical_critical_P, self._mechanical_critical_V = point
        return point

    # The ideal gas

    def ideal_gas_at(self, i: int, T: float) -> tuple[float, float, float]:
        return self.HeatCapacityGases[i].at(T)

    @cached_property
    def _ideal(self) -> tuple[Vector, Vector, Vector]:
        Cps, Hs, Ss = zip(*[Cp.at(self.T) for Cp in self.HeatCapacityGases])
        return list(Cps), list(Hs), list(Ss)

    def Cpigs_pure(self) -> Vector:
        return self._ideal[0]

    def Cpig_integrals_pure(self) -> Vector:
        return self._ideal[1]

    def Cpig_integrals_over_T_pure(self) -> Vector:
        return self._ideal[2]

    def S(self) -> float:
        mixing = -self.R * dot(self.zs, self.log_zs())
        return dot(self.zs, self.Cpig_integrals_over_T_pure()) + mixing + self._departures.S

    def S_ideal_gas(self) -> float:
        return self.S() - self.S_dep()

    def _excess_R(self) -> Vector:
        """Of each fluid, which `Multifluid.own_entropy` puts into S."""
        return [row[EXCESS_R] for row in self.eos.fluids]

    def dS_dT(self) -> float:
        return super().dS_dT() + dot(self.zs, self._excess_R()) * self.dV_dT() / self._V

    def dS_dP(self) -> float:
        return super().dS_dP() + dot(self.zs, self._excess_R()) * self.dV_dP() / self._V

    def d2S_dP2(self) -> float:
        bend = self.d2V_dP2() / self._V - (self.dV_dP() / self._V) ** 2
        return super().d2S_dP2() + dot(self.zs, self._excess_R()) * bend

    def dS_dzs(self) -> Vector:
        zs, excesses = self._fractions(), self._excess_R()
        mean, own = dot(zs, excesses), self.eos.own_entropy(zs, self._V)
        slopes = []
        for i, (S, ln_z, S_dep, V) in enumerate(zip(self._ideal[2], self.log_zs(), self.dS_dep_dzs(), self.dnV_dns())):
            alone = self.eos.own_entropy([float(i == j) for j in range(self.N)], self._V)
            own_slope = alone - excesses[i] * (ln_z + 1.0) - own + mean * V / self._V
            slopes.append(S - self.R * (ln_z + 1.0) + S_dep + own_slope)
        return slopes


class MultifluidGas(MultifluidPhase):
    """The phase on the isotherm's vapour branch, or where that does not reach P, on the other."""

    is_gas, is_liquid, root = True, False, VAPOUR


class MultifluidLiquid(MultifluidPhase):
    """The phase on the isotherm's liquid branch, or where that does not reach P, on the other."""

    is_gas, is_liquid, root = False, True, LIQUID


register(MultifluidGas, MultifluidLiquid)
