from itertools import permutations, product

import numpy as np
import pytest

from parityforge.base.errors import InputError
from parityforge.constructions.linear.classical import bch, hamming
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.data_cells import cells_text, non_unit_cells
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.registry import code_from_definition, family

CHECKS_FIRST = [[1, 0, 0, 1, 1, 0, 1], [0, 1, 0, 1, 0, 1, 1], [0, 0, 1, 0, 1, 1, 1]]


@pytest.mark.parametrize("order", [2, 3, 4])
def test_any_cells_that_tell_the_words_apart_hold_the_data(order):
    usual = LinearCode.from_generator(
        [[1, 0, 0, 1, 1], [0, 1, 0, order - 1, 0], [0, 0, 1, 0, 1]], order
    )
    messages = list(product(range(order), repeat=3))
    words = usual.encode(messages).words
    ids = []
    for cells in map(list, permutations(range(5), 3)):
        word_of = {tuple(word[cells]): word.tolist() for word in words}
        if len(word_of) < len(words):
            with pytest.raises(InputError, match=r"cell \d is fixed by the other data cells"):
                usual.with_data_cells(cells)
            continue
        code = LinearCode.from_check(usual.matrix("H"), order, data_cells=cells)
        expected = [word_of[message] for message in messages]
        assert code.encode(messages).words.tolist() == expected
        assert np.array_equal(code.decode(expected).messages, messages)
        assert code_from_definition("linear", order, code.definition()) == code
        assert code.with_data_cells(None) == usual
        ids.append(code.id)
    assert len(set(ids)) == len(ids) > 6


def test_the_default_cells_keep_the_released_id_and_definition():
    for cells in (None, [0, 1, 2, 3], range(4)):
        code = LinearCode.from_check(CHECKS_FIRST, data_cells=cells)
        assert code.id == "f06fb99966e562415da5ecef17bbaa61"
        assert code.definition() == {"check": CHECKS_FIRST}


def test_the_cells_outlast_a_promise_and_leave_the_figures_alone():
    usual, promise = bch(15, 5), DecodingPromise(1, 3, 1)
    moved = usual.with_data_cells(range(14, 7, -1))
    code = moved.with_promise(promise)
    assert code == usual.with_promise(promise).with_data_cells(range(14, 7, -1)) != moved
    assert code_from_definition("linear", 2, code.definition()) == code
    assert code.check() == usual.with_promise(promise).check()
    word = code.encode([1, 1, 0, 1, 0, 0, 0]).words[0]
    assert word[8:].tolist() == [0, 0, 0, 1, 0, 1, 1]
    word[14] ^= 1
    assert code.decode(word).messages.tolist() == [[1, 1, 0, 1, 0, 0, 0]]
    assert "with its data in cells 14-8." in code.describe()


def test_a_code_built_on_another_does_not_depend_on_its_cells():
    usual = bch(15, 5, 4)
    moved = usual.with_data_cells(range(14, 14 - usual.dimension, -1))
    build = family("partially-stuck").constructions()["partially-stuck-all-one"]
    assert build(moved, 2) == build(usual, 2)
    assert np.array_equal(build(moved, 2).matrix("G"), build(usual, 2).matrix("G"))


@pytest.mark.parametrize(
    ("cells", "complaint"),
    [
        ([3, 4, 5], "each of its 4 data symbols, but the list has 3"),
        ([], "but the list has 0"),
        ([3, 4, 5, 7], "no cell 7: the cells are 0 to 6"),
        ([3, 4, 5, -1], "no cell -1"),
        ([3, 4, 5, 2**40], "no cell"),
        ([3, 4, 5, 4], "Cell 4 is named twice"),
        ([[3, 4], [5, 6]], "flat list"),
        ([3, 4, 5, 6.5], "whole numbers"),
    ],
)
def test_bad_cells_are_refused(cells, complaint):
    with pytest.raises(InputError, match=complaint):
        LinearCode.from_check(CHECKS_FIRST, data_cells=cells)


@pytest.mark.parametrize(
    ("check", "cells"),
    [
        (CHECKS_FIRST, "3-6"),
        ([*CHECKS_FIRST, [0] * 7], "3-6"),
        (hamming(3).matrix("H"), "0-3"),
        ([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]], "2,4-6"),
        ([[1, 1, 1, 1]], "0-2"),
        ([[1, 0, 1, 1, 1], [0, 1, 0, 1, 1]], "2-4"),
        ([[2, 0, 1, 1], [0, 2, 1, 2]], "2,3"),
    ],
)
def test_the_cells_beside_the_unit_columns(check, cells):
    assert cells_text(non_unit_cells(np.array(check))) == cells


def test_a_row_without_a_unit_column_leaves_the_cells_open():
    check = np.array(CHECKS_FIRST)
    assert non_unit_cells(check[:, 1:]) is None
    assert non_unit_cells(np.vstack([check, check[0] ^ check[1]])) is None
