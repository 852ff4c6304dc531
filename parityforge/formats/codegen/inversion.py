"""Check bits that are stored inverted, so that a dead memory's words do not pass for data."""

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.base.errors import InputError
from parityforge.constructions.word_code import WordCode
from parityforge.formats.codegen.common import check_cells
from parityforge.formats.codegen.error_patterns import (
    as_number,
    pattern_count,
    promise_of,
    syndrome_table,
)
from parityforge.formats.request import ExportRequest

_EVERY_CHOICE_UP_TO = 14
_SOME_CHOICES = 64
_MOST_PATTERNS = 2**16


def inverted_cells(request: ExportRequest) -> Matrix:
    """The word that is added to each codeword: zero, unless the user asked for inversion.

    The all-zero and the all-one word must then both be uncorrectable. Choices that give both of
    them syndromes of even weight come first, since the smallest decoders flag only those.
    """
    code = request.code
    check = code.matrix("H")
    if not request.invert:
        return np.zeros(check.shape[1], dtype=np.uint8)
    assert isinstance(code, WordCode)
    choices = _choices(code)
    dead = np.vstack([choices, 1 - choices])
    syndromes, promise = product(dead, check.T), promise_of(request)
    if pattern_count(promise, code.length) <= _MOST_PATTERNS:
        table = syndrome_table(check, promise)
        accepted = np.array([as_number(syndrome) in table for syndrome in syndromes])
    else:
        accepted = code.decode(dead).ok
    able = np.flatnonzero(~accepted.reshape(2, -1).any(axis=0))
    if not len(able):
        raise InputError(
            "No inverted check bits were found with which this code detects both the all-zero and "
            "the all-one word: it needs another check bit, or a lower --correct."
        )
    odd = (syndromes.sum(axis=1) % 2).reshape(2, -1).any(axis=0)
    chosen: Matrix = choices[able[odd[able].argmin()]]
    return chosen


def _choices(code: WordCode) -> Matrix:
    """Words that are zero outside the check cells.

    Stored data depends on the choice, so their order must never change. They are the multiples of
    an odd number, and owe nothing to a library's random numbers.
    """
    cells, count = check_cells(code), _SOME_CHOICES
    if len(cells) <= _EVERY_CHOICE_UP_TO:
        count = 2 ** len(cells)
    step = 3 ** max(len(cells), 5)
    words = np.zeros((count, code.length), dtype=np.uint8)
    for serial, word in enumerate(words, start=1):
        word[cells] = [serial * step >> place & 1 for place in range(len(cells))]
    return words
