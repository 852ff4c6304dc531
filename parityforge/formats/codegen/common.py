"""What the writers of C and Verilog share: their templates, and a code's encoder as matrices."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import jinja2
import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import row_reduce
from parityforge.base.content import is_bounds
from parityforge.base.errors import InputError
from parityforge.constructions.array.repair_plan import repair_figures
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.constructions.linear.systematic import SystematicCode
from parityforge.formats.header import header_lines
from parityforge.formats.request import OMITTED, WARNING, ExportRequest

_LINEAR_FAMILIES = ("linear", "reed-solomon", "partitioned")


class Encoder(NamedTuple):
    """A word is ``message @ generator``, plus ``mask @ masking`` in a partitioned code."""

    generator: Matrix
    check: Matrix
    masking: Matrix | None = None
    inverse: Matrix | None = None
    """The message of a word is ``word @ inverse.T``."""

    @classmethod
    def of(cls, code: Code) -> "Encoder":
        """The matrices of a code for which `is_linear` holds."""
        names = ("G1", "H", "G0", "G1_inverse") if code.family == "partitioned" else ("G", "H")
        return cls(*map(code.matrix, names))


def is_linear(code: Code) -> bool:
    """Whether a code's words are products of its matrices, so that `Encoder` describes it."""
    return isinstance(code, ArrayCode) or code.family in _LINEAR_FAMILIES


def require_fitting_options(request: ExportRequest, *, as_bits: bool = False) -> None:
    """Refuse an option that would change nothing in this code's functions or modules.

    ``as_bits`` says that the format writes each symbol of a larger field as its bits.
    """
    code, inverts = request.code, request.invert or request.invert_mask is not None
    flag = "--invert" if request.invert_mask is None else "--invert-mask"
    if request.invert and request.invert_mask is not None:
        raise InputError("--invert chooses a mask, and --invert-mask gives one: leave one out.")
    if request.choice and (inverts or request.correct is not None):
        raise InputError(f"{flag} and --correct change the functions, which --matrix leaves out.")
    if request.correct is not None and code.family not in _LINEAR_FAMILIES:
        raise InputError("--correct is for linear, partitioned and Reed-Solomon codes.")
    if inverts and (code.family not in _LINEAR_FAMILIES or (code.field.order > 2 and not as_bits)):
        raise InputError(f"{flag} is for binary linear and partitioned codes.")


def message_reader(code: SystematicCode) -> Matrix:
    """The matrix that picks the data cells: the message of a word is ``word @ reader.T``."""
    reader = np.zeros((code.dimension, code.length), dtype=np.uint8)
    reader[np.arange(code.dimension), code.information_set] = 1
    return reader


def check_cells(code: Code) -> NDArray[np.int64]:
    """The cells that hold neither message nor mask, ascending.

    In a partitioned code they are the last cells on which H is invertible.
    """
    if isinstance(code, SystematicCode):
        return np.delete(np.arange(code.length), code.information_set)
    check = code.matrix("H")
    return np.sort(check.shape[1] - 1 - row_reduce(check[:, ::-1])[1])


def with_planned_reads(request: ExportRequest) -> ExportRequest:
    """For a file that follows the repair plan: stored bounds on its reads may be looser than it."""
    code, stored = request.code, request.parameters
    if not isinstance(code, ArrayCode) or not is_bounds(stored.get("repair_reads")):
        return request
    figures = repair_figures(code, stored.get("fatal"))
    return replace(request, parameters=stored | {name: n for name, n in figures.items() if n})


def render(
    template: str,
    request: ExportRequest,
    format: str,
    omitted: Iterable[str] = (),
    warnings: Iterable[str] = (),
    **values: Any,
) -> str:
    """The header as comments, and then a template in which ``pf`` is the code's identifier.

    Each of ``omitted`` names a part that the file lacks, and says why. The command that
    exports the file repeats those lines and the ``warnings``.
    """
    body = render_part(template, request, **values)
    gaps = [OMITTED + text for text in omitted] + [WARNING + text for text in warnings]
    return "\n".join([*header_lines(request, "//", format=format), *gaps, body])


def render_part(template: str, request: ExportRequest, **values: Any) -> str:
    """The same without the header."""
    return _environment().get_template(template).render(pf=request.identifier, **values)


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
