"""Matrices split into small blocks by the symmetry that they share."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, Names, doubles
from ._calls import search, warn, whole
from ._group import Group, native_group
from ._lie import Candidates, LieAlgebra, listed, wrapped
from ._matrices import (
    Compressed,
    Entries,
    Matrix,
    as_complex,
    expanded,
    matrix_of,
    site_count,
    site_sizes,
    size_of,
)
from ._model import Model
from ._result import Result


class Spectrum(NamedTuple):
    """Eigenvalues by ascending real part, the eigenvectors as columns, and each one's block."""

    values: Array
    vectors: Array
    labels: Array


class Block:
    """One block of every matrix.

    Attributes
    ----------
    label : str
        Mulliken's label if coordinates were given, and otherwise one such as "2a".
    size, copies : int
        The block's rows, and how often it repeats: the degeneracy of its eigenvalues.
    coefficients : slice
        Its place in the model's basis, copy by copy.
    spin : float or None
        Its total spin, under a continuous symmetry "su(2)".
    """

    def __init__(
        self, owner: Blocks, index: int, outline: tuple[str, int, int, int, bool]
    ) -> None:
        self._owner, self._index = owner, index
        self.label, self.size, self.copies, start, self.is_real = outline
        self.coefficients = slice(start, start + self.size * self.copies)
        self.spin = owner._inner.spin(index)

    @cached_property
    def matrices(self) -> tuple[Any, ...]:
        """The block of each matrix: in CSR form if that was sparse, and otherwise an array."""
        return tuple(self._of(matrix) for matrix in range(len(self._owner._is_sparse)))

    @cached_property
    def matrix(self) -> Any:
        """The block of the first matrix."""
        return self._of(0)

    def _of(self, matrix: int) -> Any:
        owner = self._owner
        parts = search(
            lambda task: owner._inner.block(matrix, self._index, task), owner._threads
        )
        return expanded(parts, self.is_real, owner._is_sparse[matrix])

    def eigenvalues(self, matrix: int = 0, metric: int | None = None) -> Array:
        """As `Blocks.eigenvalues`, for one copy of this block."""
        return self._owner._spectrum(matrix, metric, block=self._index)[0][
            :: self.copies
        ]

    def eig(self, matrix: int = 0, metric: int | None = None) -> Spectrum:
        """As `Blocks.eig`, for all copies of this block."""
        return self._owner._eig(matrix, metric, self._index)

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, (self._owner, self._index)

    def __repr__(self) -> str:
        return f"<Block {self.label}: size {self.size}, copies {self.copies}>"


class Blocks(Result, Sequence[Block]):
    """What `blocks` found: a sequence of `Block`, which a label also indexes.

    In the basis of `model`, each matrix is the direct sum of `kron(eye(copies), block)`.
    It prints as the command's text, and a notebook shows its report. Each key of
    `to_dict` is also an attribute, such as `point_group`, `residual` and `saving`.
    """

    def __init__(
        self,
        matrices: list[Matrix],
        title: str,
        names: Names,
        options: dict[str, Any],
        threads: int | None,
    ) -> None:
        self._inner = search(
            lambda task: _native.Blocks(matrices, title, names, options, task), threads
        )
        super().__init__(self._inner, threads)
        self._is_sparse = [isinstance(matrix, Entries) for matrix in matrices]
        self._is_real = not _is_complex(matrices[0])
        self._settings = title, names, options
        self._outlines = self._inner.outlines()
        self._made: dict[int, Block] = {}

    @cached_property
    def group(self) -> Group:
        """The permutations of the sites."""
        return Group._wrap(self._inner.group())

    @cached_property
    def algebra(self) -> LieAlgebra | None:
        """The continuous symmetry, if there were candidates."""
        inner = self._inner.algebra()
        return None if inner is None else wrapped(inner, self._is_sparse[0])

    @cached_property
    def model(self) -> Model:
        """The basis, to run or save."""
        return Model(self._inner.model())

    def eigenvalues(
        self, matrix: int = 0, metric: int | None = None, *, redundant: bool = False
    ) -> Array:
        """All eigenvalues by ascending real part; real if the matrix is Hermitian.

        Parameters
        ----------
        matrix : int
            Which of the matrices is `A`.
        metric : int, optional
            Which is the positive definite `B` of `Av = λBv`: a mass or overlap matrix.
        redundant : bool
            Leaves out the `quotient`, in a network by far the largest block.
        """
        return self._spectrum(matrix, metric, redundant=bool(redundant))[0]

    def eig(self, matrix: int = 0, metric: int | None = None) -> Spectrum:
        """The eigenvalues, with their vectors and their blocks' labels."""
        return self._eig(matrix, metric, None)

    def symmetrized(self, matrix: int = 0) -> Any:
        """The nearest matrix that has the symmetry exactly."""
        return self._whole(matrix, "symmetrized")

    def quotient(self, matrix: int = 0) -> Any:
        """The network of the group's orbits, whose eigenvalues are the matrix's too."""
        return self._whole(matrix, "quotient")

    def _whole(self, matrix: int, form: str) -> Any:
        matrix = self._checked(matrix, "matrix")
        return expanded(
            self._parts(matrix, form), self._is_real, self._is_sparse[matrix]
        )

    def _parts(self, matrix: int, form: str) -> Compressed:
        return search(lambda task: self._inner.whole(matrix, form, task), self._threads)

    def _checked(self, index: int, name: str) -> int:
        return whole(index, name, 0, len(self._is_sparse) - 1)

    def _eig(self, matrix: int, metric: int | None, block: int | None) -> Spectrum:
        values, owners, vectors = self._spectrum(
            matrix, metric, block=block, vectors=True
        )
        labels = np.array([outline[0] for outline in self._outlines])[owners]
        return Spectrum(
            values, vectors if vectors.imag.any() else vectors.real.copy(), labels
        )

    def _spectrum(
        self, matrix: int, metric: int | None, **options: Any
    ) -> tuple[Array, Array, Any]:
        options["matrix"] = self._checked(matrix, "matrix")
        options["metric"] = None if metric is None else self._checked(metric, "metric")
        values, owners, vectors, is_hermitian = search(
            lambda task: self._inner.spectrum(options, task), self._threads
        )
        return values.real.copy() if is_hermitian else values, owners, vectors

    def __len__(self) -> int:
        return len(self._outlines)

    def __iter__(self) -> Iterator[Block]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, key: int | str) -> Block: ...
    @overload
    def __getitem__(self, key: slice) -> list[Block]: ...
    def __getitem__(self, key: int | str | slice) -> Block | list[Block]:
        if isinstance(key, slice):
            return [self[index] for index in range(len(self))[key]]
        if isinstance(key, str):
            try:
                key = self._inner.find(key)
            except ValueError as error:
                raise KeyError(str(error)) from None
        index = range(len(self))[key]
        if index not in self._made:
            self._made[index] = Block(self, index, self._outlines[index])
        return self._made[index]

    def __reduce__(self) -> tuple[Any, ...]:
        """The split is repeatable, so a pickle holds the matrices and is split again."""
        title, names, options = self._settings
        group = options["group"] and Group._wrap(options["group"])
        matrices = [
            self._whole(index, "given")
            if not is_sparse
            else Entries.of(self._parts(index, "given"), self._is_real)
            for index, is_sparse in enumerate(self._is_sparse)
        ]
        return _split, (
            matrices,
            title,
            names,
            {**options, "group": group},
            self._threads,
        )


