"""Feeds the kernel with chunks of states, so that memory is the results plus a constant.

It starts in plain Python, and changes to compiled code on threads as soon as the rest of the work would pay for that.
"""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from threading import Event, Lock
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiled.machine import Native
from ..compiled.packing import Packed
from ..compiled.tasks import Task, Variant, run_plain
from ..correlations.arrays import table
from ..errors import ConvergenceError
from ..flash.ideal_gas import NO_IDEAL_GAS, premixed
from ..flash.solver import Solver
from ..lazy import cached_property
from ..limits.regions import NO_REGIONS
from ..limits.rules import NO_WATCH, Watch
from ..solvers.system import CaloricSystem, IdealGas
from ..thermo_types import Floats
from . import codes
from .kernel import AtEnergy, AtTemperature, Chunk, Job, evaluate_chunk, write_nothing
from .properties import Medium, Wanted

ARRAYS = {
    AtTemperature: Task(evaluate_chunk, "arrays at T and P", unrolls=True),
    AtEnergy: Task(evaluate_chunk, "arrays that specify H or S"),
}
CHUNK = 32_768
CHUNK_SECONDS = 0.05  # so that Ctrl-C is heard soon
LEAST_PLAIN_SECONDS = 3e-5  # for a state

_EQUILIBRIUM = {codes.FREE_CP, codes.FREE_JOULE_THOMSON, codes.FREE_SPEED}
_CALORIC = {codes.H, codes.S, codes.U, codes.CP, codes.CV, codes.SPEED, codes.SPEED_MASS, codes.JOULE_THOMSON}


class Outputs(NamedTuple):
    scalars: Floats  # [row, state]
    vectors: Floats  # [row, state, component]
    phases: NDArray[np.int8]
    statuses: NDArray[np.int8]
    marks: NDArray[np.uint8]


def wanted_for(solver: Solver, scalars: Sequence[str]) -> Wanted:
    asked = set(map(codes.SCALARS.index, scalars))
    needs_viscosity = codes.K in asked and solver.phase.transport.conductivity.needs_viscosity()
    is_caloric, is_free = bool(asked & (_CALORIC | _EQUILIBRIUM)), bool(asked & _EQUILIBRIUM)
    return Wanted(is_caloric, codes.S in asked, codes.MU in asked or needs_viscosity, codes.K in asked, is_free)


