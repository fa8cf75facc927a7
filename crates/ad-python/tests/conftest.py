import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[3]
DATA = ROOT / "examples" / "data"


def ring(n, correlation=0.5):
    lag = np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
    return correlation ** np.minimum(lag, n - lag)


def ring_samples(count, n=8, seed=0):
    noise = np.random.default_rng(seed).normal(size=(count, n))
    return noise + np.roll(noise, 1, axis=1) / 2


def layouts(array):
    """The same values in every arrangement of memory."""
    wide = np.repeat(array, 2, axis=-1)
    unaligned = np.zeros(array.nbytes + 1, np.uint8)[1:].view(array.dtype)
    unaligned[:] = array.ravel()
    frozen = array.copy()
    frozen.flags.writeable = False
    return [
        np.asfortranarray(array),
        wide[..., ::2],
        np.flip(np.flip(array).copy()),
        array.astype(array.dtype.newbyteorder()),
        unaligned.reshape(array.shape),
        frozen,
    ]


def command(*arguments):
    words = [sys.executable, "-m", "algdiv", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture
def rng():
    return np.random.default_rng(1)
