"""Cutting a long list into pages."""

from typing import Annotated, NamedTuple

from fastapi import Query

PAGE_SIZE = 50
PageNumber = Annotated[int, Query(alias="page")]


class Place(NamedTuple):
    """Which page is shown, from 1, and how many there are."""

    number: int
    pages: int

    @property
    def offset(self) -> int:
        """The rows before this page."""
        return (self.number - 1) * PAGE_SIZE


def paging(rows: int, wanted: int) -> Place:
    """The page that is nearest to the wanted one.

    >>> paging(120, 99), paging(0, 0)
    (Place(number=3, pages=3), Place(number=1, pages=1))
    """
    pages = max(1, -(-rows // PAGE_SIZE))
    return Place(min(max(wanted, 1), pages), pages)
