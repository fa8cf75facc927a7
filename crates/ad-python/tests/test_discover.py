import json
import pickle

import algdiv
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from algdiv import Group, Model, SymmetryWarning, discover
from conftest import DATA, command, layouts, ring, ring_samples


@pytest.mark.filterwarnings("ignore::algdiv.SymmetryWarning")
def test_the_photograph_gives_the_commands_answer(tmp_path):
    file, saved = DATA / "camera_8x8.npy", tmp_path / "model.json"
    found = discover(np.load(file).reshape(-1, 8, 8))
    theirs = json.loads(command("discover", file, "--json", "--save", saved).stdout)
    assert found.model.name == theirs["transform"]["name"] == "dct2 8x8"
    assert (
        found.to_dict().keys() == theirs.keys() and found.verdict == theirs["verdict"]
    )
    assert np.allclose(found.model.eigenvalues, Model.load(saved).eigenvalues)


def test_it_prints_as_the_command_does(tmp_path):
    np.save(tmp_path / "ring.npy", ring(7))
    printed = command("discover", tmp_path / "ring.npy").stdout
    ours = repr(discover(ring(7)))
    assert ours[ours.index("Symmetry") :] in printed


def test_any_layout_and_dtype():
    matrix, rows = 64 * ring(6), np.rint(10 * ring_samples(400, 5))
    for dtype in "iefdgD":
        for same in layouts(matrix.astype(dtype)):
            assert discover(same).group == Group("D6")
    expected = discover(rows).model
    for same in layouts(rows) + [rows.astype("i2"), rows.tolist()]:
        assert discover(same).model == expected


def test_a_complex_matrix_is_not_transposed():
    shift = np.roll(np.eye(5), 1, axis=0)
    matrix = 3 * np.eye(5) + 1j * (shift - shift.T)
    for same in [matrix, np.asfortranarray(matrix), scipy.sparse.csc_array(matrix)]:
        model = discover(same).model
        assert np.allclose(matrix @ model.basis(), model.basis() * model.eigenvalues)


def test_a_data_frame_keeps_its_names():
    names = ["north", "east", "south", "<b>west</b>"]
    table = pd.DataFrame(ring_samples(900, 4), columns=names)
    found = discover(table.convert_dtypes())
    assert found.names == tuple(names) and "north" in repr(found)
    assert "<b>west" not in found.report() and "<h1" not in found._repr_html_()
    assert discover(table, group="(north south)").group == Group("(0 2) on 4")
    shuffled = pd.DataFrame(ring(4), names, names).iloc[[1, 0, 2, 3]]
    assert discover(shuffled).group == Group("D4")
    assert discover(pd.DataFrame(ring(4))).names is None


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dia"])
def test_sparse_matrices(form):
    laplacian = nx.laplacian_matrix(nx.cycle_graph(9)).asformat(form)
    assert discover(laplacian).group == Group("D9")
    assert discover(scipy.sparse.csr_matrix(laplacian), input="graph").input == "graph"


def test_a_large_network_stays_sparse():
    tree = nx.balanced_tree(2, 14)
    found = discover(tree)
    assert found.group.order == 2 ** (2**14 - 1)
    x = np.sin(np.arange(len(tree)))
    assert np.allclose(
        found.model.operator("matrix") @ x, nx.laplacian_matrix(tree) @ x
    )


def test_signs_and_sites():
    signs = np.array([1, -1, -1, 1, -1, 1])
    scrambled = ring(6) * np.outer(signs, signs)
    assert (
        discover(scrambled, symmetry="signed").group
        == Group("D6")
        != discover(scrambled).group
    )
    assert discover(np.kron(ring(5), [[2, 1], [1, 2]]), sites=2).group.order == 10


def test_sparse_samples():
    rows = ring_samples(300, 4)
    assert discover(scipy.sparse.coo_array(rows)).model == discover(rows).model


def test_graphs():
    petersen = nx.relabel_nodes(nx.petersen_graph(), "abcdefghij".__getitem__)
    found = discover(petersen)
    assert (found.group.order, found.names) == (120, tuple(petersen))
    assert np.allclose(
        np.sort(found.model.eigenvalues), nx.laplacian_spectrum(petersen)
    )
    assert discover(nx.cycle_graph(5, nx.DiGraph)).group == Group("Z5")
    square = nx.cycle_graph(4)
    square.edges[0, 1]["weight"] = 2
    assert [discover(square, weight=w).group.order for w in ["weight", None]] == [2, 8]
    assert discover(nx.MultiGraph([(0, 1), (0, 1), (1, 2)])).group.order == 1
    assert discover(nx.empty_graph(4)).group.order == 24


