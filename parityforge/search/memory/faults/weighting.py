"""Local search for columns by which no listed sum is zero, with weights that adapt.

A step gives a random column its cheapest value. A sum weighs more for as long as it stays zero, so
the search leaves every local minimum (Morris's breakout method). Once it has a code, being no
better than that code is one more violation, whose weight is the ``pressure`` on the objective.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import popcount
from parityforge.algebra.jit import inline, kernel
from parityforge.constructions.linear.columns import Columns
from parityforge.search.memory.faults.sums import Sums
from parityforge.search.plan import Pulse

Reals = NDArray[np.float32]

MOST_ROWS = 20

_SLICE = 10_000_000
_PRESSURE_STEP, _LEAST_PRESSURE, _MOST_PRESSURE = 1.01, 1e-3, 1e3
_SWEEPS_TO_FORGET, _REMEMBERED = 10, 0.9
_ONE_BESIDE_A_MISCORRECTION = 1e-3
_UNEVENNESS = 0.02


class Task(NamedTuple):
    """The first ``movable`` columns may take any value in the pool, which is sorted by weight."""

    sums: Sums
    pool: Columns
    rows: int
    movable: int
    is_balanced: bool = False
    """All the columns must sum to zero, so that the word of all ones is a codeword."""


class _State(NamedTuple):
    columns: Columns
    best: Columns
    values: NDArray[np.int32]
    weights: Reals
    costs: Reals
    """Zero between steps."""
    reals: NDArray[np.float64]
    """The objective of ``best``, the pressure, the weight of the balance, and the steps made."""


def improve(
    task: Task, start: Columns, efforts: tuple[float, float], seed: int, pulse: Pulse
) -> Columns | None:
    """The best columns found. ``efforts`` are the steps to find a first code, and a better one."""
    sums, columns = task.sums, start.copy()
    values, weights = np.zeros(len(sums.prices), np.int32), np.ones(len(sums.prices), np.float32)
    for cell, column in enumerate(columns.tolist()):
        values[sums.members[sums.starts[cell] : sums.starts[cell + 1]]] ^= column
    reals = np.array([np.inf, _LEAST_PRESSURE, 1.0, 0.0])
    state = _State(
        columns, start.copy(), values, weights, np.zeros(2**task.rows, np.float32), reals
    )
    one = _ONE_BESIDE_A_MISCORRECTION if sums.prices.any() else 1.0
    random, left = np.random.default_rng(seed), efforts[0]
    while left > 0:
        pulse()
        record = reals[0]
        _walk(task, state, one, int(random.integers(2**32)))
        left = efforts[1] if reals[0] < record else left - _SLICE
    return state.best if np.isfinite(reals[0]) else None


@kernel
def _walk(task: Task, state: _State, one: float, seed: int) -> None:
    """Make a slice of steps. ``one`` is the price of a one in H."""
    np.random.seed(seed)
    sums, columns, values, weights, reals = (
        task.sums,
        state.columns,
        state.values,
        state.weights,
        state.reals,
    )
    broken, priced, total, loads = 0, 0.0, 0, np.zeros(task.rows, dtype=np.int64)
    for member in range(len(values)):
        if values[member] == 0:
            broken, priced = broken + (sums.prices[member] == 0), priced + sums.prices[member]
    for column in columns:
        total ^= column
        _load(loads, column, 1)
    steps = 0
    while steps < _SLICE:
        ones, heaviest = 0, 0
        for load in loads:
            ones, heaviest = ones + int(load), max(heaviest, int(load))
        objective = priced + one * (ones + heaviest / (len(columns) + 1))
        if objective < reals[0] and not broken and not (task.is_balanced and total):
            reals[0] = objective
            for cell in range(len(columns)):
                state.best[cell] = columns[cell]
        factor = 1 / _PRESSURE_STEP if objective < reals[0] else _PRESSURE_STEP
        reals[1] = max(_LEAST_PRESSURE, reals[1] * factor)

        cell = np.random.randint(task.movable)
        old, members = columns[cell], sums.members[sums.starts[cell] : sums.starts[cell + 1]]
        _load(loads, old, -1)
        for member in members:
            price = sums.prices[member]
            state.costs[values[member] ^ old] += price * reals[1] if price else weights[member]
        if task.is_balanced:
            state.costs[total ^ old] -= reals[2]
        new = _cheapest(task.pool, state.costs, loads, ones, one * reals[1])
        if reals[1] > _MOST_PRESSURE:  # No violation is cheap enough to lead on from here.
            new, reals[1] = task.pool[np.random.randint(len(task.pool))], 1.0
        state.costs[:] = 0

        _load(loads, new, 1)
        columns[cell], total = new, total ^ old ^ new
        reals[2] += 1 / task.movable if total else 0.0
        for member in members:
            before = values[member]
            values[member] = after = before ^ old ^ new
            if before == 0 or after == 0:
                change = int(after == 0) - int(before == 0)
                priced += change * sums.prices[member]
                broken += change * (sums.prices[member] == 0)
                weights[member] += after == 0
        steps += 50 + 2 * len(members) + len(task.pool)
        reals[3] += 1
        if reals[3] % (_SWEEPS_TO_FORGET * task.movable) == 0:
            for member in range(len(weights)):
                weights[member] = 1 + (weights[member] - 1) * _REMEMBERED
            reals[2] *= _REMEMBERED


@inline
def _load(loads: Columns, column: int, change: int) -> None:
    for row in range(len(loads)):
        loads[row] += change * (column >> row & 1)


@inline
def _cheapest(pool: Columns, costs: Reals, loads: Columns, ones: int, one: float) -> int:
    """A one costs a little more in a heavy row. Noise breaks the ties."""
    cheapest, least = pool[0], np.inf
    for value in pool:
        cost = costs[value] + one * (popcount(value) - 0.5)
        if cost < least:
            excess = np.random.random()
            for row in range(len(loads)):
                excess += (loads[row] - ones / len(loads)) * (value >> row & 1)
            cost += one * max(0.0, min(1.0, 0.5 + _UNEVENNESS * excess))
            if cost < least:
                cheapest, least = value, cost
    return int(cheapest)
