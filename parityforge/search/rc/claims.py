"""What a search for a disk code claims: the fewest fatal losses, within the space that it names."""

from parityforge.claims.claim import SEARCH, Claim, Scope
from parityforge.claims.question import Question
from parityforge.constructions.disk_family import FEWEST_CLUSTERED
from parityforge.search.result import Result


def loss_claims(question: Question, kind: str, result: Result) -> list[Claim]:
    """The claim on the fewest fatal losses.

    It holds only among the codes searched, never among all codes. ``kind`` names that scope.
    """
    details, scope = result.details, Scope(kind, result.space)
    value = (details["fatal_clustered"], details["fatal"]) if "fatal" in details else None
    counted = (0, details["least_fatal"]) if "least_fatal" in details else None
    if result.exhausted and (value is None or value != counted):
        return [Claim(question, FEWEST_CLUSTERED, scope, value, value, SEARCH, value is None)]
    return [Claim(question, FEWEST_CLUSTERED, scope, value, counted, "a counting bound")]
