"""What each signal or variable of a unit holds so far."""

from copy import copy
from typing import NamedTuple

from parityforge.formats.parsing.equations.syntax import Kind, Unit
from parityforge.formats.parsing.equations.tokens import Language
from parityforge.formats.parsing.equations.words import MAX_WIDTH, NotFollowedError, Word, word_of

_WIDTH_IN_C = 64
"""Of a variable whose type is not known."""


class Shape(NamedTuple):
    """What a declaration says."""

    kind: Kind
    indices: range | None
    """Of its bits, from the lowest to the highest, if they are known."""
    depth: int = 0
    """The indices that it takes to reach one element."""
    is_signed: bool = False


class Signal(NamedTuple):
    """A name, or one element of an array."""

    name: str
    element: tuple[int, ...] = ()


class Wire(NamedTuple):
    """One bit of a signal."""

    signal: Signal
    index_: int


class Place(NamedTuple):
    """What an expression such as ``d``, ``d[3]`` or ``m[2][7:4]`` selects."""

    signal: Signal
    indices: range | None
    """None for all of it."""


class Signals:
    """A bit that is read before anything is assigned to it becomes an input."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.shapes: dict[str, Shape] = {}
        self.values: dict[Signal, dict[int, int]] = {}
        self.numbers: dict[Signal, Word] = {}
        """The constants and counters that have no width."""
        self.spoiled: dict[str, int] = {}
        """For each name that has been changed in an unknown way, the line to blame."""
        self.inputs: dict[Wire, int] = {}
        """The bit that stands for each input."""
        self.first_lines: dict[Wire, int] = {}
        """Where each input is first read."""
        self.line = 1
        """The line that is being followed."""
        self.functions: dict[str, Unit] = {}

    def fork(self) -> "Signals":
        """A copy that can be changed, and that numbers the inputs alike."""
        other = copy(self)
        other.shapes, other.values = dict(self.shapes), dict(self.values)
        other.numbers, other.spoiled = dict(self.numbers), dict(self.spoiled)
        return other

    def forget(self, name: str) -> None:
        self.values = {signal: bits for signal, bits in self.values.items() if signal.name != name}
        self.numbers = {signal: n for signal, n in self.numbers.items() if signal.name != name}
        self.spoiled.pop(name, None)

    def spoil(self, name: str, line: int) -> None:
        self.forget(name)
        self.spoiled[name] = line

    def indices(self, signal: Signal) -> range | None:
        """Those of its bits, from the lowest, if its declaration or an assignment shows them."""
        shape = self.shapes.get(signal.name)
        if shape and shape.indices is not None:
            return shape.indices
        if self.language == "c":
            return range(_WIDTH_IN_C)
        if bits := self.values.get(signal):
            return range(min(bits), max(bits) + 1)
        return None

    def is_undeclared(self, signal: Signal) -> bool:
        """Whether nothing is known of it, not even its width."""
        is_known = signal.name in self.shapes or signal in self.numbers
        return not is_known and self.indices(signal) is None

    def indices_in_use(self, signal: Signal) -> range:
        """From the lowest to the highest that has been read so far."""
        used = [wire.index_ for wire in self.inputs if wire.signal == signal] or [0]
        return range(min(used), max(used) + 1)

    def bit(self, wire: Wire) -> int:
        if (bit := self.values.get(wire.signal, {}).get(wire.index_)) is not None:
            return bit
        if line := self.spoiled.get(wire.signal.name):
            return -line
        if len(self.inputs) > 4 * MAX_WIDTH:
            raise NotFollowedError
        self.first_lines.setdefault(wire, self.line)
        return self.inputs.setdefault(wire, 2 << len(self.inputs))

    def read(self, place: Place) -> Word:
        signal, shape = place.signal, self.shapes.get(place.signal.name)
        if (number := self.numbers.get(signal)) is not None:
            if place.indices is None:
                return number
            return word_of(number.low(index + 1)[index] for index in self._checked(place))
        word = word_of(self.bit(Wire(signal, index)) for index in self._checked(place))
        is_extended = shape and shape.is_signed and place.indices is None
        return word._replace(fill=word.bits[-1]) if is_extended else word

    def write(self, place: Place, word: Word) -> None:
        shape = self.shapes.get(place.signal.name)
        if place.indices is None and self.indices(place.signal) is None:
            if (shape or word.width > 1) and word.constant() is not None:
                self.numbers[place.signal] = word
                return
            place = place._replace(indices=range(word.width or 1))
        indices = self._checked(place)
        self.numbers.pop(place.signal, None)
        bits = dict(zip(indices, word.low(len(indices)), strict=True))
        self.values[place.signal] = self.values.get(place.signal, {}) | bits

    def _checked(self, place: Place) -> range:
        """The selected indices, which must be within the declared ones."""
        indices = self.indices(place.signal) if place.indices is None else place.indices
        shape = self.shapes.get(place.signal.name)
        declared = shape.indices if shape and shape.indices else range(MAX_WIDTH)
        if not indices or indices[0] not in declared or indices[-1] not in declared:
            raise NotFollowedError
        return indices
