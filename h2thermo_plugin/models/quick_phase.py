"""A phase's commonest properties, and the doubts about them, in one call of compiled code.

Until that code is worth having, and wherever it has no answer, thermo's own methods give the same values.
"""

from math import nan
from typing import NamedTuple

import numpy as np

from ..compiled.packing import Layout, Packed
from ..compiled.tasks import Model, Task
from ..correlations.arrays import Matrix, Vector, dot, table, vector
from ..correlations.constants import CRITICAL_PACKING
from ..correlations.transport.anchored import MIXED_SIZE
from ..lazy import cached_property
from ..limits.ranges import Range
from ..limits.records import PROPERTIES
from ..limits.regions import Spot
from ..limits.rules import NO_WATCH, Watch
from ..limits.scene import Scene
from ..solvers import phases as entry
from ..solvers import scalars
from ..solvers.flashes.state_functions import T_HIGHEST, T_LOWEST
from ..solvers.phases import STATE_SIZE, Phases
from ..solvers.properties import MEANS_SIZE, Medium, Mixed, Wanted, fill_phase, mix_composition
from ..solvers.system import CaloricSystem, IdealGas, System
from ..thermo_types import Phase
from .ideal_gas import NO_IDEAL_GAS, TABULATING_SECONDS, OwnIdealGas, methods_of, tabulate

# Of the answer. DOUBTS has a bit for each of `records.PROPERTIES`, and MU and K are NaN beyond their range.
DOUBTS, H, S, CP, CV, MU, K, SPOT = range(8)
SIZE = SPOT + len(Spot._fields)
SOFTEST = 1e3  # P times the compressibility. So near a critical point, thermo finds its own density a little apart.
PLAIN_SECONDS = 1e-4  # about what thermo's methods take for a phase


class PhaseJob(NamedTuple):
    medium: Medium
    range: Range
    watch: Watch


def phase_properties(job: PhaseJob, numbers: Vector, out: Matrix) -> int:
    """The numbers are the fractions, T, P and V. Return 0 if there is no answer."""
    medium, eos, row = job.medium, job.medium.fluid.system.eos, out[0]
    n, (rows, columns) = len(eos.b), eos.workspace()
    phases = Phases(table(1, n), vector(1), vector(1), vector(STATE_SIZE))
    zs, T, P, total = phases.zs[0], numbers[n], numbers[n + 1], 0.0
    for i in range(n):
        zs[i] = numbers[i]
        total += abs(zs[i])
    if not (abs(total - 1.0) < 1e-13 and T_LOWEST <= T <= T_HIGHEST):
        return 0
    conditions, values = eos.conditions(T, P, table(rows, columns)), vector(scalars.VALUES_SIZE)
    eta = dot(zs, eos.b) / (numbers[n + 2] + conditions.shift(zs))
    mixed = Mixed(vector(MEANS_SIZE), vector(MIXED_SIZE), vector(n), vector(MIXED_SIZE), vector(n))
    mix_composition(medium, zs, mixed)
    is_too_dense = fill_phase(medium, medium.feed_ideal_gas, conditions, zs, eta, mixed, values)
    if not abs(P * values[scalars.DV_DP]) < SOFTEST * values[scalars.V]:
        return 0
    row[H], row[S], row[CP], row[CV] = values[scalars.H], values[scalars.S], values[scalars.CP], values[scalars.CV]
    holds = job.range.holds(T, P) and not (is_too_dense or job.range.is_hot(T))
    row[MU], row[K] = values[scalars.MU] if holds else nan, values[scalars.K] if holds else nan
    phases.amounts[0], phases.etas[0] = 1.0, eta
    phases.state[entry.COUNT], phases.state[entry.T], phases.state[entry.P] = 1.0, T, P
    scene = Scene(eos, phases, 1 if eta <= CRITICAL_PACKING else 0, table(0, 0), vector(n + 1))
    row[DOUBTS] = job.watch.marks(scene, 0, len(job.watch.rows))
    row[SPOT], row[SPOT + 1], row[SPOT + 2], row[SPOT + 3] = job.watch.regions.spot(zs, T, P, eta)
    return 1


QUICK = Task(phase_properties, "the properties of phases")


class QuickModel(Model):
    """For the phases that share one transport model, for as long as their heat capacities' methods stay the same."""

    def __init__(self, phase: Phase) -> None:
        super().__init__(None)
        self.phase, self.heat_capacities, self.methods = phase, phase.HeatCapacityGases, methods_of(phase)
        self.preparation = TABULATING_SECONDS * phase.N

    def _job(self, ideal_gas: IdealGas, watch: Watch) -> PhaseJob:
        transport = self.phase.transport
        fluid = CaloricSystem(System(transport.eos, [1.0] * self.phase.N, 1, 0), ideal_gas)
        wanted = Wanted(caloric=True, entropy=True, viscosity=True, conductivity=True)
        medium = Medium(fluid, ideal_gas, transport.viscosity, transport.conductivity, transport.aqueous, wanted)
        return PhaseJob(medium, transport.ledger.range, watch)

    def layout(self) -> Layout:
        return Packed(self._job(NO_IDEAL_GAS, NO_WATCH)).layout

    @cached_property
    def packed(self) -> Packed:
        self.preparation, ledger = 0.0, self.phase.ledger
        rows = [ledger.rows[limit] for limit in ledger.limits if limit.quantity in PROPERTIES]
        watch = Watch._make((rows, 0, 0, 0, ledger.region_arrays, np.zeros(len(rows))))
        return Packed(self._job(tabulate(OwnIdealGas(self.phase)), watch))


def quick_values(phase: Phase) -> Vector:
    """Empty if thermo's methods must serve."""
    model = phase.transport.quick
    if model is None or model.heat_capacities is not phase.HeatCapacityGases or model.methods != methods_of(phase):
        model = phase.transport.quick = QuickModel(phase)
    return QUICK.if_compiled(model, [*phase.zs, phase.T, phase.P, phase.equation_V()], SIZE, PLAIN_SECONDS)
