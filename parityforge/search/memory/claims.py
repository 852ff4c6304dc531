"""What a search for a memory word claims: the fewest cells, the fewest ones, no miscorrection."""

from dataclasses import replace

from parityforge.base.wording import counted
from parityforge.claims.claim import SEARCH, Claim, Scope
from parityforge.claims.question import SHORTEST, Question
from parityforge.constructions.linear.questions import LIGHTEST, LINEAR, SAFEST
from parityforge.search.memory.goal import Goal
from parityforge.search.memory.report import has_fewest_ones, has_odd_bound
from parityforge.search.result import Result

SYSTEMATIC, ODD_COLUMNS = "systematic", "odd columns"
"""The scopes of a bound on the ones: every H = [P I], or those whose columns have odd weight."""


def word_claims(goal: Goal, result: Result) -> list[Claim]:
    """One claim for each objective, and first that for the one which the goal optimises."""
    length = _length_claim(goal, result)
    ones, safety = _ones_claim(goal, result, length), _safety_claim(goal, result, length)
    if goal.seeks_safety:
        return [safety, length]
    return [ones, length] if goal.optimize == "ones" or goal.check_bits else [length, ones]


def _sized_question(goal: Goal) -> Question:
    return goal.asked(redundancy=("<=", goal.check_bits)) if goal.check_bits else goal.asked()


def _length_claim(goal: Goal, result: Result) -> Claim:
    claim, best = Claim(goal.asked(), SHORTEST, LINEAR), result.details.get("best")
    if not best:
        return claim
    value, bound = (best["length"],), (result.details["bounds"]["length"],)
    if result.details["proven"]["length"] and value != bound:
        return replace(claim, value=value, bound=value, evidence=SEARCH)
    return replace(claim, value=value, bound=bound, evidence=goal.length_evidence)


def _ones_claim(goal: Goal, result: Result, length: Claim) -> Claim:
    """Every code has a systematic H, so the bound binds all the codes of the least length."""
    claim, best = Claim(_sized_question(goal), LIGHTEST, LINEAR), result.details.get("best")
    if not best:
        return claim
    value = best["length"], best["ones"] + best.get("masking_ones", 0), best["heaviest_row"]
    if not has_fewest_ones(goal, best):
        return replace(claim, value=value)
    scope = Scope(SYSTEMATIC, "the codes of this size and distance with a systematic H")
    if goal.stuck:
        scope = Scope(SYSTEMATIC, "the systematic codes of this shape whose C has distance d1")
    if has_odd_bound(goal, best):
        scope = Scope(ODD_COLUMNS, f"{scope.words}, if their columns have odd weight")
    elif length.is_settled and not goal.stuck and not goal.check_bits:
        words = f"{claim.question.words}, in {counted(best['length'], 'cell')} and systematic form,"
        claim, scope = replace(claim, question=replace(claim.question, words=words)), LINEAR
    evidence = "counting the lightest columns"
    return replace(claim, scope=scope, value=value, bound=value, evidence=evidence)


def _safety_claim(goal: Goal, result: Result, length: Claim) -> Claim:
    """Only a share of zero is proven the least."""
    claim, best = Claim(_sized_question(goal), SAFEST, LINEAR), result.details.get("best")
    if not best or best.get("miscorrection") is None:
        return claim
    value = best["length"], best["miscorrection"]
    if best["miscorrection"]:
        return replace(claim, value=value)
    scope = LINEAR if length.is_settled else Scope("length", "the codes of this length")
    return replace(claim, scope=scope, value=value, bound=value, evidence="miscorrecting none")
