import pickle

import numpy as np
import pandas as pd
import pytest
from algdiv import Model, discover
from conftest import ROOT, command, layouts, ring, ring_samples
from scipy.sparse.linalg import cg


@pytest.fixture(params=["real", "complex", "standardised"])
def case(request):
    """A model, and the matrix that it stands for."""
    if request.param == "standardised":
        rows = ring_samples(500, 6) * [1, 2, 3, 4, 5, 6] + 7
        model = discover(rows, standardize=True, group="D6").model
        scaled = model.basis() * model.standard_deviations[:, None]
        return model, scaled * model.eigenvalues @ scaled.T
    shift = np.roll(np.eye(6), 1, axis=0)
    matrix = ring(6) + (0.1j * (shift - shift.T) if request.param == "complex" else 0)
    return Model.from_covariance("Z6", matrix), matrix


def test_each_method_is_its_dense_formula(case, rng):
    (model, matrix), x = case, rng.normal(size=(5, 6))
    assert np.allclose(model.basis().conj().T @ model.basis(), np.eye(6))
    assert np.allclose(model.inverse(model.forward(x)), x)
    assert np.allclose(model.solve(x.T, axis=0), np.linalg.solve(matrix, x.T))
    white = model.whiten(np.eye(6), axis=0)
    assert np.allclose(white @ matrix @ white.conj().T, np.eye(6))
    assert np.isclose(model.log_determinant(), np.linalg.slogdet(matrix)[1])
    kept = np.abs(model.forward(model.keep_strongest(x, 3))).max(axis=0) > 1e-12
    assert sorted(np.flatnonzero(kept)) == sorted(model.strongest(3))


def test_operators_have_the_right_matrices_and_adjoints(case):
    (model, matrix), eye = case, np.eye(6)
    forward = model.forward(eye, axis=0)
    dense = {"forward": forward, "inverse": np.linalg.inv(forward)}
    dense |= {"matrix": matrix, "solve": np.linalg.inv(matrix)}
    for kind, expected in dense.items():
        operator = model.operator(kind)
        assert np.allclose(operator @ eye, expected)
        assert np.allclose(operator.H @ eye[2], expected.conj().T[:, 2])
    x, status = cg(matrix, eye[0], M=model.operator("solve"), maxiter=2)
    assert status == 0 and np.allclose(matrix @ x, eye[0])


def test_any_layout_dtype_and_shape(case, rng):
    model, x = case[0], rng.integers(-9, 9, (4, 6))
    expected = model.forward(x.astype(float))
    for same in layouts(x) + layouts(x.astype(float)) + layouts(x + 0j) + [x.tolist()]:
        assert np.allclose(model.forward(same), expected) and np.array_equal(same, x)
    single = model.forward(x.astype(np.float32))
    assert single.dtype.char in "fF" and np.allclose(single, expected, atol=1e-5)
    assert np.allclose(model.forward(x.reshape(4, 2, 3)), expected.reshape(4, 2, 3))
    assert np.allclose(
        model.forward(np.tile(x, (9000, 1))), np.tile(expected, (9000, 1))
    )
    assert model.forward(np.empty((0, 6))).shape == (0, 6)


def test_centring_and_names():
    table = pd.DataFrame(ring_samples(300, 4) + 5, columns=list("abcd"))
    model = discover(table).model
    coefficients = model.forward(table, center=True)
    assert np.allclose(coefficients.mean(axis=0), 0) and np.allclose(
        model.mean, table.mean()
    )
    assert np.allclose(model.inverse(coefficients, center=True), table)
    assert np.array_equal(
        model.forward(table[list("dbca")].assign(e="x")), model.forward(table)
    )
    with pytest.raises(ValueError, match=r"lacks the columns \['a'\]"):
        model.forward(table.rename(columns={"a": "z"}))


def test_files_are_the_commands(case, tmp_path, rng):
    model, x = case[0], rng.normal(size=(3, 6))
    model.save(tmp_path / "model.json")
    assert (
        Model.load(tmp_path / "model.json")
        == model
        == pickle.loads(pickle.dumps(model))
    )
    np.save(tmp_path / "x.npy", x)
    command(
        "apply", tmp_path / "model.json", tmp_path / "x.npy", "-o", tmp_path / "y.npy"
    )
    assert np.allclose(np.load(tmp_path / "y.npy"), model.forward(x))
    assert len(list(tmp_path.iterdir())) == 3


def test_format_1_opens():
    model = Model.load(
        ROOT / "crates/algebraic-diversity/tests/fixtures/model-format-1.json"
    )
    assert len(model.labels) == len(model) == model.group.degree


def test_bad_input_is_named(tmp_path):
    bare = Model.from_group("Z4")
    for call, words in [
        (lambda: bare.forward(np.ones((4, 3))), "4 variables"),
        (lambda: bare.solve(np.ones(4)), "no eigenvalues"),
        (lambda: bare.operator("matrix"), "no eigenvalues"),
        (lambda: bare.operator("other"), "'other'"),
        (lambda: bare.forward(np.ones(4), center=True), "center"),
        (lambda: bare.filter(np.ones(4), [1, 2]), "4 real numbers"),
        (
            lambda: Model.from_covariance("S3", np.ones((3, 3))).whiten([1, 2, 3]),
            "inverted",
        ),
        (lambda: Model.from_json("{}"), "not a usable model"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.raises(FileNotFoundError, match="model.json"):
        bare.save(tmp_path / "missing" / "model.json")
