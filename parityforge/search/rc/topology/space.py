"""The codes among which the search chooses for a demand, and how it scores one."""

from dataclasses import dataclass
from functools import lru_cache
from math import comb

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER, byte_field, byte_products
from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import row_reduce
from parityforge.checkers.erasure.by_racks import fatal_rack_losses, is_checkable
from parityforge.checkers.erasure.by_spans import byte_inverses, fatal_with, work_to_count
from parityforge.checkers.erasure.demand import Demand
from parityforge.constructions.rc.demand_code import DemandCode
from parityforge.search.rc.topology.groups import Groups, groups_for
from parityforge.search.rc.topology.placement import placed
from parityforge.search.rc.topology.starts import structural_losses

_MOST_SETS = 5 * 10**6
"""Of the losses that hold one disk, for a move of about half a second."""
_MOST_WORK, _SMALL_WORK = 10**9, 10**8
_FEW_LOSSES = 1500
"""Each fails by chance once in 256, so that a few moves mend all that do."""


@dataclass(frozen=True)
class Space:
    """The codes with these groups. Their zeros allow every loss of the demand."""

    groups: Groups
    demand: Demand
    spare_rows: int = 0
    """The global rows that even the worst loss of racks leaves unused."""

    @property
    def length(self) -> int:
        """The disks."""
        return len(self.groups.disks)

    @property
    def is_wide(self) -> bool:
        """Whether the smallest fatal losses are too many to steer by. Structure is then kept."""
        size = structural_losses(self.groups) + 1
        return size > self.groups.redundancy or not self.can_steer(size)

    @property
    def is_within_reach(self) -> bool:
        """Whether structure meets the demand, or so few losses can fail that the search will."""
        demand, length = self.demand, self.length
        if (largest := demand.largest_loss(length)) <= structural_losses(self.groups):
            return True
        losses: int = demand.losses(length) // BYTE_ORDER**self.spare_rows
        return (losses if self.is_wide else losses * largest // length) <= _FEW_LOSSES

    def can_steer(self, size: int) -> bool:
        """Whether a move can weigh the losses of this size, and of every smaller one."""
        others = self.length - 1
        return comb(others, min(size - 1, others // 2)) <= _MOST_SETS

    def can_count(self, size: int, work: int = _MOST_WORK) -> bool:
        """Whether the losses of this size can be counted often."""
        redundancy = self.groups.redundancy
        return size <= redundancy and work_to_count(self.length, redundancy, size) <= work

    def counts(self, check: Matrix, survived: int = 0) -> list[int]:
        """The fatal losses of 1, 2, ... disks. They end soon after the first that is not forced.

        Those of up to ``survived`` disks are known to be none.
        """
        counts = [0] * survived
        while counts == self.groups.forced[: len(counts)] and self.can_count(len(counts) + 1):
            counts.append(fatal_with(check, (), len(counts) + 1)[0])
        if self.can_count(len(counts) + 1, _SMALL_WORK):
            counts.append(fatal_with(check, (), len(counts) + 1)[0])
        return counts

    def fatal_racks(self, check: Matrix, survived: int) -> tuple[int, list[int]]:
        """The demanded losses of racks that are fatal, and the disks of one."""
        if not self.demand.racks or self.demand.largest_loss(self.length) <= survived:
            return 0, []
        return fatal_rack_losses(check, self.demand)

    def parities(self, check: Matrix) -> list[int] | None:
        """The disks of no group, the last of each group, and then disks of the last groups.

        That keeps small writes cheap. But racks that repair themselves share the parities evenly,
        so that each serves data. None if H has dependent rows, or if a disk of no group is data.
        """
        disks, homes = self.groups.disks, self.groups.homes

        def preference(disk: int) -> tuple[int, ...]:
            turn = disks[disk + 1 :].count(disks[disk])
            return len(disks[disk]), turn if self.demand.in_rack else turn > 0, -homes[disk], -disk

        order = sorted(range(self.length), key=preference)
        places = [order[pivot] for pivot in row_reduce(check[:, order], byte_field())[1]]
        uncovered = disks.count(()) if self.groups.count else 0
        is_fit = len(places) == len(check) and places[:uncovered] == order[:uncovered]
        return sorted(places) if is_fit else None

    def code(self, check: Matrix) -> DemandCode:
        """Each column is scaled so that a disk enters its home group's row as a plain XOR."""
        homes = np.array(self.groups.homes)
        is_local = homes < self.groups.count
        entries = np.where(is_local, check[homes * is_local, np.arange(self.length)], 1)
        scaled = byte_products()[check, byte_inverses()[entries]]
        return DemandCode(scaled, self.parities(check) or (), self.demand)


@lru_cache(maxsize=64)
def space_for(data: int, redundancy: int, demand: Demand) -> Space | str:
    """The space, or else what keeps the search from having one. That need not hold of all codes."""
    length = data + redundancy
    if (groups := groups_for(data, redundancy, demand)) is None:
        return f"its local groups would need more than the {redundancy} parities"
    largest, structural = demand.largest_loss(length), structural_losses(groups)
    if largest <= structural:
        return Space(groups, demand)
    if fatal := groups.forced[(least := demand.racks + demand.disks) - 1]:
        return f"its {groups.count} local groups make {fatal:,} losses of {least} disks fatal"
    if Space(groups, demand).is_wide and demand.disks > structural:
        return f"its structure proves only {structural} lost disks, and more are too many to count"
    if not demand.racks:
        return Space(groups, demand)
    if not is_checkable(length, redundancy, demand):
        return f"the {demand.losses(length):,} losses are too many to check"
    groups, needed = placed(groups, demand)
    if needed > groups.global_rows and groups.forced[largest - 1]:
        return (
            f"its {groups.count} local groups leave {groups.global_rows} global parities, and in "
            f"its best placement a loss needs {needed}"
        )
    return Space(groups, demand, max(0, groups.global_rows - needed))
