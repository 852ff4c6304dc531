"""Finding the check bits, syndromes or codewords among the signals of a circuit."""

import re
from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

from parityforge.formats.parsing.equations.circuit import Circuit
from parityforge.formats.parsing.equations.signals import Signal, Wire
from parityforge.formats.parsing.equations.words import xor

CHECK_NAME = re.compile(r"par|ch(ec)?k|ecc|^(p|c|cb|e|h)_?$", re.IGNORECASE)
SYNDROME_NAME = re.compile(r"syn|^s_?$", re.IGNORECASE)


class Bus(NamedTuple):
    """A signal, or the signals that differ only in a number, such as p1, p2 and p4."""

    name: str
    bits: dict[Wire, int]
    """In the order of their numbers."""
    lines: list[int]

    @property
    def support(self) -> int:
        """The inputs that it depends on, as the sum of them all."""
        return reduce(or_, (bit for bit in self.bits.values() if bit > 0), 0) & ~1

    @property
    def has_sums(self) -> bool:
        return any(bit > 0 and (bit >> 1).bit_count() > 1 for bit in self.bits.values())


def stem(name: str) -> str:
    """A name without its number."""
    return re.sub(r"\d+(?=\D*$)", "", name)


def position(wire: Wire) -> tuple[int, ...]:
    """What orders the wires of one stem."""
    return (*map(int, re.findall(r"\d{1,9}", wire.signal.name)), *wire.signal.element, wire.index_)


def terms(bit: int) -> Iterator[int]:
    """The numbers of the inputs in a sum."""
    return (number for number, digit in enumerate(f"{bit >> 1:b}"[::-1]) if digit == "1")


def buses(circuit: Circuit) -> list[Bus]:
    """What the circuit assigns to, with every bit in terms of true inputs."""
    signals, resolver = circuit.signals, _Resolver(circuit)
    found: dict[str, Bus] = {}
    for name, lines in circuit.lines.items():
        key = stem(name) if signals.language == "c" or _is_scalar(circuit, name) else name
        bus = found.setdefault(key, Bus(key, {}, []))
        bus.lines.extend(lines)
        if line := signals.spoiled.get(name):
            bus.bits[Wire(Signal(name), -1)] = -line
        for signal in [signal for signal in signals.values if signal.name == name]:
            for index, bit in signals.values[signal].items():
                bus.bits[Wire(signal, index)] = resolver.resolved(bit)
                if bit > 0 > bus.bits[Wire(signal, index)] and (bit >> 1).bit_count() > 2:
                    circuit.notes.unfollowed.add(lines[0])
    return [
        bus._replace(bits={wire: bus.bits[wire] for wire in sorted(bus.bits, key=position)})
        for bus in found.values()
    ]


def _is_scalar(circuit: Circuit, name: str) -> bool:
    return len(circuit.signals.indices(Signal(name)) or ()) <= 1


class _Resolver:
    """In hardware a signal may be used above the line that assigns to it."""

    def __init__(self, circuit: Circuit) -> None:
        self.signals, self.wires = circuit.signals, list(circuit.signals.inputs)
        self.has_ports = any(shape.kind == "input" for shape in self.signals.shapes.values())
        self.known: dict[int, int] = {}

    def resolved(self, bit: int) -> int:
        if bit < 0:
            return bit
        return reduce(xor, map(self._input, terms(bit)), bit & 1)

    def _input(self, number: int) -> int:
        if number not in self.known:
            line = self.signals.first_lines[self.wires[number]]
            self.known[number] = -line  # What a signal that feeds back into itself is left as.
            self.known[number] = self._driver(number, line)
        return self.known[number]

    def _driver(self, number: int, line: int) -> int:
        signals, wire, itself = self.signals, self.wires[number], 2 << number
        shape = signals.shapes.get(wire.signal.name)
        if signals.language != "c" and (bit := signals.bit(wire)) != itself:
            return self.resolved(bit)
        is_undriven = shape.kind != "input" if shape else signals.language != "c"
        return -line if self.has_ports and is_undriven else itself


def results(circuit: Circuit) -> list[Bus]:
    """The outputs that hold sums. Failing those, the last sums in the flow of the signals."""
    shapes, every = circuit.signals.shapes, buses(circuit)
    sums = [bus for bus in every if bus.has_sums]

    def is_output(bus: Bus) -> bool:
        shape = shapes.get(next(iter(bus.bits)).signal.name) if bus.bits else None
        is_pointer = (
            circuit.signals.language == "c" and shape and shape.kind == "input" and shape.depth
        )
        return bool(shape and (shape.kind == "output" or is_pointer))

    def names(bus: Bus) -> set[str]:
        return {wire.signal.name for wire in bus.bits}

    def is_last(bus: Bus) -> bool:
        """Check bits may go into an overall parity too, but not into a whole word."""
        users = [
            other
            for other in sums
            if other is not bus and any(names(bus) & circuit.sources[n] for n in names(other))
        ]
        is_in_one_bit = all(sum(bit > 1 for bit in user.bits.values()) == 1 for user in users)
        is_named = CHECK_NAME.search(bus.name) or SYNDROME_NAME.search(bus.name)
        return not users or (is_in_one_bit and bool(is_named))

    outputs = [bus for bus in sums if is_output(bus)]
    if sum(bit > 1 for bus in outputs for bit in bus.bits.values()) > 1:
        return outputs
    return [bus for bus in sums if is_last(bus)]
