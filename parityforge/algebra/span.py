"""Elimination over GF(2) on vectors that arrive one at a time, each held as a whole number.

`Span` is for Python, where a vector has any length. `extend_basis` is for kernels, where it is one
machine word. A whole matrix is reduced by `bits.reduce_packed`.
"""

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import lowest_bit
from parityforge.algebra.jit import kernel


class Span:
    """The span of some vectors. A set of them is a bit mask, in the order of their arrival.

    >>> span = Span()
    >>> span.add(0b011), span.add(0b110), span.add(0b101)
    (0, 0, 7)
    >>> span.subset_with_sum(0b101), span.subset_with_sum(0b100)
    (3, None)
    """

    def __init__(self) -> None:
        self._basis: list[tuple[int, int]] = []
        self._count = 0

    def add(self, vector: int) -> int:
        """Add a vector. Return a set with it that sums to zero, or 0 if it is independent."""
        rest, subset = self._reduce(vector, 1 << self._count)
        self._count += 1
        if rest:
            self._basis.append((rest, subset))
        return 0 if rest else subset

    def subset_with_sum(self, total: int) -> int | None:
        """A set of the vectors that has this sum, or None if there is none."""
        rest, subset = self._reduce(total, 0)
        return None if rest else subset

    def _reduce(self, vector: int, subset: int) -> tuple[int, int]:
        for known, its_subset in self._basis:
            if vector ^ known < vector:  # The vector has the highest one of ``known``.
                vector, subset = vector ^ known, subset ^ its_subset
        return vector, subset


@kernel
def extend_basis(basis: NDArray[np.int64], vector: int) -> int:
    """Reduce a vector by the basis, and store and return what is left: zero if it is dependent.

    ``basis[b]`` is the vector whose lowest one is bit b, or zero if there is none.
    """
    rest = vector
    while rest:
        place = np.uint64(lowest_bit(rest))
        if not basis[place]:
            basis[place] = rest
            break
        rest ^= basis[place]
    return rest
