from itertools import combinations
from itertools import product as tuples

import numpy as np
import pytest

from parityforge.algebra import syndromes
from parityforge.algebra.field import BINARY, Field
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.syndromes import SyndromeTable
from tests.support.codewords import random_matrix


def spelled(error, length):
    return [error.get(cell, 0) for cell in range(length)]


def plain_syndrome(check, field, error):
    total = np.zeros(len(check), dtype=np.int64)
    for cell, value in error.items():
        total = field.add(total, field.multiply(check[:, cell], value))
    return tuple(total.tolist())


@pytest.mark.parametrize(
    ("length", "heaviest", "largest"),
    [
        (0, 1, 1),
        (5, 0, 1),
        (3, 5, 2),
        (7, 3, 3),
        (255, 2, 1),
        (256, 2, 1),
        (257, 1, 1),
        (2, 1, 256),
    ],
)
def test_light_patterns_are_all_there_and_in_order(length, heaviest, largest):
    expected = [
        dict(zip(cells, values, strict=True))
        for weight in range(heaviest + 1)
        for cells in combinations(range(length), weight)
        for values in tuples(range(1, largest + 1), repeat=weight)
    ]
    patterns = Patterns.up_to_weight(length, heaviest, largest)
    assert patterns.supports() == [tuple(error) for error in expected]
    assert patterns.values[patterns.values != 0].tolist() == [
        value for error in expected for value in error.values()
    ]


@pytest.mark.parametrize("order", [2, 3, 4, 9, 251, 256, 65536])
@pytest.mark.parametrize("rows", [0, 2, 21, 22, 64, 65, 129])
def test_a_table_of_any_errors_agrees_with_a_dictionary(order, rows, monkeypatch):
    monkeypatch.setattr(syndromes, "_SYMBOLS_AT_ONCE", 2**12)
    field, random, length = Field.of(order), np.random.default_rng([order, rows]), 9
    check = random_matrix(random, rows, length, field)
    check[:-2] *= rows % 3 != 0  # Then only the last word tells the syndromes apart.
    errors = [
        {int(cell): int(random.integers(1, min(order, 300))) for cell in cells}
        for cells in (random.permutation(length)[: random.integers(5)] for _ in range(40))
    ]
    listed, expected = errors[:20], {}
    for error in listed:
        expected.setdefault(plain_syndrome(check, field, error), error)
    table = SyndromeTable(check, field, Patterns.of(listed[:3]).then(Patterns.of(listed[3:])))
    asked = [plain_syndrome(check, field, error) for error in errors]
    found, known = table.look_up(np.array(asked, dtype=field.dtype))
    assert known.tolist() == [syndrome in expected for syndrome in asked]
    assert found.tolist() == [spelled(expected.get(syndrome, {}), length) for syndrome in asked]
    assert list(table.supports().values()) == [tuple(error) for error in expected.values()]
    if order == 2:
        assert list(table.supports()) == [sum(b << i for i, b in enumerate(s)) for s in expected]
    if len(expected) == len(listed):
        assert table.clash() is None
    else:
        first, second = (plain_syndrome(check, field, dict(enumerate(e))) for e in table.clash())
        assert first == second


def test_a_clash_names_the_two_errors():
    check = np.array([[1, 0, 1, 1], [0, 1, 1, 0], [0, 0, 0, 1]])
    singles = Patterns.up_to_weight(4, 1)
    assert SyndromeTable(check, BINARY, singles).clash() is None
    clash = SyndromeTable(check, BINARY, singles.then(Patterns.of([range(2)]))).clash()
    assert clash.tolist() == [[0, 0, 1, 0], [1, 1, 0, 0]]


def test_an_empty_table_knows_nothing():
    table = SyndromeTable(np.eye(2, dtype=np.uint8), BINARY, Patterns.of([]))
    errors, known = table.look_up(np.array([[0, 0], [1, 0]]))
    assert (errors.any(), known.any(), table.clash(), table.supports()) == (False, False, None, {})
