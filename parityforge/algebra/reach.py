"""A matrix that grows column by column while any ``strength`` of its columns stay independent.

The table says, of each vector, how few columns combine to it. A column is a number, as in `Space`.
Columns are taken back in the reverse order of their arrival, as a depth-first search needs.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.elements import Tables, tables_of, times
from parityforge.algebra.field import Field
from parityforge.algebra.jit import inline, lazy_kernel


class Reach(NamedTuple):
    """Which vectors are combinations of few columns. A vector may become the next column exactly
    when its entry of ``fewest`` is ``strength``."""

    strength: int
    fewest: NDArray[np.uint8]
    """For each vector, the fewest columns that it is a combination of, capped at ``strength``."""
    near: NDArray[np.int32]
    """The vectors whose entry is at most ``strength - 2``: those that a new column extends."""
    trail: NDArray[np.int32]
    """Each change to ``fewest``, as 256 times the vector plus its former entry."""
    marks: NDArray[np.int64]
    """For each number of columns, how much of ``near`` and of ``trail`` is in use."""
    halves: NDArray[np.int64]
    """Working memory: what adding one vector makes of each low half and each high half."""


def empty_reach(field: Field, rows: int, strength: int, most_columns: int) -> Reach:
    """The table of a matrix without columns. It may have at most 2^23 vectors."""
    size = field.order**rows
    fewest = np.full(size, strength, dtype=np.uint8)
    fewest[0] = 0
    marks = np.zeros((most_columns + 1, 2), dtype=np.int64)
    marks[0, 0] = strength >= 2
    trail = np.empty(size * max(0, strength - 1), dtype=np.int32)
    halves = np.empty((2, field.order ** -(-rows // 2)), dtype=np.int64)
    return Reach(strength, fewest, np.zeros(size, dtype=np.int32), trail, marks, halves)


def greedy_columns(field: Field, rows: int, strength: int, most: int) -> tuple[list[int], Reach]:
    """After the identity, take the least vector allowed until there are ``most`` or none is left.

    >>> greedy_columns(Field.of(2), 4, 3, 99)[0]
    [1, 2, 4, 8, 7, 11, 13, 14]
    """
    reach, columns = empty_reach(field, rows, strength, most), list[int]()
    for count in range(most):
        column = field.order**count if count < rows else int(np.argmax(reach.fewest))
        if reach.fewest[column] < strength:
            break
        add_column(reach, count, column, tables_of(field))
        columns.append(column)
    return columns, reach


def _adding_lines(reach: Reach, count: int, column: int, field: Tables) -> int:
    per_sum = 30 if field.characteristic == 2 else 150
    return per_sum * (int(reach.marks[count, 0]) + 4) * (field.order - 1)


@lazy_kernel(_adding_lines)
def add_column(reach: Reach, count: int, column: int, field: Tables) -> int:
    """Add a column to the ``count`` that are there, and return the number of steps taken."""
    strength, fewest, near, trail, marks, halves = reach
    sources = near_count = marks[count, 0]
    changes = marks[count, 1]
    prime, width = field.characteristic, halves.shape[1]
    by_halves = prime != 2 and sources > 2 * width  # Two look-ups beat a division for each digit.
    for scalar in range(1, field.order):
        multiple = _scaled(field, column, scalar)
        for half in range(width if by_halves else 0):
            halves[0, half] = vector_sum(prime, half, multiple % width)
            halves[1, half] = vector_sum(prime, half, multiple // width) * width
        for source in near[:sources]:
            if by_halves:
                high = np.uint32(source) // np.uint32(width)
                vector = halves[0, source - np.int64(high) * width] + halves[1, high]
            else:
                vector = vector_sum(prime, source, multiple)
            through = fewest[source] + 1
            if through < fewest[vector]:
                if through <= strength - 2 < fewest[vector]:
                    near[near_count] = vector
                    near_count += 1
                trail[changes] = 256 * vector + np.int64(fewest[vector])
                changes += 1
                fewest[vector] = through
    marks[count + 1, 0], marks[count + 1, 1] = near_count, changes
    return int((sources + 8) * (field.order - 1) * (1 if prime == 2 else 8))


@lazy_kernel(lambda reach, count: 10 * int(reach.marks[count, 1] - reach.marks[count - 1, 1]))
def drop_column(reach: Reach, count: int) -> None:
    """Take back the last of ``count`` columns."""
    for change in range(reach.marks[count, 1] - 1, reach.marks[count - 1, 1] - 1, -1):
        reach.fewest[reach.trail[change] >> 8] = reach.trail[change] & 255


@inline
def vector_sum(prime: int, first: int, second: int, factor: int = 1) -> int:
    """``first + factor * second``, for a non-zero factor in the prime field."""
    a, b = int(np.int64(first)), int(np.int64(second))
    total = a ^ b
    if prime != 2:
        total, place = 0, 1
        while a or b:
            total += (a + factor * b) % prime * place
            a, b, place = a // prime, b // prime, place * prime
    return total


@inline
def _scaled(field: Tables, vector: int, scalar: int) -> int:
    total, place, rest = 0, 1, vector
    while rest:
        total += times(field, rest % field.order, scalar) * place
        rest, place = rest // field.order, place * field.order
    return total
