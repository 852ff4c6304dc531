"""Which rack holds which disks of a group, so that the zeros of H allow every demanded loss.

Each group that a loss touches rebuilds one of its disks, and the global rows must do the rest. A
shared disk is counted in its home group only, which can only overstate what they must do.
"""

from dataclasses import replace
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from parityforge.checkers.erasure.demand import Demand
from parityforge.search.rc.topology.groups import Groups

Integers = NDArray[np.int64]

_MOST_SWAPS, _WORK = 1500, 3 * 10**6


def placed(groups: Groups, demand: Demand) -> tuple[Groups, int]:
    """The best order that some swaps find, and the most global rows that a loss then needs."""
    length = len(groups.disks)
    racks = demand.racks_of(length)
    sets = np.array(list(combinations(range(len(racks)), demand.racks)))
    order, homes, size = np.arange(length), np.array(groups.homes), len(racks[0])
    generator = np.random.default_rng(0)

    def needs() -> Integers:
        held = np.zeros((len(racks), groups.count + 1), dtype=np.int64)
        np.add.at(held, (np.arange(length) // size, homes[order]), 1)
        return _global_rows_needed(held[sets].sum(axis=1), held.sum(axis=0), demand.disks)

    excess = np.maximum(0, needs() - groups.global_rows)
    swaps = 0 if demand.in_rack else min(_MOST_SWAPS, _WORK // (sets.size * (groups.count + 1)))
    for chances in generator.random((swaps, 3)):
        if not len(failing := sets[excess > 0].ravel()):
            break
        rack = racks[failing[int(chances[0] * len(failing))]]
        pair = [rack[int(chances[1] * len(rack))], int(chances[2] * length)]
        order[pair] = order[pair[::-1]]
        if (after := np.maximum(0, needs() - groups.global_rows)).sum() <= excess.sum():
            excess = after
        else:
            order[pair] = order[pair[::-1]]
    return replace(groups, disks=tuple(groups.disks[disk] for disk in order)), int(needs().max())


def _global_rows_needed(lost: Integers, sizes: Integers, further: int) -> Integers:
    """For each row of ``lost``: its disks in each group, and last those in none.

    The worst further disks are those that bring in no new group, and then the largest groups.
    """
    is_touched = lost[:, :-1] > 0
    total = lost.sum(axis=1)
    harmful = is_touched @ sizes[:-1] + sizes[-1] - total
    untouched = -np.sort(np.where(is_touched, 0, -sizes[:-1]), axis=1)
    before = harmful[:, None] + np.cumsum(untouched, axis=1) - untouched
    brought_in = np.count_nonzero((before < further) & (untouched > 0), axis=1)
    needed: Integers = total + further - is_touched.sum(axis=1) - brought_in
    return needed
