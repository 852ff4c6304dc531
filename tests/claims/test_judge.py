"""The judge, on claims that are made up here."""

from itertools import product

import pytest

from parityforge.claims.claim import Claim, Proof, Scope
from parityforge.claims.judge import Theory, judge, ruled_out_by
from parityforge.claims.question import MOST_DATA, SHORTEST, Problem, Question

ALL, SOME = Scope.every("code"), Scope("some", "some codes")
CODE = {"subject": "word", "length": 12, "dimension": 8, "d1": 3}


def asking(dimension, d1):
    return Question.of("word", dimension=(">=", dimension), d1=(">=", d1))


def shortest(dimension, d1, length, scope=ALL):
    return Proof(Claim(asking(dimension, d1), SHORTEST, scope, (length,), (length,)), run=1)


def test_a_question_implies_another_only_if_it_has_no_more_answers():
    relations = product(("=", ">=", "<=", "divides"), range(1, 5))
    questions = [Question.of("word", x=condition) for condition in relations]
    for one, other in product(questions, repeat=2):
        answers = [
            {x for x in range(1, 9) if question.admits({"subject": "word", "x": x})}
            for question in (one, other)
        ]
        assert not one.implies(other) or answers[0] <= answers[1]
        assert one.implies(one)


@pytest.mark.parametrize(
    ("proof", "asked", "label"),
    [
        (shortest(8, 3, 12), None, "proven best: shortest"),
        (shortest(8, 3, 12, SOME), None, "best of its kind: shortest"),
        (shortest(8, 3, 11), None, "not proven best"),
        (shortest(9, 3, 12), None, "not proven best"),
        (shortest(7, 3, 12), Problem(asking(8, 3), SHORTEST), "proven best: shortest"),
        (shortest(8, 3, 12), Problem(asking(5, 3), SHORTEST), "shortest not proven"),
        (shortest(8, 3, 12), Problem(asking(8, 2), SHORTEST), "shortest not proven"),
        (shortest(8, 3, 12), Problem(asking(8, 3), MOST_DATA), "shortest; most data not proven"),
    ],
)
def test_a_code_is_best_only_for_a_question_and_by_an_objective(proof, asked, label):
    assert judge(Theory(), CODE, [proof], asked).label == label


def test_none_exists_carries_over_to_harder_questions_from_a_general_scope_only():
    def empty(scope):
        return [Proof(Claim(asking(8, 3), SHORTEST, scope, is_empty=True), run=1)]

    assert ruled_out_by(Theory(), asking(9, 4), empty(ALL)).run == 1
    assert ruled_out_by(Theory(), asking(7, 4), empty(ALL)) is None
    assert ruled_out_by(Theory(), asking(9, 4), empty(SOME)) is None


def test_a_claim_goes_through_json_with_its_words():
    claim = shortest(8, 3, 12, SOME).claim
    again = Claim.from_json(claim.to_json())
    assert (again, again.sentence()) == (claim, claim.sentence())
