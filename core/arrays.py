"""Views and scratch arrays that cost compiled code nothing. Plain Python may call them too.

numba's own `view` checks its array, `np.zeros` takes from the heap, and both count references. In a section that was
a third of the time. These arrays own nothing, so compiled code must not return them to Python.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import _Intrinsic

from .law import Floats


def _array_over(target: Any, builder: Any, kind: Any, data: Any, shape: list[Any]) -> Any:
    array = target.make_array(kind)(target, builder)
    size = target.get_constant(types.intp, target.get_abi_sizeof(target.get_data_type(kind.dtype)))
    strides = [size] if len(shape) == 1 else [builder.mul(size, shape[1]), size]
    data = builder.bitcast(data, array.data.type)
    target.populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


def _table(context: Any, flat: Any, start: Any, end: Any, layout: Any) -> Any:
    kind = types.Array(layout.dtype, 1, "C")

    def generate(target: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = builder.gep(target.make_array(flat)(target, builder, values[0]).data, [values[1]])
        width = target.get_constant(types.intp, layout.dtype.size // 8)
        count = builder.sdiv(builder.sub(values[2], values[1]), width)
        return _array_over(target, builder, kind, data, [count])

    return (kind(flat, types.intp, types.intp, layout), generate) if flat.layout == "C" else None


def _zeros(context: Any, rows: Any, columns: Any) -> Any:
    kind = types.Array(types.float64, 2, "C")

    def generate(target: Any, builder: Any, signature: Any, values: Any) -> Any:
        sizes = [rows.literal_value, columns.literal_value]
        data = cgutils.alloca_once(builder, ir.ArrayType(ir.DoubleType(), sizes[0] * sizes[1]), zfill=True)
        return _array_over(target, builder, kind, data, [target.get_constant(types.intp, n) for n in sizes])

    is_known = isinstance(rows, types.IntegerLiteral) and isinstance(columns, types.IntegerLiteral)
    return (kind(rows, columns), generate) if is_known else None


class _Table(_Intrinsic):  # type: ignore[misc]
    """`flat[start:end]` as a table of records."""

    def __call__(self, flat: Floats, start: int, end: int, layout: np.dtype[np.void]) -> Any:
        return flat[start:end].view(layout)


class _Zeros(_Intrinsic):  # type: ignore[misc]
    """A small matrix of a fixed size, which lasts until the function that made it returns."""

    def __call__(self, rows: int, columns: int) -> Floats:
        return np.zeros((rows, columns))


table_in, scratch = _Table("table_in", _table), _Zeros("scratch", _zeros, prefer_literal=True)
table_in._register()
scratch._register()
