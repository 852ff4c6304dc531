r"""Index arrays as Cassuto 2008 prints them: a line for each row, and a set in each cell.

A cell is ``4,5`` or ``{4,5}``; cells are parted by spaces, tabs, ``|``, ``&`` or semicolons.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from parityforge.base.errors import InputError
from parityforge.constructions.cyclic.index_array import require_size
from parityforge.formats.document import Document, excerpt
from parityforge.formats.header import read_header
from parityforge.formats.parsing.lines import RULE
from parityforge.formats.parsing.spelling import COMMENT, numbered_lines, plain_characters

_MARKUP = re.compile(
    r"\\begin\{\w+\*?\}(\{[^{}]*\})?|\\end\{\w+\*?\}|\\(hline|left|right|\[|\])|\$|```\w*"
)
_CHECK = r"(?:[ab]_?)?[0-9]{1,6}"
_CELL = re.compile(rf"{_CHECK}(?:,{_CHECK})*+")
_ENCLOSED = re.compile(r'\{([^{}]*+)\}|\(([^()]*+)\)|"([^"]*+)"')
_NAME = re.compile(r"\s*+A[\w{}()\\ ]{0,40}=")
_MORE = re.compile(r"(\d{1,6}) more columns follow: .* plus (\d{1,6}), modulo (\d{1,6})")
_LONGEST_LINE = 2**18
_SAMPLE = 64

_Cells = list[list[int]]


def recognises(text: str) -> bool:
    """Whether the first rows have several cells each, some of one check and some of more.

    Numbers with a decimal comma look alike, but have only zeros after it.
    """
    lines = (line for _, line in islice(numbered_lines(text), _SAMPLE))
    rows = [cells for line in lines if (cells := _cells(line)) and len(cells) > 1]
    sizes = {len(cell) for row in rows for cell in row} | ({1} if '","' in text[:9999] else set())
    sets = [cell for row in rows for cell in row if len(cell) > 1]
    distinct = sum(len(set(cell)) == len(cell) for cell in sets) > 0.8 * len(sets)
    return 1 in sizes and distinct and any(max(cell) > 1 and cell[1] for cell in sets)


def read(text: str) -> Document:
    """A whole array, in one piece or in ruled pieces; or one line, a cyclic code's first column."""
    prose: list[tuple[int, str]] = []
    pieces = [piece for piece in _pieces(numbered_lines(text), prose, '","' in text) if piece]
    if len({len(piece) for piece in pieces}) > 1 or len(pieces[0]) == 1:
        pieces = [[row for piece in pieces for row in piece]]
    rows = [row for piece in pieces for row in piece]
    for number, line in prose:
        if not COMMENT.match(line) and _is_spoiled(line, rows[0][0] < number < rows[-1][0]):
            raise InputError(f"Line {number} is not a row of an index array: {excerpt(line)}.")
    for number, cells in rows:
        if any(len(set(cell)) < len(cell) for cell in cells):
            raise InputError(
                f"Line {number} is read as a row of an index array, but a cell names a check "
                "twice. Write the entries of a sparse matrix as MatrixMarket."
            )
    document = read_header(prose)
    if len(rows) == 1:
        document.index_array = _shifts(rows[0][1])
    else:
        document.index_array = [column for piece in pieces for column in _columns(piece)]
    if more := next(filter(None, (_MORE.match(line) for _, line in prose)), None):
        document.index_array = _continued(document.index_array, *map(int, more.groups()))
    return document


def _pieces(
    lines: Iterable[tuple[int, str]], prose: list[tuple[int, str]], is_csv: bool
) -> Iterator[list[tuple[int, _Cells]]]:
    """The rows of each ruled table. Two rules in a row end one table and begin the next."""
    piece: list[tuple[int, _Cells]] = []
    after_rule = False
    for number, line in lines:
        is_rule = line.lstrip().startswith("+-")
        if is_rule and after_rule:
            yield piece
            piece = []
        after_rule = is_rule
        cells = _cells(line)
        if cells and len(cells) == 1 and is_csv:  # Only cells with a comma are given quotes.
            cells = [[check] for check in cells[0]]
        if cells and len(cells) > 1:
            piece.append((number, cells))
        elif not RULE.fullmatch(_MARKUP.sub("", line).strip(" []")):
            prose.append((number, line.strip()))
    yield piece


def _is_spoiled(line: str, among_rows: bool) -> bool:
    return among_rows or (2 * len(re.findall(r"[\d,]", line)) > len(line) > 12 and "," in line)


def _cells(line: str) -> _Cells | None:
    """The cells of a line, if it holds nothing else. Checks a_i and b_i are 2i and 2i + 1.

    >>> _cells("$A_C =$ 4,5 | {5, 0} | a_1,b_1")
    [[4, 5], [5, 0], [2, 3]]
    """
    if len(line) > _LONGEST_LINE or COMMENT.match(line):
        return None
    line = _MARKUP.sub("", plain_characters(line).partition("#")[0])
    line = line[name.end() :] if (name := _NAME.match(line)) else line
    line = re.sub(r"_\{(\d+)\}", r"\1", line).replace("\\", "").strip().removeprefix("[")
    if _ENCLOSED.search(line):
        loose = _ENCLOSED.sub(lambda found: f"|{_glued(found[found.lastindex or 0])}|", line)
        words = [word.strip(",") for word in re.split(r"[\s|&;]+", loose.rstrip("] "))]
    elif re.search(r"[|&;\t]", line.strip("; ")) and not re.search(r"\d +\d", line):
        words = [_glued(word) for word in re.split(r"[|&;\t]", line.rstrip("] "))]
    else:
        words = re.split(r"[\s|&]+", re.sub(", +", ",", line).strip("];, "))
    words = [word for word in words if word]
    if not all(_CELL.fullmatch(word) for word in words):
        return None
    return [[_check(name) for name in word.split(",")] for word in words]


def _glued(cell: str) -> str:
    return ",".join(cell.replace(",", " ").split())


def _check(name: str) -> int:
    number = int(name.lstrip("ab_"))
    return number if name[0].isdigit() else 2 * number + (name[0] == "b")


def _columns(rows: list[tuple[int, _Cells]]) -> list[_Cells]:
    first_line, first = rows[0]
    for line, cells in rows:
        if len(cells) != len(first):
            raise InputError(
                f"Line {line} has {len(cells)} cells, but line {first_line} has {len(first)}."
            )
    return [list(column) for column in zip(*(cells for _, cells in rows), strict=True)]


def _continued(shown: list[_Cells], more: int, step: int, checks: int) -> list[_Cells]:
    """The whole array of which `parityforge show` prints the first columns."""
    length = len(shown) + more
    require_size(length, len(shown[0]), checks)
    period = step * length // max(1, checks)
    if not (checks and 1 <= period <= len(shown)):
        raise InputError("Its last line does not say how the array goes on.")
    columns = list(shown)
    while len(columns) < length:
        columns.append([[(check + step) % checks for check in cell] for cell in columns[-period]])
    return columns


def _shifts(column: _Cells) -> list[_Cells]:
    """A lowest-density code with b rows and cells of r checks has length b * r."""
    length = len(column) * max(map(len, column))
    require_size(length, len(column), length)
    if (highest := max(map(max, column))) >= length:
        raise InputError(f"As a first column this gives {length} checks, so no check {highest}.")
    return [[[(c + shift) % length for c in cell] for cell in column] for shift in range(length)]
