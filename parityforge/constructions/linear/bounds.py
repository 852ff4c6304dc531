"""Upper bounds on a linear code: Singleton's, Hamming's, Griesmer's and the tabulated ones."""

from bisect import bisect_left
from functools import lru_cache
from itertools import count
from math import comb

from parityforge.constructions.linear.brouwer import tabulated

SINGLETON, TABLE_BOUND = "the Singleton bound", "the upper bound in Brouwer's table"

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
    """False only if the Hamming and Singleton bounds rule out every such code. It is always quick.

    >>> allows(72, 64, 4, 2), allows(71, 64, 4, 2)
    (True, False)
    """
    spare = length - dimension
    if spare < distance - 1:
        return False
    return spare > MOST_SPARE or spare >= least_redundancy(length, distance, order)


def griesmer_length(dimension: int, distance: int, order: int) -> int:
    """The least length that the Griesmer bound allows: the sum of d / q^i, each rounded up.

    >>> griesmer_length(5, 8, 2)
    16
    """
    large = min(dimension, distance.bit_length())
    return sum(-(-distance // order**power) for power in range(large)) + dimension - large


def table_allows(length: int, dimension: int, distance: int, order: int) -> bool:
    """False only if the upper bound in Brouwer's table rules out every such code."""
    bounds = tabulated(length, dimension, order)
    return bounds is None or bounds.upper >= distance


def obstacle(length: int, dimension: int, distance: int, order: int) -> str | None:
    """The simplest bound that rules out every such code, to follow "by"; None if none does.

    >>> obstacle(15, 5, 7, 2), obstacle(15, 5, 8, 2), obstacle(16, 8, 6, 2)
    (None, 'the Griesmer bound', "the upper bound in Brouwer's table")
    """
    if distance > length - dimension + 1:
        return SINGLETON
    if not allows(length, dimension, distance, order):
        return "the Hamming bound"
    if griesmer_length(dimension, distance, order) > length:
        return "the Griesmer bound"
    return None if table_allows(length, dimension, distance, order) else TABLE_BOUND


def greatest_distance(length: int, dimension: int, order: int) -> int:
    """The greatest distance to which there is no `obstacle`."""
    distances = range(1, length + 2)
    return bisect_left(distances, True, key=lambda d: bool(obstacle(length, dimension, d, order)))
