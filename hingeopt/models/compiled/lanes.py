"""Four numbers that a kernel handles with one instruction.

numba vectorises a loop only through memory. The solver's small matrices need their running sums to stay in
registers, so this gives kernels LLVM's portable vector type, by numba's extension interface.
docs/performance.md gives the gain. None of these functions can be called from Python.
"""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

LANES = 4
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _LanesType(types.Type):
    pass


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


_LANES, _FLOAT = _LanesType("Lanes"), types.float64


def _instruction(typer: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel calls it without the first argument, which is numba's typing context."""
    return cast(Callable[..., Any], intrinsic(typer))


def _written_as(signature: Any, write: Callable[..., Any]) -> tuple[Any, Any]:
    """`write(builder, *arguments)` writes the instructions."""
    return signature, lambda context, builder, _, arguments: write(builder, *arguments)


def _at_cell(result: Any, matrix: Any, more: tuple[Any, ...], write: Callable[..., Any]) -> Any:
    """Likewise, but the matrix, the row and the column reach `write` as one address. It is not checked."""
    if matrix != types.Array(_FLOAT, 2, "C"):
        return None

    def instructions(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        array = context.make_array(matrix)(context, builder, arguments[0])
        address = cgutils.get_item_pointer(context, builder, matrix, array, arguments[1:3])
        return write(builder, address, *arguments[3:])

    return result(matrix, types.intp, types.intp, *more), instructions


def _picked(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), LANES), order))


def _repeated(builder: Any, *numbers: Any) -> Any:
    vector = ir.Constant(_VECTOR, ir.Undefined)
    for lane, number in enumerate(numbers):
        vector = builder.insert_element(vector, number, ir.IntType(32)(lane))
    return _picked(builder, vector, [lane % len(numbers) for lane in range(LANES)])


@_instruction
def load(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column : column + 4]"""

    def write(builder: Any, address: Any) -> Any:
        return builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=8)

    return _at_cell(_LANES, matrix, (), write)


@_instruction
def spread(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column] in every lane."""
    return _at_cell(_LANES, matrix, (), lambda builder, address: _repeated(builder, builder.load(address)))


@_instruction
def store(_: Any, matrix: Any, row: Any, column: Any, lanes: Any) -> Any:
    """matrix[row, column : column + 4] = lanes"""

    def write(builder: Any, address: Any, vector: Any) -> None:
        builder.store(vector, builder.bitcast(address, _VECTOR.as_pointer()), align=8)

    return _at_cell(types.none, matrix, (_LANES,), write)


@_instruction
def each(_: Any, number: Any) -> Any:
    """The number in every lane."""
    return _written_as(_LANES(_FLOAT), _repeated)


@_instruction
def pairs(_: Any, first: Any, second: Any) -> Any:
    """(first, second, first, second)"""
    return _written_as(_LANES(_FLOAT, _FLOAT), _repeated)


@_instruction
def swapped(_: Any, lanes: Any) -> Any:
    """(a, b, c, d) becomes (b, a, d, c)."""
    return _written_as(_LANES(_LANES), lambda builder, vector: _picked(builder, vector, [1, 0, 3, 2]))


@_instruction
def pair_sum(_: Any, lanes: Any, which: Any) -> Any:
    """Of (a, b, c, d): a + c if `which` is 0, and b + d if it is 1."""

    def write(builder: Any, vector: Any, lane: Any) -> Any:
        return builder.extract_element(builder.fadd(vector, _picked(builder, vector, [2, 3, 0, 1])), lane)

    return _written_as(_FLOAT(_LANES, types.intp), write)


@_instruction
def times(_: Any, a: Any, b: Any) -> Any:
    return _written_as(_LANES(_LANES, _LANES), lambda builder, a, b: builder.fmul(a, b))


@_instruction
def minus(_: Any, a: Any, b: Any) -> Any:
    return _written_as(_LANES(_LANES, _LANES), lambda builder, a, b: builder.fsub(a, b))


@_instruction
def add_product(_: Any, total: Any, a: Any, b: Any) -> Any:
    """total + a b, rounded once where the processor can."""

    def write(builder: Any, total: Any, a: Any, b: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR] * 3)
        return builder.call(
            cgutils.get_or_insert_function(builder.module, kind, "llvm.fmuladd.v4f64"), [a, b, total]
        )

    return _written_as(_LANES(_LANES, _LANES, _LANES), write)
