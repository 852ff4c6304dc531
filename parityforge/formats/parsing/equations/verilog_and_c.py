"""The blocks, branches, loops and functions of Verilog and C."""

from collections.abc import Iterator

from parityforge.formats.parsing.equations.declarations import declarations, simple_statements
from parityforge.formats.parsing.equations.syntax import (
    RESULT,
    Assignment,
    Block,
    Branch,
    Declaration,
    Loop,
    Statement,
    Unit,
    written,
)
from parityforge.formats.parsing.equations.tokens import (
    Cursor,
    Language,
    Token,
    Tokens,
    is_name,
    split,
)

_IDLE = (";", "assign", "generate", "endgenerate", "unique", "priority", "endpackage")
_ALWAYS = ("always", "always_comb", "always_ff", "always_latch")
_GATES = {"xor": "", "xnor": "~", "buf": "", "not": "~"}


class Parser:
    """Reads statements. What it does not know, it passes up to the next semicolon."""

    def __init__(self, tokens: Tokens, language: Language) -> None:
        self.cursor, self.language = Cursor(tokens), language

    def block(self, end: str = "") -> Block:
        statements: list[Statement] = []
        while self.cursor.peek() and not self.cursor.accept(end):
            statements += self._statement()
        self._pass_label()
        return statements

    def _pass_label(self) -> None:
        if self.cursor.accept(":"):
            self.cursor.take()

    def _simple(self, tokens: Tokens) -> Block:
        return list(simple_statements(tokens, self.language))

    def _statement(self) -> Block:
        cursor, start = self.cursor, self.cursor.place
        if self.language == "plain":
            found: Block | None = None
        else:
            found = self._control()
            if found is None:
                found = self._of_c() if self.language == "c" else self._of_verilog()
        if found is None:
            found = self._simple(cursor.through(";"))
        cursor.place = max(cursor.place, start + 1)
        return found

    def _control(self) -> Block | None:
        cursor = self.cursor
        if cursor.accept("if"):
            condition, then = cursor.enclosed(), self._statement()
            return [Branch(condition, then, self._statement() if cursor.accept("else") else ())]
        if cursor.accept("for"):
            start, condition, step, *_ = *split(cursor.enclosed(), ";"), (), ()
            return [*self._simple(start), Loop(condition, self._statement(), self._simple(step))]
        if cursor.accept("while", "repeat", "foreach"):
            is_while, condition = cursor.peek(-1) == "while", cursor.enclosed()
            return [Loop(condition if is_while else (), self._statement())]
        if cursor.accept("do"):
            body = self._statement()
            cursor.accept("while")
            return [*body, Loop(cursor.enclosed(), body)]
        return None

    def _of_c(self) -> Block | None:
        cursor, start = self.cursor, self.cursor.place
        if cursor.accept("{"):
            return self.block("}")
        if cursor.accept("switch"):
            cursor.enclosed()
            return [Branch((), self._statement())]
        if cursor.accept("case", "default"):
            cursor.through(":")
            return ()
        if cursor.peek() == "extern" and cursor.peek(1) == "{":
            cursor.place += 2
            return ()
        head = cursor.until("(", ";", "=", "{")
        if len(head) > 1 and cursor.peek() == "(":
            arguments = cursor.enclosed()
            if cursor.accept("{"):
                return [self._function(head, arguments, self.block("}"))]
        cursor.place = start
        return None

    def _function(self, head: Tokens, arguments: Tokens, body: Block) -> Unit:
        name, line = head[-1]
        result = Token(RESULT if self.language == "c" else name, line)
        ports = [
            *declarations([*head[:-1], result], self.language, "output"),
            *declarations(arguments, self.language, "input"),
        ]
        inputs = [
            s.name for s in (*ports, *body) if isinstance(s, Declaration) and s.kind == "input"
        ]
        return Unit(name, line, [*ports, *body], inputs)

    def _of_verilog(self) -> Block | None:
        cursor, line = self.cursor, self.cursor.line
        if cursor.accept(*_IDLE):
            cursor.place += 2 * (cursor.peek() == "#")  # A delay.
            return ()
        if cursor.accept("begin"):
            self._pass_label()
            return self.block("end")
        if cursor.accept("module"):
            return [Unit(cursor.take(), line, [*self._ports(), *self.block("endmodule")])]
        if cursor.accept("function", "task"):
            end, head = "end" + cursor.peek(-1), cursor.until("(", ";")
            arguments = cursor.enclosed()
            body = self.block(end)
            return [self._function(head, arguments, body)] if head else ()
        if cursor.accept(*_ALWAYS):
            if cursor.accept("@") and not cursor.accept("*"):
                cursor.enclosed()
            return self._statement()
        if cursor.accept("initial"):
            self._statement()
            return ()
        if cursor.accept("case", "casex", "casez"):
            return list(self._arms())
        if cursor.peek() in _GATES:
            return list(self._gates(_GATES[cursor.take()]))
        return None

    def _ports(self) -> Iterator[Statement]:
        cursor = self.cursor
        while cursor.accept("import"):
            cursor.through(";")
        if cursor.accept("#"):
            yield from declarations(cursor.enclosed(), "verilog", "constant")
        ports = cursor.enclosed()
        if any(token.text in ("input", "output") for token in ports):
            yield from declarations(ports, "verilog")

    def _arms(self) -> Iterator[Branch]:
        cursor = self.cursor
        cursor.enclosed()
        while cursor.peek() and not cursor.accept("endcase"):
            if cursor.accept("default"):
                cursor.accept(":")
            else:
                cursor.through(":")
            yield Branch((), self._statement())

    def _gates(self, inversion: str) -> Iterator[Assignment]:
        """``xor g1(y, a, b)`` is ``y = ^{a, b}``."""
        for instance in filter(None, split(self.cursor.through(";"), ",")):
            line, cursor = instance[0].line, Cursor(instance[is_name(instance[0].text) :])
            ports = Cursor(cursor.enclosed())
            output = ports.through(",")
            value = [*written(f"{inversion}^ {{", line), *ports.until(), Token("}", line)]
            yield Assignment(output, "", value, line)
