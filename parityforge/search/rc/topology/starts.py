"""The coefficients that a chain begins with. Each disk gets a point x, and H holds its powers.

With g global rows:

- `on_points`: they are x to x^g, and the local rows sum to a polynomial of degree up to g. The code
  then lies in a Reed-Solomon code, and survives any g + 1 losses.
- `on_cosets`: each group lies in a coset of a subgroup of order s. A polynomial of degree s is then
  constant on each, so the local rows supply the degrees s, 2s, ..., and the global rows go higher
  (Tamo and Barg 2014).
- `in_subfield`: the points lie in GF(16), and the last row is x^g + d_i x in group i. The d_i lie
  in different additive cosets of GF(16). For g = 3, a loss of three disks in group i and two in
  group j has the determinant d_i + d_j + (an element of GF(16)), times a factor that is not zero.
  So if each disk is in just one group, no loss of five is fatal but those that the zeros force.
  For g = 2, any additive subgroup does the same for losses of four.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER, byte_field, byte_products
from parityforge.algebra.field import Matrix
from parityforge.search.rc.topology.groups import Groups

_MULTIPLICATIVE, _ADDITIVE = (3, 5, 15, 17), (4, 8, 16)
"""The orders of subgroups. A larger one would gain only with more global rows than there can be."""


def structural_losses(groups: Groups) -> int:
    """So many losses are always survived by `on_cosets`, or where that fails by `on_points`."""
    if not groups.count:
        return groups.redundancy
    return _degrees(groups.global_rows + 1, coset_size(groups))[-1]


def coset_size(groups: Groups) -> int | None:
    """The order of the subgroup for `on_cosets`, if one fits and gains something."""
    if () in groups.disks:
        return None
    largest = max(map(groups.homes.count, range(groups.count)))
    for size in sorted(_MULTIPLICATIVE + _ADDITIVE):
        reached = _degrees(groups.global_rows + 1, size)[-1]
        fits = size >= largest and groups.count <= (BYTE_ORDER - 1) // size
        if fits and groups.global_rows + 1 < reached <= groups.redundancy:
            return size
    return None


def random_points(generator: np.random.Generator) -> Matrix:
    """All the non-zero bytes in some order. Disk i takes the i-th."""
    return 1 + generator.permutation(BYTE_ORDER - 1)


def on_points(groups: Groups, points: Matrix) -> Matrix:
    """The polynomial vanishes on the disks of no group. A shared disk splits its value in two."""
    times, length = byte_products(), len(groups.disks)
    values, x = np.ones(length, dtype=np.uint8), points[:length]
    for disk, membership in enumerate(groups.disks):
        if not membership:
            values = times[values, x ^ x[disk]]
    local = np.zeros((groups.count, length), dtype=np.uint8)
    for disk, membership in enumerate(groups.disks):
        part = max(2, int(points[-1 - disk]))
        shares = (part, part ^ 1) if len(membership) == 2 else (1,) * len(membership)
        local[list(membership), disk] = times[values[disk], list(shares)]
    return np.vstack([local, _powers(x, _degrees(groups.global_rows, None))])


def on_cosets(groups: Groups, size: int, generator: np.random.Generator) -> Matrix:
    """A shared disk is left in its home group only."""
    count = (BYTE_ORDER - 1) // size
    if size in _ADDITIVE:
        cosets = np.arange(size, BYTE_ORDER).reshape(count, size)
    else:
        cosets = byte_field().power_of_primitive(np.arange(BYTE_ORDER - 1)).reshape(size, count).T
    unused = [iter(generator.permutation(coset)) for coset in generator.permutation(cosets)]
    x = np.array([next(unused[home]) for home in groups.homes])
    local = np.equal.outer(range(groups.count), groups.homes).astype(np.uint8)
    return np.vstack([local, _powers(x, _degrees(groups.global_rows, size))])


def in_subfield(groups: Groups, generator: np.random.Generator) -> Matrix | None:
    """None if the groups do not fit.

    A shared disk is a sum of a column of each of its groups. The disks of no group are one more
    group, from which one disk has been eliminated.
    """
    rows, uncovered = groups.global_rows, groups.disks.count(())
    sizes = groups.sizes + ([uncovered + 1] if uncovered else [])
    if rows < 2 or not groups.count:
        return None
    points = np.arange(1 << (max(sizes) - 1).bit_length()) if rows == 2 else _subfield()
    offsets = generator.permutation(
        np.unique((np.arange(BYTE_ORDER)[:, None] ^ points).min(axis=1))
    )
    if max(sizes) > len(points) or len(sizes) > len(offsets):
        return None
    times, columns = byte_products(), []
    for group in range(len(sizes)):
        x = generator.permutation(points)
        block = np.zeros((groups.redundancy, len(x)), dtype=np.uint8)
        block[groups.count :] = _powers(x, range(1, rows + 1))
        block[-1] ^= times[offsets[group], x]
        if group < groups.count:
            block[group] = 1
        else:
            block = block[:, 1:] ^ block[:, :1]
        columns.append(iter(block.T))
    check = np.array([next(columns[home]) for home in groups.homes]).T
    for disk, membership in enumerate(groups.disks):
        for guest in membership[1:]:
            check[:, disk] ^= times[generator.choice(_subfield()[1:]), next(columns[guest])]
    return check


def _degrees(count: int, skipped: int | None) -> list[int]:
    """The first so many from 1 on, without the multiples of ``skipped``."""
    return [d for d in range(1, 2 * count + 1) if not skipped or d % skipped][:count]


def _powers(points: Matrix, degrees: Sequence[int]) -> Matrix:
    field = byte_field()
    powers = field.power_of_primitive(np.outer(np.array(degrees, dtype=int), field.log[points]))
    return np.where(points != 0, powers, 0).astype(np.uint8)


@cache
def _subfield() -> Matrix:
    return np.append(0, byte_field().power_of_primitive(17 * np.arange(15)))
