import numpy as np
import pytest

from parityforge.algebra.field import BINARY, Field
from parityforge.algebra.linear import null_space, product, rank
from parityforge.algebra.walsh import walsh_transform
from parityforge.checkers.distance.minimum import minimum_distance
from parityforge.search.partitioned.constructed.matching import matched
from parityforge.search.partitioned.constructed.recipes import Recipe, build, recipes
from parityforge.search.partitioned.constructed.subsets import word_of_weight
from tests.support.codewords import random_matrix


@pytest.mark.parametrize(
    ("order", "distance", "length"),
    [
        (2, 3, 20),
        (2, 4, 18),
        (2, 5, 35),
        (2, 6, 36),
        (2, 7, 36),
        (3, 3, 20),
        (3, 5, 20),
        (4, 4, 12),
    ],
)
def test_every_recipe_has_its_rows_and_its_distance(order, distance, length):
    listed = [recipe for recipe in recipes(order, distance, length, 0) if recipe.size <= 81]
    assert listed
    for recipe in listed:
        columns = build(recipe)
        assert rank(columns.check, columns.field) == columns.rows <= recipe.rows
        words = null_space(columns.check, columns.field)
        assert minimum_distance(words, order, target=distance).lower >= distance
        assert not columns.locators or columns.locators.hold_for(columns.check, columns.field)
        if columns.lightest:
            assert columns.locators.exact_distance(columns.check, columns.field).upper == distance


def test_the_walsh_transform_is_its_definition():
    counts, places = np.random.default_rng(0).integers(9, size=2**8), np.arange(2**8)
    signs = [[(-1) ** int(u & v).bit_count() for v in places] for u in places]
    assert np.array_equal(walsh_transform(counts), signs @ counts)


@pytest.mark.parametrize(("order", "weight"), [(2, 9), (2, 50), (2, 91), (3, 14), (4, 100)])
def test_a_word_has_its_weight_and_satisfies_the_conditions(order, weight):
    field, random = Field.of(order), np.random.default_rng(weight)
    conditions = random_matrix(random, 20, 100, field)
    word = word_of_weight(conditions, weight, field, random)
    assert np.count_nonzero(word) == weight
    assert not product(conditions, word[:, None], field).any()


@pytest.mark.parametrize("length", [246, 255])
def test_matching_uses_each_column_once(length):
    fixed, moved = (build(Recipe(r, "bch", 2, 256, d, True)) for r, d in ((40, 11), (8, 3)))
    first, second = matched(fixed, moved, length, np.random.default_rng(0))
    assert not product(first.check, second.check.T).any()
    for side in (first, second):
        assert side.count == length
        assert side.locators.hold_for(side.check, BINARY)
