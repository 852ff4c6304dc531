"""Cutting a wide table into parts that each fit the page."""

from typing import NamedTuple

from parityforge.db.tables import Grid, Square

_PAGE_LETTERS = 128
"""The width of the page's text, in letters of a table."""
_FRAME_LETTERS = 2


class Part(NamedTuple):
    """Some neighbouring columns, and the rows that have anything to say in them."""

    rows: list[str]
    columns: list[str]


def parts_of(grid: Grid) -> list[Part]:
    """The parts of a page of a table, from left to right."""
    room = _PAGE_LETTERS - _FRAME_LETTERS - max(map(len, grid.rows), default=0)
    groups: list[list[str]] = []
    used = room
    for column in grid.columns:
        width = _width(grid, column)
        if used + width > room:
            groups.append([])
            used = 0
        groups[-1].append(column)
        used += width
    return [Part(_rows(grid, group, len(groups) == 1), group) for group in groups]


def _rows(grid: Grid, columns: list[str], is_whole: bool) -> list[str]:
    def has_news(square: Square) -> bool:
        return bool(square.state in ("found", "impossible") or square.published or square.proofs)

    return [r for r in grid.rows if is_whole or any(has_news(grid.squares[r, c]) for c in columns)]


def _width(grid: Grid, column: str) -> int:
    """Text may break after a comma, and before a remark of several words."""
    texts = [*column.split(", "), "open"]
    for square in (grid.squares[row, column] for row in grid.rows):
        texts.append(square.label.partition(", ")[0] + "***")
        if square.published:
            texts.append(f"({square.published.label.partition(', ')[0]})")
    return max(map(len, texts)) + _FRAME_LETTERS
