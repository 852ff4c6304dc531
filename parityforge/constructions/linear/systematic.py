"""What linear and Reed-Solomon codes share: a message stands in its codeword as it is."""

from abc import abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.constructions.linear.decoder import Corrected
from parityforge.constructions.word_code import HEALTHY, Decoded, Encoded, WordCode


class SystematicCode(WordCode):
    """A linear code whose G is the identity on ``information_set``."""

    matrix_names = ("G", "H")
    dimension: int
    redundancy: int
    information_set: NDArray[np.int64]
    """The positions at which a codeword holds its message."""

    @abstractmethod
    def correct(self, words: ArrayLike, erasures: ArrayLike | None = None) -> Corrected:
        """The codeword near each word, where there is one."""

    @property
    def message_radices(self) -> tuple[int, ...]:
        return (self.field.order,) * self.dimension

    def encode(self, messages: ArrayLike, defects: ArrayLike | None = None) -> Encoded:
        """Multiply by G. A message has one word, so defects are counted but never masked."""
        symbols, (checks, parity) = self._messages(messages), self._parity
        words = np.empty((len(symbols), self.length), dtype=self.field.dtype)
        words[:, self.information_set] = symbols
        words[:, checks] = product(symbols, parity, self.field)
        stuck = self._defects(defects, len(words))
        conflicts = np.count_nonzero((stuck != HEALTHY) & (stuck != words), axis=1)
        return Encoded(words, conflicts, np.ones(len(words), dtype=np.bool_))

    @cached_property
    def _parity(self) -> tuple[NDArray[np.int64], Matrix]:
        """The other positions, and the columns of G there."""
        checks = np.setdiff1d(np.arange(self.length), self.information_set)
        return checks, self.matrix("G").take(checks, axis=1)

    def decode(self, words: ArrayLike, erasures: ArrayLike | None = None) -> Decoded:
        """The messages of the words that `correct` finds."""
        corrected = self.correct(words, erasures)
        messages = corrected.words[:, self.information_set]
        messages[~corrected.ok] = -1
        return Decoded(messages, corrected.ok)
