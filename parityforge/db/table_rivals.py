"""The codes and published values that compete for the cells of a table."""

import json
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import Connection, select

from parityforge.claims.question import Facts
from parityforge.constructions.family import Family
from parityforge.constructions.registry import facts_of
from parityforge.constructions.table import Cell, Numbers, Published, Table
from parityforge.db.claims import finders_of
from parityforge.db.schema import as_text, codes, findings, runs, standings


class Rival(NamedTuple):
    """A stored code, or a published value, that may fill cells."""

    facts: Facts
    id: str = ""
    finders: frozenset[int] = frozenset()
    published: Published | None = None


class Rivals:
    """The candidates for one table's cells, sorted by merit.

    Each heading has a bit mask of those that meet its conditions. The best for a cell is the first
    that is in the masks of both its row and its column.
    """

    def __init__(self, rivals: Iterable[Rival], table: Table, title: Numbers) -> None:
        self._table, self._masks = table, dict[tuple[int, str], int]()
        asked = table.title.asks(title)
        fitting = (rival for rival in rivals if all(c.holds(rival.facts) for c in asked))
        self._rivals = sorted(fitting, key=lambda rival: -table.merit(rival.facts))
        self._own = {table.cell(rival.facts): rival for rival in reversed(self._rivals)}

    def best(self, cell: Cell, numbers: Numbers) -> Rival | None:
        """The best answer to the cell's question. Of equals, the one made for this cell."""
        own, merit = self._own.get(cell), self._table.merit
        fitting = self._mask(1, cell, numbers) & self._mask(2, cell, numbers)
        if not fitting or self._table.is_void(numbers):
            return own
        first = self._rivals[(fitting & -fitting).bit_length() - 1]
        return own if own and merit(own.facts) >= merit(first.facts) else first

    def _mask(self, axis: int, cell: Cell, numbers: Numbers) -> int:
        if (axis, cell[axis]) not in self._masks:
            asked = self._table.axes[axis].asks(numbers)
            meets = (all(c.holds(rival.facts) for c in asked) for rival in self._rivals)
            self._masks[axis, cell[axis]] = sum(met << place for place, met in enumerate(meets))
        return self._masks[axis, cell[axis]]


def contenders(
    connection: Connection, name: str, about: Family, title: str
) -> tuple[list[Rival], list[Rival]]:
    """The codes entered in a table, and the others that may fill its cells.

    Those are the codes that lead in another table or that a run has found, if the family shares.
    """
    its_own = select(standings.c.code).where(standings.c.family == name)
    here = its_own.where(standings.c.table_name == title)
    entered = set(connection.scalars(here))
    searched = select(findings.c.code).join(runs).where(runs.c.family == name)
    numbers = its_own.union(searched) if about.shares_codes else here
    finders = finders_of(connection, numbers)
    query = select(codes.c.number, codes.c.id, codes.c.field, as_text(codes.c.parameters))
    rivals: tuple[list[Rival], list[Rival]] = [], []
    for number, id_, field, known in connection.execute(query.where(codes.c.number.in_(numbers))):
        rival = Rival(_facts(name, field, known), id_, frozenset(finders[number]))
        rivals[number not in entered].append(rival)
    return rivals


@lru_cache(maxsize=8192)
def _facts(name: str, field: int, parameters: str) -> Facts:
    """A code's facts, cached since several tables may read the same codes."""
    return facts_of(name, field, json.loads(parameters))
