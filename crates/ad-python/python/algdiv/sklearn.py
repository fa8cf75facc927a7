"""Estimators for scikit-learn, which this module needs."""

from __future__ import annotations

import copy
import math
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

try:
    from sklearn.base import (
        BaseEstimator,
        ClassNamePrefixFeaturesOutMixin,
        TransformerMixin,
    )
    from sklearn.covariance import EmpiricalCovariance
    from sklearn.utils import Tags, check_array, check_random_state
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError(
        "algdiv.sklearn needs scikit-learn 1.6 or later: pip install 'algdiv[sklearn]'"
    ) from error

from ._arrays import Array
from ._calls import whole
from ._discover import Discovery, discover
from ._estimate import estimate
from ._group import Group
from ._model import Model
from ._samples import Samples

__all__ = ["MatchedTransform", "SymmetricCovariance"]

_FLOATS = [np.float64, np.float32]


def _seed(random_state: Any) -> int:
    if isinstance(random_state, int | np.integer):
        return whole(random_state, "random_state")
    return int(check_random_state(random_state).randint(2**31))


def _threads(n_jobs: int | None) -> int:
    from joblib import effective_n_jobs

    return effective_n_jobs(n_jobs)


def _summary(estimator: BaseEstimator, rows: Array) -> Samples:
    return Samples(rows, getattr(estimator, "feature_names_in_", None))


class _Search:
    """A search that runs on first use, so that a stream of batches pays for one."""

    def __init__(self, samples: Samples, options: dict[str, Any]) -> None:
        self.samples, self.options = samples, options

    @cached_property
    def result(self) -> Discovery:
        return discover(self.samples, **self.options)


class MatchedTransform(
    ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator
):
    """As `PCA`, with the basis that the data's symmetry dictates.

    That basis needs fewer samples than the principal components, and is often a fast
    transform. The coefficients come by falling variance.

    Parameters
    ----------
    n_components : int, optional
        How many coefficients to keep; by default all.
    whiten : bool
        Scales each coefficient to variance 1.
    standardize : bool
        Divides each feature by its standard deviation first.
    group : Group or str, optional
        A known symmetry, in place of the search.
    work_limit : int, optional
        Bounds the search, as in `algdiv.discover`.
    random_state : int, RandomState or None
        Seeds the search.
    n_jobs : int, optional
        The search's threads, which do not change its result.

    Attributes
    ----------
    discovery_ : Discovery
        The evidence, with `model_` and `group_`.
    components_, explained_variance_, explained_variance_ratio_, mean_ : ndarray
        As in `PCA`. Variances are divided by n, not n - 1.

    Examples
    --------
    >>> import numpy as np
    >>> noise = np.random.default_rng(0).normal(size=(2000, 8))
    >>> ring = noise + np.roll(noise, 1, axis=1) / 2
    >>> transform = MatchedTransform(n_components=3).fit(ring)
    >>> transform.group_.name, transform.transform(ring).shape
    ('D8', (2000, 3))
    """

    def __init__(
        self,
        n_components: int | None = None,
        *,
        whiten: bool = False,
        standardize: bool = False,
        group: Group | str | None = None,
        work_limit: int | None = None,
        random_state: Any = 0,
        n_jobs: int | None = None,
    ) -> None:
        self.n_components = n_components
        self.whiten = whiten
        self.standardize = standardize
        self.group = group
        self.work_limit = work_limit
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        """Finds the symmetry of the rows of X, and its transform."""
        rows = validate_data(self, X, dtype=_FLOATS, ensure_min_samples=2)
        return self._start(_summary(self, rows), is_lazy=False)

    def partial_fit(self, X: ArrayLike, y: object = None) -> Self:
        """Adds a batch of rows. The search runs when its result is next used."""
        is_first = not hasattr(self, "_search")
        rows = validate_data(self, X, dtype=_FLOATS, reset=is_first)
        seen = (
            _summary(self, rows)
            if is_first
            else copy.copy(self._search.samples).update(rows)
        )
        return self._start(seen, is_lazy=True)

    def _start(self, samples: Samples, is_lazy: bool) -> Self:
        count = samples.variables if self.n_components is None else self.n_components
        count = whole(count, "n_components", 1, samples.variables)
        options = {
            "standardize": self.standardize,
            "group": self.group,
            "work_limit": self.work_limit,
            "seed": _seed(self.random_state),
            "threads": _threads(self.n_jobs),
        }
        search = _Search(samples, options)
        if not is_lazy:
            _ = search.result
        self._search, self.n_components_ = search, count
        self.n_samples_seen_, self.mean_ = samples.count, samples.mean
        return self

    def transform(self, X: ArrayLike) -> Array:
        """The strongest coefficients of each centred row."""
        model = self.model_
        rows = validate_data(self, X, dtype=_FLOATS, reset=False)
        coefficients = model.forward(rows, center=True)[:, self._kept]
        if self.whiten:
            coefficients /= self._spreads
        return coefficients

    def inverse_transform(self, X: ArrayLike) -> Array:
        """The rows that have these coefficients, and none of the others."""
        model, kept = self.model_, check_array(X, dtype=_FLOATS)
        if kept.shape[1] != self.n_components_:
            raise ValueError(
                f"X has {kept.shape[1]} columns; give {self.n_components_}"
            )
        coefficients = np.zeros((len(kept), len(model)), kept.dtype)
        coefficients[:, self._kept] = kept * self._spreads if self.whiten else kept
        return model.inverse(coefficients, center=True)

    @property
    def discovery_(self) -> Discovery:
        check_is_fitted(self, "_search")
        return self._search.result

    @property
    def model_(self) -> Model:
        return self.discovery_.model

    @property
    def group_(self) -> Group:
        return self.discovery_.group

    @property
    def components_(self) -> Array:
        return self.model_.basis().T[self._kept]

    @property
    def explained_variance_(self) -> Array:
        return self._variances[self._kept]

    @property
    def explained_variance_ratio_(self) -> Array:
        return self.explained_variance_ / self._variances.sum()

    @property
    def _variances(self) -> Array:
        return np.maximum(np.asarray(self.model_.eigenvalues), 0)

    @property
    def _kept(self) -> Array:
        return self.model_.strongest(self.n_components_)

    @property
    def _spreads(self) -> Array:
        """A coefficient that varies only by rounding is left as it is."""
        variances = self.explained_variance_
        rounding = variances[0] * len(self.model_) * np.finfo(float).eps
        return np.sqrt(np.where(variances > rounding, variances, 1))

    @property
    def _n_features_out(self) -> int:
        return self.n_components_

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags


