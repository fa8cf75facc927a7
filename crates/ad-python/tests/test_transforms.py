import re

import algdiv
import numpy as np
import pytest
import scipy.linalg
import scipy.signal
from algdiv import transforms
from conftest import command, layouts, ring

# What a function needs beside x.
PARAMETERS = {
    "vilenkin": [4],
    "mellin": [0.5, 4],
    "radial": [3],
    "frft": [0.3],
    "fast_frft": [0.3],
    "lct": [[[1, 0.5], [0, 1]]],
    "fresnel": [0.5],
    "chirp": [0.2],
    "dilation": [1.5],
    "dunkl": [0.5],
}
OWN_TESTS = {
    "stft",
    "grid",
    "transform",
    "klt",
    "convolve",
    "spherical",
    "abelian_hartley",
}


def test_every_name_of_the_command_is_a_function():
    names = re.findall(
        r"^  ([a-z][a-z0-9-]*)", command("transform", "--list").stdout, re.MULTILINE
    )
    missing = {name.replace("-", "_") for name in names} - set(algdiv.__all__)
    assert len(names) > 40 and missing == {"wht_sequency", "wht_dyadic"}


@pytest.mark.parametrize("name", sorted(set(transforms.__all__) - OWN_TESTS))
def test_a_function_is_the_command(name, tmp_path, rng):
    x, given = rng.integers(0, 2, (3, 16)), PARAMETERS.get(name, [])
    np.save(tmp_path / "x.npy", x)
    spelled = (
        name.replace("_", "-") + ":" * bool(given) + ",".join(map(str, np.ravel(given)))
    )
    run = command("transform", spelled, tmp_path / "x.npy", "-o", tmp_path / "y.npy")
    assert run.returncode == 0, run.stderr
    expected, function = np.load(tmp_path / "y.npy"), getattr(algdiv, name)
    for same in layouts(x):
        ours = function(same, *given)
        assert (ours.shape, ours.dtype) == (expected.shape, expected.dtype)
        assert np.allclose(ours, expected)
    if name != "wavelet":
        assert np.allclose(function(x.T, *given, axis=0), expected.T)
    if "inverse" in function.__kwdefaults__ and name not in ("wavelet", "fast_frft"):
        assert np.allclose(function(expected, *given, inverse=True), x, atol=1e-6)


def test_several_axes_in_any_place(rng):
    x = rng.normal(size=(4, 3, 8))
    twice = algdiv.frft(algdiv.frft(x, 0.4, axis=0), 0.4)
    assert np.allclose(algdiv.frft(x, 0.4, axis=(2, 0)), twice)
    spectrum = np.fft.fftn(x, axes=(1, 2), norm="ortho")
    assert np.allclose(algdiv.abelian_hartley(x), spectrum.real - spectrum.imag)
    assert np.allclose(
        algdiv.wht(x, axis=0), np.tensordot(scipy.linalg.hadamard(4), x, 1) / 2
    )
    assert algdiv.haar(x.astype("f")).dtype == np.float32
    assert algdiv.hermite(np.empty((0, 5))).shape == (0, 5)


def test_a_second_array(rng):
    values = np.linalg.eigvalsh(ring(5))[::-1]
    assert np.allclose(
        algdiv.klt(algdiv.klt(ring(5), ring(5)), ring(5), axis=0), np.diag(values)
    )
    big = np.array([2**60 + 1, 3])
    assert algdiv.convolve(big, [1, 2]).tolist() == [2**60 + 1, 2**61 + 5, 6]


def test_the_sphere_and_its_grid(rng):
    coefficients = rng.normal(size=(2, 25))
    sky = algdiv.spherical(coefficients, inverse=True)
    with pytest.warns(algdiv.SymmetryWarning, match="Gauss-Legendre"):
        assert sky.ndim == 3 and np.allclose(algdiv.spherical(sky), coefficients)
    weights = algdiv.grid("spherical:4")["weight"]
    assert np.isclose(weights @ sky[0].ravel() ** 2, (coefficients[0] ** 2).sum())


