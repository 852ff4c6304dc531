"""From two orthogonal matrices to a word with its locators, and a lightest word for each."""

from dataclasses import replace

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import row_reduce
from parityforge.constructions.linear.bounds import sphere_volume
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.search.partitioned.constructed.columns import Columns
from parityforge.search.partitioned.constructed.pairs import Pair

_BATCH = 64
_MOST_SYMBOLS = 2**26
"""How many symbols may be decoded in the hope of a lightest word."""


def word_of(pair: Pair, dimension: int, seeks_lightest: bool = True) -> PartitionedCode:
    """The systematic code of this dimension. Only the few rows of H and G0 are eliminated.

    The cells of a lightest word become data cells if they can, so that the word is still in the
    code when the dimension leaves some cells unused.
    """
    check, masking = pair
    if seeks_lightest:
        check, masking = (replace(side, locators=with_lightest(side)) for side in pair)
    field, cells = check.field, np.arange(check.count)
    cells = cells[np.argsort(np.isin(cells, check.lightest), kind="stable")]
    checks = cells[row_reduce(check.check.take(cells, axis=1), field)[1]]
    cells = cells[~np.isin(cells, checks)]
    covers = cells[row_reduce(masking.check.take(cells, axis=1), field)[1]]
    data, unused = np.split(cells[~np.isin(cells, covers)][::-1], [dimension])
    order = np.concatenate([np.sort(data), covers, unused, checks])
    check, masking = check.select(order), masking.select(order)

    g1 = np.eye(dimension, len(order), dtype=field.dtype)
    parities = _identity_from(len(order) - len(checks), check)[:, :dimension].T
    g1[:, len(order) - len(checks) :] = field.negate(parities)
    code = PartitionedCode.from_generators(g1, _identity_from(dimension, masking), field)
    return code.with_locators(check.locators, masking.locators)


def _identity_from(cell: int, columns: Columns) -> Matrix:
    """The basis of the rows that is the identity on the cells from this one on."""
    reduced = row_reduce(np.roll(columns.check, -cell, axis=1), columns.field)[0]
    return np.roll(reduced, cell, axis=1)


def with_lightest(columns: Columns) -> Locators | None:
    """A pattern of D - t errors that the decoder corrects lies within a codeword of weight D."""
    locators, field, length = columns.locators, columns.field, columns.count
    if locators is None or locators.lightest:
        return locators
    errors = (locators.distance - 1) // 2
    expected = field.order**columns.rows // sphere_volume(length, errors, field.order) + 1
    if expected * length > _MOST_SYMBOLS:
        return locators
    decoder, random = locators.decoder(field), np.random.default_rng(0)
    for _ in range(1 + min(8 * expected, _MOST_SYMBOLS // length) // _BATCH):
        cells = random.integers(length, size=(_BATCH, locators.distance - errors))
        words = np.zeros((_BATCH, length), dtype=field.dtype)
        np.put_along_axis(words, cells, random.integers(1, field.order, size=cells.shape), axis=1)
        words, ok = decoder.correct(words)
        for word in words[ok & words.any(axis=1)][:1]:
            return replace(locators, lightest=tuple(np.flatnonzero(word).tolist()))
    return locators
