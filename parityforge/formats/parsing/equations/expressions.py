"""Working out an expression of Verilog, VHDL or C as a word of sums."""

import re
from collections.abc import Callable
from functools import partial

from parityforge.formats.parsing.equations.declarations import is_signed, width_of_type
from parityforge.formats.parsing.equations.literals import literal
from parityforge.formats.parsing.equations.signals import Place, Signal, Signals
from parityforge.formats.parsing.equations.tokens import Cursor, Tokens, is_name, split
from parityforge.formats.parsing.equations.words import (
    MAX_WIDTH,
    Gates,
    NotFollowedError,
    Word,
    bitwise,
    constant,
    word_of,
)


def _levels(text: str) -> dict[str, int]:
    return {sign: rank for rank, signs in enumerate(text.split(","), 1) for sign in signs.split()}


_C_LEVELS = _levels("||, &&, |, ^ ~^ ^~, &, == != === !==, < > <= >=, << >> <<<, + -, * / %, **")
_VHDL_LEVELS = _levels("and or xor xnor, = /= < > <= >=, sll srl, + - &, * / mod, **")
_SPELLINGS = {"and": "&", "or": "|", "xor": "^", "xnor": "~^", "not": "~", "mod": "%"}
_SPELLINGS |= {
    "=": "==",
    "/=": "!=",
    "===": "==",
    "!==": "!=",
    "sll": "<<",
    "srl": ">>",
    "<<<": "<<",
}
_UNARY = ("~", "!", "-", "+", "^", "~^", "^~", "&", "|", "~&", "~|")
_VHDL_UNARY = ("not", "xor", "xnor", "and", "or", "-", "+")


