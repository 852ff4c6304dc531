"""Trying one candidate: making it, screening it by distance, checking it, and asking the user."""

from collections.abc import Sequence
from math import isfinite
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from parityforge.base.content import JsonObject, is_bounds
from parityforge.checkers.distance.minimum import minimum_distance
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.registry import code_from_definition
from parityforge.search.plan import Pulse

if TYPE_CHECKING:
    from numpy.random import Generator


class Candidates(Protocol):
    """The part of a `CandidateSpec` that its plan uses."""

    @property
    def seed(self) -> int: ...
    def size(self) -> int | None: ...
    def candidate(self, index: int, rng: "Generator") -> Code | None: ...
    def accepts(self, parameters: JsonObject) -> bool: ...
    def rank(self, parameters: JsonObject) -> float | Sequence[float]: ...
    def least_distance(self) -> int | None: ...


class Survivor(NamedTuple):
    """An accepted candidate, as plain JSON. Survivors sort best first, and then by index."""

    rank: list[float]
    place: int
    """The candidate's index."""
    id: str
    family: str
    field: int
    definition: JsonObject

    def code(self) -> Code:
        """The code, made without the user's help."""
        return code_from_definition(self.family, self.field, self.definition)


class Trial:
    """Its methods call the user's, and let their errors through."""

    def __init__(self, spec: Candidates, least_distance: int | None) -> None:
        self._spec, self._least = spec, least_distance

    def survivor(self, index: int, pulse: Pulse) -> Survivor | None:
        """The candidate of this index, if it is accepted."""
        code = self._spec.candidate(index, np.random.default_rng([self._spec.seed, index]))
        if code is None:
            return None
        if not isinstance(code, Code):
            raise TypeError(
                f"candidate() must return a code or None, not {type(code).__name__}; "
                "LinearCode.from_generator makes one of a matrix"
            )
        if self._has_lighter_word(code, pulse):
            return None
        verdict = code.check()
        if not verdict.valid or not self._is_wanted(verdict.parameters):
            return None
        stored = code.id, code.family, code.field.order, code.definition()
        return Survivor(self.rank(verdict.parameters), index, *stored)

    def accepts(self, parameters: JsonObject) -> bool:
        """The user's code expects numbers, so a check that has only bounds must first go on."""
        return not any(map(is_bounds, parameters.values())) and self._is_wanted(parameters)

    def rank(self, parameters: JsonObject) -> list[float]:
        """The user's sort key."""
        key = self._spec.rank(parameters)
        numbers = [float(part) for part in np.ravel(np.asarray(key, dtype=object))]
        if not all(map(isfinite, numbers)):
            raise ValueError(f"rank() must return finite numbers, not {key!r}")
        return numbers

    def _is_wanted(self, parameters: JsonObject) -> bool:
        if self._least is not None:
            distance = parameters.get("d1", parameters.get("distance"))
            if distance is None:
                raise TypeError("least_distance() is given, but this kind of code has no distance")
            if distance < self._least:
                return False
        answer = self._spec.accepts(dict(parameters))
        if answer is None:  # Taken for a no, a forgotten `return` would prove that no code exists.
            raise TypeError("accepts() must return True or False, not None")
        return bool(answer)

    def _has_lighter_word(self, code: Code, pulse: Pulse) -> bool:
        if self._least is None or not isinstance(code, LinearCode | PartitionedCode):
            return False
        return minimum_distance(code, target=self._least, pulse=pulse).upper < self._least
