"""The code that comes before any search, at every size: an algebraic one, or simplex codes."""

from collections.abc import Iterator

import numpy as np

from parityforge.algebra.field import Field
from parityforge.algebra.space import Space
from parityforge.constructions.linear.code import MAX_LENGTH, LinearCode
from parityforge.constructions.linear.derived import as_linear
from parityforge.constructions.partitioned.shape import Demand
from parityforge.search.partitioned.constructed.columns import Columns
from parityforge.search.partitioned.constructed.full_length import reed_solomon_pair
from parityforge.search.partitioned.constructed.pairs import Pair
from parityforge.search.partitioned.constructed.recipes import build, recipes
from parityforge.search.partitioned.constructed.words import word_of
from parityforge.search.plan import Pulse
from parityforge.search.quasi_twisted.components import rings
from parityforge.search.quasi_twisted.cyclic import bch_factors, cyclic_generator

_SHORT = 256
_MOST_DESIGNED = 256
_MOST_LISTED = 2**24
"""A random code is a candidate if it has at most so many words, so that it is quickly weighed."""


def code_of(pair: Pair, dimension: int) -> LinearCode:
    """The code that the pair's H checks, with the data first."""
    # In a short code the checker finds a lightest word sooner than its locators' decoder does.
    return as_linear(word_of(pair, dimension, seeks_lightest=pair[0].count > _SHORT))


def first_codes(
    field: Field, length: int, dimension: int, most: int, pulse: Pulse
) -> list[LinearCode]:
    """At least one code. ``most`` is a bound on the distance."""
    order, codes = field.order, list[LinearCode]()
    if dimension == length:
        return [LinearCode.from_generator(np.eye(length, dtype=field.dtype), field)]
    if length <= order:
        return [code_of(reed_solomon_pair(length, Demand(order, most, 1)), dimension)]
    if order**dimension <= length * (order - 1) + 1:
        return [_simplex_codes(field, length, dimension)]
    if order**dimension <= _MOST_LISTED:
        codes = list(_low_rate_codes(field, length, dimension))
        if length > _SHORT and 2 * dimension < length:
            return codes
    return [code_of(_algebraic_pair(order, length, dimension, most, pulse), dimension), *codes]


def _algebraic_pair(order: int, length: int, dimension: int, most: int, pulse: Pulse) -> Pair:
    """The first columns of the recipe with the greatest designed distance that leaves room."""
    distances = range(2, min(most, _MOST_DESIGNED) + 1)
    listed = (recipe for distance in distances for recipe in recipes(order, distance, length, 0))
    fitting = [recipe for recipe in listed if recipe.rows <= length - dimension]
    fitting.sort(key=lambda recipe: (-recipe.distance, recipe.shortened, recipe.rows))
    for recipe in fitting:
        pulse()
        if (columns := build(recipe)).count >= length:
            check = columns.select(np.arange(length))
            return check, Columns(check.check[:0], check.field)
    raise AssertionError("a row of ones always fits")


def _low_rate_codes(field: Field, length: int, dimension: int) -> Iterator[LinearCode]:
    """A random code; and if it is long, the nearest primitive BCH codes, cut or padded to fit."""
    random = np.random.default_rng(0)
    padding = random.integers(field.order, size=(dimension, length))
    starts = [np.eye(dimension, dtype=field.dtype)]
    periods = (field.order**degree - 1 for degree in range(2, 14))
    for period in periods if length > _SHORT else ():
        if length // 2 <= period <= min(2 * length, MAX_LENGTH):
            ring = rings(field, period)[0]
            starts.append(cyclic_generator(ring, bch_factors(ring, 1, dimension))[:dimension])
    for start in starts:
        code = LinearCode.from_generator(np.hstack([start, padding])[:, :length], field)
        if code.dimension == dimension:
            yield code


def _simplex_codes(field: Field, length: int, dimension: int) -> LinearCode:
    """Every point as a column, equally often. The last copy lacks the points of a subspace."""
    space = Space(field, dimension)
    columns = np.resize(space.points()[::-1], length)
    return LinearCode.from_generator(space.digits(columns).T, field)
