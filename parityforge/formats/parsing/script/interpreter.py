"""Following the statements of a text, such as ``P = [...]; G = [eye(4) P];``, to its matrices.

A statement that is not understood is a title if it cannot change a matrix. Otherwise it is refused.
"""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, takewhile

import numpy as np

from parityforge.base.errors import InputError
from parityforge.formats.document import Table
from parityforge.formats.parsing.lines import Label, Prose, Row, Scanner
from parityforge.formats.parsing.notation import SYMBOLIC
from parityforge.formats.parsing.script.context import Context
from parityforge.formats.parsing.script.expressions import Parser
from parityforge.formats.parsing.script.language import language_of
from parityforge.formats.parsing.script.shapes import transposed
from parityforge.formats.parsing.script.statements import (
    HARMLESS,
    Target,
    assigned_names,
    changes,
    statement_lines,
    take_target,
)
from parityforge.formats.parsing.script.tokens import NotUnderstoodError, Tokens, not_understood
from parityforge.formats.parsing.script.values import Group, Named, Space, Value, Written
from parityforge.formats.parsing.spelling import Line, lines_of
from parityforge.formats.parsing.wrapping import unwrapped

Item = Row | Label | Prose | Table

_END = r";+\s*|[,.:]?\s*$|,\s*|\.?\n|(?=(over|where|with|and|\\in)\b|∈)"
_HOLDS_ROWS = re.compile(r"\d ?(;|\\\\)\s*\d[^\]⟧]*+[\]⟧]|\d ?[\]}] ?, ?[\[{] ?\d")
_CONTROL = re.compile(r"(for|while|if|else|elif)\b")


@dataclass(eq=False)
class _Assignment:
    line: int
    variable: str
    label: Label | None
    value: Written | Table
    is_used: bool = False

    def is_row(self) -> bool:
        if isinstance(self.value, Table):
            return len(self.value.values) == 1
        rows = unwrapped(self.value.rows)
        return len(rows) == 1 and not rows[0].bits


