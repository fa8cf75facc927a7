import json
import math
import pickle

import numpy as np
import pytest
from algdiv import Group
from conftest import command, layouts


def test_it_says_what_the_command_says():
    group = Group("Z4 wr S3")
    assert str(group) == command("group", "Z4 wr S3").stdout.rstrip()
    assert group.to_dict() == json.loads(command("group", "Z4 wr S3", "--json").stdout)


def test_an_order_of_thousands_of_digits_is_exact():
    group = Group("S2000")
    assert group.order == math.factorial(2000)
    assert "about 1e57" in repr(group)


def test_orbits_stabilisers_and_elements_agree():
    group = Group("(0 1 2), (0 1)(3 4) on 6")
    assert group.orbits == [[0, 1, 2], [3, 4], [5]]
    assert group.stabilizer(0).order * 3 == group.order == len(group.elements())
    assert all(element in group for element in group.elements())
    assert [1, 0, 2, 3, 4, 5] not in group and [0, 0] not in group
    assert not (group.is_abelian or group.is_transitive)


@pytest.mark.parametrize("spec", ["Z5", "S4", "D6 x Z3"])
def test_characters_are_orthonormal_and_sum_to_the_action(spec):
    group = Group(spec)
    table = group.characters()
    gram = table.values * table.class_sizes @ table.values.conj().T / group.order
    assert np.allclose(gram, np.eye(len(gram)))
    fixed = (table.representatives == np.arange(group.degree)).sum(axis=1)
    assert np.allclose(table.multiplicities @ table.values, fixed)
    assert (table.dimensions**2).sum() == group.order


def test_the_average_is_the_mean_over_the_elements(rng):
    group, matrix = Group("Z3 x Z2"), rng.normal(size=(6, 6)) + 1j
    mean = np.mean([matrix[np.ix_(p, p)] for p in group.elements()], axis=0)
    assert all(np.allclose(group.average(same), mean) for same in layouts(matrix))


def test_groups_compare_hash_and_pickle_by_their_elements():
    group = Group("D5")
    same = Group.from_generators(group.elements())
    assert same == group == pickle.loads(pickle.dumps(group)) and hash(same) == hash(
        group
    )
    assert Group("Z5") < group <= Group("S5") and group != Group("D6")
    trivial = Group.from_generators([], 3)
    assert pickle.loads(pickle.dumps(trivial)) == trivial


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: Group("D"), ValueError),
        (lambda: Group(8), TypeError),
        (lambda: Group.from_generators([[0, 0]]), ValueError),
        (lambda: Group.from_generators([[0, -1]]), ValueError),
        (lambda: Group.from_generators([[0, 1], [0]]), ValueError),
        (lambda: Group.from_generators([[0.5]]), TypeError),
        (lambda: Group.from_generators([], 2**60), ValueError),
        (lambda: Group("S30").characters(), ValueError),
        (lambda: Group("S30").elements(), ValueError),
        (lambda: Group("S3").stabilizer(3), ValueError),
        (lambda: Group("S3").average(np.eye(4)), ValueError),
    ],
)
def test_bad_input_is_refused(call, error):
    with pytest.raises(error):
        call()
