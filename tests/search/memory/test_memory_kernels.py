from collections import Counter
from functools import reduce
from itertools import combinations
from operator import xor

import numpy as np
import pytest

from parityforge.constructions.linear.columns import lightest, matrix_of, row_loads, units
from parityforge.search.memory import annealing, exchange
from parityforge.search.memory.greedy import greedy_columns
from parityforge.search.memory.pivots import lighten, reduced_on
from parityforge.search.memory.report import ones_bound
from parityforge.search.plan import steady
from parityforge.search.solvers import Program


def words_of_weight(columns, weight):
    return sum(reduce(xor, some) == 0 for some in combinations(map(int, columns), weight))


@pytest.mark.parametrize("widths", [range(1, 260), [502, 503, 1013, 2048, 4083, 4096]])
def test_hsiao_codes_are_perfectly_balanced_and_meet_their_bound(widths):
    for width in widths:
        fewest = next(rows for rows in range(3, 20) if 2 ** (rows - 1) >= width + rows)
        assert lightest(width, fewest - 1, 4) is None
        for rows in (fewest, fewest + 3):
            columns = lightest(width, rows, 4) + units(rows)
            assert len(set(columns)) == width + rows
            assert all(column.bit_count() % 2 for column in columns)
            loads = row_loads(columns, rows)
            assert np.ptp(loads) <= 1
            assert loads.sum() == ones_bound(width + rows, rows, 4).ones


@pytest.mark.parametrize(("width", "rows"), [(11, 5), (21, 6)])
def test_a_solver_finds_no_lighter_code_with_columns_of_even_weight(width, rows):
    program, columns = Program(), range(2**rows)
    used = [program.variable(int(column.bit_count() == 1), int(column > 0)) for column in columns]
    for first, second in combinations(range(1, 2**rows), 2):
        if second < first ^ second:
            program.require([used[first], used[second], used[first ^ second]], upper=2)
    program.require(used, width + rows, width + rows)
    program.minimize({variable: column.bit_count() for column, variable in enumerate(used)})
    solution = program.solve("cp", 10, 0, steady)
    ones = sum(column.bit_count() * value for column, value in enumerate(solution.values))
    assert (solution.status, ones_bound(width + rows, rows, 4)) == ("optimal", (ones, False))


@pytest.mark.parametrize(("rows", "length", "distance"), [(3, 9, 2), (4, 10, 3), (5, 9, 4)])
def test_the_exchange_finds_the_fewest_words_of_any_set(rows, length, distance):
    start = np.array(units(rows))
    found = exchange.improve(start, rows, (rows, length), distance, exchange.FEW_WORDS, 0, steady)
    assert not any(words_of_weight(found, weight) for weight in range(1, distance))
    others = [column for column in range(1, 2**rows) if column.bit_count() >= distance - 1]
    sets = ([*start, *more] for more in combinations(others * (1 + (distance == 2)), length - rows))
    valid = (some for some in sets if not any(words_of_weight(some, w) for w in range(2, distance)))
    assert words_of_weight(found, distance) == min(words_of_weight(s, distance) for s in valid)


def plain_state(columns, layout, schedule):
    """The cost and the clashes of an order, from their definitions."""
    used = columns[: layout.length].tolist()
    sums = [[reduce(xor, some, 0) for some in combinations(used, w)] for w in range(4)]
    taken = Counter(total for weight in range(layout.correct + 1) for total in sums[weight])
    for run in range(layout.correct + 1, layout.adjacent + 1):
        taken.update(reduce(xor, used[at : at + run]) for at in range(len(used) - run + 1))
    heavier, loads = Counter(sums[layout.correct + 1]), row_loads(used, layout.rows)
    cost = schedule.miscorrected * sum(taken[total] * heavier[total] for total in taken)
    cost += schedule.one * (loads.sum() + annealing._UNEVENNESS * layout.rows * loads.var())
    tables = ([table[total] for total in range(2**layout.rows)] for table in (taken, heavier))
    return cost, taken.total() - len(taken), (*map(np.array, tables), loads)


@pytest.mark.parametrize(("correct", "adjacent", "pool"), [(1, 2, 20), (1, 3, 20), (2, 3, 12)])
def test_annealing_keeps_count_as_the_definitions_do(correct, adjacent, pool):
    random = np.random.default_rng(adjacent)
    columns, order = random.permutation(np.arange(1, 64))[:pool], np.arange(pool)
    layout = annealing.Layout(6, 12, 12, correct, adjacent)
    schedule = annealing.Schedule(1.0, 0.5, 2.0, 0.0, 0.0, 0)
    cost, clashes, tables = plain_state(columns, layout, schedule)
    state = np.array([cost, np.inf, clashes], dtype=float)
    for _ in range(10):
        dice, slack = random.integers(2**30, size=(40, 3)), random.exponential(8, 40)
        annealing._moves(columns, order, order.copy(), tables, state, layout, schedule, dice, slack)
        cost, clashes, expected = plain_state(columns[order], layout, schedule)
        assert (state[0], state[2]) == (pytest.approx(cost), clashes)
        assert all(map(np.array_equal, tables, expected))
    assert order.tolist() != sorted(order) == list(range(pool))


@pytest.mark.parametrize("seed", range(4))
def test_the_pivots_are_the_best_of_all(seed):
    random, cells = np.random.default_rng(seed), range(12)
    matrix = np.hstack([np.eye(4), random.integers(2, size=(4, 8))]).astype(np.uint8)
    found, pivots = lighten(matrix, np.arange(4), np.ones(12, dtype=bool), seed, steady)
    assert np.array_equal(found[:, pivots], np.eye(4))
    assert np.array_equal(reduced_on(found, np.arange(12))[0], matrix)
    orders = (np.array([*some, *set(cells) - set(some)]) for some in combinations(cells, 4))
    assert found.sum() == min(reduced_on(matrix, order)[0].sum() for order in orders)


@pytest.mark.parametrize(("rows", "distance"), [(10, 5), (12, 6), (15, 7)])
def test_greedy_columns_have_their_distance(rows, distance):
    columns = greedy_columns(6, rows, distance, np.random.default_rng(0), steady)
    assert not any(words_of_weight(columns, weight) for weight in range(1, distance))
    assert np.array_equal(matrix_of(columns, rows)[:, 6:], np.eye(rows))
