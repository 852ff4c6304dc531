"""Making light columns sum to zero, at the cost of as few more ones as can be found.

The partitioned search's `with_zero_sum` draws a random subset of a long code's columns. Here the
identity must stay and every one counts, so at most two columns are replaced.
"""

import numpy as np

from parityforge.constructions.linear.columns import Columns, row_loads

_FIRST_CHANGES = 100


def replaced_to_sum_to_zero(
    columns: Columns, movable: int, spare: Columns, distance: int, random: np.random.Generator
) -> Columns | None:
    """The columns with up to two of the first ``movable`` replaced, so that they sum to zero.

    The row of all ones is then orthogonal to the matrix. Each of ``spare``, which is sorted by
    weight, may join the columns. Of the ways tried, the lightest and then most even is taken.
    """
    if not np.bitwise_xor.reduce(columns):
        return columns
    starts, found = [columns], []
    heavy = np.argsort(random.random(movable) - np.bitwise_count(columns[:movable]).astype(float))
    for turn in range(_FIRST_CHANGES if len(spare) else 0):
        starts.append(columns.copy())
        newcomer = spare[random.integers(min(len(spare), 4 + 4 * turn))]
        starts[-1][heavy[random.integers(min(movable, 1 + turn))]] = newcomer
    for start in starts:
        wanted = start[:movable] ^ np.bitwise_xor.reduce(start)
        newcomers = start[start != columns]
        fits = np.isin(wanted, spare) & ~np.isin(wanted, newcomers)
        if distance == 4 and len(newcomers):
            fits &= ~np.isin(wanted ^ newcomers[0], start)
        gain = np.bitwise_count(wanted).astype(np.int64) - np.bitwise_count(start[:movable])
        if fits.any():
            place = np.flatnonzero(fits)[gain[fits].argmin()]
            found.append(start.copy())
            found[-1][place] = wanted[place]
    return min(found, key=_merit, default=None)


def _merit(columns: Columns) -> tuple[int, int]:
    loads = row_loads(columns, int(columns.max()).bit_length())
    return int(loads.sum()), int(loads.max())
