"""What a search for partitioned codes claims: the largest dimension, or the shortest length."""

from dataclasses import replace

from parityforge.base.content import JsonObject
from parityforge.claims.claim import SEARCH, Claim, Scope
from parityforge.claims.question import MOST_DATA, SHORTEST, Objective
from parityforge.constructions.linear.questions import LINEAR, Protection
from parityforge.search.result import Result

PURE, CYCLIC = "pure", "cyclic"
"""The narrower scopes: codes whose C itself has distance d1, and cyclic codes."""

FRONT = Objective("Pareto front", ())


def size_claims(
    protection: Protection, length: int | None, dimension: int | None, kind: str, result: Result
) -> list[Claim]:
    """By the bound on all linear codes; and if the search has done more, by that among its kind.

    A search for a front has no one best code. It proves each code of the front best for the
    distances that the code has.
    """
    details, searched = result.details, Scope(kind, result.space)
    if searched.is_general:
        searched = LINEAR
    question = protection.question(length=length, dimension=dimension)
    claim = Claim(question, MOST_DATA if length else SHORTEST, LINEAR)
    if best := details.get("best"):
        claim = replace(claim, value=(best[claim.objective.facts[0]],))
    if (bound := details.get("bound")) and protection.d1 + protection.d0 > 2:
        limit, evidence = bound["value"], f"the {bound['name']} bound"
        claim = replace(claim, bound=(limit,) if limit else None, evidence=evidence)
        claim = replace(claim, is_empty=not limit)
    claims = [claim]
    if result.exhausted and not claim.is_settled:
        covered = replace(claim, scope=searched, bound=claim.value, evidence=SEARCH)
        claims.insert(0, replace(covered, is_empty=best is None))
    if "front" not in details:
        return claims
    front = details["front"] if result.exhausted else []
    size = (len(front),) if result.exhausted else None
    points = [_front_claim(protection.order, length, point, kind) for point in front]
    return [Claim(question, FRONT, searched, size, size), *claims, *points]


def _front_claim(order: int, length: int | None, point: JsonObject, kind: str) -> Claim:
    question = Protection(order, point["d1"], point["d0"]).question(length=length)
    scope, most = Scope(kind, f"the partitioned cyclic codes {question.words}"), point["dimension"]
    return Claim(question, MOST_DATA, scope, (most,), (most,))
