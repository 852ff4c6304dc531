"""The losses of a maximally recoverable LRC, counted from its layout alone.

Each local group has one check, and some global checks cover all the disks. A loss is fatal if the
global checks cannot make up for all but one lost disk of each group (Huang et al. 2012).
"""

from collections import defaultdict
from collections.abc import Collection
from math import comb
from typing import NamedTuple

import numpy as np

from parityforge.checkers.erasure.profile import ErasureProfile, PatternCount, count_patterns

_MOST_ALTERNATING = 6
"""The work of a count doubles with each group that alternates with the others."""


class Layout(NamedTuple):
    """The disks of an LRC, in physical order."""

    groups: list[int | None]
    """The group of each disk, or None for a global parity that is in none."""
    global_checks: int

    def survives(self, lost: Collection[int]) -> bool:
        """Whether these disks can be rebuilt."""
        return len(lost) - len({self.groups[disk] for disk in lost} - {None}) <= self.global_checks

    def profile(self, most: int, ring: bool) -> ErasureProfile:
        """Up to ``most`` lost disks. All the clustered patterns are listed as of one cluster."""
        length, counts = len(self.groups), []
        fatal, isolated = self._fatal(most, ring, apart=False), self._fatal(most, ring, apart=True)
        for size in range(1, most + 1):
            total = count_patterns(length, size, size, ring)
            counts.append(PatternCount(size, size, isolated[size], total, None))
            if others := comb(length, size) - total:
                counts.append(PatternCount(size, 1, fatal[size] - isolated[size], others, None))
        return ErasureProfile(length, ring, tuple(counts))

    def _fatal(self, most: int, ring: bool, apart: bool) -> list[int]:
        """For each size, the fatal losses: all, or those with no two neighbours.

        Each step takes one more disk. A state is how many groups have lost a disk, which of those
        have disks still to come, and whether the first and the latest disk are lost.
        """
        nothing = np.zeros(most + 1, dtype=object)
        ways = {(0, frozenset[int | None](), False, False): np.array([1, *nothing[1:]], object)}
        for disk, group in enumerate(self.groups):
            to_come = frozenset(self.groups[disk + 1 :])
            before, ways = ways, defaultdict(nothing.copy)
            for (touched, hit, has_first, has_latest), by_size in before.items():
                ways[touched, hit & to_come, has_first, False] += by_size
                if not has_latest:
                    more = touched + (group is not None and group not in hit)
                    is_first = has_first or (apart and ring and disk == 0)
                    ways[more, (hit | {group}) & to_come, is_first, apart][1:] += by_size[:-1]
        fatal = nothing.copy()
        for (touched, _, has_first, has_last), by_size in ways.items():
            if not (has_first and has_last):
                least = touched + self.global_checks + 1
                fatal[least:] += by_size[least:]
        return list(fatal)


def data_groups(data_columns: int, redundancy: int) -> Layout:
    """Azure's shape: two groups whose disks alternate, between the global parities at both ends.

    >>> data_groups(4, 4).groups
    [None, 0, 1, 0, 1, 0, 1, None]
    """
    shared = redundancy - 2
    groups: list[int | None] = [None] * (data_columns + redundancy)
    for place in range(data_columns + 2):
        groups[shared // 2 + place] = place % 2
    return Layout(groups, shared)


def covering_groups(length: int, redundancy: int, count: int) -> Layout:
    """So many groups, as even as can be, that hold every disk. A few at a time alternate.

    >>> covering_groups(8, 4, 3).groups
    [0, 1, 2, 0, 1, 2, 0, 1]
    """
    runs = -(-count // _MOST_ALTERNATING)
    groups = sorted((disk % count for disk in range(length)), key=lambda g: g * runs // count)
    return Layout(list(groups), redundancy - count)
