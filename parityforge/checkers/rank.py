"""Tests by binary rank on the parity-check matrix H of an array code.

Array column j is the ``rows`` matrix columns from ``j * rows`` on.
"""

import time
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import Words, clear_column, lowest_bit, pack
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import inline, lazy_kernel
from parityforge.algebra.linear import null_space, rank
from parityforge.base.errors import RunError

_STEPS_PER_CALL = 20_000_000
_INDEPENDENT, _DEPENDENT, _PAUSED = range(3)


class Dependency(NamedTuple):
    """A non-zero codeword within a few columns: losing those columns loses data."""

    columns: list[int]
    cells: list[tuple[int, int]]
    """The (row, column) of each one in the codeword."""


def shift_period(check: Matrix, rows: int) -> int:
    """The least T such that moving every codeword T columns along gives a codeword.

    A code of period 1 is cyclic, and one of period T is T-quasi-cyclic (Cassuto 2008,
    Definitions 4.4 and 4.7). The period divides the length, and equals it if there is no symmetry.

    >>> shift_period(np.array([[1, 0, 1, 0]]), rows=1)
    2
    """
    length, own_rank = int(check.shape[1]) // rows, rank(check)
    for period in range(1, length):
        if length % period == 0:
            moved = np.roll(check, period * rows, axis=1)
            if rank(np.vstack([check, moved])) == own_rank:
                return period
    return length


def find_dependency(
    check: Matrix, rows: int, erased: int, period: int | None = None, deadline: float | None = None
) -> Dependency | None:
    """A codeword within at most ``erased`` columns, or None if all such losses can be repaired.

    With the code's `shift_period`, only patterns that begin in the first period are tried.
    At ``deadline``, a reading of `time.monotonic`, a `RunError` is raised.

    >>> find_dependency(np.array([[1, 0, 1], [0, 1, 0]]), rows=1, erased=2)
    Dependency(columns=[0, 2], cells=[(0, 0), (0, 2)])
    """
    length = check.shape[1] // rows
    pattern = np.arange(min(erased, length))
    if not len(pattern):
        return None
    cells = pack(check.T)
    levels = np.empty((len(pattern), *cells.shape), dtype=np.uint64)
    levels[0] = cells
    while (state := _scan(levels, rows, period or length, pattern, _STEPS_PER_CALL)) == _PAUSED:
        if deadline is not None and time.monotonic() > deadline:
            raise RunError("The time limit came before every erasure pattern had been checked.")
    return _codeword_within(check, rows, pattern) if state == _DEPENDENT else None


def _codeword_within(check: Matrix, rows: int, pattern: NDArray[np.int64]) -> Dependency:
    places = (pattern[:, None] * rows + np.arange(rows)).ravel()
    lightest = min(null_space(check[:, places]), key=np.count_nonzero)
    cells = [(place % rows, place // rows) for place in places[lightest != 0].tolist()]
    return Dependency(sorted({column for _, column in cells}), cells)


@inline
def _eliminate(cells: Words, start: int, rows: int, end: int) -> bool:
    """Clear a pivot of each of ``rows`` cells from all later cells; false if one has none."""
    width = cells.shape[1]
    for cell in range(start, start + rows):
        first = 0
        while first < width and cells[cell, first] == 0:
            first += 1
        if first == width:
            return False
        clear_column(cells, cell, 64 * first + lowest_bit(cells[cell, first]), cell + 1, end, first)
    return True


def _lines(levels: Words, rows: int, period: int, *_: object) -> int:
    erased, total, width = levels.shape
    patterns = period * comb(total // rows, erased - 1)
    return int(5 * patterns * erased * rows * rows * (1 + width))


@lazy_kernel(_lines)
def _scan(levels: Words, rows: int, period: int, pattern: NDArray[np.int64], steps: int) -> int:
    """Try patterns in lexicographic order from ``pattern``, which is left at the last one reached.

    ``levels[d]`` holds the cells after column ``pattern[d - 1]``, modulo the first d columns of
    the pattern, so patterns with a common prefix share its elimination.
    """
    erased, total, width = levels.shape
    length = total // rows
    depth = 0
    while True:
        start = pattern[depth] * rows
        if depth == erased - 1:
            # In place: no later pattern reads this column at this level.
            cells, end = levels[depth], start + rows
        else:
            cells, end = levels[depth + 1], total
            for cell in range(start, total):
                for word in range(width):
                    cells[cell, word] = levels[depth, cell, word]
        if not _eliminate(cells, start, rows, end):
            return _DEPENDENT
        steps -= rows * (end - start) * width
        if depth < erased - 1:
            depth += 1
            continue
        while depth >= 0 and pattern[depth] == length - erased + depth:
            depth -= 1
        if depth < 0 or (depth == 0 and pattern[0] + 1 == period):
            return _INDEPENDENT
        pattern[depth] += 1
        for later in range(depth + 1, erased):
            pattern[later] = pattern[later - 1] + 1
        if steps < 0 and depth < erased - 1:
            return _PAUSED
