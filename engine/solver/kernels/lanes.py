"""Sixteen single-precision numbers that a kernel treats as one.

The fine solver's inner loops are too short for the compiler to vectorise well, so they say for
themselves what goes together. `Lanes` take +, −, * and / with each other or with a number, and LLVM
turns each into whatever vector instructions the processor has. They exist only inside kernels.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 16

Lanes = Any

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_FINITE = ("nnan", "ninf", "nsz", "contract")


class _LanesType(types.Type):
    pass


_LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _InRegisters(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments of a call, with each plain number copied into every lane."""
    vectors = []
    for value, kind in zip(values, signature.args, strict=True):
        if kind != _LANES:
            single = context.cast(builder, value, kind, types.float32)
            value = builder.insert_element(_VECTOR(None), single, ir.IntType(32)(0))
            value = builder.shuffle_vector(value, value, ir.VectorType(ir.IntType(32), LANES)(None))
        vectors.append(value)
    return vectors


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def result_type(context: Any) -> Any:
        return lambda left, right: _LANES if _LANES in (left, right) else None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = _vectors(context, builder, signature, values)
        return getattr(builder, instruction)(*operands, flags=_FINITE)

    for kinds in ((_LANES, _LANES), (_LANES, types.Number), (types.Number, _LANES)):
        lower_builtin(operation, *kinds)(emit)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, values[0])
    index = [
        context.cast(builder, value, kind, types.intp)
        for value, kind in zip(cgutils.unpack_tuple(builder, values[1]), index_type, strict=True)
    ]
    first = cgutils.get_item_pointer(context, builder, array_type, array, index)
    return builder.bitcast(first, _VECTOR.as_pointer())


def _holds_lanes(array: Any, index: Any) -> bool:
    return array.dtype == types.float32 and array.layout == "C" and array.ndim == len(index)


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """The sixteen numbers that start at `array[index]`, as lanes. No bounds are checked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return (_LANES(array, index), emit) if _holds_lanes(array, index) else None


@intrinsic
def store(typing: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write `lanes` to `array[index]`, and the places after it."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return (types.none(array, index, _LANES), emit) if _holds_lanes(array, index) else None


@intrinsic
def all_equal_to(typing: Any, number: Any) -> Any:
    """Lanes that all hold `number`."""
    return _LANES(number), lambda *call: _vectors(*call)[0]


def _if_greater(builder: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    greater = builder.fcmp_ordered(">", left, right, flags=_FINITE)
    return builder.select(greater, then, otherwise, flags=_FINITE)


@intrinsic
def if_greater(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, `then` if left > right, and `otherwise` if not."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _if_greater(builder, *_vectors(context, builder, signature, values))

    return _LANES(left, right, then, otherwise), emit


@intrinsic
def larger(typing: Any, one: Any, other: Any) -> Any:
    """The larger of the two arguments, in each lane."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left, right = _vectors(context, builder, signature, values)
        return _if_greater(builder, left, right, left, right)

    return _LANES(one, other), emit


@intrinsic
def smaller(typing: Any, one: Any, other: Any) -> Any:
    """The smaller of the two arguments, in each lane."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left, right = _vectors(context, builder, signature, values)
        return _if_greater(builder, left, right, right, left)

    return _LANES(one, other), emit


def _call(builder: Any, name: str, result: Any, vector: Any) -> Any:
    function = cgutils.get_or_insert_function(
        builder.module, ir.FunctionType(result, [_VECTOR]), f"llvm.{name}.v{LANES}f32"
    )
    return builder.call(function, [vector], fastmath=_FINITE)


@intrinsic
def root(typing: Any, lanes: Any) -> Any:
    """The square root of each lane."""
    return _LANES(_LANES), lambda _, builder, __, values: _call(builder, "sqrt", _VECTOR, *values)


@intrinsic
def greatest(typing: Any, lanes: Any) -> Any:
    """The largest of the sixteen numbers."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _call(builder, "vector.reduce.fmax", ir.FloatType(), *values)

    return types.float32(_LANES), emit
