"""Fourier, cosine and sine transforms with the signatures of `scipy.fft`.

>>> import numpy as np
>>> from algdiv import fft
>>> fft.rfft([0.0, 1.0, 0.0, -1.0]).imag
array([ 0., -2.,  0.])
>>> patch = np.ones((8, 8), np.float32)
>>> print(fft.dctn(patch, norm="ortho")[0, 0].round(4))
8.0

The module is also a backend, which speeds up the code that calls SciPy:

>>> import scipy.fft
>>> with scipy.fft.set_backend(fft):
...     scipy.fft.ifft([4, 0, 0, 0]).real
array([1., 1., 1., 1.])

Parameters that the functions share
-----------------------------------
x : array_like
    Single and half precision give single precision, and all else gives double.
n, s : int, or one for each axis
    The signal's length; the input is cut or padded with zeros to fit.
axis, axes : int, or sequence of int
    What to transform. A real transform halves the axis that is named last.
norm : {"backward", "ortho", "forward"}
    Which direction is divided by the length; "backward" by default.
overwrite_x : bool
    Allows the input to be destroyed, which may spare an array.
workers : int
    Threads to share the leading axes that are not transformed; -1 for all cores.
orthogonalize : bool
    Weighs the ends so that the matrix is orthogonal; by default just under "ortho".
"""

from __future__ import annotations

import contextlib
import inspect
import operator
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.fft import fftfreq, fftshift, ifftshift, rfftfreq
from numpy.typing import ArrayLike

from . import _fourier, _native
from ._arrays import Array
from ._fourier import (
    Ints,
    complex_dft,
    half_spectrum,
    hermitian_dft,
    inverse_hermitian_dft,
    many_axes,
    one_axis,
    real_signal,
    reflected,
    scaling,
)

__all__ = [
    "clear_plans",
    "dct",
    "dctn",
    "dst",
    "dstn",
    "fft",
    "fft2",
    "fftfreq",
    "fftn",
    "fftshift",
    "get_workers",
    "hfft",
    "hfft2",
    "hfftn",
    "idct",
    "idctn",
    "idst",
    "idstn",
    "ifft",
    "ifft2",
    "ifftn",
    "ifftshift",
    "ihfft",
    "ihfft2",
    "ihfftn",
    "irfft",
    "irfft2",
    "irfftn",
    "next_fast_len",
    "rfft",
    "rfft2",
    "rfftfreq",
    "rfftn",
    "set_workers",
]


def fft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The discrete Fourier transform, along one axis."""
    return complex_dft(
        False, one_axis(x, n, axis), scaling(norm, plan), overwrite_x, workers
    )


def fft2(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = (-2, -1),
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The discrete Fourier transform, along two axes."""
    return complex_dft(
        False, many_axes(x, s, axes), scaling(norm, plan), overwrite_x, workers
    )


