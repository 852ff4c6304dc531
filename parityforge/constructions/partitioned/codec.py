"""Storing a message in a partitioned code's word, and reading it back."""

from abc import abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from parityforge.algebra.field import Matrix
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.partitioned.masking import mask
from parityforge.constructions.partitioned.systematic_form import MessageMap
from parityforge.constructions.partitioned.whole_code import WholeCode
from parityforge.constructions.word_code import Decoded, Encoded, WordCode


class PartitionedCodec(WordCode):
    """The encoding and decoding half of `PartitionedCode`."""

    dimension: int
    _g1: Matrix
    _g0: Matrix

    @cached_property
    @abstractmethod
    def _whole(self) -> WholeCode:
        """The code C."""

    @property
    def fault_model(self) -> FaultModel:
        """What `decode` corrects and detects in a word without erasures."""
        return self._whole.fault_model

    @property
    def decoding_promise(self) -> DecodingPromise:
        """The random errors and runs of `fault_model`."""
        return self._whole.decoding_promise

    @property
    def message_radices(self) -> tuple[int, ...]:
        return (self.field.order,) * self.dimension

    def encode(self, messages: ArrayLike, defects: ArrayLike | None = None) -> Encoded:
        """Mask the defects, or else leave the fewest conflicts.

        Where ``fewest`` is false that minimum was out of reach, and u defects leave at most the
        u + 1 - d0 conflicts of Theorem 1.
        """
        words = self._encoder.spread(self._messages(messages))
        return mask(words, self._defects(defects, len(words)), self._g0, self.field)

    def decode(self, words: ArrayLike, erasures: ArrayLike | None = None) -> Decoded:
        """Decode each word with 2 errors + erasures < `decoding_distance`, and report the others.

        Defects that only the decoder knows are given as erasures (section V).
        """
        corrected = self._whole.correct(words, erasures)
        messages = self._reader.gather(corrected.words).astype(np.int64)
        messages[~corrected.ok] = -1
        return Decoded(messages, corrected.ok)

    @property
    def decoding_distance(self) -> int:
        """d1; or for a large code as much of it as is quickly proven, at least the BCH bound."""
        return self._whole.decoding_distance

    @cached_property
    def _encoder(self) -> MessageMap:
        return MessageMap(self._g1, self.field)

    @cached_property
    def _reader(self) -> MessageMap:
        return MessageMap(self.matrix("G1_inverse"), self.field)
