"""Columns of real bytes as sums of multiples of other columns, over GF(256).

The matrix is cut into tiles of a few sources and at most four targets, and its zeros are left out.
A tile keeps its sums in registers, so each vector of a source is loaded and split once for all its
targets. All tiles run on one block of the columns before the next, while that is in the cache.
"""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import inline, intrinsic, kernel
from parityforge.algebra.vectors.aligned import aligned_zeros
from parityforge.algebra.vectors.byte_lanes import FACTOR_BYTES, factor_rows, scale
from parityforge.algebra.vectors.lanes import bytes_at, loading, prefetch, store, xor

Integers = NDArray[np.int64]

_STEP = 64
"""The bytes of a vector. Four sums of them fill half of AVX2's registers."""
_BLOCK = 2048
_MOST_SOURCES, _MOST_TARGETS = 12, 4
_TERM_BYTES = _MOST_TARGETS * FACTOR_BYTES

_TILE = np.dtype(
    [
        ("source_count", np.int64),
        ("target_count", np.int64),
        ("sources", np.int64, _MOST_SOURCES),
        ("targets", np.int64, _MOST_TARGETS),
        ("is_new", np.int64, _MOST_TARGETS),  # Whether no earlier tile has written the target.
        ("is_plain", np.int64),  # Whether it is one target, and every factor is 1.
        ("ahead", np.int64),  # How far to prefetch: a block, unless earlier tiles do that.
        ("factors", np.int64),  # The address of their rows, _TERM_BYTES for each source.
    ]
)

_load: Callable[[Any, int], Any] = intrinsic(loading(_STEP))


class ColumnProducts:
    """``targets = matrix @ sources``, byte by byte, as ISA-L's ``ec_encode_data`` computes it."""

    def __init__(self, matrix: Matrix, sources: Integers, targets: Integers) -> None:
        cuts = list(_tiles(matrix))
        self._tiles, self._zeros = np.zeros(len(cuts), _TILE), aligned_zeros(_BLOCK)
        self._factors = aligned_zeros(sum(len(places) for _, places in cuts) * _TERM_BYTES)
        factors = self._factors.reshape(-1, _MOST_TARGETS, FACTOR_BYTES)
        is_read, is_written = np.zeros(len(sources), bool), np.zeros(len(targets), bool)
        for tile, (rows, places) in zip(self._tiles, cuts, strict=True):
            part = matrix[np.ix_(rows, places)]
            tile["source_count"], tile["target_count"] = len(places), len(rows)
            tile["sources"][: len(places)] = sources[places]
            tile["targets"][: len(rows)] = targets[rows]
            tile["is_new"][: len(rows)] = ~is_written[rows]
            tile["is_plain"] = len(rows) == 1 and (part == 1).all()
            tile["ahead"] = 0 if is_read[places].all() else _BLOCK
            tile["factors"] = factors.ctypes.data
            factors[: len(places), : len(rows)] = factor_rows()[part.T]
            factors, is_read[places], is_written[rows] = factors[len(places) :], True, True

    def run(self, addresses: Integers, size: int) -> None:
        """The caller vouches for a column of this size at each address."""
        _run(self._tiles, addresses, size, self._zeros.ctypes.data)


def _tiles(matrix: Matrix) -> Iterator[tuple[list[int], list[int]]]:
    """The rows and columns of tiles that cover every entry but some zeros, each once."""
    for row in np.flatnonzero(~matrix.any(axis=1)).tolist():
        yield [row], []
    for places in _batches(matrix):
        part = matrix[:, places]
        is_full = (2 * np.count_nonzero(part, axis=1) > len(places)) & (part > 1).any(axis=1)
        for rows in _evenly(np.flatnonzero(is_full).tolist(), _MOST_TARGETS):
            yield rows, places
        for row in np.flatnonzero(part.any(axis=1) & ~is_full).tolist():
            yield [row], [place for place in places if matrix[row, place]]


