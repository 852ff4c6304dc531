"""Giving a check matrix a light G0."""

from dataclasses import replace
from functools import reduce
from operator import xor
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.orthogonal import Arrangement, Indices
from parityforge.constructions.linear.columns import columns_of, lightest, matrix_of, spares, units
from parityforge.search.memory.goal import MAX_LIGHT_ROWS, Goal
from parityforge.search.memory.word import Word
from parityforge.search.memory.zero_sum import replaced_to_sum_to_zero
from parityforge.search.plan import Pulse

_PAIRED_CELLS = 8000
_SPARES = 4096


class _Side(NamedTuple):
    """H or G0: its columns, with the identity last."""

    columns: list[int]
    rows: int
    distance: int

    @property
    def is_odd(self) -> bool:
        """Whether the row of all ones is in its span."""
        return all(column.bit_count() % 2 for column in self.columns)

    @property
    def sums_to_zero(self) -> bool:
        """Whether it is orthogonal to the row of all ones."""
        return not reduce(xor, self.columns)

    @property
    def is_flexible(self) -> bool:
        """Whether its columns can be swapped for others, which is easy at distance 3 and 4."""
        return self.distance in (3, 4) and self.rows <= MAX_LIGHT_ROWS

    def orthogonal_to_ones(self, random: np.random.Generator) -> "_Side":
        """The matrix with a few columns replaced so that all sum to zero, or else unchanged."""
        if not self.is_flexible:
            return self
        spare = spares(self.columns, self.rows, self.distance, _SPARES)
        movable = len(self.columns) - self.rows
        columns = np.array(self.columns)
        changed = replaced_to_sum_to_zero(columns, movable, spare, self.distance, random)
        return self if changed is None else self._replace(columns=changed.tolist())


def masked(
    word: Word, rows: int, base: Word | None, goal: Goal, in_order: bool, seed: int, pulse: Pulse
) -> Word | None:
    """A word without masking, given ``rows`` of it: the lightest there are, or else the base's.

    With ``in_order``, H stays just as it is.
    """
    random, length, checks = np.random.default_rng(seed), word.length, len(word.check)
    data, masking_locators = length - rows - checks, None
    if goal.stuck < 4 and (light := lightest(length - rows, rows, goal.stuck + 1)) is not None:
        masking = _Side(light + units(rows), rows, goal.stuck + 1)
    elif base is not None and base.masking.shape == (rows, length):
        cells = np.append(np.setdiff1d(np.arange(length), base.masking_cells), base.masking_cells)
        base = base.select(cells)
        masking, masking_locators = _Side(columns_of(base.masking), rows, 0), base.masking_locators
    else:
        return None
    check = _Side(columns_of(word.check), checks, 0 if word.locators else goal.distance)
    if masking.is_odd and not in_order:
        check = check.orthogonal_to_ones(random)
    if check.is_odd:
        masking = masking.orthogonal_to_ones(random)
    if (masking.is_odd and not check.sums_to_zero) or (check.is_odd and not masking.sums_to_zero):
        return None
    places = np.r_[:data, length - rows : length, data : length - rows]
    word = Word(
        matrix_of(check.columns, checks),
        matrix_of(masking.columns, rows)[:, places],
        np.arange(data, data + rows),
        word.locators,
        masking_locators and masking_locators.select(places),
    )
    for _ in range(2 + _PAIRED_CELLS // length):
        pulse()
        if check.is_flexible and (paired := _moving_masking(word, random)):
            return paired
        if masking.is_flexible and not in_order and (paired := _moving_check(word, random)):
            return paired
    return None


def _moving_masking(word: Word, random: np.random.Generator) -> Word | None:
    order = _pairing(word.check, word.masking, word.masking_cells, random)
    if order is None:
        return None
    return replace(word.select(order), check=word.check, locators=word.locators)


def _moving_check(word: Word, random: np.random.Generator) -> Word | None:
    check_cells = np.arange(word.length - len(word.check), word.length)
    order = _pairing(word.masking, word.check, check_cells, random)
    if order is None:
        return None
    moved = word.select(order)
    return replace(word, check=moved.check, locators=moved.locators)


def _pairing(
    light: Matrix, other: Matrix, pinned: Indices, random: np.random.Generator
) -> Indices | None:
    """An order of the columns of ``other``, but for the pinned ones, orthogonal to ``light``.

    Many light columns agree in most of their bits, so it is they that are swapped. The inverse
    permutation then does the same for the other matrix.
    """
    order = np.arange(light.shape[1])
    free = np.delete(order, pinned)
    order[free] = random.permutation(free)
    moved = _parity_row_first(random.permutation(light))
    arrangement = Arrangement(moved, order, len(order), pinned=pinned.tolist())
    return np.argsort(order) if arrangement.make_orthogonal(_parity_row_first(other)) else None


def _parity_row_first(matrix: Matrix) -> Matrix:
    """The same row space. If every column is odd, the first row becomes the sum of all rows."""
    total = np.bitwise_xor.reduce(matrix)
    return np.vstack([total, matrix[1:]]) if total.all() else matrix
