"""The figures and the promise, held to what the decoder does with every error."""

from itertools import combinations

import numpy as np
import pytest

from parityforge import DecodingPromise, InputError, LinearCode, PartitionedCode, bch, hamming
from parityforge.constructions.limited_magnitude.base_code import BaseCode
from parityforge.constructions.registry import code_from_definition


def errors_of(length, cells):
    errors = np.zeros((len(cells), length), dtype=np.int64)
    for error, places in zip(errors, cells, strict=True):
        error[list(places)] = 1
    return errors


def outcomes(code, cells):
    """For each error, whether the message came back, and whether a wrong one did."""
    message = np.arange(code.dimension) % 2
    decoded = code.decode(code.encode(message).words ^ errors_of(code.length, cells))
    right = (decoded.messages == message).all(axis=1)
    return right, decoded.ok & ~right


def assert_keeps_its_word(code):
    parameters, promise, cells = code.check().require(), code.decoding_promise, range(code.length)
    runs = [tuple(run) for run in promise.runs(code.length)]
    light = [
        error for weight in range(promise.correct + 1) for error in combinations(cells, weight)
    ]
    assert outcomes(code, light + runs)[0].all()
    for weight in range(promise.correct + 1, 0 if runs else promise.detect + 1):
        assert not outcomes(code, list(combinations(cells, weight)))[1].any()
    if "miscorrection" in parameters:
        heavier = set(combinations(cells, parameters["miscorrection_weight"])) - set(runs)
        assert outcomes(code, list(heavier))[1].mean() == pytest.approx(parameters["miscorrection"])
    return parameters


@pytest.mark.parametrize("masking", [0, 2])
def test_random_codes_miscorrect_as_often_as_their_parameters_say(masking):
    random, shares, with_runs = np.random.default_rng(masking), set(), 0
    for _ in range(60):
        rows = random.integers(2, size=(random.integers(3, 7), 14))
        code = LinearCode.from_generator(rows)
        if masking:
            rows = code.matrix("G")
            code = PartitionedCode.from_generators(rows[masking:], rows[:masking])
        shares.add(assert_keeps_its_word(code).get("miscorrection"))
        correct, detect, _ = code.decoding_promise
        for promise in [(1, 1, 1), (1, 1, 2), (1, 2, 3), (2, 2, 3), (0, correct + detect, 0)]:
            promised = code.with_promise(DecodingPromise(*promise))
            if promised.check().valid:
                with_runs += "miscorrection" in assert_keeps_its_word(promised) and promise[2] > 1
    assert len(shares) > 10
    assert with_runs > 10


def test_the_ones_are_those_of_the_matrix_as_given():
    check = hamming(3, extended=True).matrix("H").copy()
    light = LinearCode.from_check(check)
    check[0] = 1
    heavy = LinearCode.from_check(check)
    assert light.id == heavy.id
    figures = [code.check().parameters for code in (light, heavy)]
    assert [(found["ones"], found["heaviest_row"]) for found in figures] == [(16, 4), (20, 8)]
    assert figures[0]["lightest_words"] == 14


def test_a_code_that_could_correct_runs_does_so_only_by_promise():
    code = LinearCode.from_polynomial([1, 0, 1, 1, 1], 7)  # Abramson's code.
    promised = code.with_promise(DecodingPromise(1, 2, 2))
    plain, checked = code.check().parameters, promised.check().require()
    assert plain["adjacent"] == 2
    assert plain["adjacent_miscorrection"] == checked["miscorrection"] == 12 / 15
    assert [found.decode([0, 1, 1, 0, 0, 0, 0]).ok[0] for found in (code, promised)] == [
        False,
        True,
    ]
    assert code_from_definition("linear", 2, promised.definition()) == promised != code
    assert promised.with_promise(None) == code


def test_an_algebraic_decoder_corrects_no_more_than_is_promised():
    code = bch(15, 7).with_promise(DecodingPromise(1, 5, 1))
    assert assert_keeps_its_word(code)["miscorrection_weight"] == 6
    erased = np.arange(15) < 4
    assert code.decode(errors_of(15, [(0, 9), (8, 9)]), erased).ok.tolist() == [True, False]
    assert not BaseCode(code, errors=3).correct(errors_of(15, [(1, 5, 9)])).any()


@pytest.mark.parametrize(
    ("promise", "reason"), [((1, 2, 1), "word of weight 3"), ((1, 1, 2), "Up to 2 adjacent")]
)
def test_a_false_promise_fails_the_check(promise, reason):
    verdict = hamming(3).with_promise(DecodingPromise(*promise)).check()
    assert not verdict.valid
    assert reason in verdict.reason


@pytest.mark.parametrize(
    "promise", [(2, 1, 2), (-1, 1, 0), (0, 1, 2), (1, 3, 2), (1, 2, 4), (1, 9, 1)]
)
def test_a_promise_that_makes_no_sense_is_refused(promise):
    with pytest.raises(InputError):
        hamming(3).with_promise(DecodingPromise(*promise))
