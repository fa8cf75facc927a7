"""A matched transform, to run or save."""

from __future__ import annotations

import math
import operator
import os
import uuid
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import (
    Array,
    Names,
    check_axis,
    complex_dtype,
    doubles,
    floats,
    read_only,
)
from ._calls import interruptible, whole
from ._fourier import thread_count
from ._group import Group, native_group
from ._matrices import dense_matrix_of
from ._samples import in_order

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator


class Label(NamedTuple):
    """A coefficient's isotypic component, its index on each Fourier axis, and its level in each tree."""

    component: int
    frequency: tuple[int, ...]
    scale: tuple[int, ...]


class Model:
    """A unitary transform `U`, with the eigenvalues `Λ` of `R = U Λ Uᴴ` if it was fitted.

    Get one from `discover`, `blocks`, `load`, `from_group` or `from_covariance`.

    Its methods take the variables along `axis`, by default the last, or spread over
    the last axes, as in a stack of images. A DataFrame's columns are matched by name.
    Single precision stays single. A standardised model divides by its deviations on
    the way in. With `center=True` it also subtracts its mean, and adds that back to
    any result that is a signal. `algdiv.fft.set_workers` sets the threads.

    Examples
    --------
    >>> import numpy as np
    >>> ring = [[4, 1, 0, 1], [1, 4, 1, 0], [0, 1, 4, 1], [1, 0, 1, 4]]
    >>> model = Model.from_covariance("D4", ring)
    >>> np.sort(model.eigenvalues).round(9)
    array([2., 4., 4., 6.])
    >>> model.solve([6, 6, 6, 6]).round(9)
    array([1., 1., 1., 1.])
    """

    def __init__(self, inner: _native.Model) -> None:
        if not isinstance(inner, _native.Model):
            raise TypeError("get a model from discover, Model.load or Model.from_group")
        self._inner = inner

    @classmethod
    def from_group(cls, group: Group | str, real: bool = False) -> Model:
        """The transform that a group dictates; with `real`, Hartley in place of the DFT.

        >>> Model.from_group("Z4 x Z6").recipe
        'dft(4) ⊗ dft(6)'
        """
        inner = native_group(group)
        return cls(interruptible(lambda: _native.Model.from_group(inner, bool(real))))

    @classmethod
    def from_covariance(cls, group: Group | str, covariance: ArrayLike) -> Model:
        """The eigendecomposition of a Hermitian matrix averaged over a known group."""
        matrix, names = dense_matrix_of(covariance)
        symmetry = native_group(group, len(matrix), names)
        inner = interruptible(lambda: _native.Model.from_covariance(symmetry, matrix))
        return cls(inner.with_names(names) if names else inner)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Model:
        """Opens a file of `save` or of the command's `--save`."""
        return cls.from_json(Path(path).read_text("utf-8-sig", errors="replace"))

    @classmethod
    def from_json(cls, text: str) -> Model:
        """Reads what `to_json` of this or any earlier release wrote."""
        return cls(_native.Model.from_json(text))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that `algdiv apply` reads. A failure leaves an old file whole."""
        target, data = Path(path), self.to_json().encode()
        if target.exists() and not target.is_file():
            target.write_bytes(data)
            return
        target = target.resolve()
        pending = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            pending.write_bytes(data)
            pending.replace(target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            pending.unlink(missing_ok=True)

    def to_json(self) -> str:
        """The content of the saved file."""
        return self._inner.to_json()

    def forward(self, x: ArrayLike, axis: int = -1, *, center: bool = False) -> Array:
        """The coefficients `Uᴴx`."""
        return self._apply("forward", in_order(x, self.names), axis, center)

    def inverse(self, y: ArrayLike, axis: int = -1, *, center: bool = False) -> Array:
        """The signal `Uy`, which undoes `forward`."""
        return self._apply("inverse", y, axis, center)

    def whiten(self, x: ArrayLike, axis: int = -1, *, center: bool = False) -> Array:
        """The coefficients over their standard deviations, `Λ^(-1/2) Uᴴx`."""
        return self._apply("whiten", in_order(x, self.names), axis, center)

    def solve(self, b: ArrayLike, axis: int = -1) -> Array:
        """The `x` with `Rx = b`. For right-hand sides in columns, pass `axis=0`."""
        return self._apply("solve", in_order(b, self.names), axis, False)

    def filter(
        self, x: ArrayLike, gains: ArrayLike, axis: int = -1, *, center: bool = False
    ) -> Array:
        """The signal after each coefficient is multiplied by its real gain."""
        factors = doubles(gains)
        if factors.dtype.kind == "c" or factors.shape != (len(self),):
            raise ValueError(f"gains must be a list of {len(self)} real numbers")
        return self._apply(
            "filter", in_order(x, self.names), axis, center, factors.tolist()
        )

    def keep_strongest(
        self, x: ArrayLike, count: int, axis: int = -1, *, center: bool = False
    ) -> Array:
        """The part of the signal along the `count` basis vectors of largest eigenvalue."""
        gains = np.zeros(len(self))
        gains[self.strongest(count)] = 1
        return self.filter(x, gains, axis, center=center)

    def _apply(
        self,
        name: str,
        x: Any,
        axis: int,
        center: bool,
        gains: list[float] | None = None,
    ) -> Array:
        given = floats(x)
        axis = check_axis(operator.index(axis), given.ndim)
        is_last = axis == given.ndim - 1
        values = given if is_last else np.moveaxis(given, axis, -1)
        starts = range(values.ndim) if is_last else [-1]
        if not any(math.prod(values.shape[start:]) == len(self) for start in starts):
            raise ValueError(
                f"the array has the shape {given.shape}, but the model has {len(self)} "
                "variables; put them along `axis`"
            )
        is_complex = not self.is_real or (
            center and np.asarray(self.mean).dtype.kind == "c"
        )
        dtype = complex_dtype(values.dtype) if is_complex else values.dtype
        rows = np.ascontiguousarray(values, dtype)
        result = np.empty_like(rows) if rows is values else rows
        self._inner.apply(
            rows, result, (name, gains or [], bool(center), thread_count(None))
        )
        return result if is_last else np.moveaxis(result, -1, axis)

    def basis(self) -> Array:
        """`U` as a dense matrix, with the basis vectors as columns."""
        if len(self) > 2 * _native.MAX_VARIABLES:
            raise ValueError(
                f"a dense basis of {len(self)} variables is too large; use operator()"
            )
        return (self.inverse(np.eye(len(self))) / self._deviations()).T

    def operator(self, kind: str = "forward") -> LinearOperator:
        """One of the model's maps as a SciPy `LinearOperator`, with its adjoint.

        Parameters
        ----------
        kind : {"forward", "inverse", "matrix", "solve"}
            `Uᴴ`, `U`, the modelled matrix `R`, or its inverse, which makes a
            preconditioner for any matrix that is nearly as symmetric.

        Examples
        --------
        >>> (Model.from_group("Z2").operator() @ [1, 1]).round(6)
        array([1.414214, 0.      ])
        """
        from scipy.sparse.linalg import LinearOperator

        variances, values = self._deviations() ** 2, self.eigenvalues

        def matrix(x: Array) -> Array:
            return self.filter(x * variances, () if values is None else values)

        maps: dict[str, tuple[Callable[[Array], Array], Callable[[Array], Array]]] = {
            "forward": (self.forward, lambda y: self.inverse(y) / variances),
            "inverse": (self.inverse, lambda x: self.forward(x * variances)),
            "matrix": (matrix, matrix),
            "solve": (self.solve, self.solve),
        }
        if kind not in maps:
            raise ValueError(f"kind is {kind!r}; give one of {', '.join(maps)}")
        if kind in ("matrix", "solve"):
            self.strongest(0)  # Refuses a model without eigenvalues.
        direct, adjoint = (_on_columns(call) for call in maps[kind])
        return LinearOperator(
            (len(self), len(self)),
            matvec=direct,
            matmat=direct,
            rmatvec=adjoint,
            rmatmat=adjoint,
            dtype=np.float64 if self.is_real else np.complex128,
        )

    def _deviations(self) -> Array | float:
        return 1.0 if self.standard_deviations is None else self.standard_deviations

    def strongest(self, count: int | None = None) -> Array:
        """The indices of the coefficients by falling eigenvalue, or the first `count`."""
        count = len(self) if count is None else whole(count, "count")
        return np.array(self._inner.strongest(count), np.intp)

    def log_determinant(self) -> float:
        """The natural logarithm of the determinant of `R`."""
        return self._inner.log_determinant()

    @property
    def name(self) -> str:
        """A short name, such as "dct2 8x8"."""
        return self._inner.name()

    @property
    def recipe(self) -> str:
        """How `U` is made of kernels."""
        return self._inner.recipe()

    @property
    def is_real(self) -> bool:
        """Whether real values give real coefficients."""
        return self._inner.is_real()

    @cached_property
    def group(self) -> Group:
        """The symmetry that was found or given."""
        return Group._wrap(self._inner.group())

    @cached_property
    def eigenvalues(self) -> Array | None:
        """The variance of each coefficient; None for a model made from a group alone."""
        return _array(self._inner.eigenvalues())

    @cached_property
    def standard_deviations(self) -> Array | None:
        """What a standardised model divides each variable by."""
        return _array(self._inner.standard_deviations())

    @cached_property
    def mean(self) -> Array | None:
        """The mean of each variable, if the model was fitted to samples."""
        parts = _array(self._inner.mean())
        if parts is None:
            return None
        return parts.view(np.complex128)[:, 0] if parts[:, 1].any() else parts[:, 0]

    @cached_property
    def names(self) -> Names:
        """The variables' names, if they have any."""
        return tuple(self._inner.names() or ()) or None

    @property
    def shape(self) -> tuple[int, ...] | None:
        """The sides of the grid, if the transform reads the variables as one."""
        return tuple(self._inner.shape() or ()) or None

    @cached_property
    def labels(self) -> tuple[Label, ...]:
        """The meaning of each coefficient."""
        return tuple(Label(c, tuple(f), tuple(s)) for c, f, s in self._inner.labels())

    def __len__(self) -> int:
        return self._inner.variables()

    def __eq__(self, other: object) -> bool:
        return (
            self._inner.equals(other._inner)
            if isinstance(other, Model)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return hash((len(self), self.name))

    def __reduce__(self) -> tuple[Any, ...]:
        return Model.from_json, (self.to_json(),)

    def __repr__(self) -> str:
        return f"<Model {self.name!r} of {len(self)} variables>"


def _array(values: list[Any] | None) -> Array | None:
    return None if values is None else read_only(np.array(values))


def _on_columns(call: Callable[[Array], Array]) -> Callable[[Array], Array]:
    return lambda columns: call(np.asarray(columns).T).T
