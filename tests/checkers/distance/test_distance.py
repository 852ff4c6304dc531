import numpy as np
import pytest

from parityforge.algebra.field import Field
from parityforge.algebra.linear import rank
from parityforge.algebra.polynomials import generator_polynomial, shifts
from parityforge.base.errors import InputError
from parityforge.checkers.distance import coverage as distance_coverage
from parityforge.checkers.distance import search as distance_search
from parityforge.checkers.distance import short_codes
from parityforge.checkers.distance.cost import cheapest_split
from parityforge.checkers.distance.level import lighter_messages
from parityforge.checkers.distance.minimum import minimum_distance
from parityforge.checkers.weights import weight_distribution
from tests.support.codewords import all_words, random_matrix
from tests.support.outside import shared_file

BINARY = Field.of(2)
MOST_ROWS = {2: 12, 3: 7, 4: 6, 5: 5, 8: 4, 9: 3, 37: 2}


def force(monkeypatch, method):
    """Make counting look free or endless, and listing endless. Levels are what is left."""
    if method != "cheapest":
        monkeypatch.setattr(short_codes, "settle_short", lambda *_: None)
        counting = 0 if method == "counting" else np.inf
        monkeypatch.setattr(distance_search, "enumeration_seconds", lambda *_: counting)
        monkeypatch.setattr(distance_search, "transform_seconds", lambda *_, **__: np.inf)


@pytest.fixture(params=["cheapest", "levels", "counting"])
def method(request, monkeypatch):
    force(monkeypatch, request.param)


def listed_distance(generator, outside, field):
    excluded = {word.tobytes() for word in all_words(outside, field)}
    words = all_words(generator, field)
    words = words[[word.tobytes() not in excluded for word in words]]
    return int(np.count_nonzero(words, axis=1).min(initial=generator.shape[1] + 1))


def assert_witnessed(found, generator, field, outside=None):
    outside = generator[:0] if outside is None else outside
    assert np.count_nonzero(found.word) == found.upper
    assert rank(np.vstack([generator, found.word]), field) == rank(generator, field)
    assert rank(np.vstack([outside, found.word]), field) > rank(outside, field)


@pytest.mark.parametrize("order", MOST_ROWS)
def test_random_codes_agree_with_listing_every_word(order, method):
    field, random = Field.of(order), np.random.default_rng(order)
    for length in [*random.integers(1, 30, 24), 63, 64, 65, 76, 77, 78, 129]:
        rows = random.integers(1, MOST_ROWS[order] + 1)
        generator = random_matrix(random, rows, length, field, random.choice([0.3, 1, 1]))
        outside = generator[: random.choice([0, random.integers(rows + 1)])]
        expected = listed_distance(generator, outside, field)
        found = minimum_distance(generator, field, outside=outside)
        assert found.to_json() == expected
        if expected > length:
            assert found.word is None
            continue
        assert_witnessed(found, generator, field, outside)
        for target in (expected - 1, expected, expected + 1):
            asked = minimum_distance(generator, field, outside=outside, target=target)
            assert asked.lower <= expected <= asked.upper
            assert (asked.lower >= target) == (expected >= target)


@pytest.mark.parametrize("seed", [521, 1152, 1251, 1336])
def test_a_level_that_a_target_cuts_short_raises_no_bound(seed, monkeypatch):
    """In these codes a word below the target comes before a lighter one of the same level."""
    monkeypatch.setattr(short_codes, "settle_short", lambda *_: None)
    random = np.random.default_rng(seed)
    rows = random.integers(24, 34)
    generator = random.integers(0, 2, (rows, 2 * rows + random.integers(8)))
    distance = minimum_distance(generator).to_json()
    answers = [minimum_distance(generator, target=distance + more) for more in range(1, 5)]
    assert any(answer.upper > distance for answer in answers)
    assert all(answer.lower <= distance for answer in answers)


def test_all_496_best_known_binary_codes_up_to_length_32(method):
    blocks = shared_file("matrices/GF2_32.txt").read_text().strip().split("\n\n")
    assert len(blocks) == 496
    for block in blocks:
        heading, *rows = block.split()
        generator = BINARY.array([list(map(int, row)) for row in rows])
        found = minimum_distance(generator)
        assert found.to_json() == int(heading.split(",")[2]), heading
        assert_witnessed(found, generator, BINARY)


@pytest.mark.parametrize(
    ("length", "order", "distance"), [(23, 2, 7), (47, 2, 11), (71, 2, 11), (11, 3, 5), (23, 3, 8)]
)
def test_quadratic_residue_codes_cyclic_shuffled_and_extended(length, order, distance):
    field = Field.of(order)
    squares = {root * root % length for root in range(1, length)}
    cyclic = shifts(generator_polynomial(squares, length, field), length, field)
    shuffled = cyclic[:, np.random.default_rng(1).permutation(length)]
    extended = np.hstack([cyclic, -cyclic.sum(axis=1, keepdims=True, dtype=int) % order])
    found = [minimum_distance(rows, field).to_json() for rows in (cyclic, shuffled, extended)]
    assert found == [distance, distance, distance + 1]


