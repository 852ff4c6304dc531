"""The words of low weight that a matrix does not detect, by meeting in the middle."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.space import Numbers, Space


class LightWords(NamedTuple):
    """One multiple of each word, as rows; or, if not ``complete``, a sample of them."""

    words: Matrix
    complete: bool


class _Patterns(NamedTuple):
    """Rows of ascending cells and their factors, padded in front with the cell -1."""

    cells: Numbers
    factors: Numbers
    weights: Numbers
    first: Numbers


def light_words(
    check: Matrix, distance: int, field: Field, most: int, random: np.random.Generator
) -> LightWords:
    """The non-zero words lighter than ``distance`` in the null space of ``check``.

    A word is its upper half less its lower half, which have the same syndrome.
    """
    length, space = check.shape[1], Space(field, len(check))
    patterns = _patterns(length, distance // 2, field.order)
    multiples = np.pad(space.multiples(space.numbers(check.T)), ((0, 1), (1, 0)))
    syndromes = np.zeros(len(patterns.cells), dtype=np.int64)
    for cells, factors in zip(patterns.cells.T, patterns.factors.T, strict=True):
        syndromes = space.add(syndromes, multiples[cells, factors])

    order = np.argsort(syndromes, kind="stable")
    uppers = order[patterns.factors[order, -1] == 1]
    lowers = order[patterns.weights[order] <= (distance - 1) // 2]
    starts, ends = (
        np.searchsorted(syndromes[lowers], syndromes[uppers], side) for side in ("left", "right")
    )
    ends_of_runs = np.cumsum(ends - starts)
    total, room = int(ends_of_runs[-1]), len(uppers) + 16 * most
    pairs = np.arange(total) if total <= room else random.integers(total, size=room)
    run = np.searchsorted(ends_of_runs, pairs, "right")
    upper, lower = uppers[run], lowers[ends[run] - (ends_of_runs[run] - pairs)]
    excess = patterns.weights[upper] - patterns.weights[lower]
    halves = (patterns.cells[lower, -1] < patterns.first[upper]) & (excess >= 0) & (excess <= 1)
    kept = random.permutation(np.flatnonzero(halves))
    complete, kept = total <= room and len(kept) <= most, kept[:most]

    words, rows = np.zeros((len(kept), length + 1), field.dtype), np.arange(len(kept))[:, None]
    words[rows, patterns.cells[upper[kept]]] = patterns.factors[upper[kept]]
    words[rows, patterns.cells[lower[kept]]] = field.negate(patterns.factors[lower[kept]])
    return LightWords(words[:, :length], complete)


@lru_cache(maxsize=8)
def _patterns(length: int, heaviest: int, order: int) -> _Patterns:
    patterns = Patterns.up_to_weight(length, heaviest, order - 1)
    cells, factors = patterns.cells.astype(np.int64), patterns.values.astype(np.int64)
    used = factors != 0
    first = np.where(used, cells, length).min(axis=1)
    return _Patterns(np.where(used, cells, -1), factors, used.sum(axis=1), first)
