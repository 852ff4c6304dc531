"""Which decoder a linear code uses: an algebraic one first, and within its promise."""

from abc import abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.constructions.linear.algebraic_decoder import AlgebraicDecoder
from parityforge.constructions.linear.decoder import BoundedDecoder, Corrected
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.linear.promised_decoder import PromisedDecoder
from parityforge.constructions.linear.systematic import SystematicCode


class LinearCodec(SystematicCode):
    """The decoding half of `LinearCode`."""

    _check: Matrix
    _promise: FaultModel | None = None

    @cached_property
    @abstractmethod
    def locators(self) -> Locators | None:
        """Locators that are proven of H."""

    @cached_property
    @abstractmethod
    def decoding_distance(self) -> int:
        """The distance that the decoder works to: what a second or two of checking proves."""

    @property
    def fault_model(self) -> FaultModel:
        """What `decode` corrects and detects in a word without erasures."""
        return self._promise or DecodingPromise.usual(self.decoding_distance).model

    @property
    def decoding_promise(self) -> DecodingPromise:
        """The random errors and runs of `fault_model`."""
        return DecodingPromise.of(self.fault_model)

    def correct(self, words: ArrayLike, erasures: ArrayLike | None = None) -> Corrected:
        """The codeword within 2 errors + erasures < `decoding_distance` of each word, if any.

        More erasures than that are filled in if exactly one codeword agrees with the rest. A code
        with a promise corrects just what that says.
        """
        received = self._words(words)
        erased = self._erasures(erasures, len(received))
        return (self._promised.correct if self._promise else self._correct)(received, erased)

    @cached_property
    def _promised(self) -> PromisedDecoder:
        quick = self._algebraic is not None
        return PromisedDecoder(self.fault_model, self._check, self._correct, quick)

    def _correct(self, received: NDArray[np.int64], erased: NDArray[np.bool_]) -> Corrected:
        if self._algebraic is None:
            return self._bounded.correct(received, erased)
        result = self._algebraic.correct(received, erased)
        passed = np.flatnonzero(result.ok)  # H may ask for more than the locators do.
        stray = passed[product(result.words[passed], self._check.T, self.field).any(axis=1)]
        result.words[stray], result.ok[stray] = received[stray], False
        left = ~result.ok
        if left.any() and self.decoding_distance == self._algebraic.distance:
            left &= erased.sum(axis=1) >= self.decoding_distance
        if left.any():
            result.words[left], result.ok[left] = self._bounded.correct(
                received[left], erased[left]
            )
        return result

    @cached_property
    def _algebraic(self) -> AlgebraicDecoder | None:
        locators = self.locators if self.dimension > 1 else None
        return locators.decoder(self.field) if locators else None

    @cached_property
    def _bounded(self) -> BoundedDecoder:
        return BoundedDecoder(self._check, self.field, self.decoding_distance)
