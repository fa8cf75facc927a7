import pickle

import dask.array as da
import numpy as np
import pandas as pd
import pytest
from algdiv import Group, Samples, discover, estimate
from conftest import ring_samples
from dask.distributed import Client, LocalCluster


@pytest.mark.parametrize("unit", [1, 1j])
def test_pickled_parts_merge_into_the_whole(unit):
    rows = ring_samples(9000) + unit * ring_samples(9000, seed=1) + 1e6
    parts = [
        pickle.loads(pickle.dumps(Samples(part)))
        for part in np.split(rows, [0, 1, 5000])
    ]
    whole = sum(parts[1:], parts[0])
    assert (whole.count, parts[0].count) == (9000, 0)
    assert np.allclose(whole.mean, rows.mean(axis=0), rtol=1e-13)
    assert np.allclose(whole.covariance, np.cov(rows.T, bias=True))
    assert discover(whole).group == Group("D8")
    assert whole.merge(whole).count == 18000


def test_an_error_adds_no_row():
    samples, rows = Samples(ring_samples(10)), ring_samples(200_000)
    rows[-1, -1] = np.inf
    for bad, error in [
        (rows, ValueError),
        (rows[:, :3], ValueError),
        (rows + 0j, TypeError),
    ]:
        with pytest.raises(error):
            samples.update(bad)
    assert samples.count == 10


def test_named_columns_must_agree():
    table = pd.DataFrame({"a": [1, 2], "b": [10, 20]})
    assert Samples(table).update(table[["b", "a"]]).mean.tolist() == [1.5, 15]
    with pytest.raises(ValueError, match="differently"):
        Samples(table).merge(Samples(table[["b", "a"]]))


def test_a_dask_array_is_reduced_on_a_cluster():
    noise = da.random.default_rng(0).normal(size=(40_000, 8), chunks=(2_000, 3))
    rows = noise + da.roll(noise, 1, axis=1) / 2
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        found, summary = discover(rows), Samples(rows[rows[:, 0] > 0])
        used = client.run(lambda: "algdiv" in __import__("sys").modules)
    local = rows.compute(scheduler="synchronous")
    assert all(used.values())
    assert (found.group, found.samples) == (Group("D8"), 40_000)
    assert np.allclose(found.model.eigenvalues, discover(local).model.eigenvalues)
    assert np.allclose(summary.covariance, np.cov(local[local[:, 0] > 0].T, bias=True))


def test_an_estimate_is_invariant_under_a_given_group():
    result = estimate(ring_samples(12), group="D8")
    assert np.allclose(Group("D8").average(result.covariance), result.covariance)
    assert np.isclose(sum(result.weights.values()), 1) and "D8" in repr(result)


def test_an_estimate_uses_rows_with_gaps():
    rows = ring_samples(3000, 4)
    patchy = np.where(np.arange(3000)[:, None] % 4 == np.arange(4), np.nan, rows)
    assert np.allclose(
        estimate(patchy, work_limit=0).covariance, np.cov(rows.T), atol=0.1
    )
