"""What a search for partially stuck cells claims: the most messages that its scheme can hold."""

from parityforge.claims.claim import Claim, Scope
from parityforge.claims.question import MOST_MESSAGES, Question
from parityforge.constructions.partially_stuck.family import PARTIALLY_STUCK
from parityforge.search.partially_stuck.goal import Goal
from parityforge.search.result import Result


def message_claims(goal: Goal, result: Result) -> list[Claim]:
    """The ranks that bounds and searches have not ruled out limit the messages."""
    question = Question.of(
        PARTIALLY_STUCK,
        length=("=", goal.length),
        field=("=", goal.field),
        stuck=(">=", goal.stuck),
        errors=(">=", goal.errors),
    )
    found, most = result.details.get("messages"), result.details.get("most_in_space")
    value, bound = (found,) if found else None, (most,) if most else None
    scope, evidence = Scope("scheme", result.space), "ruling out the ranks that would give more"
    return [Claim(question, MOST_MESSAGES, scope, value, bound, evidence, is_empty=most == 0)]
