"""The sets of cells whose columns must not sum to zero.

A code keeps a fault model exactly when no sum of a corrected error and another error of the model
is a codeword. Many pairs have the same sum, which is listed once.
"""

from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import Words, pack
from parityforge.checkers.faults.kinds import Symbols
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.search.memory.faults.errors import Marks, errors_in

MOST_PAIRS = 2**23
_MOST_BITS = 2**30


class Sums(NamedTuple):
    """``members[starts[j] : starts[j + 1]]`` are the sums that hold cell j."""

    starts: NDArray[np.int64]
    members: NDArray[np.int32]
    prices: NDArray[np.float32]
    """0 for a sum that must not be zero. Otherwise the errors that are miscorrected if it is."""

    @classmethod
    def of(cls, words: Words, length: int, prices: NDArray[np.float32] | None = None) -> Self:
        """From the sums as packed words."""
        octets = np.ascontiguousarray(words.view(np.uint8).T)
        holding = [
            np.flatnonzero(octets[cell // 8] & 1 << cell % 8 != 0).astype(np.int32)
            for cell in range(length)
        ]
        starts = np.cumsum([0, *map(len, holding)])
        prices = np.zeros(len(words), dtype=np.float32) if prices is None else prices
        return cls(starts, np.concatenate(holding), prices)


@lru_cache(maxsize=3)
def sums_of(model: FaultModel, length: int, odd: bool, priced: bool) -> Sums | None:
    """None if they are too many. With ``odd``, those of odd weight are left out.

    With ``priced``, the sums by which the lightest unsafe errors are miscorrected are listed too.
    """
    if (errors := errors_in(model, length, odd)) is None:
        return None
    heavier = Symbols(1, model.first_unsafe_weight)
    sizes = len(errors.corrected), len(errors.detected), heavier.size(length) if priced else 0
    pairs = sizes[0] * sum(sizes)
    if pairs > MOST_PAIRS or pairs * length > _MOST_BITS:
        return None
    units = pack(np.eye(length, dtype=np.uint8))
    corrected = sums_by_marks(errors.corrected, units)
    others = [corrected, sums_by_marks(errors.detected, units)]
    if priced:
        listed = errors_of([heavier], length)
        others.append(sums_by_marks((listed.cells + listed.values)[1:], units))
    second = np.vstack(others)
    keys = (_fingerprints(second)[:, None] ^ _fingerprints(corrected)).ravel()
    _, firsts, counts = np.unique(keys, return_index=True, return_counts=True)
    later, earlier = np.divmod(firsts, len(corrected))
    words = second[later] ^ corrected[earlier]
    prices = np.where(later < sizes[0] + sizes[1], 0, counts).astype(np.float32)
    weights = np.bitwise_count(words).sum(axis=1)
    kept = (weights > 0) & (weights % 2 == 0) if odd else weights > 0
    return Sums.of(words[kept], length, prices[kept])


def sums_by_marks(marks: Marks, words: Words) -> Words:
    """For each error, the sum of the words of its cells."""
    marked = np.vstack([np.zeros_like(words[:1]), words])
    sums = np.zeros((len(marks), words.shape[1]), dtype=np.uint64)
    for column in marks.T:
        sums ^= marked[column]
    return sums


def _fingerprints(words: Words) -> Words:
    """A linear hash. Two sums that share one by chance cost a candidate, which is checked later."""
    octets, random = words.view(np.uint8), np.random.default_rng(0)
    keys, bits = np.zeros(len(words), np.uint64), np.arange(256)[:, None] >> np.arange(8) & 1
    for column in octets.T:
        images = bits.astype(np.uint64) * random.integers(2**64, size=8, dtype=np.uint64)
        keys ^= np.bitwise_xor.reduce(images, axis=1)[column]
    return keys
