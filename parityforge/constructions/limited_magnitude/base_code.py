"""The linear code under a limited-magnitude code: the thesis's Sigma."""

from functools import cached_property
from operator import index
from typing import Self

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import product, row_reduce
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.constructions.code import Verdict
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.decoder import BoundedDecoder
from parityforge.constructions.linear.promise import (
    distance_for,
    proven_part,
    quick_bound,
)


class BaseCode:
    """The words of ``whole`` that are zero after ``length`` symbols, to correct ``errors``.

    Keeping the whole code keeps its algebraic decoder. The checks stand in the first independent
    columns of H, so the encoder depends on the codewords alone. It may be the zero code.
    """

    def __init__(self, whole: LinearCode, errors: int, length: int | None = None) -> None:
        self.whole, self.field, self.errors = whole.with_promise(None), whole.field, index(errors)
        self.length = whole.length if length is None else index(length)
        if not 1 <= self.length <= whole.length:
            raise InputError(f"A code of length {whole.length} cannot be shortened to {length}.")
        if not 1 <= errors <= self.length:
            raise InputError(f"The errors must number from 1 to {self.length}, not {errors}.")
        self.check, self.parity = row_reduce(whole.matrix("H")[:, : self.length], self.field)
        self.information = np.setdiff1d(np.arange(self.length), self.parity)
        self.dimension = len(self.information)

    def definition(self) -> JsonObject:
        """The part of a code's definition that fixes this one."""
        return {"code": self.whole.definition(), "errors": self.errors, "length": self.length}

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        """The inverse of `definition`."""
        whole = LinearCode.from_definition(definition["code"], field)
        return cls(whole, *whole_numbers(definition, "errors", "length"))

    def identity(self) -> Json:
        """What the id hashes: the codewords and the errors corrected, not their spelling."""
        return [self.errors, self.length, self.check.tolist()]

    def encode(self, symbols: NDArray[np.int64]) -> NDArray[np.int64]:
        """The codewords with these symbols in their information places."""
        words = np.zeros((len(symbols), self.length), dtype=np.int64)
        words[:, self.information] = symbols
        sums = product(symbols, self.check[:, self.information].T, self.field)
        words[:, self.parity] = self.field.negate(sums)
        return words

    def correct(self, words: NDArray[np.int64] | Matrix) -> NDArray[np.int64]:
        """The codeword within ``errors`` of each word that has one; for others, any word."""
        if not self.dimension:
            return np.zeros(words.shape, dtype=np.int64)
        if isinstance(self._decoder, LinearCode):
            padded = np.pad(words, ((0, 0), (0, self.whole.length - self.length)))
            return self._decoder.correct(padded).words[:, : self.length]
        return self._decoder.correct(words).words

    def generator(self) -> Matrix:
        """G, which is the identity in the information places."""
        rows = np.zeros((self.dimension, self.length), dtype=self.field.dtype)
        rows[np.arange(self.dimension), self.information] = 1
        rows[:, self.parity] = self.field.negate(self.check[:, self.information].T)
        return rows

    def prove(self, name: str, time_limit: float | None) -> Verdict:
        """Check that it corrects any ``errors`` symbols. At the time limit they become bounds."""
        if not self.dimension:
            return Verdict(True, {"errors": self.errors})
        known = quick_bound(self.whole)
        found = distance_for(self.errors, self.generator(), self.field, known, time_limit)
        if found.upper <= 2 * self.errors:
            reason = (
                f"To correct t = {self.errors}, the {name} needs a distance of at least "
                f"{2 * self.errors + 1}, but a codeword has weight {found.upper}."
            )
            return Verdict(False, {}, {"word": np.asarray(found.word).tolist()}, reason)
        return Verdict(True, {"errors": proven_part(self.errors, (found.lower - 1) // 2)})

    @cached_property
    def _decoder(self) -> LinearCode | BoundedDecoder:
        if self.whole.decoding_distance > 2 * self.errors:
            return self.whole
        return BoundedDecoder(self.check, self.field, 2 * self.errors + 1)


def whole_numbers(definition: JsonObject, *keys: str) -> list[int]:
    """Entries of a stored definition that must be integers."""
    if any(type(definition[key]) is not int for key in keys):
        raise TypeError(f"{keys} must be whole numbers")
    return [definition[key] for key in keys]
