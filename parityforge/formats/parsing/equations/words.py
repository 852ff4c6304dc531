"""Words whose bits are sums of a circuit's inputs.

A bit is an integer. Its lowest binary digit is the constant term, and digit i + 1 says whether
input i is in the sum. A negative bit is not such a sum, or is not known: it is minus the line
that is to blame.
"""

import operator
from collections.abc import Callable, Iterable
from functools import reduce
from typing import NamedTuple

MAX_WIDTH = 2**14


class NotFollowedError(Exception):
    """An expression has a part that the reader cannot follow."""


class Word(NamedTuple):
    """A value of any width."""

    bits: tuple[int, ...]
    """The lowest first."""
    width: int
    """What the language gives it in a concatenation or a reduction; 0 if that is not known."""
    fill: int = 0
    """Every bit past those listed."""

    def low(self, count: int) -> tuple[int, ...]:
        """The lowest ``count`` bits."""
        if not 0 <= count <= MAX_WIDTH:
            raise NotFollowedError
        return self.bits[:count] + (self.fill,) * (count - len(self.bits))

    def own(self) -> tuple[int, ...]:
        """The bits within its own width."""
        if not self.width:
            raise NotFollowedError
        return self.low(self.width)

    def constant(self) -> int | None:
        """Its value, unless that depends on an input."""
        if not {*self.bits, self.fill} <= {0, 1}:
            return None
        return sum(bit << place for place, bit in enumerate(self.bits)) - (
            self.fill << len(self.bits)
        )

    def number(self) -> int:
        """Its value, where only a constant will do."""
        if (value := self.constant()) is None:
            raise NotFollowedError
        return value


def word_of(bits: Iterable[int]) -> Word:
    """The word of exactly these bits."""
    listed = tuple(bits)
    if len(listed) > MAX_WIDTH:
        raise NotFollowedError
    return Word(listed, len(listed))


def constant(value: int, width: int = 32) -> Word:
    """A number, in two's complement."""
    if value.bit_length() > MAX_WIDTH:
        raise NotFollowedError
    bits = tuple(value >> place & 1 for place in range(value.bit_length()))
    return Word(bits, width, int(value < 0))


def xor(a: int, b: int) -> int:
    """The sum of two bits. An unknown one keeps its blame."""
    return a ^ b if min(a, b) >= 0 else min(a, b)


def parity(bits: Iterable[int]) -> int:
    """The sum of many bits."""
    return reduce(xor, bits, 0)


_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a // b if a >= 0 < b else _refuse(),
    "%": lambda a, b: a % b if a >= 0 < b else _refuse(),
    "**": lambda a, b: a**b if 0 <= b * a.bit_length() <= 2 * MAX_WIDTH else _refuse(),
}
_ORDER = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}


def _refuse() -> int:
    raise NotFollowedError


class Gates:
    """The operators. One whose result is no sum blames ``line``."""

    def __init__(self, line: int) -> None:
        self.unknown = -line

    def both(self, a: int, b: int) -> int:
        """AND is a sum only with a constant, or with the same bit."""
        if 0 in (a, b):
            return 0
        if 1 in (a, b) or a == b:
            return b if a == 1 else a
        return min(a, b) if min(a, b) < 0 else self.unknown

    def either(self, a: int, b: int) -> int:
        return xor(self.both(xor(a, 1), xor(b, 1)), 1)

    def truth(self, word: Word) -> int:
        """Whether a word is not zero."""
        return reduce(self.either, word.bits, word.fill)

    def chosen(self, condition: int, yes: int, no: int) -> int:
        """A multiplexer, which is a sum if its sides differ by a constant."""
        if condition in (0, 1):
            return yes if condition else no
        return xor(no, self.both(condition, xor(yes, no)))

    def unary(self, sign: str, word: Word) -> Word:
        if sign == "~":
            return Word(tuple(xor(bit, 1) for bit in word.bits), word.width, xor(word.fill, 1))
        if sign == "-":
            if word.bits and not any(word.bits[1:]) and not word.fill:  # A mask of one bit.
                return Word((), word.width, word.bits[0])
            return constant(-word.number(), word.width)
        if sign == "+":
            return word
        if sign in ("!", "|", "~|"):
            bit = self.truth(word)
        else:
            bit = parity(word.own()) if "^" in sign else reduce(self.both, word.own())
        return word_of([xor(bit, int(sign == "!" or "~" in sign))])

    def binary(self, sign: str, a: Word, b: Word) -> Word:
        if sign in ("^", "&", "|"):
            return bitwise({"^": xor, "&": self.both, "|": self.either}[sign], a, b)
        if sign in ("~^", "^~"):
            return self.unary("~", bitwise(xor, a, b))
        if sign in ("&&", "||"):
            return word_of([(self.both if sign == "&&" else self.either)(*map(self.truth, (a, b)))])
        if sign in ("==", "!="):
            return word_of([xor(self.truth(bitwise(xor, a, b)), int(sign == "=="))])
        if sign in ("<<", ">>"):
            return _shifted(a, b.number() if sign == "<<" else -b.number())
        x, y, width = a.constant(), b.constant(), max(a.width, b.width)
        if x is not None and y is not None:
            if sign in _ORDER:
                return word_of([int(_ORDER[sign](x, y))])
            return constant(_ARITHMETIC[sign](x, y), width)
        return (
            self._with_inputs(sign, a, b)
            if x is None or sign != "*"
            else self._with_inputs(sign, b, a)
        )

    def _with_inputs(self, sign: str, a: Word, b: Word) -> Word:
        """The arithmetic that can be a sum: bit 0 of an addition, a bit times a mask, and so on."""
        width = max(a.width, b.width)
        if sign == "+":
            bits, carry, count = [], 0, max(len(a.bits), len(b.bits)) + 1
            for x, y in zip(a.low(count), b.low(count), strict=True):
                bits.append(parity([x, y, carry]))
                carry = self.either(self.both(x, y), self.both(carry, xor(x, y)))
            return Word(tuple(bits), width, self.unknown if a.fill or b.fill else 0)
        factor, is_one_bit = b.number(), not any(a.bits[1:]) and not a.fill
        if sign == "*" and is_one_bit:
            return bitwise(self.both, Word((), width, a.bits[0]), b)
        if sign == ">" and factor == 0 and not a.fill:
            return word_of([self.truth(a)])
        if factor > 0 and factor.bit_count() == 1 and sign in ("*", "/", "%"):
            places = factor.bit_length() - 1
            if sign == "%":
                return Word(a.low(places), width)
            return _shifted(a, places if sign == "*" else -places)
        raise NotFollowedError


def bitwise(gate: Callable[[int, int], int], a: Word, b: Word) -> Word:
    """A gate for each pair of bits."""
    count = max(len(a.bits), len(b.bits))
    width = a.width and b.width and max(a.width, b.width)
    return Word(tuple(map(gate, a.low(count), b.low(count))), width, gate(a.fill, b.fill))


def _shifted(word: Word, places: int) -> Word:
    """To the left, or to the right by a negative number of places."""
    if places > MAX_WIDTH or (places < 0 and len(word.bits) > word.width > 0):
        raise NotFollowedError  # Whether the bits past its width survive depends on the context.
    return word._replace(bits=(0,) * places + word.bits if places > 0 else word.bits[-places:])
