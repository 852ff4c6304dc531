"""Light columns for a distance above 4, where there are check bits to spare."""

from itertools import chain, islice
from math import comb

import numpy as np

from parityforge.constructions.linear.columns import of_weight, units
from parityforge.search.memory.goal import MAX_LIGHT_ROWS
from parityforge.search.plan import Pulse

_MOST_CANDIDATES = 2**18
_MOST_SUMS = 2**22
_MOST_LOOK_UPS = 4 * 10**7
_COMPARED = 4096


def greedy_columns(
    count: int, rows: int, distance: int, random: np.random.Generator, pulse: Pulse
) -> list[int] | None:
    """[P I], taking each time a lightest column that is not a sum of d - 2 others.

    An even distance is the odd one below it, and a row that makes each column's weight odd.
    The sums are listed, since a `Reach` has an entry for every vector and there may be 62 rows.
    """
    extended = distance % 2 == 0
    rows, distance = rows - extended, distance - extended
    most = comb(count + rows, distance - 3)
    if rows > MAX_LIGHT_ROWS or most > _MOST_SUMS or most * count > _MOST_LOOK_UPS * (distance - 2):
        return None
    light = chain.from_iterable(of_weight(rows, weight) for weight in range(distance - 1, rows + 1))
    candidates = np.sort(np.fromiter(islice(light, _MOST_CANDIDATES), np.int64))
    weights = np.bitwise_count(candidates).astype(np.int64) | extended
    sums = [np.fromiter(of_weight(rows, weight), np.int64) for weight in range(distance - 2)]
    chosen, loads, closed = [], np.zeros(rows + extended, dtype=np.int64), rows + 2
    for _ in range(count):
        pulse()
        if (least := weights.min(initial=closed)) == closed:
            return None
        some = random.permutation(candidates[weights == least])[:_COMPARED]
        whole = some | (extended & ~np.bitwise_count(some)).astype(np.int64) << rows
        bits = whole[:, None] >> np.arange(len(loads)) & 1
        best = (bits @ loads).argmin()
        chosen.append(int(whole[best]))
        loads += bits[best]
        joined = [level ^ some[best] for level in sums]
        barred = np.concatenate(joined)
        barred = barred[np.bitwise_count(barred) <= np.bitwise_count(candidates).max()]
        places = np.searchsorted(candidates[:-1], barred)
        weights[places[candidates[places] == barred]] = closed
        sums[1:] = map(np.append, sums[1:], joined)
    return chosen + units(rows + extended)
