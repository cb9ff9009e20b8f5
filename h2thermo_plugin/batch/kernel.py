"""Compiled: the loop over a chunk of states."""

from math import exp, inf, log, nan, sqrt
from typing import NamedTuple

from ..checks import ROUND_OFF, SUM_TOLERANCE
from ..correlations.arrays import Matrix, Vector, rows_of, table, vector
from ..correlations.constants import LIQUID, VAPOUR
from ..correlations.transport.anchored import MIXED_SIZE
from ..limits.ranges import Range
from ..limits.regions import CALM_STEPS
from ..limits.rules import ESTIMATE_MARK, Watch
from ..limits.scene import LEAST_SHARES, OF_CONDUCTIVITY, OF_VISCOSITY, Scene
from ..solvers import phases as entry
from ..solvers import scalars
from ..solvers.interface import Conditions, Eos
from ..solvers.labels import sort_and_label
from ..solvers.phases import STATE_SIZE, Phases
from ..solvers.properties import MEANS_SIZE, MOLAR_MASS, TO_MASS_SPEED, Medium, Mixed, fill_phase, mix_composition
from . import codes
from .given import AtGoals, AtTemperature, read_found
from .interfaces import Interfaces
from .properties import derive, fill_bulk, fill_equilibrium, fill_extras


class Job(NamedTuple):
    """What is the same for every chunk."""

    medium: Medium
    given: AtTemperature | AtGoals
    range: Range
    watch: Watch
    interfaces: Interfaces
    rows: Vector  # the scalar that each row of the result holds
    vector_rows: Vector
    scalars: Matrix  # [row][state]
    vectors: list[Matrix]  # [row][state][component]


class Chunk(NamedTuple):
    job: Job
    start: int  # the place of its first state in the results
    values: Vector
    fixed: Vector  # P or T, or else the inner goal's value
    feeds: Matrix  # one for each state, or one for all
    found: Matrix  # for each state that has been flashed already, as `given.found_row` writes it


def load_feed(source: Vector, zs: Vector) -> bool:
    total = 0.0
    for i in range(len(zs)):
        total += max(source[i], 0.0) if source[i] >= -ROUND_OFF else nan
    if not abs(total - 1.0) <= SUM_TOLERANCE:
        return False
    for i in range(len(zs)):
        zs[i] = max(source[i], 0.0) / total
    return True


def write_vectors(job: Job, conditions: Conditions, phases: Phases, code: int, at: int) -> int:
    """Those of the lightest and the densest phase. Return any doubts about their diffusion."""
    n, doubts = len(phases.zs[0]), 0
    ln_phis = vector(n)
    for row in range(len(job.vector_rows)):
        kind, out = job.vector_rows[row], job.vectors[row][at]
        is_light, is_phi = int(kind) % 2 == codes.YS, codes.PHIS_L <= kind <= codes.PHIS_G
        k, is_absent = 0 if is_light else phases.size() - 1, code == (codes.LIQUID if is_light else codes.GAS)
        if kind >= codes.DIFFUSIVITIES_L and not is_absent:
            is_liquid = k > 0 or code % 2 == 0
            doubts |= job.interfaces.fill_diffusivities(
                job.medium, conditions, phases.zs[k], phases.etas[k], is_liquid, out
            )
            continue
        if is_phi and abs(log(conditions.fill_ln_phis(phases.zs[k], VAPOUR, ln_phis) / phases.etas[k])) > 1e-6:
            conditions.fill_ln_phis(phases.zs[k], LIQUID, ln_phis)
        for i in range(n):
            if is_absent:
                out[i] = nan
            elif is_phi:
                out[i] = exp(min(ln_phis[i] + conditions.ln_phi_shift(i), 700.0))
            else:
                out[i] = phases.zs[k][i]
    return doubts


def write_nothing(job: Job, at: int) -> None:
    for row in range(len(job.rows)):
        job.scalars[row][at] = nan
    for row in range(len(job.vector_rows)):
        for i in range(len(job.vectors[row][at])):
            job.vectors[row][at][i] = nan


def marks_of(watch: Watch, eos: Eos, phases: Phases, has_gas: bool, shares: Matrix, is_calm: bool) -> int:
    """The bits of `rules.MARKS`. A lone gas mostly needs no rule."""
    count, doubts = phases.size(), 0
    stop = watch.gas_count if has_gas and count == 1 else len(watch.rows)
    T, P = phases.state[entry.T], phases.state[entry.P]
    for k in range(0 if watch.asked == 0 or (count == 1 and is_calm) else count):
        spot = watch.regions.spot(phases.zs[k], T, P, phases.etas[k])
        doubts |= watch.regions.doubts(phases.zs[k], spot, watch.asked)
    if doubts == 0 and stop == watch.region_count:
        return 0
    return ask_rules(watch, eos, phases, has_gas, rows_of(shares, 0, count if count > 1 else 0), doubts, stop)


