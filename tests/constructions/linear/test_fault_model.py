import numpy as np
import pytest

from parityforge import (
    DecodingPromise,
    FaultModel,
    InputError,
    LinearCode,
    PartitionedCode,
    hamming,
    reed_solomon,
)
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.fault_bounds import least_checks
from parityforge.constructions.linear.fault_check import collision_in
from parityforge.constructions.linear.polynomial import polynomial_code
from parityforge.constructions.reed_solomon.binary_image import binary_check
from tests.support.fault_models import errors_of_model, is_corrected, keeps

MODELS = [
    FaultModel(burst=3),
    FaultModel(1, 2, symbol_bits=4, detect_symbols=1),
    FaultModel(symbol_bits=2, correct_symbols=1, detect_symbols=2),
    FaultModel(0, 1, correct_shapes=("11", "1101"), detect_shapes=("101",)),
    FaultModel(1, 2, burst=2, symbol_bits=3, correct_symbols=1),
]
LENGTH = 11


@pytest.mark.parametrize("model", MODELS)
def test_the_checker_and_the_decoder_agree_with_the_definitions(model):
    corrected, detected = errors_of_model(model, LENGTH)
    assert sorted(errors_of(model.corrected, LENGTH).words(LENGTH).tolist()) == sorted(
        corrected.tolist()
    )
    random, verdicts = np.random.default_rng(0), set()
    for rows in [5, 6, 7, 8, 9, 10] * 4:
        check = np.hstack([random.integers(2, size=(rows, LENGTH - rows)), np.eye(rows, dtype=int)])
        code = LinearCode.from_check(check).with_promise(model)
        verdict = code.check()
        verdicts.add(verdict.valid)
        assert verdict.valid == keeps(check, corrected, detected)
        if verdict.valid:
            assert rows >= least_checks(model, LENGTH)
            assert not code.decode(corrected).messages.any()
            assert not code.decode(detected).ok.any()
            continue
        first, second = (np.isin(range(LENGTH), cells) for cells in verdict.witness["errors"])
        assert (first != second).any()
        assert not (check @ (first ^ second) % 2).any()
        assert is_corrected(model, int(first @ (1 << np.arange(LENGTH))), LENGTH)
        assert (np.vstack([corrected, detected]) == second).all(axis=1).any()
    assert verdicts == {False, True}


def test_errors_that_differ_by_a_masking_word_may_share_a_syndrome():
    g1, g0 = [[1, 0, 1, 0, 1, 0, 0, 0]], [[0, 0, 0, 0, 0, 0, 1, 1]]
    code = PartitionedCode.from_generators(g1, g0).with_promise(FaultModel(burst=2))
    assert code.check().valid
    assert not code.decode(errors_of(code.fault_model.corrected, 8).words(8)).messages.any()
    assert not code.linear().with_promise(code.fault_model).check().valid


def test_symbols_too_many_to_list_are_checked_by_rank_at_any_number_of_check_bits():
    for length, checks in (35, 3), (12, 9):
        code = reed_solomon(length, length - checks, field=256)
        check = binary_check(code.matrix("H"), code.field)
        for detected in checks - 1, checks:
            model = FaultModel(symbol_bits=8, correct_symbols=1, detect_symbols=detected)
            collision = collision_in(model, check, check[:0])
            assert (collision is None) == (detected < checks)
        assert not (check[:, [*collision.corrected, *collision.other]].sum(axis=1) % 2).any()


def test_a_plain_model_has_the_id_of_its_decoding_promise():
    code = hamming(3, extended=True)
    assert code.with_promise(FaultModel.asked(adjacent=2)) == code.with_promise(
        DecodingPromise(1, 2, 2)
    )
    assert FaultModel(symbol_bits=1, correct_symbols=1, detect_symbols=2) == FaultModel(1, 2)


def test_beside_a_symbol_runs_are_shapes_and_detect_is_a_guarantee():
    model = FaultModel.asked(adjacent=2, symbol_bits=4, detect_symbols=1)
    assert (model.correct_shapes, model.detect, model.has_runs) == (("11",), 1, False)


def test_the_promise_is_part_of_the_id_and_of_the_definition():
    bare = polynomial_code(74, "0o2651")
    codes = [bare.with_promise(FaultModel(burst=span)) for span in (3, 4, 5)]
    assert [code.check().valid for code in codes] == [True, True, False]
    assert len({bare, *codes}) == 4
    assert LinearCode.from_definition(codes[1].definition(), bare.field) == codes[1]


@pytest.mark.parametrize(
    ("asked", "sentence"),
    [
        ({"symbol_bits": 4}, "Say what to do"),
        ({"correct_symbols": 1}, "need a size"),
        ({"symbol_bits": 4, "correct_symbols": 2, "detect_symbols": 1}, "cannot be 1"),
        ({"correct_shapes": "12"}, "not '12'"),
        ({"detect_shapes": "000"}, "not '000'"),
        ({"burst": -1}, "cannot be -1"),
        ({"burst": 20}, "it has 23,593,022 errors to correct"),
        ({"symbol_bits": 8, "detect_symbols": 3, "burst": 2}, "errors to detect, and the limit"),
    ],
)
def test_a_senseless_or_huge_model_is_refused(asked, sentence):
    with pytest.raises(InputError, match=sentence):
        hamming(6).with_promise(FaultModel.asked(**asked))
