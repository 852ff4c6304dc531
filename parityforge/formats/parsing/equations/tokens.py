"""A source file as tokens, without its comments and with its macros expanded."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from parityforge.formats.parsing.equations.words import NotFollowedError

Language: TypeAlias = Literal["verilog", "vhdl", "c", "plain"]

OPENING, CLOSING = ("(", "[", "{"), (")", "]", "}")
_MOST_TOKENS = 2**20
_COMMENTS = {
    "vhdl": r"--[^\n]*|/\*.*?\*/",
    "verilog": r'//[^\n]*|/\*.*?\*/|"[^"\n]*"|\(\*(?!\)).*?\*\)',
    "c": r'//[^\n]*|/\*.*?\*/|"(?:[^"\\\n]|\\.)*"',
    "plain": r"(?://|#|%(?! ?2)|--)[^\n]*|/\*.*?\*/",
}
_SIGNS = {
    "vhdl": r"\b(std_u?logic|bit_vector|downto|xor_reduce)|(<=|:=)[^;^]{0,200}\bxor\b",
    "verilog": r"\b(endmodule|endfunction|localparam)\b|(?m:^\s*(assign|always\w*)\b)"
    r"|\d'[bhd]|\[\d+:\d+\]|\n\s*[\w\[\]]+ *<=.*\^",
    "c": r"# *(include|define)|\b(u?int\d*(_t)?|unsigned|return)\b|>>|<<|\b0x|\^=",
}
_TOKEN = re.compile(
    r"""\d*\s?'[sS]?[bodhBODH]\s*[0-9a-fA-F_xzXZ?]+|'[01]'|'[01](?!\w)|[xXbB]?"[^"\n]*"|\d\w*"""
    r"|[`$]?[^\W\d]\w*(?:(?:\.|->|::)[^\W\d]\w*)*"
    r"|<<<|>>>|[=!]==|<<=|>>=|\+\+|--|\*\*|<<|>>|&&|\|\||~[\^|&]|\^~|=>|[-+]:|[-+*/<>=!:^|&]=|\S"
)
_DIRECTIVE = re.compile(
    r"\s*(?:#\s*|`)(define|undef|ifn?def|if|elsif|elif|else|endif|include|pragma|error|timescale"
    r"|default_nettype|resetall)\b\s*(.*)"
)


class Token(NamedTuple):
    """A name, a literal or an operator."""

    text: str
    line: int


Tokens: TypeAlias = Sequence[Token]


class _Macro(NamedTuple):
    parameters: list[str] | None
    body: list[str]


def language_of(text: str) -> Language:
    """The language that a text's keywords show. Equations as a data sheet has them are plain."""
    code = re.sub(r"//[^\n]*|/\*.*?\*/|(?:^|\s)--[^\n]*", " ", text, flags=re.DOTALL)
    if re.search(_SIGNS["vhdl"], code, re.IGNORECASE):
        return "vhdl"
    if re.search(_SIGNS["verilog"], code):
        return "verilog"
    return "c" if re.search(_SIGNS["c"], code) else "plain"


def comments_of(text: str, language: Language) -> Iterator[tuple[int, str]]:
    """Each line of each comment, with its number."""
    line, place = 1, 0
    for found in re.finditer(_COMMENTS[language], text, re.DOTALL):
        line, place = line + text.count("\n", place, found.start()), found.start()
        yield from enumerate(found[0].split("\n"), line)


def tokens_of(text: str, language: Language, skipped: list[Token]) -> list[Token]:
    """The tokens. Those that conditional compilation leaves out are added to ``skipped``."""
    code = re.sub(
        _COMMENTS[language], lambda c: " " + "\n" * c[0].count("\n"), text, flags=re.DOTALL
    )
    code = re.sub(r"(?:.*\\\n)+.*", _one_line, code) if "\\\n" in code else code
    code = re.sub("[⊕⨁]", "^", code.lower() if language == "vhdl" else code)
    macros: dict[str, _Macro] = {}
    branches: list[list[bool]] = []  # For each open #if, whether each branch so far is taken.
    tokens: list[Token] = []
    for number, line in enumerate(code.split("\n"), 1):
        is_active = all(branch[-1] for branch in branches)
        if directive := _DIRECTIVE.match(line):
            _follow(directive[1], directive[2].strip(), macros, branches, is_active)
        else:
            (tokens if is_active else skipped).extend(
                Token(t, number) for t in _TOKEN.findall(line)
            )
    tokens = _expanded(tokens, macros)
    return _as_statements(tokens) if language == "plain" else tokens


