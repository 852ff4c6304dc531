"""Whether a binary check matrix corrects some errors and detects others.

It does exactly when no error of either set has the syndrome of another that is corrected, the
empty one included. In a partitioned code two errors may share a syndrome if they differ by a
masking word, since either correction gives the message.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import BINARY, Matrix
from parityforge.algebra.linear import product, row_reduce
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.syndromes import SyndromeTable
from parityforge.checkers.faults.kinds import Kind
from parityforge.checkers.faults.listing import batches_of, errors_of

_WORDS_AT_ONCE = 2**10


class Collision(NamedTuple):
    """Two errors with one syndrome, by their wrong cells. The first is to be corrected."""

    corrected: tuple[int, ...]
    other: tuple[int, ...]

    def __str__(self) -> str:
        if not self.corrected:
            return f"{_in_cells(self.other)} has the syndrome of no error at all"
        return f"{_in_cells(self.other)} has the syndrome of {_in_cells(self.corrected)}"


def _in_cells(cells: Sequence[int]) -> str:
    return f"the error in {'cell' if len(cells) == 1 else 'cells'} {', '.join(map(str, cells))}"


def find_collision(
    check: Matrix, masking: Matrix, corrected: Sequence[Kind], detected: Iterable[Kind] = ()
) -> Collision | None:
    """Two errors that the decoder would confuse, or None if there are none.

    >>> from parityforge.checkers.faults.kinds import Burst
    >>> check = np.array([[1, 1, 0], [1, 0, 1]])
    >>> print(find_collision(check, check[:0], [Burst(2)]))
    the error in cells 1, 2 has the syndrome of the error in cell 0
    """
    length = check.shape[1]
    known = errors_of(corrected, length)
    table, (reduced, pivots) = SyndromeTable(check, BINARY, known), row_reduce(masking)
    for kind in (*corrected, *detected):
        for batch in batches_of(kind, length):
            places = table.places_of(batch)
            met = np.flatnonzero(places >= 0)
            met = met[_differ(known.select(places[met]), batch.select(met))]
            for start in range(0, len(met), _WORDS_AT_ONCE):
                rows = met[start : start + _WORDS_AT_ONCE]
                taken, other = known.select(places[rows]), batch.select(rows)
                sums = taken.words(length) ^ other.words(length)
                if len(reduced):
                    sums = sums ^ product(sums[:, pivots], reduced)
                for row in np.flatnonzero(sums.any(axis=1))[:1]:
                    return Collision(taken.supports()[row], other.supports()[row])
    return None


def _differ(some: Patterns, others: Patterns) -> NDArray[np.bool_]:
    """Row by row, for patterns whose cells ascend."""
    both = some.then(others)
    marks = both.cells + both.values
    return np.asarray((marks[: len(some)] != marks[len(some) :]).any(axis=1))
