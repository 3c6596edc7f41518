"""A vector of TILE floats as a value in compiled code, one date a lane. LLVM spreads it over registers.

Arrays are flat float32, indices are not checked, and a row is TILE floats in a row.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from deep_kernel_hedging.fused.compiler import REGISTER, TILE

Lanes = Any  # for annotations: these values exist only inside compiled code
_FLOAT, _INT = ir.FloatType(), ir.IntType(32)
_FLOATS, _INTS = ir.VectorType(_FLOAT, TILE), ir.VectorType(_INT, TILE)
_REGISTER = ir.VectorType(_FLOAT, REGISTER)


class _LanesType(types.Type):
    pass


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _FLOATS)


_LANES = _LanesType("Lanes")


def _call(builder: Any, name: str, *values: Any) -> Any:
    vector = values[0].type
    kind = ir.FunctionType(vector, [vector] * len(values))
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{vector.count}f32")
    return builder.call(function, values)


def _pick(builder: Any, vector: Any, lanes: Any) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INT, len(lanes)), list(lanes)))


def _everywhere(builder: Any, number: Any) -> Any:
    vector = builder.insert_element(ir.VectorType(number.type, TILE)(None), number, _INT(0))
    return _pick(builder, vector, [0] * TILE)


def _lower(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Hands `emit` the builder and the arguments: an array as its address, and a float in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = []
        for kind, value in zip(signature.args, arguments, strict=True):
            if isinstance(kind, types.Array):
                value = context.make_array(kind)(context, builder, value).data
            elif isinstance(kind, types.Float):
                value = _everywhere(builder, context.cast(builder, value, kind, types.float32))
            values.append(value)
        result = emit(builder, *values)
        return context.get_dummy_value() if signature.return_type is types.none else result

    return generate


def _define(function: Callable[..., Any], emit: Callable[..., Any]) -> None:
    type_callable(function)(lambda _: lambda a, b: _LANES if _LANES in (a, b) else None)
    for kinds in ((_LanesType, _LanesType), (_LanesType, types.Float), (types.Float, _LanesType)):
        lower_builtin(function, *kinds)(_lower(emit))


_define(operator.add, ir.IRBuilder.fadd)
_define(operator.sub, ir.IRBuilder.fsub)
_define(operator.mul, ir.IRBuilder.fmul)
_define(operator.truediv, ir.IRBuilder.fdiv)


def _address(builder: Any, array: Any, index: Any, vector: Any = _FLOATS) -> Any:
    offset = builder.mul(index, index.type(vector.count))
    return builder.bitcast(builder.gep(array, [offset]), vector.as_pointer())


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    def emit(builder: Any, array: Any, row: Any) -> Any:
        return builder.load(_address(builder, array, row), align=4)

    return _LANES(array, types.intp), _lower(emit)


@intrinsic
def load_at(_: Any, array: Any, index: Any) -> Any:
    """array[index + lane], wherever that starts."""

    def emit(builder: Any, array: Any, index: Any) -> Any:
        return builder.load(builder.bitcast(builder.gep(array, [index]), _FLOATS.as_pointer()), align=4)

    return _LANES(array, types.intp), _lower(emit)


@intrinsic
def load_some(_: Any, array: Any, index: Any, start: Any, stop: Any, otherwise: Any) -> Any:
    """array[index + lane] in the lanes from `start` to `stop`. The others read no memory."""

    def emit(builder: Any, array: Any, index: Any, start: Any, stop: Any, otherwise: Any) -> Any:
        lanes = _INTS(list(range(TILE)))
        start, stop = (_everywhere(builder, builder.trunc(end, _INT)) for end in (start, stop))
        mask = builder.and_(builder.icmp_signed(">=", lanes, start), builder.icmp_signed("<", lanes, stop))
        values = builder.bitcast(builder.gep(array, [index]), _FLOATS.as_pointer()), _INT(4), mask, otherwise
        kind = ir.FunctionType(_FLOATS, [value.type for value in values])
        name = f"llvm.masked.load.v{TILE}f32.p0"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)

    return _LANES(array, types.intp, types.intp, types.intp, otherwise), _lower(emit)


@intrinsic
def store(_: Any, array: Any, row: Any, x: Any) -> Any:
    def emit(builder: Any, array: Any, row: Any, x: Any) -> None:
        builder.store(x, _address(builder, array, row), align=4)

    return types.none(array, types.intp, x), _lower(emit)


@intrinsic
def item(_: Any, array: Any, index: Any) -> Any:
    """array[index], without the test for a negative index."""

    def emit(builder: Any, array: Any, index: Any) -> Any:
        return builder.load(builder.gep(array, [index]))

    return types.float32(array, types.intp), _lower(emit)


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start to bring the item `index` of an array of any type into the second-level cache."""

    def emit(builder: Any, array: Any, index: Any) -> None:
        values = builder.bitcast(builder.gep(array, [index]), cgutils.voidptr_t), _INT(0), _INT(2), _INT(1)
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in values])
        builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), values)

    return types.none(array, types.intp), _lower(emit)


@intrinsic
def spread(_: Any, number: Any) -> Any:
    return _LANES(number), _lower(lambda builder, x: x)


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a b + c"""
    return _LANES(a, b, c), _lower(lambda builder, *values: _call(builder, "fmuladd", *values))


@intrinsic
def sqrt(_: Any, x: Any) -> Any:
    return _LANES(x), _lower(lambda builder, x: _call(builder, "sqrt", x))


@intrinsic
def rounded(_: Any, x: Any) -> Any:
    return _LANES(x), _lower(lambda builder, x: _call(builder, "rint", x))


@intrinsic
def if_less(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """`then` where a < b. A NaN in either gives `otherwise`."""

    def emit(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)

    return _LANES(a, b, then, otherwise), _lower(emit)


@intrinsic
def negate_if_odd(_: Any, x: Any, flag: Any) -> Any:
    """−x where the last bit of `flag` is set."""

    def emit(builder: Any, x: Any, flag: Any) -> Any:
        sign = builder.shl(builder.bitcast(flag, _INTS), _INTS([31] * TILE))
        return builder.bitcast(builder.xor(builder.bitcast(x, _INTS), sign), _FLOATS)

    return _LANES(x, flag), _lower(emit)


@intrinsic
def accumulate(_: Any, sums: Any, index: Any, a: Any, b: Any) -> Any:
    """Add Σ a b to the sum `index`, which is kept as REGISTER partial sums: adding across lanes is slow."""

    def emit(builder: Any, sums: Any, index: Any, a: Any, b: Any) -> None:
        address = _address(builder, sums, index, _REGISTER)
        partial = builder.load(address, align=4)
        for start in range(0, TILE, REGISTER):
            part = range(start, start + REGISTER)
            partial = _call(builder, "fmuladd", _pick(builder, a, part), _pick(builder, b, part), partial)
        builder.store(partial, address, align=4)

    return types.none(sums, types.intp, a, b), _lower(emit)


@intrinsic
def drain(_: Any, sums: Any, index: Any) -> Any:
    """The sum `index` of `accumulate`, which starts again from zero."""

    def emit(builder: Any, sums: Any, index: Any) -> Any:
        address = _address(builder, sums, index, _REGISTER)
        partial = builder.load(address, align=4)
        builder.store(_REGISTER(None), address, align=4)
        while (size := partial.type.count) > 1:
            low, high = range(size // 2), range(size // 2, size)
            partial = builder.fadd(_pick(builder, partial, low), _pick(builder, partial, high))
        return builder.extract_element(partial, _INT(0))

    return types.float32(sums, types.intp), _lower(emit)
