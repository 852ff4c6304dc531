"""The counts by which the search for a demand steers, each against a slow one."""

from itertools import combinations

import numpy as np
import pytest

from parityforge.checkers.erasure.by_matching import forced_fatal
from parityforge.checkers.erasure.by_spans import fatal_with
from parityforge.checkers.erasure.by_structure import surely_survived
from parityforge.checkers.erasure.demand import Demand
from parityforge.search.rc.topology import starts
from parityforge.search.rc.topology.forced import forced_losses
from parityforge.search.rc.topology.groups import groups_for
from parityforge.search.rc.topology.moves import fatal_at
from parityforge.search.rc.topology.placement import placed
from tests.support.byte_rank import is_fatal, rack_losses


def matched(disks):
    """The most of these disks that can each have a group of their own."""
    holder = {}

    def place(number, seen):
        for group in set(disks[number]) - seen:
            seen.add(group)
            if group not in holder or place(holder[group], seen):
                holder[group] = number
                return True
        return False

    return sum(place(number, set()) for number in range(len(disks)))


@pytest.mark.parametrize("seed", range(6))
def test_forced_losses_are_those_without_a_matching(seed):
    generator, (groups, rows) = np.random.default_rng(seed), (4, 4 + seed % 3)
    disks = [tuple(generator.permutation(groups)[: generator.integers(3)]) for _ in range(11)]
    slow = [
        sum(size - matched(lost) > rows - groups for lost in combinations(disks, size))
        for size in range(1, rows + 1)
    ]
    assert forced_losses(disks, groups, rows) == slow
    everywhere = (1 << rows) - (1 << groups)
    supports = [everywhere + sum(1 << int(group) for group in disk) for disk in disks]
    assert slow[-1] == forced_fatal(supports, rows)


@pytest.mark.parametrize(("size", "racks", "disks"), [(4, 1, 1), (2, 1, 2), (2, 2, 1), (3, 1, 2)])
def test_a_placement_knows_its_worst_loss(size, racks, disks):
    demand = Demand(disks, racks, size, reads=4)
    groups, needed = placed(groups_for(12, 5, demand), demand)
    losses = rack_losses(17, size, racks, disks)
    assert needed == max(len(x) - matched([groups.disks[d] for d in x]) for x in losses)


@pytest.mark.parametrize("losses", [[((), 3)], [((), 4)], [((0, 1, 2), 1), ((3, 4), 2)]])
def test_a_move_sees_what_each_pair_makes_fatal(losses):
    generator, disk = np.random.default_rng(1), 2
    check = generator.integers(4, size=(4, 8)).astype(np.uint8)
    table, surplus = fatal_at(check, disk, (3, 1), losses), set()
    pairs = [(a, b) for a in (0, 1, 2, 3, 200) for b in (0, 1, 2, 3, 77)]
    for a, b in pairs:
        check[[3, 1], disk] = a, b
        fatal = sum(
            is_fatal(check, [*lost, *more])
            for lost, further in losses
            for more in combinations(set(range(8)) - set(lost), further)
        )
        surplus.add(fatal - int(table[b, a]))
    assert len(surplus) == 1 < len({int(table[b, a]) for a, b in pairs})


@pytest.mark.parametrize(
    ("data", "redundancy", "reads", "repair_all", "survived"),
    [
        (8, 7, 4, True, 6),  # The code of Tamo and Barg 2014
        (40, 20, 7, True, 14),
        (108, 20, 21, True, 15),
        (100, 20, 25, False, 17),
        (200, 32, 16, True, 20),
    ],
)
def test_the_checker_finds_the_structure_of_a_start(data, redundancy, reads, repair_all, survived):
    groups = groups_for(data, redundancy, Demand(reads=reads, repair_all=repair_all))
    generator, size = np.random.default_rng(0), starts.coset_size(groups)
    if size:
        check = starts.on_cosets(groups, size, generator)
    else:
        check = starts.on_points(groups, starts.random_points(generator))
    assert surely_survived(check) == starts.structural_losses(groups) == survived
    assert np.count_nonzero(check[: groups.count], axis=1).max() <= reads + 1


@pytest.mark.parametrize(("data", "redundancy", "reads"), [(49, 7, 13), (42, 6, 15), (90, 5, 30)])
def test_points_in_a_subfield_lose_no_more_than_the_zeros_force(data, redundancy, reads):
    groups = groups_for(data, redundancy, Demand(reads=reads))
    check, size = starts.in_subfield(groups, np.random.default_rng(0)), groups.global_rows + 2
    assert fatal_with(check, (), size)[0] == groups.forced[size - 1] > 0
