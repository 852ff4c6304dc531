"""alist, MacKay's format for sparse binary check matrices: the ones of each column, then row."""

import re
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.base.errors import InputError
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.data_cells import cells_text, non_unit_cells
from parityforge.formats.document import UNNAMED, Document, Table
from parityforge.formats.flags import Flags
from parityforge.formats.header import read_header
from parityforge.formats.limits import require_size
from parityforge.formats.parsing.declarations import notation_of, take_polynomial
from parityforge.formats.parsing.lines import Prose, Row, scan
from parityforge.formats.parsing.titles import mistake_in, remarks_on_marks
from parityforge.formats.request import ExportRequest, with_a_row


class _List(NamedTuple):
    line: int
    places: list[int]
    values: list[int] | int


_EMPTY = _List(0, [], 1)


def obstacle(code: Code) -> str | None:
    """Why a code has no alist."""
    if code.field.order > 2:
        return f"it lists only where the ones are, and the code is over {code.field}"
    return None


def warnings(code: Code) -> list[str]:
    """That the file cannot name the data cells, unless a reader of H would take these anyway."""
    if not isinstance(code, LinearCode):
        return []
    taken = non_unit_cells(code.matrix("H")) or code.with_data_cells(None).information_set
    if np.array_equal(taken, code.information_set):
        return []
    cells = cells_text(code.information_set)
    return [f"an alist cannot name its data cells, so import it with --data-cells {cells}"]


def write(request: ExportRequest) -> str:
    """H, unless another matrix is chosen. It is padded with zeros and has no comments."""
    code = request.code
    name = request.choice or ("H" if "H" in code.matrix_names else request.matrix_name)
    matrix = with_a_row(code.matrix(name))
    column_weights, row_weights = (np.count_nonzero(matrix, axis).tolist() for axis in (0, 1))
    lines = [matrix.shape[::-1], [max(column_weights), max(row_weights)]]
    lines += [column_weights, row_weights, *_padded_lists(matrix.T), *_padded_lists(matrix)]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def _padded_lists(matrix: Matrix) -> list[list[int]]:
    lists = [(np.flatnonzero(row) + 1).tolist() for row in matrix]
    longest = max(map(len, lists))
    return [places + [0] * (longest - len(places)) for places in lists]


def recognises(first_rows: list[Row], text: str, field: int | None) -> bool:
    """Whether a text with these first rows is an alist, and not a matrix of two columns."""
    if _has_values(first_rows):
        return True
    if len(first_rows) < 2 or any(
        row.width != 2 or row.depth or row.bits for row in first_rows[:2]
    ):
        return False
    sizes = " ".join(row.text for row in first_rows[:2]).split()
    if any(size.startswith(("0", "-")) for size in sizes[:2]) or max(map(len, sizes)) > 30:
        return False
    if any(row.width != 2 for row in first_rows):
        return max(map(int, sizes)) > 1 or len(first_rows) == 6 or _has_weights(first_rows, 1, 1)
    if (len(first_rows) < 3 and len(sizes[0]) < 3) or re.search(
        r"^\W*parityforge:", text[:1000], re.MULTILINE
    ):
        return False
    width, height, column_weight, row_weight = map(int, sizes)
    if all(re.fullmatch("[01 ]+", row.text) for row in first_rows):
        return False  # Packed rows in two groups, such as 1000 110.
    return width >= (field or 2) and column_weight <= height and row_weight <= width


def _has_values(rows: list[Row]) -> bool:
    """Whether the first row is columns, rows and a field's order, above the weights."""
    if len(rows) < 5 or (rows[0].width, rows[1].width) != (3, 2) or len(rows[0].text) > 30:
        return False
    return _has_weights(rows, *_numbers(rows[0])[:2])


