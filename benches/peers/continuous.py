"""The peers of the `continuous` benchmark: ducc0, PyWavelets and SciPy.

Each factory returns the work, and the same call on a tiny input, which measures
Python's overhead.
"""

from collections.abc import Callable

import numpy as np

Work = Callable[[], object]


def spherical(
    direction: str, geometry: str, degree: int, rings: int, longitudes: int
) -> tuple[Work, Work]:
    """ducc0's synthesis or analysis of one real field, into an existing array."""
    import ducc0

    def work(degree: int, rings: int, longitudes: int) -> Work:
        rng = np.random.default_rng(0)
        count = (degree + 1) * (degree + 2) // 2
        alm = rng.standard_normal((1, count)) + 1j * rng.standard_normal((1, count))
        field = rng.standard_normal((1, rings, longitudes))
        run = getattr(ducc0.sht, f"{direction}_2d")
        return lambda: run(
            alm=alm, map=field, spin=0, lmax=degree, geometry=geometry, nthreads=1
        )

    return work(degree, rings, longitudes), work(0, 2, 2)


def wavelet(name: str, length: int, scales: list[float]) -> tuple[Work, Work]:
    """PyWavelets' transform by its FFT method, which pads with zeros."""
    import pywt

    mother = pywt.ContinuousWavelet(name)
    signal = np.random.default_rng(0).standard_normal(length)
    return (
        lambda: pywt.cwt(signal, scales, mother, method="fft"),
        lambda: pywt.cwt(signal[:4], [1.0], mother, method="fft"),
    )


def stft(direction: str, length: int, width: int, hop: int) -> tuple[Work, Work]:
    """SciPy's `ShortTimeFFT` or its inverse."""
    from scipy import signal

    def work(length: int, width: int, hop: int) -> Work:
        plan = signal.ShortTimeFFT(signal.get_window("hann", width), hop, 1)
        samples = np.random.default_rng(0).standard_normal(length)
        spectra = plan.stft(samples)
        if direction == "stft":
            return lambda: plan.stft(samples)
        return lambda: plan.istft(spectra, k1=length)

    return work(length, width, hop), work(4, 4, 2)
