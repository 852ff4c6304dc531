"""The cyclic MDS codes whose cells are translates of given tiles. A set of checks is one word.

The tiles are laid without overlap in every way, which leaves r checks. Any of those may be the
parity check if the differences of the others have room. At length 12 with r = 3:

    check               0  1  2  3  4  5  6  7  8  9 10 11
    {0, 1, 9} + 1          a  a                       a
    {0, 3, 5} + 3                b        b     b
    {0, 1, 7} + 4                   c  c                 c
    left                P                    .     .

The starters are gathered in a batch. Then they are tested by rank together, one to a vector lane.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import ONE, lowest_bit
from parityforge.algebra.jit import inline, kernel
from parityforge.search.cyclic.tree import Integers

LONGEST, MOST_REDUNDANCY = 32, 8
OVERFLOW = np.uint64(0x8888_8888_8888_8888)
"""A *load* counts each difference in four bits, from so high that one too many sets the top bit."""

_LEVELS, _NODES = 17, 256
_LANES = 512
_STRIDE = _LANES + 16  # Rows that are a power of two apart would fight for the same cache lines.
_BATCH = np.dtype(
    [
        ("rows", np.uint32, (LONGEST, _STRIDE)),  # The matrix of one erasure.
        ("cells", np.uint32, (LONGEST, _STRIDE)),
        ("least", np.uint32, _STRIDE),
        ("length", np.int64),
        ("redundancy", np.int64),
        ("size", np.int64),  # The data cells of a column.
        ("count", np.int64),  # The lanes in use.
        ("written", np.int64),
        ("loads", np.uint64, LONGEST),  # Of one difference.
        ("tiles", np.uint64, LONGEST),  # Each holds check 0. One past the last is {0}.
        # A node at level d has d tiles laid, and a place for the next.
        ("free", np.uint32, (_LEVELS, _NODES)),
        ("places", np.uint32, (_LEVELS, _NODES)),  # Those not yet tried.
        ("laid", np.uint32, (_LEVELS, _NODES)),  # The latest tile.
        ("parent", np.uint8, (_LEVELS, _NODES)),
        ("filled", np.int64, _LEVELS),
        ("done", np.int64, _LEVELS),
        ("chosen", np.uint8, (_NODES * MOST_REDUNDANCY, 2)),
        ("left", np.int64, MOST_REDUNDANCY),
    ],
    align=True,
)

Batch: TypeAlias = Any
"""The working memory, as one record."""


def difference_loads(length: int) -> NDArray[np.uint64]:
    """The load of a pair by its difference. Half the length, its own negative, counts twice."""
    loads = [(1 + (2 * d == length)) << 4 * (min(d, length - d) - 1) for d in range(1, length)]
    return np.array([0, *loads], dtype=np.uint64)


def empty_load(redundancy: int) -> int:
    """The load that has room for each difference r - 1 times."""
    return 0x1111_1111_1111_1111 * (8 - redundancy)


def new_batch(length: int, redundancy: int) -> NDArray[np.void]:
    """An array of one empty batch."""
    batches = np.zeros(1, dtype=_BATCH)
    batches["length"], batches["redundancy"] = length, redundancy
    batches["tiles"] = 1
    batches["size"] = length // redundancy - 1
    batches["loads"][0, :length] = difference_loads(length)
    return batches


@inline
def _lowered(checks: np.uint64, shift: int, length: int) -> np.uint64:
    """A set minus a shift. Bits from ``length`` up are left for the caller to clear."""
    return checks >> np.uint64(shift) | checks << np.uint64(length - shift)


@inline
def _keep_independent(batch: Batch, erased: np.uint64) -> None:
    """Drop the starters that cannot rebuild the negatives of a set of columns.

    The whole batch is eliminated at once, a starter to a vector lane. At length 21 that is some 20
    times as fast as `extend_basis` on each starter.
    """
    rows, cells, least = batch.rows, batch.cells, batch.least
    length, count, height = batch.length, batch.count, 0
    unknown, columns = (ONE << np.uint64(length)) - ONE, erased
    while columns:
        unknown &= ~_lowered(ONE, lowest_bit(columns), length)
        columns &= columns - ONE
    while erased:
        shift = lowest_bit(erased)
        for cell in range(batch.size):
            for lane in range(count):
                rows[height & 31, lane] = _lowered(cells[cell, lane], shift, length) & unknown
            height += 1
        erased &= erased - ONE
    for lane in range(count):
        least[lane] = 1
    for pivot in range(height):
        for lane in range(count):
            least[lane] = min(least[lane], rows[pivot, lane])
        for later in range(pivot + 1, height):
            for lane in range(count):
                # The smaller of the two is the one without the pivot's highest bit.
                row = rows[later, lane]
                rows[later, lane] = min(row, np.uint32(row ^ rows[pivot, lane]))
    kept = 0
    for lane in range(count):
        for cell in range(batch.size):
            cells[cell, np.uint32(kept)] = cells[cell, lane]
        kept += least[lane]
    batch.count = kept


@kernel
def flush(batch: Batch, erasures: Integers, found: Integers) -> None:
    """Empty the batch, and add the cells of its MDS codes to ``found``."""
    for erased in erasures:
        if batch.count:
            _keep_independent(batch, np.uint64(erased))
    if batch.written + batch.count * batch.size > len(found):
        raise OverflowError("more codes at once than there is room for")
    for lane in range(batch.count):
        for cell in range(batch.size):
            found[batch.written] = batch.cells[cell, lane]
            batch.written += 1
    batch.count = 0


@inline
def _choose_parities(batch: Batch, load: np.uint64) -> int:
    """List each whole tiling with each check that it leaves and that can be the parity check."""
    left, count = batch.left, np.uint32(0)
    for node in range(batch.filled[batch.size]):
        free = np.uint64(batch.free[batch.size & 15, node])
        for member in range(batch.redundancy):
            left[member] = lowest_bit(free)
            free &= free - ONE
        for parity in range(batch.redundancy):
            total = overflow = load
            for later in range(1, batch.redundancy - 1):
                for earlier in range(later):
                    apart = left[later + (later >= parity)] - left[earlier + (earlier >= parity)]
                    total += batch.loads[apart & 31]
                    overflow |= total
            batch.chosen[count, 0], batch.chosen[count, 1] = node, left[parity]
            count = np.uint32(count + (overflow & OVERFLOW == 0))
    return int(count)


@inline
def _add_starter(batch: Batch, node: int, parity: int) -> None:
    """Put a whole tiling in the next lane, with its parity check moved to 0."""
    length, lane = batch.length, np.uint32(batch.count)
    for level in range(batch.size, 0, -1):
        moved = _lowered(batch.laid[level, node], parity, length)
        batch.cells[level - 1, lane] = moved & (ONE << np.uint64(length)) - ONE
        node = batch.parent[level, node]
    batch.count += 1


@inline
def _lay_next(batch: Batch, level: int) -> int:
    """Fill the next level with ways to lay one more tile; returns how many were tried.

    A way is written whether or not the tile after it has a place: no branch could be predicted.
    """
    length, tile, following = batch.length, batch.tiles[level], batch.tiles[level + 1]
    node, end, count, tried = batch.done[level], batch.filled[level], 0, 0
    places = np.uint64(batch.places[level, node])
    while node < end and count < _NODES:
        free = np.uint64(batch.free[level, node & 255])
        laid = _lowered(tile, length - lowest_bit(places), length) & free
        free ^= laid
        fitting, offsets = free, following ^ ONE
        while offsets:
            fitting &= _lowered(free, lowest_bit(offsets), length)
            offsets &= offsets - ONE
        batch.free[level + 1, count & 255], batch.places[level + 1, count & 255] = free, fitting
        batch.laid[level + 1, count & 255], batch.parent[level + 1, count & 255] = laid, node
        count += fitting != 0
        places &= places - ONE
        node += places == 0
        places |= np.uint64(batch.places[level, node & 255]) * np.uint64(places == 0)
        tried += 1
    batch.places[level, node & 255] = places
    batch.done[level], batch.done[level + 1], batch.filled[level + 1] = node, 0, count
    return tried


@kernel
def lay_tiles(batch: Batch, load: np.uint64, erasures: Integers, found: Integers) -> int:
    """Add every starter of the batch's ``tiles``, whose load is given. Returns the steps taken.

    The walk is depth first, but over many nodes at a time. The first tile lies at 0.
    """
    batch.free[0, 0], batch.places[0, 0] = (ONE << np.uint64(batch.length)) - ONE, 1
    batch.done[0], batch.filled[0] = 0, 1
    level = steps = 0
    while level >= 0:
        if level == batch.size:
            for choice in range(_choose_parities(batch, load)):
                _add_starter(batch, batch.chosen[choice, 0], batch.chosen[choice, 1])
                if batch.count == _LANES:
                    flush(batch, erasures, found)
            steps += batch.filled[level] * batch.length // 6
            level -= 1
        elif batch.done[level] == batch.filled[level]:
            level -= 1
        else:
            steps += 1 + _lay_next(batch, level & 15) // 3
            level += 1
    return steps
