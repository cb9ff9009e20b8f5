"""Loading machine code into this process. It needs LLVM but not numba, which takes ten times as long to import."""

import ctypes
from array import array
from functools import cache
from struct import Struct
from typing import Any, NamedTuple

ENTRY = "h2thermo_entry"
ALLOCATE, FREE = "PyMem_RawCalloc", "PyMem_RawFree"  # they need no global lock, and are a pair on every system
# numba's convention: a status is returned, and the first two arguments receive the result and any exception.
_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64, ctypes.c_int64)
_HEAD_SIZE, _MOST_FRAMES = 56, 64


class Processor(NamedTuple):
    """What code is compiled for, as LLVM names it."""

    system: str
    name: str
    features: str


class MachineCode(NamedTuple):
    object_file: bytes
    imports: list[str]  # functions of the C library


class Native:
    """A compiled function(model, numbers, out). A call releases Python's global lock."""

    def __init__(self, code: MachineCode) -> None:
        llvm = _llvm()
        self._engine = engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine(this_processor()))
        if missing := [name for name in code.imports if not llvm.address_of_symbol(name)]:
            raise OSError(f"this process has no {', '.join(missing)}")  # LLVM would abort it
        engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
        engine.finalize_object()
        self._function = _SIGNATURE(engine.get_function_address(ENTRY))
        self._idle: dict[tuple[int, int, int], _Frame] = {}

    def __call__(self, model: int, numbers: list[float], out: int, rows: int, columns: int) -> int:
        """`model` and `out` are addresses."""
        given = array("d", numbers)
        frame = array("q", (0, 0, given.buffer_info()[0], len(given), out, rows, columns))
        start = frame.buffer_info()[0]
        self._function(start, start + 8, model, start + 16)
        return frame[0]

    def small(self, model: int, numbers: list[float], rows: int, columns: int) -> tuple[int, list[float]]:
        """The result, and the rows of `out` joined. Its memory is used again, as making it takes longer than a call."""
        shape = len(numbers), rows, columns
        frame = self._idle.pop(shape, None) or _Frame(*shape)  # taken, so that no other thread has it
        frame.fill(frame.memory, _HEAD_SIZE, *numbers)
        self._function(frame.result, frame.exception, model, frame.arguments)
        result, *values = frame.read(frame.memory)
        if len(self._idle) < _MOST_FRAMES:
            self._idle[shape] = frame
        return result, values


class _Frame:
    """The result, room for an exception, the places and sizes of `numbers` and `out`, and then those two."""

    def __init__(self, count: int, rows: int, columns: int) -> None:
        size = rows * columns
        self.memory = array("q", bytes(_HEAD_SIZE + 8 * (count + size)))
        start = self.memory.buffer_info()[0]
        self.memory[2:7] = array("q", (start + _HEAD_SIZE, count, start + _HEAD_SIZE + 8 * count, rows, columns))
        self.result, self.exception, self.arguments = start, start + 8, start + 16
        self.fill = Struct(f"{count}d{8 * size}x").pack_into  # which also writes zeros to `out`
        self.read = Struct(f"q{_HEAD_SIZE - 8 + 8 * count}x{size}d").unpack_from


@cache
def _llvm() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    for name in (ALLOCATE, FREE):
        llvm.add_symbol(name, ctypes.cast(getattr(ctypes.pythonapi, name), ctypes.c_void_p).value)
    return llvm


@cache
def this_processor() -> Processor:
    llvm = _llvm()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on some systems, and then goes by the name
        features = ""
    return Processor(llvm.get_process_triple(), llvm.get_host_cpu_name(), features)


def any_processor() -> Processor:
    """What every processor of this architecture can run."""
    return Processor(this_processor().system, "generic", "")


def target_machine(processor: Processor) -> Any:
    target = _llvm().Target.from_triple(processor.system)
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(*processor[1:], opt=2, reloc=relocation, codemodel="jitdefault", jit=True)
