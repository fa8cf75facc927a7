import inspect
import itertools
import tracemalloc

import numpy as np
import pytest
import scipy.fft
from algdiv import _fourier, fft
from conftest import layouts

ONE = ["fft", "ifft", "rfft", "irfft", "hfft", "ihfft", "dct", "idct", "dst", "idst"]
MANY = [name + "n" for name in ONE]
TWO = [name + "2" for name in ONE if "fft" in name]
NORMS = [None, "ortho", "forward"]


def inputs(name, rng, shape):
    real = rng.normal(size=shape)
    is_real_only = name.startswith(("rfft", "ihfft"))
    return [real] if is_real_only else [real, real + 1j * rng.normal(size=shape)]


def check(name, x, **options):
    before = x.astype(x.dtype.newbyteorder("="))
    ours, theirs = (
        getattr(fft, name)(x, **options),
        getattr(scipy.fft, name)(before, **options),
    )
    assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype), options
    bound = 20 * np.finfo(theirs.dtype).eps * np.linalg.norm(theirs.ravel())
    assert np.linalg.norm((ours - theirs).ravel()) <= bound, options
    assert np.array_equal(x, before)


@pytest.mark.parametrize("name", ONE + TWO + MANY)
def test_the_signature_is_scipys(name):
    def outline(function):
        parameters = inspect.signature(function).parameters.values()
        return [(p.name, p.kind, p.default) for p in parameters]

    assert outline(getattr(fft, name)) == outline(getattr(scipy.fft, name))


@pytest.mark.parametrize("name", ONE)
def test_any_axis_length_and_norm(name, rng):
    for x in inputs(name, rng, (5, 18, 33)):
        for axis, n, norm in itertools.product([0, 1, -1], [None, 1, 2, 7, 64], NORMS):
            check(name, x, axis=axis, n=n, norm=norm)
    for shape in [(1009,), (4096,), (3, 20000), (700, 64), (0, 8)]:
        for x in inputs(name, rng, shape):
            check(name, x)


@pytest.mark.parametrize("name", MANY + TWO)
def test_any_axes_and_shape(name, rng):
    cases = [{}, {"s": (4, 21)}, {"axes": (2, 0)}, {"axes": (0, 1), "s": (-1, 5)}]
    cases += [{"axes": (3, 1, 2)}, {"axes": (1, 3)}, {"axes": [1]}]
    for x in inputs(name, rng, (3, 6, 5, 16)):
        for case, norm in itertools.product(cases, NORMS):
            check(name, x, norm=norm, **case)
            check(name, np.asfortranarray(x), norm=norm, **case)


@pytest.mark.parametrize("name", [name for name in ONE + MANY if "fft" not in name])
def test_each_type_with_and_without_orthogonalising(name, rng):
    x = rng.normal(size=(2, 9))
    for kind, norm, weigh in itertools.product(
        [1, 2, 3, 4], NORMS, [None, False, True]
    ):
        check(name, x, type=kind, norm=norm, orthogonalize=weigh)


@pytest.mark.parametrize("name", ONE + MANY)
def test_any_dtype_stride_and_byte_order(name, rng):
    whole = rng.integers(0, 100, (6, 10))
    for dtype in "?bBhiqQefd" + "FD" * (len(inputs(name, rng, 1)) - 1):
        for x in layouts(whole.astype(dtype)):
            check(name, x)
    check(name, np.broadcast_to(whole[0], (4, 10)))
    call = getattr(fft, name)
    for other in [whole.tolist(), whole.astype(np.longdouble), whole.astype(object)]:
        assert np.array_equal(call(other), call(whole))


@pytest.mark.parametrize("name", MANY)
def test_an_array_past_one_plan_goes_axis_by_axis(name, rng, monkeypatch):
    monkeypatch.setattr(_fourier, "MAX_LEN", 64)
    for x in inputs(name, rng, (6, 9, 8)):
        for axes in [None, (0,), (2, 1), (2,)]:
            check(name, x, axes=axes)
            check(name, np.asfortranarray(x), axes=axes)


@pytest.mark.parametrize("name", ONE)
def test_threads_change_no_bit(name, rng):
    for x in inputs(name, rng, (1001, 60)):
        call = getattr(fft, name)
        assert np.array_equal(call(x, workers=3), call(x))


def test_contiguous_arrays_are_not_copied(rng):
    x = rng.normal(size=(512, 512))
    for call, array in [(fft.dctn, x), (fft.dctn, x.T), (fft.rfft, x), (fft.fft, x)]:
        tracemalloc.start()
        result = call(array)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 1.1 * result.nbytes
    assert np.shares_memory(fft.dct(x, overwrite_x=True), x)
    x.flags.writeable = False
    assert not np.shares_memory(fft.dct(x, overwrite_x=True), x)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: fft.fft([]), ValueError, "data points"),
        (lambda: fft.irfft([1]), ValueError, "data points"),
        (lambda: fft.fft(3.0), ValueError, "out of bounds"),
        (lambda: fft.fft([1], n=2**40), ValueError, "limit"),
        (lambda: fft.fft([1], n=2.5), TypeError, "integer"),
        (lambda: fft.fft(["a"]), TypeError, "give numbers"),
        (lambda: fft.fft([1], norm="unit"), ValueError, "'unit'"),
        (lambda: fft.rfft([1j]), TypeError, "real"),
        (lambda: fft.fftn([[1]], axes=(0, -2)), ValueError, "unique"),
        (lambda: fft.fftn([[1]], s=(1, 2, 3)), ValueError, "axes"),
        (lambda: fft.dct([1], type=5), ValueError, "type 5"),
        (lambda: fft.dct([1], type=1), ValueError, "at least 2"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_backend_leaves_to_scipy_what_it_would_do_worse():
    x = np.arange(6)
    with scipy.fft.set_backend(fft, only=True):
        assert np.array_equal(
            scipy.fft.dct(x=x, norm="ortho"), fft.dct(x, norm="ortho")
        )
    with scipy.fft.set_backend(fft):
        assert scipy.fft.fft(x.astype(np.longdouble)).dtype == np.clongdouble


def test_the_next_fast_length_is_the_next_that_is_5_smooth():
    for n in range(400):
        assert fft.next_fast_len(n) == scipy.fft.next_fast_len(n, real=True)
