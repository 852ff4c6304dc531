"""The plan of the exhaustive search over partitioned cyclic codes.

A unit is every code of one [n, k, l]. Units come by length and then by falling k, so the first
code found is the best; the later units fill in the Pareto front of (k, d1, d0).
"""

from collections.abc import Iterable, Iterator
from itertools import takewhile
from math import gcd
from typing import NamedTuple

from parityforge.algebra.field import Field
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.published.cyclic import from_masks
from parityforge.constructions.partitioned.shape import Shape
from parityforge.constructions.partitioned.zero_sets import zero_sets
from parityforge.search.partitioned.assembly import warm_up
from parityforge.search.partitioned.cyclic import MAX_CYCLIC_LENGTH
from parityforge.search.partitioned.cyclic.ideals import Ideals
from parityforge.search.partitioned.cyclic.pairs import cyclic_pairs
from parityforge.search.partitioned.question import Question, rank
from parityforge.search.plan import Ending, Outcome, Plan, Pulse, Report, Tally, Unit, steady

MAX_COSETS = 40
_KIND = "partitioned cyclic"


class _Point(NamedTuple):
    """A code of the front, with the number of the unit that found it."""

    unit: int
    length: int
    dimension: int
    masking: int
    d1: int
    d0: int
    zeros: int
    masking_zeros: int

    def covers(self, other: "_Point") -> bool:
        return self.dimension >= other.dimension and self.d1 >= other.d1 and self.d0 >= other.d0


class CyclicPlan(Plan):
    """A search for the shortest length, or with ``best_only``, stops at the best code."""

    version = "cyclic-pairs-1"
    default_time_limit = 120

    def __init__(self, question: Question, best_only: bool) -> None:
        self._question, self._order = question, question.demand.order
        self._keeps_front = question.length is not None and not best_only
        first = question.length or question.dimension or 1
        lengths = range(first, (question.length or MAX_CYCLIC_LENGTH) + 1)
        coprime = (length for length in lengths if gcd(length, self._order) == 1)
        self._lengths = list(
            takewhile(lambda n: len(zero_sets(n, self._order).cosets) <= MAX_COSETS, coprime)
        )
        if not self._lengths:
            raise InputError(
                f"The cyclic search is limited to {MAX_COSETS} cyclotomic cosets, and from length "
                f"{first} there are more over GF({self._order}): try construct partitioned-bch."
            )
        self._kind = _KIND
        self.space = f"all {question.codes(_KIND)}"
        if question.length is None:
            self._kind = f"{_KIND} (n <= {self._lengths[-1]}, coprime to {self._order})"
            self.space += f", at the lengths up to {self._lengths[-1]} coprime to {self._order}"
        self.space += ", by their true distances"

    def units(self) -> Iterator[Unit]:
        shapes = enumerate(self._shapes())
        if not self._keeps_front:
            return (Unit([number, *shape]) for number, shape in shapes)
        tasks = [[number, *shape] for number, shape in shapes]
        return (Unit(task, 1 / len(tasks)) for task in tasks)

    def _shapes(self) -> Iterator[Shape]:
        for length in self._lengths:
            sets = zero_sets(length, self._order)
            at_length = Question(length, None, self._question.demand)
            for spare in range(length - (self._question.dimension or 1) + 1):
                for shape in at_length.shapes(spare):
                    if sets.has_size(shape.masking) and sets.has_size(shape.redundancy):
                        yield shape

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        shape = Shape(*task[1:])
        pairs = cyclic_pairs(shape.length, self._question.demand, self._keeps_front)
        found = pairs.best(shape.redundancy, shape.masking, pulse)
        return Outcome({"unit": task[0], "points": [[*task, *pair] for pair in found]})

    def new_tally(self) -> Tally:
        """``done`` counts the units before the first that is missing."""
        return {"done": 0, "front": []}

    def absorb(self, tally: Tally, result: Json) -> Iterable[PartitionedCode]:
        tally["done"] += result["unit"] == tally["done"]
        if result["points"]:
            front = self._front(tally)
            for point in (_Point(*values) for values in result["points"]):
                if not self._keeps_front:
                    front = [min([*front, point])]
                elif not any(known.covers(point) for known in front):
                    front = [known for known in front if not point.covers(known)] + [point]
            tally["front"] = [list(point) for point in front]
        return ()

    def _front(self, tally: Tally) -> list[_Point]:
        points = (_Point(*values) for values in tally["front"])
        return sorted(points, key=lambda point: (-point.dimension, -point.d1, -point.d0))

    def _best_is_proven(self, tally: Tally) -> bool:
        return any(point[0] < tally["done"] for point in tally["front"])

    def is_settled(self, tally: Tally) -> bool:
        return not self._keeps_front and self._best_is_proven(tally)

    def harvest(self, tally: Tally) -> Iterable[PartitionedCode]:
        for point in self._front(tally):
            yield from_masks(zero_sets(point.length, self._order), point.zeros, point.masking_zeros)

    def accepts(self, parameters: JsonObject) -> bool:
        return self._question.accepts(parameters)

    def rank(self, parameters: JsonObject) -> tuple[int, ...]:
        return rank(parameters)

    def report(self, tally: Tally, ending: Ending) -> Report:
        front, exhausted = self._front(tally), ending != "partial"
        best = Shape(*front[0][1:4]) if front else None
        proven = exhausted or self._best_is_proven(tally)
        summary = self._question.finding(best, proven, self._kind)
        details = self._question.details(best)
        if self._keeps_front:
            names = ("dimension", "masking", "d1", "d0")
            details["front"] = [{name: getattr(point, name) for name in names} for point in front]
            if front:
                extent = "whole Pareto front" if exhausted else "Pareto front so far"
                size = f"The {extent} of (k, d1, d0) has {counted(len(front), 'code')}."
                demand = self._question.demand
                summary = f"{summary} {size}" if demand.d1 + demand.d0 > 2 else size
        return Report(summary, exhausted, details)

    def warm_up(self) -> None:
        warm_up(Field.of(self._order))
        Ideals(zero_sets(1, self._order)).lightest(1, 0, None, steady)
