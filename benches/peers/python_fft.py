"""The same call of `algdiv.fft` or `scipy.fft`, with all its overhead."""

import importlib
from collections.abc import Callable

import numpy as np


def call(
    package: str, function: str, shape: list[int], dtype: str
) -> Callable[[], object]:
    transform = getattr(importlib.import_module(f"{package}.fft"), function)
    real, imaginary = np.random.default_rng(0).normal(size=(2, *shape))
    values = (real + 1j * imaginary if "complex" in dtype else real).astype(dtype)
    return lambda: transform(values)
