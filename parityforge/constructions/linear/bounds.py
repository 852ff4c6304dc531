"""The Hamming and Singleton bounds on a linear code."""

from functools import lru_cache
from itertools import count
from math import comb

MOST_SPARE = 256
"""Beyond so many cells without data, the Hamming bound is slow, and far from any code."""


def sphere_volume(length: int, radius: int, order: int) -> int:
    """The number of words within ``radius`` of one word."""
    return sum(comb(length, weight) * (order - 1) ** weight for weight in range(radius + 1))


@lru_cache(maxsize=2**14)
def sphere_symbols(length: int, radius: int, order: int) -> int:
    """The logarithm, rounded up, of `sphere_volume`."""
    volume = sphere_volume(length, radius, order)
    return next(symbols for symbols in count() if order**symbols >= volume)


def least_redundancy(length: int, distance: int, order: int) -> int:
    """What the Hamming and Singleton bounds ask of a linear code with any non-zero word.

    A code of even distance is punctured first.

    >>> least_redundancy(72, 4, 2)
    8
    """
    even = 1 - distance % 2
    return max(distance - 1, even + sphere_symbols(length - even, (distance - 1) // 2, order))


def allows(length: int, dimension: int, distance: int, order: int) -> bool:
    """False only if these bounds rule out every such code. It is always quick.

    >>> allows(72, 64, 4, 2), allows(71, 64, 4, 2)
    (True, False)
    """
    spare = length - dimension
    if spare < distance - 1:
        return False
    return spare > MOST_SPARE or spare >= least_redundancy(length, distance, order)
