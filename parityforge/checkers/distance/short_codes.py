"""Brouwer-Zimmermann for a short binary code, in one call of a kernel.

A search tries thousands of such codes a second. Planning the steps, as `DistanceSearch` does, would
take many times as long as the few levels that settle most of them.
"""

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import ONE, Words, clear_column, pack, popcount, unpack
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import inline, lazy_kernel

SECONDS = 1e-3
"""More than a call takes."""

_LONGEST = 128
_MOST_WORDS = 2**17
_MOST_SETS = 8
_MOST_SHARED = 3
"""An information set that shares more columns with earlier ones raises the bound too late."""


def settle_short(rows: Matrix, at_least: int, target: int | None) -> tuple[int, Matrix] | None:
    """A lower bound and a word that settle the question, or None if that takes more work.

    The question is the distance, or whether it reaches ``target``.
    """
    height, length = rows.shape
    has_second_set = 2 * height <= length + _MOST_SHARED
    if length > _LONGEST or max(height, at_least) > length or not height:
        return None
    if target is None and not has_second_set:
        return None
    target = length + 1 if target is None else min(max(target, 0), length + 1)
    lower, word = _settle(pack(rows), length, int(max(at_least, 1)), int(target))
    return (int(lower), unpack(word, length)) if lower else None


@lazy_kernel(lambda rows, *_: 8 * rows.shape[1] * min(_MOST_WORDS, 8 << len(rows)))
def _settle(rows: Words, length: int, at_least: int, target: int) -> tuple[int, Words]:
    """The bound is 0 if the words to weigh ran out. A target past the length asks for no target."""
    sets, shared = _information_sets(rows, length)
    dimension = sets.shape[1]
    lightest = np.zeros(rows.shape[1], dtype=np.uint64)
    lower, upper = at_least, length + 1
    enough = target if target <= length else 0  # Any word lighter than this settles it.
    # A word not yet seen has more ones on each set than the level done there.
    floors = np.zeros(len(sets), dtype=np.int64)
    words, weighed = 1, 0
    for level in range(1, dimension + 1):
        words = words * (dimension - level + 1) // level
        for number in range(len(sets)):
            weighed += words
            if weighed > _MOST_WORDS:
                return 0, lightest
            upper = _weigh_level(sets[number], level, upper, max(enough, lower + 1), lightest)
            if upper < enough or upper <= lower:  # It may have stopped part way through the level.
                return lower, lightest
            floors[number] = max(0, level + 1 - shared[number])
            lower = upper if level == dimension else max(lower, min(upper, floors.sum()))
            if lower >= min(upper, target):
                return lower, lightest
    return 0, lightest


@inline
def _information_sets(rows: Words, length: int) -> tuple[Words, NDArray[np.int64]]:
    """A systematic basis on each of some sets, and how many columns it shares with earlier ones."""
    sets = np.empty((_MOST_SETS, len(rows), rows.shape[1]), dtype=np.uint64)
    shared = np.zeros(_MOST_SETS, dtype=np.int64)
    used = np.zeros(length, dtype=np.bool_)
    basis, count, dimension = rows.copy(), 0, len(rows)
    while count < _MOST_SETS:
        earlier, rank = used.copy(), 0
        for step in range(2 * length):  # The unused columns, then the others.
            column = step % length
            if earlier[column] == (step >= length) and _make_pivot(basis, rank, column):
                used[column] = True
                shared[count] += step >= length
                rank += 1
            if rank == dimension:
                break
        dimension = rank
        if shared[count] > min(_MOST_SHARED, dimension - 1):
            break
        for row in range(dimension):
            for word in range(rows.shape[1]):
                sets[count, row, word] = basis[row, word]
        count += 1
    return sets[:count, :dimension], shared


@inline
def _make_pivot(basis: Words, rank: int, column: int) -> bool:
    """Leave row ``rank`` the only one with a one in the column, unless no row from it on has."""
    at, bit = column >> 6, ONE << np.uint64(column & 63)
    found = rank
    while found < len(basis) and not basis[found, at] & bit:
        found += 1
    if found < len(basis):
        for word in range(basis.shape[1]):
            basis[rank, word], basis[found, word] = basis[found, word], basis[rank, word]
        clear_column(basis, rank, column, 0, rank, 0)
        clear_column(basis, rank, column, found + 1, len(basis), 0)
    return found < len(basis)


@inline
def _weigh_level(basis: Words, level: int, upper: int, enough: int, lightest: Words) -> int:
    """Weigh the sums of ``level`` rows, until one is lighter than ``enough``. Keep the lightest."""
    height, width = basis.shape
    sums = np.zeros((level, width), dtype=np.uint64)  # At each depth, of the rows chosen above it.
    next_row = np.zeros(level, dtype=np.int64)
    depth = 0
    while depth >= 0 and upper >= enough:
        row = next_row[depth]
        if depth == level - 1:
            for last in range(row, height):
                weight = 0
                for word in range(width):
                    weight += popcount(sums[depth, word] ^ basis[last, word])
                if weight < upper:
                    upper = weight
                    for word in range(width):
                        lightest[word] = sums[depth, word] ^ basis[last, word]
            depth -= 1
        elif row > height - level + depth:
            depth -= 1
        else:
            for word in range(width):
                sums[depth + 1, word] = sums[depth, word] ^ basis[row, word]
            next_row[depth] = next_row[depth + 1] = row + 1
            depth += 1
    return upper
