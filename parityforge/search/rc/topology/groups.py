"""The local groups: the zeros of H, which are chosen before its entries.

A local row of H is zero outside its group, and the other rows are global. Zeros only ever make
losses fatal, so there are as few groups as the reads allow, and each is as large as they allow. The
room that is left over makes groups overlap. A disk in no group must be a parity.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import TypeAlias

from parityforge.checkers.erasure.demand import Demand
from parityforge.search.rc.topology.forced import forced_losses

Membership: TypeAlias = tuple[int, ...]
"""The groups of one disk: none, its home, or its home and one more."""

_MOST_ALL_PAIRS = 4
"""Any two of so many groups may overlap. More groups overlap in a ring, which is quick to count."""


@dataclass(frozen=True)
class Groups:
    """The membership of each disk, in physical order. Group i is row i of H."""

    disks: tuple[Membership, ...]
    redundancy: int

    @cached_property
    def count(self) -> int:
        """The local rows."""
        return len({group for disk in self.disks for group in disk})

    @property
    def global_rows(self) -> int:
        """The rows that need have no zeros."""
        return self.redundancy - self.count

    @cached_property
    def homes(self) -> list[int]:
        """The home of each disk, or `count` for one that has none."""
        return [disk[0] if disk else self.count for disk in self.disks]

    @property
    def sizes(self) -> list[int]:
        """The disks of each group."""
        return [sum(group in disk for disk in self.disks) for group in range(self.count)]

    @cached_property
    def forced(self) -> list[int]:
        """The losses of 1, 2, ... r disks that are fatal whatever the entries are."""
        return forced_losses(self.disks, self.count, self.redundancy)


def groups_for(data: int, redundancy: int, demand: Demand) -> Groups | None:
    """Groups that keep to the reads, interleaved. None if they need more rows than there are."""
    length = data + redundancy
    racks = demand.racks_of(length) if demand.in_rack else [range(length)]
    blocks = [len(rack) for rack in racks]
    if data <= min(demand.reads or data, min(blocks) - 1):  # Any k disks of an MDS code will do.
        return Groups(((),) * length, redundancy)
    size = min((demand.reads or length) + 1, max(blocks))
    counts = [-(-block // size) for block in blocks]
    if not demand.repair_all:
        _drop_groups(blocks, counts, size, redundancy)
    disks: list[Membership] = []
    for number, block in enumerate(blocks):
        disks += _block(block, range(sum(counts[:number]), sum(counts[: number + 1])), size)
    groups = Groups(tuple(disks), redundancy)
    is_fit = disks.count(()) <= groups.global_rows and min(groups.sizes, default=0) > 1
    return groups if is_fit else None


def _drop_groups(blocks: list[int], counts: list[int], size: int, redundancy: int) -> None:
    """Make local rows global, while there are enough global parities for the disks left out."""

    def left_out(block: int, dropped: int) -> int:
        return max(0, blocks[block] - (counts[block] - dropped) * size)

    numbers = range(len(blocks))
    while any(counts):
        cost, block = min((left_out(b, 1) - left_out(b, 0), b) for b in numbers if counts[b])
        uncovered = sum(left_out(b, 0) for b in numbers)
        if uncovered + cost > redundancy - sum(counts) + 1:
            return
        counts[block] -= 1


def _block(length: int, groups: range, size: int) -> list[Membership]:
    """Shared disks are spread evenly: the smallest fatal losses lie among a group's own disks.

    >>> _block(7, range(2), 4)
    [(0,), (1,), (0,), (1,), (0,), (1,), (0, 1)]
    """
    size = min(size, length)
    pairs = list(combinations(groups, 2))
    if len(groups) > _MOST_ALL_PAIRS:
        pairs = [(one, other) for one, other in pairs if other - one in (1, len(groups) - 1)]
    shared: Counter[Membership] = Counter()
    own, homed = dict.fromkeys(groups, size), dict.fromkeys(groups, size)
    for _ in range(len(groups) * size - length):
        one, other = max(pairs, key=lambda p: (own[p[0]] + own[p[1]], -shared[p] - shared[p[::-1]]))
        home, guest = (one, other) if homed[other] >= homed[one] else (other, one)
        shared[home, guest] += 1
        own[home], own[guest], homed[guest] = own[home] - 1, own[guest] - 1, homed[guest] - 1
    members = [
        [(g,)] * own[g] + [pair for pair in shared.elements() if pair[0] == g] for g in groups
    ]
    disks = [group[turn] for turn in range(size) for group in members if turn < len(group)]
    return disks + [()] * (length - len(disks))
