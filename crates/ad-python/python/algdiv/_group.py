"""Permutation groups."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, Names, read_only
from ._calls import interruptible, whole
from ._matrices import dense_matrix_of


@dataclasses.dataclass(frozen=True, eq=False)
class CharacterTable:
    """The irreducible characters of a group.

    Attributes
    ----------
    values : ndarray
        A row for each irreducible and a column for each conjugacy class.
    representatives, class_sizes : ndarray
        For each class, the images of one element, and the number of elements.
    dimensions, indicators, multiplicities : ndarray
        For each irreducible, its dimension; 1, 0 or -1 if it is real, complex or
        quaternionic; and how often it occurs in the action on the points.
    """

    values: Array
    representatives: Array
    class_sizes: Array
    dimensions: Array
    indicators: Array
    multiplicities: Array


class Group:
    """A group of permutations of the points 0 to `degree` - 1.

    Parameters
    ----------
    spec : str
        An expression such as "Z8", "D6 x S3" or "Z4 wr S3", or generators as cycles,
        such as "(0 1 2), (0 1) on 5".

    Examples
    --------
    >>> square = Group("D4")
    >>> square.order, square.orbits
    (8, [[0, 1, 2, 3]])
    >>> sorted(square.characters().dimensions.tolist())
    [1, 1, 1, 1, 2]
    >>> [1, 2, 3, 0] in square, Group("Z4") <= square
    (True, True)
    """

    _inner: _native.Group

    def __init__(self, spec: str) -> None:
        if not isinstance(spec, str):
            raise TypeError(
                f"spec is {type(spec).__name__}; give an expression such as 'D8', "
                "or call Group.from_generators"
            )
        self._inner = interruptible(lambda: _native.Group.parse(spec, None, None))

    @classmethod
    def _wrap(cls, inner: _native.Group) -> Group:
        group = cls.__new__(cls)
        group._inner = inner
        return group

    @classmethod
    def from_generators(
        cls, generators: Iterable[ArrayLike], degree: int | None = None
    ) -> Group:
        """The group of these permutations, each given as the image of every point.

        >>> Group.from_generators([[1, 2, 0], [1, 0, 2]]).order
        6
        """
        rows = [_points(generator) for generator in generators]
        if degree is None and not rows:
            raise ValueError("there are no generators; give the degree")
        degree = len(rows[0]) if degree is None else whole(degree, "degree")
        return cls._wrap(_native.Group.generated(degree, rows))

    @property
    def degree(self) -> int:
        """The number of points."""
        return self._inner.degree()

    @cached_property
    def order(self) -> int:
        """The exact number of elements."""
        return int.from_bytes(interruptible(self._inner.order), "little")

    @cached_property
    def name(self) -> str | None:
        """A name such as "D8" or "Z4 x Z6", if one is recognised."""
        return interruptible(self._inner.name)

    @cached_property
    def generators(self) -> Array:
        """A row for each generator, which holds the image of every point."""
        return read_only(interruptible(self._inner.generators))

    @property
    def cycles(self) -> list[list[list[int]]]:
        """Each generator as its cycles, without the fixed points."""
        return interruptible(self._inner.cycles)

    @property
    def orbits(self) -> list[list[int]]:
        """The orbits, fixed points included, each sorted."""
        return self._inner.orbits()

    @property
    def is_transitive(self) -> bool:
        """Whether there is just one orbit."""
        return len(self.orbits) == 1

    @property
    def is_abelian(self) -> bool:
        """Whether all elements commute."""
        return interruptible(self._inner.is_abelian)

    def elements(self) -> Array:
        """Every element of a small group, as a row of images."""
        return interruptible(self._inner.elements)

    def stabilizer(self, point: int) -> Group:
        """The subgroup that fixes a point."""
        point = whole(point, "point")
        return self._wrap(interruptible(lambda: self._inner.stabilizer(point)))

    def characters(self) -> CharacterTable:
        """The character table of a small group."""
        values, elements, sizes, indicators, counts = interruptible(
            self._inner.characters
        )
        identity = (elements == np.arange(self.degree)).all(axis=1).argmax()
        dimensions = np.rint(values[:, identity].real).astype(int)
        return CharacterTable(
            values,
            elements,
            np.array(sizes),
            dimensions,
            np.array(indicators),
            np.array(counts),
        )

    def average(self, matrix: ArrayLike) -> Array:
        """The nearest invariant matrix: the mean of `P A Pᵀ` over the group.

        >>> Group("Z2").average([[1, 2], [4, 3]])
        array([[2., 3.],
               [3., 2.]])
        """
        entries, _ = dense_matrix_of(matrix)
        return interruptible(lambda: self._inner.average(entries))

    def to_dict(self) -> dict[str, Any]:
        """What `algdiv group --json` prints, the components of the action included."""
        return json.loads(interruptible(self._inner.json))

    def __contains__(self, permutation: ArrayLike) -> bool:
        images = _points(permutation)
        return interruptible(lambda: self._inner.contains(images))

    def __le__(self, other: Group) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return interruptible(lambda: self._inner.is_subgroup_of(other._inner))

    def __lt__(self, other: Group) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return self.order < other.order and self <= other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return self.order == other.order and self <= other

    def __hash__(self) -> int:
        return hash((self.degree, self.order))

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_cycles, (self.degree, self.cycles)

    def __repr__(self) -> str:
        digits = self.order.bit_length() * 0.30103
        order = self.order if digits < 18 else f"about 1e{digits:.0f}"
        name = f" {self.name}" if self.name else ""
        return f"<Group{name} of order {order} on {self.degree} points>"

    def __str__(self) -> str:
        return interruptible(self._inner.text).rstrip()


def _points(permutation: ArrayLike) -> list[int]:
    images = np.asarray(permutation)
    if images.ndim != 1 or images.dtype.kind not in "iu":
        raise TypeError("a permutation is a list of integers: the image of each point")
    if images.size and images.min() < 0:
        raise ValueError(f"a permutation holds {images.min()}; points count from 0")
    return images.tolist()


def _from_cycles(degree: int, generators: Sequence[Sequence[Sequence[int]]]) -> Group:
    images = np.tile(np.arange(degree), (len(generators), 1))
    for row, cycles in zip(images, generators):
        for cycle in cycles:
            row[cycle] = np.roll(cycle, -1)
    return Group.from_generators(images, degree)


def native_group(
    group: Group | str, variables: int | None = None, names: Names = None
) -> _native.Group:
    """A group, or an expression whose cycles may name the variables."""
    if isinstance(group, Group):
        return group._inner
    if not isinstance(group, str):
        raise TypeError(
            f"group is {type(group).__name__}; give a Group or an expression"
        )
    names = names if names and len(names) == variables else None
    return interruptible(lambda: _native.Group.parse(group, variables, names))