def _batches(matrix: Matrix) -> Iterator[list[int]]:
    """The columns that are not zero, a few at a time, and together if they have the same zeros."""
    feeds = {place: (column != 0).tobytes() for place, column in enumerate(matrix.T) if any(column)}
    batch: list[int] = []
    for _, alike in groupby(sorted(feeds, key=feeds.__getitem__), feeds.__getitem__):
        batch += alike
        if len(batch) > _MOST_SOURCES // 3:
            yield from _evenly(batch, _MOST_SOURCES)
            batch = []
    yield from _evenly(batch, _MOST_SOURCES)


def _evenly(items: list[int], most: int) -> list[list[int]]:
    count = -(-len(items) // most)
    return [items[len(items) * i // count : len(items) * (i + 1) // count] for i in range(count)]


@inline
def _add_vectors(
    tile: Any, sources: Integers, old: Integers, new: Integers, width: int, size: int
) -> None:
    """Set the targets ``new`` to ``old`` plus a tile's products. All are addresses.

    ``width`` is a constant in each call: the count of targets, or 0 for a plain tile.
    """
    count, ahead, factors = np.uint64(tile.source_count), tile.ahead, tile.factors
    old0, old1, old2, old3 = old[0], old[1], old[2], old[3]
    new0, new1, new2, new3 = new[0], new[1], new[2], new[3]
    for at in range(0, size, _STEP):
        sum0, sum1, sum2, sum3 = _load(old0, at), _load(old1, at), _load(old2, at), _load(old3, at)
        for term in range(count):
            source, row = sources[np.uint64(term)], factors + _TERM_BYTES * np.int64(term)
            vector = _load(source, at)
            prefetch(source, at + ahead)
            sum0 = xor(sum0, scale(vector, row) if width else vector)
            if width > 1:
                sum1 = xor(sum1, scale(vector, row + FACTOR_BYTES))
            if width > 2:
                sum2 = xor(sum2, scale(vector, row + 2 * FACTOR_BYTES))
            if width > 3:
                sum3 = xor(sum3, scale(vector, row + 3 * FACTOR_BYTES))
        store(new0, at, sum0)
        if width > 1:
            store(new1, at, sum1)
        if width > 2:
            store(new2, at, sum2)
        if width > 3:
            store(new3, at, sum3)


@inline
def _add_bytes(tile: Any, sources: Integers, old: Integers, new: Integers, size: int) -> None:
    """The same for columns that are shorter than a vector."""
    for target in range(tile.target_count):
        for at in range(size):
            total = np.int64(bytes_at(old[target])[at])
            for term in range(tile.source_count):
                halves = bytes_at(tile.factors + _TERM_BYTES * term + FACTOR_BYTES * target)
                byte = bytes_at(sources[term])[at]
                total ^= halves[byte & 15] ^ halves[16 + (byte >> 4)]
            bytes_at(new[target])[at] = total


@kernel
def _run(tiles: Any, addresses: Integers, size: int, zeros: int) -> None:
    """A block is whole vectors, so the last may overlap the one before it."""
    sources = np.empty(_MOST_SOURCES, np.int64)
    old, new = np.empty(_MOST_TARGETS, np.int64), np.empty(_MOST_TARGETS, np.int64)
    end = 0
    while end < size:
        start = max(0, min(end, size - _STEP))
        end = size if size < _STEP else start + min(_BLOCK, (size - start) // _STEP * _STEP)
        for tile in tiles:
            for i in range(tile.source_count):
                sources[i] = addresses[tile.sources[i]] + start
            for i in range(_MOST_TARGETS):
                new[i] = addresses[tile.targets[i]] + start
                old[i] = zeros if tile.is_new[i] else new[i]
            if size < _STEP:
                _add_bytes(tile, sources, old, new, size)
            elif tile.is_plain:
                _add_vectors(tile, sources, old, new, 0, end - start)
            elif tile.target_count == 1:
                _add_vectors(tile, sources, old, new, 1, end - start)
            elif tile.target_count == 2:
                _add_vectors(tile, sources, old, new, 2, end - start)
            elif tile.target_count == 3:
                _add_vectors(tile, sources, old, new, 3, end - start)
            else:
                _add_vectors(tile, sources, old, new, 4, end - start)
