"""Telling the user which wires a code is made of, and which it leaves out."""

import re
from collections.abc import Iterator
from itertools import pairwise

from parityforge.formats.parsing.equations.outputs import CHECK_NAME, Bus, stem
from parityforge.formats.parsing.equations.signals import Signal, Signals, Wire
from parityforge.formats.parsing.equations.syntax import RESULT

_ERROR_FLAG = re.compile(r"err|corr|valid|ok|fail|det|^e$", re.IGNORECASE)


def remarks_on(group: list[Bus], signals: Signals) -> Iterator[str]:
    """What the buses of a code do that its matrix does not show."""
    bits = {wire: bit for bus in group for wire, bit in bus.bits.items()}
    if inverted := [wire for wire, bit in bits.items() if bit > 1 and bit & 1]:
        yield (
            f"The file inverts {listed(inverted)}. That changes no distance, but the code is "
            "read, and will be exported, without the inversion."
        )
    if signals.language == "c":
        return
    used = {wire.signal.name for wire in bits}
    for name, shape in signals.shapes.items():
        is_check = (
            shape.kind == "output" and CHECK_NAME.search(name) and not _ERROR_FLAG.search(name)
        )
        if is_check and name not in used and not _is_known(name, signals):
            yield f"The output {name} is no XOR of the inputs, and is not taken for a check bit."
    for signal in dict.fromkeys(wire.signal for wire in bits):
        wires = [Wire(signal, index) for index in sorted(signals.indices(signal) or ())]
        idle = [
            w for w in wires if bits.get(w, 0) in (0, 1) and (w in bits or w not in signals.inputs)
        ]
        if idle:
            yield f"No equation gives {listed(idle)} a sum of inputs: it is no cell of the code."


def remarks_on_unused(inputs: list[Wire], signals: Signals) -> Iterator[str]:
    """A type of C may be wider than the data, or the equations may have missed its highest bits."""
    for signal, index in {wire.signal: wire.index_ for wire in inputs}.items():
        shape = signals.shapes.get(signal.name)
        if signals.language == "c" and shape and shape.indices and 0 < index < max(shape.indices):
            yield (
                f"{_name(signal, None)} has {len(shape.indices)} bits, but no equation uses those "
                f"above bit {index}: they are not taken for data, and nothing protects them."
            )


def _is_known(name: str, signals: Signals) -> bool:
    return min(signals.values.get(Signal(name), {}).values(), default=-1) >= 0


def listed(wires: list[Wire]) -> str:
    """Such as "d[0] to d[11], p"; of many, only the first."""
    parts = []
    buses = {wire.signal.name for wire in wires if wire.index_}
    for first, *rest in _unbroken(wires):
        is_scalar = first.signal.name not in buses
        ends = [
            _name(wire.signal, None if is_scalar else wire.index_) for wire in (first, *rest[-1:])
        ]
        parts.append((" to " if len(rest) > 1 else ", ").join(ends))
    return ", ".join(parts[:6] + (["and more"] if len(parts) > 6 else []))


def _unbroken(wires: list[Wire]) -> list[list[Wire]]:
    """The wires in groups of one stem, in which no index is skipped."""
    groups = [[wire] for wire in wires[:1]]
    for before, wire in pairwise(wires):
        skips = wire.signal == before.signal and abs(wire.index_ - before.index_) > 1
        if stem(before.signal.name) == stem(wire.signal.name) and not skips:
            groups[-1].append(wire)
        else:
            groups.append([wire])
    return groups


def _name(signal: Signal, index: int | None) -> str:
    name = "result" if signal.name == RESULT else signal.name[:30]
    return name + "".join(f"[{n}]" for n in (*signal.element, index) if n is not None)
