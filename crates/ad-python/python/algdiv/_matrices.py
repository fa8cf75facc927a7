"""Square matrices: dense, labelled, sparse, or a NetworkX graph's."""

from __future__ import annotations

import importlib.util
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arrays import (
    Array,
    Names,
    column_names,
    doubles,
    is_frame,
    is_instance,
    is_sparse,
)
from ._calls import whole
from ._native import MAX_VARIABLES


class Entries(NamedTuple):
    """A sparse matrix. Repeated entries add up."""

    size: int
    rows: Array
    columns: Array
    values: Array

    @classmethod
    def of(cls, matrix: Compressed, is_real: bool) -> Entries:
        values, columns, starts = matrix
        rows = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        return _entries(
            len(starts) - 1, rows, columns, values.real if is_real else values
        )


Matrix = Array | Entries
# Complex values, their columns, and where each row starts.
Compressed = tuple[Array, Array, Array]


def expanded(matrix: Compressed, is_real: bool, as_sparse: bool) -> Any:
    """An array, or if asked and SciPy is installed, its CSR array."""
    size, rows, columns, values = Entries.of(matrix, is_real)
    if as_sparse and importlib.util.find_spec("scipy"):
        from scipy.sparse import csr_array

        return csr_array((values, *matrix[1:]), shape=(size, size))
    array = np.zeros((size, size), values.dtype)
    array[rows, columns] = values
    return array


def as_complex(matrix: Matrix) -> Matrix:
    if isinstance(matrix, Entries):
        return matrix._replace(values=matrix.values.astype(complex, copy=False))
    return matrix.astype(complex, copy=False)


def is_graph(value: object) -> bool:
    return is_instance(value, "networkx", "Graph")


def size_of(matrix: Matrix) -> int:
    return matrix.size if isinstance(matrix, Entries) else len(matrix)


def site_sizes(sites: Any) -> list[int] | None:
    if sites is None:
        return None
    return [
        whole(size, "sites", 1) for size in (sites if np.iterable(sites) else [sites])
    ]


def site_count(variables: int, sizes: list[int] | None) -> int:
    if not sizes:
        return variables
    return len(sizes) if len(sizes) > 1 else variables // sizes[0]


def vertex_colours(graph: Any, colours: Any) -> list[int]:
    """Numbers the values in order of first use."""
    if isinstance(colours, str):
        if not (
            is_graph(graph) and any(colours in data for data in graph.nodes.values())
        ):
            raise ValueError(
                f"no node has the attribute {colours!r}; give a list of colours"
            )
        colours = [data.get(colours) for data in graph.nodes.values()]
    elif isinstance(colours, Mapping):
        raise TypeError(
            "colours is a mapping; give a list in the order of the vertices"
        )
    numbers: dict[Any, int] = {}
    return [numbers.setdefault(colour, len(numbers)) for colour in colours]


def matrix_of(value: Any, weight: str | None = "weight") -> tuple[Matrix, Names]:
    """The matrix, and the names of its rows."""
    if is_graph(value):
        return _adjacency(value, weight)
    if is_sparse(value):
        entries = _square(value).tocoo()
        return _entries(value.shape[0], entries.row, entries.col, entries.data), None
    return dense_matrix_of(value)


def dense_matrix_of(value: Any) -> tuple[Array, Names]:
    if is_sparse(value):
        if max(value.shape) > MAX_VARIABLES:
            raise ValueError(
                f"the shape {value.shape} is past the limit of {MAX_VARIABLES} rows"
            )
        value = value.toarray()
    return _square(doubles(_rows_as_columns(value))), column_names(value)


def _square(matrix: Any) -> Any:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix has the shape {matrix.shape}; give a square one")
    return matrix


def _entries(size: int, rows: Any, columns: Any, values: Any) -> Entries:
    rows, columns = (np.require(part, np.uintp, ["A", "C"]) for part in (rows, columns))
    return Entries(size, rows, columns, doubles(values))


def _rows_as_columns(table: Any) -> Any:
    """A DataFrame whose rows and columns bear the same labels, with both in one order."""
    if is_frame(table) and table.index.is_unique and table.columns.is_unique:
        positions = table.index.get_indexer(table.columns)
        if len(table) == len(positions) and (positions >= 0).all():
            return table if table.index.equals(table.columns) else table.iloc[positions]
    return table


def _adjacency(graph: Any, weight: str | None) -> tuple[Entries, Names]:
    """The points are the nodes in the graph's order, and parallel edges add up."""
    index = {node: position for position, node in enumerate(graph)}
    edges = [
        (index[tail], index[head], 1 if weight is None else data.get(weight, 1))
        for tail, head, data in graph.edges(data=True)
    ]
    if not graph.is_directed():
        edges += [(head, tail, value) for tail, head, value in edges if head != tail]
    names = tuple(map(str, index))
    is_numbered = names == tuple(map(str, range(len(names))))
    rows, columns, values = zip(*edges) if edges else ((), (), ())
    return _entries(len(index), rows, columns, values), None if is_numbered else names
