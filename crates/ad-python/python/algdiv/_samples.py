"""The summary of a table, which can be streamed, merged and pickled."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, Names, column_names, is_frame, is_sparse, numbers
from ._calls import whole
from ._matrices import dense_matrix_of

# Rows are converted and added in slices of about this many values, between which Python hears Ctrl-C.
_SLICE = 1 << 19
# The summaries that one task of a Dask reduction merges.
_FAN_IN = 8


class Samples:
    """What `discover` and `estimate` need of a table, in memory that does not grow with its rows.

    It holds the mean, the covariance and a subset of at most 4096 rows.

    Parameters
    ----------
    rows : array_like, DataFrame, sparse matrix or Dask collection
        A row for each observation; there may be none. Further axes are flattened.
    names : sequence of str, optional
        The variables' names; by default a DataFrame's.

    Examples
    --------
    >>> import pickle
    >>> early, late = Samples([[1, 2], [3, 6]]), Samples([[5, 1]])
    >>> both = early + pickle.loads(pickle.dumps(late))
    >>> both.count, both.mean
    (3, array([3., 3.]))
    """

    _inner: _native.Samples
    names: Names

    def __init__(self, rows: Any, names: Sequence[str] | None = None) -> None:
        if is_dask(rows):
            self._inner = _reduced(rows)._inner
        else:
            table = _table(rows)
            self._inner = _native.Samples(
                math.prod(table.shape[1:]), table.dtype.kind == "c"
            )
            self._push(table)
        self.names = checked_names(names, self.variables) or column_names(rows)

    @classmethod
    def from_covariance(cls, covariance: ArrayLike, count: int) -> Samples:
        """A covariance that was estimated from `count` Gaussian rows. It takes no more."""
        matrix, names = dense_matrix_of(covariance)
        return _wrap(
            _native.Samples.from_covariance(matrix, whole(count, "count")), names
        )

    def update(self, rows: Any) -> Samples:
        """Adds rows after those seen, and returns this summary. An error adds none."""
        if is_dask(rows):
            self._inner = (self + Samples(rows))._inner
        else:
            self._push(_table(in_order(rows, self.names)))
        return self

    def merge(self, other: Samples) -> Samples:
        """Adds the rows of another summary after those seen, and returns this one."""
        if not isinstance(other, Samples):
            raise TypeError(
                f"other is {type(other).__name__}; give Samples, or call update"
            )
        if self.names and other.names and self.names != other.names:
            raise ValueError(
                "the two tables name their columns differently; make them agree"
            )
        self._inner.merge(other._inner.copy())
        self.names = self.names or other.names
        return self

    def _push(self, table: Any) -> None:
        if math.prod(table.shape[1:]) != self.variables:
            raise ValueError(
                f"the rows have the shape {table.shape[1:]}; give {self.variables} values in each"
            )
        if table.dtype.kind == "c" and not self._inner.is_complex():
            raise TypeError(
                "complex rows cannot join real ones; make the first complex too"
            )
        dtype = np.complex128 if self._inner.is_complex() else np.float64
        step = max(_SLICE // self.variables, 256)
        # A failure in a later slice must not leave the earlier ones added.
        inner = self._inner.copy() if table.shape[0] > step else self._inner
        for start in range(0, table.shape[0], step):
            part = table[start : start + step]
            inner.push(
                np.require(
                    part.toarray() if is_sparse(part) else part, dtype, ["A", "C"]
                )
            )
        self._inner = inner

    @property
    def count(self) -> int:
        """The number of rows seen."""
        return self._inner.count()

    @property
    def variables(self) -> int:
        """The number of columns."""
        return self._inner.variables()

    @property
    def mean(self) -> Array:
        """The mean of each column."""
        return self._inner.mean()

    @property
    def covariance(self) -> Array:
        """`mean(x[i] * conj(x[j]))` of the centred rows: divided by n, not n - 1."""
        return self._inner.covariance()

    def __add__(self, other: Samples) -> Samples:
        if not isinstance(other, Samples):
            return NotImplemented
        return self.__copy__().merge(other)

    def __copy__(self) -> Samples:
        return _wrap(self._inner.copy(), self.names)

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (self._inner.to_bytes(), self._inner.is_complex(), self.names)

    def __repr__(self) -> str:
        return f"<Samples: {self.count} rows of {self.variables} variables>"


def _wrap(inner: _native.Samples, names: Names) -> Samples:
    samples = Samples.__new__(Samples)
    samples._inner, samples.names = inner, names
    return samples


def _load(data: bytes, is_complex: bool, names: Names) -> Samples:
    return _wrap(_native.Samples.from_bytes(data, is_complex), names)


def _table(rows: Any) -> Any:
    """An array, or a sparse matrix whose rows can be sliced."""
    table = rows.tocsr() if is_sparse(rows) else numbers(rows)
    _check_rank(table.shape)
    return table


def _check_rank(shape: tuple[int, ...]) -> None:
    if len(shape) < 2:
        raise ValueError(
            f"the table has the shape {shape}; give a row for each sample and a column "
            "for each variable"
        )


def checked_names(names: Sequence[str] | None, variables: int) -> Names:
    if names is None:
        return None
    if isinstance(names, str) or len(names) != variables:
        raise ValueError(
            f"names must be a list with one name for each of {variables} variables"
        )
    return tuple(map(str, names))


def in_order(table: Any, names: Names) -> Any:
    """A DataFrame's columns of these names, if both have names."""
    given = column_names(table) if is_frame(table) else None
    if given is None or names is None or given == names:
        return table
    positions = {name: position for position, name in enumerate(given)}
    if missing := [name for name in names if name not in positions]:
        raise ValueError(
            f"the table lacks the columns {missing}; rename its columns, or pass an array"
        )
    if len(positions) < len(given) or len(set(names)) < len(names):
        raise ValueError(
            "some columns share a name; keep their order, or pass an array"
        )
    return table.iloc[:, [positions[name] for name in names]]


def is_dask(value: object) -> bool:
    return hasattr(value, "__dask_graph__") and hasattr(value, "to_delayed")


def _reduced(table: Any) -> Samples:
    """Summarises each chunk where it lies, and merges neighbours, which keeps the rows' order."""
    from dask import delayed

    if hasattr(table, "chunks"):
        _check_rank(table.shape)
        if any(len(chunks) > 1 for chunks in table.chunks[1:]):
            table = table.rechunk(dict.fromkeys(range(1, table.ndim), -1))
        chunks = table.to_delayed().ravel()
    else:
        chunks = table.to_delayed()
    parts = [delayed(Samples)(chunk) for chunk in chunks]
    while len(parts) > 1:
        starts = range(0, len(parts), _FAN_IN)
        parts = [delayed(_merged)(*parts[start : start + _FAN_IN]) for start in starts]
    return parts[0].compute()


def _merged(first: Samples, *others: Samples) -> Samples:
    total = first.__copy__()
    for other in others:
        total.merge(other)
    return total
