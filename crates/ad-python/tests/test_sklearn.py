import algdiv.sklearn
import numpy as np
import pandas as pd
import pytest
from algdiv.sklearn import MatchedTransform, SymmetricCovariance, _with_zero_mean
from conftest import ring, ring_samples
from sklearn.covariance import LedoitWolf
from sklearn.exceptions import NotFittedError


def test_the_transformer_behaves_as_pca():
    rows = ring_samples(4000) + 3
    transformer = MatchedTransform(3).fit(rows)
    kept = transformer.transform(rows)
    assert np.allclose(kept, (rows - transformer.mean_) @ transformer.components_.T)
    assert np.allclose(kept.var(axis=0), transformer.explained_variance_, rtol=0.1)
    assert np.allclose(transformer.explained_variance_, [2.25, 1.96, 1.96], rtol=0.1)
    whitener = MatchedTransform(whiten=True, group="Z8").fit(rows)
    assert np.allclose(whitener.inverse_transform(whitener.transform(rows)), rows)


def test_batches_equal_the_whole_and_pay_for_one_search(monkeypatch):
    rows, searches = ring_samples(900), []
    whole, streamed = MatchedTransform().fit(rows), MatchedTransform()
    with pytest.raises(NotFittedError):
        streamed.transform(rows)
    monkeypatch.setattr(
        algdiv.sklearn,
        "discover",
        lambda *a, **k: searches.append(1) or algdiv.discover(*a, **k),
    )
    for batch in np.split(rows, [1, 300]):
        streamed.partial_fit(batch)
    assert np.allclose(streamed.explained_variance_, whole.explained_variance_)
    assert (streamed.group_, streamed.n_samples_seen_, len(searches)) == (
        whole.group_,
        900,
        1,
    )


def test_data_frames_go_in_and_come_out():
    table = pd.DataFrame(ring_samples(200, 4), columns=list("abcd"))
    transformer = MatchedTransform(2, group="(a c)").set_output(transform="pandas")
    assert list(transformer.fit_transform(table)) == [
        "matchedtransform0",
        "matchedtransform1",
    ]


def test_the_covariance_beats_ledoit_wolf_on_a_ring(rng):
    train, test = (
        rng.multivariate_normal(np.zeros(16), ring(16, 0.8), n) for n in (24, 4000)
    )
    assert (
        SymmetricCovariance().fit(train).score(test)
        > LedoitWolf().fit(train).score(test) + 0.5
    )


def test_a_known_zero_mean_keeps_the_sums_of_products(rng):
    rows = rng.normal(size=(7, 3)) + 2
    padded = _with_zero_mean(rows)
    assert np.allclose(padded.mean(axis=0), 0) and np.allclose(
        padded.T @ padded, rows.T @ rows
    )
