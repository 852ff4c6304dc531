"""The lightest parity check on each column of H, found by the distance checker.

A check on w columns rebuilds any one of them from the other w - 1. The checks are the words of the
dual code, so the lightest one on any of some columns is the lightest word outside the subcode that
is zero on all of them. Each such word settles the columns that it covers, and is independent of
those before it. So there are no more searches than H has rows.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import null_space, product
from parityforge.checkers.distance.minimum import minimum_distance


class LightCheck(NamedTuple):
    """A check on at least one column that no earlier one covers."""

    columns: list[int]
    least_weight: int
    """Proven for every check on a column that no earlier one covers."""


def light_checks(check: Matrix, field: Field, effort: float) -> Iterator[LightCheck]:
    """Checks that cover every column that is not zero, within about ``effort`` seconds in all.

    The work is estimated and not timed, so the result is the same on every machine.

    >>> check = np.array([[1, 1, 1, 1, 1, 0], [1, 1, 0, 0, 0, 1]])
    >>> for light in light_checks(check, Field.of(2), 1):
    ...     print(light.columns, light.least_weight)
    [0, 1, 5] 3
    [2, 3, 4, 5] 4
    """
    uncovered, least = check.any(axis=0), 1
    while uncovered.any():
        found = minimum_distance(
            check,
            field,
            outside=checks_without(check, np.flatnonzero(uncovered).tolist(), field),
            at_least=least,
            effort=effort / len(check),
        )
        assert found.word is not None
        uncovered, least = uncovered & (found.word == 0), found.lower
        yield LightCheck(np.flatnonzero(found.word).tolist(), least)


def checks_without(check: Matrix, columns: list[int], field: Field) -> Matrix:
    """A basis of the checks that are zero on some columns."""
    return product(null_space(check[:, columns].T, field), check, field)