def test_the_wavelet_inverse_gives_back_a_tone():
    tone = np.cos(2 * np.pi * np.arange(256) / 16)
    assert np.allclose(
        algdiv.wavelet(algdiv.wavelet(tone), inverse=True), tone, atol=1e-2
    )


def test_errors_name_keywords_and_the_right_row():
    algdiv.ntt([[1, 2], [3, 4]], modulus=17)
    for call, words in [
        (lambda: algdiv.ntt([[1, 2], [3, 17]], modulus=17), "17"),
        (lambda: algdiv.reed_muller([[0, 1], [0, 2]]), "row 2"),
        (lambda: algdiv.reed_muller([[0, 1], [0, 2]]), "row 2"),
        (lambda: algdiv.wht([1, 2, 3]), "power of two"),
        (lambda: algdiv.wht([1, 2], order="gray"), "^order cannot be"),
        (lambda: algdiv.transform("dct", [1, 2], radius=2), "^radius does not apply"),
        (lambda: algdiv.transform("dtc", [1, 2]), "algdiv.transforms"),
        (lambda: algdiv.frft([1, 2], np.nan), "frft"),
        (lambda: algdiv.frft([], 1), "positive"),
        (lambda: algdiv.haar([1, 2], axis=()), "axis"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()


@pytest.mark.parametrize("is_complex", [False, True])
def test_the_stft_is_scipys_for_any_window_and_hop(is_complex, rng):
    def noise(*shape):
        return rng.normal(size=shape) + (
            1j * rng.normal(size=shape) if is_complex else 0
        )

    for _ in range(150):
        length = int(rng.integers(1, 24))
        hop, padded = int(rng.integers(1, length + 4)), length + int(rng.integers(0, 6))
        window, x = noise(length), noise(2, int(rng.integers(length, 90)))
        if rng.random() < 0.5:
            start = rng.integers(0, length)
            window[:start] = window[rng.integers(start, length) + 1 :] = 0
        mode = "centered" if is_complex else "onesided"
        theirs = scipy.signal.ShortTimeFFT(window, hop, 1, fft_mode=mode, mfft=padded)
        ours, expected = (
            algdiv.stft(x, window, hop=hop, fft_length=padded),
            theirs.stft(x),
        )
        assert ours.shape == expected.shape and np.allclose(ours, expected, 0, 1e-12)

        back = {"hop": hop, "fft_length": padded, "shape": x.shape[1], "inverse": True}
        if theirs.invertible:
            assert np.allclose(algdiv.stft(ours, window, **back), x)
        else:
            with pytest.raises(ValueError, match="no frame"):
                algdiv.stft(ours, window, **back)


@pytest.mark.parametrize(
    "name", ["hann", "hamming", "blackman", "boxcar", ("gaussian", 3)]
)
@pytest.mark.parametrize("length", [1, 15, 16])
def test_the_named_windows_are_scipys(name, length, rng):
    x, ours = rng.normal(size=64), name if isinstance(name, str) else "gaussian,3"
    theirs = scipy.signal.ShortTimeFFT(
        scipy.signal.get_window(name, length), 1, 1
    ).stft(x)
    found = algdiv.stft(x, ours, window_length=length, hop=1)
    # SciPy's Blackman window starts at -1e-17, which earns it one more slice.
    assert np.allclose(found, theirs[:, : found.shape[1]], 0, 1e-13)
    assert np.allclose(theirs[:, found.shape[1] :], 0, 0, 1e-13)


@pytest.mark.parametrize("roots", ["B2", [[1, -1], [0, 1]]])
def test_the_dunkl_transform_of_a_root_system(roots):
    points = algdiv.grid("dunkl:0.3,1.5", roots=roots, degree=6)
    odd = points["x_1"] * np.exp(-(points["radius"] ** 2) / 2)
    assert np.allclose(algdiv.dunkl(odd, [0.3, 1.5], roots=roots, degree=6), -1j * odd)
