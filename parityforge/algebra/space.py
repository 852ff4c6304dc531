"""Short vectors over a field as whole numbers, so that they can index tables."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.field import Field, Matrix

Numbers: TypeAlias = NDArray[np.int64]

MAX_VECTORS = 2**62


@dataclass(frozen=True)
class Space:
    """GF(q)^dimension. A vector's number has its entries as digits in base q, the first lowest.

    >>> space = Space(Field.of(3), 2)
    >>> space.digits(5).tolist(), int(space.add(5, 7)), space.points().tolist()
    ([2, 1], 0, [1, 3, 4, 5])
    """

    field: Field
    dimension: int

    @property
    def size(self) -> int:
        """The number of vectors."""
        return int(self.field.order**self.dimension)

    @cached_property
    def units(self) -> Numbers:
        """The unit vectors."""
        return self.field.order ** np.arange(self.dimension, dtype=np.int64)

    def digits(self, numbers: ArrayLike) -> Matrix:
        """The entries of vectors, along a new last axis."""
        entries = np.asarray(numbers, dtype=np.int64)[..., None] // self.units % self.field.order
        return entries.astype(self.field.dtype)

    def numbers(self, digits: Matrix) -> Numbers:
        """The inverse of `digits`."""
        return np.asarray(digits.astype(np.int64) @ self.units)

    def add(self, left: ArrayLike, right: ArrayLike) -> Numbers:
        """Sums, with broadcasting."""
        a, b, p = np.asarray(left, np.int64), np.asarray(right, np.int64), self.field.characteristic
        if p == 2:
            return a ^ b
        total = np.zeros(np.broadcast_shapes(a.shape, b.shape), dtype=np.int64)
        for place in p ** np.arange(self.dimension * self.field.degree):
            total += (a // place + b // place) % p * place
        return total

    def multiples(self, numbers: ArrayLike) -> Numbers:
        """The vectors times 1, 2, ..., q - 1, along a new last axis."""
        if self.field.order == 2:
            return np.asarray(numbers, np.int64)[..., None]
        factors = np.arange(1, self.field.order)[:, None]
        return self.numbers(self.field.multiply(self.digits(numbers)[..., None, :], factors))

    def points(self) -> Numbers:
        """The least multiple of each non-zero vector, ascending: its last non-zero entry is 1."""
        ranges = [np.arange(unit, 2 * unit) for unit in self.units]
        return np.concatenate([np.zeros(0, dtype=np.int64), *ranges])

    def random_points(self, most: int, random: np.random.Generator) -> Numbers:
        """Distinct ones of the `points`: ``most`` of them, or all."""
        starts, total = np.cumsum(self.units) - self.units, int(self.units.sum())
        places = random.choice(total, min(total, most), replace=False)
        leading = np.searchsorted(starts, places, "right") - 1
        return np.asarray(self.units[leading] + places - starts[leading])
