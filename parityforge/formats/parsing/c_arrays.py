"""The arrays of a C source file, in the shape that they are declared with.

The functions around them are set aside, and every line keeps its number.
"""

import math
import re

from parityforge.base.errors import InputError
from parityforge.formats.document import excerpt
from parityforge.formats.parsing.notation import Notation

_COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:[^"\\\n]|\\.)*"|'\\?.'""", re.DOTALL)
_ARRAY = re.compile(
    r"^[ \t]*(?P<type>\w[^\n=;{}\[#%]{0,120}?[ \t])(?P<name>\w+)[ \t]*"
    r"(?P<sides>(?:\[[\w *+()-]*\] *){1,2})"
    r"(?:[A-Z_]+ *)?=\s*(?P<body>\{(?:[^{};]|\{[^{};]*+\})*+\}) *;?",
    re.MULTILINE,
)
_FUNCTION = re.compile(r"^[ \t]*(?:\w+[\s*]+){1,8}\w+ *\([^(){};]*\)\s*([{;])", re.MULTILINE)
_CONSTANT = re.compile(
    r"(?:# *define +(\w+) +|\b(\w+) *= *)\(?(\d{1,7})[uU]?\)? *(?=[,;}]|$)", re.M
)
_WORD = re.compile(r"0[xX]([0-9a-fA-F]+)[uUlL]*|0[bB]([01]+)[uUlL]*|([01])[uUlL]*")


def plain_arrays(text: str, first_line: int, notation: Notation, remarks: list[str]) -> str:
    """The text with numbers for its arrays' sides, and with each flat array cut into its rows."""
    if "{" not in text:
        return text
    text = text.replace("\xa0", " ")
    code = _COMMENT_OR_STRING.sub(lambda found: _blank(found[0]), text)
    arrays = list(_ARRAY.finditer(code))
    if not arrays:
        return text
    constants = {a or b: int(value) for a, b, value in _CONSTANT.findall(code)}
    text = _without_functions(text, code, arrays)
    for array in reversed(arrays):
        line = first_line + code.count("\n", 0, array.start())
        if plain := _plain(array, _sides(array["sides"], constants), line, notation, remarks):
            text = text[: array.start()] + plain + text[array.end() :]
    return text


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _without_functions(text: str, code: str, arrays: list[re.Match[str]]) -> str:
    """Blank out each function, but for its arrays and any line that assigns to one."""
    names = "|".join(array["name"] for array in arrays)
    changes = re.finditer(rf"^.*\b({names}) *(\[[^\]\n]*\] *)+[-+^|&]?=(?!=).*", code, re.MULTILINE)
    kept, characters = [*arrays, *changes], list(text)
    end = 0
    for function in _FUNCTION.finditer(code):
        if function.start() >= end:
            end = _closing(code, function.end()) if function[1] == "{" else function.end()
            characters[function.start() : end] = _blank(text[function.start() : end])
    for found in kept:
        characters[found.start() : found.end()] = text[found.start() : found.end()]
    return "".join(characters)


def _closing(code: str, start: int) -> int:
    """The place after the brace that closes the one before ``start``."""
    depth = 1
    for brace in re.compile("[{}]").finditer(code, start):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return brace.end()
    return start


def _sides(brackets: str, constants: dict[str, int]) -> list[int | None]:
    """The sides of ``[6][24]``, ``[ROWS * 24]`` or ``[R][K + R]``. None where one is not known."""
    texts = re.findall(r"\[(.*?)\]", brackets.replace(" ", ""))
    if len(texts) == 1 and (product := re.fullmatch(r"\(?(\w+|\(.*\))\*(\w+|\(.*\))\)?", texts[0])):
        texts = list(product.groups())
    sides: list[int | None] = []
    for side in texts:
        side = re.sub(
            r"[^\W\d]\w*", lambda name: str(constants.get(name[0], "?")), side.strip("()")
        )
        is_sum = re.fullmatch(r"\d{1,7}([-+]\d{1,7})*", side)
        sides.append(sum(map(int, re.findall(r"[-+]?\d+", side))) if is_sum else None)
    return sides


def _plain(
    array: re.Match[str], sides: list[int | None], line: int, notation: Notation, remarks: list[str]
) -> str | None:
    """The array as ``name[] = {{...}, {...}}``, if all of its entries are written out."""
    body, name = array["body"], array["name"]
    entries = re.findall(r"[^\s,{}]+", body)
    known, is_flat = [side for side in sides if side], body.count("{") == 1
    strays = [entry for entry in entries if notation.number(entry) is None]
    if is_flat and len(known) == 2 and 0 < 2 * len(strays) < len(entries):
        remarks.append(
            f"The array of line {line} holds {excerpt(strays[0])}, so it is not cut into the rows "
            "that it declares."
        )
    if not entries or strays or "'" in body:
        return None
    if len(known) == len(sides) and math.prod(known) != len(entries):
        stated = f"{name}{array['sides'].strip()}"
        if len(sides) == 2:
            raise InputError(
                f"Line {line} declares {stated}, but {len(entries):,} entries follow: "
                "write them all out."
            )
        remarks.append(f"Line {line} declares {stated}, but {len(entries):,} entries follow.")
    length = notation.flags.length
    if len(sides) == 1 and is_flat and not re.search("0[xXbB]", body):
        if length and len(entries) % length == 0 and not notation.flags.transposed:
            body = _in_rows(body, length)
        else:
            remarks.append(
                f"Line {line} declares a flat array, and each of its lines is read as a row: "
                "--length gives the entries of a row."
            )
    if len(sides) == 2 and known:
        width = sides[1] or max(1, len(entries) // known[0])
        if is_flat:
            body = _in_rows(body, width)
        elif any(len(re.findall(r"[^\s,]+", row)) != width for row in _inner(body)):
            return None
    if notation.field.order == 2:
        body = _padded(body, entries, array["type"])
    return f"int {name}[] = " + "\n" * _breaks_before(array) + body + ";"


def _inner(body: str) -> list[str]:
    return re.findall(r"\{([^{}]*)\}", body)


def _breaks_before(array: re.Match[str]) -> int:
    return array.string.count("\n", array.start(), array.start("body"))


def _in_rows(body: str, width: int) -> str:
    """A flat list with braces around each ``width`` entries."""
    parts = re.split(r"([^\s,{}]+)", body)
    for count, place in enumerate(range(1, len(parts), 2)):
        if count % width == 0:
            parts[place] = "{" + parts[place]
        if count % width == width - 1 or place == len(parts) - 2:
            parts[place] += "}"
    return "".join(parts)


def _padded(body: str, entries: list[str], kind: str) -> str:
    """Words of unequal lengths, such as ``0x9, 0xdc``, with the leading zeros of their type."""
    words = [_WORD.fullmatch(entry) for entry in entries]
    sized = re.search(r"(?:int|\b[uU])(8|16|32|64)|char", kind)
    lengths = {len(word[1] or word[2] or "") for word in words if word}
    if not (sized and all(words) and len(lengths) > 1):
        return body
    digits = int(sized[1] or 8) // 4

    def padded(word: re.Match[str]) -> str:
        return f"0x{int(word[1], 16) if word[1] else int(word[2] or word[3], 2):0{digits}x}"

    return _WORD.sub(padded, body)