def test_colours_and_operators():
    square = nx.cycle_graph(4)
    nx.set_node_attributes(square, {0: "N"}, "element")
    assert discover(square, colours="element").group.order == 2
    assert (
        discover(
            nx.to_numpy_array(square), input="graph", colours=list("abab")
        ).group.order
        == 4
    )
    star = nx.star_graph(4)
    for name, spectrum in [
        ("adjacency", [-2, 0, 0, 0, 2]),
        ("normalized", [0, 1, 1, 1, 2]),
    ]:
        assert np.allclose(
            np.sort(discover(star, operator=name).model.eigenvalues), spectrum
        )


def test_a_covariance_with_its_count():
    found = discover(np.cov(ring_samples(3000).T), samples=3000)
    assert (found.group, found.samples) == (Group("D8"), 3000)


def test_a_rung_of_the_ladder_can_be_taken():
    rows = ring_samples(2000)
    found = discover(rows)
    assert len(found.ladder) > 1 and found.ladder[found.rung].group == found.group
    assert len({rung.parameters + rung.saved for rung in found.ladder}) == 1
    assert discover(rows, rung=len(found.ladder) - 1).group == found.ladder[-1].group
    assert discover(ring(4)).ladder == ()


def test_a_result_pickles():
    found = discover(ring_samples(500))
    again = pickle.loads(pickle.dumps(found))
    assert (repr(again), again.to_dict(), again.model) == (
        repr(found),
        found.to_dict(),
        found.model,
    )
    assert again._repr_html_() is None and "p_value" in dir(again)


def test_warnings_are_pythons_and_speak_of_keywords():
    with pytest.warns(SymmetryWarning, match="standardize=True") as caught:
        discover(ring_samples(200, 4) * [1, 1, 1, 1e6])
    assert caught[0].filename == __file__
    with pytest.warns(SymmetryWarning) as caught:
        discover(ring_samples(8))
    assert "not Hermitian" in str(caught[0].message)
    with pytest.warns(SymmetryWarning, match="`--flat`"):
        algdiv.estimate(pd.DataFrame(ring_samples(50, 3)).assign(**{"--flat": 1}))


@pytest.mark.parametrize(
    ("x", "options", "error", "words"),
    [
        ([1, 2, 3], {}, ValueError, "shape"),
        ([[1, 2, 3]], {}, ValueError, "row|sample"),
        (np.empty((0, 0)), {}, ValueError, "."),
        (np.empty((5, 0)), {}, ValueError, "."),
        (nx.Graph(), {}, ValueError, "."),
        ([[1, 2], [3, np.nan], [0, 1]], {}, ValueError, "NaN"),
        (np.ma.masked_equal([[1, 2], [3, 9], [0, 1]], 9), {}, ValueError, "NaN"),
        ([["a", "b"]], {}, TypeError, "numbers"),
        ("table.csv", {}, TypeError, "load the file"),
        (None, {}, (TypeError, ValueError), "."),
        (pd.DataFrame({"a": [1, 2], "who": ["x", "y"]}), {}, TypeError, "'who'"),
        (np.ones((3, 2)), {"input": "matrix"}, ValueError, "square"),
        ([[1, 2], [3, 4]], {"input": "matrix"}, ValueError, "Hermitian"),
        (scipy.sparse.eye_array(3, k=1), {}, ValueError, 'input="graph"'),
        (ring(4), {"input": "table"}, ValueError, "'table'"),
        (ring(4), {"method": "best"}, ValueError, "best"),
        (ring(4), {"group": "D5"}, ValueError, "group"),
        (ring(4), {"tolerance": -1}, ValueError, "tolerance"),
        (ring(4), {"tolerance": "low"}, TypeError, "tolerance"),
        (ring(4), {"time_limit": -1}, ValueError, "time_limit"),
        (ring(4), {"operator": "adjacency"}, ValueError, "graph"),
        (nx.path_graph(3), {"colours": "kind"}, ValueError, "kind"),
        (ring(4), {"seed": -1}, ValueError, "seed"),
        (ring(4), {"threads": 0}, ValueError, "threads"),
        (ring(4), {"names": ["a"]}, ValueError, "names"),
    ],
)
def test_bad_input_is_named(x, options, error, words):
    with pytest.raises(error, match=words):
        discover(x, **options)
