"""The search's counts, kept by rotations and tables, against binary rank."""

from itertools import product

import numpy as np
import pytest

from parityforge.constructions.array.measures import array_costs, erasure_profile
from parityforge.search.plan import steady
from parityforge.search.rc import tabu
from parityforge.search.rc.bound import least_zero_sums
from parityforge.search.rc.minors import score_of
from parityforge.search.rc.order import improve_order
from parityforge.search.rc.ring_chains import update_cost
from parityforge.search.rc.space import Space, free_budget


def space_of(prime, data, redundancy=4, fed=3, places=None, budget=None):
    budget = free_budget(prime, data, fed) if budget is None else budget
    groups = redundancy if fed < redundancy else 1
    return Space(prime, data, redundancy, fed, groups, places, budget)


def random_layout(space, seed):
    generator = np.random.default_rng(seed)
    layout = space.arrange(generator.choice(space.numbers, space.data_columns))
    return layout if space.parity_positions else generator.permutation(layout)


def counts_by_rank(space, layout):
    size, profile = space.redundancy, erasure_profile(space.code(layout))
    return profile.fatal(size - 1), profile.fatal(size, clustered=True), profile.fatal(size)


# R_7, R_17 and R_31 are not fields. A vector holds 31 places, and the count beside them.
SPACES = [
    space_of(3, 6),
    space_of(5, 9, places=(0, 1, 7, 12)),
    space_of(7, 12),
    space_of(17, 8),
    space_of(31, 6),
    space_of(37, 6),
    space_of(61, 5, 3, 2),
    space_of(11, 27),
    space_of(11, 28),
    space_of(11, 29),
    space_of(7, 8, 3, 3),
    space_of(7, 6, 4, 4),
    space_of(5, 7, 5, 4),
    space_of(3, 4, 6, 5),
    space_of(11, 10, budget=9),
]


@pytest.mark.parametrize("space", SPACES, ids=str)
def test_scores_agree_with_binary_rank(space):
    for seed in range(3):
        layout = random_layout(space, seed)
        broken, _, clustered, fatal = score_of(space, layout)
        assert (broken, clustered, fatal) == counts_by_rank(space, layout)


@pytest.mark.parametrize("severity", [0, 48])
@pytest.mark.parametrize("space", SPACES, ids=str)
def test_a_walk_keeps_a_true_score(space, severity, monkeypatch):
    monkeypatch.setattr(tabu, "_WORK_PER_CALL", 4 * space.work_per_step)
    start = random_layout(space, severity)
    walked = tabu.walk(space, start, 12, tabu.Temper(3, 4, severity), 1, steady)
    assert walked.score == score_of(space, walked.best) < score_of(space, start)
    assert walked.score <= score_of(space, walked.last)


@pytest.mark.parametrize("space", SPACES[:3], ids=str)
def test_annealing_only_reorders_and_never_loses(space):
    layout = random_layout(space, 0)
    better = improve_order(space, layout, 0)
    assert sorted(better) == sorted(layout)
    assert score_of(space, better) < score_of(space, layout)
    assert score_of(space, improve_order(space, better, 1)) <= score_of(space, better)
    if space.parity_positions:
        assert tuple(np.flatnonzero(better < 4)) == space.parity_positions


@pytest.mark.parametrize("space", [SPACES[1], SPACES[10], SPACES[13]], ids=str)
def test_the_cheapest_layout_is_the_best_of_all_shifts(space):
    layout = random_layout(space, 5)
    cheapest, columns = space.cheapest(layout), space.code(layout).data_columns

    def cost(shifts):
        moved = [
            [(e + s) % space.prime for e, s in zip(column, shifts, strict=True) if e is not None]
            for column in columns
        ]
        return sum(len(column) - max(map(column.count, column)) for column in moved)

    least = min(map(cost, product([0], *[range(space.prime)] * (space.redundancy - 1))))
    assert space.costs(cheapest).sum() == least <= space.budget
    assert array_costs(space.code(cheapest)).update_cost == update_cost(space, least)
    assert counts_by_rank(space, cheapest) == counts_by_rank(space, layout)


def test_pollards_bound_is_the_least_number_of_zero_sums():
    prime, least = 5, {}
    subsets = [[x for x in range(prime) if mask >> x & 1] for mask in range(1 << prime)]
    for sets in product(subsets, repeat=3):
        sums = sum(sum(triple) % prime == 0 for triple in product(*sets))
        sizes = tuple(map(len, sets))
        least[sizes] = min(sums, least.get(sizes, sums))
    assert least == {sizes: least_zero_sums(*sizes, prime) for sizes in least}
