"""C for codes over GF(256) on disks: a header for ISA-L, and functions that need no library."""

from typing import Any

from parityforge.base.errors import InputError
from parityforge.constructions.array.view import as_array_code
from parityforge.constructions.code import Code
from parityforge.formats.codegen.byte_disks import obstacle, template_values
from parityforge.formats.codegen.common import render, render_part, with_planned_reads
from parityforge.formats.request import ExportRequest, row_texts


def write_isal(request: ExportRequest) -> str:
    """The coding matrix, the order of the disks, and a function that gives repair matrices."""
    if request.choice:
        raise InputError("The isal format holds the coding matrix only: leave out --matrix.")
    values = _values(request.code, f"{request.identifier}_isal")
    request = with_planned_reads(request)
    return render("c/isal.h.j2", request, "isal", qualifier="", **values)  # ISA-L takes no const.


def column_functions(request: ExportRequest) -> str:
    """The part of the c format that encodes and repairs disks, if the code can have one."""
    code = request.code
    if request.choice or obstacle(code):
        return ""
    encode = "encode" if as_array_code(code) is code else "encode_columns"  # Words have theirs.
    values = _values(code, f"{request.identifier}_bytes")
    return render_part("c/byte_columns.h.j2", request, encode=encode, qualifier="const ", **values)


def _values(code: Code, stem: str) -> dict[str, Any]:
    values = template_values(code)
    texts = {name: row_texts(values[name], ", ", aligned=True) for name in ("coding", "planned")}
    return values | texts | {"stem": stem}
