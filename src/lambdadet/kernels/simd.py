"""Fixed-width vectors for numba.

LLVM maps them to the registers that the processor has. Writing them out, rather than hoping
for auto-vectorisation, keeps in-place loops over many arrays fast, and compiles sooner.
Arithmetic, bitwise and comparison operators work lane by lane; a scalar on the right is
broadcast, and `>>` fills with zeros. Loads and stores are not bounds-checked.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

Lanes = Any  # a vector, in the annotations of kernels


class Vector(types.Type):
    def __init__(self, dtype: Any, width: int) -> None:
        self.dtype, self.width = dtype, width
        super().__init__(name=f"Vector({dtype}, {width})")


@register_model(Vector)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        lane = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(lane, vector.width))


def _indices(values: Any) -> Any:
    values = list(values)
    return ir.Constant(ir.VectorType(ir.IntType(32), len(values)), values)


def _broadcast(context: Any, builder: Any, value: Any, given: Any, vector: Vector) -> Any:
    if isinstance(given, Vector):
        return value
    blank = ir.Constant(context.get_value_type(vector), ir.Undefined)
    lane = context.cast(builder, value, given, vector.dtype)
    first = builder.insert_element(blank, lane, ir.IntType(32)(0))
    return builder.shuffle_vector(first, blank, _indices([0] * vector.width))


def _define(symbol: Any, on_floats: str, on_integers: str, comparison: str = "") -> None:
    @type_callable(symbol)
    def typing(_: Any) -> Any:
        def result(a, b):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
            if isinstance(a, Vector) and (a == b or isinstance(b, types.Number)):
                return Vector(types.boolean, a.width) if comparison else a
            return None

        return result

    @lower_builtin(symbol, Vector, Vector)
    @lower_builtin(symbol, Vector, types.Number)
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector, other = signature.args
        operands = args[0], _broadcast(context, builder, args[1], other, vector)
        emit = getattr(builder, on_floats if vector.dtype == types.float64 else on_integers)
        return emit(comparison, *operands) if comparison else emit(*operands)


_define(operator.add, "fadd", "add")
_define(operator.sub, "fsub", "sub")
_define(operator.mul, "fmul", "mul")
_define(operator.truediv, "fdiv", "")
_define(operator.and_, "", "and_")
_define(operator.or_, "", "or_")
_define(operator.xor, "", "xor")
_define(operator.lshift, "", "shl")
_define(operator.rshift, "", "lshr")
_define(operator.lt, "fcmp_ordered", "icmp_signed", "<")
_define(operator.ne, "fcmp_unordered", "icmp_signed", "!=")
_define(operator.gt, "fcmp_ordered", "icmp_signed", ">")


def _instruction(build: Callable[..., tuple[Any, Callable[..., Any]]]) -> Any:
    """An intrinsic from a function of argument types that returns (result type, emitter)."""

    def typing(_: Any, given: Any) -> Any:
        result, emit = build(*given)

        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return emit(context, builder, *cgutils.unpack_tuple(builder, args[0]))

        return result(types.StarArgTuple.from_types(given)), generate

    def variadic(context, *given):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN002, ANN202
        return typing(context, given)

    return intrinsic(variadic)


def _address(context: Any, builder: Any, kind: Any, array: Any, at: Any, lanes: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [at]), lanes.as_pointer())


def loader(width: int) -> Any:
    """load(array, at): the `width` entries from `at` on."""

    @_instruction
    def load(kind: Any, _: Any) -> Any:
        vector = Vector(kind.dtype, width)

        def emit(context: Any, builder: Any, array: Any, at: Any) -> Any:
            lanes = context.get_value_type(vector)
            return builder.load(_address(context, builder, kind, array, at, lanes), align=1)

        return vector, emit

    return load


@_instruction
def store(kind: Any, _: Any, vector: Vector) -> Any:
    def emit(context: Any, builder: Any, array: Any, at: Any, value: Any) -> Any:
        builder.store(value, _address(context, builder, kind, array, at, value.type), align=1)
        return context.get_dummy_value()

    return types.none, emit


@_instruction
def full_like(vector: Vector, given: Any) -> Any:
    return vector, lambda context, builder, _, x: _broadcast(context, builder, x, given, vector)


@_instruction
def first_lanes(vector: Vector, given: Any) -> Any:
    """The mask of so many first lanes of a vector."""

    def emit(context: Any, builder: Any, _: Any, count: Any) -> Any:
        bound = _broadcast(context, builder, count, given, Vector(types.int64, vector.width))
        return builder.icmp_signed("<", ir.Constant(bound.type, list(range(vector.width))), bound)

    return Vector(types.boolean, vector.width), emit


@_instruction
def where(_: Vector, vector: Vector, other: Any) -> Any:
    def emit(context: Any, builder: Any, mask: Any, yes: Any, no: Any) -> Any:
        return builder.select(mask, yes, _broadcast(context, builder, no, other, vector))

    return vector, emit


@_instruction
def packed(mask: Vector) -> Any:
    """A mask as the low bits of an integer."""

    def emit(context: Any, builder: Any, value: Any) -> Any:
        return builder.zext(builder.bitcast(value, ir.IntType(mask.width)), ir.IntType(64))

    return types.int64, emit


def _converter(dtype: Any, how: str) -> Any:
    @_instruction
    def convert(vector: Vector) -> Any:
        result = Vector(dtype, vector.width)
        return result, lambda context, builder, x: getattr(builder, how)(
            x, context.get_value_type(result)
        )

    return convert


as_bits = _converter(types.int64, "bitcast")
from_bits = _converter(types.float64, "bitcast")
widened = _converter(types.int64, "sext")


@_instruction
def narrowed(_: Vector, like: Vector) -> Any:
    """64-bit integers, cut to the width of another vector's."""
    return like, lambda context, builder, x, other: builder.trunc(x, other.type)


