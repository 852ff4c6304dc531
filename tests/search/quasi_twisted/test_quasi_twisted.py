from functools import reduce
from itertools import product
from random import Random

import numpy as np
import pytest

from parityforge.algebra.field import Field
from parityforge.algebra.linear import rank
from parityforge.algebra.polynomials import multiply
from parityforge.algebra.symbols import layout_of, pack_symbols
from parityforge.search.plan import steady
from parityforge.search.quasi_twisted import tabu
from parityforge.search.quasi_twisted.components import block_basis, generator_of, rings
from parityforge.search.quasi_twisted.light_words import Query, light_words
from parityforge.search.quasi_twisted.search import find_code
from parityforge.search.quasi_twisted.sieve import cheapest_combinations, combinations
from parityforge.search.quasi_twisted.structures import draw_components
from parityforge.search.quasi_twisted.targets import Target, derive, sources
from tests.support.codewords import all_words, random_matrix

# Periods with repeated factors, and on both sides of a full machine word.
SIZES = [(2, 7, 7), (2, 12, 6), (2, 63, 8), (2, 64, 5), (2, 65, 5), (3, 8, 5), (3, 22, 5)]
SIZES += [(4, 9, 3), (4, 33, 5), (5, 6, 4), (9, 10, 2)]


def random_code(order, period, dimension, count):
    field = Field.of(order)
    drawn = (draw_components(ring, dimension, 3, Random(1)) for ring in rings(field, period)[::-1])
    parts = next(filter(None, drawn))
    basis = block_basis(parts)
    digits = np.random.default_rng(0).integers(field.characteristic, size=(count, len(basis)))
    return parts, combinations(digits, basis, layout_of(field))


@pytest.mark.parametrize(("order", "period", "dimension"), SIZES)
def test_the_twisted_shift_keeps_the_code(order, period, dimension):
    (parts, blocks), field = random_code(order, period, dimension, 4), Field.of(order)
    ring = parts[0].ring
    whole = reduce(lambda a, b: multiply(a, b, field), ring.factors * ring.repeats)
    assert np.flatnonzero(whole).tolist() == [0, period]
    generator = generator_of(blocks, period, field)
    shifted = np.roll(generator.reshape(dimension, 4, period), -1, axis=2)
    shifted[:, :, -1] = field.multiply(shifted[:, :, -1], field.negate(whole[0]))
    assert rank(generator, field) == dimension
    assert rank(np.vstack([generator, shifted.reshape(dimension, -1)]), field) == dimension


@pytest.mark.parametrize(("order", "period", "dimension"), SIZES)
def test_light_words_are_those_that_listing_finds(order, period, dimension):
    (_, blocks), field = random_code(order, period, dimension, 5), Field.of(order)
    layout, generator = layout_of(field), generator_of(blocks, period, field)
    # A tail of weight 2 on the first symbol of the message.
    tails = np.zeros(blocks.shape[1] + 1, dtype=np.uint64)
    units = field.characteristic ** np.arange(field.degree)[:, None]
    tails[: field.degree], tails[-1] = pack_symbols(units, field)[:, 0], 2**layout.symbol_bits - 1
    listed = all_words(np.hstack([generator, np.eye(dimension, 1, dtype=np.uint8)]), field)[1:]
    by_block = np.count_nonzero(listed[:, :-1].reshape(len(listed), 5, period), axis=2)
    weights = by_block[:, :4].sum(axis=1) + 2 * (listed[:, -1] != 0)
    limit = int(np.median(weights)) + 1
    expected = {(w, *row) for w, row in zip(weights, by_block, strict=True) if w < limit}

    query = Query(period, field.degree, dimension, limit, 2000)
    cells = np.random.default_rng(0).permutation(4 * period)
    found, words, _ = light_words(blocks, tails, np.array([2]), cells, query, layout)
    last = generator_of(np.repeat(words, field.degree, axis=0)[None], period, field)
    assert found.tolist() == sorted(found)
    pairs = zip(found, np.count_nonzero(last, axis=1), strict=True)
    assert sorted(pairs) == sorted((row[0], row[-1]) for row in expected)


