"""The rank test in the tree of cells: are those placed so far independent in any r columns?"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import ONE, lowest_bit
from parityforge.algebra.jit import inline, kernel
from parityforge.search.cyclic.shape import Shape
from parityforge.search.cyclic.tree import Integers

_MOST_CHECKS, _MOST_WORDS = 256, 4

_TRIAL = np.dtype(
    [
        ("checks", np.int64),
        ("redundancy", np.int64),
        ("parity_cells", np.int64),
        ("vector", np.uint64, _MOST_WORDS),
        ("basis", np.uint64, (_MOST_CHECKS, _MOST_WORDS)),  # By the place of a vector's lowest one.
        ("is_pivot", np.uint8, _MOST_CHECKS),
    ],
    align=True,
)

Trial: TypeAlias = Any
"""The working memory of the test, as one record."""


def new_trial(shape: Shape) -> NDArray[np.void]:
    """An array of one trial."""
    trials = np.zeros(1, dtype=_TRIAL)
    for name in ("checks", "redundancy", "parity_cells"):
        trials[name] = getattr(shape, name)
    return trials


def pattern_table(shape: Shape, erasures: Sequence[Sequence[int]]) -> Integers:
    """Each lost column as a column of the starter, and the shift of its checks."""
    turns, columns = np.divmod(np.array(erasures, dtype=np.int64), shape.period)
    return np.stack([columns, turns * shape.period * shape.parity_cells], axis=-1)


@inline
def _extends_basis(trial: Trial, words: int) -> bool:
    """Reduce ``vector``, and add it to the basis unless nothing is left.

    This is `extend_basis` for vectors of several words. The cells are sparse and meet few pivots,
    so it is twice as fast as `clear_column`, which tests every later cell against each pivot.
    """
    vector, basis = trial.vector, trial.basis
    for word in range(words):
        while vector[word]:
            pivot = 64 * word + lowest_bit(vector[word])
            if not trial.is_pivot[pivot]:
                trial.is_pivot[pivot] = True
                for other in range(words):
                    basis[pivot, other], vector[other] = vector[other], 0
                return True
            for other in range(word, words):
                vector[other] ^= basis[pivot, other]
    return False


@inline
def _flip(trial: Trial, check: int) -> None:
    check -= trial.checks if check >= trial.checks else 0
    trial.vector[check >> 6 & 3] ^= ONE << np.uint64(check & 63)


@inline
def _is_independent(trial: Trial, pattern: Integers, path: Integers, placed: int) -> bool:
    checks, size, parities = trial.checks, trial.redundancy, trial.parity_cells
    words, span, idle = (checks + 63) >> 6, checks - parities, (size - 1) * parities
    for check in range(checks):
        trial.is_pivot[check] = False
    for lost in range(size):
        for row in range(parities):
            _flip(trial, pattern[lost, 0] * parities + row + pattern[lost, 1])
            _extends_basis(trial, words)
    for lost in range(size):
        column, shift = pattern[lost, 0], pattern[lost, 1]
        level, end = column * span + idle, min(placed, (column + 1) * span)
        while level < end:
            for member in range(size):
                _flip(trial, path[level + member] + shift)
            if not _extends_basis(trial, words):
                return False
            level += size
    return True


@kernel
def try_patterns(trial: Trial, patterns: Integers, path: Integers, placed: int) -> tuple[bool, int]:
    """Whether the first choices of a path pass each pattern that has their last column; the steps.

    A column of the path is its idle checks and then its cells. Later columns have only parity.
    """
    latest, steps = (placed - 1) // (trial.checks - trial.parity_cells), 0
    cost = min(placed, trial.checks) * (1 + trial.checks // 32)
    for number in range(len(patterns)):
        is_touched = False
        for lost in range(trial.redundancy):
            is_touched |= patterns[number, lost, 0] == latest
        steps += cost if is_touched else 1
        if is_touched and not _is_independent(trial, patterns[number], path, placed):
            return False, steps
    return True, steps
