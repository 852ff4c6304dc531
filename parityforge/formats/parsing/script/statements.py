"""Where a statement begins and ends, and what it assigns to."""

import re
from collections import deque
from typing import NamedTuple

from parityforge.base.errors import InputError
from parityforge.formats.document import matrix_name
from parityforge.formats.parsing.script.tokens import Tokens
from parityforge.formats.parsing.spelling import BRACKET, OPENING, Line

_DEEPEST = 16
_SIGN = re.compile(r"[\[({⟦=]|<-")
_GOES_ON = re.compile(r"(?<=\S) *(\.\.\.|(?<!\\)\\)$")
_POSTFIX = re.compile(r"\^|'[;.]?$|\* ?(Z<|One)|\.[a-zA-Z]\w*(\(|$)")
_BEGINS_A_VALUE = re.compile(r"[\[({] *([\[({⟦]|$)|⟦|[\w.]+\(")
_HEAD = (
    r"((?:[^=\[\](){}⟦\n]|\[[^\[\]=]{0,40}\]|\([^()=]{0,40}\)){1,200}?)"
    r"(?:(?::=|<-|=(?!=))(?: *[\[(][^=⟦\n]{1,60}=(?=\s*[\[(]?\s*⟦))?"
    r"|:(?= *[\[({⟦])| (?=[\[(]? *⟦))\s*"
)
"""All up to the sign of assignment. In ``G = [I | P] = ...`` the middle is passed over."""
_TARGET = re.compile(
    r"(?<!\w)([^\W\d]\w*)(?:\.?<(\w+)>)?(\^[Tt])?'?((?: ?\[[^\[\]]*\]|\([^()]*\))*)[ :]*$"
)
_ONE_ROW = re.compile(r"\[\d+\]|\(\d+, ?:\)")
HARMLESS = re.compile(
    r"print|disp|show|rank|size|len|shape|minimum|dimension|length|weight|save|write|assert|spy"
    r"|[*@] ?[GH]\b",
    re.IGNORECASE,
)
"""What only looks at a matrix, or multiplies by it."""


class Target(NamedTuple):
    """The left side of an assignment, as in ``const int H[3][7]`` or ``F<w>``."""

    variable: str
    name: str
    """The text that may say which matrix it is."""
    words: str
    """What stands before the variable."""
    generator: str | None
    is_transposed: bool
    row: str
    """If only one row is assigned, which."""
    shape: tuple[int, int] | None


def statement_lines(lines: deque[Line]) -> list[Line]:
    """Take the lines of the statement that comes first: none, if the first line begins none."""
    if not _SIGN.search(lines[0].code):
        return []
    taken: list[Line] = []
    depth, count, is_continued = 0, 0, False
    for line in lines:
        if taken and depth <= 0 and not (is_continued or _belongs(taken[-1].code, line.code)):
            break
        if depth > _DEEPEST:
            break
        count += 1
        depth += sum(1 if sign in OPENING else -1 for sign in BRACKET.findall(line.code))
        code, goes_on = _GOES_ON.subn("", line.code) if line.code[-1:] in ".\\" else (line.code, 0)
        if taken and depth <= 0 and _POSTFIX.match(code):
            taken[-1] = taken[-1]._replace(code=taken[-1].code + code)
        elif is_continued:
            taken[-1] = taken[-1]._replace(code=f"{taken[-1].code} {code}")
        elif code:
            taken.append(line._replace(code=code))
        is_continued = bool(goes_on) or (is_continued and not code)
    if depth > 0:  # In a title, a bracket may be left open.
        if not re.search(r"[^\W\d]{2}", lines[0].code) or re.search(r"=|\(\[|⟦", lines[0].code):
            raise InputError(f"Line {lines[0].number} opens a bracket that is never closed.")
        return [lines.popleft()]
    for _ in range(count):
        lines.popleft()
    return taken


def _belongs(above: str, code: str) -> bool:
    if re.search(r"[\w\]>] *(:?=|<-)$", above[-80:]):
        return bool(_BEGINS_A_VALUE.match(code))
    return bool(_POSTFIX.match(code))


def take_target(tokens: Tokens) -> Target | None:
    """Pass the left side of an assignment, if one comes next."""
    start = tokens.place
    head = tokens.accept(_HEAD)
    if head and (found := _TARGET.search(head[1])):
        variable, generator, power, index = found.groups()
        words = head[1][: found.start()].strip()
        sides = re.fullmatch(r"\[(\d{1,7})\] ?\[(\d{1,7})\]", index.strip())
        is_declared = bool(words) and not words.endswith("assign") and "(" not in index
        is_whole = is_declared or not index or _ONE_ROW.fullmatch(index)
        if is_whole and not words.endswith(("*", "@", "+", "\\cdot")):
            name = head[1] if matrix_name(head[1]) else variable
            shape = (int(sides[1]), int(sides[2])) if sides else None
            index = "" if is_declared else index
            return Target(variable, name, words, generator, bool(power), index, shape)
    tokens.place = start
    return None


def assigned_names(text: str) -> set[str]:
    """The plain variables to which the statements of a line assign.

    >>> sorted(assigned_names("k += 1; I = flip(A); f(n=3)"))
    ['I', 'k']
    """
    return set(re.findall(r"(?:^|;) *([^\W\d]\w*+) *(?:[-+*/^%:]?=(?!=)|<-|\+\+|--)", text))


def changes(text: str, name: str) -> bool:
    """Whether a statement assigns to a matrix, or to a part of it, or may change it in place."""
    assigned = rf"\b{name}\b(\.\w+)? ?([\[({{][^=]*[\])}}])? ?([-+*^%|&]?:?=(?!=)|<-)"
    if re.search(rf"(^|[;:]|\bdo|\bthen) *{assigned}|^\[?([\w~]+, ?)*{name}\b[\w~, ]*\]? ?=", text):
        return True
    in_place = re.search(rf"(~|\bdel ){name}\b|^{name}\.\w+\(|![(]{name}\b", text)
    return bool(in_place) and not HARMLESS.search(text)
