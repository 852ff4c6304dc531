"""Choosing the word of C0 that makes a stored word agree with its stuck cells.

This is decoding the code that G0 generates on the stuck cells alone. Agreeing on an information
set masks every defect if that can be done, and always meets Theorem 1's guarantee. The fewest
conflicts are then sought among the words that disagree on 1, 2, ... cells of that set.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.elements import Tables, negative, plus, reciprocal, tables_of, times
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.jit import kernel
from parityforge.algebra.linear import product
from parityforge.constructions.word_code import HEALTHY, Encoded

OPERATIONS_PER_WORD = 2**23
"""After this many symbol operations on a word, its conflicts are no longer proven the fewest."""


def mask(words: Matrix, defects: NDArray[np.int64], masking: Matrix, field: Field) -> Encoded:
    """Add to each word the combination of the rows of ``masking`` that suits its defects best."""
    covers = np.zeros((len(words), len(masking)), dtype=np.int64)
    fewest = np.ones(len(words), dtype=np.bool_)
    rows, tables = np.array(masking, dtype=np.int64, order="C"), tables_of(field)
    wanted = np.array(words, dtype=np.int64, order="C")
    for start in range(0, len(words), 256):  # Ctrl-C is heard between calls.
        part = slice(start, start + 256)
        _choose_covers(
            wanted[part],
            defects[part],
            rows,
            tables,
            OPERATIONS_PER_WORD,
            covers[part],
            fewest[part],
        )
    stored = field.add(words, product(covers, masking, field))
    conflicts = np.count_nonzero((defects != HEALTHY) & (defects != stored), axis=1)
    return Encoded(stored, conflicts.astype(np.int64), fewest)


@kernel
def _choose_covers(
    words: Matrix,
    defects: Matrix,
    masking: Matrix,
    field: Tables,
    operations: int,
    covers: Matrix,
    fewest: NDArray[Any],
) -> None:
    """A row of ``system`` is a word on the stuck cells, then its combination of ``masking``.

    The last row is the stored word less the stuck levels, so its non-zero cells are conflicts.
    """
    height, length = masking.shape
    cells = np.empty(length, dtype=np.int64)
    for word in range(len(words)):
        stuck = 0
        for cell in range(length):
            if defects[word, cell] != HEALTHY:
                cells[stuck] = cell
                stuck += 1
        if stuck == 0:
            continue
        system = np.zeros((height + 1, stuck + height), dtype=np.int64)
        for place in range(stuck):
            cell = cells[place]
            for row in range(height):
                system[row, place] = masking[row, cell]
            level = negative(field, defects[word, cell])
            system[height, place] = plus(field, words[word, cell], level)
        for row in range(height):
            system[row, stuck + row] = 1
        rank = _agree_on_information_set(system, stuck, field)
        fewest[word] = _lessen_conflicts(system, stuck, rank, field, operations)
        for row in range(height):
            covers[word, row] = system[height, stuck + row]


@kernel
def _combine(target: Matrix, base: Matrix, factor: int, row: Matrix, field: Tables) -> None:
    for place in range(len(target)):
        target[place] = plus(field, base[place], times(field, factor, row[place]))


@kernel
def _agree_on_information_set(system: Matrix, stuck: int, field: Tables) -> int:
    """Eliminate on the stuck cells, never with the last row as pivot. Return the rank.

    Unlike `row_reduce`, it adds the pivot row where that swaps it. This decides which of several
    suitable words is stored, so it is part of each code's encoder and must not change.
    """
    height, rank = len(system) - 1, 0
    for place in range(stuck):
        found = rank
        while found < height and system[found, place] == 0:
            found += 1
        if found == height:
            continue
        if found != rank:
            _combine(system[rank], system[rank], system[found, place], system[found], field)
        minus_inverse = negative(field, reciprocal(field, system[rank, place]))
        for row in range(height + 1):
            if row != rank and system[row, place] != 0:
                factor = times(field, minus_inverse, system[row, place])
                _combine(system[row], system[row], factor, system[rank], field)
        rank += 1
    return rank


@kernel
def _lessen_conflicts(
    system: Matrix, stuck: int, rank: int, field: Tables, operations: int
) -> bool:
    """Improve the last row in place. Return whether nothing better exists.

    A sum of ``size`` pivot rows has at least that many conflicts, so sizes stop below the best.
    A choice numbers a pivot row with a non-zero factor; ``sums[d]`` includes d choices.
    """
    best, width, factors = system[len(system) - 1], system.shape[1], field.order - 1
    least = 0
    for place in range(stuck):
        least += best[place] != 0
    sums = np.zeros((rank + 1, width), dtype=np.int64)
    choices = np.zeros(rank + 1, dtype=np.int64)
    for place in range(width):
        sums[0, place] = best[place]
    for size in range(1, rank + 1):
        depth, choices[0] = 0, 0
        while depth >= 0 and size < least:
            row, factor = divmod(choices[depth], factors)
            if row > rank - size + depth:
                depth -= 1
                continue
            operations -= width
            if operations < 0:
                return False
            choices[depth] += 1
            _combine(sums[depth + 1], sums[depth], factor + 1, system[row], field)
            if depth + 1 < size:
                depth += 1
                choices[depth] = (row + 1) * factors
                continue
            conflicts = 0
            for place in range(stuck):
                conflicts += sums[size, place] != 0
            if conflicts < least:
                least = conflicts
                for place in range(width):
                    best[place] = sums[size, place]
    return True
