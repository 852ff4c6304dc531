"""The erasure profile of any array code, by binary rank on H.

Patterns with a common prefix share its elimination. What is left of H on the last two columns of
a pattern fits one machine word a row, so those are eliminated for many patterns at once, one
pattern to a vector lane.

With two cells to a column, and the four rows of H that vanish on the prefix:

    pieces: the later columns        lanes: a pair of them in each word
      a    b    c                      a b    a c    b c
      10   01   11                     1001   1011   0111
      01   00   01                     0100   0101   0001
      00   10   10                     0010   0010   1010
      00   01   00                     0001   0000   0100

Each row in turn clears its top bit from the rows below, in all lanes at once. A lane is fatal if
fewer rows stay non-zero than the pair has cells. Here that is only (a, c).
"""

import time
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import ONE, Words, lowest_bit, pack
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import inline, kernel, lazy_kernel
from parityforge.algebra.vectors.aligned import aligned_zeros
from parityforge.algebra.vectors.lanes import (
    VECTOR_BYTES,
    equal_lanes,
    load,
    minimum,
    spread,
    store,
    xor,
)
from parityforge.checkers.erasure.profile import ErasureProfile, PatternCount, pattern_counts

Integers = NDArray[np.int64]

_MOST_WORK = 4 * 10**11
_WORK_PER_CALL = 10**8


def most_countable(length: int, rows: int, height: int, work: int = _MOST_WORK) -> int:
    """The most erasures whose patterns can all be tried: by default, within a few minutes."""
    for erasures in range(1, length + 1):
        if comb(length, erasures) * _work_per_pattern(rows, height, erasures) > work:
            return erasures - 1
    return length


