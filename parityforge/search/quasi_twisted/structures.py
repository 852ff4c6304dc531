"""The choices that come before a search: the block size, the components and the tails.

They matter more than the search does. A random code of a structure has a number of orbits of light
words that can be estimated, and the chance that it has none falls exponentially with that number.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product
from math import comb, inf, prod
from random import Random
from typing import NamedTuple

from parityforge.algebra.field import Matrix
from parityforge.algebra.symbols import layout_of
from parityforge.search.quasi_twisted.components import Component, Ring, component, rings
from parityforge.search.quasi_twisted.tails import MOST_TAIL_CELLS, Tail, tail_distance
from parityforge.search.quasi_twisted.targets import Target, light_shares, sources

MOST_PERIOD = 255
_MOST_DEGREE = 160
_MOST_BLOCKS = 40
_TRIES = 6
_DIVISORS = {2: 4, 3: 3, 4: 2}
"""By the order of the field: what can divide all the weights of a self-orthogonal code."""


@dataclass(frozen=True)
class Structure:
    """``blocks`` blocks over these components, and the tails, are to make a ``source`` code."""

    source: Target
    components: tuple[Component, ...]
    blocks: int
    tails: tuple[Tail, ...] = ()

    @property
    def ring(self) -> Ring:
        return self.components[0].ring

    @property
    def divisor(self) -> int:
        """A number that divides the weight of every word, not counting the tails.

        If no factor's roots are the inverses of another's, the code is self-orthogonal. Over GF(4)
        the same holds for the Hermitian product, with the power -2 in place of -1.
        """
        ring, order = self.ring, self.source.order
        if order not in _DIVISORS:
            return 1
        factors, mirrored = {part.factor for part in self.components}, _mirrored(ring)
        room = ring.repeats
        powers = {f: max(p.power for p in self.components if p.factor == f) for f in factors}
        is_orthogonal = all(powers[f] + powers.get(mirrored[f], 0) <= room for f in factors)
        if is_orthogonal and (order > 2 or powers.get(0, 0) * 2 < room):
            return _DIVISORS[order]
        return 2 if order == 2 and powers.get(0, 0) < room else 1

    @property
    def light_orbits(self) -> float:
        """The expected number of orbits of words that are lighter than the source's distance."""
        order, _, dimension, distance = self.source
        period, divisor, total = self.ring.period, self.divisor, 0.0
        shares = light_shares(order, self.blocks * period, divisor)
        for reached in product((False, True), repeat=len(self.tails)):
            vanishing = [float(order) ** -tail.code.dimension for tail in self.tails]
            share = prod(1 - v if r else v for v, r in zip(vanishing, reached, strict=True))
            gain = sum(t.code.distance for t, r in zip(self.tails, reached, strict=True) if r)
            total += share * shares[min(len(shares) - 1, max(0, distance - gain))]
        return total * float(order) ** dimension / (period * (order - 1))


class Found(NamedTuple):
    """The blocks of a code that seems to have its structure's distance, as a generator matrix."""

    structure: Structure
    generator: Matrix


@cache
def _mirrored(ring: Ring) -> list[int]:
    images = ring.images(-2 if ring.field.order == 4 else -1)
    return [-1 if image is None else image for image in images]


class Frame(NamedTuple):
    """The sizes of a structure. ``promise`` is the fewest light orbits that it could expect."""

    source: Target
    ring: Ring
    blocks: int
    promise: float

    @property
    def spare(self) -> int:
        """The cells that the blocks leave."""
        return self.source.length - self.blocks * self.ring.period


@lru_cache(maxsize=64)
def frames(target: Target) -> list[Frame]:
    """Every way to cut a source of the target into blocks that can hold its dimension."""
    found = []
    for source in sources(target):
        order, length, dimension, distance = source
        divisor = _DIVISORS.get(order, 1)
        for period in range(2, min(length, MOST_PERIOD) + 1):
            blocks, spare = divmod(length, period)
            if spare > MOST_TAIL_CELLS or blocks > _MOST_BLOCKS or blocks * period <= dimension:
                continue
            shares = light_shares(order, length - spare, divisor)
            light = shares[min(len(shares) - 1, max(0, distance - spare // 2))]
            promise = light * float(order) ** dimension / (period * (order - 1))
            for ring in rings(source.field, period):
                if _degree_sums(ring, blocks)[-1] >> dimension & 1:
                    found.append(Frame(source, ring, blocks, promise))
    return found


@lru_cache(maxsize=2**14)
def _degree_sums(ring: Ring, copies: int) -> list[int]:
    """Entry i has bit s set if the first i factors, each up to so often, can have degree s."""
    sums = [1]
    for degree in ring.degrees:
        reached = sums[-1]
        for _ in range(min(copies * ring.repeats, _MOST_DEGREE // degree)):
            reached |= reached << degree
        sums.append(reached)
    return sums


def draw_components(
    ring: Ring, dimension: int, blocks: int, random: Random
) -> tuple[Component, ...] | None:
    """Random components of this total dimension, mostly with as few generators as can be."""
    generators = 1 + (random.random() < 0.25)
    while not _degree_sums(ring, generators)[-1] >> dimension & 1:
        generators += 1
        if generators > blocks:
            return None
    generators = min(generators, blocks)
    sums, left, chosen = _degree_sums(ring, generators), dimension, []
    for factor, degree in reversed(list(enumerate(ring.degrees))):
        most = min(generators * ring.repeats, left // degree)
        counts = [c for c in range(most + 1) if sums[factor] >> left - c * degree & 1]
        # A factor is taken about as often as its share of the dimension that is left.
        share = min(
            0.9, max(0.1, left / (generators * ring.repeats * sum(ring.degrees[: factor + 1])))
        )
        odds = [comb(generators * ring.repeats, c) * (share / (1 - share)) ** c for c in counts]
        [count] = random.choices(counts, odds)
        left -= count * degree
        whole, rest = divmod(count, ring.repeats)
        chosen += [component(ring, factor, p) for p in [ring.repeats] * whole + [rest] if p]
    return tuple(chosen)


def _draw_tails(components: tuple[Component, ...], frame: Frame, random: Random) -> list[Tail]:
    """One or two tails that share the spare cells, on components of their own."""
    order, spare = frame.source.order, frame.spare
    first = spare if spare < 2 or random.random() < 0.6 else random.randint(1, spare - 1)
    free, tails = random.sample(range(len(components)), len(components)), []
    room = layout_of(frame.ring.field).per_word
    for cells in (first, spare - first):
        places, symbols = list[int](), 0
        for place in free:
            degree = frame.ring.degrees[components[place].factor]
            if symbols + degree <= min(cells, room) and (not places or random.random() < 0.5):
                places.append(place)
                symbols += degree
        if places:
            code = Target(order, cells, symbols, tail_distance(order, cells, symbols))
            tails.append(Tail(tuple(sorted(places)), code))
            free, room = [place for place in free if place not in places], room - symbols
    return tails


def draw_structure(frame: Frame, random: Random) -> tuple[float, Structure | None]:
    """The best of a few random structures of these sizes, after its expected light orbits."""
    best: tuple[float, Structure | None] = inf, None
    for _ in range(_TRIES):
        components = draw_components(frame.ring, frame.source.dimension, frame.blocks, random)
        if components:
            tails = tuple(_draw_tails(components, frame, random)) if frame.spare else ()
            structure = Structure(frame.source, components, frame.blocks, tails)
            if (light := structure.light_orbits) < best[0]:
                best = light, structure
    return best
