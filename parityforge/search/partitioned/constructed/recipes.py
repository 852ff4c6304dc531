"""The algebraic codes whose columns may serve for H or G0, listed without being built."""

from collections.abc import Iterator
from functools import cache, lru_cache
from math import isqrt
from typing import Literal, NamedTuple

import numpy as np

from parityforge.algebra.field import BINARY, Field
from parityforge.algebra.field_order import MAX_FIELD_ORDER
from parityforge.algebra.space import Space
from parityforge.search.partitioned.constructed.alternant import (
    bch_rows,
    extended_bch,
    extended_goppa,
)
from parityforge.search.partitioned.constructed.columns import Columns
from parityforge.search.partitioned.constructed.shortening import zero_cells

_LONGEST_NON_PRIMITIVE = 255
_SHORTENING_TRIES = {"bch": 4, "goppa": 48}
EASILY_ATTAINED = 10
"""Up to this distance a lightest word is found quickly, so shortening need not keep one."""


class Recipe(NamedTuple):
    """`build` makes a matrix of at most ``rows`` rows from it, the same every time."""

    rows: int
    kind: Literal["constant", "bch", "goppa", "panchenko", "hamming"]
    order: int
    size: int
    """The number of columns, before any shortening or puncturing."""
    distance: int
    punctured: bool = False
    shortened: bool = False
    variant: int = 0
    """The seed of its random choices."""


def recipes(order: int, distance: int, length: int, variant: int) -> Iterator[Recipe]:
    """Those of just this designed distance that may have ``length`` columns."""
    if distance <= 2:
        yield Recipe(distance - 1, "constant", order, 2 << length.bit_length(), distance)
        return
    for punctured in (False, True) if order > 2 else (distance % 2 == 1,):
        for whole in _extended(order, distance + punctured, length + punctured, variant):
            yield whole._replace(
                rows=whole.rows - punctured, distance=distance, punctured=punctured
            )
    if (order, distance) == (2, 4):
        rows = 4 + ((length - 1) // 5).bit_length()
        yield Recipe(rows, "panchenko", order, 5 << rows - 4, distance)
    if order > 2 and distance == 3:
        rows = next(rows for rows in range(2, 64) if order**rows > length * (order - 1))
        size = min((order**rows - 1) // (order - 1), 4 << length.bit_length())
        yield Recipe(rows, "hamming", order, size, distance)


def _extended(order: int, distance: int, length: int, variant: int) -> Iterator[Recipe]:
    """Larger fields cost rows, but leave more ways to make H and G0 orthogonal."""
    sizes = [size for size in _field_sizes(order) if size >= max(length, distance + 1)]
    sizes = [size for size in sizes if size <= 8 * sizes[0]]
    short = [size for size in _short_sizes(order) if max(length, distance + 1) <= size < 2 * length]
    for size in sizes + short:
        yield Recipe(bch_rows(order, size - 1, distance), "bch", order, size, distance)
    errors = distance // 2 - 1
    for size in sizes[:1] if order == 2 and errors > 1 else ():
        bch = Recipe(bch_rows(2, size - 1, distance), "bch", 2, size, distance)
        goppa = bch._replace(rows=(size.bit_length() - 1) * errors + 1, kind="goppa")
        if 2 * goppa.rows <= size:
            yield goppa._replace(variant=variant)
            if length <= size // 2 + (errors - 1) * (isqrt(size) + 1):  # Weil's bound.
                for whole in (bch, goppa):
                    yield whole._replace(rows=whole.rows - 1, shortened=True, variant=variant)


@cache
def _field_sizes(order: int) -> list[int]:
    return [order**power for power in range(1, 17) if order**power <= MAX_FIELD_ORDER]


@cache
def _short_sizes(order: int) -> list[int]:
    """The extended lengths of the short BCH codes that are not primitive."""
    fields = _field_sizes(order)
    cycles = range(3, _LONGEST_NON_PRIMITIVE + 1)
    return [c + 1 for c in cycles if c + 1 not in fields and any(q % c == 1 for q in fields)]


@lru_cache(maxsize=64)
def build(recipe: Recipe) -> Columns:
    """The columns. Shortening may leave too few, and a small field may have no Goppa code."""
    field, size, rows = Field.of(recipe.order), recipe.size, recipe.rows
    random = np.random.default_rng([recipe.variant, size, recipe.distance])
    if recipe.punctured:
        whole = build(recipe._replace(rows=rows + 1, distance=recipe.distance + 1, punctured=False))
        return whole.punctured() if whole.count else whole
    if recipe.shortened:
        return _shortened(recipe, random)
    if recipe.kind == "bch":
        return extended_bch(field, size - 1, recipe.distance)
    if recipe.kind == "goppa":
        return extended_goppa(size.bit_length() - 1, recipe.distance, random) or _nothing(rows)
    space = Space(field, rows)
    if recipe.kind == "panchenko":  # The last four bits are five vectors that sum to zero.
        tails, heads = divmod(np.arange(size), 5)
        numbers = tails + (np.array([1, 2, 4, 8, 15])[heads] << rows - 4)
        return Columns(space.digits(numbers).T, field)
    if recipe.kind == "hamming":
        return Columns(space.digits(space.random_points(size, random)).T, field)
    return Columns(np.ones((rows, size), dtype=field.dtype), field)


def _shortened(recipe: Recipe, random: np.random.Generator) -> Columns:
    """The longest result of Construction Y1. A Goppa code is drawn afresh every few tries."""
    whole = build(recipe._replace(rows=recipe.rows + 1, shortened=False))
    best = _nothing(recipe.rows)
    for number in range(1, 1 + _SHORTENING_TRIES[recipe.kind]) if whole.count else ():
        kept = whole.lightest if recipe.distance > EASILY_ATTAINED else []
        if len(cells := zero_cells(whole, kept, random)) > best.count:
            best = whole.select(cells)
        if recipe.kind == "goppa" and number % 4 == 0:
            whole = extended_goppa(recipe.size.bit_length() - 1, recipe.distance, random) or whole
    first = np.argsort(~np.isin(np.arange(best.count), best.lightest), kind="stable")
    return best.select(first).without_dependent_rows() if best.count else best


def _nothing(rows: int) -> Columns:
    return Columns(np.zeros((rows, 0), dtype=BINARY.dtype), BINARY)