def fftn(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The discrete Fourier transform, along any axes, by default all."""
    return complex_dft(
        False, many_axes(x, s, axes), scaling(norm, plan), overwrite_x, workers
    )


def ifft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `fft`."""
    return complex_dft(
        True, one_axis(x, n, axis), scaling(norm, plan), overwrite_x, workers
    )


def ifft2(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = (-2, -1),
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `fft2`."""
    return complex_dft(
        True, many_axes(x, s, axes), scaling(norm, plan), overwrite_x, workers
    )


def ifftn(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `fftn`."""
    return complex_dft(
        True, many_axes(x, s, axes), scaling(norm, plan), overwrite_x, workers
    )


def rfft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The non-negative frequencies of real values, along one axis."""
    return half_spectrum(one_axis(x, n, axis), scaling(norm, plan), workers)


def rfft2(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = (-2, -1),
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The non-negative frequencies of real values, along two axes."""
    return half_spectrum(many_axes(x, s, axes), scaling(norm, plan), workers)


def rfftn(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The non-negative frequencies of real values, along any axes, by default all."""
    return half_spectrum(many_axes(x, s, axes), scaling(norm, plan), workers)


def irfft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `rfft`. An odd length needs `n`."""
    return real_signal(one_axis(x, n, axis, halved=True), scaling(norm, plan), workers)


def irfft2(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = (-2, -1),
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `rfft2`. An odd length needs `s`."""
    return real_signal(many_axes(x, s, axes, halved=True), scaling(norm, plan), workers)


def irfftn(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `rfftn`. An odd length needs `s`."""
    return real_signal(many_axes(x, s, axes, halved=True), scaling(norm, plan), workers)


def hfft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The real spectrum of half a Hermitian signal, along one axis."""
    return hermitian_dft(
        one_axis(x, n, axis, halved=True), scaling(norm, plan), workers
    )


def hfft2(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = (-2, -1),
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The real spectrum of half a Hermitian signal, along two axes."""
    return hermitian_dft(
        many_axes(x, s, axes, halved=True), scaling(norm, plan), workers
    )


def hfftn(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The real spectrum of half a Hermitian signal, along any axes, by default all."""
    return hermitian_dft(
        many_axes(x, s, axes, halved=True), scaling(norm, plan), workers
    )


def ihfft(
    x: ArrayLike,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `hfft`."""
    return inverse_hermitian_dft(one_axis(x, n, axis), scaling(norm, plan), workers)


def ihfft2(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = (-2, -1),
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `hfft2`."""
    return inverse_hermitian_dft(many_axes(x, s, axes), scaling(norm, plan), workers)


def ihfftn(
    x: ArrayLike,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: None = None,
) -> Array:
    """The inverse of `hfftn`."""
    return inverse_hermitian_dft(many_axes(x, s, axes), scaling(norm, plan), workers)


def dct(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The cosine transform of type 1 to 4, along one axis."""
    prepared = one_axis(x, n, axis)
    return reflected(
        "dct", False, type, prepared, norm, overwrite_x, workers, orthogonalize
    )


def idct(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of `dct` of this type."""
    prepared = one_axis(x, n, axis)
    return reflected(
        "dct", True, type, prepared, norm, overwrite_x, workers, orthogonalize
    )


def dctn(
    x: ArrayLike,
    type: int = 2,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    orthogonalize: bool | None = None,
) -> Array:
    """The cosine transform of type 1 to 4, along any axes, by default all."""
    prepared = many_axes(x, s, axes)
    return reflected(
        "dct", False, type, prepared, norm, overwrite_x, workers, orthogonalize
    )


def idctn(
    x: ArrayLike,
    type: int = 2,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of `dctn` of this type."""
    prepared = many_axes(x, s, axes)
    return reflected(
        "dct", True, type, prepared, norm, overwrite_x, workers, orthogonalize
    )


def dst(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The sine transform of type 1 to 4, along one axis."""
    prepared = one_axis(x, n, axis)
    return reflected(
        "dst", False, type, prepared, norm, overwrite_x, workers, orthogonalize
    )


def idst(
    x: ArrayLike,
    type: int = 2,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of `dst` of this type."""
    prepared = one_axis(x, n, axis)
    return reflected(
        "dst", True, type, prepared, norm, overwrite_x, workers, orthogonalize
    )


def dstn(
    x: ArrayLike,
    type: int = 2,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The sine transform of type 1 to 4, along any axes, by default all."""
    prepared = many_axes(x, s, axes)
    return reflected(
        "dst", False, type, prepared, norm, overwrite_x, workers, orthogonalize
    )


def idstn(
    x: ArrayLike,
    type: int = 2,
    s: Ints = None,
    axes: Ints = None,
    norm: str | None = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of `dstn` of this type."""
    prepared = many_axes(x, s, axes)
    return reflected(
        "dst", True, type, prepared, norm, overwrite_x, workers, orthogonalize
    )


def next_fast_len(target: int, real: bool = False) -> int:
    """The least length from `target` on that has no prime factor above 5.

    >>> next_fast_len(1009)
    1024
    """
    if (target := operator.index(target)) < 0:
        raise ValueError(f"target is {target}; give a length of 0 or more")
    powers = range(target.bit_length() + 1)
    odd = (3**a * 5**b for a in powers for b in powers)
    return target and min(n << ((target - 1) // n).bit_length() for n in odd)


def get_workers() -> int:
    """The `workers` of a call on this thread that gives none."""
    return _fourier.defaults.workers


@contextlib.contextmanager
def set_workers(workers: int) -> Iterator[None]:
    """Sets the default `workers` of this thread within a `with` block."""
    before = get_workers()
    _fourier.defaults.workers = _fourier.thread_count(workers)
    try:
        yield
    finally:
        _fourier.defaults.workers = before


def clear_plans() -> None:
    """Frees the cached plans: the latest 64, as far as they hold 2²³ values."""
    _native.clear_plans()


__ua_domain__ = "numpy.scipy.fft"

# Each transform, and the position of its `workers`.
_SERVED = {
    name: (function, list(inspect.signature(function).parameters).index("workers"))
    for name in __all__
    if "overwrite_x" in inspect.signature(function := globals()[name]).parameters
}


def __ua_function__(method: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
    """Serves a call of `scipy.fft`, or leaves it to SciPy."""
    function, position = _SERVED.get(method.__name__, (None, 0))
    x = args[0] if args else kwargs.get("x")
    if isinstance(x, np.ndarray | np.generic):
        is_served = x.dtype.char not in "gG"
    else:
        is_served = not hasattr(x, "__dlpack__")
    if function is None or not is_served or kwargs.get("plan") is not None:
        return NotImplemented
    if len(args) <= position and kwargs.get("workers") is None:
        import scipy.fft

        kwargs = {**kwargs, "workers": scipy.fft.get_workers()}
    try:
        return function(*args, **kwargs)
    except _fourier.TooLong:
        return NotImplemented
