import json
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from algdiv import Group, blocks
from conftest import command, layouts, ring

MOLECULES = Path(__file__).parent / "data"


def molecule(name):
    points = np.loadtxt(MOLECULES / f"{name}.xyz", skiprows=2, usecols=(1, 2, 3))
    return np.load(MOLECULES / f"hessian_{name}.npy"), points


def dense(matrix):
    return matrix.toarray() if scipy.sparse.issparse(matrix) else np.asarray(matrix)


def check(split, *matrices):
    """Each matrix is the sum of its blocks in the model's basis."""
    basis = split.model.basis()
    for index, matrix in enumerate(map(dense, matrices)):
        parts = [np.kron(np.eye(b.copies), dense(b.matrices[index])) for b in split]
        assert np.allclose(
            basis.conj().T @ matrix @ basis, scipy.linalg.block_diag(*parts)
        )


def test_methane_has_the_textbook_blocks():
    hessian, points = molecule("methane")
    split = blocks(hessian, coordinates=points)
    found = {block.label: (block.size, block.copies) for block in split}
    assert found == {"A1": (1, 1), "E": (1, 2), "T1": (1, 3), "T2": (3, 3)}
    assert (split.point_group, split.group.order) == ("Td", 24)
    check(split, hessian)
    assert np.allclose(split.eigenvalues(), np.linalg.eigvalsh(hessian))
    assert np.allclose(
        split["t2"].eigenvalues(), np.linalg.eigvalsh(split["T2"].matrix)
    )
    values, vectors, labels = split.eig()
    assert (
        np.allclose(hessian @ vectors, vectors * values) and (labels == "T2").sum() == 9
    )
    assert split["E"].eig().vectors.shape == (15, 2) and vectors.dtype == float


def test_it_says_what_the_command_says():
    file = MOLECULES / "hessian_water.npy"
    split = blocks(np.load(file), sites=3)
    assert split.to_dict() == json.loads(
        command("blocks", file, "--sites", 3, "--json").stdout
    )
    printed = command("blocks", file, "--sites", 3).stdout
    # Lines wrap wherever the length of the path puts them.
    assert repr(split).replace("ndarray", str(file)).split() == printed.split()
    assert split._repr_html_().startswith("<iframe")


def test_a_sparse_pair_has_sparse_blocks_and_generalised_eigenvalues():
    stiffness = nx.laplacian_matrix(nx.wheel_graph(9))
    mass = np.diag([5.0] + [1] * 8)
    split = blocks(stiffness, mass)
    check(split, stiffness, mass)
    assert [scipy.sparse.issparse(part) for part in split[0].matrices] == [True, False]
    assert np.allclose(
        split.eigenvalues(metric=1), scipy.linalg.eigvalsh(dense(stiffness), mass)
    )


def test_complex_and_not_hermitian_in_any_layout():
    shift = np.roll(np.eye(5), 1, axis=0)
    for matrix in layouts((1 + 2j) * shift + shift @ shift):
        split = blocks(ring(5), matrix)
        check(split, ring(5), matrix)
        assert np.allclose(
            np.poly(split.eigenvalues(1)), np.poly(matrix.astype(complex))
        )


def test_a_network_splits_into_its_quotient_and_the_rest():
    tree = nx.balanced_tree(3, 3)
    split = blocks(tree, symmetry="permutation")
    parts = [
        np.linalg.eigvalsh(dense(split.quotient())),
        split.eigenvalues(redundant=True),
    ]
    assert np.allclose(
        np.sort(np.concatenate(parts)), np.linalg.eigvalsh(nx.to_numpy_array(tree))
    )


def test_a_tolerance_and_a_given_group(rng):
    noisy = ring(6) + 1e-6 * rng.normal(size=(6, 6))
    split = blocks(noisy, tolerance=1e-4)
    assert split.group == Group("D6") and np.allclose(
        split.symmetrized(), ring(6), atol=1e-5
    )
    assert blocks(ring(6), group="(1 5)(2 4)").group.order == 2


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array])
def test_it_is_a_sequence_that_pickles(form):
    split = blocks(form(ring(6)), group="D6")
    again = pickle.loads(pickle.dumps(split))
    assert repr(again) == repr(split) and again.model == split.model
    assert (
        list(split) == split[:]
        and split[-1] is split[len(split) - 1]
        and split[0] in split
    )
    assert pickle.loads(pickle.dumps(split[1])).label == split[1].label
    with pytest.raises(IndexError):
        split[len(split)]
    with pytest.raises(KeyError):
        split["T9"]


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: blocks(), TypeError),
        (lambda: blocks(np.ones((2, 3))), ValueError),
        (lambda: blocks(np.empty((0, 0))), ValueError),
        (lambda: blocks(ring(4), ring(5)), ValueError),
        (lambda: blocks([[1, np.nan], [0, 1]]), ValueError),
        (lambda: blocks(ring(4), sites=3), ValueError),
        (lambda: blocks(ring(4), sites=0), ValueError),
        (lambda: blocks(ring(4), sites=[]), ValueError),
        (lambda: blocks(ring(4), sites="3"), TypeError),
        (lambda: blocks(ring(4), coordinates=np.ones((3, 3))), ValueError),
        (lambda: blocks(ring(4), symmetry="hidden"), ValueError),
        (lambda: blocks(ring(4)).eigenvalues(metric=1), ValueError),
        (lambda: blocks(ring(4), -ring(4)).eigenvalues(metric=1), ValueError),
    ],
)
def test_bad_input_is_refused(call, error):
    with pytest.raises(error):
        call()
