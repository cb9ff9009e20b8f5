"""From our Python functions to machine code. numba translates each function; LLVM then optimises them all together.

`numba.njit` would optimise and assemble every function again for each of its callers, taking several times as long.
"""

from collections.abc import Callable
from functools import cache
from inspect import isfunction, ismodule
from typing import Any, NamedTuple

import llvmlite.binding as llvm
from numba import types
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.cpu import FastMathOptions
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global, signature
from numba.extending import intrinsic, lower_builtin

from .exponentials import exponentiate
from .machine import ENTRY, MachineCode, Processor, target_machine
from .packing import Layout
from .tables import SCRATCH_FUNCTIONS, Table, free_on_return

Function = Callable[..., Any]

_SCALARS: dict[type, Any] = {float: types.float64, int: types.int64, bool: types.boolean}
_LOWERED = (*SCRATCH_FUNCTIONS, exponentiate)  # these have machine code of their own
# The C library's square root may set errno, which keeps LLVM from treating it as the one instruction that it is.
_PRELUDE = """
declare double @llvm.sqrt.f64(double)
define double @sqrt(double %x) alwaysinline {
  %root = call double @llvm.sqrt.f64(double %x)
  ret double %root
}
"""
# The path of a one-phase state through the array kernel. As one function, it takes a quarter less time.
_INLINED = {
    "evaluate_states", "AtTemperature.settle", "set_one_phase", "sort_and_label", "fill_phase", "IdealGasTable.at",
    "Cubic.conditions", "fill_attraction", "fill_roots", "CubicConditions.packing", "CubicConditions.departures",
    "mixed", "Transport.value", "ReferenceTransport.value", "dilute_residual_value", "dilute_gas",
    "chung_conductivity", "lbc_viscosity", "marks_of",
}  # fmt: skip
_packages = {"h2thermo_plugin"}  # whose functions are compiled when compiled code calls them


class _Translation(JITCodeLibrary):
    """One function's LLVM code, kept as it is instead of being assembled."""

    def __init__(self, name: str) -> None:
        super().__init__(cpu_target.target_context.codegen(), name)
        self.modules: list[Any] = []
        self.callees: list[Any] = []

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            free_on_return(function)
        self.modules.append(llvm.parse_assembly(str(module)))

    def add_linking_library(self, library: Any) -> None:
        self.callees.append(library)


class _Arguments(NamedTuple):
    numbers: Any
    out: Any


def machine_code(function: Function, layout: Layout, unrolls: bool, processor: Processor) -> MachineCode:
    """function(model, numbers, out) for a model of this layout."""
    _packages.add(function.__module__.partition(".")[0])
    load_model, load_arguments = _loader(_type_of(layout)), _loader(_type_of((_Arguments, 1, 2)))

    def entry(model: int, arguments: int) -> int:
        numbers, out = load_arguments(arguments)
        return function(load_model(model), numbers, out)

    with global_compiler_lock:
        _register(function)
        result = _translated(entry, (types.int64, types.int64))
        whole = _linked(result.library)
        machine = target_machine(processor)
        whole.triple, whole.data_layout = machine.triple, str(machine.target_data)
        for value in (*whole.functions, *whole.global_variables):
            if value.name == result.fndesc.mangled_name:
                value.name = ENTRY
            elif not value.is_declaration:
                value.linkage = llvm.Linkage.internal
        options = llvm.create_pipeline_tuning_options(speed_level=2)
        # The loops are over a few components, where the set-up of a vector loop costs more than it saves.
        options.loop_vectorization = options.loop_interleaving = False
        options.loop_unrolling = options.slp_vectorization = unrolls
        builder = llvm.create_pass_builder(machine, options)
        builder.getModulePassManager().run(whole, builder)
        imports = [each.name for each in whole.functions if each.is_declaration and not each.name.startswith("llvm.")]
        return MachineCode(machine.emit_object(whole), imports)


def _linked(root: _Translation) -> Any:
    whole, seen, waiting = llvm.parse_assembly(_PRELUDE), set(), [root]
    while waiting:
        if id(library := waiting.pop()) not in seen:
            seen.add(id(library))
            is_ours = isinstance(library, _Translation)
            for module in library.modules if is_ours else [library._get_module_for_linking()]:
                whole.link_in(module, preserve=True)
            waiting += library.callees if is_ours else []
    return whole


@cache
def _translated(function: Function, arguments: tuple[Any, ...]) -> Any:
    for name in function.__code__.co_names:
        found = function.__globals__.get(name)
        members = [vars(found).get(each) for each in function.__code__.co_names] if ismodule(found) else [found]
        for member in filter(_is_ours, members):
            _register(member)
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
    flags.nrt, flags.error_model, flags.fastmath = False, "numpy", FastMathOptions({"contract", "arcp"})
    flags.forceinline = function.__qualname__ in _INLINED
    contexts = cpu_target.typing_context, cpu_target.target_context
    return compiler.compile_extra(*contexts, function, arguments, None, flags, {}, _Translation(function.__name__))


def _is_ours(value: Any) -> bool:
    return isfunction(value) and value.__module__.partition(".")[0] in _packages and value not in _LOWERED


def _signature(function: Function, given: tuple[Any, ...]) -> Any:
    """Annotations fix the scalars' types, so a function is translated once however it is called."""
    names = function.__code__.co_varnames[: function.__code__.co_argcount]
    if len(names) != len(given):
        raise TypeError(f"compiled code must give all {len(names)} arguments of {function.__name__} by position")
    arguments = tuple(
        _SCALARS.get(function.__annotations__.get(name, object)) or types.unliteral(kind)
        for name, kind in zip(names, given)
    )
    return signature(types.unliteral(_translated(function, arguments).signature.return_type), *arguments)


@cache
def _register(function: Function) -> None:
    class Call(AbstractTemplate):
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return _signature(function, arguments)

    infer_global(function, types.Function(Call))

    @lower_builtin(function, types.VarArg(types.Any))
    def call(context: Any, builder: Any, wanted: Any, arguments: Any) -> Any:
        result = _translated(function, wanted.args)
        context.add_linking_libs([result.library])
        _, value = context.call_internal_no_propagate(builder, result.fndesc, result.signature, arguments)
        return context.cast(builder, value, result.signature.return_type, wanted.return_type)


@cache
def _method_call(method: Function) -> type:
    _register(method)

    class Call(AbstractTemplate):
        key = method

        def generic(self, arguments: Any, keywords: Any) -> Any:
            whole = _signature(method, (self.this, *arguments))
            return signature(whole.return_type, *whole.args[1:], recvr=self.this)

    return Call


@infer_getattr
class _Methods(AttributeTemplate):
    """A NamedTuple's methods are chosen by its class, so a user of one model compiles nothing of another."""

    key = types.BaseNamedTuple

    def generic_resolve(self, owner: Any, name: str) -> Any:
        method = getattr(owner.instance_class, name, None)
        return types.BoundFunction(_method_call(method), owner) if _is_ours(method) else None


def _type_of(layout: Layout) -> Any:
    if isinstance(layout, tuple):
        return types.BaseTuple.from_types([_type_of(field) for field in layout[1:]], layout[0])
    return Table(layout) if isinstance(layout, int) else _SCALARS[layout]


def _loader(kind: Any) -> Any:
    """The compiled function that reads a `Packed` value of this type from its address."""

    def generate(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
        return context.unpack_value(
            builder, kind, builder.inttoptr(arguments[0], context.get_data_type(kind).as_pointer())
        )

    return intrinsic(lambda context, address: (kind(types.int64), generate))
