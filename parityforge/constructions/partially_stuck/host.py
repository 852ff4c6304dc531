"""A linear code shortened and scaled so that it holds the all-one word."""

from dataclasses import replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.field import Field
from parityforge.algebra.linear import product
from parityforge.algebra.polynomials import embedding
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.decoder import Corrected
from parityforge.constructions.linear.locators import Locators

_BATCHES = (1, 31, 480)
"""The numbers of codewords that are drawn in turn, in the hope of one of a given weight."""


class Host:
    """``code`` is ``whole`` with each cell divided by its scale, and shortened where that is 0.

    Its distance is at least that of ``whole``, whose BCH bound and algebraic decoder still serve.
    """

    def __init__(self, whole: LinearCode, scales: ArrayLike | None = None) -> None:
        whole = whole.with_data_cells(None)  # The encoder is built from G in reduced echelon form.
        self.whole, self.code, field = whole, whole, whole.field
        self._scales = field.array(np.ones(whole.length) if scales is None else scales, "scales")
        if self._scales.shape != (whole.length,):
            raise InputError(f"There must be a scale for each of the {whole.length} cells.")
        self._cells = np.flatnonzero(self._scales)
        if (self._scales != 1).any():
            check = field.multiply(whole.matrix("H"), self._scales)[:, self._cells]
            self.code = LinearCode.from_check(check, field)

    @classmethod
    def with_all_one_word(cls, whole: LinearCode, length: int) -> Self | None:
        """Take as scales a codeword of weight ``length``, if one is found.

        The first message tried is all ones. Each other has as many non-zero symbols as its checks
        are likely to leave over.
        """
        whole = whole.with_data_cells(None)
        random, order, dimension = np.random.default_rng(0), whole.levels, whole.dimension
        parities = np.delete(whole.matrix("G"), whole.information_set, axis=1)
        for count in _BATCHES:
            messages = np.ones((count, dimension), dtype=np.int64)
            if count > 1:
                weights = length - random.binomial(whole.redundancy, 1 - 1 / order, (count, 1))
                messages = random.integers(1, order, messages.shape)
                messages *= random.random(messages.shape).argsort() < weights.clip(min=1)
            words = np.hstack([messages, product(messages, parities, whole.field)])
            if len(fitting := messages[np.count_nonzero(words, axis=1) == length]):
                return cls(whole, whole.encode(fitting[0]).words[0])
        return None

    def definition(self) -> JsonObject:
        """The part of a code's definition that fixes this one."""
        scales = {} if self.code is self.whole else {"scales": self._scales.tolist()}
        return {"base": self.whole.definition()} | scales

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        """The inverse of `definition`."""
        return cls(LinearCode.from_definition(definition["base"], field), definition.get("scales"))

    @property
    def locators(self) -> Locators | None:
        """Those of ``whole``, shortened and scaled to suit ``code``."""
        if (whole := self.whole.locators) is None:
            return None
        scales = embedding(self.code.field, whole.field)[self._scales]
        scaled = replace(whole, multipliers=whole.field.multiply(whole.multipliers, scales))
        return scaled.select(self._cells)

    def correct(self, words: NDArray[np.int64], erased: NDArray[np.bool_]) -> Corrected:
        """Correct words of ``code`` with the decoder of ``whole``."""
        field, scales = self.code.field, self._scales[self._cells]
        spread = np.zeros((2, len(words), self.whole.length), dtype=np.int64)
        spread[:, :, self._cells] = field.multiply(words, scales), erased
        found, ok = self.whole.correct(*spread)
        own = field.multiply(found[:, self._cells], field.invert(scales)).astype(np.int64)
        return Corrected(own, ok & ~found[:, self._scales == 0].any(axis=1))
