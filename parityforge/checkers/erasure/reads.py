"""The fewest columns from which some others can be rebuilt, by binary rank on H.

To leave a column unread, keep only the sums of checks that vanish on it. The wanted columns can
still be rebuilt while those sums have full rank on them, and what must be read is every other
column on which they do not all vanish. To rebuild a, with one cell to a column:

    a b c d P Q                   a b c d P Q
    1 1 1 1 1 0     Q unread      1 1 1 1 1 0     read b, c, d and P
    1 1 0 0 0 1     P unread      1 1 0 0 0 1     read b and Q

A depth-first walk tries every set of unread columns that leaves different sums, as far as its
budget goes. Eliminating in place only changes the basis of the sums, so a step back undoes nothing.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import Words, clear_column
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import inline, kernel, lazy_kernel

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

QUICK, THOROUGH = 3 * 10**7, 2 * 10**9
"""Budgets of work, for some tens of milliseconds and for a second or two."""

_TRIAL_WORK = 60_000
"""A short walk comes first, since one that is known to be short need not be compiled."""


class Reads(NamedTuple):
    """What a walk found."""

    sources: list[list[int]] | None
    """For each goal, the columns to read; None if one cannot be rebuilt."""
    is_least: bool
    """Whether it is proven that none of those lists can be shorter."""


def fewest_reads(
    check: Matrix,
    rows: int,
    goals: Sequence[Sequence[int]],
    parities: Sequence[int],
    work: int,
    lost: Sequence[int] = (),
) -> Reads:
    """Rebuild each of some sets of columns, all of one size, without the ``lost`` ones.

    The walk tries leaving out ``parities`` first. It ends after about ``work`` operations on words.

    >>> check = np.array([[1, 1, 1, 1, 1, 0], [1, 1, 0, 0, 0, 1]])
    >>> fewest_reads(check, 1, [[0], [2]], [4, 5], 10**4)
    Reads(sources=[[1, 5], [3, 4, 5]], is_least=True)
    """
    height, length = len(check), check.shape[1] // rows
    packed = np.packbits(check.reshape(height, length, rows), axis=2, bitorder="little")
    width = length * packed.shape[2]
    octets = np.zeros((height + 1, -(-width // 8) * 8), dtype=np.uint8)  # The last row is scratch.
    octets[:height, :width] = packed.reshape(height, width)
    words, live = octets.view(np.uint64), height
    for column in lost:
        live = _eliminate(octets, words, live, column, rows)
    wanted = np.array(goals, dtype=np.int64)
    fixed = {*lost, *(goals[0] if len(goals) == 1 else ())}
    first = [column for column in parities if column not in fixed]
    work += len(first) * rows * words.size  # However large H is, one descent is made.
    fewest, needed = np.full(len(goals), length), np.zeros((len(goals), length), dtype=np.bool_)
    for columns in (first, first + sorted(set(range(length)) - fixed - set(first))):
        order = np.array(columns, dtype=np.int64)
        ended = any(
            _walk(octets, words, live, rows, order, wanted, fewest, needed, budget)
            for budget in sorted({min(work, _TRIAL_WORK), work})
        )
        if fewest.max() == length:
            return Reads(None, True)
    np.put_along_axis(needed, wanted, False, axis=1)
    return Reads([np.flatnonzero(flags).tolist() for flags in needed], ended)


@kernel
def _eliminate(octets: Matrix, words: Words, live: int, column: int, rows: int) -> int:
    """Bring to the top the sums of the first ``live`` rows that vanish on a column: how many."""
    start = column * (rows + 7 >> 3)
    for cell in range(rows):
        octet, bit = start + (cell >> 3), 1 << (cell & 7)
        pivot = live - 1
        while pivot >= 0 and not octets[pivot, octet] & bit:
            pivot -= 1
        if pivot < 0:
            continue
        live -= 1
        for word in range(words.shape[1]):
            words[pivot, word], words[live, word] = words[live, word], words[pivot, word]
        clear_column(words, live, 8 * start + cell, 0, pivot, 0)
    return live


@inline
def _has_full_rank(
    octets: Matrix, live: int, rows: int, goal: Integers, part: Matrix, part_words: Words
) -> bool:
    """Whether the first ``live`` rows give every cell of some columns, by a copy of those alone."""
    span, left = rows + 7 >> 3, live
    for row in range(live):
        for member, column in enumerate(goal):
            for octet in range(span):
                part[row, member * span + octet] = octets[row, column * span + octet]
    for member in range(len(goal)):
        left = _eliminate(part, part_words, left, member, rows)
    return live - left == len(goal) * rows


@inline
def _mark_used(octets: Matrix, words: Words, live: int, rows: int, used: Flags) -> int:
    """Mark and count the columns on which the first ``live`` rows do not all vanish."""
    scratch, span, count = len(words) - 1, rows + 7 >> 3, 0
    for word in range(words.shape[1]):
        union = np.uint64(0)
        for row in range(live):
            union |= words[row, word]
        words[scratch, word] = union
    for column in range(len(used)):
        seen = False
        for octet in range(column * span, (column + 1) * span):
            seen |= octets[scratch, octet] != 0
        used[column] = seen
        count += seen
    return count


def _walk_lines(octets: Matrix, words: Words, live: int, rows: int, *others: Any) -> int:
    goals, work = others[1], others[-1]
    return int(4 * (work + (1 + goals.size) * rows * words.size))


@lazy_kernel(_walk_lines)
def _walk(
    octets: Matrix,
    words: Words,
    live: int,
    rows: int,
    order: Integers,
    goals: Integers,
    fewest: Integers,
    needed: Flags,
    work: int,
) -> bool:
    """Lower ``fewest`` by leaving out columns of ``order``. False if the work ran out."""
    length, size = needed.shape[1], goals.shape[1]
    levels = min(len(order), live) + 2
    used = np.zeros((levels, length), dtype=np.bool_)
    # At each depth: the sums, the next place in the order, and the columns read before that place.
    lives, places, read = np.full(levels, live), np.full(levels, 0), np.full(levels, 0)
    part_words = np.zeros((live, size * (rows + 7 >> 3) + 7 >> 3), dtype=np.uint64)
    part = part_words.view(np.uint8)
    depth, worst = 0, fewest.max()
    while True:
        live = lives[depth]
        reads = _mark_used(octets, words, live, rows, used[depth]) - size
        work -= length + rows * live * words.shape[1]
        before = 0
        for place in range(places[depth]):
            before += used[depth, order[place]]
        # If an earlier column has dropped out too, these sums were met by way of that one.
        goes_on = False
        if before == read[depth]:
            has_spare = live > size * rows
            for goal in range(len(goals)):
                if used[depth, goals[goal, 0]] and (
                    reads < fewest[goal] or (has_spare and not goes_on)
                ):
                    is_rebuilt = _has_full_rank(octets, live, rows, goals[goal], part, part_words)
                    work -= size * rows * live * part_words.shape[1]
                    goes_on |= has_spare and is_rebuilt
                    if is_rebuilt and reads < fewest[goal]:
                        fewest[goal] = reads
                        for column in range(length):
                            needed[goal, column] = used[depth, column]
                        worst = fewest.max()
        if work < 0:
            return False
        depth -= not goes_on
        while depth >= 0:
            while places[depth] < len(order) and not used[depth, order[places[depth]]]:
                places[depth] += 1
            if places[depth] < len(order) and read[depth] - size < worst:
                break
            depth -= 1
        if depth < 0:
            return True
        lives[depth + 1] = _eliminate(octets, words, lives[depth], order[places[depth]], rows)
        places[depth + 1], read[depth + 1] = places[depth] + 1, read[depth]
        places[depth] += 1
        read[depth] += 1
        depth += 1
