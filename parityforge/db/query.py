"""Finding codes: by id, and by filters on their checked parameters."""

import json
import re
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any

from sqlalchemy import Connection, Select, asc, desc, func, or_, select

from parityforge.base.errors import InputError, NotFoundError
from parityforge.constructions.registry import FAMILIES, figure
from parityforge.db.conditions import COMMON, parameter_name, read_condition
from parityforge.db.entries import Entry, entries_at
from parityforge.db.runs import run_row
from parityforge.db.schema import MOST_VALUES, codes, findings, properties

_COLUMNS = {"added": codes.c.number, "id": codes.c.id, "family": codes.c.family}
_MOST_ROWS = 2**62


@dataclass(frozen=True)
class Filter:
    """Which codes to select. A bound meets a condition only where it proves it."""

    family: str | None = None
    run: int | None = None
    where: Sequence[str] = ()
    """Conditions on parameters, such as ``length=24`` or ``d1>=4``."""


def find_entry(connection: Connection, prefix: str) -> Entry:
    """The one code whose id begins so."""
    start = prefix.strip().lower()
    rows: Sequence[int] = []
    if re.fullmatch(r"[0-9a-f]+", start):
        between = codes.c.id.between(start, start + "g")
        rows = connection.scalars(select(codes.c.number).where(between).limit(2)).all()
    if not rows:
        raise NotFoundError(f"No code in the catalog has an id that begins with {prefix!r}.")
    if len(rows) > 1:
        raise InputError(f"Several codes have an id that begins with {prefix!r}: give more of it.")
    return entries_at(connection, rows)[0]


def count_present(connection: Connection, ids: Sequence[str]) -> int:
    """How many of these codes the catalog has."""
    batches = (ids[start : start + MOST_VALUES] for start in range(0, len(ids), MOST_VALUES))
    counts = (select(func.count()).where(codes.c.id.in_(batch)) for batch in batches)
    return sum(connection.execute(count).scalar_one() for count in counts)


class Selection:
    """The codes that a filter selects, within one transaction."""

    def __init__(self, connection: Connection, chosen: Filter) -> None:
        self._connection = connection
        parts = _parts(connection, chosen)
        self._numbers = _common(connection, parts) if parts else None

    def count(self) -> int:
        """How many there are."""
        if self._numbers is not None:
            return len(self._numbers)
        return self._connection.execute(select(func.count()).select_from(codes)).scalar_one()

    def page(self, sort: str, limit: int | None, offset: int) -> list[Entry]:
        """``sort`` is a parameter, ``added``, ``id`` or ``family``; a leading ``-`` reverses."""
        if offset < 0 or (limit or 0) < 0:
            raise InputError("The limit and the offset cannot be negative.")
        end = None if limit is None else min(offset + limit, _MOST_ROWS)
        with closing(_in_order(self._connection, sort, self._numbers)) as numbers:
            wanted = list(islice(numbers, min(offset, _MOST_ROWS), end))
        return entries_at(self._connection, wanted)


def _parts(connection: Connection, chosen: Filter) -> list[Select[Any]]:
    """For each part of a filter, the numbers of the codes that meet it: one range of one index."""
    if len(chosen.where) > 50:
        raise InputError("A filter may have at most 50 conditions.")
    parts = [_meeting(connection, condition) for condition in chosen.where]
    if chosen.family is not None:
        if chosen.family not in FAMILIES:
            names = ", ".join(FAMILIES)
            raise InputError(f"There is no family {chosen.family!r}: choose from {names}.")
        parts.append(select(codes.c.number).where(codes.c.family == chosen.family))
    if chosen.run is not None:
        run = run_row(connection, chosen.run).number
        parts.append(select(findings.c.code).where(findings.c.run == run))
    return parts


def _common(connection: Connection, parts: Sequence[Select[Any]]) -> set[int]:
    """Intersect here: SQLite's join would cost a look-up for each code, several times as much."""
    texts = (connection.scalar(select(func.group_concat(part.subquery().c[0]))) for part in parts)
    first, *others = sorted((json.loads(f"[{text or ''}]") for text in texts), key=len)
    return set(first).intersection(*others)


def _in_order(
    connection: Connection, sort: str, among: set[int] | None
) -> Generator[int, None, None]:
    """Walk the key's index. Ties go by age, and codes that lack the key come last."""
    name, direction = sort.removeprefix("-"), desc if sort.startswith("-") else asc
    by_age = select(codes.c.number).order_by(codes.c.number)
    if (column := _COLUMNS.get(name.lower())) is not None:
        walks = [select(codes.c.number).order_by(direction(column), codes.c.number)]
    else:
        walks = [_by_figure(_parameter(connection, name), sort.startswith("-")), by_age]
    seen: set[int] = set()
    for walk in walks:
        with connection.scalars(walk.execution_options(yield_per=1000)) as numbers:
            for number in numbers:
                if (among is None or number in among) and number not in seen:
                    seen.add(number)
                    yield number
                if among is not None and len(seen) == len(among):
                    return


def _by_figure(name: str, descending: bool) -> Select[Any]:
    """The codes that have a figure, in its order. Only like is ranked with like.

    So shares of triple errors are not mixed with shares of double errors. The groups follow one
    another as the figure does: from the best to the worst, or the other way.
    """
    query = select(properties.c.code)
    query = query.where(properties.c.name == name, properties.c.lower.is_not(None))
    if measure := figure(name).measure:
        measured = properties.alias()
        its_own = (measured.c.code == properties.c.code) & (measured.c.name == measure.parameter)
        safest_first = descending == measure.more_is_better
        query = query.outerjoin(measured, its_own)
        query = query.order_by((desc if safest_first else asc)(measured.c.lower))
    return query.order_by((desc if descending else asc)(properties.c.lower), properties.c.code)


def _meeting(connection: Connection, text: str) -> Select[Any]:
    spelling, relation, value = read_condition(text)
    lower, upper = properties.c.lower, properties.c.upper
    tests = {">": lower > value, ">=": lower >= value, "<": upper < value, "<=": upper <= value}
    test = tests.get(relation, (lower == value) & (upper == value))
    named = properties.c.name == _parameter(connection, spelling)
    return select(properties.c.code).where(named, test)


def _parameter(connection: Connection, spelling: str) -> str:
    """A parameter's name. One that no code has is more likely a slip than an empty answer."""
    name = parameter_name(spelling)
    some = select(properties.c.code).where(properties.c.name == name).exists()
    if name in COMMON or connection.scalar(select(or_(some, ~select(codes.c.number).exists()))):
        return name
    names = ", ".join(connection.scalars(select(properties.c.name).distinct()))
    raise InputError(f"No code in the catalog has a parameter {spelling!r}: they have {names}.")
