"""The word that is asked for, and how its candidates are compared."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from math import inf
from typing import Any, Self

from parityforge.base.content import JsonObject, proven
from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.checkers.miscorrection import can_count
from parityforge.claims import question as claims
from parityforge.constructions.linear.bounds import least_redundancy, sphere_volume
from parityforge.constructions.linear.code import MAX_LENGTH
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.questions import Protection
from parityforge.constructions.partitioned.shape import Demand
from parityforge.search.partitioned.question import Question

MAX_ORDERED_ROWS = 22
"""Ordering the columns takes tables with an entry for each syndrome."""
MAX_LIGHT_ROWS = 62
"""The lightest columns are chosen as machine words."""

_FEW_CELLS = 22
"""Up to here, a Verilog decoder for two errors is small without locators too."""

_NAMES = {(1, 1): "SEC", (1, 2): "SEC-DED", (2, 2): "DEC", (2, 3): "DEC-TED"}


@dataclass(frozen=True)
class Goal:
    """A validated `MemorySpec`, without its defaults."""

    data_bits: int
    promise: DecodingPromise
    stuck: int
    optimize: str
    check_bits: int | None

    @property
    def distance(self) -> int:
        """The distance, or d1."""
        return self.promise.distance

    @property
    def model(self) -> FaultModel:
        """All that the decoder must do."""
        return self.promise.model

    @property
    def wants_locators(self) -> bool:
        """Whether locators come before the ones, as they make the decoder much smaller."""
        return self.optimize == "length" and self.promise.adjacent == self.promise.correct == 2

    def lacks_locators(self, figures: JsonObject) -> bool:
        """Whether a word is known to be without the locators that would shrink its decoder."""
        is_long = figures["length"] > _FEW_CELLS
        return self.wants_locators and is_long and figures.get("has_locators") is False

    @property
    def length_evidence(self) -> str:
        """What the bound on the length rests on."""
        if self.is_classical:
            return "the Hamming bound"
        return "Hamming's or the linear programming bound"

    def asked(self, **further: Any) -> claims.Question:
        """The question that its claims are about, with any ``further`` conditions."""
        promise, extra = self.promise, ""
        if promise.has_runs:
            extra = f"runs of {promise.adjacent} errors corrected"
            further["correct"] = (">=", promise.correct)
            further["corrected_run"] = (">=", promise.adjacent)
            if not self.stuck:  # Its runs are counted as if no cell were for masking.
                further["masking"] = ("=", 0)
        protection = Protection(2, self.distance, self.stuck + 1)
        return protection.question(dimension=self.data_bits, extra=extra, **further)

    @property
    def seeks_safety(self) -> bool:
        """Whether miscorrection comes before the ones."""
        return self.optimize == "miscorrection"

    @property
    def is_classical(self) -> bool:
        """Whether the Hamming bound gives the fewest check bits, runs apart."""
        return self.distance <= 4 and not self.stuck

    @cached_property
    def question(self) -> Question:
        """The same word, for the search that finds its length."""
        return Question(None, self.data_bits, Demand(2, self.distance, self.stuck + 1))

    def stronger(self) -> Self:
        """The goal of detecting one error more, whose words miscorrect none of those at issue."""
        promise = self.promise._replace(detect=self.promise.detect + 1)
        return replace(self, promise=promise, optimize="ones")

    def fewest_checks(self) -> int:
        """A lower bound on the rows of H: by Hamming's, and by counting the errors with runs."""
        promise, distance = self.promise, self.distance

        def allows(rows: int) -> bool:
            length = self.data_bits + rows
            if rows < least_redundancy(length, distance, 2):
                return False
            if self.stuck or not promise.has_runs:
                return True
            return (
                sphere_volume(length, promise.correct, 2) + len(promise.runs(length)) <= 1 << rows
            )

        return next(filter(allows, count()))

    def require_reach(self) -> Self:
        """The same goal, or an `InputError` if no code has it or this search cannot look."""
        fewest = self.fewest_checks()
        rows = self.check_bits or fewest
        length = self.data_bits + rows + least_redundancy(self.data_bits + rows, self.stuck + 1, 2)
        if rows < fewest:
            raise InputError(f"A word of {self} needs at least {fewest} check bits, not {rows}.")
        if length > MAX_LENGTH:
            raise InputError(f"A word of {self} would be past the limit of {MAX_LENGTH} cells.")
        most = MAX_ORDERED_ROWS if self.promise.has_runs else MAX_LIGHT_ROWS
        if rows > most and self.distance <= 4 + 2 * self.promise.has_runs:
            raise InputError(f"A word of {self} is limited to {most} check bits, not {rows}.")
        if self.seeks_safety and not (
            self.promise.has_runs
            or can_count(length - rows, length)
            or rows >= self.stronger().fewest_checks()
        ):
            raise InputError(
                f"The miscorrected errors of {self} are too costly to count: "
                "optimize the ones instead."
            )
        return self

    def accepts(self, parameters: JsonObject) -> bool:
        """Whether a code with these checked parameters is an answer, the best or not."""
        distance = proven(parameters["d1" if "d1" in parameters else "distance"])
        promise = DecodingPromise.from_json(parameters.get("promise"))
        return (
            parameters["dimension"] == self.data_bits
            and distance >= self.distance
            and (promise or DecodingPromise.usual(distance))[::2] == self.promise[::2]
            and proven(parameters.get("d0", 1)) > self.stuck
            and parameters["redundancy"] <= (self.check_bits or MAX_LENGTH)
        )

    def merit(self, figures: JsonObject) -> tuple[float, ...]:
        """A sort key for a code's figures or parameters, the best first.

        A code of greater distance counts its miscorrection among heavier errors, and has none
        among those that the goal asks about.
        """
        unspent = self.check_bits - figures["redundancy"] if self.check_bits else 0
        is_safer = figures.get("miscorrection_weight", 0) > self.promise.detect + 1
        share = figures.get("miscorrection", 1.0) if self.seeks_safety and not is_safer else 0.0
        ones = figures.get("ones", inf) + figures.get("masking_ones", 0)
        lacks = self.lacks_locators(figures)
        return unspent, figures["length"], share, lacks, ones, figures.get("heaviest_row", inf)

    def __str__(self) -> str:
        correct, detect, adjacent = self.promise
        if self.promise.has_runs:  # Its decoder takes some heavier errors for runs.
            detect = correct
        parts = [_NAMES.get((correct, detect))]
        if parts == [None]:
            parts = [
                f"{counted(correct, 'error')} corrected" * (correct > 0),
                f"{counted(detect, 'error')} detected" * (detect > correct),
            ]
        if self.promise.has_runs:
            parts.append(f"{adjacent} adjacent errors corrected")
            if self.promise.detect > correct:
                parts.append(f"distance {self.distance}")
        parts.append(counted(self.stuck, "stuck cell") * (self.stuck > 0))
        return f"{counted(self.data_bits, 'data bit')} ({', '.join(filter(None, parts))})"
