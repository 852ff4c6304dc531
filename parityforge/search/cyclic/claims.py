"""What a cyclic search claims: how many codes there are, which may be none."""

from parityforge.claims.claim import Claim, Scope
from parityforge.claims.question import COUNT, Question
from parityforge.constructions.cyclic.family import CYCLIC
from parityforge.search.cyclic.shape import Shape
from parityforge.search.result import Result


def count_claims(shape: Shape, result: Result) -> list[Claim]:
    """The count is exact once the space is exhausted. A multiplier narrows the scope."""
    question = Question.of(
        CYCLIC,
        shape.sizes,
        length=("=", shape.length),
        redundancy=("=", shape.redundancy),
        parity_cells=("=", shape.parity_cells),
        period=("divides", shape.period),
    )
    scope = Scope.every(f"{shape.kind} code")
    if shape.multiplier != 1:
        scope = Scope(f"multiplier {shape.multiplier}", result.space)
    if not result.exhausted:
        return [Claim(question, COUNT, scope)]
    count = result.details["count"]
    return [Claim(question, COUNT, scope, (count,), (count,), is_empty=not count)]
