"""From samples, a matrix or a graph to its symmetry and transform."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from . import _native
from ._arrays import Names, is_frame, is_sparse, numbers
from ._calls import search, warn, whole
from ._group import Group, native_group
from ._matrices import (
    Entries,
    Matrix,
    is_graph,
    matrix_of,
    site_count,
    site_sizes,
    size_of,
    vertex_colours,
)
from ._model import Model
from ._result import Result
from ._samples import Samples, checked_names, is_dask


class Rung(NamedTuple):
    """A group that samples may have, with what it costs and saves.

    Attributes
    ----------
    parameters, saved : int
        The free parameters of an invariant covariance, and those that the group removes.
    loss : float
        The log-likelihood that imposing the group loses, in nats for each value.
    weight : float
        Its posterior probability among the groups that the search met.
    p_value, fits
        The test of whether the symmetry is exact, and its outcome.
    signs : list
        In a signed search, the sign that each generator gives each variable.
    """

    group: Group
    parameters: int
    saved: int
    loss: float | None
    weight: float | None
    p_value: float | None
    fits: bool
    signs: list[list[int]]


class Discovery(Result):
    """What `discover` found. It prints as the command's text, and a notebook shows its report.

    Each key of `to_dict` is also an attribute, such as `p_value`, `delta`, `alpha`,
    `complete`, `transform` and `alternatives`.

    Attributes
    ----------
    model : Model
        The transform, to run or save.
    group : Group
        The symmetry; `verdict` says what is claimed for it.
    warnings : list of str
        What may make the answer mislead.
    """

    def __init__(self, answer: _native.Answer, threads: int | None) -> None:
        super().__init__(answer, threads)
        self.model = Model(answer.model())
        self.group = self.model.group

    @property
    def verdict(self) -> str:
        """One of "exact", "supported", "too_few_samples", "approximate" and "none"."""
        return self._facts["verdict"]

    @cached_property
    def ladder(self) -> tuple[Rung, ...]:
        """For samples, groups from fine to coarse; `discover(x, rung=i)` takes one."""
        return tuple(
            Rung(
                Group.from_generators(step["generators"], len(self.model)),
                *(step[key] for key in Rung._fields[1:]),
            )
            for step in self._facts["ladder"]
        )

    @property
    def names(self) -> Names:
        """The variables' names, if they have any."""
        return self.model.names

    def __getstate__(self) -> dict[str, Any]:
        kept = {"_facts": self._facts, "_texts": self._texts, "_source": None}
        return {**vars(self), **kept}


