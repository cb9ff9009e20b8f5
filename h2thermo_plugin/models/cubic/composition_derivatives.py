"""H2PRMIX's derivatives by composition, where thermo's assume a quadratic mixing rule or a constant translation.

As in thermo, `_dzs` treats the fractions as independent, and `_dns` is by the moles of one mole in all.
"""

from typing import Any, NamedTuple

import numpy as np
from thermo.eos_mix import GCEOSMIX, PRMIXTranslated

from ...correlations.arrays import Matrix, Vector, dot
from ...correlations.constants import R
from ...correlations.cubic.mixing import NO_WATER, Attraction, fill_pulls
from ...correlations.cubic.peng_robinson import ROOT_TWO, CubicConditions, attraction_integral, reduced_gibbs
from ...thermo_types import Floats


class _Series(NamedTuple):
    """A function of the moles, and its first three derivatives."""

    value: float
    first: Floats
    second: Floats
    third: Floats

    @classmethod
    def power(cls, value: float, slopes: Floats, exponent: int) -> "_Series":
        """Of a linear function."""
        first = exponent * value ** (exponent - 1) * slopes
        second = (exponent - 1) / value * np.multiply.outer(first, slopes)
        return cls(value**exponent, first, second, (exponent - 2) / value * np.multiply.outer(second, slopes))

    def times(self, other: "_Series") -> "_Series":
        cross = np.multiply.outer(self.first, other.first)
        mixed = np.multiply.outer(self.second, other.first) + np.multiply.outer(other.second, self.first)
        return _Series(
            self.value * other.value,
            self.value * other.first + other.value * self.first,
            self.value * other.second + other.value * self.second + cross + cross.T,
            self.value * other.third + other.value * self.third + mixed + mixed.T + mixed.transpose(0, 2, 1),
        )


