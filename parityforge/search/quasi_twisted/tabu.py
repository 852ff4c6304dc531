"""Tabu search over orbits of columns, for codes of small dimension.

A table holds the weight that each orbit of columns gives to each orbit of messages. A move
exchanges one chosen orbit for another of its size: the exchange that leaves the least weight
lacking, unless it undoes a recent one. Short orbits fill the cells that the full ones leave.
"""

from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.jit import kernel
from parityforge.algebra.linear import product
from parityforge.algebra.space import Numbers, Space
from parityforge.search.quasi_twisted.components import Component
from parityforge.search.quasi_twisted.structures import Found, Structure

MOST_ORBITS = 700
MOST_POINTS = 2**14
_WORK_PER_STEP = 10**6
_TENURE = 8
_PATIENCE = 300
"""After so many moves without a better cost, the search starts again with other sizes."""


class Orbits(NamedTuple):
    """The orbits of columns, by ascending size."""

    columns: Matrix
    starts: Numbers
    """Orbit i has the ``columns`` from ``starts[i]`` to before ``starts[i + 1]``."""
    weights: NDArray[np.int16]
    """By orbit of columns, and orbit of messages."""


def point_count(order: int, dimension: int) -> int:
    """The non-zero vectors, counting the multiples of one as the same."""
    count: int = (order**dimension - 1) // (order - 1)
    return count


def _leaders(shift: Matrix, period: int, space: Space) -> Numbers:
    """For each of the space's points, the place of the first point of its orbit."""
    points = space.points()
    moved = space.numbers(product(space.digits(points), shift, space.field))
    images = np.searchsorted(points, space.multiples(moved).min(axis=-1))
    leaders = np.arange(len(points))
    for _ in range(period.bit_length()):
        leaders, images = np.minimum(leaders, leaders[images]), images[images]
    return leaders


@lru_cache(maxsize=16)
def orbits_of(components: tuple[Component, ...]) -> Orbits | None:
    """None if there are too many."""
    field, period = components[0].ring.field, components[0].ring.period
    space = Space(field, sum(part.dimension for part in components))
    shift, start = np.zeros((space.dimension, space.dimension), dtype=field.dtype), 0
    for part in components:
        span = slice(start, start := start + part.dimension)
        shift[span, span] = part.shift
    points, messages = space.digits(space.points()), np.unique(_leaders(shift, period, space))
    if len(messages) > 3 * MOST_ORBITS // 2:
        return None
    leaders = _leaders(shift.T, period, space)
    order = np.lexsort((leaders, np.bincount(leaders)[leaders]))
    starts = np.flatnonzero(np.diff(leaders[order], prepend=-1, append=-1))
    symbols = product(points[order], points[messages].T, field)
    return Orbits(points[order], starts, _orbit_weights(symbols.astype(np.uint8), starts))


@kernel
def _orbit_weights(symbols: Matrix, starts: Numbers) -> NDArray[np.int16]:
    weights = np.zeros((len(starts) - 1, symbols.shape[1]), dtype=np.int16)
    for orbit in range(len(weights)):
        for column in range(starts[orbit], starts[orbit + 1]):
            for message in range(symbols.shape[1]):
                weights[orbit, message] += symbols[column, message] != 0
    return weights