class Script:
    """The rows, labels and prose of a text, with each statement replaced by what it gives."""

    def __init__(self, text: str, context: Context, first_line: int = 1) -> None:
        self.context, self.scanner = context, Scanner(context.notation)
        self.unread: dict[str, InputError] = {}
        """For each matrix whose statement is not understood, the refusal."""
        self._items: list[Item | _Assignment] = []
        self._latest: dict[str, _Assignment] = {}
        self._rows_assigned: set[str] = set()
        self._is_branching = self._has_rows = False
        lines = deque(lines_of(text, first_line))
        context.language = language_of(lines)
        while lines:
            self._is_branching |= bool(self._latest and _CONTROL.match(lines[0].code))
            if not self.scanner.depth and (statement := statement_lines(lines)):
                self._read(statement)
            else:
                self._scan([lines.popleft()])

    def items(self) -> Iterator[Item]:
        """The matrices named G or H; failing those, the ones that no other is made of."""
        assignments = [item for item in self._items if isinstance(item, _Assignment)]
        has_named = any(assignment.label for assignment in assignments)
        if self.unread and assignments and not has_named:
            raise next(iter(self.unread.values()))
        has_matrix = any(not (a.is_used or a.is_row()) for a in assignments)
        for item in self._items:
            if not isinstance(item, _Assignment):
                yield item
            elif item.label or not (item.is_used or has_named or (has_matrix and item.is_row())):
                if item.label or not item.is_row():
                    yield item.label or Label(item.line, "")
                    yield Prose(item.line, f"{item.variable} =")
                yield from item.value.items if isinstance(item.value, Written) else [item.value]
            elif not (item.is_used or item.is_row()):
                self.context.remarks.append(
                    f"The matrix {item.variable} of line {item.line} is left out: to read it, "
                    "name it G or H."
                )

    def _read(self, lines: list[Line]) -> None:
        tokens, context, notation = Tokens(lines), self.context, self.context.notation
        while tokens.place < len(tokens.text):
            start, before = tokens.place, (notation.has_symbols, notation.generator)
            context.line, context.used, target = tokens.line, set(), take_target(tokens)
            try:
                value = Parser(tokens, context).expression()
                if not tokens.accept(_END):
                    raise NotUnderstoodError(value if isinstance(value, str) else tokens.peek())
                if not self._take(target, value):
                    self._scan(tokens.lines_between(start, tokens.place))
            except NotUnderstoodError as error:
                notation.has_symbols, notation.generator = before
                rest = tokens.lines_between(start, len(tokens.text))
                return self._pass_over(
                    rest, target, not_understood(tokens.line_of(str(error), start), error)
                )
            except InputError as error:
                if str(error).startswith("Line"):
                    raise
                raise InputError(f"Line {context.line} cannot be worked out. {error}") from error

    def _scan(self, lines: list[Line]) -> list[Row | Label | Prose]:
        items = [item for line in lines for item in self.scanner.read(line)]
        self._items += items
        self._has_rows = self._has_rows or any(isinstance(item, Row) for item in items)
        return items

    def _take(self, target: Target | None, value: Value) -> bool:
        """Keep a statement's value. Return False if its text may still be a row or a title."""
        context, variable = self.context, target.variable if target else ""
        if isinstance(value, str):
            raise NotUnderstoodError(value)
        if target and variable in self._latest and (target.row or self._is_branching):
            raise NotUnderstoodError(variable + target.row)
        if target and target.row and not isinstance(value, int):
            if (row := variable + target.row.replace(" ", "")) in self._rows_assigned:
                raise InputError(f"Line {context.line} assigns to {row} a second time.")
            self._rows_assigned.add(row)
        if target and target.words:
            self._items.append(Prose(context.line, target.words))
        if isinstance(value, int | Space):
            return self._take_scalar(target, value)
        used = [self._latest[name] for name in context.used if name in self._latest]
        label = target and self.scanner.label(context.line, target.name)
        if isinstance(value, Named):
            if any(self._is_same(value, assignment) for assignment in used):
                return True
            is_new = not any(assignment.label for assignment in used)
            label, value = Label(context.line, value.name) if is_new else None, value.matrix
        elif not target and context.used and (used or isinstance(value, Group)):
            return True  # It only displays something.
        if target and target.is_transposed:
            value = transposed(context, value)
        elif target and target.shape and not (isinstance(value, Written) and value.has_words()):
            value = context.fitted(value, *target.shape)
        matrix = value if isinstance(value, Written) else context.table(value)
        if not (target or label) or (target and target.row):
            if isinstance(matrix, Written) and matrix.has_several_rows() and self._follows_rows():
                self._items.append(Label(context.line, ""))
            self._items += matrix.items if isinstance(matrix, Written) else [matrix]
            return True
        for assignment in used:
            assignment.is_used = True
            if assignment.variable == variable:
                assignment.label = None
        self._latest[variable] = _Assignment(context.line, variable, label or None, matrix)
        if variable not in ("shape", "size"):
            self._items.append(self._latest[variable])
        context.variables[variable] = matrix
        context.notation.define(variable, None)
        return True

    def _follows_rows(self) -> bool:
        """Whether there are rows since the last label, besides a line that may give the size."""
        since = takewhile(lambda item: not isinstance(item, Label), reversed(self._items))
        return len(list(islice((item for item in since if isinstance(item, Row)), 2))) == 2

    def _is_same(self, code: Named, assignment: _Assignment) -> bool:
        if not assignment.label or assignment.label.name != code.name:
            return False
        elements = self.context.elements
        return np.array_equal(elements(code.matrix), elements(assignment.value))

    def _take_scalar(self, target: Target | None, value: int | Space) -> bool:
        context, notation = self.context, self.context.notation
        if not target or target.row:
            return False
        if target.variable in self._latest:
            raise NotUnderstoodError(target.variable)
        is_element = isinstance(value, int) and abs(value) >= SYMBOLIC
        context.variables[target.variable] = value
        notation.define(target.variable, context.elements(value).item() if is_element else None)
        if isinstance(value, Space) and target.generator:
            notation.declare(value.order, value.polynomial, context.line)
            notation.define(target.generator, notation.root())
            context.variables[target.generator] = SYMBOLIC + notation.root()
        return is_element or isinstance(value, Space)

    def _pass_over(self, lines: list[Line], target: Target | None, refusal: InputError) -> None:
        """Read as rows or as a title what is no statement, unless it may change a matrix."""
        context, text = self.context, " ".join(line.code for line in lines)
        items = self._scan(lines)
        if not any(isinstance(item, Prose) and item.cells for item in items):
            return
        mentioned = set(re.findall(r"\w+", text)) & self._latest.keys()
        has_rows = _HOLDS_ROWS.search(text) or any(isinstance(item, Row) for item in items)
        if has_rows or any(changes(text, name) for name in mentioned):
            raise refusal
        self.scanner.depth = 0
        if self._has_rows and not re.match(r"[GH] ?= ?\[", text):
            mentioned |= {name for name in "GH" if changes(text, name)}
        assigned = assigned_names(text) | ({target.variable} if target else set())
        for name in assigned:
            context.variables.pop(name, None)
        if mentioned or re.search(r"[=-].*\w\(", text[:1000]):  # A title calls no function.
            context.unknown |= assigned
        if target and re.search(r"= ?[\w.]+\(", text):
            context.notation.define(target.variable, None)
        label = target and self.scanner.label(context.line, target.name)
        later = [
            self.scanner.label(context.line, name) for name in sorted(assigned & context.unknown)
        ]
        for unread in filter(None, [label, *later]):
            self.unread.setdefault(unread.name, refusal)
        if mentioned and re.search(r"\w\(|=", text) and (label or not HARMLESS.search(text)):
            context.remarks.append(
                f"Line {lines[0].number} is not understood, and {min(mentioned)} is read as it was "
                "before. To be sure, make the line a comment."
            )
