"""From the table in a file to the matrix that it stands for, and remarks where that is a guess."""

from collections.abc import Iterator

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import rank
from parityforge.base.errors import InputError
from parityforge.formats.document import Document, Table
from parityforge.formats.flags import Flags
from parityforge.formats.limits import require_size
from parityforge.formats.parsing.grids import numbers_of
from parityforge.formats.parsing.lines import Row

_MOST_CHECK_BITS = 16


def lifted(base: Table, size: int, remarks: list[str]) -> Table:
    """A quasi-cyclic matrix: -1 is a zero block, and s the identity shifted right by s.

    >>> lifted(Table(np.array([[1, -1]])), 3, []).values.tolist()
    [[0, 1, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0], [1, 0, 0, 0, 0, 0]]
    """
    base.require_within(-1, 2**20, "which is neither a shift nor -1")
    height, width = base.values.shape
    require_size(height * size, width * size)
    if (base.values >= size).any():
        remarks.append(f"Shifts of {size} and more are taken modulo {size}, and are not scaled.")
    matrix, steps = np.zeros((height * size, width * size), dtype=np.uint8), np.arange(size)
    rows, columns = (places[:, None] for places in np.nonzero(base.values >= 0))
    shifts = base.values[rows, columns].astype(np.int64)
    matrix[rows * size + steps, columns * size + (steps + shifts) % size] = 1
    return Table(matrix)


def from_lists(rows: list[Row], first: int, length: int | None, remarks: list[str]) -> Table:
    """The rows whose ones are listed. Numbers just below the first column's are padding."""
    lists = [numbers[numbers != first - 1] - first for numbers in (numbers_of([r]) for r in rows)]
    width = length or max(int(places.max(initial=0)) for places in lists) + 1
    require_size(len(rows), width)
    sizes = numbers_of(rows[:1])
    if len(sizes) == 2 and len(rows) - 1 in sizes and max(sizes) >= width - 1:
        remarks.append(f"Line {rows[0].line} is read as a list: if it is the size, delete it.")
    matrix = np.zeros((len(rows), width), dtype=np.uint8)
    for ones, row, places in zip(matrix, rows, lists, strict=True):
        if ((places < 0) | (places >= width)).any():
            raise InputError(
                f"Line {row.line} names a column outside {first} to {width - 1 + first}."
            )
        if len(set(places.tolist())) < len(places):
            raise InputError(f"Line {row.line} names a column twice.")
        ones[places] = 1
    return Table(matrix, [row.line for row in rows])


def with_identity(name: str, parity: Matrix) -> Matrix:
    """H = [P I], or a generator [I P]."""
    require_size(len(parity), sum(parity.shape))
    identity = np.eye(len(parity), dtype=parity.dtype)
    return np.hstack([parity, identity] if name == "H" else [identity, parity])


def guesses(document: Document, name: str, matrix: Matrix, flags: Flags) -> Iterator[str]:
    """The remarks on a matrix whose shape suggests another reading."""
    height, width = matrix.shape
    if height > width and flags.transposed is None and not flags.parity_only:
        yield (
            f"The matrix has more rows ({height:,}) than columns ({width:,}), and is read as it "
            "stands: give --transposed or --no-transposed."
        )
    if flags.parity_only is None and (flags.rows or document.hints_at_parity):
        units = matrix[:, np.count_nonzero(matrix, axis=0) == 1]
        if not units.any(axis=1).all() or document.hints_at_parity == "name":
            yield (
                "The matrix may be only the parity part, as Jerasure's bitmatrix is of H, but is "
                "read as the whole: give --parity-only or --no-parity-only."
            )
    elif flags.parity_only is None and name == "H" and _is_like_masks(document, matrix, flags):
        yield (
            "No column of H has a single 1, so the columns of the check bits may be missing. "
            "It is read as the whole: give --parity-only or --no-parity-only."
        )


def _is_like_masks(document: Document, matrix: Matrix, flags: Flags) -> bool:
    """Whether a binary table is like the masks of a memory's check bits, which cover only data."""
    is_whole_by_custom = document.customary_name or document.is_derived or flags.circulant
    is_binary = (document.field or flags.field or 2) == 2
    if is_whole_by_custom or not is_binary or len(matrix) > _MOST_CHECK_BITS:
        return False
    return bool(matrix.size) and matrix.sum(axis=0).min() > 1 and rank(matrix) == len(matrix)