class Expression:
    """Reads one expression from its tokens. ``call`` works out a function of arguments."""

    def __init__(
        self, tokens: Tokens, signals: Signals, call: Callable[[str, list[Tokens], int], Word]
    ) -> None:
        self.cursor, self.signals, self.call = Cursor(tokens), signals, call
        self.gates, self.language = Gates(self.cursor.line), signals.language

    def value(self) -> Word:
        """The value of all the tokens."""
        word = self._conditional()
        if self.cursor.peek():
            raise NotFollowedError
        return word

    def target(self) -> Place:
        """What all the tokens select."""
        is_pointer = self.cursor.accept("*")
        place = self._place(self.cursor.take(), (0,) if is_pointer else ())
        if self.cursor.peek():
            raise NotFollowedError
        return place

    def _inner(self, tokens: Tokens) -> Word:
        return Expression(tokens, self.signals, self.call).value()

    def _conditional(self) -> Word:
        cursor, first = self.cursor, self._binary(0)
        if cursor.accept("?"):
            condition, yes = first, self._conditional()
        elif cursor.accept("when"):
            condition, yes = self._binary(0), first
        else:
            return first
        if not cursor.accept(":", "else"):
            raise NotFollowedError
        return bitwise(
            partial(self.gates.chosen, self.gates.truth(condition)), yes, self._conditional()
        )

    def _binary(self, above: int) -> Word:
        levels = _VHDL_LEVELS if self.language == "vhdl" else _C_LEVELS
        word = self._unary()
        while (level := levels.get(self.cursor.peek(), 0)) > above:
            sign, other = self.cursor.take(), self._binary(level)
            if self.language == "vhdl" and sign == "&":
                word = word_of(other.own() + word.own())
            else:
                word = self.applied(_SPELLINGS.get(sign, sign), word, other)
        return word

    def applied(self, sign: str, word: Word, other: Word) -> Word:
        """A binary operator. C widens its operands to an int, and cuts its result to their type."""
        if self.language == "c":
            word = word._replace(width=max(32, word.width))
        result = self.gates.binary(sign, word, other)
        if self.language in ("c", "vhdl") and len(result.bits) > result.width > 0:
            return result._replace(bits=result.bits[: result.width])
        return result

    def _unary(self) -> Word:
        cursor = self.cursor
        if self.language == "c" and cursor.peek() in ("*", "&"):
            if cursor.take() == "&":
                raise NotFollowedError
            return self.signals.read(self._place(cursor.take(), (0,)))
        if cursor.accept(*(_VHDL_UNARY if self.language == "vhdl" else _UNARY)):
            sign = cursor.peek(-1)
            return self.gates.unary(_SPELLINGS.get(sign, sign), self._unary())
        word = self._atom()
        if self.language == "verilog" and cursor.accept("'"):  # A cast to a width.
            return word_of(self._inner(cursor.enclosed()).low(word.number()))
        return word

    def _atom(self) -> Word:
        cursor = self.cursor
        if cursor.peek() == "(":
            return self._parenthesised(cursor.enclosed())
        if cursor.peek() == "{":
            return self._concatenation(cursor.enclosed())
        text = cursor.take()
        if not is_name(text):
            return literal(text, self.language)
        if self.language == "vhdl" and cursor.accept("'") and cursor.peek() != "(":
            return self._attribute(text, cursor.take())
        if cursor.peek() == "(" and not self._is_indexed(text):
            return self.call(text, split(cursor.enclosed(), ","), -self.gates.unknown)
        place = self._place(text)
        if place.indices is None and self.signals.is_undeclared(place.signal):
            return self._undeclared(place.signal)
        return self.signals.read(place)

    def _undeclared(self, signal: Signal) -> Word:
        """Lines copied out of a module: a mask, or the indices used above, show the width."""
        width = re.match(r"(\d{1,4})'", self.cursor.peek(1)) if self.cursor.peek() == "&" else None
        indices = range(int(width[1])) if width else self.signals.indices_in_use(signal)
        word = self.signals.read(Place(signal, indices))
        return word if len(indices) > 1 else word._replace(width=0, fill=self.gates.unknown)

    def _is_indexed(self, name: str) -> bool:
        """Whether the parentheses after a name hold an index, and not arguments."""
        if self.language not in ("vhdl", "plain") or name in self.signals.functions:
            return False
        return name in self.signals.shapes or self.cursor.peek(1).isdigit()

    def _parenthesised(self, inside: Tokens) -> Word:
        texts = [token.text for token in inside[:4]]
        if texts[:2] == ["others", "=>"]:
            return Word((), 0, self._inner(inside[2:]).low(1)[0])
        is_type = self.language == "c" and all(map(is_name, texts)) and self.cursor.peek()
        if (
            is_type
            and texts
            and texts[0] not in self.signals.shapes
            and (width := width_of_type(texts))
        ):
            bits = self._unary().low(width)
            return Word(bits, width, bits[-1] if is_signed(texts) else 0)
        return self._inner(inside)

    def _concatenation(self, inside: Tokens) -> Word:
        parts, cursor = split(inside, ","), Cursor(inside)
        count = cursor.until("{")
        if len(parts) == 1 and count and cursor.peek() == "{" and count[-1].text not in _UNARY:
            bits = self._inner(inside[cursor.place :]).own()
            return word_of(bits * min(self._inner(count).number(), MAX_WIDTH + 1))
        words = [self._inner(part) for part in reversed(parts)]
        return word_of(bit for word in words for bit in (word.own() if word.width else word.bits))

    def _attribute(self, name: str, attribute: str) -> Word:
        if indices := self.signals.indices(Signal(name)):
            known = {"length": len(indices), "high": max(indices), "low": min(indices)}
            known |= {"left": indices[-1], "right": indices[0]}
            if attribute in known:
                return constant(known[attribute])
        raise NotFollowedError

    def _place(self, name: str, element: tuple[int, ...] = ()) -> Place:
        """In C every index chooses an element. In hardware, the last one chooses bits."""
        cursor, shape, selections = self.cursor, self.signals.shapes.get(name), []
        while cursor.peek() == "[" or (cursor.peek() == "(" and self.language in ("vhdl", "plain")):
            selections.append(cursor.enclosed())
        depth = shape.depth if shape else max(0, len(selections) - (self.language != "c"))
        is_bit = len(selections) > depth - len(element)
        bits = selections.pop() if selections and is_bit else None
        element += tuple(self._inner(selection).number() for selection in selections)
        if not re.match(r"\w", name) or (shape and len(element) != depth):
            raise NotFollowedError
        signal = Signal(name, element)
        return Place(signal, None if bits is None else self._selected(bits, signal))

    def _selected(self, tokens: Tokens, signal: Signal) -> range:
        for sign in (":", "downto", "to", "+:", "-:"):
            if len(parts := split(tokens, sign)) == 2:
                left, right = (self._inner(part).number() for part in parts)
                if sign in ("+:", "-:"):
                    low = left if sign == "+:" else left - right + 1
                    declared = self.signals.indices(signal) or range(1)
                    return range(low, low + right)[:: declared.step]
                return indices_between(left, right)
        index = self._inner(tokens).number()
        return range(index, index + 1)


def indices_between(left: int, right: int) -> range:
    """The indices of ``[left:right]``, from the lowest bit, which is on the right."""
    if abs(left - right) >= MAX_WIDTH:
        raise NotFollowedError
    return range(right, left + 1) if left >= right else range(right, left - 1, -1)
