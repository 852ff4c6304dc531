"""Searching below the constructed word, a spare symbol at a time.

Each length gets the constructions again, with other random choices. Then one of H and G0 is given
fewer rows than any construction has, and its columns are searched for. With d0 = 1 or
d1 = 1 the word is a classical code: quasi-twisted codes are tried too, and Brouwer's table says how
far to go. ``search linear`` asks `pair_of_size` for the same codes.
"""

from itertools import chain

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import null_space
from parityforge.algebra.space import Space
from parityforge.checkers.distance.minimum import minimum_distance
from parityforge.constructions.linear.bounds import least_redundancy, sphere_volume
from parityforge.constructions.linear.brouwer import shortest_known, tabulated
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.shape import Demand
from parityforge.search.partitioned.constructed.candidates import (
    fewest_rows,
    recipe_pairs,
    within_reach,
)
from parityforge.search.partitioned.constructed.columns import Columns
from parityforge.search.partitioned.constructed.pairs import Pair, constructed_pair, joined
from parityforge.search.partitioned.constructed.recipes import Recipe, build
from parityforge.search.partitioned.constructed.subsets import with_zero_sum
from parityforge.search.partitioned.constructed.words import word_of
from parityforge.search.partitioned.local import symmetric
from parityforge.search.partitioned.local.pools import MAX_ORBIT_ROWS, pool
from parityforge.search.partitioned.local.starting_codes import cyclic_codes
from parityforge.search.partitioned.question import Question
from parityforge.search.plan import Pulse
from parityforge.search.quasi_twisted import search as quasi_twisted
from parityforge.search.quasi_twisted.targets import Target

_SHORT = 160
_MAX_PATTERNS = 2**21
"""Searched columns have no locators. So the word must be short, or its decoder's table small."""
_MAX_TRIALS = 2**32
"""The exported C decoder of a word without locators tries at most so many errors."""
_MAX_ROWS = 62
_SMALL_DIMENSION, _FEW_ROWS = 40, 18
_MAX_CYCLIC_LENGTH = 255
_CYCLIC_SAMPLE = 12
_PROOF_EFFORT = 2.0
_REDRAWS = 6


def is_classical(demand: Demand) -> bool:
    """Whether the demand is that of a linear code, or its dual, beyond what Hamming codes meet."""
    lesser, distance = sorted((demand.d1, demand.d0))
    return lesser == 1 and distance > (4 if demand.order == 2 else 3)


def tabulated_spare(question: Question) -> int | None:
    """The spare symbols of the best answer in Brouwer's table, if the question is in it."""
    order, distance = question.demand.order, max(question.demand.d1, question.demand.d0)
    if not is_classical(question.demand):
        return None
    if (length := question.length) is None:
        shortest = shortest_known(question.dimension or 1, distance, order)
        return shortest and question.spare(shortest)
    known = ((spare, tabulated(length, length - spare, order)) for spare in range(length))
    return next((spare for spare, bounds in known if bounds and bounds.lower >= distance), None)


def reaches(question: Question, spare: int) -> bool:
    """Whether `search` has anything to try below this many spare symbols."""
    length, dimension = question.size(spare - 1)
    demand = question.demand
    return bool(
        recipe_pairs(length, dimension, demand, 0)
        or _sides(length, dimension, demand)
        or (_is_decodable(length, dimension, demand) and _target(length, dimension, demand))
    )


def search(
    question: Question, spare: int, seed: tuple[int, int], past_table: bool, pulse: Pulse
) -> PartitionedCode | None:
    """The best code of one round, if it has fewer than ``spare`` spare symbols.

    ``seed`` is the run's seed and the round's number.
    """
    demand, best = question.demand, None

    def attempt(spare: int) -> tuple[Pair, int] | None:
        length, dimension = question.size(spare)
        pair = pair_of_size(
            length, dimension, demand, seed, _is_decodable(length, dimension, demand), pulse
        )
        return pair and (pair, dimension)

    least, known = question.spare(question.bound.value), tabulated_spare(question)
    if known is not None and known < spare:
        best = attempt(known)
        spare, least = (known, least) if best else (spare, known + 1)
    if known is not None and not past_table:
        least = max(least, known)
    # Two even distances may admit only every other length.
    patience = misses = 2 if demand.d1 % 2 == demand.d0 % 2 == 0 else 1
    for fewer in range(spare - 1, least - 1, -1):
        found = attempt(fewer)
        best, misses = (found, patience) if found else (best, misses - 1)
        if not misses:
            break
    return best and word_of(*best)


def pair_of_size(
    length: int, dimension: int, demand: Demand, seed: tuple[int, int], twisted: bool, pulse: Pulse
) -> Pair | None:
    """One round's try at one size. ``twisted`` allows quasi-twisted codes, which lack locators."""
    if pair := constructed_pair(length, dimension, demand, 1 + (seed[1] << 64) + seed[0], pulse):
        return pair
    if twisted and (target := _target(length, dimension, demand)):
        if (generator := quasi_twisted.find_code(target, *seed, pulse)) is not None:
            check = Columns(null_space(generator, target.field), target.field)
            nothing = Columns(check.check[:0], target.field)
            return (check, nothing) if demand.d0 == 1 else (nothing, check)
        if not _is_turn_of_columns(target, seed[1]):
            return None
    return _searched_pair(length, dimension, demand, seed, pulse)