def discover(
    x: Any,
    *,
    input: str | None = None,
    samples: int | None = None,
    names: Sequence[str] | None = None,
    weight: str | None = "weight",
    colours: str | Sequence[Hashable] | None = None,
    operator: str | None = None,
    method: str = "auto",
    group: Group | str | None = None,
    symmetry: str = "permutation",
    sites: int | Sequence[int] | None = None,
    group_only: bool = False,
    max_block: int | None = None,
    tolerance: float | None = None,
    delta_threshold: float | None = None,
    standardize: bool = False,
    rung: int | None = None,
    level: float | None = None,
    gain_share: float | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int | None = None,
) -> Discovery:
    """Finds the symmetry of samples, a matrix or a graph, and the transform that it dictates.

    Parameters
    ----------
    x : array_like, DataFrame, sparse matrix, NetworkX graph, Dask collection or Samples
        Samples have a row for each observation; further axes are flattened.
    input : {"samples", "matrix", "graph"}, optional
        What `x` holds. By default a square Hermitian table is a matrix, exact up to
        rounding, and any other is samples.
    samples : int, optional
        Says that `x` is a covariance estimated from this many rows.
    names : sequence of str, optional
        The variables' names; by default a DataFrame's columns or a graph's nodes.
    weight : str or None
        The edge attribute that weighs a NetworkX graph.
    colours : sequence or str, optional
        A value for each vertex that a symmetry must keep, or a NetworkX node attribute.
    operator : {"laplacian", "normalized", "adjacency"}, optional
        The matrix of a graph that is diagonalised; by default the Laplacian.
    method : {"auto", "exact", "blind", "library", "gevp"}
        How the group is found: by default exactly for a matrix, and blindly for samples.
    group : Group or str, optional
        Tests and uses this group instead of searching. Cycles may use the names.
    symmetry : {"permutation", "signed"}
        Whether a symmetry may also change signs or phases, and turn the sites.
    sites : int or sequence of int, optional
        For a matrix, the runs of variables that move together, as in `blocks`.
    group_only : bool
        For a matrix or graph, builds no transform.
    max_block : int, optional
        For sparse input, the most rows of a block that is diagonalised. Past it, the
        model is the basis that the group dictates, and has no eigenvalues.
    tolerance : float, optional
        Asks for the largest group whose average is within this relative distance.
    delta_threshold : float, optional
        Accepts generators whose commutativity residual is under this.
    standardize : bool
        Divides each column by its standard deviation, for columns in different units.
    rung : int, optional
        Takes this rung of the `ladder`, counted from 0, and its transform.
    level : float, optional
        The significance level of the test of a symmetry.
    gain_share : float, optional
        Prefers a fixed fast transform that reaches this share of the best gain (0.95).
    seed : int
        Seeds the search and the tests.
    time_limit, work_limit : optional
        End the search after so many seconds, or so much work, which is repeatable.
    threads : int, optional
        By default one for each core. The result does not depend on it.

    Examples
    --------
    >>> import numpy as np
    >>> lag = np.abs(np.subtract.outer(np.arange(6), np.arange(6)))
    >>> found = discover(0.5 ** np.minimum(lag, 6 - lag))
    >>> found.group, found.verdict
    (<Group D6 of order 12 on 6 points>, 'exact')
    >>> np.abs(found.model.forward(np.ones(6))).round(3)
    array([2.449, 0.   , 0.   , 0.   , 0.   , 0.   ])
    """
    data, kind, own_names = _read(x, input, samples, weight)
    variables = data.variables if isinstance(data, Samples) else size_of(data)
    labels = checked_names(names, variables) or own_names
    if group is not None and method != "auto":
        raise ValueError("a given group needs no search; leave out method")
    if kind != "graph" and (colours is not None or operator is not None):
        raise ValueError('colours and operator describe a graph; pass input="graph"')
    sizes = site_sizes(sites)
    options = {
        "colours": None if colours is None else vertex_colours(x, colours),
        "operator": operator,
        "method": method,
        "group": None
        if group is None
        else native_group(group, site_count(variables, sizes), labels),
        "symmetry": symmetry,
        "sites": sizes,
        "group_only": bool(group_only),
        "max_block": None if max_block is None else whole(max_block, "max_block"),
        "tolerance": tolerance,
        "delta_threshold": delta_threshold,
        "standardize": bool(standardize),
        "rung": None if rung is None else whole(rung, "rung"),
        "level": level,
        "gain_share": gain_share,
        "seed": whole(seed, "seed"),
        "time_limit": time_limit,
        "work_limit": None if work_limit is None else whole(work_limit, "work_limit"),
    }
    is_assumed = (
        input is None
        and samples is None
        and not (is_graph(x) or isinstance(x, Samples))
    )
    subject = (type(x).__name__, kind, is_assumed, labels)
    held = data._inner.copy() if isinstance(data, Samples) else data
    answer = search(
        lambda task: _native.discover(held, subject, options, task), threads
    )
    found = Discovery(answer, threads)
    warn(found.warnings)
    return found


def _read(
    x: Any, kind: str | None, count: int | None, weight: str | None
) -> tuple[Samples | Matrix, str, Names]:
    """The content, what it is, and its variables' names."""
    if kind not in (None, "samples", "matrix", "graph"):
        raise ValueError(f'input is {kind!r}; give "samples", "matrix" or "graph"')
    if isinstance(x, str | bytes):
        raise TypeError(
            "x is text; load the file first, or run the algdiv command on it"
        )
    if count is not None:
        if kind not in (None, "matrix") or is_graph(x) or isinstance(x, Samples):
            raise ValueError("samples describes a covariance, so x must be a matrix")
        summary = Samples.from_covariance(x, whole(count, "samples"))
        return summary, "matrix", summary.names
    if isinstance(x, Samples) or (is_dask(x) and kind in (None, "samples")):
        if kind not in (None, "samples"):
            raise ValueError(f"x is a summary of samples, which is no {kind}")
        summary = x if isinstance(x, Samples) else Samples(x)
        return summary, "samples", summary.names
    if is_graph(x):
        if kind == "samples":
            raise ValueError("x is a graph, which holds no samples")
        kind = kind or "graph"
    elif not (is_frame(x) or is_sparse(x)):
        x = numbers(x)
    if kind in ("matrix", "graph"):
        matrix, names = matrix_of(x, weight)
        return matrix, kind, names
    if kind is None and len(x.shape) == 2 and x.shape[0] == x.shape[1]:
        matrix, names = matrix_of(x)
        if _native.is_hermitian(matrix):
            return matrix, "matrix", names
        advice = 'pass input="graph" for a directed graph, or input="samples"'
        if isinstance(matrix, Entries):
            raise ValueError(f"the sparse matrix is square but not Hermitian; {advice}")
        warn(
            [
                f"x is square but not Hermitian, so its rows are read as samples; {advice}"
            ]
        )
    summary = Samples(x)
    return summary, "samples", summary.names
