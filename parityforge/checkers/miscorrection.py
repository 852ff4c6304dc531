"""Which errors a binary check matrix tells apart, and how many its decoder gets wrong.

A decoder corrects every error up to some weight, and perhaps each longer run of neighbouring
errors: 11 and 111, but not 101. It miscorrects a heavier error that has the syndrome of one of
those. Each function returns None where its answer would take more than a moment.
"""

from collections.abc import Iterator
from itertools import islice
from math import comb
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import BINARY, Matrix
from parityforge.checkers.weights import enumeration_seconds, weight_counts

Syndromes: TypeAlias = NDArray[np.int64]

LONGEST_RUN = 3
MAX_ROWS = 62
MAX_CORRECTED = 2**18
"""The most errors whose syndromes are tabulated."""

_MAX_HEAVIER = 2**25
_SECONDS_PER_CELL = 2e-4
_TABLE_ROWS = 24


def can_count(dimension: int, length: int) -> bool:
    """Whether a code or its dual has few enough words to list."""
    return enumeration_seconds(dimension, length, BINARY) <= _SECONDS_PER_CELL * max(length, 16)


def light_word_counts(generator: Matrix, heaviest: int) -> list[int] | None:
    """The number of words of each weight up to ``heaviest``, in the span of independent rows."""
    dimension, length = generator.shape
    if not can_count(dimension, length):
        return None
    terms = weight_counts(generator, BINARY, lambda share: None) if dimension else [1]
    counts = list(islice(terms, heaviest + 1))
    return counts + [0] * (heaviest + 1 - len(counts))


def error_syndromes(columns: Syndromes, weight: int) -> Iterator[Syndromes]:
    """The syndromes of all errors of one weight, in batches by the last cell in error.

    A `SyndromeTable` also keeps each error. For counting alone, this is over ten times as fast.

    >>> [batch.tolist() for batch in error_syndromes(np.array([1, 2, 4]), 2)]
    [[], [3], [5, 6]]
    """
    if weight <= 1:
        yield columns if weight else np.zeros(1, dtype=np.int64)
        return
    lighter = np.concatenate(list(error_syndromes(columns, weight - 1)))
    for last, column in enumerate(columns):
        yield lighter[: comb(last, weight - 1)] ^ column


def run_syndromes(columns: Syndromes, run: int) -> Syndromes:
    """The syndrome of each run of this many errors, by its first cell."""
    prefixes = np.bitwise_xor.accumulate(np.concatenate([[0], columns]))
    return np.asarray(prefixes[run:] ^ prefixes[:-run])


def can_tabulate(rows: int, length: int, correct: int) -> bool:
    """Whether the errors up to a weight are few enough, and their syndromes short enough."""
    return rows <= MAX_ROWS and comb(length, correct) <= MAX_CORRECTED


def longest_run(check: Matrix, correct: int) -> int | None:
    """Up to which length, at most 3, runs can be corrected beside any ``correct`` errors.

    >>> longest_run(np.array([[1, 1, 0, 0], [1, 0, 1, 0], [1, 0, 0, 1]]), 1)
    1
    """
    if not can_tabulate(len(check), check.shape[1], correct):
        return None
    columns = _columns(check)
    known = np.unique(_corrected(columns, correct, correct))
    for run in range(correct + 1, min(LONGEST_RUN, len(columns)) + 1):
        runs = run_syndromes(columns, run)
        size, known = len(known) + len(runs), np.union1d(known, runs)
        if len(known) < size:
            return run - 1
    return min(LONGEST_RUN, len(columns))


def run_miscorrection(check: Matrix, correct: int, adjacent: int) -> float | None:
    """Of the errors of weight correct + 1 that are not runs, the share that is miscorrected."""
    rows, length = check.shape
    runs = length - correct
    others = comb(length, correct + 1) - runs
    if not (can_tabulate(rows, length, correct) and 0 < others <= _MAX_HEAVIER):
        return None
    columns = _columns(check)
    known, heavier = _corrected(columns, correct, adjacent), error_syndromes(columns, correct + 1)
    if rows <= _TABLE_ROWS:
        table = np.zeros(2**rows, dtype=np.bool_)
        table[known] = True
        hits = (table[batch] for batch in heavier)
    else:
        known.sort()
        hits = (known[np.searchsorted(known[:-1], batch)] == batch for batch in heavier)
    return float((sum(int(np.count_nonzero(batch)) for batch in hits) - runs) / others)


def _columns(check: Matrix) -> Syndromes:
    return np.asarray((1 << np.arange(len(check), dtype=np.int64)) @ check)


def _corrected(columns: Syndromes, correct: int, adjacent: int) -> Syndromes:
    light = (batch for weight in range(correct + 1) for batch in error_syndromes(columns, weight))
    runs = (run_syndromes(columns, run) for run in range(correct + 1, adjacent + 1))
    return np.concatenate([*light, *runs])
