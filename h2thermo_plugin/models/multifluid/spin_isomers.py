"""Para- and orthohydrogen from the rotational levels of H2: their equilibrium, and one basis for their H and S."""

from math import log
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...correlations.constants import R
from ...parameters.names import ORTHOHYDROGEN, PARAHYDROGEN

# E(J) = B x - D x^2 + H x^3 in 1/cm, where x = J (J + 1), in the ground state of vibration.
# They give the measured gap from J = 0 to 1, 118.4868 per cm.
_B, _D, _H = 59.3345, 0.04565, 4.6e-5
_KELVIN_CM = 1.438776877  # h c / k
_J = np.arange(40)
_LEVELS = _KELVIN_CM * np.polyval([_H, -_D, _B, 0.0], _J * (_J + 1.0))
_DEGENERACIES = (2.0 * _J + 1) * np.where(_J % 2, 3.0, 1.0)  # the odd levels, ortho's, have three nuclear states
_PARA, _ORTHO = slice(0, None, 2), slice(1, None, 2)
NORMAL_PARA_FRACTION = 0.25
_NORMAL_MIXING = -0.25 * log(0.25) - 0.75 * log(0.75)  # its entropy of mixing, over R


class Offset(NamedTuple):
    """An ideal gas's H in J/mol and S in J/(mol K) above those of normal hydrogen at the same T and P."""

    H: float = 0.0
    S: float = 0.0


@overload
def equilibrium_para_fraction(T: float) -> float: ...
@overload
def equilibrium_para_fraction(T: ArrayLike) -> float | NDArray[np.float64]: ...
def equilibrium_para_fraction(T: ArrayLike) -> float | NDArray[np.float64]:
    """The mole fraction of parahydrogen in hydrogen whose spin isomers are in equilibrium at T, in K.

    T may be an array. The fraction is the ideal gas's, and falls from 1 at 0 K to normal hydrogen's 0.25.
    Raises ValueError unless every T is a finite number above zero.

    >>> round(equilibrium_para_fraction(20.3), 3), round(equilibrium_para_fraction(77.0), 3)
    (0.998, 0.506)
    """
    Ts = np.asarray(T)
    if Ts.dtype.kind not in "fiu" or not np.all(np.isfinite(Ts) & (Ts > 0.0)):
        raise ValueError(f"T is {T!r}; give a temperature in K above zero, or an array of them")
    # Beyond the dissociation of H2 the fraction has long settled, and the levels here would run out.
    populations = _populations(np.clip(Ts, 0.1, 3000.0))
    fraction = populations[..., ::2].sum(axis=-1) / populations.sum(axis=-1)
    return fraction if Ts.ndim else float(fraction)


def isomer_offset(cas: str, T: float) -> Offset:
    """Zero for all but the two isomers. Normal hydrogen is their mixture, and holds its entropy of mixing."""
    if cas not in (PARAHYDROGEN, ORTHOHYDROGEN):
        return Offset()
    populations = _populations(np.asarray(T))
    _, H, S = (_rotation(populations, _ORTHO, T) - _rotation(populations, _PARA, T)).tolist()
    share = NORMAL_PARA_FRACTION - (cas == PARAHYDROGEN)
    return Offset(R * share * H, R * (share * S - _NORMAL_MIXING))


def conversion(T: float) -> tuple[float, float, float]:
    """What an ideal gas's Cp, H and S gain over normal hydrogen's when its isomers are in equilibrium."""
    x, populations = NORMAL_PARA_FRACTION, _populations(np.asarray(max(T, 1.0)))
    para, ortho, both = (_rotation(populations, levels, T) for levels in (_PARA, _ORTHO, slice(None)))
    Cp, H, S = (R * (both - x * para - (1.0 - x) * ortho)).tolist()
    return Cp, H, S - R * _NORMAL_MIXING


def _rotation(populations: NDArray[np.float64], levels: slice, T: float) -> NDArray[np.float64]:
    """Cp, H and S over R, of molecules that keep to these levels."""
    total = populations[levels].sum()
    shares, energies = populations[levels] / total, _LEVELS[levels]
    mean = shares @ energies
    return np.array([shares @ (energies - mean) ** 2 / T**2, mean, log(total) + mean / max(T, 1.0)])


def _populations(Ts: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.exp(-_LEVELS / Ts[..., None]) * _DEGENERACIES