def _work_per_pattern(rows: int, height: int, erasures: int) -> int:
    left = max(rows, height - (erasures - 2) * rows)
    return 200 + left * left * (1 + rows // 32)


def profile_by_rank(
    check: Matrix, rows: int, most_erasures: int, ring: bool = False, deadline: float | None = None
) -> ErasureProfile:
    """Count the fatal patterns of up to ``most_erasures`` columns, each of ``rows`` cells.

    At ``deadline``, a reading of `time.monotonic`, the profile ends with the last whole size.

    >>> profile_by_rank(np.array([[1, 0, 1], [0, 1, 0]]), 1, 2).counts[-1]
    PatternCount(erasures=2, clusters=2, fatal=1, total=1, witness=(0, 2))
    """
    height, length = len(check), check.shape[1] // rows
    words = pack(check).T
    counts: list[PatternCount] = []
    for erasures in range(1, most_erasures + 1):
        tail = min(erasures, 2, 64 // rows)
        prefix = np.arange(erasures - tail)
        levels = np.zeros((len(prefix) + 1, len(words) + 1, height), dtype=np.uint64)
        levels[0, :-1] = words
        lane = np.dtype(np.uint32 if tail * rows <= 32 else np.uint64)
        lanes = (
            aligned_zeros(height * 2 * VECTOR_BYTES).reshape(height, 2 * VECTOR_BYTES).view(lane)
        )
        found = np.zeros((erasures + 1, 1 + erasures), dtype=np.int64)
        patterns = 1 + _WORK_PER_CALL // _work_per_pattern(rows, height, erasures)
        while not _scan(levels, rows, length, ring, prefix, lanes, found, patterns):
            if deadline is not None and time.monotonic() > deadline:
                return ErasureProfile(length, ring, tuple(counts))
        counts += pattern_counts(found.tolist(), length, ring)
    return ErasureProfile(length, ring, tuple(counts))


@kernel
def _eliminate(levels: Words, depth: int, column: int, rows: int, masks: Words) -> bool:
    """Make level ``depth + 1``: the sums of rows that vanish on one more array column.

    ``levels[d, word, row]`` uses its first ``height - d * rows`` rows. False if a pivot fails.
    This is the transpose of the layout of `clear_column`, so that a pivot is added to many rows in
    one vector instruction. That is over twice as fast on RC codes.
    """
    _, width, height = levels.shape
    live, level = height - depth * rows, depth + 1
    for word in range(column * rows >> 6, width - 1):
        for row in range(live):
            levels[level, word, row] = levels[depth, word, row]
    for cell in range(column * rows, (column + 1) * rows):
        first, place = cell >> 6, np.uint64(cell & 63)
        live -= 1
        pivot = live
        while pivot >= 0 and not levels[level, first, pivot] >> place & ONE:
            pivot -= 1
        if pivot < 0:
            return False
        for row in range(pivot):
            masks[row] = np.uint64(0) - (levels[level, first, row] >> place & ONE)
        for word in range(first, width - 1):
            value = levels[level, word, pivot]
            levels[level, word, pivot] = levels[level, word, live]
            for row in range(pivot):
                levels[level, word, row] ^= masks[row] & value
    return True


@inline
def _cut(levels: Words, depth: int, live: int, start: int, rows: int, pieces: Any) -> None:
    """Set ``pieces[row, column]`` to the bits that a row has in each column from ``start`` on."""
    mask = ~np.uint64(0) >> np.uint64(64 - rows)
    for column in range(start, pieces.shape[1] - VECTOR_BYTES):
        word, place = column * rows >> 6, np.uint64(column * rows & 63)
        for row in range(live):
            above = levels[depth, word + 1, row] << ONE << (np.uint64(63) - place)
            pieces[row, column] = (levels[depth, word, row] >> place | above) & mask


@inline
def _fill(lanes: Any, used: int, pieces: Any, live: int, left: int, right: int, shift: int) -> None:
    """From lane ``used`` on, put column ``left``, if shifted, beside each one from ``right`` on.

    Rows of ``lanes`` and ``pieces`` are padded, so that whole vectors may run past their ends.
    """
    factor = ONE << np.uint64(shift) if shift else np.uint64(0)
    for row in range(live):
        beside = spread(lanes, pieces[np.uint64(row), np.uint64(left)] * factor)
        run = load(pieces, row * pieces.shape[1] + right)
        store(lanes, row * lanes.shape[1] + used, xor(run, beside))


@inline
def _deficient(lanes: Any, live: int, rank: int, spare: Integers) -> int:
    """A mask of the lanes whose first ``live`` rows have less than this rank.

    ``min(x, x ^ pivot)`` clears the pivot's top bit from x, with no branch and no search. That
    is some 50 times as fast as `extend_basis` on each lane, for 20 rows.
    """
    width = 2 * VECTOR_BYTES // lanes.itemsize
    for row in range(0, live - 1, 2):
        upper, lower = load(lanes, row * width), load(lanes, (row + 1) * width)
        lower = minimum(lower, xor(lower, upper))
        store(lanes, (row + 1) * width, lower)
        for later in range(row + 2, live):
            rest = load(lanes, later * width)
            rest = minimum(rest, xor(rest, upper))
            store(lanes, later * width, minimum(rest, xor(rest, lower)))
    # spare[i] marks the lanes with more than i zero rows.
    for zeros in range(live - rank + 1):
        spare[zeros] = 0
    for row in range(live):
        zero = equal_lanes(load(lanes, row * width), 0)
        for zeros in range(min(row, live - rank), 0, -1):
            spare[zeros] |= spare[zeros - 1] & zero
        spare[0] |= zero
    return int(spare[live - rank])


@inline
def record_fatal(pattern: Integers, length: int, ring: bool, found: Integers) -> None:
    """Count a fatal pattern. ``found[clusters]`` is the count and then the first witness."""
    clusters = 1
    for place in range(1, len(pattern)):
        clusters += pattern[place] - pattern[place - 1] > 1
    if ring and clusters > 1 and pattern[-1] - pattern[0] == length - 1:
        clusters -= 1
    if found[clusters, 0] == 0:
        for place in range(len(pattern)):
            found[clusters, 1 + place] = pattern[place]
    found[clusters, 0] += 1


def _scan_lines(levels: Words, rows: int, length: int, *others: Any) -> int:
    erasures = len(others[3]) - 1
    return 2 * comb(length, erasures) * _work_per_pattern(rows, levels.shape[2], erasures)


@lazy_kernel(_scan_lines)
def _scan(
    levels: Words,
    rows: int,
    length: int,
    ring: bool,
    prefix: Integers,
    lanes: Any,
    found: Integers,
    patterns: int,
) -> bool:
    """Try about so many patterns from ``prefix`` on, and move it along. True after the last."""
    height, width = len(lanes), VECTOR_BYTES // lanes.itemsize
    size, erasures = len(prefix), len(found) - 1
    tail, live = erasures - size, height - size * rows
    pattern, ends = np.empty(erasures, np.int64), np.empty((2, width), np.int64)
    pieces = np.empty((height, length + VECTOR_BYTES), lanes.dtype)
    masks, spare = np.empty(height, np.uint64), np.empty(height + 1, np.int64)
    done = 0  # The levels up to this one belong to the prefix.
    while patterns > 0:
        while done < size and _eliminate(levels, done, prefix[done], rows, masks):
            done += 1
        hopeless = done < size or live < tail * rows
        for place in range(size):
            pattern[place] = prefix[place]
        left = prefix[-1] + 1 if size else 0
        if tail == 0 and hopeless:
            record_fatal(pattern, length, ring, found)
        if tail and not hopeless:
            _cut(levels, size, live, left, rows, pieces)
        right = left + tail - 1
        while tail and right < length:
            used = 0
            while used < width and right < length:
                run = min(width - used, length - right)
                for lane in range(run):
                    ends[0, used + lane], ends[1, used + lane] = left, right + lane
                if not hopeless:
                    _fill(lanes, used, pieces, live, left, right, rows * (tail - 1))
                used, right = used + run, right + run
                if right == length and tail == 2:
                    left, right = left + 1, left + 2
            fatal = (1 << used) - 1
            if not hopeless:
                fatal &= _deficient(lanes, live, tail * rows, spare)
            while fatal:
                pattern[size] = ends[0, lowest_bit(fatal)]
                pattern[-1] = ends[1, lowest_bit(fatal)]
                record_fatal(pattern, length, ring, found)
                fatal &= fatal - 1
            patterns -= used
        patterns -= 1
        place = size - 1
        while place >= 0 and prefix[place] == length - erasures + place:
            place -= 1
        if place < 0:
            return True
        for later in range(size - 1, place - 1, -1):
            prefix[later] = prefix[place] + 1 + later - place
        done = min(done, place)
    return False
