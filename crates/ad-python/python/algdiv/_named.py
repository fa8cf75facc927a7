"""Transforms by name, on arrays of any shape."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, check_axis, doubles, numbers
from ._calls import interruptible, warn

Axis = int | Sequence[int]
Options = tuple[tuple[str, str], ...]

# Rows go through a plan in slices of about this many values, between which Python hears Ctrl-C.
_SLICE = 1 << 18
# A thread costs more than transforming this many values.
_BRIEF = 1 << 14


def _text(value: Any) -> str:
    """A value as it would be typed on the command line."""
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    if isinstance(value, str) or np.ndim(value) == 0:
        return str(value)
    return (";" if np.ndim(value) > 1 else ",").join(map(_text, value))


def spelled(name: str, *parameters: Any) -> str:
    given = [
        _text(value).replace(";", ",") for value in parameters if value is not None
    ]
    return f"{name}:{','.join(given)}" if given else name


def _options(options: dict[str, Any]) -> Options:
    return tuple(
        ("scaling" if key == "norm" else key.replace("_", "-"), _text(value))
        for key, value in options.items()
        if value is not None and value is not False
    )


def _values(x: Any) -> Array:
    """Integers stay exact, and all else becomes double precision."""
    array = numbers(x)
    if array.dtype.kind in "fc":
        return doubles(array)
    return np.require(array, np.uint64 if array.dtype.kind == "u" else np.int64, "A")


def _plan(
    name: str,
    options: Options,
    shape: tuple[int, ...],
    is_complex: bool,
    operand: Array | None = None,
) -> _native.NamedPlan:
    return interruptible(
        lambda: _native.NamedPlan(name, options, shape, is_complex, operand)
    )


_cached_plan = functools.lru_cache(maxsize=8)(_plan)


def transform(
    name: str,
    x: ArrayLike,
    *,
    axis: Axis = -1,
    operand: ArrayLike | None = None,
    **options: Any,
) -> Array:
    """Any transform of `algdiv transform --list`, by its name and options.

    Parameters
    ----------
    name : str
        The name with its parameters, such as "frft:0.5".
    x : array_like
        The values. Integers stay exact where the transform is.
    axis : int or sequence of int
        The axes that make up one signal. Where the result has as many axes they take
        the same places; otherwise they come last.
    operand : array_like, optional
        The covariance of "klt", the second factor of "convolve", or the window of "stft".
    **options
        The command's options, with underscores; `norm` is its `--scaling`.

    Examples
    --------
    >>> transform("wht", [[1, 2], [3, 5]], axis=0, exact=True)
    array([[ 4,  7],
           [-2, -3]])
    """
    values = _values(x)
    axes = resolved(axis, values.ndim)
    last = range(-len(axes), 0)
    values = np.moveaxis(values, axes, last)
    batch, shape = values.shape[: -len(axes)], values.shape[-len(axes) :]
    key = (name, _options(options), shape, values.dtype.kind == "c")
    if operand is not None:
        plan = _plan(*key, np.ascontiguousarray(np.atleast_2d(_values(operand))))
    else:
        plan = _cached_plan(*key)
    try:
        result = _run(plan, values.reshape(math.prod(batch), math.prod(shape)))
    except ValueError:
        # A plan that is used again numbers its rows on, so only a new one names the right row.
        if operand is not None:
            raise
        _cached_plan.cache_clear()
        result = None
    if result is None:
        result = _run(_plan(*key), values.reshape(math.prod(batch), math.prod(shape)))
    if result.dtype == np.uint64 and int(str(options.get("modulus") or 0), 0) <= 2**63:
        # NumPy turns unsigned integers into floats when they meet signed ones.
        result = result.view(np.int64)
    result = result.reshape(*batch, *plan.output_shape())
    return np.moveaxis(result, last, axes) if result.ndim == values.ndim else result


def _run(plan: _native.NamedPlan, rows: Array) -> Array:
    def run(part: Array) -> Array:
        part = np.ascontiguousarray(part)
        return (
            plan.run(part)
            if part.size < _BRIEF
            else interruptible(lambda: plan.run(part))
        )

    step = max(_SLICE // rows.shape[1], 1)
    parts = [
        run(rows[start : start + step]) for start in range(0, max(len(rows), 1), step)
    ]
    warn(plan.take_notes())
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def resolved(axis: Axis, ndim: int) -> tuple[int, ...]:
    given: Any = axis if np.iterable(axis) else [axis]
    axes = tuple([check_axis(operator.index(one), ndim) for one in given])
    if not axes or len(set(axes)) < len(axes):
        raise ValueError(f"axis is {axis}; give one or more different axes")
    return axes


def grid(
    name: str,
    shape: int | Sequence[int] | None = None,
    *,
    output: bool = False,
    **options: Any,
) -> dict[str, Array]:
    """Where a continuous transform's samples lie, or with `output` its coefficients.

    `name` and `options` are as in `transform`, and `shape` is that of the samples.
    The result has an array for each coordinate and for the quadrature weight, with
    one entry for each point in the order of the flattened values.

    >>> points = grid("fourier", 4, step=0.5)
    >>> list(points.values())
    [array([-1. , -0.5,  0. ,  0.5]), array([0.5, 0.5, 0.5, 0.5])]
    """
    given = _options(
        {**options, "shape": shape, "output_grid" if output else "grid": True}
    )
    names, table = interruptible(lambda: _native.named_grid(name, given))
    return dict(zip(names, table.T.copy()))
