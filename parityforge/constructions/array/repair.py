"""Which columns to read in order to rebuild others, and with which checks."""

from collections.abc import Iterable

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product, solve
from parityforge.base.errors import CheckError, InputError
from parityforge.checkers.erasure.reads import QUICK, fewest_reads
from parityforge.constructions.array.repair_plan import repair_plan
from parityforge.constructions.array_code import (
    ArrayCode,
    binary_check,
    cells_of,
    parity_disks,
    systematic_check,
)


def sources_for(code: ArrayCode, wanted: Iterable[int], lost: Iterable[int] = ()) -> list[int]:
    """Few columns, none of them lost, that rebuild the wanted ones, or a `CheckError`.

    One column follows the code's plan if it can. Several do unless a short search reads fewer.
    """
    goal, others = _columns(code, wanted, lost)
    planned = _planned_sources(code, goal, others)
    if planned is not None and len(goal) <= 1:
        return planned
    found, _ = fewest_reads(*binary_check(code), [goal], parity_disks(code), QUICK, others)
    if found is None:
        raise _fatal(goal + others)
    return found[0] if planned is None else min(planned, found[0], key=len)


def _planned_sources(code: ArrayCode, goal: list[int], others: list[int]) -> list[int] | None:
    """All that the plan reads for each of the goal, or None if some of that is missing."""
    read: set[int] = set()
    for column in goal:
        if (sources := repair_plan(code).sources[column]) is None:
            return None
        read.update(sources)
    return sorted(read) if read.isdisjoint(goal + others) else None


def planned_checks(code: ArrayCode, column: int) -> Matrix | None:
    """For each cell of a column, the check by which the plan rebuilds it. None if there is none."""
    if (sources := repair_plan(code).sources[column]) is None:
        return None
    check, sums = repair_checks(code, [column], set(range(code.length)).difference(sources))
    return product(sums, check, code.field)


def repair_checks(
    code: ArrayCode, wanted: Iterable[int], unread: Iterable[int] = ()
) -> tuple[Matrix, Matrix]:
    """The systematic checks, and for each wanted cell a sum of them that rebuilds it.

    That sum is 1 on the cell, and 0 on all other cells of the wanted and the unread columns.
    The lightest checks are preferred. If there is no such sum, it is a `CheckError`.
    """
    goal, others = _columns(code, wanted, unread)
    check = systematic_check(code)
    lightest_first = np.argsort(np.count_nonzero(check, axis=1), kind="stable")
    cells = cells_of(code, goal + others)
    units = np.eye(len(cells), len(goal) * code.rows, dtype=np.uint8)
    sums = solve(check[lightest_first][:, cells].T, units, code.field)
    if sums is None:
        raise _fatal(goal + others)
    return check, sums[np.argsort(lightest_first)].T


def _columns(
    code: ArrayCode, wanted: Iterable[int], others: Iterable[int]
) -> tuple[list[int], list[int]]:
    goal = sorted(set(wanted))
    rest = sorted(set(others).difference(goal))
    for column in goal + rest:
        if column not in range(code.length):
            raise InputError(f"There is no column {column}: they are 0 to {code.length - 1}.")
    return goal, rest


def _fatal(lost: list[int]) -> CheckError:
    columns = sorted(lost)
    names = ", ".join(map(str, columns))
    return CheckError(f"The code cannot repair the loss of columns {names}.", {"columns": columns})
