"""Walking over the sets of columns of H, to find what lies in their spans.

``levels[d]`` is H less the span of the d chosen columns: r - d rows, kept for the later columns.
A column lies in that span exactly if it is all zeros there. With r = 3:

    levels[0]   1 0 1 1 0        levels[1], after choosing column 0
                2 1 2 3 0          . 1 0 1 0
                0 1 0 1 1          . 1 0 1 1     column 2 is in its span, and 3 in that of 0 and 1

If the chosen columns are dependent themselves, the whole level is zero.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.byte_field import BYTE_ORDER, byte_products
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import kernel
from parityforge.checkers.erasure.by_spans import byte_inverses

Integers = NDArray[np.int64]
Weights = NDArray[np.int32]

FORBIDDEN = 1 << 30
"""The weight of coefficients that would lower the distance."""

_SLOPED, _UPRIGHT, _POINTS = range(3)


class Count(NamedTuple):
    """The fatal patterns of some columns in their order."""

    broken: int
    """Those of as many columns as must always be correctable."""
    clustered: int
    fatal: int
    pairs: Integers
    """For any two places, the fatal patterns of r columns that hold both."""


def count_fatal(columns: Matrix, correctable: int) -> Count:
    """Count afresh. Each row of ``columns`` is a column of H."""
    pairs = np.zeros((len(columns), len(columns)), dtype=np.int64)
    counts = _count(_levels(columns), correctable, byte_products(), byte_inverses(), pairs)
    return Count(*counts, pairs + pairs.T)


def fatal_lines(
    columns: Matrix, place: int, free: tuple[int, int], correctable: int, pressure: int
) -> Weights:
    """What two ``free`` coefficients (a, b) of one column must avoid, with weights.

    The span of any r - 1 other columns meets the plane of the (a, b) in a line. The three tables
    hold the lines b = c + ma at [c, m], those of one a at [0, a], and forbidden points at [b, a].
    A clustered pattern weighs ``pressure`` more than another.
    """
    plane = np.zeros((3, columns.shape[1]), dtype=np.uint8)
    plane[0, free[0]] = plane[1, free[1]] = 1
    plane[2] = columns[place] * (1 - plane[0] - plane[1])
    levels = _levels(np.vstack([columns[:place], columns[place + 1 :], plane]))
    lines = np.zeros((3, BYTE_ORDER, BYTE_ORDER), dtype=np.int32)
    _collect(levels, place, correctable, pressure, byte_products(), byte_inverses(), lines)
    return lines


def _levels(columns: Matrix) -> Matrix:
    levels = np.zeros((columns.shape[1] - 1, *columns.T.shape), dtype=np.uint8)
    levels[0] = columns.T
    return levels


@kernel
def next_set(
    levels: Matrix,
    chosen: Integers,
    depth: int,
    count: int,
    kept: int,
    times: Matrix,
    inverses: Matrix,
) -> int:
    """Move ``chosen[1 : depth + 1]`` on, depth first, and make its level. Return its size or -1.

    The last level is made only for the columns from ``kept`` on.
    """
    if depth + 1 < len(levels) and chosen[depth] + 1 < count:
        depth += 1
        chosen[depth] = chosen[depth - 1]
    while depth and chosen[depth] + 1 == count:
        depth -= 1
    if depth == 0:
        return -1
    chosen[depth] += 1
    column, last = chosen[depth], levels.shape[1] - depth
    start = max(kept, column + 1) if depth + 1 == len(levels) else column + 1
    pivot = last
    while pivot >= 0 and levels[depth - 1, pivot, column] == 0:
        pivot -= 1
    for row in range(last):
        source = pivot if pivot < 0 else last if row == pivot else row
        factor = times[
            levels[depth - 1, source, column], inverses[levels[depth - 1, pivot, column]]
        ]
        for later in range(start, levels.shape[2]):
            entry = (
                levels[depth - 1, source, later] ^ times[factor, levels[depth - 1, pivot, later]]
            )
            levels[depth, row, later] = entry if pivot >= 0 else 0
    return depth


@kernel
def _count(
    levels: Matrix, correctable: int, times: Matrix, inverses: Matrix, pairs: Integers
) -> tuple[int, int, int]:
    _, height, length = levels.shape
    chosen, slopes = np.full(height + 1, -1), np.zeros(length, dtype=np.int64)
    depth = broken = clustered = fatal = 0
    while depth >= 0:
        later = chosen[depth] + 1
        for column in range(later, length if depth == correctable - 1 else 0):
            union = 0
            for row in range(height - depth):
                union |= levels[depth, row, column]
            broken += union == 0
        for column in range(later, length if depth == height - 2 else 0):
            upper, lower = levels[depth, 0, column], levels[depth, 1, column]
            slopes[column] = times[upper, inverses[lower]] if lower else BYTE_ORDER if upper else -1
            for other in range(later, column):
                if slopes[other] == slopes[column] or min(slopes[other], slopes[column]) < 0:
                    chosen[height - 1], chosen[height] = other, column
                    touches = False
                    for right in range(2, height + 1):
                        touches |= chosen[right] - chosen[right - 1] == 1
                        for left in range(1, right):
                            pairs[chosen[left], chosen[right]] += 1
                    clustered, fatal = clustered + touches, fatal + 1
        depth = next_set(levels, chosen, depth, length, 0, times, inverses)
    return broken, clustered, fatal


@kernel
def mark_span(
    levels: Matrix, depth: int, times: Matrix, inverses: Matrix, lines: Weights, weight: int
) -> None:
    """Add a weight to the (a, b) that lie in a span: a line, a point or none.

    `FORBIDDEN` is too great for the tables of lines, so it is set point by point.
    """
    live, at = levels.shape[1] - depth, levels.shape[2] - 3
    u = v = w = a = b = np.uint8(0)
    is_point = False
    for row in range(live):
        x, y, z = levels[depth, row, at], levels[depth, row, at + 1], levels[depth, row, at + 2]
        minor = times[u, y] ^ times[v, x]
        for_a, for_b = times[w, y] ^ times[v, z], times[u, z] ^ times[w, x]
        if is_point:
            if times[x, a] ^ times[y, b] != z:
                return
        elif minor:
            a, b, is_point = times[for_a, inverses[minor]], times[for_b, inverses[minor]], True
        elif for_a or for_b or (z and not (x or y)):
            return
        elif x or y:
            u, v, w = x, y, z
    if is_point:
        lines[_POINTS, b, a] = min(FORBIDDEN, lines[_POINTS, b, a] + np.int64(weight))
    elif v and weight < FORBIDDEN:
        lines[_SLOPED, times[inverses[v], w], times[inverses[v], u]] += weight
    elif u and weight < FORBIDDEN:
        lines[_UPRIGHT, 0, times[inverses[u], w]] += weight
    elif v:
        slope, start = times[inverses[v], u], times[inverses[v], w]
        for each in range(BYTE_ORDER):
            lines[_POINTS, start ^ times[slope, each], each] = FORBIDDEN
    elif u:
        lines[_POINTS, :, times[inverses[u], w]] = FORBIDDEN


@kernel
def _collect(
    levels: Matrix,
    place: int,
    correctable: int,
    pressure: int,
    times: Matrix,
    inverses: Matrix,
    lines: Weights,
) -> None:
    """The columns are all but that of ``place``, and then the three that span its plane."""
    height, count = levels.shape[1], levels.shape[2] - 3
    chosen, depth = np.full(height, -1), 0
    while depth >= 0:
        if depth == correctable - 1:
            mark_span(levels, depth, times, inverses, lines, FORBIDDEN)
        if depth == height - 2:
            touches = False
            for i in range(1, depth + 1):
                touches |= place - 1 <= chosen[i] <= place or (
                    i > 1 and chosen[i] - chosen[i - 1] == 1
                )
            u0, v0, w0 = (
                levels[depth, 0, count],
                levels[depth, 0, count + 1],
                levels[depth, 0, count + 2],
            )
            u1, v1, w1 = (
                levels[depth, 1, count],
                levels[depth, 1, count + 1],
                levels[depth, 1, count + 2],
            )
            for last in range(chosen[depth] + 1, count):
                upper, lower = levels[depth, 0, last], levels[depth, 1, last]
                u = times[u0, lower] ^ times[u1, upper]
                v = times[v0, lower] ^ times[v1, upper]
                w = times[w0, lower] ^ times[w1, upper]
                joins = touches | (last == chosen[depth] + 1) | (place - 1 <= last <= place)
                weight = 1 + pressure * joins  # Of the line ua + vb = w, if it is one.
                if v:
                    lines[_SLOPED, times[inverses[v], w], times[inverses[v], u]] += weight
                elif u:
                    lines[_UPRIGHT, 0, times[inverses[u], w]] += weight
        depth = next_set(levels, chosen, depth, count, 0, times, inverses)
