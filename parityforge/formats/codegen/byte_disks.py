"""What the exports for disks over GF(256) share, in C and in Go: the matrices and the repair plan.

They number the fragments as ISA-L does, with the data first.
"""

from typing import Any

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import Matrix
from parityforge.constructions.array.measures import require_array_code
from parityforge.constructions.array.repair import planned_checks
from parityforge.constructions.array.repair_plan import repair_plan
from parityforge.constructions.array.view import as_array_code
from parityforge.constructions.code import Code

_MOST_ENTRIES = 1 << 16
"""Of H, which a repair in C copies to the stack."""


def obstacle(code: Code) -> str | None:
    """Why a code has none of these exports."""
    array = as_array_code(code)
    if array is None or array.field.order != BYTE_ORDER:
        return f"it is for linear codes over GF(256), and this {code.family} code is not one"
    if not array.redundancy:
        return "it needs at least one parity disk"
    if array.redundancy >= BYTE_ORDER or array.redundancy * array.length > _MOST_ENTRIES:
        return f"its H is past the limit of {BYTE_ORDER - 1} rows and {_MOST_ENTRIES:,} entries"
    return None


def template_values(code: Code) -> dict[str, Any]:
    """``planned[check_of[j]]`` is the check that rebuilds fragment j, or zero if none does."""
    array = require_array_code(code)
    coding, data, parity = array.parity_equations(), array.data_cells(), array.parity_cells()
    disks, weights = [*data.tolist(), *parity.tolist()], np.count_nonzero(coding, axis=1)
    plan, check_of = repair_plan(array), []
    planned: list[Matrix] = []
    numbers: dict[frozenset[int], int] = {}
    for disk in disks:
        covered = frozenset({disk, *(plan.sources[disk] or ())})
        if covered not in numbers:
            numbers[covered], check = len(planned), planned_checks(array, disk)
            planned.append(np.zeros(len(disks), np.uint8) if check is None else check[0, disks])
        check_of.append(numbers[covered])
    return {
        "code": array,
        "data": data.tolist(),
        "parity": parity.tolist(),
        "coding": coding,
        "planned": np.array(planned),
        "check_of": check_of,
        "lightest_first": np.argsort(weights, kind="stable").tolist(),
        "all_fed": weights.all(),
    }
