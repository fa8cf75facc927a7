"""The peers of the `transforms` benchmark: FFTW, ducc0, fht_cpu and PyWavelets.

Each factory takes the shape of the batch (rows first) and a NumPy type, and returns
the work and a trivial call that measures Python's overhead.
"""

import ctypes
import ctypes.util
import functools
import os
import weakref
from collections.abc import Callable
from pathlib import Path

import numpy as np

Work = Callable[[], object]

FFTW_MEASURE = 0
FFTW_DESTROY_INPUT = 1
FFTW_FORWARD = -1
FFTW_KINDS = {"hartley": 2, "dct3": 4, "dct2": 5}


def batch(shape: list[int], dtype: str) -> np.ndarray:
    """Random values that start on a cache line, as ours do."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    memory = np.empty(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    values = memory[start : start + size].view(dtype).reshape(shape)
    values[...] = np.random.default_rng(0).uniform(-1, 1, shape)
    return values


class Fftw:
    """FFTW's C library in one precision. Measured plans are kept between runs."""

    def __init__(self, suffix: str) -> None:
        path = ctypes.util.find_library(f"fftw3{suffix}")
        if path is None:
            raise ModuleNotFoundError(name="fftw3")
        self.library, self.prefix = ctypes.CDLL(path), f"fftw{suffix}_"
        self.wisdom = os.fsencode(
            Path(os.environ["PEER_CACHE"], self.prefix + "wisdom")
        )
        self.function("import_wisdom_from_filename")(self.wisdom)

    def function(self, name: str) -> Callable[..., int]:
        function = getattr(self.library, self.prefix + name)
        function.restype = ctypes.c_void_p
        return function

    def work(self, name: str, source: np.ndarray, in_place: bool) -> Work:
        rows, *lengths = source.shape
        target = source if in_place else batch(list(source.shape), source.dtype.name)
        integers = ctypes.c_int * len(lengths)
        arguments: list[object] = [len(lengths), integers(*lengths), rows]
        for array in (source, target):
            arguments += [ctypes.c_void_p(array.ctypes.data), None, 1, array[0].size]
        if name == "dft":
            planner = "plan_many_dft"
            arguments.append(FFTW_FORWARD)
        else:
            planner = "plan_many_r2r"
            arguments.append(integers(*[FFTW_KINDS[name]] * len(lengths)))
        values = source.copy()
        flags = FFTW_MEASURE | FFTW_DESTROY_INPUT
        plan = ctypes.c_void_p(self.function(planner)(*arguments, flags))
        if not plan:
            raise RuntimeError(f"FFTW cannot plan {name} of shape {source.shape}")
        self.function("export_wisdom_to_filename")(self.wisdom)
        source[...] = values  # Measuring overwrites the arrays.
        work = functools.partial(self.function("execute"), plan)
        weakref.finalize(work, self.destroy, plan, source, target)
        return work

    def destroy(self, plan: ctypes.c_void_p, *_arrays: np.ndarray) -> None:
        """Takes the arrays only so that they live as long as the plan."""
        self.function("destroy_plan")(plan)


@functools.cache
def load_fftw(suffix: str) -> Fftw:
    return Fftw(suffix)


def with_overhead(
    make: Callable[[np.ndarray], Work], shape: list[int], dtype: str
) -> tuple[Work, Work]:
    trivial = [1] + [2] * (len(shape) - 1)
    return make(batch(shape, dtype)), make(batch(trivial, dtype))


def fftw(name: str, shape: list[int], dtype: str, in_place: bool) -> tuple[Work, Work]:
    library = load_fftw("f" if dtype in ("float32", "complex64") else "")
    return with_overhead(lambda x: library.work(name, x, in_place), shape, dtype)


def ducc0(name: str, shape: list[int], dtype: str, in_place: bool) -> tuple[Work, Work]:
    from ducc0 import fft

    transform = {
        "dft": fft.c2c,
        "hartley": fft.separable_fht,
        "dct2": functools.partial(fft.dct, type=2),
        "dct3": functools.partial(fft.dct, type=3),
    }[name]

    def make(x: np.ndarray) -> Work:
        out, axes = x if in_place else batch(list(x.shape), dtype), range(1, x.ndim)
        return functools.partial(transform, x, axes=list(axes), out=out, nthreads=1)

    return with_overhead(make, shape, dtype)


def fht_cpu(shape: list[int], dtype: str) -> tuple[Work, Work]:
    from fht_cpu import fht

    return with_overhead(
        lambda x: functools.partial(fht, x, inplace=True, num_threads=1), shape, dtype
    )


def pywavelets(shape: list[int], dtype: str) -> tuple[Work, Work]:
    from pywt import wavedec

    return with_overhead(
        lambda x: functools.partial(wavedec, x, "haar", "periodization"), shape, dtype
    )
