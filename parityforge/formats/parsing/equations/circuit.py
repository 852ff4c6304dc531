"""Following a unit's statements in order, with its inputs left as unknowns.

A statement that cannot be followed spoils what it assigns to, and nothing else.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field

from parityforge.base.errors import InputError
from parityforge.formats.parsing.equations.branches import merged
from parityforge.formats.parsing.equations.expressions import Expression
from parityforge.formats.parsing.equations.literals import library_value
from parityforge.formats.parsing.equations.signals import Place, Signal, Signals
from parityforge.formats.parsing.equations.storage import declare, fill
from parityforge.formats.parsing.equations.syntax import (
    RESULT,
    Assignment,
    Block,
    Branch,
    Declaration,
    Loop,
    Other,
    Unit,
)
from parityforge.formats.parsing.equations.tokens import Token, Tokens, is_name, split
from parityforge.formats.parsing.equations.words import (
    MAX_WIDTH,
    Gates,
    NotFollowedError,
    Word,
    parity,
    word_of,
)

MOST_STEPS = 1_000_000
"""Tokens worked out in one file, loops and calls included."""

_DEEPEST_CALLS = 8
_PARITY = re.compile(r"parity|xor_?(reduce|bits|all)", re.IGNORECASE)
_JUMPS = ("return", "break", "continue", "exit", "next", "goto")


@dataclass
class Notes:
    """What is learned about a whole file while its units are followed."""

    steps: int = 0
    unfollowed: set[int] = field(default_factory=set)
    """The lines that look like equations of a code, but give no sums."""
    assumed: dict[str, int] = field(default_factory=dict)
    """The functions that are taken for parity by their names, and where they are called."""
    called: set[str] = field(default_factory=set)


class Circuit:
    """The state of one module or one call of a function."""

    def __init__(self, signals: Signals, notes: Notes, depth: int = 0) -> None:
        self.signals, self.notes, self.depth = signals, notes, depth
        self.lines: dict[str, list[int]] = {}
        """The lines that assign to each name."""
        self.sources: dict[str, set[str]] = {}
        """The names that are used in what is assigned to each name."""
        self.units: list[Unit] = []
        self._result = RESULT
        self._arguments: dict[str, Word] = {}
        self._blame = 0
        """While this is a line, no statement is known to run, and each spoils its target."""

    def enter(self, unit: Unit, arguments: dict[str, Word] | None = None) -> "Circuit":
        """Follow a unit that is declared here."""
        inner = Circuit(self.signals.fork(), self.notes, self.depth + 1)
        inner._arguments = arguments or {}
        if self.signals.language == "verilog":
            inner._result = unit.name
        inner.signals.shapes = {
            name: shape._replace(kind="constant" if shape.kind == "constant" else "local")
            for name, shape in inner.signals.shapes.items()
        }
        inner.follow(unit.body)
        return inner

    def follow(self, body: Block) -> None:
        self.units = [statement for statement in body if isinstance(statement, Unit)]
        functions = {unit.name: unit for unit in self.units if unit.parameters is not None}
        self.signals.functions = self.signals.functions | functions
        self._run(body)

    def _run(self, block: Block) -> str | None:
        """Return the word, such as "break", that ends the block early."""
        for statement in block:
            jump = None
            self._spend(1)
            if isinstance(statement, Declaration):
                self._declare(statement)
            elif isinstance(statement, Assignment):
                self._assign(statement)
            elif isinstance(statement, Branch):
                jump = self._branch(statement)
            elif isinstance(statement, Loop):
                jump = self._loop(statement)
            elif isinstance(statement, Other) and statement.tokens:
                jump = self._other(statement.tokens)
            if jump and not self._blame:
                return jump
        return None

    def _spend(self, steps: int) -> None:
        self.notes.steps += steps
        if self.notes.steps > MOST_STEPS:
            raise InputError(f"Its equations take more than the limit of {MOST_STEPS:,} steps.")

    def _expression(self, tokens: Tokens) -> Expression:
        self._spend(len(tokens))
        self.signals.line = tokens[0].line if tokens else self.signals.line
        return Expression(tokens, self.signals, self._call)

    def _value(self, tokens: Tokens) -> Word:
        return self._expression(tokens).value()

    def _declare(self, declared: Declaration) -> None:
        name, line = declared.name, declared.line
        declare(declared, self.signals, self._value)
        try:
            if name in self._arguments:
                self.signals.write(Place(Signal(name), None), self._arguments[name])
            elif declared.value and declared.sides:
                fill(Signal(name), declared.value, declared.sides, self.signals, self._value)
            elif declared.value:
                self._assign(Assignment([Token(name, line)], "", declared.value, line))
        except NotFollowedError:
            self.signals.spoil(name, line)

    def _assign(self, assignment: Assignment) -> None:
        target, operator, tokens, line = assignment
        parts = split(target[1:-1], ",") if target and target[0].text == "{" else [target]
        names = [next((t.text for t in part if is_name(t.text)), "") for part in parts]
        for name in names:
            self.lines.setdefault(name, []).extend((line, tokens[-1].line if tokens else line))
            self.sources.setdefault(name, set()).update(token.text for token in tokens)
        word = Word((), 0, -(self._blame or line))
        with suppress(NotFollowedError):
            if not self._blame:
                value = self._value(tokens)
                old = self._value(target) if operator else value
                word = self._expression(tokens).applied(operator, old, value) if operator else value
        if word.low(1)[0] < 0 and _is_equation(tokens):
            self.notes.unfollowed.add(line)
        for name, part in zip(reversed(names), reversed(parts), strict=True):
            try:
                place = self._expression(part).target()
                self.signals.write(place, word)
                if len(parts) > 1:
                    word = word._replace(bits=word.bits[len(self.signals.read(place).own()) :])
            except NotFollowedError:
                self.signals.spoil(name, self._blame or line)
                word = Word((), 0, -line)
                if _is_equation(tokens):
                    self.notes.unfollowed.add(line)

    def _other(self, tokens: Tokens) -> str | None:
        first, line = tokens[0]
        if first == "return" and len(tokens) > 1:
            self._assign(Assignment([Token(self._result, line)], "", tokens[1:], line))
        if first in _JUMPS:
            return first if len(tokens) == 1 or first == "return" else "unknown"
        if self.signals.language == "c":  # A call may write to what it is given the address of.
            for before, (name, _) in zip(tokens, tokens[1:], strict=False):  # noqa: RUF007
                shape = self.signals.shapes.get(name)
                if shape and (before.text == "&" or shape.depth) and "print" not in first:
                    self.signals.spoil(name, line)
        if _is_equation(tokens):
            self.notes.unfollowed.add(line)
        return None

    def _truth(self, condition: Tokens, line: int) -> int:
        try:
            return -line if self._blame else Gates(line).truth(self._value(condition))
        except NotFollowedError:
            return -line

    def _branch(self, branch: Branch) -> str | None:
        line = _line_of(branch)
        truth = self._truth(branch.condition, line)
        if truth in (0, 1):
            return self._run(branch.then if truth else branch.otherwise)
        before, sides, jumps = self.signals, [], set()
        for block in (branch.then, branch.otherwise):
            self.signals = before.fork()
            jumps.add(self._run(block))
            sides.append(self.signals)
        self.signals = merged(before, *sides, condition=branch.condition, truth=truth, line=line)
        if jumps == {"return"}:
            return "return"
        if "return" in jumps:  # A guard, whose value cannot be told from that of a later return.
            self._result = ""
            self.signals.spoil(RESULT, line)
        is_left = jumps - {None, "return"} and branch.condition  # A switch has its own breaks.
        return "unknown" if is_left else None

    def _loop(self, loop: Loop) -> str | None:
        line = _line_of(loop)
        for _ in range(MAX_WIDTH):
            if (truth := self._truth(loop.condition, line)) != 1:
                break
            jump = self._run(loop.body)
            if jump in ("break", "exit", "return"):
                return jump if jump == "return" else None
            if jump in ("unknown", "goto"):
                break
            self._run(loop.step)
        if truth:
            before, self._blame = self._blame, self._blame or line
            self._run([*loop.step, *loop.body, *loop.step])
            self._blame = before
        return None

    def _call(self, name: str, arguments: list[Tokens], line: int) -> Word:
        values = [self._value(argument) for argument in arguments]
        unit, word = self.signals.functions.get(name), None
        with suppress(NotFollowedError):
            if unit is None:
                return library_value(name, values, line)
            if len(unit.parameters or ()) == len(values) and self.depth < _DEEPEST_CALLS:
                self.notes.called.add(name)
                inner = self.enter(unit, dict(zip(unit.parameters or (), values, strict=True)))
                result = name if self.signals.language == "verilog" else RESULT
                word = inner.signals.read(Place(Signal(result), None))
        if (word is None or word.low(1)[0] < 0) and _PARITY.search(name) and len(values) == 1:
            self.notes.assumed.setdefault(name, line)
            return word_of([parity(values[0].own())])
        if word is None:
            raise NotFollowedError
        return word


def _is_equation(tokens: Tokens) -> bool:
    """Whether there are several XORs, or one of all the bits of a word."""
    places = [place for place, (text, _) in enumerate(tokens) if text in ("^", "xor", "xor_reduce")]
    return len(places) > 1 or places == [0]


def _line_of(statement: object) -> int:
    """The first line of a statement, or of anything within it."""
    if isinstance(statement, Token | Declaration):
        return statement.line
    parts = statement if isinstance(statement, tuple | list) else ()
    return next(filter(None, map(_line_of, parts)), 0)
