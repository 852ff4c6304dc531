"""Columns of a binary matrix as whole numbers, and the lightest columns for a distance.

Bit i of a column is its entry in row i:

    1 1 0 | 1 0 0
    1 0 1 | 0 1 0      is [3, 5, 6] and then the units [1, 2, 4].
    0 1 1 | 0 0 1
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import comb
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Matrix

Columns: TypeAlias = NDArray[np.int64]


def matrix_of(columns: Sequence[int] | Columns, rows: int) -> Matrix:
    """The matrix that has these columns."""
    size = rows // 8 + 1
    octets = b"".join(int(column).to_bytes(size, "little") for column in columns)
    table = np.frombuffer(octets, np.uint8).reshape(len(columns), size)
    return np.unpackbits(table, axis=1, count=rows, bitorder="little").T.copy()


def columns_of(matrix: Matrix) -> list[int]:
    """The inverse of `matrix_of`.

    >>> columns_of(matrix_of([3, 5, 6], 3))
    [3, 5, 6]
    """
    octets = np.packbits(matrix.T, axis=1, bitorder="little")
    return [int.from_bytes(column.tobytes(), "little") for column in octets]


def row_loads(columns: Sequence[int] | Columns, rows: int) -> Columns:
    """The number of ones in each row."""
    return np.asarray((np.asarray(columns, np.int64) >> np.arange(rows)[:, None] & 1).sum(axis=1))


def units(rows: int) -> list[int]:
    """The columns of the identity."""
    return [1 << row for row in range(rows)]


def of_weight(rows: int, weight: int) -> Iterator[int]:
    """Every column with this many ones."""
    return map(sum, combinations(units(rows), weight))


def _weights(rows: int, distance: int) -> range:
    """Distinct columns give distance 3, and distinct columns of odd weight give 4 (Hsiao)."""
    return range(2, rows + 1) if distance == 3 else range(3, rows + 1, 2)


def by_weight(rows: int, distance: int) -> Iterator[int]:
    """Columns, the lightest first, any of which give distance 3 or 4 beside the identity."""
    for weight in _weights(rows, distance):
        yield from of_weight(rows, weight)


def spares(columns: Sequence[int], rows: int, distance: int, most: int) -> Columns:
    """The lightest columns of which any one could join these, at distance 3 or 4."""
    used = np.array(columns, dtype=np.int64)
    all_odd = distance == 4 and bool((np.bitwise_count(used) % 2).all())
    found = np.fromiter(islice(by_weight(rows, 4 if all_odd else 3), most + len(used)), np.int64)
    if distance == 4 and not all_odd:
        used = np.append(used, used[:, None] ^ used)
    return found[~np.isin(found, used)][:most]


def lightest(count: int, rows: int, distance: int) -> list[int] | None:
    """The columns of a P with fewest ones, for which [P I] checks a distance of at most 4.

    No two rows differ by more than one. At distance 4 all columns have odd weight.

    >>> lightest(4, 4, 4), lightest(5, 4, 4)
    ([7, 14, 13, 11], None)
    """
    if distance == 1:
        return [0] * count
    if distance == 2:
        return [1 << place % rows for place in range(count)] if rows else None
    chosen: list[int] = []
    for weight in _weights(rows, distance):
        chosen += _balanced(min(count - len(chosen), comb(rows, weight)), rows, weight)
    return chosen if len(chosen) == count else None


def _rotations(rows: int, weight: int) -> Iterator[int]:
    """The columns of one weight, each followed by its rotations, which load all rows alike."""
    seen = set()
    for column in of_weight(rows, weight):
        while column not in seen:
            seen.add(column)
            yield column
            column = (column << 1 | column >> rows - 1) & (1 << rows) - 1


def _balanced(count: int, rows: int, weight: int) -> list[int]:
    """Distinct columns of one weight, whose rows differ by at most one.

    If one row has two ones more than another, more columns hold only the first than only the
    second. So in some column the one can move across without making a duplicate.
    """
    chosen = list(islice(_rotations(rows, weight), count))
    load = row_loads(chosen, rows)
    while np.ptp(load) > 1:
        heavy, light, used = int(load.argmax()), int(load.argmin()), set(chosen)
        both = 1 << heavy | 1 << light
        place = next(
            place
            for place, column in enumerate(chosen)
            if column & both == 1 << heavy and column ^ both not in used
        )
        chosen[place] ^= both
        load[heavy] -= 1
        load[light] += 1
    return chosen


def panchenko(rows: int) -> Columns:
    """The 5 * 2^(rows - 4) columns whose low bits are 1, 2, 4, 8 or 15: no three sum to zero.

    They check Panchenko's code, which has fewer words of weight 4 than one of odd columns.
    """
    high = np.arange(2**rows // 16, dtype=np.int64) << 4
    return np.ravel(high[:, None] | np.array([1, 2, 4, 8, 15]))
