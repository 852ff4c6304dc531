"""Drawing two coefficients of one column again, by the losses that each pair would make fatal."""

from collections.abc import Iterable, Sequence

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER, byte_products
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import kernel
from parityforge.checkers.erasure.by_spans import byte_inverses
from parityforge.search.rc.over_bytes.plane import weights_of_points
from parityforge.search.rc.over_bytes.spans import Weights, mark_span, next_set


def fatal_at(
    check: Matrix, disk: int, free: Sequence[int], losses: Iterable[tuple[Sequence[int], int]]
) -> Weights:
    """At [b, a], the fatal losses that hold the disk if its two ``free`` rows are a and b.

    Each of ``losses`` is some disks and a number of any others. A loss that is fatal for every pair
    is not counted.
    """
    plane = np.zeros((len(check), 3), dtype=np.uint8)
    plane[:, 2] = check[:, disk]
    plane[list(free)] = np.eye(2, 3, dtype=np.uint8)
    lines = np.zeros((3, BYTE_ORDER, BYTE_ORDER), dtype=np.int32)
    for lost, further in losses:
        fixed = [other for other in lost if other != disk]
        if (size := len(lost) + further - 1) >= len(fixed):
            order = fixed + sorted(set(range(check.shape[1])) - {disk, *fixed})
            levels = np.zeros((size + 1, len(check), len(order) + 3), dtype=np.uint8)
            levels[0] = np.hstack([check[:, order], plane])
            _collect(levels, len(fixed), byte_products(), byte_inverses(), lines)
    return weights_of_points(lines)


@kernel
def _collect(levels: Matrix, fixed: int, times: Matrix, inverses: Matrix, lines: Weights) -> None:
    """Mark the span of each set that fills the levels and holds the first ``fixed`` columns."""
    size, count = len(levels) - 1, levels.shape[2] - 3
    chosen, depth = np.full(size + 1, -1), 0
    while depth >= 0 and (depth > fixed or chosen[depth] == depth - 1):
        if depth == size:
            mark_span(levels, depth, times, inverses, lines, 1)
        depth = next_set(levels, chosen, depth, count, count, times, inverses)
