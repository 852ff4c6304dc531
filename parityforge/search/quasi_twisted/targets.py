"""The parameters that are sought, and the longer codes that shorten and puncture to them."""

from functools import cache, lru_cache
from itertools import product
from math import comb
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import row_reduce
from parityforge.constructions.linear.bounds import allows
from parityforge.constructions.linear.brouwer import tabulated

_MOST_SHORTENED = 24
_MOST_PUNCTURED = 8
_BLIND_STEPS = 3
"""The most cells to shorten, or to puncture, where the table does not say which codes exist."""


class Target(NamedTuple):
    """An [n, k] code over GF(``order``) with at least this distance."""

    order: int
    length: int
    dimension: int
    distance: int

    @property
    def field(self) -> Field:
        return Field.of(self.order)

    @property
    def is_known(self) -> bool:
        """Whether Brouwer's table has such a code."""
        bounds = tabulated(self.length, self.dimension, self.order)
        return bounds is not None and bounds.lower >= self.distance

    @property
    def is_possible(self) -> bool:
        """False only if the table or a bound rules it out."""
        bounds = tabulated(self.length, self.dimension, self.order)
        if bounds is not None:
            return bounds.upper >= self.distance
        return allows(self.length, self.dimension, self.distance, self.order)

    @property
    def proof_words(self) -> int:
        """Roughly how many words the checker must rule out to prove the distance."""
        q, n, k, d = self
        level = min(k, max(1, (d - 1) // (n // k)), max(1, 5 * d * k // (4 * n)))
        listed: int = min(q ** min(k, n - k), comb(k, level) * (q - 1) ** (level - 1))
        return listed

    @property
    def light_words(self) -> float:
        """How many lighter words a random code has, counting the multiples of one as the same."""
        q, n, k, d = self
        return light_shares(q, n, 1)[d] * float(q) ** k / (q - 1)


@lru_cache(maxsize=2**12)
def light_shares(order: int, length: int, divisor: int) -> list[float]:
    """Entry d is the share of the words lighter than d, among those whose weight is divisible."""
    count, lighter, total, shares = 1, 0, order**length, [0.0]
    for weight in range(length + 1):
        if weight % divisor == 0:
            lighter += divisor * count
        shares.append(lighter / total)
        count = count * (length - weight) * (order - 1) // (weight + 1)
    return shares


@cache
def sources(target: Target) -> list[Target]:
    """The targets that `derive` turns into this one, the nearest first.

    A binary code of odd distance is as good as its extension, so only even distances are sought.

    >>> sources(Target(2, 22, 11, 7))
    [Target(order=2, length=23, dimension=11, distance=8), Target(order=2, length=24, dimension=12, distance=8)]
    """  # noqa: E501
    order, length, dimension, distance = target
    first, step = (distance % 2, 2) if order == 2 else (0, 1)
    most = (_MOST_SHORTENED, _MOST_PUNCTURED) if target.is_known else (_BLIND_STEPS, _BLIND_STEPS)
    steps = product(range(most[0] + 1), range(first, most[1] + 1, step))
    longer = (
        Target(order, length + shortened + punctured, dimension + shortened, distance + punctured)
        for shortened, punctured in sorted(steps, key=sum)
    )
    return [each for each in longer if (each.is_known if target.is_known else each.is_possible)]


def derive(generator: Matrix, target: Target, random: np.random.Generator) -> Matrix | None:
    """Shorten to the target's dimension, then puncture or pad to its length.

    None if the rows span too little.
    """
    reduced, pivots = row_reduce(generator, target.field)
    surplus = len(reduced) - target.dimension
    if surplus < 0:
        return None
    shortened = np.delete(reduced[surplus:], pivots[:surplus], axis=1)
    lacking = max(0, target.length - shortened.shape[1])
    padding = random.integers(target.order, size=(target.dimension, lacking))
    return np.hstack([shortened, padding.astype(reduced.dtype)])[:, : target.length]
