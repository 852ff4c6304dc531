"""A family's tables of best known codes: what is found, what is ruled out, what is published.

The catalog keeps the best code of each cell's exact numbers. A cell shows the best of all those
that answer its question, and the judge says whether that is an optimum.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from parityforge.claims.claim import Claim, Proof, Proofs
from parityforge.claims.judge import Theory, best_by, ruled_out_by
from parityforge.claims.question import Problem, Question
from parityforge.constructions.family import Family
from parityforge.constructions.registry import assess, family
from parityforge.constructions.table import Cell, Numbers, Published, Table
from parityforge.db.catalog import Catalog, store_of
from parityforge.db.claims import StoredClaim, claims_on
from parityforge.db.schema import standings
from parityforge.db.table_rivals import Rival, Rivals, contenders

_MOST_CELLS = 2000
"""A page of a table has as many whole rows as fit in this."""


@dataclass
class Square:
    """All that is known about one cell."""

    published: Published | None
    proofs: list[StoredClaim]
    """The runs that have settled its question, each within its own scope."""
    state: str = "unknown"
    """Or ``found``, ``impossible``, or ``void`` if its headings ask nothing that makes sense."""
    code: str | None = None
    label: str = ""
    offers: str = ""
    """The headings of the code's own cell, if that is another."""
    is_record: bool = False
    """Its code is better than the published value, and no worse in any other cost."""
    optimum: str = ""
    """Its code is the best of ``all`` that the table is about, or of a narrower ``space``."""
    reason: str = ""
    """The claim that makes it impossible or an optimum."""


class Grid(NamedTuple):
    """A page of one table."""

    tables: list[str]
    table: str = ""
    caption: str = ""
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    squares: dict[tuple[str, str], Square] = {}  # noqa: RUF012 (it is never changed)
    pages: int = 0

    @property
    def sources(self) -> list[str]:
        """Where the table's published values are printed."""
        return sorted({s.published.source for s in self.squares.values() if s.published})

    @property
    def ruled_out(self) -> list[StoredClaim]:
        """The spaces on this page in which there is no code."""
        return [p for square in self.squares.values() for p in square.proofs if p.claim.is_empty]


class _Place(NamedTuple):
    """A cell that something is known of."""

    cell: Cell
    table: Table
    numbers: Numbers


