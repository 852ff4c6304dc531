"""The cells of a word that hold its data: symbol i of the message sits in cell ``cells[i]``."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.field import Field, Matrix, integer_array
from parityforge.algebra.linear import row_reduce
from parityforge.base.errors import InputError


def non_unit_cells(check: Matrix) -> list[int] | None:
    """The data cells of a design whose H has a unit column for each row; None for any other H.

    A unit column has one non-zero entry, and its cell is that row's check. If a row has several,
    an identity at the end of H counts first, then one at its start, and else each row's last.

    >>> non_unit_cells(np.array([[1, 0, 1], [0, 1, 1]]))
    [2]
    >>> non_unit_cells(np.array([[1, 1, 1], [0, 1, 1]])) is None
    True
    """
    used = np.asarray(check) != 0
    used = used[used.any(axis=1)]
    is_unit, (height, length) = used & (used.sum(axis=0) == 1), used.shape
    if not is_unit.any(axis=1).all():
        return None
    for checks in (np.arange(length - height, length), np.arange(height)):
        if is_unit[:, checks].any(axis=1).all():
            break
    else:
        checks = length - 1 - is_unit[:, ::-1].argmax(axis=1)
    cells: list[int] = np.delete(np.arange(length), checks).tolist()
    return cells


def require_cells(cells: ArrayLike, dimension: int, length: int) -> NDArray[np.int64]:
    """A user's data cells, if they are ``dimension`` different cells of the word."""
    given = integer_array(cells, "list of data cells")
    if given.ndim != 1:
        raise InputError("The data cells are a flat list of cell numbers.")
    if len(given) != dimension:
        raise InputError(
            f"This code needs a data cell for each of its {dimension} data symbols, "
            f"but the list has {len(given)}."
        )
    if len(stray := given[(given < 0) | (given >= length)]):
        raise InputError(f"There is no cell {stray[0]}: the cells are 0 to {length - 1}.")
    chosen = given.astype(np.int64)
    if (times := np.bincount(chosen)).max() > 1:
        raise InputError(f"Cell {times.argmax()} is named twice among the data cells.")
    return chosen


def generator_on(cells: NDArray[np.int64], check: Matrix, field: Field) -> Matrix:
    """The G that is the identity on these cells, for an H with independent rows."""
    height, length = check.shape
    checks = np.delete(np.arange(length), cells)
    reduced, pivots = row_reduce(check[:, np.concatenate([checks, cells])], field)
    if height and pivots[-1] >= height:
        raise InputError(
            f"These cells cannot hold the data: in every codeword, cell "
            f"{cells[pivots[-1] - height]} is fixed by the other data cells."
        )
    generator = np.zeros((len(cells), length), dtype=field.dtype)
    generator[np.arange(len(cells)), cells] = 1
    generator[:, checks] = field.negate(reduced[:, height:].T)
    return generator


def cells_text(cells: ArrayLike) -> str:
    """Cells in their order, with three or more neighbours as a range.

    >>> cells_text([2, 4, 5, 6, 8, 9]), cells_text([6, 5, 4, 3])
    ('2,4-6,8,9', '6-3')
    """
    numbers, start = np.asarray(cells).tolist(), 0
    parts: list[str] = []
    while start < len(numbers):
        end = start + 1  # The cells differ, so steps of 1 all go the same way.
        while end < len(numbers) and abs(numbers[end] - numbers[end - 1]) == 1:
            end += 1
        run = numbers[start:end]
        parts += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else map(str, run)
        start = end
    return ",".join(parts)
