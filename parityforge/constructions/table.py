"""A kind of table of best known codes. Each cell is a question, made from the cell's numbers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from parityforge.base.content import is_bounds, proven
from parityforge.claims.question import (
    GREATEST_DISTANCE,
    Condition,
    Facts,
    Objective,
    Problem,
    Question,
    Relation,
)

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

Numbers: TypeAlias = Mapping[str, Any]


class Cell(NamedTuple):
    """The headings of one cell. They are short text, such as ``n = 63``, and sort naturally."""

    table: str
    row: str
    column: str


class Axis(NamedTuple):
    """The title of a table, its rows or its columns."""

    heading: str | Callable[[Numbers], str]
    """A format such as ``n = {length}``, or a function of the numbers."""
    relations: Mapping[str, Relation]
    """The facts that it names, and how a code's own must compare with the heading's."""

    def text(self, numbers: Numbers) -> str:
        """The heading for these numbers."""
        if isinstance(self.heading, str):
            return self.heading.format_map(numbers)
        return self.heading(numbers)

    def asks(self, numbers: Numbers) -> list[Condition]:
        """What the heading asks of a code."""
        return [Condition(fact, how, numbers[fact]) for fact, how in self.relations.items()]


class Published(NamedTuple):
    """A value in print, as the facts that a code with it has."""

    facts: Facts
    source: str
    label: str = ""
    """What the table shows, if not what it would for a code of ours."""


@dataclass(frozen=True)
class Table:
    """One table for each value of the numbers in its ``title``."""

    title: Axis
    rows: Axis
    columns: Axis
    objective: Objective
    caption: str
    merit: Callable[[Facts], float]
    """A cell shows the code of the greatest. Catalogs store it, so it never changes."""
    label: Callable[[Facts], str]
    takes: Callable[["Code", Facts], bool] = lambda code, facts: True
    """Whether a code is entered here. It goes into the first of its family's tables that does."""
    is_void: Callable[[Numbers], bool] = lambda numbers: False
    """Whether a row and a column together ask nothing that makes sense."""

    @property
    def axes(self) -> tuple[Axis, Axis, Axis]:
        """In the order of a `Cell`."""
        return self.title, self.rows, self.columns

    def cell(self, numbers: Numbers) -> Cell | None:
        """The cell of a code's facts or of a question's numbers; None if one is not known."""
        named = (numbers.get(fact) for axis in self.axes for fact in axis.relations)
        if not all(isinstance(number, int) for number in named):
            return None
        return Cell(*(axis.text(numbers) for axis in self.axes))

    def problem(self, subject: str, numbers: Numbers) -> Problem:
        """What the cell with these numbers asks."""
        asked = sorted(condition for axis in self.axes for condition in axis.asks(numbers))
        return Problem(Question(subject, tuple(asked)), self.objective)


def distance_table(
    title: Axis, takes: Callable[["Code", Facts], bool] = lambda code, facts: True
) -> Table:
    """The greatest distance for each length and dimension.

    Cells that stay zero make a code longer, and a subcode has no smaller distance.
    """
    return Table(
        title,
        Axis("n = {length}", {"length": "<="}),
        Axis("k = {dimension}", {"dimension": ">="}),
        GREATEST_DISTANCE,
        "The greatest distance of a linear code of length up to n and dimension at least k.",
        merit=lambda facts: proven(facts["distance"]),
        label=_distance_label,
        takes=takes,
        is_void=lambda numbers: (
            not 0 < numbers["dimension"] <= numbers["length"] * numbers.get("rows", 1)
        ),
    )


def _distance_label(facts: Facts) -> str:
    distance = facts["distance"]
    return f"{distance['lower']} or more" if is_bounds(distance) else str(distance)
