from itertools import product

import numpy as np
import pytest

from parityforge import FaultModel, InputError, LinearCode, MemorySpec
from parityforge.checkers.faults.collision import find_collision
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.columns import matrix_of
from parityforge.constructions.linear.fault_bounds import least_checks
from parityforge.constructions.linear.fault_questions import fault_question
from parityforge.constructions.registry import facts_of
from parityforge.search.memory.faults import backtrack, symbols
from parityforge.search.memory.faults.errors import errors_in
from parityforge.search.memory.faults.matrices import Attempt
from parityforge.search.plan import steady
from tests.support.fault_models import errors_of_model, keeps
from tests.support.serial import run_serially

X4, X8 = {"symbol_bits": 4}, {"symbol_bits": 8}


def search(most_units=0, **asked):
    found = run_serially(MemorySpec(**asked), most_units)
    [code], [parameters] = found.codes, found.parameters
    assert found.report.details["best"].items() <= parameters.items()
    return code, parameters, found.report


@pytest.mark.parametrize(
    ("asked", "length", "is_proven"),
    [
        ({"data_bits": 16, "correct": 0, "detect": 0, "detect_shapes": "11,101"}, 18, False),
        ({"data_bits": 64, "burst": 3}, 73, True),
        ({"data_bits": 64, "burst": 4}, 74, True),
        ({"data_bits": 64, "correct_symbols": 1, **X4}, 73, True),
        ({"data_bits": 128, "correct_symbols": 1, **X8}, 144, True),
        ({"data_bits": 128, "correct_symbols": 1, "detect_symbols": 2, **X4}, 144, False),
    ],
)
def test_the_first_word_has_the_best_known_length(asked, length, is_proven):
    code, _, report = search(**asked)
    assert (code.length, report.exhausted) == (length, is_proven)
    assert code.information_set.tolist() == list(range(asked["data_bits"]))


def test_sec_ded_that_detects_a_nibble_takes_232_ones():
    _, parameters, _ = search(1, data_bits=64, detect_symbols=1, **X4)
    assert (parameters["length"], parameters["ones"], parameters["heaviest_row"]) == (72, 232, 29)


@pytest.mark.parametrize("stuck", [1, 2, 3])
def test_a_word_masks_stuck_cells_and_then_corrects_a_burst(stuck):
    code, _, _ = search(data_bits=12, burst=3, stuck=stuck)
    random, errors = np.random.default_rng(0), errors_of(code.fault_model.corrected, code.length)
    messages = random.integers(2, size=(len(errors), 12))
    defects = np.full((len(errors), code.length), -1)
    for row in defects:
        row[random.choice(code.length, stuck, replace=False)] = random.integers(2, size=stuck)
    stored = code.encode(messages, defects)
    assert not stored.conflicts.any()
    assert np.array_equal(code.decode(stored.words ^ errors.words(code.length)).messages, messages)


@pytest.mark.parametrize(
    "model",
    [
        FaultModel(burst=2),
        FaultModel(0, 1, correct_shapes=("11",)),
        FaultModel(0, 0, correct_shapes=("101", "111"), detect_shapes=("11",)),
        FaultModel(0, 1, symbol_bits=3, detect_symbols=1, correct_shapes=("1001",)),
    ],
)
def test_exhaustion_and_the_bound_agree_with_trying_every_matrix(model):
    answers = set()
    for length, rows in (3, 3), (4, 2), (4, 3), (4, 4), (5, 3):
        errors = errors_of_model(model, length)
        columns = np.array(list(product(range(2**rows), repeat=length)))
        known, others = (np.bitwise_xor.reduce(columns[:, None] * e, axis=2) for e in errors)
        clashes = (known[:, :, None] == np.hstack([known, others])[:, None]).sum(axis=(1, 2))
        exists = bool((clashes == known.shape[1]).any())
        found = backtrack.exhaust(errors_in(model, length), rows, 1e7, steady)
        assert found.is_exhausted != exists
        assert not exists or keeps(matrix_of(found.columns, rows), *errors)
        assert not exists or rows >= least_checks(model, length)
        answers.add(exists)
    assert answers == {False, True}