@_instruction
def quarters(vector: Vector) -> Any:
    """The 16-bit parts of 64-bit lanes, as doubles."""
    result = Vector(types.float64, 4 * vector.width)

    def emit(context: Any, builder: Any, x: Any) -> Any:
        parts = builder.bitcast(x, ir.VectorType(ir.IntType(16), result.width))
        return builder.uitofp(parts, context.get_value_type(result))

    return result, emit


@_instruction
def counting(vector: Vector) -> Any:
    """0, 1, 2, ... in as many lanes as a vector has."""
    result, values = Vector(types.int64, vector.width), list(range(vector.width))
    return result, lambda context, *_: ir.Constant(context.get_value_type(result), values)


@_instruction
def preceding(vector: Vector, _: Vector) -> Any:
    """For two consecutive vectors, the lane before each lane of the second."""
    order = _indices(range(vector.width - 1, 2 * vector.width - 1))
    return vector, lambda context, builder, a, b: builder.shuffle_vector(a, b, order)


@_instruction
def lowest_bit(kind: Any) -> Any:
    """Of an integer that is not zero."""
    return kind, lambda context, builder, x: builder.cttz(x, ir.IntType(1)(1))


ROUNDER = 1.5 * 2.0**52  # adding it leaves a small number's integer part in the low bits


@_instruction
def multiply_modulo(vector: Vector, *_: Vector) -> Any:
    """a·b minus about the nearest multiple of p, exactly, given integers in doubles and 1/p."""

    def emit(context: Any, builder: Any, a: Any, b: Any, p: Any, reciprocal: Any) -> Any:
        high, rounder = builder.fmul(a, b), ir.Constant(a.type, [ROUNDER] * vector.width)
        triple, _, features = context.codegen().magic_tuple()
        if "+fma" in features.split(",") or triple.startswith(("aarch64", "arm64")):
            signature = ir.FunctionType(a.type, [a.type] * 3)
            name = f"llvm.fma.v{vector.width}f64"
            fma = cgutils.get_or_insert_function(builder.module, signature, name)
            minus_q = builder.fsub(rounder, builder.call(fma, [high, reciprocal, rounder]))
            low = builder.call(fma, [a, b, builder.fneg(high)])
            return builder.fadd(builder.call(fma, [minus_q, p, high]), low)
        # Without hardware FMA: 64-bit products wrap, but their small difference is right.
        q = builder.fsub(builder.fadd(builder.fmul(high, reciprocal), rounder), rounder)
        words = ir.VectorType(ir.IntType(64), vector.width)
        i, j, k, m = (builder.fptosi(x, words) for x in (a, b, q, p))
        return builder.sitofp(builder.sub(builder.mul(i, j), builder.mul(k, m)), a.type)

    return vector, emit
