"""Index arrays: for each cell of an array, the checks that it is in (Cassuto 2008, Def. 4.3)."""

from collections.abc import Iterator, Sequence
from operator import index
from typing import TypeAlias

from parityforge.base.errors import InputError

Column: TypeAlias = tuple[tuple[int, ...], ...]
"""Cells from the top down, each a tuple of checks."""

Columns: TypeAlias = Sequence[Sequence[Sequence[int]]]

MOST_CELLS = 16384
"""The limit on length times rows: G has nearly the square of this many entries."""

MOST_CHECKS = 1024
_PAGE_WIDTH = 100


def require_size(length: int, rows: int, checks: int) -> None:
    """Refuse an array that is past the limits."""
    if length * rows > MOST_CELLS:
        raise InputError(
            f"An array of {rows} by {length} has {length * rows} cells, "
            f"past the limit of {MOST_CELLS}."
        )
    if checks > MOST_CHECKS:
        raise InputError(f"This array has {checks} checks, past the limit of {MOST_CHECKS}.")


def tidy(columns: Columns) -> tuple[Column, ...]:
    """A user's columns as tuples with sorted cells, once their shape is right.

    >>> tidy([[[0], [5, 4]]])
    (((0,), (4, 5)),)
    """
    try:
        tidied = tuple(tuple(tuple(sorted(map(index, cell))) for cell in c) for c in columns)
    except TypeError:
        raise InputError(
            "An index array is a list of columns, each a list of cells, each a list of integers."
        ) from None
    if len({len(column) for column in tidied}) != 1 or not tidied[0]:
        raise InputError("An index array needs columns that all have the same number of cells.")
    for column in tidied:
        for cell in column:
            if not cell or cell[0] < 0 or len(set(cell)) < len(cell):
                raise InputError(
                    f"A cell lists one or more different checks, from 0 up, unlike {list(cell)}."
                )
    return tidied


def develop(first: Sequence[Column], length: int, checks: int) -> tuple[Column, ...]:
    """All the columns from those of the first period, by adding to every check (Def. 4.8).

    >>> develop([((0,), (1, 2))], length=3, checks=3)
    (((0,), (1, 2)), ((1,), (2, 0)), ((2,), (0, 1)))
    """
    step = checks * len(first) // length
    return tuple(
        tuple(tuple([(check + shift) % checks for check in cell]) for cell in column)
        for shift in range(0, checks, step)
        for column in first
    )


def first_period(columns: tuple[Column, ...], checks: int) -> tuple[Column, ...]:
    """The shortest prefix of a tidied index array from which `develop` rebuilds all of it."""
    length = len(columns)
    for period in range(1, length):
        fits = length % period == 0 and checks * period % length == 0
        if fits and tidy(develop(columns[:period], length, checks)) == columns:
            return columns[:period]
    return columns


def draw(columns: Sequence[Column], at_least: int) -> tuple[str, int]:
    """A ruled table as wide as a page, with more below it until ``at_least`` columns are shown.

    Also returns the number of columns shown.

    >>> print(draw([((0,), (4, 5)), ((1,), (5, 0))], at_least=1)[0])
    +-----+-----+
    |  0  |  1  |
    | 4,5 | 5,0 |
    +-----+-----+
    """
    texts = [[",".join(map(str, cell)) for cell in column] for column in columns]
    width = max(len(text) for column in texts for text in column)
    across = max(1, (_PAGE_WIDTH - 1) // (width + 3))
    blocks = [texts[start : start + across] for start in range(0, at_least, across)]
    lines = [line for block in blocks for line in _table(block, width)]
    return "\n".join(lines), sum(map(len, blocks))


def _table(columns: list[list[str]], width: int) -> Iterator[str]:
    rule = "+" + ("-" * (width + 2) + "+") * len(columns)
    yield rule
    for row in zip(*columns, strict=True):
        yield "|" + "".join(f" {text:^{width}} |" for text in row)
    yield rule
