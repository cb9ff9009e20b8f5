"""The viscosity of liquid water with its salt and dissolved gases, in place of a general form's."""

from math import exp, log
from typing import NamedTuple

from ..arrays import Matrix, Vector, dot
from ..brine import ln_co2_viscosity, ln_salt_viscosity
from ..constants import CRITICAL_PACKING
from ..cubic.water import ALL_SALT, NO_SALT
from ..curves import held_polynomial, smooth_step

T_LEAST, T_MOST, T_FADE, P_MOST = 250.0, 580.0, 15.0, 1.5e8  # K and Pa; beyond them the general form takes over
MOST_SOLUTES = 0.02  # by mole, of what is no gas: the general form knows what these do
LEAST_WATER, MOSTLY_WATER = 0.8, 0.9


def aqueous_share(water: float, solutes: float) -> float:
    """1 for a liquid of water and gases, falling to 0 as it holds more of anything else."""
    return smooth_step((water - LEAST_WATER) / (MOSTLY_WATER - LEAST_WATER)) * smooth_step(1.0 - solutes / MOST_SOLUTES)


class Aqueous(NamedTuple):
    """Stored flashers hold these fields, so a new one goes last and has a default."""

    water: int  # its index, or -1 if this does not act
    co2: int  # likewise
    salinity: float
    is_solute: Vector  # 1 for each component that is neither water nor a gas
    curves: Matrix  # ln(mu / Pa s) of pure water: a `held_polynomial` for each power of P / P_MOST, highest first

    def acts(self, zs: Vector, eta: float) -> bool:
        return self.water >= 0 and eta > CRITICAL_PACKING and zs[self.water] > NO_SALT

    def viscosity(self, general: float, zs: Vector, T: float, P: float) -> float:
        """In Pa s, where it `acts`. `general` is the general form's value."""
        x, ln_T, ln_mu = zs[self.water], log(T), 0.0
        held_T, held_P = min(max(T, T_LEAST), T_MOST), min(max(P, 0.0), P_MOST)
        for k in range(len(self.curves)):
            ln_mu = ln_mu * held_P / P_MOST + held_polynomial(self.curves[k], 0, len(self.curves[k]), ln_T)
        if self.co2 >= 0:
            ln_mu += ln_co2_viscosity(held_T, zs[self.co2])
        share = aqueous_share(x, dot(zs, self.is_solute)) * smooth_step(min(T - T_LEAST, T_MOST - T) / T_FADE)
        salted = smooth_step((x - NO_SALT) / (ALL_SALT - NO_SALT)) * min(1.0, x / MOSTLY_WATER)
        salt = ln_salt_viscosity(held_T, held_P, salted * self.salinity)
        return general * exp(share * (ln_mu - log(general)) + salt)


NOT_AQUEOUS = Aqueous(-1, -1, 0.0, [], [])
