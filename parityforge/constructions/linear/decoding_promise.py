"""What a binary code's decoder corrects and detects, and a decoder that keeps to it."""

from collections.abc import Callable
from functools import cached_property
from operator import index
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import BINARY, Field, Matrix
from parityforge.algebra.linear import product
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.syndromes import SyndromeTable
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.miscorrection import LONGEST_RUN, can_tabulate
from parityforge.constructions.linear.decoder import BoundedDecoder, Corrected


class DecodingPromise(NamedTuple):
    """Any ``correct`` errors are corrected, and so is a run of up to ``adjacent`` neighbours.

    Any ``detect`` errors are reported, unless they have the syndrome of such a run.

    >>> DecodingPromise.usual(distance=4)
    DecodingPromise(correct=1, detect=2, adjacent=1)
    """

    correct: int
    detect: int
    adjacent: int

    @classmethod
    def usual(cls, distance: int) -> Self:
        """That of a decoder which corrects all that the distance allows."""
        return cls((distance - 1) // 2, distance // 2, (distance - 1) // 2)

    @classmethod
    def asked(
        cls, correct: int = 1, detect: int | None = None, adjacent: int | None = None
    ) -> Self:
        """With the defaults of the command line: one error more is detected, and no run."""
        return cls(correct, correct + 1 if detect is None else detect, max(correct, adjacent or 0))

    @classmethod
    def from_json(cls, stored: Json) -> Self | None:
        """The inverse of ``_asdict``; None for None."""
        return None if stored is None else cls(*(index(stored[name]) for name in cls._fields))

    @property
    def distance(self) -> int:
        """The distance that it takes."""
        return self.correct + self.detect + 1

    @property
    def has_runs(self) -> bool:
        """Whether some runs are corrected that are longer than ``correct``."""
        return self.adjacent > self.correct

    def runs(self, length: int) -> list[range]:
        """The cells of each of those runs in a word."""
        sizes = range(self.correct + 1, self.adjacent + 1)
        return [range(first, first + size) for size in sizes for first in range(length - size + 1)]

    def require_fit(self, rows: int, length: int, field: Field) -> Self:
        """The same promise, if a check matrix of this size can make it; it may still be false."""
        if field.order != 2:
            raise InputError(f"Only a binary code takes a decoding promise, not one over {field}.")
        if not 0 <= self.correct <= min(self.detect, self.adjacent) or self.distance > length:
            raise InputError(
                f"A word of {length} cells cannot promise to correct {self.correct} errors, "
                f"detect {self.detect} and correct {self.adjacent} adjacent ones."
            )
        if self.has_runs and not (
            self.correct >= max(1, self.detect - 1)
            and self.adjacent <= LONGEST_RUN
            and can_tabulate(rows, length, self.correct)
        ):
            raise InputError(
                f"Runs of at most {LONGEST_RUN} errors can be promised, by a code that corrects "
                "one error, or two in up to 724 cells, and that detects at most one more."
            )
        return self


def promise_json(promise: DecodingPromise | None) -> JsonObject:
    """Its part of a code's definition."""
    return {"promise": promise._asdict()} if promise else {}


class PromisedDecoder:
    """Corrects just what is promised, and so reports more than the ``usual`` decoder of the code.

    Runs are corrected only in words without erasures.
    """

    def __init__(
        self,
        promise: DecodingPromise,
        check: Matrix,
        usual: Callable[[NDArray[Any], NDArray[np.bool_]], Corrected],
        usual_is_quick: bool,
    ) -> None:
        self._promise, self._check, self._usual = promise, check, usual
        bounded = BoundedDecoder(check, BINARY, 2 * promise.correct + 1)
        self._unerased = usual if usual_is_quick else bounded.correct

    def correct(self, received: NDArray[np.int64], erased: NDArray[np.bool_]) -> Corrected:
        """Correct a batch."""
        words, ok = received.copy(), np.zeros(len(received), dtype=np.bool_)
        whole = ~erased.any(axis=1)
        for rows, decode in ((whole, self._unerased), (~whole, self._usual)):
            if rows.any():
                words[rows], ok[rows] = decode(received[rows], erased[rows])
        ok &= np.count_nonzero((words != received) & ~erased, axis=1) <= self._promise.correct
        words[~ok] = received[~ok]
        if self._promise.has_runs and (left := np.flatnonzero(whole & ~ok)).size:
            errors, ok[left] = self._runs.look_up(product(received[left], self._check.T))
            words[left] ^= errors
        return Corrected(words, ok)

    @cached_property
    def _runs(self) -> SyndromeTable:
        runs = Patterns.of(self._promise.runs(self._check.shape[1]))
        return SyndromeTable(self._check, BINARY, runs)