class Composition(PRMIXTranslated):
    """thermo's rows `a_alpha_j_rows` hold half of d(n^2 a)/dn_i here, which makes its first `_dns` right."""

    dlnphis_dzs = GCEOSMIX.dlnphis_dzs  # PRMIX's leaves out the translation

    def conditions_at(self, T: float) -> CubicConditions:
        raise NotImplementedError

    def fugacity_coefficients(self, Z: float) -> Vector:
        """ln(phi) of each component. thermo's general form is slower, and its PR form divides by a, which can be 0."""
        RT, b = R * self.T, self.b + self.c
        density = self.P / RT
        Z += self.c * density
        alpha, B = self.a_alpha / (b * RT), b * density
        pull = attraction_integral(B / Z) / (b * RT)
        whole, size = reduced_gibbs(alpha, B, B / Z), Z - 1.0 + self.a_alpha * pull
        return [
            whole + size * (b_i / b - 1.0) - 2.0 * pull * (row - self.a_alpha) - c_i * density
            for b_i, c_i, row in zip(self.b0s, self.cs, self.a_alpha_j_rows)
        ]

    def dlnphis_dT(self, phase: str) -> Vector:
        return [-H / (R * self.T**2) for H in self.dnH_dep_dns(getattr(self, f"Z_{phase}"))]

    def dlnphis_dP(self, phase: str) -> Vector:
        return [V / (R * self.T) - 1.0 / self.P for V in self.dnV_dns(getattr(self, f"Z_{phase}"))]

    def d_lnphi_dzs_analytical0(self, Z: float, zs: Vector) -> Matrix:
        raise NotImplementedError("thermo's formula holds for plain Peng-Robinson only; use dlnphis_dzs(Z)")

    def dH_dep_dzs(self, Z: float) -> Vector:
        slopes = self.conditions_at(self.T).dc
        return [dH + self.T * self.P * dc for dH, dc in zip(super().dH_dep_dzs(Z), slopes)]

    def _d_main_derivatives_and_departures_dz(self, V: float) -> tuple[Vector, ...]:
        at_T = self.conditions_at(self.T)
        return self._with_moving_c(V, super()._d_main_derivatives_and_departures_dz(V), at_T.dc, at_T.d2c)

    def _d_main_derivatives_and_departures_dn(self, V: float) -> tuple[Vector, ...]:
        at_T = self.conditions_at(self.T)
        dcs, d2cs = [dc - self.dc_dT for dc in at_T.dc], [d2c - self.d2c_dT2 for d2c in at_T.d2c]
        return self._with_moving_c(V, super()._d_main_derivatives_and_departures_dn(V), dcs, d2cs)

    def _with_moving_c(self, V: float, frozen: tuple[Vector, ...], dcs: Vector, d2cs: Vector) -> tuple[Vector, ...]:
        """How dP/dT, dP/dV, d2P/dT2, d2P/dV2 and d2P/dTdV change, given how they would at a constant c."""
        label = "l" if getattr(self, "V_l", None) == V else "g"
        dP_dV, d2P_dV2, d2P_dTdV = (getattr(self, f"{name}_{label}") for name in ("dP_dV", "d2P_dV2", "d2P_dTdV"))
        by_T, by_V, by_TT, by_VV, by_TV, dc_changes, d2c_changes = map(np.array, (*frozen, dcs, d2cs))
        dc, d2c = self.dc_dT, self.d2c_dT2
        by_TT += dc * (2.0 * by_TV + dc * by_VV) + d2c * by_V + 2.0 * d2P_dTdV * dc_changes + dP_dV * d2c_changes
        by_T += dc * by_V + dP_dV * dc_changes
        by_TV += dc * by_VV + d2P_dV2 * dc_changes
        return tuple(each.tolist() for each in (by_T, by_V, by_TT, by_VV, by_TV))

    @property
    def _d2a_alpha_dT2_j_rows(self) -> Vector:
        rows = [0.0] * self.N
        fill_pulls(self.conditions_at(self.T).d2a, self.zs, rows)
        return rows

    def _gradient(self, attraction: Attraction, rows: Vector) -> Vector:
        water = 0.0 if attraction.water == NO_WATER else self.zs[attraction.water]
        aqueous = water * water * dot(self.zs, attraction.aqueous)
        return [2.0 * row + aqueous for row in rows]

    @property
    def da_alpha_dzs(self) -> Vector:
        return self._gradient(self.conditions_at(self.T).a, self.a_alpha_j_rows)

    @property
    def da_alpha_dT_dzs(self) -> Vector:
        return self._gradient(self.conditions_at(self.T).da, self.da_alpha_dT_j_rows)

    @property
    def d2a_alpha_dT2_dzs(self) -> Vector:
        return self._gradient(self.conditions_at(self.T).d2a, self._d2a_alpha_dT2_j_rows)

    def _second_by_zs(self) -> Floats:
        pairs, aqueous, water = self.conditions_at(self.T).a
        second = 2.0 * np.array(pairs)
        if water != NO_WATER:
            second[water] += 2.0 * self.zs[water] * np.array(aqueous)
            second[:, water] += 2.0 * self.zs[water] * np.array(aqueous)
            second[water, water] += 2.0 * dot(self.zs, aqueous)
        return second

    def _third_by_zs(self) -> Floats:
        _, aqueous, water = self.conditions_at(self.T).a
        third = np.zeros((self.N,) * 3)
        if water != NO_WATER:
            third[water, water] = third[water, :, water] = third[:, water, water] = 2.0 * np.array(aqueous)
        return third

    def _along_moles(self, by_zs: Floats) -> Floats:
        """Each index of a derivative, in the direction e_i - z in which moles of i move the fractions."""
        directions = np.eye(self.N) - self.zs
        for _ in range(by_zs.ndim):
            by_zs = np.tensordot(by_zs, directions, axes=(0, 1))
        return by_zs

    @property
    def d2a_alpha_dzizjs(self) -> Matrix:
        return self._second_by_zs().tolist()

    @property
    def d3a_alpha_dzizjzks(self) -> list[Matrix]:
        return self._third_by_zs().tolist()

    @property
    def d2a_alpha_dninjs(self) -> Matrix:
        first = np.array(self.da_alpha_dns)
        return (self._along_moles(self._second_by_zs()) - first - first[:, None]).tolist()

    @property
    def d3a_alpha_dninjnks(self) -> list[Matrix]:
        first, second = np.array(self.da_alpha_dns), self._along_moles(self._second_by_zs())
        firsts = first + first[:, None] + first[:, None, None]
        seconds = second + second[:, None] + second[:, :, None]
        return (self._along_moles(self._third_by_zs()) + 2.0 * (firsts - seconds)).tolist()

    def d3P_dninjnks_Vt(self, phase: str) -> list[Matrix]:
        """thermo's is right only where the three components are the same."""
        v, b, ones = getattr(self, f"V_{phase}") + self.c, self.b + self.c, np.ones(self.N)

        def over(share: float) -> _Series:
            return _Series.power(v + share * b, np.array(self.cs) + share * np.array(self.b0s), -1)

        a = _Series(self.a_alpha, *map(np.array, (self.da_alpha_dns, self.d2a_alpha_dninjs, self.d3a_alpha_dninjnks)))
        pull = a.times(_Series.power(1.0, ones, 2)).times(over(1.0 + ROOT_TWO)).times(over(1.0 - ROOT_TWO))
        return (R * self.T * _Series.power(1.0, ones, 1).times(over(-1.0)).third - pull.third).tolist()

    def a_alphas_vectorized(self, T: float) -> Vector:
        return self.a_alpha_and_derivatives_vectorized(T)[0]

    def a_alpha_and_derivatives_vectorized(self, T: float) -> tuple[Vector, ...]:
        """Of the pure components."""
        at_T = self.conditions_at(T)
        return tuple([row[i] for i, row in enumerate(each.pairs)] for each in (at_T.a, at_T.da, at_T.d2a))

    def a_alpha_and_derivatives_py(
        self, a_alphas: Vector, da_alpha_dTs: Vector, d2a_alpha_dT2s: Vector, T: float, full: bool = True
    ) -> Any:
        """The pure components' values are not enough where k_ij follows T, so all is found again from T."""
        return self.a_alpha_and_derivatives(T, full)

    a_alpha_and_derivatives_numpy = a_alpha_and_derivatives_py
