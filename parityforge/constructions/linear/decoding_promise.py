"""A fault model of random errors and runs, as three numbers, and how a code takes any model."""

from operator import index
from typing import NamedTuple, Self

from parityforge.algebra.field import Field
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.miscorrection import LONGEST_RUN, can_tabulate
from parityforge.constructions.linear.fault_model import FaultModel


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

    @classmethod
    def of(cls, model: FaultModel) -> Self:
        """The random errors and runs of a fault model, without its bursts, symbols and shapes."""
        return cls(model.correct, model.detect, model.adjacent)

    @property
    def model(self) -> FaultModel:
        """The same as a fault model."""
        return FaultModel(*self)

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


def fitting_model(
    promise: DecodingPromise | FaultModel | None, rows: int, length: int, field: Field
) -> FaultModel | None:
    """What a code with a check matrix of this size keeps of a promise. It may still be false."""
    if isinstance(promise, FaultModel):
        DecodingPromise.of(promise).require_fit(rows, length, field)
        return promise.require_checkable(length)
    return promise and promise.require_fit(rows, length, field).model


def promise_json(model: FaultModel | None) -> JsonObject:
    """Its part of a code's definition."""
    return {"promise": model.to_json()} if model else {}
