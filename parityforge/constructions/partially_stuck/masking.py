"""Choosing the codeword that keeps partially stuck cells at or above their levels."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import popcount
from parityforge.algebra.elements import Tables, plus
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import inline, kernel
from parityforge.algebra.span import extend_basis

Integers: TypeAlias = NDArray[np.int64]

MAX_MASKING = 62
"""The most rows of H0: one of its columns fits a machine word."""


def masking_rows(rows: Matrix) -> Matrix:
    """The rows with a zero in one more cell, above the all-one word.

    >>> masking_rows(np.array([[1, 0]])).tolist()
    [[1, 0, 0], [1, 1, 1]]
    """
    whole = np.pad(rows, ((0, 1), (0, 1)))
    whole[-1] = 1
    return whole


@kernel
def add_best_scalar(
    words: Integers, levels: Integers, firsts: Integers, ends: Integers, field: Tables
) -> None:
    """Add to each word the multiple of the all-one word that leaves the fewest cells too low.

    Word i may take the scalars from ``firsts[i]`` up to ``ends[i]``. A cell stuck at level 1 rules
    out one scalar, so u + 1 of them always suffice for u such cells.
    """
    for row in range(len(words)):
        word, level = words[row], levels[row]
        best, least = 0, len(word) + 1
        for scalar in range(firsts[row], ends[row]):
            low = 0
            for cell in range(len(word)):
                low += level[cell] > 0 and plus(field, word[cell], scalar) < level[cell]
            if low < least:
                best, least = scalar, low
            if least == 0:
                break
        for cell in range(len(word)):
            word[cell] = plus(field, word[cell], best)


@kernel
def add_best_mask(words: Integers, levels: Integers, columns: Integers, order: int) -> None:
    """Steps 3 and 4 of Algorithm 1 over GF(order), in place; ``columns`` are those of H0, as bits.

    Each z of the paper is tried until one masks every cell. The one that leaves at most u0 stuck
    cells in GF(2) always does. Past that promise, the best of those tried is kept.
    """
    equations = np.empty(MAX_MASKING + 1, dtype=np.int64)
    for row in range(len(words)):
        word, level = words[row], levels[row]
        best_scalar, best_mask, least = 1, 0, len(word) + 1
        for scalar in range(1, order, 2):
            mask = _solve_low_bits(word, level, scalar, columns, equations)
            low = 0
            for cell in range(len(word)):
                low += word[cell] ^ scalar ^ (popcount(columns[cell] & mask) & 1) < level[cell]
            if low < least:
                best_scalar, best_mask, least = scalar, mask, low
            if least == 0:
                break
        for cell in range(len(word)):
            word[cell] ^= best_scalar ^ (popcount(columns[cell] & best_mask) & 1)


@inline
def _solve_low_bits(
    word: Integers, level: Integers, scalar: int, columns: Integers, equations: Integers
) -> int:
    """The rows of H0 to add so that each cell whose lowest bit decides gets a 1 there.

    ``equations[b]`` has b as its lowest unknown, and its right side in bit `MAX_MASKING`. An
    equation that contradicts the earlier ones lands in the last place, and is left unmet.
    """
    equations[:] = 0
    pivots = 0
    for cell in range(len(word)):
        value = word[cell] ^ scalar
        if value | 1 == level[cell]:
            equation = extend_basis(equations, columns[cell] | (~value & 1) << MAX_MASKING)
            pivots |= equation & -equation
    mask = 1 << MAX_MASKING
    for unknown in range(MAX_MASKING - 1, -1, -1):
        if pivots >> unknown & 1:
            mask |= (popcount(equations[unknown] & mask) & 1) << unknown
    return mask
