"""The named transforms, each also at the top of the package.

They are unitary unless `norm` says otherwise, unlike those of `algdiv.fft`, and
`inverse=True` undoes them. `axis` is one axis or several; the others are a batch.

>>> import numpy as np
>>> wht([1.0, 1.0, 1.0, 1.0])
array([2., 0., 0., 0.])
>>> x = np.arange(8.0)
>>> np.allclose(frft(frft(x, 0.25), 0.75), frft(x, 1))
True

A continuous transform takes a function's values on its own `grid`:

>>> radii = next(iter(grid("hankel:0", 64, radius=10).values()))
>>> spectrum = hankel(np.exp(-radii**2 / 2), 0, radius=10)
>>> np.allclose(hankel(spectrum, 0, radius=10, inverse=True), np.exp(-radii**2 / 2))
True
"""

from __future__ import annotations

from collections.abc import Sequence

from numpy.typing import ArrayLike

from . import _fourier, fft
from ._arrays import Array, floats
from ._named import Axis, grid, resolved, spelled, transform

__all__ = [
    "abelian_hartley",
    "arithmetic",
    "best_polarity",
    "chirp",
    "circulant_spectrum",
    "convolve",
    "cosine_series",
    "dct1",
    "dct2",
    "dct3",
    "dct4",
    "dct_spectrum",
    "dft",
    "dilation",
    "dst1",
    "dst2",
    "dst3",
    "dst4",
    "dunkl",
    "fast_frft",
    "fourier",
    "fourier_series",
    "fresnel",
    "frft",
    "grid",
    "haar",
    "haar_spectrum",
    "hankel",
    "hartley",
    "helmert",
    "hermite",
    "klt",
    "lct",
    "marginals",
    "mellin",
    "ntt",
    "radial",
    "rdft",
    "real_fourier",
    "reed_muller",
    "spherical",
    "stft",
    "transform",
    "vilenkin",
    "wavelet",
    "wht",
]


def _kernel(
    name: str, x: ArrayLike, axis: Axis, inverse: bool, norm: str = "ortho"
) -> Array:
    """The way of `algdiv.fft`, which copies nothing and keeps single precision."""
    values = floats(x)
    values, axes, _ = _fourier.many_axes(values, None, resolved(axis, values.ndim))
    return _fourier.kernel(
        name, inverse, values, axes, _fourier.scaling(norm), False, fft.get_workers()
    )


