"""Cyclic and constacyclic codes, with the tails of Constructions X and XX.

There are few of them, and the best are far better than any estimate for random codes. So they are
listed, one of each class under the multipliers, and each is weighed with its subcodes.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import accumulate, combinations
from math import gcd
from random import Random

import numpy as np

from parityforge.algebra.bits import Words
from parityforge.algebra.field import Matrix
from parityforge.algebra.symbols import layout_of
from parityforge.search.quasi_twisted.components import Ring, component, generator_of
from parityforge.search.quasi_twisted.light_words import Query, level_for, light_words
from parityforge.search.quasi_twisted.structures import Found, Frame, Structure, draw_components
from parityforge.search.quasi_twisted.tails import Tail, shortest_tail
from parityforge.search.quasi_twisted.targets import Target

Factors = tuple[int, ...]
"""The factors of a check polynomial, by their places in the ring's list."""

_DRAWS = 48
_MOST_WORDS = 40_000
_SECOND_LOOK_WORDS = 1_000_000


class CyclicCodes:
    """The codes of frames with one block and no repeated factor. Each is weighed only once."""

    def __init__(self, random: Random) -> None:
        self._random, self.work = random, 0
        self._distances: dict[tuple[Ring, Factors, int], int] = {}
        self._seen: set[tuple[Frame, Factors]] = set()

    def bch_codes(self, frame: Frame) -> Iterator[Found]:
        """Those whose zeros are consecutive, from the first root or the second."""
        ring, dimension = frame.ring, frame.source.dimension
        for first in (1, 1 - ring.twist):
            factors = bch_factors(ring, first, dimension)
            if sum(ring.degrees[factor] for factor in factors) == dimension:
                yield from self._with_tails(frame, tuple(sorted(factors)))

    def random_codes(self, frame: Frame) -> Iterator[Found]:
        """Some more of the frame's codes. The draws end early once they repeat."""
        repeats = 0
        for _ in range(_DRAWS):
            parts = draw_components(frame.ring, frame.source.dimension, 1, self._random) or ()
            factors = _least_image(frame.ring, tuple(sorted(part.factor for part in parts)))
            self.work += 100_000
            repeats = repeats + 1 if (frame, factors) in self._seen else 0
            if repeats == 4:
                return
            yield from self._with_tails(frame, factors)

    def _with_tails(self, frame: Frame, factors: Factors) -> Iterator[Found]:
        if (frame, factors) in self._seen:
            return
        self._seen.add((frame, factors))
        if self._tails(frame, factors, _MOST_WORDS) is None:
            return
        if (tails := self._tails(frame, factors, _SECOND_LOOK_WORDS)) is not None:
            parts = tuple(component(frame.ring, factor, 1) for factor in factors)
            generator = cyclic_generator(frame.ring, factors)
            yield Found(Structure(frame.source, parts, 1, tails), generator)

    def _tails(self, frame: Frame, factors: Factors, words: int) -> tuple[Tail, ...] | None:
        """Tails that seem to raise the code to the frame's distance within its spare cells."""
        ring, order = frame.ring, frame.source.order

        def lack(*without: int) -> int:
            """What the subcode without the factors at these places lacks."""
            kept = tuple(f for place, f in enumerate(factors) if place not in without)
            return frame.source.distance - self._distance(ring, kept, words) if kept else 0

        def code(places: tuple[int, ...], distance: int) -> Target | None:
            symbols = sum(ring.degrees[factors[place]] for place in places)
            found = shortest_tail(order, symbols, distance)
            return found if found and found.length <= frame.spare else None

        if (whole := lack()) <= 0:
            return ()
        if whole > frame.spare:
            return None
        subsets = (s for size in (1, 2, 3) for s in combinations(range(len(factors)), size))
        small = [places for places in subsets if code(places, (whole + 1) // 2)]
        for places in small:
            if (only := code(places, whole)) and lack(*places) <= 0:
                return (Tail(places, only),)
        single = [(place,) for place in range(len(factors)) if code((place,), 1)]
        for first, second in ((a, b) for a in small if len(a) < 3 for b in single if a != b):
            self.work += 10_000
            for gain in range(1, whole):
                one, other = code(first, whole - gain), code(second, gain)
                if not (one and other and one.length + other.length <= frame.spare):
                    continue
                if (
                    lack(*second) <= whole - gain
                    and lack(*first) <= gain
                    and lack(*first, *second) <= 0
                ):
                    return Tail(first, one), Tail(second, other)
        return None

    def _distance(self, ring: Ring, factors: Factors, words: int) -> int:
        """An upper bound on the distance, from about so many words. It is usually the distance."""
        key = ring, _least_image(ring, factors), words
        self.work += 10_000
        if key not in self._distances:
            field, block = ring.field, _block(ring, factors)
            dimension, length = block.shape[1] // field.degree, ring.period
            level = level_for(field.order, length, dimension, length - dimension, 0, words)
            query = Query(length, field.degree, level, length + 1, 2)
            none = np.zeros(block.shape[1], dtype=np.uint64), np.zeros(0, dtype=np.int64)
            cells = np.array(self._random.sample(range(length), length))
            weights, _, work = light_words(block, *none, cells, query, layout_of(field))
            self._distances[key], self.work = int(weights[0]), self.work + work + 200_000
        return self._distances[key]


def bch_factors(ring: Ring, first: int, dimension: int) -> Factors:
    """The check polynomial of the smallest BCH code from this root that has the dimension.

    The factors come in the reverse order of becoming zeros, so each prefix is a BCH code too.
    """
    roots = range(first, first + ring.cycle, ring.twist)
    factors = list(dict.fromkeys(ring.owners[root % ring.cycle] for root in roots))[::-1]
    sizes = list(accumulate(ring.degrees[factor] for factor in factors))
    return tuple(factors[: 1 + bisect_left(sizes, dimension)])


def cyclic_generator(ring: Ring, factors: Factors) -> Matrix:
    """The generator matrix of the code with this check polynomial, factor by factor."""
    return generator_of(_block(ring, factors), ring.period, ring.field)


def _block(ring: Ring, factors: Factors) -> Words:
    """The one block of the code with this check polynomial."""
    return np.concatenate([component(ring, factor, 1).blocks[0] for factor in factors])[None]


@cache
def _multipliers(ring: Ring) -> list[list[int]]:
    """The permutations of the factors that give equivalent codes."""
    units = (coset[0] for coset in ring.cosets if gcd(coset[0], ring.cycle) == 1)
    return [[image or 0 for image in ring.images(unit)] for unit in units]


@lru_cache(maxsize=2**14)
def _least_image(ring: Ring, factors: Factors) -> Factors:
    images = (tuple(sorted(moved[factor] for factor in factors)) for moved in _multipliers(ring))
    return min(images, default=factors)
