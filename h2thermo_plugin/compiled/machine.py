"""Loading machine code into this process. It needs LLVM but not numba, which takes ten times as long to import."""

import ctypes
from array import array
from functools import cache
from typing import Any, NamedTuple

ENTRY = "h2thermo_entry"
ALLOCATE, FREE = "PyMem_RawCalloc", "PyMem_RawFree"  # they need no global lock, and are a pair on every system
# numba's convention: a status is returned, and the first two arguments receive the result and any exception.
_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64, ctypes.c_int64)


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

    def __call__(self, model: int, numbers: list[float], out: int, rows: int, columns: int) -> int:
        """`model` and `out` are addresses."""
        given = array("d", numbers)
        frame = array("q", (0, 0, given.buffer_info()[0], len(given), out, rows, columns))
        start = frame.buffer_info()[0]
        self._function(start, start + 8, model, start + 16)
        return frame[0]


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
