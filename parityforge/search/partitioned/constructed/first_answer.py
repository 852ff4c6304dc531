"""The answer that comes before any search: the best of all the constructions.

It is monotone. A smaller dimension or distance never gets a longer word, and the answers to the two
questions, by length and by dimension, agree.
"""

from bisect import bisect_left
from dataclasses import replace
from functools import cache, partial
from itertools import starmap
from typing import NamedTuple

import numpy as np

from parityforge.constructions.linear.bounds import least_redundancy
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.shape import MAX_LENGTH, Demand
from parityforge.search.partitioned.constructed.full_length import (
    bch_dimension,
    bch_word,
    reed_solomon_pair,
)
from parityforge.search.partitioned.constructed.pairs import Pair, constructed_pair
from parityforge.search.partitioned.constructed.words import word_of
from parityforge.search.partitioned.question import Question
from parityforge.search.plan import Pulse, steady


class Found(NamedTuple):
    """A length, and its H and G0; or None for the partitioned BCH code of that length."""

    length: int
    pair: Pair | None


def construct(question: Question, pulse: Pulse = steady) -> PartitionedCode | None:
    """The best constructed code that answers the question, if any does.

    >>> str(construct(Question(None, 128, Demand(2, d1=7, d0=3))).shape)
    '[159,128,8]'
    """
    demand = question.demand
    if question.length is None:
        dimension = question.dimension or 1
        found = shortest(dimension, demand, MAX_LENGTH, pulse)
        return found and _word(found, dimension, demand, systematic=True)
    length = question.length
    attempt = cache(partial(shortest, longest=length, demand=demand, pulse=pulse))
    # Steps that double from the top find a dimension that fits, and halving finds the largest.
    top, step = length - (demand.d1 + demand.d0 - 2), 1
    while top >= 1 and attempt(max(1, top - step + 1)) is None:
        top, step = top - step, 2 * step
    if top < 1:
        return None
    dimensions = range(top, max(0, top - step), -1)
    dimension = dimensions[bisect_left(dimensions, True, key=lambda k: bool(attempt(k)))]
    found = attempt(dimension)
    return found and _padded(_word(found, dimension, demand, systematic=False), length)


def shortest(dimension: int, demand: Demand, longest: int, pulse: Pulse = steady) -> Found | None:
    """The shortest construction for a dimension, if it has at most ``longest`` cells."""
    singleton = dimension + demand.d1 + demand.d0 - 2
    if singleton <= min(longest, demand.order):
        return Found(singleton, reed_solomon_pair(singleton, demand))
    sides = ((dimension + d - 1, d, demand.order) for d in (demand.d1, demand.d0))
    for length in range(dimension + sum(starmap(least_redundancy, sides)), longest + 1):
        pulse()
        cyclic = bch_dimension(length, demand)
        pair = (
            None if cyclic == dimension else constructed_pair(length, dimension, demand, 0, pulse)
        )
        if pair and (cyclic < dimension or demand.d0 == 1):
            return Found(length, pair)
        if cyclic >= dimension:
            return Found(length, None)
    return None


def _word(found: Found, dimension: int, demand: Demand, systematic: bool) -> PartitionedCode:
    if found.pair is None:
        return bch_word(found.length, demand, systematic)
    return word_of(found.pair, dimension)


def _padded(code: PartitionedCode, length: int) -> PartitionedCode:
    """With cells added that C0 covers freely. No locator speaks of them."""
    extra = length - code.length
    if not extra:
        return code
    free = np.eye(extra, length, code.length, dtype=code.field.dtype)
    message, masking = (np.pad(code.matrix(name), ((0, 0), (0, extra))) for name in ("G1", "G0"))
    longer = PartitionedCode.from_generators(message, np.vstack([masking, free]), code.field)

    def padded(old: Locators | None) -> Locators | None:
        return old and replace(
            old,
            points=np.pad(old.points, (0, extra)),
            multipliers=np.pad(old.multipliers, (0, extra)),
        )

    return longer.with_locators(padded(code.locators), padded(code.masking_locators))
