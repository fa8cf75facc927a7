"""The continuous symmetry of matrices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._arrays import Array
from ._calls import search
from ._matrices import Entries, Matrix, as_complex, expanded, matrix_of, site_sizes

Candidates = str | Sequence[Any]


@dataclass(frozen=True, eq=False)
class LieAlgebra:
    """A Lie algebra of Hermitian matrices without trace.

    Attributes
    ----------
    name : str or None
        Such as "su(2)" or "su(3) + u(1)", if the root system proves one.
    dimension : int
        0 if there is no continuous symmetry among the candidates.
    residual : float
        The largest commutator of a generator with a matrix, relative to both.
    generators : tuple
        The basis `X`, with `trace(X[a] @ X[b])` 1 or 0; sparse if the first matrix was.
    structure_constants : ndarray
        `f`, with `X[a] @ X[b] - X[b] @ X[a]` the sum of `1j * f[a, b, c] * X[c]`.
    centre : ndarray
        A basis of what commutes with all: the weights of the generators, as columns.
    """

    name: str | None
    dimension: int
    residual: float
    generators: tuple[Any, ...] = field(repr=False)
    structure_constants: Array = field(repr=False)
    centre: Array = field(repr=False)


def wrapped(inner: _native.LieAlgebra, is_sparse: bool) -> LieAlgebra:
    name, residual, constants, centre = inner.facts()
    generators = tuple(
        expanded(parts, False, is_sparse) for parts in inner.generators()
    )
    return LieAlgebra(name, len(generators), residual, generators, constants, centre)


def listed(candidates: Candidates) -> list[str | Matrix]:
    if getattr(candidates, "ndim", None) == 2:
        raise ValueError("candidates is one matrix; give a list of them")
    given = [candidates] if isinstance(candidates, str) else candidates
    return [
        x if isinstance(x, str) else as_complex(matrix_of(x, "weight")[0])
        for x in given
    ]


def lie_algebra(
    *matrices: Any,
    candidates: Candidates,
    sites: int | Sequence[int] | None = None,
    tolerance: float | None = None,
) -> LieAlgebra:
    """The Lie algebra of all combinations of the candidates that commute with the matrices.

    Parameters
    ----------
    *matrices : array_like or sparse matrix
        Square, and all of one size.
    candidates : str or sequence
        "spins" for the Pauli matrices of each spin, "spins:3" for all that acts on one
        site of three levels, "rotations" for those of each site's vector, or a list of
        such names and matrices.
    sites : int or sequence of int, optional
        As in `blocks`, for "rotations".
    tolerance : float, optional
        The largest residual of a generator; 1e-6 by default.

    Examples
    --------
    >>> swap = [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]
    >>> lie_algebra(swap, candidates="spins").name
    'su(2)'
    """
    if not matrices:
        raise TypeError("there is no matrix; give one or more")
    squares = [as_complex(matrix_of(matrix, "weight")[0]) for matrix in matrices]
    options = {
        "candidates": listed(candidates),
        "sites": site_sizes(sites),
        "tolerance": tolerance,
    }
    inner = search(lambda task: _native.LieAlgebra(squares, options, task), None)
    return wrapped(inner, isinstance(squares[0], Entries))
