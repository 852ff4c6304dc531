"""Working out an expression such as ``[eye(4) P']``. Nothing is handed to an interpreter.

expression = term {(+ | -) term}
term       = signed {(* | ! | %) signed}
signed     = [-] atom {' | ^T | ^power | .name | (arguments)}
atom       = number | name | string | brackets
"""

import re

import numpy as np

from parityforge.formats.parsing.lines import Prose, Row, Scanner
from parityforge.formats.parsing.notation import SYMBOLIC
from parityforge.formats.parsing.script.call import IDLE_KEYS, TEXT_KEYS, Call
from parityforge.formats.parsing.script.context import Context
from parityforge.formats.parsing.script.functions import called
from parityforge.formats.parsing.script.shapes import transposed
from parityforge.formats.parsing.script.tokens import NotUnderstoodError, Tokens, joined
from parityforge.formats.parsing.script.values import (
    Group,
    Space,
    Value,
    Written,
    is_matrix,
)
from parityforge.formats.parsing.spelling import CLOSING, OPENING

_DEEPEST = 16
_HAS_EXPRESSIONS = re.compile(r"\w[(\[]|\bI(_\w+|\d+)?\b|[\])}⟧] *['^*.]|⟦|\] *;\s*\[|\] +\[.*;")


class Parser:
    """Reads one expression from the tokens."""

    def __init__(self, tokens: Tokens, context: Context) -> None:
        self.tokens, self.context = tokens, context
        language = context.language
        self.is_matlab = language == "matlab" or (language == "unknown" and ";" in tokens.text)
        self.depth = 0

    def expression(self, in_blocks: bool = False) -> Value:
        """Among blocks, as in MATLAB, ``a -b`` is two of them."""
        value = self._term()
        while sign := self.tokens.accept(r"(?<! )([+-])|([+-]) " if in_blocks else "([+-])"):
            other = self._term()
            other = self._negated(other) if "-" in sign[0] else other
            if not (isinstance(value, int) and isinstance(other, int)):
                raise NotUnderstoodError(sign[0].strip())
            if max(abs(value), abs(other)) < SYMBOLIC:
                value += other
                if abs(value) >= SYMBOLIC:
                    raise NotUnderstoodError(sign[0].strip())
            else:
                elements = (self.context.elements(part) for part in (value, other))
                value = SYMBOLIC + self.context.notation.field.add(*elements).item()
        return value

    def _term(self) -> Value:
        value, context = self._signed(), self.context
        while found := self.tokens.accept(r"([*!%])\s*"):
            other = self._signed()
            if found[1] == "!" and isinstance(value, Space):
                value = context.over(value, other, reduce=True)
            elif found[1] == "%":
                value = called(Call("mod", [value, other], {}, context))
            else:
                value = self._product(
                    *((value, other) if isinstance(value, int) else (other, value))
                )
        return value

    def _product(self, scalar: Value, value: Value) -> Value:
        context = self.context
        if isinstance(scalar, int) and isinstance(value, int):
            if max(abs(scalar), abs(value)) < SYMBOLIC:
                if abs(scalar * value) >= SYMBOLIC:
                    raise NotUnderstoodError("*")
                return scalar * value
        elif not (isinstance(scalar, int) and scalar >= SYMBOLIC):
            raise NotUnderstoodError("*")
        product = context.notation.field.multiply(context.elements(scalar), context.elements(value))
        entries = SYMBOLIC + product.astype(np.int32)
        return int(entries.item()) if isinstance(value, int) else context.made(entries)

    def _negated(self, value: Value) -> Value:
        if isinstance(value, int):
            return -value
        context = self.context
        if context.has_unsigned and context.language != "python":  # MATLAB would make zeros.
            raise NotUnderstoodError("-")
        context.notation.has_negation = True
        table = context.table(value)
        return type(table)(-context.widened(table), table.lines)

    def _signed(self) -> Value:
        tokens, context = self.tokens, self.context
        is_negative = tokens.accept("-")
        value, module = self._atom(), ""
        while True:
            is_attached = not tokens.after_space()
            if is_matrix(value) and (sign := tokens.accept(r"\.?'|\^ ?([Tt])\b|// ?Transpose")):
                if isinstance(context.variables.get(sign[1]), int):  # It is a power.
                    raise NotUnderstoodError("^")
                value = transposed(context, value)
            elif isinstance(value, int) and (power := tokens.accept(r"\^ ?(\w++)(?! ?\^)")):
                value = self._power(value, self._named(power[1]))
            elif is_attached and (member := tokens.accept(r"\.([^\W\d]\w*|1)")):
                module = value if isinstance(value, str) else ""
                value = self._member(value, member[1])
            elif isinstance(value, str | Space) and is_attached and tokens.accept(r"[(\[]"):
                value = self._call(value, [], module)
            else:
                return self._negated(value) if is_negative else value

    def _power(self, base: int, exponent: Value) -> int:
        if isinstance(exponent, int) and base > SYMBOLIC:
            field = self.context.notation.field
            logarithm = int(field.log[self.context.elements(base).item()])
            return SYMBOLIC + int(field.power_of_primitive(logarithm * exponent))
        if isinstance(exponent, int) and 0 <= exponent < 24 and abs(base**exponent) < SYMBOLIC:
            return int(base**exponent)
        raise NotUnderstoodError("^")

    def _member(self, owner: Value, name: str) -> Value:
        if isinstance(owner, str):  # A module, such as np.
            return name
        if self.tokens.accept(r"\("):
            return self._call(name, [owner])
        name = "gen" if name == "1" else name
        return called(Call(name, [owner], {}, self.context, is_method=True))

    def _call(self, function: str | Space, arguments: list[Value], module: str = "") -> Value:
        """Read the arguments, after the object of a method if there is one, and call."""
        tokens, context, is_method = self.tokens, self.context, bool(arguments)
        keywords: dict[str, Value] = {}
        self._descend()
        if function == "c":  # R's list.
            tokens.place -= 1
            arguments = [*arguments, self._atom()]
        while function != "c" and not tokens.accept(r"\s*[)\]]"):
            key = tokens.accept(r"\s*(\w+) *=(?!=)")
            if key and key[1] in IDLE_KEYS + TEXT_KEYS:
                text = tokens.accept(r"(?:[^,()\[\]]|\([^()]*\)|\[[^\[\]]*\])*+")
                if text and key[1] in TEXT_KEYS:
                    keywords[key[1]] = text[0].strip(" \n\"'")
            elif key:
                keywords[key[1]] = self.expression()
            else:
                tokens.accept(r"\s*")
                arguments.append(self.expression())
            if not tokens.accept(r"\s*(?:[,|]|(?=[)\]]))"):
                raise NotUnderstoodError(tokens.peek())
        self.depth -= 1
        if isinstance(function, str):
            return called(Call(function, arguments, keywords, context, module, is_method))
        keywords.pop("dtype", None)  # galois allows only types that hold the field.
        if len(arguments) != 1 or keywords or not is_matrix(arguments[0]):
            raise NotUnderstoodError("(")
        return context.over(function, arguments[0], reduce=False)

    def _descend(self) -> None:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise NotUnderstoodError("brackets so deep")

    def _atom(self) -> Value:
        if string := self.tokens.accept(r"""("[^"\n]*"|'[^'\n]*')"""):
            return string[1]
        token = self.tokens.take()
        if token and token in OPENING:
            return self._brackets(token)
        if not re.match(r"\w", token):
            raise NotUnderstoodError(token.strip() or "=")
        return self._named(token)

    def _named(self, token: str) -> Value:
        context = self.context
        if token in context.variables:
            context.used.add(token)
            return context.variables[token]
        if token in context.unknown and re.fullmatch(r"I(_\w+|\d+)?", token):
            raise NotUnderstoodError(token)
        if identity := re.fullmatch(r"I_?(\d{1,7})", token):
            return context.filled(int(identity[1]), int(identity[1]), 0, diagonal=1)
        if len(token) > 12 or (number := context.notation.number(token)) is None:
            return "I" if re.fullmatch(r"I_\w+", token) else token
        if token[0].isdigit() and int(number) >= SYMBOLIC:
            raise NotUnderstoodError(token)
        if not token[0].isdigit() and int(number) >= SYMBOLIC:
            if self.tokens.peek() == "(":
                return token
            context.notation.note_symbols([token], context.line)
        return token if token.lower() in ("true", "false") else int(number)

    def _brackets(self, opening: str) -> Value:
        tokens, context = self.tokens, self.context
        start, (end, depth) = tokens.place, tokens.enclosed()
        inside = tokens.text[start:end]
        names = set(re.findall(r"[^\W\d]\w*+(?!\.1)", inside)) & context.variables.keys()
        has_names = any(context.notation.names.get(name) is None for name in names)
        has_blocks = depth > 2 or (depth == 2 and ";" in inside) or _HAS_EXPRESSIONS.search(inside)
        if not (has_names or has_blocks):
            scanner = Scanner(context.notation)
            lines = tokens.lines_between(start - 1, end + 1)
            if opening == "⟦" and "\\\\" in inside:
                lines = joined(lines, lambda code: not code.endswith(("\\\\", "⟦")))
            items = [item for line in lines for item in scanner.read(line)]
            is_clean = not any(isinstance(item, Prose) and item.cells for item in items)
            has_rows = any(isinstance(item, Row) for item in items)
            if (is_clean and has_rows) or (len(lines) > 1 and not is_clean):
                tokens.place = end + 1
                return Written(items)
        return self._group(opening)

    def _group(self, opening: str) -> Value:
        tokens = self.tokens
        self._descend()
        rows: list[list[Value]] = [[]]
        has_commas, is_python = False, self.context.language == "python"
        while not tokens.accept(rf"\s*[{re.escape(CLOSING)}]"):
            if tokens.accept(r",?\s*(?:;|\\\\)|,? *\n" if self.is_matlab else r";|\\\\|\n"):
                rows.append([])
            elif parting := tokens.accept(r",\s*|[|&]"):
                has_commas |= "," in parting[0]
            else:
                rows[-1].append(self.expression(in_blocks=opening != "(" and not is_python))
        self.depth -= 1
        rows = [row for row in rows if row]
        if len(rows) == 1 and len(rows[0]) == 1:
            [[only]] = rows
            if opening == "(" or (is_matrix(only) and not is_python):
                return only
        return Group(rows, is_list=(has_commas or is_python) and not self.is_matlab)