def grid(catalog: Catalog, name: str, title: str | None = None, page: int = 1) -> Grid:
    """One of a family's tables; by default the one in which most has been found."""
    about = family(name)
    printed = [(_place(kind, value.facts), value) for kind, value in about.published()]
    with store_of(catalog).reading() as connection:
        stored, sizes = claims_on(connection, about.subject), _table_sizes(connection, name)
        asked = list(_settling(stored, name))
        settled = [(place, one) for one in asked for place in _places_of(one.claim, about)]
        places = [place for place, _ in (*printed, *settled) if place]
        titles = sorted({*sizes, *(place.cell.table for place in places)}, key=_natural)
        if title not in titles:
            title = max(titles, key=sizes.__getitem__, default="")
        entered, others = contenders(connection, name, about, title)
    places += filter(None, (_place(kind, r.facts) for r in entered for kind in about.tables))
    if not (places := [place for place in places if place.cell.table == title]):
        return Grid(titles, title)
    table, title_numbers = places[0].table, _numbers(places[0], 0)
    rows, columns = (_headings(places, axis) for axis in (1, 2))
    height = max(1, _MOST_CELLS // len(columns))
    shown = list(rows)[(page - 1) * height : page * height]
    values = [Rival(v.facts, published=v) for place, v in printed if place and place.table is table]
    theirs, ours = (Rivals(some, table, title_numbers) for some in (values, entered + others))
    filler = _Filler(name, table, stored, asked)
    in_print, proofs = {place.cell for place, _ in printed if place}, _newest(settled)
    squares = {}
    for cell in (Cell(title, row, column) for row in shown for column in columns):
        numbers = {**title_numbers, **rows[cell.row], **columns[cell.column]}
        best = ours.best(cell, numbers)
        rival = theirs.best(cell, numbers) if cell in in_print or not best else None
        square = Square(rival and _labelled(rival.published, table), proofs[cell])
        squares[cell.row, cell.column] = filler.fill(square, cell, numbers, best)
    return Grid(
        titles, title, table.caption, shown, list(columns), squares, -(-len(rows) // height)
    )


class _Filler:
    """Fills each cell of one table with its best code and that code's status."""

    def __init__(
        self, name: str, table: Table, stored: Sequence[StoredClaim], asked: Sequence[StoredClaim]
    ) -> None:
        """``asked`` are those of the ``stored`` claims whose runs a cell may link to."""
        self._asked = {Proof(one.claim, one.run): one for one in asked}
        self._name, self._family, self._table = name, family(name), table
        trusted = [Proof(one.claim, one.run) for one in stored if one.is_trusted]
        self._proofs = Proofs(trusted)
        self._empty = [proof for proof in trusted if proof.claim.is_empty]

    def fill(self, square: Square, cell: Cell, numbers: Numbers, best: Rival | None) -> Square:
        problem = self._table.problem(self._family.subject, numbers)
        if best:
            self._put_code(square, cell, problem, best)
        elif self._table.is_void(numbers):
            square.state = "void"
        elif proof := ruled_out_by(self._family, problem.question, self._empty):
            square.state, square.reason = "impossible", proof.sentence
        return square

    def _put_code(self, square: Square, cell: Cell, problem: Problem, best: Rival) -> None:
        table, facts = self._table, best.facts
        square.state, square.code, square.label = "found", best.id, table.label(facts)
        if (own := table.cell(facts)) and own != cell:
            square.offers = f"{own.row}, {own.column}"
        if square.published and table.merit(facts) > table.merit(square.published.facts):
            square.is_record = assess(self._name, facts).beats_published
        met = self._proofs.met_by(facts, best.finders)
        linkable = [proof for proof in met if proof in self._asked]
        for proof in best_by(Theory(), facts, linkable, problem) if not square.proofs else ():
            if proof.claim.objective == table.objective:  # Its run was asked a wider question.
                square.proofs = [self._asked[proof]]
        for proof in best_by(self._family, facts, met, problem):
            if proof.claim.objective == table.objective:
                square.optimum = "all" if proof.claim.scope.is_general else "space"
                square.reason = proof.sentence


def _place(table: Table, numbers: Numbers) -> _Place | None:
    cell = table.cell(numbers)
    return cell and _Place(cell, table, numbers)


def _numbers(place: _Place, axis: int) -> Numbers:
    return {fact: place.numbers[fact] for fact in place.table.axes[axis].relations}


def _headings(places: Iterable[_Place], axis: int) -> dict[str, Numbers]:
    """In their natural order, each with its numbers."""
    found = {place.cell[axis]: _numbers(place, axis) for place in places}
    return {heading: found[heading] for heading in sorted(found, key=_natural)}


def _labelled(value: Published | None, table: Table) -> Published | None:
    return value and value._replace(label=value.label or table.label(value.facts))


def _settling(stored: Iterable[StoredClaim], name: str) -> Iterator[StoredClaim]:
    """The claims that answer what a run of this family's search was asked, with nothing open."""
    asked: dict[int, Question] = {}
    for one in stored:
        is_asked = asked.setdefault(one.run, one.claim.question) == one.claim.question
        if one.search == name and is_asked and one.claim.is_settled:
            yield one


def _places_of(claim: Claim, about: Family) -> Iterator[_Place]:
    """The cells that ask just the claim's problem."""
    for table in about.tables:
        place = _place(table, claim.question.numbers)
        if place and table.problem(about.subject, place.numbers) == claim.problem:
            yield place


def _newest(settled: Iterable[tuple[_Place, StoredClaim]]) -> dict[Cell, list[StoredClaim]]:
    """For each cell, the newest run of each scope. One made here is preferred, then a bundled."""
    by_worth = sorted(settled, key=lambda pair: (pair[1].is_trusted, not pair[1].source))
    latest = {(place.cell, one.claim.scope): one for place, one in by_worth}
    found: dict[Cell, list[StoredClaim]] = defaultdict(list)
    for (cell, _), one in latest.items():
        if all(other.run != one.run for other in found[cell]):
            found[cell].append(one)
    return found


def _table_sizes(connection: Connection, name: str) -> Counter[str]:
    title = standings.c.table_name
    sizes = select(title, func.count()).where(standings.c.family == name).group_by(title)
    return Counter(dict(connection.execute(sizes).all()))


def _natural(heading: str) -> list[str | int]:
    """A sort key under which "n = 8" comes before "n = 10"."""
    parts = re.split(r"([0-9]+)", heading)
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]
