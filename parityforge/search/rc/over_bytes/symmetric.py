"""Forty data columns for four parities, found among the codes with a symmetry of order 20.

Let w be a fifth root of 1. Multiplying the rows of H by w, w^2, w^4 and w^3, and turning the rows
round by one, together take a column to 20: five in each group. Fatal patterns then come in orbits
too, so a code of two orbits of columns has about 20 chances to go wrong in place of 400. Among a
few thousand such codes, some are far better than any that single columns' moves reach.
"""

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER, byte_field, byte_products
from parityforge.algebra.field import Matrix
from parityforge.search.plan import Pulse
from parityforge.search.rc.over_bytes.plane import weights_of_points
from parityforge.search.rc.over_bytes.spans import count_fatal, fatal_lines
from parityforge.search.rc.over_bytes.zeros import forced_by

USEFUL_SIZES = range(8, 14)
"""The sizes of groups for which these columns are a better start than random ones."""

_TRIALS = 4000
_PARITIES = np.eye(4, dtype=np.uint8)


def symmetric_groups(
    sizes: list[int], generator: np.random.Generator, pulse: Pulse
) -> list[Matrix]:
    """The data columns of each of four groups: at most ten, and at most the group's size."""
    columns = _two_orbits(generator, pulse)
    for group, size in enumerate(sizes):
        while len(members := np.flatnonzero(columns[:, group] == 0)) > size:
            blame = count_fatal(np.vstack([columns, _PARITIES]), 3).pairs.sum(axis=1)
            columns = np.delete(columns, members[blame[members].argmax()], axis=0)
    return [columns[columns[:, group] == 0] for group in range(4)]


def _two_orbits(generator: np.random.Generator, pulse: Pulse) -> Matrix:
    """The first is maximally recoverable, and stays so with any one column of the second."""
    forced = forced_by([tuple({0, 1, 2, 3} - {group}) for group in range(4)] * 5, 4)
    tried: list[tuple[tuple[int, int], Matrix]] = []
    while len(tried) < _TRIALS:
        pulse()
        first = _orbit(*generator.integers(1, BYTE_ORDER, size=2))
        layout = np.vstack([first, _PARITIES])
        if count_fatal(layout, 3).fatal > forced:
            continue
        lines = fatal_lines(np.vstack([first[:1], layout]), 0, (2, 3), 3, 0)
        for b, a in 1 + np.argwhere(weights_of_points(lines)[1:, 1:] == 0):
            second = _orbit(a, b)
            count = count_fatal(np.vstack([second, layout]), 3)
            tried.append(((count.broken, count.fatal), np.vstack([first, second])))
    return min(tried, key=lambda trial: trial[0])[1]


def _orbit(a: int, b: int) -> Matrix:
    """That of the column (0, 1, a, b), which comes first."""
    roots = byte_field().power_of_primitive(51 * np.outer(range(5), [1, 2, 4, 3]))
    turns = np.array([[0, 1, a, b], [b, 0, 1, a], [a, b, 0, 1], [1, a, b, 0]])
    orbit: Matrix = byte_products()[turns[:, None], roots].reshape(20, 4)
    return orbit
