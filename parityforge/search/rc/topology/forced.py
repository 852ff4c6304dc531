"""The losses that local groups make fatal, whatever the entries of H are, for any number of rows.

See each group as a vertex, and each disk as an edge between its two groups or a loop on its one. Of
the lost disks of a connected part, the local rows rebuild as many as it has vertices. A loss is
fatal if more disks are then left than there are global rows.

The disks are taken one kind at a time. A state names the part of each group that later disks touch,
and holds a polynomial whose coefficient of x^j counts the ways to have lost j disks. The polynomial
is one integer, with `_BITS` bits to a coefficient.
"""

from collections import Counter
from collections.abc import Sequence

_BITS = 256
_FULL = -1
"""The part of a group whose rows are all used up."""

_Parts = tuple[int, ...]


def forced_losses(disks: Sequence[tuple[int, ...]], groups: int, redundancy: int) -> list[int]:
    """For 1 to r lost disks. ``disks`` has the groups of each, which are at most two.

    >>> forced_losses([(0,)] * 7 + [(1,)] * 7 + [()] * 2, 2, 4)  # Azure's LRC(12, 2, 2)
    [0, 0, 0, 252]
    """
    kinds = sorted(Counter(tuple(sorted(disk)) for disk in disks).items())
    x, truncation = 1 << _BITS, (1 << _BITS * (redundancy + 1)) - 1
    states = {(tuple(range(groups)), 0): 1}
    for place, (kind, count) in enumerate(kinds):
        later = {group for other, _ in kinds[place + 1 :] for group in other}
        none_one_or_more = 1, count * x, ((1 + x) ** count - 1 - count * x) & truncation
        following: Counter[tuple[_Parts, int]] = Counter()
        for (parts, rebuilt), ways in states.items():
            for choices in none_one_or_more:
                following[_canonical(parts, later), rebuilt] += ways * choices & truncation
                parts, is_rebuilt = _with_disk(parts, kind)
                rebuilt += is_rebuilt
        states = {state: ways for state, ways in following.items() if ways}
    return [
        sum(
            ways >> _BITS * size & x - 1
            for (_, rebuilt), ways in states.items()
            if size - rebuilt > redundancy - groups
        )
        for size in range(1, redundancy + 1)
    ]


def _with_disk(parts: _Parts, kind: tuple[int, ...]) -> tuple[_Parts, bool]:
    """The parts after one more lost disk, and whether a local row is left for it."""
    unfilled = {parts[group] for group in kind} - {_FULL}
    joined = min(unfilled) if len(unfilled) == 2 else _FULL
    return tuple(joined if part in unfilled else part for part in parts), bool(unfilled)


def _canonical(parts: _Parts, later: set[int]) -> _Parts:
    """Name each part by its first group, and forget the groups that no later disk touches."""
    names = {_FULL: _FULL}
    return tuple(
        names.setdefault(part, group) if group in later else _FULL
        for group, part in enumerate(parts)
    )
