"""Bits that are stored inverted, so that a dead memory's words do not pass for data."""

import re
from operator import index

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.base.errors import InputError
from parityforge.constructions.word_code import WordCode
from parityforge.formats.codegen.common import check_cells
from parityforge.formats.codegen.error_patterns import as_number
from parityforge.formats.codegen.in_bits import binary_matrix, binary_model, corrected_syndromes
from parityforge.formats.request import ExportRequest

_EVERY_CHOICE_UP_TO = 14
_SOME_CHOICES = 64
_MOST_PATTERNS = 2**16

_HEXADECIMAL = re.compile(r"(?:0x|\d*'h)?([0-9a-f][0-9a-f_]*)", re.IGNORECASE | re.ASCII)


def inverted_cells(request: ExportRequest) -> Matrix:
    """The bits that are added to each codeword: zeros, the user's mask, or a mask of our choice.

    With ours the all-zero and the all-one word are both uncorrectable. Choices that give both of
    them syndromes of even weight come first, since the smallest decoders flag those at no cost.
    """
    code = request.code
    length = code.matrix("H").shape[1] * code.field.degree
    if request.invert_mask is not None:
        return given_mask(request.invert_mask, length)
    if not request.invert:
        return np.zeros(length, dtype=np.uint8)
    assert isinstance(code, WordCode)
    choices = _choices(code)
    dead = np.vstack([choices, 1 - choices])
    able = np.flatnonzero(~are_accepted(request, dead).reshape(2, -1).any(axis=0))
    if not len(able):
        raise InputError(
            "No inverted check bits were found with which this code detects both the all-zero and "
            "the all-one word: it needs another check bit, or a lower --correct."
        )
    syndromes = product(dead, binary_matrix(code.matrix("H"), code.field).T)
    odd = (syndromes.sum(axis=1) % 2).reshape(2, -1).any(axis=0)
    chosen: Matrix = choices[able[odd[able].argmin()]]
    return chosen


def given_mask(mask: int | str, length: int) -> Matrix:
    """The bits of a number, or of its hexadecimal digits in the spelling of C or Verilog.

    >>> given_mask("5'h1_2", 5).tolist()
    [0, 1, 0, 0, 1]
    """
    text = mask.strip() if isinstance(mask, str) else f"{index(mask):x}"
    if not (found := _HEXADECIMAL.fullmatch(text)):
        raise InputError(f"--invert-mask is hexadecimal, such as 2A00000000, not {text[:60]!r}.")
    number = int(found[1].replace("_", ""), 16)
    if number >> length:
        raise InputError(
            f"--invert-mask has bit {number.bit_length() - 1} set, "
            f"but the bits of this word are 0 to {length - 1}."
        )
    return np.array([number >> place & 1 for place in range(length)], dtype=np.uint8)


def are_accepted(request: ExportRequest, words: Matrix) -> NDArray[np.bool_]:
    """For each row of bits, whether a strict decoder may take it for a word with data."""
    code = request.code
    assert isinstance(code, WordCode)
    check = binary_matrix(code.matrix("H"), code.field)
    known = corrected_syndromes(check, binary_model(request), _MOST_PATTERNS)
    if known is None:
        symbols = words.reshape(len(words), code.length, -1) @ (1 << np.arange(code.field.degree))
        return code.decode(symbols).ok
    return np.array([as_number(syndrome) in known for syndrome in product(words, check.T)])


def _choices(code: WordCode) -> Matrix:
    """Words that are zero outside the check cells.

    Stored data depends on the choice, so their order must never change. They are the multiples of
    an odd number, and owe nothing to a library's random numbers.
    """
    degree, count = code.field.degree, _SOME_CHOICES
    cells = (check_cells(code)[:, None] * degree + np.arange(degree)).ravel()
    if len(cells) <= _EVERY_CHOICE_UP_TO:
        count = 2 ** len(cells)
    step = 3 ** max(len(cells), 5)
    words = np.zeros((count, code.length * degree), dtype=np.uint8)
    for serial, word in enumerate(words, start=1):
        word[cells] = [serial * step >> place & 1 for place in range(len(cells))]
    return words
