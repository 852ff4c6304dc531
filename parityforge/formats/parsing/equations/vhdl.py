"""The entities, processes, functions and statements of VHDL."""

from collections.abc import Iterator

from parityforge.formats.parsing.equations.syntax import (
    RESULT,
    Assignment,
    Block,
    Branch,
    Declaration,
    Kind,
    Loop,
    Other,
    Statement,
    Unit,
    width_ends,
    written,
)
from parityforge.formats.parsing.equations.tokens import Cursor, Token, Tokens, split

_CLASSES = ("signal", "variable", "constant")
_MODES: dict[str, Kind] = {"in": "input", "inout": "output", "out": "output", "buffer": "output"}
_SCALARS = {"std_logic", "std_ulogic", "bit", "boolean"}


class Parser:
    """Reads statements. What it does not know, it passes up to the next semicolon."""

    def __init__(self, tokens: Tokens) -> None:
        self.cursor = Cursor(tokens)
        self._ports: dict[str, Block] = {}
        self._types: dict[str, Tokens] = {}

    def block(self, *ends: str) -> Block:
        """The statements before one of ``ends``."""
        cursor, statements = self.cursor, list[Statement]()
        while cursor.peek() and cursor.peek() not in ends:
            start = cursor.place
            statements += self._statement()
            cursor.place = max(cursor.place, start + 1)
        return statements

    def _to_end(self) -> Block:
        statements = self.block("end")
        self.cursor.through(";")
        return statements

    def _statement(self) -> Block:
        cursor, line = self.cursor, self.cursor.line
        if cursor.peek(1) == ":":  # A label.
            cursor.place += 2
            if cursor.peek() in ("entity", "component"):
                return [Other(cursor.through(";"))]
        if cursor.accept("begin", "is", "pure", "impure", ";"):
            return ()
        if cursor.accept("entity", "component"):
            name = cursor.take()
            self._ports[name] = self._to_end()
            return ()
        if cursor.accept("architecture"):
            name = cursor.peek(2)
            cursor.through("is")
            return [Unit(name, line, [*self._ports.get(name, ()), *self._to_end()])]
        if cursor.accept("package"):
            cursor.through("is")
            return self._to_end()
        if cursor.accept("process", "block"):
            cursor.enclosed()
            return self._to_end()
        if cursor.accept("generic", "port"):
            return self._list("constant" if cursor.peek(-1) == "generic" else "input")
        if cursor.accept("function", "procedure"):
            return self._function()
        if cursor.accept("type", "subtype"):
            name = cursor.take()
            self._types[name] = cursor.until(";", "record")[1:]
            return self._to_end()[:0] if cursor.accept("record") else ()
        if cursor.peek() in _CLASSES:
            return list(self._declarations(cursor.through(";"), "local"))
        if cursor.accept("if"):
            return [self._branch()]
        if cursor.accept("for", "while"):
            return self._loop()
        if cursor.accept("case"):
            return list(self._arms())
        return [_simple(cursor.through(";"))]

    def _list(self, kind: Kind) -> Block:
        parts = split(self.cursor.enclosed(), ";")
        return [declared for part in parts for declared in self._declarations(part, kind)]

    def _declarations(self, tokens: Tokens, kind: Kind) -> Iterator[Declaration]:
        cursor, line = Cursor(tokens), tokens[0].line if tokens else 0
        if cursor.accept(*_CLASSES) and cursor.peek(-1) == "constant" and kind == "local":
            kind = "constant"
        names = cursor.through(":")[::2]
        if cursor.peek() in _MODES:
            kind = _MODES[cursor.take()]
        ends, sides = self._type(cursor.through(":="), line)
        has_value = kind == "constant" or (bool(tokens) and tokens[0].text == "variable")
        for name, _ in names:
            yield Declaration(
                name, line, kind, ends, tokens[cursor.place :] if has_value else (), sides
            )

    def _type(
        self, tokens: Tokens, line: int
    ) -> tuple[tuple[Tokens, Tokens] | None, tuple[Tokens, ...]]:
        """The ends of a vector, and the range of an array of such."""
        cursor = Cursor(tokens)
        name, inside = cursor.take(), cursor.enclosed()
        if name == "array" and cursor.accept("of"):
            return self._type(tokens[cursor.place :], line)[0], (inside,)
        if name in self._types:
            ends, sides = self._type(self._types[name], line)
            return ends, (inside,) if inside and sides else sides
        for direction in ("downto", "to"):
            if len(parts := split(inside, direction)) == 2:
                return (parts[0], parts[1]), ()
        return width_ends(1, line) if name in _SCALARS else None, ()

    def _function(self) -> Block:
        cursor, line = self.cursor, self.cursor.line
        name, ports = cursor.take(), self._list("input")
        result = Declaration(
            RESULT, line, "output", self._type(cursor.until("is", ";")[1:], line)[0]
        )
        if not cursor.accept("is"):
            return ()
        inputs = [port.name for port in ports if isinstance(port, Declaration)]
        return [Unit(name, line, [result, *ports, *self._to_end()], inputs)]

    def _branch(self) -> Branch:
        cursor = self.cursor
        condition, then = cursor.through("then", "generate"), self.block("elsif", "else", "end")
        if cursor.accept("elsif"):
            return Branch(condition, then, [self._branch()])
        cursor.accept("else")
        return Branch(condition, then, self._to_end())

    def _loop(self) -> Block:
        line, is_while = self.cursor.line, self.cursor.peek(-1) == "while"
        head, body = self.cursor.through("loop", "generate"), self._to_end()
        span = head[2:]
        if len(span) == 3 and span[2].text == "range":
            span = written(f"{span[0].text} ' low to {span[0].text} ' high", line)
        for direction, within, step in (("to", "<=", "+"), ("downto", ">=", "-")):
            if len(ends := split(span, direction)) == 2:
                start = Declaration(head[0].text, line, "constant", None, ends[0])
                advance = Assignment(head[:1], step, written("1", line), line)
                return [start, Loop([head[0], Token(within, line), *ends[1]], body, [advance])]
        return [Loop(head if is_while else (), body)]

    def _arms(self) -> Iterator[Branch]:
        cursor = self.cursor
        cursor.through("is")
        while cursor.accept("when"):
            cursor.through("=>")
            yield Branch((), self.block("when", "end"))
        cursor.through(";")


def _simple(tokens: Tokens) -> Statement:
    cursor = Cursor(tokens)
    if cursor.accept("with"):  # A selected assignment is not followed.
        cursor.through("select")
        return Assignment(cursor.until("<="), "", (), cursor.line)
    target = cursor.until("<=", ":=")
    if not (target and cursor.take()) or target[0].text in ("return", "assert"):
        return Other(tokens)
    return Assignment(target, "", cursor.until("after"), tokens[0].line)
