"""The best covariance estimate from samples."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, Names, column_names, doubles, is_sparse, numbers
from ._calls import search, warn, whole
from ._group import Group, native_group
from ._samples import Samples, is_dask


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """A covariance, and what it is made of.

    Attributes
    ----------
    covariance : ndarray
        The covariance of a new row about the samples' mean; always positive definite.
    structure : str
        The heaviest structured term, and `group` its group, if it has one.
    weights : dict
        Each term's share of the variance.
    """

    covariance: Array
    structure: str
    group: Group | None
    weights: dict[str, float]
    names: Names
    _text: str

    def __repr__(self) -> str:
        return self._text.rstrip()


def _by_gaps(x: Any) -> tuple[Samples, Array]:
    """The summary of the complete rows, and the other rows."""
    if not (isinstance(x, Samples) or is_dask(x) or is_sparse(x)):
        table = numbers(x)
        if table.ndim > 1 and table.size and (gaps := np.isnan(table)).any():
            table = table.reshape(len(table), -1)
            has_gap = gaps.reshape(table.shape).any(axis=1)
            return Samples(table[~has_gap], column_names(x)), doubles(table[has_gap])
    samples = x if isinstance(x, Samples) else Samples(x)
    return samples, np.empty((0, samples.variables), samples.mean.dtype)


def estimate(
    x: Any,
    *,
    group: Group | str | None = None,
    seed: int = 0,
    work_limit: int | None = None,
    threads: int | None = None,
) -> Estimate:
    """Estimates a covariance, as a blend of the structures that held-out rows bear out.

    Parameters
    ----------
    x : array_like, DataFrame, Dask collection or Samples
        A row for each observation. In an array or DataFrame, NaN marks a missing value.
    group : Group or str, optional
        A known symmetry, under which the estimate is then invariant.
    seed, work_limit, threads
        As in `discover`. A work limit of 0 searches for no group.

    Examples
    --------
    >>> import numpy as np
    >>> rows = np.random.default_rng(0).normal(size=(10, 20))
    >>> bool(np.linalg.eigvalsh(estimate(rows).covariance).min() > 0.1)
    True
    """
    samples, incomplete = _by_gaps(x)
    names, summary = samples.names, samples._inner.copy()
    given = None if group is None else native_group(group, samples.variables, names)
    limit = None if work_limit is None else whole(work_limit, "work_limit")
    options = {"group": given, "seed": whole(seed, "seed"), "work_limit": limit}
    covariance, structure, found, terms, text, warnings = search(
        lambda task: _native.estimate(summary, incomplete, names, options, task),
        threads,
    )
    warn(warnings)
    weights: dict[str, float] = {}
    for name, weight in terms:
        weights[name] = weights.get(name, 0) + weight
    return Estimate(
        covariance, structure, found and Group._wrap(found), weights, names, text
    )