class Tabu:
    """``cost`` is the least so far of the weight that a code's light orbits lack in all.

    The structure's source gives the length, whatever its number of blocks. It has no tails.
    """

    def __init__(self, structure: Structure, orbits: Orbits, random: np.random.Generator) -> None:
        self.structure, self._orbits, self._random, self.cost = structure, orbits, random, inf
        field: Field = structure.source.field
        per_entry = 2 if field.order == 2 else 2 * structure.source.dimension * field.degree**2
        self.work = 500_000 + len(orbits.columns) * (1000 + per_entry * orbits.weights.shape[1])
        self._sizes = np.diff(orbits.starts)
        self._restart()

    def _restart(self) -> None:
        """Choose random orbits until none fits: mostly the largest that do."""
        left, chosen = self.structure.source.length, []
        sizes, counts = np.unique(self._sizes, return_counts=True)
        small_share = self._random.choice([0, 0.1, 0.3])
        while fitting := int(np.searchsorted(sizes, left, "right")):
            is_small = self._random.random() < small_share
            kind = self._random.integers(fitting) if is_small else fitting - 1
            chosen.append(counts[:kind].sum() + self._random.integers(counts[kind]))
            left -= sizes[kind]
        self._chosen = np.array(chosen, dtype=np.int64)
        self._ranges = np.stack(
            [np.searchsorted(self._sizes, self._sizes[chosen], side) for side in ("left", "right")]
        )
        self._barred = np.zeros(len(self._sizes), dtype=np.int64)
        self._best, self._stale = inf, 0
        self.work += 100_000 + 10_000 * len(chosen)

    def step(self) -> Found | None:
        """Make some moves. Return the code if they reach the distance."""
        weights, distance = self._orbits.weights, self.structure.source.distance
        if not len(self._chosen):
            self.work += _WORK_PER_STEP
            return None
        per_move = int(np.diff(self._ranges, axis=0).sum()) * (8 + weights.shape[1] // 8)
        moves = min(_PATIENCE // 3, 1 + _WORK_PER_STEP // per_move)
        noise = self._random.integers(2**31, size=moves)
        cost = make_moves(weights, self._chosen, self._ranges, self._barred, distance, noise)
        self.work += 40_000 + moves * per_move
        self.cost = min(self.cost, max(1, cost))
        self._best, self._stale = (
            (cost, 0) if cost < self._best else (self._best, self._stale + moves)
        )
        columns, starts, _ = self._orbits
        found = None
        if cost == 0:
            chosen = [columns[starts[orbit] : starts[orbit + 1]] for orbit in self._chosen]
            found = Found(self.structure, np.vstack(chosen).T)
        if found or self._stale >= _PATIENCE:
            self._restart()
        return found


@kernel
def make_moves(
    weights: NDArray[np.int16],
    chosen: Numbers,
    ranges: Numbers,
    barred: Numbers,
    distance: int,
    noise: Numbers,
) -> int:
    """Make a move for each random number, or stop at cost 0. Return the least cost on the way.

    Slot s of ``chosen`` may take the orbits from ``ranges[0, s]`` to before ``ranges[1, s]``.
    ``barred`` has the number of moves for which an orbit may not come back.
    """
    messages = weights.shape[1]
    lacking, without = np.empty(messages, dtype=np.int16), np.empty(messages, dtype=np.int16)
    lacking[:] = distance
    for orbit in chosen:
        for message in range(messages):
            lacking[message] -= weights[orbit, message]
    least = 0
    for message in range(messages):
        least += max(0, lacking[message])
    for number in noise:
        if least == 0:
            break
        best, best_slot, best_orbit = 1 << 62, -1, -1
        for slot in range(len(chosen)):
            old = chosen[slot]
            for message in range(messages):
                without[message] = lacking[message] + weights[old, message]
            for orbit in range(ranges[0, slot], ranges[1, slot]):
                cost = np.int32(0)
                for message in range(messages):
                    short = np.int16(without[message] - weights[orbit, message])
                    cost = np.int32(cost + max(short, np.int16(0)))
                # The low bits break ties at random.
                key = (np.int64(cost) << 16) + ((orbit + 1021 * slot + 1) * number >> 12 & 0xFFFF)
                if key < best and orbit != old and (cost == 0 or not barred[orbit]):
                    best, best_slot, best_orbit = key, slot, orbit
        for orbit in range(len(barred)):
            barred[orbit] = max(0, barred[orbit] - 1)
        if best_slot >= 0:
            old, chosen[best_slot] = chosen[best_slot], best_orbit
            for message in range(messages):
                lacking[message] += weights[old, message] - weights[best_orbit, message]
            barred[old], least = 1 + _TENURE // 2 + number % _TENURE, min(least, best >> 16)
    return least