def ask_rules(watch: Watch, eos: Eos, phases: Phases, has_gas: bool, shares: Matrix, doubts: int, stop: int) -> int:
    return watch.marks(Scene(eos, phases, 1 if has_gas else 0, shares, vector(len(eos.b) + 1)), doubts, stop)


def evaluate_chunk(chunk: Chunk, numbers: Vector, out: Matrix) -> int:
    """Write each state's values to the job's results, and its phase code, status and marks to `out`."""
    n = len(chunk.job.medium.fluid.system.eos.b)
    # The compiler makes a copy for binaries, without the loops over components, which cost more than their bodies.
    return evaluate_states(chunk, 2, out) if n == 2 else evaluate_states(chunk, n, out)


def evaluate_states(chunk: Chunk, n: int, out: Matrix) -> int:
    job = chunk.job
    medium = job.medium
    fluid, system = medium.fluid, medium.fluid.system
    room, (rows, columns) = 2 * system.most, system.eos.workspace()
    zs, work, values = vector(n), table(rows, columns), vector(scalars.VALUES_SIZE)
    phases = Phases(table(room, n), vector(room), vector(room), vector(STATE_SIZE))
    mixed, has_feed = Mixed(vector(MEANS_SIZE), vector(MIXED_SIZE), vector(n), vector(MIXED_SIZE), vector(n)), False
    shares, calm, calm_scale = table(room, len(LEAST_SHARES)), vector(CALM_STEPS), inf
    for k in range(len(chunk.fixed)):
        T, P, at, code, marks = nan, nan, chunk.start + k, codes.NO_PHASE, 0
        if k == 0 or len(chunk.feeds) > 1:
            has_feed = load_feed(chunk.feeds[k], zs)
            if has_feed:
                mix_composition(medium, zs, mixed)
                if job.watch.asked and len(chunk.feeds) == 1 and len(chunk.fixed) > 1000:
                    calm_scale = job.watch.regions.fill_calm(zs, job.watch.asked, calm)
        if out[codes.PHASE_ROW][k] != codes.NO_PHASE:  # a patch has served it
            continue
        status = codes.BAD_ZS
        if len(chunk.found) and has_feed:
            status, T, P = read_found(chunk.found[k], phases)
        elif has_feed:
            status, T, P = job.given.solve(fluid, zs, chunk.values[k], chunk.fixed[k], work, phases)
        if status == codes.OK:
            conditions = system.eos.conditions(T, P, work)
            status = job.given.settle(fluid, conditions, zs, phases)
            if status == codes.OK:
                has_gas = sort_and_label(system.eos, conditions, system.MWs, phases)
                if phases.size() == 1:
                    too_dense = fill_phase(medium, medium.feed_ideal_gas, conditions, zs, phases.etas[0], mixed, values)
                else:
                    too_dense = fill_bulk(medium, conditions, phases, has_gas, values, shares)
                values[scalars.VF], code = (
                    phases.amounts[0] if has_gas else 0.0,
                    2 * phases.size() - (1 if has_gas else 0),
                )
                has_salt = values[scalars.MW] > (1.0 + 1e-12) * mixed.means[MOLAR_MASS]
                to_mass_speed = sqrt(1e3 / values[scalars.MW]) if has_salt else mixed.means[TO_MASS_SPEED]
                derive(values, to_mass_speed, T, P)
                if medium.wanted.equilibrium:
                    fill_equilibrium(conditions, phases, to_mass_speed, values)
                if medium.wanted.extras:
                    fill_extras(conditions, system.MWs, phases, has_gas, values)
                total, doubts, values[scalars.SIGMA] = 0.0, 0, nan
                if phases.size() > 1 and len(job.interfaces.tension.b):
                    values[scalars.SIGMA], doubts = job.interfaces.tension_of(conditions, phases)
                for row in range(len(job.rows)):
                    job.scalars[row][at] = value = values[int(job.rows[row])]
                    total += value if job.rows[row] < scalars.RHO_G else 0.0
                is_calm = calm_scale / T < CALM_STEPS and phases.etas[0] <= calm[int(calm_scale / T)]
                marks = marks_of(job.watch, system.eos, phases, has_gas, shares, is_calm)
                if len(job.vector_rows):
                    doubts |= write_vectors(job, conditions, phases, code, at)
                marks |= 1 << ESTIMATE_MARK if doubts else 0
                if job.range.is_hot(T):
                    marks |= medium.wanted.viscosity << OF_VISCOSITY | medium.wanted.conductivity << OF_CONDUCTIVITY
                if not (abs(total) < inf or (total == inf and values[scalars.FREE_CP] == inf)):
                    status, code = codes.BROKEN, codes.NO_PHASE
                elif phases.state[entry.OUTCOME] == entry.PHASE_MISSING:
                    status = codes.LIQUID_MISSING
                elif not job.range.holds(T, P):
                    status = codes.OUT_OF_RANGE
                elif too_dense:
                    status = codes.TOO_DENSE
        if code == codes.NO_PHASE:
            write_nothing(job, at)
        out[codes.PHASE_ROW][k], out[codes.STATUS_ROW][k], out[codes.MARK_ROW][k] = code, status, marks
    return 0
