"""Feeds the kernel with chunks of states, so that memory is the results plus a constant.

It starts in plain Python, and changes to compiled code on threads as soon as the rest of the work would pay for that.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from math import inf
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
from ..flash.solver import Solver
from ..lazy import cached_property
from ..limits.regions import NO_REGIONS
from ..limits.rules import NO_WATCH, Watch
from ..models.ideal_gas import NO_IDEAL_GAS, premixed
from ..solvers.flashes.state_functions import ENERGY, ENTHALPY, ENTROPY
from ..solvers.properties import Medium, Wanted
from ..solvers.scalars import SCALARS
from ..solvers.system import CaloricSystem, IdealGas
from ..thermo_types import Floats
from . import codes
from .given import AtGoals, AtTemperature
from .interfaces import NO_INTERFACES, Interfaces
from .kernel import Chunk, Job, evaluate_chunk, write_nothing
from .patches import NO_PATCHES, Lookup, Patches, look_up

ARRAYS = {
    AtTemperature: Task(evaluate_chunk, "arrays at T and P", unrolls=True),
    AtGoals: Task(evaluate_chunk, "arrays that specify V, H, S, U or VF"),
}
LOOK_UP = Task(look_up, "large arrays of one gas", unrolls=True)
CHUNK = 16_384
CHUNK_SECONDS = 0.05  # so that Ctrl-C is heard soon
LEAST_PLAIN_SECONDS = 3e-5  # for a state

_EQUILIBRIUM = {name for name in SCALARS if name.startswith("equilibrium_")}
_CALORIC = {"H", "S", "U", "Cp", "Cv", "speed_of_sound", "Joule_Thomson", *_EQUILIBRIUM}
_EXTRAS = set(SCALARS[SCALARS.index("H_mass") : SCALARS.index("sigma")])
NOT_FOUND = np.empty((0, 0))


class Outputs(NamedTuple):
    scalars: Floats  # [row, state]
    vectors: Floats  # [row, state, component]
    phases: NDArray[np.int8]
    statuses: NDArray[np.int8]
    marks: NDArray[np.uint8]


def wanted_for(solver: Solver, scalars: Sequence[str]) -> Wanted:
    asked = {*scalars, *(name.removesuffix("_mass") for name in scalars)}
    viscosity = "mu" in asked or ("k" in asked and solver.phase.transport.conductivity.needs_viscosity())
    is_caloric, is_free, has_extras = (bool(asked & names) for names in (_CALORIC, _EQUILIBRIUM, _EXTRAS))
    return Wanted(is_caloric, "S" in asked, viscosity, "k" in asked, is_free, has_extras)


def specifies_heat(given: AtTemperature | AtGoals) -> bool:
    return isinstance(given, AtGoals) and given.quantity in (ENTHALPY, ENTROPY, ENERGY)


class Run:
    """`values` and `fixed` have one shape, and may be broadcast views; `zs` has one more axis, or only that axis.

    `find` flashes some states, in place of the kernel.
    """

    def __init__(
        self,
        solver: Solver,
        given: AtTemperature | AtGoals,
        values: Floats,
        fixed: Floats,
        zs: Floats,
        scalars: Sequence[str] = (),
        vectors: Sequence[str] = (),
        watch: Watch = NO_WATCH,
        find: Callable[[Floats, Floats, Floats], Floats] | None = None,
        interfaces: Interfaces = NO_INTERFACES,
    ) -> None:
        self.watch, self.find, self.interfaces = watch, find, interfaces
        self.solver, self.given, self.values, self.fixed, self.zs = solver, given, values, fixed, zs
        self.rows, self.vector_rows = [*map(SCALARS.index, scalars)], [*map(codes.VECTORS.index, vectors)]
        self.wanted, self.count, self.n = wanted_for(solver, scalars), values.size, len(solver.system.MWs)
        needs_heat = self.wanted.caloric or self.wanted.conductivity or specifies_heat(given)
        self.heat = solver.with_heat() if needs_heat else None

    @cached_property
    def outputs(self) -> Outputs:
        numbers = np.empty((len(self.rows), self.count)), np.empty((len(self.vector_rows), self.count, self.n))
        phases, statuses = (np.empty(self.count, dtype=np.int8) for _ in range(2))
        return Outputs(*numbers, phases, statuses, np.empty(self.count, dtype=np.uint8))

    def _job(self, ideal_gas: IdealGas, feed_ideal_gas: IdealGas, watch: Watch) -> Any:
        solver, transport = self.solver, self.solver.phase.transport
        fluid = CaloricSystem(solver.system, ideal_gas)
        medium = Medium(
            fluid, feed_ideal_gas, transport.viscosity, transport.conductivity, transport.aqueous, self.wanted
        )
        results = self.rows, self.vector_rows, *self.outputs[:2]
        return Job._make((medium, self.given, solver.range, watch, self.interfaces, *results))

    def _inputs(self, start: int, stop: int) -> tuple[Floats, Floats, Floats, Floats]:
        feeds = self.zs if self.zs.ndim == 1 else _flat_slice(self.zs, self.n * start, self.n * stop)
        given = _flat_slice(self.values, start, stop), _flat_slice(self.fixed, start, stop), feeds.reshape(-1, self.n)
        return *given, self.find(*given) if self.find else NOT_FOUND

    @cached_property
    def variant(self) -> Variant:
        return ARRAYS[type(self.given)].variant(
            Packed(Chunk._make((self._job(NO_IDEAL_GAS, NO_IDEAL_GAS, NO_WATCH), 0, *self._inputs(0, 0)))).layout
        )

    def finish(self, threads: int | None, still_to_come: int = 0, patches: Patches = NO_PATCHES) -> Outputs:
        """`still_to_come` counts further states that the caller is about to ask for."""
        model, own = self.heat or self.solver.model, self.heat.own if self.heat else NO_IDEAL_GAS
        job, start, spent = self._job(own, own, self.watch), 0, 0.0
        while start < self.count:
            expected = (self.count + still_to_come - start) * max(spent / max(start, 1), LEAST_PLAIN_SECONDS)
            if model.is_worth_packing(expected) and (native := self.variant.ready(expected)):
                self._finish_compiled(native, start, threads or default_threads(), patches)
                break
            stop, clock = min(start + 8, self.count), perf_counter()
            values, fixed, feeds, found = (each.tolist() for each in self._inputs(start, stop))
            for k, at in enumerate(range(start, stop)):
                chunk = Chunk(job, at, [values[k]], [fixed[k]], [feeds[k % len(feeds)]], found[k : k + 1])
                out = table(codes.OUT_ROWS, 1)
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

    def _finish_compiled(self, native: Native, first: int, threads: int, patches: Patches) -> None:
        ideal_gas = self.heat.table if self.heat else NO_IDEAL_GAS
        of_feed = premixed(ideal_gas, self.zs) if self.heat and self.zs.ndim == 1 else ideal_gas
        regions = self.solver.phase.ledger.region_arrays if self.watch.asked else NO_REGIONS
        job = Packed(self._job(ideal_gas, of_feed, self.watch._replace(regions=regions)))
        from_patches, packed_patches = len(patches.serves) > 0 and lookup_variant().ready(inf), Packed(patches)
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
                clock, out = perf_counter(), np.zeros((codes.OUT_ROWS, stop - start))
                inputs = self._inputs(start, stop)
                if from_patches:
                    lookup = Packed(Lookup._make((packed_patches, self.rows, self.outputs.scalars, start, *inputs[:2])))
                    from_patches(lookup.address, [], out.ctypes.data, *out.shape)
                chunk = Packed(Chunk._make((job, start, *inputs)))
                native(chunk.address, [], out.ctypes.data, *out.shape)
                for results, row in zip(self.outputs[2:], out):
                    results[start:stop] = row
                size = max(
                    1, min(8 * size, CHUNK, int((stop - start) * CHUNK_SECONDS / (perf_counter() - clock + 1e-9)))
                )

        if threads == 1 or self.find or self.count - first <= 1024:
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


def lookup_variant() -> Variant:
    return LOOK_UP.variant(Packed(Lookup(NO_PATCHES, [], [], 0, [], [])).layout)


def default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(os.environ.get("NUMBA_NUM_THREADS") or cores or 1)


def _flat_slice(array: Floats, start: int, stop: int) -> Floats:
    flat = array.reshape(-1) if array.flags.c_contiguous or array.ndim == 1 else array.flat
    return np.ascontiguousarray(flat[start:stop], dtype=np.float64)