def read(text: str, flags: Flags) -> Document:
    """A full alist, padded or not, or one reduced to its sizes and column lists.

    If the first line ends in a field's order, each place in a list is followed by its entry.
    """
    items = list(scan(text))
    rows = [item for item in items if isinstance(item, Row)]
    prose = [item for item in items if isinstance(item, Prose)]
    for line in prose:
        if line.cells and rows[0].line < line.line < rows[-1].line:
            raise mistake_in(line)
    titles = [line[:2] for line in prose]
    document = read_header(titles)
    document.remarks += remarks_on_marks(prose)
    notation = notation_of(titles, flags, document.remarks)
    width, height, *order = _numbers(rows[0])
    if order:
        notation.declare(order[0], None, rows[0].line)
    take_polynomial(titles, notation, document.remarks)
    notation.tell(document)
    require_size(height, width)
    matrix = np.zeros((height, width), dtype=notation.field.dtype)
    if len(rows) == width + 2 and not _has_weights(rows, width, height):
        _mark(matrix.T, [_listed(row, None) for row in rows[2:]], "row")
    else:
        _read_full(rows, matrix, order[0] if order else None)
    document.tables, document.customary_name = {UNNAMED: Table(matrix)}, "H"
    return document


def _has_weights(rows: list[Row], width: int, height: int) -> bool:
    """Whether the third and fourth rows are weights whose maxima are the second row."""
    if len(rows) < 4 or (rows[2].width, rows[3].width) != (width, height):
        return False
    columns, checks = _numbers(rows[2]), _numbers(rows[3])
    return sum(columns) == sum(checks) and [max(columns), max(checks)] == _numbers(rows[1])


def _read_full(rows: list[Row], matrix: Matrix, order: int | None) -> None:
    height, width = matrix.shape
    if len(rows) < 4 or (rows[2].width, rows[3].width) != (width, height):
        raise InputError(
            f"Line {rows[0].line} begins an alist of {width} columns and {height} rows, but "
            f"neither their weights nor {width} lists follow."
        )
    lists = [listed for row in rows[4:] if (listed := _listed(row, order)).places]
    used = _mark_by_weights(matrix.T, _numbers(rows[2]), lists, "row")
    if used == len(lists) and np.count_nonzero(matrix, axis=1).tolist() == _numbers(rows[3]):
        return  # The row lists are left out.
    by_rows = np.zeros_like(matrix)
    end = used + _mark_by_weights(by_rows, _numbers(rows[3]), lists[used:], "column")
    if end < len(lists):
        raise InputError(f"Line {lists[end][0]} comes after the end of the alist.")
    if (differing := np.flatnonzero((by_rows != matrix).any(axis=1))).size:
        place = used + int(by_rows[: differing[0]].any(axis=1).sum())
        raise InputError(
            f"Line {lists[min(place, end - 1)][0]}, the list of row {differing[0] + 1}, "
            "disagrees with the lists of the columns."
        )


def _mark_by_weights(target: Matrix, weights: list[int], lists: list[_List], entry: str) -> int:
    """Give a list to each row of ``target`` that has a weight, and return how many were used."""
    remaining = iter(lists)
    matched = []
    for weight in weights:
        line, places, values = next(remaining, _EMPTY) if weight else _EMPTY
        if weight and not line:
            raise InputError("The alist ends before its last list.")
        if len(places) != weight:
            raise InputError(f"Line {line} lists {len(places)} ones, but its weight is {weight}.")
        matched.append(_List(line, places, values))
    _mark(target, matched, entry)
    return sum(map(bool, weights))


def _mark(target: Matrix, lists: list[_List], entry: str) -> None:
    for ones, (line, places, values) in zip(target, lists, strict=True):
        if stray := [place for place in places if not 1 <= place <= len(ones)]:
            raise InputError(f"Line {line} names {entry} {stray[0]}, outside 1 to {len(ones)}.")
        if len(set(places)) < len(places):
            raise InputError(f"Line {line} names a {entry} twice.")
        ones[[place - 1 for place in places]] = values


def _numbers(row: Row) -> list[int]:
    try:
        return [int(cell) for cell in row.text.split()]
    except ValueError as error:
        raise InputError(f"Line {row.line} holds a huge number.") from error


def _listed(row: Row, order: int | None) -> _List:
    numbers = _numbers(row)
    if order is None:
        return _List(row.line, [number for number in numbers if number], 1)
    pairs = [pair for pair in zip_longest(numbers[::2], numbers[1::2], fillvalue=0) if pair[0]]
    if not all(0 < value < order for _, value in pairs):
        raise InputError(f"Line {row.line} does not give each place an entry of 1 to {order - 1}.")
    return _List(row.line, [place for place, _ in pairs], [value for _, value in pairs])
