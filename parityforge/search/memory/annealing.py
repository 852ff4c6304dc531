"""Annealing the order of the columns, so that runs of neighbouring errors can be corrected.

    columns   1   2   4   7   11  | 13  14     the last two are spare
    pairs       3   6   3   12                 3 is taken twice: a clash
    triples       7   1   8                    7 and 1 are columns too: two more

``taken[s]`` counts the correctable errors with syndrome s. ``heavier[s]`` counts the errors of the
next weight that have it, which are miscorrected if s is taken. A move turns a stretch of the
columns round, which changes only the runs across its ends, or trades a column for a spare one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import popcount
from parityforge.algebra.jit import inline, kernel
from parityforge.algebra.span import extend_basis
from parityforge.checkers.miscorrection import error_syndromes, run_syndromes
from parityforge.constructions.linear.columns import Columns, row_loads
from parityforge.search.plan import Pulse

Reals = NDArray[np.float64]

_SLICE = 50_000
_UNEVENNESS = 0.05
"""The price of the variance among the rows, beside 1 for a one."""


class Layout(NamedTuple):
    """The first ``length`` columns of a pool are in use, and the first ``movable`` may move."""

    rows: int
    length: int
    movable: int
    correct: int
    adjacent: int


class Schedule(NamedTuple):
    """The prices of a miscorrected error, a one and a clash, and how the temperature falls."""

    miscorrected: float
    one: float
    clash: float
    hot: float
    cold: float
    moves: int


def anneal(
    pool: Columns, layout: Layout, schedule: Schedule, seed: int, pulse: Pulse
) -> Columns | None:
    """The places in the pool of the cheapest order found without a clash, spare columns last.

    Its last ``rows`` columns in use are independent, so they can be the check cells. Only a code
    that corrects one error may have spare columns.
    """
    random, used = np.random.default_rng(seed), pool[: layout.length]
    taken, heavier = np.zeros((2, 2**layout.rows), dtype=np.int64)
    for weight in range(layout.correct + 1 + bool(schedule.miscorrected)):
        for syndromes in error_syndromes(used, weight):
            pulse()
            np.add.at(taken if weight <= layout.correct else heavier, syndromes, 1)
    for run in range(layout.correct + 1, layout.adjacent + 1):
        np.add.at(taken, run_syndromes(used, run), 1)
    loads = row_loads(used, layout.rows)
    order, best = np.arange(len(pool)), np.full(len(pool), -1)
    state = np.array([0.0, np.inf, np.maximum(taken - 1, 0).sum()])
    for heat in np.geomspace(schedule.hot, schedule.cold, max(1, schedule.moves // _SLICE)):
        pulse()
        dice, slack = random.integers(2**30, size=(_SLICE, 3)), random.exponential(heat, _SLICE)
        _moves(pool, order, best, (taken, heavier, loads), state, layout, schedule, dice, slack)
        if state[1] < np.inf and not (schedule.miscorrected or schedule.one):
            break
    return best if state[1] < np.inf else None


@kernel
def _moves(
    pool: Columns,
    order: Columns,
    best: Columns,
    tables: tuple[Columns, Columns, Columns],
    state: Reals,
    layout: Layout,
    schedule: Schedule,
    dice: Columns,
    slack: Reals,
) -> None:
    """``state`` is the cost, counted from the start; the least cost; and the number of clashes."""
    columns, spare = pool[order], len(pool) - layout.length
    # A trade recounts a pair for every column, if pairs count at all.
    rarity = 2 + layout.length // 32 if schedule.miscorrected else 2
    for turn in range(len(dice)):
        if state[2] == 0 and state[0] < state[1] - 1e-6 and _ends_in_a_basis(columns, layout):
            state[1] = state[0]
            for place in range(len(order)):
                best[place] = order[place]
        first, second = dice[turn, 0] % layout.movable, dice[turn, 1] % layout.movable
        if spare and dice[turn, 2] % rarity == 0:
            second = layout.length + dice[turn, 1] % spare
        first, second = min(first, second), max(first, second)
        if first == second:
            continue
        for _ in range(2):  # A move undoes itself.
            change, clashes = _move(columns, order, tables, layout, schedule, first, second)
            state[0] += change
            state[2] += clashes
            if change + schedule.clash * clashes <= slack[turn]:
                break


@kernel
def _move(
    columns: Columns,
    order: Columns,
    tables: tuple[Columns, Columns, Columns],
    layout: Layout,
    schedule: Schedule,
    first: int,
    second: int,
) -> tuple[float, int]:
    """Make a move, and return the change in cost and in clashes."""
    taken, heavier, loads = tables
    trade = second >= layout.length
    miscorrected = clashes = 0
    ones = 0.0
    for sign in (-1, 1):
        if sign > 0:
            for step in range(1 if trade else (second - first + 1) // 2):
                left, right = first + step, second - step
                columns[left], columns[right] = columns[right], columns[left]
                order[left], order[right] = order[right], order[left]
        for run in range(1 if trade else layout.correct + 1, layout.adjacent + 1):
            for end in range(1 if trade else 2):
                last = first if trade else (first - 1, second)[end]
                for start in range(max(0, last - run + 2 - trade), last + 1):
                    if start + run <= layout.length:
                        syndrome = 0
                        for place in range(start, start + run):
                            syndrome ^= columns[place]
                        clashes += sign * (taken[syndrome] > (sign < 0))
                        taken[syndrome] += sign
                        miscorrected += sign * heavier[syndrome]
        if trade and schedule.miscorrected:
            for place in range(layout.length):
                if place != first:
                    heavier[columns[first] ^ columns[place]] += sign
                    miscorrected += sign * taken[columns[first] ^ columns[place]]
        if trade and schedule.one:
            ones += _load(loads, columns[first], sign)
    return schedule.miscorrected * miscorrected + schedule.one * ones, clashes


@inline
def _load(loads: Columns, column: int, sign: int) -> float:
    """Enter a column in the rows' numbers of ones, or take it out. Return the change in cost."""
    squares = total = 0
    for row in range(len(loads)):
        total += loads[row]
        if column >> row & 1:
            squares += 2 * sign * loads[row] + 1
            loads[row] += sign
    ones = sign * popcount(column)
    return float(ones + _UNEVENNESS * (squares - ones * (2 * total + ones) / len(loads)))


@inline
def _ends_in_a_basis(columns: Columns, layout: Layout) -> bool:
    basis, rank = np.zeros(layout.rows, dtype=np.int64), 0
    for place in range(layout.length - layout.rows, layout.length):
        rank += extend_basis(basis, columns[place]) != 0
    return rank == layout.rows
