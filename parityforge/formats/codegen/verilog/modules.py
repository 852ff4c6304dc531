"""Which modules a code gets, and the matrices that each computes."""

from typing import Any

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.base.content import proven
from parityforge.base.errors import InputError
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.constructions.linear.systematic import SystematicCode
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.word_code import WordCode
from parityforge.formats.codegen.common import (
    Encoder,
    is_linear,
    message_reader,
    render,
    require_fitting_options,
)
from parityforge.formats.codegen.error_patterns import in_words, promise_of
from parityforge.formats.codegen.inversion import inverted_cells
from parityforge.formats.codegen.unfinished_check import decoder_warnings, writer_warnings
from parityforge.formats.codegen.verilog import bench, decoder, writer
from parityforge.formats.codegen.verilog.assignments import literal, sums
from parityforge.formats.request import ExportRequest, with_a_row

MOST_BITS = 16384


def obstacle(code: Code) -> str | None:
    """Why a code has no Verilog."""
    if not is_linear(code):
        return f"its modules are sums of bits, which a {code.family} encoder is not"
    if code.field.order > 2:
        return f"it is for binary codes, and this one is over {code.field}"
    checks, bits = code.matrix("H").shape
    if bits > MOST_BITS:
        return f"its words have {bits:,} bits, past the limit of {MOST_BITS:,}"
    if checks == bits or (isinstance(code, WordCode) and not code.message_radices):
        return "it has no message bits to encode"
    return None


def write(request: ExportRequest) -> str:
    """The modules, their properties for Yosys, and a bench."""
    if request.choice:
        raise InputError("The verilog format holds the whole encoder: leave out --matrix.")
    require_fitting_options(request)
    code, inverted = request.code, inverted_cells(request)
    generator, check, masking, inverse = Encoder.of(code)
    masking = generator[:0] if masking is None else masking
    stacked, checks = np.vstack([generator, masking]), with_a_row(check)
    values: dict[str, Any] = {
        "n": check.shape[1],
        "k": len(generator),
        "l": len(masking),
        "r": len(checks),
        "rows": code.rows if isinstance(code, ArrayCode) else None,
        "inverted": literal(inverted) if inverted.any() else None,
        "word": sums(stacked.T, "both" if len(masking) else "message", "word", inverted),
        "syndrome": sums(checks, "word", "syndrome", _image(checks, inverted)),
        "trials": bench.encoder_trials(stacked, check, inverted),
        "check_rows": [literal(row) for row in checks],
        "reader": None,
        "writer": None,
    }
    if inverse is not None:
        values["reader"] = sums(inverse, "word", "message", _image(inverse, inverted))
        values["unmasked"] = sums(generator.T, "message", "unmasked", inverted)
        values["columns"] = [literal(column) for column in masking.T]
    parts = {"decoder": _decoder(request, inverted)}
    if isinstance(code, PartitionedCode):
        parts["writer"] = _writer(code, proven(request.parameters.get("d0")))
    values |= {name: None if isinstance(part, str) else part for name, part in parts.items()}
    omitted = [f"a {name}, as {why}" for name, why in parts.items() if isinstance(why, str)]
    warnings = decoder_warnings(request) + (writer_warnings(request) if values["writer"] else [])
    return render("verilog/file.v.j2", request, "verilog", omitted, warnings, **values)


def _image(matrix: Matrix, word: Matrix) -> Matrix:
    return product(matrix, word[:, None])[:, 0]


def _decoder(request: ExportRequest, inverted: Matrix) -> dict[str, Any] | str:
    """The values for the decoder's templates, or why there is none."""
    code, check = request.code, request.code.matrix("H")
    if not isinstance(code, WordCode):
        return "an array code repairs lost columns, which its C header does"
    promise, locators = promise_of(request), getattr(code, "locators", None)
    if reason := decoder.obstacle(promise, code.length, locators):
        return reason
    dead = product(np.array([inverted, 1 - inverted])[: 2 * request.invert], check.T)
    message = None
    if isinstance(code, SystematicCode):
        message = sums(message_reader(code), "codeword", "message")
    return decoder.template_values(with_a_row(check), promise, locators, dead) | {
        "promise": promise,
        "does": in_words(promise),
        "message": message,
        "trials": bench.decoder_trials(promise, code.length),
    }


def _writer(code: PartitionedCode, d0: int) -> dict[str, Any] | str:
    """The values for the writer's templates, or why there is none."""
    stuck, masking = (d0 or code.d0(time_limit=1).lower) - 1, code.matrix("G0")
    if stuck > writer.MOST_STUCK:
        return f"it is built for up to {writer.MOST_STUCK} stuck cells, not {stuck}; use the masker"
    trials = bench.writer_trials(stuck, code.length)
    return writer.template_values(masking, stuck) | {"stuck": stuck, "trials": trials}
