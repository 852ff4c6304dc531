"""Choosing the columns one by one, from the last cell to the first, with backtracking.

Each column avoids the values that would give an error which begins in its cell the syndrome of
another. With little effort this is a greedy construction, for words of any length.

It can also cover every linear code. Row operations bring any H to a form in which each column is
either the next unit vector or a sum of the earlier ones, so only those are tried.
"""

from typing import NamedTuple

import numpy as np

from parityforge.algebra.jit import inline, kernel
from parityforge.constructions.linear.columns import Columns
from parityforge.search.memory.faults.errors import Errors, Marks, levels_of, syndrome_of
from parityforge.search.plan import Pulse

MOST_ROWS = 22
"""There is a table with an entry for each syndrome."""

_SLICE = 10_000_000


class Descent(NamedTuple):
    """How a search ended."""

    columns: Columns | None
    is_exhausted: bool


class _List(NamedTuple):
    """Errors, with the index at which those of each level start, and their syndromes."""

    marks: Marks
    starts: Columns
    syndromes: Columns


def pass_effort(errors: Errors) -> int:
    """The steps that it takes to choose every column once."""
    corrected, detected = len(errors.corrected), len(errors.detected)
    return corrected * (corrected // 2 + detected) + (corrected + detected) * 16


def greedy(errors: Errors, rows: int, pool: Columns, effort: float, pulse: Pulse) -> Columns | None:
    """The columns of a [P I], each the first in the pool that fits."""
    return _search(errors, rows, pool, False, effort, pulse).columns


def exhaust(errors: Errors, rows: int, effort: float, pulse: Pulse) -> Descent:
    """Look among all matrices with at most so many rows. The last columns may be dependent."""
    return _search(errors, rows, np.arange(2**rows), True, effort, pulse)


def _search(
    errors: Errors, rows: int, pool: Columns, is_any_form: bool, effort: float, pulse: Pulse
) -> Descent:
    length, lists = errors.length, []
    for marks in errors.corrected, errors.detected:
        starts = np.searchsorted(levels_of(marks, length), np.arange(length + 1))
        lists.append(_List(marks, starts, np.zeros(len(marks), dtype=np.int64)))
    marked, tried, ranks = np.zeros((3, length + 1), dtype=np.int64)
    barred, level, stamp = np.zeros(2**rows, dtype=np.int32), 0, 0
    while 0 <= level < length and effort > 0:
        pulse()
        steps = int(min(effort, _SLICE))
        level, stamp, steps = _descend(
            lists[0],
            lists[1],
            pool,
            rows,
            is_any_form,
            marked,
            tried,
            ranks,
            barred,
            level,
            stamp,
            steps,
        )
        effort -= steps
    return Descent(marked[1:] if level == length else None, level < 0)


@kernel
def _descend(
    corrected: _List,
    detected: _List,
    pool: Columns,
    rows: int,
    is_any_form: bool,
    marked: Columns,
    tried: Columns,
    ranks: Columns,
    barred: Columns,
    level: int,
    stamp: int,
    effort: int,
) -> tuple[int, int, int]:
    """Go on from a level. Choice 0 there is the next unit vector, and choice i is ``pool[i - 1]``.

    The errors of lower levels have their syndromes, and none of them collide.
    """
    length, steps = len(marked) - 1, 0
    while 0 <= level < length and steps < effort:
        stamp, rank, marked[length - level] = stamp + 1, ranks[level], 0
        _set_syndromes(corrected, level, marked)
        _set_syndromes(detected, level, marked)
        steps += 20 + _bar(corrected, detected, level, barred, stamp)
        steps += _bar(corrected, corrected, level, barred, stamp)
        steps += _bar(detected, corrected, level, barred, stamp)
        choice = tried[level] if rank < rows else max(1, tried[level])
        last = len(pool) if rank == rows else 1 << rank if is_any_form else 0
        while 0 < choice <= last and barred[pool[choice - 1]] == stamp:
            choice, steps = choice + 1, steps + 1
        if choice > last or (tried[level] == 0 and _collide_anyway(corrected, detected, level)):
            level -= 1
            continue
        marked[length - level] = pool[choice - 1] if choice else 1 << rank
        _set_syndromes(corrected, level, marked)
        _set_syndromes(detected, level, marked)
        tried[level], level = choice + 1, level + 1
        tried[level], ranks[level] = 0, rank + (choice == 0)
    return level, stamp, steps


@inline
def _set_syndromes(errors: _List, level: int, marked: Columns) -> None:
    for error in range(errors.starts[level], errors.starts[level + 1]):
        errors.syndromes[error] = syndrome_of(errors.marks, error, marked)


@inline
def _bar(own: _List, others: _List, level: int, barred: Columns, stamp: int) -> int:
    """Bar each column by which an error of this level would meet one of a lower level."""
    for error in range(own.starts[level], own.starts[level + 1]):
        syndrome = own.syndromes[error]
        for other in range(others.starts[level]):
            barred[syndrome ^ others.syndromes[other]] = stamp
    return int((own.starts[level + 1] - own.starts[level]) * (others.starts[level] + 8))


@inline
def _collide_anyway(corrected: _List, detected: _List, level: int) -> bool:
    """Whether two errors of this level have one syndrome, which no column can change."""
    collide = False
    for error in range(corrected.starts[level], corrected.starts[level + 1]):
        syndrome = corrected.syndromes[error]
        for other in range(corrected.starts[level], error):
            collide |= syndrome == corrected.syndromes[other]
        for other in range(detected.starts[level], detected.starts[level + 1]):
            collide |= syndrome == detected.syndromes[other]
    return collide
