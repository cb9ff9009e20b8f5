"""When to compile. A task runs as plain Python until the time it has taken, or will take, would pay for that."""

import os
import sys
import threading
from collections.abc import Callable
from inspect import getsourcefile
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..correlations.arrays import Matrix, Vector, table
from ..errors import ConvergenceError, warn_user
from ..lazy import cached_property
from . import cache
from .machine import Native, Processor, any_processor, this_processor
from .packing import Layout, Packed, layout_name

MODES = ("auto", "always", "never")
LOADING_SECONDS = 0.1
COMPILING_SECONDS = 10.0

_chosen_mode: str | None = None
_lock = threading.RLock()
if hasattr(os, "register_at_fork"):
    # A child would inherit the compiler's locks without the thread that frees them, so a fork waits for it. Hooks run
    # last to first, and the compiler needs the lock that `logging`'s hook takes: that one must be registered before.
    import logging  # noqa: F401

    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)


def set_compilation(mode: str | None) -> None:
    """Choose when flashes, arrays and diagrams run as compiled code. Their results are the same to 1e-9.

    "auto", the default, compiles a task once the work done or asked for outweighs the wait; "always" does so at its
    first use; "never" keeps to plain Python. None goes back to the environment variable H2THERMO_COMPILE, which takes
    the same words. Any other value is a ValueError.

    >>> set_compilation("never")
    >>> set_compilation(None)
    """
    global _chosen_mode
    _chosen_mode = mode and _checked("mode", mode)


def mode() -> str:
    default = "never" if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0") else "auto"
    return _chosen_mode or _checked("H2THERMO_COMPILE", os.environ.get("H2THERMO_COMPILE") or default)


def _checked(name: str, value: str) -> str:
    if value not in MODES:
        raise ValueError(f"{name} is {value!r}; choose from {', '.join(MODES)}")
    return value


class Model:
    """The numbers that a task works on, for plain and for compiled code."""

    preparation = 0.0  # s that it takes to pack them, which plain work on this model must first outweigh

    def __init__(self, plain: Any) -> None:
        self.plain, self.spent = plain, 0.0
        self.variants: dict[Task, Variant] = {}
        self.natives: dict[Task, Native] = {}  # those in use

    @cached_property
    def packed(self) -> Packed:
        return Packed(self.plain)

    def layout(self) -> Layout:
        return self.packed.layout

    def is_worth_packing(self, expected: float = 0.0) -> bool:
        return self.spent + expected >= self.preparation or mode() == "always"


class Variant:
    """A task for one kind of model, with its account of plain running time."""

    def __init__(self, task: "Task", layout: Layout) -> None:
        self.task, self.layout, self.spent = task, layout, 0.0
        self.native: Native | None = None
        self._stem: str | None = None
        self._is_uncached = self._is_broken = False

    def ready(self, expected: float = 0.0) -> Native | None:
        """The compiled function if it is worth having, with `expected` more seconds of plain work in sight."""
        if (chosen := mode()) == "never":
            return None
        if self.native is None and not self._is_broken:
            at_stake = COMPILING_SECONDS if chosen == "always" else self.spent + expected
            if at_stake >= (COMPILING_SECONDS if self._is_uncached else LOADING_SECONDS):
                with _lock:
                    self._obtain(may_compile=at_stake >= COMPILING_SECONDS)
        return self.native

    def precompile(self, portable: bool) -> Path:
        """Make sure that the cache holds this code, and return its file."""
        with _lock:
            processor = any_processor() if portable else this_processor()
            return cache.write(self.stem, processor, cache.read(self.stem, processor) or self._compile(processor))

    @property
    def stem(self) -> str:
        if self._stem is None:
            source = Path(str(getsourcefile(self.task.function))).read_text(encoding="utf-8")
            self._stem = cache.stem_of(self.task.function.__name__, layout_name(self.layout) + source)
        return self._stem

    def _obtain(self, may_compile: bool) -> None:
        if self.native is not None or self._is_broken:  # another thread was first
            return
        try:
            code = None
            if cache.may_hold(self.stem):
                code = cache.read(self.stem, this_processor()) or cache.read(self.stem, any_processor())
            self._is_uncached = code is None
            if code is None and may_compile:
                code = self._compile(this_processor())
                try:
                    cache.write(self.stem, this_processor(), code)
                except OSError as error:
                    _say(f"the compiled code cannot be kept ({error}); set NUMBA_CACHE_DIR to a writable folder")
            self.native = None if code is None else Native(code)
        except Exception as error:
            if mode() == "always":
                raise
            self._is_broken = True
            cause = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0]}"
            warn_user(f"{self.task.subject} could not be compiled, and stay slow ({cause})", RuntimeWarning)

    def _compile(self, processor: Processor) -> Any:
        _say(f"compiling {self.task.subject}, which takes some seconds, once")
        from .translation import machine_code

        return machine_code(self.task.function, self.layout, self.task.unrolls, processor)


