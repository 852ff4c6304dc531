"""The statements that the three languages share. Expressions stay as tokens."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from parityforge.formats.parsing.equations.tokens import Token, Tokens

Kind: TypeAlias = Literal["input", "output", "constant", "local"]


class Declaration(NamedTuple):
    """A port, a parameter, a signal or a variable."""

    name: str
    line: int
    kind: Kind
    ends: tuple[Tokens, Tokens] | None
    """The indices of its highest and its lowest bit, or None if its type does not say."""
    value: Tokens = ()
    sides: tuple[Tokens, ...] = ()
    """If it is an array or a pointer, what is inside each pair of its brackets."""
    is_signed: bool = False


class Assignment(NamedTuple):
    """``target = value``, or with an operator such as ``^``, ``target ^= value``."""

    target: Tokens
    operator: str
    value: Tokens
    line: int


class Other(NamedTuple):
    """A return, a call, an instance, or anything that is not understood."""

    tokens: Tokens


class Branch(NamedTuple):
    """An if. Each arm of a case statement is one without a condition."""

    condition: Tokens
    then: "Block"
    otherwise: "Block" = ()


class Loop(NamedTuple):
    """A loop, whose start has come before it."""

    condition: Tokens
    body: "Block"
    step: "Block" = ()


class Unit(NamedTuple):
    """A module, an architecture or a function. Its ports are the first statements of its body."""

    name: str
    line: int
    body: "Block"
    parameters: list[str] | None = None
    """The names of a function's arguments."""


Statement: TypeAlias = Declaration | Assignment | Other | Branch | Loop | Unit
Block: TypeAlias = Sequence[Statement]

RESULT = "the result"
"""The variable that a function's return statement assigns to."""


def written(text: str, line: int) -> list[Token]:
    """Tokens that stand for what a line says in other words."""
    return [Token(part, line) for part in text.split()]


def width_ends(width: int, line: int) -> tuple[Tokens, Tokens]:
    """The ends of a type of so many bits."""
    return written(str(width - 1), line), written("0", line)
