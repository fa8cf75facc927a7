"""Whatever holds numbers, as the arrays that the native module takes."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Names = tuple[str, ...] | None

_KEPT = frozenset(np.dtype(code) for code in "fdFD")
_SINGLE = {"e": np.float32, "f": np.float32, "F": np.complex64}


def is_instance(value: object, module: str, name: str) -> bool:
    """Tests for a class of an optional library, without importing the library."""
    return module in sys.modules and isinstance(
        value, getattr(sys.modules[module], name, ())
    )


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(value)


def column_names(table: Any) -> Names:
    """A table's names. Columns that are merely numbered from 0 have none."""
    columns = getattr(table, "columns", None)
    if columns is None:
        return None
    names = tuple(str(column) for column in columns)
    return None if names == tuple(map(str, range(len(names)))) else names


def numbers(value: Any) -> Array:
    """An array of booleans, integers, floats or complex numbers; NaN where missing."""
    if type(value) is not np.ndarray:
        value = _unwrapped(value)
    if value.dtype.kind in "fciub":
        return value
    if value.dtype.kind == "O" and not any(
        isinstance(item, str | bytes) for item in value.flat
    ):
        for dtype in (np.float64, np.complex128):
            try:
                return value.astype(dtype)
            except (TypeError, ValueError):
                continue
    raise TypeError(f"the values have the dtype {value.dtype}; give numbers")


def _unwrapped(value: Any) -> Array:
    if is_frame(value):
        others = [
            repr(name)
            for name, dtype in value.dtypes.items()
            if dtype.kind not in "fciub"
        ]
        if others:
            raise TypeError(
                f"these columns are not numeric: {', '.join(others)}; "
                "drop them, as select_dtypes('number') does"
            )
        if not all(isinstance(dtype, np.dtype) for dtype in value.dtypes):
            return value.to_numpy(np.float64, na_value=np.nan)
    elif is_sparse(value):
        raise TypeError("this takes no sparse matrix; convert it with toarray()")
    elif isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        return np.where(np.ma.getmaskarray(value), np.nan, value.data)
    return np.asarray(value)


def floats(value: Any) -> Array:
    """Aligned floats in native byte order, in single precision if they were."""
    if type(value) is np.ndarray and value.dtype in _KEPT and value.flags.aligned:
        return value
    array = numbers(value)
    double = np.complex128 if array.dtype.kind == "c" else np.float64
    return np.require(array, _SINGLE.get(array.dtype.char, double), "A")


def doubles(value: Any) -> Array:
    """The same in double precision, and contiguous in either order."""
    array = numbers(value)
    double = np.complex128 if array.dtype.kind == "c" else np.float64
    return np.require(array, double, ["A", "F" if array.flags.f_contiguous else "C"])


def complex_dtype(dtype: np.dtype[Any]) -> type[np.complexfloating[Any, Any]]:
    return np.complex64 if dtype.char in "fF" else np.complex128


def check_axis(axis: int, ndim: int) -> int:
    """The axis counted from 0."""
    if not -ndim <= axis < ndim:
        raise np.exceptions.AxisError(axis, ndim)
    return axis % ndim


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array
