"""Backtracking for a matrix M with any ``strength`` columns independent and M K^T = 0.

Both matrices of a partially-stuck code are of this kind: H0 under no constraint, and H with the
rows of H0 and the all-one word as K. Each row of K forces one column, given those before it.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.elements import Tables, tables_of
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.jit import inline, kernel
from parityforge.algebra.linear import row_reduce
from parityforge.algebra.reach import Reach, add_column, drop_column, empty_reach, vector_sum
from parityforge.algebra.space import Space
from parityforge.search.plan import Pulse

_STEPS_BETWEEN_PULSES = 4_000_000
_STRIDE = 2_654_435_761
"""A prime above every field order, so that its multiples visit every vector."""


class Order(IntEnum):
    """The order of the candidates for a column. From `ECHELON` on, each skips more matrices."""

    SHUFFLED = 0
    ECHELON = 1
    """One matrix of each row space: a column outside the span so far is the next unit vector."""
    SORTED = 2
    """Free columns also ascend. Nothing is lost if K is the same under every permutation."""
    PROJECTIVE = 3
    """Free columns also have 1 as their last non-zero entry. Nothing is lost if K is empty."""


class _Walk(NamedTuple):
    """The first ``depth[0]`` columns are placed, and are in the `Reach`."""

    depth: NDArray[np.int64]
    columns: NDArray[np.int64]
    cursors: NDArray[np.int64]
    """For each column, the first candidate not yet tried."""
    spans: NDArray[np.int64]
    """For each column, q to the rank of the columns before it (in the ordered walks)."""
    offsets: NDArray[np.int64]
    forced_by: NDArray[np.int64]
    """For each column, the row of ``relations`` that ends there, or -1."""
    relations: NDArray[np.uint8]


class Backtrack:
    """A walk through such matrices, which can be paused, saved as a `path` and resumed.

    K has entries 0 and 1. In odd characteristic it has at most one row.

    >>> from parityforge.search.plan import steady
    >>> walk = Backtrack(Field.of(2), 3, 7, strength=2, order=Order.SORTED)
    >>> walk.restart(np.ones((1, 7)))
    >>> walk.advance(1000, steady).tolist()
    [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
    """

    def __init__(self, field: Field, rows: int, length: int, strength: int, order: Order) -> None:
        self.field, self.rows, self.length, self.order = field, rows, length, order
        self.strength = strength
        self.steps = 0
        """The work done since this object was made. A step takes a few nanoseconds."""
        self._reach = empty_reach(field, rows, strength, length)
        self.restart()

    def restart(
        self,
        constraints: Matrix | None = None,
        path: Sequence[int] = (0,),
        random: np.random.Generator | None = None,
    ) -> None:
        """Begin under the constraints K: afresh, or from the `path` of an ordered walk."""
        length, size = self.length, len(self._reach.fewest)
        rows = np.zeros((0, length)) if constraints is None else constraints
        reversed_rows, pivots = row_reduce(rows[:, ::-1].astype(np.uint8))
        forced_by = np.full(length, -1)
        forced_by[length - 1 - pivots] = np.arange(len(pivots))
        offsets = random.integers(size, size=length) if random else np.zeros(length, np.int64)
        depth, columns, cursors, spans = (np.zeros(n, np.int64) for n in (1, *[length + 1] * 3))
        relations = np.ascontiguousarray(reversed_rows[:, ::-1])
        self._walk = _Walk(depth, columns, cursors, spans, offsets, forced_by, relations)
        self._reach.fewest[1:] = self._reach.strength
        self.steps += size // 64 + 20_000
        spans[0], depth[0], cursors[len(path) - 1] = 1, len(path) - 1, path[-1]
        for place, column in enumerate(path[:-1]):
            add_column(self._reach, place, column, tables_of(self.field))
            columns[place], cursors[place] = column, column + 1
            spans[place + 1] = spans[place] * (self.field.order if column == spans[place] else 1)

    @property
    def path(self) -> list[int]:
        """The columns placed, then the next candidate."""
        depth = self._walk.depth[0]
        return [*self._walk.columns[:depth].tolist(), int(self._walk.cursors[depth])]

    @property
    def finished(self) -> bool:
        """Whether every matrix has been visited."""
        return bool(self._walk.depth[0] < 0)

    def matrix(self) -> Matrix | None:
        """The matrix that the walk stands at, if it has all its columns."""
        whole = self._walk.depth[0] == self.length
        return Space(self.field, self.rows).digits(self._walk.columns[:-1]).T if whole else None

    def advance(self, steps: int, pulse: Pulse) -> Matrix | None:
        """The next matrix, or None if the walk is finished or has taken about this many steps."""
        end = self.steps + steps
        while self.steps < end and not self.finished:
            pulse()
            budget = min(end - self.steps, _STEPS_BETWEEN_PULSES)
            tables = tables_of(self.field)
            self.steps += _advance(self._walk, self._reach, tables, int(self.order), budget)
            if (found := self.matrix()) is not None:
                return found
        return None


@kernel
def _advance(walk: _Walk, reach: Reach, field: Tables, order: int, budget: int) -> int:
    """Walk on until the matrix is whole, the walk ends or the budget is spent; return the steps."""
    length, depth, steps = len(walk.forced_by), walk.depth[0], 0
    while depth >= 0 and steps < budget:
        column, tried = -1, walk.cursors[depth]
        if depth < length and walk.forced_by[depth] >= 0:
            column = _forced_column(walk, reach, depth, field.characteristic)
            steps += depth
        elif depth < length:
            column = _free_column(walk, reach, depth, field.order, order)
            steps += walk.cursors[depth] - tried
        steps += 20
        if column < 0:
            if depth > 0:
                drop_column(reach, depth)
            depth -= 1
            continue
        steps += add_column(reach, depth, column, field)
        span = walk.spans[depth]
        walk.columns[depth] = column
        depth += 1
        walk.spans[depth] = span * field.order if column == span else span
        ascends = order >= Order.SORTED and depth < length and walk.forced_by[depth] < 0
        walk.cursors[depth] = column if ascends else 0
        if depth == length:
            break
    walk.depth[0] = depth
    return steps


@inline
def _forced_column(walk: _Walk, reach: Reach, depth: int, prime: int) -> int:
    """The one candidate of a forced column, or -1 if it was tried or is not allowed."""
    column, relation = 0, walk.forced_by[depth]
    for place in range(depth):
        if walk.relations[relation, place]:
            column = vector_sum(prime, column, walk.columns[place], prime - 1)
    allowed = walk.cursors[depth] == 0 and reach.fewest[column] == reach.strength
    walk.cursors[depth] = 1
    return column if allowed else -1


@inline
def _free_column(walk: _Walk, reach: Reach, depth: int, base: int, order: int) -> int:
    """The next allowed candidate of a free column, or -1."""
    size = len(reach.fewest)
    end = size if order == Order.SHUFFLED else min(size, walk.spans[depth] + 1)
    stride = _STRIDE % size if order == Order.SHUFFLED else 1
    index, found = walk.cursors[depth], -1
    column = (walk.offsets[depth] + index * stride) % size
    while index < end and found < 0:
        if reach.fewest[column] == reach.strength and (
            order != Order.PROJECTIVE or _last_entry(column, base) <= 1
        ):
            found = column
        index, column = index + 1, column + stride
        column -= size if column >= size else 0
    walk.cursors[depth] = index
    return found


@inline
def _last_entry(column: int, base: int) -> int:
    entry = column
    while entry >= base:
        entry //= base
    return entry
