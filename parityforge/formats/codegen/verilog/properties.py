"""The errors that the formal properties range over, as a function of a few free inputs."""

from typing import NamedTuple

from parityforge.checkers.faults.kinds import Shape
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.formats.codegen.verilog.assignments import statements


class Errors(NamedTuple):
    """Whatever the inputs, ``error`` is one of the model's; and each of those has its inputs."""

    inputs: dict[str, int]
    """Their names and widths."""
    wires: str
    """The statements for ``error`` and ``to_correct``."""


def errors_of_model(model: FaultModel, length: int) -> Errors:
    """The input ``kind`` chooses a shape, a burst, symbols or random errors.

    A cell's number past the end stands for none.
    """
    width, cases = length.bit_length(), []
    inputs = {f"cell{i}": width for i in range(max(1, model.detect))}
    for kind in (*model.clustered, *model.detected):
        if isinstance(kind, Shape) and kind.size(length):
            placed = f"{length}'b{kind.pattern[::-1]} << cell0"
            error = f"cell0 < {kind.size(length)} ? {placed} : {length}'b0"
            cases.append((error, f"1'b{kind in model.clustered:d}"))
    if model.burst:
        inputs["burst"] = min(model.burst, length)
        cases.append((f"{_widened('burst', inputs['burst'], length)} << cell0", "1'b1"))
    if model.symbol_bits:
        bits, terms = min(model.symbol_bits, length), []
        symbols = -(-length // bits)
        for i in range(model.detect_symbols):
            inputs |= {f"symbol{i}": symbols.bit_length(), f"value{i}": bits}
            terms.append(f"({_widened(f'value{i}', bits, length)} << ({bits} * symbol{i}))")
        spare = [f"value{i} == 0" for i in range(model.correct_symbols, model.detect_symbols)]
        cases.append((" | ".join(terms), " && ".join(spare) or "1'b1"))
    spare = [f"cell{i} >= {length}" for i in range(model.correct, model.detect)]
    error = " | ".join(f"({length}'b1 << cell{i})" for i in range(model.detect)) or f"{length}'b0"
    to_correct = " && ".join(spare) or "1'b1"
    for place, (this_error, is_corrected) in enumerate(cases):
        error = f"kind == {place} ? ({this_error}) : {error}"
        to_correct = f"kind == {place} ? ({is_corrected}) : {to_correct}"
    if cases:
        inputs = {"kind": len(cases).bit_length()} | inputs
    wires = [f"wire [{length - 1}:0] error = {error};", f"wire to_correct = {to_correct};"]
    return Errors(inputs, statements(wires))


def _widened(name: str, width: int, length: int) -> str:
    return f"{{{length - width}'b0, {name}}}" if width < length else name