def _one_line(continued: re.Match[str]) -> str:
    return continued[0].replace("\\\n", " ") + "\n" * continued[0].count("\n")


def _follow(
    word: str, rest: str, macros: dict[str, _Macro], branches: list[list[bool]], is_active: bool
) -> None:
    """Obey a directive. Only what the file itself defines counts as defined."""
    name = re.sub(r"defined|[\s()!]", "", rest)
    is_set = name == "1" or (
        name in macros and ("def" in word + rest or macros[name].body != ["0"])
    )
    holds = is_set != (word == "ifndef" or rest.startswith("!"))
    if word.startswith("if"):
        branches.append([holds])
    elif word.startswith("el") and branches:
        branches[-1].append(not any(branches[-1]) and (word == "else" or holds))
    elif word == "endif" and branches:
        branches.pop()
    elif word == "undef" and is_active:
        macros.pop(name, None)
    elif word == "define" and is_active and (found := re.match(r"(\w+)(?:\((.*?)\))?(.*)", rest)):
        parameters = None if found[2] is None else re.findall(r"\w+", found[2])
        macros[found[1]] = _Macro(parameters, _TOKEN.findall(found[3]))


def _expanded(tokens: list[Token], macros: dict[str, _Macro]) -> list[Token]:
    result: list[Token] = []
    waiting = tokens[::-1]
    for _ in range(_MOST_TOKENS):
        if not waiting:
            return result
        token = waiting.pop()
        macro = macros.get(token.text.removeprefix("`"))
        has_arguments = bool(waiting) and waiting[-1].text == "("
        if not macro or token.text in macro.body or not (macro.parameters is None or has_arguments):
            result.append(token)
            continue
        arguments: dict[str, Tokens] = {}
        if macro.parameters is not None:
            inside, depth = [waiting.pop()], 1
            while depth and waiting:
                inside.append(waiting.pop())
                depth += (inside[-1].text in OPENING) - (inside[-1].text in CLOSING)
            arguments = dict(zip(macro.parameters, split(inside[1:-1], ","), strict=False))
        for text in reversed(macro.body):
            waiting += reversed(arguments.get(text, [Token(text, token.line)]))
        if len(waiting) > _MOST_TOKENS:
            break
    raise NotFollowedError


def _as_statements(tokens: list[Token]) -> list[Token]:
    """In plain equations a line ends a statement, unless an operator joins it to the next."""
    result: list[Token] = []
    for token in tokens:
        token = token._replace(text="^") if token.text.lower() in ("xor", "+") else token
        if (
            result
            and result[-1].line < token.line
            and not {result[-1].text, token.text} & {"^", "="}
        ):
            result.append(Token(";", result[-1].line))
        result.append(token)
    return result


def split(tokens: Tokens, separator: str) -> list[Tokens]:
    """The parts between the separators that are outside all brackets."""
    parts, depth, start = [], 0, 0
    for place, (text, _) in enumerate(tokens):
        depth += (text in OPENING) - (text in CLOSING)
        if text == separator and not depth:
            parts.append(tokens[start:place])
            start = place + 1
    return [*parts, tokens[start:]]


def is_name(text: str) -> bool:
    """Whether a token is an identifier or a keyword."""
    return (text[:1].isalpha() or text[:1] in ("_", "$", "`")) and '"' not in text


class Cursor:
    """A place among tokens."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.place = tokens, 0

    @property
    def line(self) -> int:
        return self.tokens[min(self.place, len(self.tokens) - 1)].line if self.tokens else 1

    def peek(self, ahead: int = 0) -> str:
        """The text of a token to come; past the end, an empty one."""
        place = self.place + ahead
        return self.tokens[place].text if place < len(self.tokens) else ""

    def take(self) -> str:
        self.place += 1
        return self.peek(-1)

    def accept(self, *texts: str) -> bool:
        """Pass the next token if it is one of these."""
        is_next = self.peek() in texts
        self.place += is_next
        return is_next

    def until(self, *ends: str) -> Tokens:
        """The tokens before one of ``ends``, or before a bracket that closes an earlier one."""
        start, depth = self.place, 0
        while (text := self.peek()) and (depth or (text not in ends and text not in CLOSING)):
            depth += (text in OPENING) - (text in CLOSING)
            self.place += 1
        return self.tokens[start : self.place]

    def through(self, *ends: str) -> Tokens:
        """As `until`, but the end is passed too."""
        tokens = self.until(*ends)
        self.accept(*ends)
        return tokens

    def enclosed(self) -> Tokens:
        """What is inside the brackets that come next, if any do."""
        return self.through(*CLOSING) if self.accept(*OPENING) else ()
