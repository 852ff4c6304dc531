"""Making the signals and the constant arrays that declarations describe."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

from parityforge.formats.parsing.equations.expressions import indices_between
from parityforge.formats.parsing.equations.signals import Place, Shape, Signal, Signals
from parityforge.formats.parsing.equations.syntax import Declaration, written
from parityforge.formats.parsing.equations.tokens import Cursor, Tokens, split
from parityforge.formats.parsing.equations.words import MAX_WIDTH, NotFollowedError, Word

Evaluate: TypeAlias = Callable[[Tokens], Word]


def declare(declared: Declaration, signals: Signals, value: Evaluate) -> None:
    """Give a name its shape, and no value yet."""
    name, indices = declared.name, None
    with suppress(NotFollowedError):
        if declared.ends:
            indices = indices_between(*(value(end).number() for end in declared.ends))
    before = signals.shapes.get(name)  # Verilog may declare a port, and then its register.
    is_port = before and signals.language == "verilog" and before.kind in ("input", "output")
    kind = before.kind if before and is_port else declared.kind
    signals.forget(name)
    signals.shapes[name] = Shape(kind, indices, len(declared.sides), declared.is_signed)


def fill(
    signal: Signal, tokens: Tokens, sides: tuple[Tokens, ...], signals: Signals, value: Evaluate
) -> None:
    """Give an array the values of a list in brackets."""
    if not sides:
        signals.write(Place(signal, None), value(tokens))
        return
    cursor = Cursor(tokens)
    cursor.accept("'")
    parts = list(filter(None, split(cursor.enclosed(), ",")))
    if cursor.peek() or not parts:
        raise NotFollowedError
    if signals.language == "c" and sides[0]:  # What a list leaves out is zero.
        missing = min(MAX_WIDTH, value(sides[0]).number()) - len(parts)
        parts += [written("{ 0 }" if sides[1:] else "0", tokens[0].line)] * missing
    numbers = range(len(parts))
    for sign in (":", "to", "downto"):
        if len(ends := split(sides[0], sign)) == 2:
            numbers = indices_between(*(value(end).number() for end in ends))[::-1]
    for number, part in zip(numbers, parts, strict=False):
        fill(Signal(signal.name, (*signal.element, number)), part, sides[1:], signals, value)
