"""What all codes for errors of limited magnitude share."""

from abc import abstractmethod
from math import prod
from operator import index
from typing import ClassVar, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.field import Field, Matrix
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.base.loading import load
from parityforge.constructions.code import Verdict
from parityforge.constructions.limited_magnitude.base_code import BaseCode, whole_numbers
from parityforge.constructions.limited_magnitude.bounds import is_perfect, require_sizes
from parityforge.constructions.radices import message_shape
from parityforge.constructions.word_code import HEALTHY, Decoded, Encoded, WordCode

Integers: TypeAlias = NDArray[np.int64]

_VARIANTS = {
    "modular": "modular:ModularCode",
    "gray": "systematic:GrayCode",
    "systematic": "systematic:SystematicCode",
    "two-way": "two_way:TwoWayCode",
}


class LimitedMagnitudeCode(WordCode):
    """A code for cells of q = ``levels`` levels, in which up to t = ``errors`` cells each rise by
    at most l = ``magnitude`` (Cassuto 2008, ch. 2).

    It rests on the linear code ``base``, the thesis's Sigma; ``field``, G and H are that code's.
    The decoder accepts a word exactly when it is an encoded word with such an error.
    """

    family = "limited-magnitude"
    matrix_names: tuple[str, ...] = ("G", "H")
    variant: ClassVar[str]
    symmetric_errors = 0
    """How many of the errors may also lower a cell."""

    def __init__(self, base: BaseCode, levels: int, magnitude: int) -> None:
        self.base, self.field, self.length = base, base.field, base.length
        self._levels, self.magnitude, self.errors = index(levels), index(magnitude), base.errors
        require_sizes(base.length, levels, magnitude)

    @property
    def levels(self) -> int:
        return self._levels

    @property
    def messages(self) -> int:
        """The number of messages."""
        return prod(self.message_radices)

    @property
    def wraps(self) -> bool:
        """Whether errors that pass the top level and come round to 0 are corrected too."""
        return self.levels % self.field.order == 0

    @property
    @abstractmethod
    def construction(self) -> str:
        """The thesis's name for the construction."""

    @abstractmethod
    def _write(self, messages: Integers) -> Integers:
        """The words of valid messages."""

    @abstractmethod
    def _read(self, words: Integers) -> Integers:
        """The messages of words with correctable errors. Other rows may hold any numbers."""

    @abstractmethod
    def _layout(self) -> str:
        """A sentence on how a message becomes a word."""

    def encode(self, messages: ArrayLike, defects: ArrayLike | None = None) -> Encoded:
        """Encode messages. Nothing is masked: ``conflicts`` only counts the ``defects`` missed."""
        words = self._write(self._messages(messages))
        stuck = self._defects(defects, len(words))
        conflicts = ((stuck != HEALTHY) & (stuck != words)).sum(axis=1)
        return Encoded(words, conflicts, np.ones(len(words), dtype=np.bool_))

    def decode(self, words: ArrayLike, erasures: ArrayLike | None = None) -> Decoded:
        """Decode words. One that no permitted error explains is reported as failed."""
        received = self._words(words)
        if self._erasures(erasures, len(received)).any():
            raise InputError("A limited-magnitude code cannot decode erasures.")
        messages = self._read(received) % np.array(self.message_radices)
        rises = received - self._write(messages)
        falls = -rises
        if self.wraps:
            rises, falls = rises % self.levels, falls % self.levels
        others = (rises < 0) | (rises > self.magnitude)
        ok = (
            (np.count_nonzero(rises, axis=1) <= self.errors)
            & (others.sum(axis=1) <= self.symmetric_errors)
            & ~(others & ((falls < 0) | (falls > self.magnitude))).any(axis=1)
        )
        return Decoded(np.where(ok[:, None], messages, -1), ok)

    def check(self, time_limit: float | None = None) -> Verdict:
        proof = self._prove(time_limit)
        sizes = {"length": self.length, "levels": self.levels, "magnitude": self.magnitude}
        if not proof.valid:
            return Verdict(False, sizes, proof.witness, proof.reason)
        facts: JsonObject = {
            "construction": self.construction,
            "messages": self.messages,
            "wrap_around": self.wraps,
        }
        if self._is_proven(proof.parameters):
            promise = self.magnitude, self.errors, self.symmetric_errors
            facts["perfect"] = self.wraps and is_perfect(
                self.messages, self.length, self.levels, *promise
            )
        return Verdict(True, sizes | proof.parameters | facts)

    def describe(self) -> str:
        return (
            f"{self.construction}: {self.length} cells of {self.levels} levels, over a "
            f"[{self.base.length}, {self.base.dimension}] code over {self.field}.\n"
            f"{self._layout()}\n{message_shape(self.message_radices)}"
        )

    def definition(self) -> JsonObject:
        return {
            "variant": self.variant,
            "levels": self.levels,
            "magnitude": self.magnitude,
            "base": self.base.definition(),
        }

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        variant = load(f"{__package__}.{_VARIANTS[definition['variant']]}")
        code: Self = variant(
            BaseCode.from_definition(definition["base"], field),
            *whole_numbers(definition, "levels", "magnitude"),
            **variant._further_arguments(definition),
        )
        return code

    @staticmethod
    def _further_arguments(definition: JsonObject) -> JsonObject:
        """What a variant adds to the definition, as arguments of its constructor."""
        return {}

    def _identity(self) -> Json:
        return self.definition() | {"base": self.base.identity()}

    def _build_matrix(self, name: str) -> Matrix:
        return self.base.generator() if name == "G" else self.base.check

    def _prove(self, time_limit: float | None) -> Verdict:
        """Check the condition of the construction's theorem."""
        return self.base.prove("base code", time_limit)

    def _is_proven(self, parameters: JsonObject) -> bool:
        proven = parameters["errors"], parameters.get("symmetric_errors", 0)
        return proven == (self.errors, self.symmetric_errors)

    def _require_field_of_the_magnitude(self) -> None:
        if self.field.order != self.magnitude + 1:
            raise InputError(
                f"{self.construction} needs a base code over l + 1 = {self.magnitude + 1} symbols, "
                f"not over {self.field}."
            )
