"""Binary matrices packed 64 columns to a word, and the bit instructions that kernels use.

Column ``j`` of a row is bit ``j % 64`` of its word ``j // 64``. Unused high bits are zero.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.jit import inline, intrinsic, lazy_kernel, types

Words: TypeAlias = NDArray[np.uint64]

ONE = np.uint64(1)


def _count_ones(_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return context.cast(builder, builder.ctpop(arguments[0]), word, types.int64)

    return types.int64(word), generate


def _count_trailing_zeros(_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        zeros = builder.cttz(arguments[0], context.get_constant(types.boolean, False))
        return context.cast(builder, zeros, word, types.int64)

    return types.int64(word), generate


def _unsigned(word: Any) -> int:
    width: int = 8 * getattr(word, "itemsize", 8)
    return int(word) % (1 << width)


popcount: Callable[[Any], int] = intrinsic(_count_ones, lambda word: _unsigned(word).bit_count())
"""In a kernel: the number of ones in an integer of any width."""

lowest_bit: Callable[[Any], int] = intrinsic(
    _count_trailing_zeros, lambda word: popcount(~word & word - 1)
)
"""In a kernel: the place of an integer's lowest one, or its width if it is zero."""


def pack(bits: ArrayLike) -> Words:
    """Pack zeros and ones along the last axis, into at least one word.

    >>> pack([[1, 0, 1], [0, 1, 0]]).tolist()
    [[5], [2]]
    """
    octets = np.packbits(np.asarray(bits, dtype=np.uint8), axis=-1, bitorder="little")
    used = octets.shape[-1]
    padded = np.zeros((*octets.shape[:-1], 8 * max(1, -(-used // 8))), dtype=np.uint8)
    padded[..., :used] = octets
    return padded.view("<u8")


def unpack(words: Words, columns: int) -> NDArray[np.uint8]:
    """The inverse of `pack`."""
    octets = np.ascontiguousarray(words, dtype="<u8").view(np.uint8)
    return np.unpackbits(octets, axis=-1, count=columns, bitorder="little")


@inline
def clear_column(rows: Words, pivot: int, column: int, start: int, stop: int, first: int) -> None:
    """The step of an elimination: add the pivot row to each row that has a one in the column.

    Only the rows from ``start`` to before ``stop`` change. The pivot row is not one of them, and
    its words before the word ``first`` are zero.
    """
    at, bit = column >> 6, ONE << np.uint64(column & 63)
    for row in range(start, stop):
        if rows[row, at] & bit:
            for word in range(first, rows.shape[1]):
                rows[row, word] ^= rows[pivot, word]


@lazy_kernel(
    lambda rows, columns: len(rows) * (columns + min(len(rows), columns) * (1 + rows.shape[1]))
)
def reduce_packed(rows: Words, columns: int) -> NDArray[np.int64]:
    """Bring packed rows to reduced row echelon form in place, and return the pivot columns.

    Pivots are taken among the first ``columns`` columns only; the others follow along.
    """
    height, width = rows.shape
    pivots = np.empty(height, dtype=np.int64)
    rank = 0
    for column in range(columns):
        first, bit = column >> 6, ONE << np.uint64(column & 63)
        found = rank
        while found < height and not rows[found, first] & bit:
            found += 1
        if found == height:
            continue
        for word in range(first, width):
            rows[rank, word], rows[found, word] = rows[found, word], rows[rank, word]
        clear_column(rows, rank, column, 0, rank, first)
        clear_column(rows, rank, column, found + 1, height, first)
        pivots[rank] = column
        rank += 1
    return pivots[:rank]