def _is_turn_of_columns(target: Target, number: int) -> bool:
    """Whether a round also searches for columns of H, which is slow and helps only at high rates.

    Where quasi-twisted codes usually do better, every fourth round does: with few rows, the first.
    """
    rows = target.length - target.dimension
    if rows >= target.dimension:
        return False
    if target.distance <= 6 or target.dimension > _SMALL_DIMENSION:
        return True
    return number % 4 == (0 if rows <= _FEW_ROWS else 3)


def _target(length: int, dimension: int, demand: Demand) -> Target | None:
    target = Target(demand.order, length, dimension, max(demand.d1, demand.d0))
    return target if min(demand.d1, demand.d0) == 1 and quasi_twisted.reaches(target) else None


def _is_decodable(length: int, dimension: int, demand: Demand) -> bool:
    """Whether a classical word can do without locators, by a table or by trying the data cells."""
    errors, order = (max(demand.d1, demand.d0) - 1) // 2, demand.order
    if not is_classical(demand):
        return False
    if length <= _SHORT:
        return sphere_volume(dimension, min(errors, dimension), order) <= _MAX_TRIALS
    return sphere_volume(length, errors, order) <= _MAX_PATTERNS


def _sides(length: int, dimension: int, demand: Demand) -> list[tuple[int, Recipe]]:
    """The ways to search for one matrix: which one (0 is H), and the recipe of the other."""
    order, spare, found = demand.order, length - dimension, []
    for side, (distance, other) in enumerate([(demand.d1, demand.d0), (demand.d0, demand.d1)]):
        patterns = sphere_volume(length, (distance - 1) // 2, order)
        if (length > _SHORT and patterns > _MAX_PATTERNS) or (order > 2 and other > 1):
            continue
        least = least_redundancy(length, distance, order)
        most = min(_MAX_ROWS, fewest_rows(order, distance, length))
        for recipe in within_reach(order, (other, distance), length, spare, least, 0):
            if distance > (4 if order == 2 else 3) and spare - recipe.rows <= most:
                found.append((side, recipe))
            if other == 1:
                break
    return sorted(found, key=lambda way: way[1].rows)


def _searched_pair(
    length: int, dimension: int, demand: Demand, seed: tuple[int, int], pulse: Pulse
) -> Pair | None:
    field, random = Field.of(demand.order), np.random.default_rng([*seed, length])
    searched: dict[int, tuple[int, Columns | None]] = {}
    redrawn: set[int] = set()
    for side, recipe in _sides(length, dimension, demand):
        if (other := build(recipe)).count < length:
            continue
        rows, distance = length - dimension - recipe.rows, (demand.d1, demand.d0)[side]
        if side not in searched:
            searched[side] = rows, _columns(field, rows, distance, length, seed, pulse)
        its_rows, columns = searched[side]
        if columns is None or its_rows != rows:
            continue
        pair = joined(columns, other, length, random)
        if pair is None and other.has_parity_row and distance % 2 and side not in redrawn:
            redrawn.add(side)
            columns = _zero_sum_columns(columns, distance, length, random, pulse)
            pair = joined(columns, other, length, random) if columns else None
        if pair:
            words = null_space(pair[0].check, field)
            proof = minimum_distance(
                words, field, target=distance, effort=_PROOF_EFFORT, pulse=pulse
            )
            if proof.lower >= distance:
                return (pair[1], pair[0]) if side else pair
    return None


def _zero_sum_columns(
    first: Columns, distance: int, length: int, random: np.random.Generator, pulse: Pulse
) -> Columns | None:
    """Columns that a parity row is orthogonal to: some of these, or of others like them.

    A search finds few more columns than it needs, and often no subset of them will do.
    """
    seeds = ((int(random.integers(2**32)), 0) for _ in range(_REDRAWS))
    others = (_columns(first.field, first.rows, distance, length, seed, pulse) for seed in seeds)
    chosen = (with_zero_sum(each, length, random) for each in chain([first], others) if each)
    return next(filter(None, chosen), None)


def _columns(
    field: Field, rows: int, distance: int, length: int, seed: tuple[int, int], pulse: Pulse
) -> Columns | None:
    """At least ``length`` columns. An even binary distance shares the search of the odd one."""
    if field.order == 2 and distance % 2 == 0:
        inner = _columns(field, rows - 1, distance - 1, length - 1, seed, pulse)
        return inner and inner.extended()
    random = np.random.default_rng([*seed, rows, distance])

    def by_lengthening() -> Matrix | None:
        fits = field.order**rows <= 2**_MAX_ROWS
        return pool(field, rows, distance, length, seed, pulse) if fits else None

    def by_cycles() -> Matrix | None:
        lengths = range(length, min(2 * length, _MAX_CYCLIC_LENGTH) + 1)
        sample = _CYCLIC_SAMPLE, random
        return max(
            cyclic_codes(field, rows, distance, lengths, pulse, sample), key=np.size, default=None
        )

    def by_orbits() -> Matrix | None:
        tried = distance == 5 and rows <= MAX_ORBIT_ROWS
        if tried or field.order > 2 or length > _MAX_CYCLIC_LENGTH:
            return None
        if not symmetric.reaches(rows, distance // 2, length):
            return None
        found = symmetric.symmetric_columns(rows, length, random, pulse, distance // 2)
        return Space(field, rows).digits(found).T

    for way in (by_lengthening, by_cycles, by_orbits):
        if (check := way()) is not None and check.shape[1] >= length:
            return Columns(check, field)
    return None
