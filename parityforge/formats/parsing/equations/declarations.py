"""The declarations and assignments of Verilog and C, which have the same shape."""

import re
from collections.abc import Iterator

from parityforge.formats.parsing.equations.syntax import (
    Assignment,
    Declaration,
    Kind,
    Other,
    Statement,
    width_ends,
    written,
)
from parityforge.formats.parsing.equations.tokens import Cursor, Language, Tokens, is_name, split

_KINDS: dict[str, Kind] = {
    "input": "input",
    "inout": "input",
    "output": "output",
    "parameter": "constant",
    "localparam": "constant",
}
_WIDTHS = {
    r"(?i)\w*?(?:u|s|int|word)_?(?:fast|least)?(0?8|16|32|64|128)\w*": 0,
    "(?i)bool|_bool|boolean|bit": 1,
    "(?i)u?char|byte": 8,
    "(?i)u?short|shortint": 16,
    "(?i)u?long|longint|size_t": 64,
    "(?i)u?int|integer|unsigned|genvar|dword": 32,
}
_NETS = {"wire", "reg", "logic", "bit", "var", "tri", "signed", "automatic", "input", "output"}
_SIGNS = ("=", "<=", "^=", "|=", "&=", "+=", "-=", "*=", "<<=", ">>=", "/=")
_NOT_TYPES = {"return", "typedef", "goto", "import", "struct", "enum"}


def width_of_type(words: list[str]) -> int | None:
    """The bits of a type such as ``unsigned char`` or ``uint32_t``, if its name shows them."""
    for pattern, width in _WIDTHS.items():
        for word in words:
            if found := re.fullmatch(pattern, word):
                return width or int(found[1])
    return None


def is_signed(words: list[str]) -> bool:
    """Whether a type's highest bit is repeated when it is widened."""
    named = any(re.fullmatch(r"signed|int|short|long|int\d+_t|[si]\d+", word) for word in words)
    return named and "unsigned" not in words


def simple_statements(tokens: Tokens, language: Language) -> Iterator[Statement]:
    """The statements of the text before a semicolon."""
    texts = [token.text for token in tokens[:3]] + ["", "", ""]
    if texts[0] == "enum" and "{" in texts:
        yield from _enumerated(Cursor(tokens[texts.index("{") :]).enclosed())
        return
    is_typed = is_name(texts[1]) or (texts[1] == "*" and language == "c")
    is_declaration = is_name(texts[0]) and (is_typed or texts[0] in {*_NETS, *_KINDS})
    if is_declaration and texts[0] not in _NOT_TYPES and language != "plain":
        yield from declarations(tokens, language)
        return
    for part in filter(None, split(tokens, ",")):
        cursor, line = Cursor(part), part[0].line
        target = cursor.until(*_SIGNS, "++", "--")
        sign, value = cursor.take(), part[cursor.place :]
        if sign in ("++", "--"):
            yield Assignment(target or value, sign[0], written("1", line), line)
        elif sign and target and part[0].text != "return":
            value = value[2:] if value and value[0].text == "#" else value  # A delay.
            yield Assignment(target, "" if sign == "<=" else sign[:-1], value, line)
        else:
            yield Other(part)


def _enumerated(inside: Tokens) -> Iterator[Declaration]:
    following = "0"
    for part in filter(None, split(inside, ",")):
        name, line = part[0]
        yield Declaration(name, line, "constant", None, part[2:] or written(following, line))
        following = f"{name} + 1"


def declarations(tokens: Tokens, language: Language, kind: Kind = "local") -> Iterator[Statement]:
    """Those of ``input [7:0] a, b`` or of ``const uint8_t *d, int n = 8``."""
    words: list[str] = []
    ranges: list[Tokens] = []
    for part in filter(None, split(tokens, ",")):
        cursor, line = Cursor(part), part[0].line
        head = Cursor(cursor.through("="))
        names, before, after, pointers = [], [], list[Tokens](), 0
        while text := head.peek():
            if text == "[":
                after.append(head.enclosed())
            elif text in ("(", "#"):  # An instance or a prototype.
                yield Other(tokens)
                return
            elif is_name(head.take()):
                names.append(text)
                before += after
                after = []
            pointers += text in ("*", "&")
        if not names:
            continue
        if len(names) > 1:
            words, ranges = names[:-1], before
        kind = next((_KINDS[word] for word in words if word in _KINDS), kind)
        value = part[cursor.place :]
        if language == "verilog" and kind != "constant" and {"reg", "logic"} & set(words):
            value = ()  # Only its value at power-up.
        sides = (*after, *ranges[:-1], *[()] * pointers)
        ends = _ends(words, ranges, language, kind, line)
        yield Declaration(names[-1], line, kind, ends, value, sides, is_signed(words))


def _ends(
    words: list[str], ranges: list[Tokens], language: Language, kind: Kind, line: int
) -> tuple[Tokens, Tokens] | None:
    if ranges:
        ends = split(ranges[-1], ":")
        return (ends[0], ends[1]) if len(ends) == 2 else None
    if width := width_of_type(words):
        return width_ends(width, line)
    is_scalar = language == "verilog" and kind != "constant" and set(words) <= _NETS
    return width_ends(1, line) if is_scalar else None
