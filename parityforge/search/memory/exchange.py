"""Tabu search over sets of columns, for few words of the least weight d and for few ones.

``sums[j, s]`` counts the sets of j columns that add up to s. With the columns 1, 2, 4, 7:

    s         0 1 2 3 4 5 6 7
    sums[1]   0 1 1 0 1 0 0 1
    sums[2]   0 0 0 2 0 2 2 0
    sums[3]   0 1 1 0 1 0 0 1

A column c may join if sums[j, c] is zero up to j = d - 2, and it then lies in sums[d - 1, c] words
of weight d. A step takes out a dear column and puts in the cheapest other one. A `Reach`
cannot serve here: it does not count sums, and it takes back only the latest column.
"""

from typing import NamedTuple

import numpy as np

from parityforge.algebra.bits import popcount
from parityforge.algebra.jit import inline, kernel
from parityforge.constructions.linear.columns import Columns
from parityforge.search.plan import Pulse

_ENTRIES_PER_SLICE = 2 * 10**7
_ENTRIES_PER_SEARCH = 2 * 10**8
_MOST_STEPS = 30_000
_MOST_START_ENTRIES = 10**9


class Prices(NamedTuple):
    """What a word of the least weight costs, and what a one in the matrix costs."""

    word: int
    one: int


FEW_WORDS, FEW_WORDS_THEN_ONES, FEW_ONES = Prices(1, 0), Prices(2**20, 1), Prices(0, 1)


def reaches(length: int, rows: int, distance: int) -> bool:
    """Whether the tables are small enough, and quickly enough filled."""
    return rows <= 20 and length * distance << rows <= _MOST_START_ENTRIES


def improve(
    start: Columns,
    fixed: int,
    size: tuple[int, int],
    distance: int,
    prices: Prices,
    seed: int,
    pulse: Pulse,
) -> Columns | None:
    """The cheapest set found for a matrix of this size, or None if ``start`` cannot be filled up.

    The columns of ``start`` must have the distance. The first ``fixed`` of them stay.
    """
    (rows, length), random = size, np.random.default_rng(seed)
    sums = np.zeros((distance, 2**rows), dtype=np.int64)
    sums[0, 0] = 1
    columns, free_from = np.zeros(length, dtype=np.int64), np.zeros(2**rows, dtype=np.int64)
    columns[: len(start)] = start
    best, costs = columns.copy(), np.zeros(2, dtype=np.int64)
    steps = length + min(_MOST_STEPS, _ENTRIES_PER_SEARCH // sums.size)
    stride = 1 + _ENTRIES_PER_SLICE // sums.size
    for first in range(0, steps, stride):
        pulse()
        dice = random.integers(2**30, size=(min(stride, steps - first), 4))
        if not _walk(columns, best, costs, sums, free_from, fixed, *prices, first, dice):
            return None
    return best


@kernel
def _walk(
    columns: Columns,
    best: Columns,
    costs: Columns,
    sums: Columns,
    free_from: Columns,
    fixed: int,
    word: int,
    one: int,
    first: int,
    dice: Columns,
) -> bool:
    """The first steps enter the columns. ``costs`` is the present cost and the least."""
    length = len(columns)
    for turn in range(len(dice)):
        step = place = first + turn
        if step >= length:
            place = _dear_place(columns, sums, fixed, word, one, dice[turn, 0], dice[turn, 1])
            _count(sums, columns[place], -1)
            costs[0] -= _price(sums, columns[place], word, one)
            free_from[columns[place]] = step + 1 + dice[turn, 2] % 4
        if step >= length or columns[place] == 0:
            columns[place] = (
                _cheapest(sums, free_from, step, word, one, dice[turn, 3]) or (columns[place])
            )
            if columns[place] == 0:
                return False
        costs[0] += _price(sums, columns[place], word, one)
        _count(sums, columns[place], 1)
        if step < length or costs[0] < costs[1]:
            costs[1] = costs[0]
            for cell in range(length):
                best[cell] = columns[cell]
    return True


@inline
def _price(sums: Columns, column: int, word: int, one: int) -> int:
    return int(word * sums[-1, column] + one * popcount(column))


@kernel
def _count(sums: Columns, column: int, sign: int) -> None:
    """A column joins (1) or leaves (-1). Each level is updated from sums that are without it."""
    depth, size = sums.shape
    for turn in range(1, depth):
        level = depth - turn if sign > 0 else turn
        for total in range(size):
            sums[level, total] += sign * sums[level - 1, total ^ column]


@inline
def _dear_place(
    columns: Columns, sums: Columns, fixed: int, word: int, one: int, start: int, reach: int
) -> int:
    """The dearest of a random stretch of the columns that may move."""
    movable = len(columns) - fixed
    chosen, dearest = fixed, -1
    for offset in range(1 + (reach % movable >> (reach >> 24) % 4)):
        place = fixed + (start + offset) % movable
        price = _price(sums, columns[place], word, one)
        if price > dearest:
            chosen, dearest = place, price
    return chosen


@inline
def _cheapest(sums: Columns, free_from: Columns, step: int, word: int, one: int, die: int) -> int:
    """The cheapest column that may join, or 0. The die orders equal ones."""
    depth, size = sums.shape
    chosen, least = 0, 2**62
    for offset in range(size):
        column = (offset ^ die) & (size - 1)
        price = _price(sums, column, word, one)
        if price < least and free_from[column] <= step:
            clashes = 0
            for level in range(depth - 1):
                clashes += sums[level, column]
            if clashes == 0:
                chosen, least = column, price
    return chosen
