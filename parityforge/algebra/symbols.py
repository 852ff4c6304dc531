"""Vectors over any finite field, packed into words that add and compare many symbols at once.

In characteristic 2 a symbol is its bits. Otherwise each base-p digit has a lane with one spare
bit, so that all the lanes of a word add and reduce together. No symbol straddles two words.
"""

from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np

from parityforge.algebra.bits import ONE, Words, pack, popcount
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.jit import inline, lazy_kernel

_Packed = TypeVar("_Packed", np.uint64, Words)


class Layout(NamedTuple):
    """Where a field's symbols lie in a word, in the form that a kernel can take."""

    symbol_bits: int
    per_word: int
    symbol_tops: np.uint64
    """The highest bit of every symbol."""
    symbol_rests: np.uint64
    """All the other bits of every symbol."""
    characteristic: np.uint64
    spare_bit: np.uint64
    """The place of the spare bit in a digit's lane."""
    digit_ones: np.uint64
    """The lowest bit of every digit's lane."""


@cache
def layout_of(field: Field) -> Layout:
    """The layout of a field's symbols."""
    lane = 1 if field.characteristic == 2 else field.characteristic.bit_length() + 1
    bits = lane * field.degree
    per_word = 64 // bits
    used = (1 << bits * per_word) - 1
    tops = used // ((1 << bits) - 1) << bits - 1
    masks = (tops, used ^ tops, field.characteristic, lane - 1, used // ((1 << lane) - 1))
    return Layout(bits, per_word, *map(np.uint64, masks))


def word_count(columns: int, field: Field) -> int:
    """The words that `pack_symbols` makes of a row: at least one."""
    return max(1, -(-columns // layout_of(field).per_word))


def pack_symbols(rows: Matrix, field: Field) -> Words:
    """Pack each row of a matrix."""
    if field.order == 2:
        return pack(rows)
    layout, (height, columns) = layout_of(field), rows.shape
    words = word_count(columns, field)
    lanes = np.zeros((height, words * layout.per_word), dtype=np.uint64)
    lanes[:, :columns] = _spread_digits(field)[rows]
    places = np.arange(layout.per_word, dtype=np.uint64) * np.uint64(layout.symbol_bits)
    packed: Words = (lanes.reshape(height, words, layout.per_word) << places).sum(axis=2)
    return packed


def packed_multiples(rows: Matrix, field: Field) -> Words:
    """Entry [i, c] is row i times the element c, packed."""
    p, layout = field.characteristic, layout_of(field)
    multiples = np.zeros((len(rows), 1, word_count(rows.shape[1], field)), dtype=np.uint64)
    for power in range(field.degree):
        step = pack_symbols(field.multiply(rows, p**power) if power else rows, field)
        multiples = _extend_by_multiples(multiples, step, layout)
    return multiples


@cache
def _spread_digits(field: Field) -> Words:
    """Each element with its digits moved to their lanes."""
    p, lane = field.characteristic, layout_of(field).symbol_bits // field.degree
    powers = np.arange(field.degree)
    digits = np.arange(field.order)[:, None] // p**powers % p
    return np.asarray((digits << lane * powers).sum(axis=1), dtype=np.uint64)


def add_packed(layout: Layout, a: _Packed, b: _Packed) -> _Packed:
    """The sums of the symbols of two words, or of two arrays of words."""
    total = a ^ b
    if layout.spare_bit:
        room = (ONE << layout.spare_bit) - layout.characteristic
        overflows = (a + b + room * layout.digit_ones) >> layout.spare_bit & layout.digit_ones
        total = a + b - overflows * layout.characteristic
    return total


add_words = inline(add_packed)
"""`add_packed` in a kernel."""


@inline
def differing(layout: Layout, a: np.uint64, b: np.uint64) -> int:
    """The number of symbols in which two words differ: any low bit carries into the top one."""
    bits = a ^ b
    return popcount(
        ((bits & layout.symbol_rests) + layout.symbol_rests | bits) & layout.symbol_tops
    )


@lazy_kernel(lambda firsts, seconds, _: 15 * len(firsts) * seconds.size)
def all_sums(firsts: Words, seconds: Words, layout: Layout) -> Words:
    """Row ``i * len(seconds) + j`` is ``firsts[i] + seconds[j]``."""
    sums = np.empty((len(firsts) * len(seconds), firsts.shape[1]), dtype=np.uint64)
    for i in range(len(firsts)):
        for j in range(len(seconds)):
            for word in range(firsts.shape[1]):
                sums[i * len(seconds) + j, word] = add_words(
                    layout, firsts[i, word], seconds[j, word]
                )
    return sums


@lazy_kernel(lambda known, _, layout: 15 * known.size * int(layout.characteristic))
def _extend_by_multiples(known: Words, steps: Words, layout: Layout) -> Words:
    """Follow each row's known entries by themselves plus 1, 2, ..., p - 1 times its step."""
    height, count, width = known.shape
    result = np.empty((height, count * np.int64(layout.characteristic), width), dtype=np.uint64)
    for row in range(height):
        for entry in range(result.shape[1]):
            for word in range(width):
                if entry < count:
                    result[row, entry, word] = known[row, entry, word]
                else:
                    before = result[row, entry - count, word]
                    result[row, entry, word] = add_words(layout, before, steps[row, word])
    return result
