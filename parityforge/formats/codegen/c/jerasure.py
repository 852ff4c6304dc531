"""A C header with the bitmatrix that Jerasure takes: the coding rows only, row by row.

It also has a repair of its own, because Jerasure's decoders are right only for an MDS code.
"""

import numpy as np
from numpy.typing import NDArray

from parityforge.base.errors import InputError
from parityforge.constructions.array_code import ArrayCode, systematic_check
from parityforge.constructions.code import Code
from parityforge.formats.codegen.c.xor_repair import repair_values
from parityforge.formats.codegen.common import render, with_planned_reads
from parityforge.formats.request import ExportRequest, row_texts


def obstacle(code: Code) -> str | None:
    """Why Jerasure cannot use a code."""
    if not isinstance(code, ArrayCode):
        return f"it is for array codes, and this is a {code.family} code"
    if code.field.order > 2:
        return f"its bitmatrix is for binary codes, and this one is over {code.field}"
    counts = _parity_counts(code)
    if (mixed := np.flatnonzero(counts % code.rows)).size:
        return (
            f"it needs pure data and pure parity columns, and column {mixed[0]} has cells of both"
        )
    if counts.all() or not counts.any():
        return "it needs at least one data column and one parity column"
    return None


def write(request: ExportRequest) -> str:
    """The bitmatrix, the array column that each of Jerasure's devices is, and the repair."""
    code = request.code
    assert isinstance(code, ArrayCode)
    if request.choice:
        raise InputError("The jerasure format holds the bitmatrix only: leave out --matrix.")
    counts, equations = _parity_counts(code), code.parity_equations()
    data, coding = np.flatnonzero(counts == 0).tolist(), np.flatnonzero(counts).tolist()
    mds = request.parameters.get("mds")
    warning = (
        f"it is not {'MDS' if mds is False else 'proven to be MDS'}, so Jerasure's own decoders "
        f"can fail or return wrong data: repair with {request.identifier}_repair_devices"
    )
    return render(
        "c/jerasure.h.j2",
        with_planned_reads(request),
        "jerasure",
        warnings=[] if mds else [warning],
        mds=mds,
        code=code,
        stem=f"{request.identifier}_jerasure",
        rows=code.rows,
        data=data,
        coding=coding,
        bitmatrix=row_texts(equations, ","),
        **repair_values(request, systematic_check(code), data + coding),
    )


def _parity_counts(code: ArrayCode) -> NDArray[np.int64]:
    return np.bincount(code.parity_cells() // code.rows, minlength=code.length)
