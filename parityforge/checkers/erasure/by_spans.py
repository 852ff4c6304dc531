"""The fatal losses of a code over GF(256), by elimination on bytes.

The losses that share all but their last two disks share one elimination. What is then left of each
later column is scaled to begin with 1, so two of them are dependent if they are equal, or if one
is zero. A loss thus costs one comparison, where binary rank needs an elimination.
"""

import time
from collections.abc import Sequence
from functools import cache
from math import comb

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.byte_field import byte_products
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import inline, kernel
from parityforge.checkers.erasure.by_rank import record_fatal
from parityforge.checkers.erasure.profile import PatternCount, pattern_counts

Integers = NDArray[np.int64]
Keys = NDArray[np.uint64]

_PREFIXES_PER_CALL = 10**5


def work_to_count(length: int, height: int, erasures: int) -> int:
    """About the nanoseconds that the losses of so many of ``length`` columns take."""
    left = max(2, height - erasures + 2)
    return comb(length, erasures) // 2 + (10 + 3 * left) * comb(length, max(0, erasures - 1))


def counts_by_spans(
    check: Matrix, erasures: int, ring: bool = False, deadline: float | None = None
) -> list[PatternCount] | None:
    """The losses of one size, by their clusters. None if the ``deadline`` comes first.

    >>> counts_by_spans(np.array([[1, 0, 2], [0, 1, 0]]), 2)[-1]
    PatternCount(erasures=2, clusters=2, fatal=1, total=1, witness=(0, 2))
    """
    found = _found(check, 0, erasures, ring, deadline)
    return None if found is None else pattern_counts(found.tolist(), check.shape[1], ring)


def fatal_with(check: Matrix, lost: Sequence[int], further: int) -> tuple[int, list[int]]:
    """How many losses of the ``lost`` columns and so many others are fatal, and one that is.

    >>> fatal_with(np.array([[1, 0, 2], [0, 1, 0]]), [2], 1)
    (1, [0, 2])
    """
    order = [*lost, *sorted(set(range(check.shape[1])).difference(lost))]
    found = _found(check[:, order], len(lost), len(lost) + further, False, None)
    assert found is not None
    fatal = int(found[:, 0].sum())
    witness = found[found[:, 0].argmax(), 1:] if fatal else ()
    return fatal, sorted(order[place] for place in witness)


@cache
def byte_inverses() -> Matrix:
    """The inverse of each byte, and 0 for 0."""
    inverses: Matrix = (byte_products() == 1).argmax(axis=1).astype(np.uint8)
    return inverses


def _found(
    check: Matrix, fixed: int, erasures: int, ring: bool, deadline: float | None
) -> Integers | None:
    """The table of `record_fatal`, for the losses that hold the first ``fixed`` columns."""
    prefix = np.arange(max(fixed, erasures - 2))
    levels = np.zeros((len(prefix) + 1, *check.T.shape), dtype=np.uint8)
    levels[0] = check.T
    found = np.zeros((erasures + 1, 1 + erasures), dtype=np.int64)
    while not _scan(levels, prefix, fixed, ring, byte_products(), byte_inverses(), found):
        if deadline is not None and time.monotonic() > deadline:
            return None
    return found


@inline
def _eliminate(levels: Matrix, depth: int, column: int, times: Matrix, inverses: Matrix) -> bool:
    """Make ``levels[depth + 1]``: the later columns, less one more. False if that one is zero."""
    last = levels.shape[2] - depth - 1
    pivot = last
    while pivot >= 0 and levels[depth, column, pivot] == 0:
        pivot -= 1
    if pivot < 0:
        return False
    scale = inverses[levels[depth, column, pivot]]
    for row in range(last):
        source = np.uint64(last if row == pivot else row)
        factor = times[scale, levels[depth, column, source]]
        for later in range(np.uint64(column + 1), np.uint64(levels.shape[1])):
            above = times[factor, levels[depth, later, np.uint64(pivot)]]
            levels[depth + 1, later, row] = levels[depth, later, source] ^ above
    return True


@inline
def _normalise(
    level: Matrix, start: int, live: int, times: Matrix, inverses: Matrix, keys: Keys
) -> None:
    """Scale the later columns to begin with 1. A key is 0 only for a column of zeros."""
    for column in range(np.uint64(start), np.uint64(len(level))):
        key, scale = np.uint64(0), np.uint8(0)
        for row in range(np.uint64(live)):
            scale = scale if scale else inverses[level[column, row]]
            level[column, row] = times[scale, level[column, row]]
            key = key * np.uint64(257) + np.uint64(level[column, row])
        keys[column] = key << np.uint64(1) | np.uint64(scale != 0)


@inline
def _are_equal(level: Matrix, live: int, left: int, right: int) -> bool:
    difference = 0
    for row in range(live):
        difference |= level[left, row] ^ level[right, row]
    return difference == 0


@kernel
def _scan(
    levels: Matrix,
    prefix: Integers,
    fixed: int,
    ring: bool,
    times: Matrix,
    inverses: Matrix,
    found: Integers,
) -> bool:
    """Try some prefixes from ``prefix`` on, and move it along. True after the last."""
    length, size, erasures = levels.shape[1], len(prefix), len(found) - 1
    level, live = levels[size], levels.shape[2] - size
    pattern, keys = np.empty(erasures, np.int64), np.zeros(length, np.uint64)
    done = 0  # The levels up to this one belong to the prefix.
    for _ in range(_PREFIXES_PER_CALL):
        while done < size and _eliminate(levels, done, prefix[done], times, inverses):
            done += 1
        start = prefix[-1] + 1 if size else 0
        _normalise(level, start, live if done == size else 0, times, inverses, keys)
        for place in range(size):
            pattern[place] = prefix[place]
        if size == erasures and done < size:
            record_fatal(pattern, length, ring, found)
        for left in range(start, length if size < erasures else 0):
            pattern[size], key = left, keys[left]
            if size + 1 == erasures:
                if key == 0:
                    record_fatal(pattern, length, ring, found)
                continue
            for right in range(np.uint64(left + 1), np.uint64(length)):
                other = keys[right]
                if not (key and other) or (key == other and _are_equal(level, live, left, right)):
                    pattern[size + 1] = right
                    record_fatal(pattern, length, ring, found)
        place = size - 1
        while place >= fixed and prefix[place] == length - erasures + place:
            place -= 1
        if place < fixed:
            return True
        for later in range(size - 1, place - 1, -1):
            prefix[later] = prefix[place] + 1 + later - place
        done = min(done, place)
    return False
