"""Long binary check matrices of odd distance 2t + 1, as unions of the orbits of an affine map.

Take a set of points, and subtract the first from the others to get the columns. All sums of up to
t columns must differ, whichever point comes first. Adding random points stops well short of the
best codes. Adding whole orbits of a map of small order often reaches them, and covers the cyclic
and quasi-cyclic codes and their extensions. With t = 2:

    points     101   100   111       001
    columns          001   010       100
    new sums   000   001   010 011   100 101 110     the column plus each sum of fewer than t

The table has a bit for each sum of up to t columns. A `Reach` would hold the sums of up to 2t - 1,
and most orbits are taken back half entered, so it is 7 to 90 times as slow with 11 to 18 rows.
"""

import numpy as np

from parityforge.algebra.jit import kernel
from parityforge.algebra.space import Numbers
from parityforge.constructions.linear.bounds import sphere_volume
from parityforge.search.partitioned.local.affine_maps import IDENTITY, random_map, short_orbits
from parityforge.search.plan import Pulse

_MAX_ROWS = 24
_MAX_SUMS = 2**22
_WORK = 2**29
_WORK_PER_MAP = 2**20
_WORK_PER_CALL = 2**14
"""Work is counted in sums that are looked up. A step in Python costs about this many."""
_CANDIDATES = 2**11


def reaches(rows: int, errors: int, wanted: int) -> bool:
    """Whether the tables are small enough, and the Hamming bound leaves room."""
    return rows <= _MAX_ROWS and sphere_volume(wanted, errors, 2) <= min(_MAX_SUMS, 2**rows)


def symmetric_columns(
    rows: int, wanted: int, random: np.random.Generator, pulse: Pulse, errors: int = 2
) -> Numbers:
    """The most columns found of which any 2 ``errors`` are independent. ``wanted`` are enough."""
    best, work = np.zeros(0, dtype=np.int64), 0
    while work < _WORK and len(best) < wanted:
        pulse()
        period, work = _random_period(wanted + 1, random), work + 8 * _WORK_PER_CALL
        if (images := random_map(rows, period, random)) is None:
            continue
        short, enough = short_orbits(images, period, rows, random), work + _WORK_PER_MAP
        while work < enough and len(best) < wanted:
            leaders = np.concatenate([random.integers(2**rows, size=_CANDIDATES), short])
            columns, spent = _add_orbits(images, leaders, rows, errors, 2 * wanted)
            best, work = max(best, columns, key=len), work + spent + _WORK_PER_CALL
    # The last point is the likeliest to be fixed. Seen from there, whole orbits often sum to zero.
    return np.append(best[:-1] ^ best[-1:], best[-1:])


def _random_period(points: int, random: np.random.Generator) -> int:
    """Either any period, or one of which a few orbits make about so many points."""
    if random.random() < 0.5:
        return int(np.exp(random.uniform(np.log(3), np.log(1.5 * points + 3))))
    return max(2, (points + int(random.integers(-1, 3))) // int(random.integers(1, 5)))


def lengthened(
    columns: Numbers, rows: int, errors: int, wanted: int, random: np.random.Generator
) -> Numbers:
    """The columns, and then others one at a time, while any fits and more are wanted."""
    if not reaches(rows, errors, len(columns) + 1):
        return columns
    others = random.permutation(2**rows) if rows <= 18 else random.integers(2**rows, size=2**19)
    return _add_orbits(IDENTITY, np.concatenate([[0], columns, others]), rows, errors, wanted)[0]


@kernel
def _add_orbits(
    images: Numbers, leaders: Numbers, rows: int, errors: int, wanted: int
) -> tuple[Numbers, int]:
    """Take in turn each orbit that keeps the sums distinct. Return the columns, and the work.

    ``sums`` lists the bits that are set in ``taken``, so that an orbit can be taken back.
    ``lighter`` lists the sums of fewer than ``errors`` columns, and ``weights`` of how many.
    """
    room = min(_MAX_SUMS, 1 << rows)
    taken = np.zeros(1 + (1 << rows >> 3), dtype=np.uint8)
    sums, lighter = np.empty(room, dtype=np.int32), np.empty(room, dtype=np.int32)
    weights, points = np.empty(room, dtype=np.uint8), np.empty(wanted + 1, dtype=np.int64)
    taken[0], lighter[0], weights[0] = 1, 0, 0
    size, count, light, work, points[0] = 0, 0, 1, 0, leaders[0]
    for leader in leaders:
        before, point = (size, count, light), leader
        while size <= wanted:
            column, known = point ^ points[0], light if size else 0
            slot = 0
            while slot < known:
                total = lighter[slot] ^ column
                if taken[total >> 3] >> (total & 7) & 1:
                    break
                slot += 1
            work += 4 + slot
            if slot < known or count + known >= room:
                for undone in sums[before[1] : count]:
                    taken[undone >> 3] ^= 1 << (undone & 7)
                size, count, light = before
                break
            for slot in range(known):
                total = sums[count + slot] = lighter[slot] ^ column
                taken[total >> 3] ^= 1 << (total & 7)
                if weights[slot] + 1 < errors:
                    lighter[light], weights[light] = total, weights[slot] + 1
                    light += 1
            points[size], size, count, work = point, size + 1, count + known, work + 2 * known
            point = images[0, point & 255] ^ images[1, point >> 8 & 255] ^ images[2, point >> 16]
            if point == leader:
                break
    return points[1:size] ^ points[0], work