def dft(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The discrete Fourier transform."""
    return (fft.ifftn if inverse else fft.fftn)(x, axes=axis, norm=norm)


def rdft(
    x: ArrayLike,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    norm: str = "ortho",
    shape: Axis | None = None,
) -> Array:
    """The DFT of real values: n // 2 + 1 bins. `shape` is the signal's, for an odd inverse."""
    return (fft.irfftn if inverse else fft.rfftn)(x, shape, axis, norm)


def hartley(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The Hartley transform, axis by axis."""
    return _kernel("hartley", x, axis, inverse, norm)


def real_fourier(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The constant, then a cosine and a sine for each frequency."""
    return _kernel("real-fourier", x, axis, inverse, norm)


def dct1(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The cosine transform of type I."""
    return _kernel("dct1", x, axis, inverse, norm)


def dct2(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The cosine transform of type II."""
    return _kernel("dct2", x, axis, inverse, norm)


def dct3(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The cosine transform of type III."""
    return _kernel("dct3", x, axis, inverse, norm)


def dct4(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The cosine transform of type IV."""
    return _kernel("dct4", x, axis, inverse, norm)


def dst1(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The sine transform of type I."""
    return _kernel("dst1", x, axis, inverse, norm)


def dst2(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The sine transform of type II."""
    return _kernel("dst2", x, axis, inverse, norm)


def dst3(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The sine transform of type III."""
    return _kernel("dst3", x, axis, inverse, norm)


def dst4(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The sine transform of type IV."""
    return _kernel("dst4", x, axis, inverse, norm)


def helmert(x: ArrayLike, *, axis: Axis = -1, inverse: bool = False) -> Array:
    """The scaled mean, then Helmert's contrasts."""
    return _kernel("helmert", x, axis, inverse)


def wht(
    x: ArrayLike,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    norm: str | None = None,
    order: str = "natural",
    exact: bool = False,
) -> Array:
    """The Walsh-Hadamard transform, in "natural", "sequency" or "dyadic" order.

    The length is a power of two. With `exact`, it is unscaled and integers stay integers.
    """
    if exact or order not in ("natural", "sequency", "dyadic"):
        return transform(
            "wht", x, axis=axis, inverse=inverse, norm=norm, order=order, exact=exact
        )
    name = "wht" if order == "natural" else f"wht-{order}"
    return _kernel(name, x, axis, inverse, norm or "ortho")


def haar(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, depth: int | None = None
) -> Array:
    """Haar wavelets from coarse to fine, of any length; `depth` keeps the finest levels."""
    if depth is None:
        return _kernel("haar", x, axis, inverse)
    return transform("haar", x, axis=axis, inverse=inverse, depth=depth)


def abelian_hartley(
    x: ArrayLike, *, axis: Axis = (-2, -1), inverse: bool = False, norm: str = "ortho"
) -> Array:
    """The true multidimensional Hartley transform, which is not separable."""
    return transform("abelian-hartley", x, axis=axis, inverse=inverse, norm=norm)


def vilenkin(
    x: ArrayLike,
    field_size: int,
    *,
    axis: int = -1,
    inverse: bool = False,
    norm: str = "ortho",
) -> Array:
    """The Vilenkin-Chrestenson transform; the length is a power of a prime power."""
    return transform(
        spelled("vilenkin", field_size), x, axis=axis, inverse=inverse, norm=norm
    )


def klt(
    x: ArrayLike, covariance: ArrayLike, *, axis: int = -1, inverse: bool = False
) -> Array:
    """The coefficients on the eigenvectors of a covariance, largest eigenvalue first."""
    return transform("klt", x, operand=covariance, axis=axis, inverse=inverse)


def arithmetic(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, exact: bool = False
) -> Array:
    """The coefficients of the multilinear polynomial with these 2ⁿ values."""
    return transform("arithmetic", x, axis=axis, inverse=inverse, exact=exact)


def marginals(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, exact: bool = False
) -> Array:
    """Sums over supersets: from a distribution on 2ⁿ outcomes to its marginals."""
    return transform("marginals", x, axis=axis, inverse=inverse, exact=exact)


def reed_muller(
    x: ArrayLike, *, axis: int = -1, inverse: bool = False, polarity: int | None = None
) -> Array:
    """The AND-XOR form of a truth table; `polarity` masks the complemented variables."""
    return transform("reed-muller", x, axis=axis, inverse=inverse, polarity=polarity)


def best_polarity(x: ArrayLike, *, axis: int = -1, search: str | None = None) -> Array:
    """A truth table's best polarity, its number of terms, and 1 if that is proven."""
    return transform("best-polarity", x, axis=axis, search=search)


def ntt(
    x: ArrayLike,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    modulus: int | None = None,
    root: int | None = None,
) -> Array:
    """The DFT modulo a prime, 998244353 by default; the length divides the prime less 1."""
    return transform("ntt", x, axis=axis, inverse=inverse, modulus=modulus, root=root)


def convolve(
    x: ArrayLike, other: ArrayLike, *, axis: int = -1, modulus: int | None = None
) -> Array:
    """The exact linear convolution of integers with one other sequence."""
    return transform("convolve", x, operand=other, axis=axis, modulus=modulus)


def circulant_spectrum(x: ArrayLike, *, axis: int = -1) -> Array:
    """The eigenvalues of the circulant with this first column, in the order of `dft`."""
    return transform("circulant-spectrum", x, axis=axis)


def dct_spectrum(x: ArrayLike, *, axis: int = -1) -> Array:
    """The eigenvalues of the matrix `x[i - j] + x[i + j + 1]`, in the order of `dct2`."""
    return transform("dct-spectrum", x, axis=axis)


def haar_spectrum(x: ArrayLike, *, axis: int = -1) -> Array:
    """The eigenvalue at each scale, from the entry at each depth of a binary tree."""
    return transform("haar-spectrum", x, axis=axis)


def fourier_series(x: ArrayLike, *, axis: Axis = -1, inverse: bool = False) -> Array:
    """The Fourier series on the circle; harmonics ascend from -n/2."""
    return transform("fourier-series", x, axis=axis, inverse=inverse)


def cosine_series(x: ArrayLike, *, axis: Axis = -1, inverse: bool = False) -> Array:
    """The cosine series on [0, π]."""
    return transform("cosine-series", x, axis=axis, inverse=inverse)


def fourier(
    x: ArrayLike,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    step: float | None = None,
    start: float | None = None,
) -> Array:
    """The Fourier transform on the line, in cycles per unit."""
    return transform("fourier", x, axis=axis, inverse=inverse, step=step, start=start)


def mellin(
    x: ArrayLike, first: float, last: float, *, axis: Axis = -1, inverse: bool = False
) -> Array:
    """The Mellin transform, on a geometric grid between two points."""
    return transform(spelled("mellin", first, last), x, axis=axis, inverse=inverse)


def hankel(
    x: ArrayLike,
    order: float = 0,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    radius: float | None = None,
) -> Array:
    """The Hankel transform of a real order."""
    return transform(
        spelled("hankel", order), x, axis=axis, inverse=inverse, radius=radius
    )


def radial(
    x: ArrayLike,
    dimension: int,
    degree: int | None = None,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    radius: float | None = None,
) -> Array:
    """The radial part of the Fourier transform in any dimension."""
    return transform(
        spelled("radial", dimension, degree),
        x,
        axis=axis,
        inverse=inverse,
        radius=radius,
    )


def hermite(
    x: ArrayLike, *, axis: Axis = -1, inverse: bool = False, width: float | None = None
) -> Array:
    """The expansion in Hermite-Gauss functions."""
    return transform("hermite", x, axis=axis, inverse=inverse, width=width)


def frft(
    x: ArrayLike, order: float, *, axis: Axis = -1, inverse: bool = False
) -> Array:
    """The discrete fractional Fourier transform: orders add, and 1 is the centred DFT."""
    return transform(spelled("frft", order), x, axis=axis, inverse=inverse)


def fast_frft(
    x: ArrayLike, order: float, *, axis: Axis = -1, inverse: bool = False
) -> Array:
    """The sampled fractional Fourier transform, in O(n log n)."""
    return transform(spelled("fast-frft", order), x, axis=axis, inverse=inverse)


def lct(
    x: ArrayLike,
    matrix: ArrayLike,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    step: float | None = None,
    output_step: float | None = None,
) -> Array:
    """The linear canonical transform of `[[A, B], [C, D]]`, whose determinant is 1."""
    return transform(
        spelled("lct", matrix),
        x,
        axis=axis,
        inverse=inverse,
        step=step,
        output_step=output_step,
    )


def fresnel(
    x: ArrayLike,
    distance: float,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    step: float | None = None,
    output_step: float | None = None,
) -> Array:
    """The Fresnel transform: `lct` of `[[1, distance], [0, 1]]`."""
    return transform(
        spelled("fresnel", distance),
        x,
        axis=axis,
        inverse=inverse,
        step=step,
        output_step=output_step,
    )


def chirp(
    x: ArrayLike,
    rate: float,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    step: float | None = None,
    output_step: float | None = None,
) -> Array:
    """Multiplication by a chirp: `lct` of `[[1, 0], [rate, 1]]`."""
    return transform(
        spelled("chirp", rate),
        x,
        axis=axis,
        inverse=inverse,
        step=step,
        output_step=output_step,
    )


def dilation(
    x: ArrayLike,
    factor: float,
    *,
    axis: Axis = -1,
    inverse: bool = False,
    step: float | None = None,
    output_step: float | None = None,
) -> Array:
    """Dilation: `lct` of `[[factor, 0], [0, 1 / factor]]`."""
    return transform(
        spelled("dilation", factor),
        x,
        axis=axis,
        inverse=inverse,
        step=step,
        output_step=output_step,
    )


def dunkl(
    x: ArrayLike,
    multiplicity: float | Sequence[float],
    *,
    axis: Axis = -1,
    inverse: bool = False,
    width: float | None = None,
    roots: str | ArrayLike | None = None,
    degree: int | None = None,
) -> Array:
    """The Dunkl transform of sign changes, with one multiplicity or one for each axis.

    For another reflection group, `roots` is "A3", "B3", "D4", "I2(5)" and so on, or has a
    root in each row. `x` then holds the values at the points `x_0`, `x_1`, … of
    `grid("dunkl:K", roots=roots, degree=degree)`.
    """
    return transform(
        spelled("dunkl", multiplicity),
        x,
        axis=axis,
        inverse=inverse,
        width=width,
        roots=roots,
        degree=degree,
    )


def stft(
    x: ArrayLike,
    window: str | ArrayLike = "hann",
    *,
    inverse: bool = False,
    window_length: int | None = None,
    hop: int | None = None,
    fft_length: int | None = None,
    shape: int | None = None,
    complex_signal: bool = False,
) -> Array:
    """The windowed Fourier (Gabor) transform of the last axis, as frequencies by times.

    It is SciPy's `ShortTimeFFT.stft`: "onesided" for real values, "centered" for complex.
    `window` is an array, or "hann", "hamming", "blackman", "boxcar" or "gaussian,SD" with
    `window_length` 256 by default. `hop` is half of it by default. The inverse takes the
    signal's length as `shape`, and is refused if the windows leave gaps.

    >>> stft([1, 2, 3, 4], [1, 1], hop=2).real
    array([[ 1.,  5.,  4.],
           [ 1.,  1., -4.]])
    """
    is_named = isinstance(window, str)
    return transform(
        spelled("stft", window if is_named else None),
        x,
        axis=(-2, -1) if inverse else -1,
        operand=None if is_named else window,
        inverse=inverse,
        window_length=window_length,
        hop=hop,
        fft_length=fft_length,
        shape=shape,
        complex_signal=complex_signal,
    )


def wavelet(
    x: ArrayLike,
    family: str = "morlet",
    *,
    inverse: bool = False,
    step: float | None = None,
    scales: tuple[float, float] | None = None,
    voices: int | None = None,
    boundary: str | None = None,
    complex_signal: bool = False,
) -> Array:
    """The continuous wavelet transform of the last axis, as scales by times.

    `family` is "morlet", "morlet,CENTRE", "mexican-hat", "morse" or "morse,BETA,GAMMA".
    `scales` are the first and the last, with `voices` in an octave. `boundary` is
    "periodic" or "zero". The inverse gives the band that the scales cover.
    """
    return transform(
        spelled("wavelet", family),
        x,
        axis=(-2, -1) if inverse else -1,
        inverse=inverse,
        step=step,
        scales=scales,
        voices=voices,
        boundary=boundary,
        complex_signal=complex_signal,
    )


def spherical(
    x: ArrayLike,
    degree: int | None = None,
    *,
    inverse: bool = False,
    sampling: str | None = None,
    last_longitude: str | None = None,
    shape: tuple[int, int] | None = None,
) -> Array:
    """Spherical harmonics of the last two axes: rings from north to south, by longitudes.

    Degree l and order m are at index l² + l + m, and real values get real harmonics.
    `sampling` is "gauss-legendre", "equiangular", "equiangular-with-poles" or
    "driscoll-healy". `last_longitude` is "repeated" if it is the first again, or "distinct".
    `shape` is the grid that the inverse gives.
    """
    return transform(
        spelled("spherical", degree),
        x,
        axis=-1 if inverse else (-2, -1),
        inverse=inverse,
        sampling=sampling,
        last_longitude=last_longitude,
        shape=shape,
    )
