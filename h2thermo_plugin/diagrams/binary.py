"""Pressure-composition and temperature-composition diagrams."""

import numpy as np

from ..checks import positive
from ..flash.boundaries import traced_tie_lines
from ..thermo_types import Flasher
from .mixture import Mixture, binary_of
from .results import CriticalPoints, TieLines


def pxy(flasher: Flasher, T: float, P_max: float = 200e6) -> TieLines:
    """A binary's tie lines at T in K, from the heavy component's vapour pressure to the critical point or P_max in Pa.

    The result has arrays T, P, x and y (of the first component), `critical_points`, `end`, `.plot()` and
    `.to_frame()`. Raises NoSolutionError if the binary has no vapour and liquid at this temperature.

        pxy(flasher(["H2", "CO2"], "refined"), T=270).plot()
    """
    return _tie_lines(binary_of(flasher, "pxy"), positive("T", T), None, 1.0, positive("P_max", P_max))


def txy(flasher: Flasher, P: float, T_min: float | None = None) -> TieLines:
    """A binary's tie lines at P in Pa, from the heavy component's boiling point or a critical point down to T_min.

    T_min is in K, by default the low end of the model's range. The result and the errors are those of `pxy`.

        txy(flasher(["H2", "CO2"], "refined"), P=10e6).to_frame()
    """
    mixture = binary_of(flasher, "txy")
    return _tie_lines(mixture, None, positive("P", P), mixture.lowest_temperature(T_min), P)


def _tie_lines(mixture: Mixture, T: float | None, P: float | None, T_min: float, P_max: float) -> TieLines:
    lines, critical, end = traced_tie_lines(mixture.solver, T, P, T_min, P_max)
    Ts, Ps, x, y = lines.T
    mixture.check_limits(Ts, Ps, np.column_stack([x, 1.0 - x]), np.column_stack([y, 1.0 - y]))
    return TieLines(mixture.names, "T" if T else "P", Ts, Ps, x, y, CriticalPoints(critical), end)