class SymmetricCovariance(EmpiricalCovariance):
    """As `LedoitWolf`, shrinking towards whatever structure the held-out rows bear out.

    Parameters
    ----------
    store_precision, assume_centered : bool
        As in `LedoitWolf`.
    group : Group or str, optional
        A known symmetry, under which the estimate is then invariant.
    work_limit : int, optional
        Bounds each search for a group; 0 for none.
    random_state : int, RandomState or None
        Seeds the search.
    n_jobs : int, optional
        The search's threads, which do not change its result.

    Attributes
    ----------
    covariance_, precision_, location_ : ndarray
        As in `LedoitWolf`. The covariance is always positive definite.
    structure_ : str
        The heaviest structured term, and `group_` its group, if it has one.
    weights_ : dict
        Each term's share of the variance.

    Examples
    --------
    >>> import numpy as np
    >>> rows = np.random.default_rng(0).normal(size=(12, 4))
    >>> covariance = SymmetricCovariance(group="S4").fit(rows).covariance_
    >>> len(np.unique(covariance.round(12)))
    2
    """

    def __init__(
        self,
        *,
        store_precision: bool = True,
        assume_centered: bool = False,
        group: Group | str | None = None,
        work_limit: int | None = None,
        random_state: Any = 0,
        n_jobs: int | None = None,
    ) -> None:
        super().__init__(
            store_precision=store_precision, assume_centered=assume_centered
        )
        self.group = group
        self.work_limit = work_limit
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: ArrayLike, y: object = None) -> Self:
        """Estimates the covariance of the rows of X."""
        rows = validate_data(self, X, dtype=np.float64, ensure_min_samples=2)
        samples = _summary(
            self, _with_zero_mean(rows) if self.assume_centered else rows
        )
        result = estimate(
            samples,
            group=self.group,
            work_limit=self.work_limit,
            seed=_seed(self.random_state),
            threads=_threads(self.n_jobs),
        )
        self.location_ = (
            np.zeros(samples.variables) if self.assume_centered else samples.mean
        )
        self.structure_, self.group_, self.weights_ = (
            result.structure,
            result.group,
            result.weights,
        )
        self._set_covariance(result.covariance)
        return self


def _with_zero_mean(rows: Array) -> Array:
    """One row more, with mean 0 and the same sums of products, by a Householder reflection."""
    total, count = rows.sum(axis=0), len(rows) + 1
    return np.vstack(
        [rows - total / (count - math.sqrt(count)), total / math.sqrt(count)]
    )
