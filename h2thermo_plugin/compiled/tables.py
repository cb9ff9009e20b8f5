"""Rows and tables of floats in compiled code: an address and sizes, with scratch space that needs no counting.

numba's own arrays count references and check for negative indices, which here would cost more than the arithmetic, both
to run and to compile.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin, models, register_model, type_callable

from ..correlations.arrays import matrix, rows_of, table, vector
from .machine import ALLOCATE, FREE

SCRATCH_FUNCTIONS = (vector, matrix, table, rows_of)
MOST_ON_STACK = 256  # floats in one row or table; more come from the heap, as a thread's stack can be very small
_ON_HEAP = "on_heap"


class Table(types.Type):
    def __init__(self, dimensions: int) -> None:
        self.dimensions = dimensions
        super().__init__(f"Table{dimensions}")

    @property
    def item(self) -> types.Type:
        return types.float64 if self.dimensions == 1 else Table(self.dimensions - 1)


@register_model(Table)
class _TableModel(models.StructModel):
    def __init__(self, manager: Any, kind: Table) -> None:
        sizes = [(f"size{k}", types.int64) for k in range(kind.dimensions)]
        super().__init__(manager, kind, [("data", types.CPointer(types.float64)), *sizes])


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return signature(types.int64, *arguments) if isinstance(arguments[0], Table) else None


@infer_global(operator.getitem)
class _Get(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        whole, index = arguments
        if isinstance(whole, Table) and isinstance(index, types.Integer):
            return signature(whole.item, whole, types.int64)
        return None


@infer_global(operator.setitem)
class _Set(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        if arguments[0] == Table(1) and isinstance(arguments[1], types.Integer):
            return signature(types.none, Table(1), types.int64, types.float64)
        return None


def _item(builder: Any, whole: Any, index: Any) -> tuple[Any, list[Any]]:
    """The address of whole[index], and its sizes."""
    sizes = [builder.extract_value(whole, k) for k in range(2, len(whole.type.elements))]
    for size in sizes:
        index = builder.mul(index, size, flags=["nsw"])
    return builder.gep(builder.extract_value(whole, 0), [index], inbounds=True), sizes


@lower_builtin(len, Table)
def _length(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@lower_builtin(operator.getitem, Table, types.Integer)
def _get(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    address, sizes = _item(builder, *arguments)
    return cgutils.pack_struct(builder, [address, *sizes]) if sizes else builder.load(address)


@lower_builtin(operator.setitem, Table, types.Integer, types.Float)
def _set(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    builder.store(arguments[2], _item(builder, *arguments[:2])[0])
    return context.get_dummy_value()


type_callable(rows_of)(lambda context: lambda whole, start, count: whole)
type_callable(vector)(lambda context: lambda n: Table(1))
type_callable(matrix)(lambda context: lambda n: Table(2))
type_callable(table)(lambda context: lambda rows, columns: Table(2))


@lower_builtin(rows_of, Table, types.Integer, types.Integer)
def _rows_of(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    address, sizes = _item(builder, *arguments[:2])
    return cgutils.pack_struct(builder, [address, arguments[2], *sizes])


@lower_builtin(vector, types.Integer)
@lower_builtin(matrix, types.Integer)
@lower_builtin(table, types.Integer, types.Integer)
def _allocate(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    sizes = [arguments[0], arguments[-1]][: call.return_type.dimensions]
    count = builder.mul(*sizes) if len(sizes) == 2 else sizes[0]
    number, address = ir.DoubleType(), ir.DoubleType().as_pointer()
    is_small = builder.icmp_signed("<=", count, count.type(MOST_ON_STACK))
    on_stack = builder.select(is_small, count, count.type(0))
    data, on_heap = builder.alloca(number, size=on_stack), cgutils.alloca_once(builder, address, name=_ON_HEAP)
    cgutils.memset(builder, data, builder.mul(on_stack, count.type(8)), 0)
    with builder.goto_entry_block():
        builder.store(address(None), on_heap)
    with builder.if_then(builder.not_(is_small), likely=False):
        allocate = cgutils.get_or_insert_function(builder.module, ir.FunctionType(address, [count.type] * 2), ALLOCATE)
        allocate.return_value.add_attribute("noalias")
        builder.store(builder.call(allocate, [count, count.type(8)]), on_heap)
    return cgutils.pack_struct(builder, [builder.select(is_small, data, builder.load(on_heap)), *sizes])


def free_on_return(function: Any) -> None:
    """Give back what an LLVM function took from the heap, which is at most once for each place that asks."""
    slots = [each for block in function.blocks[:1] for each in block.instructions if each.name.startswith(_ON_HEAP)]
    for block in function.blocks if slots else ():
        if isinstance(block.terminator, ir.Ret):
            builder = ir.IRBuilder()
            builder.position_before(block.terminator)
            for slot in slots:
                builder.call(_release(function.module), [builder.load(slot)])


def _release(module: Any) -> Any:
    """A function that frees an address unless it is null. Inlined, it vanishes for a row of a known, small size."""
    kind = ir.FunctionType(ir.VoidType(), [ir.DoubleType().as_pointer()])
    release = cgutils.get_or_insert_function(module, kind, "h2thermo_release")
    if release.is_declaration:
        release.linkage, builder = "internal", ir.IRBuilder(release.append_basic_block())
        release.attributes.add("alwaysinline")
        with builder.if_then(cgutils.is_not_null(builder, release.args[0]), likely=False):
            builder.call(cgutils.get_or_insert_function(module, kind, FREE), release.args)
        builder.ret_void()
    return release
