from itertools import product

import numpy as np
import pytest

from parityforge.algebra.field import BINARY
from parityforge.constructions.partitioned.shape import Demand
from parityforge.search.partitioned.constructed.first_answer import construct, shortest
from parityforge.search.partitioned.question import Question
from parityforge.search.partitioned.spec import PartitionedSpec
from tests.support.codewords import corrupt
from tests.support.serial import run_serially


def shortened_bch_length(dimension, d1, d0):
    """k + m (t1 + t0), and a cell for each even distance, in the least field that holds them."""
    lengths = (dimension + sum(m * ((d - 1) // 2) + 1 - d % 2 for d in (d1, d0)) for m in range(17))
    return next(length for m, length in enumerate(lengths) if length < 2**m)


def assert_stores(code, d1, d0):
    random, order = np.random.default_rng(0), code.field.order
    messages = random.integers(order, size=(12, code.dimension))
    defects = np.full((12, code.length), -1)
    for row in defects:
        row[random.choice(code.length, d0 - 1, replace=False)] = random.integers(order, size=d0 - 1)
    encoded = code.encode(messages, defects)
    assert not encoded.conflicts.any()
    received = corrupt(random, encoded.words, code.field, (d1 - 1) // 2, 0)[0]
    assert np.array_equal(code.decode(received).messages, messages)


@pytest.mark.parametrize(
    ("dimension", "d1", "d0"),
    [
        *[(128, 7, 3), (256, 5, 5), (512, 1, 7), (512, 3, 5), (512, 5, 5), (512, 7, 7)],
        *[(1024, 9, 5), (4096, 5, 5), (300, 6, 6), (333, 8, 3), (700, 2, 9), (256, 4, 4)],
    ],
)
def test_no_longer_than_the_shortened_bch_word(dimension, d1, d0):
    code = construct(Question(None, dimension, Demand(2, d1, d0)))
    found = code.check().require()
    assert found["length"] <= shortened_bch_length(dimension, d1, d0)
    assert (found["dimension"], found["d1"], found["d0"]) == (dimension, d1, d0)
    assert_stores(code, d1, d0)


# Each length is that of a word found by sampling the code of the products, in the field of 2^m.
@pytest.mark.parametrize(
    ("dimension", "d1", "d0", "length"),
    [(36, 11, 11, 116), (38, 10, 9, 103), (66, 9, 11, 139), (190, 11, 11, 280), (127, 12, 7, 192)],
)
def test_many_rows_can_be_orthogonal_in_a_small_field(dimension, d1, d0, length):
    code = construct(Question(None, dimension, Demand(2, d1, d0)))
    assert code.length <= length
    assert Question(None, dimension, Demand(2, d1, d0)).accepts(code.check(0).require())
    assert_stores(code, d1, d0)


@pytest.mark.parametrize(
    ("order", "dimension", "d1", "d0"),
    [(2, 16, 5, 5), (2, 32, 7, 2), (2, 64, 7, 3), (2, 40, 6, 4), (3, 40, 4, 3), (4, 30, 4, 3)],
)
def test_the_locators_claim_no_more_than_enumeration_finds(order, dimension, d1, d0):
    code = construct(Question(None, dimension, Demand(order, d1, d0)))
    found = code.with_locators(None).check().require()
    assert found == code.check().require()
    assert found["d1"] >= d1
    assert found["d0"] >= d0


@pytest.mark.parametrize(
    ("order", "dimension", "d1", "d0", "length"),
    [(3, 200, 4, 4, 200 + 2 * 11), (16, 100, 5, 4, 100 + 7 + 5), (5, 90, 3, 3, 90 + 2 * 4)],
)
def test_other_fields_cost_only_the_rows_of_two_bch_codes(order, dimension, d1, d0, length):
    code = construct(Question(None, dimension, Demand(order, d1, d0)))
    assert code.length <= length
    assert code.check(0).valid
    assert_stores(code, d1, d0)


def test_an_easier_question_never_gets_a_longer_word():
    ranges = range(104, 108), range(4, 7), range(2, 5)
    lengths = [shortest(k, Demand(2, d1, d0), 999).length for k, d1, d0 in product(*ranges)]
    table = np.reshape(lengths, list(map(len, ranges)))
    assert all((np.diff(table, axis=axis) >= 0).all() for axis in range(3))


@pytest.mark.parametrize(("length", "d1", "d0"), [(400, 5, 3), (401, 6, 6), (130, 5, 2)])
def test_the_two_questions_agree(length, d1, d0):
    demand = Demand(2, d1, d0)
    code = construct(Question(length, None, demand))
    assert code.length == length
    assert shortest(code.dimension + 1, demand, length) is None
    assert code.locators.distance >= d1
    assert Question(length, None, demand).accepts(code.check().require())
    assert_stores(code, d1, d0)


def test_two_even_distances_can_cost_a_third_cell():
    # An all-ones row in both H and G0 needs an even length.
    assert shortened_bch_length(92, 4, 2) == 101
    assert shortest(92, Demand(2, 4, 2), 999).length == 102


def test_the_answer_is_there_before_any_unit():
    run = run_serially(PartitionedSpec(dimension=256, d1=5, d0=5), most_units=0)
    assert run.parameters[0]["length"] == run.report.details["best"]["length"] == 292


def test_a_long_word_is_stored_without_its_identity_block():
    code = construct(Question(None, 512, Demand(2, 3, 3)))
    assert len(code.definition()["G1_columns"]) == code.length - 512
    assert type(code).from_definition(code.definition(), BINARY) == code
