"""A counting bound on the fatal r-erasures of any code in a space.

Let group g be the m data columns that do not feed parity g. Three kinds of pattern are counted,
and no pattern is of two kinds.

1. Any r among group g and the other r - 1 parities have a row of zeros: C(m + r - 1, r) patterns.

The other two are for r = 4. On any two parities, the columns of one group have different
differences of exponents, or three erasures would be fatal; so m is at most p.

2. Two groups share two parities. Columns of both with the same difference there are fatal with the
   other two parities: at least m + m' - p patterns.
3. One column from each of three groups, and the fourth parity, have the determinant
   alpha^u + alpha^v. It is zero when three differences, one from each group, sum to zero modulo p.
   Pollard's theorem on sums of residues bounds how seldom that can be.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb

from parityforge.search.rc.space import Space


def most_data_columns(space: Space) -> int:
    """No code of the space with more data columns corrects every r - 1 erasures.

    Two columns with r - 3 of the parities that they feed must be correctable.
    """
    return space.constituents * _largest_group(space)


def least_exponents(space: Space) -> int:
    """No code of the space that corrects every r - 1 erasures has fewer non-zero exponents.

    In a group, at most one column has equal exponents on any two parities.
    """
    fed = space.parities_per_column
    if fed == space.redundancy:
        return 0
    return max(0, space.data_columns * (fed - 1) - space.constituents * comb(fed, 2))


def least_fatal(space: Space) -> int:
    """No code of the space that corrects every r - 1 erasures has fewer fatal patterns of r.

    >>> least_fatal(Space(11, 22, 4, 3, 4, None, 40)), least_fatal(Space(11, 22, 4, 3, 2, None, 40))
    (423, 2013)
    """
    least = None
    for floor, sizes in sorted((within_groups(space, sizes), sizes) for sizes in splits(space)):
        if least is not None and floor >= least:
            break  # From here on, the patterns of the first kind alone are as many.
        least = forced(space, sizes) if least is None else min(least, forced(space, sizes))
    return least or 0


def splits(space: Space) -> list[tuple[int, ...]]:
    """The ways to share the data columns among the groups, the largest group first."""
    wholes = _partitions(space.data_columns, space.constituents, _largest_group(space))
    return [whole for whole in wholes if min(whole[:2]) >= space.least_group]


def _partitions(total: int, parts: int, largest: int) -> Iterator[tuple[int, ...]]:
    """The ways to write a total as so many falling parts, each from ``largest`` down to 0.

    >>> list(_partitions(4, 3, 3))
    [(3, 1, 0), (2, 2, 0), (2, 1, 1)]
    """
    if not parts:
        yield ()
        return
    for first in range(min(total, largest), -(-total // parts) - 1, -1):
        for rest in _partitions(total - first, parts - 1, first):
            yield first, *rest


def within_groups(space: Space, sizes: Iterable[int]) -> int:
    """The patterns of the first kind."""
    if space.parities_per_column == space.redundancy:
        return 0
    return sum(comb(size + space.redundancy - 1, space.redundancy) for size in sizes)


def forced(space: Space, sizes: tuple[int, ...]) -> int:
    """The bound for groups of these sizes."""
    if space.redundancy != 4:
        return within_groups(space, sizes)
    return (
        within_groups(space, sizes)
        + sum(max(0, a + b - space.prime) for a, b in combinations(sizes, 2))
        + sum(least_zero_sums(a, b, c, space.prime) for a, b, c in combinations(sizes, 3))
    )


def _largest_group(space: Space) -> int:
    return space.prime if space.parities_per_column < space.redundancy else space.per_support


def least_zero_sums(a: int, b: int, c: int, prime: int) -> int:
    """Sets of a, b and c residues have at least so many solutions of x + y + z = 0.

    By Pollard's theorem, the ways to write residues as x + y, counted up to t for each residue,
    total at least t min(p, a + b - t). The p - c residues that no z cancels take at most t each.
    """
    return max(t * (min(prime, a + b - t) - prime + c) for t in range(min(a, b) + 1))
