"""A flasher's constants as other programs take them: plain Peng-Robinson, equal to the model at one temperature."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isclose, sqrt

from scipy.optimize import brentq

from h2thermo_plugin.checks import positive
from h2thermo_plugin.correlations.cubic.attraction import (
    COMPONENT,
    FIRST,
    FORM,
    GROUP_CONTRIBUTION,
    QUADRATIC,
    SECOND,
    Cubic,
    twu_root_alpha,
)
from h2thermo_plugin.models.cubic.numbers import build_cubic, conditions_of, eos_of, kijs_at
from h2thermo_plugin.parameters.components import short_name
from h2thermo_plugin.thermo_types import Flasher

ROOM_TEMPERATURE = 298.15


@dataclass(frozen=True)
class Frozen:
    flasher: Flasher
    cubic: Cubic  # the full model
    plain: Cubic  # with Soave's alpha, constant k_ij and translations, and no water term
    T: float
    names: list[str]

    def omegas(self, slope_of: Callable[[float], float]) -> list[float]:
        """The acentric factors from which a program with this m(omega) gets our m."""
        return [
            omega
            if isclose(slope_of(omega), m, abs_tol=1e-12)
            else brentq(lambda w, m: slope_of(w) - m, -1.0, 2.8, args=(m,), xtol=1e-14)
            for omega, m in zip(self.plain.omega, _soave_slopes(self.plain, self.T))
        ]


def freeze(flasher: Flasher, T: float | None) -> Frozen:
    if not isinstance(cubic := eos_of(flasher), Cubic):
        raise ValueError('these formats hold Peng-Robinson constants, and "multifluid" has none; export "refined"')
    constants = flasher.constants
    names = [
        short if (short := short_name(cas or "")) != (cas or "") else name or cas
        for cas, name in zip(constants.CASs, constants.names)
    ]
    if None in names or None in constants.MWs:
        raise ValueError("an export needs the names and MWs of the flasher's constants")
    if T is None and (steep := [row for row in cubic.varying if row[FORM] in (QUADRATIC, GROUP_CONTRIBUTION)]):
        pairs = ", ".join(f"{names[int(row[SECOND])]}-{names[int(row[FIRST])]}" for row in steep)
        raise ValueError(f"the k_ij of {pairs} follow the temperature; give one to freeze them at (T=, or -T 15degC)")
    T = ROOM_TEMPERATURE if T is None else positive("T", T)
    kijs = kijs_at(cubic, T)
    if any(abs(kijs[int(row[FIRST])][int(row[SECOND])]) > 20.0 for row in cubic.varying):
        raise ValueError(f"no constant k_ij can stand for the model at {T:g} K, where hydrogen's alpha is almost zero")
    plain = build_cubic(cubic.Tc, cubic.Pc, cubic.omega, kijs, list(conditions_of(cubic, T).c), _soave_slopes(cubic, T))
    return Frozen(flasher, cubic, plain, T, names)


def _soave_slopes(cubic: Cubic, T: float) -> list[float]:
    """Each m in sqrt(alpha) = 1 + m (1 - sqrt(T / Tc)); for Twu's alpha, the m that has its value at T."""
    slopes = [root_1 * sqrt(Tc) / root for root, root_1, Tc in zip(cubic.root_a, cubic.root_a_1, cubic.Tc)]
    for row in cubic.twu:
        Tc = cubic.Tc[int(row[COMPONENT])]
        (root, derivative, _), distance = twu_root_alpha(T, Tc, row), 1.0 - sqrt(T / Tc)
        # At Tc any m has the right value, so there it takes the right derivative.
        slopes[int(row[COMPONENT])] = (root - 1.0) / distance if abs(distance) > 0.01 else -2.0 * Tc * derivative
    return slopes
