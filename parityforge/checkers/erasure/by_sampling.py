"""Losses drawn at random from a code over GF(256), where they are too many to count.

One draw loses disks one after another, so its first j disks are a uniform sample of the losses of
j, for every j at once. The seed is fixed: a code has the same estimates on every machine.
"""

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.byte_field import byte_products
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import inline, kernel
from parityforge.checkers.erasure.by_spans import Integers, byte_inverses
from parityforge.checkers.erasure.profile import PatternSample

_DRAWS_PER_CALL, _MOST_CALLS = 10_000, 100
_WORK = 2 * 10**9


def sample_losses(check: Matrix, sizes: range, ring: bool = False) -> list[PatternSample]:
    """Draw for about a second: a million losses of each size, or fewer for a tall H.

    >>> sum(sample.fatal for sample in sample_losses(np.eye(2, 3, dtype=int), range(3, 4)))
    1000000
    """
    generator, columns = np.random.default_rng(0), np.array(check.T, dtype=np.uint8, order="C")
    most, height = sizes[-1], len(check)
    tally = np.zeros((most + 1, 2, 2), dtype=np.int64)
    work = _DRAWS_PER_CALL * height * min(most, height) ** 2
    for _ in range(min(_MOST_CALLS, 1 + _WORK // max(1, work))):
        chances = generator.random((_DRAWS_PER_CALL, most))
        _draw(columns, chances, ring, byte_products(), byte_inverses(), tally)
    return [
        PatternSample(size, bool(clustered), fatal, survived + fatal)
        for size in sizes
        for clustered, (survived, fatal) in enumerate(tally[size].tolist())
    ]


@inline
def _extend(basis: Matrix, pivots: Integers, size: int, times: Matrix, inverses: Matrix) -> bool:
    """Reduce ``basis[size]`` by the vectors before it. False if nothing is left of it."""
    height = basis.shape[1]
    for earlier in range(size):
        pivot = pivots[earlier]
        factor = times[basis[size, pivot], inverses[basis[earlier, pivot]]]
        for row in range(np.uint64(pivot), np.uint64(height if factor else 0)):
            basis[size, row] ^= times[factor, basis[earlier, row]]
    pivot = 0
    while pivot < height and basis[size, pivot] == 0:
        pivot += 1
    pivots[size] = pivot
    return bool(pivot < height)


@kernel
def _draw(
    columns: Matrix,
    chances: NDArray[np.float64],
    ring: bool,
    times: Matrix,
    inverses: Matrix,
    tally: Integers,
) -> None:
    """Add each draw to ``tally[size, is clustered, is fatal]``."""
    length, most = len(columns), chances.shape[1]
    disks, lost_in = np.arange(length), np.full(length + 1, -1)
    basis, pivots = np.zeros((most, columns.shape[1]), np.uint8), np.zeros(most, np.int64)
    wrap = length if ring else length + 1  # On a line, both ends are beside a disk never lost.
    for draw in range(len(chances)):
        is_fatal = is_clustered = False
        for size in range(most):
            place = size + int(chances[draw, size] * (length - size))
            disk = disks[place]
            disks[place], disks[size] = disks[size], disk
            before, after = disk - 1 if disk else wrap - 1, disk + 1 if disk + 1 < wrap else 0
            is_clustered |= lost_in[before] == draw or lost_in[after] == draw
            lost_in[disk] = draw
            if not is_fatal:
                for row in range(columns.shape[1]):
                    basis[size, row] = columns[disk, row]
                is_fatal = not _extend(basis, pivots, size, times, inverses)
            tally[size + 1, int(is_clustered), int(is_fatal)] += 1