def test_exhaustion_proves_a_length_that_counting_does_not():
    asked = {"data_bits": 8, "correct_shapes": "101,1101", "detect": 2}
    plan = MemorySpec(**asked).plan()
    tally = plan.new_tally()
    assert not plan.report(tally, "partial").exhausted
    for task in {"checks": 7, "exhaust": 2}, {"checks": 6, "exhaust": 2}:
        plan.absorb(tally, plan.work(task, steady).result)
    report = plan.report(tally, "partial")
    assert report.exhausted
    assert (report.details["best"]["length"], report.details["bounds"]["length"]) == (15, 14)


@pytest.mark.parametrize("turn", [1, 2])
@pytest.mark.parametrize("is_balanced", [False, True])
def test_every_method_keeps_the_model(turn, is_balanced):
    model = FaultModel(1, 2, symbol_bits=2, correct_symbols=1, detect_shapes=("1011",))
    found = Attempt(model, 13, 8, turn, 0, steady, is_balanced, True, effort=1e6).matrices()
    assert found
    for check in found:
        assert keeps(check, *errors_of_model(model, 13))
        assert np.array_equal(check[:, 5:], np.eye(8))
        assert not is_balanced or not (check.sum(axis=1) % 2).any()


@pytest.mark.parametrize(
    ("bits", "correct", "detect", "length", "rows"),
    [
        (3, 1, 1, 27, 6),  # Reed-Solomon, doubly extended.
        (3, 1, 1, 51, 7),  # Hong and Patel.
        (2, 1, 1, 82, 7),
        (3, 1, 2, 30, 9),  # A hyperoval.
        (2, 1, 2, 34, 8),  # An elliptic quadric.
        (2, 2, 2, 17, 11),  # Symbols within those of GF(8).
        (3, 1, 2, 29, 10),  # A row to spare.
    ],
)
def test_each_construction_for_symbols_reaches_its_length(bits, correct, detect, length, rows):
    model = FaultModel(symbol_bits=bits, correct_symbols=correct, detect_symbols=detect)
    check = symbols.symbol_check(model, length, rows, np.random.default_rng(0), steady)
    assert np.array_equal(check[:, length - rows :], np.eye(rows))
    assert find_collision(check, check[:0], model.corrected, model.detected) is None


def test_a_question_about_one_kind_of_fault_admits_no_code_for_another():
    models = [
        FaultModel(burst=3),
        FaultModel(symbol_bits=3, correct_symbols=1),
        FaultModel(symbol_bits=2, correct_symbols=1),
        FaultModel(1, correct_shapes=("1001",)),
        FaultModel(1, 2, symbol_bits=4, detect_symbols=1),
    ]
    bare = LinearCode.from_generator([[1] * 12])
    for own in models:
        facts = facts_of("linear", 2, bare.with_promise(own).check().require())
        assert [model for model in models if fault_question(model, 1).admits(facts)] == [own]


def test_equal_questions_are_one_spec_and_a_huge_one_is_refused_at_once():
    spelt = (MemorySpec(data_bits=8, correct_shapes=s) for s in ("1001,101", [101, 1001]))
    assert len({spec.digest() for spec in spelt}) == 1
    with pytest.raises(InputError, match="too large to check"):
        MemorySpec(data_bits=512, symbol_bits=16, correct_symbols=2).plan()


def test_locators_come_before_the_ones_and_are_offered_where_they_cost_a_cell():
    plan = MemorySpec(data_bits=32, correct=2).plan()
    tally = plan.new_tally()
    [first] = plan.harvest(tally)
    bare = {"family": "linear", "definition": first.with_locators(None).definition()}
    for length, is_offered in (45, False), (44, True):
        figures = {"length": length, "redundancy": length - 32, "ones": 180, "heaviest_row": 20}
        plan.absorb(tally, {"answer": bare | {"figures": figures}})
        summary = plan.report(tally, "partial").summary
        assert ("180 ones" in summary) == is_offered
        assert ("--check-bits 13 gives a word of 45 cells with locators" in summary) == is_offered
    assert search(1, data_bits=32, correct=2, check_bits=13)[0].locators
