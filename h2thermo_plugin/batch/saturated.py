"""Arrays that specify VF. Choosing among a mixture's answers needs Python, so each state is flashed as a single one."""

from dataclasses import dataclass

import numpy as np

from ..errors import ConvergenceError, NoSolutionError
from ..flash.saturated import SaturatedFlash
from ..flash.solver import Solver
from ..solvers import phases as entry
from ..thermo_types import Floats
from . import codes
from .given import PARTS, STATUS, found_row, status_of
from .kernel import load_feed


@dataclass(frozen=True)
class Saturation:
    solver: Solver
    variable: int  # T or P, whichever is given

    def __call__(self, VFs: Floats, fixed: Floats, feeds: Floats) -> Floats:
        """`Chunk.found` of these states."""
        n = feeds.shape[1]
        rows, zs = np.zeros((len(VFs), PARTS + 2 * self.solver.system.most * (n + 2))), [0.0] * n
        for k, (row, VF, value) in enumerate(zip(rows, VFs.tolist(), fixed.tolist())):
            row[STATUS] = status_of(self.variable, value) or (codes.OK if 0.0 <= VF <= 1.0 else codes.BAD_TARGET)
            if row[STATUS] == codes.OK and load_feed(feeds[k % len(feeds)].tolist(), zs):
                T, P = (value, None) if self.variable == entry.T else (None, value)
                try:
                    found = found_row(SaturatedFlash(self.solver, zs, VF, T, P).choose(None))
                    row[: len(found)] = found
                except NoSolutionError:
                    row[STATUS] = codes.NO_SOLUTION
                except ConvergenceError:
                    row[STATUS] = codes.FAILED
        return rows
