"""The one judge. Every status, in a list, a table, a page, an export or a report, comes from here.

A code is never best by itself, only for a question and by an objective. A claim counts for a
question that implies its own, since a harder question has only fewer answers.
"""

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

from parityforge.base.content import JsonObject
from parityforge.claims.claim import Claim, Proof
from parityforge.claims.question import Facts, Objective, Problem, Question

Status: TypeAlias = Literal["proven best", "beats published", "best of its kind", "neither"]

_MOST_SAID = 2
"""A code that is best in one way is often so in several. Its label and text give the first few."""
_SIZES = {"length": 0, "dimension": 1, "distance": 2}
"""Objectives that begin with these are said first, in this order."""


class Remark(NamedTuple):
    """One sentence on the literature."""

    text: str
    beats: bool = False
    """The code is better than a published one in some figure, and worse in none that we show."""


class Theory:
    """What is known of a family's codes without searching. By default, nothing."""

    def optima(self, facts: Facts, asked: Question | None) -> Iterable[Claim]:
        """Bounds that the code may meet: for the question asked, or else for all that it does."""
        return ()

    def obstacle(self, asked: Question) -> Claim | None:
        """A bound by which the question has no answer."""
        return None

    def literature(self, facts: Facts) -> Iterable[Remark]:
        """How the code compares with the published ones of its size."""
        return ()


class Assessment(NamedTuple):
    """The strongest thing that can be said of a code, and the claims on which that rests."""

    status: Status
    beats_published: bool
    sentences: tuple[str, ...]
    proofs: tuple[Proof, ...] = ()
    """The widest for each objective by which the code is best, the most telling first."""
    unproven: Objective | None = None
    """The objective that was asked for, if the code is not proven best by it."""

    @property
    def objectives(self) -> list[str]:
        """The ways in which it is best. One that holds only in a narrower scope says so."""
        return [
            claim.objective.name
            if claim.scope.is_general
            else f"{claim.objective.name} of its kind"
            for claim, _ in self.proofs
        ]

    @property
    def label(self) -> str:
        """The status with its objectives, such as "proven best: shortest"."""
        said = self.proofs[:_MOST_SAID]
        best = ", ".join(self.objectives[:_MOST_SAID])
        if self.unproven:
            doubt = f"{self.unproven.name} not proven"
            if any(claim.objective.name == self.unproven.name for claim, _ in said):
                doubt = "not proven best by the search's own ranking"
            parts = [self.status if self.beats_published else "", best, doubt]
            return "; ".join(filter(None, parts))
        if self.status == "neither":
            return "not proven best"
        if self.status == "beats published":
            return f"{self.status}; {best}" if best else self.status
        if self.status == "proven best":
            return f"{self.status}: {best}"
        if any(claim.scope.is_general for claim, _ in said):
            return best
        return f"{self.status}: {', '.join(claim.objective.name for claim, _ in said)}"

    @property
    def text(self) -> str:
        """The sentences, with one that admits what is not proven."""
        sentences = list(self.sentences)
        if self.unproven:
            sentences.insert(0, f"It is not proven that no other answer {self.unproven.better}.")
        elif self.status == "neither":
            sentences.insert(0, "It is not proven best, nor known to beat a published code.")
        return " ".join(sentences)

    @property
    def statement(self) -> str:
        """The text after the label, for where there is no badge to show that."""
        if self.status == "neither":
            return self.text
        return f"{self.label[0].upper()}{self.label[1:]}. {self.text}"

    def to_json(self) -> JsonObject:
        """What ``--json`` prints and a JSON export holds."""
        return {
            "status": self.status,
            "objectives": self.objectives,
            "beats_published": self.beats_published,
            "text": self.text,
        }


def judge(
    theory: Theory, facts: Facts, proofs: Iterable[Proof] = (), asked: Problem | None = None
) -> Assessment:
    """How good a code is: as an answer to the problem ``asked``, or else for what it does itself.

    ``proofs`` are those of trusted runs, in whose scope the code lies.
    """
    if asked and not asked.objective.facts:  # A count prefers no code to another.
        asked = None
    best = best_by(theory, facts, proofs, asked)
    deciding = [proof for proof in best if not asked or proof.claim.objective == asked.objective]
    remarks = list(theory.literature(facts))
    beats = any(remark.beats for remark in remarks)
    status: Status = "beats published" if beats else "best of its kind" if deciding else "neither"
    if any(proof.claim.scope.is_general for proof in deciding):
        status = "proven best"
    sentences = [proof.sentence for proof in best[:_MOST_SAID]] + [r.text for r in remarks]
    unproven = asked.objective if asked and not deciding else None
    return Assessment(status, beats, tuple(sentences), tuple(best), unproven)


def best_by(
    theory: Theory, facts: Facts, proofs: Iterable[Proof], asked: Problem | None
) -> list[Proof]:
    """For each objective by which a code is best, the widest proof. The one asked for is first."""
    question = asked and asked.question
    if question and not question.admits(facts):
        return []
    holding = [
        proof
        for proof in (*map(Proof, theory.optima(facts, question)), *proofs)
        if _is_met(proof.claim, facts) and (not question or question.implies(proof.claim.question))
    ]

    def order(proof: Proof) -> tuple[object, ...]:
        """The size before other figures, and a bound before a run: the same in every catalog."""
        objective, is_narrow = proof.claim.objective, not proof.claim.scope.is_general
        is_aside = asked is not None and objective != asked.objective
        figures = _SIZES.get(objective.facts[0], len(_SIZES)), len(objective.facts), objective.name
        return is_aside, is_narrow, figures, isinstance(proof.run, str), proof.run or 0

    widest: dict[str, Proof] = {}
    for proof in sorted(holding, key=order):
        widest.setdefault(proof.claim.objective.name, proof)
    return list(widest.values())


def ruled_out_by(theory: Theory, asked: Question, proofs: Iterable[Proof]) -> Proof | None:
    """The proof that a question has no answer, if there is one. One of narrower scope is none."""
    for proof in proofs:
        claim = proof.claim
        if claim.is_empty and claim.scope.is_general and asked.implies(claim.question):
            return proof
    obstacle = theory.obstacle(asked)
    return Proof(obstacle) if obstacle else None


def _is_met(claim: Claim, facts: Facts) -> bool:
    is_at_bound = claim.ranks and claim.objective.value_of(facts) == claim.bound
    return is_at_bound and claim.question.admits(facts)
