"""A header: the matrices, and the functions that encode, decode or repair."""

from typing import Any

from parityforge.constructions.array.schedule import encoding_schedule
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.limited_magnitude.code import LimitedMagnitudeCode
from parityforge.constructions.partially_stuck.code import PartiallyStuckCode
from parityforge.formats.codegen.c import cells, words
from parityforge.formats.codegen.c.byte_columns import column_functions
from parityforge.formats.codegen.c.xor_repair import repair_values
from parityforge.formats.codegen.common import render, require_fitting_options, with_planned_reads
from parityforge.formats.codegen.unfinished_check import decoder_warnings
from parityforge.formats.request import ExportRequest, row_texts, with_a_row

_LONGEST_WITH_GENERATOR = 4096
"""A binary code's functions do not read G. Past this length it would cost a compiler gigabytes."""


def write(request: ExportRequest) -> str:
    """The chosen matrix alone; or else all that it takes to encode and decode."""
    require_fitting_options(request)
    code, names = request.code, request.code.matrix_names
    values: dict[str, Any] = {"functions": None}
    sizes_only: list[str] = []
    if request.choice:
        names = (request.choice,)
    elif isinstance(code, ArrayCode):
        names = ("H",)
        values = _array_values(request, code) if code.field.order == 2 else values
    elif isinstance(code, LimitedMagnitudeCode | PartiallyStuckCode):
        values = cells.template_values(code)
    else:
        values = words.template_values(request)
        if code.field.order == 2 and values["length"] > _LONGEST_WITH_GENERATOR:
            sizes_only = [name for name in names if name not in ("H", "G0")]
    matrices = [
        (name, None if name in sizes_only else row_texts(with_a_row(matrix), ","), *matrix.shape)
        for name, matrix in zip(names, map(code.matrix, names), strict=True)
    ]
    return render(
        "c/matrices.h.j2",
        request if request.choice else with_planned_reads(request),
        "c",
        warnings=decoder_warnings(request),
        guard="_".join(filter(None, [request.identifier, request.choice, "included"])).upper(),
        field=code.field,
        element=f"{code.field.dtype}_t",
        matrices=matrices,
        disks=column_functions(request),
        **values,
    )


def _array_values(request: ExportRequest, code: ArrayCode) -> dict[str, Any]:
    return {
        "functions": "c/schedule.h.j2",
        "code": code,
        "schedule": encoding_schedule(code),
        **repair_values(request, code.matrix("H"), range(code.length)),
    }
