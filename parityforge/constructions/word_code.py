"""Codes that store a message in one word of memory cells."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.field import integer_array
from parityforge.base.errors import InputError
from parityforge.constructions.code import Code

HEALTHY = -1
"""In an array of defects, a cell that is not stuck."""


@dataclass(frozen=True, eq=False)
class Encoded:
    """A batch of words, one a row."""

    words: NDArray[Any]
    conflicts: NDArray[np.int64]
    """For each word, the number of defects that it does not agree with."""
    fewest: NDArray[np.bool_]
    """For each word, whether it is proven that no encoding has fewer conflicts."""


@dataclass(frozen=True, eq=False)
class Decoded:
    """A batch of messages, one a row."""

    messages: NDArray[np.int64]
    """The row of a word that could not be decoded is all -1."""
    ok: NDArray[np.bool_]
    """For each word, whether it was decoded."""


class WordCode(Code):
    """A code with an encoder and a decoder on batches. One word counts as a batch of one."""

    length: int

    @property
    def levels(self) -> int:
        """The number of values that a cell can hold."""
        return self.field.order

    @property
    @abstractmethod
    def message_radices(self) -> tuple[int, ...]:
        """The number of values of each symbol of a message."""

    @abstractmethod
    def encode(self, messages: ArrayLike, defects: ArrayLike | None = None) -> Encoded:
        """Encode messages. ``defects`` has a row per word: -1, or the level a cell is stuck at."""

    @abstractmethod
    def decode(self, words: ArrayLike, erasures: ArrayLike | None = None) -> Decoded:
        """Decode words. ``erasures`` has a row per word, true at the cells not to be trusted."""

    def _require_own_numbers(self, values: ArrayLike, name: str) -> None:
        """Refuse a galois array whose elements are numbered otherwise than the results would be."""
        holds_elements = self.levels == self.field.order  # Else the cells hold plain levels.
        if holds_elements and self.field.images_of(values, name) is not None:
            raise InputError(
                f"The {name} is a galois array with another polynomial than this code's "
                f"{self.field}, which has the Conway polynomial: use galois.GF({self.field.order})."
            )

    def _messages(self, messages: ArrayLike) -> NDArray[np.int64]:
        """A user's messages as a validated batch."""
        self._require_own_numbers(messages, "message")
        return _batch(messages, "message", 0, np.array(self.message_radices, dtype=np.int64))

    def _words(self, words: ArrayLike) -> NDArray[np.int64]:
        """A user's words as a validated batch."""
        self._require_own_numbers(words, "word")
        return _batch(words, "word", 0, np.full(self.length, self.levels))

    def _defects(self, defects: ArrayLike | None, count: int) -> NDArray[np.int64]:
        """A user's defects as a row for each of ``count`` words; one row serves them all."""
        if defects is None:
            return np.full((count, self.length), HEALTHY, dtype=np.int64)
        self._require_own_numbers(defects, "defect pattern")
        rows = _batch(defects, "defect pattern", HEALTHY, np.full(self.length, self.levels))
        return _for_each_word(rows, count, "defect")

    def _erasures(self, erasures: ArrayLike | None, count: int) -> NDArray[np.bool_]:
        """A user's erasures as a row for each of ``count`` words; one row serves them all."""
        if erasures is None:
            return np.zeros((count, self.length), dtype=np.bool_)
        rows = _batch(erasures, "erasure pattern", 0, np.full(self.length, 2))
        return _for_each_word(rows, count, "erasure").astype(np.bool_)


def _batch(values: ArrayLike, name: str, least: int, ends: NDArray[Any]) -> NDArray[np.int64]:
    rows = np.atleast_2d(integer_array(values, name))
    if rows.ndim != 2:
        raise InputError(f"Give one {name}, or a table with one {name} in each row.")
    if rows.shape[1] != len(ends):
        raise InputError(f"Each {name} of this code has {len(ends)} symbols, not {rows.shape[1]}.")
    stray = (rows < least) | (rows >= ends)
    if stray.any():
        row, place = np.argwhere(stray)[0]
        raise InputError(
            f"Position {place} of {name} {row + 1} holds {rows[row, place]}, "
            f"outside {least} to {ends[place] - 1}."
        )
    return np.array(rows, dtype=np.int64, order="C")


def _for_each_word(rows: NDArray[np.int64], count: int, name: str) -> NDArray[np.int64]:
    if len(rows) not in (1, count):
        raise InputError(f"There are {len(rows)} {name} patterns for {count} words.")
    return rows if len(rows) == count else np.repeat(rows, count, axis=0)
