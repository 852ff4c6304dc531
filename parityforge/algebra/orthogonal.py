"""Making any two binary matrices orthogonal by choosing which of their columns share a cell.

The cells keep their columns a of the fixed matrix. The columns b of the other are moved:

    swap b_i and b_j          adds (a_i + a_j)(b_i + b_j)^t   to the products of the rows
    put an unused b for b_i   adds        a_i (b_i + b)^t

Moves on different cells are independent, so the right ones are the solution of a linear system.
One system seldom has enough moves for every row. But a move between columns that agree in their
first j bits leaves the first j rows orthogonal, so the rows are settled one after another, until
the moves that remain suffice for all the rest.

No swap changes a product with a row of all ones. A matrix that has one in its span should have it
as its first row, and the columns of the other matrix must then sum to zero.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product, solve

Indices = NDArray[np.int64]

_SPARE_MOVES = 48
_LONGEST_PREFIX = 24


def has_parity_row(matrix: Matrix) -> bool:
    """Whether the first row is all ones."""
    return bool(len(matrix) and (matrix[0] == 1).all())


@dataclass(frozen=True, eq=False)
class Arrangement:
    """Cell i has column ``order[i]`` of ``moved``. The columns after ``length`` cells are unused.

    >>> hamming = np.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])
    >>> fixed, order = np.array([[1, 1, 0, 1, 0, 0, 0]]), np.arange(7)
    >>> Arrangement(hamming, order, 7).make_orthogonal(fixed)
    True
    >>> product(hamming[:, order], fixed.T).tolist()
    [[0], [0], [0]]
    """

    moved: Matrix
    order: Indices
    length: int
    kept: Sequence[int] = ()
    """The columns that may change cells, but must stay in use."""
    pinned: Sequence[int] = ()
    """The cells that must keep their columns."""

    def has_moves(self, fixed_rows: int) -> bool:
        """Whether there are moves enough to try, against a fixed matrix of so many rows."""
        for done in self._stages():
            moves = len(self._moves(done))
            if moves >= (len(self.moved) - done) * fixed_rows or moves < fixed_rows:
                return moves >= fixed_rows
        return len(self.moved) == has_parity_row(self.moved)

    def make_orthogonal(self, fixed: Matrix) -> bool:
        """Permute ``order`` in place, and say whether it succeeded. Another start may do better."""
        for done in self._stages():
            moves = self._moves(done)
            wanted = np.ones((len(self.moved), len(fixed)), dtype=np.bool_)
            wanted[:done] = False
            if len(moves) >= wanted.sum() and self._settle(fixed, moves, wanted):
                break
            wanted[done + 1 :, int(has_parity_row(fixed)) :] = False
            if not self._settle(fixed, moves, wanted):
                return False
        return not self._products(fixed).any()

    def _stages(self) -> range:
        """At each stage, the number of rows that no move may change any more."""
        return range(int(has_parity_row(self.moved)), min(len(self.moved), _LONGEST_PREFIX))

    def _products(self, fixed: Matrix) -> Matrix:
        return product(self.moved.take(self.order[: self.length], axis=1), fixed.T)

    def _moves(self, done: int) -> Indices:
        """Disjoint pairs of places in ``order`` whose columns agree in their first ``done`` bits.

        The first of a pair is a cell. The most useful come first: those that change the next bit,
        and of these the ones that take an unused column, since they occupy only one cell.
        """
        order = self.order
        keys = (1 << np.arange(done, -1, -1)) @ self.moved[: done + 1].take(order, axis=1)
        places = np.arange(len(order))
        is_cell, is_open = places < self.length, np.ones(len(order), dtype=np.bool_)
        is_open[list(self.pinned)] = False
        is_loose = is_cell & ~np.isin(order, self.kept)
        moves = [np.zeros((0, 2), dtype=np.int64)]
        for change, firsts, seconds in (
            (1, is_loose, ~is_cell),
            (1, is_cell & (keys % 2 == 0), is_cell & (keys % 2 == 1)),
            (0, is_loose, ~is_cell),
            (0, is_cell & (places % 2 == 0), is_cell & (places % 2 == 1)),
        ):
            left, right = places[firsts & is_open], places[seconds & is_open]
            if len(left) and len(right):
                at_left, at_right = _equal_pairs(keys[left], keys[right] ^ change)
                moves.append(np.column_stack([left[at_left], right[at_right]]))
                is_open[moves[-1]] = False
        return np.vstack(moves)

    def _settle(self, fixed: Matrix, moves: Indices, wanted: NDArray[np.bool_]) -> bool:
        """Make the moves after which the ``wanted`` products of a moved and a fixed row vanish."""
        moved, order, (moved_rows, fixed_rows) = self.moved, self.order, np.nonzero(wanted)
        products = self._products(fixed)[wanted]
        is_tried = np.arange(len(moves)) < len(products) + _SPARE_MOVES
        is_tried[np.flatnonzero(moves[:, 1] >= self.length)[: 2 * _SPARE_MOVES]] = True
        firsts, seconds = moves[is_tried].T
        padded = np.zeros((len(fixed), len(order)), dtype=fixed.dtype)
        padded[:, : self.length] = fixed
        of_fixed = np.ascontiguousarray(padded[:, firsts] ^ padded[:, seconds])
        of_moved = np.ascontiguousarray(moved[:, order[firsts]] ^ moved[:, order[seconds]])
        if (made := solve(of_moved[moved_rows] & of_fixed[fixed_rows], products[:, None])) is None:
            return False
        firsts, seconds = firsts[made[:, 0] == 1], seconds[made[:, 0] == 1]
        order[firsts], order[seconds] = order[seconds], order[firsts]
        return True


def _equal_pairs(left: Indices, right: Indices) -> tuple[Indices, Indices]:
    """As many disjoint pairs of equal values as there are: their places in each list."""
    room = len(left) + len(right)
    own, others = (values * room + _count_alike(values) for values in (left, right))
    return np.intersect1d(own, others, assume_unique=True, return_indices=True)[1:]


def _count_alike(values: Indices) -> Indices:
    """For each value, how often it has occurred before."""
    order = np.argsort(values, kind="stable")
    counts = np.empty_like(order)
    counts[order] = np.arange(len(order)) - np.searchsorted(values[order], values[order])
    return counts
