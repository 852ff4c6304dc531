"""A Go package that encodes and repairs disks over GF(256), with the standard library alone."""

from parityforge.base.errors import InputError
from parityforge.formats.codegen.byte_disks import template_values
from parityforge.formats.codegen.common import render, with_planned_reads
from parityforge.formats.request import ExportRequest, row_texts

_KEYWORDS = """
    break case chan const continue default defer else fallthrough for func go goto if import
    interface map package range return select struct switch type var
"""


def write(request: ExportRequest) -> str:
    """One source file, whose package is named by the prefix."""
    if request.choice:
        raise InputError("The go format holds the coding matrix only: leave out --matrix.")
    if request.identifier in _KEYWORDS.split():
        raise InputError(f"The prefix names the package, and {request.identifier} is a Go keyword.")
    values = template_values(request.code)
    values |= {name: row_texts(values[name], ", ") for name in ("coding", "planned")}
    return render("go/package.go.j2", with_planned_reads(request), "go", **values)
