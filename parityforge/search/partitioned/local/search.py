"""Local search for a pure code of one shape.

H and G0 play the same part: each needs a distance, and they must be orthogonal. The one with the
greater distance takes its columns from a pool. The other is then improved a row at a time. Without
one of its rows it misses some light words, and a row that detects them is the solution of a linear
system, as far as that system is consistent.
"""

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import independent_rows, null_space, product, solve
from parityforge.algebra.space import MAX_VECTORS
from parityforge.constructions.linear.bounds import sphere_volume
from parityforge.constructions.partitioned.bounds.upper import meets_linear_program
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.shape import Demand, Shape
from parityforge.search.partitioned.assembly import assemble
from parityforge.search.partitioned.local.light_words import light_words
from parityforge.search.partitioned.local.pools import pool
from parityforge.search.plan import Pulse

_MAX_PATTERNS = 2**21
LIMIT = "q^l and q^r may be at most 2^62, and the patterns of weight d/2 at most 2^21"

_RESTARTS = 2
_STEPS = 120
_PATTERNS_PER_RESTART = 4 * 10**6
_TRIES_PER_STEP = 2
_UPHILL = 0.1
"""The chance of taking a row that is worse than the one it replaces."""


def reaches(shape: Shape, demand: Demand) -> bool:
    """Whether the tables of this shape are small enough."""
    return (
        demand.order ** max(shape.masking, shape.redundancy) <= MAX_VECTORS
        and sphere_volume(shape.length, max(demand.d1, demand.d0) // 2, demand.order)
        <= _MAX_PATTERNS
    )


def search(
    shape: Shape, demand: Demand, seed: int, number: int, pulse: Pulse
) -> PartitionedCode | None:
    """One round, of about a second. Rounds of different ``number`` are independent."""
    if not meets_linear_program(shape, demand._replace(pure=True)):
        return None
    field, random = Field.of(demand.order), np.random.default_rng([seed, number, *shape])
    sides = [(shape.redundancy, demand.d1), (shape.masking, demand.d0)]
    step = -1 if (demand.d0, number % 2) > (demand.d1, 0) else 1
    (hard_rows, hard_distance), (rows, distance) = sides[::step]
    columns = pool(field, hard_rows, hard_distance, shape.length, (seed, number), pulse)
    if columns is None:
        nothing = np.zeros((0, shape.length), dtype=field.dtype)
        columns = _improve(nothing, nothing, hard_rows, hard_distance, field, random, pulse)
    if columns is None or columns.shape[1] < shape.length:
        return None
    for restart in range(_RESTARTS):
        # A row without zeros gives distance 2, and makes an odd binary distance even.
        wants_full_row = distance == 2 or (distance % 2 == 0 and restart % 2 == 0)
        hard, given = _choose_cells(columns, shape.length, wants_full_row, field, random)
        easy = _improve(hard, given, rows, distance, field, random, pulse)
        if easy is not None:
            check, masking = (hard, easy)[::step]
            return assemble(check, masking, shape.dimension, field)
    return None


def _choose_cells(
    columns: Matrix, length: int, wants_full_row: bool, field: Field, random: np.random.Generator
) -> tuple[Matrix, Matrix]:
    """``length`` of the columns and, if wanted and found, a word without zeros that they check."""
    columns = columns[:, random.permutation(columns.shape[1])]
    basis = null_space(columns, field)
    if wants_full_row and len(basis):
        checks, tries = columns.shape[1] - len(basis), 2048
        weights = length - random.integers(checks + 1, size=(tries, 1))
        places = random.permuted(np.tile(np.arange(len(basis)), (tries, 1)), axis=1)
        factors = (places < weights) * random.integers(1, field.order, size=places.shape)
        words = product(factors, basis, field)
        for word in words[np.count_nonzero(words, axis=1) == length][:1]:
            return columns[:, word != 0], word[None, word != 0]
    return columns[:, :length], np.zeros((0, length), dtype=field.dtype)


def _improve(
    other: Matrix,
    given: Matrix,
    height: int,
    distance: int,
    field: Field,
    random: np.random.Generator,
    pulse: Pulse,
) -> Matrix | None:
    """A matrix orthogonal to ``other``, beginning with ``given``, that checks ``distance``."""
    length, basis = other.shape[1], null_space(other, field)
    factors = random.integers(field.order, size=(height - len(given), len(basis)))
    rows = np.vstack([given, product(factors, basis, field)])
    if distance == 1 or (distance == 2 and len(given)):
        return rows
    patterns = sphere_volume(length, distance // 2, field.order)
    for _ in range(max(height, min(_STEPS, _PATTERNS_PER_RESTART // patterns))):
        pulse()
        victim = int(random.integers(len(given), height))
        factors = random.integers(field.order, size=(height, 1))
        factors[: len(given)] = factors[victim] = 0
        rows = field.add(rows, field.multiply(factors, rows[victim]))
        missed = light_words(np.delete(rows, victim, 0), distance, field, 16 * length, random)
        detected = product(missed.words, rows[victim, :, None], field)[:, 0] != 0
        cost = np.count_nonzero(~detected) + (random.random() < _UPHILL)
        for _ in range(_TRIES_PER_STEP):
            priority = random.random(len(detected)) + detected * random.random()
            row = _detecting_row(other, missed.words[np.argsort(priority)], field, random)
            new_cost = np.count_nonzero(product(missed.words, row[:, None], field) == 0)
            if new_cost <= cost:
                rows[victim], cost = row, new_cost
                if cost == 0 and missed.complete:
                    return rows
    return None


def _detecting_row(
    other: Matrix, words: Matrix, field: Field, random: np.random.Generator
) -> Matrix:
    """A random row orthogonal to ``other`` that detects each word independent of those before."""
    length = other.shape[1]
    words = words[: 2 * length]
    equations = np.vstack([other, words, np.eye(length, dtype=field.dtype)])
    values = np.concatenate(
        [
            np.zeros(len(other), dtype=np.int64),
            random.integers(1, field.order, size=len(words)),
            random.integers(field.order, size=length),
        ]
    ).astype(field.dtype)
    kept = independent_rows(equations, field)
    row = solve(equations[kept], values[kept, None], field)
    assert row is not None, "independent equations have a solution"
    return row[:, 0]