def test_a_cyclic_code_outside_a_subcode_that_is_not_cyclic(method):
    generator = shifts(generator_polynomial([1, 3], 15, BINARY), 15, BINARY)
    words = all_words(generator, BINARY)
    lightest = words[words.sum(axis=1) == 5]
    for start in range(len(lightest) - 5):
        outside = lightest[start : start + 6]
        expected = listed_distance(generator, outside, BINARY)
        assert minimum_distance(generator, outside=outside).to_json() == expected


@pytest.mark.parametrize(
    ("order", "rows", "length"), [(2, 24, 48), (2, 50, 72), (3, 14, 28), (4, 12, 22)]
)
def test_levels_agree_with_macwilliams_on_codes_too_large_to_list(order, rows, length, monkeypatch):
    field, random = Field.of(order), np.random.default_rng(length)
    for excluded in (0, 0, 3, rows - 2):
        generator = random_matrix(random, rows, length, field)
        answers = []
        for forced in ("counting", "levels"):
            force(monkeypatch, forced)
            answers.append(minimum_distance(generator, field, outside=generator[:excluded]))
            assert_witnessed(answers[-1], generator, field, generator[:excluded])
        assert answers[0].lower == answers[0].upper == answers[1].lower == answers[1].upper


@pytest.mark.parametrize(
    ("order", "rows", "length"), [(2, 24, 62), (2, 22, 75), (2, 26, 70), (4, 11, 29), (3, 12, 32)]
)
def test_levels_joined_on_narrow_windows_find_the_least_weight(order, rows, length, monkeypatch):
    """Without guesses, and with blocks at every level, a word that a window hid would be lost."""
    field, random = Field.of(order), np.random.default_rng(length)
    generators = [random_matrix(random, rows, length, field) for _ in range(12)]
    expected = [np.flatnonzero(weight_distribution(each, field))[1] for each in generators]
    windows = []

    def blocked(shape, level, limit, window):
        return cheapest_split(shape, level, limit, window)._replace(depth=1 + level % 3)

    def recorded(*arguments):
        windows.append(arguments[4])
        return lighter_messages(*arguments)

    force(monkeypatch, "levels")
    monkeypatch.setattr(distance_coverage, "cheapest_split", blocked)
    monkeypatch.setattr(distance_search, "lighter_messages", recorded)
    monkeypatch.setattr(distance_search.DistanceSearch, "_wants_guess", lambda *_: False)
    assert [minimum_distance(each, field).to_json() for each in generators] == expected
    assert sum(window.elsewhere > 0 for window in windows) >= 12


def test_a_long_code_of_small_dimension_outside_a_subcode():
    """A Reed-Muller code has words of weight 512, and what is added to it is far from them."""
    points = np.arange(1024)
    affine = np.vstack([np.ones(1024, dtype=int), points >> np.arange(10)[:, None] & 1])
    bent = np.bitwise_count(points & points >> 5) & 1
    generator = np.vstack([bent, affine])
    assert minimum_distance(affine).to_json() == 512
    found = minimum_distance(generator, outside=affine)
    assert found.to_json() == 512 - 16
    assert_witnessed(found, generator, BINARY, affine)
    assert minimum_distance(generator, outside=generator[:-1]).to_json() == 512 - 16


def test_bounds_hold_wherever_the_work_is_cut_short():
    generator = random_matrix(np.random.default_rng(3), 50, 100, BINARY)
    exact = minimum_distance(generator).to_json()
    partial = [minimum_distance(generator, effort=effort) for effort in (0, 3e-4, 1e-3, 2e-3)]
    partial.append(minimum_distance(generator, time_limit=0))
    for found in partial:
        assert found.lower <= exact <= found.upper
        assert_witnessed(found, generator, BINARY)
    assert partial[-1].to_json() == {"lower": partial[-1].lower, "upper": partial[-1].upper}


@pytest.mark.parametrize(
    ("order", "rows", "length"), [(2, 300, 600), (3, 60, 120), (65536, 20, 40)]
)
def test_a_code_out_of_reach_gives_bounds_at_the_time_limit(order, rows, length):
    field = Field.of(order)
    generator = random_matrix(np.random.default_rng(4), rows, length, field)
    found = minimum_distance(generator, field, time_limit=0.2)
    assert 2 <= found.lower < found.upper <= length - rows + 1
    assert_witnessed(found, generator, field)


def test_the_pulse_can_stop_the_work():
    beats = list(range(200))
    with pytest.raises(IndexError, match="pop from empty"):
        minimum_distance(random_matrix(np.random.default_rng(5), 150, 300, BINARY), pulse=beats.pop)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"generator": [1, 1]}, "table of rows"),
        ({"generator": [[1, 2]]}, "not an element"),
        ({"generator": [[1, 1]], "field": 6}, "prime power"),
        ({"generator": [[1, 1]], "outside": [[1, 0]]}, "words of the code"),
        ({"generator": [[1, 1]], "outside": [[1]]}, "2 symbols"),
        ({"generator": [[1, 1]], "time_limit": float("nan")}, "time limit"),
        ({"generator": [[1, 1]], "at_least": 3}, "weighs 2"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        minimum_distance(**arguments)