@pytest.mark.parametrize(("order", "cells"), [(2, 20), (2, 70), (3, 25), (4, 9)])
def test_the_cheapest_combination_is_the_cheapest(order, cells):
    field, random = Field.of(order), np.random.default_rng(order)
    symbols, prime = random_matrix(random, 40 * 5, cells, field), field.characteristic
    lacking = random.integers(cells // 2, cells, size=40)

    def cost(digits):
        terms = field.multiply(symbols.reshape(40, 5, cells), np.array(digits)[:, None])
        weights = np.count_nonzero(reduce(field.add, terms.transpose(1, 0, 2)), axis=1)
        return np.maximum(0, lacking - weights).sum()

    packed = pack_symbols(symbols, field).reshape(40, 5, -1)
    [digits], _ = cheapest_combinations(packed, lacking, layout_of(field))
    assert cost(digits) == min(cost([*d, prime - 1]) for d in product(range(prime), repeat=4))


@pytest.mark.parametrize(("order", "period", "dimension"), [(2, 12, 6), (3, 8, 5), (4, 9, 3)])
def test_the_table_of_orbits_has_the_weights_of_all_words(order, period, dimension):
    orbits = tabu.orbits_of(random_code(order, period, dimension, 1)[0])
    chosen = np.random.default_rng(0).integers(len(orbits.weights), size=4)

    def weights():
        parts = [orbits.columns[orbits.starts[i] : orbits.starts[i + 1]] for i in chosen]
        return np.count_nonzero(all_words(np.vstack(parts).T, Field.of(order))[1:], axis=1)

    assert set(orbits.weights[chosen].sum(axis=0)) == set(weights())
    distance, anywhere = weights().max() + period, np.array([[0] * 4, [len(orbits.weights)] * 4])
    costs = {
        np.maximum(0, distance - orbits.weights[[*np.delete(chosen, slot), other]].sum(0)).sum()
        for slot, other in product(range(4), range(len(orbits.weights)))
    }
    barred = np.zeros(len(orbits.weights), dtype=np.int64)
    moved = tabu.make_moves(orbits.weights, chosen, anywhere, barred, int(distance), np.array([5]))
    assert moved == min(costs)


def test_every_source_derives_the_target():
    golay = find_code(Target(2, 24, 12, 8), 0, 0, steady)
    target = Target(2, 21, 10, 7)
    assert Target(2, 24, 12, 8) in sources(target)
    derived = derive(golay, target, np.random.default_rng(0))
    assert derived.shape == (10, 21)
    assert all_words(derived, target.field)[1:].sum(axis=1).min() == 7
    assert derive(golay[:9], target, np.random.default_rng(0)) is None


@pytest.mark.parametrize(
    "target",
    [
        Target(2, 74, 17, 26),  # Construction X, on cyclic codes of length 63.
        Target(2, 99, 9, 46),  # Tabu search.
        Target(2, 88, 18, 30),  # The sieve, with a tail.
        Target(4, 40, 6, 26),
        Target(5, 18, 5, 10),
    ],
)
def test_best_known_codes_by_listing_their_words(target):
    rounds = (find_code(target, 0, number, steady) for number in range(4))
    generator = next(found for found in rounds if found is not None)
    assert generator.shape == (target.dimension, target.length)
    words = all_words(generator, target.field)[1:]
    assert np.count_nonzero(words, axis=1).min() >= target.distance


def test_a_round_does_not_depend_on_what_was_done_before():
    target = Target(2, 45, 9, 18)
    first = find_code(target, 3, 1, steady)
    find_code(target, 4, 1, steady)
    assert first is not None
    assert np.array_equal(first, find_code(target, 3, 1, steady))
