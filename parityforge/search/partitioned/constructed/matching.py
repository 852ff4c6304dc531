"""Choosing columns for two binary matrices, and the order that makes them orthogonal."""

import numpy as np

from parityforge.algebra.orthogonal import Arrangement, Indices
from parityforge.search.partitioned.constructed.columns import Columns
from parityforge.search.partitioned.constructed.subsets import is_likely, word_of_weight

_TRIES = 3


def matched(
    fixed: Columns, moved: Columns, length: int, random: np.random.Generator
) -> tuple[Columns, Columns] | None:
    """``length`` columns of each, in an order that makes the two matrices orthogonal."""
    if fixed.has_parity_row and moved.has_parity_row and length % 2:
        return None
    for _ in range(_TRIES):
        order = _choose(moved, length, False, random)
        if order is None or not _start(fixed, moved, order, length).has_moves(fixed.rows):
            return None
        if fixed.has_parity_row:
            order = _choose(moved, length, True, random)
        cells = _choose(fixed, length, moved.has_parity_row, random)
        if cells is None or order is None:
            return None
        chosen, arrangement = fixed.select(cells[:length]), _start(fixed, moved, order, length)
        if arrangement.make_orthogonal(chosen.check):
            return chosen, moved.select(arrangement.order[:length])
    return None


def _choose(
    columns: Columns, length: int, zero_sum: bool, random: np.random.Generator
) -> Indices | None:
    """All the cells, the ``length`` chosen ones first, and among those a lightest word.

    A parity row in the other matrix is orthogonal to this one just if these columns sum to zero.
    """
    kept = np.array(columns.lightest[:length], dtype=np.int64)
    others = random.permutation(np.setdiff1d(np.arange(columns.count), kept))[: 4 * length]
    if zero_sum:
        conditions, weight = columns.check.take(others, axis=1), length - len(kept)
        if not is_likely(weight, columns.rows, len(others), 2):
            return None
        if (word := word_of_weight(conditions, weight, columns.field, random)) is None:
            return None
        others = others[np.argsort(word == 0, kind="stable")]
    return np.concatenate([kept, others])


def _start(fixed: Columns, moved: Columns, order: Indices, length: int) -> Arrangement:
    """Against a parity row, a few unused columns would upset the zero sum, so they are dropped."""
    usable = order[:length] if fixed.has_parity_row and len(order) < length + 64 else order
    return Arrangement(moved.check, usable, length, kept=moved.lightest)
