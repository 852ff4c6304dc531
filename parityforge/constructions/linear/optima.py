"""The claims that a word has the greatest distance, or is the shortest by Brouwer's table."""

from collections.abc import Iterator
from dataclasses import replace

from parityforge.base.wording import counted
from parityforge.claims.claim import Claim
from parityforge.claims.question import GREATEST_DISTANCE, Facts, Question
from parityforge.constructions.linear.bounds import SINGLETON, TABLE_BOUND, obstacle, table_allows
from parityforge.constructions.linear.questions import (
    LINEAR,
    WORD,
    Protection,
    data_text,
    over,
    size_optima,
)


def distance_claim(
    length: int, dimension: int, bound: int, order: int, subject: str = WORD
) -> Claim | None:
    """That no linear code of this size has a distance above ``bound``, if that is proven."""
    evidence = obstacle(length, dimension, bound + 1, order)
    if evidence is None:
        return None
    question = Question.of(
        subject,
        f"of {data_text(dimension, order)} in {counted(length, 'cell')}{over(order)}",
        field=("=", order),
        length=("<=", length),
        dimension=(">=", dimension),
    )
    return Claim(question, GREATEST_DISTANCE, LINEAR, None, (bound,), evidence)


def distance_optima(facts: Facts, asked: Question | None) -> Iterator[Claim]:
    """That no linear code has a greater distance, if there is no room for one."""
    numbers, distance = asked.numbers if asked else facts, facts["distance"]
    if not isinstance(distance, int) or not {"length", "dimension"} <= numbers.keys():
        return
    length, dimension = int(numbers["length"]), int(numbers["dimension"])
    if claim := distance_claim(length, dimension, distance, facts["field"], facts["subject"]):
        if claim.evidence == SINGLETON:
            claim = replace(claim, evidence=f"{SINGLETON}, as it is MDS")
        yield replace(claim, value=(distance,))


def tabulated_size_optima(facts: Facts, asked: Question | None) -> Iterator[Claim]:
    """That no word is shorter, or holds more, by the table's upper bounds."""
    for claim in size_optima(facts, asked, _has_room):
        yield replace(claim, evidence=TABLE_BOUND)


def _has_room(length: int, dimension: int, protection: Protection) -> bool:
    """A word's messages make a linear code of distance d1, and those of its dual one of d0."""
    return table_allows(length, dimension, max(protection.d1, protection.d0), protection.order)