def _is_complex(matrix: Matrix) -> bool:
    return (matrix.values if isinstance(matrix, Entries) else matrix).dtype.kind == "c"


def _split(
    matrices: list[Matrix],
    title: str,
    names: Names,
    options: dict[str, Any],
    threads: int | None,
) -> Blocks:
    if options["group"] is not None:
        points = options["coordinates"]
        count = (
            site_count(size_of(matrices[0]), options["sites"])
            if points is None
            else len(points)
        )
        options = {**options, "group": native_group(options["group"], count, names)}
    return Blocks(matrices, title, names, options, threads)


def blocks(
    *matrices: Any,
    sites: int | Sequence[int] | None = None,
    coordinates: ArrayLike | None = None,
    symmetry: str = "signed",
    group: Group | str | None = None,
    candidates: Candidates | None = None,
    tolerance: float | None = None,
    weight: str | None = "weight",
    seed: int = 0,
    work_limit: int | None = None,
    threads: int | None = None,
) -> Blocks:
    """Splits square matrices into small blocks, by the symmetry that they share.

    Parameters
    ----------
    *matrices : array_like, DataFrame, sparse matrix or NetworkX graph
        Real or complex, Hermitian or not, and all of one size.
    sites : int or sequence of int, optional
        The runs of variables that move together, such as 3 for an atom's x, y and z:
        one size for all, or each site's in order.
    coordinates : array_like, optional
        A row for each site. They give the point group and Mulliken's labels.
    symmetry : {"signed", "permutation", "any"}
        Whether a symmetry may also change signs or phases, and turn the sites. "any"
        gives the finest blocks that the matrices share, in a dense basis.
    group : Group or str, optional
        Uses these permutations of the sites, and searches for no others.
    candidates : str or sequence, optional
        Also splits by the continuous symmetry that `lie_algebra` finds among these.
    tolerance : float, optional
        The most that a symmetry may change an entry, relative to the largest.
    weight, seed, work_limit, threads
        As in `discover`. The seed only chooses the basis within each block.

    Examples
    --------
    >>> chain = [[2, -1, 0], [-1, 2, -1], [0, -1, 2]]
    >>> split = blocks(chain)
    >>> sorted((block.size, block.copies) for block in split)
    [(1, 1), (2, 1)]
    >>> split.eigenvalues().round(6)
    array([0.585786, 2.      , 3.414214])
    """
    if not matrices:
        raise TypeError("there is no matrix; give one or more")
    read = [matrix_of(matrix, weight) for matrix in matrices]
    labelled = {names for _, names in read if names}
    if len(labelled) > 1:
        raise ValueError(
            "the matrices name their rows differently; put them in one order"
        )
    squares = [matrix for matrix, _ in read]
    if any(map(_is_complex, squares)):
        squares = [as_complex(matrix) for matrix in squares]
    options = {
        "symmetry": symmetry,
        "sites": site_sizes(sites),
        "coordinates": None if coordinates is None else _points(coordinates),
        "group": group,
        "candidates": None if candidates is None else listed(candidates),
        "tolerance": tolerance,
        "seed": whole(seed, "seed"),
        "work_limit": None if work_limit is None else whole(work_limit, "work_limit"),
    }
    title = ", ".join(type(matrix).__name__ for matrix in matrices)
    split = _split(squares, title, next(iter(labelled), None), options, threads)
    warn(split.warnings)
    return split


def _points(coordinates: ArrayLike) -> Array:
    points = doubles(coordinates)
    if points.ndim not in (1, 2) or points.dtype.kind == "c":
        raise ValueError("coordinates must hold a row of real numbers for each site")
    return np.array(points if points.ndim == 2 else points[:, None])
