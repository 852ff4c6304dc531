"""Large sets of columns of which any d - 1 are independent: check matrices of long codes.

Past distance 4 a random choice falls far short of the best codes. So each redundancy starts from
the longest known codes that have it, and from the pool of one row less, and adds columns.
Where that gives too few for a short binary code of distance 5, orbits of columns are tried.
"""

from functools import lru_cache

import numpy as np

from parityforge.algebra.elements import tables_of
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.reach import add_column, drop_column, empty_reach
from parityforge.algebra.space import MAX_VECTORS, Space
from parityforge.constructions.linear.bounds import least_redundancy
from parityforge.search.partitioned.local.starting_codes import algebraic_codes, cyclic_codes
from parityforge.search.partitioned.local.symmetric import lengthened, symmetric_columns
from parityforge.search.plan import Pulse, steady

_MAX_TABLE = 2**20
_ENTRIES_PER_GROWTH = 2**19
_LONGEST_CYCLIC = 255
MAX_ORBIT_ROWS = 13
"""With more rows, orbits take too long to be tried for every shape."""
_MAX_REMEMBERED = 256

_grown: dict[tuple[object, ...], Matrix] = {}
"""Pools that this process has made. Each depends on its key alone."""


def pool(
    field: Field, rows: int, distance: int, length: int, seed: tuple[int, int], pulse: Pulse
) -> Matrix | None:
    """Columns from which to choose ``length``, perhaps too few; None if there is no good way."""
    space, random = Space(field, rows), np.random.default_rng([*seed, rows, distance])
    if distance == 1:
        return np.zeros((rows, length), dtype=field.dtype)
    if distance == 2:
        return space.digits(random.integers(1, space.size, size=2 * length)).T
    if distance == 3:
        return space.digits(space.random_points(2 * length, random)).T
    if field.order == 2 and distance == 4:
        return _doubled_cap(space, length, random)
    if field.order == 2 and distance % 2 == 0:
        inner = pool(field, rows - 1, distance - 1, length - 1, seed, pulse)
        if inner is None:
            return None
        return np.pad(np.pad(inner, ((0, 0), (0, 1))), ((0, 1), (0, 0)), constant_values=1)
    columns = _chain(field, rows, distance, 1 << (length + 4).bit_length(), seed, pulse)
    if (field.order, distance) == (2, 5) and columns.shape[1] < length and rows <= MAX_ORBIT_ROWS:
        return space.digits(symmetric_columns(rows, length, random, pulse)).T
    return None if columns.shape[1] < length and not _has_table(space) else columns


def _has_table(space: Space) -> bool:
    return space.size * (space.field.order - 1) <= _MAX_TABLE


def _sample(total: int, most: int, random: np.random.Generator) -> Matrix:
    return random.choice(total, min(total, most), replace=False)


def _doubled_cap(space: Space, length: int, random: np.random.Generator) -> Matrix:
    """All vectors that begin with 1, or with one of five that sum to zero.

    The second set is smaller, but only it has subsets of odd size that sum to zero.
    """
    framed = space.dimension >= 4 and 5 * space.size >= 16 * length and random.random() < 0.5
    heads, width = (np.array([1, 2, 4, 8, 15]), 16) if framed else (np.array([1]), 2)
    tails, places = divmod(
        _sample(len(heads) * space.size // width, 2 * length, random), len(heads)
    )
    return space.digits(heads[places] + width * tails).T


def _chain(
    field: Field, rows: int, distance: int, enough: int, seed: tuple[int, int], pulse: Pulse
) -> Matrix:
    # With fewer rows than this, no code has even a quarter of the columns.
    lowest = least_redundancy(enough // 4, distance, field.order) if enough > 64 else 1
    columns = np.zeros((min(lowest - 1, rows), 0), dtype=field.dtype)
    for height in range(lowest, rows + 1):
        key = (field, height, distance, enough, seed)
        if (best := _grown.get(key)) is None:
            pulse()
            random = np.random.default_rng([*seed, height])
            starts = [np.pad(columns, ((0, 1), (0, 0)))]
            if columns.shape[1] < enough:
                starts += _known_codes(field, height, distance, enough)
            grown = (_grow(start, distance, enough, field, random, pulse) for start in starts)
            best = max(grown, key=lambda found: found.shape[1])
            if len(_grown) >= _MAX_REMEMBERED:
                _grown.clear()
            _grown[key] = best
        columns = best
    return columns


def _grow(
    start: Matrix,
    distance: int,
    enough: int,
    field: Field,
    random: np.random.Generator,
    pulse: Pulse,
) -> Matrix:
    """The longest of several random ways to add columns until none fits."""
    space = Space(field, len(start))
    if start.shape[1] >= enough or space.size > MAX_VECTORS:
        return start
    if field.order == 2:
        columns, tries = space.numbers(start.T), 1 + _ENTRIES_PER_GROWTH // (4 * space.size + 8000)
        grown = (
            lengthened(columns, len(start), distance // 2, enough, random) for _ in range(tries)
        )
        return space.digits(max(grown, key=len)).T
    if not _has_table(space):
        return start
    reach, tables = empty_reach(field, len(start), distance - 1, enough), tables_of(field)
    for count, column in enumerate(space.numbers(start.T).tolist()):
        pulse()
        add_column(reach, count, column, tables)
    free, best = np.flatnonzero(reach.fewest == reach.strength), list[int]()
    for _ in range(
        min(len(free), 1 + _ENTRIES_PER_GROWTH // (space.size * (field.order - 1) + 2000))
    ):
        candidates, added = free, list[int]()
        while len(candidates) and start.shape[1] + len(added) < enough:
            pulse()
            added.append(int(candidates[random.integers(len(candidates))]))
            add_column(reach, start.shape[1] + len(added) - 1, added[-1], tables)
            candidates = candidates[reach.fewest[candidates] == reach.strength]
        for count in range(len(added), 0, -1):
            drop_column(reach, start.shape[1] + count)
        best = max(best, added, key=len)
    return np.hstack([start, space.digits(best).T])


@lru_cache(maxsize=256)
def _known_codes(field: Field, rows: int, distance: int, enough: int) -> list[Matrix]:
    lengths = range(min(2 * enough, _LONGEST_CYCLIC), enough // 4, -1)
    cyclic = cyclic_codes(field, rows, distance, lengths, steady)
    return [*cyclic, *algebraic_codes(field, rows, distance, enough)]
