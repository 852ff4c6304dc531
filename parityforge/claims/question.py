"""A question as data: the conditions that a code must meet, and the objective that ranks those.

Both speak of a code's facts. These are its checked parameters, its ``field``, its ``subject``, and
whatever its family derives from them, so that codes of several families can answer one question.
"""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self, TypeAlias

from parityforge.base.content import Json, JsonObject, is_bounds

Facts: TypeAlias = JsonObject
Relation: TypeAlias = Literal["=", ">=", "<=", "divides"]
Value: TypeAlias = tuple[float, ...]
"""The facts that an objective looks at, the most important first."""

_TESTS: dict[Relation, Callable[[float, float], bool]] = {
    "=": operator.eq,
    ">=": operator.ge,
    "<=": operator.le,
    "divides": lambda own, asked: asked % own == 0,
}
_PROVING_END = {">=": "lower", "<=": "upper"}


class Condition(NamedTuple):
    """One demand on one fact, such as ``d1 >= 4``."""

    fact: str
    relation: Relation
    number: float

    def holds(self, facts: Facts) -> bool:
        """Whether the facts prove it. One that is missing, or only bounded too loosely, does not.

        >>> unsettled = {"d1": {"lower": 3, "upper": 5}}
        >>> Condition("d1", ">=", 3).holds(unsettled), Condition("d1", ">=", 4).holds(unsettled)
        (True, False)
        """
        own = facts.get(self.fact)
        if is_bounds(own):
            own = facts[self.fact].get(_PROVING_END.get(self.relation))
        return own is not None and _TESTS[self.relation](own, self.number)

    def implies(self, other: "Condition") -> bool:
        """Whether every code that meets this condition meets the other."""
        comparable = self.fact == other.fact and self.relation in ("=", other.relation)
        return comparable and other.holds({self.fact: self.number})


@dataclass(frozen=True)
class Question:
    """What a code must do."""

    subject: str
    """The kind of code. Families share one, such as ``word``, if their facts mean the same."""
    conditions: tuple[Condition, ...]
    words: str = field(default="", compare=False)
    """The same for a reader, to follow a noun: "of 64 data bits with distance 4"."""

    @classmethod
    def of(cls, subject: str, words: str = "", **conditions: tuple[Relation, float]) -> Self:
        """With each condition as a keyword.

        >>> sec_ded = Question.of("word", dimension=(">=", 64), d1=(">=", 4))
        >>> sec = Question.of("word", dimension=(">=", 64), d1=(">=", 3))
        >>> sec_ded.implies(sec), sec.implies(sec_ded)
        (True, False)
        """
        listed = (Condition(fact, *condition) for fact, condition in sorted(conditions.items()))
        return cls(subject, tuple(listed), words)

    @property
    def numbers(self) -> Mapping[str, float]:
        """The number in each condition, by its fact."""
        return {condition.fact: condition.number for condition in self.conditions}

    def admits(self, facts: Facts) -> bool:
        """Whether a code is an answer, the best or not."""
        return facts["subject"] == self.subject and all(c.holds(facts) for c in self.conditions)

    def implies(self, other: "Question") -> bool:
        """Whether every answer to this question answers the other, whose bounds then hold here."""
        return self.subject == other.subject and all(
            any(own.implies(theirs) for own in self.conditions) for theirs in other.conditions
        )

    def is_exceeded_by(self, facts: Facts) -> bool:
        """Whether a code has more of something than the least that is asked for."""
        minima = (condition for condition in self.conditions if condition.relation == ">=")
        return any(least._replace(number=least.number + 1).holds(facts) for least in minima)

    def to_json(self) -> JsonObject:
        """The inverse of `from_json`."""
        conditions = [list(condition) for condition in self.conditions]
        return {"subject": self.subject, "conditions": conditions, "words": self.words}

    @classmethod
    def from_json(cls, stored: Json) -> Self:
        """A question as a catalog keeps it."""
        conditions = tuple(map(Condition._make, stored["conditions"]))
        return cls(stored["subject"], conditions, stored["words"])


@dataclass(frozen=True)
class Objective:
    """What makes one answer better than another."""

    name: str = field(compare=False)
    """What the best answer is called: "shortest"."""
    facts: tuple[str, ...]
    """Those that it compares. An objective without any counts the answers, and ranks none."""
    better: str = field(default="", compare=False)
    """What a better answer would do: "is shorter"."""

    def value_of(self, facts: Facts) -> Value | None:
        """A code's value, or None unless all of it is known exactly."""
        value = tuple(map(facts.get, self.facts))
        return value if all(isinstance(part, int | float) for part in value) else None  # type: ignore[return-value]


class Problem(NamedTuple):
    """A question with its objective: what a search, a form or a table's cell asks."""

    question: Question
    objective: Objective


SHORTEST = Objective("shortest", ("length",), "is shorter")
MOST_DATA = Objective("most data", ("dimension",), "holds more data")
MOST_MESSAGES = Objective("most messages", ("messages",), "holds more messages")
GREATEST_DISTANCE = Objective("greatest distance", ("distance",), "has a greater distance")
COUNT = Objective("count", ())
