"""Giving a check matrix a G0, without moving or changing any of its columns."""

from itertools import count

import numpy as np

from parityforge.algebra.bits import pack
from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.checkers.faults.kinds import Symbols, total_size
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.bounds import least_redundancy
from parityforge.constructions.linear.columns import matrix_of, units
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.search.memory.constructed import constructed_word
from parityforge.search.memory.faults import weighting
from parityforge.search.memory.faults.matrices import EFFORT, pool_of
from parityforge.search.memory.faults.sums import Sums, sums_by_marks
from parityforge.search.memory.goal import Goal
from parityforge.search.memory.masking import masked
from parityforge.search.memory.word import Word
from parityforge.search.plan import Pulse

_MOST_BITS = 2**26


def fewest_masking_rows(cells: int, stuck: int, pulse: Pulse) -> int:
    """The rows of the best known G0 that masks so many stuck cells, beside ``cells`` others."""
    if base := _constructed(cells, stuck, pulse):
        return len(base.masking)
    return next(r for r in count() if r >= least_redundancy(cells + r, stuck + 1, 2))


def _constructed(cells: int, stuck: int, pulse: Pulse) -> Word | None:
    """A word that only masks, where the lightest columns do not make one."""
    if stuck < 4:
        return None
    word = constructed_word(
        Goal(cells, DecodingPromise(0, 0, 0), stuck, "length", None), cells, pulse
    )
    return word and word.select(np.arange(word.data_bits - cells, word.length))


def with_masking(check: Matrix, rows: int, stuck: int, seed: int, pulse: Pulse) -> Word | None:
    """The columns of a good G0 in an order that is orthogonal to H, or else ones found for it."""
    cells = check.shape[1] - rows
    goal = Goal(cells - len(check), DecodingPromise(1, 1, 1), stuck, "length", None)
    base = _constructed(cells, stuck, pulse)
    paired = masked(Word.plain(check), rows, base, goal, True, seed, pulse)
    return paired or _searched(check, rows, stuck, seed, pulse)


def _searched(check: Matrix, rows: int, stuck: int, seed: int, pulse: Pulse) -> Word | None:
    """Any ``stuck`` columns of G0 must be independent. Those of the check cells follow from H."""
    length, kinds = check.shape[1], [Symbols(1, weight + 1) for weight in range(stuck)]
    free, random = length - len(check), np.random.default_rng(seed)
    if rows > weighting.MOST_ROWS or total_size(kinds, length) * length > _MOST_BITS:
        return None
    terms = np.vstack([np.eye(free, dtype=np.uint8), check[:, :free]])
    subsets = errors_of(kinds, length)
    words = sums_by_marks((subsets.cells + subsets.values)[1:], pack(terms))
    if not words.any(axis=1).all():
        return None
    pool, data = pool_of(rows, False, random), free - rows
    task = weighting.Task(Sums.of(words, free), pool, rows, data)
    start = np.append(random.choice(pool, data), units(rows))
    if (columns := weighting.improve(task, start, (EFFORT / 2, EFFORT / 8), seed, pulse)) is None:
        return None
    return Word(check, product(matrix_of(columns, rows), terms.T), np.arange(data, free))
