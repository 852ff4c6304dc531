"""Matrices whose columns are in an order that corrects adjacent errors."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from parityforge.checkers.miscorrection import longest_run
from parityforge.constructions.linear.columns import (
    Columns,
    columns_of,
    lightest,
    matrix_of,
    panchenko,
    spares,
    units,
)
from parityforge.search.memory.annealing import Layout, Schedule, anneal
from parityforge.search.memory.goal import Goal
from parityforge.search.memory.pivots import reduced_on
from parityforge.search.memory.word import Word
from parityforge.search.plan import Pulse

_POLYNOMIALS = 512
_SPARES_PER_CELL = 8


def shortened_cyclic(length: int, rows: int, goal: Goal) -> list[int] | None:
    """The columns of Abramson's shortened cyclic code, which corrects adjacent errors.

    They are the powers of x, downward, modulo a polynomial. If that has an even number of terms
    it has the factor x + 1, and every column then has odd weight.
    """
    moduli = range(2**rows + 1, 2 ** (rows + 1), 2)
    even = (modulus for modulus in moduli if goal.distance == 3 or modulus.bit_count() % 2 == 0)
    for modulus in islice(even, _POLYNOMIALS):
        powers = [1]
        for _ in range(length - 1):
            powers.append(min(powers[-1] << 1, powers[-1] << 1 ^ modulus))
        if len(set(powers)) == length:
            matrix = matrix_of(powers[::-1], rows)[::-1]
            if (longest_run(matrix, 1) or 0) >= goal.promise.adjacent:
                return columns_of(matrix)
    return None


def ordered_columns(
    length: int, rows: int, goal: Goal, turn: int, seed: int, pulse: Pulse
) -> Iterator[list[int]]:
    """Matrices [P I] that correct one error and the goal's adjacent errors.

    Both the columns and their order are chosen.
    """
    random, data = np.random.default_rng(seed), length - rows
    if (light := lightest(data, rows, goal.distance)) is None:
        return
    start = [*random.permutation(light).tolist(), *units(rows)]
    layout = Layout(rows, length, data, 1, goal.promise.adjacent)
    if cyclic := shortened_cyclic(length, rows, goal):
        yield cyclic
    pool = np.array(start)
    if (order := anneal(pool, layout, _any_order(length), seed, pulse)) is not None:
        yield pool[order].tolist()
        if not goal.seeks_safety:
            return
    start = cyclic if cyclic and turn % 2 else start
    pool = np.append(start, spares(start, rows, goal.distance, _SPARES_PER_CELL * length))
    if goal.seeks_safety:
        if turn % 3 == 0 and length <= 5 * 2**rows // 16 <= _SPARES_PER_CELL * length:
            pool = random.permutation(panchenko(rows))
        order = anneal(pool, layout._replace(movable=length), _safest(length, rows), seed, pulse)
        if order is None:
            return
        pool, schedule = _with_identity(pool[order], layout), _safest_then_lightest(length)
    else:
        schedule = Schedule(0.0, 1.0, 4.0 + 4 * (turn % 3), 0.8, 0.1, _moves(length))
    if (order := anneal(pool, layout, schedule, seed, pulse)) is not None:
        yield pool[order[:length]].tolist()


def ordered_word(word: Word, goal: Goal, seed: int, pulse: Pulse) -> Word | None:
    """The same columns, reordered so that the goal's adjacent errors are corrected.

    It first tries to move only the data columns, which keeps H as light as it was.
    """
    pool, rows, promise = np.array(columns_of(word.check)), len(word.check), goal.promise
    schedule = _safest(word.length, rows) if goal.seeks_safety else _any_order(word.length)
    for movable in (word.data_bits, word.length)[goal.seeks_safety :]:
        layout = Layout(rows, word.length, movable, promise.correct, promise.adjacent)
        if (order := anneal(pool, layout, schedule, seed, pulse)) is not None:
            stays = movable == word.data_bits
            return word.select(order) if stays else word.in_order(order, seed, pulse)
    return None


def _with_identity(pool: Columns, layout: Layout) -> Columns:
    """The same pool in the basis of the last columns in use."""
    cells = np.roll(np.arange(len(pool)), layout.rows - layout.length)
    return np.array(columns_of(reduced_on(matrix_of(pool, layout.rows), cells)[0]))


def _moves(length: int) -> int:
    return min(50_000 * length, max(500_000, 4 * 10**8 // (length + 100)))


def _any_order(length: int) -> Schedule:
    return Schedule(0.0, 0.0, 1.0, 0.15, 0.05, _moves(length) // 2)


def _safest(length: int, rows: int) -> Schedule:
    """The annealing schedule for the least miscorrection.

    Two correctable errors with one syndrome must cost more than all the miscorrections that sharing
    it could save.
    """
    return Schedule(1.0, 0.0, 4.0 + length**2 / 2 ** (rows + 1), 2.0, 0.2, _moves(length))


def _safest_then_lightest(length: int) -> Schedule:
    return Schedule(1e3, 1.0, 1e9, 0.8, 0.1, _moves(length) // 4)
