"""The tension of an interface, in N/m, from the molar densities of its components on both sides."""

from math import exp, log
from typing import NamedTuple

from .arrays import Matrix, Vector, dot
from .constants import CRITICAL_PACKING
from .curves import held_polynomial, smooth_step
from .transport.aqueous import aqueous_share

T0, WATER_TC = 298.15, 647.096  # K
HOT, TOO_HOT = 480.0, 560.0  # K: between these, water comes to follow the rule that vanishes at a critical point
# A component's row: how it gathers on water, as `beside_water` says; and what is known of it.
MOST, BY_T, AFFINITY, ENERGY, IS_UNMEASURED, IS_POLAR, IS_ESTIMATED, ROW_SIZE = range(8)
UNMEASURED_PARTNER, HOT_WATER, MIXED_LIQUID, ESTIMATED_LIQUID = 1, 2, 4, 8  # doubts
NOTICEABLE, LEAST_SOLUTES = 0.1, 0.001  # mole fractions


def water_tension(T: float) -> float:
    """Beside its own vapour (IAPWS, 2014).

    >>> round(water_tension(298.15), 5)
    0.07197
    """
    tau = max(1.0 - T / WATER_TC, 1e-300)
    return 0.2358 * tau**1.256 * (1.0 - 0.625 * tau)


def beside_water(rows: Matrix, zs: Vector, V: float, T: float) -> float:
    """Of fresh water beside a phase of these fractions and this molar volume, whose molecules share its surface:

    sigma = sigma_w (1 - sum_i a_i u_i / (1 + sum_i u_i)),  a_i = MOST (T / T0)^BY_T,
    u_i = AFFINITY rho_i exp(ENERGY (1 / T - 1 / T0)),  with rho_i in mol/L.
    """
    covered = lowered = 0.0
    for i in range(len(zs)):
        u = rows[i][AFFINITY] * 1e-3 * zs[i] / V * exp(rows[i][ENERGY] * (1.0 / max(T, 200.0) - 1.0 / T0))
        covered, lowered = covered + u, lowered + u * min(rows[i][MOST] * (T / T0) ** rows[i][BY_T], 0.95)
    return water_tension(T) * (1.0 - lowered / (1.0 + covered))


class Side(NamedTuple):
    zs: Vector
    V: float
    eta: float


class Tension(NamedTuple):
    b: Vector
    Tc: Vector
    parachors: Matrix  # ln of each, in SI units, as a `held_polynomial` in ln(1 - T / Tc)
    rows: Matrix
    is_solute: Vector  # as `Aqueous` has it
    water: int  # its index, or -1
    of_salt: float  # what it adds

    def by_parachors(self, light: Side, dense: Side, T: float) -> float:
        """Weinaug and Katz (1943). Each parachor is taken at the liquid's reduced temperature, by Li's rule."""
        Tc = total = 0.0
        for i in range(len(self.b)):
            Tc += dense.zs[i] * self.b[i] * self.Tc[i]
        distance = log(max(1.0 - T * dot(dense.zs, self.b) / Tc, 1e-9))
        for i in range(len(self.b)):
            parachor = exp(held_polynomial(self.parachors[i], 0, len(self.parachors[i]), distance))
            total += parachor * (dense.zs[i] / dense.V - light.zs[i] / light.V)
        return total * total * total * total

    def between(self, light: Side, dense: Side, T: float) -> tuple[float, int]:
        """The tension, and the doubts about it."""
        sigma, doubts, polar = self.by_parachors(light, dense, T), 0, 0.0
        for i in range(len(self.b)):
            doubts |= ESTIMATED_LIQUID if self.rows[i][IS_ESTIMATED] > 0.0 and dense.zs[i] > NOTICEABLE else 0
            polar += self.rows[i][IS_POLAR] * dense.zs[i]
        # Liquid CO2 can be denser than water.
        wet, dry = (light, dense) if self.water >= 0 and _is_wetter(light, dense, self.water) else (dense, light)
        solutes = dot(wet.zs, self.is_solute)
        share = aqueous_share(wet.zs[self.water], solutes) if self.water >= 0 else 0.0
        if share == 0.0:
            is_mixed = polar > NOTICEABLE and self._most(dense.zs) < 1.0 - NOTICEABLE
            return sigma, doubts | (MIXED_LIQUID if is_mixed or self._is_second_liquid(light, T) else 0)
        unmeasured = 0.0
        for i in range(len(self.b)):
            unmeasured += self.rows[i][IS_UNMEASURED] * dry.zs[i]
        doubts = (UNMEASURED_PARTNER if unmeasured > NOTICEABLE else 0) | (
            MIXED_LIQUID if solutes > LEAST_SOLUTES else 0
        )
        doubts |= HOT_WATER if T > HOT and (dry.zs[self.water] < 1.0 - NOTICEABLE or self.of_salt > 0.0) else 0
        share *= smooth_step((TOO_HOT - T) / (TOO_HOT - HOT))
        return sigma + share * (beside_water(self.rows, dry.zs, dry.V, T) + self.of_salt - sigma), doubts

    def _most(self, zs: Vector) -> float:
        most = 0.0
        for i in range(len(zs)):
            most = max(most, zs[i])
        return most

    def _is_second_liquid(self, light: Side, T: float) -> bool:
        return light.eta > 2.0 * CRITICAL_PACKING and dot(light.zs, self.Tc) > T


def _is_wetter(side: Side, other: Side, water: int) -> bool:
    return side.zs[water] / side.V > other.zs[water] / other.V


NO_TENSION = Tension([], [], [], [], [], -1, 0.0)