class Run:
    """`values` and `Ps` have one shape, and may be broadcast views; `zs` has one more axis, or only that axis."""

    def __init__(
        self,
        solver: Solver,
        given: AtTemperature | AtEnergy,
        values: Floats,
        Ps: Floats,
        zs: Floats,
        scalars: Sequence[str] = (),
        vectors: Sequence[str] = (),
        watch: Watch = NO_WATCH,
    ) -> None:
        self.watch = watch
        self.solver, self.given, self.values, self.Ps, self.zs = solver, given, values, Ps, zs
        self.rows, self.vector_rows = [*map(codes.SCALARS.index, scalars)], [*map(codes.VECTORS.index, vectors)]
        self.wanted, self.count, self.n = wanted_for(solver, scalars), values.size, len(solver.system.MWs)
        needs_heat = self.wanted.caloric or self.wanted.conductivity or isinstance(given, AtEnergy)
        self.heat = solver.with_heat() if needs_heat else None
        numbers = np.empty((len(scalars), self.count)), np.empty((len(vectors), self.count, self.n))
        phases, statuses = (np.empty(self.count, dtype=np.int8) for _ in range(2))
        self.outputs = Outputs(*numbers, phases, statuses, np.empty(self.count, dtype=np.uint8))

    def _job(self, ideal_gas: IdealGas, feed_ideal_gas: IdealGas, watch: Watch) -> Any:
        solver, transport = self.solver, self.solver.phase.transport
        fluid = CaloricSystem(solver.system, ideal_gas)
        medium = Medium(fluid, feed_ideal_gas, transport.viscosity, transport.conductivity, self.wanted)
        return Job._make((medium, self.given, solver.range, watch, self.rows, self.vector_rows, *self.outputs[:2]))

    def _inputs(self, start: int, stop: int) -> tuple[Floats, Floats, Floats]:
        feeds = self.zs if self.zs.ndim == 1 else _flat_slice(self.zs, self.n * start, self.n * stop)
        return _flat_slice(self.values, start, stop), _flat_slice(self.Ps, start, stop), feeds.reshape(-1, self.n)

    @cached_property
    def variant(self) -> Variant:
        return ARRAYS[type(self.given)].variant(
            Packed(Chunk._make((self._job(NO_IDEAL_GAS, NO_IDEAL_GAS, NO_WATCH), 0, *self._inputs(0, 0)))).layout
        )

    def finish(self, threads: int | None, still_to_come: int = 0) -> Outputs:
        """`still_to_come` counts further states that the caller is about to ask for."""
        model, own = self.heat or self.solver.model, self.heat.own if self.heat else NO_IDEAL_GAS
        job, start, spent = self._job(own, own, self.watch), 0, 0.0
        while start < self.count:
            expected = (self.count + still_to_come - start) * max(spent / max(start, 1), LEAST_PLAIN_SECONDS)
            if model.is_worth_packing(expected) and (native := self.variant.ready(expected)):
                self._finish_compiled(native, start, threads or default_threads())
                break
            stop, clock = min(start + 8, self.count), perf_counter()
            values, Ps, feeds = (each.tolist() for each in self._inputs(start, stop))
            for k, at in enumerate(range(start, stop)):
                chunk, out = Chunk(job, at, [values[k]], [Ps[k]], [feeds[k % len(feeds)]]), table(codes.OUT_ROWS, 1)
                try:
                    run_plain(evaluate_chunk, chunk, [], out)
                except ConvergenceError:
                    write_nothing(job, at)
                    out = [[codes.NO_PHASE], [codes.FAILED], [0]]
                (self.outputs.phases[at],), (self.outputs.statuses[at],), (self.outputs.marks[at],) = out
            seconds = perf_counter() - clock
            start, spent, model.spent = stop, spent + seconds, model.spent + seconds
            self.variant.spent += seconds
        return self.outputs

    def _finish_compiled(self, native: Native, first: int, threads: int) -> None:
        ideal_gas = self.heat.table if self.heat else NO_IDEAL_GAS
        of_feed = premixed(ideal_gas, self.zs) if self.heat and self.zs.ndim == 1 else ideal_gas
        regions = self.solver.phase.ledger.region_arrays if self.watch.asked else NO_REGIONS
        job = Packed(self._job(ideal_gas, of_feed, self.watch._replace(regions=regions)))
        lock, stopped, taken = Lock(), Event(), first

        def work() -> None:
            nonlocal taken
            size = 256
            while not stopped.is_set():
                with lock:
                    start = taken
                    taken = stop = min(start + min(size, max(256, (self.count - start) // threads)), self.count)
                if start == stop:
                    return
                clock, out = perf_counter(), np.empty((codes.OUT_ROWS, stop - start))
                chunk = Packed(Chunk._make((job, start, *self._inputs(start, stop))))
                native(chunk.address, [], out.ctypes.data, *out.shape)
                for results, row in zip(self.outputs[2:], out):
                    results[start:stop] = row
                size = max(
                    1, min(8 * size, CHUNK, int((stop - start) * CHUNK_SECONDS / (perf_counter() - clock + 1e-9)))
                )

        if threads == 1 or self.count - first <= 1024:
            return work()
        with ThreadPoolExecutor(threads - 1) as pool:
            try:
                helpers = [pool.submit(work) for _ in range(threads - 1)]
                work()
            except BaseException:
                stopped.set()
                raise
        for helper in helpers:
            helper.result()


def default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(os.environ.get("NUMBA_NUM_THREADS") or cores or 1)


def _flat_slice(array: Floats, start: int, stop: int) -> Floats:
    flat = array.reshape(-1) if array.flags.c_contiguous or array.ndim == 1 else array.flat
    return np.ascontiguousarray(flat[start:stop], dtype=np.float64)
