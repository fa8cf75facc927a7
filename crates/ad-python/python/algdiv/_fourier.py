"""What the functions of `algdiv.fft` share: SciPy's rules for lengths, axes and scalings."""

from __future__ import annotations

import math
import operator
import os
import threading
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, check_axis, complex_dtype, floats

Ints = int | Sequence[int] | None
Axes = tuple[int, ...]
# The input, cut or padded; the axes; and their lengths in the signal.
Prepared = tuple[Array, Axes, Axes]

_SCALINGS = {None: 0, "backward": 0, "ortho": 1, "forward": 2}
# The ends of the input and of the output that `orthogonalize` weighs.
_ENDS = {
    "dct1": ([0, -1], [0, -1]),
    "dct2": ([], [0]),
    "dct3": ([0], []),
    "dst2": ([], [-1]),
    "dst3": ([-1], []),
}
MAX_LEN = _native.MAX_LEN


class Defaults(threading.local):
    workers = 1


defaults = Defaults()


class TooLong(ValueError):
    """An axis is past the limit of a plan."""


def scaling(norm: str | None, plan: object = None) -> int:
    if plan is not None:
        raise NotImplementedError(
            "a precomputed plan is not supported; plans are made and cached as needed"
        )
    try:
        return _SCALINGS[norm]
    except (KeyError, TypeError):
        raise ValueError(
            f'Invalid norm value {norm!r}, should be "backward", "ortho" or "forward"'
        ) from None


def thread_count(workers: int | None) -> int:
    if workers is None:
        return defaults.workers
    workers = operator.index(workers)
    if workers > 0:
        return workers
    cores = os.cpu_count() or 1
    if workers == 0:
        raise ValueError("workers must not be zero; give 1 or more, or -1 for all")
    if workers < -cores:
        raise ValueError(f"workers value out of range: {workers} is below {-cores}")
    return workers + 1 + cores


def one_axis(x: Any, n: int | None, axis: int, halved: bool = False) -> Prepared:
    """`halved` says that the input is a half spectrum."""
    x = floats(x)
    axis = check_axis(operator.index(axis), x.ndim)
    if n is None:
        n = x.shape[axis]
        if not halved and 0 < n <= MAX_LEN:
            return x, (axis,), (n,)
        n = 2 * (n - 1) if halved else n
    return _resized(x, (axis,), (operator.index(n),), halved)


def many_axes(x: Any, s: Ints, axes: Ints, halved: bool = False) -> Prepared:
    x = floats(x)
    sides = None if s is None else _integers(s, "s")
    if axes is not None:
        chosen = tuple([check_axis(a, x.ndim) for a in _integers(axes, "axes")])
    elif sides is None or len(sides) <= x.ndim:
        chosen = tuple(range(0 if sides is None else x.ndim - len(sides), x.ndim))
    else:
        raise ValueError(f"s has {len(sides)} lengths, but x has {x.ndim} axes")
    if len(set(chosen)) < len(chosen):
        raise ValueError(f"axes is {axes}; all axes must be unique")
    lengths = [x.shape[axis] for axis in chosen]
    if sides is None:
        if halved and chosen:
            lengths[-1] = 2 * (lengths[-1] - 1)
    elif len(sides) == len(chosen):
        lengths = [old if new == -1 else new for old, new in zip(lengths, sides)]
    else:
        raise ValueError(f"s is {s} and axes is {axes}; give them the same length")
    return _resized(x, chosen, tuple(lengths), halved)


def _integers(values: Any, name: str) -> list[int]:
    try:
        return [
            operator.index(v) for v in (values if np.iterable(values) else [values])
        ]
    except TypeError:
        raise ValueError(f"{name} is {values!r}; give one or more integers") from None


def _resized(x: Array, axes: Axes, lengths: Axes, halved: bool) -> Prepared:
    shape = list(x.shape)
    for axis, n in zip(axes, lengths):
        if n < 1:
            raise ValueError(f"invalid number of data points ({n}); give at least 1")
        if n > MAX_LEN:
            raise TooLong(f"an axis of {n} values is past the limit of {MAX_LEN}")
        shape[axis] = n // 2 + 1 if halved and axis == axes[-1] else n
    if tuple(shape) != x.shape:
        common = tuple(slice(min(pair)) for pair in zip(shape, x.shape))
        x = x[common]
        if tuple(shape) != x.shape:
            padded = np.zeros(shape, x.dtype)
            padded[common] = x
            x = padded
    return x, axes, lengths


def _fits(x: Array, axes: Axes) -> bool:
    """Whether one plan can take the array, also from its half spectrum."""
    most = MAX_LEN // 2
    return (
        x.size <= most
        or axes == (x.ndim - 1,)
        or math.prod(x.shape[min(axes) :]) <= most
    )


def _moved_last(x: Array, axis: int, call: Callable[[Array, Axes], Array]) -> Array:
    return np.moveaxis(call(np.moveaxis(x, axis, -1), (x.ndim - 1,)), -1, axis)


