"""The values of the C that repairs a binary array, in the c and jerasure formats."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import independent_rows, solve
from parityforge.constructions.array.repair import planned_checks
from parityforge.constructions.array.repair_plan import repair_plan
from parityforge.constructions.array_code import ArrayCode, cells_of
from parityforge.formats.request import ExportRequest


def repair_values(request: ExportRequest, check: Matrix, columns: Sequence[int]) -> dict[str, Any]:
    """For C that has these checks of the code, and numbers its columns in this order.

    It repairs by the lightest checks. Where the plan does better for a column, ``planned`` has for
    each of its cells a count and that many checks to add up, from ``planned_at[column]`` on.
    A cyclic code states no reads, and keeps its lightest checks, which take the fewest XORs.
    """
    code = request.code
    assert isinstance(code, ArrayCode)
    lightest_first = np.argsort(check.sum(axis=1), kind="stable")
    planned, planned_at, by_weight = [0], [0] * code.length, check[lightest_first]
    if "repair_reads" in request.parameters or code.repair_rack_size:
        for number, column in enumerate(columns):
            if _follows_plan(code, by_weight, column):
                continue
            wanted = planned_checks(code, column)
            assert wanted is not None
            sums = solve(check.T, wanted.T)
            assert sums is not None
            planned_at[number] = len(planned)
            for terms in map(np.flatnonzero, sums.T):
                planned += [len(terms), *terms.tolist()]
    return {"lightest_first": lightest_first, "planned": planned, "planned_at": planned_at}


def _follows_plan(code: ArrayCode, check: Matrix, column: int) -> bool:
    """Whether the first checks that rebuild a column read as few as the plan, and in its rack."""
    if (sources := repair_plan(code).sources[column]) is None:
        return True
    used = check[independent_rows(check[:, cells_of(code, [column])])]
    read = set((np.flatnonzero(used.any(axis=0)) // code.rows).tolist()) - {column}
    return read == set(sources) if code.repair_rack_size else len(read) <= len(sources)
