import numpy as np
import pytest

from parityforge import InputError, minimum_distance
from parityforge.algebra import jit
from parityforge.algebra.field import BINARY
from parityforge.algebra.linear import rank
from parityforge.checkers.distance.short_codes import settle_short
from tests.support.codewords import all_words, random_matrix


def assert_settles(rows, distance, at_least, target):
    lower, word = settle_short(rows, at_least, target)
    upper = np.count_nonzero(word)
    assert rank(np.vstack([rows, word])) == rank(rows)
    assert lower <= distance <= upper
    if target is None or target > rows.shape[1]:
        assert lower == upper
    else:
        assert lower >= target or upper < target


@pytest.mark.parametrize("compiled", [True, False])
def test_bounds_agree_with_listing_every_word(compiled, monkeypatch):
    """Sparse matrices have dependent rows, zero columns and overlapping information sets."""
    monkeypatch.setattr(jit, "_lines_left", 0 if compiled else np.inf)
    random = np.random.default_rng(1)
    for length in [*random.integers(1, 36, 400 if compiled else 12), 63, 64, 65, 127, 128]:
        height = random.integers(1, min(length, 12 if compiled else 6) + 1)
        rows = random_matrix(random, height, length, BINARY, random.choice([0.2, 0.5, 1]))
        weights = np.count_nonzero(all_words(rows, BINARY), axis=1)
        if not weights.any():
            assert settle_short(rows, 1, 2) is None
            continue
        distance = int(weights[weights > 0].min())
        for target in (0, distance - 1, distance, distance + 1, distance + 3, length + 5):
            assert_settles(rows, distance, random.integers(distance + 1), target)


def test_larger_codes_agree_with_the_planned_search():
    random = np.random.default_rng(2)
    for _ in range(40):
        height = random.integers(16, 25)
        rows = random_matrix(random, height, 2 * height + random.integers(8), BINARY, 1)
        distance = minimum_distance(rows, outside=rows[:0]).to_json()
        for target in (None, distance, distance + 1, distance + 4):
            assert_settles(rows, distance, 1, target)


def test_a_code_that_takes_more_work_is_left_to_the_planned_search():
    rows = np.random.default_rng(3).integers(2, size=(50, 120), dtype=np.uint8)
    assert settle_short(rows, 1, 14) is None


def test_a_false_bound_from_the_caller_is_noticed():
    with pytest.raises(InputError, match="not at least 4: a word weighs 3"):
        minimum_distance([[1, 1, 1, 0, 0, 0]], at_least=4)
