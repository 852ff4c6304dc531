"""Bounds on the distance of a code over GF(256), from the structure of H and without counting.

Suppose that the rows v, vx, ..., vx^(t-1) are sums of rows of H, where each disk has a point x of
its own and a factor v that is not zero. Any t of their columns make a Vandermonde matrix, so any t
losses are survived: the code lies in a generalised Reed-Solomon code. It is enough that this holds
on some of the disks, if the others are computed from those, as the local parities of an LRC are.

The points are guessed from the rows of H as they are given. A wrong guess proves nothing, since the
rows are then checked by rank.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER, byte_field, byte_products
from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import null_space, product, rank, row_reduce
from parityforge.checkers.erasure.by_spans import byte_inverses

_INFINITY = BYTE_ORDER
_MOST_KINDS = 8


def surely_survived(check: Matrix) -> int:
    """A number of losses of which none is fatal. It is 0 if no structure is found.

    >>> surely_survived(np.array([[1, 1, 1, 1, 1], [1, 2, 3, 4, 5], [1, 4, 5, 16, 17]]))
    3
    """
    if check.shape[1] > BYTE_ORDER:
        return 0
    check, field, best = check.astype(np.uint8), byte_field(), 0
    for rows in _likely_rows(check):
        used = rows.any(axis=0)
        points = _points_of(rows[:, used]) if best < len(check) and used.any() else None
        if points is None or len(set(points.tolist())) < len(points):
            continue
        if used.all():
            best = max(best, _powers_in(check, _made_finite(points)))
        elif rank(check[:, ~used], field) == np.count_nonzero(~used):
            best = max(best, _powers_in(rows[:, used], _made_finite(points)))
    return best


def surely_fatal(check: Matrix) -> list[int] | None:
    """A small fatal loss, sought among columns with the same zeros, as those of a local group.

    >>> surely_fatal(np.array([[1, 0, 1, 1], [1, 4, 2, 3], [0, 1, 0, 0]]))
    [0, 2, 3]
    """
    alike = defaultdict(list)
    for disk, column in enumerate(check.T):
        alike[tuple(np.flatnonzero(column))].append(disk)
    kinds, found = sorted(alike.values(), key=len, reverse=True), []
    for first in kinds[:_MOST_KINDS]:
        order = [*first, *(disk for kind in kinds if kind is not first for disk in kind)]
        words = null_space(check[:, order[: len(check) + 1]], byte_field())
        found += [sorted(order[place] for place in np.flatnonzero(word)) for word in words]
    return min(found, key=len, default=None)


def _likely_rows(check: Matrix) -> Iterator[Matrix]:
    """All the rows; the dense ones with the sum of the local ones; and runs of the dense ones."""
    is_dense = np.count_nonzero(check, axis=1) > check.shape[1] - len(check)
    dense = check[is_dense]
    yield check
    yield np.vstack([np.bitwise_xor.reduce(check[~is_dense], axis=0), dense])
    for dropped in range(min(3, len(dense))):
        yield dense[: len(dense) - dropped]
        yield dense[dropped + 1 :]
    yield dense[:2]
    yield check[-2:]


def _points_of(rows: Matrix) -> Matrix | None:
    """The points of rows that span a Reed-Solomon code (Sidelnikov and Shestakov 1992).

    In reduced form they are a Cauchy matrix. With the first pivot at infinity and the second at 0,
    row 0 over row 1 is x, and row 0 over row i is a multiple of x + p, where p is row i's pivot.
    """
    reduced, pivots = row_reduce(rows, byte_field())
    others = np.delete(np.arange(rows.shape[1]), pivots)
    if len(pivots) < 2 or len(others) < 2 or not reduced[:, others].all():
        return None
    times, inverses = byte_products(), byte_inverses()
    ratios = times[reduced[0, others], inverses[reduced[:, others]]]
    x, y, at_x, at_y = ratios[1, 0], ratios[1, 1], ratios[:, 0], ratios[:, 1]
    points = np.zeros(rows.shape[1], dtype=np.int64)
    points[others] = ratios[1]
    points[pivots] = times[times[at_x, y] ^ times[at_y, x], inverses[at_x ^ at_y]]
    points[pivots[0]] = _INFINITY
    return points


def _made_finite(points: Matrix) -> Matrix:
    """Send a point that no disk has to infinity. The code is the same, with other factors."""
    spare = min(set(range(BYTE_ORDER)).difference(points.tolist()))
    return np.where(points == _INFINITY, 0, byte_inverses()[points % BYTE_ORDER ^ spare])


def _powers_in(check: Matrix, points: Matrix) -> int:
    """The greatest t for which some v is found. Each step keeps the v whose xv is kept so far."""
    field, times = byte_field(), byte_products()
    spaces = [row_reduce(check, field)[0]]
    while len(space := spaces[-1]) and len(spaces) <= len(check):
        sums = null_space(np.vstack([space, times[space, points]]).T, field)
        spaces.append(product(sums[:, len(space) :], space, field) if len(sums) else space[:0])
    for count, space in reversed(list(enumerate(spaces[: len(check)], start=1))):
        for factors in space:
            rows = [factors]
            while len(rows) < count:
                rows.append(times[rows[-1], points])
            if factors.all() and rank(np.vstack([check, *rows]), field) == len(spaces[0]):
                return count
    return 0