class Task:
    """A function(model, numbers, out) that writes its results to the table `out` and returns an integer."""

    def __init__(self, function: Callable[[Any, Vector, Matrix], int], subject: str, unrolls: bool = False) -> None:
        """`subject` names it for the user. Unrolling loops pays only where the compiler knows their lengths."""
        self.function, self.subject, self.unrolls = function, subject, unrolls
        self._variants: dict[Layout, Variant] = {}

    def variant(self, layout: Layout) -> Variant:
        return self._variants.get(layout) or self._variants.setdefault(layout, Variant(self, layout))

    def __call__(self, model: Model, numbers: Vector, rows: int, columns: int) -> tuple[int, Matrix]:
        """The function's result, and `out`."""
        if (native := self._native(model)) is None:
            return self._plain(model, numbers, table(rows, columns))
        result, values = native.small(model.packed.address, numbers, rows, columns)
        return result, [values[start : start + columns] for start in range(0, len(values), columns)]

    def large(self, model: Model, numbers: Vector, rows: int, columns: int) -> tuple[int, NDArray[np.float64]]:
        """The same, with `out` as an array."""
        if (native := self._native(model)) is None:
            result, rows_out = self._plain(model, numbers, table(rows, columns))
            return result, np.array(rows_out, dtype=float)
        out = np.zeros((rows, columns))
        return native(model.packed.address, numbers, out.ctypes.data, rows, columns), out

    def if_compiled(self, model: Model, numbers: Vector, size: int, plain_seconds: float) -> Vector:
        """One row, for a caller that has plain code of its own; empty if that must serve, or the function returns 0."""
        if (native := self._native(model)) is None:
            model.variants[self].spent += plain_seconds
            model.spent += plain_seconds
            return []
        result, row = native.small(model.packed.address, numbers, 1, size)
        return row if result else []

    def _native(self, model: Model) -> Native | None:
        if _chosen_mode != "never" and (native := model.natives.get(self)):
            return native
        variant = model.variants.get(self) or model.variants.setdefault(self, self.variant(model.layout()))
        native = variant.native if variant.native and _chosen_mode != "never" else variant.ready()
        return model.natives.setdefault(self, native) if native and model.is_worth_packing() else None

    def _plain(self, model: Model, numbers: Vector, out: Matrix) -> tuple[int, Matrix]:
        start = perf_counter()
        result = run_plain(self.function, model.plain, numbers, out)
        seconds = perf_counter() - start
        model.variants[self].spent += seconds
        model.spent += seconds
        return result, out


def run_plain(function: Callable[[Any, Vector, Matrix], int], model: Any, numbers: Vector, out: Matrix) -> int:
    """Where Python raises, compiled code goes on with NaN until its solver gives up; both end in a ConvergenceError."""
    try:
        return function(model, numbers, out)
    except (ArithmeticError, ValueError) as error:
        if isinstance(error, ValueError) and not str(error).startswith(("math domain", "expected a ")):
            raise
        raise ConvergenceError(f"the solver did not converge, as its numbers left their range ({error})") from error


def _say(text: str) -> None:
    print(f"h2thermo: {text}", file=sys.stderr, flush=True)
