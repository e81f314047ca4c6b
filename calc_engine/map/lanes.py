"""Sixteen floats that Numba treats as one number, so that the kernel serves sixteen receivers with each instruction.

Arithmetic and `<`, `>` work lane by lane, and a plain number stands for itself in every lane. A comparison gives an
integer with a bit for each lane, so `if a < b` asks whether that holds in any. LLVM maps the type to whatever vector
instructions the machine has.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 16
ALL_LANES = 2**WIDTH - 1
Lanes: TypeAlias = Any
Function = TypeVar("Function", bound=Callable[..., Any])
_VECTOR, _BITS = ir.VectorType(ir.FloatType(), WIDTH), ir.IntType(WIDTH)


def inlined(function: Function) -> Function:
    """For the kernel's small functions. They allocate nothing, so they can do without counting references."""
    return cast(Function, njit(function, forceinline=True, error_model="numpy", _nrt=False))


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _as_vectors(context: Any, builder: Any, values: Any, kinds: Any) -> list[Any]:
    def to_vector(value: Any, kind: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), context.cast(builder, value, kind, types.float32), _BITS(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))

    return [value if kind == _LANES else to_vector(value, kind) for value, kind in zip(values, kinds, strict=True)]


def _unary_intrinsic(result: Any, emit: Callable[[Any, Any], Any]) -> Any:
    def typed(_: Any, a: Any) -> Any:
        return result(a), lambda context, builder, called, values: emit(
            builder, *_as_vectors(context, builder, values, called.args)
        )

    return intrinsic(typed)


def _binary_intrinsic(result: Any, emit: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(_: Any, a: Any, b: Any) -> Any:
        return result(a, b), lambda context, builder, called, values: emit(
            builder, *_as_vectors(context, builder, values, called.args)
        )

    return intrinsic(typed)


def _call_llvm(builder: Any, name: str, result: Any, value: Any, flags: tuple[str, ...] = ()) -> Any:
    function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(result, [_VECTOR]), f"llvm.{name}.v16f32")
    return builder.call(function, [value], fastmath=flags)


def _comparison(sign: str) -> Any:
    def emit(builder: Any, a: Any, b: Any) -> Any:
        return builder.zext(builder.bitcast(builder.fcmp_ordered(sign, a, b), _BITS), ir.IntType(64))

    return _binary_intrinsic(types.int64, emit)


def _arithmetic(instruction: str) -> Any:
    return _binary_intrinsic(_LANES, lambda builder, a, b: getattr(builder, instruction)(a, b, flags=("contract",)))


def _overload_operator(symbol: Any, operation: Any) -> None:
    def choose(a: Any, b: Any) -> Any:
        def apply(a: Any, b: Any) -> Any:
            return operation(a, b)

        return apply if _LANES in (a, b) else None

    overload(symbol, jit_options={"forceinline": True})(choose)


for _symbol, _instruction in ("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv"):
    _overload_operator(getattr(operator, _symbol), _arithmetic(_instruction))
_overload_operator(operator.lt, _comparison("<"))
_overload_operator(operator.gt, _comparison(">"))

broadcast = _unary_intrinsic(_LANES, lambda builder, a: a)
sqrt = _unary_intrinsic(_LANES, lambda builder, a: _call_llvm(builder, "sqrt", _VECTOR, a))
absolute = _unary_intrinsic(_LANES, lambda builder, a: _call_llvm(builder, "fabs", _VECTOR, a))
max_of_lanes = _unary_intrinsic(
    types.float32, lambda builder, a: _call_llvm(builder, "vector.reduce.fmax", ir.FloatType(), a, ("nnan",))
)
min_of_lanes = _unary_intrinsic(
    types.float32, lambda builder, a: _call_llvm(builder, "vector.reduce.fmin", ir.FloatType(), a, ("nnan",))
)
maximum = _binary_intrinsic(_LANES, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
minimum = _binary_intrinsic(_LANES, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))


def _where(_: Any, mask: Any, yes: Any, no: Any) -> Any:
    def emit(context: Any, builder: Any, called: Any, values: Any) -> Any:
        chosen = builder.bitcast(builder.trunc(values[0], _BITS), ir.VectorType(ir.IntType(1), WIDTH))
        return builder.select(chosen, *_as_vectors(context, builder, values[1:], called.args[1:]))

    return _LANES(types.int64, yes, no), emit


def _row_address(context: Any, builder: Any, called: Any, values: Any) -> Any:
    data = context.make_array(called.args[0])(context, builder, values[0]).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [values[1]])


def _load(_: Any, rows: Any, row: Any) -> Any:
    """A row of a contiguous float32 array that is sixteen wide."""
    return _LANES(rows, types.intp), lambda *call: call[1].load(_row_address(*call), align=4)


def _store(_: Any, rows: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, called: Any, values: Any) -> None:
        builder.store(values[2], _row_address(context, builder, called, values), align=4)

    return types.void(rows, types.intp, _LANES), emit


def _first_lane(_: Any, mask: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, called, values: builder.cttz(values[0], ir.IntType(1)(1))


where, load, store, first_lane = map(intrinsic, (_where, _load, _store, _first_lane))