def kernel(
    name: str,
    inverse: bool,
    x: Array,
    axes: Axes,
    scale: int,
    overwrite: bool,
    workers: int,
) -> Array:
    """One of the library's kernels along each axis. The DFT needs complex values."""
    if not axes:
        return x
    if not _fits(x, axes):
        for axis in axes:
            x = _moved_last(
                x,
                axis,
                lambda y, last: kernel(name, inverse, y, last, scale, False, workers),
            )
        return x
    rows = np.ascontiguousarray(x)
    in_place = rows is not x or (overwrite and rows.flags.writeable)
    result = rows if in_place else np.empty_like(rows)
    if result.size:
        _native.kernel(name, inverse, rows, result, (axes, scale, workers))
    return result


def complex_dft(
    inverse: bool, prepared: Prepared, scale: int, overwrite: bool, workers: int | None
) -> Array:
    x, axes, _ = prepared
    workers = thread_count(workers)
    if x.dtype.kind == "c" or not axes:
        return kernel("dft", inverse, x, axes, scale, overwrite, workers)
    if not (x.size and x.ndim - 1 in axes and _fits(x, axes)):
        x = x.astype(complex_dtype(x.dtype), order="C")
        return kernel("dft", inverse, x, axes, scale, True, workers)
    result = np.empty(x.shape, complex_dtype(x.dtype))
    job = (sorted(axes), 2 - scale if inverse else scale, workers)
    _native.full_spectrum(np.ascontiguousarray(x), result, job)
    return np.conjugate(result, out=result) if inverse else result


def half_spectrum(prepared: Prepared, scale: int, workers: int | None) -> Array:
    x, axes, lengths = prepared
    workers = thread_count(workers)
    if x.dtype.kind == "c":
        raise TypeError("x must be a real sequence; for complex values, use fft")
    if not axes:
        raise ValueError("at least 1 axis must be transformed")
    if not _fits(x, axes):
        x = _moved_last(
            x,
            axes[-1],
            lambda y, last: half_spectrum((y, last, lengths), scale, workers),
        )
        return kernel("dft", False, x, axes[:-1], scale, True, workers)
    x = np.ascontiguousarray(x)
    shape = list(x.shape)
    shape[axes[-1]] = lengths[-1] // 2 + 1
    result = np.empty(shape, complex_dtype(x.dtype))
    if result.size:
        _native.half_spectrum(x, result, (axes, scale, workers))
    return result


def real_signal(prepared: Prepared, scale: int, workers: int | None) -> Array:
    x, axes, lengths = prepared
    workers = thread_count(workers)
    if not axes:
        raise ValueError("at least 1 axis must be transformed")
    x = x.astype(complex_dtype(x.dtype), copy=False)
    if not _fits(x, axes):
        x = kernel("dft", True, x, axes[:-1], scale, False, workers)
        return _moved_last(
            x, axes[-1], lambda y, last: real_signal((y, last, lengths), scale, workers)
        )
    x = np.ascontiguousarray(x)
    shape = list(x.shape)
    shape[axes[-1]] = lengths[-1]
    result = np.empty(shape, x.dtype.char.lower())
    if result.size:
        _native.real_signal(x, result, (axes, scale, workers))
    return result


def hermitian_dft(prepared: Prepared, scale: int, workers: int | None) -> Array:
    x, axes, lengths = prepared
    return real_signal((x.conj(), axes, lengths), 2 - scale, workers)


def inverse_hermitian_dft(prepared: Prepared, scale: int, workers: int | None) -> Array:
    result = half_spectrum(prepared, 2 - scale, workers)
    return np.conjugate(result, out=result)


def reflected(
    family: str,
    inverse: bool,
    type: int,
    prepared: Prepared,
    norm: str | None,
    overwrite: bool,
    workers: int | None,
    orthogonalize: bool | None,
) -> Array:
    """A cosine or sine transform. The kernels are orthogonalised just under "ortho"."""
    if type not in (1, 2, 3, 4):
        raise ValueError(f"invalid {family.upper()} type {type!r}; give 1, 2, 3 or 4")
    x, axes, _ = prepared
    name, scale, workers = f"{family}{int(type)}", scaling(norm), thread_count(workers)
    if orthogonalize is None or bool(orthogonalize) == (norm == "ortho"):
        return kernel(name, inverse, x, axes, scale, overwrite, workers)
    before, after = _ENDS.get(name, ([], []))
    if inverse:
        before, after = after, before
    weight, x = math.sqrt(2 if orthogonalize else 0.5), x.copy()
    for axis in axes:
        np.moveaxis(x, axis, 0)[before] *= weight
    x = kernel(name, inverse, x, axes, scale, True, workers)
    for axis in axes:
        np.moveaxis(x, axis, 0)[after] /= weight
    return x
