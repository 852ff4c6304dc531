"""Whether a code over GF(256) survives the losses of racks and disks that a demand names."""

from parityforge.algebra.field import Matrix
from parityforge.checkers.erasure.by_spans import fatal_with, work_to_count
from parityforge.checkers.erasure.demand import Demand
from parityforge.checkers.erasure.over_bytes import MOST_WORK

_WORK_PER_CALL = 50_000


def work_to_check(length: int, height: int, demand: Demand) -> int:
    """About the nanoseconds that `fatal_rack_losses` takes."""
    lost = demand.largest_loss(length) - demand.disks
    each = work_to_count(length - lost, height - lost, demand.disks)
    return demand.rack_loss_count(length) * (_WORK_PER_CALL + each)


def is_checkable(length: int, height: int, demand: Demand) -> bool:
    """Whether every loss can be tried within seconds."""
    return work_to_check(length, height, demand) <= MOST_WORK


def fatal_rack_losses(check: Matrix, demand: Demand) -> tuple[int, list[int]]:
    """How many of the losses are fatal, and the disks of one. H must be as tall as the largest.

    >>> import numpy as np
    >>> fatal_rack_losses(np.array([[1, 2, 0, 1], [0, 0, 1, 1]]), Demand(racks=1, rack_size=2))
    (1, [0, 1])
    """
    found = [fatal_with(check, lost, demand.disks) for lost in demand.rack_losses(check.shape[1])]
    return sum(fatal for fatal, _ in found), next((disks for fatal, disks in found if fatal), [])
