"""The two questions, largest dimension and shortest length, as one: the fewest spare symbols."""

from dataclasses import dataclass
from functools import cached_property

from parityforge.base.content import JsonObject, proven
from parityforge.constructions.linear.bounds import TABLE_BOUND, table_allows
from parityforge.constructions.partitioned.bounds.upper import (
    Bound,
    dimension_bound,
    length_bound,
    open_shapes,
)
from parityforge.constructions.partitioned.literature import published_row
from parityforge.constructions.partitioned.shape import Demand, Shape


@dataclass(frozen=True)
class Question:
    """One of ``length`` and ``dimension`` is given. The spare symbols of a code are n - k."""

    length: int | None
    dimension: int | None
    demand: Demand

    def size(self, spare: int) -> tuple[int, int]:
        """The length and dimension of an answer with this many spare symbols."""
        length = self.length or (self.dimension or 0) + spare
        return length, length - spare

    def spare(self, answer: int) -> int:
        """The spare symbols of an answer, which is a dimension or a length."""
        return self.length - answer if self.length else answer - (self.dimension or 0)

    def answer(self, shape: Shape) -> int:
        """The dimension or the length, whichever is asked for."""
        return shape.dimension if self.length else shape.length

    def shapes(self, spare: int) -> list[Shape]:
        """The shapes with this many spare symbols that the Hamming and Singleton bounds allow."""
        length, dimension = self.size(spare)
        return open_shapes(length, dimension, self.demand) if dimension > 0 else []

    @cached_property
    def bound(self) -> Bound:
        """The best answer that the bounds allow."""
        if self.length:
            return dimension_bound(self.length, self.demand)
        return length_bound(self.dimension or 0, self.demand)

    def codes(self, kind: str) -> str:
        """The codes of some kind that are asked about, in words."""
        given = f"length {self.length}" if self.length else f"dimension at least {self.dimension}"
        return f"{kind} codes over GF({self.demand.order}) of {given} with {self.demand}"

    def accepts(self, parameters: JsonObject) -> bool:
        """Whether a code with these checked parameters is an answer, the best or not."""
        d1, d0 = (proven(parameters[name]) for name in ("d1", "d0"))
        return (
            d1 >= self.demand.d1
            and d0 >= self.demand.d0
            and self.length in (None, parameters["length"])
            and parameters["dimension"] >= (self.dimension or 1)
        )

    def finding(self, shape: Shape | None, exhausted: bool, kind: str) -> str:
        """What was found among the codes of some kind, beside the bound on all linear codes."""
        bound, letter = self.bound, "k" if self.length else "n"
        name = f"the {bound.name} bound"
        if bound.value == 0:
            return f"There are no {self.codes('linear partitioned')}: {name} rules them out."
        limit = f"{name} for all linear codes is {letter} {'<=' if self.length else '>='}"
        limit += f" {bound.value}"
        if shape is None:
            lead = "There are no" if exhausted else "The search has not found any"
            return f"{lead} {self.codes(kind)}; {limit}."
        answer = self.answer(shape)
        found = f"Found {letter} = {answer}, an [n,k,l] = {shape} code with {self.demand}"
        found += self._beside_heegard(shape)
        if answer == bound.value:
            return f"{found}. It meets {name}, so no linear code does better."
        if exhausted:
            return f"{found}. It is the best of all {kind} codes; {limit}."
        distance, better = max(self.demand.d1, self.demand.d0), self.size(self.spare(answer) - 1)
        if not table_allows(*better, distance, self.demand.order):
            return f"{found}. No linear code does better, by {TABLE_BOUND}."
        return f"{found}. It is not proven the best; {limit}."

    def details(self, shape: Shape | None) -> JsonObject:
        """The same as keys of a run's JSON."""
        bound = self.bound
        return {
            "best": shape and shape._asdict(),
            "bound": {
                "on": "dimension" if self.length else "length",
                "value": bound.value,
                "name": bound.name,
            },
            "bounds": bound.values,
        }

    def _beside_heegard(self, shape: Shape) -> str:
        row = published_row(shape.length, self.demand)
        if row is None or row.dimension >= shape.dimension:
            return ""
        return f", better than {row.source} (k = {row.dimension})"


def rank(parameters: JsonObject) -> tuple[int, ...]:
    """A sort key: the shortest code first, then the largest, then the one of greatest distances."""
    merits = (parameters[name] for name in ("dimension", "d1", "d0"))
    return (parameters["length"], *(-proven(merit) for merit in merits))
