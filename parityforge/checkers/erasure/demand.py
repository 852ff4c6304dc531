"""What a disk array must survive, and what a repair may read. This module loads no NumPy."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from math import comb

from parityforge.base.wording import counted


@dataclass(frozen=True)
class Demand:
    """Any ``racks`` racks may be lost, together with any ``disks`` other disks.

    >>> demand = Demand(disks=1, racks=1, rack_size=4, reads=6)
    >>> demand.losses(23), demand.words
    (115, 'survive any rack of 4 and 1 more disk, and rebuild a data disk from 6 others')
    """

    disks: int = 0
    racks: int = 0
    rack_size: int | None = None
    """A rack is a run of so many columns. The last may be short."""
    reads: int | None = None
    """The most disks that are read to rebuild one."""
    repair_all: bool = False
    """Whether ``reads`` and ``in_rack`` hold for parity disks too."""
    in_rack: bool = False
    """Whether a single repair must read only its own rack."""

    def racks_of(self, length: int) -> list[range]:
        """The disks of each rack. Without a rack size, all are in one."""
        size = self.rack_size or length
        return [range(start, min(start + size, length)) for start in range(0, length, size)]

    def rack_losses(self, length: int) -> Iterator[list[int]]:
        """The disks of each set of racks that may be lost."""
        return (list(chain(*lost)) for lost in combinations(self.racks_of(length), self.racks))

    def rack_loss_count(self, length: int) -> int:
        """How many `rack_losses` there are."""
        return comb(len(self.racks_of(length)), self.racks)

    def largest_loss(self, length: int) -> int:
        """The most disks that are lost at once."""
        return min(length, self.racks * (self.rack_size or 0) + self.disks)

    def losses(self, length: int) -> int:
        """How many losses of racks and disks must be survived."""
        *others, last = self.racks_of(length)
        left = length - self.racks * (self.rack_size or 0)
        without_last = comb(len(others), self.racks) * comb(max(0, left), self.disks)
        if not self.racks:
            return without_last
        left += (self.rack_size or 0) - len(last)
        return without_last + comb(len(others), self.racks - 1) * comb(max(0, left), self.disks)

    def leaving_rack(
        self, sources: Sequence[Sequence[int] | None], data: Iterable[int]
    ) -> list[int]:
        """The disks that must be rebuilt within their rack, and are not by these ``sources``."""
        size, disks = self.rack_size or 1, range(len(sources)) if self.repair_all else data
        return [
            disk
            for disk in (disks if self.in_rack else ())
            if (read := sources[disk]) is None or any(s // size != disk // size for s in read)
        ]

    @property
    def loss_words(self) -> str:
        """What must be survived, to follow "survive"."""
        if not self.racks:
            return f"any {counted(self.disks, 'lost disk')}"
        racks = "rack" if self.racks == 1 else f"{self.racks} racks"
        more = f" and {counted(self.disks, 'more disk')}" if self.disks else ""
        return f"any {racks} of {self.rack_size}{more}"

    @property
    def repair_words(self) -> str:
        """What a repair must do, to follow "rebuild". It is empty if nothing is demanded."""
        if not (self.reads or self.in_rack):
            return ""
        words = "any disk" if self.repair_all else "a data disk"
        if self.reads:
            words += f" from {counted(self.reads, 'other')}"
        if self.in_rack:
            words += " in its rack" if self.racks else f" in its rack of {self.rack_size}"
        return words

    @property
    def words(self) -> str:
        """The whole demand, to follow "must"."""
        parts = [f"survive {self.loss_words}"] if self.racks or self.disks else []
        if self.repair_words:
            parts.append(f"rebuild {self.repair_words}")
        return ", and ".join(parts)
