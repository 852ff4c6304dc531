"""Exactly how many errors of a kind a syndrome decoder corrects, flags and lets through.

The decoder is given by one error for each syndrome that it does not flag: that after which it gives
the right message. The sums of that error and the masking words are all the others that do.

The errors that are not flagged are counted by MacWilliams's method, from the Walsh transform of the
set of those syndromes. With too many check bits for that, they are listed.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import Words, pack, unpack
from parityforge.algebra.field import Matrix
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.walsh import walsh_transform
from parityforge.checkers.faults.kinds import Kind, Symbols
from parityforge.checkers.faults.listing import batches_of, holds, syndromes_of

MOST_CHECKS = 62
"""A syndrome is one machine word."""
QUICK, THOROUGH = 2**20, 2**24
"""Budgets: about the most entries of a table, or errors of a list."""

_EXACT_IN_FLOATS = 2**24
_ROWS_AT_ONCE = 2**14


class Outcomes(NamedTuple):
    """What becomes of some errors."""

    total: int
    corrected: int
    """The message is right, and nothing is flagged."""
    flagged: int
    silent: int
    """The message is wrong, and nothing is flagged."""

    @classmethod
    def of(cls, total: int, corrected: int, unflagged: int) -> "Outcomes":
        """From the two counts that decide it."""
        return cls(total, corrected, total - unflagged, unflagged - corrected)


class OutcomeCounter:
    """Counts outcomes, or gives None where that would cost more than the ``budget``.

    ``right`` has the errors as packed words, and ``syndromes`` their syndromes, ascending.
    """

    def __init__(
        self,
        columns: NDArray[np.int64],
        checks: int,
        masking: Matrix,
        syndromes: NDArray[np.int64],
        right: Words,
        budget: int,
    ) -> None:
        self._columns, self._checks, self._masking = columns, checks, masking
        self._syndromes, self._right, self._budget = syndromes, right, budget
        self._length = len(columns)

    def of_kind(self, kind: Kind) -> Outcomes | None:
        """For all the errors of one kind."""
        if not self._can_list_right(kind.heaviest):
            return None
        if isinstance(kind, Symbols) and self._can_transform(kind.bits):
            unflagged = next(islice(self._unflagged_by_count(kind.bits), kind.count, None))
        elif kind.size(self._length) <= 2 * self._budget:
            unflagged = sum(map(self._unflagged_among, batches_of(kind, self._length)))
        else:
            return None
        light = (unpack(words, self._length) for words in self._right_up_to(kind.heaviest))
        corrected = sum(int(np.count_nonzero(holds(kind, words))) for words in light)
        return Outcomes.of(kind.size(self._length), corrected, unflagged)

    def by_weight(self) -> Iterator[Outcomes]:
        """For the errors of weight 0, 1, 2 and so on, as far as they can be counted."""
        yield Outcomes(1, 1, 0, 0)
        length = self._length
        if not self._can_transform(1):
            listed = (self.of_kind(Symbols(1, weight)) for weight in range(1, length + 1))
            yield from iter(lambda: next(listed, None), None)
            return
        reach = next(filter(self._can_list_right, (length, 64, 16, 4)), 0)
        right = np.zeros(max(length, reach) + 1, dtype=np.int64)
        for words in self._right_up_to(reach) if reach else ():
            right += np.bincount(_weights(words), minlength=len(right))
        unflagged = islice(self._unflagged_by_count(1), 1, min(reach, length) + 1)
        for weight, passed in enumerate(unflagged, start=1):
            yield Outcomes.of(Symbols(1, weight).size(length), int(right[weight]), passed)

    def of_every_word(self) -> Outcomes:
        """For a word that is read as any one of the 2^n."""
        known, length = len(self._syndromes), self._length
        return Outcomes.of(2**length, known << len(self._masking), known << length - self._checks)

    def flags(self, word: Matrix) -> bool:
        """Whether a word that is read is flagged."""
        return np.bitwise_xor.reduce(self._columns * word) not in self._syndromes

    def _unflagged_among(self, errors: Patterns) -> int:
        syndromes, known = syndromes_of(errors, self._columns), self._syndromes
        return int(np.count_nonzero(known[np.searchsorted(known[:-1], syndromes)] == syndromes))

    def _can_transform(self, bits: int) -> bool:
        entries = 2**bits * -(-self._length // bits)
        return bool(2**self._checks <= self._budget and entries < _EXACT_IN_FLOATS)

    def _transform(self, syndromes: NDArray[np.int64]) -> NDArray[np.float32]:
        return walsh_transform(np.bincount(syndromes, minlength=2**self._checks))

    @cached_property
    def _spectrum(self) -> NDArray[np.float32]:
        return self._transform(self._syndromes)

    def _zero_symbols(self, columns: NDArray[np.int64]) -> NDArray[np.int64]:
        """For each word of the dual code, on how many of these symbols (rows) it is zero."""
        spans = np.zeros((len(columns), 1), dtype=np.int64)
        for column in columns.T:
            spans = np.hstack([spans, spans ^ column[:, None]])
        return np.asarray(self._transform(spans.ravel()).astype(np.int64) >> columns.shape[1])

    def _dual_classes(self, bits: int) -> NDArray[np.int64]:
        """Entry (z, s) sums the spectrum over the dual's words with z whole symbols that are zero.

        s is 1 if the short symbol at the end, which may be empty, is zero too.
        """
        known: dict[int, NDArray[np.int64]] = self.__dict__.setdefault("_classes", {})
        if bits not in known:
            whole = self._length // bits
            symbols, short = np.split(self._columns, [whole * bits])
            classes = 2 * self._zero_symbols(symbols.reshape(whole, bits))
            classes += self._zero_symbols(short[None]) if len(short) else 1
            sums = np.bincount(classes, self._spectrum, 2 * whole + 2)  # Exact: below 2^53.
            known[bits] = sums.astype(np.int64).reshape(-1, 2)
        return known[bits]

    def _unflagged_by_count(self, bits: int) -> Iterator[int]:
        """Of the errors in 0, 1, 2 and more symbols."""
        classes, (whole, rest) = self._dual_classes(bits), divmod(self._length, bits)
        terms = [
            (int(classes[zero, s]), (s << rest) - 1, _krawtchouk(whole, whole - zero, 2**bits))
            for zero, s in np.argwhere(classes).tolist()
        ]
        with_short = 0
        while True:
            values = [(weight * next(series), short) for weight, short, series in terms]
            yield (sum(value for value, _ in values) + with_short) >> self._checks
            with_short = sum(value * short for value, short in values)

    @cached_property
    def _masks(self) -> tuple[Words, NDArray[np.int64]]:
        """The masking words, the lightest first, and their weights."""
        words = np.zeros_like(self._right[:1])
        for row in pack(self._masking):
            words = np.vstack([words, words ^ row])
        words = words[np.argsort(_weights(words))]
        return words, _weights(words)

    def _masks_near(self, heaviest: int) -> Iterator[tuple[Words, Words]]:
        """The right errors of each weight, and the masking words that could make them light."""
        (masks, mask_weights), weights = self._masks, _weights(self._right)
        for weight in np.unique(weights):
            first, last = np.searchsorted(mask_weights, [weight - heaviest, weight + heaviest + 1])
            if first < last:
                yield self._right[weights == weight], masks[first:last]

    def _can_list_right(self, heaviest: int) -> bool:
        if self._right.shape[1] << len(self._masking) > self._budget:
            return False
        work = sum(errors.size * len(masks) for errors, masks in self._masks_near(heaviest))
        return work <= 16 * self._budget

    def _right_up_to(self, heaviest: int) -> Iterator[Words]:
        """Every error of up to this weight after which the message is right."""
        for errors, masks in self._masks_near(heaviest):
            step = 1 + _ROWS_AT_ONCE // len(masks)
            for start in range(0, len(errors), step):
                sums = (errors[start : start + step, None] ^ masks).reshape(-1, masks.shape[1])
                yield sums[_weights(sums) <= heaviest]


def _weights(words: Words) -> NDArray[np.int64]:
    return np.asarray(np.bitwise_count(words).sum(axis=1, dtype=np.int64))


def _krawtchouk(length: int, weight: int, order: int) -> Iterator[int]:
    """The coefficients of (1 + (q - 1) z)^(length - weight) (1 - z)^weight, and then zeros.

    >>> list(islice(_krawtchouk(3, 1, 2), 5))
    [1, 1, -1, -1, 0]
    """
    before, value = 0, 1
    for degree in count():
        yield value
        factor = (order - 1) * (length - degree) + degree - order * weight
        following = factor * value - (order - 1) * (length - degree + 1) * before
        before, value = value, following // (degree + 1)
