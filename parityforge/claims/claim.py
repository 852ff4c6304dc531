"""A claim: how good an answer to a question can be, among which codes, and on what evidence."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass, field
from typing import NamedTuple, Self, TypeAlias

from parityforge.base.content import Json, JsonObject
from parityforge.claims.question import Facts, Objective, Problem, Question, Value

SEARCH = "exhaustive search"
"""The evidence of a claim that rests on no bound alone."""

RunKey: TypeAlias = int | str
"""A run's number in the catalog, or the uuid of a bundled run that has not been loaded."""


@dataclass(frozen=True)
class Scope:
    """The codes among which a claim holds."""

    kind: str
    """A fixed key, such as ``pure``. `EVERY` stands for all the codes of the question's subject."""
    words: str = field(compare=False)
    """For all codes a singular noun, "linear code". Otherwise a whole phrase to follow "among"."""

    EVERY = "all"

    @classmethod
    def every(cls, noun: str) -> Self:
        """All the codes of the subject."""
        return cls(cls.EVERY, noun)

    @property
    def is_general(self) -> bool:
        """Whether no answer to the question is left out."""
        return self.kind == self.EVERY


@dataclass(frozen=True)
class Claim:
    """No answer to the question, within the scope, is better than ``bound``."""

    question: Question
    objective: Objective
    scope: Scope
    value: Value | None = None
    """That of the best code found, or the count so far."""
    bound: Value | None = None
    """None if no limit is known."""
    evidence: str = SEARCH
    """What proves the bound, to follow "by": "the Hamming bound"."""
    is_empty: bool = False
    """The scope is proven to hold no answer at all."""

    @property
    def problem(self) -> Problem:
        """What was asked."""
        return Problem(self.question, self.objective)

    @property
    def is_settled(self) -> bool:
        """Whether nothing is left to find within the scope."""
        return self.is_empty or (self.value is not None and self.value == self.bound)

    @property
    def ranks(self) -> bool:
        """Whether it has an objective and a bound, so that it can prove a code best."""
        return bool(self.objective.facts) and self.bound is not None

    @property
    def length(self) -> float | None:
        """The length of every code that meets the bound, if the claim fixes one."""
        met = dict(zip(self.objective.facts, self.bound or (), strict=False))
        fixed = {c.fact: c.number for c in self.question.conditions if c.relation == "="}
        return (fixed | met).get("length")

    @property
    def space(self) -> str:
        """The codes that it is about, in words."""
        if self.scope.is_general:
            return f"all {self.scope.words}s {self.question.words}"
        return self.scope.words

    def sentence(self, prover: str = "") -> str:
        """The settled claim in words. ``prover`` names the run that made it, if one did.

        >>> from parityforge.claims.question import SHORTEST
        >>> question = Question.of("word", "of 4 data bits with distance 3")
        >>> Claim(question, SHORTEST, Scope.every("linear code"), (7,), (7,)).sentence("Run 2")
        'Run 2 proves that no linear code of 4 data bits with distance 3 is shorter, by exhaustive search.'
        """  # noqa: E501
        scope, better = self.scope, "exists" if self.is_empty else self.objective.better
        if scope.is_general:
            text = f"no {scope.words} {self.question.words} {better}, by {self.evidence}."
        else:
            text = f"among {scope.words}, none {better}, by {self.evidence}."
        return f"{prover} proves that {text}" if prover else text[0].upper() + text[1:]

    def to_json(self) -> JsonObject:
        """What the catalog stores and ``--json`` prints."""
        return {
            "question": self.question.to_json(),
            "objective": asdict(self.objective) | {"facts": list(self.objective.facts)},
            "scope": asdict(self.scope),
            "value": self.value and list(self.value),
            "bound": self.bound and list(self.bound),
            "evidence": self.evidence,
            "empty": self.is_empty,
        }

    @classmethod
    def from_json(cls, stored: Json) -> Self:
        """The inverse of `to_json`. It needs nothing of the family or the search that made it."""
        objective = stored["objective"]
        return cls(
            Question.from_json(stored["question"]),
            Objective(objective["name"], tuple(objective["facts"]), objective["better"]),
            Scope(**stored["scope"]),
            stored["value"] and tuple(stored["value"]),
            stored["bound"] and tuple(stored["bound"]),
            stored["evidence"],
            stored["empty"],
        )


class Proof(NamedTuple):
    """A claim, and the run that made it. One that follows from a code's own facts has no run."""

    claim: Claim
    run: RunKey | None = None

    @property
    def sentence(self) -> str:
        """The claim in words."""
        if self.run is None:
            return self.claim.sentence()
        is_loaded = isinstance(self.run, int)
        return self.claim.sentence(f"Run {self.run}" if is_loaded else "A bundled run")


class Proofs:
    """The claims of many runs, indexed by their bounds."""

    def __init__(self, proofs: Iterable[Proof] = ()) -> None:
        self._index: dict[Objective, dict[Value | None, list[Proof]]] = defaultdict(dict)
        for proof in proofs:
            if proof.claim.ranks:
                self._index[proof.claim.objective].setdefault(proof.claim.bound, []).append(proof)

    def met_by(self, facts: Facts, finders: Collection[RunKey]) -> list[Proof]:
        """Those whose bound a code meets, and in whose scope it lies.

        A narrower scope cannot be told from the facts, so it holds only the codes that its run
        found. ``finders`` are the runs that found this one.
        """
        return [
            proof
            for objective, by_bound in self._index.items()
            for proof in by_bound.get(objective.value_of(facts), ())
            if proof.claim.scope.is_general or proof.run in finders
        ]
