"""One round of the search for a target: cyclic codes, then a race between structures.

Many structures get a few moves each, and the half that came nearest get twice as many, and so on.
Work is counted and not timed, so a round gives the same code on every machine.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from random import Random

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import product
from parityforge.checkers.distance.minimum import minimum_distance
from parityforge.search.plan import Pulse, steady
from parityforge.search.quasi_twisted import tabu
from parityforge.search.quasi_twisted.components import rings
from parityforge.search.quasi_twisted.cyclic import CyclicCodes
from parityforge.search.quasi_twisted.sieve import Sieve
from parityforge.search.quasi_twisted.structures import (
    MOST_PERIOD,
    Found,
    Structure,
    draw_components,
    draw_structure,
    frames,
)
from parityforge.search.quasi_twisted.tails import encoded_part
from parityforge.search.quasi_twisted.targets import Target, derive, sources

MOST_ORDER, MOST_LENGTH, MOST_DIMENSION = 32, 1024, 128
PROOF_EFFORT = 6.0
"""The estimated seconds that the checker may spend on one code."""

_MOST_PROOF_WORDS = 10**12
_WORK = 10**9
_RUNNERS = 64
_HOPELESS = 400
"""No search removes so many light orbits."""
_TAIL_ROUNDS = 3


def reaches(target: Target) -> bool:
    """Whether the search takes a target of this size, and the checker could prove its distance."""
    order, length, dimension, _ = target
    is_small = order <= MOST_ORDER and length <= MOST_LENGTH and dimension <= MOST_DIMENSION
    return is_small and target.is_possible and target.proof_words <= _MOST_PROOF_WORDS


def find_code(target: Target, seed: int, number: int, pulse: Pulse) -> Matrix | None:
    """The generator matrix of a code that is proven to meet the target, if this round finds one.

    The first rounds are short, and the later ones take a second or two.
    """
    if not reaches(target):
        return None
    random = Random(f"{target} {seed} {number}")
    arrays = np.random.default_rng(random.getrandbits(64))
    work = _WORK >> max(0, 2 - number)
    cyclic_work = work // (3 if number < 5 else 12)  # By then, most have been tried.
    for found in chain(
        _cyclic_codes(target, cyclic_work, random, pulse),
        _race(_tabu_searches(target, work // 4, random, arrays), work // 2, pulse),
        _race(_sieves(target, random, arrays), work, pulse),
    ):
        whole = _with_tails(found, pulse)
        generator = None if whole is None else derive(whole, target, arrays)
        if generator is not None:
            proof = minimum_distance(
                generator, target.field, target=target.distance, effort=PROOF_EFFORT, pulse=pulse
            )
            if proof.lower >= target.distance:
                return generator
            if proof.upper >= target.distance:
                break  # The checker would not settle the next one either.
    return None


def _cyclic_codes(target: Target, work: int, random: Random, pulse: Pulse) -> Iterator[Found]:
    codes = CyclicCodes(random)
    listed = [frame for frame in frames(target) if frame.blocks == frame.ring.repeats == 1]
    listed.sort(key=lambda frame: (2 + frame.spare) * random.random())
    for kind in (codes.bch_codes, codes.random_codes):
        limit = codes.work + work
        for frame in listed:
            if codes.work < limit:
                pulse()
                yield from kind(frame)


def _tabu_searches(
    target: Target, work: int, random: Random, arrays: np.random.Generator
) -> list[tabu.Tabu]:
    """As many as this work can make tables for."""
    sized = ((each, tabu.point_count(each.order, each.dimension)) for each in sources(target))
    small = [(source, points) for source, points in sized if points <= tabu.MOST_POINTS][:6]
    searches: list[tabu.Tabu] = []
    for _ in range(20 * _RUNNERS if small else 0):
        source, points = random.choice(small)
        least, most = -(-points // tabu.MOST_ORBITS), min(source.length, points, MOST_PERIOD)
        if least > most:
            continue
        period = round(least * (most / least) ** random.random())
        ring = random.choice(rings(source.field, period))
        parts = draw_components(ring, source.dimension, source.dimension, random)
        structure = parts and Structure(source, parts, source.length // period)
        # Cells that are left over are wasted, unless there are short orbits to fill them.
        short = parts and any(len(ring.cosets[p.factor]) < max(ring.degrees) for p in parts)
        if not structure or (source.length % period > 1 and not (short or ring.repeats > 1)):
            continue
        if orbits := tabu.orbits_of(structure.components):
            searches.append(tabu.Tabu(structure, orbits, arrays))
        work -= searches[-1].work if orbits else 1000 * points
        if work <= 0 or len(searches) == _RUNNERS:
            break
    return searches


def _sieves(target: Target, random: Random, arrays: np.random.Generator) -> list[Sieve]:
    """Structures that expect few light orbits, with enough chance that every round has others."""
    hopeful = [f for f in frames(target) if f.promise < _HOPELESS and f.blocks * f.ring.repeats > 1]
    if not hopeful:
        return []
    odds = [1 / ((5 + frame.promise) * (2 + frame.spare)) for frame in hopeful]
    drawn: dict[Structure, float] = {}
    for frame in random.choices(hopeful, odds, k=4 * _RUNNERS):
        light, structure = draw_structure(frame, random)
        if structure and light < _HOPELESS:
            drawn[structure] = (2 + light) * random.lognormvariate(0, 0.5)
    return [Sieve(each, arrays) for each in sorted(drawn, key=drawn.__getitem__)[:_RUNNERS]]


def _race(runners: list[Sieve] | list[tabu.Tabu], work: int, pulse: Pulse) -> Iterator[Found]:
    """Successive halving: each stage shares the same work between half as many runners."""
    left: list[Sieve | tabu.Tabu] = list(runners)
    stages = max(1, len(left).bit_length() - 1)
    for _ in range(stages if left else 0):
        for runner in left:
            enough = runner.work + work // (stages * len(left))
            while runner.work < enough:
                pulse()
                if found := runner.step():
                    yield found
                    runner.work += _WORK // 200
        left = sorted(left, key=lambda runner: runner.cost)[: (len(left) + 1) // 2]


def _with_tails(found: Found, pulse: Pulse) -> Matrix | None:
    """The whole generator matrix; None if the code of a tail was not found."""
    structure, parts = found.structure, [found.generator]
    for tail in structure.tails:
        pulse()
        if (code := _tail_code(tail.code)) is None:
            return None
        parts.append(product(encoded_part(tail, structure.components), code, tail.code.field))
    return np.hstack(parts)


@lru_cache(maxsize=2**10)
def _tail_code(target: Target) -> Matrix | None:
    """An identity and columns of ones, if that is enough; or else a code of this same search."""
    _, length, dimension, distance = target
    if dimension == 1 or distance <= 2:
        ones = np.ones((dimension, length - dimension), dtype=target.field.dtype)
        return np.hstack([np.eye(dimension, dtype=ones.dtype), ones])
    found = (find_code(target, 0, number, steady) for number in range(_TAIL_ROUNDS))
    return next((code for code in found if code is not None), None)


def warm_up(field: Field) -> None:
    """Compile the kernels."""
    if field.order <= MOST_ORDER:
        random, arrays = Random(0), np.random.default_rng(0)
        parts = draw_components(rings(field, 2)[0], 2, 2, random) or ()
        structure = Structure(Target(field.order, 4, 2, 2), parts, 2)
        Sieve(structure, arrays).step()
        if orbits := tabu.orbits_of(parts):
            tabu.Tabu(structure, orbits, arrays).step()
