"""Which modules a code gets, and the matrices that each computes."""

from typing import Any

import numpy as np

from parityforge.base.content import proven
from parityforge.base.errors import InputError
from parityforge.base.wording import ID_DIGITS
from parityforge.constructions.code import Code
from parityforge.constructions.linear.systematic import SystematicCode
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.word_code import WordCode
from parityforge.formats.codegen.common import is_linear, render, require_fitting_options
from parityforge.formats.codegen.unfinished_check import decoder_warnings, writer_warnings
from parityforge.formats.codegen.verilog import bench, decoder, notes, properties, writer
from parityforge.formats.codegen.verilog.assignments import literal, sums
from parityforge.formats.codegen.verilog.design import Design
from parityforge.formats.request import ExportRequest

MOST_BITS = 16384


def obstacle(code: Code) -> str | None:
    """Why a code has no Verilog."""
    field = code.field
    if not is_linear(code):
        return f"its modules are sums of bits, which a {code.family} encoder is not"
    if field.order > 2 and not (field.characteristic == 2 and isinstance(code, SystematicCode)):
        return (
            "it is for binary codes, and for linear and Reed-Solomon codes over GF(2^m), "
            f"and this {code.family} code is over {field}"
        )
    checks, bits = (size * field.degree for size in code.matrix("H").shape)
    if bits > MOST_BITS:
        return f"its words have {bits:,} bits, past the limit of {MOST_BITS:,}"
    if checks == bits or (isinstance(code, WordCode) and not code.message_radices):
        return "it has no message bits to encode"
    return None


def write(request: ExportRequest) -> str:
    """The modules, their properties for Yosys, and a bench."""
    if request.choice:
        raise InputError("The verilog format holds the whole encoder: leave out --matrix.")
    require_fitting_options(request, as_bits=True)
    code, design = request.code, Design.of(request)
    parts = {"decoder": _decoder(request, design)}
    if isinstance(code, PartitionedCode):
        parts["writer"] = _writer(code, proven(request.parameters.get("d0")))
    values = _interface(design) | _linear_maps(design, isinstance(code, PartitionedCode))
    values |= {
        "id": code.id[:ID_DIGITS],
        "notes": notes.of_file(request, design),
        "has_bench": not request.no_bench,
        "trials": [] if request.no_bench else bench.encoder_trials(design),
        "writer": None,
    }
    values |= {name: None if isinstance(part, str) else part for name, part in parts.items()}
    omitted = [f"a {name}, as {why}" for name, why in parts.items() if isinstance(why, str)]
    warnings = decoder_warnings(request) + (writer_warnings(request) if values["writer"] else [])
    warnings += notes.address_warnings(design)
    return render("verilog/file.v.j2", request, "verilog", omitted, warnings, **values)


def _interface(design: Design) -> dict[str, Any]:
    """The widths, and the ports and parameters that the options add."""
    (checks, length), address_bits = design.check.shape, design.address_syndromes.shape[1]
    constants = {
        "MESSAGE_BITS": len(design.generator),
        "WORD_BITS": length,
        "SYNDROME_BITS": checks,
        "MASK_BITS": len(design.masking),
        "SYMBOL_BITS": design.model.symbol_bits,
        "ADDRESS_BITS": address_bits,
        "LATENCY": len(design.stages),
    }
    parameters = {"STRICT": int(not design.is_lenient)} if design.has_strict else {}
    return {
        "n": length,
        "k": len(design.generator),
        "l": len(design.masking),
        "r": checks,
        "a": address_bits,
        "constants": {name: value for name, value in constants.items() if value},
        "ports": {name: checks if name == "syndrome" else length for name in design.ports},
        "stages": design.stages,
        "has_strict": design.has_strict,
        "parameters": parameters | {f"REGISTER_{stage.upper()}": 1 for stage in design.stages},
    }


def _linear_maps(design: Design, is_partitioned: bool) -> dict[str, Any]:
    """A module with further inputs joins them all in the vector ``inputs``."""
    inverted, folding, changes = design.inverted, design.folding, design.address_changes
    stacked = np.vstack([design.generator, design.masking, changes])
    checks = np.hstack([design.check, design.address_syndromes])
    source = "inputs" if len(stacked) > len(design.generator) else "message"
    offset = design.offset(design.check)
    values = {
        "inverted": literal(inverted) if inverted.any() else None,
        "dead": design.dead,
        "folding": folding,
        "address_parities": [literal(row) for row in folding.parities] if folding else [],
        "word": sums(stacked.T, source, "word", inverted),
        "syndrome": sums(checks, "inputs" if folding else "word", "syndrome", offset),
        "check_rows": [literal(row) for row in checks],
        "reader": None,
    }
    if is_partitioned and design.reader is not None:
        unmasked, source = (
            np.vstack([design.generator, changes]),
            "inputs" if folding else "message",
        )
        values["reader"] = sums(design.reader, "word", "message", design.offset(design.reader))
        values["unmasked"] = sums(unmasked.T, source, "unmasked", inverted)
        values["columns"] = [literal(column) for column in design.masking.T]
    return values


def _decoder(request: ExportRequest, design: Design) -> dict[str, Any] | str:
    """The values for the decoder's templates, or why there is none."""
    if reason := decoder.obstacle(design):
        if design.ports or design.stages:
            flag = "--ports" if design.ports else "--registers"
            raise InputError(f"{flag} is for the decoder, and there is none: {reason}.")
        return reason
    values = decoder.template_values(design, exact=request.invert_mask is not None)
    message = None
    if isinstance(request.code, SystematicCode) and design.reader is not None:
        target = "early_message" if "output" in design.stages else "message"
        message = sums(design.reader, "codeword", target, design.offset(design.reader))
    return values | {
        "model": design.model,
        "notes": notes.of_decoder(design, values.get("triples"), is_exact=values["is_exact"]),
        "message": message,
        "errors": properties.errors_of_model(design.model, design.length),
        "trials": bench.decoder_trials(design.model, design.length),
    }


def _writer(code: PartitionedCode, d0: int) -> dict[str, Any] | str:
    """The values for the writer's templates, or why there is none."""
    stuck, masking = (d0 or code.d0(time_limit=1).lower) - 1, code.matrix("G0")
    if stuck > writer.MOST_STUCK:
        return f"it is built for up to {writer.MOST_STUCK} stuck cells, not {stuck}; use the masker"
    trials = bench.writer_trials(stuck, code.length)
    return writer.template_values(masking, stuck) | {"stuck": stuck, "trials": trials}
