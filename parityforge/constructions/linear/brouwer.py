"""A. E. Brouwer's bounds on the minimum distance of linear codes over GF(2), GF(3) and GF(4).

The numbers are those of the GAP package GUAVA 3.17, by the GUAVA Group, which has them as of May
2006. M. Grassl keeps the current ones at codetables.de. ``python -m campaigns.brouwer`` makes the
files beside this one. They hold no code, so a search can take no more than its target from them.
"""

import zlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

LONGEST = {2: 257, 3: 243, 4: 256}
"""The greatest length in the table of each field."""


class Tabulated(NamedTuple):
    """A code of distance ``lower`` is known, and it is proven that none exceeds ``upper``."""

    lower: int
    upper: int


def tabulated(length: int, dimension: int, order: int) -> Tabulated | None:
    """The bounds on the distance of an [n, k] code, or None outside the table.

    >>> tabulated(15, 5, 2), tabulated(72, 36, 2), tabulated(15, 5, 5)
    (Tabulated(lower=7, upper=7), Tabulated(lower=15, upper=17), None)
    """
    if not 1 <= dimension <= length <= LONGEST.get(order, 0):
        return None
    if dimension == 1:
        return Tabulated(length, length)
    table, place = _table(order), (length - 1) * (length - 2) // 2 + dimension - 2
    return Tabulated(table[place], table[len(table) // 2 + place])


@cache
def shortest_known(dimension: int, distance: int, order: int) -> int | None:
    """The least length at which the table has a code, or None if that is beyond the table.

    >>> shortest_known(64, 7, 2)
    83
    """
    for length in range(dimension + distance - 1, LONGEST.get(order, 0) + 1):
        if (bounds := tabulated(length, dimension, order)) and bounds.lower >= distance:
            return length
    return None


def table_file(order: int) -> Path:
    """Compressed bytes: the lower bounds for 2 <= k <= n, by n and then k; then the upper ones."""
    return Path(__file__).with_name(f"brouwer-gf{order}.zlib")


@cache
def _table(order: int) -> bytes:
    return zlib.decompress(table_file(order).read_bytes())
